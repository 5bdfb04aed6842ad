//! Turns the rules of the syntax tree into [`Drafts`], whose alternatives are flat. Each distinct
//! macro instance, group, repetition, `@L` and `@R` becomes a rule, and conditions are evaluated.
//!
//! ```text
//! before:  pub S = Pair<Num>;
//!          Pair<T> = T ("," T)?;
//!
//! after:   pub S = Pair<Num>;
//!          Pair<Num> = Num `("," Num)?`;
//!          #[inline] `("," Num)?` = { `("," Num)`, ε };
//!          #[inline] `("," Num)` = "," Num;
//! ```
//!
//! A macro is instantiated on demand, once for each list of arguments. [`super::generated`] makes
//! the rules for the other constructs.

use std::collections::HashMap;

use super::conditions::Conditions;
use super::declarations::Declarations;
use super::drafts::{
    Alternative, Atom, Draft, DraftId, Drafts, Prec, Semantics, TokenId, TypePiece,
};
use super::generated::{Generated, ListMacro};
use super::limits::{MAX_INSTANCE_SYMBOLS, MAX_INSTANCES, MAX_MACRO_DEPTH, MAX_SPELLING_LEN};
use super::marks::{Mark, MarkedAtom, selection};
use super::names::{Scope, check_located};
use super::report::Report;
use crate::collections::IdVec;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::ast::{self, Spelling, SymbolKind, TypePart};

/// Only an exceeded limit ends the pass. Other errors are reported, and expansion continues.
type LimitResult<T> = Result<T, Box<Diagnostic>>;

pub(super) fn expand<'a>(
    file: &'a ast::File,
    scope: &Scope<'a>,
    declarations: &Declarations,
    report: &mut Report,
) -> Option<Drafts<'a>> {
    let mut expander = Expander {
        scope,
        declarations,
        report,
        drafts: Drafts {
            rules: IdVec::new(),
            tokens: IdVec::new(),
        },
        tokens: HashMap::new(),
        instances: HashMap::new(),
        generated: Generated::default(),
        conditions: Conditions::default(),
        pending: Vec::new(),
        macro_instances: 0,
        macro_symbols: 0,
    };
    match expander.file(file) {
        Ok(()) => Some(expander.drafts),
        Err(error) => {
            report.push(*error);
            None
        }
    }
}

struct Expander<'a, 'pass, 'report> {
    scope: &'pass Scope<'a>,
    declarations: &'pass Declarations<'pass>,
    report: &'pass mut Report<'report>,
    drafts: Drafts<'a>,
    tokens: HashMap<Spelling, TokenId>,
    instances: HashMap<(&'a str, Vec<MarkedAtom<'a>>), DraftId>,
    generated: Generated<'a>,
    conditions: Conditions<'a>,
    /// The instances still to expand. This is a stack, so that an endlessly recursive macro reaches
    /// the depth limit before it makes many instances.
    pending: Vec<Instance<'a>>,
    macro_instances: usize,
    macro_symbols: usize,
}

/// A rule, or a macro with its arguments, whose draft is still empty.
struct Instance<'a> {
    draft: DraftId,
    rule: &'a ast::Rule,
    arguments: Vec<MarkedAtom<'a>>,
    /// How many instances led to it.
    depth: usize,
    /// The first use of the macro with these arguments, or the rule's name.
    call: Span,
}

impl<'a> Instance<'a> {
    fn prec(&self, written: &'a ast::Token) -> Prec<'a> {
        let argument = match &written.spelling {
            Spelling::Name(name) => self.argument(name).map(|it| (it.atom, self.call)),
            Spelling::Literal(_) | Spelling::Regex(_) => None,
        };
        Prec { written, argument }
    }

    fn argument(&self, parameter: &str) -> Option<MarkedAtom<'a>> {
        let position = self
            .rule
            .parameters
            .iter()
            .position(|it| it.text == parameter)?;
        Some(self.arguments[position])
    }
}

impl<'a> Expander<'a, '_, '_> {
    fn file(&mut self, file: &'a ast::File) -> LimitResult<()> {
        for rule in &file.rules {
            if rule.parameters.is_empty() && self.scope.defines(rule) {
                self.add_instance(rule, rule.name.text.clone(), Vec::new(), 0, rule.name.span);
            }
        }
        self.pending.reverse();
        while let Some(instance) = self.pending.pop() {
            self.fill(&instance)?;
        }
        Ok(())
    }

