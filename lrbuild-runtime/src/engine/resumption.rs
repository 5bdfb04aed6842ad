//! Where on the stack a parser can go on after `!`.

use super::memo::SPACING;
use super::{Branch, Engine};
use crate::tables::{Move, State, Terminal};

/// To resume, the parser pops this many states and goes to `state` by `!`.
#[derive(Clone, Copy)]
pub struct Resumption {
    pub pops: usize,
    pub state: State,
}

impl Engine {
    /// The topmost state that shifts `bang`, the terminal `!`, and can then take `lookahead`.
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
            if let Some(state) = self.after(depth, bang) {
                let mark = self.mark();
                let branch = self.push(Branch::of(depth), state);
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
            state: self.after(found?, bang)?,
        })
    }

    /// Where the first `depth` states shift `terminal` to, without a reduction.
    fn after(&self, depth: usize, terminal: Terminal) -> Option<State> {
        match self.table.next_move(self.states[depth - 1], terminal) {
            Move::Shift(state) => Some(state),
            _ => None,
        }
    }
}
