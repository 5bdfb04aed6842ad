//! Reads Rust types, bounds and paths.
//!
//! A type is read as a run of tokens with balanced brackets, so any present or future form of type
//! passes through. It is written out again with normalised spacing, so that lowering can compare
//! types as strings: `Vec < (u8,& str) , >` becomes `Vec<(u8, &str)>`.

use super::ast::{Code, TypePart};
use super::reader::{ReadResult, Reader};
use super::tokens::Kind;
use crate::diagnostic::Diagnostic;

/// Builds the normalised text of a type, token by token.
#[derive(Default)]
struct TypeWriter<'a> {
    parts: Vec<TypePart>,
    previous: &'a str,
    /// Whether the previous token can end a type.
    is_complete: bool,
    /// For each open bracket, its closer and how many commas it holds.
    open: Vec<(&'static str, usize)>,
    /// How many brackets were open at the `for` of a `for<'a>` that has not ended.
    binder_depth: Option<usize>,
    /// How many brackets were open where an expression began.
    expression_depth: Option<usize>,
}

impl<'a> Reader<'a> {
    pub fn path(&mut self) -> ReadResult<Code> {
        let start = self.span();
        let mut text = String::new();
        if !self.at("::") {
            text = self.word("a path")?.text;
        }
        while self.eat("::") {
            text = format!("{text}::{}", self.word("a path")?.text);
        }
        let span = start.to(self.previous_span());
        Ok(Code { text, span })
    }

    /// Reads a predicate of a `where` clause.
    pub fn bound(&mut self) -> ReadResult<String> {
        let subject = self.plain_type()?;
        self.expect(":")?;
        if self.at(",") || self.at(";") {
            return Ok(format!("{subject}:"));
        }
        Ok(format!("{subject}: {}", self.plain_type()?))
    }

    /// Reads a type in which `#Symbol#` is not allowed.
    pub fn plain_type(&mut self) -> ReadResult<String> {
        let parts = self.rule_type()?.into_iter().map(|part| match part {
            TypePart::Text(text) | TypePart::Word(text) => Ok(text),
            TypePart::Of(symbol) => {
                let message = "the type of a symbol can be used only in the type of a rule";
                Err(Diagnostic::error(message).at(symbol.span).into())
            }
        });
        parts.collect()
    }

    pub fn rule_type(&mut self) -> ReadResult<Vec<TypePart>> {
        self.as_rust(Self::type_parts)
    }

    fn type_parts(&mut self) -> ReadResult<Vec<TypePart>> {
        let mut writer = TypeWriter::default();
        while self.continues_type(&writer) {
            if self.eat("#") {
                writer.separate("#", true);
                writer.parts.push(TypePart::Of(self.symbol()?));
                (writer.previous, writer.is_complete) = ("#", true);
                self.expect("#")?;
            } else {
                self.type_token(&mut writer);
            }
        }
        match writer.open.last() {
            Some((closer, _)) => Err(self.unexpected(&format!("`{closer}`"))),
            None if writer.is_complete || writer.previous == "+" => Ok(writer.parts),
            None => Err(self.unexpected("a type")),
        }
    }

    fn continues_type(&self, writer: &TypeWriter<'_>) -> bool {
        let closer = writer.open.last().map(|open| open.0);
        let in_expression = writer.in_expression();
        let wants_type = !writer.is_complete || writer.previous.starts_with('\'');
        match (self.kind(), self.text()) {
            (Kind::End | Kind::Unclosed, _) => false,
            (_, text @ (")" | "]" | "}")) => closer == Some(text),
            _ if in_expression => true,
            (Kind::Word, "as") => closer.is_some(),
            (Kind::Word | Kind::Lifetime, _) | (_, "#" | "&" | "*" | "[" | "!" | "?") => {
                wants_type
                    || self.at("!") && self.touches_previous(self.next)
                    || writer.previous == "!" && self.at("[")
            }
            (Kind::String, _) => writer.previous == "extern",
            (Kind::Number | Kind::Character, _) | (_, "{") => closer == Some(">") && wants_type,
            (_, ">") => closer == Some(">"),
            (_, ";") => closer == Some("]"),
            (_, "=") => closer == Some(">") && self.is_binding(),
            (_, "-") => self.at("->") || closer == Some(">"),
            (_, ":") => self.at("::") || closer.is_some(),
            (_, ",") => closer.is_some(),
            (_, "(" | "<" | "+") => true,
            _ => false,
        }
    }

