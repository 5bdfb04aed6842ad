//! The part of the DFA that is worth compiling to code.
//!
//! It is what ASCII reaches, up to a budget. Whatever else a token needs (Unicode classes, going
//! back to a shorter match, modes, context, hooks) is handed over to the table scanner.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::{IndexMap, IndexSet};

use super::dfa::DfaState;
use super::minimise::{minimise, split_entrances};
use super::{Keywords, Lexer};
use crate::collections::{Id, IdVec, StableSort, define_id};
use crate::grammar::TerminalId;
use crate::program::ModeId;

/// For one mode, and for all together.
const MAX_HOT_STATES: usize = 320;
const MAX_HOT_STATES_IN_ALL: usize = 1000;
/// Code nests once for each byte of a token, loops aside.
const MAX_COST: usize = 48;
/// Each range costs three instructions for every eight bytes.
const MAX_RUN_RANGES: usize = 5;

/// The bytes of UTF-8 beyond ASCII.
const HIGH: ByteRange = (0x80, 0xf4);

/// Both ends are included.
pub(crate) type ByteRange = (u8, u8);

define_id!(HotId);

impl HotId {
    pub const START: Self = Self(0);
}

/// One mode, with two short cuts that go before its start state.
pub(crate) struct HotGraph {
    /// Whether a space before a token can be passed over with one comparison.
    pub passes_a_space: bool,
    /// The tokens of one byte that start no longer token. A lookup finds them without a branch.
    pub singles: Vec<(u8, TerminalId)>,
    pub states: IdVec<HotId, HotState>,
    pub keywords: Option<Keywords>,
}

#[derive(Clone)]
pub(crate) struct HotState {
    /// Skips all the bytes that would lead straight back here. They are not among the edges.
    pub run: Option<Run>,
    pub edges: IndexMap<Target, Vec<ByteRange>>,
    /// What happens on a byte without an edge.
    pub outcome: Outcome,
}

#[derive(Clone)]
pub(crate) enum Run {
    In(Vec<ByteRange>),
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
    /// With its kind in a tree, or 0.
    Skip(u16),
    /// A name, or one of the mode's [`Keywords`].
    Word,
    HandOver,
}

impl Lexer {
    pub fn hot_graphs(&self) -> IdVec<ModeId, HotGraph> {
        let budget = (MAX_HOT_STATES_IN_ALL / self.modes.len()).clamp(1, MAX_HOT_STATES);
        let graph = |&start| {
            let keywords = self.keywords(start);
            let hot = self.choose(start, budget, keywords.as_ref());
            let states = hot
                .iter()
                .map(|&state| self.hot_state(state, &hot, keywords.as_ref()));
            let mut states = minimise(&states.collect());
            split_entrances(&mut states);
            find_runs(&mut states);
            HotGraph {
                passes_a_space: may_pass_a_space(&states),
                singles: take_singles(&mut states),
                states,
                keywords,
            }
        };
        self.dfa.starts.iter().map(graph).collect()
    }

    fn next(&self, state: DfaState, byte: u8, keywords: Option<&Keywords>) -> DfaState {
        let next = self.dfa.next(state, byte);
        keywords
            .filter(|it| it.is_merged[next])
            .map_or(next, |it| it.name_state)
    }

    /// Takes the nearest states. Letters count for more, so that keywords are the first to go.
    fn choose(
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
        let own_keywords = keywords.filter(|it| it.name_state == state);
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
        match self
            .after_any_high_character(state)
            .filter(|_| !may_be_keyword)
        {
            Some(DfaState::DEAD) => {}
            next => edges
                .entry(next.map_or(Target::HandOver, target))
                .or_default()
                .push(HIGH),
        }
        HotState {
            run: None,
            edges,
            outcome: own_keywords.map_or(self.outcome(state), |_| Outcome::Word),
        }
    }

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

    /// The state that all characters beyond ASCII lead to, if they agree.
    fn after_any_high_character(&self, state: DfaState) -> Option<DfaState> {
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

fn find_runs(states: &mut IdVec<HotId, HotState>) {
    // Only a state that loops on every character beyond ASCII can take them a byte at a time.
    let loops = states.enumerate().map(|(id, it)| {
        it.edges
            .get(&Target::State(id))
            .is_some_and(|it| it.contains(&HIGH))
    });
    let loops: IdVec<HotId, _> = loops.collect();
    for (id, state) in (0..).map(HotId).zip(states.iter_mut()) {
        let mut edges = state.edges.iter_mut();
        let unfit = edges.find(|(target, ranges)| {
            matches!(target, Target::State(next) if !loops[*next]) && ranges.contains(&HIGH)
        });
        if let Some((_, ranges)) = unfit {
            ranges.retain(|&it| it != HIGH);
            state.edges.retain(|_, ranges| !ranges.is_empty());
            state.edges.entry(Target::HandOver).or_default().push(HIGH);
        }
        state.run = state.edges.get(&Target::State(id)).and_then(|own| run(own));
        if state.run.is_some() {
            state.edges.shift_remove(&Target::State(id));
        }
    }
}

/// Whether it makes no difference to pass over a space and start again. That needs the space to
/// begin a skipped run which goes on in the same way from any of its bytes.
fn may_pass_a_space(states: &IdVec<HotId, HotState>) -> bool {
    let start = &states[HotId::START];
    let hands_over = |state: &HotState| {
        state
            .edges
            .get(&Target::HandOver)
            .is_some_and(|it| it.contains(&HIGH))
    };
    start.edges.iter().any(|(target, entrance)| {
        let Target::State(next) = *target else {
            return false;
        };
        let blank = &states[next];
        // What is handed over is scanned again from before the space.
        let ends_with_its_run = blank.edges.is_empty()
            || (blank.edges.values().eq([&[HIGH]]) && hands_over(blank) && hands_over(start));
        entrance
            .iter()
            .any(|&(first, last)| (first..=last).contains(&b' '))
            && matches!(&blank.run, Some(Run::In(run)) if run == entrance)
            && blank.outcome == Outcome::Skip(0)
            && ends_with_its_run
    })
}

fn take_singles(states: &mut IdVec<HotId, HotState>) -> Vec<(u8, TerminalId)> {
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

fn run(own: &[ByteRange]) -> Option<Run> {
    let (run, ranges): (fn(_) -> _, Vec<_>) = if own.contains(&HIGH) {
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
