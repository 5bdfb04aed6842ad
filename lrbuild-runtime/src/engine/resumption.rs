//! Finds the state on the stack at which recovery with `!` can resume.

use super::memo::SPACING;
use super::{Branch, Engine};
use crate::tables::{Move, State, Terminal};

/// To resume, the parser pops `pops` states, and shifts `!` to reach `state`.
#[derive(Clone, Copy)]
pub struct Resumption {
    pub pops: usize,
    pub state: State,
}

impl Engine {
    /// Finds the topmost state that shifts `bang`, the terminal `!`, and can then accept
    /// `lookahead`.
    pub fn resumption(&mut self, bang: Terminal, lookahead: Terminal) -> Option<Resumption> {
        let height = self.states.len();
        let mut depth = height;
        let found = loop {
            if depth == 0 {
                break None;
            }
            if let Some(known) = self.resumptions.get(depth, lookahead) {
                break known;
            }
            if let Some(state) = self.shift_target(depth, bang) {
                let mark = self.mark();
                let branch = self.push(Branch::prefix(depth), state);
                let resumes = self.accepts(branch, lookahead);
                self.release(mark);
                if resumes {
                    break Some(depth);
                }
            }
            depth -= 1;
        };
        for block in depth / SPACING + 1..=height / SPACING {
            self.resumptions.insert(block * SPACING, lookahead, found);
        }
        Some(Resumption {
            pops: height - found?,
            state: self.shift_target(found?, bang)?,
        })
    }

    /// Returns the state that the bottom `depth` states shift `terminal` to, if they do so without
    /// a reduction.
    fn shift_target(&self, depth: usize, terminal: Terminal) -> Option<State> {
        match self.table.next_move(self.states[depth - 1], terminal) {
            Move::Shift(state) => Some(state),
            _ => None,
        }
    }
}
