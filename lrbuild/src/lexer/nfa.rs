//! Checks each pattern, and compiles all of them into one Thompson NFA over bytes, using
//! `regex-automata`.
//!
//! A pattern that is malformed, too large or has an assertion, such as `r"if\b"`, is reported and
//! replaced by one that matches nothing. The later stages can then still check the others.

use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::PatternId;
use crate::collections::{IdSet, IdVec};
use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};
use crate::program::{Pattern, PatternText};

/// Sizes count literal bytes and character ranges, with counted repetitions written out. `\w` is
/// about 800.
const MAX_PATTERN_SIZE: usize = 100_000;
const MAX_TOTAL_SIZE: usize = 1_000_000;

pub(super) struct Nfa {
    /// Its pattern ids have the same numbers as [`PatternId`].
    pub states: NFA,
    /// The patterns with a lazy quantifier, which end where a backtracking search would.
    pub lazy: IdSet<PatternId>,
    /// The patterns that were refused. They match nothing, so that the rest can be checked.
    pub broken: IdSet<PatternId>,
}

pub(super) fn build(
    patterns: &IdVec<PatternId, Pattern>,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> Option<Nfa> {
    let mut lazy = IdSet::new(patterns.len());
    let mut broken = IdSet::new(patterns.len());
    let mut expressions = Vec::new();
    let mut total_size = 0;
    for (id, pattern) in patterns.enumerate() {
        let expression = expression(pattern, source).unwrap_or_else(|error| {
            diagnostics.push(error);
            broken.insert(id);
            Hir::fail()
        });
        if has_lazy_quantifier(&expression) {
            lazy.insert(id);
        }
        total_size += size(&expression);
        if total_size > MAX_TOTAL_SIZE {
            diagnostics.push(too_large(
                "the patterns together are",
                MAX_TOTAL_SIZE,
                pattern,
            ));
            return None;
        }
        expressions.push(expression);
    }
    let config = thompson::Config::new().which_captures(WhichCaptures::None);
    let mut compiler = thompson::Compiler::new();
    match compiler.configure(config).build_many_from_hir(&expressions) {
        Ok(states) => Some(Nfa {
            states,
            lazy,
            broken,
        }),
        Err(error) => {
            diagnostics.push(Diagnostic::error(format!(
                "cannot compile the lexer: {error}"
            )));
            None
        }
    }
}

fn expression(pattern: &Pattern, source: &Source) -> Result<Hir, Diagnostic> {
    let expression = match &pattern.text {
        PatternText::Literal {
            text,
            ignore_case: false,
        } => Hir::literal(text.as_bytes()),
        PatternText::Literal { text, .. } => Hir::concat(text.chars().map(any_case).collect()),
        PatternText::Regex(text) => regex_syntax::parse(text)
            .map_err(|error| bad_regex(&error, text, pattern.span, source))?,
    };
    if !expression.properties().look_set().is_empty() {
        let error = Diagnostic::error("a token's regex cannot use `^`, `$`, `\\b` or their kin");
        let help = "a token starts where the last one ended, and the longest match wins";
        return Err(error.at(pattern.span).help(help));
    }
    if size(&expression) > MAX_PATTERN_SIZE {
        return Err(too_large("this pattern is", MAX_PATTERN_SIZE, pattern));
    }
    Ok(expression)
}

/// Returns a class that matches the character in any case. An ASCII letter matches only ASCII, so
/// that the Kelvin sign cannot spell a keyword.
fn any_case(character: char) -> Hir {
    let cases = [
        character.to_ascii_lowercase(),
        character.to_ascii_uppercase(),
    ];
    let mut class = ClassUnicode::new(cases.map(|it| ClassUnicodeRange::new(it, it)));
    if !character.is_ascii() {
        class.case_fold_simple();
    }
    Hir::class(Class::Unicode(class))
}

fn bad_regex(
    error: &regex_syntax::Error,
    text: &str,
    literal: Span,
    source: &Source,
) -> Diagnostic {
    let (cause, place) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        other => (other.to_string(), None),
    };
    let text_start = source.text[literal.range()].rfind(text);
    let span = text_start.zip(place).map_or(literal, |(offset, place)| {
        let start = literal.start + offset;
        Span::new(start + place.start.offset, start + place.end.offset)
    });
    Diagnostic::error(format!("bad regex: {cause}")).at(span)
}

fn too_large(subject: &str, limit: usize, pattern: &Pattern) -> Diagnostic {
    Diagnostic::error(format!("{subject} too large for the lexer"))
        .at(pattern.span)
        .note(format!(
            "the limit is {limit} bytes and ranges, with repetitions written out"
        ))
        .help("match any length with `+`, and check the length in the action")
}

// The recursion of the next two functions is bounded by the regex parser's limit on nesting.

fn size(expression: &Hir) -> usize {
    let parts = expression.kind().subs().iter();
    let parts = parts.map(size).fold(0, usize::saturating_add);
    match expression.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(Class::Unicode(class)) => class.ranges().len().max(1),
        HirKind::Repetition(repetition) => {
            let copies = repetition.max.unwrap_or(repetition.min).max(1);
            parts.saturating_mul(copies as usize)
        }
        _ => parts.max(1),
    }
}

fn has_lazy_quantifier(expression: &Hir) -> bool {
    matches!(expression.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || expression.kind().subs().iter().any(has_lazy_quantifier)
}
