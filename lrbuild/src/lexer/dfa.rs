//! Turns the NFA into a DFA with a start state for each mode, by the subset construction.
//!
//! `regex-automata` determinises all patterns with the same match semantics. A lexer needs two at
//! once: the longest match for most patterns, and for a pattern with a lazy quantifier the match
//! that `regex` finds. So a subset keeps the *threads* (NFA states) of a lazy pattern in order of
//! priority, and drops those that come after its match.
//!
//! With `/\*.*?\*/` on `/* a */ b */`, the subset after the first `*/` has the match, and below it
//! the thread that is still in `.*?`. That thread is dropped, so the token ends there.

use indexmap::IndexSet;
use regex_automata::PatternID;
use regex_automata::nfa::thompson::{State, Transition};
use regex_automata::util::primitives::StateID;

use super::PatternId;
use super::classes::{byte_classes, for_each_edge};
use super::nfa::Nfa;
use crate::collections::{Id, IdVec, StableSort, define_id};
use crate::diagnostic::Diagnostic;
use crate::program::{ModeId, Pattern};

/// A DFA may have twice as many states as its NFA, plus this many. So only a blow-up is refused.
const SPARE_STATES: usize = 20_000;
/// Bounds the work: the threads visited in all subsets, for each DFA state that is allowed.
const THREADS_PER_STATE: usize = 100;

define_id!(DfaState);

impl DfaState {
    pub(super) const DEAD: Self = Self(0);
}

pub(super) struct Dfa {
    /// Bytes that no pattern tells apart share a class. Classes are ranges, in ascending order.
    pub classes: [u8; 256],
    pub states: IdVec<DfaState, Row>,
    /// No edge leads to a start state, and no start state matches, so no token is empty.
    pub starts: IdVec<ModeId, DfaState>,
}

pub(super) struct Row {
    /// The next state for each byte class.
    pub next: Vec<DfaState>,
    /// The patterns that match here. Ranking leaves those that can win, the best first.
    pub matches: Vec<PatternId>,
}

impl Dfa {
    #[inline(always)]
    pub fn next(&self, state: DfaState, byte: u8) -> DfaState {
        self.states[state].next.as_slice()[self.classes[byte as usize] as usize]
    }
}

pub(super) fn build(
    nfa: &Nfa,
    patterns: &IdVec<PatternId, Pattern>,
    modes: &IdVec<ModeId, Vec<PatternId>>,
) -> Result<Dfa, Diagnostic> {
    let mut builder = Builder::new(nfa);
    let starts: IdVec<_, _> = modes
        .enumerate()
        .map(|(id, mode)| builder.start(id, mode))
        .collect();
    let max_states = SPARE_STATES + 2 * nfa.states.states().len();
    let mut states = IdVec::new();
    while states.len() < builder.subsets.len() {
        if builder.subsets.len() > max_states || builder.work > max_states * THREADS_PER_STATE {
            return Err(too_many_states(
                max_states,
                &patterns[builder.busiest_pattern()],
            ));
        }
        states.push(builder.row(states.len()));
    }
    Ok(Dfa {
        classes: builder.classes,
        states,
        starts,
    })
}

fn too_many_states(limit: usize, pattern: &Pattern) -> Diagnostic {
    Diagnostic::error("the lexer's automaton grows too large")
        .label(pattern.span, "mostly because of this pattern")
        .note(format!("the limit for these patterns is {limit} states"))
        .help("a counted repetition after a loop that overlaps it multiplies the states")
}

#[derive(PartialEq, Eq, Hash)]
struct Subset {
    /// The mode that starts here. It keeps a start state distinct from an equal subset that is
    /// reached within a token.
    starts: Option<ModeId>,
    threads: Vec<u32>,
}

struct Builder<'a> {
    nfa: &'a Nfa,
    classes: [u8; 256],
    /// The pattern that each NFA state belongs to, once it has been reached.
    owners: Vec<PatternId>,
    subsets: IndexSet<Subset>,
    /// Caches the ε-closure of each single NFA state, since most edges lead to just one.
    closures: Vec<Option<DfaState>>,
    /// For each class, the NFA states that the current subset leads to.
    targets: Vec<Vec<StateID>>,
    /// For each NFA state, the last `round` that visited it. Each closure is a new round.
    visited_in: Vec<usize>,
    round: usize,
    work: usize,
}

