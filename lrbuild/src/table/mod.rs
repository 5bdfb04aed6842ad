//! The automaton, optimised and packed. The runtime's `Table` explains the encoding.
//!
//! The optimised parser builds the same values as the plain one, runs the user's actions at the same
//! moments, fails at the same token and expects the same terminals there.

mod dense;
mod moves;
mod optimise;
mod overlay;
mod packed;
mod rivals;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod timing_tests;
mod unconditional;

pub(crate) use moves::Moves;
pub(crate) use packed::Packed;

use indexmap::IndexSet;

use crate::automaton::{Automaton, Early, StateId};
use crate::collections::{Id, IdVec, StableSort, define_id};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::storage::Behaviour;
use optimise::Skipping;

/// Up to this many cells, rows are dense: the fastest layout, at two bytes a cell.
const MAX_DENSE_CELLS: usize = 24_000;

const ACCEPT: u32 = 1;
pub(crate) const FIRST_REDUCTION: u32 = 2;

pub(crate) struct Table {
    /// The actions from [`FIRST_REDUCTION`] on, the fused ones first.
    pub reductions: Vec<Reduction>,
    /// The actions of each fork. The forks follow the reductions.
    pub forks: Vec<Vec<u32>>,
    /// If there are forks, the rank of each reduction.
    ranks: Vec<u32>,
    pub layout: Layout,
    /// The start state of each entry.
    pub starts: Vec<u32>,
    /// The states that reduce before the next token is read, each with that action.
    pub early: Vec<(u32, u32)>,
    /// The terminals that are ever shifted, and not only taken by fused reductions.
    pub shifted: TerminalSet,
    /// By ordinal, a symbol whose stack holds the value that came with the state.
    pub symbols: Vec<Option<Symbol>>,
    /// By ordinal, the states of the automaton that a state stands for.
    pub members: Vec<Vec<StateId>>,
    /// By ordinal, if the table is for direct code.
    pub moves: Option<IdVec<RowId, Moves>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Reduction {
    /// The first of the productions that it serves.
    pub production: ProductionId,
    pub is_fused: bool,
    pub pops: usize,
    pub rule: RuleId,
}

pub(crate) enum Layout {
    Dense { width: usize, cells: Vec<u32> },
    Packed(Box<Packed>),
}

pub(crate) fn build(
    grammar: &Grammar,
    automaton: &Automaton,
    behaviours: &IdVec<ProductionId, Behaviour>,
) -> Table {
    build_within(MAX_DENSE_CELLS, false, grammar, automaton, behaviours)
}

/// Direct code gains nothing from fused reductions and merged rows, and is smaller without them.
pub(crate) fn for_direct_code(
    grammar: &Grammar,
    automaton: &Automaton,
    behaviours: &IdVec<ProductionId, Behaviour>,
) -> Table {
    build_within(MAX_DENSE_CELLS, true, grammar, automaton, behaviours)
}

/// With no step taken out.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn plain(grammar: &Grammar, automaton: &Automaton) -> Table {
    let behaviours = grammar.productions.ids().map(|id| Behaviour {
        class: id.0,
        is_silent: false,
        runs_user_code: true,
    });
    build(grammar, automaton, &behaviours.collect())
}

fn build_within(
    most_dense_cells: usize,
    is_direct: bool,
    grammar: &Grammar,
    automaton: &Automaton,
    behaviours: &IdVec<ProductionId, Behaviour>,
) -> Table {
    let width = dense::width(grammar);
    let most_dense_rows = most_dense_cells / width;
    let has_forks = automaton.has_forks();
    let behaviours = match has_forks {
        true => &rivals::distinguish(grammar, behaviours),
        false => behaviours,
    };
    let certain = &Certain::new(grammar, automaton, behaviours);
    let optimise = |skipping, most_rows| {
        optimise::rows(grammar, automaton, behaviours, certain, skipping, most_rows)
    };
    // A merged row has no room for a fork's choice among the states that it merges.
    let modest = if is_direct {
        Skipping::Unfused
    } else {
        Skipping::Unconditional
    };
    let rows = optimise(
        Skipping::All,
        if has_forks || is_direct {
            0
        } else {
            most_dense_rows
        },
    )
    .or_else(|| optimise(modest, usize::MAX))
    .expect("the second attempt has no limit");

    let is_dense = rows.rows.len() <= most_dense_rows;
    let (encoding, reductions) = Encoding::new(&rows, if is_dense { width } else { 1 });
    let early = rows
        .rows
        .enumerate()
        .filter_map(|(id, row)| Some((encoding.state(id), encoding.action(row.early?))));
    let rank = |it: &Reduction| grammar.productions[it.production].fork.unwrap_or(0);
    let fork = |actions: &Vec<Action>| actions.iter().map(|&it| encoding.action(it)).collect();
    Table {
        ranks: reductions.iter().filter(|_| has_forks).map(rank).collect(),
        forks: rows.forks.iter().map(fork).collect(),
        reductions,
        early: early.collect(),
        shifted: rows.shifted.clone(),
        starts: rows
            .starts
            .iter()
            .map(|&start| encoding.state(start))
            .collect(),
        symbols: rows.rows.iter().map(|row| row.symbol).collect(),
        members: rows.rows.iter().map(|row| row.members.clone()).collect(),
        moves: is_direct.then(|| moves::moves(grammar, automaton, &rows, &encoding)),
        layout: if is_dense {
            let cells = dense::cells(grammar, &rows, &encoding);
            Layout::Dense { width, cells }
        } else {
            Layout::Packed(Box::new(packed::pack(grammar, &rows, &encoding)))
        },
    }
}

