//! Candidates that add precedence, in the notation of the file.

use indexmap::{IndexMap, IndexSet};

use super::ranking::{CUSTOM, customary_line};
use super::{Adviser, Candidate, Promise, insertion};
use crate::collections::{Id, StableSort};
use crate::conflict::{Cause, Choice, list};
use crate::diagnostic::{Diagnostics, Edit, Span};
use crate::grammar::{Associativity, LevelId, Origin, ProductionId, Symbol, TerminalId};

/// Changes to the precedence. A new line goes before the level of its index, or after all.
#[derive(Clone, Default)]
struct Changes {
    lines: Vec<(usize, Associativity, Vec<String>)>,
    /// Tokens that join a level.
    joined: Vec<(LevelId, String)>,
    /// Levels that have no associativity, and get one.
    sides: IndexMap<LevelId, Associativity>,
    /// Alternatives that get the precedence of a name.
    marks: IndexMap<Span, String>,
}

/// What keeps precedence from settling the conflicts of a cause.
#[derive(Default)]
struct Lack {
    terminals: IndexSet<TerminalId>,
    /// Each with its last terminal.
    productions: IndexMap<ProductionId, Option<TerminalId>>,
    /// Each with a terminal in it.
    ties: IndexMap<LevelId, TerminalId>,
}

impl Adviser<'_> {
    /// None unless each conflict is between a shift and an alternative that can be marked.
    fn lack(&self, cause: &Cause) -> Option<Lack> {
        let (grammar, mut lack) = (self.grammar, Lack::default());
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
                None => _ = lack.terminals.insert(clash.terminal),
                Some(level) if production.level == Some(level) => {
                    _ = lack.ties.insert(level, clash.terminal)
                }
                Some(_) => {}
            }
            if production.level.is_none() {
                let last = production.symbols.iter().rev().find_map(|it| match *it {
                    Symbol::Terminal(terminal) => Some(terminal),
                    Symbol::Rule(_) => None,
                });
                lack.productions.insert(clash.loser, last);
            }
        }
        Some(lack)
    }

    fn name(&self, terminal: TerminalId) -> String {
        self.grammar.terminals[terminal].name.clone()
    }

    /// Ranks operators by custom, among those that have a level already.
    pub(super) fn rankings(&self, cause: &Cause) -> Vec<Candidate> {
        let Some(lack) = self.lack(cause).filter(|_| cause.is_operators) else {
            return Vec::new();
        };
        let terminals = &self.grammar.terminals;
        let line = |terminal: TerminalId| customary_line(&terminals[terminal].name);
        let ranked = terminals
            .enumerate()
            .filter_map(|(id, it)| Some((it.level?, line(id))));
        let ranked = Vec::from_iter(ranked.filter(|it| it.1.1).map(|it| (it.0, it.1.0)));
        let lasts = lack
            .productions
            .values()
            .flatten()
            .filter(|&&it| terminals[it].level.is_none());
        let mut lines = CUSTOM.map(|_| IndexSet::new());
        let mut changes = Changes::default();
        let mut unranked = Vec::from_iter(
            lack.terminals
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
                CUSTOM[index].0,
                Vec::from_iter(names),
            ));
        }
        changes.sides.extend(
            lack.ties
                .iter()
                .map(|(&level, &it)| (level, CUSTOM[line(it).0].0)),
        );
        let title = "say how tightly the operators bind, loosest first";
        Vec::from_iter(self.candidate(title.to_owned(), Promise::Ranks, &changes))
    }

    /// The simplest first. Which of them leaves other decisions alone, only a trial tells.
    pub(super) fn preferred_shifts(&self, cause: &Cause) -> Vec<Candidate> {
        let Some(lack) = self.lack(cause) else {
            return Vec::new();
        };
        let names = Vec::from_iter(lack.terminals.iter().map(|&it| self.name(it)));
        let ties = Changes {
            sides: lack
                .ties
                .keys()
                .map(|&it| (it, Associativity::Right))
                .collect(),
            ..Changes::default()
        };
        let mut all = Vec::new();
        if let Some(lasts) = lack
            .productions
            .values()
            .copied()
            .collect::<Option<IndexSet<_>>>()
        {
            let lasts = lasts.into_iter().filter(|it| !lack.terminals.contains(it));
            let line = Vec::from_iter(lasts.map(|it| self.name(it)).chain(names.clone()));
            all.extend([usize::MAX, 0].map(|place| {
                let lines = Vec::from_iter(
                    (!line.is_empty()).then(|| (place, Associativity::Right, line.clone())),
                );
                Changes {
                    lines,
                    ..ties.clone()
                }
            }));
        }
        let weak = self.new_name(cause.clashes[0].terminal);
        all.extend([usize::MAX, 0].map(|place| {
            let mut changes = ties.clone();
            let spans = lack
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
                .filter_map(|it| self.candidate(title.clone(), Promise::Shifts, it)),
        );
        candidates.dedup_by(|one, other| one.edits == other.edits);
        candidates
    }

    /// For a level that is looser than `terminal`.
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

    fn candidate(&self, title: String, promise: Promise, changes: &Changes) -> Option<Candidate> {
        let (levels, is_yacc) = (&self.grammar.levels, self.grammar.is_yacc);
        let keyword = |side| match (side, is_yacc) {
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
        for (&level, &side) in &changes.sides {
            let start = levels[level].span.start;
            let span = Span::new(start, start + keyword(Associativity::Unspecified).len());
            edits.push(Edit {
                span,
                text: keyword(side).to_owned(),
            });
        }
        for (span, name) in &changes.marks {
            edits.push(match is_yacc {
                true => insertion(span.end, format!(" %prec {name}")),
                false => insertion(span.start, format!("#[prec({name})] ")),
            });
        }
        let lines = changes.lines.iter().map(|(place, side, names)| {
            (*place, format!("{} {}", keyword(*side), names.join(" ")))
        });
        let Some(last) = levels.iter().last() else {
            edits.extend(self.first_levels(Vec::from_iter(lines.map(|it| it.1))));
            return (!edits.is_empty()).then_some(Candidate {
                title,
                edits,
                promise,
            });
        };
        for (place, line) in lines {
            let next = levels.iter().nth(place);
            let (margin, starts_line) = self.margin(next.unwrap_or(last).span.start);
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
            promise,
        })
    }

    /// They go before `%%`, or in a new block after `grammar;`.
    fn first_levels(&self, lines: Vec<String>) -> Option<Edit> {
        let text = &self.source.text;
        if self.grammar.is_yacc {
            let mut separators = text.match_indices("%%").map(|it| it.0);
            let at = separators
                .clone()
                .find(|&it| self.margin(it).1)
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
