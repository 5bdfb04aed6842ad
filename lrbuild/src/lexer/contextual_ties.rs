//! Checks the ties between contextual tokens, which `ranking` cannot judge without the automaton.
//!
//! Two contextual tokens of one tier may match the same text, as `r"[a-z]+"` and `r"[a-f0-9]+"`
//! both match `a`. That is an error only if some parser state accepts both.

use super::Lexer;
use crate::Algorithm;
use crate::automaton::{self, Automaton, Move};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, TerminalId};

/// Two tied terminals, and the error to report if some state accepts both.
pub(super) struct ContextualTie(pub [TerminalId; 2], pub Diagnostic);

impl Lexer {
    pub(super) fn check_contextual_ties(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        diagnostics: &mut Diagnostics,
    ) {
        let mut canonical = None;
        for ContextualTie(terminals, error) in &self.contextual_ties {
            if !are_accepted_together(*terminals, automaton) {
                continue;
            }
            // A merged state has lookaheads from contexts that never meet, so confirm the tie in
            // the canonical LR(1) automaton.
            let canonical =
                canonical.get_or_insert_with(|| automaton::build(grammar, Algorithm::Lr1));
            if canonical
                .as_ref()
                .map_or(true, |it| are_accepted_together(*terminals, it))
            {
                diagnostics.push(
                    error
                        .clone()
                        .note("both are contextual, but the parser can accept both at one place"),
                );
            }
        }
    }
}

fn are_accepted_together(terminals: [TerminalId; 2], automaton: &Automaton) -> bool {
    let reachable = automaton.reachable();
    let mut states = reachable.iter().map(|it| &automaton.states[it]);
    states.any(|state| terminals.iter().all(|&it| state.on(it) != Move::Error))
}
