//! Builds a tree from direct code. There are no values: as with the driver, each symbol is a run of
//! records in the [`Builder`].

use super::builder::Builder;
use super::parser::{LeafSource, MAX_LENGTH, TreeSemantics, finish, too_long};
use super::store::Class;
use super::{Kind, Tree};
use crate::driver::{Direct, ErrorOf, Fast, Lexer, Marks, SLOTS, Slow, Source};
use crate::error::ParseError;
use crate::scan::Token;
use crate::tables::{BuildStep, KindId, Label, State, Terminal, TreeTable};

pub type DirectTree<S, const INLINE: bool> = Direct<S, Runs, (), (), INLINE>;

/// The builder, with the operations that direct code calls on it in a reduction.
pub struct Runs {
    builder: Builder,
    /// Where the run of each symbol starts, indexed by depth.
    starts: [u32; SLOTS],
}

impl Runs {
    #[inline(always)]
    fn start(&self, depth: usize) -> usize {
        self.starts[depth % SLOTS] as usize
    }

    /// Labels the symbol at `depth`, which is not the last.
    #[inline(never)]
    pub fn label(&mut self, depth: usize, label: Label) {
        self.builder
            .label(self.start(depth), self.start(depth + 1), label);
    }

    #[inline(never)]
    pub fn label_last(&mut self, depth: usize, label: Label) {
        self.builder
            .label(self.start(depth), self.builder.len(), label);
    }

    /// Runs arbitrary build steps on the `count` symbols from `depth` on.
    #[inline(never)]
    pub fn steps(&mut self, depth: usize, count: usize, steps: &[BuildStep]) {
        self.builder
            .take_steps_on(&self.starts[depth..depth + count.max(1)], steps);
    }

    /// Makes a node of the symbols from `depth` on.
    #[inline(never)]
    pub fn node(&mut self, depth: usize, kind: KindId) {
        self.builder.node(kind, self.start(depth));
    }
}

impl<S: Source<Location = usize>> Marks<S> for Runs {
    #[inline(always)]
    fn shift(&mut self, depth: usize, terminal: Terminal, source: &S) {
        self.starts[depth % SLOTS] = self.builder.len() as u32;
        self.builder.token(
            Class::Token,
            terminal as KindId,
            source.start(),
            source.end(),
        );
    }

    #[inline(always)]
    fn empty(&mut self, depth: usize, _: &S) {
        self.starts[depth % SLOTS] = self.builder.len() as u32;
    }

    #[inline]
    fn stop(&mut self, depth: usize) {
        self.builder.push_runs(&self.starts[1..=depth]);
    }
}

impl<S: LeafSource<Location = usize>, const INLINE: bool> LeafSource
    for &mut DirectTree<S, INLINE>
{
    #[inline(always)]
    fn shift_into(&mut self, builder: &mut Builder) {
        self.source.shift_into(builder);
    }
}

/// Like `parse_tree`, but runs direct code: `enter` for the entry, and `descend` when the driver
/// descends.
///
/// # Errors
///
/// The first error of the lexer or the grammar.
pub fn parse_tree_directly<'slow, 'input, K: Kind, F: Fast, E, const INLINE: bool>(
    table: &'static TreeTable,
    (start, max_depth): (u16, usize),
    slow: &'slow mut Slow<'input, E>,
    fast: F,
    enter: EntryFn<DirectTree<Lexer<'slow, 'input, F, E>, INLINE>>,
    descend: fn(&mut DirectTree<Lexer<'slow, 'input, F, E>, INLINE>, State),
) -> Result<Tree<'input, K, E>, ParseError<usize, Token<'input>, E>> {
    let input = slow.input();
    if input.len() > MAX_LENGTH {
        return Err(too_long());
    }
    let runs = Runs {
        builder: Builder::new(input),
        starts: [0; SLOTS],
    };
    let mut direct = Direct::new(
        table.parser,
        max_depth,
        Lexer::new(slow, fast),
        runs,
        (),
        (),
    );
    direct.begin(start);
    let mut builder = match enter(&mut direct, 0) {
        Some(()) => core::mem::take(&mut direct.marks.builder),
        None => drive::<K, _, INLINE>(table, start.into(), &mut direct, descend)?,
    };
    let root = builder.take_root();
    let store = finish(table, input, builder, root, direct.source.take_trivia());
    Ok(Tree::new(store, alloc::vec::Vec::new()))
}

/// Continues with the driver after direct code has stopped. The builder is swapped to whichever of
/// the two is running.
#[inline(never)]
fn drive<K: Kind, S: LeafSource<Location = usize>, const INLINE: bool>(
    table: &'static TreeTable,
    start: State,
    direct: &mut DirectTree<S, INLINE>,
    descend: fn(&mut DirectTree<S, INLINE>, State),
) -> Result<Builder, ErrorOf<S>> {
    let builder = core::mem::take(&mut direct.marks.builder);
    let (builder, result) =
        TreeSemantics::<K>::run(table, start, builder, direct, |builder, direct, state| {
            core::mem::swap(builder, &mut direct.marks.builder);
            descend(direct, state);
            core::mem::swap(builder, &mut direct.marks.builder);
        });
    result.map(|()| builder)
}

/// The direct code of a `pub` rule. Its second argument is the depth.
type EntryFn<Parser> = fn(&mut Parser, usize) -> Option<()>;
