//! The runtime support for *direct code*, and the hand-over between it and the table driver.
//!
//! Direct code is the automaton as generated functions that call each other (recursive
//! ascent-descent), with values in locals. It handles only the shifts and reductions of valid
//! input. At anything else (an error, a fork, a contextual token, too deep a stack) it *stops*:
//! each function spills its locals to the value stacks and returns, and the driver continues from
//! the same state. The driver *descends* into direct code again where the next rule starts.
//!
//! So that the driver can rebuild its stack, direct code writes each state to an array before it
//! pushes another. A *depth* counts the symbols since the descent, and indexes these arrays. With
//! `List = { "x", List "," "x" }` and the input `x , ,`:
//!
//! ```text
//! direct code   shifts "x", reduces it to List, and shifts ","      depth 2
//!               has no move for ",": stops, and spills the value of List
//! hand_over     pushes the states of List and "," on the driver's stack
//! driver        finds no action for ",", and reports the error
//! ```

use alloc::boxed::Box;

use super::stack::{History, States};
use super::{ErrorOf, Failure, Source, Spans, Stack};
use crate::tables::{State, Table, Terminal};

/// Stands in for the lookahead when direct code could not read it, and the driver must.
pub const UNREAD: Terminal = Terminal::MAX;

/// The length of the arrays that a depth indexes. Indices are taken modulo this to avoid bounds
/// checks, but generated code never reaches it.
pub(crate) const SLOTS: usize = 256;
/// Direct code stops once its frames take this much of the thread's stack.
const STACK_BYTES: usize = 48 << 10;

/// A set of terminals, as bits.
pub struct Set<const N: usize>(pub [u64; N]);

/// What direct code records for each symbol besides its value: nothing, its span, or its position
/// in a tree.
pub trait Marks<S: Source> {
    /// Called when the lookahead is shifted, and becomes the symbol at `depth`.
    #[inline(always)]
    fn shift(&mut self, _depth: usize, _terminal: Terminal, _: &S) {}

    /// Called when an empty production is reduced, and becomes the symbol at `depth`.
    #[inline(always)]
    fn empty(&mut self, _depth: usize, _: &S) {}

    /// Called when direct code stops with `depth` symbols on its stack.
    #[inline(always)]
    fn stop(&mut self, _depth: usize) {}

    #[inline(always)]
    fn span(&self, _depth: usize) -> Option<(S::Location, S::Location)> {
        None
    }
}

impl<S: Source> Marks<S> for () {}

/// The start and the end of each symbol.
pub struct Places<L>([(L, L); SLOTS]);

impl<L: Clone + Default> Places<L> {
    #[inline(always)]
    #[expect(clippy::new_without_default, reason = "only generated code calls it")]
    pub fn new() -> Self {
        Self(core::array::from_fn(|_| Default::default()))
    }

    #[inline(always)]
    pub fn start(&self, depth: usize) -> L {
        self.0[depth % SLOTS].0.clone()
    }

    #[inline(always)]
    pub fn end(&self, depth: usize) -> L {
        self.0[depth % SLOTS].1.clone()
    }

    /// Merges the spans of the symbols from `first` to `last` into the span at `first`.
    #[inline(always)]
    pub fn join(&mut self, first: usize, last: usize) {
        self.0[first % SLOTS].1 = self.end(last);
    }
}

impl<S: Source> Marks<S> for Places<S::Location> {
    #[inline(always)]
    fn shift(&mut self, depth: usize, _: Terminal, source: &S) {
        self.0[depth % SLOTS] = (source.start(), source.end());
    }

    #[inline(always)]
    fn empty(&mut self, depth: usize, source: &S) {
        self.0[depth % SLOTS] = (source.start(), source.start());
    }

    fn span(&self, depth: usize) -> Option<(S::Location, S::Location)> {
        Some(self.0[depth % SLOTS].clone())
    }
}

