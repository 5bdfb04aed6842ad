//! Two contextual tokens of one tier may match the same text, if no input lets the parser accept both.

use super::Lexer;
use crate::Algorithm;
use crate::automaton::{self, Automaton, Move};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, TerminalId};

/// The error to give, should the two terminals be accepted together.
pub(super) struct ContextualTie(pub [TerminalId; 2], pub Diagnostic);

impl Lexer {
    pub(super) fn judge_contextual_ties(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        diagnostics: &mut Diagnostics,
    ) {
        let mut canonical = None;
        for ContextualTie(terminals, error) in &self.contextual_ties {
            if !are_together(*terminals, automaton) {
                continue;
            }
            // A merged state has lookaheads from contexts that never meet.
            let canonical =
                canonical.get_or_insert_with(|| automaton::build(grammar, Algorithm::Lr1));
            if canonical
                .as_ref()
                .map_or(true, |it| are_together(*terminals, it))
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

fn are_together(terminals: [TerminalId; 2], automaton: &Automaton) -> bool {
    let reachable = automaton.reachable();
    let mut states = reachable.iter().map(|it| &automaton.states[it]);
    states.any(|state| terminals.iter().all(|&it| state.on(it) != Move::Error))
}
