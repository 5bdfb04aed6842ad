//! Runs the [`Interpreter`] on any grammar, including one whose automaton forks.
//!
//! The interpreter has one stack, so it cannot follow several choices. For such a grammar the
//! runtime's engine parses the input first and records the choice that survives at each fork. The
//! interpreter then replays those choices to build the tree.

use lrbuild_runtime::internal::Engine;
use lrbuild_runtime::v2 as runtime;

use super::{Interpreter, Rejection, Tree};
use crate::automaton::{Automaton, Move};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::live;
use crate::table::{self, FIRST_REDUCTION, Table};

pub(crate) struct Parser<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub entry: usize,
    /// If the automaton forks, its unoptimised table, in the generator's form and the runtime's.
    forking: Option<(Table, &'static runtime::Table<'static>)>,
}

/// A recogniser that is fed alongside a lexer, and says which terminals can come next.
pub(crate) enum Recogniser<'a> {
    Plain(Interpreter<'a>),
    Forking(Box<Engine>),
}

impl<'a> Parser<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, entry: usize) -> Self {
        let forking = automaton.has_forks().then(|| {
            let table = table::plain(grammar, automaton);
            let live = live::parse_table(grammar, &table);
            (table, live)
        });
        Self {
            grammar,
            automaton,
            entry,
            forking,
        }
    }

    pub fn recogniser(&self) -> Recogniser<'a> {
        match &self.forking {
            None => Recogniser::Plain(Interpreter::new(self.grammar, self.automaton, self.entry)),
            Some((table, live)) => {
                Recogniser::Forking(Box::new(Engine::new(live, table.starts[self.entry])))
            }
        }
    }

    /// `input` does not end in `$`.
    pub fn parse(&self, input: &[TerminalId]) -> Result<Tree, Rejection> {
        let (mut interpreter, rejection) = self.interpreter(input);
        rejection.map_or(Ok(()), Err)?;
        for &terminal in input.iter().chain(&[TerminalId::END]) {
            if interpreter.feed(terminal) == Move::Error {
                return Err(Rejection {
                    position: interpreter.shifted,
                    expected: interpreter.expected(),
                });
            }
        }
        Ok(interpreter.into_tree())
    }

    /// Returns an interpreter that is loaded with the choice of each fork that `input` resolves. If
    /// the automaton forks, also returns the engine's rejection of `input`, if any.
    pub fn interpreter(&self, input: &[TerminalId]) -> (Interpreter<'a>, Option<Rejection>) {
        let mut interpreter = Interpreter::new(self.grammar, self.automaton, self.entry);
        let Some((table, live)) = &self.forking else {
            return (interpreter, None);
        };
        let mut engine = Engine::new(live, table.starts[self.entry]);
        engine.choices = Some(Vec::new());
        let mut terminals = input.iter().chain(&[TerminalId::END]);
        let rejection = terminals
            .position(|it| !engine.advance(it.0))
            .map(|position| {
                let is_expected = |it: &TerminalId| {
                    !engine.has_too_many_readings && engine.accepts(engine.current(), it.0)
                };
                let expected = self.grammar.terminals.ids().filter(is_expected).collect();
                Rejection { position, expected }
            });
        let reduced = |action: u32| -> Option<ProductionId> {
            Some(
                table
                    .reductions
                    .get(action.checked_sub(FIRST_REDUCTION)? as usize)?
                    .production,
            )
        };
        let choices = engine.choices.into_iter().flatten().map(reduced);
        // The engine does not record accepting as a choice, so add one for it.
        interpreter.choices = choices.chain(rejection.is_none().then_some(None)).collect();
        (interpreter, rejection)
    }
}

impl Recogniser<'_> {
    pub fn accepts(&mut self, terminal: TerminalId) -> bool {
        match self {
            Self::Plain(interpreter) => interpreter.accepts(terminal),
            Self::Forking(engine) => engine.accepts(engine.current(), terminal.0),
        }
    }

    /// Returns whether the terminal was shifted or accepted.
    pub fn feed(&mut self, terminal: TerminalId) -> bool {
        match self {
            Self::Plain(interpreter) => interpreter.feed(terminal) != Move::Error,
            Self::Forking(engine) => engine.advance(terminal.0),
        }
    }
}
