//! The table-driven LR loop.
//!
//! [`parse`] reads tokens from a [`Source`], keeps the stack of states, and calls generated code to
//! store values and run actions. It ends with the entry's value on its value stack, or with an
//! error. With `List = { "x" => 1, <n:List> "," "x" => n + 1 }`:
//!
//! ```text
//! stack          input     values   move
//!                x , x              shift, then reduce
//! List           , x       1        shift twice
//! List "," "x"             1        reduce
//! List                     2        accept
//! ```
//!
//! Direct code, forks, `#[early]` reductions and `!` all run in this one loop. Constants guard
//! them, so the optimiser removes those that a grammar does not use.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::direct::{Stacks, UNREAD};
use super::forks::{ForkOutcome, ForkReplay};
use super::stack::{History, LazyEngine, Stack, States};
use super::{ErrorOf, Source, Spans};
use crate::error::{ErrorRecovery, ParseError};
use crate::tables::{ACCEPT, Action, END, ERROR, Shape, State, Table, Terminal, corrupt};

/// An action's error, boxed so that a reduction's result stays in registers.
pub type Failure<S> = Box<ErrorOf<S>>;

/// The value stacks of a generated parser.
pub trait Semantics<S: Source> {
    const TABLE: &'static Table<'static>;
    /// Whether any action reads a location.
    const LOCATED: bool;
    /// Whether [`Self::early`] ever returns a reduction.
    const EARLY: bool = false;

    /// Whether the driver recovers with `!`, if the table has that terminal.
    const RECOVERS: bool = true;

    /// Returns [`Self::TABLE`], except in a parser whose table is chosen at run time.
    #[inline(always)]
    fn table(&self) -> &'static Table<'static> {
        Self::TABLE
    }

    /// Returns the first action that is a fork, if any. The forks run from there up to the shifts.
    #[inline(always)]
    fn first_fork(&self) -> Option<Action> {
        None
    }

    /// Returns the `#[early]` reduction that `state` makes before the next token is read, or 0.
    fn early(_state: State) -> Action {
        ERROR
    }

    /// Stores the lookahead's value, if some reduction uses it.
    fn shift(&mut self, terminal: Terminal, source: &mut S);

    /// Stores the value of `!`, if some reduction uses it.
    fn shift_error(&mut self, _recovery: ErrorRecovery<S::Location, S::Token, S::Error>) {}

    /// Only a grammar with `!` needs this, and so only its tokens have to be `Clone`.
    fn clone_token(_token: &S::Token) -> S::Token {
        corrupt()
    }

    /// Drops the value of the symbol that led to the state with this [`Table::ordinal`].
    fn discard(&mut self, _ordinal: usize) {}
}

/// Parses from the state `start`, and leaves the result on its stack in `values`.
///
/// `reduce` runs one reduction. It is separate from `values` because it captures the grammar's
/// parameters, whose types may have lifetimes that no struct could name. For the same reason it is
/// also the way into direct code: if `S::IS_DIRECT`, the driver descends by calling it with the
/// action that shifts *to* the current state.
#[inline(always)]
pub fn parse<V, S, R>(values: &mut V, start: State, source: S, reduce: R) -> Result<(), ErrorOf<S>>
where
    V: Semantics<S>,
    S: Source,
    R: FnMut(&mut V, Action, &mut S, &Spans<S::Location>) -> Result<Shape, Failure<S>>,
{
    let table = values.table();
    let recovery = table.recovery.filter(|_| V::RECOVERS && !S::IS_REPAIRED);
    let first_fork = values.first_fork();
    let (mut lazy_engine, mut replay) = (None, ForkReplay::<S>::EMPTY);
    let mut parser = Parser {
        keeps_spans: recovery.is_some() && source.has_modes(),
        lazy_engine: &mut lazy_engine,
        values,
        source,
        reduce,
        states: States::new(start),
        spans: Spans::EMPTY,
    };
    let mut history = History::new();
    // After an error, `!` acts as the lookahead until it causes no more reductions, while the error
    // waits here. Those reductions run in this loop, so that a parser has one copy of their code.
    let mut pending = None;
    let mut handed_over = parser.take_over(&mut history)?.filter(|&it| it != UNREAD);
    loop {
        let early = V::early(parser.states.top);
        let is_early = V::EARLY && early != ERROR;
        let is_marked = S::IS_DIRECT && handed_over.is_some();
        let mut terminal = if is_early {
            END
        } else if S::IS_DIRECT
            && let Some(terminal) = handed_over.take()
        {
            terminal
        } else if first_fork.is_some()
            && let Some((terminal, saved)) = replay.tokens.pop_front()
        {
            parser.source.restore(saved);
            terminal
        } else {
            parser.next_terminal()
        };
        if !is_marked {
            history.mark(&parser.states);
        }
        loop {
            let mut action = if is_early {
                early
            } else {
                table.action(parser.states.top, terminal)
            };
            let is_plain_shift = action >= table.first_shift;
            if first_fork.is_some_and(|first| (first..table.first_shift).contains(&action)) {
                let (stack, outcome);
                stack = parser
                    .states
                    .view(table, parser.lazy_engine)
                    .for_cold_call();
                // By value: a reference would keep the source out of registers in the loop.
                (parser.source, outcome) = replay.choose(parser.source, stack, terminal);
                action = match outcome {
                    ForkOutcome::Take(action) => action,
                    ForkOutcome::Reject => ERROR,
                    ForkOutcome::RejectLater(terminal, expected) => {
                        return Err(rejection(parser.source, terminal, expected));
                    }
                };
            }
            if recovery == Some(terminal)
                && (action <= ACCEPT || action >= table.first_shift)
                && let Some(error) = pending.take()
            {
                terminal = parser.recover(terminal, error)?;
                history.mark(&parser.states);
            } else if action >= table.first_shift {
                let may_descend = S::IS_DIRECT
                    && is_plain_shift
                    && replay.tokens.is_empty()
                    && replay.choices.is_empty();
                if may_descend && let Some(next) = parser.descend(terminal, &mut history)? {
                    handed_over = Some(next).filter(|&it| it != UNREAD);
                } else {
                    parser.shift(terminal, action - table.first_shift);
                }
                break;
            } else if action <= ACCEPT {
                cold();
                if action == ACCEPT {
                    return Ok(());
                }
                let expected = history.expected(parser.stack());
                let Some(recovery) = recovery else {
                    return Err(rejection(parser.source, terminal, expected));
                };
                pending = Some(parser.syntax_error(terminal, expected)?);
                terminal = recovery;
            } else {
                let shape = parser
                    .run_reduction(action, is_early)
                    .map_err(|failure| *failure)?;
                if shape.pops == 0 && !shape.fused {
                    history.before_empty_reduction(&parser.states);
                }
                parser.states.reduce(table, shape);
                if shape.fused || is_early {
                    break;
                }
            }
        }
    }
}

