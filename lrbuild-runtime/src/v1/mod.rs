//! All that generated code in format 1 uses. It is not for people to call.
//!
//! Vendored parsers name these items and fill in these structs, so none may change in a way that
//! they would notice. A change that would goes into a `v2` beside this module.

#![allow(missing_docs)]

mod lexer;
mod parser;
mod repair;
mod small_map;

// Generated code names these through this module, as a grammar may import its own.
pub use alloc::vec::Vec;
pub use core::clone::Clone;
pub use core::fmt::Display;
pub use core::iter::{IntoIterator, Iterator};
pub use core::marker::{PhantomData, Sized};
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use crate::lexer::{Token, Tokens};
pub use crate::message::Vocabulary;
pub use crate::{ErrorRecovery, Message, Offset, ParseError, Repaired};
pub use lexer::*;
pub use parser::*;
pub use repair::{Buffered, Repair, Text, explain};

pub fn tokens<'input, E>(
    table: &'static Table<'static>,
    start: State,
    lexer: &'static LexerTable<'static>,
    hook: Hook<'input, E>,
    input: &'input str,
) -> Tokens<'input, E> {
    Tokens::new(table, start, lexer, hook, input)
}

/// An array of numbers, as narrow as they allow. The match folds away on a constant table.
#[derive(Clone, Copy)]
pub enum Cells<'t> {
    U8(&'t [u8]),
    U16(&'t [u16]),
    U32(&'t [u32]),
}

impl Cells<'_> {
    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        match *self {
            Self::U8(cells) => cells[index] as u32,
            Self::U16(cells) => cells[index] as u32,
            Self::U32(cells) => cells[index],
        }
    }
}

/// Stands where only tables that disagree with their code could lead.
#[cold]
pub fn corrupt() -> ! {
    panic!("this generated parser was edited or damaged: generate it again")
}
