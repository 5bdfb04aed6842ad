//! The names, types and attributes that several parts of the generated module share.

use std::ops::Deref;

use super::Parts;
use super::generics::Generics;
use super::text::{comment, join, list, snake_case};
use super::token_name::TokenOwner;
use crate::collections::{Id, IdVec};
use crate::diagnostic::Span;
use crate::grammar::{Symbol, TerminalSet};
use crate::hints::Vocabulary;
use crate::lexer::{HotGraph, Lexer};
use crate::program::{Action, ModeId, Parameter, TokenSource};
use crate::storage::{FunctionId, StackId, input_parameter};
use crate::syntax::string_literals;

/// The lints allowed on *glue*, which is all generated code except the user's own. A problem with
/// the user's types is still reported in the actions.
const GLUE_LINTS: &str = "unknown_lints, unused, nonstandard_style, rust_2018_idioms, deprecated, \
    private_interfaces, private_bounds, unnameable_types, unreachable_pub, single_use_lifetimes, \
    unused_lifetimes, redundant_lifetimes, mismatched_lifetime_syntaxes, unused_qualifications, \
    unused_results, let_underscore_drop, clippy::all, clippy::pedantic, clippy::nursery, \
    clippy::restriction";

const DECLARATION_LINTS: &str = "unknown_lints, unused, nonstandard_style, rust_2018_idioms, \
    deprecated, unnameable_types, unreachable_pub, single_use_lifetimes, unused_lifetimes, \
    unused_qualifications, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction";

const MAX_MARKED_LINE_LEN: usize = 110;

pub(super) struct Context<'a> {
    parts: Parts<'a>,
    /// The name of each file of the source.
    file_names: Vec<String>,
    /// The name of each value stack's field in `__Values`.
    pub stacks: IdVec<StackId, String>,
    /// The name of each action's function.
    pub functions: IdVec<FunctionId, String>,
    /// The grammar's parameters, and then the built-in lexer's `input`.
    pub parameters: Vec<Parameter>,
    /// The generics of `__Values`.
    pub value_generics: Generics<'a>,
    /// The generics of each method that takes the parameters.
    pub method_generics: Generics<'a>,
    /// The external terminals whose value is a payload, and not the whole token.
    pub with_payload: TerminalSet,
    pub token_owner: TokenOwner,
    pub vocabulary: Vocabulary,
    /// Empty for an external lexer.
    pub hot_graphs: IdVec<ModeId, HotGraph>,
}

impl<'a> Deref for Context<'a> {
    type Target = Parts<'a>;

    fn deref(&self) -> &Parts<'a> {
        &self.parts
    }
}

impl<'a> Context<'a> {
    pub fn new(parts: Parts<'a>) -> Self {
        let Parts {
            program, storage, ..
        } = parts;
        let stacks = storage
            .stacks
            .enumerate()
            .map(|(id, stack)| match stack.symbol {
                Symbol::Terminal(_) => format!("token{}", id.index()),
                rule => format!("{}_{}", snake_case(program.grammar.name(rule)), id.index()),
            });
        let functions = storage.functions.enumerate().map(|(id, function)| {
            format!(
                "{}_{}",
                snake_case(&program.actions[function.action].rule),
                id.index()
            )
        });
        let mut parameters = program.header.parameters.clone();
        parameters.extend(parts.lexer.map(|_| input_parameter()));
        let mut with_payload = program.grammar.no_terminals();
        if let TokenSource::External(external) = &program.tokens {
            for token in external.tokens.iter().filter(|it| it.pieces.len() > 1) {
                with_payload.insert(token.terminal);
            }
        }
        let file_names = (0..parts.source.parts.len()).map(|it| parts.source.short_name(it));
        let file_names = file_names
            .map(|it| comment(&it).replace('*', "_"))
            .collect();
        let [value_generics, method_generics] = Generics::split(program);
        Self {
            parts,
            value_generics,
            method_generics,
            file_names,
            stacks: stacks.collect(),
            functions: functions.collect(),
            parameters,
            with_payload,
            token_owner: TokenOwner::of(program),
            hot_graphs: parts.lexer.map_or(IdVec::new(), Lexer::hot_graphs),
            vocabulary: Vocabulary::new(&program.grammar, parts.lexer),
        }
    }

    /// Returns the attributes of an item, without their brackets. The grammar's inner attributes go
    /// on every item, since a file that is `include!`d can have none.
    pub fn attributes(&self, allowed: &str) -> Vec<String> {
        let own = self.program.header.attributes.iter().map(|it| it.trim());
        let own = own.filter(|it| !it.starts_with("doc") && *it != "rustfmt::skip");
        // `expect` becomes `allow`, as no lint fires on every item.
        let own = own.map(|it| match it.strip_prefix("expect(") {
            Some(lints) => format!("allow({lints}"),
            None => it.to_owned(),
        });
        // The generator's attributes go last, so that the grammar's `#![deny]` does not apply to
        // generated code.
        let ours = ["rustfmt::skip".to_owned(), format!("allow({allowed})")];
        own.chain(ours).collect()
    }

