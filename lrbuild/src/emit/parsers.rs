//! Writes the public interface: a parser type and its methods for each entry.

use codegen::{Function, Impl, Scope};

use super::context::{Context, names};
use super::direct::{self, DirectCode};
use super::text::list;
use super::{generics, implied_bounds, messages, tree};
use crate::grammar::Symbol;
use crate::program::{EntryPoint, TokenSource};

/// An entry's start states, and the rule whose value it returns.
struct CompiledEntry {
    start: u32,
    /// The start state in the tree's table.
    tree_start: Option<u32>,
    rule: Symbol,
}

/// Adds the parser types to `scope`, and returns their `impl`s.
pub(super) fn declare(
    context: &Context<'_>,
    direct: Option<&DirectCode>,
    scope: &mut Scope,
) -> Vec<Impl> {
    let program = context.program;
    let mut impls = Vec::new();
    for (index, point) in program.entries.iter().enumerate() {
        let entry = CompiledEntry {
            start: context.table.starts[index],
            tree_start: context.tree_table.map(|it| it.starts[index]),
            rule: Symbol::Rule(program.grammar.entries[index].rule),
        };
        let name = point.parser_name();
        let declaration = scope
            .new_struct(&name)
            .vis(&point.visibility)
            .doc(docs(point));
        declaration.field("_private", "()");
        for name in ["Clone", "Copy", "Debug", "Default"] {
            declaration.derive(name);
        }
        let mut methods = Impl::new(&name);
        for attribute in context.declaration_attributes() {
            declaration.attr(&attribute);
        }
        methods.push_fn(new());
        if let Some(start) = entry.tree_start {
            let generic =
                |name: &str, result: &str| method_without_parameters(context, &entry, name, result);
            for method in tree::methods(
                context,
                [start, entry.start],
                direct.map(|it| &*it.tree_entries[index]),
                &generic,
            ) {
                methods.push_fn(method);
            }
        }
        if !program.has_only_a_tree() {
            methods.push_fn(parse(
                context,
                &entry,
                direct.map(|it| (index, &*it.entries[index])),
            ));
            methods.push_fn(repair(context, &entry));
        }
        methods.push_fn(explain(context, &entry));
        methods.push_fn(explainer(context, &entry));
        if context.lexer.is_some() {
            methods.push_fn(tokens(context, &entry));
        }
        methods.push_fn(complete(context, &entry));
        impls.push(methods);
    }
    impls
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

/// `direct` is the entry's index and its function, if there is direct code.
fn parse(context: &Context<'_>, entry: &CompiledEntry, direct: Option<(usize, &str)>) -> Function {
    let value = &context.program.types.of(entry.rule).0;
    let result_type = format!("__rt::Result<{value}, {}>", context.parse_error());
    let mut parse = method(context, "parse", &result_type);
    parse.doc("Parses the whole input.\n\n# Errors\n\nThe first error of the lexer, the grammar or an action.");
    let (arguments, tokens) = take_input(context, &mut parse);
    let result = result(context, entry);
    if let Some((index, function)) = direct {
        parse.line(direct::parse(
            context,
            index,
            function,
            tokens.as_deref(),
            &result,
        ));
    }
    parse
        .line(format!(
            "let mut __values = {}::__new();",
            context.values_path()
        ))
        .line(format!("__values.__parse({}, {arguments})?;", entry.start))
        .line(format!("__rt::Ok({result})"));
    parse
}

fn repair(context: &Context<'_>, entry: &CompiledEntry) -> Function {
    let value = &context.program.types.of(entry.rule).0;
    let mut repair = method(context, "repair", &messages::repaired(context, value));
    let (arguments, _) = take_input(context, &mut repair);
    let (values, result) = (context.values_path(), result(context, entry));
    repair
        .doc("Parses the whole input, inserting and deleting tokens to get past each error.")
        .attr("inline")
        .line(format!("let mut __values = {values}::__new();"))
        .line(format!(
            "__values.__repair({}, {arguments}).map(|()| {result})",
            entry.start
        ));
    repair
}

/// Returns an expression that pops the entry's value from its stack.
fn result(context: &Context<'_>, entry: &CompiledEntry) -> String {
    match context.storage.stack(entry.rule) {
        Some(stack) => format!("__values.{}.pop()", context.stacks[stack]),
        None => "()".to_owned(),
    }
}

fn explain(context: &Context<'_>, entry: &CompiledEntry) -> Function {
    let (mut explain, repair) = wording_method(context, entry, "explain", "__rt::Message");
    explain
        .doc("Words an error for people, given the text that was parsed.")
        .arg(
            "__error",
            "&__rt::ParseError<impl __rt::Offset, impl __rt::Sized, impl __rt::Display>",
        )
        .arg("input", "&'input str")
        .line(match repair {
            Some(repair) => format!("{repair}.explain(__error, input)"),
            None => "__rt::explain(&__VOCABULARY, __error, input)".to_owned(),
        });
    explain
}

fn explainer(context: &Context<'_>, entry: &CompiledEntry) -> Function {
    let (mut explainer, repair) =
        wording_method(context, entry, "explainer", "__rt::Explainer<'input>");
    explainer
        .doc("Reads the text that was parsed once, to word many errors in it.")
        .attr("inline")
        .arg("input", "&'input str")
        .line(match repair {
            Some(repair) => format!("{repair}.explainer(input)"),
            None => "__rt::explainer(&__VOCABULARY, input)".to_owned(),
        });
    explainer
}

/// Declares a method that produces messages or completions. With the built-in lexer, also returns
/// an expression for a `Repair` that reads the input again.
///
/// The method has the grammar's generics only if it calls hooks, as its arguments do not determine
/// them.
fn wording_method(
    context: &Context<'_>,
    entry: &CompiledEntry,
    name: &str,
    result: &str,
) -> (Function, Option<String>) {
    let mut patterns = context.lexer.iter().flat_map(|it| it.patterns.iter());
    let (method, hook) = if patterns.any(|it| it.hook.is_some()) {
        let mut method = method_without_parameters(context, entry, name, result);
        // Without `for`, an error type that is not `Display` would break the whole module.
        let error = format!("for<'__a> {}", context.program.types.error.0);
        method.bound(&error, "__rt::Display");
        (method, format!("{}::__HOOK", context.values_path()))
    } else {
        let mut method = Function::new(name);
        method
            .vis("pub")
            .generic("'input")
            .arg_ref_self()
            .ret(result);
        (method, "__rt::no_hook::<&str>".to_owned())
    };
    let text = format!("__rt::Text::over({})", context.scanner(&hook));
    let repair = format!(
        "__rt::Repair::new(&__TABLE, {}, &__VOCABULARY, {text}).with_hints(&__HINTS)",
        entry.start
    );
    (method, context.lexer.map(|_| repair))
}

fn complete(context: &Context<'_>, entry: &CompiledEntry) -> Function {
    const RESULT: &str = "__rt::Completions";
    if context.lexer.is_none() {
        let mut complete = method_without_parameters(context, entry, "complete", RESULT);
        let (values, tokens) = (
            context.values_path(),
            take_tokens(context, &mut complete).unwrap_or_default(),
        );
        complete
            .doc("Says what may follow these tokens, though they may have mistakes. It runs no action.")
            .line(format!("let __input = __rt::Buffered::new({tokens}, {values}::__terminal, {values}::__constant);"))
            .line(format!(
                "__rt::complete_tokens(__rt::Repair::new(&__TABLE, {}, &__VOCABULARY, __input).with_hints(&__HINTS))",
                entry.start
            ));
        return complete;
    }
    let (mut complete, repair) = wording_method(context, entry, "complete", RESULT);
    complete
        .doc("Says what may be typed at a byte offset, though the text may have mistakes. It runs no action.")
        .attr("inline")
        .arg("input", "&'input str")
        .arg("offset", "usize")
        .line("let __typed = __rt::typed_word(input, offset);")
        .line("let input = &input[..__typed.start];")
        .line(format!("__rt::complete({}, __typed)", repair.unwrap_or_default()));
    complete
}

fn tokens(context: &Context<'_>, entry: &CompiledEntry) -> Function {
    let types = &context.program.types;
    let result = format!("__rt::Tokens<'input, {}>", types.error.0);
    let mut tokens = method_without_parameters(context, entry, "tokens", &result);
    let hook = format!("{}::__HOOK", context.values_path());
    tokens
        .doc("Splits the input into tokens, and runs no action.")
        .arg("input", "&'input str")
        .line(format!(
            "__rt::tokens(&__TABLE, {}, &__VOCABULARY, {})",
            entry.start,
            context.scanner(&hook)
        ));
    tokens
}

/// Declares a method that does not take the grammar's parameters, but has the bounds that they
/// imply.
fn method_without_parameters(
    context: &Context<'_>,
    entry: &CompiledEntry,
    name: &str,
    result: &str,
) -> Function {
    let value = context.program.types.of(entry.rule);
    let mut method = method(
        context,
        name,
        &implied_bounds::result(context, value, result),
    );
    for (ty, lifetime) in implied_bounds::needed_by_bounds(context) {
        method.bound(&ty, lifetime.as_str());
    }
    method
}

/// Declares a public method with the grammar's generics.
fn method(context: &Context<'_>, name: &str, result: &str) -> Function {
    let header = &context.program.header;
    let mut method = Function::new(name);
    method.vis("pub").arg_ref_self().ret(result);
    if result.contains(implied_bounds::ELIDED) {
        method.generic(implied_bounds::ELIDED);
    }
    for generic in &header.generics {
        method.generic(generic);
    }
    for (bounded, limits) in header.bounds.iter().map(|it| generics::sides(it)) {
        method.bound(bounded, limits);
    }
    method
}

/// Declares the grammar's parameters and the input on `method`, and returns the arguments that pass
/// them on. With an external lexer, also returns the last argument, its tokens, separately.
fn take_input(context: &Context<'_>, method: &mut Function) -> (String, Option<String>) {
    for parameter in &context.parameters {
        method.arg(&parameter.name, parameter.ty.0.as_str());
    }
    let tokens = take_tokens(context, method);
    (
        list(names(&context.parameters).chain(tokens.clone())),
        tokens,
    )
}

/// With an external lexer, declares the tokens as a parameter of `method`, and returns an
/// expression that iterates over them as `(start, token, end)`.
fn take_tokens(context: &Context<'_>, method: &mut Function) -> Option<String> {
    let TokenSource::External(tokens) = &context.program.tokens else {
        return None;
    };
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
    Some(format!(
        "__tokens.into_iter().map(__rt::{item}::into_triple)"
    ))
}