    fn add_instance(
        &mut self,
        rule: &'a ast::Rule,
        name: String,
        arguments: Vec<MarkedAtom<'a>>,
        depth: usize,
        call: Span,
    ) -> DraftId {
        let draft = self.drafts.rules.push(Draft {
            name,
            written: Some(rule),
            inline: rule.attributes.inline,
            live: true,
            ty: None,
            alternatives: Vec::new(),
            span: rule.name.span,
        });
        self.instances
            .insert((&rule.name.text, arguments.clone()), draft);
        self.pending.push(Instance {
            draft,
            rule,
            arguments,
            depth,
            call,
        });
        draft
    }

    fn fill(&mut self, instance: &Instance<'a>) -> LimitResult<()> {
        if let Some(parts) = &instance.rule.ty {
            let pieces = parts.iter().map(|part| self.type_piece(part, instance));
            self.drafts.rules[instance.draft].ty = Some(pieces.collect::<LimitResult<_>>()?);
        }
        for written in &instance.rule.alternatives {
            if written
                .condition
                .as_ref()
                .is_none_or(|it| self.holds(it, instance))
            {
                let alternative = self.alternative(written, instance)?;
                self.drafts.rules[instance.draft]
                    .alternatives
                    .push(alternative);
            }
        }
        Ok(())
    }

