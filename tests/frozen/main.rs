//! What users have stored keeps working: parsers that were vendored in each format, their grammars,
//! and programs written for each release.
//!
//! Never edit or generate again the files in a `format` or `release` folder; [`checksums`] pins
//! them. If a test here fails, mend lrbuild. Each grammar's first line says which forms of
//! generated code it is there for. Between them they name all that their format can name.

mod checksums;
#[rustfmt::skip]
#[allow(clippy::all, reason = "no newer lint can be heeded there")]
mod release1;
#[rustfmt::skip]
#[allow(clippy::all, reason = "no newer lint can be heeded there")]
mod release2;

use std::ffi::OsString;
use std::fmt;

use lrbuild_runtime::lexer::Opener;

#[derive(Clone, Debug, PartialEq)]
enum Piece {
    Number(u32),
    Plus,
    Semicolon,
}

#[derive(Debug, PartialEq)]
enum Atom {
    Open,
    Close,
    Byte(u8),
    Range { low: u8, high: u8 },
    Unknown,
}

#[derive(Debug, PartialEq)]
struct Unclosed(usize);

impl fmt::Display for Unclosed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the comment at {} is never closed", self.0)
    }
}

fn to_bar(opener: Opener<'_>) -> Result<usize, &'static str> {
    Ok(opener.rest.find('|').ok_or("no closing bar")? + 1)
}

fn to_hash(opener: Opener<'_>) -> Result<usize, Unclosed> {
    Ok(opener.rest.find('#').ok_or(Unclosed(opener.start))? + 1)
}

fn is_type(types: &[String], name: &str) -> bool {
    types.iter().any(|it| it == name)
}

/// Runs the `lrbuild` command, and gives its status and its standard output.
fn run_command(arguments: Vec<OsString>, stdin: &str) -> (u8, String) {
    let (mut stdout, mut stderr) = (Vec::new(), std::io::sink());
    let status = lrbuild::cli::run(arguments, &mut stdin.as_bytes(), &mut stdout, &mut stderr);
    (status, String::from_utf8(stdout).unwrap())
}

#[allow(clippy::all, reason = "no newer lint can be heeded there")]
mod format1 {
    mod bare;
    mod empty;
    mod external;
    mod keywords;
    mod large;
    mod modes;
    mod packed;
    mod text;
    mod wide;

    include!("release1/parsers.rs");
}

#[allow(clippy::all, reason = "no newer lint can be heeded there")]
mod format1_generated_today {
    use lrbuild_runtime::include_parser;

    include_parser!(bare, "frozen/format1/bare.rs");
    include_parser!(empty, "frozen/format1/empty.rs");
    include_parser!(external, "frozen/format1/external.rs");
    include_parser!(keywords, "frozen/format1/keywords.rs");
    include_parser!(large, "frozen/format1/large.rs");
    include_parser!(modes, "frozen/format1/modes.rs");
    include_parser!(packed, "frozen/format1/packed.rs");
    include_parser!(text, "frozen/format1/text.rs");
    include_parser!(wide, "frozen/format1/wide.rs");

    include!("release1/parsers.rs");
}

#[allow(clippy::all, reason = "no newer lint can be heeded there")]
mod format2 {
    mod blocks;
    mod both;
    mod feedback;
    mod pieces;
    mod sums;

    include!("release2/parsers.rs");
}

#[allow(clippy::all, reason = "no newer lint can be heeded there")]
mod format2_generated_today {
    use lrbuild_runtime::include_parser;

    include_parser!(blocks, "frozen/format2/blocks.rs");
    include_parser!(both, "frozen/format2/both.rs");
    include_parser!(feedback, "frozen/format2/feedback.rs");
    include_parser!(pieces, "frozen/format2/pieces.rs");
    include_parser!(sums, "frozen/format2/sums.rs");

    include!("release2/parsers.rs");
}
