//! Prints a flat grammar as a `.lr` file from which a parser can be generated without changes, for
//! `lrbuild import` and `lrbuild rewrite`.
//!
//! Names become valid identifiers, and remaining conflicts are declared with `#[conflicts]`. Every
//! rule has the type `()`, except that the rules of a grmtools grammar keep their types.

mod grmtools;
mod import;
mod names;
#[cfg(test)]
mod tests;
mod tokens;

pub(crate) use import::import;
pub(crate) use tokens::TokenDeclarations;

use self::grmtools::GrmtoolsFile;
use self::names::Names;
use self::tokens::TokenSection;
use super::notation;
use crate::collections::IdVec;
use crate::diagnostic::{Diagnostic, Diagnostics, Source};
use crate::grammar::{
    Associativity, ConflictCounts, Grammar, ProductionId, RuleId, Symbol, TerminalId,
};
use crate::lower::Features;
use crate::{automaton, lower, syntax};

/// A grammar to print, with everything that the flat grammar does not record.
struct Listing<'a> {
    grammar: &'a Grammar,
    declarations: TokenDeclarations<'a>,
    /// The comment at the top.
    heading: String,
    order: Vec<RuleId>,
    /// The terminal that each `#[prec]` names.
    prec_tokens: IdVec<ProductionId, Option<TerminalId>>,
    comments: IdVec<ProductionId, Option<&'a str>>,
    conflicts: ConflictCounts,
}

/// Prints the result of a rewrite, and returns the text with its conflict counts under `features`.
/// `remarks` go into the comment at the top.
pub(crate) fn print_rewritten(
    grammar: &Grammar,
    declarations: TokenDeclarations<'_>,
    remarks: &str,
    features: &Features,
) -> (String, Result<ConflictCounts, Diagnostic>) {
    let mut listing = Listing {
        grammar,
        declarations,
        heading: format!(
            "Rewritten by lrbuild. Actions, types and precedence are not carried over.\n{remarks}"
        ),
        order: notation::rules(grammar).collect(),
        prec_tokens: IdVec::filled(None, grammar.productions.len()),
        comments: IdVec::filled(None, grammar.productions.len()),
        conflicts: ConflictCounts::default(),
    };
    let conflicts = listing.count_conflicts(features);
    (listing.print(), conflicts)
}

