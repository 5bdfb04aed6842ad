//! The operations with which every search tries out edits.
//!
//! Each takes a [`Configuration`] and returns a new one, and leaves the engine's stack and the
//! input unchanged. A configuration holds the lexer's state as well as the parser's, because an
//! edit can change how later text is read: inserting a `"` may switch the mode, for example.

use super::cost::Category;
use super::input::{Lexed, TokenReader};
use crate::engine::{Branch, Engine, mix};
use crate::message::Vocabulary;
use crate::scan::Cursor;
use crate::tables::{END, Terminal};

/// A repair holds if the parser then takes this many tokens of the input, or reaches its end.
pub(super) const SHIFTS_TO_HOLD: u8 = 3;

/// One step of a repair. Only `Cut` applies to a fault, since faults are skipped anyway.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Keep,
    Delete,
    Insert(Terminal),
    /// Replaces the next token, which ends at `end`.
    Replace {
        terminal: Terminal,
        end: usize,
    },
    /// Replaces the start of a string, up to `end`, by a whole string token. The rest of its text
    /// is lexed again.
    Cut {
        terminal: Terminal,
        end: usize,
    },
}

impl Step {
    /// The terminal that this step inserts, if any.
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Self::Keep | Self::Delete => None,
            Self::Insert(terminal)
            | Self::Replace { terminal, .. }
            | Self::Cut { terminal, .. } => Some(terminal),
        }
    }
}

/// The state of the parser and of the lexer after some steps.
#[derive(Clone, Copy)]
pub struct Configuration {
    pub branch: Branch,
    pub cursor: Cursor,
}

impl Configuration {
    /// Returns 1 if text was consumed since `earlier`, and else 0. Layout's empty tokens are no
    /// evidence for a repair, as the edit itself can cause them.
    pub fn progress_from(self, earlier: Self) -> u8 {
        u8::from(self.cursor.position > earlier.cursor.position)
    }
}

/// The result of feeding the next token to the parser.
pub(super) enum Outcome {
    Rejected,
    Shifted(Configuration),
    Accepted,
}

pub(super) struct Explorer<'a> {
    pub engine: &'a mut Engine,
    pub input: &'a mut dyn TokenReader,
    pub vocabulary: &'a Vocabulary,
    pub insertable: &'a [Terminal],
    pub categories: &'a [Category],
}

impl Explorer<'_> {
    /// The next token or the end, past any faults.
    pub fn token(&mut self, mut config: Configuration) -> (Terminal, Lexed) {
        loop {
            let lexed = self.read(config);
            match lexed.terminal {
                Some(terminal) => return (terminal, lexed),
                None => config.cursor = lexed.skipped(),
            }
        }
    }

    pub fn is_at_fault(&mut self, config: Configuration) -> bool {
        self.read(config).terminal.is_none()
    }

    pub fn read(&mut self, config: Configuration) -> Lexed {
        let accepts = &mut |terminal| self.engine.accepts(config.branch, terminal);
        let (lexed, work) = self.input.read(config.cursor, true, accepts);
        self.engine.work += work;
        lexed
    }

    pub fn keep(&mut self, config: Configuration) -> Outcome {
        let (_, lexed) = self.token(config);
        self.keep_read(config, lexed)
    }

    /// Feeds `lexed`, which was just read at `config`, to the parser. A fault is rejected.
    pub fn keep_read(&mut self, config: Configuration, lexed: Lexed) -> Outcome {
        if lexed.terminal == Some(END) && self.input.is_cut_off() {
            return Outcome::Accepted;
        }
        match lexed
            .terminal
            .and_then(|it| self.engine.feed(config.branch, it))
        {
            None => Outcome::Rejected,
            Some(_) if lexed.terminal == Some(END) => Outcome::Accepted,
            Some(branch) => Outcome::Shifted(Configuration {
                branch,
                cursor: lexed.end,
            }),
        }
    }

    /// Makes an edit, if the parser and the lexer allow it.
    pub fn take(&mut self, config: Configuration, step: Step) -> Option<Configuration> {
        match step {
            Step::Keep => None,
            Step::Delete => self.delete(config),
            Step::Insert(terminal) => self.insert(config, terminal),
            Step::Replace { terminal, end } | Step::Cut { terminal, end } => {
                let (branch, lexed) = (
                    self.engine.feed(config.branch, terminal)?,
                    self.read(config),
                );
                let cursor = self.input.replace(lexed, terminal, end, self.vocabulary)?;
                Some(Configuration { branch, cursor })
            }
        }
    }

    /// Parses on without edits until [`SHIFTS_TO_HOLD`] tokens from `error` on are kept, or up to a
    /// fault after at least one of them. Returns `None` if a token is rejected, and `Some(None)` if
    /// the end of input is accepted.
    pub fn hold_past(
        &mut self,
        mut config: Configuration,
        error: Lexed,
    ) -> Option<Option<Configuration>> {
        let mut shifts = 0;
        while shifts < SHIFTS_TO_HOLD {
            let lexed = self.read(config);
            match self.keep_read(config, lexed) {
                Outcome::Rejected if lexed.terminal.is_none() && shifts > 0 => break,
                Outcome::Rejected => return None,
                Outcome::Accepted => return Some(None),
                Outcome::Shifted(next) => {
                    shifts += next.progress_from(config)
                        * u8::from(lexed.end.position > error.start.position);
                    config = next;
                }
            }
        }
        Some(Some(config))
    }

    pub fn delete(&mut self, config: Configuration) -> Option<Configuration> {
        let (terminal, lexed) = self.token(config);
        let cursor = lexed.skipped();
        (terminal != END).then_some(Configuration { cursor, ..config })
    }

    pub fn insert(&mut self, config: Configuration, terminal: Terminal) -> Option<Configuration> {
        Some(Configuration {
            branch: self.engine.feed(config.branch, terminal)?,
            cursor: self
                .input
                .insert(config.cursor, terminal, self.vocabulary)?,
        })
    }

    /// Inserts even a token that the lexer's mode does not have, as a last resort.
    pub fn force(&mut self, config: Configuration, terminal: Terminal) -> Option<Configuration> {
        let cursor = self.input.insert(config.cursor, terminal, self.vocabulary);
        Some(Configuration {
            branch: self.engine.feed(config.branch, terminal)?,
            cursor: cursor.unwrap_or(config.cursor),
        })
    }

    /// Whether the next [`SHIFTS_TO_HOLD`] tokens, or all that remain, parse without an edit.
    pub fn holds(&mut self, mut config: Configuration) -> bool {
        let mark = self.engine.mark();
        let mut shifts = 0;
        let verdict = loop {
            match self.keep(config) {
                Outcome::Rejected => break false,
                Outcome::Accepted => break true,
                Outcome::Shifted(next) => {
                    (shifts, config) = (shifts + next.progress_from(config), next)
                }
            }
            if shifts == SHIFTS_TO_HOLD {
                break true;
            }
        };
        self.engine.release(mark);
        verdict
    }

    /// A hash that is equal for configurations which parse the rest of the input alike.
    pub fn fingerprint(&self, config: Configuration) -> u64 {
        let Cursor {
            position,
            modes,
            lines,
        } = config.cursor;
        let stack = self.engine.fingerprint(config.branch);
        mix(
            mix(mix(stack, position as u64), modes.id().into()),
            lines.id(),
        )
    }
}
