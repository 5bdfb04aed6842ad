//! What a grammar's `layout` block says.

use super::Terminal;

/// A terminal after which a line may end.
pub const ENDS_LINE: u8 = 1;
/// A bracket, inside which lines do not count.
pub const OPENS: u8 = 2;
pub const CLOSES: u8 = 4;

pub struct LineRules {
    pub line_end: Terminal,
    /// The terminals for an indent and for a dedent.
    pub blocks: Option<(Terminal, Terminal)>,
    /// For each terminal, the flags above.
    pub roles: &'static [u8],
}
