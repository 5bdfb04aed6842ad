//! Reads the `messages` block, which pairs examples of wrong input with their error messages.

use super::ast::{Attributes, Name, Token};
use super::attributes::Target;
use super::reader::{ReadResult, Reader};
use super::tokens::Kind;
use crate::diagnostic::Span;

/// `Rule: "wrong input" => "message"`
#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub attributes: Attributes,
    /// The `pub` rule to parse it as, if not the first.
    pub entry: Option<Name>,
    pub input: ExampleInput,
    pub message: String,
    /// The span of the input.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExampleInput {
    Text(String),
    Tokens(Vec<Token>),
}

impl Reader<'_> {
    pub fn messages_block(&mut self, attributes: &Attributes) -> ReadResult<Vec<Example>> {
        self.expect("messages")?;
        self.expect("{")?;
        self.list("}", |reader| {
            let mut own = reader.attributes(Target::Example)?;
            own.cfg.extend_from_slice(&attributes.cfg);
            let has_entry = reader.kind() == Kind::Word;
            let entry = has_entry.then(|| reader.name("a rule")).transpose()?;
            if has_entry {
                reader.expect(":")?;
            }
            let start = reader.span();
            let input = reader.example_input()?;
            let span = start.to(reader.previous_span());
            reader.expect("=>")?;
            let message = reader.string()?;
            Ok(Example {
                attributes: own,
                entry,
                input,
                message,
                span,
            })
        })
    }

    fn example_input(&mut self) -> ReadResult<ExampleInput> {
        if !self.eat("(") {
            return self.string().map(ExampleInput::Text);
        }
        let mut tokens = Vec::new();
        while !self.eat(")") {
            tokens.push(self.token("a token or `)`")?);
        }
        Ok(ExampleInput::Tokens(tokens))
    }
}
