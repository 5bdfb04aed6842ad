//! Draws the focus of a derivation as a tree, with one node on each line. To keep it short,
//! neighbouring tokens share a line, and so does a node with its only child.
//!
//! ```text
//! Expr
//! ├─ Expr → Term → "n"
//! ├─ "+"
//! └─ Expr → Term → "n"
//! ```

use super::Wording;
use crate::conflict::{Derivation, Node, NodeId};
use crate::grammar::{Origin, TerminalId};

/// Limits on the lines of one tree, and on the names in one chain of only children.
const MAX_LINES: usize = 40;
const MAX_CHAIN_LEN: usize = 6;

/// A child as it is drawn.
enum Branch {
    Tokens(String),
    Rule(NodeId),
}

impl Wording<'_> {
    pub fn tree(&self, derivation: &Derivation) -> String {
        let mut lines = Vec::new();
        let mut pending = vec![(Branch::Rule(derivation.focus), String::new(), String::new())];
        while let Some((branch, lead, margin)) = pending.pop() {
            if lines.len() == MAX_LINES {
                lines.push("…".to_owned());
                break;
            }
            let (text, children) = self.chain(derivation, branch);
            lines.push(lead + &text);
            for (index, child) in children.into_iter().rev().enumerate() {
                let (fork, stem) = if index == 0 {
                    ("└─ ", "   ")
                } else {
                    ("├─ ", "│  ")
                };
                pending.push((child, format!("{margin}{fork}"), format!("{margin}{stem}")));
            }
        }
        lines.join("\n")
    }

    /// The text of a line, and the children that need lines of their own.
    fn chain(&self, derivation: &Derivation, branch: Branch) -> (String, Vec<Branch>) {
        let mut names = Vec::new();
        let mut branches = vec![branch];
        while branches.len() == 1 {
            match branches.remove(0) {
                Branch::Tokens(text) => names.push(text),
                Branch::Rule(node) => {
                    let (name, children) = self.open(derivation, node);
                    names.extend(name.map(str::to_owned));
                    branches = children;
                }
            }
        }
        // The `#[precedence]` tiers of a rule all have its name.
        names.dedup();
        if names.len() > MAX_CHAIN_LEN {
            names.splice(2..names.len() + 3 - MAX_CHAIN_LEN, ["…".to_owned()]);
        }
        if names.is_empty() {
            names.push("the whole input".to_owned());
        }
        (names.join(" → "), branches)
    }

    /// The name of a rule's node, unless it is a start rule, and its children.
    fn open(&self, derivation: &Derivation, node: NodeId) -> (Option<&str>, Vec<Branch>) {
        let (rule, mut branches) = match &derivation.nodes[node] {
            Node::Phrase(rule, tokens) if tokens.is_empty() => (*rule, Vec::new()),
            Node::Phrase(rule, tokens) => (*rule, vec![Branch::Tokens(self.tokens(tokens))]),
            Node::Rule(production, children) => {
                let production = &self.grammar.productions[*production];
                let mut branches = self.branches(derivation, children);
                if production.symbols.is_empty() && !children.is_empty() {
                    branches = vec![Branch::Tokens("ε •".to_owned())];
                }
                (production.rule, branches)
            }
            Node::Token(_) | Node::Mark => unreachable!("these are drawn as tokens"),
        };
        if branches.is_empty() {
            branches.push(Branch::Tokens("ε".to_owned()));
        }
        let is_start = self.grammar.rules[rule].origin == Origin::Start;
        ((!is_start).then(|| self.rule(rule)), branches)
    }

    fn branches(&self, derivation: &Derivation, children: &[NodeId]) -> Vec<Branch> {
        let mut branches = Vec::new();
        for &child in children {
            let word = match derivation.nodes[child] {
                Node::Token(TerminalId::END) => continue,
                Node::Token(terminal) => self.terminal(terminal),
                Node::Mark => "•",
                Node::Phrase(..) | Node::Rule(..) => {
                    branches.push(Branch::Rule(child));
                    continue;
                }
            };
            match branches.last_mut() {
                Some(Branch::Tokens(text)) => *text += &format!(" {word}"),
                _ => branches.push(Branch::Tokens(word.to_owned())),
            }
        }
        branches
    }
}
