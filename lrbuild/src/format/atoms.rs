//! Cuts a file into the pieces that the formatter never looks into, and says which of them touch.

use std::collections::HashSet;

use crate::diagnostic::{Source, Span};
use crate::syntax::{self, Kind, ast::File};

/// The tokenizer gives these one character at a time. The longest comes first.
const OPERATORS: [&str; 7] = ["=>?", "=>", "==", "!=", "~~", "!~", "::"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// A name or a literal.
    Word,
    Sign,
    Rust,
    Attribute,
    Comment,
}

pub(super) struct Atom<'a> {
    pub class: Class,
    pub text: &'a str,
    pub span: Span,
    /// How many line breaks the file has before it.
    pub breaks: usize,
    pub starts_item: bool,
    /// Whether a space goes before it, if it stays on the line of the atom before.
    pub is_spaced: bool,
}

impl Atom<'_> {
    /// Its text if it is punctuation of the grammar, and else nothing.
    pub fn sign(&self) -> &str {
        if self.class == Class::Sign {
            self.text
        } else {
            ""
        }
    }
}

pub(super) fn atoms<'a>(source: &'a Source, file: &File) -> Vec<Atom<'a>> {
    let items = HashSet::<_>::from_iter(file.outline.iter().map(|it| it.span.start));
    let (mut atoms, mut end, mut angles) = (Vec::<Atom<'_>>::new(), 0, 0_usize);
    for lexeme in syntax::lexemes(source, 0, file) {
        let start = lexeme.span.start;
        if start < end {
            continue;
        }
        let (class, span) = match (lexeme.within, lexeme.kind) {
            (Some(it), _) if it.is_attribute => (Class::Attribute, it.span),
            (Some(it), _) => (Class::Rust, it.span),
            (None, None) => (Class::Comment, lexeme.span),
            (None, Some(Kind::Punctuation)) => {
                let operator = OPERATORS
                    .iter()
                    .find(|it| source.text[start..].starts_with(**it));
                (
                    Class::Sign,
                    operator.map_or(lexeme.span, |it| Span::new(start, start + it.len())),
                )
            }
            (None, Some(_)) => (Class::Word, lexeme.span),
        };
        let mut atom = Atom {
            class,
            text: &source.text[span.range()],
            span,
            breaks: source.text[end..start].matches('\n').count(),
            starts_item: items.contains(&start),
            is_spaced: false,
        };
        atom.is_spaced = atoms
            .last()
            .is_some_and(|it| is_spaced(it, &atom, angles > 0));
        match atom.sign() {
            "<" => angles += 1,
            ">" => angles = angles.saturating_sub(1),
            _ => {}
        }
        end = span.end;
        atoms.push(atom);
    }
    atoms
}

fn is_spaced(previous: &Atom<'_>, next: &Atom<'_>, is_in_angles: bool) -> bool {
    let touched = previous.span.end == next.span.start;
    match (previous.sign(), next.sign()) {
        (_, "," | ";") => false,
        _ if previous.class == Class::Comment || next.class == Class::Comment => true,
        ("(" | "<" | "@" | "::", _) | (_, ")" | ">" | "?" | "*" | "+" | ":") => false,
        ("{", "}") | ("=>", "@") => false,
        (":", _) => !is_in_angles,
        // `A<B>` uses a macro, and `A <B>` is two symbols.
        (_, "<" | "::")
            if previous.class == Class::Word && !previous.text.ends_with(['"', '#', '`']) =>
        {
            !touched
        }
        (_, "(") if previous.text == "pub" => !touched,
        _ if previous.text == "grammar" && next.class == Class::Rust => {
            next.text.starts_with("where")
        }
        _ => true,
    }
}
