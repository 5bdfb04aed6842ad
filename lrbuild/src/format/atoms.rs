//! Splits a file into *atoms*, the pieces of text that the formatter never changes, and decides
//! which neighbours have a space between them.
//!
//! An atom is a word, a punctuation mark, a comment, a whole attribute, or a whole piece of Rust
//! such as a type or an action. `<b: N> =>a+b,` has the atoms `<`, `b`, `:`, `N`, `>`, `=>`, `a+b`
//! and `,`, and is spaced as `<b:N> => a+b,`.

use std::collections::HashSet;

use crate::diagnostic::{Source, Span};
use crate::syntax::{self, Kind, ast::File};

/// Operators that the tokenizer splits into single characters, longest first.
const OPERATORS: [&str; 7] = ["=>?", "=>", "==", "!=", "~~", "!~", "::"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum AtomKind {
    /// A name or a literal.
    Word,
    Punctuation,
    Rust,
    Attribute,
    Comment,
}

pub(super) struct Atom<'a> {
    pub kind: AtomKind,
    pub text: &'a str,
    pub span: Span,
    /// The number of line breaks between the previous atom and this one in the source.
    pub breaks: usize,
    pub starts_item: bool,
    /// Whether a space precedes this atom when it shares a line with the previous one.
    pub is_spaced: bool,
}

impl Atom<'_> {
    /// Returns the text if this atom is the grammar's punctuation, and otherwise `""`.
    pub fn punctuation(&self) -> &str {
        if self.kind == AtomKind::Punctuation {
            self.text
        } else {
            ""
        }
    }
}

pub(super) fn atoms<'a>(source: &'a Source, file: &File) -> Vec<Atom<'a>> {
    let items = HashSet::<_>::from_iter(file.outline.iter().map(|it| it.span.start));
    let (mut atoms, mut end, mut angles) = (Vec::<Atom<'_>>::new(), 0, 0_usize);
    let lexemes = syntax::lexemes(source, 0, file);
    for (index, lexeme) in lexemes.iter().enumerate() {
        let start = lexeme.span.start;
        if start < end {
            continue;
        }
        let (kind, span) = match (lexeme.within, lexeme.kind) {
            (Some(it), _) if it.is_attribute => (AtomKind::Attribute, it.span),
            (Some(it), _) => (AtomKind::Rust, it.span),
            (None, None) => (AtomKind::Comment, lexeme.span),
            (None, Some(Kind::Punctuation)) => {
                // In `A:::B`, the last two colons belong to the type.
                let free = lexemes[index..]
                    .iter()
                    .take(3)
                    .take_while(|it| it.within.is_none());
                let rest = &source.text[start..free.last().map_or(start, |it| it.span.end)];
                let operator = OPERATORS.iter().find(|it| rest.starts_with(**it));
                (
                    AtomKind::Punctuation,
                    operator.map_or(lexeme.span, |it| Span::new(start, start + it.len())),
                )
            }
            (None, Some(_)) => (AtomKind::Word, lexeme.span),
        };
        let mut atom = Atom {
            kind,
            text: &source.text[span.range()],
            span,
            breaks: source.text[end..start].matches('\n').count(),
            starts_item: items.contains(&start),
            is_spaced: false,
        };
        atom.is_spaced = atoms
            .last()
            .is_some_and(|it| is_spaced(it, &atom, angles > 0));
        match atom.punctuation() {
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
    match (previous.punctuation(), next.punctuation()) {
        (_, "," | ";") => false,
        _ if previous.kind == AtomKind::Comment || next.kind == AtomKind::Comment => true,
        ("(" | "<" | "@" | "::", _) | (_, ")" | ">" | "?" | "*" | "+" | ":") => false,
        ("{", "}") | ("=>", "@") => false,
        (":", _) => !is_in_angles,
        // Keep the author's spacing: `A<B>` uses a macro, and `A <B>` is two symbols.
        (_, "<" | "::")
            if previous.kind == AtomKind::Word && !previous.text.ends_with(['"', '#', '`']) =>
        {
            !touched
        }
        (_, "(") if previous.text == "pub" => !touched,
        _ if previous.text == "grammar" && next.kind == AtomKind::Rust => {
            next.text.starts_with("where")
        }
        _ => true,
    }
}
