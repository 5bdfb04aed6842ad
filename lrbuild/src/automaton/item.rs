//! LR(0) items.

use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};

/// A production of which the first `dot` symbols have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub production: ProductionId,
    pub dot: u32,
}

impl Item {
    #[inline(always)]
    pub fn start(production: ProductionId) -> Self {
        Self { production, dot: 0 }
    }

    pub fn end(grammar: &Grammar, production: ProductionId) -> Self {
        let dot = grammar.productions[production].symbols.len() as u32;
        Self { production, dot }
    }

    #[inline(always)]
    pub fn advanced(self) -> Self {
        let dot = self.dot + 1;
        Self { dot, ..self }
    }

    #[inline(always)]
    pub fn retreated(self) -> Self {
        let dot = self.dot - 1;
        Self { dot, ..self }
    }

    #[inline(always)]
    pub fn rule(self, grammar: &Grammar) -> RuleId {
        grammar.productions[self.production].rule
    }

    /// The symbol after the dot.
    #[inline(always)]
    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        let symbols = grammar.productions[self.production].symbols.as_slice();
        let dot = self.dot as usize;
        if dot < symbols.len() {
            Some(symbols[dot])
        } else {
            None
        }
    }

    /// All the symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.productions[self.production].symbols[self.dot as usize..]
    }
}
