//! The repair of last resort: skips tokens, and finishes open constructs, until parsing goes on.
//!
//! It works out a sequence of insertions that would finish the input. If parsing can go on after
//! some prefix of that sequence, the shortest such prefix is the repair. Otherwise it deletes a
//! token and tries again. With nested lists, and the parser after `[[[1`:
//!
//! ```text
//! sequence       ] ] ]
//! end of input   fits after all three, so all three are inserted
//! ```
//!
//! The scheme is Röhrich's ("Methods for the automatic construction of error correcting parsers",
//! 1980), but no table says how to finish a construct. A small search finds the fewest tokens after
//! which the parser can reduce deeper into its stack than before. Each search gets deeper, so the
//! work is linear in the depth.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::explorer::{Configuration, Explorer, Step};
use crate::engine::Branch;
use crate::scan::Cursor;
use crate::small_map::SmallMap;
use crate::tables::{END, State, Terminal};

/// The most work for finishing one construct.
const MAX_CONSTRUCT_WORK: u64 = 4_000_000;
/// A search enters each state with at most this many stacks, and again when a shallower one comes.
/// If it fails, the next width is tried.
const WIDTHS: [u32; 4] = [2, 8, 32, 128];
/// After this many insertions, the endings found earlier are tried before a new search.
const REUSE_ENDINGS_AFTER: usize = 64;
const MAX_KNOWN_ENDINGS: usize = 8;

/// Returns the deletions and insertions after which parsing goes on. They are empty only at the end
/// of an input that cannot be finished.
///
/// `work` bounds neither skipping, which is linear anyway, nor finishing at the end of input, which
/// happens once.
pub(super) fn resynchronise(
    explorer: &mut Explorer<'_>,
    from: Configuration,
    work: u64,
) -> Vec<Step> {
    let is_at_end = explorer.token(from).0 == END;
    let mut closing = Closing {
        deadline: if is_at_end {
            u64::MAX
        } else {
            explorer.engine.work + work
        },
        explorer,
        configs: vec![from],
        insertions: Vec::new(),
        floor: from.branch.depth,
        known: SmallMap::EMPTY,
    };
    let (mut steps, mut skipped) = (Vec::new(), from);
    loop {
        if let Some(count) = closing.fewest_insertions(skipped.cursor) {
            steps.extend_from_slice(&closing.insertions[..count]);
            return steps;
        }
        let Some(next) = closing.explorer.delete(skipped) else {
            return steps;
        };
        steps.push(Step::Delete);
        skipped = next;
        // If only the end is left, the caller repairs that separately, under its own bound on work.
        if closing.explorer.token(skipped).0 == END || closing.explorer.holds(skipped) {
            return steps;
        }
    }
}

/// A sequence of insertions that finishes the input, extended on demand.
struct Closing<'a, 'e> {
    explorer: &'a mut Explorer<'e>,
    deadline: u64,
    /// The configuration before the first insertion, and after each.
    configs: Vec<Configuration>,
    insertions: Vec<Step>,
    /// The constructs above this stack depth are finished. It is 0 when there is no more to do.
    floor: usize,
    /// The endings found so far for each top state, the shortest first.
    known: SmallMap<State, Vec<Ending>>,
}

/// The terminals that finish a construct, and then one lookahead on which the parser reduces it.
/// That last terminal is not inserted.
type Ending = Vec<Terminal>;

impl Closing<'_, '_> {
    /// Returns the length of the shortest prefix of the insertions that lets parsing go on at
    /// `cursor`.
    fn fewest_insertions(&mut self, cursor: Cursor) -> Option<usize> {
        let mut count = 1;
        while self.explorer.engine.work < self.deadline {
            let Some(&(mut config)) = self.configs.get(count) else {
                self.finish_construct()?;
                continue;
            };
            config.cursor.position = cursor.position;
            if self.explorer.holds(config) {
                return Some(count);
            }
            count += 1;
        }
        None
    }

    fn finish_construct(&mut self) -> Option<()> {
        let mut config = *self.configs.last().filter(|_| self.floor > 0)?;
        let mark = self.explorer.engine.mark();
        let found = self
            .recall(config.branch)
            .or_else(|| self.find(config.branch));
        self.explorer.engine.release(mark);
        self.floor = found.as_ref().map_or(0, |&(_, floor)| floor);
        for &terminal in found?.0.split_last()?.1 {
            config = self.explorer.force(config, terminal)?;
            self.configs.push(config);
            self.insertions.push(Step::Insert(terminal));
        }
        Some(())
    }

    /// Returns a known ending of the same top state that also works here, and the floor after it.
    fn recall(&mut self, from: Branch) -> Option<(Ending, usize)> {
        let engine = &mut *self.explorer.engine;
        let known = self.known.get(engine.top(from));
        let mut endings = known
            .filter(|_| self.configs.len() > REUSE_ENDINGS_AFTER)?
            .iter();
        endings.find_map(|ending| {
            let mut terminals = ending.iter();
            terminals.try_fold(from, |branch, &terminal| engine.feed(branch, terminal))?;
            (engine.kept < self.floor).then(|| (ending.clone(), engine.kept))
        })
    }

    fn find(&mut self, from: Branch) -> Option<(Ending, usize)> {
        let deadline = (self.explorer.engine.work + MAX_CONSTRUCT_WORK).min(self.deadline);
        let mut widths = WIDTHS.into_iter();
        let (ending, floor) = widths.find_map(|width| self.search(from, width, deadline))?;
        let top = self.explorer.engine.top(from);
        let known = self.known.get_or_insert(top, Vec::new());
        if known.len() < MAX_KNOWN_ENDINGS && !known.contains(&ending) {
            let place = known.partition_point(|it| it.len() <= ending.len());
            known.insert(place, ending.clone());
        }
        Some((ending, floor))
    }

    /// Searches breadth first for an ending that reduces below `floor`, and returns it with the new
    /// floor.
    fn search(&mut self, from: Branch, width: u32, deadline: u64) -> Option<(Ending, usize)> {
        let engine = &mut *self.explorer.engine;
        let (mut seen, mut visits) = (BTreeSet::new(), SmallMap::EMPTY);
        // Each branch, with the index of its parent and the terminal that led to it.
        let mut queue = vec![(from, 0, END)];
        let mut next = 0;
        let (floor, last) = loop {
            let &(branch, ..) = queue.get(next).filter(|_| engine.work < deadline)?;
            if engine.accepts(branch, END) {
                break (0, END);
            }
            let mut deepest = (self.floor, END);
            for &terminal in self.explorer.insertable {
                let Some(fed) = engine.feed(branch, terminal) else {
                    continue;
                };
                deepest = deepest.min((engine.kept, terminal));
                let (visits, depth) = visits.get_or_insert(engine.top(fed), (0, fed.depth));
                // A shallower stack has finished something, as at the `y` of `if a, b = x; y`. It
                // must not be crowded out by the stacks that came to the same state for `x`.
                if fed.depth < *depth {
                    (*visits, *depth) = (0, fed.depth);
                }
                if *visits < width && seen.insert(engine.fingerprint(fed)) {
                    *visits += 1;
                    queue.push((fed, next, terminal));
                }
            }
            if deepest.0 < self.floor {
                break deepest;
            }
            next += 1;
        };
        let mut ending = vec![last];
        while next != 0 {
            ending.push(queue[next].2);
            next = queue[next].1;
        }
        ending.reverse();
        Some((ending, floor))
    }
}
