//! Gives every rule its type.
//!
//! ```text
//! before:  Num: u8 = …;   Pair = <Num> "," <Num>;    Pairs = Pair*;
//! after:   Num: u8        Pair: (u8, u8)             Pairs: Vec<(u8, u8)>
//! ```
//!
//! A rule without a written type takes it from an alternative without an action: the first whose
//! selected symbols all have types. A worklist propagates these, and the other alternatives are
//! then checked against the result. Types are compared as strings. A rule whose type cannot be
//! inferred is reported and gets [`UNKNOWN_TYPE`], which causes no further errors.
//!
//! A generated rule whose value nothing uses gets the type `()`. So no list is built for it, and
//! the alternatives of such a group need not agree.

use std::collections::VecDeque;

use super::declarations::{Declarations, UNKNOWN_TYPE};
use super::drafts::{Alternative, Atom, DraftId, Drafts, Semantics, TokenId, TypePiece};
use super::limits::MAX_SPELLING_LEN;
use super::report::Report;
use crate::collections::{IdVec, define_id};
use crate::diagnostic::{Diagnostic, Span};
use crate::program::Type;

pub(super) struct InferredTypes {
    pub rules: IdVec<DraftId, Type>,
    tokens: IdVec<TokenId, Type>,
    recovery: Type,
    location: Type,
}

pub(super) fn infer(
    drafts: &Drafts,
    declarations: &Declarations,
    report: &mut Report,
) -> InferredTypes {
    let tokens = drafts
        .tokens
        .iter()
        .map(|it| declarations.type_of(&it.spelling));
    let types = InferredTypes {
        rules: IdVec::filled(Type(UNKNOWN_TYPE.to_owned()), drafts.rules.len()),
        tokens: tokens.collect(),
        recovery: declarations.recovery(),
        location: declarations.location.clone(),
    };
    let mut solver = Solver::new(drafts, types, &declarations.location.0);
    solver.solve(report);
    let Solver {
        mut types, origins, ..
    } = solver;
    let wanted = rules_with_used_values(drafts, &types);
    for rule in drafts.rules.ids() {
        if wanted[rule] {
            check_agreement(rule, origins[rule], drafts, &types, report);
        }
    }
    for rule in drafts.rules.ids().filter(|&rule| !wanted[rule]) {
        types.rules[rule] = Type::unit();
    }
    types
}

impl InferredTypes {
    pub fn of(&self, atom: Atom) -> &Type {
        match atom {
            Atom::Rule(rule) => &self.rules[rule],
            Atom::Token(token) => &self.tokens[token],
            Atom::Error => &self.recovery,
        }
    }

    /// Returns the type of an alternative's value, if that follows from its symbols alone.
    pub fn of_alternative(&self, alternative: &Alternative) -> Option<Type> {
        pieces(alternative, &self.location.0).map(|pieces| self.join(&pieces))
    }

    /// Concatenates `pieces`, but stops as soon as the text exceeds [`MAX_SPELLING_LEN`].
    fn join(&self, pieces: &[TypePiece]) -> Type {
        let mut text = String::new();
        for piece in pieces {
            if text.len() <= MAX_SPELLING_LEN {
                text.push_str(match *piece {
                    TypePiece::Text(text) => text,
                    TypePiece::Of(atom) => &self.of(atom).0,
                });
            }
        }
        Type(text)
    }
}

fn pieces<'a>(alternative: &Alternative, location: &'a str) -> Option<Vec<TypePiece<'a>>> {
    let mut pieces = Vec::new();
    match alternative.semantics {
        Semantics::Built(_) | Semantics::Code(..) => return None,
        Semantics::Location(_) => pieces.push(TypePiece::Text(location)),
        Semantics::Selected => {
            for atom in alternative.selected_atoms() {
                pieces.extend([TypePiece::Text(", "), TypePiece::Of(atom)]);
            }
            pieces.drain(..pieces.len().min(1));
            if alternative.selected.len() != 1 {
                pieces.insert(0, TypePiece::Text("("));
                pieces.push(TypePiece::Text(")"));
            }
        }
    }
    Some(pieces)
}

define_id!(CandidateId);

/// A possible source of a rule's type: its written type, or one alternative without an action.
struct Candidate<'a> {
    rule: DraftId,
    pieces: Vec<TypePiece<'a>>,
    span: Span,
    /// How many of its pieces are rules without a type yet.
    missing: usize,
}

struct Solver<'a> {
    drafts: &'a Drafts<'a>,
    types: InferredTypes,
    /// Where each rule got its type. None until it has one.
    origins: IdVec<DraftId, Option<Span>>,
    candidates: IdVec<CandidateId, Candidate<'a>>,
    first_candidates: IdVec<DraftId, Option<CandidateId>>,
    waiting: IdVec<DraftId, Vec<CandidateId>>,
    ready: VecDeque<CandidateId>,
}

impl<'a> Solver<'a> {
    fn new(drafts: &'a Drafts<'a>, types: InferredTypes, location: &'a str) -> Self {
        let count = drafts.rules.len();
        let mut solver = Self {
            drafts,
            types,
            origins: IdVec::filled(None, count),
            candidates: IdVec::new(),
            first_candidates: IdVec::filled(None, count),
            waiting: IdVec::filled(Vec::new(), count),
            ready: VecDeque::new(),
        };
        for (rule, draft) in drafts.rules.enumerate() {
            if let Some(declared) = &draft.ty {
                solver.add(rule, declared.clone(), draft.span);
                continue;
            }
            for alternative in &draft.alternatives {
                if let Some(pieces) = pieces(alternative, location) {
                    solver.add(rule, pieces, alternative.span);
                }
            }
        }
        solver
    }

