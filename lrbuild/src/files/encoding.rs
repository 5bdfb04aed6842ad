//! Decodes grammar files as editors save them: UTF-8 or UTF-16, with or without a byte-order mark.

use crate::Error;
use crate::diagnostic::{Diagnostic, Source, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    LittleEndian,
    BigEndian,
}

impl Encoding {
    /// Detects the encoding. Without a byte-order mark, a zero byte in the first character shows
    /// UTF-16, as every grammar starts with an ASCII character.
    pub fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Self::LittleEndian,
            [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Self::BigEndian,
            _ => Self::Utf8,
        }
    }

    #[cfg(feature = "cli")]
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::LittleEndian => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::BigEndian => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// As [`decode`], but a byte that is not UTF-8 is read as Latin-1, since yacc takes any bytes.
#[cfg(feature = "cli")]
pub(crate) fn decode_leniently(name: &str, bytes: &[u8]) -> Result<String, Error> {
    if Encoding::of(bytes) != Encoding::Utf8 || bytes.contains(&0) {
        return decode(name, bytes);
    }
    let chunks = bytes.utf8_chunks();
    Ok(chunks
        .flat_map(|it| {
            it.valid()
                .chars()
                .chain(it.invalid().iter().map(|&byte| char::from(byte)))
        })
        .collect())
}

/// Decodes `bytes`, keeping the line ends and any byte-order mark. `name` names the file in errors.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<String, Error> {
    let decoded = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..] => {
            Err((
                String::new(),
                "this file is UTF-32, or no text at all".to_owned(),
            ))
        }
        _ => match Encoding::of(bytes) {
            Encoding::LittleEndian => utf16(bytes, u16::from_le_bytes),
            Encoding::BigEndian => utf16(bytes, u16::from_be_bytes),
            Encoding::Utf8 => utf8(bytes),
        },
    };
    decoded.map_err(|(readable, cause)| {
        let source = Source::new(name, &format!("{readable}\u{fffd}"));
        let place = Span::new(source.text.len() - '\u{fffd}'.len_utf8(), source.text.len());
        let error = Diagnostic::error(cause)
            .at(place)
            .help("save the file as UTF-8");
        Error::single(source, error)
    })
}

/// The text, or on failure the text before the bad bytes and a message.
type Decoded = Result<String, (String, String)>;

fn utf8(bytes: &[u8]) -> Decoded {
    let Some(chunk) = bytes.utf8_chunks().next() else {
        return Ok(String::new());
    };
    let text = chunk.valid().to_owned();
    match chunk.invalid().first() {
        None => Ok(text),
        Some(byte) => {
            let cause = format!(
                "the byte {byte:#04x} is not UTF-8: the file may be in a legacy encoding such as Latin-1"
            );
            Err((text, cause))
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => {
                return Err((
                    text,
                    "this UTF-16 file holds half a surrogate pair".to_owned(),
                ));
            }
        }
    }
    match odd_byte {
        [] => Ok(text),
        _ => Err((
            text,
            "this UTF-16 file ends in the middle of a character".to_owned(),
        )),
    }
}