    fn type_piece(
        &mut self,
        part: &'a TypePart,
        instance: &Instance<'a>,
    ) -> LimitResult<TypePiece<'a>> {
        Ok(match part {
            TypePart::Text(text) => TypePiece::Text(text),
            TypePart::Word(word) => match instance.argument(word) {
                Some(argument) => TypePiece::Of(argument.atom),
                None => TypePiece::Text(word),
            },
            TypePart::Of(symbol) => TypePiece::Of(self.item(symbol, instance)?.atom),
        })
    }

    fn holds(&mut self, condition: &'a ast::Condition, instance: &Instance) -> bool {
        let Some(argument) = instance.argument(&condition.parameter.text) else {
            return true;
        };
        self.conditions
            .holds(condition, argument.atom, &self.drafts, self.report)
    }

    fn alternative(
        &mut self,
        written: &'a ast::Alternative,
        instance: &Instance<'a>,
    ) -> LimitResult<Alternative<'a>> {
        let items = self.items(&written.symbols, instance)?;
        let patterns: Vec<_> = items.iter().filter_map(MarkedAtom::pattern).collect();
        let mut selected = selection(&items);
        let semantics = match &written.action {
            None => Semantics::Selected,
            Some(ast::Action::Location(edge)) => {
                check_located(self.declarations, written.span, self.report);
                Semantics::Location(*edge)
            }
            Some(ast::Action::Code(action)) => {
                if patterns.is_empty() && !uses_anonymous_values(action) {
                    selected.clear();
                }
                Semantics::Code(action, patterns)
            }
        };
        Ok(Alternative {
            symbols: items.iter().map(|item| item.atom).collect(),
            marks: items.iter().map(|item| item.mark).collect(),
            written: Some(written),
            selected,
            semantics,
            prec: written.attributes.prec.as_ref().map(|it| instance.prec(it)),
            is_early: written.attributes.early,
            fork: written.attributes.fork.or(instance.rule.attributes.fork),
            span: written.span,
        })
    }

    fn items(
        &mut self,
        symbols: &'a [ast::Symbol],
        instance: &Instance<'a>,
    ) -> LimitResult<Vec<MarkedAtom<'a>>> {
        symbols.iter().map(|it| self.item(it, instance)).collect()
    }

    fn item(
        &mut self,
        symbol: &'a ast::Symbol,
        instance: &Instance<'a>,
    ) -> LimitResult<MarkedAtom<'a>> {
        self.macro_symbols += usize::from(instance.depth > 0);
        let span = symbol.span;
        let draft = match &symbol.kind {
            SymbolKind::Word(spelling) => return Ok(self.word(spelling, span, instance)),
            SymbolKind::Error => return Ok(MarkedAtom::plain(Atom::Error)),
            SymbolKind::Selected(inner) => return self.marked(inner, Mark::Selected, instance),
            SymbolKind::Bound(pattern, inner) => {
                return self.marked(inner, Mark::Bound(pattern), instance);
            }
            SymbolKind::Macro(name, arguments) => {
                let arguments = self.items(arguments, instance)?;
                return self
                    .call(&name.text, arguments, span, instance)
                    .map(MarkedAtom::plain);
            }
            SymbolKind::Group(choices) => {
                let mut alternatives = Vec::new();
                for symbols in choices {
                    let ends = symbols.first().zip(symbols.last());
                    let span = ends.map_or(span, |(first, last)| first.span.to(last.span));
                    alternatives.push((self.items(symbols, instance)?, span));
                }
                self.generated.group(alternatives, span, &mut self.drafts)
            }
            SymbolKind::Repeat(inner, repetition) => {
                let atom = self.item(inner, instance)?.atom;
                self.generated
                    .repeat(atom, *repetition, span, &mut self.drafts)
            }
            SymbolKind::Location(edge) => self.generated.location(*edge, span, &mut self.drafts),
        };
        Ok(MarkedAtom::plain(Atom::Rule(draft)))
    }

    fn marked(
        &mut self,
        symbol: &'a ast::Symbol,
        mark: Mark<'a>,
        instance: &Instance<'a>,
    ) -> LimitResult<MarkedAtom<'a>> {
        let atom = self.item(symbol, instance)?.atom;
        Ok(MarkedAtom { atom, mark })
    }

    fn word(
        &mut self,
        spelling: &'a Spelling,
        span: Span,
        instance: &Instance<'a>,
    ) -> MarkedAtom<'a> {
        if let Spelling::Name(name) = spelling {
            if let Some(argument) = instance.argument(name) {
                return argument;
            }
            if let Some(&rule) = self.instances.get(&(name.as_str(), Vec::new())) {
                return MarkedAtom::plain(Atom::Rule(rule));
            }
        }
        MarkedAtom::plain(self.token(spelling, span))
    }

    fn token(&mut self, spelling: &Spelling, span: Span) -> Atom {
        if let Some(&token) = self.tokens.get(spelling) {
            return Atom::Token(token);
        }
        let spelling = spelling.clone();
        let id = self.drafts.tokens.push(ast::Token {
            spelling: spelling.clone(),
            span,
        });
        self.tokens.insert(spelling, id);
        Atom::Token(id)
    }

    fn call(
        &mut self,
        name: &'a str,
        arguments: Vec<MarkedAtom<'a>>,
        span: Span,
        caller: &Instance,
    ) -> LimitResult<Atom> {
        let key = (name, arguments);
        if let Some(&draft) = self.instances.get(&key) {
            return Ok(Atom::Rule(draft));
        }
        let arguments = key.1;
        let spellings: Vec<_> = arguments.iter().map(|it| it.spell(&self.drafts)).collect();
        let spelling = format!("{name}<{}>", spellings.join(", "));
        let draft = match (
            self.scope.rule(name),
            ListMacro::named(name),
            &arguments[..],
        ) {
            (Some(rule), ..) if rule.parameters.len() == arguments.len() => {
                self.macro_instances += 1;
                self.check_limits(rule, spelling.len(), caller.depth, span)?;
                self.add_instance(rule, spelling, arguments, caller.depth + 1, span)
            }
            (None, Some(list_macro), [element, separator]) => {
                let atoms = [element.atom, separator.atom];
                self.generated
                    .list(list_macro, atoms, span, &mut self.drafts)
            }
            _ => return Ok(self.token(&Spelling::Name(spelling), span)),
        };
        Ok(Atom::Rule(draft))
    }

    fn check_limits(
        &self,
        rule: &ast::Rule,
        length: usize,
        depth: usize,
        span: Span,
    ) -> LimitResult<()> {
        let reason = if depth >= MAX_MACRO_DEPTH {
            format!("its instances nest more than {MAX_MACRO_DEPTH} deep")
        } else if length > MAX_SPELLING_LEN {
            format!("its arguments grow beyond {MAX_SPELLING_LEN} bytes")
        } else if self.macro_instances > MAX_INSTANCES {
            format!("macros have more than {MAX_INSTANCES} instances")
        } else if self.macro_symbols > MAX_INSTANCE_SYMBOLS {
            format!("the instances of macros have more than {MAX_INSTANCE_SYMBOLS} symbols")
        } else {
            return Ok(());
        };
        let message = format!(
            "the macro `{}` expands without end, or too far",
            rule.name.text
        );
        Err(Diagnostic::error(message).at(span).note(reason).into())
    }
}

/// Whether an action uses its unnamed values: through `<>`, or through the names `__0`, `__1`, …
/// that `<>` expands to, as code written for lalrpop sometimes does.
fn uses_anonymous_values(action: &ast::ActionCode) -> bool {
    let mut after_underscores = action.code.text.split("__").skip(1);
    !action.placeholders.is_empty()
        || after_underscores.any(|rest| rest.starts_with(|it: char| it.is_ascii_digit()))
}
