//! Converts between the protocol's URIs and positions, and paths and byte offsets.

use std::path::{Path, PathBuf};

use gen_lsp_types::{Position, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// What a position's `character` counts.
#[derive(Clone, Copy)]
pub(super) enum PositionEncoding {
    Utf8,
    Utf16,
    Utf32,
}

impl PositionEncoding {
    /// Picks the first supported encoding that the client offers, or else UTF-16, which every
    /// client knows.
    pub fn negotiate(offers: &Value) -> Self {
        let all = [Self::Utf8, Self::Utf16, Self::Utf32];
        let mut offers = offers.as_array().into_iter().flatten();
        offers
            .find_map(|offer| all.into_iter().find(|it| offer == it.name()))
            .unwrap_or(Self::Utf16)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    pub fn length(self, text: &str) -> u32 {
        let length = match self {
            Self::Utf8 => text.len(),
            Self::Utf16 => text.encode_utf16().count(),
            Self::Utf32 => text.chars().count(),
        };
        u32::try_from(length).unwrap_or(u32::MAX)
    }

    /// Converts a position to a byte offset in `text`, which may have any line ends. A position
    /// past the end of a line or of the text is clamped to that end.
    pub fn offset(self, text: &str, position: Position) -> usize {
        let mut start = 0;
        for _ in 0..position.line {
            let Some(end) = text[start..].find(['\n', '\r']) else {
                return text.len();
            };
            start += end
                + if text[start + end..].starts_with("\r\n") {
                    2
                } else {
                    1
                };
        }
        let mut counted = 0;
        let beyond = text[start..].find(|it: char| {
            counted += self.length(it.encode_utf8(&mut [0; 4]));
            counted > position.character || matches!(it, '\n' | '\r')
        });
        beyond.map_or(text.len(), |it| start + it)
    }
}

/// Converts a URI to a path. For a document that is not a file, such as `untitled:1`, the path is
/// the URI itself.
pub(super) fn path_of(uri: &str) -> PathBuf {
    let local = uri
        .strip_prefix("file://")
        .map(|it| it.strip_prefix("localhost").unwrap_or(it));
    let path = percent_decode_str(local.unwrap_or(uri)).decode_utf8_lossy();
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    PathBuf::from(&path[usize::from(has_drive)..])
}

pub(super) fn uri_of(path: &Path) -> Uri {
    let path = crate::files::normalised(path);
    let path = path
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/");
    Uri(format!(
        "file:///{}",
        utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)
    ))
}
