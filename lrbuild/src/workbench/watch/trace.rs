//! Writes a parser's moves as a table, for each of the parsing methods.
//!
//! ```text
//! step  stack      input  action
//! 1     0          n n $  shift 2
//! 2     0 n 2      n $    reduce S → n
//! 3     0 S 1      n $    shift 3
//! ```
//!
//! The parser runs once to measure the columns and once to fill them, so no row is stored.

use std::io::{self, Write};
use std::iter::{from_fn, once};

use super::Window;
use crate::automaton::{Move, StateId};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::interpret;
use crate::workbench::notation::{self, write_table};
use crate::workbench::{descent, ll1, precedence};

struct Row {
    stack: Vec<String>,
    /// The index of the next token.
    position: usize,
    action: String,
}

/// `input` does not end in `$`. The stack shows each state after the symbol that led to it.
pub(crate) fn write_lr_trace(
    out: &mut dyn Write,
    parser: &interpret::Parser<'_>,
    input: &[TerminalId],
    window: Window,
) -> io::Result<()> {
    let (grammar, automaton) = (parser.grammar, parser.automaton);
    let show = |&state: &StateId| match automaton.states[state].symbol {
        Some(symbol) => format!("{} {}", grammar.name(symbol), state.0),
        None => state.0.to_string(),
    };
    let (mut parser, mut next) = (parser.interpreter(input).0, Some(0));
    let rows = from_fn(move || {
        let (position, stack) = (next?, window.back(parser.states(), show));
        let terminal = *input.get(position).unwrap_or(&TerminalId::END);
        let top = &automaton.states[*parser.states().last()?];
        let fork = top.fork(terminal).map_or("", |_| "fork: ");
        let action;
        (action, next) = match parser.step(terminal) {
            Move::Shift(target) => (format!("shift {}", target.0), Some(position + 1)),
            Move::Reduce(it) => (
                format!("reduce {}", notation::production(grammar, it)),
                next,
            ),
            Move::Accept => ("accept".to_owned(), None),
            Move::Error => ("error".to_owned(), None),
        };
        Some(Row {
            stack,
            position,
            action: format!("{fork}{action}"),
        })
    });
    write_rows(out, grammar, input, window, rows)
}

/// The stack has its top on the right.
pub(crate) fn write_ll1_trace(
    out: &mut dyn Write,
    parser: ll1::Parser<'_>,
    input: &[TerminalId],
    window: Window,
) -> io::Result<()> {
    use ll1::Step;
    let grammar = parser.grammar();
    let name = |terminal| grammar.name(Symbol::Terminal(terminal));
    let mut running = Some(parser);
    let rows = from_fn(move || {
        let parser = running.as_mut()?;
        let stack = prediction(grammar, parser.stack(), window);
        let (position, step) = (parser.position(), parser.step());
        let action = match step {
            Step::Expand(it) => format!("expand {}", notation::production(grammar, it)),
            Step::Match(terminal) => format!("match {}", name(terminal)),
            Step::Skip(terminal) => format!("error: skip {}", name(terminal)),
            Step::Pop(symbol) => format!("error: pop {}", grammar.name(symbol)),
            Step::Accept => "accept".to_owned(),
            Step::Reject => "reject".to_owned(),
        };
        running.take_if(|_| matches!(step, Step::Accept | Step::Reject));
        Some(Row {
            stack,
            position,
            action,
        })
    });
    write_rows(out, grammar, input, window, rows)
}

