//! What the grammars' actions call. They and the external lexer write to one log.

use std::cell::RefCell;
use std::fmt::{self, Debug};

use crate::comparable;

/// The event of a call to the external lexer. Every other event is an action's label.
pub const READ: &str = "read";

thread_local! {
    static EVENTS: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
}

pub fn note(event: &'static str) {
    EVENTS.with_borrow_mut(|events| events.push(event));
}

/// Empties the log.
pub fn take() -> Vec<&'static str> {
    EVENTS.take()
}

pub struct Tree(String);

impl Tree {
    pub const LEAF: Self = Self(String::new());
}

impl Debug for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

pub fn node(label: &'static str, children: &dyn Debug) -> Tree {
    note(label);
    Tree(comparable(&format!("{label}<{children:?}>")))
}

/// The way to the log for actions that go through the grammar's parameter.
pub struct Log;

impl Log {
    pub fn node(&mut self, label: &'static str, children: &dyn Debug) -> Tree {
        node(label, children)
    }

    /// Fails for about one value in eleven.
    pub fn try_node(
        &mut self,
        label: &'static str,
        children: &dyn Debug,
    ) -> Result<Tree, &'static str> {
        let tree = node(label, children);
        match tree.0.bytes().map(usize::from).sum::<usize>() % 11 {
            0 => Err(label),
            _ => Ok(tree),
        }
    }
}
