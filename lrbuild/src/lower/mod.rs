//! Lowers an [`ast::File`] to a [`Program`]. Each pass is one file, and [`lower`] runs them in
//! order.
//!
//! The first passes check and rewrite a copy of the syntax tree:
//!
//! | Pass | Job |
//! |---|---|
//! | [`features`] | Removes what `#[cfg]` disables. |
//! | [`run_on`] | Reports actions that run into the next alternative. |
//! | [`mode_includes`] | Copies included lexer modes into the modes that include them. |
//! | [`tree::check`] | Rejects the Rust that a `#[tree]` grammar would ignore. |
//! | [`validate`] | Rejects a misplaced `pub`, binding or condition. |
//! | [`tiers`] | Splits a rule with `#[precedence]` into one rule for each level. |
//! | [`declarations`] | Collects the declared tokens, and the token, location and error types. |
//! | [`header`] | Collects the generics, parameters and `use` items. |
//! | [`names`] | Checks that every name is defined. |
//! | [`unused`] | Warns about unused rules, tokens and precedences. |
//!
//! The next passes work on [`drafts`], rules whose alternatives are flat lists of symbols:
//!
//! | Pass | Job |
//! |---|---|
//! | [`expand`] | Makes the drafts. Macro instances, groups and repetitions become rules. |
//! | [`terminals`] | Numbers the terminals, and specifies the lexer. |
//! | [`levels`] | Gives the terminals their precedence. |
//! | [`infer`] | Gives every rule a type. |
//! | [`prune`] | Removes unproductive alternatives, and marks the reachable rules. |
//! | [`unreached`] | Keeps the Rust of unreachable rules, for rustc to see. |
//!
//! The last passes work on productions, which compute their values by recipes:
//!
//! | Pass | Job |
//! |---|---|
//! | [`actions`] | Makes a production of each alternative, and replaces each `<>`. |
//! | [`tree::plan`] | Decides which nodes each production makes. |
//! | [`inline`](mod@inline) | Substitutes the productions of inlined rules for their uses. |
//! | [`timing`] | Rejects an impossible `#[early]`. |
//! | [`assemble`] | Adds the remaining rules and their productions to the [`Grammar`]. |
//! | [`examples`] | Resolves the names in the `messages` block. |
//!
//! A pass reports an error and leaves something usable behind, usually a terminal in place of an
//! unknown name, so that one run finds every independent error.
//!
//! # Adding an attribute
//!
//! First parse it, as the header of `syntax/attributes.rs` describes. Then follow the existing
//! attribute that is most like it:
//!
//! | It applies to | Like | Path from `ast::Attributes` |
//! |---|---|---|
//! | the grammar | `algorithm` | `assemble` copies it to the `Grammar`. |
//! | a rule | `display` | `assemble` reads it through `Draft::written`. |
//! | an alternative | `early` | `expand`, `actions`, `substitute` (for inlining), `assemble` |
//! | a tree's node | `node` | `tree::kinds` reads it through `Alternative::written`. |
//! | a terminal | `no_insert` | `declarations`, `terminals` |
//! | a lexer pattern | `contextual` | `lexer_spec` copies it to the `Pattern`. |
//!
//! One that only causes a diagnostic needs just `validate`. One that only abbreviates other
//! syntax gets its own pass before `expand`, as `#[precedence]` has `tiers`.

mod actions;
mod assemble;
mod conditions;
mod declarations;
mod drafts;
mod duplicates;
mod examples;
mod expand;
mod features;
mod fragments;
mod generated;
mod header;
mod infer;
mod inline;
mod inline_order;
mod layout;
mod levels;
mod lexer_spec;
mod limits;
mod marks;
mod mode_includes;
mod names;
mod prune;
mod purity;
mod report;
mod run_on;
mod substitute;
mod terminals;
#[cfg(test)]
mod tests;
mod tiers;
mod timing;
mod tree;
mod unreached;
mod unused;
mod validate;

pub(crate) use features::Features;
#[cfg(feature = "cli")]
pub(crate) use generated::list_macros;

use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;
use crate::program::{Program, Types};
use crate::syntax::ast;
use declarations::Declarations;
use report::Report;

/// Runs every pass. After an error, the program is fit only for further checks. Returns None if an
/// error leaves nothing to check.
pub(crate) fn lower(
    file: &ast::File,
    features: &Features,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let report = &mut Report::new(diagnostics);

    // On the syntax tree.
    let (written, mut file) = (file, file.clone());
    let mut assumed_used = features::select(&mut file, features, report);
    run_on::check(written, &mut file, report);
    mode_includes::resolve(&mut file, report);
    tree::check(&mut file, report);
    validate::check(&mut file, report);
    tiers::split(&mut file, report);
    let declarations = Declarations::new(&file, report);
    let header = header::lower(&file, &declarations, report);
    let scope = names::resolve(&file, &declarations, &mut assumed_used, report);
    unused::warn(&file, &scope, assumed_used, report);

    // On drafts: rules whose alternatives are flat.
    let mut drafts = expand::expand(&file, &scope, &declarations, report)?;
    drafts.spread_forks();
    let mut grammar = Grammar::new();
    let mut terminals = terminals::declare(&file, &declarations, &drafts, &mut grammar, report);
    let levels = levels::declare(&file, &scope, &drafts, &terminals, &mut grammar, report);
    let types = infer::infer(&drafts, &declarations, report);
    prune::prune(&mut drafts, &file, report)?;
    let unreached = unreached::collect(&drafts, &types, &header);
    let (mut productions, actions) = actions::lower(&drafts, &types, &levels, report);
    let tree = tree::plan(&file, &drafts, &mut productions, report);
    inline::inline(&mut productions, &drafts, &file, report)?;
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
            location: declarations.location,
            token: declarations.token,
            error: declarations.error,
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
