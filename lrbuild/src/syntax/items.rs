//! Reads the top level of a file: decides which item comes next, reads the `grammar;` header and
//! `use` items, and skips to the next item after a syntax error.

use super::ast::{Attributes, Code, File, Header, Name, Use};
use super::attributes::Target;
use super::include::IncludeState;
use super::outline::{Item, OutlineItem};
use super::reader::{ReadResult, Reader};
use super::tokens::Kind;
use crate::diagnostic::{Diagnostic, Span};

/// How many tokens ahead to look for the end of a macro's parameters or of stacked attributes.
const MAX_LOOKAHEAD: usize = 64;

impl Reader<'_> {
    pub fn file(mut self) -> File {
        let mut file = File::default();
        self.items(&mut file, &mut IncludeState::default());
        if !file.has_header() && !file.damage.declarations {
            let span = file.rules.first().map(|rule| rule.name.span);
            let error = Diagnostic::error("the file has no `grammar;`")
                .at(span.filter(|it| self.source.part_at(it.start) == 0).unwrap_or_default())
                .help("write `grammar;` after the `use` lines and before the rules, or name the grammar that includes this file");
            self.diagnostics.push(error);
            file.damage.any = true;
        }
        file
    }

    /// Reads all the items of this reader's file into `file`.
    pub fn items(&mut self, file: &mut File, includes: &mut IncludeState) {
        while self.kind() != Kind::End {
            let (first, start) = (self.next, self.span());
            let keyword = self.past_attributes(first);
            let item = self.item_at(keyword);
            if item == Some(Item::Header) && self.part > 0 {
                self.report(
                    "an included file has no `grammar;` of its own",
                    self.token_at(keyword).span,
                );
            } else if item == Some(Item::Header) && file.has_header() {
                self.report(
                    "a file has only one `grammar;`",
                    self.token_at(keyword).span,
                );
            }
            let result = self.item(item, file, includes);
            let is_broken = result.is_err();
            if let Err(error) = result {
                self.diagnostics.push(*error);
                self.skip_item(first, item, file);
            }
            file.outline.push(OutlineItem {
                kind: item,
                span: start.to(self.previous_span()),
                name: self.token_at(self.past_visibility(keyword)).span,
                is_broken,
            });
        }
        file.rust.append(&mut self.rust);
    }

    fn item(
        &mut self,
        item: Option<Item>,
        file: &mut File,
        includes: &mut IncludeState,
    ) -> ReadResult<()> {
        let first = self.next;
        let attributes = self.attributes(match item {
            Some(Item::Header) => Target::Grammar,
            Some(Item::Rule) | None => Target::Rule,
            Some(_) => Target::Declaration,
        })?;
        match item {
            Some(Item::InnerAttribute) => file.inner_attributes.push(self.inner_attribute()?),
            Some(Item::Include) => self.include(&attributes, file, includes)?,
            Some(Item::Use) => {
                let new = self.use_item(attributes)?;
                // Each included file has its own `use` items, but all end up in one Rust module,
                // where a repeated import would be an error.
                let repeats = |old: &Use| {
                    old.path.text == new.path.text
                        && old.attributes.cfg.is_empty()
                        && self.source.part_at(old.path.span.start) != self.part
                };
                if self.source.parts.len() == 1 || !file.uses.iter().any(repeats) {
                    file.uses.push(new);
                }
            }
            Some(Item::Header) => file.header = self.header(attributes)?,
            Some(Item::Match) => file.modes.push(self.mode(attributes)?),
            Some(Item::Extern) => file.externs.push(self.extern_block(attributes)?),
            Some(Item::Precedence) => file.levels.extend(self.precedence_block(&attributes)?),
            Some(Item::Layout) => file.layouts.push(self.layout_block(attributes)?),
            Some(Item::Fragments) => file.fragments.extend(self.fragments_block(&attributes)?),
            Some(Item::Messages) => file.examples.extend(self.messages_block(&attributes)?),
            Some(Item::Rust) => file.items.push((attributes, self.rust_block()?)),
            Some(Item::Rule) | None => file.rules.push(self.rule(first, attributes)?),
        }
        #[cfg(feature = "cli")]
        if matches!(
            item,
            Some(Item::Match | Item::Extern | Item::Layout | Item::Fragments)
        ) {
            file.token_blocks
                .push(self.token_at(first).span.to(self.previous_span()));
        }
        self.eat(";");
        Ok(())
    }

    /// Returns the kind of item that starts at `index`. No word is reserved, so the tokens after a
    /// word decide whether it is a keyword or the name of a rule.
    fn item_at(&self, index: usize) -> Option<Item> {
        let is_before = |offset, wanted| self.is_at(index + offset, wanted);
        Some(match self.text_at(index) {
            "#" if is_before(1, "!") => Item::InnerAttribute,
            "grammar" if is_before(1, "<") => Item::Header,
            _ if self.is_rule_name(index) => Item::Rule,
            "pub" => Item::Rule,
            "use" => Item::Use,
            "include"
                if matches!(
                    self.token_at(index + 1).kind,
                    Kind::String | Kind::RawString
                ) =>
            {
                Item::Include
            }
            "grammar" => Item::Header,
            "match" => Item::Match,
            "mode" if is_before(1, "{") || is_before(2, "{") => Item::Match,
            "extern" => Item::Extern,
            "precedence" if is_before(1, "{") => Item::Precedence,
            "layout" if is_before(1, "{") => Item::Layout,
            "fragments" if is_before(1, "{") => Item::Fragments,
            "rust" if is_before(1, "{") => Item::Rust,
            "messages" if is_before(1, "{") => Item::Messages,
            _ => return None,
        })
    }

    /// Whether a rule's name, parameters and `:` or `=` stand at `index`.
    pub fn is_rule_name(&self, index: usize) -> bool {
        if !matches!(self.token_at(index).kind, Kind::Word | Kind::Backticked) {
            return false;
        }
        let mut after = index + 1;
        if self.is_at(after, "<") {
            let is_parameter = |it| self.token_at(it).kind == Kind::Word || self.is_at(it, ",");
            match (after + 1..after + MAX_LOOKAHEAD).find(|&it| !is_parameter(it)) {
                Some(closer) if self.is_at(closer, ">") => after = closer + 1,
                _ => return false,
            }
        }
        self.is_at(after, ":") && !self.is_at(after, "::")
            || self.is_at(after, "=") && !self.is_at(after, "=>") && !self.is_at(after, "==")
    }

    /// Whether the cursor is at what can only be the start of another item.
    pub fn at_next_item(&self) -> bool {
        let keyword = self.past_attributes(self.next);
        match self.item_at(keyword) {
            Some(Item::Rule) if self.is_at(keyword, "pub") => {
                self.is_rule_name(self.past_visibility(keyword))
            }
            Some(Item::Match | Item::Extern) => (1..=2).any(|it| self.is_at(keyword + it, "{")),
            Some(
                Item::Rule
                | Item::Precedence
                | Item::Layout
                | Item::Fragments
                | Item::Messages
                | Item::Rust,
            ) => true,
            _ => false,
        }
    }

    fn past_attributes(&self, mut index: usize) -> usize {
        for _ in 0..MAX_LOOKAHEAD {
            if !self.is_at(index, "#") || !self.is_at(index + 1, "[") {
                break;
            }
            match self.brackets.closer(index + 1) {
                Some(closer) => index = closer + 1,
                None => break,
            }
        }
        index
    }

    fn past_visibility(&self, index: usize) -> usize {
        if !self.is_at(index, "pub") || self.is_rule_name(index) {
            return index;
        }
        self.brackets.closer(index + 1).unwrap_or(index) + 1
    }

    /// Skips the broken item that starts at `first`, and records what is lost in `file.damage`.
    fn skip_item(&mut self, first: usize, item: Option<Item>, file: &mut File) {
        let name = self.past_visibility(self.past_attributes(first));
        self.next = self.next_boundary(first, name);
        let is_rule = item == Some(Item::Rule);
        file.damage.any = true;
        file.damage.declarations |= !is_rule && item != Some(Item::Use);
        let lost = (name..self.next).filter(|&index| {
            let is_name = matches!(self.token_at(index).kind, Kind::Word | Kind::Backticked);
            is_name && (!is_rule || index == name || self.is_rule_name(index))
        });
        let names = lost.map(|index| self.text_at(index).trim_matches('`').to_owned());
        file.damage.names.extend(names);
        // An unclosed comment takes the rest of the file with it.
        let last = self.token_at(self.next.saturating_sub(1));
        file.damage.rest_of_file |= last.kind == Kind::Unclosed && self.kind() == Kind::End;
    }

    /// Finds where to resume: the first item after `name` that follows a `;` outside brackets, or
    /// that starts a line indented no more than `first`. Brackets alone cannot be trusted after a
    /// syntax error.
    fn next_boundary(&self, first: usize, name: usize) -> usize {
        let indentation = self.indentation(first).unwrap_or(0);
        let end = self.tokens.len() - 1;
        let mut depth = 0_usize;
        for index in name + 1..end {
            match self.text_at(index - 1) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                _ => {}
            }
            let follows_end = depth == 0 && self.is_at(index - 1, ";");
            let starts_line = self.indentation(index).is_some_and(|it| it <= indentation);
            if (follows_end || starts_line) && self.item_at(self.past_attributes(index)).is_some() {
                return index;
            }
        }
        end
    }

    /// Returns the indentation of the token at `index`, if it is the first on its line.
    fn indentation(&self, index: usize) -> Option<usize> {
        let start = self.token_at(index).span.start;
        let Some(previous) = index.checked_sub(1) else {
            return Some(self.source.position(start).column - 1);
        };
        let gap = &self.source.text[self.token_at(previous).span.end..start];
        gap.rsplit_once('\n').map(|(_, indent)| indent.len())
    }

    fn inner_attribute(&mut self) -> ReadResult<String> {
        self.next += 2;
        if !self.at("[") {
            return Err(self.unexpected("`[`"));
        }
        let opener = self.span();
        self.skip_brackets()?;
        let inside = Span::new(opener.end, self.previous_span().start);
        Ok(self.source.text[inside.range()].to_owned())
    }

    fn rust_block(&mut self) -> ReadResult<Code> {
        self.expect("rust")?;
        let start = self.span().end;
        self.as_rust(Self::skip_brackets)?;
        let span = Span::new(start, self.previous_span().start);
        let text = self.source.text[span.range()].to_owned();
        Ok(Code { text, span })
    }

    fn use_item(&mut self, attributes: Attributes) -> ReadResult<Use> {
        self.expect("use")?;
        let first = self.next;
        let mut wants_segment = true;
        loop {
            if self.eat("::") || !wants_segment && self.eat("as") {
                wants_segment = true;
            } else if !std::mem::take(&mut wants_segment) {
                break;
            } else if self.at("{") {
                self.skip_brackets()?;
            } else if !self.eat("*") {
                self.word("a path")?;
            }
        }
        let path = self.code_from(first);
        self.rust.push(path.span);
        self.end_of_item()?;
        Ok(Use { attributes, path })
    }

    fn header(&mut self, attributes: Attributes) -> ReadResult<Header> {
        let mut header = Header {
            attributes,
            span: self.span(),
            ..Header::default()
        };
        self.expect("grammar")?;
        self.as_rust(|reader| reader.signature(&mut header))?;
        self.end_of_item()?;
        header.end = if self.at(";") {
            self.span().end
        } else {
            self.previous_span().end
        };
        Ok(header)
    }

    fn signature(&mut self, header: &mut Header) -> ReadResult<()> {
        if self.eat("<") {
            header.generics = self.list(">", |reader| reader.generic(&mut header.bounds))?;
        }
        if self.eat("(") {
            header.parameters = self.list(")", Self::parameter)?;
        }
        if self.eat("where") {
            while !self.at(";") {
                header.bounds.push(self.bound()?);
                if !self.eat(",") {
                    break;
                }
            }
        }
        Ok(())
    }

    fn generic(&mut self, bounds: &mut Vec<String>) -> ReadResult<String> {
        if !matches!(self.kind(), Kind::Word | Kind::Lifetime) {
            return Err(self.unexpected("a lifetime, a type parameter or `const`"));
        }
        if self.eat("const") {
            let (name, ty) = self.parameter()?;
            return Ok(format!("const {}: {ty}", name.text));
        }
        let name = self.take();
        if self.eat(":") {
            bounds.push(format!("{name}: {}", self.plain_type()?));
        }
        Ok(name.to_owned())
    }

    fn parameter(&mut self) -> ReadResult<(Name, String)> {
        let name = self.word("the name of a parameter")?;
        self.expect(":")?;
        Ok((name, self.plain_type()?))
    }

    /// Checks for the `;` that ends an item. If only that is missing, the item is kept.
    pub fn end_of_item(&mut self) -> ReadResult<()> {
        if self.at(";") {
            return Ok(());
        }
        let error = self.missing("`;`");
        let is_at_item = self.item_at(self.past_attributes(self.next)).is_some();
        if self.kind() != Kind::End && !(is_at_item && self.indentation(self.next).is_some()) {
            return Err(error);
        }
        self.diagnostics.push(*error);
        Ok(())
    }
}
