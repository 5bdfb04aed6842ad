//! The errors that `lrbuild parse` prints for a rejected input, as text or JSON.
//!
//! They start as diagnostics made from the parser's [`Rejection`]s. If the runtime can parse the
//! same input, [`Mistakes::use_runtime_messages`] replaces their wording with that of a compiled parser.

use std::ops::Range;

use lrbuild_runtime::{Message, ParseError, Repaired};
use serde_json::{Value, json};

use super::console::{Console, Failure, Outcome};
use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};
use crate::grammar::{Grammar, TerminalId};
use crate::interpret::Rejection;
use crate::workbench::input::Input;
use crate::workbench::watch::Window;

pub(super) struct Mistakes {
    /// The input.
    source: Source,
    /// Never empty once constructed.
    diagnostics: Diagnostics,
    /// The runtime's messages. If there are any, they are shown in place of `diagnostics`.
    messages: Vec<Message>,
    as_json: Vec<Value>,
}

impl Mistakes {
    /// Describes each rejection. If a lexical error cut the tokens short, that error is reported in
    /// place of an unexpected end of input.
    pub fn new(
        grammar: &Grammar,
        name: &str,
        input: &Input<'_>,
        rejections: &[Rejection],
        window: Window,
    ) -> Self {
        let mut mistakes = Self::none(name, input);
        let is_real =
            |it: &&Rejection| input.fault.is_none() || it.position < input.terminals.len();
        let name = |&terminal: &TerminalId| grammar.terminals[terminal].name.clone();
        for (index, Rejection { position, expected }) in
            rejections.iter().filter(is_real).enumerate()
        {
            let mut expected = expected.clone();
            expected.sort_by_key(|&terminal| terminal == TerminalId::END);
            let mut error = unexpected(grammar, input, *position);
            // Only the first error has a viable prefix: later ones follow a recovery.
            if index == 0 {
                let prefix = window.back(&input.terminals[..*position], name).join(" ");
                let prefix = if prefix.is_empty() { "ε" } else { &prefix };
                error = error.note(format!("longest viable prefix: {prefix}"));
            }
            let followers = window.front(&expected, name).join(" ");
            error = error.note(format!(
                "expected next: {}",
                if expected.is_empty() {
                    "nothing"
                } else {
                    &followers
                }
            ));
            mistakes.add(
                error,
                input,
                *position,
                Some(expected.iter().map(name).collect()),
            );
        }
        if let Some(fault) = input.fault.clone().filter(|_| mistakes.as_json.is_empty()) {
            mistakes.add(fault, input, input.terminals.len(), None);
        }
        mistakes
    }

    /// A single error at a range of tokens, for a parsing method that cannot list the expected
    /// terminals.
    pub fn one(error: Diagnostic, name: &str, input: &Input<'_>, tokens: Range<usize>) -> Self {
        let mut mistakes = Self::none(name, input);
        mistakes.add(
            error.at(input.span(tokens.clone())),
            input,
            tokens.start,
            None,
        );
        mistakes
    }

    fn none(name: &str, input: &Input<'_>) -> Self {
        Self {
            source: Source::new(name, input.text),
            diagnostics: Diagnostics::default(),
            messages: Vec::new(),
            as_json: Vec::new(),
        }
    }

    /// Takes the messages from the runtime's repair. They reword the first mistake, and add all
    /// later ones.
    pub fn use_runtime_messages(
        &mut self,
        repaired: &Repaired<(), usize, &str>,
        grammar: &Grammar,
        input: &Input<'_>,
    ) {
        self.messages = repaired.messages(input.text).collect();
        let lines = lrbuild_runtime::LineIndex::new(input.text);
        let name = |spelling: &String| {
            let terminal = grammar
                .terminals
                .iter()
                .find(|it| it.name_at_run_time() == *spelling);
            terminal.map_or(spelling.clone(), |it| it.name.clone())
        };
        for (index, (mistake, message)) in repaired.mistakes.iter().zip(&self.messages).enumerate()
        {
            if let Some(known) = self.as_json.get_mut(index) {
                known["message"] = message.text().into();
                continue;
            }
            let span = mistake.error.span().unwrap_or_default();
            let expected = match &mistake.error {
                ParseError::UnrecognizedToken { expected, .. }
                | ParseError::UnrecognizedEof { expected, .. } => {
                    Some(Vec::from_iter(expected.iter().map(name)))
                }
                _ => None,
            };
            let place = lines.position(span.start);
            let tokens = input.spans.partition_point(|it| it.start < span.start);
            self.as_json.push(error_json(
                message.text(),
                (place.line, place.column),
                span,
                tokens,
                expected,
            ));
        }
    }

    pub fn report(self, console: &mut Console<'_>) -> Outcome {
        if self.messages.is_empty() {
            return console.report(&self.source, &self.diagnostics);
        }
        let mut notes = self.diagnostics.iter().next().map(|it| &it.notes);
        for message in self.messages {
            console.show_message(message, &self.source.name());
            for note in notes.take().into_iter().flatten() {
                console.say(&format!("  = note: {note}"));
            }
        }
        Err(Failure::Wrong)
    }

    pub fn json(&self) -> Value {
        json!({ "errors": self.as_json })
    }

    fn add(
        &mut self,
        mut error: Diagnostic,
        input: &Input<'_>,
        tokens: usize,
        expected: Option<Vec<String>>,
    ) {
        let span = error.labels[0].span;
        // Convert the offsets: a `Source` has no byte-order mark, and one byte for each line end.
        let in_source = |offset| Source::new("", &input.text[..offset]).text.len();
        error.labels[0].span = Span::new(in_source(span.start), in_source(span.end));
        let place = self.source.position(error.labels[0].span.start);
        self.as_json.push(error_json(
            &error.message,
            (place.line, place.column),
            span.range(),
            tokens,
            expected,
        ));
        self.diagnostics.push(error);
    }
}

fn error_json(
    message: &str,
    (line, column): (usize, usize),
    span: Range<usize>,
    tokens_before: usize,
    expected: Option<Vec<String>>,
) -> Value {
    json!({
        "message": message,
        "line": line,
        "column": column,
        "start": span.start,
        "end": span.end,
        "tokens_before": tokens_before,
        "expected": expected,
    })
}

fn unexpected(grammar: &Grammar, input: &Input<'_>, position: usize) -> Diagnostic {
    let message = match input.terminals.get(position) {
        Some(&terminal) => format!("unexpected token {}", grammar.terminals[terminal].name),
        None => "unexpected end of input".to_owned(),
    };
    Diagnostic::error(message).at(input.span(position..position + 1))
}
