//! One step of inlining: replaces some symbols of a production by other productions, and merges
//! their recipes, precedences, fork ranks and tree shapes.
//!
//! ```text
//! outer:   A = "a" @L B       value (Symbol(0), Symbol(1), Symbol(2))
//! inner:   @L = ε             value Location(LOOKAHEAD)
//! result:  A = "a" B          value (Symbol(0), Location(Start(1)), Symbol(1))
//! ```
//!
//! Locations follow lalrpop. A symbol that is replaced by an empty production spans the gap between
//! its neighbours *at this step*. With a neighbour on one side only, it starts and ends at the near
//! edge of that neighbour.

use super::drafts::{Atom, DraftId};
use super::tree::Shape;
use crate::collections::IdVec;
use crate::diagnostic::Span;
use crate::grammar::LevelId;
use crate::program::{Place, Recipe, Step, Value};

/// In an empty production, which has no symbol 0, this encodes the end of the preceding text. In
/// any other production it has its usual meaning.
pub(super) const LOOKBEHIND: Place = Place::End(0);
/// In an empty production, this likewise encodes the start of the following text.
pub(super) const LOOKAHEAD: Place = Place::Start(0);

pub(super) type Productions = IdVec<DraftId, Vec<Production>>;

/// A production during inlining. Its symbols still refer to drafts.
#[derive(Clone)]
pub(super) struct Production {
    pub slots: Vec<Slot>,
    pub recipe: Recipe,
    /// The level of its own `#[prec]`.
    pub level: Option<LevelId>,
    pub is_early: bool,
    /// The rank of its `#[fork]`, plus the ranks of the alternatives that were inlined into it.
    pub fork: Option<u32>,
    /// How many symbols stand before its last `@L`.
    pub last_lookahead: Option<usize>,
    /// None unless the grammar has a tree.
    pub shape: Option<Shape>,
    pub span: Span,
}

/// One symbol of a production.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub atom: Atom,
    /// The level of the `#[prec]` of an inlined alternative that ends at this symbol.
    pub level: Option<LevelId>,
}

impl Slot {
    pub fn new(atom: Atom) -> Self {
        Self { atom, level: None }
    }
}

/// The value and the edges of one symbol of the outer production, in terms of the new production.
struct Replacement {
    value: Value,
    start: Place,
    end: Place,
}

/// Returns `outer` with each symbol replaced by its production in `choices`, or kept where that is
/// None. The steps of the replacements run first, from left to right.
pub(super) fn substitute(outer: &Production, choices: &[Option<&Production>]) -> Production {
    let length = choices
        .iter()
        .map(|it| it.map_or(1, |it| it.slots.len()))
        .sum();
    let mut slots = Vec::with_capacity(length);
    let mut steps = Vec::new();
    let mut replacements = Vec::with_capacity(choices.len());
    for (slot, choice) in outer.slots.iter().zip(choices) {
        let first = slots.len();
        match choice {
            Some(inner) => slots.extend_from_slice(&inner.slots),
            None => slots.push(*slot),
        }
        let (start, end) = edges(first, slots.len(), length);
        let mut value = Value::Symbol(first);
        if let Some(inner) = choice {
            if let Some(last) = slots[first..].last_mut() {
                last.level = slot.level.or(inner.level).or(last.level);
            }
            value = append(&inner.recipe, &mut steps, &mut |leaf| match *leaf {
                Value::Location(LOOKBEHIND) if inner.slots.is_empty() => Value::Location(start),
                Value::Location(LOOKAHEAD) if inner.slots.is_empty() => Value::Location(end),
                Value::Location(Place::Start(at)) => Value::Location(Place::Start(first + at)),
                Value::Location(Place::End(at)) => Value::Location(Place::End(first + at)),
                Value::Symbol(at) => Value::Symbol(first + at),
                _ => leaf.clone(),
            });
        }
        replacements.push(Replacement { value, start, end });
    }
    let result = append(&outer.recipe, &mut steps, &mut |leaf| match *leaf {
        Value::Location(Place::Start(at)) => Value::Location(replacements[at].start),
        Value::Location(Place::End(at)) => Value::Location(replacements[at].end),
        Value::Symbol(at) => std::mem::replace(&mut replacements[at].value, Value::None),
        _ => leaf.clone(),
    });
    Production {
        slots,
        recipe: Recipe { steps, result },
        level: outer.level,
        is_early: outer.is_early,
        fork: (choices.iter().flatten().copied().chain([outer]))
            .filter_map(|it| it.fork)
            .reduce(u32::saturating_add),
        last_lookahead: last_lookahead(outer, choices),
        shape: (outer.shape.as_ref())
            .map(|shape| shape.substitute(choices.iter().map(|&it| it?.shape.as_ref()))),
        span: outer.span,
    }
}

fn last_lookahead(outer: &Production, choices: &[Option<&Production>]) -> Option<usize> {
    let (mut last, mut length) = (outer.last_lookahead.filter(|&it| it == 0), 0);
    for (index, choice) in choices.iter().enumerate() {
        if let Some(inner) = choice.and_then(|it| it.last_lookahead) {
            last = Some(length + inner);
        }
        length += choice.map_or(1, |it| it.slots.len());
        if outer.last_lookahead == Some(index + 1) {
            last = Some(length);
        }
    }
    last
}

/// Returns the start and end of the symbols `from..to`, in a production of `length` symbols.
fn edges(from: usize, to: usize, length: usize) -> (Place, Place) {
    if from < to {
        return (Place::Start(from), Place::End(to - 1));
    }
    let before = from.checked_sub(1).map(Place::End);
    let after = (to < length).then_some(Place::Start(to));
    (
        before.or(after).unwrap_or(LOOKBEHIND),
        after.or(before).unwrap_or(LOOKAHEAD),
    )
}

/// Adds the steps of `recipe` to `steps` and returns its result, with `replace` applied to every
/// symbol and location.
pub(super) fn append(
    recipe: &Recipe,
    steps: &mut Vec<Step>,
    replace: &mut dyn FnMut(&Value) -> Value,
) -> Value {
    let offset = steps.len();
    let mut map = |value| map_value(value, offset, replace);
    for step in &recipe.steps {
        steps.push(match step {
            Step::Call(action, values) => {
                Step::Call(*action, values.iter().map(&mut map).collect())
            }
            Step::Coerce(value, ty) => Step::Coerce(map(value), ty.clone()),
        });
    }
    map(&recipe.result)
}

fn map_value(value: &Value, offset: usize, replace: &mut dyn FnMut(&Value) -> Value) -> Value {
    let mut map = |inner| map_value(inner, offset, replace);
    match value {
        Value::Step(step) => Value::Step(step + offset),
        Value::Tuple(parts) => Value::Tuple(parts.iter().map(map).collect()),
        Value::Some(inner) => Value::Some(Box::new(map(inner))),
        Value::Append(list, element) => Value::Append(Box::new(map(list)), Box::new(map(element))),
        Value::None => Value::None,
        Value::EmptyList => Value::EmptyList,
        Value::Symbol(_) | Value::Location(_) => replace(value),
    }
}
