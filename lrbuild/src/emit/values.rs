//! Writes `__Values`, the struct of value stacks, with the methods that call the runtime's driver
//! and the `Semantics` impl through which the driver calls back.

use codegen::Scope;
use indexmap::IndexMap;

use super::context::{Context, declarations, names, parameter_type};
use super::text::{indent, join, list, wrap};
use super::{external, generics, implied_bounds, lexer_setup, reductions};
use crate::grammar::{Symbol, TerminalId};
use crate::program::TokenSource;
use crate::storage::LookaheadValue;

/// Adds the `impl`s of `__Values`.
pub(super) fn add(context: &Context<'_>, scope: &mut Scope) {
    if context.program.has_only_a_tree() {
        return;
    }
    let methods = [
        new(context),
        parse(context),
        run(context),
        reductions::methods(context),
    ];
    let methods = indent(&methods.join("\n\n"), 1);
    scope.raw(format!("{}{{\n{methods}\n}}", context.values_impl()));
    scope.raw(semantics(context));
}

/// Adds the struct `__Values`.
pub(super) fn declare(context: &Context<'_>, scope: &mut Scope) {
    let declaration = scope.new_struct("__Values");
    for attribute in context.declaration_attributes() {
        declaration.attr(attribute);
    }
    for (id, stack) in context.storage.stacks.enumerate() {
        declaration.field(
            &context.stacks[id],
            format!("__rt::Values<{}>", stack.ty.0).as_str(),
        );
    }
    let mut unused = vec![context.parse_error()];
    for generic in &context.value_generics.names {
        declaration.generic(generic);
        if generic.starts_with('\'') {
            unused.push(format!("&{generic} ()"));
        } else if generics::name(generic) == *generic {
            unused.push(format!("*const {generic}"));
        }
    }
    unused.extend(implied_bounds::marker(context));
    for (bounded, limits) in context
        .value_generics
        .bounds
        .iter()
        .map(|it| generics::sides(it))
    {
        declaration.bound(bounded, limits);
    }
    declaration.field(
        "__generics",
        format!("__rt::PhantomData<({},)>", list(unused)).as_str(),
    );
}

fn new(context: &Context<'_>) -> String {
    let stacks = context
        .stacks
        .iter()
        .map(|name| format!("{name}: __rt::Values::EMPTY"));
    let fields = wrap(
        stacks.chain(["__generics: __rt::PhantomData".to_owned()]),
        ", ",
    );
    format!(
        "#[inline]\nfn __new() -> Self {{\n    Self {{\n{}\n    }}\n}}",
        indent(&fields, 2)
    )
}

/// Writes `__parse`, the one copy of the driver that all entries share.
///
/// The token source is created inside it, so that it can live in registers. The source only borrows
/// an external lexer, whose own address may well escape.
fn parse(context: &Context<'_>) -> String {
    let mut parameters: Vec<_> = declarations(&context.parameters).collect();
    let source = if let TokenSource::BuiltIn(_) = context.program.tokens {
        &format!(
            "let mut __slow = __rt::Slow::new(&__LEXER, Self::__HOOK, __TABLE.invalid(), input);
    let __source = __rt::Lexer::new(&mut __slow, {});",
            context.fast_scanner(false)
        )
    } else {
        parameters.push(format!(
            "mut __tokens: impl __rt::Iterator<Item = {}>",
            external::item(context)
        ));
        "let __source = __rt::External::new(&mut __tokens, Self::__terminal, __TABLE.invalid());"
    };
    let (classifier, arguments) = context.classifier();
    format!(
        "{signature}{{
    {classifier}{source}
    self.__run(__start, __source, {arguments})
}}",
        signature = context.method_generics.signature(
            "__parse",
            &[],
            &format!("&mut self, __start: u32, {}", list(parameters)),
            &format!("__rt::Result<(), {}>", context.parse_error())
        ),
    )
}

/// Writes `__run`, which runs the driver on any token source. `__parse` and `__repair` inline it.
fn run(context: &Context<'_>) -> String {
    let mut parameters = list(declarations(&context.parameters));
    let (mut borrow, mut arguments) = (String::new(), list(names(&context.parameters)));
    if context.reclassifies() {
        let types = lexer_setup::tuple(&context.parameters, parameter_type);
        parameters = format!("__parameters: &__rt::RefCell<{types}>");
        borrow = format!("{}\n        ", context.borrow_parameters());
        arguments = list(names(&context.parameters).map(|it| format!("*{it}")));
    }
    format!(
        "#[inline(always)]
{signature}{{
    __rt::parse(self, __start, __source, #[inline(always)] |__values, __action, __source, __spans| {{
        {borrow}__values.__reduce(__action, __source, __spans, {arguments})
    }})
}}",
        signature = context.method_generics.signature("__run", &[&context.source_bound()], &format!("&mut self, __start: u32, __source: __S, {parameters}"), "__rt::Result<(), __rt::ErrorOf<__S>>"),
    )
}