impl<'a> Builder<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        let classes = byte_classes(nfa.states.states());
        let count = nfa.states.states().len();
        let dead = Subset {
            starts: None,
            threads: Vec::new(),
        };
        Self {
            nfa,
            classes,
            owners: vec![PatternId(0); count],
            subsets: IndexSet::from([dead]),
            closures: vec![None; count],
            targets: vec![Vec::new(); usize::from(classes[255]) + 1],
            visited_in: vec![0; count],
            round: 0,
            work: 0,
        }
    }

    fn start(&mut self, mode: ModeId, patterns: &[PatternId]) -> DfaState {
        let seeds = patterns.iter().filter_map(|&pattern| {
            let seed = self
                .nfa
                .states
                .start_pattern(PatternID::must(pattern.index()))?;
            self.owners[seed.as_usize()] = pattern;
            Some(seed)
        });
        let seeds: Vec<_> = seeds.collect();
        self.close(&seeds, Some(mode))
    }

    fn row(&mut self, subset: usize) -> Row {
        let nfa = &self.nfa.states;
        let mut matches = Vec::new();
        for thread in self.subsets[subset].threads.clone() {
            let owner = self.owners[thread as usize];
            match &nfa.states()[thread as usize] {
                State::Match { .. } if self.subsets[subset].starts.is_none() => matches.push(owner),
                state => for_each_edge(state, |edge| self.follow(edge, owner)),
            }
        }
        let mut targets = std::mem::take(&mut self.targets);
        let mut next = vec![DfaState::DEAD; targets.len()];
        for class in 0..targets.len() {
            next[class] = match targets[class].as_slice() {
                [] => continue,
                &[seed] => match self.closures[seed.as_usize()] {
                    Some(known) => known,
                    None => {
                        let state = self.close(&[seed], None);
                        *self.closures[seed.as_usize()].insert(state)
                    }
                },
                seeds if class > 0 && seeds == targets[class - 1] => next[class - 1],
                seeds => self.close(seeds, None),
            };
        }
        targets.iter_mut().for_each(Vec::clear);
        self.targets = targets;
        Row { next, matches }
    }

    fn follow(&mut self, transition: &Transition, owner: PatternId) {
        self.owners[transition.next.as_usize()] = owner;
        let mut class = self.classes[transition.start as usize] as usize;
        while class <= self.classes[transition.end as usize] as usize {
            self.targets.as_mut_slice()[class].push(transition.next);
            class += 1;
        }
    }

    /// Returns the DFA state for the ε-closure of `seeds`. The search is depth first, which visits
    /// threads in order of priority.
    fn close(&mut self, seeds: &[StateID], starts: Option<ModeId>) -> DfaState {
        self.round += 1;
        let (mut threads, mut lazy_threads) = (Vec::new(), Vec::new());
        let (mut pending, mut finished) = (Vec::new(), None);
        for &seed in seeds {
            let owner = self.owners[seed.as_usize()];
            let is_lazy = self.nfa.lazy.contains(owner);
            pending.clear();
            pending.push(seed);
            while finished != Some(owner)
                && let Some(state) = pending.pop()
            {
                if std::mem::replace(&mut self.visited_in[state.as_usize()], self.round)
                    == self.round
                {
                    continue;
                }
                self.work += 1;
                self.owners[state.as_usize()] = owner;
                match self.nfa.states.state(state) {
                    State::Union { alternates } => pending.extend(alternates.iter().rev()),
                    State::BinaryUnion { alt1, alt2 } => pending.extend([alt2, alt1]),
                    State::Capture { next, .. } => pending.push(*next),
                    State::Look { .. } => unreachable!("patterns with assertions are refused"),
                    State::Fail => {}
                    thread if is_lazy => {
                        lazy_threads.push(state.as_u32());
                        finished = matches!(thread, State::Match { .. }).then_some(owner);
                    }
                    _ => threads.push(state.as_u32()),
                }
            }
        }
        threads.stable_sort();
        threads.append(&mut lazy_threads);
        DfaState::new(self.subsets.insert_full(Subset { starts, threads }).0)
    }

    /// Returns the pattern with the most threads in the newest subsets, to blame it for a blow-up.
    fn busiest_pattern(&self) -> PatternId {
        let mut counts = IdVec::filled(0, self.nfa.states.pattern_len());
        for subset in self.subsets.iter().rev().take(100) {
            for &thread in &subset.threads {
                counts[self.owners[thread as usize]] += 1;
            }
        }
        counts
            .ids()
            .max_by_key(|&id| counts[id])
            .unwrap_or(PatternId(0))
    }
}
