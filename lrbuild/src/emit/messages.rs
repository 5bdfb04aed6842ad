//! Writes what messages and repair add to a parser: `__VOCABULARY` and `__repair`.
//!
//! All of it is constant or inline, so it costs no machine code in a crate that only calls `parse`.

use super::arrays::slice;
use super::context::{Context, declarations};
use super::external;
use super::text::{indent, join, list};
use crate::grammar::TerminalId;
use crate::program::{ExternalTokens, TokenSource};

pub(super) fn items(context: &Context<'_>) -> String {
    if context.program.has_only_a_tree() {
        return vocabulary(context);
    }
    let mut methods = vec![repair(context)];
    if let TokenSource::External(tokens) = &context.program.tokens {
        methods.push(constant(context, tokens));
    }
    format!(
        "{}\n\n{}{{\n{}\n}}",
        vocabulary(context),
        context.values_impl(),
        methods.join("\n\n"),
    )
}

fn vocabulary(context: &Context<'_>) -> String {
    let vocabulary = &context.vocabulary;
    let texts = |texts: &[(TerminalId, String)]| {
        Vec::from_iter(
            texts
                .iter()
                .map(|(id, text)| format!("({}, {text:?})", id.0)),
        )
    };
    let rules = vocabulary.rules.iter().map(|(name, terminals)| {
        format!("({name:?}, &[{}])", list(terminals.iter().map(|it| it.0)))
    });
    let fields = [
        "terminals: __TABLE.terminals,".to_owned(),
        slice("names", texts(&vocabulary.names)),
        slice("rules", rules),
        slice("samples", texts(&vocabulary.samples)),
    ];
    format!(
        "const __VOCABULARY: __rt::Vocabulary = __rt::Vocabulary {{\n{}\n}};",
        indent(&fields.join("\n"), 1)
    )
}

/// Writes `__repair`, a second copy of the driver whose tokens pass through repair. All entries
/// share it.
fn repair(context: &Context<'_>) -> String {
    let mut parameters: Vec<_> = declarations(&context.parameters).collect();
    let input = if context.lexer.is_some() {
        let classified = if context.reclassifies() {
            ".classified_by(&__classify)"
        } else {
            ""
        };
        &format!(
            "__rt::Text::over({}){classified}",
            context.scanner("Self::__HOOK")
        )
    } else {
        let item = external::item(context);
        parameters.push(format!("__tokens: impl __rt::Iterator<Item = {item}>"));
        "__rt::Buffered::new(__tokens, Self::__terminal, Self::__constant)"
    };
    let (classifier, arguments) = context.classifier();
    let classifier = classifier.replace('\n', "\n    ");
    format!(
        "    #[inline]
    {signature}{{
        {classifier}let mut __repair = __rt::Repair::new(&__TABLE, __start, &__VOCABULARY, {input}).with_hints(&__HINTS);
        let __result = self.__run(__start, __repair.source(), {arguments});
        __repair.finish(__result)
    }}",
        signature = context.method_generics.signature(
            "__repair",
            &[],
            &format!("&mut self, __start: u32, {}", list(parameters)),
            &repaired(context, "()")
        ),
    )
}

pub(super) fn repaired(context: &Context<'_>, value: &str) -> String {
    let types = &context.program.types;
    let (location, error) = (&types.location.0, &types.error.0);
    format!("__rt::Repaired<{value}, {location}, {error}>")
}

/// Writes `__constant`, which makes an external lexer's token for repair to insert. It covers the
/// tokens that have no payload and are not `#[no_insert]`.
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
