//! Candidates that add precedence, written in the notation of the file: `.lr` or yacc.
//!
//! One kind gives operators their conventional levels. The other makes the shift win, as is usual
//! for a dangling `else`.
//!
//! ```text
//! E = E "+" E | E "*" E | "n"            left "+"; left "*";
//! S = "if" S | "if" S "else" S | "x"     right "if" "else";
//! ```

use indexmap::{IndexMap, IndexSet};

use super::ranking::{CONVENTIONAL_LEVELS, conventional_level};
use super::{Adviser, Candidate, Effect, insertion};
use crate::collections::{Id, StableSort};
use crate::conflict::{Cause, Choice, list};
use crate::diagnostic::{Diagnostics, Edit, Span};
use crate::grammar::{Associativity, LevelId, Origin, ProductionId, Symbol, TerminalId};

/// Changes to the precedence declarations.
#[derive(Clone, Default)]
struct PrecedenceChanges {
    /// New levels. Each goes before the existing level with the given index, or last if there is
    /// none.
    lines: Vec<(usize, Associativity, Vec<String>)>,
    /// Terminals to add to an existing level.
    joined: Vec<(LevelId, String)>,
    /// Existing levels without an associativity, and the one that each gets.
    associativities: IndexMap<LevelId, Associativity>,
    /// Alternatives that get a `#[prec]` or `%prec` with this name.
    marks: IndexMap<Span, String>,
}

/// The declarations that are missing for precedence to settle the conflicts of a cause.
#[derive(Default)]
struct MissingPrecedence {
    /// The terminals without a level.
    terminals: IndexSet<TerminalId>,
    /// The productions without a level, each with its last terminal.
    productions: IndexMap<ProductionId, Option<TerminalId>>,
    /// The levels that tie for lack of an associativity, each with one of its terminals.
    ties: IndexMap<LevelId, TerminalId>,
}

