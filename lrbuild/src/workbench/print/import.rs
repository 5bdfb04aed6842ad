//! Converts a yacc grammar into a `.lr` file whose parser makes the same moves.
//!
//! ```text
//! %left '+'                          precedence {
//! %%                                     left "+";
//! e: e '+' e { $$ = $1 + $3; }       }
//!  | NUM;
//!                                    pub e: () = {
//!                                        e "+" e, // { $$ = $1 + $3; }
//!                                        NUM,
//!                                    };
//! ```
//!
//! Actions become comments, and a `match` block makes each terminal match its own name. Only a
//! grmtools grammar keeps its actions and its lexer. To settle conflicts as yacc does, the import
//! may reorder rules and add a precedence level.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{GrmtoolsFile, Listing, TokenDeclarations};
use crate::automaton::Automaton;
use crate::collections::{Id, IdVec};
use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};
use crate::grammar::{Associativity, Grammar, Level, LevelId, ProductionId, RuleId, Symbol};
use crate::lower::Features;
use crate::workbench::notation;
use crate::yacc::{LexRule, TokenSpelling, Yacc};

/// Returns the text of the `.lr` file. `automaton` must be built from `yacc`. `title` names the
/// file in the first line, and `lexer` is empty unless the grammar is for grmtools.
pub(crate) fn import(
    title: &str,
    source: &Source,
    yacc: &Yacc,
    lexer: &[LexRule],
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) -> String {
    let yacc = add_prefer_shift_level(yacc.clone(), automaton);
    let (grammar, code) = (&yacc.grammar, |span: Span| &source.text[span.range()]);
    let mut listing = Listing {
        grammar,
        declarations: TokenDeclarations::Yacc(&yacc.spellings),
        heading: format!(
            "Imported by lrbuild from {}.\n\
             Each token matches its own name until you give it a pattern. The actions are comments.",
            title.escape_debug()
        ),
        order: order(grammar, automaton, diagnostics),
        prec_tokens: yacc.prec_tokens.clone(),
        comments: yacc.actions.iter().map(|action| action.map(code)).collect(),
        conflicts: automaton.counts(),
    };
    let grmtools_file = yacc.grmtools.as_ref().map(|dialect| GrmtoolsFile {
        source,
        yacc: &yacc,
        dialect,
        lexer,
    });
    if let Some(grmtools_file) = &grmtools_file {
        listing.declarations = TokenDeclarations::Grmtools(grmtools_file);
        listing.heading = format!("Imported by lrbuild from {}.", title.escape_debug());
        listing.comments.iter_mut().for_each(|it| *it = None);
    }
    if !automaton.conflicts.is_empty()
        && let Err(error) = listing.count_conflicts(&Features::default())
    {
        diagnostics.push(error);
    }
    listing.print()
}

/// Keeps the outcome of shift/reduce conflicts under `%no-default-prec`.
///
/// In `.lr` an alternative always has the precedence of its last terminal. Where that would settle
/// a conflict that yacc leaves to the shift, the alternative gets a new loosest level,
/// `PREFER_SHIFT`, so that the shift still wins.
fn add_prefer_shift_level(mut yacc: Yacc, automaton: &Automaton) -> Yacc {
    let grammar = &mut yacc.grammar;
    let conflicts = automaton.conflicts.iter();
    let ranked = conflicts.filter(|it| it.shift && grammar.terminals[it.terminal].level.is_some());
    let mut denied: Vec<_> = ranked.flat_map(|it| it.reductions.clone()).collect();
    denied.retain(|&production| is_denied_its_level(grammar, production));
    if denied.is_empty() {
        return yacc;
    }
    let loosest = Level {
        associativity: Associativity::Unspecified,
        span: Span::default(),
    };
    grammar.levels = [loosest]
        .into_iter()
        .chain(grammar.levels.iter().cloned())
        .collect();
    for level in grammar.terminals.iter_mut().flat_map(|it| &mut it.level) {
        *level = LevelId::new(level.index() + 1);
    }
    let name = grammar.add_terminal("PREFER_SHIFT", Span::default());
    grammar.terminals[name].level = Some(LevelId(0));
    yacc.spellings.push(TokenSpelling::default());
    denied
        .into_iter()
        .for_each(|it| yacc.prec_tokens[it] = Some(name));
    yacc
}

fn is_denied_its_level(grammar: &Grammar, production: ProductionId) -> bool {
    let production = &grammar.productions[production];
    let last = production
        .symbols
        .iter()
        .rev()
        .find_map(|symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(&grammar.terminals[terminal]),
            Symbol::Rule(_) => None,
        });
    production.level.is_none() && last.is_some_and(|terminal| terminal.level.is_some())
}

/// Orders the rules as in the file, except that the winner of each reduce/reduce conflict precedes
/// the losers. This is a topological sort, and a cycle gets a warning.
///
/// File order alone is not enough: in yacc a rule can be written in several pieces, and a mid-rule
/// action stands within another rule.
fn order(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Diagnostics) -> Vec<RuleId> {
    let rule_of = |production: ProductionId| grammar.productions[production].rule;
    let mut losers = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
    let mut waiting_for = IdVec::<RuleId, _>::filled(0_usize, grammar.rules.len());
    for conflict in automaton.conflicts.iter().filter(|it| !it.shift) {
        let winner = rule_of(conflict.reductions[0]);
        for loser in conflict
            .reductions
            .iter()
            .map(|&it| rule_of(it))
            .filter(|&it| it != winner)
        {
            losers[winner].push(loser);
            waiting_for[loser] += 1;
        }
    }
    let place = |id: RuleId| {
        let rule = &grammar.rules[id];
        Reverse((rule.span.start, id))
    };
    let free = notation::rules(grammar).filter(|&rule| waiting_for[rule] == 0);
    let (mut ready, mut order) = (free.map(place).collect::<BinaryHeap<_>>(), Vec::new());
    while let Some(Reverse((.., rule))) = ready.pop() {
        order.push(rule);
        for &loser in &losers[rule] {
            waiting_for[loser] -= 1;
            ready.extend((waiting_for[loser] == 0).then(|| place(loser)));
        }
    }
    let entangled: Vec<_> = waiting_for
        .ids()
        .filter(|&it| waiting_for[it] > 0)
        .collect();
    if let Some(&rule) = entangled.first() {
        let message = "the import settles a reduce/reduce conflict otherwise than yacc does";
        let warning = Diagnostic::warning(message)
            .at(grammar.rules[rule].span)
            .note("a `.lr` rule is in one piece, and no order of whole rules lets each winner come first");
        diagnostics.push(warning);
    }
    [order, entangled].concat()
}
