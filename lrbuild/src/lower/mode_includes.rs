//! Copies included lexer modes into the modes that include them. After this pass a mode has only
//! entries, unless the includes form a cycle, which is an error.
//!
//! ```text
//! match { "if" } else { r"[a-z]+" => NAME }
//!
//! before:  mode code { #[pop] "}", include main }
//! after:   mode code { #[pop] "}", "if" } else { r"[a-z]+" => NAME }
//! ```
//!
//! The first tier of the included mode joins the tier of the `include`, and its other tiers come
//! directly after that one. A mode's own entry overrides an included one with the same pattern.

use std::collections::HashSet;

use super::report::Report;
use crate::collections::StableSort;
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{File, MatchEntry, Mode};

pub(super) fn resolve(file: &mut File, report: &mut Report) {
    let includes = file.modes.iter().flat_map(|it| &it.includes);
    if includes.clone().any(|it| it.0.text == Mode::MAIN)
        && file.modes.iter().all(|it| it.name.text != Mode::MAIN)
    {
        file.modes.push(Mode::implicit_main(file.header.span));
    }
    let names = Vec::from_iter(file.modes.iter().map(|it| it.name.text.clone()));
    for mode in &mut file.modes {
        mode.includes.retain(|(name, _)| {
            let is_known = names.contains(&name.text);
            if !is_known {
                let error = Diagnostic::error(format!("there is no mode `{}`", name.text));
                report.unknown(
                    error.at(name.span),
                    &name.text,
                    names.iter().map(|it| &**it),
                );
            }
            is_known
        });
    }
    let index = |name: &str| names.iter().position(|it| it == name).unwrap_or(0);
    loop {
        let is_done = |name: &str| file.modes[index(name)].includes.is_empty();
        let is_ready =
            |it: &Mode| !it.includes.is_empty() && it.includes.iter().all(|it| is_done(&it.0.text));
        let Some(ready) = file.modes.iter().position(is_ready) else {
            break;
        };
        let mut mode = file.modes[ready].clone();
        let included = std::mem::take(&mut mode.includes).into_iter();
        let included = Vec::from_iter(included.map(|(name, tier)| (index(&name.text), tier)));
        merge(
            &mut mode,
            included
                .iter()
                .map(|&(other, tier)| (&file.modes[other], tier)),
        );
        included
            .iter()
            .for_each(|it| file.modes[it.0].is_included = true);
        file.modes[ready] = mode;
    }
    if let Some((name, _)) = file.modes.iter().flat_map(|it| &it.includes).next() {
        report.error("these modes include one another in a circle", name.span);
    }
}

fn merge<'a>(mode: &mut Mode, included: impl Iterator<Item = (&'a Mode, usize)>) {
    let mut taken: HashSet<_> = mode.entries.iter().map(|it| it.pattern.clone()).collect();
    let mut entries = Vec::from_iter(mode.entries.drain(..).map(|it| ((it.tier, 0), it)));
    for (other, tier) in included {
        let new = other
            .entries
            .iter()
            .filter(|it| !taken.contains(&it.pattern));
        entries.extend(new.map(|it| ((tier, it.tier), it.clone())));
        taken.extend(other.entries.iter().map(|it| it.pattern.clone()));
        mode.includes_main |= other.includes_main || other.name.text == Mode::MAIN;
    }
    let mut tiers = Vec::from_iter(entries.iter().map(|it| it.0));
    tiers.stable_sort();
    tiers.dedup();
    let renumbered = entries.into_iter().map(|(old, entry)| MatchEntry {
        tier: tiers.partition_point(|&it| it < old),
        ..entry
    });
    mode.entries = renumbered.collect();
}
