//! Runs a parser without compiling it: builds the runtime's tables in memory, and passes them to
//! the runtime's own driver and repair. The command thus gives the same trees and messages as a
//! compiled parser.
//!
//! Most functions here build the value whose source text `emit` would write. The runtime needs
//! `'static` tables, so they are leaked.

use lrbuild_runtime::internal::RawKind;
use lrbuild_runtime::tree::Tree;
use lrbuild_runtime::v2 as runtime;

use crate::automaton::Automaton;
use crate::grammar::{Grammar, TerminalId};
use crate::hints::{Hints, Situation, Vocabulary};
use crate::lexer::Lexer;
use crate::program::{BuildStep, TreeSpec};
use crate::storage::tree_behaviours;
use crate::table::{self, Matrix, Table};

type Repair<'input> = runtime::Repair<runtime::Text<'input, &'static str>>;

/// A parser for one entry. The lexer must have no hooks, as those are Rust code.
pub(crate) struct Parser<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub entry: usize,
    pub lexer: &'a Lexer,
    pub situations: &'a [Situation],
}

impl Parser<'_> {
    /// Returns the tree that a compiled parser would give.
    pub fn tree<'input>(
        &self,
        spec: &TreeSpec,
        input: &'input str,
    ) -> Tree<'input, RawKind, &'static str> {
        let table = table::build(self.grammar, self.automaton, &tree_behaviours(spec));
        let parser = parse_table(self.grammar, &table);
        let repair = self.repair(&table, parser, input);
        let tree = tree_table(parser, &table, spec);
        runtime::repair_tree(tree, table.starts[self.entry], repair, input)
    }

    /// Returns the mistakes that a compiled parser's `repair` would find.
    #[cfg(feature = "cli")]
    pub fn mistakes(&self, input: &str) -> lrbuild_runtime::Repaired<(), usize, &'static str> {
        let table = table::plain(self.grammar, self.automaton);
        let repair = self.repair(&table, parse_table(self.grammar, &table), input);
        lrbuild_runtime::internal::mistakes(repair)
    }

    fn repair<'input>(
        &self,
        table: &Table,
        parser: &'static runtime::Table<'static>,
        input: &'input str,
    ) -> Repair<'input> {
        let Self { grammar, lexer, .. } = *self;
        let words = Vocabulary::new(grammar, Some(lexer));
        let hints = hints(&Hints::new(
            grammar,
            self.automaton,
            table,
            &words,
            self.situations,
        ));
        let scanner = runtime::Scanner::new(lexer_table(grammar, lexer), runtime::no_hook, input);
        let text = runtime::Text::over(scanner.with_layout(line_rules(grammar, lexer)));
        let repair = Repair::new(
            parser,
            table.starts[self.entry],
            vocabulary(&words, parser.terminals),
            text,
        );
        repair.with_hints(hints)
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn slice<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(items).leak()
}

fn text(text: &str) -> &'static str {
    text.to_owned().leak()
}

fn cells(numbers: &[u32]) -> runtime::Cells<'static> {
    runtime::Cells::U32(numbers.to_vec().leak())
}

pub(crate) fn parse_table(grammar: &Grammar, table: &Table) -> &'static runtime::Table<'static> {
    let layout = match &table.matrix {
        Matrix::Dense { width, cells: all } => runtime::Layout::Dense {
            width: *width as u32,
            cells: cells(all),
        },
        Matrix::Packed(packed) => runtime::Layout::Packed {
            kind_rows: cells(&packed.kind_rows),
            state_actions: cells(&packed.state_actions),
            action_bases: cells(&packed.action_bases),
            goto_bases: cells(&packed.goto_bases),
            terminal_actions: cells(&packed.terminal_actions),
            kinds: packed.kinds.to_vec().leak(),
            cells: cells(&packed.cells),
            bias: packed.bias,
        },
    };
    leak(runtime::Table {
        terminals: slice(
            grammar
                .terminals
                .iter()
                .map(|it| text(&it.name_at_run_time())),
        ),
        recovery: grammar.error.map(|it| it.0),
        first_plain: table.first_plain(),
        first_shift: table.first_shift(),
        shapes: cells(&table.shapes()),
        layout,
    })
}

