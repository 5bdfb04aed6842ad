//! Checks the names in every rule, reachable or not, and builds the [`Scope`] that finds a rule by
//! its name. It also checks the number of each macro's arguments.
//!
//! ```text
//! pub List = Itme*;       error: `Itme` is not defined; did you mean `Item`?
//! Item = "x";             no warning that `Item` is unused
//! ```
//!
//! The file is unchanged. Afterwards every unknown name is covered by an error, and later passes
//! treat it as a terminal.

use std::collections::{HashMap, HashSet};

use super::declarations::{Declarations, LexerKind};
use super::generated::ListMacro;
use super::report::Report;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::ast::{File, Rule, Spelling, Symbol, SymbolKind};

pub(super) struct Scope<'a> {
    /// If a name is defined twice, this has the first definition.
    rules: HashMap<&'a str, &'a Rule>,
    /// The macro arguments that are neither rules nor tokens, but names in the `precedence` block.
    level_arguments: HashSet<&'a Spelling>,
}

impl<'a> Scope<'a> {
    pub fn rule(&self, name: &str) -> Option<&'a Rule> {
        self.rules.get(name).copied()
    }

    pub fn is_level_argument(&self, spelling: &Spelling) -> bool {
        self.level_arguments.contains(spelling)
    }

    /// Whether `rule` is the definition of its name, and not a later duplicate.
    pub fn defines(&self, rule: &Rule) -> bool {
        self.rule(&rule.name.text)
            .is_some_and(|it| std::ptr::eq(it, rule))
    }
}

/// Also adds each suggested spelling to `assumed_used`, so that a typo causes no second warning.
pub(super) fn resolve<'a>(
    file: &'a File,
    declarations: &Declarations,
    assumed_used: &mut Vec<Spelling>,
    report: &mut Report,
) -> Scope<'a> {
    let mut rules = HashMap::<_, &Rule>::new();
    for rule in &file.rules {
        let (name, span) = (rule.name.text.as_str(), rule.name.span);
        let first = *rules.entry(name).or_insert(rule);
        if !std::ptr::eq(first, rule) {
            report.duplicate(&format!("the rule `{name}`"), first.name.span, span);
        } else if let Some(token) = declarations.declared.get(&Spelling::Name(name.to_owned())) {
            let error = Diagnostic::error(format!("`{name}` is both a rule and a token"))
                .label(span, "the rule")
                .label(token.span, "the token");
            report.push(error);
        }
    }
    let level_arguments = level_arguments(file, declarations, &rules);
    let scope = Scope {
        rules,
        level_arguments,
    };
    let mut resolver = Resolver {
        file,
        declarations,
        scope: &scope,
        lost: file.damage.names.iter().map(String::as_str).collect(),
        assumed_used,
    };
    for rule in &file.rules {
        rule.walk(&mut |symbol| resolver.symbol(symbol, rule, report));
    }
    scope
}

fn level_arguments<'a>(
    file: &'a File,
    declarations: &Declarations,
    rules: &HashMap<&str, &Rule>,
) -> HashSet<&'a Spelling> {
    let ranked = file.levels.iter().flat_map(|level| &level.tokens);
    let mut levels: HashSet<_> = ranked.map(|token| &token.spelling).collect();
    levels.retain(|&spelling| {
        matches!(spelling, Spelling::Name(name) if !rules.contains_key(name.as_str()))
            && !declarations.declared.contains_key(spelling)
    });
    let mut found = HashSet::new();
    for rule in &file.rules {
        rule.walk(&mut |symbol| {
            let SymbolKind::Macro(_, arguments) = &symbol.kind else {
                return;
            };
            found.extend(
                arguments
                    .iter()
                    .filter_map(|argument| match &argument.kind {
                        SymbolKind::Word(spelling) => levels.get(spelling),
                        _ => None,
                    }),
            );
        });
    }
    found
}

struct Resolver<'a> {
    file: &'a File,
    declarations: &'a Declarations<'a>,
    scope: &'a Scope<'a>,
    lost: HashSet<&'a str>,
    assumed_used: &'a mut Vec<Spelling>,
}

