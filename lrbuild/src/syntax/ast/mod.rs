//! A `.lr` file as it was written. No name in it has been checked.

mod declarations;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

pub(crate) use super::messages::{Example, ExampleInput};
use super::outline::OutlineItem;
use crate::Algorithm;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::ConflictCounts;
pub(crate) use declarations::{
    AssociatedType, Extern, ExternToken, Fragment, Layout, Level, MatchEntry, Mode,
};

#[derive(Clone, Debug, Default)]
pub(crate) struct File {
    pub header: Header,
    pub inner_attributes: Vec<String>,
    pub uses: Vec<Use>,
    /// The contents of the `rust` blocks.
    pub items: Vec<(Attributes, Code)>,
    pub rules: Vec<Rule>,
    /// A `match` block is the mode `main`.
    pub modes: Vec<Mode>,
    pub externs: Vec<Extern>,
    pub layouts: Vec<Layout>,
    pub fragments: Vec<Fragment>,
    pub examples: Vec<Example>,
    /// The lines of the `precedence` block, loosest first.
    pub levels: Vec<Level>,
    /// The spans of the blocks that declare tokens, so that `lrbuild rewrite` can copy them.
    #[cfg(feature = "cli")]
    pub token_blocks: Vec<Span>,
    pub damage: Damage,
    /// Every item, in the order in which they end. An `include` follows the items that it adds.
    pub outline: Vec<OutlineItem>,
    /// The spans of embedded Rust: actions, types and patterns. They may nest.
    pub rust: Vec<Span>,
}

/// What syntax errors kept out of the file. Lowering uses this to suppress follow-on errors.
#[derive(Clone, Debug, Default)]
pub(crate) struct Damage {
    pub any: bool,
    /// Whether an item other than a rule or a `use` was lost, so that the tokens are not known.
    pub declarations: bool,
    /// Whether any name at all may have lost its definition: an unclosed comment or string
    /// swallowed the rest of the file, or an `include` failed.
    pub rest_of_file: bool,
    /// The names that the lost items may have defined.
    pub names: Vec<String>,
}

/// `grammar<…>(…) where …;`
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub attributes: Attributes,
    pub generics: Vec<String>,
    pub parameters: Vec<(Name, String)>,
    pub bounds: Vec<String>,
    pub span: Span,
    /// The offset just after the header's `;`.
    pub end: usize,
}

/// An identifier. Equality and hashing ignore the span.
#[derive(Clone, Debug, Eq)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// Rust, exactly as the file has it at `span`.
#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Use {
    pub attributes: Attributes,
    pub path: Code,
}

/// The attributes of any item, alternative or token. The reader sets only the fields that are
/// allowed there; `syntax/attributes.rs` has the lists.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attributes {
    /// The predicates of each `#[cfg]`. All must hold.
    pub cfg: Vec<Predicate>,
    pub allow_unused: bool,
    pub display: Option<String>,
    pub algorithm: Option<Algorithm>,
    pub conflicts: Option<(ConflictCounts, Span)>,
    pub backend: crate::backend::Backend,
    pub case_insensitive: bool,
    pub inline: bool,
    pub early: bool,
    pub prec: Option<Token>,
    /// The `level` of `#[precedence]`.
    pub tier: Option<u32>,
    pub assoc: Option<(Side, Span)>,
    pub push: Option<Name>,
    pub pop: bool,
    pub contextual: bool,
    pub no_insert: Option<Span>,
    pub scan: Option<Code>,
    pub tree: Option<Tree>,
    pub node: Option<Name>,
    pub flatten: Option<Span>,
    /// The rank of `#[fork]`, which is 0 unless it is given.
    pub fork: Option<u32>,
    pub switch: Option<Name>,
    pub continuation: bool,
    pub exact: bool,
    pub reclassify: Vec<Reclassify>,
}

/// `#[reclassify(TOKEN if test)]`
#[derive(Clone, Debug)]
pub(crate) struct Reclassify {
    pub token: Token,
    pub test: Code,
}

/// `#[tree]` or `#[tree(actions)]`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tree {
    pub has_actions: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Predicate {
    Feature(String),
    Not(Box<Predicate>),
    All(Vec<Predicate>),
    Any(Vec<Predicate>),
}

/// The `side` of `#[assoc]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
    None,
    All,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub attributes: Attributes,
    pub docs: Vec<String>,
    pub visibility: Option<String>,
    pub name: Name,
    /// A rule with parameters is a macro.
    pub parameters: Vec<Name>,
    pub ty: Option<Vec<TypePart>>,
    pub alternatives: Vec<Alternative>,
    /// Whether lowering split this rule off as one level of a rule with `#[precedence]`.
    pub is_tier: bool,
    /// For such a tier, the name of the original rule.
    pub tier_of: Option<String>,
}

/// A piece of a Rust type, with the normalised spacing of [`Type`](crate::program::Type).
#[derive(Clone, Debug)]
pub(crate) enum TypePart {
    Text(String),
    /// An identifier that is a whole type, and so may be a macro's parameter.
    Word(String),
    /// `#Symbol#`
    Of(Symbol),
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub attributes: Attributes,
    pub docs: Vec<String>,
    pub symbols: Vec<Symbol>,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
    /// The span of the symbols, or of the arrow if there are none.
    pub span: Span,
}

