//! Writes the module `__t`: a constant for each terminal, and the bit sets of terminals that direct
//! code tests.

use indexmap::IndexSet;

use crate::collections::{Id, IdVec, StableSort};
use crate::emit::FORMAT;
use crate::emit::text::{indent, join, list, wrap};
use crate::grammar::{Grammar, TerminalId};
use crate::rust_names::{snake_case, terminal_name};

/// A test for more terminals than this uses a bit set, and not an or-pattern.
const MAX_LISTED: usize = 3;

pub(super) struct Terminals {
    names: IdVec<TerminalId, String>,
    sets: IndexSet<Vec<TerminalId>>,
}

impl Terminals {
    pub fn new(grammar: &Grammar) -> Self {
        let mut taken = IndexSet::new();
        let names = grammar.terminals.enumerate().map(|(id, terminal)| {
            let name = snake_case(&terminal_name(terminal)).to_uppercase();
            let mut name = name
                .trim_end_matches("_KEYWORD")
                .replace(|it: char| !it.is_ascii(), "");
            if id == TerminalId::END {
                name = "END".to_owned();
            }
            while !name.starts_with(char::is_alphabetic) || !taken.insert(name.clone()) {
                name = format!("T{}_{name}", id.0);
            }
            name
        });
        Self {
            names: names.collect(),
            sets: IndexSet::new(),
        }
    }

    /// Returns a pattern that matches these terminals in a `match` on `p.terminal`.
    pub fn pattern(&mut self, terminals: &[TerminalId]) -> String {
        if terminals.len() <= MAX_LISTED {
            return join(
                terminals
                    .iter()
                    .map(|&it| format!("__t::{}", self.names[it])),
                " | ",
            );
        }
        let mut set = terminals.to_vec();
        set.stable_sort();
        format!("_ if p.at(&__t::_{})", self.sets.insert_full(set).0)
    }

    pub fn forget_sets(&mut self) {
        self.sets.clear();
    }

    pub fn module(&self, runtime: &str) -> String {
        let names = self
            .names
            .enumerate()
            .map(|(id, name)| format!("pub const {name}: u32 = {};", id.0));
        let words = self.names.len().div_ceil(64);
        let sets = self.sets.iter().enumerate().map(|(index, set)| {
            let mut bits = vec![0_u64; words];
            set.iter()
                .for_each(|it| bits[it.index() / 64] |= 1 << (it.index() % 64));
            let bits = list(bits.iter().map(|it| format!("{it:#x}")));
            format!("pub const _{index}: Set<{words}> = Set([{bits}]);")
        });
        let items = format!(
            "use {runtime}::v{FORMAT}::Set;\n{}\n{}",
            wrap(names, " "),
            join(sets, "\n")
        );
        format!("mod __t {{\n{}\n}}", indent(&items, 1))
    }
}
