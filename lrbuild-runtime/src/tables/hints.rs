//! Facts about the grammar that error messages and repair need, beyond the parse table.

use super::{Cells, State, Terminal};

pub struct Hints<'t> {
    /// Each opening terminal with one that closes it: `(` and `)`, `if` and `end`.
    pub pairs: &'t [(Terminal, Terminal)],
    pub examples: &'t [Example],
    pub rule_names: &'t [&'static str],
    /// Indexed by a state's ordinal: where that state's list starts in `rule_lists`.
    pub rules_of_state: Cells<'t>,
    /// Lists of the rules that can start in a state. Each rule is its index in `rule_names` plus
    /// one, and a 0 ends the list.
    pub rule_lists: Cells<'t>,
}

/// A syntax error for which the grammar supplies its own message.
pub struct Example {
    /// The message applies if the parser could go on with this terminal, and would shift it in one
    /// of `states`.
    pub next: Terminal,
    pub states: &'static [State],
    /// If set, the message applies only when this is the unexpected terminal.
    pub found: Option<Terminal>,
    pub text: &'static str,
}

impl Hints<'_> {
    /// The hints of a parser in format 1, which has none.
    pub(crate) const NONE: Self = Self {
        pairs: &[],
        examples: &[],
        rule_names: &[],
        rules_of_state: Cells::U8(&[]),
        rule_lists: Cells::U8(&[]),
    };

    /// Returns the rules that can start in a state, as indices into `rule_names`.
    pub(crate) fn rules(&self, ordinal: usize) -> impl Iterator<Item = usize> {
        let start = (!self.rule_names.is_empty()).then(|| self.rules_of_state.get(ordinal));
        let places = start.into_iter().flat_map(|it| it as usize..);
        places.map_while(|place| (self.rule_lists.get(place) as usize).checked_sub(1))
    }
}
