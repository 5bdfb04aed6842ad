//! The precedence relations `⋖`, `≐` and `⋗`: Wirth and Weber's between all symbols, and Floyd's
//! between the terminals of an operator grammar. Declared precedence plays no part in them.
//!
//! For two neighbours in a sentential form, `≐` says that they belong to one phrase, `⋖` that a
//! phrase begins between them, and `⋗` that one ends there. With `S → ( S ) | a`:
//!
//! | | Simple | Operator |
//! |---|---|---|
//! | `≐` | `( ≐ S`, `S ≐ )` | `( ≐ )` |
//! | `⋖` | `(` or `$` before `(` or `a` | the same |
//! | `⋗` | `)` or `a` before `)` or `$` | the same |

use std::collections::HashMap;

use crate::collections::{Id, IdSet, IdVec, close_over, define_id};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use crate::workbench::notation;

/// The relations take three bits for each pair of symbols.
pub(crate) const MAX_SYMBOLS: usize = 10_000;

define_id! {
    /// The terminals, and then the rules.
    SymbolId
}

type SymbolSet = IdSet<SymbolId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Simple,
    Operator,
}

impl Method {
    /// The name of its class of grammars.
    pub fn title(self) -> &'static str {
        match self {
            Self::Simple => "simple precedence",
            Self::Operator => "operator precedence",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// `⋖`: the left symbol yields precedence.
    Yields,
    Equal,
    /// `⋗`: the left symbol takes precedence.
    Takes,
}

const SIGNS: [&str; 3] = ["⋖", "≐", "⋗"];

impl Relation {
    pub fn sign(self) -> &'static str {
        SIGNS[self as usize]
    }
}

/// Why a grammar has no parser by a method.
pub(crate) enum Refusal {
    /// The grammar is outside the class, because of these productions.
    Outside(String, Vec<ProductionId>),
    /// The grammar has more than [`MAX_SYMBOLS`].
    TooLarge,
}

pub(crate) struct Relations<'a> {
    pub grammar: &'a Grammar,
    pub method: Method,
    /// What each rule can begin with: symbols, or for an operator grammar its first terminals.
    heads: IdVec<RuleId, SymbolSet>,
    tails: IdVec<RuleId, SymbolSet>,
    /// For each symbol and relation, the symbols that can stand to its right.
    rows: IdVec<SymbolId, [SymbolSet; 3]>,
}

/// Why the form of the productions rules `method` out, if it does, and the productions at fault.
pub(crate) fn misfit(grammar: &Grammar, method: Method) -> Option<(String, Vec<ProductionId>)> {
    let mut bodies = HashMap::new();
    grammar
        .productions
        .enumerate()
        .find_map(|(id, production)| {
            let (symbols, shown) = (&production.symbols, || notation::production(grammar, id));
            let are_rules = |pair: &[Symbol]| matches!(pair, [Symbol::Rule(_), Symbol::Rule(_)]);
            if symbols.is_empty() {
                Some((format!("{} is empty", shown()), vec![id]))
            } else if method == Method::Operator {
                let has_neighbours = symbols.windows(2).any(are_rules);
                has_neighbours
                    .then(|| (format!("{} has two rules side by side", shown()), vec![id]))
            } else {
                let twin = bodies.insert(symbols, id)?;
                let both = format!("{} and {}", notation::production(grammar, twin), shown());
                Some((format!("{both} have the same right side"), vec![twin, id]))
            }
        })
}

impl<'a> Relations<'a> {
    /// The relations of a grammar in the method's class, so that no pair has more than one.
    pub fn for_parsing(grammar: &'a Grammar, method: Method) -> Result<Self, Refusal> {
        let outside = |(reason, productions)| Err(Refusal::Outside(reason, productions));
        if let Some(misfit) = misfit(grammar, method) {
            return outside(misfit);
        }
        let relations = Self::new(grammar, method).ok_or(Refusal::TooLarge)?;
        relations.clash().map_or(Ok(relations), outside)
    }

    /// Nothing if there are more than [`MAX_SYMBOLS`].
    pub fn new(grammar: &'a Grammar, method: Method) -> Option<Self> {
        let count = grammar.terminals.len() + grammar.rules.len();
        let empty = (count <= MAX_SYMBOLS).then(|| SymbolSet::new(count))?;
        let mut relations = Self {
            grammar,
            method,
            heads: ends(grammar, method, &empty, |body, index| body.get(index)),
            tails: ends(grammar, method, &empty, |body, index| {
                body.iter().nth_back(index)
            }),
            rows: IdVec::new(),
        };
        let mut rows = IdVec::filled([empty.clone(), empty.clone(), empty], count);
        for production in grammar.productions.ids() {
            relations.facts(production, &mut |left, relation, right| {
                rows[left][relation as usize].union_with(right);
            });
        }
        relations.rows = rows;
        Some(relations)
    }

    /// The symbols that head the table's rows and columns.
    pub fn symbols(&self) -> Vec<Symbol> {
        let rules = notation::rules(self.grammar).filter(|_| self.method == Method::Simple);
        let terminals = notation::terminals(self.grammar).into_iter();
        (rules
            .map(Symbol::Rule)
            .chain(terminals.map(Symbol::Terminal)))
        .collect()
    }

