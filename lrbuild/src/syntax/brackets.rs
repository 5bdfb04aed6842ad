//! Pairs a file's brackets once, so that the reader steps over any stretch of Rust at no cost.

use super::tokens::{Kind, Token};
use crate::collections::StableSort;

/// How many unclosed brackets a closing one may look past for its partner.
const MAX_SKIPPED: usize = 4;

/// Everything here is an index into the tokens.
pub(super) struct Brackets {
    closers: Vec<Option<usize>>,
    /// The brackets without a partner and the unclosed tokens, in order.
    faults: Vec<usize>,
}

impl Brackets {
    pub fn new(text: &str, tokens: &[Token]) -> Self {
        let mut closers = vec![None; tokens.len()];
        let mut faults = Vec::new();
        let mut open: Vec<(usize, u8)> = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            match token.kind {
                Kind::Unclosed => faults.push(index),
                Kind::Punctuation => match text.as_bytes()[token.span.start] {
                    b'(' => open.push((index, b')')),
                    b'[' => open.push((index, b']')),
                    b'{' => open.push((index, b'}')),
                    closer @ (b')' | b']' | b'}') => {
                        let mut nearest = open.iter().rev().take(MAX_SKIPPED + 1);
                        let Some(skipped) = nearest.position(|it| it.1 == closer) else {
                            faults.push(index);
                            continue;
                        };
                        let partner = open.len() - 1 - skipped;
                        closers[open[partner].0] = Some(index);
                        faults.extend(open.drain(partner..).skip(1).map(|it| it.0));
                    }
                    _ => {}
                },
                _ => {}
            }
        }
        faults.extend(open.iter().map(|it| it.0));
        faults.stable_sort();
        Self { closers, faults }
    }

    pub fn closer(&self, opener: usize) -> Option<usize> {
        self.closers[opener]
    }

    /// The partner of `opener` if all is well between them, or else the first token at fault.
    pub fn sound_closer(&self, opener: usize) -> Result<usize, usize> {
        let closer = self.closers[opener].ok_or(opener)?;
        let next_fault = self.faults.partition_point(|&fault| fault < opener);
        match self.faults.get(next_fault) {
            Some(&fault) if fault < closer => Err(fault),
            _ => Ok(closer),
        }
    }
}
