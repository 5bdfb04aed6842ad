//! Random grammars in lalrpop's language. Every rule derives some text, and none only itself.

use crate::random::Random;

pub struct Grammar {
    /// The first is the `pub` one.
    pub rules: Vec<Rule>,
    pub has_external_lexer: bool,
    pub tokens: Vec<char>,
}

pub struct Rule {
    pub name: String,
    pub inline: bool,
    /// The first uses only later rules.
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub attributes: String,
    pub symbols: Vec<Symbol>,
    pub action: Action,
}

#[derive(Clone, Copy)]
pub enum Action {
    Anonymous,
    Named,
    Fallible,
    /// Reaches the log through a function, and not through the grammar's parameter.
    Global,
    /// Runs no user code, so lrbuild may fuse it with a shift.
    Constant,
    /// No action: the value is that of the rule at this position. lrbuild may skip it.
    Passed(usize),
}

pub enum Symbol {
    Token(char),
    Rule(usize),
    /// With `?`, `*` or `+`.
    Repeat(Box<Symbol>, char),
    /// With the position of the selected symbol, if there is one.
    Group(Vec<Symbol>, Option<usize>),
    Spanned(Box<Symbol>),
    List(Box<Symbol>, char),
    /// `Maybe<X, "yes">` is `X` or nothing, and `Maybe<X, "no">` is `X`.
    Maybe(Box<Symbol>, bool),
    /// `@L`, `@R`, or a rule that is just one of them.
    Location(&'static str),
    Error,
}

struct Maker<'a> {
    random: &'a mut Random,
    rule_count: usize,
    recovers: bool,
    /// Tokens are mostly new, or few grammars would be LR(1).
    tokens: Vec<char>,
}

impl Grammar {
    pub fn random(random: &mut Random) -> Self {
        let mut maker = Maker {
            rule_count: 2 + random.below(4),
            recovers: random.one_in(2),
            tokens: Vec::new(),
            random,
        };
        let rules = (0..maker.rule_count)
            .map(|index| maker.rule(index))
            .collect();
        Self {
            rules,
            has_external_lexer: maker.random.one_in(2),
            tokens: maker.tokens,
        }
    }
}

impl Maker<'_> {
    fn rule(&mut self, index: usize) -> Rule {
        // The order of inlining follows the names, so these must not follow the index.
        let name = match index {
            0 => "Start".to_owned(),
            _ => format!("{}{index}x", self.random.pick(&['A', 'M', 'Z', 'a'])),
        };
        let inline = index > 0 && self.random.one_in(2);
        let mut alternatives = vec![self.alternative(index, false)];
        if index + 1 < self.rule_count {
            let first = &mut alternatives[0];
            first.symbols.push(Symbol::Rule(index + 1));
            if self.random.one_in(6) {
                first.symbols.drain(..first.symbols.len() - 1);
                first.action = Action::Passed(0);
            }
        }
        for _ in 0..self.random.below(3) {
            alternatives.push(self.alternative(index, !inline));
        }
        if !inline && self.random.one_in(3) {
            self.add_tiers(index, &mut alternatives);
        }
        Rule {
            name,
            inline,
            alternatives,
        }
    }

    fn alternative(&mut self, rule: usize, may_recur: bool) -> Alternative {
        let mut symbols: Vec<_> = (0..self.random.below(4))
            .map(|_| self.symbol(rule, 2))
            .collect();
        if may_recur && self.random.one_in(3) {
            symbols.insert(0, self.token());
            symbols.extend([Symbol::Rule(*self.random.pick(&[0, rule])), self.token()]);
        } else if self.recovers && self.random.one_in(3) {
            symbols.truncate(1);
            symbols.push(Symbol::Error);
            symbols.extend(self.random.one_in(2).then(|| self.token()));
        }
        self.finish(symbols)
    }

    /// Scatters locations among the symbols, and gives them an action.
    fn finish(&mut self, mut symbols: Vec<Symbol>) -> Alternative {
        for _ in 0..self.random.below(4) {
            let kinds = ["@L", "@R", "@L", "@R", "@L", "@R", "Ahead", "Behind"];
            let location = Symbol::Location(self.random.pick::<&str>(&kinds));
            symbols.insert(self.random.below(symbols.len() + 1), location);
        }
        let rule = symbols.iter().position(|it| matches!(it, Symbol::Rule(_)));
        let actions = [
            Action::Anonymous,
            Action::Named,
            Action::Global,
            Action::Global,
            Action::Fallible,
            Action::Fallible,
            Action::Constant,
            rule.map_or(Action::Global, Action::Passed),
        ];
        Alternative {
            attributes: String::new(),
            symbols,
            action: *self.random.pick(&actions),
        }
    }

    fn add_tiers(&mut self, rule: usize, alternatives: &mut Vec<Alternative>) {
        alternatives[0].attributes = r#"#[precedence(level = "0")]"#.to_owned();
        for _ in 0..1 + self.random.below(3) {
            let (own, operator) = (|| Symbol::Rule(rule), self.token());
            let (symbols, side) = match self.random.below(6) {
                0 => (vec![operator, own()], "all"),
                1 => (vec![own(), operator], "all"),
                2 => (vec![own(), operator, own(), self.token(), own()], "right"),
                _ => (
                    vec![own(), operator, own()],
                    *self.random.pick(&["left", "right", "none"]),
                ),
            };
            let mut alternative = self.finish(symbols);
            let level = 1 + self.random.below(12);
            alternative.attributes =
                format!(r#"#[precedence(level = "{level}")] #[assoc(side = "{side}")]"#);
            alternatives.push(alternative);
        }
    }

    fn symbol(&mut self, rule: usize, depth: usize) -> Symbol {
        let later = self.rule_count - rule - 1;
        match self.random.below(if depth == 0 { 4 } else { 11 }) {
            0 if later > 0 => Symbol::Rule(rule + 1 + self.random.below(later)),
            0..4 => self.token(),
            4 | 5 => Symbol::Repeat(self.solid(rule, depth), '?'),
            6 => Symbol::Repeat(self.solid(rule, depth), *self.random.pick(&['*', '+'])),
            7 => Symbol::Spanned(Box::new(self.symbol(rule, depth - 1))),
            8 => Symbol::List(self.solid(rule, depth), self.letter()),
            9 => Symbol::Maybe(self.solid(rule, depth), self.random.one_in(2)),
            _ => {
                let location = Symbol::Location(self.random.pick::<&str>(&["@L", "@R"]));
                let mut symbols = vec![self.symbol(rule, depth - 1)];
                symbols.insert(self.random.below(2), location);
                Symbol::Group(symbols, None)
            }
        }
    }

    /// A symbol that never matches nothing.
    fn solid(&mut self, rule: usize, depth: usize) -> Box<Symbol> {
        let token = self.token();
        if self.random.one_in(2) {
            return Box::new(token);
        }
        let symbols = vec![token, self.symbol(rule, depth - 1)];
        let selected = self.random.one_in(2).then(|| self.random.below(2));
        Box::new(Symbol::Group(symbols, selected))
    }

    fn token(&mut self) -> Symbol {
        Symbol::Token(self.letter())
    }

    fn letter(&mut self) -> char {
        let fresh = ('a'..='z').chain('A'..='Z').nth(self.tokens.len());
        match fresh.filter(|_| self.tokens.is_empty() || !self.random.one_in(5)) {
            Some(letter) => {
                self.tokens.push(letter);
                letter
            }
            None => *self.random.pick(&self.tokens),
        }
    }
}