    fn add(&mut self, rule: DraftId, pieces: Vec<TypePiece<'a>>, span: Span) {
        let needed: Vec<_> = needed_rules(&pieces).collect();
        let id = self.candidates.push(Candidate {
            rule,
            pieces,
            span,
            missing: needed.len(),
        });
        self.first_candidates[rule].get_or_insert(id);
        if needed.is_empty() {
            self.ready.push_back(id);
        }
        for other in needed {
            self.waiting[other].push(id);
        }
    }

    fn solve(&mut self, report: &mut Report) {
        self.propagate(report);
        // Some rules may still have no type. Follow what each waits for, and blame the rule that
        // closes a cycle or has no candidate.
        let mut is_on_path = IdVec::filled(false, self.drafts.rules.len());
        for start in self.drafts.rules.ids() {
            let mut path = vec![start];
            while let Some(&rule) = path.last() {
                is_on_path[rule] = self.origins[rule].is_none();
                if !is_on_path[rule] {
                    path.pop();
                    continue;
                }
                match self.awaited_by(rule) {
                    Some(awaited) if !is_on_path[awaited] => path.push(awaited),
                    Some(_) => {
                        let is_written = |it: &&DraftId| self.drafts.rules[**it].written.is_some();
                        let mut stuck = path.iter().filter(|&&it| self.origins[it].is_none());
                        let culprit = *stuck.rfind(is_written).unwrap_or(&rule);
                        self.give_up(culprit, "it depends on itself", report);
                    }
                    None => self.give_up(rule, "every alternative has an action", report),
                }
            }
        }
    }

    fn awaited_by(&self, rule: DraftId) -> Option<DraftId> {
        let candidate = &self.candidates[self.first_candidates[rule]?];
        needed_rules(&candidate.pieces).find(|&other| self.origins[other].is_none())
    }

    fn give_up(&mut self, rule: DraftId, reason: &str, report: &mut Report) {
        let draft = &self.drafts.rules[rule];
        // A rule without alternatives is about to be pruned, so it needs no error.
        if let Some(written) = draft.written.filter(|_| !draft.alternatives.is_empty()) {
            let name = written.tier_of.as_ref().unwrap_or(&written.name.text);
            let error =
                Diagnostic::error(format!("cannot infer the type of `{name}`, as {reason}"))
                    .at(draft.span)
                    .help(format!("write it after the name, as in `{name}: Type = …`"));
            report.push(error);
        }
        self.settle(rule, draft.span);
        self.propagate(report);
    }

    fn propagate(&mut self, report: &mut Report) {
        while let Some(id) = self.ready.pop_front() {
            let Candidate {
                rule,
                ref pieces,
                span,
                ..
            } = self.candidates[id];
            if self.origins[rule].is_some() {
                continue;
            }
            let ty = self.types.join(pieces);
            if ty.0.len() > MAX_SPELLING_LEN {
                report.error(
                    format!("this has a type of more than {MAX_SPELLING_LEN} bytes"),
                    span,
                );
            } else if !ty.0.contains(UNKNOWN_TYPE) {
                self.types.rules[rule] = ty;
            }
            self.settle(rule, span);
        }
    }

    fn settle(&mut self, rule: DraftId, origin: Span) {
        self.origins[rule] = Some(origin);
        for id in std::mem::take(&mut self.waiting[rule]) {
            self.candidates[id].missing -= 1;
            if self.candidates[id].missing == 0 {
                self.ready.push_back(id);
            }
        }
    }
}

fn needed_rules(pieces: &[TypePiece]) -> impl Iterator<Item = DraftId> {
    pieces.iter().filter_map(|piece| match piece {
        TypePiece::Of(atom) => atom.rule(),
        TypePiece::Text(_) => None,
    })
}

/// Marks the rules that need a value: all written rules, and the generated rules whose values they
/// use.
fn rules_with_used_values(drafts: &Drafts, types: &InferredTypes) -> IdVec<DraftId, bool> {
    let mut wanted: IdVec<_, _> = drafts.rules.iter().map(|it| it.written.is_some()).collect();
    let mut pending: Vec<_> = wanted.ids().filter(|&rule| wanted[rule]).collect();
    while let Some(rule) = pending.pop() {
        let draft = &drafts.rules[rule];
        let discards = draft.ty.is_some() && types.rules[rule].is_unit();
        for alternative in &draft.alternatives {
            if discards && matches!(alternative.semantics, Semantics::Selected) {
                continue;
            }
            for used in alternative.selected_atoms().filter_map(Atom::rule) {
                if !std::mem::replace(&mut wanted[used], true) {
                    pending.push(used);
                }
            }
        }
    }
    wanted
}

fn check_agreement(
    rule: DraftId,
    origin: Option<Span>,
    drafts: &Drafts,
    types: &InferredTypes,
    report: &mut Report,
) {
    let draft = &drafts.rules[rule];
    let shown = Type::display;
    let is_known = |ty: &Type| !ty.0.contains(UNKNOWN_TYPE);
    let inferred = &types.rules[rule];
    if draft.ty.is_some() || !is_known(inferred) {
        return;
    }
    for alternative in &draft.alternatives {
        let Some(own) = types.of_alternative(alternative) else {
            continue;
        };
        if own != *inferred && is_known(&own) && shown(&own) != shown(inferred) {
            let help = match draft.written {
                Some(_) => "select values with `<…>`, add an action, or write the rule's type",
                None => "select values of one type with `<…>`, or write a rule with actions",
            };
            let message = format!("the alternatives of `{}` have different types", draft.name);
            let error = Diagnostic::error(message)
                .label(alternative.span, format!("this is `{}`", shown(&own)))
                .label(
                    origin.unwrap_or(draft.span),
                    format!("this is `{}`", shown(inferred)),
                );
            return report.push(error.help(help));
        }
    }
}
