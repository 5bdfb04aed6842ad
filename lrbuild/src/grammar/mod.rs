//! A flat context-free grammar. The `.lr` and yacc readers both produce it, and it is the only
//! input to the automaton. It has no types, actions, macros or repetition.

mod analysis;
mod check;
mod shortest;
#[cfg(test)]
mod tests;
#[cfg(feature = "cli")]
mod useless;

pub(crate) use analysis::{Analysis, RuleSet, nullable_rules, reachable_rules};
pub(crate) use check::{check, unproductive};
pub(crate) use shortest::Shortest;
#[cfg(feature = "cli")]
pub(crate) use useless::{Reduced, without_useless_rules};

use crate::Algorithm;
use crate::collections::{IdSet, IdVec, define_id};
use crate::diagnostic::Span;

define_id!(TerminalId);
define_id!(RuleId);
define_id! {
    /// Ids follow the order of the source, so the smaller wins a reduce/reduce conflict.
    ProductionId
}
define_id! {
    /// A level of precedence. A larger id binds tighter.
    LevelId
}

pub(crate) type TerminalSet = IdSet<TerminalId>;

impl TerminalId {
    /// The end of input, named `$`.
    pub const END: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Terminal(TerminalId),
    Rule(RuleId),
}

#[derive(Clone, Debug)]
pub(crate) struct Grammar {
    /// In the order in which a syntax error lists the expected ones.
    pub terminals: IdVec<TerminalId, Terminal>,
    pub rules: IdVec<RuleId, Rule>,
    pub productions: IdVec<ProductionId, Production>,
    pub levels: IdVec<LevelId, Level>,
    pub entries: Vec<Entry>,
    /// The terminal that stands for a recovered error: `!`, or yacc's `error`.
    pub error: Option<TerminalId>,
    /// The algorithm that the file asks for.
    pub algorithm: Option<Algorithm>,
    pub conflicts: ConflictPolicy,
    /// Whether advice should be given in yacc's notation.
    pub is_yacc: bool,
    pub examples: Vec<Example>,
}

/// An invalid input that the grammar gives as an example, with the message for its syntax error.
#[derive(Clone, Debug)]
pub(crate) struct Example {
    /// An index into [`Grammar::entries`].
    pub entry: usize,
    pub input: ExampleInput,
    /// Whether the message applies only when the unexpected terminal is the same as in this input.
    pub is_exact: bool,
    pub message: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExampleInput {
    Text(String),
    Tokens(Vec<TerminalId>),
}

#[derive(Clone, Debug)]
pub(crate) struct Terminal {
    /// As the grammar spells it, with any quotes: `"+"`, `r"[0-9]+"`, `NUMBER`, `'+'`.
    pub name: String,
    /// The pattern, if the terminal is named by a regex.
    pub regex: Option<String>,
    /// What messages to the parser's users call it, if the grammar says.
    pub display: Option<String>,
    /// Whether a repair may insert this terminal. `#[no_insert]` forbids it.
    pub may_insert: bool,
    pub level: Option<LevelId>,
    pub span: Span,
}

impl Terminal {
    /// The spelling in the `expected` list of a `ParseError`. A regex is spelt as lalrpop spells
    /// it, with escapes inside a raw string, because existing crates assert that text in their
    /// tests.
    pub fn name_at_run_time(&self) -> String {
        match &self.regex {
            Some(regex) => format!("r#{regex:?}#"),
            None => self.name.clone(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    /// Written in the user's notation, even for a generated rule: `Expr`, `Comma<Expr>`,
    /// `("," Expr)+`.
    pub name: String,
    /// What messages to the parser's users call it, if the grammar says.
    pub display: Option<String>,
    pub origin: Origin,
    pub productions: Vec<ProductionId>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The user wrote it, perhaps as a macro.
    Written,
    /// It stands for a repetition, a tier of `#[precedence]` or a mid-rule action.
    Generated,
    /// The `S'` of an [`Entry`].
    Start,
}

#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub rule: RuleId,
    pub symbols: Vec<Symbol>,
    /// The level given by `#[prec]`, or else the level of the last terminal.
    pub level: Option<LevelId>,
    pub timing: Timing,
    /// The rank, if the production is marked `#[fork]`. Ranks decide between the parses of an
    /// ambiguous input.
    pub fork: Option<u32>,
    /// Covers the symbols of the alternative that it came from, but not the action.
    pub span: Span,
}

/// Whether a production is reduced before or after the token that follows it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timing {
    /// Either: it runs no user code, so the difference cannot be observed.
    Any,
    /// Before, as it is marked `#[early]`.
    Early,
    /// After, as it runs the action at this span.
    Action(Span),
    /// After, as it is empty and reads its location, which is the start of that token.
    Location,
}

#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub associativity: Associativity,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    /// Two operators of this level in a row are a syntax error.
    Nonassoc,
    /// The level only sets a precedence: two of its operators in a row remain a conflict.
    Unspecified,
}

/// A rule at which parsing can start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub rule: RuleId,
    /// `S' → S $`. It is never reduced: the parser accepts where it would shift `$`.
    pub production: ProductionId,
}

