//! The lexer from a grammar's text to the table scanner. The `tests` crate covers compiled ones.

mod diagnostics;
mod naive;
mod random;
mod split_words;
mod token_set;

use super::Lexer;
use crate::diagnostic::{Diagnostics, Source, Style};
use crate::grammar::Grammar;
use crate::options::Options;

/// The lexer, if there is no error, and the rendered diagnostics.
fn build(text: &str) -> (Option<(Lexer, Grammar)>, String) {
    let (source, mut diagnostics) = (Source::new("lang.lr", text), Diagnostics::default());
    let read = crate::pipeline::read(&source, &Options::default(), &mut diagnostics);
    let built = read.and_then(|read| Some((read.lexer?, read.program.grammar)));
    (built, diagnostics.render(&source, Style::Plain))
}
