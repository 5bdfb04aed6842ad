//! Tracks the part of the LR stack that one function of direct code holds, and writes its jumps.
//!
//! Slot 0 is the state below the function's arguments, at the depth `d`. The symbol in slot `i` has
//! its value in the local `_i`, within a block `'si`. Breaking out of that block stops direct code:
//! the statement after it spills the value, and breaks out of the next block. With
//! `Sum "+" Product` in slots 1 to 3, of which `"+"` has no value:
//!
//! ```text
//! 's0: {
//!     's1: {
//!         's3: { … break 's3 p.stop(d + 3, state) }
//!         spill(_3); break 's1
//!     }
//!     spill(_1); break 's0
//! }
//! None
//! ```

use super::regions::{GotoComponent, target};
use crate::grammar::RuleId;
use crate::table::RowId;

#[derive(Default)]
pub(super) struct Frame {
    pub slots: Vec<Slot>,
    /// The rules that the function returns, sorted.
    pub exits: Vec<RuleId>,
    /// Whether the code that is being written appears in no other function.
    pub is_unique: bool,
    /// How many more states may be written into this function.
    pub states_left: usize,
}

#[derive(Default)]
pub(super) struct Slot {
    /// `None` if the function serves several states in this slot.
    pub state: Option<RowId>,
    pub has_value: bool,
    /// The gotos that have code in this function.
    pub gotos: Vec<(RuleId, RowId)>,
    pub components: Vec<GotoComponent>,
    /// The index of the component whose code is being written.
    pub component: Option<usize>,
}

impl Frame {
    pub fn top(&self) -> usize {
        self.slots.len() - 1
    }

    /// Returns the label to break to in order to stop while the slots up to `slot` hold their
    /// values.
    pub fn stop_label(&self, slot: usize) -> String {
        format!(
            "'s{}",
            self.slots[..=slot]
                .iter()
                .rposition(|it| it.has_value)
                .unwrap_or(0)
        )
    }

    /// Returns the locals above `slot` as arguments, each after a comma.
    pub fn arguments(&self, slot: usize) -> String {
        let slots = (slot + 1..self.slots.len()).filter(|&it| self.slots[it].has_value);
        slots.map(|it| format!(", _{it}")).collect()
    }

    /// Returns an expression that takes the goto on `rule` from `slot`, with this value. It is a
    /// `continue` within the current component, a `break` to a later one, or a `return` if the goto
    /// belongs to a caller.
    pub fn goto(&self, slot: usize, rule: RuleId, value: &str) -> String {
        let Slot {
            gotos,
            components,
            component,
            ..
        } = &self.slots[slot];
        let Some(target) = target(gotos, rule) else {
            let index = self
                .exits
                .binary_search(&rule)
                .expect("a function returns what it does not use");
            return format!("return Some({})", variant(index, self.exits.len(), value));
        };
        let mut places = components
            .iter()
            .enumerate()
            .flat_map(|(number, component)| {
                Some((
                    number,
                    component.targets.iter().position(|&it| it == target)?,
                ))
            });
        let (number, index) = places.next().expect("each target has a stage");
        let value = variant(index, components[number].targets.len(), value);
        if *component == Some(number) {
            return format!("{{ n{slot}_{number} = {value}; continue 'l{slot}_{number} }}");
        }
        format!("break 'b{slot}_{number} {value}")
    }
}

/// Wraps `value` as one of `count` choices, for an expression or a pattern. A single choice needs
/// no enum.
pub(super) fn variant(index: usize, count: usize, value: &str) -> String {
    match count {
        1 => value.to_owned(),
        _ => format!("__Of{count}::V{index}({value})"),
    }
}

pub(super) fn depth(slot: usize) -> String {
    match slot {
        0 => "d".to_owned(),
        _ => format!("d + {slot}"),
    }
}
