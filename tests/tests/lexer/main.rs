//! The built-in lexer, through compiled parsers. The manual's recipes run as doctests.

mod contextual;
mod hooks;
mod layout;
mod linear;
mod lua;
mod luac;
mod matching;
mod modes;
#[path = "../../../lrbuild/src/lexer/tests/naive.rs"]
mod naive;
#[path = "../../../lrbuild/src/random.rs"]
mod random;
mod random_sets;
#[path = "../../../lrbuild/src/lexer/tests/token_set.rs"]
mod token_set;

use lrbuild_runtime::ParseError;
use lrbuild_runtime::lexer::{Token, Tokens};
// The benchmark's grammar looks for it here.
use lrbuild_tests::lua_tree;

lrbuild_runtime::include_parser!(openers, "lexer/openers.rs");

type Error<'input> = ParseError<usize, Token<'input>, &'static str>;

/// Each token as `TERMINAL:text`, skipped text as `_:text`, and each error as its first line.
fn listed(tokens: Tokens<'_, &'static str>) -> Vec<String> {
    let show = |token: Result<lrbuild_runtime::lexer::Lexeme<'_>, Error<'_>>| match token {
        Ok(lexeme) => format!("{}:{}", lexeme.terminal.unwrap_or("_"), lexeme.text),
        Err(error) => error.to_string().lines().take(1).collect(),
    };
    tokens.map(show).collect()
}
