//! Inlines. After this pass no production of a rule that stays holds an inlined rule, and no rule
//! has the same symbols twice unless the grammar expects conflicts.

use super::drafts::{DraftId, Drafts};
use super::duplicates::remove_duplicates;
use super::inline_order::inline_order;
use super::limits::{MAX_INLINE_DEPTH, MAX_INLINE_WORK, MAX_PRODUCTIONS, MAX_VARIANTS};
use super::report::Report;
use super::substitute::{Production, Productions, substitute};
use crate::collections::{IdVec, StableSort};
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::ast::File;

/// None if that cannot be done, or not within the limits.
pub(super) fn inline(
    productions: &mut Productions,
    drafts: &Drafts,
    file: &File,
    report: &mut Report,
) -> Option<()> {
    let mut order = inline_order(drafts, report)?;
    let mut ranks = IdVec::filled(None, drafts.rules.len());
    for (rank, &rule) in order.iter().enumerate() {
        ranks[rule] = Some(rank);
    }
    order.extend(drafts.rules.ids().filter(|&rule| ranks[rule].is_none()));
    if let Err(error) = check_limits(productions, &order, &ranks) {
        report.push(*error);
        return None;
    }
    let conflicts = file.header.attributes.conflicts;
    let expects_duplicates = conflicts.is_some_and(|(counts, _)| counts.reduce_reduce > 0);
    for rule in order {
        let mut variants = Vec::new();
        for production in std::mem::take(&mut productions[rule]) {
            variants.extend(variants_of(production, productions, &ranks));
        }
        if !expects_duplicates {
            remove_duplicates(&mut variants, rule, drafts, report);
        }
        productions[rule] = variants;
    }
    Some(())
}

/// For an inlined rule, its place in the order.
type Ranks = IdVec<DraftId, Option<usize>>;

/// The inlined rules that a production holds, in their order and as often as it holds them.
fn held_rules(production: &Production, ranks: &Ranks) -> Vec<DraftId> {
    let rules = production.slots.iter().filter_map(|slot| slot.atom.rule());
    let mut held: Vec<_> = rules.filter(|&rule| ranks[rule].is_some()).collect();
    held.stable_sort_by_key(|&rule| ranks[rule]);
    held
}

/// The rules that it holds must be done already.
fn variants_of(production: Production, done: &Productions, ranks: &Ranks) -> Vec<Production> {
    let mut held = held_rules(&production, ranks);
    held.dedup();
    let mut variants = vec![production];
    for rule in held {
        for outer in std::mem::take(&mut variants) {
            add_variants(&outer, rule, &done[rule], &mut variants);
        }
    }
    variants
}

/// Adds one for each way to choose among `inner` at each place where `rule` stands.
fn add_variants(
    outer: &Production,
    rule: DraftId,
    inner: &[Production],
    all: &mut Vec<Production>,
) {
    let places: Vec<_> = (0..outer.slots.len())
        .filter(|&place| outer.slots[place].atom.rule() == Some(rule))
        .collect();
    let mut choices = vec![None; outer.slots.len()];
    for mut number in 0..inner.len().pow(places.len() as u32) {
        for &place in places.iter().rev() {
            choices[place] = Some(&inner[number % inner.len()]);
            number /= inner.len();
        }
        all.push(substitute(outer, &choices));
    }
}

/// What inlining makes of a rule or of one alternative.
#[derive(Clone, Copy, Default)]
struct Extent {
    variants: usize,
    /// At least the symbols, steps and values in any one variant.
    size: usize,
    depth: usize,
}

/// Works out the cost without paying it, so that an explosion is refused at once.
fn check_limits(
    productions: &Productions,
    order: &[DraftId],
    ranks: &Ranks,
) -> Result<(), Box<Diagnostic>> {
    let mut extents = IdVec::filled(Extent::default(), productions.len());
    let (mut count, mut work) = (0, 0_usize);
    for &rule in order {
        for production in &productions[rule] {
            let (extent, cost) = measure(production, &extents, ranks);
            count = extent.variants.saturating_add(count);
            work = work.saturating_add(cost);
            check(extent, count, work, production.span)?;
            let total = &mut extents[rule];
            total.variants += extent.variants;
            total.size = total.size.max(extent.size);
            total.depth = total.depth.max(extent.depth);
        }
    }
    Ok(())
}

/// Also returns how much is copied on the way.
fn measure(
    production: &Production,
    extents: &IdVec<DraftId, Extent>,
    ranks: &Ranks,
) -> (Extent, usize) {
    let held = held_rules(production, ranks);
    let mut extent = Extent {
        variants: 1,
        size: production.slots.len() + 1,
        depth: 0,
    };
    let mut work = 0_usize;
    for same in held.chunk_by(|left, right| left == right) {
        for &rule in same {
            extent.variants = extent.variants.saturating_mul(extents[rule].variants);
            extent.size = extent.size.saturating_add(extents[rule].size);
            extent.depth = extent.depth.max(extents[rule].depth + 1);
        }
        work = work.saturating_add(extent.variants.saturating_mul(extent.size));
    }
    (extent, work)
}

fn check(extent: Extent, count: usize, work: usize, span: Span) -> Result<(), Box<Diagnostic>> {
    let message = if extent.variants > MAX_VARIANTS {
        format!("inlining makes more than {MAX_VARIANTS} productions of this alternative")
    } else if extent.depth > MAX_INLINE_DEPTH {
        format!("inlined rules nest more than {MAX_INLINE_DEPTH} deep")
    } else if count > MAX_PRODUCTIONS {
        format!("the grammar has more than {MAX_PRODUCTIONS} productions after inlining")
    } else if work > MAX_INLINE_WORK {
        format!("inlining copies more than {MAX_INLINE_WORK} symbols")
    } else {
        return Ok(());
    };
    let error = Diagnostic::error(message)
        .at(span)
        .note("each `?` and `*` doubles an alternative, and a group or an `#[inline]` rule multiplies it")
        .help("move some of the symbols into a rule that is not inlined");
    Err(Box::new(error))
}
