//! Finds a shortest text for each state of the DFA, and so for each terminal, by breadth-first
//! search. Repair inserts these texts, and diagnostics quote them.
//!
//! Readable bytes are preferred: `r"[0-9]+"` gives `1`, and `r"[a-zA-Z_]+"` gives `a`.

use super::Lexer;
use super::dfa::{Dfa, DfaState};
use crate::collections::{IdSet, IdVec};
use crate::grammar::{Grammar, TerminalId};

impl Lexer {
    /// Returns for each terminal a short text that matches it. A terminal that only a hook can
    /// finish has none.
    pub fn samples(&self, grammar: &Grammar) -> IdVec<TerminalId, Option<String>> {
        let paths = ShortestPaths::new(&self.dfa);
        let mut samples = IdVec::filled(None, grammar.terminals.len());
        for &state in &paths.by_length {
            for pattern in self.dfa.states[state]
                .matches
                .iter()
                .map(|&id| &self.patterns[id])
            {
                if let (Some(terminal), None) = (pattern.terminal, &pattern.hook) {
                    samples[terminal].get_or_insert_with(|| paths.text(state));
                }
            }
        }
        samples
    }
}

pub(super) struct ShortestPaths {
    /// For each state, the previous state and the byte on a shortest path from a start state.
    last_edges: IdVec<DfaState, Option<(DfaState, u8)>>,
    /// The reachable states, the nearest first.
    by_length: Vec<DfaState>,
}

impl ShortestPaths {
    pub fn new(dfa: &Dfa) -> Self {
        let bytes = one_byte_of_each_class(dfa);
        let mut last_edges = IdVec::filled(None, dfa.states.len());
        let mut seen = IdSet::new(dfa.states.len());
        seen.insert(DfaState::DEAD);
        let mut by_length: Vec<_> = dfa.starts.iter().copied().collect();
        let mut done = 0;
        while let Some(&state) = by_length.get(done) {
            for &byte in &bytes {
                let next = dfa.next(state, byte);
                if seen.insert(next) {
                    last_edges[next] = Some((state, byte));
                    by_length.push(next);
                }
            }
            done += 1;
        }
        Self {
            last_edges,
            by_length,
        }
    }

    pub fn text(&self, state: DfaState) -> String {
        let edges = std::iter::successors(self.last_edges[state], |edge| self.last_edges[edge.0]);
        let mut bytes: Vec<_> = edges.map(|(_, byte)| byte).collect();
        bytes.reverse();
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

/// Returns one byte of each class, the most readable first. `1` goes before `0`, since an action
/// may divide by a sample.
pub(super) fn one_byte_of_each_class(dfa: &Dfa) -> Vec<u8> {
    let liked = [
        b'a'..=b'z',
        b'1'..=b'9',
        b'A'..=b'Z',
        b'0'..=b'0',
        b'!'..=b'~',
        b' '..=b' ',
    ];
    let bytes = liked
        .into_iter()
        .flatten()
        .chain([b'\n'])
        .chain(0..=u8::MAX);
    let mut seen = [false; 256];
    let is_first =
        |byte: &u8| !std::mem::replace(&mut seen[dfa.classes[*byte as usize] as usize], true);
    bytes.filter(is_first).collect()
}
