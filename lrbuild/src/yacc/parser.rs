//! A recursive-descent parser from the tokens of a yacc file to its [`File`].
//!
//! After a syntax error it resumes at the next directive or rule, so one run reports several
//! errors.

use super::Grmtools;
use super::ast::{Alternative, Element, File, LevelDeclaration, Mention, Name, TokenDeclaration};
use super::scanner::{Token, TokenKind};
use crate::Algorithm;
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::Associativity;

/// The directives that have no bearing on the automaton.
const IGNORED: &str = "code debug defines destructor error-verbose file-prefix fixed-output-files \
    header ident initial-action language lex-param locations name-prefix no-lines \
    nondeterministic-parser output param parse-param printer pure-parser require skeleton \
    token-table type union verbose yacc";

/// The directives that stand inside an alternative.
const IN_ALTERNATIVES: [&str; 6] = ["prec", "empty", "dprec", "merge", "expect", "expect-rr"];

type Parsed<T = ()> = Result<T, Diagnostic>;

pub(super) fn parse(
    text: &str,
    tokens: &[Token],
    is_grmtools: bool,
    diagnostics: &mut Diagnostics,
) -> File {
    let epilogue = tokens
        .last()
        .filter(|it| it.span.start < it.span.end)
        .map_or(text.len(), |it| it.span.end);
    let mut parser = Parser {
        text,
        tokens,
        position: 0,
        file: File {
            grmtools: is_grmtools.then(|| Grmtools {
                epilogue,
                ..Grmtools::default()
            }),
            ..File::default()
        },
        diagnostics,
    };
    if tokens
        .iter()
        .any(|token| token.kind == TokenKind::Separator)
    {
        parser.section(&TokenKind::Separator);
        parser.advance();
        parser.section(&TokenKind::End);
    } else {
        let error = Diagnostic::error("this yacc file has no `%%`")
            .at(tokens[0].span)
            .help("write the declarations, then `%%`, then the rules");
        parser.diagnostics.push(error);
    }
    parser.file
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    position: usize,
    file: File,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Parser<'a> {
    fn section(&mut self, end: &TokenKind) {
        let (errors_before, in_rules) = (self.diagnostics.error_count(), *end == TokenKind::End);
        while self.peek() != end {
            let start = self.position;
            let result = match self.peek() {
                TokenKind::Directive(name) => self.declaration(name),
                TokenKind::Semicolon | TokenKind::Prologue => {
                    self.advance();
                    Ok(())
                }
                _ if !in_rules => Err(self.expected("a declaration or `%%`")),
                _ if self.at_rule() => self.rule(),
                _ => Err(self.expected("a rule's name and `:`")),
            };
            if let Err(error) = result {
                self.diagnostics.push(error);
                self.position = self.position.max(start + 1);
                self.recover(in_rules);
            }
        }
        let is_empty = in_rules && self.file.alternatives.is_empty();
        if is_empty && self.diagnostics.error_count() == errors_before {
            self.diagnostics.push(self.expected("at least one rule"));
        }
    }

    fn recover(&mut self, in_rules: bool) {
        loop {
            match self.peek() {
                TokenKind::Separator | TokenKind::End => return,
                TokenKind::Directive(_) if !in_rules => return,
                _ if in_rules && self.at_rule() => return,
                _ => self.advance(),
            };
        }
    }

    fn declaration(&mut self, directive: &str) -> Parsed {
        let span = self.advance();
        match directive {
            "actiontype" | "avoid-insert" | "epp" | "expect-unused" | "grmtools"
            | "parse-generics" | "parse-param"
                if self.file.grmtools.is_some() =>
            {
                self.grmtools_declaration(directive)?
            }
            "token" | "term" => self.token_declarations(),
            "left" => self.level(Associativity::Left, span)?,
            "right" => self.level(Associativity::Right, span)?,
            "nonassoc" | "binary" => self.level(Associativity::Nonassoc, span)?,
            "precedence" => self.level(Associativity::Unspecified, span)?,
            "nterm" => {
                let names = self.names()?;
                self.file.nonterminals.extend(names);
            }
            "start" => {
                let names = self.names()?;
                self.file.starts.extend(names);
            }
            "expect" => self.file.shift_reduce = Some((self.number()?, self.since(span))),
            "expect-rr" => self.file.reduce_reduce = Some((self.number()?, self.since(span))),
            "default-prec" => self.file.no_default_precedence = false,
            "no-default-prec" => self.file.no_default_precedence = true,
            "define" => self.define()?,
            "glr-parser" => {
                let message = "`%glr-parser` is ignored: conflicts are settled by yacc's defaults";
                self.diagnostics.push(Diagnostic::warning(message).at(span));
            }
            _ if IGNORED.split(' ').any(|it| it == directive) => self.skip_arguments(),
            _ if IN_ALTERNATIVES.contains(&directive) => {
                let message = format!("`%{directive}` belongs inside a rule");
                return Err(Diagnostic::error(message).at(span));
            }
            _ => {
                let message = format!("unknown directive `%{directive}`");
                return Err(Diagnostic::error(message).at(span));
            }
        }
        Ok(())
    }

    fn grmtools_declaration(&mut self, directive: &str) -> Parsed {
        let rust = self.rust();
        let names = std::iter::from_fn(|| self.name()).map(|it| match it.name {
            Name::String(text) | Name::Identifier(text) => text,
            Name::Character(character) => character.to_string(),
        });
        let names = Vec::from_iter(names);
        self.eat(&TokenKind::Code);
        let dialect = self.file.grmtools.get_or_insert_default();
        match (directive, &names[..]) {
            ("actiontype", _) => dialect.action_type = rust,
            ("parse-param", _) => dialect.parameter = rust,
            ("parse-generics", _) => dialect.generics = rust,
            ("avoid-insert", _) => dialect.avoid_insert.extend(names),
            ("epp", [token, text]) => _ = dialect.display_names.insert(token.clone(), text.clone()),
            ("epp", _) => return Err(self.expected("a token and a string after `%epp`")),
            _ => {}
        }
        Ok(())
    }

    fn rust(&mut self) -> Option<String> {
        let TokenKind::Rust(code) = self.peek() else {
            return None;
        };
        self.advance();
        Some(code.clone())
    }

    fn token_declarations(&mut self) {
        while let Some(token) = self.tagged_name() {
            let number = self.eat_number();
            let alias = match (&token.name, self.peek()) {
                (Name::String(_), _) => None,
                _ if self.file.grmtools.is_some() => None,
                (_, TokenKind::Name(Name::String(alias))) => Some(alias.clone()),
                _ => None,
            };
            self.position += usize::from(alias.is_some());
            self.file.tokens.push(TokenDeclaration {
                token,
                number,
                alias,
            });
        }
    }

    fn level(&mut self, associativity: Associativity, directive: Span) -> Parsed {
        let members = self.names()?;
        self.file.levels.push(LevelDeclaration {
            associativity,
            members,
            span: self.since(directive),
        });
        Ok(())
    }

    /// Parses one or more names, skipping the `<type>` tags and token numbers among them.
    fn names(&mut self) -> Parsed<Vec<Mention>> {
        let mut names = Vec::new();
        while let Some(name) = self.tagged_name() {
            names.push(name);
            self.eat_number();
        }
        match names.is_empty() {
            true => Err(self.expected("a symbol")),
            false => Ok(names),
        }
    }

    fn define(&mut self) -> Parsed {
        let variable = self.name().ok_or_else(|| self.expected("a variable"))?;
        if variable.name.to_string().trim_matches('"') == "lr.type" {
            let value = &self.text[self.tokens[self.position].span.range()];
            self.file.algorithm = Some(match value.trim_matches(['"', '{', '}', ' ']) {
                "lalr" => Algorithm::Lalr,
                "ielr" => Algorithm::Ielr,
                "canonical-lr" => Algorithm::Lr1,
                _ => return Err(self.expected("`lalr`, `ielr` or `canonical-lr`")),
            });
        }
        self.skip_arguments();
        Ok(())
    }

    fn skip_arguments(&mut self) {
        while let TokenKind::Name(_)
        | TokenKind::Number(_)
        | TokenKind::Tag
        | TokenKind::Code
        | TokenKind::Equals = self.peek()
            && !self.at_rule()
        {
            self.advance();
        }
    }

    /// Parses a rule with its alternatives. The `;` is optional, and a `|` may follow it.
    fn rule(&mut self) -> Parsed {
        let rule = self.name_here().ok_or_else(|| self.expected("a rule"))?;
        self.eat(&TokenKind::Reference);
        if let Some((ty, dialect)) = self.rust().zip(self.file.grmtools.as_mut()) {
            dialect.types.insert(rule.name.to_string(), ty);
        }
        loop {
            let alternative = self.alternative(rule.clone())?;
            self.file.alternatives.push(alternative);
            while self.eat(&TokenKind::Semicolon) {}
            if *self.peek() != TokenKind::Bar {
                return Ok(());
            }
        }
    }

    /// Parses an alternative, starting at the `:` or `|` before it.
    fn alternative(&mut self, rule: Mention) -> Parsed<Alternative> {
        let opener = self.advance();
        let (mut elements, mut action, mut precedence, mut empty) = (Vec::new(), None, None, None);
        loop {
            if let Some(symbol) = self.name() {
                elements.extend(action.take().map(Element::MidRuleAction));
                elements.push(Element::Symbol(symbol));
                self.eat(&TokenKind::Reference);
            } else if let Some(code) = self.action() {
                elements.extend(action.replace(code).map(Element::MidRuleAction));
            } else if let TokenKind::Directive(directive) = self.peek()
                && IN_ALTERNATIVES.contains(&directive.as_str())
            {
                let span = self.advance();
                match directive.as_str() {
                    "prec" if precedence.is_some() => {
                        return Err(Diagnostic::error("an alternative takes one `%prec`").at(span));
                    }
                    "prec" => {
                        precedence = Some(self.name().ok_or_else(|| self.expected("a token"))?)
                    }
                    "empty" => empty = Some(span),
                    "merge" if self.eat(&TokenKind::Tag) => {}
                    "merge" => return Err(self.expected("`<function>`")),
                    _ => drop(self.number()?),
                }
            } else {
                break;
            }
        }
        let span_of = |element: &Element| match element {
            Element::Symbol(Mention { span, .. }) | Element::MidRuleAction(span) => *span,
        };
        let span = match (elements.first(), elements.last(), empty) {
            (Some(_), _, Some(span)) => {
                return Err(Diagnostic::error("`%empty` in an alternative with symbols").at(span));
            }
            (Some(first), Some(last), None) => span_of(first).to(span_of(last)),
            _ => empty.unwrap_or(opener),
        };
        Ok(Alternative {
            rule,
            elements,
            action,
            precedence,
            span,
        })
    }

    /// `{ … }`, `<type>{ … }[name]`, or the first yacc's `= { … }`.
    fn action(&mut self) -> Option<Span> {
        if matches!(self.peek(), TokenKind::Tag | TokenKind::Equals)
            && *self.peek_at(1) == TokenKind::Code
        {
            self.advance();
        }
        let code = (*self.peek() == TokenKind::Code).then(|| self.advance())?;
        self.eat(&TokenKind::Reference);
        Some(code)
    }

    fn at_rule(&self) -> bool {
        let colon = 1 + usize::from(matches!(
            self.peek_at(1),
            TokenKind::Reference | TokenKind::Rust(_)
        ));
        matches!(self.peek(), TokenKind::Name(Name::Identifier(_)))
            && *self.peek_at(colon) == TokenKind::Colon
    }

    fn tagged_name(&mut self) -> Option<Mention> {
        while self.eat(&TokenKind::Tag) {}
        self.name()
    }

    /// Consumes a name, unless it starts the next rule.
    fn name(&mut self) -> Option<Mention> {
        if self.at_rule() {
            None
        } else {
            self.name_here()
        }
    }

    fn name_here(&mut self) -> Option<Mention> {
        let TokenKind::Name(name) = self.peek() else {
            return None;
        };
        let (name, span) = (name.clone(), self.advance());
        Some(Mention { name, span })
    }

    fn number(&mut self) -> Parsed<usize> {
        self.eat_number().ok_or_else(|| self.expected("a number"))
    }

    fn eat_number(&mut self) -> Option<usize> {
        let &TokenKind::Number(number) = self.peek() else {
            return None;
        };
        self.advance();
        Some(number)
    }

    fn eat(&mut self, kind: &TokenKind) -> bool {
        let is_here = self.peek() == kind;
        self.position += usize::from(is_here);
        is_here
    }

    fn peek(&self) -> &'a TokenKind {
        self.peek_at(0)
    }

    fn peek_at(&self, distance: usize) -> &'a TokenKind {
        let token = self.tokens.get(self.position + distance);
        token.map_or(&TokenKind::End, |token| &token.kind)
    }

    /// Consumes a token and returns its span. Must not be called at the end of the input.
    fn advance(&mut self) -> Span {
        self.position += 1;
        self.tokens[self.position - 1].span
    }

    fn since(&self, first: Span) -> Span {
        first.to(self.tokens[self.position - 1].span)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let Token { kind, span } = &self.tokens[self.position];
        let (found, span) = match kind {
            TokenKind::End if span.start == span.end => ("the end of the file".to_owned(), *span),
            TokenKind::Code | TokenKind::Prologue | TokenKind::Tag | TokenKind::Reference => {
                let opener = Span::new(span.start, span.start + 1);
                (format!("`{}`", &self.text[opener.range()]), opener)
            }
            _ => (format!("`{}`", &self.text[span.range()]), *span),
        };
        Diagnostic::error(format!("expected {what}, found {found}")).at(span)
    }
}
