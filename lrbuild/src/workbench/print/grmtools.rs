//! Translates the actions, types and lexer of a grmtools grammar for `lrbuild import`.
//!
//! `$1` becomes a binding `v1`. For a terminal it becomes a `Result` of a lexeme, as in grmtools:
//!
//! ```text
//! E "+" "INT" { add($1, $3) }
//!
//! <v1:E> "+" <start3:@L> INT <end3:@R> => { add(v1, grmtools::lexeme(start3, end3)) }
//! ```
//!
//! `$lexer` and `$span` work as in grmtools too. A small module in the output's `rust` block stands
//! in for grmtools' types, so that the result needs none of its crates.

use regex_syntax::hir::HirKind;

use super::Listing;
use super::names::{Names, is_identifier};
use super::tokens::TokenSection;
use crate::collections::IdVec;
use crate::diagnostic::Source;
use crate::grammar::{ProductionId, RuleId, Symbol};
use crate::syntax::raw_string;
use crate::yacc::{Grmtools, LexRule, Yacc};

const STAND_INS: &str = include_str!("grmtools_types.txt");
const CRATES: [&str; 3] = ["cfgrammar::", "lrlex::", "lrpar::"];

pub(crate) struct GrmtoolsFile<'a> {
    pub source: &'a Source,
    pub yacc: &'a Yacc,
    pub dialect: &'a Grmtools,
    pub lexer: &'a [LexRule],
}

/// Redirects the paths into grmtools' crates to the stand-in module.
fn ported(code: &str) -> String {
    CRATES.iter().fold(code.to_owned(), |code, it| {
        code.replace(&format!("::{it}"), it)
            .replace(it, "grmtools::")
    })
}