/// The stack has its top on the right. The trace stops after `max_rows`.
pub(crate) fn write_descent_trace(
    out: &mut dyn Write,
    parser: descent::Parser<'_>,
    input: &[TerminalId],
    window: Window,
    max_rows: usize,
) -> io::Result<()> {
    use descent::Step;
    let grammar = parser.grammar;
    let name = |terminal| grammar.name(Symbol::Terminal(terminal));
    let mut running = Some(parser);
    let rows = from_fn(move || {
        let parser = running.as_mut()?;
        let stack = prediction(grammar, parser.stack(), window);
        let (position, step) = (parser.position(), parser.step());
        let action = match step {
            Step::Try(it) => format!("try {}", notation::production(grammar, it)),
            Step::Match(terminal) => format!("match {}", name(terminal)),
            Step::Mismatch(terminal) => format!("mismatch: expected {}", name(terminal)),
            Step::RetreatOver(terminal) => format!("retreat over {}", name(terminal)),
            Step::RetreatFrom(it) => format!("retreat from {}", notation::production(grammar, it)),
            Step::Accept => "accept".to_owned(),
            Step::Reject => "reject".to_owned(),
            Step::GiveUp => "give up".to_owned(),
        };
        running.take_if(|_| step.is_last());
        Some(Row {
            stack,
            position,
            action,
        })
    });
    write_rows(out, grammar, input, window, rows.take(max_rows))
}

/// Each action follows the relation that calls for it: `id ⋗ '+': reduce F → id`.
pub(crate) fn write_precedence_trace(
    out: &mut dyn Write,
    parser: precedence::Parser<'_>,
    input: &[TerminalId],
    window: Window,
) -> io::Result<()> {
    use precedence::Step;
    let grammar = parser.grammar();
    let mut running = Some(parser);
    let rows = from_fn(move || {
        let parser = running.as_mut()?;
        let stack = window.back(parser.stack(), |it| grammar.name(it.symbol).to_owned());
        let (position, step) = (parser.position(), parser.step());
        let next = &grammar.terminals[*input.get(position).unwrap_or(&TerminalId::END)].name;
        running.take_if(|_| matches!(step, Step::Accept | Step::Error(_)));
        let action = match step {
            Step::Shift(left, relation) => {
                format!("{} {} {next}: shift", grammar.name(left), relation.sign())
            }
            Step::Reduce(left, fitting) => {
                let fitting = fitting.iter().map(|&it| notation::production(grammar, it));
                let fitting = Vec::from_iter(fitting).join(", or ");
                format!("{} ⋗ {next}: reduce {fitting}", grammar.name(left))
            }
            Step::Accept => "accept".to_owned(),
            Step::Error(fault) => format!("error: {}", describe_fault(grammar, &fault, window)),
        };
        Some(Row {
            stack,
            position,
            action,
        })
    });
    write_rows(out, grammar, input, window, rows)
}

/// Says why a precedence parser stopped. The trace and the error share this wording.
pub(crate) fn describe_fault(
    grammar: &Grammar,
    fault: &precedence::Fault,
    window: Window,
) -> String {
    let name = |&symbol: &Symbol| grammar.name(symbol).to_owned();
    match fault {
        precedence::Fault::Unrelated(left, right) => {
            format!("{} cannot follow {}", name(right), name(left))
        }
        precedence::Fault::NoProduction(phrase) => {
            format!(
                "no production fits the phrase {}",
                window.front(phrase, name).join(" ")
            )
        }
        precedence::Fault::WrongRule(rule) => {
            format!(
                "the input reduces to {}, and not to the start rule",
                name(rule)
            )
        }
    }
}

/// Shows the stack of a top-down parser, with `$` at the bottom.
fn prediction(grammar: &Grammar, stack: &[Symbol], window: Window) -> Vec<String> {
    let mut shown = window.back(stack, |&it| grammar.name(it).to_owned());
    shown.insert(0, "$".to_owned());
    shown
}

fn write_rows(
    out: &mut dyn Write,
    grammar: &Grammar,
    input: &[TerminalId],
    window: Window,
    rows: impl Iterator<Item = Row> + Clone,
) -> io::Result<()> {
    let input = [input, &[TerminalId::END]].concat();
    let name = |&terminal: &TerminalId| grammar.terminals[terminal].name.clone();
    let rows = rows.zip(1_u64..).map(|(row, number)| {
        let remaining = window.front(&input[row.position..], name).join(" ");
        [
            number.to_string(),
            row.stack.join(" "),
            remaining,
            row.action,
        ]
    });
    let head = ["step", "stack", "input", "action"].map(str::to_owned);
    write_table(out, once(head).chain(rows))
}
