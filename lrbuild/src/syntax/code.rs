//! Action code: where it ends, and where its `<>` are.
//!
//! An action ends at a `,`, `;` or closing bracket that is not its own. Rust has commas outside
//! brackets in two places, generic arguments and a closure's parameters, and [`Expression`] follows
//! just enough of the syntax to know those.

use super::ast::{Action, ActionCode, Hole, HoleKind};
use super::reader::{Read, Reader};
use super::tokens::Kind;
use crate::diagnostic::{Diagnostic, Span};

/// What is known about the tokens of an action that stand outside all brackets.
#[derive(Default)]
struct Expression {
    /// Whether an operand has just ended, so that `<` and `|` are operators.
    after_operand: bool,
    /// Whether this is the type after `as` or `->`.
    in_type: bool,
    in_closure_parameters: bool,
    open_angles: usize,
}

impl Reader<'_> {
    pub fn action(&mut self) -> Read<Option<Action>> {
        let fallible = self.eat("=>?");
        if !fallible && !self.eat("=>") {
            return Ok(None);
        }
        if !fallible && self.at("@") {
            return Ok(Some(Action::Location(self.edge()?)));
        }
        let first = self.next;
        self.skip_expression()?;
        Ok(Some(Action::Code(ActionCode {
            code: self.code_from(first),
            fallible,
            holes: self.holes(first),
        })))
    }

    fn skip_expression(&mut self) -> Read<()> {
        let first = self.next;
        let mut expression = Expression::default();
        loop {
            let is_enclosed = expression.in_closure_parameters || expression.open_angles > 0;
            match (self.kind(), self.text()) {
                (Kind::Unclosed, _) => return Err(self.unexpected("Rust")),
                (Kind::End, _) | (_, ";" | ")" | "]" | "}") => return Ok(()),
                (_, ",") if !is_enclosed => return Ok(()),
                (_, "(" | "[" | "{") => {
                    self.skip_brackets()?;
                    (expression.after_operand, expression.in_type) = (true, false);
                }
                (_, "=") if self.at("=>") => return Err(self.second_arrow(first)),
                (Kind::Punctuation, _) => self.operator(&mut expression),
                _ if expression.after_operand && !is_enclosed && self.at_next_rule() => {
                    return Ok(());
                }
                _ => expression.word(self.take()),
            }
        }
    }

    /// In `for x in y {} z = 1` a name and `=` can follow an operand, but only after a block.
    fn at_next_rule(&self) -> bool {
        self.at_next_item() && !self.at("match") && !self.is_at(self.next - 1, "}")
            || self.at("pub")
    }

    fn operator(&mut self, expression: &mut Expression) {
        let was_after_operand = std::mem::take(&mut expression.after_operand);
        if self.eat("<>") || self.eat("?") {
            expression.after_operand = true;
        } else if self.eat("->") {
            expression.in_type = true;
        } else if self.eat("::") {
        } else if self.at("<") && (!was_after_operand || expression.expects_generics()) {
            expression.open_angles += 1;
            self.next += 1;
        } else if expression.open_angles > 0 {
            if self.take() == ">" {
                expression.open_angles -= 1;
                (expression.after_operand, expression.in_type) = (true, false);
            }
        } else if self.at("|") && (expression.in_closure_parameters || !was_after_operand) {
            expression.in_closure_parameters ^= true;
            expression.in_type = false;
            self.next += 1;
        } else {
            // `&` and `*` start a type, and end one too.
            expression.in_type &= !was_after_operand;
            if !self.eat("||") && !self.eat("<<") {
                self.next += 1;
            }
        }
    }

    /// No expression has a `=>` outside brackets, so this one starts the next action.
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

    /// The holes in the tokens from `first` up to the cursor.
    fn holes(&self, first: usize) -> Vec<Hole> {
        let origin = self.token_at(first).span.start;
        let mut holes = Vec::new();
        let mut add = |start: usize, kind| {
            let range = start - origin..start - origin + 2;
            holes.push(Hole { range, kind });
        };
        let mut openers = Vec::new();
        for index in first..self.next {
            let token = self.token_at(index);
            match (token.kind, self.text_at(index)) {
                (Kind::String | Kind::RawString, text) => {
                    format_holes(text).for_each(|at| add(token.span.start + at, HoleKind::Format));
                }
                (_, "(" | "[" | "{") => openers.push(index),
                (_, ")" | "]" | "}") => drop(openers.pop()),
                (_, "<") if self.is_at(index, "<>") => {
                    let kind = match openers.last() {
                        Some(&opener) if self.is_field(opener, index) => HoleKind::Fields,
                        _ => HoleKind::Expression,
                    };
                    add(token.span.start, kind);
                }
                _ => {}
            }
        }
        holes
    }

    /// Whether the hole stands alone in what looks like a struct literal.
    fn is_field(&self, opener: usize, hole: usize) -> bool {
        self.is_at(opener, "{")
            && self.token_at(opener - 1).kind == Kind::Word
            && self.text_at(opener - 1).starts_with(char::is_uppercase)
            && matches!(self.text_at(hole - 1), "{" | ",")
            && matches!(self.text_at(hole + 2), "}" | ",")
    }
}

impl Expression {
    fn word(&mut self, word: &str) {
        self.in_type |= word == "as";
        self.after_operand = !matches!(
            word,
            "as" | "async"
                | "break"
                | "const"
                | "dyn"
                | "else"
                | "if"
                | "in"
                | "let"
                | "match"
                | "move"
                | "mut"
                | "ref"
                | "return"
                | "while"
        );
    }

    fn expects_generics(&self) -> bool {
        self.in_type || self.in_closure_parameters || self.open_angles > 0
    }
}

/// Where a string has `<>` as the argument of a `{<>}` or `{<>:…}`.
fn format_holes(string: &str) -> impl Iterator<Item = usize> {
    let starts = string.match_indices("{<>").map(|(brace, _)| brace + 1);
    starts.filter(move |&start| {
        let braces = string[..start].bytes().rev().take_while(|&it| it == b'{');
        braces.count() % 2 == 1 && string[start + 2..].starts_with(['}', ':'])
    })
}
