//! A random grammar dressed as a `.lr` file, with actions that print the tree.
//!
//! Rules get one of three types, and actions ignore some of their symbols, so that values are
//! stored, dropped and passed through in every combination.

use crate::Algorithm;
use crate::automaton::{self, Automaton};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Associativity, Grammar, Origin, ProductionId, RuleId, Symbol, TerminalId};
use crate::interpret::{self, Node, NodeId, Tree};
use crate::options::Options;
use crate::testing::{Earley, random_inputs};

pub(super) struct Specimen {
    pub source: String,
    pub code: String,
    pub is_external: bool,
    seed: usize,
    /// As read back from `source`.
    grammar: Grammar,
    automaton: Automaton,
    canonical: Automaton,
}

impl Specimen {
    /// None if lrbuild refuses it, as it does equal alternatives and endless reductions.
    pub fn new(random: &Grammar, seed: usize) -> Option<Self> {
        let is_external = seed % 4 >= 2;
        let algorithm = Algorithm::ALL[seed % 5];
        let options = Options {
            algorithm: Some(algorithm),
            ..Options::default()
        };
        let text = dress(random, seed, is_external);
        let read = crate::pipeline::read(
            &Source::new("random.lr", &text),
            &options,
            &mut Diagnostics::default(),
        );
        let grammar = read.filter(|it| it.has_valid_rules)?.program.grammar;
        let automaton = automaton::build(&grammar, algorithm).ok()?;
        let counts = automaton.counts();
        let source = format!(
            "#[conflicts(shift_reduce = {}, reduce_reduce = {})]\n{text}",
            counts.shift_reduce, counts.reduce_reduce,
        );
        Some(Self {
            code: crate::pipeline::generate(
                &Source::new("random.lr", &source),
                &options,
                &mut Diagnostics::default(),
            )?,
            canonical: automaton::build(&grammar, Algorithm::Lr1).ok()?,
            source,
            is_external,
            seed,
            grammar,
            automaton,
        })
    }

    pub fn is_deterministic(&self) -> bool {
        self.automaton.conflicts.is_empty() && self.automaton.decisions.is_empty()
    }

    /// The index and rule of each entry that the random grammar has.
    pub fn entries(&self) -> impl Iterator<Item = (usize, &str)> {
        let names = self
            .grammar
            .entries
            .iter()
            .map(|it| &*self.grammar.rules[it.rule].name);
        names.enumerate().filter(|(_, name)| name.len() == 1)
    }

    pub fn inputs(&self, entry: usize) -> Vec<Vec<TerminalId>> {
        let mut inputs = random_inputs(&self.grammar, entry, 40);
        inputs.retain(|input| self.text(input).len() == input.len());
        inputs
    }

    pub fn text(&self, input: &[TerminalId]) -> String {
        input
            .iter()
            .map(|&it| self.grammar.terminals[it].name.trim_matches('"'))
            .collect()
    }

    /// The value, or the position of the error and the terminals expected there.
    pub fn expected(&self, entry: usize, input: &[TerminalId]) -> String {
        let grammar = &self.grammar;
        // Only the weaker algorithms may differ from the canonical parser, and only by a conflict.
        let is_canonical = self.automaton.algorithm == Algorithm::Ielr || self.is_deterministic();
        let automaton = if is_canonical {
            &self.canonical
        } else {
            &self.automaton
        };
        let result = interpret::parse(grammar, automaton, entry, input);
        if self.is_deterministic() {
            let mut earley = Earley::new(grammar, entry);
            let is_sentence = input
                .iter()
                .chain(&[TerminalId::END])
                .all(|&it| earley.feed(it));
            assert_eq!(result.is_ok(), is_sentence, "{}", self.source);
        }
        match result {
            Ok(_) if type_of(grammar, grammar.entries[entry].rule, self.seed) == "()" => {
                "()".to_owned()
            }
            Ok(tree) => format!("{:?}", self.value(&tree, tree.root())),
            Err(rejection) => {
                let names = rejection
                    .expected
                    .iter()
                    .map(|&it| &grammar.terminals[it].name);
                let names: Vec<_> = names.filter(|name| *name != "$").collect();
                format!("{} {names:?}", rejection.position)
            }
        }
    }

    fn value(&self, tree: &Tree, node: NodeId) -> String {
        match &tree.nodes[node] {
            Node::Token { terminal, .. } => self.text(&[*terminal]),
            Node::Rule {
                production,
                children,
            } => match shown(&self.grammar, *production, self.seed) {
                None => self.value(tree, children[0]),
                Some(positions) => {
                    let parts = positions.iter().map(|&it| self.value(tree, children[it]));
                    format!(
                        "({}:{})",
                        label(&self.grammar, *production),
                        parts.collect::<String>()
                    )
                }
            },
        }
    }
}

