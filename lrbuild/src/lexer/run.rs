//! Lexes without compiling Rust, by lending the tables to the runtime's own scanner.

use lrbuild_runtime::v1::{self, Cells};

use super::Lexer;
use crate::program::Switch;

impl Lexer {
    /// The scanner's terminals are the numbers of ours. A mode that is left open lists no closers.
    pub fn with_table<R>(&self, work: impl FnOnce(&v1::LexerTable) -> R) -> R {
        let packed = self.pack();
        let modes = packed.starts.iter().map(|&start| v1::Mode {
            start,
            closers: &[],
        });
        let table = v1::LexerTable {
            columns: &packed.columns,
            rows: Cells::U32(&packed.rows),
            cells: Cells::U32(&packed.cells),
            matches: Cells::U32(&packed.matches),
            candidates: Cells::U32(&packed.candidates),
            patterns: &self.runtime_patterns(),
            modes: &modes.collect::<Vec<_>>(),
        };
        work(&table)
    }

    /// A hook's number is that of its pattern.
    pub fn runtime_patterns(&self) -> Vec<v1::Pattern> {
        let patterns = self.patterns.enumerate().map(|(id, pattern)| v1::Pattern {
            terminal: pattern.terminal.map(|terminal| terminal.0),
            switch: match pattern.switch {
                None => v1::Switch::Stay,
                Some(Switch::Push(mode)) => v1::Switch::Push(mode.0),
                Some(Switch::Pop) => v1::Switch::Pop,
            },
            contextual: pattern.contextual,
            hook: pattern.hook.as_ref().map(|_| id.0),
            trivia: pattern.trivia,
        });
        patterns.collect()
    }
}
