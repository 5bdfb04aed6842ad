//! Adds the terminals to the grammar, and builds the [`TokenSource`] that says how a lexer finds
//! them. After this pass every token that occurs in an alternative has a [`TerminalId`].
//!
//! ```text
//! before:  match { "if" } else { r"[a-z]+" => NAME, _ }     pub S = "if" NAME "(";
//! after:   0 = $, 1 = NAME, 2 = "(", 3 = "if"
//! ```
//!
//! The ids give the order of `expected` in a syntax error, which crates pin in their tests. For the
//! built-in lexer it is lalrpop's: from the last tier to the first, regexes before literals, and
//! then by pattern. For an external lexer it is that of lalrpop 0.20, sorted by spelling.

use std::collections::HashMap;

use super::declarations::{Declarations, LexerKind};
use super::drafts::{Atom, Drafts, TokenId};
use super::report::Report;
use crate::collections::{IdVec, StableSort};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, TerminalId};
use crate::program::{ExternalToken, ExternalTokens, TokenSource, Type};
use crate::syntax::ast::{self, File, Spelling};

pub(super) struct Terminals {
    pub source: TokenSource,
    pub types: IdVec<TerminalId, Type>,
    pub by_spelling: HashMap<Spelling, TerminalId>,
    /// None for a token that occurs in no alternative and is not declared.
    pub by_token: IdVec<TokenId, Option<TerminalId>>,
}

pub(super) fn declare(
    file: &File,
    declarations: &Declarations,
    drafts: &Drafts,
    grammar: &mut Grammar,
    report: &mut Report,
) -> Terminals {
    let (used, error_span) = used_tokens(drafts);
    let is_undeclared = |token: &&ast::Token| {
        !matches!(token.spelling, Spelling::Name(_))
            && !declarations.declared.contains_key(&token.spelling)
    };
    let undeclared: Vec<_> = used.iter().copied().filter(is_undeclared).collect();
    let mut builder = TerminalBuilder {
        declarations,
        grammar,
        types: vec![Type::unit()].into(),
        ids: HashMap::new(),
    };
    let source = match declarations.lexer {
        LexerKind::BuiltIn => {
            TokenSource::BuiltIn(builder.built_in(file, &used, &undeclared, report))
        }
        LexerKind::External { located } => {
            report_undeclared(
                &undeclared,
                "`extern`",
                "add a pattern for it",
                declarations,
                report,
            );
            TokenSource::External(builder.external(located))
        }
        LexerKind::Unknown => TokenSource::External(builder.external(true)),
    };
    // A token that still has no terminal is the subject of an earlier error. Give it a stand-in.
    for token in used {
        builder.terminal(token);
    }
    if let Some(span) = error_span {
        let error = builder.grammar.add_terminal("!", span);
        builder.grammar.error = Some(error);
        builder.ids.entry(Spelling::error()).or_insert(error);
        builder.types.push(declarations.recovery());
    }
    let tokens = drafts.tokens.iter();
    Terminals {
        source,
        types: builder.types,
        by_token: tokens
            .map(|it| builder.ids.get(&it.spelling).copied())
            .collect(),
        by_spelling: builder.ids,
    }
}

/// Returns the tokens that occur in alternatives, and the span of the first alternative with a `!`.
/// Unreachable rules count too, as their keywords are still reserved.
fn used_tokens<'a>(drafts: &'a Drafts) -> (Vec<&'a ast::Token>, Option<Span>) {
    let mut is_used = IdVec::filled(false, drafts.tokens.len());
    let mut error_span = None;
    for alternative in drafts.rules.iter().flat_map(|rule| &rule.alternatives) {
        for atom in &alternative.symbols {
            match *atom {
                Atom::Token(token) => is_used[token] = true,
                Atom::Error => error_span = error_span.or(Some(alternative.span)),
                Atom::Rule(_) => {}
            }
        }
    }
    let used = drafts.tokens.enumerate().filter(|&(id, _)| is_used[id]);
    (used.map(|(_, token)| token).collect(), error_span)
}

pub(super) fn report_undeclared(
    tokens: &[&ast::Token],
    block: &str,
    help: &str,
    declarations: &Declarations,
    report: &mut Report,
) {
    if tokens.is_empty() {
        return;
    }
    let known: Vec<_> = declarations
        .declared
        .keys()
        .map(|it| it.to_string())
        .collect();
    // Suggest only longer tokens, since any two short literals are an edit or two apart.
    let candidates = known.iter().map(String::as_str).filter(|it| it.len() > 5);
    for ast::Token { spelling, span } in tokens {
        let error = Diagnostic::error(format!("the token `{spelling}` is not declared in {block}"));
        report.unknown(
            error.at(*span).help(help),
            &spelling.to_string(),
            candidates.clone(),
        );
    }
}

pub(super) struct TerminalBuilder<'a> {
    pub declarations: &'a Declarations<'a>,
    pub grammar: &'a mut Grammar,
    types: IdVec<TerminalId, Type>,
    pub ids: HashMap<Spelling, TerminalId>,
}

impl TerminalBuilder<'_> {
    /// Returns the token's terminal, adding it to the grammar if it is new.
    pub fn terminal(&mut self, ast::Token { spelling, span }: &ast::Token) -> TerminalId {
        if let Some(&id) = self.ids.get(spelling) {
            return id;
        }
        let declared = self.declarations.declared.get(spelling);
        let id = self
            .grammar
            .add_terminal(spelling.to_string(), declared.map_or(*span, |it| it.span));
        self.grammar.terminals[id].display = declared.and_then(|it| it.display).cloned();
        self.grammar.terminals[id].may_insert = declared.is_none_or(|it| it.may_insert);
        if let Spelling::Regex(regex) = spelling {
            self.grammar.terminals[id].regex = Some(regex.clone());
        }
        self.types.push(self.declarations.type_of(spelling));
        self.ids.insert(spelling.clone(), id);
        id
    }

    fn external(&mut self, located: bool) -> ExternalTokens {
        let mut sorted: Vec<_> = self.declarations.declared.iter().collect();
        sorted.stable_sort_by_key(|&(spelling, _)| spelling);
        for (&spelling, declared) in sorted {
            let (spelling, span) = (spelling.clone(), declared.span);
            self.terminal(&ast::Token { spelling, span });
        }
        let declared = self
            .declarations
            .declared
            .values()
            .filter_map(|it| it.external);
        let tokens = declared.map(|external| ExternalToken {
            terminal: self.terminal(&external.token),
            pieces: external.pieces.clone(),
            constant: external.is_constant.then(|| external.pieces.concat()),
            span: external.token.span,
        });
        let tokens = tokens.collect();
        ExternalTokens { located, tokens }
    }
}
