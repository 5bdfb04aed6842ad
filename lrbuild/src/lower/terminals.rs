//! Adds the terminals to the grammar and says how a lexer finds them. After this pass every token
//! that an alternative holds has a [`TerminalId`].
//!
//! The ids give the order of `expected` in a syntax error, which crates pin in their tests. For the
//! built-in lexer it is lalrpop's: from the last tier to the first, regexes before literals, and
//! then by pattern. For an external lexer it is that of lalrpop 0.20, sorted by spelling.

use std::collections::HashMap;

use super::drafts::{Atom, Drafts, TokenId};
use super::report::Report;
use super::vocabulary::{Lexer, Vocabulary};
use crate::collections::{IdVec, StableSort};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, TerminalId};
use crate::program::{ExternalToken, ExternalTokens, TokenSource, Type};
use crate::syntax::ast::{self, File, Spelling};

pub(super) struct Terminals {
    pub source: TokenSource,
    pub types: IdVec<TerminalId, Type>,
    pub by_spelling: HashMap<Spelling, TerminalId>,
    /// None for a token that no alternative holds.
    pub by_token: IdVec<TokenId, Option<TerminalId>>,
}

pub(super) fn declare(
    file: &File,
    vocabulary: &Vocabulary,
    drafts: &Drafts,
    grammar: &mut Grammar,
    report: &mut Report,
) -> Terminals {
    let (used, error_span) = used_tokens(drafts);
    let is_undeclared = |token: &&ast::Token| {
        !matches!(token.spelling, Spelling::Name(_))
            && !vocabulary.declared.contains_key(&token.spelling)
    };
    let undeclared: Vec<_> = used.iter().copied().filter(is_undeclared).collect();
    let mut builder = Builder {
        vocabulary,
        grammar,
        types: vec![Type::unit()].into(),
        ids: HashMap::new(),
    };
    let source = match vocabulary.lexer {
        Lexer::BuiltIn => TokenSource::BuiltIn(builder.built_in(file, &used, &undeclared, report)),
        Lexer::External { located } => {
            refuse(
                &undeclared,
                "`extern`",
                "add a pattern for it",
                vocabulary,
                report,
            );
            TokenSource::External(builder.external(located))
        }
        Lexer::Unknown => TokenSource::External(builder.external(true)),
    };
    // What is still missing stands in for something that has been reported.
    for token in used {
        builder.terminal(token);
    }
    if let Some(span) = error_span {
        let error = builder.grammar.add_terminal("!", span);
        builder.grammar.error = Some(error);
        builder.ids.entry(Spelling::error()).or_insert(error);
        builder.types.push(vocabulary.recovery());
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

/// The tokens in alternatives, and the first alternative with a `!`. Unreachable rules count, as
/// their keywords are reserved all the same.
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

pub(super) fn refuse(
    tokens: &[&ast::Token],
    block: &str,
    help: &str,
    vocabulary: &Vocabulary,
    report: &mut Report,
) {
    if tokens.is_empty() {
        return;
    }
    let known: Vec<_> = vocabulary
        .declared
        .keys()
        .map(|it| it.to_string())
        .collect();
    // Any two short literals are an edit apart.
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

pub(super) struct Builder<'a> {
    pub vocabulary: &'a Vocabulary<'a>,
    pub grammar: &'a mut Grammar,
    types: IdVec<TerminalId, Type>,
    pub ids: HashMap<Spelling, TerminalId>,
}

impl Builder<'_> {
    /// Adds the terminal if it is new.
    pub fn terminal(&mut self, ast::Token { spelling, span }: &ast::Token) -> TerminalId {
        if let Some(&id) = self.ids.get(spelling) {
            return id;
        }
        let declared = self.vocabulary.declared.get(spelling);
        let id = self
            .grammar
            .add_terminal(spelling.to_string(), declared.map_or(*span, |it| it.span));
        self.grammar.terminals[id].display = declared.and_then(|it| it.display).cloned();
        self.grammar.terminals[id].may_insert = declared.is_none_or(|it| it.may_insert);
        if let Spelling::Regex(regex) = spelling {
            self.grammar.terminals[id].regex = Some(regex.clone());
        }
        self.types.push(self.vocabulary.type_of(spelling));
        self.ids.insert(spelling.clone(), id);
        id
    }

    fn external(&mut self, located: bool) -> ExternalTokens {
        let mut sorted: Vec<_> = self.vocabulary.declared.iter().collect();
        sorted.stable_sort_by_key(|&(spelling, _)| spelling);
        for (&spelling, declared) in sorted {
            let (spelling, span) = (spelling.clone(), declared.span);
            self.terminal(&ast::Token { spelling, span });
        }
        let declared = self
            .vocabulary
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
