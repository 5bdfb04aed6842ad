//! Works out what reducing a production does to the value stacks.
//!
//! The input is the production's [`Recipe`]. The resulting [`Effect`] pops its inputs, runs its
//! steps and delivers its output. A value that is already where the result belongs stays in place:
//!
//! ```text
//! Sum = Sum "+" Atom => add(<>)   pop Atom, pop Sum, call add, push the result
//! Item+ = Item+ Item              pop Item, append it to the list on top of its stack
//! Atom = "(" <Sum> ")"            nothing, if Atom and Sum have the same type
//! ```

use super::{StackId, Storage};
use crate::collections::define_id;
use crate::grammar::{Production, Symbol, TerminalId};
use crate::program::{Program, Recipe, Step, TokenSource, Value};

define_id!(EffectId);

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Effect {
    /// The values that leave their stacks, from the last symbol to the first.
    pub inputs: Vec<Input>,
    pub steps: Vec<Step>,
    pub output: Output,
    /// The number of symbols, if a location is read.
    pub located_length: Option<usize>,
    pub runs_user_code: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Input {
    pub position: usize,
    pub stack: StackId,
    /// Whether a step or the output uses the value. If not, it is dropped.
    pub is_used: bool,
    /// Set if the symbol is a terminal and comes last. A fused reduction then takes the value from
    /// the lexer, and not from the stack.
    pub token: Option<LookaheadValue>,
}

/// How the lookahead becomes a value: as its text, or from an external lexer's token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum LookaheadValue {
    Text,
    External(TerminalId),
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Output {
    /// The rule's value is not kept, or is on top of its stack already.
    Nothing,
    Push(StackId, Value),
    /// Adds an element to the list on top of the stack.
    Append(StackId, Value),
}

impl Effect {
    pub(super) fn new(
        program: &Program,
        storage: &Storage,
        production: &Production,
        recipe: &Recipe,
    ) -> Self {
        let symbols = &production.symbols;
        let own_stack = storage.stack(Symbol::Rule(production.rule));
        // The lowest value on the rule's own stack is already where the result belongs. That does
        // not hold for a final token, which a fused reduction never stores.
        let lowest = symbols
            .iter()
            .position(|&it| own_stack.is_some() && storage.stack(it) == own_stack);
        let stays =
            lowest.filter(|&it| it + 1 < symbols.len() || matches!(symbols[it], Symbol::Rule(_)));
        let is_staying = |value: &Value| stays.map(Value::Symbol).as_ref() == Some(value);
        let (output, stays) = match (own_stack, &recipe.result) {
            (None, _) => (Output::Nothing, None),
            (Some(_), result) if is_staying(result) => (Output::Nothing, stays),
            (Some(stack), Value::Append(list, item)) if is_staying(list) => {
                (Output::Append(stack, (**item).clone()), stays)
            }
            (Some(stack), result) => (Output::Push(stack, result.clone()), None),
        };

        let (mut is_used, mut is_located) = (vec![false; symbols.len()], false);
        let values = recipe
            .steps
            .iter()
            .flat_map(Step::values)
            .chain(output.value());
        for part in values.flat_map(Value::parts) {
            match *part {
                Value::Symbol(position) => is_used[position] = true,
                Value::Location(_) => is_located = true,
                _ => {}
            }
        }
        let input = |(position, &symbol): (usize, &Symbol)| {
            let token = match symbol {
                Symbol::Terminal(terminal) if position + 1 == symbols.len() => {
                    Some(LookaheadValue::of(terminal, program))
                }
                _ => None,
            };
            let stack = storage.stack(symbol).filter(|_| Some(position) != stays)?;
            Some(Input {
                position,
                stack,
                is_used: is_used[position],
                token,
            })
        };
        let runs_user_code = |step: &Step| match *step {
            Step::Call(action, _) => program.actions[action].runs_user_code,
            Step::Coerce(..) => false,
        };
        Self {
            inputs: symbols.iter().enumerate().rev().filter_map(input).collect(),
            steps: recipe.steps.clone(),
            output,
            located_length: is_located.then_some(symbols.len()),
            runs_user_code: recipe.steps.iter().any(runs_user_code),
        }
    }

    pub fn has_input(&self, position: usize) -> bool {
        let search = self
            .inputs
            .binary_search_by(|it| position.cmp(&it.position));
        search.is_ok()
    }

    /// Whether the reduction runs nothing and leaves every stack as it is.
    pub fn is_silent(&self) -> bool {
        self.inputs.is_empty() && self.steps.is_empty() && self.output == Output::Nothing
    }
}

impl LookaheadValue {
    pub fn of(terminal: TerminalId, program: &Program) -> Self {
        match program.tokens {
            TokenSource::BuiltIn(_) => Self::Text,
            TokenSource::External(_) => Self::External(terminal),
        }
    }
}

impl Output {
    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Nothing => None,
            Self::Push(_, value) | Self::Append(_, value) => Some(value),
        }
    }
}
