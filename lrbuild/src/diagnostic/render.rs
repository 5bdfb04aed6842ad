//! Renders diagnostics as text in rustc's style, with `annotate-snippets`.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::visible::{visible, visible_source};
use super::{Diagnostic, Diagnostics, Severity, Source, Span};

/// Limits the output for a file that is not a grammar at all, which has an error on every line.
const MAX_SHOWN: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    #[cfg(feature = "cli")]
    Coloured,
}

impl Diagnostics {
    /// The diagnostics worth showing: errors before warnings, and not too many.
    pub fn shown(&self) -> impl Iterator<Item = &Diagnostic> {
        let of = |severity| self.iter().filter(move |it| it.severity == severity);
        let all = of(Severity::Error).chain(of(Severity::Warning));
        all.take(MAX_SHOWN)
    }

    pub fn render(&self, source: &Source, style: Style) -> String {
        let mut parts: Vec<_> = self.shown().map(|it| it.render(source, style)).collect();
        if self.items.len() > parts.len() {
            parts.push(format!("and {} more", self.items.len() - parts.len()));
        }
        parts.join("\n\n")
    }
}

impl Diagnostic {
    /// The name of the file that contains the primary label.
    pub fn file(&self, source: &Source) -> String {
        source.parts[source.part_at(self.span().unwrap_or_default().start)].name()
    }

    /// `file:line:column: message`
    pub fn headline(&self, source: &Source) -> String {
        let place = self.span().map_or_else(String::new, |span| {
            let position = source.position(span.start);
            format!(":{}:{}", position.line, position.column)
        });
        let name = self.file(source);
        visible(&format!("{name}{place}: {}", self.message).replace(['\n', '\r'], " "))
    }

    pub fn render(&self, source: &Source, style: Style) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(visible(&self.message)));
        let parts = self.labels.iter().map(|it| source.part_at(it.span.start));
        let parts = indexmap::IndexSet::<_>::from_iter(parts);
        if parts.is_empty() && !source.name().is_empty() {
            group = group.element(Origin::path(visible(&source.name())));
        }
        group = group.elements(parts.into_iter().filter_map(|it| self.snippet(source, it)));
        group = group.elements(
            self.notes
                .iter()
                .map(|note| Level::NOTE.message(visible(note))),
        );
        group = group.elements(
            self.help
                .iter()
                .map(|help| Level::HELP.message(visible(help))),
        );
        let fixes = self
            .fixes
            .iter()
            .map(|it| format!("{}:\n{}", it.full_title(), it.diff(source)));
        group = group.elements(fixes.map(|it| Level::HELP.message(visible(&it))));
        let renderer = match style {
            Style::Plain => Renderer::plain(),
            #[cfg(feature = "cli")]
            Style::Coloured => Renderer::styled(),
        };
        renderer.render(&[group])
    }

    /// Builds the snippet for the labels in one file. It holds only the lines from the first label
    /// to the last, because the renderer scans all the text that it is given.
    fn snippet<'a>(
        &'a self,
        source: &'a Source,
        part: usize,
    ) -> Option<Snippet<'a, annotate_snippets::Annotation<'a>>> {
        let labels = self.labels.iter().enumerate();
        let labels = labels.filter(|it| source.part_at(it.1.span.start) == part);
        let start = labels.clone().map(|it| it.1.span.start).min()?;
        let end = labels.clone().map(|it| it.1.span.end).max()?;
        let lines = source.lines_around(Span::new(start, end));
        // A replacement character may have a different length in bytes, so offsets are recomputed.
        let shown = |end: usize| visible_source(&source.text[lines.start..end]);
        let annotations = labels.map(|(index, label)| {
            let kind = match index {
                0 => AnnotationKind::Primary,
                _ => AnnotationKind::Context,
            };
            kind.span(shown(label.span.start).len()..shown(label.span.end).len())
                .label(Some(visible(&label.text)).filter(|text| !text.is_empty()))
        });
        let snippet = Snippet::source(shown(lines.end))
            .path(visible(&source.parts[part].name()))
            .line_start(source.line_in_file(start));
        Some(snippet.annotations(annotations))
    }
}