impl Listing<'_> {
    /// Counts the conflicts by reading the printed text back, so that the declared counts are those
    /// that the generator will find.
    fn count_conflicts(&mut self, features: &Features) -> Result<ConflictCounts, Diagnostic> {
        let (source, mut diagnostics) = (Source::new("", &self.print()), Diagnostics::default());
        let file = syntax::parse(&source, &mut diagnostics);
        let program = lower::lower(&file, features, &mut diagnostics);
        let without_place = |error: &Diagnostic| Diagnostic::error(&error.message);
        let Some(program) = program.filter(|_| !diagnostics.has_errors()) else {
            return Err(without_place(
                diagnostics.shown().next().expect("lowering said why"),
            ));
        };
        let algorithm = program.grammar.algorithm.unwrap_or_default();
        let automaton = automaton::build(&program.grammar, algorithm);
        self.conflicts = automaton.map_err(|error| without_place(&error))?.counts();
        Ok(self.conflicts)
    }

    fn print(&self) -> String {
        let mut names = Names::new(self.grammar);
        let tokens = TokenSection::new(self, &mut names);
        let rules: IdVec<RuleId, _> = (self.grammar.rules.iter())
            .map(|it| names.give(&it.name))
            .collect();
        let mut blocks = vec![
            comment(&self.heading, ""),
            tokens.uses.clone(),
            self.attributes() + &tokens.header,
            tokens.blocks.clone(),
            self.precedence(&tokens),
        ];
        blocks.extend(
            self.order
                .iter()
                .map(|&rule| self.rule(rule, &rules, &tokens)),
        );
        blocks.extend(self.grmtools_file().map(GrmtoolsFile::rust_block));
        blocks.retain(|block| !block.is_empty());
        blocks.join("\n")
    }

    fn grmtools_file(&self) -> Option<&GrmtoolsFile<'_>> {
        match self.declarations {
            TokenDeclarations::Grmtools(grmtools_file) => Some(grmtools_file),
            _ => None,
        }
    }

    fn attributes(&self) -> String {
        let mut text = String::new();
        if let Some(algorithm) = self.grammar.algorithm {
            text += &format!("#[algorithm({})]\n", algorithm.keyword());
        }
        if self.conflicts != ConflictCounts::default() {
            text += "// These conflicts are settled as yacc does: by shifting, or for the earlier alternative.\n";
            text += &format!(
                "#[conflicts(shift_reduce = {}, reduce_reduce = {})]\n",
                self.conflicts.shift_reduce, self.conflicts.reduce_reduce
            );
        }
        text
    }

    fn precedence(&self, tokens: &TokenSection) -> String {
        let mut members = IdVec::filled(String::new(), self.grammar.levels.len());
        for (id, terminal) in self.grammar.terminals.enumerate() {
            if let (Some(level), Some(spelling)) = (terminal.level, &tokens.spellings[id]) {
                members[level] += &format!(" {spelling}");
            }
        }
        let mut lines = String::new();
        for (level, members) in members.enumerate().filter(|(_, it)| !it.is_empty()) {
            let keyword = match self.grammar.levels[level].associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Nonassoc => "nonassoc",
                Associativity::Unspecified => "level",
            };
            lines += &format!("    {keyword}{members};\n");
        }
        match lines.is_empty() {
            true => lines,
            false => format!("precedence {{\n{lines}}}\n"),
        }
    }

    fn rule(&self, rule: RuleId, names: &IdVec<RuleId, String>, tokens: &TokenSection) -> String {
        let is_entry = self.grammar.entries.iter().any(|entry| entry.rule == rule);
        let spell = |terminal: TerminalId| {
            let spelling = tokens.spellings[terminal].as_deref();
            spelling.expect("whatever a production mentions has a spelling")
        };
        let mut productions = self.grammar.rules[rule].productions.iter();
        let forks = productions.any(|&it| self.grammar.productions[it].fork.is_some());
        let mut text = format!(
            "{}{}{}: {} = {{\n",
            if forks { "#[fork]\n" } else { "" },
            if is_entry { "pub " } else { "" },
            names[rule],
            self.grmtools_file()
                .map_or("()".to_owned(), |it| it.type_of(rule)),
        );
        for &production in &self.grammar.rules[rule].productions {
            let symbols = self.grammar.productions[production].symbols.iter();
            let symbols = symbols.map(|&symbol| match symbol {
                Symbol::Terminal(terminal) => spell(terminal),
                Symbol::Rule(rule) => &names[rule],
            });
            let mut words: Vec<_> = symbols.collect();
            let ported = self
                .grmtools_file()
                .and_then(|it| it.alternative(production, &words));
            words.extend(words.is_empty().then_some("=> ()"));
            let mark = self.prec_tokens[production].map(|it| format!("#[prec({})] ", spell(it)));
            text += &format!(
                "    {}{},",
                mark.unwrap_or_default(),
                ported.unwrap_or(words.join(" "))
            );
            text += &match self.comments[production] {
                None => "\n".to_owned(),
                Some(code) if code.contains('\n') => format!("\n{}", comment(code, "        ")),
                Some(code) => comment(code, " "),
            };
        }
        text + "};\n"
    }
}

/// Turns `text` into line comments, which unlike a block comment nothing in it can close. The lines
/// after the first lose their common indentation.
fn comment(text: &str, indentation: &str) -> String {
    let text = text.replace('\t', "    ");
    let margin = |line: &str| line.bytes().position(|byte| byte != b' ');
    let margin = text.lines().skip(1).filter_map(margin).min().unwrap_or(0);
    let lines = text.lines().enumerate().map(|(index, line)| {
        let line = line
            .get(if index == 0 { 0 } else { margin }..)
            .unwrap_or("");
        format!("{}\n", format!("{indentation}// {line}").trim_end())
    });
    lines.collect()
}