    /// The signs of the relations that hold.
    pub fn between(&self, left: Symbol, right: Symbol) -> String {
        let row = self.rows[id(self.grammar, left)].iter().zip(SIGNS);
        let held = row.filter(|(set, _)| set.contains(id(self.grammar, right)));
        held.map(|(_, sign)| sign).collect()
    }

    /// The first relation that holds, if any does.
    pub fn get(&self, left: Symbol, right: Symbol) -> Option<Relation> {
        let row = &self.rows[id(self.grammar, left)];
        let mut all = [Relation::Yields, Relation::Equal, Relation::Takes].into_iter();
        all.find(|&it| row[it as usize].contains(id(self.grammar, right)))
    }

    /// The first pair that has two relations, with a production for each.
    fn clash(&self) -> Option<(String, Vec<ProductionId>)> {
        let symbols = self.symbols();
        let (left, right) = symbols.iter().find_map(|&left| {
            let row = &self.rows[id(self.grammar, left)];
            let clashes = |&&right: &&Symbol| {
                let right = id(self.grammar, right);
                row.iter().filter(|set| set.contains(right)).count() > 1
            };
            Some((left, *symbols.iter().find(clashes)?))
        })?;
        let mut causes = [None; 3];
        for production in self.grammar.productions.ids() {
            self.facts(production, &mut |from, relation, to| {
                if from == id(self.grammar, left) && to.contains(id(self.grammar, right)) {
                    causes[relation as usize].get_or_insert(production);
                }
            });
        }
        let (left, right) = (self.grammar.name(left), self.grammar.name(right));
        let reasons = causes.iter().zip(SIGNS).filter_map(|(&cause, sign)| {
            let cause = notation::production(self.grammar, cause?);
            Some(format!("{left} {sign} {right} by {cause}"))
        });
        let reason = Vec::from_iter(reasons).join(", and ");
        Some((reason, causes.into_iter().flatten().collect()))
    }

    /// Reports each symbol that `production` relates to a set of others. An entry counts as `$ S $`.
    fn facts(
        &self,
        production: ProductionId,
        fact: &mut dyn FnMut(SymbolId, Relation, &SymbolSet),
    ) {
        use Symbol::{Rule, Terminal};
        let (grammar, end) = (self.grammar, Terminal(TerminalId::END));
        let (body, is_simple) = (
            &grammar.productions[production].symbols,
            self.method == Method::Simple,
        );
        if let [Rule(start), last] = body[..]
            && last == end
        {
            fact(id(grammar, end), Relation::Yields, &self.heads[start]);
        }
        for (index, pair) in body.windows(2).enumerate() {
            let left = id(grammar, pair[0]);
            let equal = match body[index..] {
                [_, right, ..] if is_simple && right != end => Some(right),
                [Terminal(_), right @ Terminal(_), ..] => Some(right),
                [Terminal(_), Rule(_), right @ Terminal(_), ..] => Some(right),
                _ => None,
            };
            if let Some(right) = equal {
                fact(left, Relation::Equal, &self.only(right));
            }
            if let Rule(right) = pair[1] {
                fact(left, Relation::Yields, &self.heads[right]);
            }
            if let Rule(left) = pair[0] {
                let next = self.first_terminals(pair[1]);
                for tail in self.tails[left].iter() {
                    fact(tail, Relation::Takes, &next);
                }
            }
        }
    }

    fn only(&self, symbol: Symbol) -> SymbolSet {
        let mut set = SymbolSet::new(self.grammar.terminals.len() + self.grammar.rules.len());
        set.insert(id(self.grammar, symbol));
        set
    }

    fn first_terminals(&self, symbol: Symbol) -> SymbolSet {
        let Symbol::Rule(rule) = symbol else {
            return self.only(symbol);
        };
        let mut set = self.heads[rule].clone();
        let heads = self.heads[rule].iter();
        (heads.filter(|it| it.index() >= self.grammar.terminals.len()))
            .for_each(|it| set.remove(it));
        set
    }
}

/// What stands at one end of each rule, where `from_end` counts a body's symbols from that end.
fn ends(
    grammar: &Grammar,
    method: Method,
    empty: &SymbolSet,
    from_end: fn(&[Symbol], usize) -> Option<&Symbol>,
) -> IdVec<RuleId, SymbolSet> {
    let mut sets = IdVec::filled(empty.clone(), grammar.rules.len());
    let mut edges = IdVec::filled(Vec::new(), grammar.rules.len());
    for production in grammar.productions.iter() {
        let mut member = from_end(&production.symbols, 0);
        if let Some(&Symbol::Rule(rule)) = member {
            edges[production.rule].push(rule);
            if method == Method::Operator {
                member = from_end(&production.symbols, 1);
            }
        }
        if let Some(&symbol) = member {
            sets[production.rule].insert(id(grammar, symbol));
        }
    }
    close_over(&edges, &mut sets);
    sets
}

fn id(grammar: &Grammar, symbol: Symbol) -> SymbolId {
    SymbolId::new(match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Rule(rule) => grammar.terminals.len() + rule.index(),
    })
}
