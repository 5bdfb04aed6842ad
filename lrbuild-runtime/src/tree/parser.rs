//! Parses an input into a tree, by running the driver with a [`Builder`] in place of actions.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::builder::Builder;
use super::recording::{RecordedSource, Recording};
use super::store::{Class, Store};
use super::{Kind, Tree};
use crate::driver::{self, ErrorOf, Fast, Lexer, Semantics, Slow, Source};
use crate::error::ParseError;
use crate::repair::{Repair, Text};
use crate::repaired::Mistake;
use crate::scan::{Token, Trivia};
use crate::tables::{
    Action, BYTE_ORDER_MARK, ERROR_NODE, FIRST_REDUCTION, KindId, Shape, State, Table, Terminal,
    TreeTable, WHITESPACE,
};

/// The longest input that a tree can hold, as its offsets and indices are `u32`.
pub(super) const MAX_LENGTH: usize = u32::MAX as usize;

/// A source whose lookahead can go into a tree.
pub trait LeafSource: Source {
    fn shift_into(&mut self, builder: &mut Builder);
}

impl<F: Fast, E> LeafSource for Lexer<'_, '_, F, E> {
    #[inline(always)]
    fn shift_into(&mut self, builder: &mut Builder) {
        let kind = self.terminal as KindId;
        builder.shift(Class::Token, kind, self.start(), self.end());
    }
}

/// The kinds of a grammar that is known only at run time, as numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawKind(KindId);

impl Kind for RawKind {
    type Token = Self;

    const TABLE: Option<&'static TreeTable> = None;

    fn node(id: KindId) -> Self {
        Self(id)
    }

    fn token(id: KindId) -> Self {
        Self(id)
    }
}

/// The driver's [`Semantics`] for a tree: each shift and reduction goes to the builder.
pub(super) struct TreeSemantics<K> {
    builder: Builder,
    table: &'static TreeTable,
    kind: PhantomData<K>,
}

impl<K: Kind> TreeSemantics<K> {
    /// Prefers the constant table of `K`, if it has one, which the optimiser folds into the loop.
    #[inline(always)]
    fn tree_table(&self) -> &'static TreeTable {
        K::TABLE.unwrap_or(self.table)
    }

    /// Runs the driver, and returns the builder even if the parse fails.
    #[inline(always)]
    pub(super) fn run<S: LeafSource>(
        table: &'static TreeTable,
        start: State,
        builder: Builder,
        source: S,
        descend: impl Fn(&mut Builder, &mut S, State),
    ) -> (Builder, Result<(), ErrorOf<S>>) {
        let mut semantics = Self {
            builder,
            table,
            kind: PhantomData,
        };
        let result = driver::parse(&mut semantics, start, source, |it, action, source, _| {
            let table = it.tree_table();
            if S::IS_DIRECT && action >= table.parser.first_shift {
                descend(&mut it.builder, source, action - table.parser.first_shift);
                return Ok(Shape::plain(0, 0));
            }
            let shape = table.parser.shape(action);
            if shape.fused {
                source.shift_into(&mut it.builder);
            }
            let build = table.builds[(action - FIRST_REDUCTION) as usize];
            let count = shape.pops as usize + usize::from(shape.fused);
            it.builder.reduce(build, count);
            Ok(shape)
        });
        (semantics.builder, result)
    }
}

impl<K: Kind, S: LeafSource> Semantics<S> for TreeSemantics<K> {
    const TABLE: &'static Table<'static> = &Table::EMPTY;
    const LOCATED: bool = false;
    const RECOVERS: bool = false;

    #[inline(always)]
    fn table(&self) -> &'static Table<'static> {
        self.tree_table().parser
    }

    #[inline(always)]
    fn first_fork(&self) -> Option<Action> {
        let table = self.tree_table();
        Some(FIRST_REDUCTION + table.builds.len() as Action)
            .filter(|&it| it < table.parser.first_shift)
    }

    #[inline(always)]
    fn shift(&mut self, _: Terminal, source: &mut S) {
        source.shift_into(&mut self.builder);
    }
}

/// Parses a valid input into a tree. `fast` is the generated scanner, which must report comments.
///
/// # Errors
///
/// The first error of the lexer or the grammar.
pub fn parse_tree<'input, K: Kind, E>(
    table: &'static TreeTable,
    start: State,
    mut slow: Slow<'input, E>,
    fast: impl Fast,
) -> Result<Tree<'input, K, E>, ParseError<usize, Token<'input>, E>> {
    let input = slow.input();
    if input.len() > MAX_LENGTH {
        return Err(too_long());
    }
    let source = Lexer::new(&mut slow, fast);
    let (mut builder, result) =
        TreeSemantics::<K>::run(table, start, Builder::new(input), source, |_, _, _| {});
    result?;
    let root = builder.take_root();
    let store = finish(table, input, builder, root, slow.take_trivia());
    Ok(Tree::new(store, Vec::new()))
}

/// Builds the tree of any input, repairing its mistakes.
#[cold]
pub fn repair_tree<'input, K: Kind, E>(
    table: &'static TreeTable,
    start: State,
    repair: Repair<Text<'input, E>>,
    input: &'input str,
) -> Tree<'input, K, E> {
    if input.len() > MAX_LENGTH {
        let mut store = finish(table, input, Builder::new(""), ERROR_NODE, Vec::new());
        store.gap_kind = table.invalid();
        return Tree::new(store, [repair.unrepaired_mistake(too_long())].into());
    }
    let (recording, mistakes) = Recording::record(repair, table, input);
    Tree::new(replay(table, start, input, recording), mistakes)
}

/// Builds the tree of recorded tokens. It is not generic in the grammar, so it is compiled once.
fn replay<'input>(
    table: &'static TreeTable,
    start: State,
    input: &'input str,
    recording: Recording,
) -> Store<'input> {
    let mut replay = RecordedSource::new(&recording.leaves);
    let (mut builder, result) =
        TreeSemantics::<RawKind>::run(table, start, Builder::new(input), &mut replay, |_, _, _| {});
    let root = result.map_or(ERROR_NODE, |()| builder.take_root());
    replay.skip_rest(&mut builder);
    finish(table, input, builder, root, recording.trivia)
}

pub(super) fn finish<'input>(
    table: &'static TreeTable,
    input: &'input str,
    builder: Builder,
    root: KindId,
    mut trivia: Vec<Trivia>,
) -> Store<'input> {
    if let Some(first) = trivia.first_mut().filter(|it| it.kind == BYTE_ORDER_MARK) {
        first.kind = table.byte_order_mark();
    }
    trivia.shrink_to_fit();
    Store {
        text: Cow::Borrowed(input),
        table,
        records: builder.finish(root),
        trivia,
        gap_kind: WHITESPACE,
    }
}

pub(super) fn too_long<T, E>() -> ParseError<usize, T, E> {
    let location = MAX_LENGTH;
    ParseError::InvalidToken { location }
}

impl<'input, K: Kind, E> Tree<'input, K, E> {
    pub(super) fn new(store: Store<'input>, mistakes: Vec<Mistake<usize, E>>) -> Self {
        let kind = PhantomData;
        Self {
            store,
            mistakes,
            kind,
        }
    }
}