/// The state of a parser that runs direct code.
///
/// `M` is the `Marks`, `V` the value stacks, and `P` the grammar's parameters. With `INLINE`,
/// each shift has its own copy of the scanner, which the optimiser specialises for the tokens that
/// can follow.
pub struct Direct<S: Source, M, V, P, const INLINE: bool> {
    /// The lookahead.
    pub terminal: Terminal,
    pub source: S,
    pub marks: M,
    /// The values that were spilled at a stop, the innermost first.
    pub spilled: V,
    pub parameters: P,
    table: &'static Table<'static>,
    states: [u16; SLOTS],
    last_shift: LastShift,
    /// The states that empty reductions have overwritten since the last shift, at their old depths.
    overwritten: [u16; SLOTS],
    max_depth: usize,
    /// The address of the thread's stack when this parser was created.
    stack_base: usize,
    /// Where direct code stopped: the depth and the top state.
    stop: Option<(usize, State)>,
    failure: Option<Failure<S>>,
}

/// The stack as it was before the lookahead caused any reduction, from which the expected terminals
/// are computed. Bits 0 to 15 hold its top state, bits 16 to 23 its depth, and the rest how many
/// states below the top have been overwritten.
#[derive(Clone, Copy)]
struct LastShift(u32);

impl LastShift {
    #[inline(always)]
    fn new(depth: usize, top: u16) -> Self {
        Self(u32::from(top) | (depth as u32) << 16)
    }

    #[inline(always)]
    fn depth(self) -> usize {
        usize::from((self.0 >> 16) as u8)
    }

    /// The number of its states that `Direct::states` still holds.
    #[inline(always)]
    fn intact(self) -> usize {
        self.depth() - (self.0 >> 24) as usize
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}

impl<S: Source, M: Marks<S>, V, P, const INLINE: bool> Direct<S, M, V, P, INLINE> {
    #[inline(always)]
    pub fn new(
        table: &'static Table<'static>,
        max_depth: usize,
        source: S,
        marks: M,
        spilled: V,
        parameters: P,
    ) -> Self {
        Self {
            terminal: UNREAD,
            source,
            marks,
            spilled,
            parameters,
            table,
            states: [0; SLOTS],
            last_shift: LastShift(0),
            overwritten: [0; SLOTS],
            max_depth,
            stack_base: stack_address(),
            stop: None,
            failure: None,
        }
    }

    /// Reads the first token.
    #[inline(always)]
    pub fn begin(&mut self, start: u16) {
        self.read(0, start);
    }

    /// Whether the lookahead is in `set`.
    #[inline(always)]
    pub fn at<const N: usize>(&self, set: &Set<N>) -> bool {
        let word = set.0.get(self.terminal as usize / 64);
        word.is_some_and(|it| it >> (self.terminal % 64) & 1 != 0)
    }

    /// Whether direct code must stop, so as not to overflow its arrays or the thread's stack.
    #[inline(always)]
    pub fn is_deep(&self, depth: usize) -> bool {
        depth >= self.max_depth || self.stack_base.abs_diff(stack_address()) > STACK_BYTES
    }

    /// Records the state at `depth` before another is pushed on it. A shift must follow.
    #[inline(always)]
    pub fn leave(&mut self, depth: usize, state: u16) {
        self.states[depth % SLOTS] = state;
    }

    /// Shifts the lookahead, so that `target` is the state at `depth`, and reads the next token.
    #[inline(always)]
    pub fn shift(&mut self, depth: usize, target: u16) {
        if INLINE {
            self.shift_inline(depth, target);
        } else {
            self.shift_out_of_line(depth, target);
        }
    }

    #[inline(always)]
    fn shift_inline(&mut self, depth: usize, target: u16) {
        self.marks.shift(depth, self.terminal, &self.source);
        self.read(depth, target);
    }

    #[inline(always)]
    fn read(&mut self, depth: usize, top: u16) {
        self.last_shift = LastShift::new(depth, top);
        self.terminal = match INLINE {
            true => self.source.next_in(self.table, top.into()),
            false => self.source.next_alone(self.table, top.into()),
        };
    }

    #[inline(never)]
    fn shift_out_of_line(&mut self, depth: usize, target: u16) {
        self.shift_inline(depth, target);
    }

