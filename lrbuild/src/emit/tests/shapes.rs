//! The trees of random grammars with random `#[inline]`, `#[flatten]`, `#[node]` and names, held
//! against the interpreter's derivation in the unmarked grammar.

use std::fmt::Write;

use lrbuild_runtime::tree::{Element, Event};
use pretty_assertions::assert_eq;

use super::mixed::tree_checks::check_tree;
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Grammar, Origin, ProductionId, RuleId, Symbol};
use crate::interpret::{self, Node, NodeId, Tree};
use crate::options::Options;
use crate::random::Random;
use crate::testing::{random_grammars, random_inputs};
use crate::{Algorithm, automaton, live};

/// Each choice is a function of the seed, so that the grammar's text and the oracle agree.
struct Marks<'a> {
    grammar: &'a Grammar,
    seed: u64,
}

impl Marks<'_> {
    fn holds(&self, topic: u64, item: u32, odds: usize) -> bool {
        Random(self.seed << 32 | topic << 24 | u64::from(item)).below(odds) == 0
    }

    fn is_flat(&self, rule: RuleId) -> bool {
        rule.0 > 0 && self.holds(0, rule.0, 2)
    }

    fn makes_node(&self, production: ProductionId) -> bool {
        !self.is_flat(self.grammar.productions[production].rule) || self.holds(1, production.0, 3)
    }

    fn name(&self, production: ProductionId, position: usize) -> Option<String> {
        (self.holds(2 + position as u64, production.0, 2)).then(|| format!("p{position}"))
    }

    fn text(&self) -> String {
        let mut text = "#[tree] grammar;\npub ".to_owned();
        let rules = self.grammar.rules.enumerate();
        for (id, rule) in rules.filter(|it| it.1.origin == Origin::Written) {
            let mut productions = rule
                .productions
                .iter()
                .map(|&it| &self.grammar.productions[it]);
            // An inlined rule has no node where it has no children.
            let has_tokens = productions.all(|it| {
                it.symbols
                    .iter()
                    .any(|it| matches!(it, Symbol::Terminal(_)))
            });
            if id.0 > 0 && has_tokens && !self.holds(9, id.0, 4) {
                text += "#[inline] ";
            }
            text += if self.is_flat(id) { "#[flatten] " } else { "" };
            writeln!(text, "{} = {{", rule.name).unwrap();
            for &production in &rule.productions {
                if self.makes_node(production) {
                    write!(text, "#[node(K{})]", production.0).unwrap();
                }
                for (position, &symbol) in self.grammar.productions[production]
                    .symbols
                    .iter()
                    .enumerate()
                {
                    let word = match symbol {
                        Symbol::Terminal(_) => format!("{:?}", self.grammar.name(symbol)),
                        Symbol::Rule(_) => self.grammar.name(symbol).to_owned(),
                    };
                    let named = self
                        .name(production, position)
                        .map(|it| format!("<{it}:{word}>"));
                    write!(text, " {}", named.unwrap_or(word)).unwrap();
                }
                text += " => (),\n";
            }
            text += "};\n";
        }
        text
    }

    /// `name` is what the enclosing rules call this part.
    fn expected(&self, tree: &Tree, node: NodeId, name: Option<&str>) -> String {
        let label = name.map(|it| format!("{it}:")).unwrap_or_default();
        let (production, children) = match &tree.nodes[node] {
            Node::Rule {
                production,
                children,
            } => (*production, children),
            Node::Token { terminal, .. } => {
                return format!(" {label}{}", self.grammar.terminals[*terminal].name);
            }
        };
        let inherited = name.filter(|_| !self.makes_node(production));
        let inside = String::from_iter(children.iter().enumerate().map(|(position, &child)| {
            self.expected(
                tree,
                child,
                self.name(production, position).as_deref().or(inherited),
            )
        }));
        match self.makes_node(production) {
            true => format!(" {label}(K{}{inside})", production.0),
            false => inside,
        }
    }
}

#[test]
fn trees_have_the_shape_that_the_marks_ask_for() {
    let (mut compared, mut with_wraps) = (0, 0);
    for ((_, plain), seed) in random_grammars(0..3000).zip(0..).step_by(2) {
        let oracle = automaton::build(&plain, Algorithm::Lr1).unwrap();
        let marks = Marks {
            grammar: &plain,
            seed,
        };
        let (text, diagnostics) = (marks.text(), &mut Diagnostics::default());
        let is_fit = oracle.conflicts.is_empty() && plain.entries.len() == 1;
        let read = is_fit.then(|| {
            crate::pipeline::read(&Source::new("", &text), &Options::default(), diagnostics)
        });
        let Some(read) = read.flatten().filter(|_| !diagnostics.has_errors()) else {
            continue;
        };
        let (grammar, spec) = (&read.program.grammar, read.program.tree.as_ref().unwrap());
        let automaton = automaton::build(grammar, Algorithm::Ielr).unwrap();
        with_wraps += usize::from(format!("{:?}", spec.builds).contains("Wrap"));
        for terminals in random_inputs(&plain, 0, 12) {
            let words = terminals
                .iter()
                .map(|&it| format!(" {}", plain.terminals[it].name));
            let input = String::from_iter(words);
            let parser = live::Parser {
                grammar,
                automaton: &automaton,
                entry: 0,
                lexer: read.lexer.as_ref().unwrap(),
                situations: &[],
            };
            let tree = parser.tree(spec, &input);
            check_tree(&tree, &input);
            let derivation = interpret::parse(&plain, &oracle, 0, &terminals);
            assert_eq!(
                tree.mistakes().is_empty(),
                derivation.is_ok(),
                "{text}\n{input}"
            );
            let Ok(derivation) = derivation else { continue };
            let label = |it: Element<'_, _>| {
                it.part_name()
                    .map(|it| format!("{it}:"))
                    .unwrap_or_default()
            };
            let shown = String::from_iter(tree.root().walk().map(|event| match event {
                Event::Enter(node) => format!(" {}({}", label(node.into()), node.kind_name()),
                Event::Token(token) if token.is_skipped() => String::new(),
                Event::Token(token) => format!(" {}{}", label(token.into()), token.text()),
                Event::Leave(_) => ")".to_owned(),
            }));
            assert_eq!(
                shown,
                marks.expected(&derivation, derivation.root(), None),
                "{text}\n{input}"
            );
            compared += 1;
        }
    }
    assert!(
        compared > 1000 && with_wraps > 10,
        "{compared}, {with_wraps}"
    );
}
