//! Selects the *hot* states of the DFA, which are compiled to code, and optimises them.
//!
//! The hot states are those that ASCII text reaches, up to a budget. Whatever else a token needs
//! (Unicode classes, backtracking to a shorter match, a mode switch, context, hooks) is handed over
//! to the table scanner. [`Lexer::hot_graphs`] lists the passes, which give one [`HotGraph`] for
//! each mode:
//!
//! ```text
//! match { r"[0-9]+" => NUMBER, "+", r"[ \t]+" => {} }
//!
//! shortcuts   skip one space; look up "+" as a single-byte token
//! start       on 0-9 go to A; on space or tab go to B; else hand over
//! A           run over 0-9, then the token NUMBER
//! B           run over spaces and tabs, then skip the text
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::{IndexMap, IndexSet};

use super::dfa::DfaState;
use super::minimise::{minimise, split_entrances};
use super::{Keywords, Lexer};
use crate::collections::{Id, IdVec, StableSort, define_id};
use crate::grammar::TerminalId;
use crate::program::ModeId;

/// The budget for one mode.
const MAX_HOT_STATES: usize = 320;
/// The budget for all modes together.
const MAX_TOTAL_HOT_STATES: usize = 1000;
/// Limits a hot state's distance from the start, as generated code nests one level for each byte of
/// a token, loops aside.
const MAX_COST: usize = 48;
/// Limits the ranges of a [`Run`]. Each costs three instructions for every eight bytes.
const MAX_RUN_RANGES: usize = 5;

/// Every byte that can occur in the UTF-8 of a non-ASCII character.
const NON_ASCII: ByteRange = (0x80, 0xf4);

/// Both ends are included.
pub(crate) type ByteRange = (u8, u8);

define_id!(HotId);

impl HotId {
    pub const START: Self = Self(0);
}

/// The hot states of one mode, and two shortcuts that are tried before its start state.
pub(crate) struct HotGraph {
    /// Whether one space before a token can be skipped with a single comparison.
    pub skips_one_space: bool,
    /// The one-byte tokens that start no longer token. A table lookup tells them apart without a
    /// branch.
    pub single_byte_tokens: Vec<(u8, TerminalId)>,
    pub states: IdVec<HotId, HotState>,
    pub keywords: Option<Keywords>,
}

#[derive(Clone)]
pub(crate) struct HotState {
    /// Replaces the state's edge to itself, which is then not among `edges`.
    pub run: Option<Run>,
    pub edges: IndexMap<Target, Vec<ByteRange>>,
    /// What happens on a byte without an edge.
    pub outcome: Outcome,
}