    /// Pushes an empty symbol on the state at `depth`.
    #[inline]
    pub fn empty(&mut self, depth: usize, state: u16) {
        for slot in depth..self.last_shift.intact() {
            self.overwritten[slot % SLOTS] = self.states[slot % SLOTS];
            self.last_shift.0 += 1 << 24;
        }
        self.leave(depth, state);
        self.marks.empty(depth + 1, &self.source);
    }

    #[cold]
    #[inline(never)]
    pub fn stop(&mut self, depth: usize, top: u16) {
        self.marks.stop(depth);
        self.stop = Some((depth, top.into()));
    }

    /// Ends a descent that has reduced `rule`, by a stop in that rule's goto state.
    #[inline]
    pub fn finish(&mut self, rule: u32) {
        self.marks.stop(1);
        self.stop = Some((1, self.table.goto(self.states[0].into(), rule)));
    }

    #[cold]
    #[inline(never)]
    pub fn fail(&mut self, error: ErrorOf<S>) {
        self.failure = Some(Box::new(error));
    }
}

/// The driver's stacks, onto which direct code hands over.
pub struct Stacks<'a, L> {
    pub(super) states: &'a mut States,
    pub(super) history: &'a mut History,
    pub(super) spans: Option<&'a mut Spans<L>>,
}

impl<S: Source, M: Marks<S>, V, P, const INLINE: bool> Source for &mut Direct<S, M, V, P, INLINE> {
    type Location = S::Location;
    type Token = S::Token;
    type Error = S::Error;
    type Saved = S::Saved;

    const IS_DIRECT: bool = true;

    #[inline(always)]
    fn prepare_descent(&mut self, terminal: Terminal, top: State) {
        (self.terminal, self.states[0]) = (terminal, top as u16);
    }

    fn hand_over(
        &mut self,
        stacks: Stacks<'_, S::Location>,
    ) -> Result<Option<Terminal>, Failure<Self>> {
        self.failure.take().map_or(Ok(()), Err)?;
        let Some((depth, top)) = self.stop.take() else {
            return Ok(None);
        };
        let Stacks {
            states,
            history,
            spans,
        } = stacks;
        let (base, last) = (states.depth, self.last_shift);
        for slot in 1..=last.depth() {
            states.push(State::from(match slot {
                _ if slot == last.depth() => last.0 as u16,
                _ if slot < last.intact() => self.states[slot],
                _ => self.overwritten[slot],
            }));
        }
        history.mark(states);
        let state = |slot: usize| {
            if slot == depth {
                top
            } else {
                self.states[slot].into()
            }
        };
        let common = depth.min(last.intact());
        (states.depth, states.top) = (base + common, state(common));
        for slot in common + 1..=depth {
            history.before_empty_reduction(states);
            states.push(state(slot));
        }
        if let Some(spans) = spans {
            let all = (1..=depth).filter_map(|slot| self.marks.span(slot));
            all.for_each(|(start, end)| spans.push(start, end));
        }
        Ok(Some(self.terminal))
    }

    #[inline(never)]
    fn next(&mut self, stack: Stack<'_>) -> Terminal {
        self.source.next(stack)
    }

    fn next_in_recovery(&mut self, stack: Stack<'_>) -> Terminal {
        self.source.next_in_recovery(stack)
    }

    fn has_modes(&self) -> bool {
        self.source.has_modes()
    }

    fn discard(&mut self, start: &S::Location) -> Result<(), ErrorOf<S>> {
        self.source.discard(start)
    }

    fn start(&self) -> S::Location {
        self.source.start()
    }

    fn end(&self) -> S::Location {
        self.source.end()
    }

    fn take(&mut self) -> S::Token {
        self.source.take()
    }

    fn peek<R>(&self, look: impl FnOnce(&S::Token) -> R) -> R {
        self.source.peek(look)
    }

    fn save(&mut self) -> S::Saved {
        self.source.save()
    }

    fn restore(&mut self, saved: S::Saved) {
        self.source.restore(saved);
    }

    fn take_fault(&mut self) -> Option<ErrorOf<S>> {
        self.source.take_fault()
    }
}
