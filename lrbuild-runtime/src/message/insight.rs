//! What the parser knew of an error, and a `ParseError` has no field for.

use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Insight {
    /// What could have stood in place of text that is no token.
    pub expected: Option<Vec<&'static str>>,
    pub unfinished: Option<Unfinished>,
    pub uneven: Option<Uneven>,
    /// Where a lexer mode was opened that the input ends in.
    pub opener: Option<usize>,
    /// Whether another mistake was found since then.
    pub follows_mistake: bool,
    /// The grammar's own words for this situation.
    pub example: Option<&'static str>,
    /// Whether the repair is most likely what the writer meant.
    pub is_clear: bool,
    /// Whether another token would have done as well as the one that it inserts.
    pub is_tied: bool,
    /// One that is only a little less likely.
    pub runner_up: Option<&'static str>,
    /// Whether the repair ends a string early.
    pub is_cut: bool,
    /// Where an opener and a closer stand that, by their indentation, do not belong together.
    pub thief: Option<[usize; 2]>,
}

/// A line whose indentation fits no open block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uneven {
    /// The first token of an earlier line in the innermost block.
    pub other_line: Option<usize>,
}

/// Text that starts like a token and breaks off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unfinished {
    pub span: Range<usize>,
    /// What it might have become. There is none if that is only skipped text.
    pub terminals: Vec<&'static str>,
    pub is_at_end: bool,
}

impl Insight {
    pub fn ends_inside_token(&self) -> bool {
        self.unfinished.as_ref().is_some_and(|it| it.is_at_end)
    }
}
