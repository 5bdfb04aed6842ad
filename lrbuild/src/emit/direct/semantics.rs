//! Writes what direct code does at a shift or a reduction: compute values, or build a tree.

use super::frame::depth;
use crate::emit::context::Context;
use crate::emit::text::list;
use crate::emit::{external, tree};
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::program::{BuildStep, Place, Step, TokenSource, TreeSpec, Value};
use crate::storage::{Output, StackId};

#[derive(Clone, Copy)]
pub(super) struct Semantics<'a> {
    pub context: &'a Context<'a>,
    /// The tree to build, or `None` to compute values.
    pub tree: Option<&'a TreeSpec>,
}

impl<'a> Semantics<'a> {
    pub fn stack(self, symbol: Symbol) -> Option<StackId> {
        self.context
            .storage
            .stack(symbol)
            .filter(|_| self.tree.is_none())
    }

    pub fn type_of(self, symbol: Symbol) -> &'a str {
        self.stack(symbol)
            .map_or("()", |it| &self.context.storage.stacks[it].ty.0)
    }

    /// Whether the span of each symbol is kept. Recovery with `!` needs spans too, to find the
    /// mode switches in the text that it discards.
    pub fn is_located(self) -> bool {
        let mut patterns = self.context.lexer.iter().flat_map(|it| it.patterns.iter());
        let undoes_modes =
            self.context.program.grammar.error.is_some() && patterns.any(|it| it.switch.is_some());
        self.tree.is_none() && (self.context.storage.is_located() || undoes_modes)
    }

    /// Returns the path of `__Values`. Lifetimes alone are left to inference, which is shorter.
    fn values_path(self) -> String {
        match self
            .context
            .value_generics
            .names
            .iter()
            .all(|it| it.starts_with('\''))
        {
            true => "__Values".to_owned(),
            false => self.context.values_path(),
        }
    }

    /// Returns an expression for the value of the lookahead.
    pub fn token(self, terminal: TerminalId) -> String {
        match self.context.program.tokens {
            TokenSource::BuiltIn(_) => "p.source.take().1".to_owned(),
            TokenSource::External(_) => external::value(self.context, terminal, "p.source.take()")
                .replace("Self::", &format!("{}::", self.values_path())),
        }
    }

    /// Returns the statements and the value of a reduction whose symbols lie above the slot
    /// `below`. A failing action breaks to the label `stop`.
    pub fn reduce(self, production: ProductionId, below: usize, stop: &str) -> (String, String) {
        let length = self.context.program.grammar.productions[production]
            .symbols
            .len();
        if let Some(tree) = self.tree {
            return (build(tree, production, below, length), "()".to_owned());
        }
        let reduction = ReductionWriter {
            semantics: self,
            production,
            below,
        };
        let (mut statements, value) = reduction.statements(stop);
        if self.is_located() && length > 1 {
            statements += &format!(
                "p.marks.join({}, {}); ",
                depth(below + 1),
                depth(below + length)
            );
        }
        (statements, value)
    }
}

/// Returns the statements of a reduction that builds a tree.
fn build(tree: &TreeSpec, production: ProductionId, below: usize, length: usize) -> String {
    let (build, first) = (&tree.builds[production], depth(below + 1));
    let labels = build.steps.iter().map(|step| match *step {
        BuildStep::Label(at, label) => {
            let method = if usize::from(at) + 1 >= length {
                "label_last"
            } else {
                "label"
            };
            Some(format!(
                "p.marks.{method}({}, {label}); ",
                depth(below + 1 + usize::from(at))
            ))
        }
        _ => None,
    });
    let mut statements = labels.collect::<Option<String>>().unwrap_or_else(|| {
        let steps = build
            .steps
            .iter()
            .map(|it| format!("__rt::BuildStep::{}", tree::step(it)));
        format!("p.marks.steps({first}, {length}, &[{}]); ", list(steps))
    });
    statements.extend(
        build
            .node
            .map(|kind| format!("p.marks.node({first}, {}); ", kind.0)),
    );
    statements
}

struct ReductionWriter<'a> {
    semantics: Semantics<'a>,
    production: ProductionId,
    below: usize,
}

impl ReductionWriter<'_> {
    fn statements(&self, stop: &str) -> (String, String) {
        let Semantics { context, .. } = self.semantics;
        let effect = context.storage.effect(self.production);
        let production = &context.program.grammar.productions[self.production];
        let own = self.semantics.stack(Symbol::Rule(production.rule));
        let mut statements = String::new();
        for (index, step) in effect.steps.iter().enumerate() {
            statements += &match step {
                Step::Coerce(value, ty) => {
                    format!("let s{index}: {} = {}; ", ty.0, self.value(value))
                }
                Step::Call(action, arguments) => {
                    let parameters =
                        context
                            .storage
                            .function(*action)
                            .parameters
                            .iter()
                            .map(|it| {
                                let index = context
                                    .parameters
                                    .iter()
                                    .position(|other| other.name == it.name);
                                format!("p.parameters.{}", index.unwrap_or_default())
                            });
                    let call = format!(
                        "{}::{}({})",
                        self.semantics.values_path(),
                        context.functions[context.storage.function_of[*action]],
                        list(parameters.chain(arguments.iter().map(|it| self.value(it))))
                    );
                    match context.program.actions[*action].fallible {
                        true => format!(
                            "let s{index} = match {call} {{ __rt::Ok(v) => v, __rt::Err(e) => break {stop} p.fail(e) }}; "
                        ),
                        false => format!("let s{index} = {call}; "),
                    }
                }
            };
        }
        // The effect omits the value that would stay in place on the driver's stacks. Here that
        // value is a local, which has to be passed on.
        let staying = production
            .symbols
            .iter()
            .position(|&it| own.is_some() && self.semantics.stack(it) == own);
        let staying = || staying.map_or("()".to_owned(), |it| self.value(&Value::Symbol(it)));
        let value = match &effect.output {
            Output::Nothing => return (statements, staying()),
            Output::Push(_, value @ Value::Step(index))
                if self.has_own_type(&effect.steps[*index]) =>
            {
                return (statements, self.value(value));
            }
            Output::Push(_, value) => self.value(value),
            Output::Append(_, item) => format!("__rt::pushed({}, {})", staying(), self.value(item)),
        };
        // The annotation lets the value coerce to the rule's type.
        let ty = self.semantics.type_of(Symbol::Rule(production.rule));
        (
            format!("{statements}let v: {ty} = {value}; "),
            "v".to_owned(),
        )
    }

    fn has_own_type(&self, step: &Step) -> bool {
        let program = self.semantics.context.program;
        let own = &program.types.rules[program.grammar.productions[self.production].rule];
        matches!(step, Step::Call(action, _) if program.actions[*action].result == *own)
    }

    fn value(&self, value: &Value) -> String {
        let slot = |position: usize| self.below + 1 + position;
        let symbols = &self.semantics.context.program.grammar.productions[self.production].symbols;
        super::super::reductions::expression(value, &|leaf| match *leaf {
            Value::Symbol(at) if self.semantics.stack(symbols[at]).is_some() => {
                format!("_{}", slot(at))
            }
            Value::Step(index) => format!("s{index}"),
            Value::Location(Place::Start(at)) => format!("p.marks.start({})", depth(slot(at))),
            Value::Location(Place::End(at)) => format!("p.marks.end({})", depth(slot(at))),
            Value::Location(_) => "p.source.start()".to_owned(),
            _ => "()".to_owned(),
        })
    }
}