impl Adviser<'_> {
    /// Returns `None` unless every clash is between a shift and an alternative that can be given a
    /// precedence.
    fn missing_precedence(&self, cause: &Cause) -> Option<MissingPrecedence> {
        let (grammar, mut missing) = (self.grammar, MissingPrecedence::default());
        for clash in &cause.clashes {
            let production = &grammar.productions[clash.loser];
            let is_mid_rule =
                grammar.is_yacc && grammar.rules[production.rule].origin != Origin::Written;
            if !matches!(clash.winner, Choice::Shift(_))
                || clash.terminal == TerminalId::END
                || is_mid_rule
            {
                return None;
            }
            match grammar.terminals[clash.terminal].level {
                None => _ = missing.terminals.insert(clash.terminal),
                Some(level) if production.level == Some(level) => {
                    _ = missing.ties.insert(level, clash.terminal)
                }
                Some(_) => {}
            }
            if production.level.is_none() {
                let last = production.symbols.iter().rev().find_map(|it| match *it {
                    Symbol::Terminal(terminal) => Some(terminal),
                    Symbol::Rule(_) => None,
                });
                missing.productions.insert(clash.loser, last);
            }
        }
        Some(missing)
    }

    fn name(&self, terminal: TerminalId) -> String {
        self.grammar.terminals[terminal].name.clone()
    }

    /// Proposes conventional levels for the operators, fitted in among the levels that exist
    /// already.
    pub(super) fn rankings(&self, cause: &Cause) -> Vec<Candidate> {
        let Some(missing) = self
            .missing_precedence(cause)
            .filter(|_| cause.is_operators)
        else {
            return Vec::new();
        };
        let terminals = &self.grammar.terminals;
        let line = |terminal: TerminalId| conventional_level(&terminals[terminal].name);
        let ranked = terminals
            .enumerate()
            .filter_map(|(id, it)| Some((it.level?, line(id))));
        let ranked = Vec::from_iter(ranked.filter(|it| it.1.1).map(|it| (it.0, it.1.0)));
        let lasts = missing
            .productions
            .values()
            .flatten()
            .filter(|&&it| terminals[it].level.is_none());
        let mut lines = CONVENTIONAL_LEVELS.map(|_| IndexSet::new());
        let mut changes = PrecedenceChanges::default();
        let mut unranked = Vec::from_iter(
            missing
                .terminals
                .iter()
                .chain(lasts)
                .copied()
                .collect::<IndexSet<_>>(),
        );
        unranked.stable_sort();
        for terminal in unranked {
            match ranked.iter().find(|it| it.1 == line(terminal).0) {
                Some(&(level, _)) => changes.joined.push((level, self.name(terminal))),
                None => _ = lines[line(terminal).0].insert(self.name(terminal)),
            }
        }
        for (index, names) in lines.into_iter().enumerate().filter(|it| !it.1.is_empty()) {
            let tighter = ranked
                .iter()
                .filter(|it| it.1 > index)
                .map(|it| it.0.index())
                .min();
            changes.lines.push((
                tighter.unwrap_or(usize::MAX),
                CONVENTIONAL_LEVELS[index].0,
                Vec::from_iter(names),
            ));
        }
        changes.associativities.extend(
            missing
                .ties
                .iter()
                .map(|(&level, &it)| (level, CONVENTIONAL_LEVELS[line(it).0].0)),
        );
        let title = "say how tightly the operators bind, loosest first";
        Vec::from_iter(self.candidate(title.to_owned(), Effect::Ranks, &changes))
    }

    /// Proposes ways to make the shift win, simplest first. Only a trial can tell which of them
    /// leave the other decisions of precedence unchanged.
    pub(super) fn preferred_shifts(&self, cause: &Cause) -> Vec<Candidate> {
        let Some(missing) = self.missing_precedence(cause) else {
            return Vec::new();
        };
        let names = Vec::from_iter(missing.terminals.iter().map(|&it| self.name(it)));
        let ties = PrecedenceChanges {
            associativities: missing
                .ties
                .keys()
                .map(|&it| (it, Associativity::Right))
                .collect(),
            ..PrecedenceChanges::default()
        };
        let mut all = Vec::new();
        if let Some(lasts) = missing
            .productions
            .values()
            .copied()
            .collect::<Option<IndexSet<_>>>()
        {
            let lasts = lasts
                .into_iter()
                .filter(|it| !missing.terminals.contains(it));
            let line = Vec::from_iter(lasts.map(|it| self.name(it)).chain(names.clone()));
            all.extend([usize::MAX, 0].map(|place| {
                let lines = Vec::from_iter(
                    (!line.is_empty()).then(|| (place, Associativity::Right, line.clone())),
                );
                PrecedenceChanges {
                    lines,
                    ..ties.clone()
                }
            }));
        }
        let weak = self.new_name(cause.clashes[0].terminal);
        all.extend([usize::MAX, 0].map(|place| {
            let mut changes = ties.clone();
            let spans = missing
                .productions
                .keys()
                .map(|&it| self.grammar.productions[it].span);
            changes.marks.extend(spans.map(|it| (it, weak.clone())));
            let lines = [
                (0, Vec::from_iter(changes.marks.values().take(1).cloned())),
                (place, names.clone()),
            ];
            let lines = lines.into_iter().filter(|it| !it.1.is_empty());
            changes
                .lines
                .extend(lines.map(|(place, names)| (place, Associativity::Unspecified, names)));
            changes
        }));
        let shifted = Vec::from_iter(cause.terminals().into_iter().map(|it| self.name(it)));
        let title = format!("always shift {}", list(&shifted));
        let mut candidates = Vec::from_iter(
            all.iter()
                .filter_map(|it| self.candidate(title.clone(), Effect::Shifts, it)),
        );
        candidates.dedup_by(|one, other| one.edits == other.edits);
        candidates
    }

    /// Returns an unused name, such as `BELOW_ELSE`, for a level that is looser than `terminal`.
    fn new_name(&self, terminal: TerminalId) -> String {
        let word = crate::rust_names::terminal_name(&self.grammar.terminals[terminal]);
        let stem = format!(
            "BELOW_{}",
            crate::rust_names::snake_case(&word)
                .to_uppercase()
                .trim_end_matches("_KEYWORD")
        );
        let numbered = (2..).map(|it| format!("{stem}_{it}"));
        let mut names = [stem.clone()].into_iter().chain(numbered);
        names
            .find(|it| !self.source.text.contains(it.as_str()))
            .unwrap_or_default()
    }

    fn candidate(
        &self,
        title: String,
        effect: Effect,
        changes: &PrecedenceChanges,
    ) -> Option<Candidate> {
        let (levels, is_yacc) = (&self.grammar.levels, self.grammar.is_yacc);
        let keyword = |associativity| match (associativity, is_yacc) {
            (Associativity::Left, true) => "%left",
            (Associativity::Left, false) => "left",
            (Associativity::Right, true) => "%right",
            (Associativity::Right, false) => "right",
            (_, true) => "%precedence",
            (_, false) => "level",
        };
        let mut edits = Vec::from_iter(
            changes
                .joined
                .iter()
                .map(|(level, name)| insertion(levels[*level].span.end, format!(" {name}"))),
        );
        for (&level, &associativity) in &changes.associativities {
            let start = levels[level].span.start;
            let span = Span::new(start, start + keyword(Associativity::Unspecified).len());
            edits.push(Edit {
                span,
                text: keyword(associativity).to_owned(),
            });
        }
        for (span, name) in &changes.marks {
            edits.push(match is_yacc {
                true => insertion(span.end, format!(" %prec {name}")),
                false => insertion(span.start, format!("#[prec({name})] ")),
            });
        }
        let lines = changes.lines.iter().map(|(place, associativity, names)| {
            (
                *place,
                format!("{} {}", keyword(*associativity), names.join(" ")),
            )
        });
        let Some(last) = levels.iter().last() else {
            edits.extend(self.first_levels(Vec::from_iter(lines.map(|it| it.1))));
            return (!edits.is_empty()).then_some(Candidate {
                title,
                edits,
                effect,
            });
        };
        for (place, line) in lines {
            let next = levels.iter().nth(place);
            let (margin, starts_line) = self.indentation(next.unwrap_or(last).span.start);
            let between = match (is_yacc, starts_line) {
                (true, _) => format!("\n{margin}"),
                (false, true) => format!(";\n{margin}"),
                (false, false) => "; ".to_owned(),
            };
            edits.push(match next {
                Some(next) => insertion(next.span.start, line + &between),
                None => insertion(last.span.end, between + &line),
            });
        }
        (!edits.is_empty()).then_some(Candidate {
            title,
            edits,
            effect,
        })
    }

    /// Declares the levels of a grammar that has none yet: before `%%` in yacc, and otherwise in a
    /// new block after `grammar;`.
    fn first_levels(&self, lines: Vec<String>) -> Option<Edit> {
        let text = &self.source.text;
        if self.grammar.is_yacc {
            let mut separators = text.match_indices("%%").map(|it| it.0);
            let at = separators
                .clone()
                .find(|&it| self.indentation(it).1)
                .or(separators.next())?;
            return Some(insertion(at, lines.join("\n") + "\n"));
        }
        let lines = String::from_iter(lines.iter().map(|it| format!("    {it};\n")));
        Some(insertion(
            self.after_header(),
            format!("\n\nprecedence {{\n{lines}}}"),
        ))
    }

    /// The end of `grammar;`.
    pub(super) fn after_header(&self) -> usize {
        crate::syntax::parse(self.source, &mut Diagnostics::default())
            .header
            .end
    }
}