impl Table {
    pub fn state(&self, ordinal: u32) -> u32 {
        match self.layout {
            Layout::Dense { width, .. } => ordinal * width as u32,
            Layout::Packed(_) => ordinal,
        }
    }

    pub fn ordinal(&self, state: u32) -> u32 {
        state / self.state(1)
    }

    pub fn first_plain(&self) -> u32 {
        FIRST_REDUCTION + self.reductions.partition_point(|it| it.is_fused) as u32
    }

    pub fn first_fork(&self) -> u32 {
        FIRST_REDUCTION + self.reductions.len() as u32
    }

    pub fn first_shift(&self) -> u32 {
        self.first_fork() + self.forks.len() as u32
    }

    pub fn shapes(&self) -> Vec<u32> {
        const FORK: u32 = u32::MAX;
        let reductions = self.reductions.iter();
        let mut shapes = Vec::from_iter(
            reductions
                .clone()
                .flat_map(|it| [it.pops as u32, it.rule.0]),
        );
        let mut list = 2 * (2 * self.reductions.len() + self.forks.len());
        for actions in &self.forks {
            shapes.extend([FORK, list as u32]);
            list += 1 + actions.len();
        }
        shapes.extend(
            self.ranks
                .iter()
                .zip(reductions)
                .flat_map(|(&rank, it)| [rank, it.production.0]),
        );
        for actions in &self.forks {
            shapes.push(actions.len() as u32);
            shapes.extend(actions);
        }
        shapes
    }
}

/// The reductions that need no lookahead. No state is in both lists.
struct Certain {
    /// Those that have to be made before the next token is read. Each keeps its own row.
    early: IdVec<StateId, Option<ProductionId>>,
    /// Those that may be fused or skipped.
    unconditional: IdVec<StateId, Option<ProductionId>>,
}

impl Certain {
    fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        behaviours: &IdVec<ProductionId, Behaviour>,
    ) -> Self {
        let early = Early::new(grammar, automaton).reductions;
        let mut unconditional = unconditional::reductions(grammar, automaton, behaviours);
        for state in early.ids().filter(|&it| early[it].is_some()) {
            unconditional[state] = None;
        }
        Self {
            early,
            unconditional,
        }
    }
}

define_id!(RowId);
define_id!(ReductionId);

/// The optimised automaton, before it is packed.
struct Rows {
    rows: IdVec<RowId, Row>,
    starts: Vec<RowId>,
    reductions: IdVec<ReductionId, Reduction>,
    forks: IndexSet<Vec<Action>>,
    shifted: TerminalSet,
}

struct Row {
    symbol: Option<Symbol>,
    members: Vec<StateId>,
    /// In no order. A terminal that is missing is an error.
    actions: Vec<(TerminalId, Action)>,
    gotos: Vec<(RuleId, RowId)>,
    /// The reduction to make before the next token is read. `actions` has it too.
    early: Option<Action>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Action {
    Accept,
    Reduce(ReductionId),
    Shift(RowId),
    /// An index into [`Rows::forks`].
    Fork(usize),
}

/// The numbers that stand for actions and states.
struct Encoding {
    reductions: IdVec<ReductionId, u32>,
    first_plain: u32,
    first_shift: u32,
    stride: u32,
}

impl Encoding {
    /// Also gives the reductions in the order of their numbers, which follows the grammar's.
    fn new(rows: &Rows, stride: usize) -> (Self, Vec<Reduction>) {
        let mut order: Vec<_> = rows.reductions.ids().collect();
        order.stable_sort_by_key(|&id| {
            (
                !rows.reductions[id].is_fused,
                rows.reductions[id].production,
            )
        });
        let mut reductions = IdVec::filled(0, order.len());
        for (&id, number) in order.iter().zip(FIRST_REDUCTION..) {
            reductions[id] = number;
        }
        let fused = rows.reductions.iter().filter(|it| it.is_fused).count();
        let encoding = Self {
            reductions,
            first_plain: FIRST_REDUCTION + fused as u32,
            first_shift: FIRST_REDUCTION + (order.len() + rows.forks.len()) as u32,
            stride: stride as u32,
        };
        (
            encoding,
            order.iter().map(|&id| rows.reductions[id]).collect(),
        )
    }

    #[inline(always)]
    fn state(&self, row: RowId) -> u32 {
        row.index() as u32 * self.stride
    }

    #[inline(always)]
    fn action(&self, action: Action) -> u32 {
        match action {
            Action::Accept => ACCEPT,
            Action::Reduce(reduction) => self.reductions[reduction],
            Action::Fork(fork) => FIRST_REDUCTION + (self.reductions.len() + fork) as u32,
            Action::Shift(row) => self.first_shift + self.state(row),
        }
    }

    /// Whether the action consumes its terminal.
    #[inline(always)]
    fn consumes(&self, action: u32) -> bool {
        action < self.first_plain || action >= self.first_shift
    }
}