    /// Tells `Iterator<Item = T>` from a rule's `=` after a `>` was forgotten.
    fn is_binding(&self) -> bool {
        let after = self.token_at(self.next + 1).kind;
        !matches!(after, Kind::String | Kind::RawString) && !self.is_at(self.next + 1, "{")
    }

    fn type_token(&mut self, writer: &mut TypeWriter<'a>) {
        let (kind, touches_previous) = (self.kind(), self.touches_previous(self.next));
        let text = match ["::", "->"].into_iter().find(|joined| self.eat(joined)) {
            Some(joined) => joined,
            None => self.take(),
        };
        if text == "," && writer.drops_comma(self.text()) {
            return;
        }
        if !writer.in_expression() || writer.previous == ";" {
            writer.separate(text, kind != Kind::Punctuation);
        } else if !touches_previous {
            // An expression keeps its own spacing, as `<<` and `< <` differ.
            writer.text(" ");
        }
        let is_whole_type = writer.previous != "::" && !self.at("::") && !self.at("<");
        let is_binding = self.at("=") && !writer.open.is_empty();
        if kind == Kind::Word && is_whole_type && !is_binding {
            writer.parts.push(TypePart::Word(text.to_owned()));
        } else {
            writer.text(text);
        }
        writer.advance(text, kind);
    }
}

impl<'a> TypeWriter<'a> {
    /// Whether the writer is inside an array's length or a constant between braces.
    fn in_expression(&self) -> bool {
        self.expression_depth.is_some()
    }

    fn text(&mut self, text: &str) {
        match self.parts.last_mut() {
            Some(TypePart::Text(last)) => last.push_str(text),
            _ => self.parts.push(TypePart::Text(text.to_owned())),
        }
    }

    /// Counts a comma, and returns whether to drop it. A trailing comma is dropped, except in a
    /// tuple of one element.
    fn drops_comma(&mut self, following: &str) -> bool {
        let Some((closer, commas)) = self.open.last_mut() else {
            return false;
        };
        *commas += 1;
        *closer == following && (following != ")" || *commas > 1)
    }

    /// Writes the space, if any, between the previous token and `next`.
    fn separate(&mut self, next: &str, is_word: bool) {
        let is_closer = matches!(next, ")" | "]" | ">" | ",");
        let is_spaced = |text| matches!(text, "->" | "+" | "=");
        let after_prefix = is_prefix(self.previous) || self.previous.starts_with('\'');
        let wants_space = match self.previous {
            "" => false,
            "," | ";" | ":" => !is_closer,
            "for" | "fn" => is_word,
            previous => {
                is_spaced(previous)
                    || is_spaced(next)
                    || is_word && (self.is_complete || previous.ends_with(['>', '"']))
                    || after_prefix && !is_closer && next != ":"
            }
        };
        if wants_space {
            self.text(" ");
        }
    }

    fn advance(&mut self, text: &'a str, kind: Kind) {
        let in_expression = self.in_expression();
        self.is_complete = kind != Kind::Punctuation && kind != Kind::String && !is_prefix(text);
        match text {
            "(" => self.open.push((")", 0)),
            "[" => self.open.push(("]", 0)),
            "{" => self.open.push(("}", 0)),
            "<" if !in_expression => self.open.push((">", 0)),
            ">" if in_expression => {}
            ")" | "]" | "}" | ">" => {
                self.open.pop();
                // A type follows the `>` of `for<'a>`.
                self.is_complete = self
                    .binder_depth
                    .take_if(|it| *it == self.open.len())
                    .is_none();
                self.expression_depth.take_if(|it| *it > self.open.len());
            }
            "!" => self.is_complete = true,
            "for" => self.binder_depth = Some(self.open.len()),
            _ => {}
        }
        if matches!(text, ";" | "{") && !in_expression {
            self.expression_depth = Some(self.open.len());
        }
        self.previous = text;
    }
}

/// Whether a type has to follow this word.
pub(super) fn is_prefix(word: &str) -> bool {
    matches!(
        word,
        "as" | "const" | "dyn" | "extern" | "for" | "impl" | "mut" | "unsafe"
    )
}
