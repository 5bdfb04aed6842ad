//! Resolves the names in a yacc [`File`] to terminals and rules, and builds its flat grammar.
//!
//! All declarations are processed before any rule, as Bison lets them follow the rules that use
//! them. As in Bison, each mid-rule action becomes an empty rule, whose production comes just
//! before the one that contains it:
//!
//! ```text
//! S: a { f(); } b { g(); };      (1) $@1 → ε
//!                                (2) S → a $@1 b
//! ```

use std::collections::{HashMap, HashSet};

use super::ast::{Alternative, Element, File, LevelDeclaration, Mention, Name, TokenDeclaration};
use super::{TokenSpelling, Yacc};
use crate::collections::IdVec;
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::{
    ConflictCounts, ConflictPolicy, Grammar, Level, Origin, RuleId, Symbol, TerminalId,
};

pub(super) fn resolve(file: &File, diagnostics: &mut Diagnostics) -> Yacc {
    let mut resolver = Resolver {
        yacc: Yacc {
            grammar: Grammar::new(),
            spellings: vec![TokenSpelling::default()].into(),
            actions: IdVec::new(),
            prec_tokens: IdVec::new(),
            grmtools: file.grmtools.clone(),
        },
        symbols: HashMap::new(),
        ends_of_input: HashSet::new(),
        mid_rule_actions: 0,
        diagnostics,
    };
    file.tokens.iter().for_each(|it| resolver.token(it));
    file.levels.iter().for_each(|it| resolver.level(it));
    let rules = file.alternatives.iter().map(|it| &it.rule);
    let rules: Vec<_> = rules.map(|name| resolver.rule(name)).collect();
    for name in &file.nonterminals {
        resolver.rule(name);
    }
    for name in file.alternatives.iter().flat_map(|it| &it.precedence) {
        resolver.precedence_token(name);
    }
    for (alternative, rule) in file.alternatives.iter().zip(&rules) {
        if let Some(rule) = *rule {
            resolver.alternative(rule, alternative, file.no_default_precedence);
        }
    }
    let starts = match file.starts.is_empty() {
        true => rules.into_iter().flatten().take(1).collect(),
        false => resolver.starts(&file.starts),
    };
    for start in starts {
        resolver.yacc.grammar.add_entry(start);
        resolver.yacc.actions.push(None);
        resolver.yacc.prec_tokens.push(None);
    }
    resolver.yacc.grammar.algorithm = file.algorithm;
    resolver.yacc.grammar.conflicts = conflict_policy(file);
    resolver.yacc.grammar.is_yacc = true;
    resolver.yacc
}

fn conflict_policy(file: &File) -> ConflictPolicy {
    let count = |stated: Option<(usize, Span)>| stated.map_or(0, |(count, _)| count);
    let counts = ConflictCounts {
        shift_reduce: count(file.shift_reduce),
        reduce_reduce: count(file.reduce_reduce),
    };
    match file.shift_reduce.or(file.reduce_reduce) {
        Some((_, span)) => ConflictPolicy::Expect(counts, span),
        None => ConflictPolicy::Warn,
    }
}

struct Resolver<'a> {
    yacc: Yacc,
    symbols: HashMap<Name, Symbol>,
    /// The terminals that stand for the end of input (number 0, or `YYEOF`) and that no rule has
    /// used yet. The first use of each gets a warning.
    ends_of_input: HashSet<TerminalId>,
    mid_rule_actions: usize,
    diagnostics: &'a mut Diagnostics,
}

