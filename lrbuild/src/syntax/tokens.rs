//! Splits a file into Rust's tokens, plus names between backticks.
//!
//! Each punctuation character is its own token, and the reader joins adjacent ones into `=>` or
//! `::`. So `<n:Num> => 1.5` is the ten tokens `<`, `n`, `:`, `Num`, `>`, `=`, `>`, `1`, `.`, `5`.
//!
//! Tokenizing never fails. An unterminated string, comment or name becomes a [`Kind::Unclosed`]
//! token, which the reader reports when it gets there.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Number,
    Lifetime,
    Character,
    String,
    RawString,
    Backticked,
    Punctuation,
    /// A string, comment or backticked name without its end.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Tokenized {
    /// The last is [`Kind::End`].
    pub tokens: Vec<Token>,
    /// The doc comments, with their markers.
    pub docs: Vec<Span>,
    /// The other comments.
    pub comments: Vec<Span>,
}

/// Tokenizes the range `part` of `text`. The spans are offsets into the whole of `text`.
pub(super) fn tokenize_within(text: &str, part: Span) -> Tokenized {
    let mut all = tokenize(&text[part.range()]);
    let spans = all.tokens.iter_mut().map(|it| &mut it.span);
    for span in spans.chain(&mut all.docs).chain(&mut all.comments) {
        *span = Span::new(part.start + span.start, part.start + span.end);
    }
    all
}

pub(super) fn tokenize(text: &str) -> Tokenized {
    let first_try = scan(text, None);
    let is_quoted = |token: &&Token| text[token.span.range()].contains('"');
    let mut quoted = first_try.tokens.iter().filter(is_quoted);
    if !quoted.clone().any(|token| token.kind == Kind::Unclosed) {
        return first_try;
    }
    // One missing quote swaps strings and code in the rest of the file, and is only noticed at the
    // end. The likely culprit is the first string with a line break that no `\` escapes.
    let culprit = quoted.find(|token| {
        let lines = text[token.span.range()].split_once('\n');
        lines.is_some_and(|(first, _)| !first.ends_with('\\') && !first.starts_with("r#"))
    });
    match culprit {
        Some(token) => scan(text, Some(token.span.start)),
        None => first_try,
    }
}

/// Returns the spans of the string literals in a piece of Rust.
pub(crate) fn string_literals(code: &str) -> Vec<Span> {
    let tokens = scan(code, None).tokens.into_iter();
    let strings = tokens.filter(|token| matches!(token.kind, Kind::String | Kind::RawString));
    strings.map(|token| token.span).collect()
}

/// Returns the tokens of a piece of Rust, followed by an empty one for the end.
pub(crate) fn rust_tokens(code: &str) -> Vec<&str> {
    let tokens = scan(code, None).tokens.into_iter();
    tokens.map(|token| &code[token.span.range()]).collect()
}

/// Tokenizes `text`, treating the token that starts at `unclosed_at` as unterminated.
fn scan(text: &str, unclosed_at: Option<usize>) -> Tokenized {
    let mut result = Tokenized::default();
    let bytes = text.as_bytes();
    let mut start = 0;
    while start < bytes.len() {
        if matches!(bytes[start], b' ' | b'\n' | b'\t') {
            start += 1;
            continue;
        }
        let rest = &text[start..];
        let (kind, length) = match piece(rest) {
            Some(piece) if unclosed_at != Some(start) => piece,
            _ if rest.starts_with("/*") || rest.starts_with("r#") => {
                (Some(Kind::Unclosed), rest.len())
            }
            _ => (Some(Kind::Unclosed), line_length(rest)),
        };
        let span = Span::new(start, start + length);
        match kind {
            Some(kind) => result.tokens.push(Token { kind, span }),
            None if is_doc_comment(&rest[..length]) => result.docs.push(span),
            None if rest.starts_with('/') => result.comments.push(span),
            None => {}
        }
        start = span.end;
    }
    let end = result.tokens.last().map_or(0, |token| token.span.end);
    result.tokens.push(Token {
        kind: Kind::End,
        span: Span::new(end, end),
    });
    result
}

/// Returns the kind and length of what `rest` starts with, or None if that is unterminated.
/// Comments and white space have no kind.
fn piece(rest: &str) -> Option<(Option<Kind>, usize)> {
    let (kind, length) = match rest.as_bytes() {
        [b'/', b'/', ..] => return Some((None, line_length(rest))),
        [b'/', b'*', ..] => return Some((None, block_comment_length(rest.as_bytes())?)),
        [b'"', ..] => (Kind::String, quoted_length(rest.as_bytes())?),
        [b'\'', ..] => apostrophe(rest),
        [b'`', ..] => {
            let line = rest[1..].find(['`', '\n'])? + 2;
            (
                Kind::Backticked,
                rest[..line].ends_with('`').then_some(line)?,
            )
        }
        [b'r', b'"' | b'#', ..] => raw(rest, 1)?,
        [b'b' | b'c', b'r', b'"' | b'#', ..] => raw(rest, 2)?,
        [b'0'..=b'9', ..] => (Kind::Number, word_length(rest)),
        _ => match (word_length(rest), rest.chars().next()?) {
            // Rust treats the left-to-right and right-to-left marks as white space.
            (0, space) if space.is_whitespace() || matches!(space, '\u{200e}' | '\u{200f}') => {
                return Some((None, space.len_utf8()));
            }
            (0, other) => (Kind::Punctuation, other.len_utf8()),
            (length, _) => (Kind::Word, length),
        },
    };
    Some((Some(kind), length))
}

