//! `include "file.lr";`
//!
//! The items of that file count as if they stood in its place, unless it was included before.

use super::ast::{Attributes, File};
use super::reader::{Read, Reader};
use super::tokens::{Kind, tokenize};
use super::{MAX_NESTING, literal};
use crate::diagnostic::{Diagnostic, Span};

#[derive(Default)]
pub(super) struct Inclusions {
    /// The `include`s that lead to the file being read, outermost first.
    open: Vec<Span>,
    done: Vec<usize>,
    /// Whether included files are of no interest, as to the formatter.
    pub are_skipped: bool,
}

impl Inclusions {
    #[cfg(feature = "cli")]
    pub fn skipped() -> Self {
        Self {
            are_skipped: true,
            ..Self::default()
        }
    }
}

/// The paths that a file may include. It errs on the safe side: a rule may be called `include`.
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
        inclusions: &mut Inclusions,
    ) -> Read<()> {
        self.expect("include")?;
        let (span, path) = (self.span(), self.string()?);
        self.end_of_item()?;
        if !attributes.cfg.is_empty() {
            let error = Diagnostic::error("`#[cfg]` cannot stand on an `include`").at(span);
            self.diagnostics
                .push(error.help("put it on the items of the included file"));
        }
        if inclusions.are_skipped {
            return Ok(());
        }
        match self.target(&path, span, &inclusions.open) {
            Ok(part) if inclusions.done.contains(&part) => {}
            Ok(part) => {
                inclusions.done.push(part);
                inclusions.open.push(span);
                Reader::new(self.source, part, self.diagnostics).items(file, inclusions);
                inclusions.open.pop();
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

    /// The index of the part at `path`.
    fn target(&self, path: &str, span: Span, open: &[Span]) -> Read<usize> {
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
