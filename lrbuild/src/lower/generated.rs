//! The rules that groups, repetitions, `@L`, `@R` and the ready macros stand for.
//!
//! Only the left-recursive lists stay rules. The rest is inlined, as in lalrpop, so that the parser
//! need not decide early whether an optional part is there.

use std::collections::HashMap;

use super::drafts::{Alternative, Atom, Draft, DraftId, Drafts, Meaning, TypePiece};
use super::item::{Item, selection};
use super::limits::MAX_SPELLING_LEN;
use crate::collections::Id;
use crate::diagnostic::Span;
use crate::program::{Builtin, Value};
use crate::syntax::ast::{Edge, Repetition};

/// `Separated<T, S>` and its kin.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ReadyMacro {
    may_be_empty: bool,
    may_trail: bool,
}

/// Equal constructs share one rule, or else they would conflict with each other.
#[derive(Default)]
pub(super) struct Generated<'a> {
    rules: HashMap<Construct<'a>, DraftId>,
}

#[derive(PartialEq, Eq, Hash)]
enum Construct<'a> {
    Group(Vec<Vec<Item<'a>>>),
    Repeat(Atom, Repetition),
    Location(Edge),
    List(ReadyMacro, [Atom; 2]),
}

impl<'a> Generated<'a> {
    pub fn group(
        &mut self,
        choices: Vec<(Vec<Item<'a>>, Span)>,
        span: Span,
        drafts: &mut Drafts<'a>,
    ) -> DraftId {
        let construct = Construct::Group(choices.iter().map(|it| it.0.clone()).collect());
        self.intern(construct, drafts, |_, drafts| {
            let spell = |items: &[Item]| {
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
                    meaning: Meaning::Selected,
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
            draft.add(&[], &[], Meaning::Location(edge));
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
                    draft.add(&[], &[], Meaning::Built(Value::EmptyList));
                    draft.add(&[Atom::Rule(plus)], &[0], Meaning::Selected);
                }
                Repetition::Plus => draft.make_list(DraftId::new(drafts.rules.len()), &[atom]),
                Repetition::Optional => {
                    let some = Value::Some(Box::new(Value::Symbol(0)));
                    draft.add(&[atom], &[0], Meaning::Built(some));
                    draft.add(&[], &[], Meaning::Built(Value::None));
                }
            }
            draft
        })
    }

    pub fn list(
        &mut self,
        ready: ReadyMacro,
        atoms: [Atom; 2],
        span: Span,
        drafts: &mut Drafts<'a>,
    ) -> DraftId {
        self.intern(
            Construct::List(ready, atoms),
            drafts,
            |generated, drafts| {
                let [element, separator] = atoms;
                let arguments = format!("{}, {}", drafts.name(element), drafts.name(separator));
                let mut draft = inlined(format!("{}<{arguments}>", ready.name()), span);
                draft.ty = Some(container_of(Builtin::Vec, element));
                if ready == ReadyMacro::SEPARATED1 {
                    draft.make_list(DraftId::new(drafts.rules.len()), &[separator, element]);
                    return draft;
                }
                let list = Atom::Rule(generated.list(ReadyMacro::SEPARATED1, atoms, span, drafts));
                if ready.may_be_empty {
                    draft.add(&[], &[], Meaning::Built(Value::EmptyList));
                }
                draft.add(&[list], &[0], Meaning::Selected);
                if ready.may_trail {
                    draft.add(&[list, separator], &[0], Meaning::Selected);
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
    // Cut just past the limit, so that a macro that is given this still runs into it.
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
    fn add(&mut self, symbols: &[Atom], selected: &[usize], meaning: Meaning<'a>) {
        self.alternatives.push(Alternative {
            symbols: symbols.to_vec(),
            marks: Vec::new(),
            written: None,
            selected: selected.to_vec(),
            meaning,
            prec: None,
            is_early: false,
            fork: None,
            span: self.span,
        });
    }

    /// Makes this, which will have the id `own`, an element followed by any number of `more`. The
    /// element is the last of `more`.
    fn make_list(&mut self, own: DraftId, more: &[Atom]) {
        let push = |list, position| {
            Meaning::Built(Value::Push(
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
    ReadyMacro::ALL.map(ReadyMacro::name)
}

impl ReadyMacro {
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