/// How to treat the conflicts that precedence does not settle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConflictPolicy {
    Deny,
    /// They get the default resolution if there are exactly this many, as declared at the span.
    Expect(ConflictCounts, Span),
    /// They get the default resolution and a warning, as in a yacc file without `%expect`.
    #[cfg_attr(not(any(test, feature = "cli")), expect(dead_code))]
    Warn,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ConflictCounts {
    /// The pairs of a state and a terminal that have both a shift and a reduction.
    pub shift_reduce: usize,
    /// The reductions beyond the first, summed over all pairs of a state and a terminal.
    pub reduce_reduce: usize,
}

impl Grammar {
    pub fn new() -> Self {
        let mut grammar = Self {
            terminals: IdVec::new(),
            rules: IdVec::new(),
            productions: IdVec::new(),
            levels: IdVec::new(),
            entries: Vec::new(),
            error: None,
            algorithm: None,
            conflicts: ConflictPolicy::Deny,
            is_yacc: false,
            examples: Vec::new(),
        };
        grammar.add_terminal("$", Span::default());
        grammar
    }

    pub fn add_terminal(&mut self, name: impl Into<String>, span: Span) -> TerminalId {
        self.terminals.push(Terminal {
            name: name.into(),
            regex: None,
            display: None,
            may_insert: true,
            level: None,
            span,
        })
    }

    pub fn add_rule(&mut self, name: impl Into<String>, origin: Origin, span: Span) -> RuleId {
        self.rules.push(Rule {
            name: name.into(),
            display: None,
            origin,
            productions: Vec::new(),
            span,
        })
    }

    /// The production gets the level that its last terminal has now, so set those levels first.
    pub fn add_production(
        &mut self,
        rule: RuleId,
        symbols: Vec<Symbol>,
        span: Span,
    ) -> ProductionId {
        let last_terminal = symbols.iter().rev().find_map(|symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Rule(_) => None,
        });
        let production = self.productions.push(Production {
            rule,
            symbols,
            level: last_terminal.and_then(|terminal| self.terminals[terminal].level),
            timing: Timing::Any,
            fork: None,
            span,
        });
        self.rules[rule].productions.push(production);
        production
    }

    /// Adds the start rule `S' → S $` for `rule`. Call this last, so that the start rules come
    /// after all the rules that the user wrote.
    pub fn add_entry(&mut self, rule: RuleId) {
        let span = self.rules[rule].span;
        let start = self.add_rule(format!("{}'", self.rules[rule].name), Origin::Start, span);
        let symbols = vec![Symbol::Rule(rule), Symbol::Terminal(TerminalId::END)];
        let production = self.add_production(start, symbols, span);
        self.entries.push(Entry { rule, production });
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// Formats a production for a message: `Expr = Expr "+" Expr`, or `List = ε`.
    pub fn describe(&self, production: ProductionId) -> String {
        let Production { rule, symbols, .. } = &self.productions[production];
        let names: Vec<_> = symbols.iter().map(|&symbol| self.name(symbol)).collect();
        let body = if names.is_empty() {
            "ε".to_owned()
        } else {
            names.join(" ")
        };
        format!("{} = {body}", self.rules[*rule].name)
    }

    /// An empty set with capacity for all the terminals.
    pub fn no_terminals(&self) -> TerminalSet {
        TerminalSet::new(self.terminals.len())
    }
}