impl GrmtoolsFile<'_> {
    pub(super) fn type_of(&self, rule: RuleId) -> String {
        let own = self.dialect.types.get(&self.yacc.grammar.rules[rule].name);
        ported(
            own.or(self.dialect.action_type.as_ref())
                .map_or("()", |it| it),
        )
    }

    /// Prints an alternative with its action, or returns `None` if it has no action. `words` are
    /// the spellings of its symbols.
    pub(super) fn alternative(&self, production: ProductionId, words: &[&str]) -> Option<String> {
        let span = self.yacc.actions[production]?;
        let code = ported(self.source.text[span.start + 1..span.end - 1].trim());
        let (mut body, mut used) = (String::new(), Vec::new());
        let mut rest = &*code;
        while let Some((before, after)) = rest.split_once('$') {
            let name = &after[..after
                .find(|it: char| !it.is_ascii_alphanumeric())
                .unwrap_or(after.len())];
            let symbols = &self.yacc.grammar.productions[production].symbols;
            let symbol = name
                .parse()
                .ok()
                .and_then(|it: usize| symbols.get(it.checked_sub(1)?));
            body += before;
            body += &match (name, symbol) {
                ("lexer", _) => "(&grmtools::Lexer(input))".to_owned(),
                ("span", _) => "grmtools::Span::new(start, end)".to_owned(),
                (_, Some(Symbol::Terminal(_))) => {
                    format!("grmtools::lexeme(start{name}, end{name})")
                }
                (_, Some(Symbol::Rule(_))) => format!("v{name}"),
                (_, None) => format!("${name}"),
            };
            used.push(name);
            // `$$` is a dollar.
            rest = after.strip_prefix('$').unwrap_or(&after[name.len()..]);
        }
        body += rest;
        let symbols = (1..)
            .zip(words)
            .zip(&self.yacc.grammar.productions[production].symbols);
        let symbols = symbols.map(|((number, word), symbol)| match symbol {
            _ if !used.contains(&&*number.to_string()) => word.to_string(),
            Symbol::Terminal(_) => format!("<start{number}:@L> {word} <end{number}:@R>"),
            Symbol::Rule(_) => format!("<v{number}:{word}>"),
        });
        let edge = |text: &str| used.contains(&"span").then(|| text.to_owned());
        let symbols = Vec::from_iter(
            edge("<start:@L>")
                .into_iter()
                .chain(symbols)
                .chain(edge("<end:@R>")),
        );
        let body = match body.contains('\n') || body.contains("//") {
            true => format!("{{\n        {body}\n    }}"),
            false => format!("{{ {body} }}"),
        };
        Some(
            format!("{} => {body}", symbols.join(" "))
                .trim_start()
                .to_owned(),
        )
    }

    /// Prints the `rust` block: the code after the second `%%`, and the stand-in module.
    pub(super) fn rust_block(&self) -> String {
        let epilogue = ported(self.source.text[self.dialect.epilogue..].trim());
        // Drop the imports from grmtools' crates, as the output imports all the stand-ins anyway.
        let lines = epilogue
            .lines()
            .filter(|it| !(it.starts_with("use grmtools::") && it.ends_with(';')));
        format!(
            "rust {{\n{}\n\n{STAND_INS}}}\n",
            Vec::from_iter(lines).join("\n").trim()
        )
    }

    /// Prints the lexer as a `match` block. In `lrlex` the earlier rule wins a tie, so each regex
    /// ends its tier with `else`. Consecutive literals can share a tier.
    pub(super) fn tokens(&self, listing: &Listing<'_>, names: &mut Names) -> TokenSection {
        let grammar = listing.grammar;
        let name_of = |id| {
            self.yacc.spellings[id]
                .literal
                .as_ref()
                .unwrap_or(&grammar.terminals[id].name)
        };
        let mut spellings = IdVec::filled(None, grammar.terminals.len());
        let (mut entries, mut were_literals) = (String::new(), true);
        for LexRule { regex, token } in self.lexer {
            let literal = regex_syntax::parse(regex)
                .ok()
                .and_then(|it| match it.kind() {
                    HirKind::Literal(text) => String::from_utf8(text.0.to_vec()).ok(),
                    _ => None,
                });
            if !std::mem::replace(&mut were_literals, literal.is_some()) {
                entries += "} else {\n";
            }
            let pattern = literal
                .as_ref()
                .map_or(raw_string(regex), |it| format!("{it:?}"));
            let Some(token) = token else {
                entries += &format!("    {pattern} => {{}},\n");
                continue;
            };
            let terminal = grammar
                .terminals
                .ids()
                .skip(1)
                .find(|&it| name_of(it) == token);
            let mut spell = || match literal.as_ref() == Some(token) && !is_identifier(token) {
                true => pattern.clone(),
                false => names.give(token),
            };
            let spelling = match terminal {
                Some(terminal) => spellings[terminal].get_or_insert_with(spell).clone(),
                None => spell(),
            };
            let is_used = |&it: &_| {
                grammar
                    .productions
                    .iter()
                    .any(|production| production.symbols.contains(&Symbol::Terminal(it)))
            };
            let attributes = [
                terminal
                    .filter(is_used)
                    .is_none()
                    .then(|| "#[allow(unused)] ".to_owned()),
                self.dialect
                    .avoid_insert
                    .contains(token)
                    .then(|| "#[no_insert] ".to_owned()),
                self.dialect
                    .display_names
                    .get(token)
                    .map(|it| format!("#[display({it:?})] ")),
            ];
            let target = if spelling == pattern {
                String::new()
            } else {
                format!(" => {spelling}")
            };
            entries += &format!(
                "    {}{pattern}{target},\n",
                String::from_iter(attributes.into_iter().flatten())
            );
        }
        // A terminal that the lexer does not define matches its own name, unless `#[prec]` names
        // it, in which case it is only a precedence name.
        for id in grammar.terminals.ids().skip(1) {
            let is_marked = listing.prec_tokens.iter().any(|&it| it == Some(id));
            spellings[id].get_or_insert_with(|| {
                if is_marked {
                    names.give(name_of(id))
                } else {
                    format!("{:?}", name_of(id))
                }
            });
        }
        let parameter = self
            .dialect
            .parameter
            .as_ref()
            .map(|it| format!("({})", ported(it)));
        TokenSection {
            spellings,
            uses: "use self::grmtools::*;\n".to_owned(),
            header: format!(
                "grammar{}{};\n",
                self.dialect
                    .generics
                    .as_ref()
                    .map_or(String::new(), |it| format!("<{it}>")),
                parameter.unwrap_or_default()
            ),
            blocks: format!("match {{\n{entries}    _\n}}\n"),
        }
    }
}
