//! How a production computes its value from the values of its symbols.
//!
//! After inlining, one production may run several actions, or none. Its [`Recipe`] lists them:
//!
//! ```text
//! Item: Item = <s:Sign?> <n:Num> => Item(s, n);       action 1
//! #[inline] Sign: i8 = "-" => -1;                     action 0
//!
//! Item = "-" Num     steps: Call(0, []), Call(1, [Some(Step(0)), Symbol(1)])     result: Step(1)
//! Item = Num         steps: Call(1, [None, Symbol(0)])                           result: Step(0)
//! ```

use super::{Code, Type};
use crate::collections::define_id;

define_id!(ActionId);

/// Code that the user wrote after `=>` or `=>?`, for one instance of its rule.
///
/// All the productions that inlining makes of one alternative share its action.
#[derive(Clone, Debug)]
pub(crate) struct Action {
    /// The name of its rule, as in [`Rule::name`](crate::grammar::Rule::name).
    pub rule: String,
    /// The symbols of its alternative on one line, for a comment.
    pub symbols: String,
    pub bindings: Vec<Binding>,
    /// The type of the rule, whether or not the action is fallible.
    pub result: Type,
    pub fallible: bool,
    /// False if the body is only literals and names, so that its timing cannot be observed.
    pub runs_user_code: bool,
    /// With every `<>` replaced.
    pub body: Code,
}

#[derive(Clone, Debug)]
pub(crate) struct Binding {
    /// `name`, `mut name` or `(a, (mut b, c))`. An anonymous symbol is `__0`, `__1`, ….
    pub pattern: String,
    /// The names that the pattern binds.
    pub names: Vec<String>,
    pub ty: Type,
}

/// The computation of one production's value: run `steps` in order, then evaluate `result`.
///
/// The value of each symbol and of each step is used at most once, so it can be moved. A step runs
/// even if nothing uses its value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Recipe {
    pub steps: Vec<Step>,
    pub result: Value,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    /// Calls an action with one value for each of its bindings.
    Call(ActionId, Vec<Value>),
    /// Gives a value the type that an inlined rule declares, where that differs from its own.
    Coerce(Value, Type),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    /// The value of the production's symbol at this position.
    Symbol(usize),
    /// The value of the earlier step at this index.
    Step(usize),
    Location(Place),
    /// Never has exactly one element. The empty tuple is `()`.
    Tuple(Vec<Value>),
    None,
    Some(Box<Value>),
    EmptyList,
    /// A list, and an element to append to it.
    Append(Box<Value>, Box<Value>),
}

/// What an `@L` or `@R` stands for once inlining is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// The start of the production's symbol at this position.
    Start(usize),
    End(usize),
    /// The location of an empty production: the start of the lookahead. At the end of input it is
    /// the end of the previous symbol, or the default location if there is none.
    Empty,
    /// The location of an empty `#[early]` production: the end of the last token.
    LastToken,
}

impl Step {
    pub fn values(&self) -> &[Value] {
        match self {
            Self::Call(_, arguments) => arguments,
            Self::Coerce(value, _) => std::slice::from_ref(value),
        }
    }
}

impl Value {
    /// This value and all those within it.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let value = pending.pop()?;
            match value {
                Self::Tuple(values) => pending.extend(values),
                Self::Some(value) => pending.push(value),
                Self::Append(list, item) => pending.extend([&**list, &**item]),
                _ => {}
            }
            Some(value)
        })
    }
}
