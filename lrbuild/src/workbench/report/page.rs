//! The HTML fragments that the report's sections share: links, productions, lists and escaping.

use indexmap::IndexSet;
use serde_json::json;

use crate::automaton::{Automaton, Item, StateId};
use crate::collections::Id;
use crate::grammar::{Grammar, Origin, ProductionId, RuleId, Symbol, TerminalId};

/// A longer list is folded: stored once as data, and expanded by the script.
const MAX_UNFOLDED_LEN: usize = 24;

/// An element of a list: a symbol, a state, or with both a transition.
pub(super) type ListItem = (Option<Symbol>, Option<StateId>);

pub(super) struct Page<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    folded: IndexSet<Vec<ListItem>>,
}

impl<'a> Page<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Self {
            grammar,
            automaton,
            folded: IndexSet::new(),
        }
    }

    pub fn rule_link(&self, id: RuleId) -> String {
        let rule = &self.grammar.rules[id];
        match rule.origin {
            Origin::Start => escape(&rule.name),
            _ => format!(r##"<a href="#rule-{}">{}</a>"##, id.0, escape(&rule.name)),
        }
    }

    pub fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(_) => escape(self.grammar.name(symbol)),
            Symbol::Rule(rule) => self.rule_link(rule),
        }
    }

    pub fn production(&self, production: ProductionId) -> String {
        self.with_dot(production, None)
    }

    pub fn item(&self, item: Item) -> String {
        self.with_dot(item.production, Some(item.dot as usize))
    }

    fn with_dot(&self, production: ProductionId, dot: Option<usize>) -> String {
        let production = &self.grammar.productions[production];
        let mut words: Vec<_> = production
            .symbols
            .iter()
            .map(|&it| self.symbol(it))
            .collect();
        match dot {
            Some(dot) => words.insert(dot, "•".to_owned()),
            None => words.extend(words.is_empty().then(|| "ε".to_owned())),
        }
        format!("{} → {}", self.rule_link(production.rule), words.join(" "))
    }

    pub fn terminals(&mut self, terminals: impl IntoIterator<Item = TerminalId>) -> String {
        let entries = terminals
            .into_iter()
            .map(|it| (Some(Symbol::Terminal(it)), None));
        self.list(entries.collect(), "tokens")
    }

    pub fn states(&mut self, states: impl IntoIterator<Item = StateId>) -> String {
        self.list(
            states.into_iter().map(|it| (None, Some(it))).collect(),
            "states",
        )
    }

    /// Renders a list. `plural` names its elements in the summary of a folded list, as in "30
    /// tokens".
    pub fn list(&mut self, entries: Vec<ListItem>, plural: &str) -> String {
        if entries.len() > MAX_UNFOLDED_LEN {
            let (count, index) = (entries.len(), self.folded.insert_full(entries).0);
            return format!(
                r#"<details data-list="{index}"><summary>{count} {plural}</summary></details>"#
            );
        }
        let entries = entries.into_iter().map(|(symbol, state)| {
            let state = state.map(|it| format!(r##"<a href="#state-{0}">{0}</a>"##, it.0));
            let parts: Vec<_> = symbol
                .map(|it| self.symbol(it))
                .into_iter()
                .chain(state)
                .collect();
            parts.join("\u{a0}→\u{a0}")
        });
        entries.collect::<Vec<_>>().join("\u{a0} ")
    }

    /// Returns the JSON for the script: the names of the rules and then the terminals, and the
    /// folded lists. Each element is a pair of a name's index and a state, with -1 for an absent
    /// half.
    pub fn data(&self) -> String {
        let Grammar {
            rules, terminals, ..
        } = self.grammar;
        let names = rules
            .iter()
            .map(|it| &it.name)
            .chain(terminals.iter().map(|it| &it.name));
        let numbers = |&(symbol, state): &ListItem| {
            let name = match symbol {
                Some(Symbol::Rule(rule)) => rule.index() as i64,
                Some(Symbol::Terminal(terminal)) => (rules.len() + terminal.index()) as i64,
                None => -1,
            };
            format!("{name},{}", state.map_or(-1, |it| i64::from(it.0)))
        };
        let list =
            |entries: &Vec<ListItem>| entries.iter().map(numbers).collect::<Vec<_>>().join(",");
        let lists: Vec<_> = self.folded.iter().map(list).collect();
        let data =
            json!({ "names": names.collect::<Vec<_>>(), "rules": rules.len(), "lists": lists });
        // Within a script element, only a `<` can mean anything to HTML.
        data.to_string().replace('<', "\\u003c")
    }
}

/// A row of a description list, or nothing for an empty `value`.
pub(super) fn fact(name: &str, value: &str) -> String {
    match value {
        "" => String::new(),
        _ => format!("<dt>{name}</dt><dd>{value}</dd>"),
    }
}

pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ => escaped.push(character),
        }
    }
    escaped
}
