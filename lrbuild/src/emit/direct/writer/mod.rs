//! Writes the states of the automaton as functions.
//!
//! A state is a `match` on the lookahead, followed by a block for each of its gotos. The target of
//! an edge is usually written in place, unless it is *closed* (all its kernel items have the same
//! dot position) and has several predecessors. Then it is a function, which takes the values before
//! the dot, and returns the value of the rule that they are reduced to.
//!
//! For `Sum "+" • Product`, simplified:
//!
//! ```text
//! fn rest_of_sum_3(p, d, _1: i64) -> Option<i64> {
//!     let mut _3 = factor_2(p, d + 2)?;                   // the region of this state
//!     loop {                                              // the goto on Product
//!         match p.terminal {
//!             STAR => { shift; _3 = rest_of_product_5(p, d + 2, _3)? }
//!             PLUS | CLOSE_PAREN | END => return Some(add(_1, _3)),
//!             _ => stop,
//!         }
//!     }
//! }
//! ```
//!
//! `p` is the runtime's `Direct`, `d` is the stack depth below the arguments, and a result of
//! `None` means that direct code has stopped.

mod edges;

use indexmap::IndexSet;

use super::frame::{Frame, Slot, depth, variant};
use super::regions::{Graph, Regions, empty_rules, goto_components, reached};
use super::semantics::Semantics;
use super::terminals::Terminals;
use crate::collections::{Id, IdVec};
use crate::emit::text::{comment, join, list, snake_case};
use crate::grammar::{Grammar, RuleId, Symbol, TerminalId};
use crate::table::RowId;

/// The most stack slots in one function. The driver finishes longer productions.
pub(super) const MAX_SLOTS: usize = 24;
/// The most states in one function. States that are not closed may be written many times over.
const MAX_STATES: usize = 400;
/// Beyond this many states, a function calls whatever it can, as rustc is slow on large functions.
const SOFT_MAX_STATES: usize = 24;
/// This many shifts to similar states, as for a set of operators, become a function of their own.
const MIN_GROUP: usize = 3;

type Shift = (TerminalId, RowId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Function {
    /// Parses an entry's rule, from its start state to the end of input.
    Entry(RowId, RuleId),
    /// Parses the rest of the productions in a closed state's kernel.
    Closed(RowId),
    /// Parses the region with this index.
    Region(usize),
    /// Makes one of several shifts to similar closed states, and parses the rest of its production.
    Group(Vec<Shift>),
}

pub(super) struct Writer<'a> {
    pub semantics: Semantics<'a>,
    pub grammar: &'a Grammar,
    pub graph: &'a Graph,
    pub regions: &'a Regions,
    pub terminals: &'a mut Terminals,
    /// The functions that have been named so far. It doubles as the list of those still to write.
    pub functions: IndexSet<Function>,
    /// The functions that fit in the budget, or `None` if all do. The code stops where it would
    /// call any other.
    pub chosen: Option<IndexSet<Function>>,
    /// The functions that the most recently written function calls.
    pub calls: Vec<Function>,
    pub predecessor_counts: IdVec<RowId, usize>,
    /// Each `N` for which the code needs the enum `__OfN`.
    pub arities: &'a mut IndexSet<usize>,
}

