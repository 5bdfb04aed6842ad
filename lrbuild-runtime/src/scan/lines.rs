//! The state of layout: the open brackets, and a stack of indentations.
//!
//! Layout looks at the *gap*, the skipped text between two tokens. If a gap holds a line break, the
//! lexer produces the line-end token, and then indents or dedents for the line of the next token.
//! So blank lines and comment lines never count.
//!
//! ```text
//! input      tokens                 open indentations
//! if a:      if a : NEWLINE         0
//!     b      INDENT b NEWLINE       0 4
//! c          DEDENT c NEWLINE       0
//! ```
//!
//! Layout tokens are empty, and the line break remains skipped text. An indent stands at the start
//! of the next token. Line ends and dedents stand at the end of the previous one, so that a block
//! ends with its last real token.

use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::small_map::SmallMap;
use crate::tables::{CLOSES, ENDS_LINE, LineRules, OPENS, Terminal};

/// The layout state between two tokens. The default is the start of the input, and in a grammar
/// without layout it never changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lines {
    /// The innermost block, as an index into [`Levels`].
    pub(super) level: u32,
    pub brackets: u32,
    pub phase: Phase,
    /// Whether layout has already looked at the current gap.
    pub is_checked: bool,
    /// Whether repair has made the open blocks differ from what the text's indentation says.
    pub is_reindented: bool,
}

/// Where the lexer is within a logical line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    /// The line has no token yet.
    #[default]
    Start,
    /// Like `Start`, but an indent is due at the end of the gap.
    Indent,
    /// Like `Start`, but the indentation fits no open block, so a fault is due at the end of the
    /// gap.
    Uneven,
    /// The line may end here.
    Open,
    /// The line goes on, even over a line break.
    Continued,
}

impl Lines {
    /// Whether a line break in the gap would mean anything.
    #[inline(always)]
    pub fn watches_line_breaks(self) -> bool {
        self.brackets == 0 && self.phase != Phase::Continued && !self.is_checked
    }

    #[inline(always)]
    pub fn after_token(mut self, terminal: Terminal, rules: &LineRules) -> Self {
        let role = rules.roles[terminal as usize];
        let opened = self.brackets.saturating_add(u32::from(role & OPENS != 0));
        self.brackets = opened.saturating_sub(u32::from(role & CLOSES != 0));
        self.is_checked = false;
        self.phase = if role & ENDS_LINE != 0 {
            Phase::Open
        } else {
            Phase::Continued
        };
        self
    }

    pub fn after_line_end(self) -> Self {
        Self {
            phase: Phase::Start,
            is_checked: false,
            ..self
        }
    }

    /// Returns the state in which the gap is looked at again, as after the next token is deleted.
    pub fn unchecked(self) -> Self {
        let is_checked = false;
        Self { is_checked, ..self }
    }

    /// Returns the state at the first token of a line, once its indentation has been handled.
    pub fn settled(self) -> Self {
        Self {
            phase: Phase::Start,
            is_checked: true,
            ..self
        }
    }

    pub fn id(self) -> u64 {
        (u64::from(self.level) << 32 | u64::from(self.brackets)) << 4
            | (self.phase as u64) << 1
            | u64::from(self.is_checked)
    }
}

/// The width of a line's leading white space, measured with tabs of eight columns and of one. Two
/// widths are comparable only if both measures agree, so that the tab width does not matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Width {
    /// With a tab stop every eight columns.
    pub columns: usize,
    pub characters: usize,
}

impl Width {
    /// A form feed starts the count again.
    #[inline]
    pub fn of(line: &[u8]) -> Self {
        let mut width = Self::default();
        for byte in line {
            width.columns += match byte {
                b' ' => 1,
                b'\t' => 8 - width.columns % 8,
                b'\x0c' => {
                    width = Self::default();
                    continue;
                }
                _ => break,
            };
            width.characters += 1;
        }
        width
    }

    pub fn compare(self, other: Self) -> Option<Ordering> {
        let order = self.columns.cmp(&other.columns);
        (order == self.characters.cmp(&other.characters)).then_some(order)
    }
}

/// What a line's indentation does to the innermost block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    None,
    Indent,
    Dedent,
    /// The indentation matches no open block, or matches one only for some tab width.
    Uneven,
}

