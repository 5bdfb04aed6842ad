//! Puts the rules that stay into the [`Grammar`], in the order of the source.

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

pub(super) struct Rules {
    /// For a start rule, the rule that it starts.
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
) -> Rules {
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

    let mut rules = Rules {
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

/// Its own `#[prec]`, or else whichever is last of a terminal and an inlined `#[prec]`.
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

/// A production that is still without symbols has one place, on both of its sides.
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

/// Those of tiers come last.
fn add_entries(drafts: &Drafts, rules: &mut Rules, grammar: &mut Grammar) {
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
