//! The oracle: longest match by asking `regex` about every pattern at every length.

use regex::Regex;

use super::token_set::{CHARACTERS, Entry, TokenSet};
use crate::random::Random;

/// What was found, between its start and its end.
pub type Piece = (usize, Kind, usize);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Token(usize),
    /// A contextual token that the parser cannot take, where nothing else matches.
    Refused(usize),
    Skipped,
    Invalid,
    /// It starts and ends where the mode was opened.
    Unclosed,
}

pub struct Naive<'a> {
    set: &'a TokenSet,
    /// The best first.
    rules: Vec<Rule<'a>>,
}

struct Rule<'a> {
    index: usize,
    entry: &'a Entry,
    start: Regex,
    /// A literal or a lazy pattern has none: it ends where `start` ends.
    whole: Option<Regex>,
}

impl<'a> Naive<'a> {
    pub fn new(set: &'a TokenSet) -> Self {
        let entries = set.entries.iter().enumerate();
        let mut rules: Vec<_> = entries.map(|(index, it)| rule(set, index, it)).collect();
        rules.sort_by_key(|Rule { entry, .. }| (entry.tier, !entry.is_literal));
        if !set.entries.iter().any(|it| it.mode == 0 && it.is_skipped) {
            rules.insert(0, rule(set, 0, &WHITE_SPACE));
        }
        Self { set, rules }
    }

    pub fn lex(&self, input: &str) -> Vec<Piece> {
        let (mut pieces, mut open_modes) = (Vec::new(), Vec::new());
        let (mut start, mut taken) = (0, 0);
        while let Some(first) = input[start..].chars().next() {
            let mode = open_modes.last().map_or(0, |&(mode, _)| mode);
            let accepts = |rule: &Rule| !rule.entry.is_contextual || rule.index % 2 == taken % 2;
            let rules = self.rules.iter().filter(|it| it.entry.mode == mode);
            let matches = rules.filter_map(|rule| Some((rule, rule.length(&input[start..])?)));
            // Of equal ones this gives the last.
            let best = matches
                .rev()
                .max_by_key(|(rule, length)| (accepts(rule), *length));
            let (kind, length) = match best {
                None if start == 0 && first == '\u{feff}' => (Kind::Skipped, first.len_utf8()),
                None => (Kind::Invalid, first.len_utf8()),
                Some((rule, length)) if rule.entry.is_skipped => (Kind::Skipped, length),
                Some((rule, length)) if accepts(rule) => (Kind::Token(rule.index), length),
                Some((rule, length)) => (Kind::Refused(rule.index), length),
            };
            if let Some((rule, _)) = best {
                open_modes.pop_if(|_| rule.entry.pop);
                open_modes.extend(rule.entry.push.map(|mode| (mode, start)));
            }
            taken += usize::from(matches!(kind, Kind::Token(_)));
            pieces.push((start, kind, start + length));
            start += length;
        }
        pieces.extend(open_modes.pop().map(|(_, at)| (at, Kind::Unclosed, at)));
        pieces
    }

    /// It draws on a few pieces only, so that long tokens start and often cannot end.
    pub fn input(&self, length: usize, random: &mut Random) -> String {
        let literals = self.set.entries.iter().filter(|it| it.is_literal);
        let literals: Vec<_> = literals.map(|it| it.text.as_str()).collect();
        let sources = [
            CHARACTERS,
            &CHARACTERS[..3],
            &["/*", "*/", "ab", ";"],
            &literals,
        ];
        let piece = |_| {
            let source = random.pick(&sources);
            random.pick(source)
        };
        let pieces: Vec<_> = (0..6).map(piece).collect();
        let common = &pieces[..1 + random.below(pieces.len())];
        let mut input = String::new();
        while input.len() < length {
            let is_rare = random.below(40) == 0;
            input += random.pick(if is_rare { CHARACTERS } else { common });
        }
        input
    }
}

static WHITE_SPACE: std::sync::LazyLock<Entry> = std::sync::LazyLock::new(|| Entry {
    text: r"\s+".to_owned(),
    is_skipped: true,
    ..Entry::default()
});

fn rule<'a>(set: &TokenSet, index: usize, entry: &'a Entry) -> Rule<'a> {
    let literal = entry.text.chars().map(|it| {
        let escaped = regex::escape(&it.to_string());
        match (set.ignore_case, it.is_ascii()) {
            (false, _) => escaped,
            (true, true) => format!("(?i-u:{escaped})"),
            (true, false) => format!("(?i:{escaped})"),
        }
    });
    let text = match entry.is_literal {
        true => literal.collect(),
        false => entry.text.clone(),
    };
    let is_lazy = ["*?", "+?", "??"].iter().any(|it| text.contains(it));
    let has_one_end = is_lazy || entry.is_literal;
    Rule {
        index,
        entry,
        start: Regex::new(&format!("^(?:{text})")).unwrap(),
        whole: (!has_one_end).then(|| Regex::new(&format!("^(?:{text})$")).unwrap()),
    }
}

impl Rule<'_> {
    fn length(&self, rest: &str) -> Option<usize> {
        let first = self.start.find(rest)?.end();
        let longer = self.whole.as_ref().and_then(|whole| {
            let mut ends = (first + 1..=rest.len()).filter(|&it| rest.is_char_boundary(it));
            ends.rfind(|&end| whole.is_match(&rest[..end]))
        });
        Some(longer.unwrap_or(first)).filter(|&length| length > 0)
    }
}