/// A loop of one state, which the runtime scans eight bytes at a time.
#[derive(Clone)]
pub(crate) enum Run {
    /// Continues while the bytes are in these ranges.
    In(Vec<ByteRange>),
    /// Continues until a byte is in these ranges. It includes all non-ASCII characters.
    Until(Vec<ByteRange>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    State(HotId),
    HandOver,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Outcome {
    Token(TerminalId),
    /// Trivia, with its kind in a tree. The kind is 0 if a tree treats it as white space.
    Skip(u16),
    /// An identifier or one of the mode's [`Keywords`], as a hash lookup decides.
    Word,
    HandOver,
}

impl Lexer {
    pub fn hot_graphs(&self) -> IdVec<ModeId, HotGraph> {
        let budget = (MAX_TOTAL_HOT_STATES / self.modes.len()).clamp(1, MAX_HOT_STATES);
        let graph = |&start| {
            let keywords = self.keywords(start);
            let hot = self.nearest_states(start, budget, keywords.as_ref());
            let states = hot
                .iter()
                .map(|&state| self.hot_state(state, &hot, keywords.as_ref()));
            let mut states = minimise(&states.collect());
            split_entrances(&mut states);
            find_runs(&mut states);
            HotGraph {
                skips_one_space: can_skip_one_space(&states),
                single_byte_tokens: take_single_byte_tokens(&mut states),
                states,
                keywords,
            }
        };
        self.dfa.starts.iter().map(graph).collect()
    }

    /// Follows an edge of the DFA, but goes to the identifier state in place of a keyword's state.
    fn next(&self, state: DfaState, byte: u8, keywords: Option<&Keywords>) -> DfaState {
        let next = self.dfa.next(state, byte);
        keywords
            .filter(|it| it.is_merged[next])
            .map_or(next, |it| it.identifier_state)
    }

    /// Returns the states nearest to `start`, by Dijkstra's algorithm. Letters cost more than other
    /// bytes, so that keywords are the first to be left out.
    fn nearest_states(
        &self,
        start: DfaState,
        budget: usize,
        keywords: Option<&Keywords>,
    ) -> IndexSet<DfaState> {
        let mut hot = IndexSet::new();
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((cost, state))) = queue.pop() {
            if hot.len() == budget || cost > MAX_COST {
                break;
            }
            if !hot.insert(state) {
                continue;
            }
            let mut previous = DfaState::DEAD;
            for byte in 0..0x80_u8 {
                let next = self.next(state, byte, keywords);
                if next != previous && next != DfaState::DEAD && !hot.contains(&next) {
                    let step = if byte.is_ascii_alphabetic() { 3 } else { 1 };
                    queue.push(Reverse((cost + step, next)));
                }
                previous = next;
            }
        }
        hot
    }

    fn hot_state(
        &self,
        state: DfaState,
        hot: &IndexSet<DfaState>,
        keywords: Option<&Keywords>,
    ) -> HotState {
        let own_keywords = keywords.filter(|it| it.identifier_state == state);
        let target = |next| {
            hot.get_index_of(&next)
                .map(HotId::new)
                .map_or(Target::HandOver, Target::State)
        };
        let mut edges: IndexMap<_, Vec<_>> = IndexMap::new();
        for (range, next) in ranges(|byte| self.next(state, byte, keywords)) {
            if next != DfaState::DEAD {
                edges.entry(target(next)).or_default().push(range);
            }
        }
        let may_be_keyword = own_keywords.is_some_and(|it| it.differs_beyond_ascii);
        match self.after_any_non_ascii(state).filter(|_| !may_be_keyword) {
            Some(DfaState::DEAD) => {}
            next => edges
                .entry(next.map_or(Target::HandOver, target))
                .or_default()
                .push(NON_ASCII),
        }
        HotState {
            run: None,
            edges,
            outcome: own_keywords.map_or(self.outcome(state), |_| Outcome::Word),
        }
    }

    /// Returns what generated code does with a token that ends in `state`.
    pub(super) fn outcome(&self, state: DfaState) -> Outcome {
        let best = self.dfa.states[state].matches.first();
        best.map(|&id| &self.patterns[id])
            .filter(|it| {
                !it.contextual && it.switch.is_none() && it.hook.is_none() && !it.continues_line
            })
            .map_or(Outcome::HandOver, |it| {
                it.terminal.map_or(Outcome::Skip(it.trivia), Outcome::Token)
            })
    }

    /// Returns the state that every non-ASCII character leads to, if it is the same for all.
    fn after_any_non_ascii(&self, state: DfaState) -> Option<DfaState> {
        let mut agreed = None;
        for sequence in regex_syntax::utf8::Utf8Sequences::new('\u{80}', char::MAX) {
            let mut states = vec![state];
            for range in sequence.as_slice() {
                let classes = self.dfa.classes[range.start as usize] as usize
                    ..=self.dfa.classes[range.end as usize] as usize;
                let rows = states
                    .iter()
                    .map(|&it| &self.dfa.states[it].next[classes.clone()]);
                states = rows
                    .flat_map(|row| row.chunk_by(|a, b| a == b))
                    .map(|it| it[0])
                    .collect();
                states.stable_sort();
                states.dedup();
            }
            if states
                .iter()
                .any(|&last| *agreed.get_or_insert(last) != last)
            {
                return None;
            }
        }
        agreed
    }
}

/// Turns each state's edge to itself into a [`Run`], if it has few enough ranges.
fn find_runs(states: &mut IdVec<HotId, HotState>) {
    // Generated code reads bytes, so it can follow a non-ASCII edge only into a state that loops on
    // all such bytes. Any other non-ASCII edge has to hand over.
    let loops = states.enumerate().map(|(id, it)| {
        it.edges
            .get(&Target::State(id))
            .is_some_and(|it| it.contains(&NON_ASCII))
    });
    let loops: IdVec<HotId, _> = loops.collect();
    for (id, state) in (0..).map(HotId).zip(states.iter_mut()) {
        let mut edges = state.edges.iter_mut();
        let unfit = edges.find(|(target, ranges)| {
            matches!(target, Target::State(next) if !loops[*next]) && ranges.contains(&NON_ASCII)
        });
        if let Some((_, ranges)) = unfit {
            ranges.retain(|&it| it != NON_ASCII);
            state.edges.retain(|_, ranges| !ranges.is_empty());
            state
                .edges
                .entry(Target::HandOver)
                .or_default()
                .push(NON_ASCII);
        }
        state.run = state.edges.get(&Target::State(id)).and_then(|own| run(own));
        if state.run.is_some() {
            state.edges.shift_remove(&Target::State(id));
        }
    }
}

/// Whether skipping one space and starting again gives the same tokens. That requires the space to
/// begin a run of trivia which continues in the same way from any of its bytes.
fn can_skip_one_space(states: &IdVec<HotId, HotState>) -> bool {
    let start = &states[HotId::START];
    let hands_over = |state: &HotState| {
        state
            .edges
            .get(&Target::HandOver)
            .is_some_and(|it| it.contains(&NON_ASCII))
    };
    start.edges.iter().any(|(target, entrance)| {
        let Target::State(next) = *target else {
            return false;
        };
        let blank = &states[next];
        // A hand-over is safe, as the table scanner starts again from before the space.
        let ends_with_its_run = blank.edges.is_empty()
            || (blank.edges.values().eq([&[NON_ASCII]]) && hands_over(blank) && hands_over(start));
        entrance
            .iter()
            .any(|&(first, last)| (first..=last).contains(&b' '))
            && matches!(&blank.run, Some(Run::In(run)) if run == entrance)
            && blank.outcome == Outcome::Skip(0)
            && ends_with_its_run
    })
}

/// Removes the start state's edges to one-byte tokens, and returns those tokens.
fn take_single_byte_tokens(states: &mut IdVec<HotId, HotState>) -> Vec<(u8, TerminalId)> {
    let mut singles = Vec::new();
    let mut edges = std::mem::take(&mut states[HotId::START].edges);
    edges.retain(|target, ranges| {
        if let Target::State(next) = *target
            && let Outcome::Token(terminal) = states[next].outcome
            && states[next].is_leaf()
        {
            let bytes = ranges.iter().flat_map(|&(first, last)| first..=last);
            singles.extend(bytes.map(|byte| (byte, terminal)));
            return false;
        }
        true
    });
    states[HotId::START].edges = edges;
    singles
}

impl HotState {
    pub fn successors(&self) -> impl Iterator<Item = HotId> {
        self.edges.keys().filter_map(|target| match *target {
            Target::State(next) => Some(next),
            Target::HandOver => None,
        })
    }

