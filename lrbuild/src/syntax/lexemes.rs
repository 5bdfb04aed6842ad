//! A file as a flat list of its tokens and comments, for the formatter and for highlighting.

use super::ast::File;
use super::brackets::Brackets;
use super::tokens::{Kind, tokenize_within};
use crate::collections::StableSort;
use crate::diagnostic::{Source, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    /// None for a comment.
    pub kind: Option<Kind>,
    pub span: Span,
    /// The outermost attribute or piece of Rust that contains this lexeme.
    pub within: Option<Embedded>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Embedded {
    pub span: Span,
    /// False for an action, a type, a pattern or a path.
    pub is_attribute: bool,
}

pub(crate) fn lexemes(source: &Source, part: usize, file: &File) -> Vec<Lexeme> {
    let all = tokenize_within(&source.text, source.parts[part].span);
    let (tokens, brackets) = (&all.tokens, Brackets::new(&source.text, &all.tokens));
    let text = |index: usize| {
        tokens
            .get(index)
            .map_or("", |it| &source.text[it.span.range()])
    };
    let attributes = (0..tokens.len())
        .filter(|&it| text(it) == "#")
        .filter_map(|index| {
            let opener = index + 1 + usize::from(text(index + 1) == "!");
            let closer = (text(opener) == "[").then(|| brackets.closer(opener))??;
            Some((tokens[index].span.to(tokens[closer].span), true))
        });
    let mut pieces = Vec::from_iter(file.rust.iter().map(|&it| (it, false)).chain(attributes));
    pieces.stable_sort_by_key(|it| (it.0.start, std::cmp::Reverse(it.0.end)));

    let comments = all.docs.iter().chain(&all.comments).map(|&it| (None, it));
    let tokens = tokens.iter().filter(|it| it.kind != Kind::End);
    let mut flat = Vec::from_iter(tokens.map(|it| (Some(it.kind), it.span)).chain(comments));
    flat.stable_sort_by_key(|it| it.1);

    let mut pieces = pieces.into_iter().peekable();
    let lexemes = flat.into_iter().map(|(kind, span)| {
        while pieces.next_if(|it| it.0.end <= span.start).is_some() {}
        let piece = pieces.peek().filter(|it| it.0.start <= span.start);
        let within = piece.map(|&(span, is_attribute)| Embedded { span, is_attribute });
        Lexeme { kind, span, within }
    });
    lexemes.collect()
}
