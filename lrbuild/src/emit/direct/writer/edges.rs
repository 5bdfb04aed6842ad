//! Writes the code that leaves a state: a shift, a call of another function, or a reduction.
//!
//! Where a method takes `id`, that is the state being left. It is `None` in the function of a
//! region or a group, which serves several states.

use indexmap::IndexMap;

use super::{Function, MAX_SLOTS, MAX_STATES, MIN_GROUP, SOFT_MAX_STATES, Shift, Writer};
use crate::emit::direct::frame::{Frame, Slot, depth, variant};
use crate::grammar::{ProductionId, Symbol};
use crate::table::RowId;

impl Writer<'_> {
    /// Writes the `match` arms for the shifts. Shifts to closed states with equal kernel summaries,
    /// as for a set of binary operators, become one call if there are enough of them.
    pub(super) fn shift_arms(
        &mut self,
        id: Option<RowId>,
        shifts: &[Shift],
        frame: &mut Frame,
    ) -> String {
        let mut groups = IndexMap::<_, Vec<Shift>>::new();
        for &shift in shifts {
            let target = &self.graph[shift.1];
            let is_rest =
                target.closed_dot().is_some_and(|it| it > 1) && !self.is_in_place(shift.1, frame);
            groups
                .entry(Some(&target.kernel).filter(|_| is_rest))
                .or_default()
                .push(shift);
        }
        let mut arms = String::new();
        for (kernel, shifts) in groups {
            match kernel.filter(|_| shifts.len() >= MIN_GROUP) {
                Some(kernel) => {
                    let below = frame.top() + 1 - kernel[0].0;
                    arms +=
                        &self.call_arm(id, Function::Group(shifts.clone()), &shifts, below, frame);
                }
                None => arms.extend(shifts.iter().map(|&it| self.shift_arm(id, it, frame))),
            }
        }
        arms
    }

    /// Returns the statement that records the top state, which the driver needs after a stop.
    fn leave(&self, id: Option<RowId>, frame: &Frame) -> String {
        id.map_or(String::new(), |it| {
            format!(
                "p.leave({}, {}); ",
                depth(frame.top()),
                self.graph[it].number
            )
        })
    }

    pub(super) fn shift_arm(
        &mut self,
        id: Option<RowId>,
        (terminal, target): Shift,
        frame: &mut Frame,
    ) -> String {
        let slot = frame.top() + 1;
        let value = self.semantics.stack(Symbol::Terminal(terminal));
        let value = value.map(|_| format!("let _{slot} = {}; ", self.semantics.token(terminal)));
        format!(
            "{} => {{ {}{}p.shift({}, {}); {}}}\n",
            self.terminals.pattern(&[terminal]),
            value.unwrap_or_default(),
            self.leave(id, frame),
            depth(slot),
            self.graph[target].number,
            self.enter(target, frame),
        )
    }

    /// Writes the arm that calls `function` on the terminals of `shifts`. A state gets no arm for a
    /// function that the budget left out, and so stops on those terminals.
    pub(super) fn call_arm(
        &mut self,
        id: Option<RowId>,
        function: Function,
        shifts: &[Shift],
        below: usize,
        frame: &Frame,
    ) -> String {
        if id.is_some() && !self.is_chosen(&function) {
            return String::new();
        }
        let pattern = self
            .terminals
            .pattern(&Vec::from_iter(shifts.iter().map(|it| it.0)));
        format!(
            "{pattern} => {{ {}{}}}\n",
            self.leave(id, frame),
            self.call(function, below, frame)
        )
    }

    /// Whether the code of `target` is written here, and not called. Only a closed state can be a
    /// function. It is still written in place if it is small, if the slots are running out, or if
    /// this would be its only caller and the function is not yet large.
    fn is_in_place(&self, target: RowId, frame: &Frame) -> bool {
        let state = &self.graph[target];
        let is_after_rule = matches!(state.symbol, Some(Symbol::Rule(_)));
        match state.closed_dot() {
            None => true,
            Some(_) if state.only_reduces() || frame.top() >= MAX_SLOTS - 1 => true,
            Some(1) => is_after_rule && state.gotos.is_empty(),
            Some(_) => {
                frame.is_unique
                    && self.predecessor_counts[target] == 1
                    && frame.states_left > MAX_STATES - SOFT_MAX_STATES
            }
        }
    }

    /// Writes the code that continues in `target`, whose value is already bound to its local.
    pub(super) fn enter(&mut self, target: RowId, frame: &mut Frame) -> String {
        let (state, is_in_place) = (&self.graph[target], self.is_in_place(target, frame));
        let symbol = state.symbol.expect("an edge has a symbol");
        let has_value = self.semantics.stack(symbol).is_some();
        frame.slots.push(Slot {
            has_value,
            ..Slot::default()
        });
        let code = if is_in_place {
            let was_unique = frame.is_unique;
            frame.is_unique &= self.predecessor_counts[target] == 1;
            let code = self.state(target, frame);
            frame.is_unique = was_unique;
            self.with_spill(symbol, frame.top(), &code, frame)
        } else if !self.is_chosen(&Function::Closed(target)) {
            self.with_spill(symbol, frame.top(), &self.stop(target, frame), frame)
        } else {
            self.call(
                Function::Closed(target),
                frame.top() - state.kernel[0].0,
                frame,
            )
        };
        frame.slots.pop();
        code
    }

    /// Writes a call that passes the values above the slot `below`, and takes the goto on the rule
    /// that it returns.
    fn call(&mut self, function: Function, below: usize, frame: &Frame) -> String {
        let exits = self.exits(&function);
        self.calls.push(function.clone());
        let call = format!(
            "Self::{}(p, {}{})",
            self.name(function),
            depth(below),
            frame.arguments(below)
        );
        if below == 0 && exits == frame.exits && frame.slots[0].gotos.is_empty() {
            return format!("return {call} ");
        }
        let arms = exits.iter().enumerate().map(|(index, &rule)| {
            format!(
                "Some({}) => {}, ",
                variant(index, exits.len(), "v"),
                frame.goto(below, rule, "v")
            )
        });
        format!(
            "match {call} {{ {}_ => break {} }} ",
            String::from_iter(arms),
            frame.stop_label(below)
        )
    }

    pub(super) fn reduce(&mut self, id: RowId, production: ProductionId, frame: &Frame) -> String {
        let (top, reduced) = (frame.top(), &self.grammar.productions[production]);
        let below = top - reduced.symbols.len();
        let (mut statements, value) =
            self.semantics
                .reduce(production, below, &frame.stop_label(below));
        if below == top {
            statements.insert_str(
                0,
                &format!("p.empty({}, {}); ", depth(top), self.graph[id].number),
            );
        }
        let goto = frame.goto(below, reduced.rule, &value);
        if statements.is_empty() {
            format!("{goto},")
        } else {
            format!("{{ {statements}{goto} }}")
        }
    }
}
