//! Writes `__reduce`, which the driver calls. Each reduction is a `match` arm that carries out its
//! [`Effect`]. For `Sum = Sum "+" Atom`, shortened:
//!
//! ```text
//! 3 => { let _2 = pop(); let _0 = pop(); push(Self::sum_0(_0, _2)); Shape::plain(3, 0) }
//! ```
//!
//! The *shape* tells the driver how many states to pop and which rule's goto to take. In a small
//! grammar, the `match` is inlined into the driver's loop, and each arm gives its shape as a
//! constant. In a large one the arms are spread over functions, and the shape comes from the table.

use super::context::{Context, declarations, marked_line, names};
use super::external;
use super::text::{comment, indent, join, list};
use crate::program::{Place, Step, Value};
use crate::storage::{Effect, LookaheadValue, Output};
use crate::table::{FIRST_REDUCTION, Reduction};

/// An inline arm parses about a third faster, and takes twice as long to optimise.
const MAX_INLINE_ARMS: usize = 256;
/// Kept small, because unoptimised code gives each arm its own part of the stack frame.
const ARMS_PER_FUNCTION: usize = 32;

pub(super) fn methods(context: &Context<'_>) -> String {
    let reductions = (FIRST_REDUCTION..).zip(&context.table.reductions);
    let reductions: Vec<_> = reductions.collect();
    if reductions.len() <= MAX_INLINE_ARMS {
        let arms = reductions.iter().map(|&(action, reduction)| {
            let kind = if reduction.is_fused { "fused" } else { "plain" };
            let shape = format!(
                "__rt::Shape::{kind}({}, {})",
                reduction.pops, reduction.rule.0
            );
            arm(context, action, reduction, Some(shape))
        });
        let arms = indent(&join(arms, "\n"), 1);
        let body = format!("__rt::match_reduction! {{ __action;\n{arms}\n}}");
        return format!(
            "#[inline(always)]\n{}",
            method(context, "__reduce", "__rt::Shape", &body)
        );
    }

    let arguments = list(names(&context.parameters));
    let (mut calls, mut methods) = (Vec::new(), Vec::new());
    for (index, chunk) in reductions.chunks(ARMS_PER_FUNCTION).enumerate() {
        let busy = chunk
            .iter()
            .filter(|(_, it)| !context.storage.effect(it.production).is_silent());
        let arms = join(
            busy.map(|&(action, it)| arm(context, action, it, None)),
            "\n",
        );
        if !arms.is_empty() {
            let name = format!("__reduce_{index}");
            let body = format!(
                "match __action {{\n{}\n    _ => {{}}\n}}\n__rt::Ok(())",
                indent(&arms, 1)
            );
            calls.push(format!(
                "    {index} => self.{name}(__action, __source, __spans, {arguments})?,\n"
            ));
            methods.push(format!(
                "#[inline(never)]\n{}",
                method(context, &name, "()", &body)
            ));
        }
    }
    let body = format!(
        "match (__action - {FIRST_REDUCTION}) / {ARMS_PER_FUNCTION} {{\n{}    _ => {{}}\n}}\n__rt::Ok(__TABLE.shape(__action))",
        calls.concat(),
    );
    methods.insert(
        0,
        format!(
            "#[inline(always)]\n{}",
            method(context, "__reduce", "__rt::Shape", &body)
        ),
    );
    methods.join("\n\n")
}

fn method(context: &Context<'_>, name: &str, result: &str, body: &str) -> String {
    let parameters = format!(
        "\n    &mut self, __action: u32, __source: &mut __S, __spans: &__rt::Spans<{}>, {}\n",
        context.program.types.location.0,
        list(declarations(&context.parameters)),
    );
    let signature = context.method_generics.signature(
        name,
        &[&context.source_bound()],
        &parameters.replace(", \n", ",\n"),
        &format!("__rt::Result<{result}, __rt::Failure<__S>>"),
    );
    format!("{signature}{{\n{}\n}}", indent(body, 1))
}

fn arm(context: &Context<'_>, action: u32, reduction: &Reduction, shape: Option<String>) -> String {
    let effect = context.storage.effect(reduction.production);
    let mut statements = Arm { context, effect }.statements(reduction.is_fused);
    statements.extend(shape);
    let arm = format!("{action} => {{ {} }}", statements.join(" "));
    // An action's function already names its production. Without an action, rustc reports a wrong
    // type on this line, so the arm names the production itself.
    if matches!(effect.steps.last(), Some(Step::Call(..))) {
        return arm;
    }
    let grammar = &context.program.grammar;
    let production = comment(&grammar.describe(reduction.production));
    let place = context.file_and_line(grammar.productions[reduction.production].span);
    format!("// {production}\n{}", marked_line(&arm, &place))
}