impl Resolver<'_> {
    fn symbol(&mut self, symbol: &Symbol, within: &Rule, report: &mut Report) {
        let (name, arguments, span) = match &symbol.kind {
            // `levels` checks how the macro uses this name, after expansion.
            SymbolKind::Word(spelling) if self.scope.is_level_argument(spelling) => return,
            SymbolKind::Word(Spelling::Name(name)) => (name, 0, symbol.span),
            SymbolKind::Macro(name, arguments) if arguments.is_empty() => {
                return report.error(format!("`{}<>` has no arguments", name.text), symbol.span);
            }
            SymbolKind::Macro(name, arguments) => (&name.text, arguments.len(), name.span),
            SymbolKind::Location(_) => {
                return check_located(self.declarations, symbol.span, report);
            }
            _ => return,
        };
        match self.parameter_count(name, within) {
            Some(count) if count == arguments => {}
            _ if self.is_lost(name) => {}
            Some(count) => report.push(self.wrong_arguments(name, count, arguments, symbol.span)),
            None => self.undefined(name, span, within, report),
        }
    }

    fn parameter_count(&self, name: &str, within: &Rule) -> Option<usize> {
        if within.parameters.iter().any(|it| it.text == name) {
            Some(0)
        } else if let Some(rule) = self.scope.rule(name) {
            Some(rule.parameters.len())
        } else if self
            .declarations
            .declared
            .contains_key(&Spelling::Name(name.to_owned()))
        {
            Some(0)
        } else {
            ListMacro::named(name).map(|_| ListMacro::PARAMETERS)
        }
    }

    /// Whether a syntax error may have removed the definition of `name`, or of the rule of which it
    /// is a tier.
    fn is_lost(&self, name: &str) -> bool {
        let untiered = name.trim_end_matches(|it: char| it.is_ascii_digit());
        self.file.damage.rest_of_file || self.lost.contains(name) || self.lost.contains(untiered)
    }

    fn wrong_arguments(&self, name: &str, wanted: usize, given: usize, span: Span) -> Diagnostic {
        let mut error = match wanted {
            0 => Diagnostic::error(format!("`{name}` is not a macro"))
                .help("to select the symbol after it, put a space before the `<`"),
            1 => Diagnostic::error(format!("`{name}` takes 1 argument, not {given}")),
            _ => Diagnostic::error(format!("`{name}` takes {wanted} arguments, not {given}")),
        };
        if given == 0 {
            error = error.help(format!("write `{name}<…>`, with no space before the `<`"));
        }
        match self.scope.rule(name) {
            Some(rule) => error.at(span).label(rule.name.span, "defined here"),
            None => error.at(span),
        }
    }

    fn undefined(&mut self, name: &str, span: Span, within: &Rule, report: &mut Report) {
        let mut error = Diagnostic::error(format!("`{name}` is not defined")).at(span);
        let quoted = Spelling::Literal(name.to_owned());
        if self.declarations.declared.contains_key(&quoted) {
            self.assumed_used.push(quoted);
            error = error.help(format!("did you mean `\"{name}\"`?"));
            return report.push(error);
        }
        let rules = self.file.rules.iter().map(|rule| &rule.name);
        let tokens = self.declarations.declared.keys().filter_map(|it| match it {
            Spelling::Name(name) => Some(name.as_str()),
            _ => None,
        });
        let candidates = (within.parameters.iter().chain(rules))
            .map(|it| it.text.as_str())
            .chain(tokens)
            .chain(ListMacro::ALL.map(|it| it.name()));
        let meant = report.unknown(error, name, candidates);
        self.assumed_used
            .extend(meant.map(|it| Spelling::Name(it.to_owned())));
    }
}

pub(super) fn check_located(declarations: &Declarations, span: Span, report: &mut Report) {
    if declarations.lexer == (LexerKind::External { located: false }) {
        let error = Diagnostic::error("`@L` and `@R` need tokens that have locations")
            .at(span)
            .help("declare `type Location = …;` in `extern`");
        report.push(error);
    }
}