/// `if X == "text"`, with `!=`, `~~` or `!~` in place of `==`.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub parameter: Name,
    pub is_regex: bool,
    pub negated: bool,
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Code(ActionCode),
    /// `=>@L` or `=>@R`
    Location(Edge),
}

#[derive(Clone, Debug)]
pub(crate) struct ActionCode {
    pub code: Code,
    pub fallible: bool,
    pub placeholders: Vec<Placeholder>,
    /// The error, if the action runs into the next alternative. `code` is then `unreachable!()`.
    pub fault: Option<Box<Diagnostic>>,
}

/// A `<>` in action code.
#[derive(Clone, Debug)]
pub(crate) struct Placeholder {
    /// The byte range within the action's text.
    pub range: Range<usize>,
    pub kind: PlaceholderKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PlaceholderKind {
    Expression,
    /// `Point { <> }`
    Fields,
    /// `"{<>}"`
    Format,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Edge {
    /// `@L`
    Left,
    /// `@R`
    Right,
}

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub kind: SymbolKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum SymbolKind {
    /// A quoted terminal, or a name: that of a rule, a token or a macro's parameter.
    Word(Spelling),
    Macro(Name, Vec<Symbol>),
    /// The alternatives between parentheses.
    Group(Vec<Vec<Symbol>>),
    Repeat(Box<Symbol>, Repetition),
    /// `<X>`
    Selected(Box<Symbol>),
    /// `<name:X>`
    Bound(Pattern, Box<Symbol>),
    Location(Edge),
    /// `!`
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Repetition {
    Star,
    Plus,
    Optional,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pattern {
    Name { name: Name, mutable: bool },
    Tuple(Vec<Pattern>),
}

/// How a grammar refers to a token or a rule: `"+"`, `r"[0-9]+"` or `NAME`. It displays as in the
/// `expected` list of a syntax error.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Spelling {
    /// With its escapes resolved.
    Literal(String),
    Regex(String),
    Name(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub spelling: Spelling,
    pub span: Span,
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl Symbol {
    /// Calls `visit` on this symbol and then on all within it, from left to right.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Symbol)) {
        visit(self);
        match &self.kind {
            SymbolKind::Macro(_, arguments) => arguments.iter().for_each(|it| it.walk(visit)),
            SymbolKind::Group(choices) => choices.iter().flatten().for_each(|it| it.walk(visit)),
            SymbolKind::Repeat(inner, _)
            | SymbolKind::Selected(inner)
            | SymbolKind::Bound(_, inner) => inner.walk(visit),
            SymbolKind::Word(_) | SymbolKind::Location(_) | SymbolKind::Error => {}
        }
    }
}

impl Rule {
    /// Returns the errors of this rule's actions that run into the next alternative.
    pub fn faults(&self) -> impl Iterator<Item = &Diagnostic> {
        self.alternatives.iter().filter_map(|it| match &it.action {
            Some(Action::Code(code)) => code.fault.as_deref(),
            _ => None,
        })
    }

    pub fn has_parameter(&self, spelling: &Spelling) -> bool {
        matches!(spelling, Spelling::Name(name) if self.parameters.iter().any(|it| it.text == *name))
    }

    /// Calls `visit` on every symbol, at any depth, of its type and alternatives.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Symbol)) {
        for part in self.ty.iter().flatten() {
            if let TypePart::Of(symbol) = part {
                symbol.walk(visit);
            }
        }
        for alternative in &self.alternatives {
            for symbol in &alternative.symbols {
                symbol.walk(visit);
            }
        }
    }
}

impl Pattern {
    /// Prints the pattern, with `mutability` before each mutable name. With `""`, the result is
    /// also the expression that rebuilds the matched value.
    pub fn spell(&self, mutability: &str) -> String {
        match self {
            Self::Name { name, mutable } if *mutable => format!("{mutability}{}", name.text),
            Self::Name { name, .. } => name.text.clone(),
            Self::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| part.spell(mutability)).collect();
                format!("({})", parts.join(", "))
            }
        }
    }

    /// Returns the names that the pattern binds, from left to right.
    pub fn names(&self) -> Vec<&Name> {
        match self {
            Self::Name { name, .. } if name.text == "_" => Vec::new(),
            Self::Name { name, .. } => vec![name],
            Self::Tuple(parts) => parts.iter().flat_map(Self::names).collect(),
        }
    }
}

impl Spelling {
    /// The name of the error token `!` in the `precedence` block and in `#[prec]`.
    pub fn error() -> Self {
        Self::Name("!".to_owned())
    }
}

impl fmt::Display for Spelling {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => formatter.write_str(name),
            Self::Literal(text) => write!(formatter, "{text:?}"),
            // A name has to stay on one line.
            Self::Regex(text) if text.contains(char::is_control) => {
                write!(formatter, "r#{text:?}#")
            }
            Self::Regex(text) => formatter.write_str(&super::raw_string(text)),
        }
    }
}