impl Resolver<'_> {
    fn token(&mut self, declaration: &TokenDeclaration) {
        let TokenDeclaration { token, alias, .. } = declaration;
        let terminal = self.terminal(token);
        if declaration.number == Some(0) {
            self.ends_of_input.insert(terminal);
        }
        let Some(alias) = alias else { return };
        let name = Name::String(alias.clone());
        let owner = *(self.symbols.entry(name.clone())).or_insert(Symbol::Terminal(terminal));
        if owner == Symbol::Terminal(terminal) {
            self.yacc.spellings[terminal].alias = Some(alias.clone());
        } else {
            let owner = self.yacc.grammar.name(owner);
            let warning = Diagnostic::warning(format!("{name} already stands for `{owner}`"));
            self.diagnostics.push(warning.at(token.span));
        }
    }

    fn level(&mut self, declaration: &LevelDeclaration) {
        let level = self.yacc.grammar.levels.push(Level {
            associativity: declaration.associativity,
            span: declaration.span,
        });
        for member in &declaration.members {
            let terminal = self.terminal(member);
            let grammar = &mut self.yacc.grammar;
            if let Some(earlier) = grammar.terminals[terminal].level.replace(level) {
                let error = Diagnostic::error(format!("`{}` has two precedences", member.name))
                    .at(member.span)
                    .label(grammar.levels[earlier].span, "the first is here");
                self.diagnostics.push(error);
            }
        }
    }

    /// Returns the terminal with this name, declaring it if it is new. The name must not be a
    /// rule's.
    fn terminal(&mut self, mention: &Mention) -> TerminalId {
        if let Some(Symbol::Terminal(terminal)) = self.symbols.get(&mention.name) {
            return *terminal;
        }
        let twin = match &mention.name {
            Name::Identifier(name) => Name::String(name.clone()),
            Name::String(name) => Name::Identifier(name.clone()),
            other => other.clone(),
        };
        if let Some(&Symbol::Terminal(terminal)) = self
            .symbols
            .get(&twin)
            .filter(|_| self.yacc.grmtools.is_some())
        {
            self.symbols
                .insert(mention.name.clone(), Symbol::Terminal(terminal));
            return terminal;
        }
        let name = mention.name.to_string();
        let grammar = &mut self.yacc.grammar;
        let is_error = matches!(name.as_str(), "error" | "YYerror");
        let terminal = grammar.error.filter(|_| is_error).unwrap_or_else(|| {
            let literal = match &mention.name {
                Name::Identifier(_) => None,
                Name::Character(character) => Some(character.to_string()),
                Name::String(text) => Some(text.clone()),
            };
            let alias = None;
            self.yacc.spellings.push(TokenSpelling { literal, alias });
            grammar.add_terminal(if is_error { "error" } else { &name }, mention.span)
        });
        if is_error {
            grammar.error = Some(terminal);
        } else if name == "YYEOF" {
            self.ends_of_input.insert(terminal);
        }
        (self.symbols).insert(mention.name.clone(), Symbol::Terminal(terminal));
        terminal
    }

    fn rule(&mut self, mention: &Mention) -> Option<RuleId> {
        match self.symbols.get(&mention.name) {
            Some(Symbol::Rule(rule)) => return Some(*rule),
            None if !needs_no_declaration(&mention.name) => return Some(self.new_rule(mention)),
            _ => {}
        }
        let name = &mention.name;
        let error = Diagnostic::error(format!("`{name}` is a token, so it cannot be a rule"));
        let is_reported = (self.diagnostics.iter().last()).and_then(Diagnostic::span);
        if is_reported != Some(mention.span) {
            self.diagnostics.push(error.at(mention.span));
        }
        None
    }

    fn new_rule(&mut self, mention: &Mention) -> RuleId {
        let name = mention.name.to_string();
        let rule = (self.yacc.grammar).add_rule(name, Origin::Written, mention.span);
        self.symbols
            .insert(mention.name.clone(), Symbol::Rule(rule));
        rule
    }

    fn precedence_token(&mut self, mention: &Mention) {
        let name = &mention.name;
        let diagnostic = if let Some(Symbol::Rule(_)) = self.symbols.get(name) {
            Diagnostic::error(format!("`%prec` takes a token, and `{name}` is a rule"))
        } else {
            let terminal = self.terminal(mention);
            if self.yacc.grammar.terminals[terminal].level.is_some() {
                return;
            }
            Diagnostic::warning(format!("`{name}` has no precedence for `%prec` to give"))
        };
        self.diagnostics.push(diagnostic.at(mention.span));
    }

    fn alternative(&mut self, rule: RuleId, alternative: &Alternative, only_stated_level: bool) {
        let symbols = alternative.elements.iter().map(|element| match element {
            Element::Symbol(mention) => self.symbol(mention),
            Element::MidRuleAction(code) => self.mid_rule_action(*code),
        });
        let symbols = symbols.collect();
        let grammar = &mut self.yacc.grammar;
        let production = grammar.add_production(rule, symbols, alternative.span);
        self.yacc.actions.push(alternative.action);
        self.yacc.prec_tokens.push(None);
        let stated = alternative.precedence.as_ref();
        if let Some(Symbol::Terminal(terminal)) = stated.and_then(|it| self.symbols.get(&it.name)) {
            let level = grammar.terminals[*terminal].level;
            grammar.productions[production].level = level;
            self.yacc.prec_tokens[production] = level.map(|_| *terminal);
        } else if only_stated_level {
            grammar.productions[production].level = None;
        }
    }

    fn symbol(&mut self, mention: &Mention) -> Symbol {
        let name = &mention.name;
        let terminal = match self.symbols.get(name) {
            Some(Symbol::Rule(rule)) => return Symbol::Rule(*rule),
            Some(Symbol::Terminal(terminal)) => *terminal,
            None if needs_no_declaration(name) => self.terminal(mention),
            None => {
                let error = Diagnostic::error(format!("`{name}` is neither a token nor a rule"))
                    .at(mention.span)
                    .help(format!(
                        "declare it with `%token {name}`, or give it a rule"
                    ));
                self.diagnostics.push(error);
                return Symbol::Rule(self.new_rule(mention));
            }
        };
        if self.ends_of_input.remove(&terminal) {
            let message = format!("`{name}` is read as an ordinary token, not as the end of input");
            let warning = Diagnostic::warning(message)
                .at(mention.span)
                .help("a start rule always runs to the end of input: remove it, or supply it last");
            self.diagnostics.push(warning);
        }
        Symbol::Terminal(terminal)
    }

    fn mid_rule_action(&mut self, code: Span) -> Symbol {
        self.mid_rule_actions += 1;
        let grammar = &mut self.yacc.grammar;
        let name = format!("$@{}", self.mid_rule_actions);
        let rule = grammar.add_rule(name, Origin::Generated, code);
        grammar.add_production(rule, Vec::new(), code);
        self.yacc.actions.push(Some(code));
        self.yacc.prec_tokens.push(None);
        Symbol::Rule(rule)
    }

    fn starts(&mut self, mentions: &[Mention]) -> Vec<RuleId> {
        let (mut starts, mut seen) = (Vec::new(), HashSet::new());
        for Mention { name, span } in mentions {
            if let Some(&Symbol::Rule(rule)) = self.symbols.get(name) {
                starts.extend(seen.insert(rule).then_some(rule));
            } else {
                let error = Diagnostic::error(format!("the start symbol `{name}` has no rules"));
                self.diagnostics.push(error.at(*span));
            }
        }
        starts
    }
}

fn needs_no_declaration(name: &Name) -> bool {
    match name {
        Name::Identifier(name) => matches!(&**name, "error" | "YYerror" | "YYEOF" | "YYUNDEF"),
        Name::Character(_) | Name::String(_) => true,
    }
}