    pub fn is_leaf(&self) -> bool {
        self.run.is_none() && self.edges.is_empty()
    }
}

/// Returns the run for a state that loops on the bytes `own`, unless it needs too many ranges.
fn run(own: &[ByteRange]) -> Option<Run> {
    let (run, ranges): (fn(_) -> _, Vec<_>) = if own.contains(&NON_ASCII) {
        let stays = |byte| {
            own.iter()
                .any(|&(first, last)| (first..=last).contains(&byte))
        };
        let exits = ranges(stays).into_iter().filter(|&(_, stays)| !stays);
        (Run::Until, exits.map(|(range, _)| range).collect())
    } else {
        (Run::In, own.to_vec())
    };
    (ranges.len() <= MAX_RUN_RANGES).then(|| run(ranges))
}

/// Cuts ASCII into the longest ranges on which `value` is constant.
fn ranges<T: PartialEq>(value: impl Fn(u8) -> T) -> Vec<(ByteRange, T)> {
    let mut ranges: Vec<(ByteRange, T)> = Vec::new();
    for byte in 0..0x80 {
        let value = value(byte);
        match ranges.last_mut() {
            Some((range, last)) if *last == value => range.1 = byte,
            _ => ranges.push(((byte, byte), value)),
        }
    }
    ranges
}
