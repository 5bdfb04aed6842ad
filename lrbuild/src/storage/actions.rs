//! Plans one function for each distinct action, with only the parameters that its code mentions.
//!
//! `<a:NAME> "=" <b:Sum> => check(b)` becomes a function of `b` alone. If nothing else needs the
//! value of `NAME`, it is then never stored.
//!
//! Equal actions share a function only if they run no user code, because user code could observe
//! the sharing. Each copy has its own `static`s, its own closure types, and its own line for
//! `line!()`, for a panic and for a `#[track_caller]` function that it calls.

use std::collections::{HashMap, HashSet};

use super::Storage;
use crate::collections::{IdVec, define_id};
use crate::program::{ActionId, Parameter, Program, Recipe, Step, TokenSource, Type};

define_id!(FunctionId);

pub(crate) struct ActionFunction {
    /// The first of the actions that share this function.
    pub action: ActionId,
    /// The grammar's parameters that the code mentions, and `input` if it mentions that.
    pub parameters: Vec<Parameter>,
    /// For each of the action's bindings, whether the function takes it.
    pub takes: Vec<bool>,
}

pub(super) fn functions(
    program: &Program,
) -> (
    IdVec<FunctionId, ActionFunction>,
    IdVec<ActionId, FunctionId>,
) {
    let mut functions = IdVec::new();
    let mut known = HashMap::new();
    let function_of = program.actions.enumerate().map(|(id, action)| {
        // Words in strings count, since `format!` captures them.
        let words = action
            .body
            .text
            .split(|it: char| it.is_ascii() && it != '_' && !it.is_alphanumeric());
        let words: HashSet<_> = words.collect();
        let is_mentioned = |name: &String| words.contains(name.trim_start_matches("r#"));
        let is_bound = |name: &String| action.bindings.iter().any(|it| it.names.contains(name));
        let is_wanted = |it: &Parameter| is_mentioned(&it.name) && !is_bound(&it.name);

        let mut parameters = program.header.parameters.clone();
        parameters.retain(is_wanted);
        if let TokenSource::BuiltIn(_) = program.tokens {
            parameters.extend(Some(input_parameter()).filter(is_wanted));
        }
        let takes: Vec<_> = action
            .bindings
            .iter()
            .map(|it| it.names.iter().any(is_mentioned))
            .collect();

        let bindings: Vec<_> = action
            .bindings
            .iter()
            .map(|it| (&it.pattern, &it.ty))
            .collect();
        let identity = action.runs_user_code.then_some(id);
        let key = (
            identity,
            &action.body.text,
            &action.result,
            action.fallible,
            bindings,
        );
        *known.entry(key).or_insert_with(|| {
            functions.push(ActionFunction {
                action: id,
                parameters,
                takes,
            })
        })
    });
    let function_of = function_of.collect();
    (functions, function_of)
}

/// With the built-in lexer, actions can read the whole input.
pub(crate) fn input_parameter() -> Parameter {
    Parameter {
        name: "input".to_owned(),
        ty: Type("&'input str".to_owned()),
    }
}

impl Storage {
    pub fn function(&self, action: ActionId) -> &ActionFunction {
        &self.functions[self.function_of[action]]
    }

    /// Rewrites each call in the recipe to name the first of equal actions, and to pass only the
    /// arguments that its function takes.
    pub(super) fn simplified(&self, recipe: &Recipe) -> Recipe {
        let mut recipe = recipe.clone();
        for step in &mut recipe.steps {
            if let Step::Call(action, arguments) = step {
                let function = self.function(*action);
                let mut takes = function.takes.iter();
                arguments.retain(|_| takes.next() == Some(&true));
                *action = function.action;
            }
        }
        recipe
    }
}
