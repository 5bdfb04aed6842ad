//! Tries edits on branches of the parser and of the lexer together.

use super::input::{Lexed, Lookahead};
use crate::engine::{Branch, Engine, mix};
use crate::message::Vocabulary;
use crate::scan::Cursor;
use crate::tables::{END, Terminal};

/// A repair holds if the parser then takes this many tokens of the input, or reaches its end.
pub(super) const SHIFTS_TO_HOLD: u8 = 3;

/// What to do next. None applies to a fault, since all of those are skipped anyway.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Keep,
    Delete,
    Insert(Terminal),
}

/// A parser and a lexer, after some steps.
#[derive(Clone, Copy)]
pub(super) struct Trial {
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
        let (terminal, Lexed { end: cursor, .. }) = self.token(trial);
        match self.engine.feed(trial.branch, terminal) {
            None => Outcome::Rejected,
            Some(_) if terminal == END => Outcome::Accepted,
            Some(branch) => Outcome::Shifted(Trial { branch, cursor }),
        }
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
