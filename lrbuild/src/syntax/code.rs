//! Reads an action: its arrow, its code, and the position and kind of each `<>` in the code.

use std::mem::take;

use super::ast::{Action, ActionCode, Placeholder, PlaceholderKind};
use super::reader::{ReadResult, Reader};
use super::tokens::Kind;

impl Reader<'_> {
    pub fn action(&mut self) -> ReadResult<Option<Action>> {
        let fallible = self.eat("=>?");
        if !fallible && !self.eat("=>") {
            return Ok(None);
        }
        if !fallible && self.at("@") {
            return Ok(Some(Action::Location(self.edge()?)));
        }
        let first = self.next;
        let (fault, mut placeholders) = (self.as_rust(Self::skip_expression)?, Vec::new());
        let mut code = self.code_from(first);
        match fault {
            Some(_) => "::core::unreachable!()".clone_into(&mut code.text),
            None => placeholders = self.placeholders(first),
        }
        Ok(Some(Action::Code(ActionCode {
            code,
            fallible,
            placeholders,
            fault,
        })))
    }

    /// The placeholders in the tokens from `first` up to the cursor.
    fn placeholders(&self, first: usize) -> Vec<Placeholder> {
        let origin = self.token_at(first).span.start;
        let mut placeholders = Vec::new();
        let mut add = |start: usize, kind| {
            let range = start - origin..start - origin + 2;
            placeholders.push(Placeholder { range, kind });
        };
        // `openers` has, for each open bracket, its index if it may open a struct literal, and the
        // value of `awaits_block` outside it. `awaits_block` is set after keywords such as `if`,
        // where the brace in `if n > MAX {` opens a block and not a struct literal.
        let mut openers = Vec::new();
        let mut awaits_block = false;
        for index in first..self.next {
            let token = self.token_at(index);
            match (token.kind, self.text_at(index)) {
                (Kind::String | Kind::RawString, text) => {
                    format_placeholders(text)
                        .for_each(|at| add(token.span.start + at, PlaceholderKind::Format));
                }
                (_, "if" | "while" | "in") => awaits_block = true,
                (_, "=") if self.is_at(index, "=>") => awaits_block = false,
                (_, "{") => openers.push(((!take(&mut awaits_block)).then_some(index), false)),
                (_, "(" | "[") => openers.push((None, take(&mut awaits_block))),
                (_, ")" | "]" | "}") => awaits_block = openers.pop().is_some_and(|it| it.1),
                (_, "<") if self.is_at(index, "<>") => {
                    let kind = match openers.last() {
                        Some(&(Some(opener), _)) if self.is_field(opener, index) => {
                            PlaceholderKind::Fields
                        }
                        _ => PlaceholderKind::Expression,
                    };
                    add(token.span.start, kind);
                }
                _ => {}
            }
        }
        placeholders
    }

    /// Whether the placeholder stands alone in what looks like a struct literal.
    fn is_field(&self, opener: usize, placeholder: usize) -> bool {
        self.token_at(opener - 1).kind == Kind::Word
            && !self.is_at(opener.saturating_sub(3), "->")
            && self.text_at(opener - 1).starts_with(char::is_uppercase)
            && matches!(self.text_at(placeholder - 1), "{" | ",")
            && matches!(self.text_at(placeholder + 2), "}" | ",")
    }
}

/// Returns the offset of each `<>` that is a format argument, as in `{<>}` or `{<>:…}`.
fn format_placeholders(string: &str) -> impl Iterator<Item = usize> {
    let starts = string.match_indices("{<>").map(|(brace, _)| brace + 1);
    starts.filter(move |&start| {
        let braces = string[..start].bytes().rev().take_while(|&it| it == b'{');
        braces.count() % 2 == 1 && string[start + 2..].starts_with(['}', ':'])
    })
}
