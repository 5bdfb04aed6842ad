//! The tables that the generator writes, and how to read them.
//!
//! Generated code fills in these structs field by field, so a released format fixes their shape.

mod hints;
mod layout;
mod lexer;
mod parser;
mod tree;

pub use hints::{Example, Hints};
pub use layout::{CLOSES, ENDS_LINE, LineRules, OPENS};
pub use lexer::{DEAD, LexerTable, Mode, Pattern, Switch};
pub use parser::{
    ACCEPT, Action, END, ERROR, FIRST_REDUCTION, Layout, Move, Shape, State, Table, Terminal,
};
pub use tree::{
    BYTE_ORDER_MARK, Build, BuildStep, ERROR_NODE, KindId, Label, NO_LABEL, NodeKind, TreeTable,
    UNSELECTED, WHITESPACE,
};

/// An array of numbers in the narrowest type that holds them all. For a constant table, the
/// optimiser removes the `match` on the type.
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

/// Panics. It is reachable only if the tables disagree with the generated code.
#[cold]
pub fn corrupt() -> ! {
    panic!("this generated parser was edited or damaged: generate it again")
}