pub(crate) fn line_rules(grammar: &Grammar, lexer: &Lexer) -> Option<&'static runtime::LineRules> {
    let layout = lexer.layout.as_ref()?;
    Some(leak(runtime::LineRules {
        line_end: layout.line_end.0,
        blocks: layout.blocks.map(|(indent, dedent)| (indent.0, dedent.0)),
        roles: layout.roles(grammar).leak(),
    }))
}

pub(crate) fn lexer_table(
    grammar: &Grammar,
    lexer: &Lexer,
) -> &'static runtime::LexerTable<'static> {
    let packed = lexer.pack();
    let modes = packed
        .starts
        .enumerate()
        .map(|(mode, &start)| runtime::Mode {
            start,
            closers: slice(lexer.closers(mode, grammar).map(|it| text(&it))),
        });
    leak(runtime::LexerTable {
        columns: leak(packed.columns),
        rows: cells(&packed.rows),
        cells: cells(&packed.cells),
        matches: cells(&packed.matches),
        candidates: cells(&packed.candidates),
        patterns: lexer.runtime_patterns().leak(),
        modes: slice(modes),
    })
}

fn hints(hints: &Hints) -> &'static runtime::Hints<'static> {
    let examples = hints.examples.iter().map(|(it, states)| runtime::Example {
        next: it.next.0,
        states: states.clone().leak(),
        found: it.found.map(|it| it.0),
        text: text(&it.message),
    });
    leak(runtime::Hints {
        pairs: slice(hints.pairs.iter().map(|it| (it.0.0, it.1.0))),
        examples: slice(examples),
        rule_names: slice(hints.rule_names.iter().map(|it| text(it))),
        rules_of_state: cells(&hints.rules_of_state),
        rule_lists: cells(&hints.rule_lists),
    })
}

fn vocabulary(
    vocabulary: &Vocabulary,
    terminals: &'static [&'static str],
) -> &'static runtime::Vocabulary {
    let texts = |all: &[(TerminalId, String)]| slice(all.iter().map(|it| (it.0.0, text(&it.1))));
    let rules = vocabulary.rules.iter();
    leak(runtime::Vocabulary {
        terminals,
        names: texts(&vocabulary.names),
        rules: slice(rules.map(|it| (text(&it.0), slice(it.1.iter().map(|it| it.0))))),
        samples: texts(&vocabulary.samples),
    })
}

fn tree_table(
    parser: &'static runtime::Table<'static>,
    table: &Table,
    spec: &TreeSpec,
) -> &'static runtime::TreeTable {
    let step = |step: &BuildStep| match *step {
        BuildStep::Label(at, label) => runtime::BuildStep::Label(at, label),
        BuildStep::Unwrap(at) => runtime::BuildStep::Unwrap(at),
        BuildStep::Wrap(from, to, kind, label) => {
            runtime::BuildStep::Wrap(from, to, kind.0 as u16, label)
        }
    };
    let builds = table.reductions.iter().map(|reduction| {
        let build = &spec.builds[reduction.production];
        runtime::Build(
            build.node.map(|it| it.0 as u16),
            slice(build.steps.iter().map(step)),
        )
    });
    let nodes = spec.kinds.iter().map(|kind| runtime::NodeKind {
        name: text(&kind.item.name),
        parts: slice(kind.parts.iter().map(|it| (it.label, text(&it.name)))),
    });
    leak(runtime::TreeTable {
        parser,
        builds: slice(builds),
        nodes: slice(nodes),
        tokens: slice(
            spec.tokens
                .iter()
                .map(|it| it.as_ref().map_or("", |it| text(&it.name))),
        ),
    })
}