/// Returns an expression for the lookahead's value.
pub(super) fn lookahead(context: &Context<'_>, lookahead: LookaheadValue) -> String {
    match lookahead {
        LookaheadValue::Text => "__source.take().1".to_owned(),
        LookaheadValue::External(terminal) => external::value(context, terminal, "__source.take()"),
    }
}

struct Arm<'a> {
    context: &'a Context<'a>,
    effect: &'a Effect,
}

impl Arm<'_> {
    /// Symbols are `_0`, `_1`, … by position, and the values of steps are `_s0`, `_s1`, ….
    fn statements(&self, is_fused: bool) -> Vec<String> {
        let Self { context, effect } = *self;
        let mut statements = Vec::new();
        for input in &effect.inputs {
            let token = input.token.filter(|_| is_fused);
            let value = token.map_or_else(
                || format!("self.{}.pop()", context.stacks[input.stack]),
                |token| lookahead(context, token),
            );
            if input.is_used {
                statements.push(format!("let _{} = {value};", input.position));
            } else if token.is_none() {
                statements.push(format!("{value};"));
            }
        }
        let mut steps: Vec<_> = effect.steps.iter().map(|step| self.step(step)).collect();
        let output = effect
            .output
            .value()
            .map(|value| match (value, effect.steps.last()) {
                (&Value::Step(index), Some(Step::Call(..))) if index + 1 == steps.len() => {
                    steps.remove(index).1
                }
                _ => self.value(value),
            });
        let steps = steps.iter().enumerate();
        statements
            .extend(steps.map(|(index, (ty, value))| format!("let _s{index}{ty} = {value};")));
        statements.extend(output.and_then(|value| match effect.output {
            Output::Nothing => None,
            Output::Push(stack, _) => {
                Some(format!("self.{}.push({value});", context.stacks[stack]))
            }
            Output::Append(stack, _) => Some(format!(
                "self.{}.top().push({value});",
                context.stacks[stack]
            )),
        }));
        statements
    }

    /// Returns the step's type annotation, if it needs one, and its expression.
    fn step(&self, step: &Step) -> (String, String) {
        let Context { functions, .. } = self.context;
        match step {
            Step::Coerce(value, ty) => (format!(": {}", ty.0), self.value(value)),
            Step::Call(action, arguments) => {
                let storage = self.context.storage;
                let parameters = names(&storage.function(*action).parameters);
                let arguments = list(parameters.chain(arguments.iter().map(|it| self.value(it))));
                let name = &functions[storage.function_of[*action]];
                let check = if self.context.program.actions[*action].fallible {
                    "?"
                } else {
                    ""
                };
                (String::new(), format!("Self::{name}({arguments}){check}"))
            }
        }
    }

    fn value(&self, value: &Value) -> String {
        let above = |position: usize| self.effect.located_length.unwrap_or_default() - 1 - position;
        expression(value, &|leaf| match leaf {
            Value::Symbol(position) if self.effect.has_input(*position) => {
                format!("_{position}")
            }
            Value::Step(index) => format!("_s{index}"),
            Value::Location(Place::Start(position)) => {
                format!("__spans.start({})", above(*position))
            }
            Value::Location(Place::End(position)) => format!("__spans.end({})", above(*position)),
            Value::Location(Place::Empty) => "__source.start()".to_owned(),
            Value::Location(Place::LastToken) => "__source.end()".to_owned(),
            // A symbol that is used but not stored has the type `()`.
            _ => "()".to_owned(),
        })
    }
}

/// Returns the expression for a value. `leaf` supplies that of a symbol, a step or a location.
pub(super) fn expression(value: &Value, leaf: &dyn Fn(&Value) -> String) -> String {
    let inner = |value| expression(value, leaf);
    match value {
        Value::Tuple(values) => format!("({})", list(values.iter().map(inner))),
        Value::None => "__rt::None".to_owned(),
        Value::Some(value) => format!("__rt::Some({})", inner(value)),
        Value::EmptyList => "__rt::Vec::new()".to_owned(),
        Value::Append(list, item) => format!("__rt::pushed({}, {})", inner(list), inner(item)),
        _ => leaf(value),
    }
}
