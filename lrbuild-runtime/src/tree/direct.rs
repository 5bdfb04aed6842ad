//! How direct code builds a tree. It has no values: a symbol is a run of entries, as for the driver.

use super::builder::Builder;
use super::parser::{Building, Leaves, MAX_LENGTH, finish, too_long};
use super::store::Class;
use super::{Kind, Tree};
use crate::driver::{Direct, ErrorOf, Fast, Lexer, Marks, SLOTS, Slow, Source};
use crate::error::ParseError;
use crate::scan::Token;
use crate::tables::{BuildStep, KindId, Label, State, Terminal, TreeTable};

pub type DirectTree<S, const INLINE: bool> = Direct<S, Runs, (), (), INLINE>;

pub struct Runs {
    builder: Builder,
    /// By depth, where the run of each symbol starts.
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

    /// Takes any steps on `count` symbols from `depth` on.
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

impl<S: Leaves<Location = usize>, const INLINE: bool> Leaves for &mut DirectTree<S, INLINE> {
    #[inline(always)]
    fn shift_into(&mut self, builder: &mut Builder) {
        self.source.shift_into(builder);
    }
}

/// As `parse_tree`, given the direct code for the entry and for a descent.
///
/// # Errors
///
/// The first error of the lexer or the grammar.
pub fn parse_tree_directly<'slow, 'input, K: Kind, F: Fast, E, const INLINE: bool>(
    table: &'static TreeTable,
    (start, max_depth): (u16, usize),
    slow: &'slow mut Slow<'input, E>,
    fast: F,
    enter: Entry<DirectTree<Lexer<'slow, 'input, F, E>, INLINE>>,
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

/// Goes on with the driver. The builder is with whichever of the two runs.
#[inline(never)]
fn drive<K: Kind, S: Leaves<Location = usize>, const INLINE: bool>(
    table: &'static TreeTable,
    start: State,
    direct: &mut DirectTree<S, INLINE>,
    descend: fn(&mut DirectTree<S, INLINE>, State),
) -> Result<Builder, ErrorOf<S>> {
    let builder = core::mem::take(&mut direct.marks.builder);
    let (builder, result) =
        Building::<K>::run(table, start, builder, direct, |builder, direct, state| {
            core::mem::swap(builder, &mut direct.marks.builder);
            descend(direct, state);
            core::mem::swap(builder, &mut direct.marks.builder);
        });
    result.map(|()| builder)
}

/// The function of a `pub` rule. It takes the depth.
type Entry<Parser> = fn(&mut Parser, usize) -> Option<()>;
