//! Writes `__LEXER` and `__HOOK`: the table scanner's data, and the function that calls the user's
//! hooks.

use super::arrays::{Arrays, option, slice};
use super::context::Context;
use super::text::{join, list};
use crate::lexer::{Lexer, PatternId};
use crate::program::{Pattern, Switch};

pub(super) fn items(context: &Context<'_>, lexer: &Lexer) -> String {
    let table = lexer.pack();
    let modes = lexer.modes.ids().map(|mode| {
        let closers = lexer.closers(mode, &context.program.grammar);
        let closers = list(closers.map(|it| format!("{it:?}")));
        format!(
            "__rt::Mode {{ start: {}, closers: &[{closers}] }}",
            table.starts[mode]
        )
    });
    let mut arrays = Arrays::new("__LEXER");
    let fields = [
        arrays.bytes("columns", &table.columns),
        arrays.cells("rows", &table.rows),
        arrays.cells("cells", &table.cells),
        arrays.cells("matches", &table.matches),
        arrays.cells("candidates", &table.candidates),
        slice(
            "patterns",
            lexer.patterns.enumerate().map(|(id, it)| pattern(id, it)),
        ),
        slice("modes", modes),
    ];
    format!(
        "{}\n\n{}",
        hook(context, lexer),
        arrays.constant("LexerTable", &fields)
    )
}

/// Returns a `Pattern` expression, which rustc can promote to a static along with the enclosing
/// constant.
fn pattern(id: PatternId, pattern: &Pattern) -> String {
    let plain = match pattern.terminal {
        Some(terminal) => format!("__rt::Pattern::token({})", terminal.0),
        None => "__rt::Pattern::SKIP".to_owned(),
    };
    let mut fields = Vec::from_iter(pattern.switch.map(|switch| match switch {
        Switch::Push(mode) => format!("switch: __rt::Switch::Push({})", mode.0),
        Switch::Replace(mode) => format!("switch: __rt::Switch::Replace({})", mode.0),
        Switch::Pop => "switch: __rt::Switch::Pop".to_owned(),
    }));
    fields.extend(pattern.contextual.then(|| "contextual: true".to_owned()));
    fields.extend(
        pattern
            .hook
            .as_ref()
            .map(|_| format!("hook: {}", option(Some(id.0)))),
    );
    fields.extend((pattern.trivia != 0).then(|| format!("trivia: {}", pattern.trivia)));
    fields.extend(
        pattern
            .continues_line
            .then(|| "continues_line: true".to_owned()),
    );
    if fields.is_empty() {
        return plain;
    }
    format!("__rt::Pattern {{ {}, ..{plain} }}", list(fields))
}

fn hook(context: &Context<'_>, lexer: &Lexer) -> String {
    let arms = lexer.patterns.enumerate().filter_map(|(id, pattern)| {
        let hook = pattern.hook.as_ref()?;
        let arm = format!("{} => {}(__opener),", id.0, hook.text);
        Some(format!("        {}\n", context.marked(&arm, hook.span)))
    });
    let value = match join(arms, "") {
        none if none.is_empty() => "__rt::no_hook".to_owned(),
        arms => format!(
            "|__hook, __opener| match __hook {{\n{arms}        _ => __rt::corrupt(),\n    }}"
        ),
    };
    format!(
        "{}{{\n    const __HOOK: __rt::Hook<'input, {}> = {value};\n}}",
        context.values_impl(),
        context.program.types.error.0,
    )
}