fn is_doc_comment(comment: &str) -> bool {
    match comment.as_bytes() {
        [b'/', b'/', b'/', b'/', ..] | [b'/', b'*', b'*', b'*' | b'/', ..] => false,
        [b'/', b'/', b'/', ..] | [b'/', b'*', b'*', ..] => true,
        _ => false,
    }
}

fn line_length(rest: &str) -> usize {
    rest.find('\n').unwrap_or(rest.len())
}

fn word_length(rest: &str) -> usize {
    let bytes = rest.as_bytes();
    let mut length = 0;
    while length < bytes.len() {
        match bytes[length] {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => length += 1,
            0..0x80 => break,
            _ => match rest[length..].chars().next() {
                Some(next) if continues_word(next) => length += next.len_utf8(),
                _ => break,
            },
        }
    }
    length
}

/// Whether Rust allows the character within an identifier: letters and digits of any script, and
/// the marks and connectors that go with them.
pub(crate) fn continues_word(character: char) -> bool {
    static XID_CONTINUE: LazyLock<Hir> =
        LazyLock::new(|| regex_syntax::parse(r"\p{XID_Continue}").expect("it is a valid class"));
    character.is_alphanumeric()
        || matches!(XID_CONTINUE.kind(), HirKind::Class(Class::Unicode(class))
            if class.iter().any(|it| (it.start()..=it.end()).contains(&character)))
}

fn block_comment_length(bytes: &[u8]) -> Option<usize> {
    let (mut length, mut depth) = (2, 1);
    while depth > 0 {
        match bytes.get(length..length + 2)? {
            b"/*" => (length, depth) = (length + 2, depth + 1),
            b"*/" => (length, depth) = (length + 2, depth - 1),
            _ => length += 1,
        }
    }
    Some(length)
}

fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut length = 1;
    loop {
        match bytes.get(length)? {
            b'"' => return Some(length + 1),
            b'\\' => length += 2,
            _ => length += 1,
        }
    }
}

/// Scans a raw string, a raw identifier, or a word that happens to be followed by `#`.
fn raw(rest: &str, prefix: usize) -> Option<(Kind, usize)> {
    let hashes = rest[prefix..].bytes().take_while(|&it| it == b'#').count();
    let after = &rest[prefix + hashes..];
    if let Some(body) = after.strip_prefix('"') {
        let closer = format!("\"{}", "#".repeat(hashes));
        let length = prefix + hashes + 1 + body.find(&closer)? + closer.len();
        return Some((Kind::RawString, length));
    }
    Some(match word_length(after) {
        length @ 1.. if prefix == 1 && hashes == 1 => (Kind::Word, 2 + length),
        _ => (Kind::Word, prefix),
    })
}

/// Scans a character literal, a lifetime or a label.
fn apostrophe(rest: &str) -> (Kind, usize) {
    /// Enough for a `\u{…}` of six digits, with any sane number of `_` among them.
    const MAX_ESCAPE_LEN: usize = 32;
    let mut characters = rest[1..].chars();
    match (characters.next(), characters.next()) {
        (Some('\\'), Some(_)) => {
            let mut tail = rest.bytes().take(MAX_ESCAPE_LEN).skip(3);
            let end = tail.position(|byte| byte == b'\'');
            end.map_or((Kind::Punctuation, 1), |end| (Kind::Character, end + 4))
        }
        (Some(only), Some('\'')) => (Kind::Character, only.len_utf8() + 2),
        (Some('r'), Some('#')) => (Kind::Lifetime, 3 + word_length(&rest[3..])),
        _ => match word_length(&rest[1..]) {
            0 => (Kind::Punctuation, 1),
            length => (Kind::Lifetime, length + 1),
        },
    }
}

/// The length of the Rust block that `code` starts with, if that is closed.
#[cfg(feature = "cli")]
pub(crate) fn block_length(code: &str) -> Option<usize> {
    // Tokenize prefixes of doubling length, so that a file with many blocks takes linear time.
    let ends =
        (8..usize::BITS).map(|it| (1 << it..=code.len()).find(|&it| code.is_char_boundary(it)));
    for end in ends {
        let (part, mut depth) = (&code[..end.unwrap_or(code.len())], 0);
        for token in tokenize(part).tokens {
            depth += i32::from(&part[token.span.range()] == "{")
                - i32::from(&part[token.span.range()] == "}");
            // Distrust a token near the end of the prefix, which may have cut a literal in two.
            if depth == 0 && end.is_none_or(|it| token.span.end + 8 < it) {
                return Some(token.span.end);
            }
        }
        end?;
    }
    None
}
