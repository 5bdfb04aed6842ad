//! What the grammar tells about mistakes, beyond the parse table.

use super::{Cells, State, Terminal};

pub struct Hints<'t> {
    /// Each opening terminal with one that closes it: `(` and `)`, `if` and `end`.
    pub pairs: &'t [(Terminal, Terminal)],
    pub examples: &'t [Example],
    pub rule_names: &'t [&'static str],
    /// By a state's ordinal, where its list starts in `rule_lists`.
    pub rules_of_state: Cells<'t>,
    /// The rules that can start in a state, each as its index plus one, and a 0 after the last.
    pub rule_lists: Cells<'t>,
}

/// A situation for which the grammar has words of its own.
pub struct Example {
    /// The parser could go on with this terminal, and would take it in one of these states.
    pub next: Terminal,
    pub states: &'static [State],
    /// If the words are only for one wrong terminal, that one.
    pub found: Option<Terminal>,
    pub text: &'static str,
}

impl Hints<'_> {
    /// For a parser in format 1.
    pub(crate) const NONE: Self = Self {
        pairs: &[],
        examples: &[],
        rule_names: &[],
        rules_of_state: Cells::U8(&[]),
        rule_lists: Cells::U8(&[]),
    };

    pub(crate) fn rules(&self, ordinal: usize) -> impl Iterator<Item = usize> {
        let start = (!self.rule_names.is_empty()).then(|| self.rules_of_state.get(ordinal));
        let places = start.into_iter().flat_map(|it| it as usize..);
        places.map_while(|place| (self.rule_lists.get(place) as usize).checked_sub(1))
    }
}
