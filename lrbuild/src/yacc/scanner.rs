//! Splits a yacc file into tokens, up to the `%%` that opens its epilogue. A block of host-language
//! code is one token. The first lexical error ends the scan.

use std::iter::Peekable;
use std::str::Chars;

use super::ast::{LETTER_ESCAPES, Name};
use super::code::{
    quoted_length, skip_braces, skip_comment, skip_prologue, skip_rust_braces, unclosed,
};
use crate::diagnostic::{Diagnostic, Span};

#[derive(Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Name(Name),
    /// The name without its `%`, and with `-` where old files have `_`.
    Directive(String),
    Number(usize),
    /// `<type>`
    Tag,
    /// `[name]`
    Reference,
    /// `{ … }`, or the predicate `%?{ … }`.
    Code,
    /// `%{ … %}`
    Prologue,
    /// `%%`
    Separator,
    Colon,
    Bar,
    Semicolon,
    Equals,
    /// In grmtools' dialect: the Rust after `->` or after some directives.
    Rust(String),
    /// The end of the file or the second `%%`. It is always the last token.
    End,
}

pub(super) fn scan(text: &str, is_grmtools: bool) -> Result<Vec<Token>, Diagnostic> {
    let (mut tokens, mut offset, mut in_rules) = (Vec::new(), 0, false);
    loop {
        let start = skip_blanks(text, offset)?;
        let own = is_grmtools
            .then(|| scan_grmtools(text, start, tokens.last()))
            .transpose()?
            .flatten();
        let (kind, end) = match own.map_or_else(|| scan_token(text, start), Ok)? {
            (TokenKind::Separator, end) if in_rules => (TokenKind::End, end),
            (TokenKind::End, _) => {
                let span = Span::new(offset, offset);
                let kind = TokenKind::End;
                tokens.push(Token { kind, span });
                return Ok(tokens);
            }
            token => token,
        };
        in_rules |= kind == TokenKind::Separator;
        let (is_last, span) = (kind == TokenKind::End, Span::new(start, end));
        tokens.push(Token { kind, span });
        if is_last {
            return Ok(tokens);
        }
        offset = end;
    }
}

/// Commas count as white space, as old files put them between names.
fn skip_blanks(text: &str, mut offset: usize) -> Result<usize, Diagnostic> {
    loop {
        let rest = text[offset..].trim_start_matches(|it: char| it.is_whitespace() || it == ',');
        let start = text.len() - rest.len();
        offset = if rest.starts_with("#line ") {
            start + rest.find('\n').unwrap_or(rest.len())
        } else {
            skip_comment(text, start)?
        };
        if offset == start {
            return Ok(start);
        }
    }
}

fn scan_token(text: &str, start: usize) -> Result<(TokenKind, usize), Diagnostic> {
    let rest = &text[start..];
    Ok(match rest.as_bytes() {
        [] => (TokenKind::End, start),
        [b':', ..] => (TokenKind::Colon, start + 1),
        [b'|', ..] => (TokenKind::Bar, start + 1),
        [b';', ..] => (TokenKind::Semicolon, start + 1),
        [b'=', ..] => (TokenKind::Equals, start + 1),
        [b'{', ..] => (TokenKind::Code, skip_braces(text, start)?),
        [b'<', ..] => (TokenKind::Tag, skip_tag(text, start)?),
        [b'[', ..] => (TokenKind::Reference, skip_reference(text, start)?),
        [b'%', b'%', ..] => (TokenKind::Separator, start + 2),
        [b'%', b'{', ..] => (TokenKind::Prologue, skip_prologue(text, start)?),
        [b'%', b'?', ..] if rest[2..].trim_start().starts_with('{') => {
            (TokenKind::Code, skip_braces(text, start)?)
        }
        [b'%', letter, ..] if letter.is_ascii_alphabetic() => {
            let name = word(&rest[1..]);
            let end = start + 1 + name.len();
            (TokenKind::Directive(name.replace('_', "-")), end)
        }
        [b'"' | b'\'', ..] => scan_literal(text, start)?,
        [b'_', b'(', ..] => scan_translated(text, start)?,
        [b'0'..=b'9', ..] => scan_number(word(rest), start)?,
        _ => match word(rest) {
            name if name.is_empty() || name.starts_with('-') => return Err(stray(rest, start)),
            name => {
                let end = start + name.len();
                (TokenKind::Name(Name::Identifier(name.to_owned())), end)
            }
        },
    })
}

/// Scans a token that differs in grmtools' dialect, or returns `None` for any other. In that
/// dialect `'INT'`, `"INT"` and `INT` name the same terminal.
fn scan_grmtools(
    text: &str,
    start: usize,
    previous: Option<&Token>,
) -> Result<Option<(TokenKind, usize)>, Diagnostic> {
    let rest = &text[start..];
    let rust = |skipped: usize, end: usize| {
        (
            TokenKind::Rust(rest[skipped..end].trim().to_owned()),
            start + end,
        )
    };
    let takes_line = matches!(previous, Some(Token { kind: TokenKind::Directive(it), .. }) if ["actiontype", "parse-param", "parse-generics"].contains(&&**it));
    Ok(Some(match rest.as_bytes() {
        _ if takes_line => rust(0, rest.find('\n').unwrap_or(rest.len())),
        [b'-', b'>', ..] => {
            let mut colons = rest.match_indices(':').map(|it| it.0);
            let colon =
                colons.find(|&it| !rest[..it].ends_with(':') && !rest[it + 1..].starts_with(':'));
            rust(2, colon.ok_or_else(|| unclosed("->", ":", start))?)
        }
        [b'{', ..] => (TokenKind::Code, skip_rust_braces(text, start)?),
        [b'"' | b'\'', ..] => {
            let length = quoted_length(rest.as_bytes())
                .ok_or_else(|| unclosed(&rest[..1], &rest[..1], start))?;
            let name = rest[1..length - 1].replace(&format!("\\{}", &rest[..1]), &rest[..1]);
            (TokenKind::Name(Name::String(name)), start + length)
        }
        // The `-` of `Expr->u64` is not part of the name.
        _ if rest[word(rest).len()..].starts_with('>')
            && word(rest).len() > 1
            && word(rest).ends_with('-') =>
        {
            let name = &word(rest)[..word(rest).len() - 1];
            (
                TokenKind::Name(Name::Identifier(name.to_owned())),
                start + name.len(),
            )
        }
        _ => return Ok(None),
    }))
}

