//! Helpers for testing parsers that may return any tree of an ambiguous input.

use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::interpret::{Node, NodeId, Tree};

/// Asserts that `tree` is a parse tree of `input`: its root is the entry's rule, the children of
/// each node spell that node's production, and its leaves are the input.
pub(crate) fn assert_derives(grammar: &Grammar, entry: usize, tree: &Tree, input: &[TerminalId]) {
    let symbol = |&id: &NodeId| match tree.nodes[id] {
        Node::Token { terminal, .. } => Symbol::Terminal(terminal),
        Node::Rule { production, .. } => Symbol::Rule(grammar.productions[production].rule),
    };
    assert_eq!(
        symbol(&tree.root()),
        Symbol::Rule(grammar.entries[entry].rule)
    );
    let mut leaves = Vec::new();
    for (_, node) in tree.preorder() {
        match node {
            Node::Token { terminal, position } => leaves.push((*position, *terminal)),
            Node::Rule {
                production,
                children,
            } => {
                let symbols = Vec::from_iter(children.iter().map(symbol));
                assert_eq!(symbols, grammar.productions[*production].symbols);
            }
        }
    }
    assert_eq!(leaves, Vec::from_iter(input.iter().copied().enumerate()));
}

/// Every string of the grammar's terminals, up to this length.
pub(crate) fn short_inputs(grammar: &Grammar, max_len: usize) -> Vec<Vec<TerminalId>> {
    let (mut inputs, mut next) = (vec![Vec::new()], 0);
    while let Some(input) = inputs.get(next).filter(|it| it.len() < max_len).cloned() {
        let terminals = grammar.terminals.ids().skip(1);
        inputs.extend(terminals.map(|it| [&input[..], &[it]].concat()));
        next += 1;
    }
    inputs
}