impl Writer<'_> {
    /// Returns the function's name, and queues the function to be written.
    pub fn name(&mut self, function: Function) -> String {
        let rule = self
            .exits(&function)
            .first()
            .map_or("rule", |&it| &self.grammar.rules[it].name);
        let prefix = if matches!(function, Function::Closed(_) | Function::Group(_)) {
            "rest_of_"
        } else {
            ""
        };
        format!(
            "{prefix}{}_{}",
            snake_case(rule),
            self.functions.insert_full(function).0
        )
    }

    pub fn is_chosen(&self, function: &Function) -> bool {
        self.chosen.as_ref().is_none_or(|it| it.contains(function))
    }

    /// Returns the rules that the function can return.
    pub fn exits(&self, function: &Function) -> Vec<RuleId> {
        match *function {
            Function::Entry(_, rule) => vec![rule],
            Function::Closed(state) => self.graph[state].kernel.iter().map(|it| it.1).collect(),
            Function::Region(index) => self.regions.get(index).exits.clone(),
            Function::Group(ref shifts) => self.exits(&Function::Closed(shifts[0].1)),
        }
    }

    pub fn function(&mut self, function: &Function) -> String {
        self.calls.clear();
        let mut frame = Frame {
            slots: vec![Slot::default()],
            exits: self.exits(function),
            is_unique: matches!(function, Function::Entry(..) | Function::Closed(_)),
            states_left: MAX_STATES,
        };
        let symbols = match *function {
            Function::Closed(state) => self.kernel_symbols(state),
            Function::Group(ref shifts) => self
                .kernel_symbols(shifts[0].1)
                .split_last()
                .map_or(&[][..], |it| it.1),
            _ => &[],
        }
        .to_vec();
        let has_value = |&it: &Symbol| self.semantics.stack(it).is_some();
        frame.slots.extend(symbols.iter().map(|it| Slot {
            has_value: has_value(it),
            ..Slot::default()
        }));
        let top = frame.top();
        let mut body = match *function {
            Function::Entry(state, _) if !self.is_chosen(function) => {
                self.stop(state, &frame) + "\n"
            }
            Function::Entry(state, _) => self.state(state, &mut frame),
            Function::Closed(state) => {
                let check = format!("if p.is_deep(d) {{ {} }}\n", self.stop(state, &frame));
                check + &self.state(state, &mut frame)
            }
            Function::Region(index) => {
                let region = self.regions.get(index);
                self.dispatch(
                    None,
                    &region.shifts,
                    &region.gotos,
                    self.regions.subregions[index],
                    &mut frame,
                )
            }
            Function::Group(ref shifts) => {
                let arms = shifts
                    .iter()
                    .map(|&it| self.shift_arm(None, it, &mut frame));
                format!(
                    "match p.terminal {{\n{}_ => __rt::corrupt(),\n}}\n",
                    String::from_iter(arms)
                )
            }
        };
        for slot in (1..=top).rev() {
            body = self.with_spill(symbols[slot - 1], slot, &body, &frame);
        }
        let parameters = (1..).zip(&symbols).filter(|it| frame.slots[it.0].has_value);
        let parameters =
            parameters.map(|(slot, &it)| format!(", _{slot}: {}", self.semantics.type_of(it)));
        let parameters = format!("p: __p!(), d: usize{}", String::from_iter(parameters));
        let mut result = list(
            frame
                .exits
                .iter()
                .map(|&it| self.semantics.type_of(Symbol::Rule(it))),
        );
        if frame.exits.len() > 1 {
            self.arities.insert(frame.exits.len());
            result = format!("__Of{}<{result}>", frame.exits.len());
        }
        let (name, result) = (
            self.name(function.clone()),
            format!("__rt::Option<{result}>"),
        );
        let signature = match self.semantics.tree {
            Some(_) => format!("fn {name}({parameters}) -> {result} "),
            None => {
                self.semantics
                    .context
                    .method_generics
                    .signature(&name, &[], &parameters, &result)
            }
        };
        let read = join(symbols.iter().map(|&it| self.grammar.name(it)), " ");
        let heading = if read.is_empty() {
            read
        } else {
            format!("// After {}\n", comment(&read))
        };
        format!("{heading}{signature}{{ 's0: {{\n{body}}} None }}\n")
    }

    /// Returns the symbols before the dot of a closed state.
    fn kernel_symbols(&self, state: RowId) -> &[Symbol] {
        let state = &self.graph[state];
        &self.grammar.productions[state.production].symbols[..state.closed_dot().unwrap_or(0)]
    }

    /// Wraps `code` in the block after which the value in `slot` is spilled, if the slot has a
    /// value.
    fn with_spill(&self, symbol: Symbol, slot: usize, code: &str, frame: &Frame) -> String {
        let Some(stack) = self.semantics.stack(symbol) else {
            return code.to_owned();
        };
        let (stack, outer) = (
            &self.semantics.context.stacks[stack],
            frame.stop_label(slot - 1),
        );
        format!("'s{slot}: {{\n{code}}} p.spilled.{stack}.spill(_{slot}); break {outer}\n")
    }

    fn stop(&self, state: RowId, frame: &Frame) -> String {
        let top = frame.top();
        format!(
            "break {} p.stop({}, {})",
            frame.stop_label(top),
            depth(top),
            self.graph[state].number
        )
    }

    /// Writes the state in the top slot. Like all code written here, it never falls through.
    fn state(&mut self, id: RowId, frame: &mut Frame) -> String {
        let (state, top) = (&self.graph[id], frame.top());
        if top >= MAX_SLOTS
            || frame.states_left == 0
            || frame.slots.iter().any(|it| it.state == Some(id))
        {
            return self.stop(id, frame) + "\n";
        }
        frame.states_left -= 1;
        frame.slots[top].state = Some(id);
        self.dispatch(
            Some(id),
            &state.shifts,
            &state.gotos,
            self.regions.of_state[id],
            frame,
        )
    }

    /// Writes the `match` and the gotos of the state `id`, or of a region if `id` is `None`. The
    /// edges of the region `callee` are replaced by a call.
    fn dispatch(
        &mut self,
        id: Option<RowId>,
        shifts: &[Shift],
        gotos: &[(RuleId, RowId)],
        callee: Option<usize>,
        frame: &mut Frame,
    ) -> String {
        let (graph, top) = (self.graph, frame.top());
        let region = callee.map(|it| self.regions.get(it));
        let own = Vec::from_iter(
            shifts
                .iter()
                .copied()
                .filter(|it| !region.is_some_and(|callee| callee.shifts.contains(it))),
        );
        let reduced = (own.iter().flat_map(|it| graph[it.1].rules_at(1)))
            .chain(region.iter().flat_map(|it| it.exits.iter().copied()))
            .chain(
                id.into_iter()
                    .flat_map(|it| empty_rules(self.grammar, &graph[it])),
            );
        frame.slots[top].gotos = reached(graph, gotos, reduced);
        frame.slots[top].components = goto_components(graph, &frame.slots[top].gotos);

        let mut arms = self.shift_arms(id, &own, frame);
        if let Some((index, region)) = callee.zip(region) {
            arms += &self.call_arm(id, Function::Region(index), &region.shifts, top, frame);
        }
        let mut otherwise = "__rt::corrupt()".to_owned();
        if let Some(id) = id {
            for (production, terminals) in &graph[id].reductions {
                arms += &format!(
                    "{} => {}\n",
                    self.terminals.pattern(terminals),
                    self.reduce(id, *production, frame)
                );
            }
            if graph[id].accepts {
                let value = if frame.slots[top].has_value {
                    "_1"
                } else {
                    "()"
                };
                arms += &format!("__t::END => return Some({value}),\n");
            }
            otherwise = self.stop(id, frame);
        }
        self.gotos(
            format!("match p.terminal {{\n{arms}_ => {otherwise},\n}}\n"),
            frame,
        )
    }

    /// Appends the code of the top slot's gotos to `code`. Each component follows a labelled block
    /// that holds all earlier code, so a goto to it is a `break`:
    ///
    /// ```text
    /// let mut n0_1 = 'b0_1: { let mut n0_0 = 'b0_0: { code }; component 0 }; component 1
    /// ```
    fn gotos(&mut self, mut code: String, frame: &mut Frame) -> String {
        let (top, mut openers) = (frame.top(), String::new());
        for number in 0..frame.slots[top].components.len() {
            frame.slots[top].component = Some(number);
            let component = &frame.slots[top].components[number];
            let (targets, is_loop, name) = (
                component.targets.clone(),
                component.is_loop,
                format!("{top}_{number}"),
            );
            let local = format!("_{}", top + 1);
            let types = targets
                .iter()
                .filter_map(|&it| Some(self.semantics.type_of(self.graph[it].symbol?)));
            let annotation = match targets.len() {
                1 => String::new(),
                count => format!(": __Of{count}<{}>", list(types)),
            };
            let mut each = targets.iter().map(|&it| self.enter(it, frame));
            let mut body = match targets.len() {
                1 => format!("let {local} = n{name}; {}", each.next().unwrap_or_default()),
                count => {
                    let arms = each.enumerate().map(|(index, it)| {
                        format!("{} => {{ {it}}}\n", variant(index, count, &local))
                    });
                    let arms = String::from_iter(arms);
                    self.arities.insert(count);
                    format!("match n{name} {{\n{arms}}}\n")
                }
            };
            if is_loop {
                body = format!("'l{name}: loop {{ {body}}}\n");
            }
            openers = format!("let mut n{name}{annotation} = 'b{name}: {{ {openers}");
            code += &format!("}}; {body}");
        }
        openers + &code
    }
}

/// Returns for each state how many states have an edge to it.
pub(super) fn predecessor_counts(graph: &Graph) -> IdVec<RowId, usize> {
    let (mut counts, mut last) = (
        IdVec::filled(0, graph.len()),
        IdVec::filled(usize::MAX, graph.len()),
    );
    for (id, state) in graph.enumerate() {
        for target in state
            .shifts
            .iter()
            .map(|it| it.1)
            .chain(state.gotos.iter().map(|it| it.1))
        {
            counts[target] +=
                usize::from(std::mem::replace(&mut last[target], id.index()) != id.index());
        }
    }
    counts
}
