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
    let mut all = Vec::new();
    for example in &grammar.examples {
        match run(grammar, automaton, example, lexer) {
            Ok(failure) => all.push((failure, example)),
            Err(error) => diagnostics.push(error.at(example.span)),
        }
    }
    all.stable_sort_by_key(|(_, example)| !example.is_exact);
    for (index, (failure, example)) in all.iter().enumerate() {
        // A parser shows the first message whose situation holds.
        let holds = |situation: &Situation| {
            let mut stacks = failure.parser.ready_stacks(situation.next).into_iter();
            situation.found.is_none_or(|it| it == failure.found)
                && stacks.any(|it| kernel(grammar, &automaton.states[it.state]) == situation.kernel)
        };
        if let Some((other, earlier)) = all[..index].iter().find(|it| holds(&it.0.situation)) {
            let next = &grammar.terminals[other.situation.next].name;
            diagnostics.push(
                Diagnostic::error("two examples go wrong in the same situation")
                    .label(example.span, "this input would get the other message")
                    .label(earlier.span, "this one comes first")
                    .note(format!("in both, the parser waits for {next}"))
                    .help("`#[exact]` keeps an example to the wrong token that it has"),
            );
        }
    }
    all.into_iter().map(|it| it.0.situation).collect()
}

/// An example that has been parsed up to its error.
struct Failure<'a> {
    parser: Stacks<'a>,
    /// The terminal that the parser rejects.
    found: TerminalId,
    situation: Situation,
}

fn run<'a>(
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    example: &Example,
    lexer: Option<&Lexer>,
) -> Result<Failure<'a>, Diagnostic> {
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
    let (next, stack) = (ready_stacks.min_by_key(|(_, it)| it.kept))
        .ok_or_else(|| Diagnostic::error("nothing at all can follow the start of this example"))?;
    let situation = Situation {
        next,
        kernel: kernel(grammar, &automaton.states[stack.state]),
        found: example.is_exact.then_some(found),
        message: example.message.clone(),
    };
    Ok(Failure {
        parser,
        found,
        situation,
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
