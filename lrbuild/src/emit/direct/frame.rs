//! What the code of one function has on the parser's stack, and how it jumps.
//!
//! Slot 0 is the state below the function's arguments, at the depth `d`. The symbol in slot `i` has
//! its value in the local `_i`, within a block `'si`. To leave that block is to stop: the code after
//! it moves the value to its stack, and leaves the next block.

use super::regions::{Stage, target};
use crate::grammar::RuleId;
use crate::table::RowId;

#[derive(Default)]
pub(super) struct Frame {
    pub slots: Vec<Slot>,
    /// The rules that the function returns, sorted.
    pub exits: Vec<RuleId>,
    /// Whether no other function has the code that is being written.
    pub is_unique: bool,
    /// How many more states it may write.
    pub budget: usize,
}

#[derive(Default)]
pub(super) struct Slot {
    /// None where the function serves several.
    pub state: Option<RowId>,
    pub has_value: bool,
    /// The gotos that have code in this function.
    pub gotos: Vec<(RuleId, RowId)>,
    pub stages: Vec<Stage>,
    /// The one that is being written.
    pub stage: Option<usize>,
}

impl Frame {
    pub fn top(&self) -> usize {
        self.slots.len() - 1
    }

    /// The label to leave with values up to `slot`.
    pub fn stop_label(&self, slot: usize) -> String {
        format!(
            "'s{}",
            self.slots[..=slot]
                .iter()
                .rposition(|it| it.has_value)
                .unwrap_or(0)
        )
    }

    /// The locals above `slot`, each after a comma.
    pub fn arguments(&self, slot: usize) -> String {
        let slots = (slot + 1..self.slots.len()).filter(|&it| self.slots[it].has_value);
        slots.map(|it| format!(", _{it}")).collect()
    }

    /// An expression that takes the goto on `rule` from `slot`, with this value.
    pub fn goto(&self, slot: usize, rule: RuleId, value: &str) -> String {
        let Slot {
            gotos,
            stages,
            stage,
            ..
        } = &self.slots[slot];
        let Some(target) = target(gotos, rule) else {
            let index = self
                .exits
                .binary_search(&rule)
                .expect("a function returns what it does not use");
            return format!("return Some({})", variant(index, self.exits.len(), value));
        };
        let mut places = stages.iter().enumerate().flat_map(|(number, stage)| {
            Some((number, stage.targets.iter().position(|&it| it == target)?))
        });
        let (number, index) = places.next().expect("each target has a stage");
        let value = variant(index, stages[number].targets.len(), value);
        if *stage == Some(number) {
            return format!("{{ n{slot}_{number} = {value}; continue 'l{slot}_{number} }}");
        }
        format!("break 'b{slot}_{number} {value}")
    }
}

/// One of `count` choices, as an expression or a pattern.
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