/// An open block of indented lines.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level {
    /// The enclosing block, or `None` for the top level of the file.
    outer: Option<u32>,
    pub width: Width,
    /// A second width that repair accepts for this block, until a line has the true width again.
    alias: Option<Width>,
    /// Whether repair inserted the block's indent. Such a block ends at the next line that is not
    /// deeper.
    pub is_made_up: bool,
    /// Whether this block or an enclosing one was inserted by repair, or has an alias.
    pub is_reindented: bool,
}

/// Interned stacks of blocks: each is stored once, so that equal stacks have the same index.
pub struct Levels {
    /// The blocks from index 1 on. Index 0, the top level of the file, is not stored.
    levels: Vec<Level>,
    indices: SmallMap<Level, u32>,
}

impl Levels {
    pub const EMPTY: Self = Self {
        levels: Vec::new(),
        indices: SmallMap::EMPTY,
    };

    #[inline]
    fn get(&self, index: u32) -> Level {
        let stored = index.checked_sub(1).map(|it| self.levels[it as usize]);
        stored.unwrap_or_default()
    }

    /// Returns the open blocks, from the innermost outwards.
    pub fn open(&self, lines: Lines) -> impl Iterator<Item = Level> {
        core::iter::successors(Some(self.get(lines.level)), |it| Some(self.get(it.outer?)))
    }

    fn intern(&mut self, lines: Lines, mut level: Level) -> Lines {
        let inherits = level.outer.is_some_and(|it| self.get(it).is_reindented);
        level.is_reindented = inherits || level.is_made_up || level.alias.is_some();
        let new = self.levels.len() as u32 + 1;
        let index = *self.indices.get_or_insert(level, new);
        if index == new {
            self.levels.push(level);
        }
        self.with_level(lines, index)
    }

    fn with_level(&self, lines: Lines, level: u32) -> Lines {
        let is_reindented = self.get(level).is_reindented;
        Lines {
            level,
            is_reindented,
            ..lines
        }
    }

    /// Returns the next change that a line of this width causes, and the state after it. A width of
    /// `None` is the end of input, which closes all blocks.
    #[inline]
    pub fn step(&mut self, lines: Lines, width: Option<Width>) -> (Change, Lines) {
        let level = self.get(lines.level);
        let change = width.map_or(level.outer.map_or(Change::None, |_| Change::Dedent), |it| {
            self.change(level, it)
        });
        let width = width.unwrap_or_default();
        let after = match change {
            Change::Dedent => self.with_level(lines, level.outer.unwrap_or(0)),
            Change::Indent => self.indented(lines, width, false),
            Change::Uneven => self.aliased(lines, width),
            Change::None if level.alias.is_some_and(|it| it != width) => self
                .intern(
                    lines,
                    Level {
                        alias: None,
                        ..level
                    },
                )
                .settled(),
            Change::None => lines.settled(),
        };
        (change, after)
    }

    #[inline]
    fn change(&self, level: Level, width: Width) -> Change {
        let alias = level.alias.unwrap_or(level.width);
        let least = width.compare(level.width.min(alias));
        if level.is_made_up && least.is_some_and(Ordering::is_le) {
            return Change::Dedent;
        } else if width == level.width || width == alias {
            return Change::None;
        } else if width.compare(level.width.max(alias)) == Some(Ordering::Greater) {
            return Change::Indent;
        }
        // A line between two blocks is uneven, and repair leaves it in the inner one.
        let outer = level
            .outer
            .map(|it| self.get(it))
            .filter(|_| least == Some(Ordering::Less));
        match outer {
            Some(outer) if width.columns <= outer.width.columns || Some(width) == outer.alias => {
                Change::Dedent
            }
            _ => Change::Uneven,
        }
    }

    pub fn indented(&mut self, lines: Lines, width: Width, is_made_up: bool) -> Lines {
        let level = Level {
            outer: Some(lines.level),
            width,
            is_made_up,
            ..Level::default()
        };
        self.intern(lines, level).settled()
    }

    /// Treats a line of this width as part of the innermost block.
    pub fn aliased(&mut self, lines: Lines, width: Width) -> Lines {
        let level = self.get(lines.level);
        let alias = (width != level.width).then_some(width);
        self.intern(lines, Level { alias, ..level }).settled()
    }

    /// Closes the innermost block early. Its remaining lines count as part of the enclosing block.
    pub fn dedented(&mut self, lines: Lines) -> Option<Lines> {
        let level = self.get(lines.level);
        let outer = self.with_level(lines, level.outer?);
        Some(
            self.aliased(outer, level.alias.unwrap_or(level.width))
                .unchecked(),
        )
    }
}
