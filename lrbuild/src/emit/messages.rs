//! What errors and repair add to a parser: `__VOCABULARY` and `__repair`.
//!
//! All of it is constant or inlined, so a crate that only calls `parse` compiles none of it to code.

use super::arrays::slice;
use super::context::{Context, declarations, names};
use super::external;
use super::layout::{indent, join, list};
use crate::collections::Arrange;
use crate::grammar::{Analysis, Grammar, TerminalId};
use crate::lexer::Lexer;
use crate::program::{ExternalTokens, PatternText, Tokens};

pub(super) fn items(context: &Context<'_>) -> String {
    let mut methods = vec![repair(context)];
    if let Tokens::External(tokens) = &context.program.tokens {
        methods.push(constant(context, tokens));
    }
    format!(
        "{}\n\n{}\n{}{{\n{}\n}}",
        vocabulary(context),
        context.glue(),
        context.values_impl(),
        methods.join("\n\n"),
    )
}

fn vocabulary(context: &Context<'_>) -> String {
    let grammar = &context.program.grammar;
    let samples = context.lexer.map(|lexer| samples(grammar, lexer));
    let field = |name, items: Vec<String>| {
        if items.is_empty() {
            format!("{name}: &[],")
        } else {
            slice(name, items)
        }
    };
    let fields = [
        "terminals: __TABLE.terminals,".to_owned(),
        field("names", display_names(grammar, context.lexer)),
        field("rules", rules(grammar)),
        field("samples", samples.unwrap_or_default()),
    ];
    format!(
        "{}\nconst __VOCABULARY: __rt::Vocabulary = __rt::Vocabulary {{\n{}\n}};",
        context.glue(),
        indent(&fields.join("\n"), 1)
    )
}

/// Beside those that the grammar gives, a literal's text for its name: `;` says more than `SEMI`.
fn display_names(grammar: &Grammar, lexer: Option<&Lexer>) -> Vec<String> {
    let mut literals = vec![Vec::new(); grammar.terminals.len()];
    for pattern in lexer.iter().flat_map(|lexer| lexer.patterns.iter()) {
        if let Some(terminal) = pattern.terminal {
            literals[terminal.0 as usize].push(match &pattern.text {
                PatternText::Literal { text, .. } => Some(text),
                PatternText::Regex(_) => None,
            });
        }
    }
    let terminals = grammar.terminals.enumerate().zip(literals);
    let names = terminals.filter_map(|((id, terminal), mut literals)| {
        literals.dedup();
        let name = terminal.display.clone().or_else(|| match literals[..] {
            [Some(text)] if terminal.name != format!("{text:?}") && is_visible(text) => {
                Some(format!("`{text}`"))
            }
            _ => None,
        })?;
        Some(format!("({}, {name:?})", id.0))
    });
    names.collect()
}

fn is_visible(text: &str) -> bool {
    !text.trim().is_empty() && !text.contains(char::is_control)
}

fn rules(grammar: &Grammar) -> Vec<String> {
    if grammar.rules.iter().all(|rule| rule.display.is_none()) {
        return Vec::new();
    }
    let first = Analysis::new(grammar).first;
    let named = grammar.rules.enumerate().filter_map(|(id, rule)| {
        let name = rule.display.as_ref()?;
        let terminals = first[id].iter().filter(|&it| Some(it) != grammar.error);
        let terminals: Vec<TerminalId> = terminals.collect();
        // A lone terminal is expected in other places too, where only its own name is right.
        let has_own_name =
            matches!(terminals[..], [only] if grammar.terminals[only].display.is_some());
        (!has_own_name).then_some((name, terminals))
    });
    let mut rules = Vec::from_iter(named.collect::<indexmap::IndexSet<_>>());
    rules.arrange_by(|(_, terminals)| std::cmp::Reverse(terminals.len()));
    let rules = rules.iter().map(|(name, terminals)| {
        format!("({name:?}, &[{}])", list(terminals.iter().map(|it| it.0)))
    });
    rules.collect()
}

/// Only those that are not simply the text between a terminal's quotes. Repair never inserts a
/// terminal whose sample is empty.
fn samples(grammar: &Grammar, lexer: &Lexer) -> Vec<String> {
    let samples = lexer.samples(grammar);
    let unusual = samples.enumerate().filter_map(|(id, sample)| {
        let name = &grammar.terminals[id].name;
        let usual = name.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        let sample = sample
            .as_deref()
            .filter(|_| grammar.terminals[id].may_insert);
        let sample = sample.unwrap_or_default();
        (sample != usual.unwrap_or_default()).then(|| format!("({}, {sample:?})", id.0))
    });
    unusual.collect()
}

/// The second copy of the driver, which all entry points share.
fn repair(context: &Context<'_>) -> String {
    let mut parameters: Vec<_> = declarations(&context.parameters).collect();
    let input = if context.lexer.is_some() {
        "__rt::Text::new(&__LEXER, Self::__HOOK, input)"
    } else {
        let item = external::item(context);
        parameters.push(format!("__tokens: impl __rt::Iterator<Item = {item}>"));
        "__rt::Buffered::new(__tokens, Self::__terminal, Self::__constant)"
    };
    format!(
        "    #[inline]
    {signature}{{
        let mut __repair = __rt::Repair::new(&__TABLE, __start, &__VOCABULARY, {input});
        let __result = self.__run(__start, __repair.source(), {arguments});
        __repair.finish(__result)
    }}",
        signature = context.of_methods.signature(
            "__repair",
            &[],
            &format!("&mut self, __start: u32, {}", list(parameters)),
            &repaired(context, "()")
        ),
        arguments = list(names(&context.parameters)),
    )
}

pub(super) fn repaired(context: &Context<'_>, value: &str) -> String {
    let types = &context.program.types;
    let (location, error) = (&types.location.0, &types.error.0);
    format!("__rt::Repaired<{value}, {location}, {error}>")
}

/// Makes each token of an external lexer that has no payload, unless it is `#[no_insert]`.
fn constant(context: &Context<'_>, tokens: &ExternalTokens) -> String {
    let token = &context.program.types.token.0;
    let arms = tokens.tokens.iter().filter_map(|it| {
        let may_insert = context.program.grammar.terminals[it.terminal].may_insert;
        let constant = it.constant.as_ref().filter(|_| may_insert)?;
        // A pattern may leave out the reference that an expression needs.
        let is_bare =
            token.starts_with('&') && constant.contains("::") && !constant.starts_with('&');
        let borrow = if is_bare { "&" } else { "" };
        Some(format!(
            "            {} => {borrow}{constant},\n",
            it.terminal.0
        ))
    });
    format!(
        "    #[inline]
    fn __constant(__terminal: u32) -> __rt::Option<{token}> {{
        __rt::Some(match __terminal {{
{}            _ => return __rt::None,
        }})
    }}",
        join(arms, ""),
    )
}
