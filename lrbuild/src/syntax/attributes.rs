//! Reads each `#[…]` before an item, an alternative or a token into [`Attributes`].
//!
//! To add an attribute:
//!
//! 1. Add a field to [`Attributes`].
//! 2. List the name in [`Target::attributes`] for each place where it is allowed. The errors for
//!    unknown and misplaced attributes, and the editor's completion, come from those lists.
//! 3. Parse it: in `Reader::attribute` if it can stand without arguments, and otherwise in
//!    `Reader::arguments`. The catch-all arm there is for `allow`.
//! 4. Use the field in a pass of [`crate::lower`], whose header says which.
//! 5. Add it to the table in `docs/language.md`, and a test grammar to `lrbuild/tests/data/front`.
//!    If it changes how a parser behaves, draw it in `emit/tests/mixed/language.rs` too.

use super::ast::{Attributes, Name, Predicate, Reclassify, Side, Spelling, Token, Tree};
use super::reader::{ReadResult, Reader};
use super::tokens::Kind;
use crate::Algorithm;
use crate::backend::Backend;
use crate::diagnostic::{Diagnostic, nearest};
use crate::grammar::ConflictCounts;

/// What an attribute is attached to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Grammar,
    Rule,
    Alternative,
    MatchEntry,
    ExternToken,
    Example,
    Declaration,
}

#[cfg(feature = "cli")]
pub(crate) fn attribute_names() -> Vec<&'static str> {
    Target::ALL
        .iter()
        .flat_map(|it| it.attributes())
        .copied()
        .collect()
}

impl Target {
    const ALL: [Self; 7] = [
        Self::Grammar,
        Self::Rule,
        Self::Alternative,
        Self::MatchEntry,
        Self::ExternToken,
        Self::Example,
        Self::Declaration,
    ];

    fn attributes(self) -> &'static [&'static str] {
        match self {
            Self::Grammar => &[
                "algorithm",
                "backend",
                "conflicts",
                "case_insensitive",
                "tree",
                "allow",
                "LALR",
                "table_driven",
                "recursive_ascent",
                "test_all",
            ],
            Self::Rule => &[
                "cfg", "inline", "display", "allow", "node", "flatten", "fork",
            ],
            Self::Alternative => &[
                "cfg",
                "prec",
                "precedence",
                "assoc",
                "early",
                "node",
                "fork",
            ],
            Self::MatchEntry => &[
                "cfg",
                "display",
                "allow",
                "push",
                "pop",
                "contextual",
                "scan",
                "no_insert",
                "node",
                "switch",
                "continuation",
                "reclassify",
            ],
            Self::ExternToken => &["cfg", "display", "allow", "no_insert"],
            Self::Example => &["cfg", "exact"],
            Self::Declaration => &["cfg"],
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Grammar => "`grammar;`",
            Self::Rule => "a rule",
            Self::Alternative => "an alternative",
            Self::MatchEntry => "an entry of `match` or `mode`",
            Self::ExternToken => "a token of `extern`",
            Self::Example => "an example",
            Self::Declaration => "a declaration",
        }
    }
}

