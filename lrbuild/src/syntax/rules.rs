//! Reads rules, their alternatives and their symbols.

use super::ast::{
    Action, Alternative, Attributes, Condition, Edge, Pattern, Repetition, Rule, Symbol, SymbolKind,
};
use super::attributes::Target;
use super::reader::{ReadResult, Reader};
use super::tokens::Kind;
use crate::diagnostic::Diagnostic;

const COMPARISONS: [&str; 4] = ["==", "!=", "~~", "!~"];

impl Reader<'_> {
    /// Reads a rule whose attributes, already read, start at the token `first`.
    pub fn rule(&mut self, first: usize, attributes: Attributes) -> ReadResult<Rule> {
        let docs = self.docs_from(first);
        let visibility = self.visibility()?;
        let name = self.name("a rule")?;
        let mut parameters = Vec::new();
        if self.eat("<") {
            parameters = self.list(">", |reader| reader.name("the name of a parameter"))?;
        }
        let ty = self.eat(":").then(|| self.rule_type()).transpose()?;
        if self.at("=>") || !self.eat("=") {
            return Err(self.unexpected(if ty.is_some() { "`=`" } else { "`:` or `=`" }));
        }
        Ok(Rule {
            attributes,
            docs,
            visibility,
            name,
            parameters,
            ty,
            alternatives: self.alternatives()?,
            is_tier: false,
            tier_of: None,
        })
    }

    /// The lines of the doc comments before and among the tokens from `first` to the cursor.
    fn docs_from(&self, first: usize) -> Vec<String> {
        let start = first
            .checked_sub(1)
            .map_or(0, |it| self.tokens[it].span.end);
        let from = self.docs.partition_point(|doc| doc.start < start);
        let to = self
            .docs
            .partition_point(|doc| doc.start < self.span().start);
        let mut lines = Vec::new();
        for doc in &self.docs[from..to.max(from)] {
            let comment = &self.source.text[doc.range()];
            match comment.strip_prefix("///") {
                Some(line) => lines.push(line.to_owned()),
                None => {
                    let inside = comment[3..comment.len() - 2].trim().lines();
                    let bare = inside.map(|line| line.trim().trim_start_matches('*').trim());
                    lines.extend(bare.map(|line| format!(" {line}").trim_end().to_owned()));
                }
            }
        }
        lines
    }

    fn visibility(&mut self) -> ReadResult<Option<String>> {
        if self.is_rule_name(self.next) || !self.eat("pub") {
            return Ok(None);
        }
        if !self.eat("(") {
            return Ok(Some("pub".to_owned()));
        }
        let prefix = if self.eat("in") { "in " } else { "" };
        let path = self.path()?.text;
        self.expect(")")?;
        Ok(Some(format!("pub({prefix}{path})")))
    }

    fn alternatives(&mut self) -> ReadResult<Vec<Alternative>> {
        let opener = self.span();
        if !self.eat("{") {
            let mut only = self.alternative()?;
            // Without braces, an action that runs on has swallowed the next rule. Abandon the item,
            // so that the swallowed name is recorded as lost.
            if let Some(Action::Code(code)) = &mut only.action
                && let Some(fault) = code.fault.take()
            {
                return Err(fault);
            }
            self.refuse_bar()?;
            self.end_of_item()?;
            return Ok(vec![only]);
        }
        let mut alternatives = Vec::new();
        while !self.eat("}") {
            if self.kind() == Kind::End || self.at_next_item() {
                return Err(self.missing("`}`").label(opener, "opened here").into());
            }
            alternatives.push(self.alternative()?);
            self.refuse_bar()?;
            if !self.eat(",") && !self.at("}") {
                return Err(self.missing("`,` or `}`"));
            }
        }
        Ok(alternatives)
    }

    fn refuse_bar(&self) -> ReadResult<()> {
        if !self.at("|") {
            return Ok(());
        }
        let error = Diagnostic::error("`|` separates alternatives only between parentheses")
            .at(self.span())
            .help("write a rule's alternatives as `{ A, B }`, or a choice as `(A | B)`");
        Err(error.into())
    }

    fn alternative(&mut self) -> ReadResult<Alternative> {
        let first = self.next;
        let attributes = self.attributes(Target::Alternative)?;
        let docs = self.docs_from(first);
        let start = self.span();
        let symbols = self.symbols()?;
        let span = symbols.last().map_or(start, |last| start.to(last.span));
        let condition = self.at_condition().then(|| self.condition()).transpose()?;
        let action = self.action()?;
        if symbols.is_empty() && action.is_none() {
            let mut error = self.unexpected("a symbol or `=>`");
            if self.at(";") || self.at(",") {
                *error = error.help("an alternative that matches nothing is written `=> ()`");
            }
            return Err(error);
        }
        if let (Some(Action::Location(_)), Some(symbol)) = (&action, symbols.first()) {
            self.report("`=>@L` and `=>@R` follow no symbols", symbol.span);
        }
        Ok(Alternative {
            attributes,
            docs,
            symbols,
            condition,
            action,
            span,
        })
    }

    fn at_condition(&self) -> bool {
        self.at("if") && COMPARISONS.iter().any(|it| self.is_at(self.next + 2, it))
    }

    fn condition(&mut self) -> ReadResult<Condition> {
        self.expect("if")?;
        let parameter = self.name("the name of a parameter")?;
        let (negated, is_regex) = (self.at("!"), self.is_at(self.next + 1, "~"));
        self.next += 2;
        let text = self.string()?;
        Ok(Condition {
            span: parameter.span.to(self.previous_span()),
            parameter,
            is_regex,
            negated,
            text,
        })
    }

    fn symbols(&mut self) -> ReadResult<Vec<Symbol>> {
        let mut symbols = Vec::new();
        while self.at_symbol() {
            symbols.push(self.symbol()?);
        }
        Ok(symbols)
    }

    fn at_symbol(&self) -> bool {
        match self.kind() {
            Kind::Word | Kind::Backticked => !self.at_condition() && !self.at_next_item(),
            Kind::String | Kind::RawString | Kind::Character | Kind::Unclosed => true,
            Kind::Punctuation => matches!(self.text(), "<" | "(" | "@" | "!"),
            Kind::Number | Kind::Lifetime | Kind::End => false,
        }
    }

    pub fn symbol(&mut self) -> ReadResult<Symbol> {
        let start = self.span();
        let kind = self.nested(Self::primary)?;
        let span = start.to(self.previous_span());
        let mut symbol = Symbol { kind, span };
        let mut height = None;
        while let Some(repetition) = self.repetition() {
            if matches!(symbol.kind, SymbolKind::Selected(_) | SymbolKind::Bound(..)) {
                let error = Diagnostic::error("a repetition goes inside the angle brackets")
                    .at(self.span())
                    .help(format!("write it as in `<X{}>`", self.text()));
                return Err(error.into());
            }
            let height = height.get_or_insert_with(|| height_of(&symbol));
            *height += 1;
            self.check_depth(*height)?;
            self.next += 1;
            symbol = Symbol {
                kind: SymbolKind::Repeat(Box::new(symbol), repetition),
                span: start.to(self.previous_span()),
            };
        }
        Ok(symbol)
    }

    fn repetition(&self) -> Option<Repetition> {
        match self.text() {
            "*" => Some(Repetition::Star),
            "+" => Some(Repetition::Plus),
            "?" => Some(Repetition::Optional),
            _ => None,
        }
    }

    fn primary(&mut self) -> ReadResult<SymbolKind> {
        if self.eat("<") {
            return self.selection();
        }
        if self.eat("(") {
            return self.group();
        }
        if self.eat("!") {
            return Ok(SymbolKind::Error);
        }
        if self.at("@") {
            return self.edge().map(SymbolKind::Location);
        }
        // `A<B>` uses a macro, and `A <B>` is two symbols.
        let opens_arguments =
            self.is_at(self.next + 1, "<") && self.touches_previous(self.next + 1);
        if self.kind() == Kind::Word && opens_arguments {
            let name = self.word("a macro")?;
            self.next += 1;
            return Ok(SymbolKind::Macro(name, self.list(">", Self::symbol)?));
        }

        Ok(SymbolKind::Word(self.token("a symbol")?.spelling))
    }

    pub fn edge(&mut self) -> ReadResult<Edge> {
        self.expect("@")?;
        if self.eat("L") {
            Ok(Edge::Left)
        } else if self.eat("R") {
            Ok(Edge::Right)
        } else {
            Err(self.unexpected("`L` or `R` after `@`"))
        }
    }

    fn group(&mut self) -> ReadResult<SymbolKind> {
        let opener = self.previous_span();
        let mut choices = vec![self.symbols()?];
        while self.eat("|") {
            choices.push(self.symbols()?);
        }
        if self.eat(")") {
            return Ok(SymbolKind::Group(choices));
        }
        Err(self.unexpected("`)`").label(opener, "opened here").into())
    }

    fn selection(&mut self) -> ReadResult<SymbolKind> {
        let opener = self.previous_span();
        let pattern = self.at_pattern().then(|| self.pattern()).transpose()?;
        if pattern.is_some() {
            self.expect(":")?;
        }
        if self.at("<") {
            return Err(self.unexpected("a symbol"));
        }
        let inner = Box::new(self.symbol()?);
        if !self.eat(">") {
            return Err(self.unexpected("`>`").label(opener, "opened here").into());
        }
        Ok(match pattern {
            Some(pattern) => SymbolKind::Bound(pattern, inner),
            None => SymbolKind::Selected(inner),
        })
    }

    fn at_pattern(&self) -> bool {
        let last = self.brackets.closer(self.next).unwrap_or(self.next);
        let is_mutable = self.at("mut") && self.token_at(self.next + 1).kind == Kind::Word;
        is_mutable || self.is_at(last + 1, ":")
    }

    fn pattern(&mut self) -> ReadResult<Pattern> {
        if self.eat("(") {
            let parts = self.list(")", |reader| reader.nested(Self::pattern))?;
            return Ok(Pattern::Tuple(parts));
        }
        let mutable = self.eat("mut");
        let name = self.word("a name")?;
        Ok(Pattern::Name { name, mutable })
    }
}

fn height_of(symbol: &Symbol) -> usize {
    let below = match &symbol.kind {
        SymbolKind::Macro(_, arguments) => arguments.iter().map(height_of).max(),
        SymbolKind::Group(choices) => choices.iter().flatten().map(height_of).max(),
        SymbolKind::Repeat(inner, _)
        | SymbolKind::Selected(inner)
        | SymbolKind::Bound(_, inner) => Some(height_of(inner)),
        SymbolKind::Word(_) | SymbolKind::Location(_) | SymbolKind::Error => None,
    };
    below.unwrap_or(0) + 1
}
