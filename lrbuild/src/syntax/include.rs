//! Reads `include "file.lr";`.
//!
//! The items of that file are read as if they stood in place of the `include`, unless the file was
//! included before. No file is opened here: the `Source` already holds them all as its parts.

use super::ast::{Attributes, File};
use super::reader::{ReadResult, Reader};
use super::tokens::{Kind, tokenize};
use super::{MAX_NESTING, literal};
use crate::diagnostic::{Diagnostic, Span};

#[derive(Default)]
pub(super) struct IncludeState {
    /// The `include`s that lead to the file being read, outermost first.
    open: Vec<Span>,
    /// The parts that have been included so far.
    done: Vec<usize>,
    /// Whether to leave included files unread, as the formatter does.
    pub are_skipped: bool,
}

impl IncludeState {
    #[cfg(feature = "cli")]
    pub fn skipped() -> Self {
        Self {
            are_skipped: true,
            ..Self::default()
        }
    }
}

/// Returns the paths that a file may include, without parsing it. There may be too many, since a
/// rule can be called `include` and be followed by a literal.
pub(crate) fn included_paths(text: &str) -> Vec<String> {
    if !text.contains("include") {
        return Vec::new();
    }
    let tokens = tokenize(text).tokens;
    let pairs = tokens
        .windows(2)
        .filter(|it| &text[it[0].span.range()] == "include");
    let paths = pairs.filter_map(|pair| {
        let (written, span) = (&text[pair[1].span.range()], pair[1].span);
        match pair[1].kind {
            Kind::String => literal::unescape(written, span).ok(),
            Kind::RawString => Some(literal::raw_contents(written).to_owned()),
            _ => None,
        }
    });
    paths.collect()
}

impl Reader<'_> {
    pub fn include(
        &mut self,
        attributes: &Attributes,
        file: &mut File,
        includes: &mut IncludeState,
    ) -> ReadResult<()> {
        self.expect("include")?;
        let (span, path) = (self.span(), self.string()?);
        self.end_of_item()?;
        if !attributes.cfg.is_empty() {
            let error = Diagnostic::error("`#[cfg]` cannot stand on an `include`").at(span);
            self.diagnostics
                .push(error.help("put it on the items of the included file"));
        }
        if includes.are_skipped {
            return Ok(());
        }
        match self.target(&path, span, &includes.open) {
            Ok(part) if includes.done.contains(&part) => {}
            Ok(part) => {
                includes.done.push(part);
                includes.open.push(span);
                Reader::new(self.source, part, self.diagnostics).items(file, includes);
                includes.open.pop();
            }
            Err(error) => {
                self.diagnostics.push(*error);
                // The file may have defined anything.
                let damage = &mut file.damage;
                (damage.any, damage.declarations, damage.rest_of_file) = (true, true, true);
            }
        }
        Ok(())
    }

    /// Returns the index of the part at `path`, unless including it would cycle or nest too deep.
    fn target(&self, path: &str, span: Span, open: &[Span]) -> ReadResult<usize> {
        let mut known = self.source.parts[self.part].includes.iter();
        let error =
            |message: &str| Diagnostic::error(format!("cannot include `{path}`: {message}"));
        let part = match known.find(|it| it.0 == path).map(|it| &it.1) {
            Some(Ok(part)) => *part,
            Some(Err(cause)) => return Err(error(cause).at(span).into()),
            None => {
                return Err(error("this grammar is not read from a file")
                    .at(span)
                    .into());
            }
        };
        let chain = open.iter().chain([&span]);
        let cycle = Vec::from_iter(chain.skip_while(|it| self.source.part_at(it.start) != part));
        if let Some((_, earlier)) = cycle.split_last() {
            let error = error("the files form a cycle").label(span, "this closes the cycle");
            let labelled = earlier.iter().fold(error, |error, &&it| {
                error.label(it, "it leads through here")
            });
            return Err(labelled.into());
        }
        if open.len() >= MAX_NESTING {
            return Err(
                error(&format!("files are nested more than {MAX_NESTING} deep"))
                    .at(span)
                    .into(),
            );
        }
        Ok(part)
    }
}
