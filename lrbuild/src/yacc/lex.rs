//! Reads the `.l` files of `lrlex`, the lexer generator of grmtools.
//!
//! Each line after `%%` is a regex and then a quoted token name, or `;` for trivia. `[0-9]+ "INT"`
//! gives a [`LexRule`] with the regex `[0-9]+` and the token `INT`. Start states are reported as
//! errors.

use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};

/// One rule of a lexer. Of two matches of equal length, the earlier rule wins.
pub(crate) struct LexRule {
    /// In the syntax of the `regex` crate, with the file's flags inline.
    pub regex: String,
    /// `None` for trivia.
    pub token: Option<String>,
}

pub(crate) fn read(source: &Source, diagnostics: &mut Diagnostics) -> Vec<LexRule> {
    let mut start = 0;
    let lines = source.text.split_inclusive('\n').map(|line| {
        start += line.len();
        (
            line.trim_end(),
            Span::new(
                start - line.len(),
                start - line.len() + line.trim_end().len(),
            ),
        )
    });
    let lines = Vec::from_iter(lines);
    let Some(separator) = lines.iter().position(|it| it.0 == "%%") else {
        diagnostics.push(Diagnostic::error("this lexer has no `%%`").at(Span::default()));
        return Vec::new();
    };
    let header = String::from_iter(lines[..separator].iter().map(|it| it.0));
    let is_set = |flag: &str| header.contains(flag) && !header.contains(&format!("!{flag}"));
    let rules = lines[separator + 1..].iter().take_while(|it| it.0 != "%%");
    let rules = rules.filter(|it| !it.0.is_empty() && !it.0.starts_with("//"));
    let rules = rules.filter_map(|&(line, span)| {
        let rule = rule(
            line,
            is_set("case_insensitive"),
            !header.contains("!dot_matches_new_line"),
        );
        rule.map_err(|error| diagnostics.push(error.at(span))).ok()
    });
    rules.collect()
}

fn rule(line: &str, ignores_case: bool, dot_is_any: bool) -> Result<LexRule, Diagnostic> {
    let shape = || Diagnostic::error("expected a regex, a space, and then a name in quotes or `;`");
    let (pattern, name) = line.rsplit_once([' ', '\t']).ok_or_else(shape)?;
    let names_states = |text: &str| {
        text.strip_prefix('<').is_some_and(|it| {
            it.starts_with(|it: char| it.is_alphabetic() || "+-".contains(it)) && it.contains('>')
        })
    };
    if names_states(pattern) || names_states(name) {
        return Err(Diagnostic::error("start states are not imported")
            .help("leave this rule out, and write it in a `mode` afterwards"));
    }
    let unquoted = ['"', '\'']
        .into_iter()
        .find_map(|mark| name.strip_prefix(mark)?.strip_suffix(mark));
    let token = if name == ";" {
        ""
    } else {
        unquoted.ok_or_else(shape)?
    };
    // A trailing space belongs to the regex only if a backslash escapes it.
    let trimmed = pattern.trim_end();
    let is_escaped = trimmed.bytes().rev().take_while(|&it| it == b'\\').count() % 2 == 1;
    let mut characters = trimmed.chars().chain(is_escaped.then_some(' '));
    let (mut regex, mut has_dot) = (String::new(), false);
    while let Some(character) = characters.next() {
        has_dot |= character == '.';
        match (
            character,
            (character == '\\').then(|| characters.next()).flatten(),
        ) {
            (_, Some(next)) if next.is_alphanumeric() || regex_syntax::is_meta_character(next) => {
                regex.extend(['\\', next])
            }
            (other, next) => regex.push(next.unwrap_or(other)),
        }
    }
    let flags = match (ignores_case, has_dot && dot_is_any) {
        (true, true) => "(?is)",
        (true, false) => "(?i)",
        (false, true) => "(?s)",
        (false, false) => "",
    };
    Ok(LexRule {
        regex: format!("{flags}{regex}"),
        token: (!token.is_empty()).then(|| token.to_owned()),
    })
}
