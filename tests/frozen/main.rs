//! What users have stored keeps working: parsers that were vendored in each format, and their
//! grammars.
//!
//! Never edit or generate again the files in a `format` folder. If this fails, mend lrbuild.

use lrbuild_runtime::lexer::Opener;

#[derive(Clone, Debug, PartialEq)]
enum Piece {
    Number(u32),
    Plus,
    Semicolon,
}

fn to_bar(opener: Opener<'_>) -> Result<usize, &'static str> {
    Ok(opener.rest.find('|').ok_or("no closing bar")? + 1)
}

mod format1 {
    mod external;
    mod packed;
    mod text;

    include!("behaviour.rs");
}

mod generated_today {
    use lrbuild_runtime::include_parser;

    include_parser!(external, "frozen/format1/external.rs");
    include_parser!(packed, "frozen/format1/packed.rs");
    include_parser!(text, "frozen/format1/text.rs");

    include!("behaviour.rs");
}
