//! Converts the lexer to the runtime's types, so that the command and the tests can run the table
//! scanner without compiling Rust.

use lrbuild_runtime::v1;

use super::Lexer;
use crate::program::Switch;

impl Lexer {
    /// Calls `work` with the runtime's table, whose terminals are the numbers of `TerminalId`. Its
    /// modes have no closers, so the error for an unclosed mode lists none.
    #[cfg(test)]
    pub fn with_table<R>(&self, work: impl FnOnce(&v1::LexerTable) -> R) -> R {
        let packed = self.pack();
        let modes = packed.starts.iter().map(|&start| v1::Mode {
            start,
            closers: &[],
        });
        let table = v1::LexerTable {
            columns: &packed.columns,
            rows: v1::Cells::U32(&packed.rows),
            cells: v1::Cells::U32(&packed.cells),
            matches: v1::Cells::U32(&packed.matches),
            candidates: v1::Cells::U32(&packed.candidates),
            patterns: &self.runtime_patterns(),
            modes: &modes.collect::<Vec<_>>(),
        };
        work(&table)
    }

    /// Returns the patterns as the runtime's type. A hook has the number of its pattern.
    pub fn runtime_patterns(&self) -> Vec<v1::Pattern> {
        let patterns = self.patterns.enumerate().map(|(id, pattern)| v1::Pattern {
            terminal: pattern.terminal.map(|terminal| terminal.0),
            switch: match pattern.switch {
                None => v1::Switch::Stay,
                Some(Switch::Push(mode)) => v1::Switch::Push(mode.0),
                Some(Switch::Pop) => v1::Switch::Pop,
                Some(Switch::Replace(mode)) => v1::Switch::Replace(mode.0),
            },
            contextual: pattern.contextual,
            hook: pattern.hook.as_ref().map(|_| id.0),
            trivia: pattern.trivia,
            continues_line: pattern.continues_line,
        });
        patterns.collect()
    }
}
