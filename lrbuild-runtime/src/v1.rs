//! Everything that generated code in format 1 uses. It is not meant to be called by hand.
//!
//! Vendored parsers name these items and fill in these structs, so none may change in a way that
//! they would notice. Such a change goes into a newer format.

#![allow(missing_docs)]

// Generated code names these through this module, as a grammar's imports may shadow them.
pub use alloc::vec::Vec;
pub use core::clone::Clone;
pub use core::fmt::Display;
pub use core::iter::{IntoIterator, Iterator};
pub use core::marker::{PhantomData, Sized};
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use crate::__match_reduction as match_reduction;
pub use crate::driver::{
    Bare, ErrorOf, External, Failure, HAND_OVER, Lexer, Located, Scanned, Semantics, Slow, Source,
    Spans, Values, parse, pushed,
};
pub use crate::error::{ErrorRecovery, ParseError};
pub use crate::message::{Message, Vocabulary};
pub use crate::offset::Offset;
pub use crate::repair::{Buffered, Repair, Text};
pub use crate::repaired::Repaired;
pub use crate::scan::runs::{Singles, byte, singles, skip_in, skip_until};
pub use crate::scan::{Hook, Token, no_hook};
pub use crate::stream::Tokens;
pub use crate::tables::{
    Action, Cells, END, Layout, LexerTable, Mode, Move, Pattern, Shape, State, Switch, Table,
    Terminal, corrupt,
};

/// Returns the stream of an input's tokens. Format 1 passes no vocabulary, so the repair that
/// guides the stream inserts only literals.
pub fn tokens<'input, E>(
    table: &'static Table<'static>,
    start: State,
    lexer: &'static LexerTable<'static>,
    hook: Hook<'input, E>,
    input: &'input str,
) -> Tokens<'input, E> {
    let vocabulary = Vocabulary {
        terminals: table.terminals,
        ..Vocabulary::EMPTY
    };
    Tokens::new(
        table,
        start,
        vocabulary,
        crate::scan::Scanner::new(lexer, hook, input),
    )
}

/// Returns the message for an error of a parser with an external lexer.
pub fn explain<T>(
    vocabulary: &Vocabulary,
    error: &ParseError<impl Offset, T, impl Display>,
    input: &str,
) -> Message {
    crate::message::explain_one(vocabulary, None, &error.erased(|_| ""), input)
}
