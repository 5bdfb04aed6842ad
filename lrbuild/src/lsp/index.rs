//! An index of every definition and use of a name in a grammar, for navigation, completion and
//! highlighting.
//!
//! It is built from the syntax tree alone, and tolerates syntax errors. `List<T> = T Item;` gives
//! four [`Occurrence`]s: the definitions of the macro `List` and of its parameter `T`, a use of
//! that parameter, and a use of the symbol `Item`.

use crate::collections::StableSort;
use crate::diagnostic::{Diagnostics, Source, Span};
use crate::syntax::ast::{Attributes, ExampleInput, File, Name, Rule, Spelling, SymbolKind, Token};
use crate::syntax::{self, Item, Kind, OutlineItem};

/// What an occurrence refers to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Referent {
    /// A rule, a macro or a terminal.
    Symbol(Spelling),
    /// A macro's parameter. The number is the offset of the macro's name.
    Parameter(usize, String),
    Mode(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DefinitionKind {
    Rule,
    Macro,
    Token,
    Parameter,
    Mode,
}

pub(super) struct Occurrence {
    pub referent: Referent,
    pub span: Span,
    /// `None` for a use.
    pub defines: Option<DefinitionKind>,
}

pub(super) struct Index {
    pub file: File,
    /// In the order of the text.
    pub occurrences: Vec<Occurrence>,
}

impl Index {
    pub fn new(source: &Source) -> Self {
        let file = syntax::parse(source, &mut Diagnostics::default());
        let mut found = Collector::default();
        file.rules.iter().for_each(|it| found.rule(it));
        found.declarations(&file);
        for part in 0..source.parts.len() {
            let is_broken_here =
                |it: &&OutlineItem| it.is_broken && source.part_at(it.span.start) == part;
            let broken = Vec::from_iter(file.outline.iter().filter(is_broken_here));
            if !broken.is_empty() {
                found.guesses(source, &syntax::lexemes(source, part, &file), &broken);
            }
        }
        let mut occurrences = found.0;
        occurrences.stable_sort_by_key(|it| (it.span, it.defines.is_none()));
        occurrences.dedup_by_key(|it| it.span);
        // A name in `precedence` that has no other definition is defined there.
        for level in file
            .levels
            .iter()
            .flat_map(|it| &it.tokens)
            .filter(|it| matches!(it.spelling, Spelling::Name(_)))
        {
            let referent = Referent::Symbol(level.spelling.clone());
            if !occurrences
                .iter()
                .any(|it| it.referent == referent && it.defines.is_some())
            {
                occurrences
                    .iter_mut()
                    .filter(|it| it.span == level.span)
                    .for_each(|it| it.defines = Some(DefinitionKind::Token));
            }
        }
        Self { file, occurrences }
    }

    /// Returns the occurrence at `offset`. Where two touch, the later one wins.
    pub fn at(&self, offset: usize) -> Option<&Occurrence> {
        self.occurrences.iter().rfind(|it| it.span.touches(offset))
    }

    pub fn all<'a>(&'a self, referent: &'a Referent) -> impl Iterator<Item = &'a Occurrence> {
        self.occurrences
            .iter()
            .filter(move |it| it.referent == *referent)
    }

    pub fn definitions(&self) -> impl Iterator<Item = (&Occurrence, DefinitionKind)> {
        self.occurrences
            .iter()
            .filter_map(|it| Some((it, it.defines?)))
    }

    /// Returns the top-level item that contains `span`.
    pub fn item_around(&self, span: Span) -> Option<&OutlineItem> {
        self.file
            .outline
            .iter()
            .rfind(|it| it.span.touches(span.start) && it.span.touches(span.end))
    }
}

pub(super) fn named(name: &str) -> Referent {
    Referent::Symbol(Spelling::Name(name.to_owned()))
}

#[derive(Default)]
struct Collector(Vec<Occurrence>);

impl Collector {
    fn add(&mut self, referent: Referent, span: Span, defines: Option<DefinitionKind>) {
        self.0.push(Occurrence {
            referent,
            span,
            defines,
        });
    }

    fn tokens<'a>(
        &mut self,
        tokens: impl IntoIterator<Item = &'a Token>,
        defines: Option<DefinitionKind>,
    ) {
        for token in tokens {
            self.add(
                Referent::Symbol(token.spelling.clone()),
                token.span,
                defines,
            );
        }
    }

    fn mode(&mut self, name: &Name, defines: Option<DefinitionKind>) {
        self.add(Referent::Mode(name.text.clone()), name.span, defines);
    }

    fn rule(&mut self, rule: &Rule) {
        let class = if rule.parameters.is_empty() {
            DefinitionKind::Rule
        } else {
            DefinitionKind::Macro
        };
        self.add(named(&rule.name.text), rule.name.span, Some(class));
        let referent = |spelling: &Spelling| match rule.has_parameter(spelling) {
            true => Referent::Parameter(rule.name.span.start, spelling.to_string()),
            false => Referent::Symbol(spelling.clone()),
        };
        let of_name = |name: &Name| referent(&Spelling::Name(name.text.clone()));
        for parameter in &rule.parameters {
            self.add(
                of_name(parameter),
                parameter.span,
                Some(DefinitionKind::Parameter),
            );
        }
        rule.walk(&mut |symbol| match &symbol.kind {
            SymbolKind::Word(spelling) => self.add(referent(spelling), symbol.span, None),
            SymbolKind::Macro(name, _) => self.add(of_name(name), name.span, None),
            _ => {}
        });
        for alternative in &rule.alternatives {
            if let Some(condition) = &alternative.condition {
                self.add(
                    of_name(&condition.parameter),
                    condition.parameter.span,
                    None,
                );
            }
            if let Some(token) = &alternative.attributes.prec {
                self.add(referent(&token.spelling), token.span, None);
            }
        }
    }

    fn entry_attributes(&mut self, attributes: &Attributes) {
        attributes
            .push
            .iter()
            .chain(&attributes.switch)
            .for_each(|it| self.mode(it, None));
        self.tokens(attributes.reclassify.iter().map(|it| &it.token), None);
    }

    fn declarations(&mut self, file: &File) {
        let token = Some(DefinitionKind::Token);
        for mode in &file.modes {
            self.mode(&mode.name, Some(DefinitionKind::Mode));
            mode.includes.iter().for_each(|it| self.mode(&it.0, None));
            for entry in &mode.entries {
                self.tokens(&entry.token, token);
                self.entry_attributes(&entry.attributes);
            }
        }
        self.tokens(
            file.externs
                .iter()
                .flat_map(|it| &it.tokens)
                .map(|it| &it.token),
            token,
        );
        self.tokens(file.levels.iter().flat_map(|it| &it.tokens), None);
        for layout in &file.layouts {
            self.tokens(
                [&layout.newline, &layout.indent, &layout.dedent]
                    .into_iter()
                    .flatten(),
                token,
            );
            self.tokens(layout.after.iter().flatten().chain(&layout.brackets), None);
        }
        for example in &file.examples {
            example
                .entry
                .iter()
                .for_each(|it| self.add(named(&it.text), it.span, None));
            if let ExampleInput::Tokens(tokens) = &example.input {
                self.tokens(tokens, None);
            }
        }
    }

    /// Indexes the items with syntax errors, which have no tree, by taking every word for a symbol.
    fn guesses(&mut self, source: &Source, lexemes: &[syntax::Lexeme], broken: &[&OutlineItem]) {
        let words = lexemes.iter().filter(|it| {
            it.within.is_none() && matches!(it.kind, Some(Kind::Word | Kind::Backticked))
        });
        for word in words {
            let last =
                broken[..broken.partition_point(|it| it.span.start <= word.span.start)].last();
            if let Some(item) = last.filter(|it| it.span.touches(word.span.end)) {
                let defines = (item.kind == Some(Item::Rule) && item.name == word.span)
                    .then_some(DefinitionKind::Rule);
                self.add(
                    named(source.text[word.span.range()].trim_matches('`')),
                    word.span,
                    defines,
                );
            }
        }
    }
}
