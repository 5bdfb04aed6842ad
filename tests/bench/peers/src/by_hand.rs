//! Recursive descent over `logos`, as tight as we could make it.
//!
//! It rejects what the grammars reject, but says nothing of where or why, and nests on the call
//! stack. It looks ahead only where it has to.

use logos::{Lexer, Logos};

use crate::json_value::{Json, unescape};
use crate::tokens::{ArithmeticToken as A, JsonToken as J};

pub fn json_count(input: &str) -> u64 {
    document(input, count).unwrap()
}

pub fn json_tree(input: &str) -> Json {
    document(input, tree).unwrap()
}

type JsonLexer<'a> = Lexer<'a, J<'a>>;

fn document<'a, T>(
    input: &'a str,
    value: impl Fn(J<'a>, &mut JsonLexer<'a>) -> Option<T>,
) -> Option<T> {
    let mut lexer = J::lexer(input);
    let value = value(next(&mut lexer)?, &mut lexer)?;
    lexer.next().is_none().then_some(value)
}

#[inline(always)]
fn next<'a>(lexer: &mut JsonLexer<'a>) -> Option<J<'a>> {
    lexer.next()?.ok()
}

/// Calls `item` with the first token of each item, up to the closing bracket.
#[inline(always)]
fn items<'a>(
    lexer: &mut JsonLexer<'a>,
    is_closer: impl Fn(&J<'a>) -> bool,
    mut item: impl FnMut(J<'a>, &mut JsonLexer<'a>) -> Option<()>,
) -> Option<()> {
    let mut first = next(lexer)?;
    if is_closer(&first) {
        return Some(());
    }
    loop {
        item(first, lexer)?;
        match next(lexer)? {
            J::Comma => first = next(lexer)?,
            other => return is_closer(&other).then_some(()),
        }
    }
}

/// A member's key, and the first token of its value.
#[inline(always)]
fn key<'a>(first: J<'a>, lexer: &mut JsonLexer<'a>) -> Option<(&'a str, J<'a>)> {
    match (first, next(lexer)?) {
        (J::String(key), J::Colon) => Some((key, next(lexer)?)),
        _ => None,
    }
}

fn count<'a>(first: J<'a>, lexer: &mut JsonLexer<'a>) -> Option<u64> {
    let mut total = 1;
    match first {
        J::Null | J::True | J::False | J::Number(_) | J::String(_) => {}
        J::OpenBracket => items(
            lexer,
            |it| matches!(it, J::CloseBracket),
            |first, lexer| {
                total += count(first, lexer)?;
                Some(())
            },
        )?,
        J::OpenBrace => items(
            lexer,
            |it| matches!(it, J::CloseBrace),
            |first, lexer| {
                total += count(key(first, lexer)?.1, lexer)?;
                Some(())
            },
        )?,
        _ => return None,
    }
    Some(total)
}

fn tree<'a>(first: J<'a>, lexer: &mut JsonLexer<'a>) -> Option<Json> {
    Some(match first {
        J::Null => Json::Null,
        J::True => Json::Bool(true),
        J::False => Json::Bool(false),
        J::Number(text) => Json::Number(text.parse().ok()?),
        J::String(text) => Json::String(unescape(text)),
        J::OpenBracket => {
            let mut values = Vec::new();
            items(
                lexer,
                |it| matches!(it, J::CloseBracket),
                |first, lexer| {
                    values.push(tree(first, lexer)?);
                    Some(())
                },
            )?;
            Json::Array(values)
        }
        J::OpenBrace => {
            let mut members = Vec::new();
            items(
                lexer,
                |it| matches!(it, J::CloseBrace),
                |first, lexer| {
                    let (key, first) = key(first, lexer)?;
                    members.push((unescape(key), tree(first, lexer)?));
                    Some(())
                },
            )?;
            Json::Object(members)
        }
        _ => return None,
    })
}

pub fn arithmetic(input: &str) -> i64 {
    let mut lexer = A::lexer(input);
    let mut parser = Arithmetic {
        next: lexer.next(),
        lexer,
    };
    parser.sum().filter(|_| parser.next.is_none()).unwrap()
}

struct Arithmetic<'a> {
    lexer: Lexer<'a, A<'a>>,
    next: Option<Result<A<'a>, ()>>,
}

impl Arithmetic<'_> {
    #[inline(always)]
    fn advance(&mut self) -> &mut Self {
        self.next = self.lexer.next();
        self
    }

    fn sum(&mut self) -> Option<i64> {
        let mut value = self.product()?;
        loop {
            value = match self.next {
                Some(Ok(A::Plus)) => value.wrapping_add(self.advance().product()?),
                Some(Ok(A::Minus)) => value.wrapping_sub(self.advance().product()?),
                _ => return Some(value),
            };
        }
    }

    #[inline(always)]
    fn product(&mut self) -> Option<i64> {
        let mut value = self.factor()?;
        loop {
            value = match self.next {
                Some(Ok(A::Star)) => value.wrapping_mul(self.advance().factor()?),
                Some(Ok(A::Slash)) => value.checked_div(self.advance().factor()?).unwrap_or(0),
                _ => return Some(value),
            };
        }
    }

    fn factor(&mut self) -> Option<i64> {
        let value = match self.next?.ok()? {
            A::Number(text) => text.parse().ok()?,
            A::Minus => return Some(self.advance().factor()?.wrapping_neg()),
            A::Open => self
                .advance()
                .sum()
                .filter(|_| matches!(self.next, Some(Ok(A::Close))))?,
            _ => return None,
        };
        self.advance();
        Some(value)
    }
}
