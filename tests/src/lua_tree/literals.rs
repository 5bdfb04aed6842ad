//! The values of Lua's numerals and strings. Each function takes a whole token.

use std::borrow::Cow;

use super::Expression;

/// A decimal integer that overflows is a float, and a hexadecimal one wraps around.
pub fn numeral(token: &str) -> Expression<'static> {
    let Some(hex) = token.strip_prefix("0x").or(token.strip_prefix("0X")) else {
        let float = |_| Expression::Float(token.parse().expect("the regex allows only floats"));
        return token.parse().map_or_else(float, Expression::Integer);
    };
    let (mantissa, exponent) = hex.split_once(['p', 'P']).unwrap_or((hex, "0"));
    let digits = mantissa.chars().filter_map(|it| it.to_digit(16));
    if !hex.contains(['.', 'p', 'P']) {
        return Expression::Integer(digits.fold(0, |sum, digit| sum << 4 | i64::from(digit)));
    }
    let places = mantissa.split_once('.').map_or(0, |it| it.1.len());
    let exponent: f64 = exponent.parse().expect("the regex allows only digits");
    let whole = digits.fold(0.0, |sum, digit| sum * 16.0 + f64::from(digit));
    Expression::Float(whole * (exponent - 4.0 * places as f64).exp2())
}

/// Every kind of line break reads as `\n`, and one straight after the opener is dropped.
pub fn long_string(token: &str) -> Cow<'_, [u8]> {
    let bracket = 2 + token[1..].bytes().take_while(|&it| it == b'=').count();
    let text = &token.as_bytes()[bracket..token.len() - bracket];
    let mut rest = after_line_break(text).unwrap_or(text);
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut bytes = Vec::new();
    while let [first, others @ ..] = rest {
        let after = after_line_break(rest);
        bytes.push(after.map_or(*first, |_| b'\n'));
        rest = after.unwrap_or(others);
    }
    Cow::Owned(bytes)
}

pub fn short_string(token: &str) -> Result<Cow<'_, [u8]>, &'static str> {
    let mut rest = &token.as_bytes()[1..token.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some(backslash) = rest.iter().position(|&it| it == b'\\') {
        bytes.extend(&rest[..backslash]);
        rest = escape(&rest[backslash + 1..], &mut bytes).ok_or("invalid escape sequence")?;
    }
    bytes.extend(rest);
    Ok(Cow::Owned(bytes))
}

/// Appends the value of the escape that `text` starts with, and gives what follows it.
fn escape<'a>(text: &'a [u8], bytes: &mut Vec<u8>) -> Option<&'a [u8]> {
    let (byte, rest) = match text {
        [b'z', rest @ ..] => {
            let is_space = |byte: &&u8| matches!(byte, b' ' | b'\t'..=b'\r');
            return Some(&rest[rest.iter().take_while(is_space).count()..]);
        }
        [b'u', b'{', rest @ ..] => {
            let length = rest.iter().position(|&it| it == b'}')?;
            let code = number(&rest[..length], 16).filter(|&code| code < 1 << 31)?;
            push_utf8(code, bytes);
            return Some(&rest[length + 1..]);
        }
        [b'x', high, low, rest @ ..] => (number(&[*high, *low], 16)?, rest),
        [b'0'..=b'9', ..] => {
            let digits = text.iter().take(3).take_while(|it| it.is_ascii_digit());
            let (digits, rest) = text.split_at(digits.count());
            (number(digits, 10)?, rest)
        }
        [b'\r' | b'\n', ..] => (b'\n'.into(), after_line_break(text)?),
        [letter, rest @ ..] => {
            let index = b"abfnrtv\\\"'".iter().position(|it| it == letter)?;
            (b"\x07\x08\x0c\n\r\t\x0b\\\"'"[index].into(), rest)
        }
        [] => return None,
    };
    bytes.push(byte.try_into().ok()?);
    Some(rest)
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    let digits = str::from_utf8(digits).ok()?;
    u32::from_str_radix(digits, radix)
        .ok()
        .filter(|_| !digits.starts_with('+'))
}

/// UTF-8 as first defined, with up to six bytes.
fn push_utf8(code: u32, bytes: &mut Vec<u8>) {
    if code < 0x80 {
        return bytes.push(code as u8);
    }
    let followers = (code.ilog2() - 1) / 5;
    bytes.push(0xff << (7 - followers) | (code >> (6 * followers)) as u8);
    let follower = |place| 0x80 | (code >> (6 * place)) as u8 & 0x3f;
    bytes.extend((0..followers).rev().map(follower));
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}
