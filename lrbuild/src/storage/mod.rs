//! Decides which values a parser keeps, on which stack, and what each reduction does to them.
//!
//! There is one stack for each type. A symbol has a place on it only if some action can come to
//! see its value, so punctuation and `()` cost nothing.

mod actions;
mod effect;
mod liveness;

pub(crate) use actions::{Function, FunctionId, input_parameter};
pub(crate) use effect::{Effect, EffectId, Lookahead, Output};

use indexmap::IndexSet;

use crate::collections::{Id, IdVec, define_id};
use crate::grammar::{ProductionId, RuleId, Symbol, TerminalId};
use crate::program::{ActionId, Program, TreeSpec, Type};

define_id!(StackId);

pub(crate) struct Storage {
    pub stacks: IdVec<StackId, Stack>,
    terminals: IdVec<TerminalId, Option<StackId>>,
    rules: IdVec<RuleId, Option<StackId>>,
    pub functions: IdVec<FunctionId, Function>,
    pub function_of: IdVec<ActionId, FunctionId>,
    pub effects: IdVec<EffectId, Effect>,
    /// Productions that do the same share an effect.
    pub effect_of: IdVec<ProductionId, EffectId>,
}

pub(crate) struct Stack {
    pub ty: Type,
    /// The first symbol that uses it, to name it after.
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
    for symbol in liveness::wanted_symbols(program, &recipes) {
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

/// What the optimiser may know of each production, for a parser that builds a tree.
pub(crate) fn tree_behaviours(tree: &TreeSpec) -> IdVec<ProductionId, Behaviour> {
    let mut builds = IndexSet::new();
    let behaviours = tree.builds.iter().map(|build| Behaviour {
        class: builds.insert_full(build).0 as u32,
        is_silent: build.node.is_none() && build.steps.is_empty(),
        runs_user_code: false,
    });
    behaviours.collect()
}

/// What the table's optimiser may know of a production's action.
#[derive(Clone, Copy)]
pub(crate) struct Behaviour {
    /// Equal for productions that do the same to the values.
    pub class: u32,
    /// Whether it does nothing at all.
    pub is_silent: bool,
    /// If so, it runs only where the plain parser would run it.
    pub runs_user_code: bool,
}

impl Storage {
    pub fn stack(&self, symbol: Symbol) -> Option<StackId> {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals[terminal],
            Symbol::Rule(rule) => self.rules[rule],
        }
    }

    /// What the table's optimiser may know of each production.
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
