//! Tries edits on branches of the parser and of the lexer together.

use super::doubt::Kind;
use super::input::{Lexed, Lookahead};
use crate::engine::{Branch, Engine, mix};
use crate::message::Vocabulary;
use crate::scan::Cursor;
use crate::tables::{END, Terminal};

/// A repair holds if the parser then takes this many tokens of the input, or reaches its end.
pub(super) const SHIFTS_TO_HOLD: u8 = 3;

/// What to do next. Only a cut applies to a fault, since those are skipped anyway.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Keep,
    Delete,
    Insert(Terminal),
    /// Puts a token in the place of the next, which ends at `end`.
    Replace {
        terminal: Terminal,
        end: usize,
    },
    /// The same for the start of a string, up to `end`. The rest of it is read anew.
    Cut {
        terminal: Terminal,
        end: usize,
    },
}

impl Step {
    /// The one that it makes up.
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Self::Keep | Self::Delete => None,
            Self::Insert(terminal)
            | Self::Replace { terminal, .. }
            | Self::Cut { terminal, .. } => Some(terminal),
        }
    }
}

/// A parser and a lexer, after some steps.
#[derive(Clone, Copy)]
pub struct Trial {
    pub branch: Branch,
    pub cursor: Cursor,
}

impl Trial {
    /// 1 if a token with text lies between. An edit can cause the tokens of layout by itself.
    pub fn progress_from(self, earlier: Self) -> u8 {
        u8::from(self.cursor.position > earlier.cursor.position)
    }
}

/// What comes of keeping the next token.
pub(super) enum Outcome {
    Rejected,
    Shifted(Trial),
    Accepted,
}

pub(super) struct Explorer<'a> {
    pub engine: &'a mut Engine,
    pub input: &'a mut dyn Lookahead,
    pub vocabulary: &'a Vocabulary,
    pub insertable: &'a [Terminal],
    pub kinds: &'a [Kind],
}

impl Explorer<'_> {
    /// The next token or the end, past any faults.
    pub fn token(&mut self, mut trial: Trial) -> (Terminal, Lexed) {
        loop {
            let lexed = self.read(trial);
            match lexed.terminal {
                Some(terminal) => return (terminal, lexed),
                None => trial.cursor = lexed.skipped(),
            }
        }
    }

    pub fn is_at_fault(&mut self, trial: Trial) -> bool {
        self.read(trial).terminal.is_none()
    }

    pub fn read(&mut self, trial: Trial) -> Lexed {
        let accepts = &mut |terminal| self.engine.accepts(trial.branch, terminal);
        let (lexed, work) = self.input.read(trial.cursor, true, accepts);
        self.engine.work += work;
        lexed
    }

    pub fn keep(&mut self, trial: Trial) -> Outcome {
        let (_, lexed) = self.token(trial);
        self.keep_read(trial, lexed)
    }

    /// Keeps what has just been read. A fault is rejected.
    pub fn keep_read(&mut self, trial: Trial, lexed: Lexed) -> Outcome {
        if lexed.terminal == Some(END) && self.input.is_cut_off() {
            return Outcome::Accepted;
        }
        match lexed
            .terminal
            .and_then(|it| self.engine.feed(trial.branch, it))
        {
            None => Outcome::Rejected,
            Some(_) if lexed.terminal == Some(END) => Outcome::Accepted,
            Some(branch) => Outcome::Shifted(Trial {
                branch,
                cursor: lexed.end,
            }),
        }
    }

    /// Makes an edit, if the parser and the lexer allow it.
    pub fn take(&mut self, trial: Trial, step: Step) -> Option<Trial> {
        match step {
            Step::Keep => None,
            Step::Delete => self.delete(trial),
            Step::Insert(terminal) => self.insert(trial, terminal),
            Step::Replace { terminal, end } | Step::Cut { terminal, end } => {
                let (branch, lexed) = (self.engine.feed(trial.branch, terminal)?, self.read(trial));
                let cursor = self.input.replace(lexed, terminal, end, self.vocabulary)?;
                Some(Trial { branch, cursor })
            }
        }
    }

    /// Goes on without edits until enough tokens from `error` on are kept, or up to a fault after it.
    /// Inside is None if it reaches the end of input.
    pub fn hold_past(&mut self, mut trial: Trial, error: Lexed) -> Option<Option<Trial>> {
        let mut shifts = 0;
        while shifts < SHIFTS_TO_HOLD {
            let lexed = self.read(trial);
            match self.keep_read(trial, lexed) {
                Outcome::Rejected if lexed.terminal.is_none() && shifts > 0 => break,
                Outcome::Rejected => return None,
                Outcome::Accepted => return Some(None),
                Outcome::Shifted(next) => {
                    shifts += next.progress_from(trial)
                        * u8::from(lexed.end.position > error.start.position);
                    trial = next;
                }
            }
        }
        Some(Some(trial))
    }

    pub fn delete(&mut self, trial: Trial) -> Option<Trial> {
        let (terminal, lexed) = self.token(trial);
        let cursor = lexed.skipped();
        (terminal != END).then_some(Trial { cursor, ..trial })
    }

    pub fn insert(&mut self, trial: Trial, terminal: Terminal) -> Option<Trial> {
        Some(Trial {
            branch: self.engine.feed(trial.branch, terminal)?,
            cursor: self.input.insert(trial.cursor, terminal, self.vocabulary)?,
        })
    }

    /// Inserts even a token that the lexer's mode does not have, as a last resort.
    pub fn force(&mut self, trial: Trial, terminal: Terminal) -> Option<Trial> {
        let cursor = self.input.insert(trial.cursor, terminal, self.vocabulary);
        Some(Trial {
            branch: self.engine.feed(trial.branch, terminal)?,
            cursor: cursor.unwrap_or(trial.cursor),
        })
    }

    /// Whether parsing goes on from here with no more edits.
    pub fn holds(&mut self, mut trial: Trial) -> bool {
        let mark = self.engine.mark();
        let mut shifts = 0;
        let verdict = loop {
            match self.keep(trial) {
                Outcome::Rejected => break false,
                Outcome::Accepted => break true,
                Outcome::Shifted(next) => {
                    (shifts, trial) = (shifts + next.progress_from(trial), next)
                }
            }
            if shifts == SHIFTS_TO_HOLD {
                break true;
            }
        };
        self.engine.release(mark);
        verdict
    }

    /// Equal for trials that will fare alike.
    pub fn fingerprint(&self, trial: Trial) -> u64 {
        let Cursor {
            position,
            modes,
            lines,
        } = trial.cursor;
        let stack = self.engine.fingerprint(trial.branch);
        mix(
            mix(mix(stack, position as u64), modes.id().into()),
            lines.id(),
        )
    }
}
