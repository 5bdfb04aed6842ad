//! Reads the blocks that declare tokens: `match`, `mode`, `extern` and `precedence`.

use super::ast::{
    AssociatedType, Attributes, Extern, ExternToken, Level, MatchEntry, Mode, Name, Spelling, Token,
};
use super::attributes::Target;
use super::reader::{ReadResult, Reader};
use super::tokens::Kind;
use crate::diagnostic::Span;
use crate::grammar::Associativity;

impl Reader<'_> {
    pub fn mode(&mut self, attributes: Attributes) -> ReadResult<Mode> {
        let span = self.span();
        let name = if self.take() == "mode" {
            self.word("the name of the mode")?
        } else {
            let text = Mode::MAIN.to_owned();
            Name { text, span }
        };
        let mut mode = Mode::new(attributes, name);
        for tier in 0.. {
            self.expect("{")?;
            self.list("}", |reader| {
                if reader.eat("include") {
                    mode.includes
                        .push((reader.word("the name of a mode")?, tier));
                } else {
                    mode.entries.push(reader.match_entry(tier)?);
                }
                Ok(())
            })?;
            if self.is_rule_name(self.next) || !self.eat("else") {
                break;
            }
        }
        Ok(mode)
    }

    fn match_entry(&mut self, tier: usize) -> ReadResult<MatchEntry> {
        let attributes = self.attributes(Target::MatchEntry)?;
        let span = self.span();
        let (mut pattern, mut token) = (None, None);
        if matches!(self.kind(), Kind::String | Kind::RawString) {
            let written = self.token("a pattern")?;
            pattern = Some(written.spelling.clone());
            token = if self.eat("=>") {
                self.renamed()?
            } else {
                Some(written)
            };
        } else if !self.eat("_") {
            return Err(self.unexpected("a literal, a regex or `_`"));
        }
        if attributes.push.is_some() && attributes.pop {
            self.report("a token cannot both push and pop a mode", span);
        }
        if attributes.switch.is_some() && (attributes.push.is_some() || attributes.pop) {
            self.report("`#[switch]` pops and pushes by itself", span);
        }
        if attributes.continuation && (pattern.is_none() || token.is_some()) {
            self.report("only skipped text can be a `#[continuation]`", span);
        }
        if attributes.contextual && pattern.is_some() && token.is_none() {
            let message = "skipped text never reaches the parser, so it cannot be `#[contextual]`";
            self.report(message, span);
        }
        Ok(MatchEntry {
            attributes,
            tier,
            pattern,
            token,
            span,
        })
    }

    /// Reads the token after the `=>` of an entry. Returns None for `{ }`, which skips the text.
    fn renamed(&mut self) -> ReadResult<Option<Token>> {
        if self.eat("{") {
            return self.expect("}").map(|()| None);
        }
        self.token("the token's name, or `{ }` to skip it")
            .map(Some)
    }

    pub fn extern_block(&mut self, attributes: Attributes) -> ReadResult<Extern> {
        let mut block = Extern {
            attributes,
            types: Vec::new(),
            token_type: None,
            tokens: Vec::new(),
            span: self.span(),
        };
        self.expect("extern")?;
        self.expect("{")?;
        while !self.eat("}") {
            let attributes = self.attributes(Target::Declaration)?;
            if self.eat("type") {
                block.types.push(self.associated_type(attributes)?);
            } else if block.token_type.is_none() && self.eat("enum") {
                block.token_type = Some(self.plain_type()?);
                self.expect("{")?;
                block.tokens = self.list("}", Self::extern_token)?;
                for token in &mut block.tokens {
                    token.attributes.cfg.extend_from_slice(&attributes.cfg);
                }
            } else if block.token_type.is_none() {
                return Err(self.unexpected("`type`, `enum` or `}`"));
            } else {
                return Err(self.unexpected("`type` or `}`"));
            }
        }
        Ok(block)
    }

    fn associated_type(&mut self, attributes: Attributes) -> ReadResult<AssociatedType> {
        if !self.at("Location") && !self.at("Error") {
            return Err(self.unexpected("`Location` or `Error`"));
        }
        let name = self.word("a name")?;
        self.expect("=")?;
        let ty = self.plain_type()?;
        if !self.eat(";") {
            return Err(self.missing("`;`"));
        }
        Ok(AssociatedType {
            attributes,
            name,
            ty,
        })
    }

    fn extern_token(&mut self) -> ReadResult<ExternToken> {
        let mut token = ExternToken {
            attributes: self.attributes(Target::ExternToken)?,
            token: self.token("the name of a token")?,
            pieces: Vec::new(),
            payloads: Vec::new(),
            is_constant: true,
        };
        self.expect("=>")?;
        self.as_rust(|reader| reader.token_pattern(&mut token))?;
        Ok(token)
    }

    fn token_pattern(&mut self, token: &mut ExternToken) -> ReadResult<()> {
        let first = self.next;
        let mut piece = String::new();
        // The index of the closer of the outermost open bracket.
        let mut enclosed_until = 0;
        while self.next <= enclosed_until || self.continues_pattern(first) {
            if self.next > enclosed_until && matches!(self.text(), "(" | "[" | "{") {
                let opener = self.next;
                self.skip_brackets()?;
                enclosed_until = std::mem::replace(&mut self.next, opener) - 1;
            }
            if self.next > first && !self.touches_previous(self.next) {
                piece.push(' ');
            }
            token.is_constant &= !self.matches_many();
            if self.eat("<") {
                token.pieces.push(std::mem::take(&mut piece));
                token.payloads.push(self.plain_type()?);
                self.expect(">")?;
            } else {
                piece.push_str(self.take());
            }
        }
        if self.next == first {
            return Err(self.unexpected("a Rust pattern"));
        }
        token.pieces.push(piece);
        Ok(())
    }

    /// Whether the token at the cursor, outside brackets, belongs to the pattern. Two operands in a
    /// row, or a `=>`, mean that a comma was forgotten.
    fn continues_pattern(&self, first: usize) -> bool {
        let previous = self.token_at(self.next - 1);
        let follows_operator = previous.kind == Kind::Punctuation
            && !matches!(self.text_at(self.next - 1), ")" | "]" | "}" | ">");
        match self.kind() {
            Kind::End | Kind::Unclosed => false,
            Kind::Punctuation => {
                !matches!(self.text(), "," | ";" | ")" | "]" | "}" | "#") && !self.at("=>")
            }
            _ => self.next == first || follows_operator || self.touches_previous(self.next),
        }
    }

    /// Whether the token at the cursor lets the pattern match more than one value.
    fn matches_many(&self) -> bool {
        let text = self.text();
        let is_binding = self.kind() == Kind::Word
            && !text.starts_with(char::is_uppercase)
            && !matches!(text, "true" | "false")
            && !self.is_at(self.next - 2, "::")
            && matches!(self.text_at(self.next + 1), "," | ")" | "]" | "}");
        is_binding || matches!(text, "_" | "|" | "@" | "<") || self.at("..")
    }

    pub fn precedence_block(&mut self, attributes: &Attributes) -> ReadResult<Vec<Level>> {
        self.expect("precedence")?;
        self.expect("{")?;
        let mut levels = Vec::new();
        while !self.eat("}") {
            let mut level = self.level()?;
            level.attributes.cfg.extend_from_slice(&attributes.cfg);
            levels.push(level);
        }
        Ok(levels)
    }

    /// Reads anything that can have a precedence: a token, a name, or the error token `!`.
    pub fn precedence_token(&mut self, what: &str) -> ReadResult<Token> {
        let span = self.span();
        if !self.eat("!") {
            return self.token(what);
        }
        let spelling = Spelling::error();
        Ok(Token { spelling, span })
    }

    fn level(&mut self) -> ReadResult<Level> {
        let attributes = self.attributes(Target::Declaration)?;
        let start = self.span();
        let Some(associativity) = associativity(self.text()) else {
            return Err(self.unexpected("`left`, `right`, `nonassoc`, `level` or `}`"));
        };
        self.next += 1;
        let mut tokens = vec![self.precedence_token("a token or a name")?];
        while !self.at(";") && !self.at("}") {
            let line = |span: Span| self.source.line(span.start);
            let starts_line = line(self.previous_span()) < line(self.span());
            if starts_line && self::associativity(self.text()).is_some() {
                return Err(self.missing("`;`"));
            }
            tokens.push(self.precedence_token("a token, a name or `;`")?);
        }
        let span = start.to(self.previous_span());
        self.eat(";");
        Ok(Level {
            attributes,
            associativity,
            tokens,
            span,
        })
    }
}

fn associativity(keyword: &str) -> Option<Associativity> {
    match keyword {
        "left" => Some(Associativity::Left),
        "right" => Some(Associativity::Right),
        "nonassoc" => Some(Associativity::Nonassoc),
        "level" => Some(Associativity::Unspecified),
        _ => None,
    }
}
