//! Adds the reachable rules that are not inlined to the [`Grammar`], with their productions, in
//! source order. Each production gets its precedence and timing, and each entry a start rule.
//!
//! ```text
//! before:  precedence { left "+"; }
//!          pub E = { E "+" E, "n" };
//!
//! after:   0: E  = E "+" E        the level of "+"
//!          1: E  = "n"
//!          2: E' = E $
//! ```

use super::drafts::{Atom, DraftId, Drafts};
use super::substitute::{Production, Productions, append};
use super::terminals::Terminals;
use super::timing;
use super::tree::Shape;
use crate::collections::{IdVec, StableSort};
use crate::grammar::{
    ConflictPolicy, Grammar, LevelId, Origin, ProductionId, RuleId, Symbol, TerminalId,
};
use crate::program::{Action, ActionId, EntryPoint, Place, Recipe, Value};
use crate::syntax::ast::File;

/// What lowering keeps beside the grammar, indexed by the grammar's ids.
pub(super) struct Assembled {
    /// The draft of each rule. A start rule `E'` has the draft of `E`.
    pub drafts: IdVec<RuleId, DraftId>,
    pub recipes: IdVec<ProductionId, Recipe>,
    pub shapes: IdVec<ProductionId, Option<Shape>>,
    pub entries: Vec<EntryPoint>,
}

pub(super) fn assemble(
    mut productions: Productions,
    actions: &IdVec<ActionId, Action>,
    drafts: &Drafts,
    terminals: &Terminals,
    file: &File,
    grammar: &mut Grammar,
) -> Assembled {
    let attributes = &file.header.attributes;
    grammar.algorithm = attributes.algorithm;
    if let Some((counts, span)) = attributes.conflicts {
        grammar.conflicts = ConflictPolicy::Expect(counts, span);
    }

    let stays = |rule: &DraftId| drafts.rules[*rule].live && !drafts.rules[*rule].inline;
    let mut staying: Vec<_> = drafts.rules.ids().filter(stays).collect();
    staying.stable_sort_by_key(|&rule| drafts.rules[rule].span.start);
    let mut ids = IdVec::filled(None, drafts.rules.len());
    let mut all = Vec::new();
    for &rule in &staying {
        let id = add_rule(rule, drafts, grammar);
        ids[rule] = Some(id);
        all.extend(
            productions[rule]
                .drain(..)
                .map(|production| (id, production)),
        );
    }
    all.stable_sort_by_key(|(_, production)| production.span.start);

    let mut rules = Assembled {
        drafts: staying.into(),
        recipes: IdVec::new(),
        shapes: IdVec::new(),
        entries: Vec::new(),
    };
    for (rule, mut production) in all {
        let symbols = production.slots.iter().map(|slot| match slot.atom {
            Atom::Rule(rule) => ids[rule].map(Symbol::Rule),
            Atom::Token(token) => terminals.by_token[token].map(Symbol::Terminal),
            Atom::Error => grammar.error.map(Symbol::Terminal),
        });
        let symbols = symbols.collect::<Option<Vec<_>>>();
        let symbols = symbols.expect("a live production holds only terminals and rules that stay");
        let level = level(&production, &symbols, grammar);
        let id = grammar.add_production(rule, symbols, production.span);
        grammar.productions[id].level = level;
        grammar.productions[id].fork = production.fork;
        grammar.productions[id].timing = timing::of(&production, actions);
        rules.shapes.push(production.shape.take());
        rules.recipes.push(recipe(production));
    }
    add_entries(drafts, &mut rules, grammar);
    rules
}

fn add_rule(rule: DraftId, drafts: &Drafts, grammar: &mut Grammar) -> RuleId {
    let draft = &drafts.rules[rule];
    let origin = match draft.written {
        Some(written) if !written.is_tier => Origin::Written,
        _ => Origin::Generated,
    };
    let id = grammar.add_rule(&draft.name, origin, draft.span);
    grammar.rules[id].display = draft.written.and_then(|it| it.attributes.display.clone());
    id
}

/// Returns a production's level: that of its own `#[prec]`, or else that of its last terminal or
/// last inlined `#[prec]`, whichever comes later.
fn level(production: &Production, symbols: &[Symbol], grammar: &Grammar) -> Option<LevelId> {
    let of_terminal = |terminal: TerminalId| grammar.terminals[terminal].level;
    let mut backwards = production.slots.iter().zip(symbols).rev();
    production.level.or_else(|| {
        backwards.find_map(|(slot, symbol)| match (slot.level, *symbol) {
            (Some(level), _) => Some(Some(level)),
            (None, Symbol::Terminal(terminal)) => Some(of_terminal(terminal)),
            (None, Symbol::Rule(_)) => None,
        })?
    })
}

/// Returns the final recipe. In a production that is still empty after inlining, `@L` and `@R`
/// become the same location.
fn recipe(production: Production) -> Recipe {
    if !production.slots.is_empty() {
        return production.recipe;
    }
    let place = if production.is_early {
        Place::LastToken
    } else {
        Place::Empty
    };
    let mut steps = Vec::new();
    let result = append(&production.recipe, &mut steps, &mut |_| {
        Value::Location(place)
    });
    Recipe { steps, result }
}

/// Adds a start rule for each entry. The entries for the tiers of `pub` rules come last.
fn add_entries(drafts: &Drafts, rules: &mut Assembled, grammar: &mut Grammar) {
    let staying = rules.drafts.enumerate().map(|(id, &rule)| (id, rule));
    let mut entries: Vec<_> = staying
        .filter(|&(_, rule)| drafts.rules[rule].is_entry())
        .collect();
    entries.stable_sort_by_key(|&(_, rule)| !drafts.rules[rule].is_public());
    for (id, rule) in entries {
        let draft = &drafts.rules[rule];
        grammar.add_entry(id);
        rules.drafts.push(rule);
        rules.shapes.push(None);
        rules.recipes.push(Recipe {
            steps: Vec::new(),
            result: Value::Symbol(0),
        });
        rules
            .entries
            .extend(draft.written.map(|written| EntryPoint {
                name: draft.name.clone(),
                visibility: written.visibility.clone().unwrap_or_default(),
                docs: written.docs.clone(),
            }));
    }
}
