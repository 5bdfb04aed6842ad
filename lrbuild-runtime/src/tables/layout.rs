//! The settings of a grammar's `layout` block: which tokens stand for line ends and indentation.

use super::Terminal;

/// A terminal after which a line may end.
pub const ENDS_LINE: u8 = 1;
/// An opening bracket. Inside brackets, line breaks and indentation mean nothing.
pub const OPENS: u8 = 2;
/// A closing bracket.
pub const CLOSES: u8 = 4;

pub struct LineRules {
    pub line_end: Terminal,
    /// The terminals for an indent and for a dedent.
    pub blocks: Option<(Terminal, Terminal)>,
    /// For each terminal, a combination of `ENDS_LINE`, `OPENS` and `CLOSES`.
    pub roles: &'static [u8],
}
