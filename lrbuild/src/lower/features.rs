//! Removes the items, alternatives and tokens that `#[cfg]` disables. Later passes ignore `cfg`.
//!
//! ```text
//! before:  Op = { "+", #[cfg(feature = "power")] "^" };
//! after:   Op = { "+" };                                      without the feature `power`
//! ```
//!
//! A rule may lose all its alternatives. It stays defined, and [`super::prune`] later removes the
//! alternatives that use it.

use super::report::Report;
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Alternative, Attributes, File, Predicate, Spelling, Symbol, SymbolKind};

/// The enabled Cargo features.
#[derive(Clone, Debug, Default)]
pub(crate) struct Features {
    pub names: Vec<String>,
    /// Whether the names come from `CARGO_FEATURE_*`, and so have lost their case and their `-`.
    pub are_inexact: bool,
}

impl FromIterator<String> for Features {
    fn from_iter<Names: IntoIterator<Item = String>>(names: Names) -> Self {
        Self {
            names: names.into_iter().collect(),
            are_inexact: false,
        }
    }
}

fn as_variable(feature: &str) -> String {
    feature.to_uppercase().replace('-', "_")
}

impl Features {
    fn contains(&self, feature: &str) -> bool {
        let is_alike = |name| self.are_inexact && as_variable(name) == as_variable(feature);
        self.names.iter().any(|it| it == feature || is_alike(it))
    }

    fn enable(&self, attributes: &Attributes) -> bool {
        attributes.cfg.iter().all(|it| self.satisfy(it))
    }

    fn satisfy(&self, predicate: &Predicate) -> bool {
        match predicate {
            Predicate::Feature(name) => self.contains(name),
            Predicate::Not(inner) => !self.satisfy(inner),
            Predicate::All(parts) => parts.iter().all(|it| self.satisfy(it)),
            Predicate::Any(parts) => parts.iter().any(|it| self.satisfy(it)),
        }
    }
}

/// Returns the names that the removed alternatives mention, which must not be reported as unused.
pub(super) fn select(file: &mut File, features: &Features, report: &mut Report) -> Vec<Spelling> {
    let mut mentioned = Vec::new();
    file.rules.retain_mut(|rule| {
        let is_enabled = features.enable(&rule.attributes);
        // A rule written without alternatives is only a warning: as a macro's argument, it is a way
        // to switch alternatives off.
        if is_enabled && rule.alternatives.is_empty() && !rule.attributes.allow_unused {
            let message = format!(
                "`{}` has no alternatives, so no input matches it",
                rule.name.text
            );
            let warning = Diagnostic::warning(message)
                .at(rule.name.span)
                .note("the alternatives that need it are left out");
            report.push(warning.help("an alternative that matches empty input is written `=> ()`"));
        }
        rule.alternatives.retain(|alternative| {
            let stays = is_enabled && features.enable(&alternative.attributes);
            if !stays {
                add_mentions(alternative, &mut mentioned);
            }
            stays
        });
        is_enabled
    });
    file.uses.retain(|it| features.enable(&it.attributes));
    file.items.retain(|it| features.enable(&it.0));
    file.layouts.retain(|it| features.enable(&it.attributes));
    file.fragments.retain(|it| features.enable(&it.attributes));
    file.examples.retain(|it| features.enable(&it.attributes));
    file.levels.retain(|it| features.enable(&it.attributes));
    file.modes.retain(|it| features.enable(&it.attributes));
    for mode in &mut file.modes {
        mode.entries.retain(|it| features.enable(&it.attributes));
    }
    file.externs.retain(|it| features.enable(&it.attributes));
    for block in &mut file.externs {
        block.types.retain(|it| features.enable(&it.attributes));
        block.tokens.retain(|it| features.enable(&it.attributes));
    }
    mentioned
}

fn add_mentions(alternative: &Alternative, mentioned: &mut Vec<Spelling>) {
    let prec = alternative.attributes.prec.as_ref();
    mentioned.extend(prec.map(|token| token.spelling.clone()));
    for symbol in &alternative.symbols {
        symbol.walk(&mut |symbol| mentioned.extend(mention(symbol)));
    }
}

/// The rule, macro or token that a symbol itself refers to.
pub(super) fn mention(symbol: &Symbol) -> Option<Spelling> {
    match &symbol.kind {
        SymbolKind::Word(spelling) => Some(spelling.clone()),
        SymbolKind::Macro(name, _) => Some(Spelling::Name(name.text.clone())),
        SymbolKind::Error => Some(Spelling::error()),
        _ => None,
    }
}
