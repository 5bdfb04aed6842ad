//! A parser's moves, a row each, with its stack and the input that remains.

use std::io::{self, Write};

use super::Window;
use crate::automaton::{Automaton, Move, StateId};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::interpret::Interpreter;
use crate::workbench::ll1::{Parser, Step, Table};
use crate::workbench::notation::{self, write_table};

/// `input` is without the `$`. The stack shows each state after the symbol that led to it.
pub(crate) fn write_lr_trace(
    out: &mut dyn Write,
    grammar: &Grammar,
    automaton: &Automaton,
    entry: usize,
    input: &[TerminalId],
    window: Window,
) -> io::Result<()> {
    let mut parser = Interpreter::new(grammar, automaton, entry);
    let (mut trace, mut position) = (Trace::new(grammar, input, window), 0);
    let show = |&state: &StateId| match automaton.states[state].symbol {
        Some(symbol) => format!("{} {}", grammar.name(symbol), state.0),
        None => state.0.to_string(),
    };
    loop {
        let stack = window.back(parser.states(), show).join(" ");
        let next = parser.step(trace.input[position]);
        let action = match next {
            Move::Shift(target) => format!("shift {}", target.0),
            Move::Reduce(it) => format!("reduce {}", notation::production(grammar, it)),
            Move::Accept => "accept".to_owned(),
            Move::Error => "error".to_owned(),
        };
        trace.add(stack, position, action);
        match next {
            Move::Shift(_) => position += 1,
            Move::Reduce(_) => {}
            Move::Accept | Move::Error => return write_table(out, trace.rows.iter()),
        }
    }
}

/// The stack has its top on the right.
pub(crate) fn write_ll1_trace(
    out: &mut dyn Write,
    grammar: &Grammar,
    table: &Table<'_>,
    entry: usize,
    input: &[TerminalId],
    window: Window,
) -> io::Result<()> {
    let mut parser = Parser::new(table, entry, input);
    let mut trace = Trace::new(grammar, input, window);
    let name = |terminal| grammar.name(Symbol::Terminal(terminal));
    loop {
        let mut stack = window.back(parser.stack(), |&it| grammar.name(it).to_owned());
        stack.insert(0, "$".to_owned());
        let (position, step) = (parser.position(), parser.step());
        let action = match step {
            Step::Expand(it) => format!("expand {}", notation::production(grammar, it)),
            Step::Match(terminal) => format!("match {}", name(terminal)),
            Step::Skip(terminal) => format!("error: skip {}", name(terminal)),
            Step::Pop(symbol) => format!("error: pop {}", grammar.name(symbol)),
            Step::Accept => "accept".to_owned(),
            Step::Reject => "reject".to_owned(),
        };
        trace.add(stack.join(" "), position, action);
        if matches!(step, Step::Accept | Step::Reject) {
            return write_table(out, trace.rows.iter());
        }
    }
}

struct Trace<'a> {
    grammar: &'a Grammar,
    /// With the `$`.
    input: Vec<TerminalId>,
    window: Window,
    rows: Vec<[String; 4]>,
}

impl<'a> Trace<'a> {
    fn new(grammar: &'a Grammar, input: &[TerminalId], window: Window) -> Self {
        Self {
            grammar,
            input: [input, &[TerminalId::END]].concat(),
            window,
            rows: vec![["step", "stack", "input", "action"].map(str::to_owned)],
        }
    }

    fn add(&mut self, stack: String, position: usize, action: String) {
        let name = |&terminal: &TerminalId| self.grammar.terminals[terminal].name.clone();
        let input = self.window.front(&self.input[position..], name).join(" ");
        self.rows
            .push([self.rows.len().to_string(), stack, input, action]);
    }
}
