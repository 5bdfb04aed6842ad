//! Decides which values a parser keeps, on which stack, and what each reduction does to them.
//!
//! The input is a [`Program`], and the output a [`Storage`]. There is one value stack for each
//! type. A symbol's value is stored only if it can reach an action or the caller, so punctuation
//! and `()` cost nothing.
//!
//! ```text
//! pub Sum: i64 = { <a:Sum> "+" <b:Atom> => a + b, Atom };
//! Atom: i64 = { <n:NUMBER> => n.parse().unwrap(), "(" <Sum> ")" };
//!
//! stacks              i64 for Sum and Atom, &str for NUMBER
//! Sum = Sum "+" Atom  pop two i64, call the action, push an i64
//! Atom = NUMBER       pop a &str, call the action, push an i64
//! Sum = Atom          nothing
//! Atom = "(" Sum ")"  nothing
//! ```
//!
//! The last two reductions are *silent*: the value is already where it belongs. The table's
//! optimiser learns that from each production's [`Behaviour`], and `emit` writes the other effects
//! as code.

mod actions;
mod effect;
mod liveness;

pub(crate) use actions::{ActionFunction, FunctionId, input_parameter};
pub(crate) use effect::{Effect, EffectId, LookaheadValue, Output};

use indexmap::IndexSet;

use crate::collections::{Id, IdVec, define_id};
use crate::grammar::{ProductionId, RuleId, Symbol, TerminalId};
use crate::program::{ActionId, Program, TreeSpec, Type};

define_id!(StackId);

pub(crate) struct Storage {
    pub stacks: IdVec<StackId, Stack>,
    terminals: IdVec<TerminalId, Option<StackId>>,
    rules: IdVec<RuleId, Option<StackId>>,
    pub functions: IdVec<FunctionId, ActionFunction>,
    pub function_of: IdVec<ActionId, FunctionId>,
    pub effects: IdVec<EffectId, Effect>,
    /// Productions that do the same to the stacks share an effect.
    pub effect_of: IdVec<ProductionId, EffectId>,
}

pub(crate) struct Stack {
    pub ty: Type,
    /// The first symbol that uses the stack, after which its field is named.
    pub symbol: Symbol,
}

pub(crate) fn plan(program: &Program) -> Storage {
    let grammar = &program.grammar;
    let (functions, function_of) = actions::functions(program);
    let mut storage = Storage {
        stacks: IdVec::new(),
        terminals: IdVec::filled(None, grammar.terminals.len()),
        rules: IdVec::filled(None, grammar.rules.len()),
        functions,
        function_of,
        effects: IdVec::new(),
        effect_of: IdVec::new(),
    };
    let recipes = program
        .recipes
        .iter()
        .map(|it| storage.simplified(it))
        .collect();

    let mut types = IndexSet::new();
    for symbol in liveness::live_symbols(program, &recipes) {
        let ty = program.types.of(symbol);
        let (index, is_new) = types.insert_full(ty);
        if is_new {
            storage.stacks.push(Stack {
                ty: ty.clone(),
                symbol,
            });
        }
        match symbol {
            Symbol::Terminal(terminal) => storage.terminals[terminal] = Some(StackId::new(index)),
            Symbol::Rule(rule) => storage.rules[rule] = Some(StackId::new(index)),
        }
    }

    let mut effects = IndexSet::new();
    for (id, production) in grammar.productions.enumerate() {
        let effect = Effect::new(program, &storage, production, &recipes[id]);
        storage
            .effect_of
            .push(EffectId::new(effects.insert_full(effect).0));
    }
    storage.effects = effects.into_iter().collect();
    storage
}

/// Returns the behaviour of each production in a parser that builds a tree and runs no actions.
pub(crate) fn tree_behaviours(tree: &TreeSpec) -> IdVec<ProductionId, Behaviour> {
    let mut builds = IndexSet::new();
    let behaviours = tree.builds.iter().map(|build| Behaviour {
        class: builds.insert_full(build).0 as u32,
        is_silent: build.node.is_none() && build.steps.is_empty(),
        runs_user_code: false,
    });
    behaviours.collect()
}

/// What the table's optimiser needs to know about a production's reduction.
#[derive(Clone, Copy)]
pub(crate) struct Behaviour {
    /// Equal for productions that do the same to the values.
    pub class: u32,
    /// Whether the reduction does nothing to the values, or to the tree.
    pub is_silent: bool,
    /// If set, the reduction may be made only where the unoptimised parser would make it.
    pub runs_user_code: bool,
}

impl Storage {
    /// Returns the stack for the symbol's values, or `None` if they are not stored.
    pub fn stack(&self, symbol: Symbol) -> Option<StackId> {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals[terminal],
            Symbol::Rule(rule) => self.rules[rule],
        }
    }

    /// Returns the behaviour of each production in a parser that runs actions.
    pub fn behaviours(&self) -> IdVec<ProductionId, Behaviour> {
        let behaviour = |&id: &EffectId| Behaviour {
            class: id.0,
            is_silent: self.effects[id].is_silent(),
            runs_user_code: self.effects[id].runs_user_code,
        };
        self.effect_of.iter().map(behaviour).collect()
    }

    /// Whether any reduction reads a location.
    pub fn is_located(&self) -> bool {
        self.effects.iter().any(|it| it.located_length.is_some())
    }

    pub fn effect(&self, production: ProductionId) -> &Effect {
        &self.effects[self.effect_of[production]]
    }
}
