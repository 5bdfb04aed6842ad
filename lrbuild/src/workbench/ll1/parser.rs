//! The table-driven predictive parser, with panic-mode recovery. It returns a parse tree, or the
//! errors that it found. The table must have no clash.
//!
//! For `S → a S b | ε` and the input `a b`:
//!
//! ```text
//! stack    input  step
//! $ S      a b $  expand S → a S b
//! $ b S a  a b $  match a
//! $ b S    b $    expand S → ε
//! $ b      b $    match b
//! $        $      accept
//! ```
//!
//! On an empty cell, recovery pops the rule if the lookahead is in its FOLLOW set, and otherwise
//! skips the token. A terminal that does not match is popped too.

use super::Table;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use crate::interpret::{Rejection, Tree};

/// Limits the errors, as input in a wholly different language has one at every token.
const MAX_REJECTIONS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Expand(ProductionId),
    Match(TerminalId),
    /// Recovery skips a token.
    Skip(TerminalId),
    /// Recovery pops the top of the stack.
    Pop(Symbol),
    Accept,
    /// The parse ends, and has had at least one error.
    Reject,
}

#[derive(Clone)]
pub(crate) struct Parser<'a> {
    table: &'a Table<'a>,
    input: &'a [TerminalId],
    position: usize,
    /// Bottom first, without the `$`.
    stack: Vec<Symbol>,
    /// The rules expanded since the last match. Their FIRST sets count as expected in an error.
    expanded: Vec<RuleId>,
    is_recovering: bool,
    rejections: Vec<Rejection>,
    /// The productions expanded so far: a leftmost derivation.
    derivation: Vec<ProductionId>,
}

impl<'a> Parser<'a> {
    pub fn new(table: &'a Table<'a>, entry: usize, input: &'a [TerminalId]) -> Self {
        Self {
            table,
            input,
            position: 0,
            stack: vec![Symbol::Rule(table.grammar.entries[entry].rule)],
            expanded: Vec::new(),
            is_recovering: false,
            rejections: Vec::new(),
            derivation: Vec::new(),
        }
    }

    pub fn grammar(&self) -> &'a Grammar {
        self.table.grammar
    }

    pub fn stack(&self) -> &[Symbol] {
        &self.stack
    }

    /// The index of the next token.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn step(&mut self) -> Step {
        let next = self.input.get(self.position).copied();
        let step = self.choose(next.unwrap_or(TerminalId::END));
        match step {
            Step::Expand(id) => {
                let production = &self.table.grammar.productions[id];
                self.stack.pop();
                self.derivation.push(id);
                self.stack.extend(production.symbols.iter().rev());
                self.expanded.push(production.rule);
            }
            Step::Match(_) => {
                self.stack.pop();
                self.position += 1;
                self.expanded.clear();
                self.is_recovering = false;
            }
            Step::Skip(_) => {
                self.reject();
                self.position += 1;
            }
            Step::Pop(_) => {
                self.reject();
                self.stack.pop();
            }
            Step::Accept | Step::Reject => {}
        }
        step
    }

    /// Runs to the end. Errors with no match between them count as one.
    pub fn finish(mut self) -> Result<Tree, Vec<Rejection>> {
        while !matches!(self.step(), Step::Accept | Step::Reject) {}
        match self.rejections.is_empty() {
            true => Ok(Tree::from_leftmost(self.table.grammar, self.derivation)),
            false => Err(self.rejections),
        }
    }

    fn choose(&self, next: TerminalId) -> Step {
        let at_end = next == TerminalId::END;
        match self.stack.last().copied() {
            None if !at_end => Step::Skip(next),
            None if self.rejections.is_empty() => Step::Accept,
            None => Step::Reject,
            Some(Symbol::Terminal(terminal)) if terminal == next => Step::Match(next),
            Some(top @ Symbol::Terminal(_)) => Step::Pop(top),
            Some(top @ Symbol::Rule(rule)) => {
                // Popping the only symbol would discard the rest of the input.
                let resumes = self.stack.len() > 1 && self.table.follow[rule].contains(next);
                match self.table.cell(rule, next).next() {
                    Some(production) => Step::Expand(production),
                    None if at_end || resumes => Step::Pop(top),
                    None => Step::Skip(next),
                }
            }
        }
    }

    fn reject(&mut self) {
        let was_recovering = std::mem::replace(&mut self.is_recovering, true);
        if was_recovering || self.rejections.len() == MAX_REJECTIONS {
            return;
        }
        let Table {
            grammar, analysis, ..
        } = self.table;
        let mut set = grammar.no_terminals();
        for &rule in &self.expanded {
            set.union_with(&analysis.first[rule]);
        }
        if (self.stack.iter().rev()).all(|&symbol| analysis.add_first(&[symbol], &mut set)) {
            set.insert(TerminalId::END);
        }
        self.rejections.push(Rejection {
            position: self.position,
            expected: set.iter().filter(|&it| Some(it) != grammar.error).collect(),
        });
    }
}
