//! Generates the rules for groups, repetitions, `@L`, `@R` and the built-in list macros.
//!
//! ```text
//! (A B | C)          = { A B, C }
//! X?                 = { X, ε }
//! X*                 = { ε, X+ }
//! X+                 = { X, X+ X }                          not inlined
//! Separated1<X, S>   = { X, Separated1<X, S> S X }          not inlined
//! Separated<X, S>    = { ε, Separated1<X, S> }
//! Trailing1<X, S>    = { Separated1<X, S>, Separated1<X, S> S }
//! Trailing<X, S>     = { ε, Separated1<X, S>, Separated1<X, S> S }
//! @L, @R             = { ε }
//! ```
//!
//! Only the two left-recursive lists reach the grammar as rules. The rest is inlined, as in
//! lalrpop, so that the parser need not decide early whether an optional part is present.

use std::collections::HashMap;

use super::drafts::{Alternative, Atom, Draft, DraftId, Drafts, Semantics, TypePiece};
use super::limits::MAX_SPELLING_LEN;
use super::marks::{MarkedAtom, selection};
use crate::collections::Id;
use crate::diagnostic::Span;
use crate::program::{Builtin, Value};
use crate::syntax::ast::{Edge, Repetition};

/// One of the built-in macros `Separated`, `Separated1`, `Trailing` and `Trailing1`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ListMacro {
    may_be_empty: bool,
    may_trail: bool,
}

/// The rules generated so far. Equal constructs share one rule, since two copies would conflict.
#[derive(Default)]
pub(super) struct Generated<'a> {
    rules: HashMap<Construct<'a>, DraftId>,
}

#[derive(PartialEq, Eq, Hash)]
enum Construct<'a> {
    Group(Vec<Vec<MarkedAtom<'a>>>),
    Repeat(Atom, Repetition),
    Location(Edge),
    List(ListMacro, [Atom; 2]),
}

impl<'a> Generated<'a> {
    pub fn group(
        &mut self,
        choices: Vec<(Vec<MarkedAtom<'a>>, Span)>,
        span: Span,
        drafts: &mut Drafts<'a>,
    ) -> DraftId {
        let construct = Construct::Group(choices.iter().map(|it| it.0.clone()).collect());
        self.intern(construct, drafts, |_, drafts| {
            let spell = |items: &[MarkedAtom]| {
                let spellings: Vec<_> = items.iter().map(|item| item.spell(drafts)).collect();
                spellings.join(" ")
            };
            let spellings: Vec<_> = choices.iter().map(|it| spell(&it.0)).collect();
            let mut draft = inlined(format!("({})", spellings.join(" | ")), span);
            draft
                .alternatives
                .extend(choices.iter().map(|(items, span)| Alternative {
                    symbols: items.iter().map(|item| item.atom).collect(),
                    marks: items.iter().map(|item| item.mark).collect(),
                    written: None,
                    selected: selection(items),
                    semantics: Semantics::Selected,
                    prec: None,
                    is_early: false,
                    fork: None,
                    span: *span,
                }));
            draft
        })
    }

    pub fn location(&mut self, edge: Edge, span: Span, drafts: &mut Drafts<'a>) -> DraftId {
        self.intern(Construct::Location(edge), drafts, |_, _| {
            let mut draft = inlined(
                if edge == Edge::Left { "@L" } else { "@R" }.to_owned(),
                span,
            );
            draft.add(&[], &[], Semantics::Location(edge));
            draft
        })
    }

    pub fn repeat(
        &mut self,
        atom: Atom,
        repetition: Repetition,
        span: Span,
        drafts: &mut Drafts<'a>,
    ) -> DraftId {
        let construct = Construct::Repeat(atom, repetition);
        self.intern(construct, drafts, |generated, drafts| {
            let (sign, container) = match repetition {
                Repetition::Star => ('*', Builtin::Vec),
                Repetition::Plus => ('+', Builtin::Vec),
                Repetition::Optional => ('?', Builtin::Option),
            };
            let mut draft = inlined(format!("{}{sign}", drafts.name(atom)), span);
            draft.ty = Some(container_of(container, atom));
            match repetition {
                Repetition::Star => {
                    let plus = generated.repeat(atom, Repetition::Plus, span, drafts);
                    draft.add(&[], &[], Semantics::Built(Value::EmptyList));
                    draft.add(&[Atom::Rule(plus)], &[0], Semantics::Selected);
                }
                Repetition::Plus => draft.make_list(DraftId::new(drafts.rules.len()), &[atom]),
                Repetition::Optional => {
                    let some = Value::Some(Box::new(Value::Symbol(0)));
                    draft.add(&[atom], &[0], Semantics::Built(some));
                    draft.add(&[], &[], Semantics::Built(Value::None));
                }
            }
            draft
        })
    }

    pub fn list(
        &mut self,
        list_macro: ListMacro,
        atoms: [Atom; 2],
        span: Span,
        drafts: &mut Drafts<'a>,
    ) -> DraftId {
        self.intern(
            Construct::List(list_macro, atoms),
            drafts,
            |generated, drafts| {
                let [element, separator] = atoms;
                let arguments = format!("{}, {}", drafts.name(element), drafts.name(separator));
                let mut draft = inlined(format!("{}<{arguments}>", list_macro.name()), span);
                draft.ty = Some(container_of(Builtin::Vec, element));
                if list_macro == ListMacro::SEPARATED1 {
                    draft.make_list(DraftId::new(drafts.rules.len()), &[separator, element]);
                    return draft;
                }
                let list = Atom::Rule(generated.list(ListMacro::SEPARATED1, atoms, span, drafts));
                if list_macro.may_be_empty {
                    draft.add(&[], &[], Semantics::Built(Value::EmptyList));
                }
                draft.add(&[list], &[0], Semantics::Selected);
                if list_macro.may_trail {
                    draft.add(&[list, separator], &[0], Semantics::Selected);
                }
                draft
            },
        )
    }

    fn intern(
        &mut self,
        construct: Construct<'a>,
        drafts: &mut Drafts<'a>,
        make: impl FnOnce(&mut Self, &mut Drafts<'a>) -> Draft<'a>,
    ) -> DraftId {
        if let Some(&id) = self.rules.get(&construct) {
            return id;
        }
        let draft = make(self, drafts);
        let id = drafts.rules.push(draft);
        self.rules.insert(construct, id);
        id
    }
}

fn inlined(mut name: String, span: Span) -> Draft<'static> {
    // Truncate a long name just past the limit, so that a macro with this argument still exceeds
    // it.
    if let Some((end, _)) = name.char_indices().nth(MAX_SPELLING_LEN) {
        name.replace_range(end.., "…");
    }
    Draft {
        name,
        written: None,
        inline: true,
        live: true,
        ty: None,
        alternatives: Vec::new(),
        span,
    }
}

fn container_of(container: Builtin, element: Atom) -> Vec<TypePiece<'static>> {
    vec![
        TypePiece::Text(container.path()),
        TypePiece::Text("<"),
        TypePiece::Of(element),
        TypePiece::Text(">"),
    ]
}