    /// Returns the attributes for the few items that must stand outside the block of glue.
    pub fn declaration_attributes(&self) -> Vec<String> {
        self.attributes(DECLARATION_LINTS)
    }

    /// Returns the attribute lines for a block or module of glue.
    pub fn glue_attributes(&self) -> String {
        bracketed(&self.attributes(GLUE_LINTS))
    }

    /// The head of an inherent `impl` of the value stacks, up to its brace.
    pub fn values_impl(&self) -> String {
        format!(
            "impl{} __Values{}{}",
            self.value_generics.brackets(&[]),
            self.value_generics.arguments(),
            self.value_generics.clause(&[])
        )
    }

    /// `__Values::<'input, T>`
    pub fn values_path(&self) -> String {
        format!(
            "__Values{}",
            self.value_generics.arguments().replacen('<', "::<", 1)
        )
    }

    /// `L, T, E`
    pub fn error_types(&self) -> String {
        let types = &self.program.types;
        list([&types.location.0, &types.token.0, &types.error.0])
    }

    pub fn parse_error(&self) -> String {
        format!("__rt::ParseError<{}>", self.error_types())
    }

    /// Returns the result type of the action's function.
    pub fn result_of(&self, action: &Action) -> String {
        if action.fallible {
            return format!("__rt::Result<{}, {}>", action.result.0, self.parse_error());
        }
        action.result.0.clone()
    }

    /// The bound on `__S`, the source of tokens.
    pub fn source_bound(&self) -> String {
        let types = &self.program.types;
        let (location, token, error) = (&types.location.0, &types.token.0, &types.error.0);
        format!("__S: __rt::Source<Location = {location}, Token = {token}, Error = {error}>")
    }

    /// Returns where the span starts, as in `lang.lr:12`.
    pub fn file_and_line(&self, span: Span) -> String {
        format!(
            "{}:{}",
            self.file_name(span),
            self.source.line_in_file(span.start)
        )
    }

    fn file_name(&self, span: Span) -> &str {
        &self.file_names[self.source.part_at(span.start)]
    }

    /// Puts the grammar's file and line on each line of `code`, so that rustc shows them when it
    /// quotes one. String literals stay as they are.
    pub fn marked(&self, code: &str, span: Span) -> String {
        let strings = string_literals(code);
        let is_in_string = |offset| {
            let string = strings.get(strings.partition_point(|it| it.end <= offset));
            string.is_some_and(|it| it.start < offset)
        };
        let mut start = 0;
        let lines = code
            .split('\n')
            .zip(self.source.line_in_file(span.start)..)
            .map(|(line, number)| {
                let (may_precede, may_follow) =
                    (!is_in_string(start), !is_in_string(start + line.len()));
                start += line.len() + 1;
                let place = format!("{}:{number}", self.file_name(span));
                match (may_precede, may_follow) {
                    _ if line.trim().is_empty() || line.trim_start().starts_with("//") => {
                        line.to_owned()
                    }
                    (true, true) => marked_line(line, &place),
                    (true, false) => format!("/* {place} */ {line}"),
                    (false, true) => format!("{line} // {place}"),
                    (false, false) => line.to_owned(),
                }
            });
        join(lines, "\n")
    }
}

/// Adds `place` to the line as a comment. rustc quotes only the part of a long line that is near
/// the error, so a long line gets the comment at both ends.
pub(super) fn marked_line(line: &str, place: &str) -> String {
    if line.len() > MAX_MARKED_LINE_LEN {
        format!("/* {place} */ {line} // {place}")
    } else {
        format!("{line} // {place}")
    }
}

pub(super) fn bracketed(attributes: &[String]) -> String {
    join(attributes.iter().map(|it| format!("#[{it}]")), "\n")
}

/// `name: Type, …`
pub(super) fn declarations(parameters: &[Parameter]) -> impl Iterator<Item = String> {
    (parameters.iter()).map(|it| format!("{}: {}", it.name, parameter_type(it)))
}

/// Returns the parameter's type. A `&'a mut` loses its lifetime, as each reduction reborrows it for
/// less than `'a`.
pub(super) fn parameter_type(Parameter { ty, .. }: &Parameter) -> String {
    match ty.0.strip_prefix("&'").and_then(|it| it.split_once(' ')) {
        Some((_, rest)) if rest.starts_with("mut ") => format!("&{rest}"),
        _ => ty.0.clone(),
    }
}

pub(super) fn names(parameters: &[Parameter]) -> impl Iterator<Item = String> {
    parameters.iter().map(|it| it.name.clone())
}