fn type_of(grammar: &Grammar, rule: RuleId, seed: usize) -> &'static str {
    let letter = usize::from(grammar.rules[rule].name.as_bytes()[0]);
    [
        "String", "String", "String", "Box<str>", "Box<str>", "String", "()",
    ][(letter * (seed % 3 + 1) + seed) % 7]
}

fn label(grammar: &Grammar, production: ProductionId) -> String {
    grammar.describe(production).replace(['"', ' '], "")
}

/// The symbols that the action prints, or None if the production passes its one value on.
fn shown(grammar: &Grammar, production: ProductionId, seed: usize) -> Option<Vec<usize>> {
    let production = &grammar.productions[production];
    let own_type = type_of(grammar, production.rule, seed);
    if matches!(production.symbols[..], [Symbol::Rule(only)] if type_of(grammar, only, seed) == own_type)
    {
        return None;
    }
    let is_shown = |&position: &usize| match production.symbols[position] {
        Symbol::Rule(rule) => {
            type_of(grammar, rule, seed) != "()" && !(position + seed).is_multiple_of(5)
        }
        Symbol::Terminal(_) => (position + seed / 2).is_multiple_of(2),
    };
    Some((0..production.symbols.len()).filter(is_shown).collect())
}

fn dress(grammar: &Grammar, seed: usize, is_external: bool) -> String {
    let letters = || grammar.terminals.iter().skip(1);
    // An entry point of many keywords makes the table and the reductions those of a large grammar.
    let fillers = || 0..if seed.is_multiple_of(29) { 270 } else { 0 };
    let backend = if seed % 4 == 1 {
        "#[backend(tables)] "
    } else {
        ""
    };
    let mut text = format!("{backend}grammar;\n");
    if is_external {
        let letters = letters()
            .map(|it| format!("{0:?} => crate::Token::Letter('{0}', <String>),\n", it.name));
        let fillers = fillers().map(|it| format!("\"F{it}\" => crate::Token::Filler({it}),\n"));
        let tokens: String = letters.chain(fillers).collect();
        text += &format!("extern {{ type Location = usize; enum crate::Token {{\n{tokens}}} }}\n");
    }
    text += "precedence {\n";
    for (id, level) in grammar.levels.enumerate() {
        let keyword = match level.associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::Nonassoc => "nonassoc",
            Associativity::Unspecified => "level",
        };
        let members = letters()
            .filter(|it| it.level == Some(id))
            .map(|it| format!(" {:?}", it.name));
        text += &format!(
            "    {keyword} LEVEL{}{};\n",
            id.0,
            members.collect::<String>()
        );
    }
    text += "}\n";
    for (id, rule) in grammar
        .rules
        .enumerate()
        .filter(|(_, it)| it.origin == Origin::Written)
    {
        let visibility = if grammar.entries.iter().any(|it| it.rule == id) {
            "pub "
        } else {
            ""
        };
        let alternatives: String = rule
            .productions
            .iter()
            .map(|&it| alternative(grammar, it, seed))
            .collect();
        text += &format!(
            "{visibility}{}: {} = {{\n{alternatives}}};\n",
            rule.name,
            type_of(grammar, id, seed)
        );
    }
    if !fillers().is_empty() {
        let alternatives = fillers().map(|it| format!("    \"F{it}\" \"F0\" => {it},\n"));
        text += &format!(
            "pub Filler: u32 = {{\n{}}};\n",
            alternatives.collect::<String>()
        );
    }
    text
}

fn alternative(grammar: &Grammar, id: ProductionId, seed: usize) -> String {
    let production = &grammar.productions[id];
    let is_unit = type_of(grammar, production.rule, seed) == "()";
    let shown = shown(grammar, id, seed).filter(|_| !is_unit);
    let mut text = production
        .level
        .map_or_else(String::new, |it| format!("#[prec(LEVEL{})] ", it.0));
    for (position, &symbol) in production.symbols.iter().enumerate() {
        let name = match symbol {
            Symbol::Terminal(_) => format!("{:?}", grammar.name(symbol)),
            Symbol::Rule(_) => grammar.name(symbol).to_owned(),
        };
        let is_shown = shown.as_ref().is_some_and(|it| it.contains(&position));
        text += &if is_shown {
            format!("<v{position}:{name}> ")
        } else {
            format!("{name} ")
        };
    }
    if let Some(shown) = shown {
        let holes: String = shown.iter().map(|it| format!("{{v{it}}}")).collect();
        text += &format!("=> format!(\"({}:{holes})\").into()", label(grammar, id));
    } else if production.symbols.is_empty() {
        text += "=> ()";
    }
    format!("    {text},\n")
}
