//! The parse table: removes unit reductions, fuses shifts with reductions, and compresses the rows.
//!
//! The input is an automaton, and a [`Behaviour`] for each production that says what its reduction
//! does to the values. The output is a [`Table`], in the encoding that the runtime's `Table`
//! describes. The optimised parser builds the same values as the plain one (which follows the
//! automaton step by step), runs the user's actions at the same moments, fails at the same token
//! and expects the same terminals there.
//!
//! | Step | Module | Result |
//! |---|---|---|
//! | 1 | `fork_choices` | Behaviours that keep the choices of a fork distinct |
//! | 2 | `unconditional` | The states that may reduce without a lookahead |
//! | 3 | `optimise` | `Rows`: the automaton with fewer steps |
//! | 4 | `dense` or `packed` | The rows as arrays of numbers |
//! | 5 | `graph` | The rows as a graph, if the table is for direct code |
//!
//! ```text
//! Sum  = Sum "+" Atom => add(<>) | Atom;
//! Atom = NUMBER => number(<>) | "(" <Sum> ")";
//!
//!                         $  NUMBER  "("  ")"         "+"    Sum  Atom
//! row 0: the start        .  s1      s2   .           .      3    3
//! row 4: after "(" Sum    .  .       .    fused Atom  s5     .    .
//! ```
//!
//! The automaton's nine states become seven rows. `Sum = Atom` does nothing to the values, so the
//! goto on `Atom` leads straight to the state after `Sum`. The state after `")"` could only reduce,
//! so the reduction consumes that token itself.
//!
//! # Adding an optimisation
//!
//! One that saves parser steps goes in `optimise`, and one that saves space goes in `packed`. If it
//! needs to know more about actions, extend [`Behaviour`]. `tests` and `timing_tests` check the
//! guarantee above against the interpreter, on random grammars.

mod dense;
mod fork_choices;
mod graph;
mod optimise;
mod packed;
mod row_displacement;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod timing_tests;
mod unconditional;

pub(crate) use graph::GraphState;
pub(crate) use packed::Packed;

use indexmap::IndexSet;

use crate::automaton::{Automaton, Early, StateId};
use crate::collections::{Id, IdVec, StableSort, define_id};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::storage::Behaviour;
use optimise::Level;

/// A table of up to this many cells is dense, which is the fastest form, at two bytes a cell.
const MAX_DENSE_CELLS: usize = 24_000;

const ACCEPT: u32 = 1;
pub(crate) const FIRST_REDUCTION: u32 = 2;

/// An encoded parse table. A state's *ordinal* is the index of its row, and [`Table::state`] gives
/// the number by which the runtime knows it.
pub(crate) struct Table {
    /// The reduction that each action number from [`FIRST_REDUCTION`] on stands for. The fused
    /// reductions come first.
    pub reductions: Vec<Reduction>,
    /// The actions that each fork chooses between. Forks are numbered after the reductions.
    pub forks: Vec<Vec<u32>>,
    /// The `#[fork]` rank of each reduction. Empty if there are no forks.
    ranks: Vec<u32>,
    pub matrix: Matrix,
    /// The start state of each entry.
    pub starts: Vec<u32>,
    /// The states that reduce before the next token is read, each with that action.
    pub early: Vec<(u32, u32)>,
    /// The terminals that some state shifts. One that only fused reductions consume is absent.
    pub shifted: TerminalSet,
    /// By ordinal, a symbol whose value stack holds the value that was pushed with the state.
    pub symbols: Vec<Option<Symbol>>,
    /// By ordinal, the automaton states that the row stands for. A merged row has several.
    pub members: Vec<Vec<StateId>>,
    /// The same rows as a graph, if the table is for direct code.
    pub graph: Option<IdVec<RowId, GraphState>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Reduction {
    /// Productions of one rule, length and [`Behaviour`] class share a reduction. This is the first
    /// of them.
    pub production: ProductionId,
    /// Whether it consumes the lookahead as its last symbol, in place of a shift.
    pub is_fused: bool,
    /// The number of states to pop. A fused lookahead is never pushed, so it does not count.
    pub pops: usize,
    pub rule: RuleId,
}

/// The actions and gotos of all rows. It becomes the runtime's `Layout`.
pub(crate) enum Matrix {
    Dense { width: usize, cells: Vec<u32> },
    Packed(Box<Packed>),
}

/// Builds a table for the driver, with every optimisation that applies.
pub(crate) fn build(
    grammar: &Grammar,
    automaton: &Automaton,
    behaviours: &IdVec<ProductionId, Behaviour>,
) -> Table {
    build_within(MAX_DENSE_CELLS, false, grammar, automaton, behaviours)
}

/// Builds a table without fused reductions and merged rows. Direct code gains nothing from them,
/// and is smaller without them.
pub(crate) fn for_direct_code(
    grammar: &Grammar,
    automaton: &Automaton,
    behaviours: &IdVec<ProductionId, Behaviour>,
) -> Table {
    build_within(MAX_DENSE_CELLS, true, grammar, automaton, behaviours)
}

/// Builds a table that makes every step of the automaton, by treating all productions as user code.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn plain(grammar: &Grammar, automaton: &Automaton) -> Table {
    let behaviours = grammar.productions.ids().map(|id| Behaviour {
        class: id.0,
        is_silent: false,
        runs_user_code: true,
    });
    build(grammar, automaton, &behaviours.collect())
}

