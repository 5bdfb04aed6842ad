//! Given a stack, the cheapest chain of items from its top out to the start rule, such that the
//! conflict's terminal is the first to follow the mark.

use std::collections::HashMap;

use super::queue::Queue;
use super::{MAX_EXAMPLE_LEN, Sentences, Survey};
use crate::automaton::{Item, StateId};
use crate::conflict::derivation::Builder;
use crate::grammar::{Origin, RuleId, Symbol};

/// Innermost first.
pub(in crate::conflict) struct Spine(Vec<Link>);

#[derive(Clone, Copy)]
struct Link {
    item: Item,
    /// Which of the symbols that the item leaves open supplies the terminal.
    leader: Option<usize>,
}

/// A rule that is derived so far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    rule: RuleId,
    /// The index in the stack of the state where it begins.
    base: usize,
    has_terminal: bool,
}

/// Begins with one of `items`, which are in the state on top.
pub(in crate::conflict) fn from_items(
    survey: &Survey,
    sentences: &Sentences,
    stack: &[StateId],
    items: &[Item],
) -> Option<Spine> {
    let mut search = Search {
        survey,
        sentences,
        stack,
        queue: Queue::new(),
    };
    for &item in items {
        search.offer(item, item.rest(survey.grammar), None, 0);
    }
    search.run()
}

/// Begins above a rule that has the terminal already, and `symbols` of the stack.
pub(super) fn from_rule(
    survey: &Survey,
    sentences: &Sentences,
    stack: &[StateId],
    rule: RuleId,
    symbols: usize,
) -> Option<Spine> {
    let mut search = Search {
        survey,
        sentences,
        stack,
        queue: Queue::new(),
    };
    let place = Place {
        rule,
        base: stack.len() - 1 - symbols,
        has_terminal: true,
    };
    search.queue.push(0, (place, None, None));
    search.run()
}

struct Search<'a> {
    survey: &'a Survey<'a>,
    sentences: &'a Sentences<'a>,
    stack: &'a [StateId],
    /// A place, the link that makes it, and the place inside.
    queue: Queue<(Place, Option<Link>, Option<Place>)>,
}

impl Search<'_> {
    fn run(mut self) -> Option<Spine> {
        let grammar = self.survey.grammar;
        let mut came_by = HashMap::new();
        while let Some((cost, (place, link, inner))) = self.queue.pop() {
            if came_by.contains_key(&place) || cost > MAX_EXAMPLE_LEN {
                continue;
            }
            came_by.insert(place, (link, inner));
            if grammar.rules[place.rule].origin == Origin::Start {
                let places = std::iter::successors(Some(place), |it| came_by[it].1);
                let mut links: Vec<_> = places.filter_map(|it| came_by[&it].0).collect();
                links.reverse();
                return Some(Spine(links));
            }
            for parent in self.survey.parents(self.stack[place.base], place.rule) {
                self.offer(parent, parent.advanced().rest(grammar), Some(place), cost);
            }
        }
        None
    }

    fn offer(&mut self, item: Item, open: &[Symbol], inner: Option<Place>, cost: u64) {
        let Survey {
            grammar,
            shortest,
            analysis,
            ..
        } = self.survey;
        let base = inner.map_or(self.stack.len() - 1, |it| it.base) - item.dot as usize;
        let mut push = |has_terminal, leader, added: u64| {
            let place = Place {
                rule: item.rule(grammar),
                base,
                has_terminal,
            };
            self.queue.push(
                cost.saturating_add(added),
                (place, Some(Link { item, leader }), inner),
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
