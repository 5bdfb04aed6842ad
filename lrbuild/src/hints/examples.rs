//! Messages by example (Jeffery, "Generating LR Syntax Error Messages from Examples", 2003).
//!
//! Each example of a `messages` block is parsed up to its error, and yields a *situation*, which
//! identifies the construct that the parser was in. Of all terminals that could come next, take the
//! one that reduces the stack furthest. That terminal, and the kernel of the state that would
//! consume it, are the situation.
//!
//! In `f(a b`, the `a` could go on as `a + …`, but `)` completes the most. The situation is `)`
//! with the kernel `Call = NAME "(" Arguments • ")"`. So the message also applies to `f(1 + 2 ]`,
//! although that input fails in a different state.

use crate::automaton::{Automaton, Stacks, State};
use crate::collections::StableSort;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Example, ExampleInput, Grammar, Symbol, TerminalId};
use crate::lexer::{ExampleLexer, Lexer};

#[derive(Clone)]
pub(crate) struct Situation {
    /// The terminal that would complete the most.
    pub next: TerminalId,
    /// The kernel of the state that would consume `next`.
    pub kernel: Kernel,
    /// Set if the message is for one wrong terminal only.
    pub found: Option<TerminalId>,
    pub message: String,
}

/// For each kernel item, the source offset of its alternative and the symbols after its dot,
/// sorted. In this form, the copies that inlining makes of an alternative compare equal.
type Kernel = Vec<(usize, Vec<Symbol>)>;

pub(super) fn kernel(grammar: &Grammar, state: &State) -> Kernel {
    let items = state.kernel.iter();
    let mut kernel = Vec::from_iter(items.map(|it| {
        (
            grammar.productions[it.production].span.start,
            it.rest(grammar).to_vec(),
        )
    }));
    kernel.stable_sort();
    kernel.dedup();
    kernel
}

/// Returns the situation of each valid example, and reports the others. Situations with `found`
/// come first, as they are more specific.
pub(crate) fn situations(
    grammar: &Grammar,
    automaton: &Automaton,
    lexer: Option<&Lexer>,
    diagnostics: &mut Diagnostics,
) -> Vec<Situation> {
    let mut found = Vec::<(Situation, &Example)>::new();
    for example in &grammar.examples {
        let new = match situation(grammar, automaton, example, lexer) {
            Ok(situation) => situation,
            Err(error) => {
                diagnostics.push(error.at(example.span));
                continue;
            }
        };
        let is_same =
            |it: &Situation| (it.next, &it.kernel, it.found) == (new.next, &new.kernel, new.found);
        match found.iter().find(|it| is_same(&it.0)) {
            None => found.push((new, example)),
            Some((_, earlier)) => diagnostics.push(
                Diagnostic::error("two examples go wrong in the same situation")
                    .label(example.span, "this message would never be shown")
                    .label(earlier.span, "this one comes first")
                    .note(format!(
                        "in both, the parser waits for {}",
                        grammar.terminals[new.next].name
                    ))
                    .help("`#[exact]` keeps an example to the wrong token that it has"),
            ),
        }
    }
    let (exact, others): (Vec<_>, Vec<_>) = found
        .into_iter()
        .map(|it| it.0)
        .partition(|it| it.found.is_some());
    exact.into_iter().chain(others).collect()
}

fn situation(
    grammar: &Grammar,
    automaton: &Automaton,
    example: &Example,
    lexer: Option<&Lexer>,
) -> Result<Situation, Diagnostic> {
    let mut parser = Stacks::new(grammar, automaton, example.entry);
    let found = match (&example.input, lexer) {
        (ExampleInput::Tokens(terminals), _) => {
            let mut rest = terminals.iter().copied();
            first_error(&mut parser, |_| Ok(rest.next().unwrap_or(TerminalId::END)))?
        }
        (ExampleInput::Text(text), Some(lexer)) => {
            let mut lexer = ExampleLexer::new(grammar, lexer, text);
            first_error(&mut parser, |parser| {
                lexer.next(&|it| !parser.ready_stacks(it).is_empty())
            })?
        }
        (ExampleInput::Text(_), None) => {
            return Err(ExampleLexer::needs_tokens("an external lexer"));
        }
    };
    let terminals = grammar
        .terminals
        .ids()
        .filter(|&it| Some(it) != grammar.error);
    let ready_stacks = terminals.flat_map(|next| {
        parser
            .ready_stacks(next)
            .into_iter()
            .map(move |it| (next, it))
    });
    let (next, taker) = (ready_stacks.min_by_key(|(_, it)| it.kept))
        .ok_or_else(|| Diagnostic::error("nothing at all can follow the start of this example"))?;
    Ok(Situation {
        next,
        kernel: kernel(grammar, &automaton.states[taker.state]),
        found: example.is_exact.then_some(found),
        message: example.message.clone(),
    })
}

/// Feeds terminals to the parser, and returns the first that it rejects.
fn first_error(
    parser: &mut Stacks<'_>,
    mut next: impl FnMut(&Stacks<'_>) -> Result<TerminalId, Diagnostic>,
) -> Result<TerminalId, Diagnostic> {
    loop {
        let terminal = next(parser)?;
        if !parser.feed(terminal) {
            return Ok(terminal);
        } else if terminal == TerminalId::END {
            return Err(Diagnostic::error("this example has no syntax error")
                .note("a message needs an input that the grammar rejects"));
        }
    }
}
