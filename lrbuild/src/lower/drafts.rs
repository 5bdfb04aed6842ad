//! Drafts are the form of rules between the syntax tree and the grammar. Their alternatives are
//! flat lists of symbols, but they still have types and actions, and are not yet inlined.
//!
//! [`super::expand`] makes one draft for each plain rule, macro instance and generated rule.

use std::borrow::Cow;

use super::marks::{Mark, MarkedAtom};
use crate::collections::{IdVec, define_id};
use crate::diagnostic::Span;
use crate::program::Value;
use crate::syntax::ast;

define_id!(DraftId);
define_id!(TokenId);

pub(super) struct Drafts<'a> {
    pub rules: IdVec<DraftId, Draft<'a>>,
    /// Each distinct token, with the span of its first mention. A token that is only a macro's
    /// argument is listed here, but occurs in no alternative.
    pub tokens: IdVec<TokenId, ast::Token>,
}

/// A symbol of a draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    Rule(DraftId),
    Token(TokenId),
    /// `!`
    Error,
}

pub(super) struct Draft<'a> {
    /// Spelled as lalrpop spells it, since the order of inlining follows the names.
    pub name: String,
    /// The rule or macro that it is an instance of. None if it is generated.
    pub written: Option<&'a ast::Rule>,
    pub inline: bool,
    /// Whether the rule is reachable from a `pub` rule. True for all rules until pruning.
    pub live: bool,
    /// None if it is to be inferred.
    pub ty: Option<Vec<TypePiece<'a>>>,
    pub alternatives: Vec<Alternative<'a>>,
    pub span: Span,
}

/// A piece of a Rust type: literal text, or the type of a symbol.
#[derive(Clone)]
pub(super) enum TypePiece<'a> {
    Text(&'a str),
    Of(Atom),
}

pub(super) struct Alternative<'a> {
    pub symbols: Vec<Atom>,
    /// The angle brackets around each symbol. A generated list or option has none.
    pub marks: Vec<Mark<'a>>,
    /// None if it is generated.
    pub written: Option<&'a ast::Alternative>,
    /// The positions of the symbols whose values `semantics` uses.
    pub selected: Vec<usize>,
    pub semantics: Semantics<'a>,
    pub prec: Option<Prec<'a>>,
    pub is_early: bool,
    /// The rank of its `#[fork]`.
    pub fork: Option<u32>,
    pub span: Span,
}

/// A `#[prec(X)]`.
#[derive(Clone, Copy)]
pub(super) struct Prec<'a> {
    pub written: &'a ast::Token,
    /// If `X` is a macro's parameter: the argument, and the first use of the macro that gives it.
    pub argument: Option<(Atom, Span)>,
}

/// How an alternative computes its value.
pub(super) enum Semantics<'a> {
    /// No action: the one selected value, or a tuple of them. In a rule of type `()`, it is `()`.
    Selected,
    Location(ast::Edge),
    /// The value of a generated list or option. Such a rule always has a declared type.
    Built(Value),
    /// The user's action, with a pattern for each selected symbol, or none if they are unnamed.
    Code(&'a ast::ActionCode, Vec<&'a ast::Pattern>),
}

impl Drafts<'_> {
    pub fn name(&self, atom: Atom) -> Cow<'_, str> {
        match atom {
            Atom::Rule(rule) => Cow::from(&self.rules[rule].name),
            Atom::Token(token) => Cow::from(self.tokens[token].spelling.to_string()),
            Atom::Error => Cow::from("!"),
        }
    }

    /// Extends each `#[fork]` to the groups and lists within its alternative, since their conflicts
    /// belong to that alternative.
    pub fn spread_forks(&mut self) {
        let marked = self
            .rules
            .iter()
            .flat_map(|it| &it.alternatives)
            .filter(|it| it.fork.is_some());
        let mut pending = Vec::from_iter(marked.flat_map(Alternative::rules));
        while let Some(rule) = pending.pop() {
            let draft = &mut self.rules[rule];
            for alternative in draft.alternatives.iter_mut().filter(|it| it.fork.is_none()) {
                if draft.written.is_none() {
                    alternative.fork = Some(0);
                    pending.extend(alternative.rules());
                }
            }
        }
    }

    /// Joins the names of `atoms` with spaces.
    pub fn names(&self, atoms: impl IntoIterator<Item = Atom>) -> String {
        let names: Vec<_> = atoms.into_iter().map(|atom| self.name(atom)).collect();
        names.join(" ")
    }
}

impl Draft<'_> {
    /// Whether the user wrote `pub` before it.
    pub fn is_public(&self) -> bool {
        self.written
            .is_some_and(|rule| rule.visibility.is_some() && !rule.is_tier)
    }

    /// Whether the rule gets a parser. The tiers of a `pub` rule do too.
    pub fn is_entry(&self) -> bool {
        let is_visible = self.written.is_some_and(|rule| rule.visibility.is_some());
        self.is_public() || is_visible && !self.alternatives.is_empty()
    }
}

impl Atom {
    pub fn rule(self) -> Option<DraftId> {
        match self {
            Self::Rule(rule) => Some(rule),
            Self::Token(_) | Self::Error => None,
        }
    }
}

impl Alternative<'_> {
    /// Returns the rules among the symbols, once for each occurrence.
    pub fn rules(&self) -> impl DoubleEndedIterator<Item = DraftId> {
        self.symbols.iter().filter_map(|atom| atom.rule())
    }

    /// Prints the symbols as the user wrote them, on one line and without the action.
    pub fn spell(&self, drafts: &Drafts) -> String {
        let items = self.symbols.iter().zip(&self.marks);
        Vec::from_iter(items.map(|(&atom, &mark)| MarkedAtom { atom, mark }.spell(drafts)))
            .join(" ")
    }

    pub fn selected_atoms(&self) -> impl Iterator<Item = Atom> {
        self.selected.iter().map(|&position| self.symbols[position])
    }
}