pub(super) struct Parser<'a, V, S: Source, R> {
    pub values: &'a mut V,
    pub source: S,
    reduce: R,
    pub states: States,
    pub lazy_engine: &'a mut LazyEngine,
    pub spans: Spans<S::Location>,
    /// Whether recovery needs the spans, to undo the mode switches of discarded tokens.
    keeps_spans: bool,
}

impl<V: Semantics<S>, S: Source, R> Parser<'_, V, S, R> {
    #[inline(always)]
    pub fn stack(&mut self) -> Stack<'_> {
        self.states.view(self.values.table(), self.lazy_engine)
    }

    #[inline(always)]
    pub fn is_located(&self) -> bool {
        V::LOCATED || (V::TABLE.recovery.is_some() && self.keeps_spans)
    }
}

impl<V, S, R> Parser<'_, V, S, R>
where
    V: Semantics<S>,
    S: Source,
    R: FnMut(&mut V, Action, &mut S, &Spans<S::Location>) -> Result<Shape, Failure<S>>,
{
    #[inline(always)]
    fn next_terminal(&mut self) -> Terminal {
        self.source
            .next(self.states.view(self.values.table(), self.lazy_engine))
    }

    /// Runs the direct code for this state and lookahead, if there is any, and returns the
    /// lookahead at which it stopped.
    #[inline(always)]
    fn descend(
        &mut self,
        terminal: Terminal,
        history: &mut History,
    ) -> Result<Option<Terminal>, ErrorOf<S>> {
        self.source.prepare_descent(terminal, self.states.top);
        let action = self.values.table().first_shift + self.states.top;
        (self.reduce)(self.values, action, &mut self.source, &self.spans).map_err(|it| *it)?;
        self.take_over(history)
    }

    #[inline(always)]
    fn take_over(&mut self, history: &mut History) -> Result<Option<Terminal>, ErrorOf<S>> {
        let stacks = Stacks {
            spans: self.is_located().then_some(&mut self.spans),
            states: &mut self.states,
            history,
        };
        self.source.hand_over(stacks).map_err(|it| *it)
    }

    #[inline(always)]
    fn shift(&mut self, terminal: Terminal, state: State) {
        self.source.join(self.states.depth, true);
        if self.is_located() {
            self.spans.push(self.source.start(), self.source.end());
        }
        self.values.shift(terminal, &mut self.source);
        self.states.push(state);
    }

    /// Applies a reduction to the values and spans. The caller updates the states.
    #[inline(always)]
    fn run_reduction(&mut self, reduction: Action, is_early: bool) -> Result<Shape, Failure<S>> {
        if S::IS_REPAIRED {
            let Shape { pops, fused, .. } = self.values.table().shape(reduction);
            self.source.join(self.states.depth - pops as usize, fused);
        }
        if self.is_located() && reduction < V::TABLE.first_plain {
            self.spans.push(self.source.start(), self.source.end());
        }
        let shape = (self.reduce)(self.values, reduction, &mut self.source, &self.spans)?;
        if self.is_located() {
            let count = shape.pops as usize + usize::from(shape.fused);
            self.spans.join(count, || {
                if is_early {
                    self.source.end()
                } else {
                    self.source.start()
                }
            });
        }
        Ok(shape)
    }
}

/// Marks the path that calls it as unlikely.
#[cold]
fn cold() {}

/// Returns the error that ends the parse. It takes the source by value, because a reference would
/// keep the source out of registers in the loop.
#[cold]
fn rejection<S: Source>(mut source: S, terminal: Terminal, expected: Vec<String>) -> ErrorOf<S> {
    match source.take_fault() {
        Some(fault) => fault,
        None => unexpected(&mut source, terminal, expected, S::take),
    }
}

/// Returns the error for an unexpected token, or an unexpected end of input.
pub(super) fn unexpected<S: Source>(
    source: &mut S,
    terminal: Terminal,
    expected: Vec<String>,
    token: impl FnOnce(&mut S) -> S::Token,
) -> ErrorOf<S> {
    if terminal == END {
        let location = source.end();
        ParseError::UnrecognizedEof { location, expected }
    } else {
        let token = (source.start(), token(source), source.end());
        ParseError::UnrecognizedToken { token, expected }
    }
}
