//! [`Program`], the result of lowering a `.lr` file: the flat [`Grammar`], and the types, actions,
//! tokens and tree that later stages need to write Rust.
//!
//! The automaton sees only the grammar. Everything else is kept beside it, indexed by its ids.

mod tokens;
mod tree;
mod types;
mod values;

pub(crate) use tokens::{
    ExternalToken, ExternalTokens, Layout, LexerSpec, Mode, ModeId, Pattern, PatternText,
    Reclassification, Switch, TokenSource,
};
pub(crate) use tree::{
    Build, BuildStep, Choice, Count, Item, KindId, NodeKind, Part, TreeSpec, View,
};
pub(crate) use types::{Builtin, Type};
pub(crate) use values::{Action, ActionId, Binding, Place, Recipe, Step, Value};

use crate::backend::Backend;
use crate::collections::IdVec;
use crate::diagnostic::Span;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};

#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub grammar: Grammar,
    pub header: Header,
    /// One for each of the grammar's entries.
    pub entries: Vec<EntryPoint>,
    pub tokens: TokenSource,
    pub types: Types,
    /// How each production computes its value. The recipe of a start production is never run.
    pub recipes: IdVec<ProductionId, Recipe>,
    pub actions: IdVec<ActionId, Action>,
    pub unreached: Unreached,
    pub tree: Option<TreeSpec>,
    pub backend: Backend,
}

impl Program {
    /// Whether `parse` and `repair` return the tree, so that no values are computed.
    pub fn has_only_a_tree(&self) -> bool {
        self.tree.as_ref().is_some_and(|it| !it.has_actions)
    }
}

/// The types and actions of unreachable rules that may refer to the user's own items. They are
/// emitted only so that rustc does not report those items as unused.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unreached {
    pub types: Vec<Type>,
    pub actions: Vec<Action>,
}

impl Unreached {
    pub fn mention(&self, word: &str) -> bool {
        self.types.iter().any(|it| it.0.contains(word))
            || self.actions.iter().any(|it| it.body.text.contains(word))
    }
}

/// The Rust around `grammar;`, as the user wrote it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    /// The text between each `use` and its `;`.
    pub uses: Vec<Code>,
    /// The contents of the `rust` blocks.
    pub items: Vec<Code>,
    /// The text between each `#![` and its `]`.
    pub attributes: Vec<String>,
    /// The generic parameters without their bounds: `'a`, `T` or `const N: usize`. Lifetimes come
    /// first. With the built-in lexer, `'input` is among them.
    pub generics: Vec<String>,
    /// The predicates of the `where` clause.
    pub bounds: Vec<String>,
    /// The declared parameters, which do not include the built-in lexer's `input`.
    pub parameters: Vec<Parameter>,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: String,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub(crate) struct EntryPoint {
    /// `Expr` for `ExprParser`. It is an identifier.
    pub name: String,
    /// `pub`, `pub(crate)`, `pub(in some::path)`.
    pub visibility: String,
    /// The lines of its doc comment, without the `///`.
    pub docs: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Types {
    pub location: Type,
    pub token: Type,
    pub error: Type,
    pub terminals: IdVec<TerminalId, Type>,
    pub rules: IdVec<RuleId, Type>,
}

impl EntryPoint {
    pub fn parser_name(&self) -> String {
        format!("{}Parser", self.name.trim_start_matches("r#"))
    }
}

impl Types {
    pub fn of(&self, symbol: Symbol) -> &Type {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal],
            Symbol::Rule(rule) => &self.rules[rule],
        }
    }
}

/// Rust from the grammar file. Line breaks are preserved, so line `n` of `text` is `n` lines below
/// the start of `span`.
#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub text: String,
    pub span: Span,
}
