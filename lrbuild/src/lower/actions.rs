//! Turns each alternative of a reachable rule into a [`Production`] with a [`Recipe`], and its code
//! into an [`Action`]. After this pass action code is plain Rust, with names in place of `<>`.
//!
//! ```text
//! alternative                          recipe                              action's body
//! <Num> "," <Num> => Pair(<>)          Call(_, [Symbol(0), Symbol(2)])     Pair(__0, __1)
//! <x:Num> <y:Num> => Point { <> }      Call(_, [Symbol(0), Symbol(1)])     Point { x, y }
//! "(" <Expr> ")"                       Symbol(1)                           none
//! ```

use super::drafts::{Alternative, DraftId, Drafts, Semantics};
use super::infer::InferredTypes;
use super::levels::Levels;
use super::purity::is_plain_value;
use super::report::Report;
use super::substitute::{LOOKAHEAD, LOOKBEHIND, Production, Productions, Slot};
use crate::collections::IdVec;
use crate::diagnostic::{Diagnostic, Span};
use crate::program::{Action, ActionId, Binding, Code, Recipe, Step, Value};
use crate::syntax::ast::{ActionCode, Edge, Pattern, Placeholder, PlaceholderKind};

pub(super) fn lower(
    drafts: &Drafts,
    types: &InferredTypes,
    levels: &Levels,
    report: &mut Report,
) -> (Productions, IdVec<ActionId, Action>) {
    let mut actions = IdVec::new();
    let mut productions = IdVec::filled(Vec::new(), drafts.rules.len());
    for (rule, draft) in drafts.rules.enumerate().filter(|(_, it)| it.live) {
        for alternative in &draft.alternatives {
            let values = alternative.selected.iter().map(|&it| Value::Symbol(it));
            let recipe = match &alternative.semantics {
                Semantics::Code(code, patterns) => {
                    let action = action(rule, alternative, (code, patterns), drafts, types, report);
                    only_step(Step::Call(actions.push(action), values.collect()))
                }
                _ => default_recipe(rule, alternative, drafts, types),
            };
            productions[rule].push(Production {
                slots: alternative
                    .symbols
                    .iter()
                    .map(|&it| Slot::new(it))
                    .collect(),
                recipe,
                level: alternative.prec.and_then(|prec| levels.of(prec, drafts)),
                is_early: alternative.is_early,
                // An inlined group is shared, and must not mark the other alternatives that use it.
                fork: alternative
                    .fork
                    .filter(|_| draft.written.is_some() || !draft.inline),
                last_lookahead: matches!(alternative.semantics, Semantics::Location(Edge::Left))
                    .then_some(0),
                shape: None,
                span: alternative.span,
            });
        }
    }
    (productions, actions)
}

pub(super) fn action(
    rule: DraftId,
    alternative: &Alternative,
    (code, patterns): (&ActionCode, &[&Pattern]),
    drafts: &Drafts,
    types: &InferredTypes,
    report: &mut Report,
) -> Action {
    let bindings = bindings(alternative, patterns, types);
    let body = fill_placeholders(code, patterns, &bindings, report);
    Action {
        rule: drafts.rules[rule].name.clone(),
        symbols: drafts.names(alternative.symbols.iter().copied()),
        bindings,
        result: types.rules[rule].clone(),
        fallible: code.fallible,
        runs_user_code: code.fallible || !is_plain_value(&body.text),
        body,
    }
}

fn only_step(step: Step) -> Recipe {
    Recipe {
        steps: vec![step],
        result: Value::Step(0),
    }
}

/// Builds the recipe of an alternative that has no action code.
fn default_recipe(
    rule: DraftId,
    alternative: &Alternative,
    drafts: &Drafts,
    types: &InferredTypes,
) -> Recipe {
    let (draft, ty) = (&drafts.rules[rule], &types.rules[rule]);
    let result = match (&alternative.semantics, &alternative.selected[..]) {
        _ if ty.is_unit() => Value::Tuple(Vec::new()),
        (Semantics::Built(value), _) => value.clone(),
        (Semantics::Location(Edge::Left), _) => Value::Location(LOOKAHEAD),
        (Semantics::Location(Edge::Right), _) => Value::Location(LOOKBEHIND),
        (_, &[only]) => Value::Symbol(only),
        (_, several) => Value::Tuple(several.iter().map(|&it| Value::Symbol(it)).collect()),
    };
    let declares_type = draft.written.is_some() && draft.ty.is_some() && !ty.is_unit();
    if draft.inline && declares_type && types.of_alternative(alternative).as_ref() != Some(ty) {
        return only_step(Step::Coerce(result, ty.clone()));
    }
    let steps = Vec::new();
    Recipe { steps, result }
}

