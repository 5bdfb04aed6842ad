//! Warns where a keyword can take the start of a longer word.
//!
//! The longest match keeps `"as"` from matching in `asy`, but only while some token matches all of
//! `asy`. A contextual token does not where the parser cannot accept it:
//!
//! ```text
//! match { "as", #[contextual] r"[a-z]+" => NAME, _ }
//! pub Use = "*" "as" NAME;
//! ```
//!
//! No `NAME` can follow `*`, so `* asy` is read as `*`, `as`, `y`, and parses. The DFA tells which
//! keywords grow into words that only contextual tokens match. The automaton tells whether some
//! state takes the keyword and none of those tokens, and whether a word can come next.

use std::collections::{HashSet, VecDeque};

use super::dfa::DfaState;
use super::samples::{ShortestPaths, one_byte_of_each_class};
use super::{Lexer, PatternId};
use crate::automaton::{Automaton, Move, State};
use crate::collections::IdSet;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::program::PatternText;

/// How many DFA states are searched beyond each keyword. The next letter usually decides.
const MAX_SEARCHED_STATES: usize = 200;

impl Lexer {
    /// Gives at most one warning for each contextual pattern, as the fix belongs on that pattern.
    pub(super) fn warn_of_split_words(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        diagnostics: &mut Diagnostics,
    ) {
        if !self.patterns.iter().any(|it| it.contextual) {
            return;
        }
        let search = Search::new(self, automaton);
        let paths = ShortestPaths::new(&self.dfa);
        let mut settled = IdSet::new(self.patterns.len());
        for (id, _) in self.patterns.enumerate().filter(|(_, it)| it.may_lose) {
            settled.insert(id);
        }
        for (state, row) in self.dfa.states.enumerate() {
            for pattern in row.matches.iter().map(|&id| &self.patterns[id]) {
                let (Some(keyword), None) = (pattern.terminal, &pattern.hook) else {
                    continue;
                };
                if !is_spelled_out(&pattern.text) {
                    continue;
                }
                let text = paths.text(state);
                if !text.ends_with(is_in_word) {
                    continue;
                }
                let Some((word, rest)) = search.split(keyword, state, &settled) else {
                    continue;
                };
                settled.insert(word);
                let word = &self.patterns[word];
                let name = |terminal| grammar.name(Symbol::Terminal(terminal));
                let message = format!(
                    "the keyword {} can split a word: `{text}{rest}` may be read as `{text}` and `{rest}`",
                    name(keyword)
                );
                let warning = Diagnostic::warning(message)
                    .label(
                        word.span,
                        "where this cannot come next, a shorter match is taken",
                    )
                    .label(pattern.span, "such as this")
                    .note("if that is meant, mark the contextual token `#[allow(unused)]`")
                    .help(
                        "for a word that is a keyword only in some places, put `#[contextual]` on \
                         the keyword alone",
                    );
                diagnostics.push(warning);
            }
        }
    }
}

struct Search<'a> {
    lexer: &'a Lexer,
    /// The states in which the parser asks for a token: at the start, and after a shift.
    reading: Vec<&'a State>,
    /// One byte of each class that can be part of a word.
    word_bytes: Vec<u8>,
    /// The terminals whose text can start with such a byte.
    word_like: HashSet<TerminalId>,
}

impl<'a> Search<'a> {
    fn new(lexer: &'a Lexer, automaton: &'a Automaton) -> Self {
        let dfa = &lexer.dfa;
        let reachable = automaton.reachable();
        let states = reachable.iter().map(|id| &automaton.states[id]);
        let reading = states.filter(|it| !matches!(it.symbol, Some(Symbol::Rule(_))));
        let mut word_bytes = one_byte_of_each_class(dfa);
        word_bytes.retain(|&byte| !byte.is_ascii() || is_in_word(char::from(byte)));

        let mut word_like = HashSet::new();
        let mut seen = IdSet::new(dfa.states.len());
        let mut pending = Vec::new();
        for &start in dfa.starts.iter() {
            pending.extend(word_bytes.iter().map(|&byte| dfa.next(start, byte)));
        }
        while let Some(state) = pending.pop() {
            if seen.insert(state) {
                let row = &dfa.states[state];
                word_like.extend(
                    row.matches
                        .iter()
                        .filter_map(|&id| lexer.patterns[id].terminal),
                );
                pending.extend(row.next.iter().filter(|&&it| it != DfaState::DEAD));
            }
        }
        Self {
            lexer,
            reading: reading.collect(),
            word_bytes,
            word_like,
        }
    }

    /// Returns a contextual pattern with a word that `keyword` can split, and the rest of that
    /// word. The keyword ends in the state `end`. Patterns in `settled` are ignored.
    fn split(
        &self,
        keyword: TerminalId,
        end: DfaState,
        settled: &IdSet<PatternId>,
    ) -> Option<(PatternId, String)> {
        let dfa = &self.lexer.dfa;
        let mut seen = HashSet::from([DfaState::DEAD, end]);
        let mut judged = HashSet::new();
        let mut pending = VecDeque::from([(end, Vec::new())]);
        while let Some((state, rest)) = pending.pop_front()
            && seen.len() < MAX_SEARCHED_STATES
        {
            for &byte in &self.word_bytes {
                let next = dfa.next(state, byte);
                if next == DfaState::DEAD || !seen.insert(next) {
                    continue;
                }
                let rest = [&rest[..], &[byte]].concat();
                let matches = &dfa.states[next].matches;
                let Some(&word) = matches.first() else {
                    pending.push_back((next, rest));
                    continue;
                };
                if !settled.contains(word)
                    && let Ok(rest) = String::from_utf8(rest)
                    && rest.chars().all(is_in_word)
                    && judged.insert(matches)
                    && self.can_fall_back(matches, keyword)
                {
                    return Some((word, rest));
                }
            }
        }
        None
    }

    /// Whether the parser can refuse all the `longer` matches, accept `keyword`, and then accept a
    /// word.
    fn can_fall_back(&self, longer: &[PatternId], keyword: TerminalId) -> bool {
        let patterns = longer.iter().map(|&id| &self.lexer.patterns[id]);
        let refusable = patterns.map(|it| it.terminal.filter(|_| it.contextual));
        let Some(longer) = refusable.collect::<Option<Vec<_>>>() else {
            return false;
        };
        let takes = |state: &State, terminal| state.on(terminal) != Move::Error;
        let falls_back =
            |state: &&State| takes(state, keyword) && !longer.iter().any(|&it| takes(state, it));
        let goes_on = |state: &&State| {
            state.symbol == Some(Symbol::Terminal(keyword))
                && self.word_like.iter().any(|&it| takes(state, it))
        };
        self.reading.iter().any(falls_back) && self.reading.iter().any(goes_on)
    }
}

/// Whether the pattern can be a keyword: a literal, or a regex like `(?i)begin`, but not a pattern
/// for numbers or names.
fn is_spelled_out(pattern: &PatternText) -> bool {
    match pattern {
        PatternText::Literal { .. } => true,
        PatternText::Regex(regex) => !regex.contains(['*', '+', '{', '[', '.', '\\']),
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
