//! The public face: a parser type for each `pub` rule.

use codegen::{Function, Impl, Scope};

use super::context::{Context, names};
use super::layout::list;
use crate::grammar::Symbol;
use crate::program::{EntryPoint, Tokens};

/// An entry point, and where it starts and ends.
struct Entry<'a> {
    point: &'a EntryPoint,
    start: u32,
    rule: Symbol,
}

pub(super) fn add(context: &Context<'_>, scope: &mut Scope) {
    let program = context.program;
    for (index, point) in program.entries.iter().enumerate() {
        let entry = Entry {
            point,
            start: context.table.starts[index],
            rule: Symbol::Rule(program.grammar.entries[index].rule),
        };
        let name = format!("{}Parser", point.name.trim_start_matches("r#"));
        let declaration = scope
            .new_struct(&name)
            .vis(&point.visibility)
            .doc(docs(point));
        declaration.field("_private", "()");
        for name in ["Clone", "Copy", "Debug", "Default"] {
            declaration.derive(name);
        }
        let mut methods = Impl::new(&name);
        for attribute in context.glue_attributes() {
            declaration.attr(&attribute);
            methods.r#macro(format!("#[{attribute}]"));
        }
        methods.push_fn(new()).push_fn(parse(context, &entry));
        if context.lexer.is_some() {
            methods.push_fn(tokens(context, &entry));
        }
        scope.push_impl(methods);
    }
}

fn docs(point: &EntryPoint) -> String {
    if point.docs.is_empty() {
        return format!("Parses the rule `{}`.", point.name);
    }
    let lines = point
        .docs
        .iter()
        .map(|line| line.strip_prefix(' ').unwrap_or(line));
    lines.collect::<Vec<_>>().join("\n")
}

fn new() -> Function {
    let mut new = Function::new("new");
    new.doc("Makes a parser, which costs nothing: its tables were built ahead of time.");
    new.vis("pub")
        .set_const(true)
        .ret("Self")
        .line("Self { _private: () }");
    new
}

fn parse(context: &Context<'_>, entry: &Entry<'_>) -> Function {
    let mut parse = method(context, "parse");
    parse.doc("Parses the whole input.\n\n# Errors\n\nThe first error of the lexer, the grammar or an action.");
    let arguments = take_input(context, &mut parse);
    let value = &context.program.types.of(entry.rule).0;
    let result = match context.storage.stack(entry.rule) {
        Some(stack) => format!("__values.{}.pop()", context.stacks[stack]),
        None => "()".to_owned(),
    };
    parse
        .ret(format!("__rt::Result<{value}, {}>", context.parse_error()).as_str())
        .line(format!(
            "let mut __values = {}::__new();",
            context.values_path()
        ))
        .line(format!("__values.__parse({}, {arguments})?;", entry.start))
        .line(format!("__rt::Ok({result})"));
    parse
}

fn tokens(context: &Context<'_>, entry: &Entry<'_>) -> Function {
    let mut tokens = method(context, "tokens");
    let hook = format!("{}::__HOOK", context.values_path());
    tokens
        .doc("Splits the input into tokens, and runs no action.")
        .arg("input", "&'input str")
        .ret(format!("__rt::Tokens<'input, {}>", context.program.types.error.0).as_str())
        .line(format!(
            "__rt::tokens(&__TABLE, {}, &__LEXER, {hook}, input)",
            entry.start
        ));
    tokens
}

/// A public method with the grammar's generics.
fn method(context: &Context<'_>, name: &str) -> Function {
    let header = &context.program.header;
    let mut method = Function::new(name);
    method.vis("pub").arg_ref_self();
    for generic in &header.generics {
        method.generic(generic);
    }
    for (bounded, limits) in context.split_bounds() {
        method.bound(bounded, limits);
    }
    method
}

/// Declares the grammar's parameters and the input, and gives the arguments that pass them on.
fn take_input(context: &Context<'_>, method: &mut Function) -> String {
    for parameter in &context.parameters {
        method.arg(&parameter.name, parameter.ty.0.as_str());
    }
    let mut arguments: Vec<_> = names(&context.parameters).collect();
    if let Tokens::External(tokens) = &context.program.tokens {
        let types = &context.program.types;
        let (item, item_types) = if tokens.located {
            ("Located", context.error_types())
        } else {
            ("Bare", list([&types.token.0, &types.error.0]))
        };
        method
            .generic("__Token")
            .generic("__Tokens")
            .bound("__Token", format!("__rt::{item}<{item_types}>").as_str())
            .bound("__Tokens", "__rt::IntoIterator<Item = __Token>")
            .arg("__tokens", "__Tokens");
        arguments.push(format!(
            "__tokens.into_iter().map(__rt::{item}::into_triple)"
        ));
    }
    list(arguments)
}
