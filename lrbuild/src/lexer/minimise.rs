//! Reshapes the hot states so that each loop has one entrance, as loops in Rust must.
//!
//! [`minimise`] merges equivalent states by Moore's algorithm. The subset construction leaves many:
//! in `"([^"\\]|\\.)*"`, the states after the quote, after a character and after an escape are
//! equivalent. Merged, they are one loop with one entrance.
//!
//! [`split_entrances`] then copies states of the small loops that still have several entrances
//! (node splitting). If any such loop remains, `emit::scan` hands over to the table scanner there.

use indexmap::{IndexMap, IndexSet};

use super::hot::{ByteRange, HotId, HotState, Target};
use crate::collections::{Components, Id, IdVec, StableSort};

/// The states must have no runs yet. The start state stays apart, and stays first.
pub(super) fn minimise(states: &IdVec<HotId, HotState>) -> IdVec<HotId, HotState> {
    let mut classes: IdVec<HotId, _> = states
        .ids()
        .map(|it| HotId::new(it.index().min(1)))
        .collect();
    let mut count = 0;
    loop {
        let mut signatures = IndexSet::new();
        let refined = states.enumerate().map(|(id, state)| {
            HotId::new(
                signatures
                    .insert_full((classes[id], state.outcome, edges(state, &classes)))
                    .0,
            )
        });
        let refined = refined.collect();
        if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
            let merged = signatures.into_iter().map(|(_, outcome, ranges)| {
                let mut edges = IndexMap::<_, Vec<_>>::new();
                for (range, target) in ranges {
                    edges.entry(target).or_default().push(range);
                }
                HotState {
                    run: None,
                    edges,
                    outcome,
                }
            });
            return merged.collect();
        }
        classes = refined;
    }
}

/// Returns a state's edges in a form that can be compared: sorted by byte, with each target
/// replaced by its class, and with adjacent ASCII ranges joined.
fn edges(state: &HotState, classes: &IdVec<HotId, HotId>) -> Vec<(ByteRange, Target)> {
    let mut all = Vec::new();
    for (&target, ranges) in &state.edges {
        let target = match target {
            Target::State(next) => Target::State(classes[next]),
            Target::HandOver => Target::HandOver,
        };
        all.extend(ranges.iter().map(|&range| (range, target)));
    }
    all.stable_sort_by_key(|it| it.0);
    all.dedup_by(|later, earlier| {
        let touches = later.1 == earlier.1 && earlier.0.1 + 1 == later.0.0 && later.0.0 < 0x80;
        if touches {
            earlier.0.1 = later.0.1;
        }
        touches
    });
    all
}

/// Gives each small loop a single entrance: the one with the most edges from within the loop. The
/// other entrances then lead into a copy of the loop's other states, and from there to that one.
pub(super) fn split_entrances(states: &mut IdVec<HotId, HotState>) {
    const MAX_COPIES: usize = 8;
    let edges: IdVec<HotId, _> = states
        .iter()
        .map(|it| Vec::from_iter(it.successors()))
        .collect();
    for members in Components::new(&edges)
        .iter()
        .filter(|it| (2..=MAX_COPIES).contains(&it.len()))
    {
        let outside = Vec::from_iter(states.ids().filter(|it| !members.contains(it)));
        let is_entrance = |&member: &HotId| {
            outside
                .iter()
                .any(|&it| states[it].successors().any(|next| next == member))
        };
        let entrances = Vec::from_iter(members.iter().copied().filter(is_entrance));
        let ways_in = |&&member: &&HotId| {
            members
                .iter()
                .filter(|&&it| edges[it].contains(&member))
                .count()
        };
        let Some(&head) = entrances
            .iter()
            .max_by_key(ways_in)
            .filter(|_| entrances.len() > 1)
        else {
            continue;
        };
        let others = members.iter().filter(|&&it| it != head);
        let copies = IndexMap::<_, _>::from_iter(
            others.map(|&it| (Target::State(it), states.push(states[it].clone()))),
        );
        for &state in outside.iter().chain(copies.values()) {
            let edges = std::mem::take(&mut states[state].edges).into_iter();
            let redirected = |target| copies.get(&target).map_or(target, |&it| Target::State(it));
            states[state].edges = edges
                .map(|(target, ranges)| (redirected(target), ranges))
                .collect();
        }
    }
}
