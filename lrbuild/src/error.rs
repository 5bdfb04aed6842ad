//! The one public error.

use std::fmt;

use crate::diagnostic::{Diagnostic, Diagnostics, Severity, Source, Style};

/// Why no parser was generated.
///
/// `Display` and `Debug` both give the diagnostics as rustc would draw them, so that `?` and
/// `unwrap` in a build script read well.
#[derive(Clone)]
pub struct Error {
    reports: Vec<Report>,
}

/// What is wrong with one file.
#[derive(Clone)]
struct Report {
    source: Source,
    diagnostics: Diagnostics,
}

impl Error {
    pub(crate) fn new(source: Source, diagnostics: Diagnostics) -> Self {
        let reports = vec![Report {
            source,
            diagnostics,
        }];
        Self { reports }
    }

    pub(crate) fn single(source: Source, diagnostic: Diagnostic) -> Self {
        let mut diagnostics = Diagnostics::default();
        diagnostics.push(diagnostic);
        Self::new(source, diagnostics)
    }

    /// An error about a file as a whole.
    pub(crate) fn in_file(path: &std::path::Path, diagnostic: Diagnostic) -> Self {
        Self::single(Source::new(path.display().to_string(), ""), diagnostic)
    }

    /// Runs through all the results, and fails with all their errors.
    pub(crate) fn gather(results: impl Iterator<Item = Result<(), Self>>) -> Result<(), Self> {
        let reports: Vec<_> = results
            .filter_map(Result::err)
            .flat_map(|it| it.reports)
            .collect();
        if reports.is_empty() {
            Ok(())
        } else {
            Err(Self { reports })
        }
    }

    /// One line for each error.
    pub(crate) fn headlines(&self) -> impl Iterator<Item = String> {
        self.reports.iter().flat_map(|report| {
            let errors = report
                .diagnostics
                .shown()
                .filter(|it| it.severity == Severity::Error);
            errors.map(|it| it.headline(&report.source))
        })
    }

    #[cfg(feature = "cli")]
    pub(crate) fn reports(&self) -> impl Iterator<Item = (&Source, &Diagnostics)> {
        self.reports.iter().map(|it| (&it.source, &it.diagnostics))
    }

    pub(crate) fn render(&self, style: Style) -> String {
        let reports = self.reports.iter();
        let reports: Vec<_> = reports
            .map(|it| it.diagnostics.render(&it.source, style))
            .collect();
        reports.join("\n\n")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.render(Style::Plain))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
