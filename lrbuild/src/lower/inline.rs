//! Replaces each use of an inlined rule by each of that rule's productions. Every combination of
//! choices gives one production, called a variant of the alternative.
//!
//! ```text
//! before:  S = Sign Num "!"?;
//!          #[inline] Sign = { "+", "-" };
//!
//! after:   S = { "+" Num "!", "-" Num "!", "+" Num, "-" Num };
//! ```
//!
//! Afterwards no production refers to an inlined rule. No rule has two productions with the same
//! symbols, unless one has `#[fork]` or the grammar expects reduce/reduce conflicts.
//!
//! [`super::inline_order`] chooses the order, and [`super::substitute`] builds each variant.

use super::drafts::{DraftId, Drafts};
use super::duplicates::remove_duplicates;
use super::inline_order::inline_order;
use super::limits::{MAX_INLINE_DEPTH, MAX_INLINE_WORK, MAX_PRODUCTIONS, MAX_VARIANTS};
use super::report::Report;
use super::substitute::{Production, Productions, substitute};
use crate::collections::{IdVec, StableSort};
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::ast::File;

/// Returns None, after reporting an error, if an inlined rule is recursive or a limit is exceeded.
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

/// Each inlined rule's position in the order of inlining. None for the other rules.
type Ranks = IdVec<DraftId, Option<usize>>;

/// Returns the inlined rules in a production, once for each occurrence, in the order of inlining.
fn inlined_rules_in(production: &Production, ranks: &Ranks) -> Vec<DraftId> {
    let rules = production.slots.iter().filter_map(|slot| slot.atom.rule());
    let mut inlined: Vec<_> = rules.filter(|&rule| ranks[rule].is_some()).collect();
    inlined.stable_sort_by_key(|&rule| ranks[rule]);
    inlined
}

/// Returns all variants of `production`. The inlined rules that it uses must be complete in `done`.
fn variants_of(production: Production, done: &Productions, ranks: &Ranks) -> Vec<Production> {
    let mut inlined = inlined_rules_in(&production, ranks);
    inlined.dedup();
    let mut variants = vec![production];
    for rule in inlined {
        for outer in std::mem::take(&mut variants) {
            add_variants(&outer, rule, &done[rule], &mut variants);
        }
    }
    variants
}

/// Adds to `all` a variant for each way to replace every `rule` in `outer` by one of `inner`.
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

/// The predicted result of inlining, for a rule or for one alternative.
#[derive(Clone, Copy, Default)]
struct SizeEstimate {
    variants: usize,
    /// An upper bound on the symbols, steps and values in any one variant.
    size: usize,
    depth: usize,
}

/// Predicts the size of the result without building it, so that a blow-up is rejected at once.
fn check_limits(
    productions: &Productions,
    order: &[DraftId],
    ranks: &Ranks,
) -> Result<(), Box<Diagnostic>> {
    let mut estimates = IdVec::filled(SizeEstimate::default(), productions.len());
    let (mut count, mut work) = (0, 0_usize);
    for &rule in order {
        for production in &productions[rule] {
            let (estimate, cost) = measure(production, &estimates, ranks);
            count = estimate.variants.saturating_add(count);
            work = work.saturating_add(cost);
            check(estimate, count, work, production.span)?;
            let total = &mut estimates[rule];
            total.variants += estimate.variants;
            total.size = total.size.max(estimate.size);
            total.depth = total.depth.max(estimate.depth);
        }
    }
    Ok(())
}

/// Returns the estimate for one production, and how many symbols and values inlining it copies.
fn measure(
    production: &Production,
    estimates: &IdVec<DraftId, SizeEstimate>,
    ranks: &Ranks,
) -> (SizeEstimate, usize) {
    let inlined = inlined_rules_in(production, ranks);
    let mut estimate = SizeEstimate {
        variants: 1,
        size: production.slots.len() + 1,
        depth: 0,
    };
    let mut work = 0_usize;
    for same in inlined.chunk_by(|left, right| left == right) {
        for &rule in same {
            estimate.variants = estimate.variants.saturating_mul(estimates[rule].variants);
            estimate.size = estimate.size.saturating_add(estimates[rule].size);
            estimate.depth = estimate.depth.max(estimates[rule].depth + 1);
        }
        work = work.saturating_add(estimate.variants.saturating_mul(estimate.size));
    }
    (estimate, work)
}

fn check(
    estimate: SizeEstimate,
    count: usize,
    work: usize,
    span: Span,
) -> Result<(), Box<Diagnostic>> {
    let message = if estimate.variants > MAX_VARIANTS {
        format!("inlining makes more than {MAX_VARIANTS} productions of this alternative")
    } else if estimate.depth > MAX_INLINE_DEPTH {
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
