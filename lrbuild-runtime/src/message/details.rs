//! What repair knows about an error beyond the fields of a `ParseError`.

use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ErrorDetails {
    /// For text that the lexer could not read, the terminals that were expected there.
    pub expected: Option<Vec<&'static str>>,
    pub unfinished: Option<Unfinished>,
    pub uneven: Option<Uneven>,
    /// If the input ends inside a lexer mode, the position at which that was opened.
    pub opener: Option<usize>,
    /// Whether another mistake was found after `opener`.
    pub follows_mistake: bool,
    /// The text from the grammar's `messages` block for this situation.
    pub example: Option<&'static str>,
    /// Whether the repair is most likely what the writer meant.
    pub is_clear: bool,
    /// Whether another token would have done as well as the one that the repair inserts.
    pub is_tied: bool,
    /// A terminal that would also do, and is only a little less likely than the inserted one.
    pub runner_up: Option<&'static str>,
    /// Whether the repair ends a string early.
    pub is_cut: bool,
    /// The positions of an opener and a closer that the parser paired, but whose indentation shows
    /// that they do not belong together.
    pub mismatched_pair: Option<[usize; 2]>,
}

/// A line whose indentation fits no open block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uneven {
    /// The position of the first token of an earlier line in the innermost block.
    pub other_line: Option<usize>,
}

/// Text that starts like a token and breaks off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unfinished {
    pub span: Range<usize>,
    /// The terminals that it could have become. Empty if it could only have become skipped text.
    pub terminals: Vec<&'static str>,
    pub is_at_end: bool,
}

impl ErrorDetails {
    pub fn ends_inside_token(&self) -> bool {
        self.unfinished.as_ref().is_some_and(|it| it.is_at_end)
    }
}
