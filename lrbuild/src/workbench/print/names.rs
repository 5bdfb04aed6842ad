//! Makes distinct `.lr` identifiers from arbitrary names: `a.b` becomes `a_b`, `match` becomes
//! `match_`, `$@1` becomes `midrule_1`, and `Comma<Expr>` becomes `Comma_Expr`.

use std::collections::HashSet;

use crate::grammar::Grammar;

/// lrbuild would take most of these as names, but they read badly and lalrpop reserves them.
const KEYWORDS: [&str; 15] = [
    "_", "dyn", "else", "enum", "extern", "for", "grammar", "if", "in", "match", "mut", "pub",
    "type", "use", "where",
];

pub(super) struct Names {
    /// The grammar's own names, which no generated name may take.
    reserved: HashSet<String>,
    given: HashSet<String>,
}

impl Names {
    pub fn new(grammar: &Grammar) -> Self {
        let terminals = grammar.terminals.iter().map(|it| it.name.clone());
        let rules = grammar.rules.iter().map(|it| it.name.clone());
        Self {
            reserved: terminals.chain(rules).collect(),
            given: HashSet::new(),
        }
    }

    /// Returns an unused identifier for `name`, which is `name` itself if that is valid and free.
    pub fn give(&mut self, name: &str) -> String {
        let stem = identifier(name);
        let mut candidate = stem.clone();
        for number in 2.. {
            let is_free = candidate == name || !self.reserved.contains(&candidate);
            if is_free && self.given.insert(candidate.clone()) {
                break;
            }
            candidate = format!("{stem}_{number}");
        }
        candidate
    }
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|it: char| !it.is_numeric()) && name.chars().all(is_in_identifier)
}

fn is_in_identifier(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn identifier(name: &str) -> String {
    if is_identifier(name) {
        return format!("{name}{}", if KEYWORDS.contains(&name) { "_" } else { "" });
    }
    let name = name.replace("$@", "midrule ");

    let name = match name
        .trim_end_matches(|it: char| it.is_ascii_digit())
        .strip_suffix('+')
    {
        Some(stem) => format!("{stem} list{}", &name[stem.len() + 1..]),
        None => name,
    };
    let words = name
        .split(|it| !is_in_identifier(it))
        .filter(|it| !it.is_empty());
    let joined = words.collect::<Vec<_>>().join("_");
    match is_identifier(&joined) {
        true => identifier(&joined),
        false => format!("symbol{joined}"),
    }
}