fn bindings(
    alternative: &Alternative,
    patterns: &[&Pattern],
    types: &InferredTypes,
) -> Vec<Binding> {
    let atoms = alternative.selected_atoms().enumerate();
    let bindings = atoms.map(|(index, atom)| {
        let (pattern, names) = match patterns.get(index) {
            Some(pattern) => {
                let names = pattern.names().into_iter().map(|name| name.text.clone());
                (pattern.spell("mut "), names.collect())
            }
            None => (format!("__{index}"), vec![format!("__{index}")]),
        };
        let ty = types.of(atom).clone();
        Binding { pattern, names, ty }
    });
    bindings.collect()
}

/// Returns the action's code with each `<>` replaced. One `<>` stands for all the values. Several
/// stand for one value each, if the values are unnamed or every `<>` is in a format string.
fn fill_placeholders(
    action: &ActionCode,
    patterns: &[&Pattern],
    bindings: &[Binding],
    report: &mut Report,
) -> Code {
    let ActionCode {
        code, placeholders, ..
    } = action;
    let is_named = !patterns.is_empty();
    let names: Vec<_> = bindings.iter().flat_map(|it| it.names.clone()).collect();
    let values: Vec<_> = if is_named {
        patterns
            .iter()
            .map(|it| it.spell(""))
            .filter(|it| it != "_")
            .collect()
    } else {
        names.clone()
    };
    let one_value_each = placeholders.len() > 1
        && values.len() > 1
        && (!is_named
            || placeholders
                .iter()
                .all(|placeholder| placeholder.kind == PlaceholderKind::Format));
    let mut text = String::new();
    let mut copied = 0;
    for (index, placeholder) in placeholders.iter().enumerate() {
        text.push_str(&code.text[copied..placeholder.range.start]);
        copied = placeholder.range.end;
        let replacement = match placeholder.kind {
            PlaceholderKind::Fields if is_named => Ok(names.join(", ")),
            PlaceholderKind::Fields => Err(unnamed_fields()),
            _ if one_value_each && placeholders.len() == values.len() => Ok(values[index].clone()),
            _ if one_value_each => Err(wrong_placeholder_count(placeholders.len(), values.len())),
            PlaceholderKind::Format if names.len() != 1 => Err(wrong_format(names.len())),
            PlaceholderKind::Format => Ok(names[0].clone()),
            PlaceholderKind::Expression => Ok(values.join(", ")),
        };
        match replacement {
            Ok(replacement) => text.push_str(&replacement),
            Err(error) => {
                report.push(error.at(span_of(placeholder, code.span)));
                break;
            }
        }
    }
    text.push_str(if code.text.is_empty() {
        "()"
    } else {
        &code.text[copied..]
    });
    let span = code.span;
    Code { text, span }
}

fn span_of(placeholder: &Placeholder, code: Span) -> Span {
    Span::new(
        code.start + placeholder.range.start,
        code.start + placeholder.range.end,
    )
}

fn unnamed_fields() -> Diagnostic {
    Diagnostic::error("`<>` in a struct literal needs symbols with names")
        .help("name each after its field, as in `<x:Num>`")
}

fn wrong_placeholder_count(placeholders: usize, values: usize) -> Diagnostic {
    Diagnostic::error(format!(
        "the action has {placeholders} `<>` for {values} values"
    ))
    .help("one `<>` stands for all the values, and several for one each")
}

fn wrong_format(values: usize) -> Diagnostic {
    Diagnostic::error(format!(
        "`{{<>}}` in a string needs one value, and there are {values}"
    ))
    .help("select one symbol with `<…>`, or name the symbols and use their names")
}