fn semantics(context: &Context<'_>) -> String {
    let is_located = context.storage.is_located();
    let mut items = vec![
        format!(
            "const TABLE: &'static __rt::Table<'static> = &__TABLE;\nconst LOCATED: bool = {is_located};"
        ),
        shift(context),
    ];
    items.extend(early(context));
    items.extend((!context.table.forks.is_empty()).then(|| {
        let first = context.table.first_fork();
        format!("#[inline(always)]\nfn first_fork(&self) -> __rt::Option<u32> {{\n    __rt::Some({first})\n}}")
    }));
    items.extend(
        context
            .program
            .grammar
            .error
            .map(|error| recovery(context, error)),
    );
    format!(
        "impl{} __rt::Semantics<__S> for __Values{}{}{{\n{}\n}}",
        context.value_generics.brackets(&["__S"]),
        context.value_generics.arguments(),
        context.value_generics.clause(&[&context.source_bound()]),
        indent(&items.join("\n\n"), 1),
    )
}

fn shift(context: &Context<'_>) -> String {
    let grammar = &context.program.grammar;
    let terminals = grammar
        .terminals
        .ids()
        .filter(|&it| Some(it) != grammar.error);
    let arms = terminals
        .filter(|it| context.table.shifted.contains(*it))
        .filter_map(|terminal| {
            let stack = context.storage.stack(Symbol::Terminal(terminal))?;
            let value =
                reductions::lookahead(context, LookaheadValue::of(terminal, context.program));
            Some((
                terminal.0 as usize,
                format!("self.{}.push({value}),", context.stacks[stack]),
            ))
        });
    format!(
        "#[inline(always)]\nfn shift(&mut self, __terminal: u32, __source: &mut __S) {{\n{}\n}}",
        indent(&switch("__terminal", arms, "{}"), 1),
    )
}

/// Writes `Semantics::early`, or nothing if no alternative is `#[early]`, so that the driver skips
/// the check.
fn early(context: &Context<'_>) -> Option<String> {
    let early = &context.table.early;
    let arms = early
        .iter()
        .map(|&(state, action)| (state as usize, format!("{action},")));
    (!early.is_empty()).then(|| {
        format!(
            "const EARLY: bool = true;\n\n#[inline(always)]\nfn early(__state: u32) -> u32 {{\n{}\n}}",
            indent(&switch("__state", arms, "0,"), 1),
        )
    })
}

/// Writes the methods of `Semantics` that recovery with `!` needs.
fn recovery(context: &Context<'_>, error: TerminalId) -> String {
    let stack = |symbol| context.storage.stack(symbol).map(|it| &context.stacks[it]);
    let push =
        stack(Symbol::Terminal(error)).map(|it| format!("\n    self.{it}.push(__recovery);\n"));
    let symbols = context.table.symbols.iter().enumerate();
    let arms = symbols.filter_map(|(ordinal, &symbol)| {
        Some((ordinal, format!("{{ self.{}.pop(); }}", stack(symbol?)?)))
    });
    format!(
        "fn shift_error(&mut self, __recovery: __rt::ErrorRecovery<{types}>) {{{push}}}

fn clone_token(__token: &{token}) -> {token} {{
    __rt::Clone::clone(__token)
}}

fn discard(&mut self, __ordinal: usize) {{
{discard}
}}",
        types = context.error_types(),
        push = push.unwrap_or_default(),
        token = context.program.types.token.0,
        discard = indent(&switch("__ordinal", arms, "{}"), 1),
    )
}

/// Writes a `match` in which cases with equal code share an arm.
fn switch(subject: &str, arms: impl Iterator<Item = (usize, String)>, default: &str) -> String {
    let mut joined: IndexMap<String, Vec<usize>> = IndexMap::new();
    for (case, code) in arms {
        joined.entry(code).or_default().push(case);
    }
    let arms = joined.iter().map(|(code, cases)| {
        format!(
            "{} => {code}",
            wrap(cases, " | ").trim_end_matches([' ', '|'])
        )
    });
    let arms = join(arms.chain([format!("_ => {default}")]), "\n");
    format!("match {subject} {{\n{}\n}}", indent(&arms, 1))
}
