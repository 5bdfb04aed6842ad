//! Keeps the types and actions of unreachable rules, so that rustc still sees what they use.
//!
//! ```text
//! use crate::double;
//! Spare: u8 = Number => double(<>);       kept
//! Other: u8 = Number => 1;                dropped
//! ```
//!
//! Dropping the first action would make rustc warn that `double` is dead code, in a file other than
//! the grammar. Code that cannot refer to any of the user's items is dropped, and so need not
//! compile.

use std::collections::HashSet;

use super::actions::action;
use super::drafts::{Drafts, Semantics};
use super::infer::InferredTypes;
use super::report::Report;
use crate::diagnostic::Diagnostics;
use crate::program::{Header, Unreached};
use crate::syntax::rust_tokens;

pub(super) fn collect(drafts: &Drafts, types: &InferredTypes, header: &Header) -> Unreached {
    let names = UserNames::new(header);
    let mut unreached = Unreached::default();
    for (rule, draft) in drafts.rules.enumerate().filter(|(_, it)| !it.live) {
        let ty = &types.rules[rule];
        if draft.written.is_some_and(|it| it.ty.is_some()) && names.appear_in(&ty.0) {
            unreached.types.push(ty.clone());
        }
        for alternative in &draft.alternatives {
            let Semantics::Code(code, patterns) = &alternative.semantics else {
                continue;
            };
            // A wrong `<>` does no harm in a rule that never runs.
            let mut mistakes = Diagnostics::default();
            let report = &mut Report::new(&mut mistakes);
            let action = action(rule, alternative, (code, patterns), drafts, types, report);
            let bindings = action.bindings.iter().map(|it| &it.ty.0);
            let is_needed = bindings
                .chain([&action.body.text, &action.result.0])
                .any(|it| names.appear_in(it));
            if is_needed && !mistakes.has_errors() {
                unreached.actions.push(action);
            }
        }
    }
    unreached
}

/// The words through which code can reach an item of the user's crate.
struct UserNames<'a> {
    words: HashSet<&'a str>,
    /// Whether there is a glob import, through which any word may name such an item.
    has_glob: bool,
}

impl<'a> UserNames<'a> {
    fn new(header: &'a Header) -> Self {
        let mut words = HashSet::from(["crate", "super"]);
        words.extend(header.parameters.iter().map(|it| it.name.as_str()));
        words.extend(
            header
                .generics
                .iter()
                .map(String::as_str)
                .filter(|it| !it.starts_with('\'')),
        );
        let paths = header
            .uses
            .iter()
            .map(|it| rust_tokens(it.text.trim_start_matches(':')));
        let own = paths.filter(|it| {
            !matches!(
                it[0],
                "std" | "core" | "alloc" | "lrbuild_runtime" | "lalrpop_util"
            )
        });
        words.extend(own.flatten());
        let has_glob = words.contains("*");
        words.retain(|it| it.starts_with(crate::syntax::continues_word));
        Self { words, has_glob }
    }

    /// Whether `code` contains one of the words. Strings count, since `format!` captures names.
    fn appear_in(&self, code: &str) -> bool {
        let mut words = code.split(|it: char| it.is_ascii() && it != '_' && !it.is_alphanumeric());
        self.has_glob || words.any(|it| self.words.contains(it))
    }
}
