//! Prints a parse: its trace, its derivations and its tree.
//!
//! A stack, an input or a sentential form can be as long as the input, and there is one for every
//! step. Each is shown through a [`Window`], so that the output grows only as the input does.

mod derivation;
#[cfg(test)]
mod tests;
mod trace;
mod tree;

pub(crate) use derivation::{Side, write_derivation};
pub(crate) use trace::{
    describe_fault, write_descent_trace, write_ll1_trace, write_lr_trace, write_precedence_trace,
};
pub(crate) use tree::{write_tree, write_tree_as_dot, write_tree_as_json};

/// How many symbols to show on each side of the parser's position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window(usize);

impl Window {
    pub const DEFAULT: Self = Self(16);
    pub const WHOLE: Self = Self(usize::MAX);

    /// Shows the first items that fit, with `…` for the rest.
    pub fn front<T>(self, items: &[T], show: impl Fn(&T) -> String) -> Vec<String> {
        let mut shown: Vec<_> = items.iter().take(self.0).map(show).collect();
        shown.extend((items.len() > self.0).then(|| "…".to_owned()));
        shown
    }

    /// Shows the last items that fit, with `…` for the rest.
    pub fn back<T>(self, items: &[T], show: impl Fn(&T) -> String) -> Vec<String> {
        let hidden = items.len().saturating_sub(self.0);
        let others = (hidden > 0).then(|| "…".to_owned());
        others
            .into_iter()
            .chain(items[hidden..].iter().map(show))
            .collect()
    }
}
