//! Pairs a file's brackets once, so that the reader can skip bracketed Rust without rescanning it.
//!
//! Unbalanced brackets are recorded, and reported only if the reader tries to skip over them. In
//! `{ ( }`, the braces pair up and the `(` is unmatched.

use super::tokens::{Kind, Token};
use crate::collections::StableSort;

/// How many unclosed brackets a closing one may look past for its partner.
const MAX_SKIPPED: usize = 4;

/// All numbers are token indices.
pub(super) struct Brackets {
    closers: Vec<Option<usize>>,
    /// The brackets without a partner and the unclosed tokens, in order.
    unmatched: Vec<usize>,
}

impl Brackets {
    pub fn new(text: &str, tokens: &[Token]) -> Self {
        let mut closers = vec![None; tokens.len()];
        let mut unmatched = Vec::new();
        let mut open: Vec<(usize, u8)> = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            match token.kind {
                Kind::Unclosed => unmatched.push(index),
                Kind::Punctuation => match text.as_bytes()[token.span.start] {
                    b'(' => open.push((index, b')')),
                    b'[' => open.push((index, b']')),
                    b'{' => open.push((index, b'}')),
                    closer @ (b')' | b']' | b'}') => {
                        let mut nearest = open.iter().rev().take(MAX_SKIPPED + 1);
                        let Some(skipped) = nearest.position(|it| it.1 == closer) else {
                            unmatched.push(index);
                            continue;
                        };
                        let partner = open.len() - 1 - skipped;
                        closers[open[partner].0] = Some(index);
                        unmatched.extend(open.drain(partner..).skip(1).map(|it| it.0));
                    }
                    _ => {}
                },
                _ => {}
            }
        }
        unmatched.extend(open.iter().map(|it| it.0));
        unmatched.stable_sort();
        Self { closers, unmatched }
    }

    pub fn closer(&self, opener: usize) -> Option<usize> {
        self.closers[opener]
    }

    /// Returns the closer of `opener` if everything between them is balanced, or else the first
    /// unmatched token.
    pub fn balanced_closer(&self, opener: usize) -> Result<usize, usize> {
        let closer = self.closers[opener].ok_or(opener)?;
        let next_unmatched = self.unmatched.partition_point(|&index| index < opener);
        match self.unmatched.get(next_unmatched) {
            Some(&index) if index < closer => Err(index),
            _ => Ok(closer),
        }
    }
}