impl Reader<'_> {
    /// Reads any number of attributes. A bad one is reported and skipped; the item is still read.
    pub fn attributes(&mut self, target: Target) -> ReadResult<Attributes> {
        let mut attributes = Attributes::default();
        let mut seen = Vec::new();
        while self.at("#") && self.is_at(self.next + 1, "[") {
            let opener = self.next + 1;
            self.next = opener;
            self.skip_brackets()?;
            let end = std::mem::replace(&mut self.next, opener + 1);
            if let Err(error) = self.attribute(target, &mut seen, &mut attributes) {
                self.diagnostics.push(*error);
            }
            self.next = end;
        }
        Ok(attributes)
    }

    fn attribute(
        &mut self,
        target: Target,
        seen: &mut Vec<String>,
        attributes: &mut Attributes,
    ) -> ReadResult<()> {
        let name = self.word("the name of an attribute")?;
        if !target.attributes().contains(&name.text.as_str()) {
            return Err(misplaced(&name, target).into());
        }
        if seen.contains(&name.text) {
            let message = format!("`#[{}]` is given twice", name.text);
            return Err(Diagnostic::error(message).at(name.span).into());
        }
        match name.text.as_str() {
            "case_insensitive" => attributes.case_insensitive = true,
            "inline" => {
                attributes.inline = true;
                // lalrpop accepts `#[inline(always)]`, so arguments are ignored.
                if self.at("(") {
                    self.skip_brackets()?;
                }
            }
            "tree" => {
                let (has_actions, span) = (self.eat("("), name.span);
                attributes.tree = Some(Tree { has_actions, span });
                if has_actions {
                    self.expect("actions")?;
                    self.expect(")")?;
                }
            }
            "fork" => {
                attributes.fork = Some(0);
                if self.eat("(") {
                    self.key("rank")?;
                    attributes.fork = Some(self.number()?);
                    self.expect(")")?;
                }
            }
            "continuation" => attributes.continuation = true,
            "flatten" => attributes.flatten = Some(name.span),
            "exact" => attributes.exact = true,
            "early" => attributes.early = true,
            "no_insert" => attributes.no_insert = Some(name.span),
            "pop" => attributes.pop = true,
            "contextual" => attributes.contextual = true,
            // These select lalrpop's back ends. Our default accepts every grammar that they do.
            "LALR" | "table_driven" | "recursive_ascent" | "test_all" => {}
            _ => {
                self.expect("(")?;
                self.arguments(&name, attributes)?;
                self.eat(",");
                self.expect(")")?;
            }
        }
        if !matches!(&*name.text, "cfg" | "reclassify") {
            seen.push(name.text);
        }
        self.expect("]")
    }

    fn arguments(&mut self, name: &Name, attributes: &mut Attributes) -> ReadResult<()> {
        match name.text.as_str() {
            "cfg" => attributes.cfg.push(self.predicate()?),
            "display" => attributes.display = Some(self.string()?),
            "algorithm" => attributes.algorithm = Some(self.algorithm()?),
            "backend" if self.eat("direct") => attributes.backend = Backend::Direct,
            "backend" if self.eat("tables") => attributes.backend = Backend::Tables,
            "backend" => return Err(self.unexpected("`direct` or `tables`")),
            "conflicts" => {
                let counts = self.conflict_counts()?;
                attributes.conflicts = Some((counts, name.span.to(self.span())));
            }
            "prec" => attributes.prec = Some(self.precedence_token("a token or a name")?),
            "precedence" => {
                self.key("level")?;
                attributes.tier = Some(self.number()?);
            }
            "assoc" => attributes.assoc = Some((self.side()?, name.span.to(self.span()))),
            "push" => attributes.push = Some(self.word("the name of a mode")?),
            "switch" => attributes.switch = Some(self.word("the name of a mode")?),
            "reclassify" => {
                let Name { text, span } = self.word("the name of a token")?;
                let spelling = Spelling::Name(text);
                self.expect("if")?;
                let (token, test) = (Token { spelling, span }, self.path()?);
                attributes.reclassify.push(Reclassify { token, test });
            }
            "node" => attributes.node = Some(self.word("the name of a kind")?),
            "scan" => attributes.scan = Some(self.path()?),
            _ => {
                self.expect("unused")?;
                attributes.allow_unused = true;
            }
        }
        Ok(())
    }

    fn key(&mut self, key: &str) -> ReadResult<()> {
        self.expect(key)?;
        self.expect("=")
    }

    /// Reads a number, with or without quotes.
    fn number<T: std::str::FromStr>(&mut self) -> ReadResult<T> {
        let number = self.text().trim_matches('"').parse();
        let number = number.map_err(|_| self.unexpected("a whole number"))?;
        self.next += 1;
        Ok(number)
    }

    fn algorithm(&mut self) -> ReadResult<Algorithm> {
        let algorithm = Algorithm::from_keyword(self.text())
            .ok_or_else(|| self.unexpected("`lr0`, `slr`, `lalr`, `ielr` or `lr1`"))?;
        self.next += 1;
        Ok(algorithm)
    }

    fn conflict_counts(&mut self) -> ReadResult<ConflictCounts> {
        let mut counts = ConflictCounts::default();
        while !self.at(")") {
            let count = match self.text() {
                "shift_reduce" => &mut counts.shift_reduce,
                "reduce_reduce" => &mut counts.reduce_reduce,
                _ => return Err(self.unexpected("`shift_reduce` or `reduce_reduce`")),
            };
            self.key(self.text())?;
            *count = self.number()?;
            if !self.eat(",") {
                break;
            }
        }
        Ok(counts)
    }

    fn side(&mut self) -> ReadResult<Side> {
        self.key("side")?;
        let side = match self.text().trim_matches('"') {
            "left" => Side::Left,
            "right" => Side::Right,
            "none" => Side::None,
            "all" => Side::All,
            _ => return Err(self.unexpected(r#"`"left"`, `"right"`, `"none"` or `"all"`"#)),
        };
        self.next += 1;
        Ok(side)
    }

    fn predicate(&mut self) -> ReadResult<Predicate> {
        let name = self.word("`feature`, `not`, `all` or `any`")?;
        if matches!(name.text.as_str(), "not" | "all" | "any") {
            self.expect("(")?;
            let parts = self.list(")", |reader| reader.nested(Self::predicate))?;
            return Ok(match name.text.as_str() {
                "not" => Predicate::Not(Box::new(Predicate::All(parts))),
                "all" => Predicate::All(parts),
                _ => Predicate::Any(parts),
            });
        }
        if name.text == "feature" {
            self.expect("=")?;
            return self.string().map(Predicate::Feature);
        }
        if self.eat("=") && self.kind() == Kind::String {
            self.next += 1;
        }
        let message = format!("`{}` is never set: a grammar sees only features", name.text);
        self.diagnostics
            .push(Diagnostic::warning(message).at(name.span));
        Ok(Predicate::Any(Vec::new()))
    }
}

fn misplaced(name: &Name, target: Target) -> Diagnostic {
    let Name { text, span } = name;
    let homes = Target::ALL.into_iter();
    let homes = homes.filter(|it| it.attributes().contains(&text.as_str()));
    let homes: Vec<_> = homes.map(Target::description).collect();
    if !homes.is_empty() {
        let here = target.description();
        return Diagnostic::error(format!("`#[{text}]` cannot stand on {here}"))
            .at(*span)
            .help(format!("it belongs on {}", homes.join(", or on ")));
    }
    let error = Diagnostic::error(format!("unknown attribute `{text}`")).at(*span);
    match nearest(text, target.attributes().iter().copied()) {
        Some(known) => error.help(format!("did you mean `{known}`?")),
        None => {
            let known = target.attributes().join("`, `");
            error.help(format!("{} takes `{known}`", target.description()))
        }
    }
}
