//! Collects the tokens that `match`, `mode`, `layout` and `extern` declare, and decides which lexer
//! the grammar has and what its token, location and error types are.
//!
//! ```text
//! extern { type Location = u32; enum Tok { NUM => Tok::Num(<i64>), "+" => Tok::Plus } }
//!
//! lexer:   external, with locations
//! types:   location u32, token Tok, error &'static str (the default)
//! tokens:  NUM: i64, "+": Tok
//! ```
//!
//! Terminals are numbered later, in [`super::terminals`], when the undeclared tokens are known too.

use indexmap::IndexMap;

use super::report::Report;
use super::validate::distinct;
use crate::diagnostic::{Diagnostic, Span};
use crate::program::{Builtin, Type};
use crate::syntax::ast::{Attributes, ExternToken, File, MatchEntry, Mode, Spelling, Token};

pub(super) struct Declarations<'a> {
    pub lexer: LexerKind,
    /// In the order written.
    pub declared: IndexMap<&'a Spelling, DeclaredToken<'a>>,
    pub location: Type,
    pub token: Type,
    pub error: Type,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LexerKind {
    BuiltIn,
    External {
        located: bool,
    },
    /// A syntax error may have removed the declarations.
    Unknown,
}

pub(super) struct DeclaredToken<'a> {
    pub span: Span,
    pub display: Option<&'a String>,
    /// False if any of its patterns has `#[no_insert]`.
    pub may_insert: bool,
    pub external: Option<&'a ExternToken>,
}

/// The type of anything that had an error. It matches every type, which avoids follow-on errors.
pub(super) const UNKNOWN_TYPE: &str = "__unknown";

impl<'a> Declarations<'a> {
    pub fn new(file: &'a File, report: &mut Report) -> Self {
        check_blocks(file, report);
        let types = file.externs.iter().flat_map(|block| &block.types);
        let associated = |name| types.clone().find(|it| it.name.text == name);
        let location = associated("Location");
        let token_type = file.externs.iter().find_map(|it| it.token_type.as_deref());
        let built_in_token = Type::builtin(Builtin::Token, &["'input"]);
        let (lexer, location_type, token_type) = match token_type {
            _ if file.damage.declarations => (LexerKind::Unknown, UNKNOWN_TYPE, UNKNOWN_TYPE),
            Some(token_type) => {
                let located = location.is_some();
                (
                    LexerKind::External { located },
                    location.map_or("()", |it| &it.ty),
                    token_type,
                )
            }
            None => (LexerKind::BuiltIn, "usize", &*built_in_token.0),
        };
        if let Some(ignored) = location.filter(|it| lexer == LexerKind::BuiltIn && it.ty != "usize")
        {
            let message = "the built-in lexer's locations are `usize`, so this is ignored";
            report.push(Diagnostic::warning(message).at(ignored.name.span));
        }
        let error = associated("Error").map_or("&'static str", |it| &it.ty);
        let mut declarations = Self {
            lexer,
            declared: IndexMap::new(),
            location: Type(location_type.to_owned()),
            token: Type(token_type.to_owned()),
            error: Type(error.to_owned()),
        };
        declarations.declare_tokens(file, report);
        declarations
    }

    fn declare_tokens(&mut self, file: &'a File, report: &mut Report) {
        for entry in file.modes.iter().flat_map(|mode| &mode.entries) {
            if let Some(token) = &entry.token {
                self.declare(token, &entry.attributes);
                for target in &entry.attributes.reclassify {
                    self.declare_bare(&target.token);
                }
            } else if let Some(span) = entry.attributes.no_insert {
                report.push(no_token_to_forbid(entry).at(span));
            }
        }
        for layout in &file.layouts {
            let made = [&layout.newline, &layout.indent, &layout.dedent]
                .into_iter()
                .flatten();
            for token in made.filter(|it| matches!(it.spelling, Spelling::Name(_))) {
                self.declare_bare(token);
            }
        }
        for external in file.externs.iter().flat_map(|block| &block.tokens) {
            let declared = self.declare(&external.token, &external.attributes);
            // This is only a warning, since lalrpop accepts it.
            if let Some(earlier) = declared.external.replace(external) {
                let message = format!("the token `{}` is defined twice", external.token.spelling);
                let warning = Diagnostic::warning(message)
                    .label(external.token.span, "this pattern is used")
                    .label(earlier.token.span, "this one is ignored");
                report.push(warning);
            }
        }
    }

    fn declare_bare(&mut self, token: &'a Token) -> &mut DeclaredToken<'a> {
        self.declared
            .entry(&token.spelling)
            .or_insert(DeclaredToken {
                span: token.span,
                display: None,
                may_insert: true,
                external: None,
            })
    }

    fn declare(&mut self, token: &'a Token, attributes: &'a Attributes) -> &mut DeclaredToken<'a> {
        let declared = self.declare_bare(token);
        declared.display = declared.display.or(attributes.display.as_ref());
        declared.may_insert &= attributes.no_insert.is_none();
        declared
    }

    pub fn type_of(&self, spelling: &Spelling) -> Type {
        let declared = self.declared.get(spelling);
        let is_known = declared.is_some() || !matches!(spelling, Spelling::Name(_));
        match declared
            .and_then(|it| it.external)
            .map(|it| &it.payloads[..])
        {
            Some([]) => self.token.clone(),
            Some([only]) => Type(only.clone()),
            Some(several) => Type(format!("({})", several.join(", "))),
            None if is_known && self.lexer == LexerKind::BuiltIn => Type("&'input str".to_owned()),
            None => Type(UNKNOWN_TYPE.to_owned()),
        }
    }

    /// The type of `!`.
    pub fn recovery(&self) -> Type {
        Type::builtin(
            Builtin::ErrorRecovery,
            &[&self.location.0, &self.token.0, &self.error.0],
        )
    }
}

fn no_token_to_forbid(entry: &MatchEntry) -> Diagnostic {
    match entry.pattern {
        Some(_) => Diagnostic::error("`#[no_insert]` cannot stand on skipped text")
            .note("repair inserts only tokens"),
        None => Diagnostic::error("`#[no_insert]` cannot stand on `_`")
            .help("list each token that repair must not insert, and mark it"),
    }
}

fn check_blocks(file: &File, report: &mut Report) {
    let (main, others) = file
        .modes
        .iter()
        .partition::<Vec<_>, _>(|it| it.name.text == Mode::MAIN);
    if let [first, second, ..] = main[..] {
        report.duplicate("`match`", first.name.span, second.name.span);
    }
    distinct(others.iter().map(|it| &it.name), "the mode", report);
    let types = file.externs.iter().flat_map(|block| &block.types);
    distinct(types.map(|it| &it.name), "the type", report);
    let mut lexers = file.externs.iter().filter(|it| it.token_type.is_some());
    let Some(external) = lexers.next() else {
        return;
    };
    if let Some(second) = lexers.next() {
        report.duplicate("the token type", external.span, second.span);
    }
    let built_in = (file.modes.iter().map(|it| it.name.span))
        .chain(file.layouts.iter().map(|it| it.span))
        .chain(file.fragments.iter().map(|it| it.name.span));
    if let Some(span) = built_in.min() {
        let error = Diagnostic::error("a grammar has either the built-in lexer or an external one")
            .label(span, "this configures the built-in lexer")
            .label(external.span, "this declares external tokens");
        report.push(error);
    }
}
