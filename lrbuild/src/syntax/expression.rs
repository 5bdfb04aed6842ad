//! Finds where a Rust expression ends, without building a tree of it.
//!
//! An action ends at a `,`, `;` or closing bracket that is not its own. Whatever stands in brackets
//! is its own. Outside them Rust has commas in two places: between a closure's `|`, and between the
//! `<` and `>` of generic arguments. Both signs are operators too, and only the position tells:
//!
//! ```text
//! a < b | c, …          after an operand: operators, so the comma ends the action
//! |a, b| <T<A, B>>::f   where an operand starts: a closure, and a qualified path
//! x as Pair<A, B>       in a type: generic arguments
//! if let | A = x {…}    in a pattern: neither
//! ```

use super::reader::{ReadResult, Reader};
use super::tokens::Kind;
use crate::diagnostic::{Diagnostic, Span};

impl Reader<'_> {
    /// Moves the cursor past the expression that starts at it.
    ///
    /// If the expression runs into the next alternative, that is skipped too, as in lalrpop. The
    /// error is then returned inside `Ok`, since it is harmless in code that is never compiled.
    /// `lower/run_on.rs` decides its severity.
    pub fn skip_expression(&mut self) -> ReadResult<Option<Box<Diagnostic>>> {
        let fault = self.skip_to_limit()?;
        while self.eat("=>?") || self.eat("=>") {
            self.skip_to_limit()?;
        }
        Ok(fault)
    }

    fn skip_to_limit(&mut self) -> ReadResult<Option<Box<Diagnostic>>> {
        let first = self.next;
        let mut after_operand = false;
        let mut stray_operand = None;
        while !self.at_limit() && !self.at(",") {
            if after_operand && self.at_next_rule() {
                break;
            }
            if after_operand && stray_operand.is_none() && self.at_stray_operand() {
                stray_operand = Some((self.previous_span().end, self.span()));
            }
            after_operand = match self.kind() {
                Kind::Punctuation => self.skip_punctuation(after_operand)?,
                _ => self.skip_word()?,
            };
        }
        match stray_operand {
            _ if self.kind() == Kind::Unclosed => Err(self.unexpected("Rust")),
            _ if self.at("=>") => Ok(Some(self.second_arrow(first))),
            Some((end, next)) => Ok(Some(
                Diagnostic::error("an action runs into the next line")
                    .label(Span::new(end, end), "is a `,` or `;` missing here?")
                    .at(next)
                    .into(),
            )),
            None => Ok(None),
        }
    }

    /// Whether the token at the cursor ends any expression, pattern or type outside brackets.
    fn at_limit(&self) -> bool {
        matches!(self.kind(), Kind::End | Kind::Unclosed)
            || matches!(self.text(), ";" | ")" | "]" | "}")
            || self.at("=>")
    }

    /// Whether another item starts here, given that an operand has just ended. In Rust, a name and
    /// `=` can follow an operand only after a block, as in `for x in y {} z = 1`.
    fn at_next_rule(&self) -> bool {
        let follows_block = self.is_at(self.next - 1, "}");
        self.kind() != Kind::Punctuation
            && !follows_block
            && !self.at("match")
            && self.at_next_item()
            || self.at("pub")
    }

    /// Whether a line starts with an operand, though the line before ended in one.
    fn at_stray_operand(&self) -> bool {
        let is_operand = match self.kind() {
            Kind::Word => !precedes_operand(self.text()),
            kind => matches!(kind, Kind::String | Kind::RawString | Kind::Backticked),
        };
        is_operand
            && !self.is_at(self.next - 1, "}")
            && self.source.line(self.previous_span().end) < self.source.line(self.span().start)
    }

    /// Skips a word or a literal, and any type or pattern that it introduces. Returns whether an
    /// operand has ended.
    fn skip_word(&mut self) -> ReadResult<bool> {
        let (kind, word) = (self.kind(), self.take());
        match word {
            "as" => self.skip_type()?,
            "let" => self.skip_pattern("=")?,
            "for" if self.at("<") && self.token_at(self.next + 1).kind == Kind::Lifetime => {
                self.skip_angles()?;
            }
            "for" => self.skip_pattern("in")?,
            // The dot of `1.` is part of the number.
            _ if kind == Kind::Number && self.touches_previous(self.next) && !self.at("..") => {
                self.eat(".");
            }
            _ => {}
        }
        Ok(word == "as" || kind != Kind::Lifetime && !precedes_operand(word))
    }

    /// Skips an operator or a bracketed group. Returns whether an operand has ended.
    fn skip_punctuation(&mut self, after_operand: bool) -> ReadResult<bool> {
        if self.eat("<>") || self.eat("?") {
            return Ok(true);
        }
        match self.text() {
            "(" | "[" | "{" => {
                let is_attribute = self.is_at(self.next - 1, "#");
                self.skip_brackets()?;
                return Ok(!is_attribute);
            }
            "<" if !after_operand => return self.skip_angles(),
            "|" if !after_operand => {
                self.next += 1;
                self.skip_pattern("|")?;
                if self.eat("->") {
                    self.skip_type()?;
                }
            }
            // The second half of these would look like the start of an operand.
            _ if self.at("||") || self.at("<<") && !self.at("<<>") => self.next += 2,
            _ => self.next += 1,
        }
        Ok(false)
    }

    /// Steps over a pattern, or a closure's parameters with their types, and over `end`.
    fn skip_pattern(&mut self, end: &str) -> ReadResult<()> {
        while !self.at_limit() && !self.eat(end) {
            match self.text() {
                "(" | "[" | "{" => self.skip_brackets()?,
                _ if self.eat("..=") => {}
                _ => self.next += 1,
            }
        }
        Ok(())
    }

    /// Steps over the type after `as` or `->`, which has no `+` outside brackets.
    fn skip_type(&mut self) -> ReadResult<()> {
        let mut is_complete = false;
        loop {
            let is_word = self.kind() == Kind::Word;
            let previous = self.text_at(self.next - 1);
            let is_path = self.token_at(self.next - 1).kind == Kind::Word && previous != "_";
            if self.eat("::") || self.eat("->") {
                is_complete = false;
            } else if self.at("<") && (!is_complete || is_path && !self.at("<=")) {
                if !self.skip_angles()? {
                    // The `<` was an operator after all. rustc will ask for parentheses.
                    return Ok(());
                }
                is_complete = previous != "for";
            } else if matches!(self.text(), "(" | "[") && (!is_complete || is_path) {
                self.skip_brackets()?;
                is_complete = true;
            } else if is_complete || self.at_limit() || matches!(self.text(), "," | "{") {
                return Ok(());
            } else {
                let text = self.take();
                is_complete = text == "!" || is_word && !super::types::is_prefix(text);
            }
        }
    }

    /// Skips the `<` at the cursor, and past its matching `>` if any. Returns whether there is one.
    fn skip_angles(&mut self) -> ReadResult<bool> {
        /// Longer than any real type. The bound keeps many unmatched `<` from taking quadratic
        /// time.
        const MAX_STEPS: usize = 16_384;
        let (opener, mut depth) = (self.next, 0);
        for _ in 0..MAX_STEPS {
            match self.text() {
                _ if self.at_limit() => break,
                "(" | "[" | "{" => self.skip_brackets()?,
                _ if self.eat("->") => {}
                text => {
                    depth += i32::from(text == "<") - i32::from(text == ">");
                    self.next += 1;
                }
            }
            if depth == 0 {
                return Ok(true);
            }
        }
        self.next = opener + 1;
        Ok(false)
    }

    /// Builds the error for a `=>` at the cursor. No expression has one outside brackets, so it
    /// starts the next action.
    fn second_arrow(&self, first: usize) -> Box<Diagnostic> {
        let line = |index| self.source.line(self.token_at(index).span.start);
        let last = (first..self.next).rfind(|&index| line(index) < line(self.next));
        let arrow = Span::new(self.span().start, self.span().start + 2);
        let error = Diagnostic::error("an action runs into the next `=>`");
        let error = match last.map(|index| self.token_at(index).span.end) {
            Some(end) => error.label(Span::new(end, end), "is a `,` or `;` missing here?"),
            None => error.help("end each alternative with `,`, and each rule with `;`"),
        };
        Box::new(error.at(arrow))
    }
}

/// Whether the word is a keyword that does not end an operand.
fn precedes_operand(word: &str) -> bool {
    matches!(
        word,
        "as" | "async"
            | "become"
            | "break"
            | "const"
            | "else"
            | "for"
            | "if"
            | "in"
            | "let"
            | "match"
            | "move"
            | "mut"
            | "return"
            | "static"
            | "while"
            | "yield"
    )
}