fn word(text: &str) -> &str {
    let end = text.find(|it: char| !it.is_alphanumeric() && !matches!(it, '_' | '.' | '-'));
    &text[..end.unwrap_or(text.len())]
}

fn stray(rest: &str, start: usize) -> Diagnostic {
    let character = rest.chars().next().unwrap_or_default();
    let shown = character.escape_debug();
    let error = Diagnostic::error(format!("unexpected character `{shown}`"))
        .at(Span::new(start, start + character.len_utf8()));
    match character {
        '‘' | '’' | '“' | '”' => error.help("write straight quotes: `'` or `\"`"),
        _ => error.help(format!("as a token it needs quotes: `'{shown}'`")),
    }
}

fn scan_number(digits: &str, start: usize) -> Result<(TokenKind, usize), Diagnostic> {
    let end = start + digits.len();
    let number = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(hexadecimal) => usize::from_str_radix(hexadecimal, 16),
        None => digits.parse(),
    };
    let number = number.map_err(|_| {
        Diagnostic::error(format!("`{digits}` is neither a name nor a usable number"))
            .at(Span::new(start, end))
    })?;
    Ok((TokenKind::Number(number), end))
}

/// Tags nest, and the `>` of `->` closes nothing.
fn skip_tag(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let (bytes, mut depth) = (text.as_bytes(), 0_usize);
    for offset in start..bytes.len() {
        match bytes[offset] {
            b'<' => depth += 1,
            b'>' if bytes[offset - 1] == b'-' => {}
            b'>' if depth == 1 => return Ok(offset + 1),
            b'>' => depth -= 1,
            _ => {}
        }
    }
    Err(unclosed("<", ">", start))
}

fn skip_reference(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let name = skip_blanks(text, start + 1)?;
    let end = skip_blanks(text, name + word(&text[name..]).len())?;
    match text[end..].starts_with(']') {
        true => Ok(end + 1),
        false => Err(unclosed("[", "]", start)),
    }
}

/// `_("alias")`
fn scan_translated(text: &str, start: usize) -> Result<(TokenKind, usize), Diagnostic> {
    let inside = skip_blanks(text, start + 2)?;
    if text[inside..].starts_with('"') {
        let (kind, end) = scan_literal(text, inside)?;
        let end = skip_blanks(text, end)?;
        if text[end..].starts_with(')') {
            return Ok((kind, end + 1));
        }
    }
    let error = Diagnostic::error("expected a string and `)` after `_(`");
    Err(error.at(Span::new(start, start + 2)))
}

fn scan_literal(text: &str, start: usize) -> Result<(TokenKind, usize), Diagnostic> {
    let mark = &text[start..=start];
    let length = quoted_length(&text.as_bytes()[start..]);
    let end = start + length.ok_or_else(|| unclosed(mark, mark, start))?;
    let error = |message: &str| Diagnostic::error(message).at(Span::new(start, end));
    let value = unescape(&text[start + 1..end - 1]);
    let value = value.ok_or_else(|| error("this literal has an invalid escape"))?;
    let mut characters = value.chars();
    let name = match (mark, characters.next(), characters.next()) {
        ("\"", ..) => Name::String(value),
        (_, Some(character), None) => Name::Character(character),
        _ => {
            let error = error("a character literal holds exactly one character");
            return Err(error.help("a longer token takes double quotes"));
        }
    };
    Ok((TokenKind::Name(name), end))
}

fn unescape(text: &str) -> Option<String> {
    let (mut characters, mut value) = (text.chars().peekable(), String::new());
    while let Some(character) = characters.next() {
        value.push(match character {
            '\\' if characters.peek()?.is_digit(8) => numbered(&mut characters, 8, 3)?,
            '\\' => match characters.next()? {
                'x' | 'U' => numbered(&mut characters, 16, 8)?,
                'u' => numbered(&mut characters, 16, 4)?,
                itself @ ('\\' | '\'' | '"' | '?') => itself,
                letter => LETTER_ESCAPES.iter().find(|it| it.0 == letter)?.1,
            },
            _ => character,
        });
    }
    Some(value)
}

fn numbered(characters: &mut Peekable<Chars<'_>>, radix: u32, max_digits: usize) -> Option<char> {
    let digits = std::iter::from_fn(|| characters.next_if(|it| it.is_digit(radix)));
    let digits: String = digits.take(max_digits).collect();
    char::from_u32(u32::from_str_radix(&digits, radix).ok()?)
}