impl<'a> Draft<'a> {
    fn add(&mut self, symbols: &[Atom], selected: &[usize], semantics: Semantics<'a>) {
        self.alternatives.push(Alternative {
            symbols: symbols.to_vec(),
            marks: Vec::new(),
            written: None,
            selected: selected.to_vec(),
            semantics,
            prec: None,
            is_early: false,
            fork: None,
            span: self.span,
        });
    }

    /// Makes this draft, whose id will be `own`, the list `{ element, own more }`. `more` is the
    /// element, or a separator and the element.
    fn make_list(&mut self, own: DraftId, more: &[Atom]) {
        let push = |list, position| {
            Semantics::Built(Value::Append(
                Box::new(list),
                Box::new(Value::Symbol(position)),
            ))
        };
        self.inline = false;
        self.add(&more[more.len() - 1..], &[0], push(Value::EmptyList, 0));
        let longer = [&[Atom::Rule(own)], more].concat();
        self.add(
            &longer,
            &[0, more.len()],
            push(Value::Symbol(0), more.len()),
        );
    }
}

#[cfg(feature = "cli")]
pub(crate) fn list_macros() -> [&'static str; 4] {
    ListMacro::ALL.map(ListMacro::name)
}

impl ListMacro {
    pub const PARAMETERS: usize = 2;
    const SEPARATED1: Self = Self::new(false, false);
    pub const ALL: [Self; 4] = [
        Self::new(true, false),
        Self::SEPARATED1,
        Self::new(true, true),
        Self::new(false, true),
    ];

    const fn new(may_be_empty: bool, may_trail: bool) -> Self {
        Self {
            may_be_empty,
            may_trail,
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.name() == name)
    }

    pub fn name(self) -> &'static str {
        match (self.may_trail, self.may_be_empty) {
            (false, true) => "Separated",
            (false, false) => "Separated1",
            (true, true) => "Trailing",
            (true, false) => "Trailing1",
        }
    }
}
