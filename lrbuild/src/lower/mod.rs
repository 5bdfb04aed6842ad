//! Lowers an [`ast::File`] to a [`Program`], one pass a file.
//!
//! A pass reports what is wrong and leaves something usable in its place, mostly a terminal that
//! stands in for what is missing, so that one run finds every independent mistake.

mod actions;
mod assemble;
mod conditions;
mod drafts;
mod duplicates;
mod examples;
mod expand;
mod features;
mod fragments;
mod generated;
mod header;
mod includes;
mod infer;
mod inline;
mod inline_order;
mod item;
mod layout;
mod levels;
mod lexer_spec;
mod limits;
mod names;
mod prune;
mod purity;
mod report;
mod run_on;
mod shapes;
mod substitute;
mod terminals;
#[cfg(test)]
mod tests;
mod tiers;
mod timing;
mod tree;
mod unreached;
mod unused;
mod vocabulary;

pub(crate) use features::Features;
#[cfg(feature = "cli")]
pub(crate) use generated::list_macros;

use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;
use crate::program::{Program, Types};
use crate::syntax::ast;
use report::Report;
use vocabulary::Vocabulary;

/// After errors the program is good for further checks only. None if not even for those.
pub(crate) fn lower(
    file: &ast::File,
    features: &Features,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let report = &mut Report::new(diagnostics);

    // On the syntax tree.
    let (written, mut file) = (file, file.clone());
    let mut excused = features::select(&mut file, features, report); // no `#[cfg]`
    run_on::check(written, &mut file, report); // no action with a lost comma
    includes::resolve(&mut file, report); // no `include` in a mode
    tree::check(&mut file, report); // no Rust that a tree would ignore
    shapes::check(&mut file, report); // nothing out of its place
    tiers::split(&mut file, report); // no `#[precedence]` or `#[assoc]`
    let vocabulary = Vocabulary::new(&file, report);
    let header = header::lower(&file, &vocabulary, report);
    let scope = names::resolve(&file, &vocabulary, &mut excused, report); // no unknown names
    unused::warn(&file, &scope, excused, report);

    // On drafts: rules whose alternatives are flat.
    let mut drafts = expand::expand(&file, &scope, &vocabulary, report)?; // no macros or groups
    drafts.spread_forks();
    let mut grammar = Grammar::new();
    let mut terminals = terminals::declare(&file, &vocabulary, &drafts, &mut grammar, report);
    let levels = levels::declare(&file, &scope, &drafts, &terminals, &mut grammar, report);
    let types = infer::infer(&drafts, &vocabulary, report); // no untyped rules
    prune::prune(&mut drafts, &file, report)?; // no unreachable or emptied rules
    let unreached = unreached::collect(&drafts, &types, &header);
    let (mut productions, actions) = actions::lower(&drafts, &types, &levels, report); // no `<>`
    let tree = tree::plan(&file, &drafts, &mut productions, report);
    inline::inline(&mut productions, &drafts, &file, report)?; // no inlined rules
    timing::check(&file, &drafts, &productions, report);

    let rules = assemble::assemble(
        productions,
        &actions,
        &drafts,
        &terminals,
        &file,
        &mut grammar,
    );
    grammar.examples = examples::lower(&file, &terminals, &grammar, report);
    Some(Program {
        tree: tree.map(|it| it.finish(&rules, &grammar, &mut terminals.source)),
        types: Types {
            terminals: terminals.types,
            rules: rules
                .drafts
                .iter()
                .map(|&it| types.rules[it].clone())
                .collect(),
            location: vocabulary.location,
            token: vocabulary.token,
            error: vocabulary.error,
        },
        backend: file.header.attributes.backend,
        grammar,
        header,
        entries: rules.entries,
        tokens: terminals.source,
        recipes: rules.recipes,
        actions,
        unreached,
    })
}
