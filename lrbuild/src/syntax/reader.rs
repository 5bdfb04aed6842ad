//! The parser's state, a cursor over the tokens, and the primitives that all its methods use.

use super::ast::{self, Name, Spelling};
use super::brackets::Brackets;
use super::tokens::{Kind, Token, Tokenized, tokenize_within};
use super::{MAX_NESTING, literal};
use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};

/// An error abandons the item being read.
pub(super) type ReadResult<T> = Result<T, Box<Diagnostic>>;

pub(super) struct Reader<'a> {
    pub source: &'a Source,
    /// The index in `source.parts` of the file being read.
    pub part: usize,
    /// The spans of the embedded Rust read so far.
    pub rust: Vec<Span>,
    pub diagnostics: &'a mut Diagnostics,
    pub tokens: Vec<Token>,
    pub docs: Vec<Span>,
    pub brackets: Brackets,
    /// The index of the next token.
    pub next: usize,
    depth: usize,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source, part: usize, diagnostics: &'a mut Diagnostics) -> Self {
        let Tokenized { tokens, docs, .. } = tokenize_within(&source.text, source.parts[part].span);
        Self {
            source,
            part,
            rust: Vec::new(),
            diagnostics,
            brackets: Brackets::new(&source.text, &tokens),
            tokens,
            docs,
            next: 0,
            depth: 0,
        }
    }

    /// An index past the end gives the [`Kind::End`] token.
    pub fn token_at(&self, index: usize) -> Token {
        let tokens = self.tokens.as_slice();
        tokens[if index < tokens.len() {
            index
        } else {
            tokens.len() - 1
        }]
    }

    pub fn text_at(&self, index: usize) -> &'a str {
        &self.source.text[self.token_at(index).span.range()]
    }

    pub fn kind(&self) -> Kind {
        self.token_at(self.next).kind
    }

    pub fn text(&self) -> &'a str {
        self.text_at(self.next)
    }

    pub fn span(&self) -> Span {
        self.token_at(self.next).span
    }

    pub fn previous_span(&self) -> Span {
        self.token_at(self.next.saturating_sub(1)).span
    }

    /// Whether nothing stands between the token at `index` and the one before it.
    pub fn touches_previous(&self, index: usize) -> bool {
        index > 0 && self.token_at(index - 1).span.end == self.token_at(index).span.start
    }

    /// Whether the word, or the run of punctuation, `wanted` starts at `index`.
    pub fn is_at(&self, index: usize, wanted: &str) -> bool {
        let Token { kind, span } = self.token_at(index);
        let (text, wanted) = (self.source.text.as_bytes(), wanted.as_bytes());
        match kind {
            Kind::Punctuation | Kind::Word if text[span.start] != wanted[0] => false,
            Kind::Punctuation => text[span.start..].starts_with(wanted),
            Kind::Word => &text[span.range()] == wanted,
            _ => false,
        }
    }

    pub fn at(&self, wanted: &str) -> bool {
        self.is_at(self.next, wanted)
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        let found = self.at(wanted);
        if found {
            self.next += if self.kind() == Kind::Word {
                1
            } else {
                wanted.len()
            };
        }
        found
    }

    pub fn expect(&mut self, wanted: &str) -> ReadResult<()> {
        if self.eat(wanted) {
            return Ok(());
        }
        Err(self.unexpected(&format!("`{wanted}`")))
    }

    /// Takes the next token, whatever it is.
    pub fn take(&mut self) -> &'a str {
        let text = self.text();
        self.next += usize::from(self.kind() != Kind::End);
        text
    }

    pub fn word(&mut self, what: &str) -> ReadResult<Name> {
        if self.kind() != Kind::Word {
            return Err(self.unexpected(what));
        }
        let span = self.span();
        let text = self.take().to_owned();
        Ok(Name { text, span })
    }

    /// Reads a word, or any text between backticks.
    pub fn name(&mut self, what: &str) -> ReadResult<Name> {
        if self.kind() != Kind::Backticked {
            return self.word(what);
        }
        let span = self.span();
        let text = self.take().trim_matches('`').to_owned();
        Ok(Name { text, span })
    }

    pub fn string(&mut self) -> ReadResult<String> {
        let span = self.span();
        match self.kind() {
            Kind::String => literal::unescape(self.take(), span),
            Kind::RawString => Ok(literal::raw_contents(self.take()).to_owned()),
            _ => Err(self.unexpected("a string")),
        }
    }

    /// Reads a name, a literal or a regex.
    pub fn token(&mut self, what: &str) -> ReadResult<ast::Token> {
        let span = self.span();
        let spelling = match self.kind() {
            Kind::String => Spelling::Literal(self.string()?),
            Kind::RawString => Spelling::Regex(self.string()?),
            _ => Spelling::Name(self.name(what)?.text),
        };
        Ok(ast::Token { spelling, span })
    }

    /// Reads elements between commas, up to and including `closer`.
    pub fn list<T>(
        &mut self,
        closer: &str,
        mut element: impl FnMut(&mut Self) -> ReadResult<T>,
    ) -> ReadResult<Vec<T>> {
        let mut elements = Vec::new();
        while !self.eat(closer) {
            elements.push(element(self)?);
            if !self.eat(",") && !self.at(closer) {
                return Err(self.missing(&format!("`,` or `{closer}`")));
            }
        }
        Ok(elements)
    }

    /// Runs `read` one level deeper. All recursion goes through here, which bounds the stack.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> ReadResult<T> {
        self.check_depth(1)?;
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    pub fn check_depth(&self, further: usize) -> ReadResult<()> {
        if self.depth + further <= MAX_NESTING {
            return Ok(());
        }
        let message = format!("this is nested more than {MAX_NESTING} deep");
        Err(Diagnostic::error(message).at(self.span()).into())
    }

    /// Steps over the opening bracket at the cursor, its partner and all between them.
    pub fn skip_brackets(&mut self) -> ReadResult<()> {
        let fault = match self.brackets.balanced_closer(self.next) {
            Ok(closer) => {
                self.next = closer + 1;
                return Ok(());
            }
            Err(fault) => fault,
        };
        self.next = fault;
        let message = match self.text() {
            opener @ ("(" | "[" | "{") => format!("this `{opener}` is never closed"),
            closer @ (")" | "]" | "}") => format!("this `{closer}` closes nothing"),
            _ => return Err(self.unexpected("Rust")),
        };
        Err(Diagnostic::error(message).at(self.span()).into())
    }

    /// The file's text from the token at `first` up to the cursor.
    pub fn code_from(&self, first: usize) -> ast::Code {
        let start = self.token_at(first).span.start;
        let span = Span::new(start, self.previous_span().end.max(start));
        let text = self.source.text[span.range()].to_owned();
        ast::Code { text, span }
    }

    /// Runs `read`, and records the tokens that it consumes as embedded Rust.
    pub fn as_rust<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let (first, start) = (self.next, self.span());
        let result = read(self);
        if self.next > first {
            self.rust.push(start.to(self.previous_span()));
        }
        result
    }

    /// Builds the error "expected `wanted`, found …" for the token at the cursor.
    pub fn unexpected(&self, wanted: &str) -> Box<Diagnostic> {
        const MAX_QUOTED_LEN: usize = 40;
        let (text, span) = (self.text(), self.span());
        let found = match self.kind() {
            Kind::Unclosed => return Box::new(unclosed(text, span)),
            Kind::End => "the end of the file".to_owned(),
            _ if text.len() > MAX_QUOTED_LEN || text.contains('\n') => "a long token".to_owned(),
            _ if self.at("=>") => "`=>`".to_owned(),
            Kind::Punctuation if !text.is_ascii() || text.contains(char::is_control) => {
                format!("`{}`", text.escape_debug())
            }
            _ => format!("`{text}`"),
        };
        let mut error = Diagnostic::error(format!("expected {wanted}, found {found}")).at(span);
        if self.kind() == Kind::Character {
            error = error.help("a literal stands between double quotes");
        }
        Box::new(error)
    }

    /// Builds the error for a missing separator. If the previous token is on an earlier line, the
    /// error points at the end of that token, where the separator belongs.
    pub fn missing(&self, wanted: &str) -> Box<Diagnostic> {
        let mut error = self.unexpected(wanted);
        let end = self.previous_span().end;
        let is_later_line = self.source.line(end) < self.source.line(self.span().start);
        if is_later_line && self.kind() != Kind::Unclosed {
            error.labels.clear();
            *error = error
                .label(Span::new(end, end), format!("expected {wanted}"))
                .label(self.span(), "before this");
        }
        error
    }

    /// Reports an error that does not abandon the item.
    pub fn report(&mut self, message: impl Into<String>, span: Span) {
        self.diagnostics.push(Diagnostic::error(message).at(span));
    }
}

fn unclosed(text: &str, span: Span) -> Diagnostic {
    let (what, opener) = match text.as_bytes()[0] {
        b'/' => ("comment", 2),
        b'`' => ("name", 1),
        _ => ("string", text.find('"').map_or(1, |quote| quote + 1)),
    };
    Diagnostic::error(format!("this {what} is never closed"))
        .at(Span::new(span.start, span.start + opener))
}