/// Merging adds rows, so it is kept only if the table still fits in `max_dense_cells`.
fn build_within(
    max_dense_cells: usize,
    is_direct: bool,
    grammar: &Grammar,
    automaton: &Automaton,
    behaviours: &IdVec<ProductionId, Behaviour>,
) -> Table {
    let width = dense::width(grammar);
    let max_dense_rows = max_dense_cells / width;
    let has_forks = automaton.has_forks();
    let behaviours = match has_forks {
        true => &fork_choices::distinguish(grammar, behaviours),
        false => behaviours,
    };
    let lookahead_free = &LookaheadFree::new(grammar, automaton, behaviours);
    let optimise = |level, max_rows| {
        optimise::rows(
            grammar,
            automaton,
            behaviours,
            lookahead_free,
            level,
            max_rows,
        )
    };
    // Forks rule out merging, as a merged row cannot express a choice among its own states.
    let fallback = if is_direct { Level::Skip } else { Level::Fuse };
    let rows = optimise(
        Level::Merge,
        if has_forks || is_direct {
            0
        } else {
            max_dense_rows
        },
    )
    .or_else(|| optimise(fallback, usize::MAX))
    .expect("the second attempt has no limit");

    let is_dense = rows.rows.len() <= max_dense_rows;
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
        graph: is_direct.then(|| graph::build(grammar, automaton, &rows, &encoding)),
        matrix: if is_dense {
            let cells = dense::cells(grammar, &rows, &encoding);
            Matrix::Dense { width, cells }
        } else {
            Matrix::Packed(Box::new(packed::pack(grammar, &rows, &encoding)))
        },
    }
}

impl Table {
    /// Returns the runtime's number for a state. In a dense table that is the offset of its row.
    pub fn state(&self, ordinal: u32) -> u32 {
        match self.matrix {
            Matrix::Dense { width, .. } => ordinal * width as u32,
            Matrix::Packed(_) => ordinal,
        }
    }

    pub fn ordinal(&self, state: u32) -> u32 {
        state / self.state(1)
    }

    /// The first action that is an unfused reduction.
    pub fn first_plain(&self) -> u32 {
        FIRST_REDUCTION + self.reductions.partition_point(|it| it.is_fused) as u32
    }

    pub fn first_fork(&self) -> u32 {
        FIRST_REDUCTION + self.reductions.len() as u32
    }

    pub fn first_shift(&self) -> u32 {
        self.first_fork() + self.forks.len() as u32
    }

    /// Returns the runtime's `shapes` array, which has four sections:
    ///
    /// 1. For each reduction, its number of pops and its rule.
    /// 2. For each fork, `FORK` and the index of its list in the last section.
    /// 3. If there are forks, the rank and the production of each reduction.
    /// 4. For each fork, the number of its actions, and then the actions.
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

/// For each state, the reduction that it makes without a lookahead. No state has both kinds.
struct LookaheadFree {
    /// Reductions that `#[early]` requires before the next token is read. Such a state keeps a row
    /// of its own.
    early: IdVec<StateId, Option<ProductionId>>,
    /// Reductions that may be fused or skipped.
    unconditional: IdVec<StateId, Option<ProductionId>>,
}

impl LookaheadFree {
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

/// The optimised automaton, before it is encoded as numbers.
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
    /// Unsorted. A terminal that is missing is an error.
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
    /// Also returns the reductions in the order of their numbers: the fused ones first, and within
    /// each kind in the grammar's order. `stride` is the distance between state numbers.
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

    /// Whether the action consumes its terminal, as a shift or a fused reduction does.
    #[inline(always)]
    fn consumes(&self, action: u32) -> bool {
        action < self.first_plain || action >= self.first_shift
    }
}
