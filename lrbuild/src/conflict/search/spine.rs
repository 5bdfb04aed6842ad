//! Finds the *spine* of a counterexample: the chain of items from the mark out to the start rule.
//!
//! Given a stack, Dijkstra's algorithm finds the cheapest chain in which the conflict's terminal is
//! the first token after the mark. For `S = a X d; X = c`, the stack `a c` and the terminal `d`:
//!
//! ```text
//! X  = c •
//! S  = a • X d      supplies d
//! S' = • S $
//! ```

use std::collections::HashMap;

use super::queue::Queue;
use super::{MAX_EXAMPLE_LEN, SearchContext, Sentences};
use crate::automaton::{Item, StateId};
use crate::conflict::derivation::Builder;
use crate::grammar::{Origin, RuleId, Symbol};

/// The links of the chain, innermost first.
pub(in crate::conflict) struct Spine(Vec<Link>);

#[derive(Clone, Copy)]
struct Link {
    item: Item,
    /// The index, among the item's remaining symbols, of the one that supplies the conflict's
    /// terminal.
    leader: Option<usize>,
}

/// A node of the search: the outermost rule of the chain so far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Subtree {
    rule: RuleId,
    /// The index in the stack of the state where it begins.
    base: usize,
    has_terminal: bool,
}

/// Finds a spine that begins with one of `items`, which belong to the top state of `stack`.
pub(in crate::conflict) fn from_items(
    context: &SearchContext,
    sentences: &Sentences,
    stack: &[StateId],
    items: &[Item],
) -> Option<Spine> {
    let mut search = Search {
        context,
        sentences,
        stack,
        queue: Queue::new(),
    };
    for &item in items {
        search.offer(item, item.rest(context.grammar), None, 0);
    }
    search.run()
}

/// Finds the spine above a subtree for `rule`, which covers the top `symbols` symbols of `stack`
/// and already contains the conflict's terminal.
pub(super) fn from_rule(
    context: &SearchContext,
    sentences: &Sentences,
    stack: &[StateId],
    rule: RuleId,
    symbols: usize,
) -> Option<Spine> {
    let mut search = Search {
        context,
        sentences,
        stack,
        queue: Queue::new(),
    };
    let subtree = Subtree {
        rule,
        base: stack.len() - 1 - symbols,
        has_terminal: true,
    };
    search.queue.push(0, (subtree, None, None));
    search.run()
}

struct Search<'a> {
    context: &'a SearchContext<'a>,
    sentences: &'a Sentences<'a>,
    stack: &'a [StateId],
    /// A subtree, the link that forms it, and the subtree that it encloses.
    queue: Queue<(Subtree, Option<Link>, Option<Subtree>)>,
}

impl Search<'_> {
    fn run(mut self) -> Option<Spine> {
        let grammar = self.context.grammar;
        let mut came_by = HashMap::new();
        while let Some((cost, (subtree, link, inner))) = self.queue.pop() {
            if came_by.contains_key(&subtree) || cost > MAX_EXAMPLE_LEN {
                continue;
            }
            came_by.insert(subtree, (link, inner));
            if grammar.rules[subtree.rule].origin == Origin::Start {
                let subtrees = std::iter::successors(Some(subtree), |it| came_by[it].1);
                let mut links: Vec<_> = subtrees.filter_map(|it| came_by[&it].0).collect();
                links.reverse();
                return Some(Spine(links));
            }
            for parent in self.context.parents(self.stack[subtree.base], subtree.rule) {
                self.offer(parent, parent.advanced().rest(grammar), Some(subtree), cost);
            }
        }
        None
    }

    fn offer(&mut self, item: Item, open: &[Symbol], inner: Option<Subtree>, cost: u64) {
        let SearchContext {
            grammar,
            shortest,
            analysis,
            ..
        } = self.context;
        let base = inner.map_or(self.stack.len() - 1, |it| it.base) - item.dot as usize;
        let mut push = |has_terminal, leader, added: u64| {
            let subtree = Subtree {
                rule: item.rule(grammar),
                base,
                has_terminal,
            };
            self.queue.push(
                cost.saturating_add(added),
                (subtree, Some(Link { item, leader }), inner),
            );
        };
        if inner.is_some_and(|it| it.has_terminal) {
            return push(true, None, shortest.cost_of(open));
        }
        if let Some((added, leader)) = self.sentences.best_leader(open) {
            push(true, Some(leader), added);
        }
        if open.iter().all(|&it| analysis.nullable.has(it)) {
            push(false, None, 0);
        }
    }
}

impl Spine {
    pub fn apply(&self, builder: &mut Builder) {
        for link in &self.0 {
            builder.wrap(link.item);
            builder.fill_all(link.leader);
        }
    }
}
