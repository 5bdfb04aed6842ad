//! Messages and automatic repair.

mod completion;
mod examples;
mod external;
mod lexing;
mod messages;
mod no_insert;
mod repairs;
mod scale;

use std::fmt;

use lrbuild_runtime::lexer::Opener;
use lrbuild_runtime::{Edit, Repaired, include_parser};

include_parser!(statements, "errors/statements.rs");
include_parser!(template, "errors/template.rs");
include_parser!(digits, "errors/external.rs");
include_parser!(worded, "errors/worded.rs");
include_parser!(odd, "errors/odd.rs");

#[derive(Debug, PartialEq)]
struct Fault(&'static str);

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.0)
    }
}

#[derive(Debug, PartialEq)]
enum Token {
    Digit(Box<u32>),
    Sign(char),
}

#[derive(Clone, Debug, PartialEq)]
enum Word {
    A,
    B,
    Open,
    Close,
}

fn raw(opener: Opener<'_>) -> Result<usize, Fault> {
    Ok(opener.rest.find('>').ok_or(Fault("no `>`"))? + 1)
}

/// The input with the edits made, each inserted token between two `pad`s.
fn mended<V, E>(input: &str, repaired: &Repaired<V, usize, E>, pad: &str) -> String {
    let (mut text, mut done) = (String::new(), 0);
    for edit in repaired.mistakes.iter().flat_map(|it| &it.edits) {
        text.extend([&input[done..edit.span().start], pad]);
        if let Edit::Insert { text: token, .. } = edit {
            text.extend([token, pad]);
        }
        done = edit.span().end;
    }
    text + &input[done..]
}
