//! [`Error`], the crate's only public error type: the diagnostics of one or more files.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::diagnostic::{Diagnostic, Diagnostics, Severity, Source, Style};

/// Why no parser was generated.
///
/// `Display` and `Debug` both give the diagnostics as rustc would draw them, so that `?` and
/// `unwrap` in a build script read well.
#[derive(Clone)]
pub struct Error {
    reports: Vec<Report>,
    /// Set only on an error that is returned to a build script. Clones share it.
    fallback: Option<Arc<Fallback>>,
}

/// Prints the errors when dropped, unless the build script has shown them. So each error appears
/// exactly once.
struct Fallback {
    headlines: Vec<String>,
    print_line: fn(&str),
    is_needed: AtomicBool,
}

impl Drop for Fallback {
    fn drop(&mut self) {
        if *self.is_needed.get_mut() {
            self.headlines.iter().for_each(|it| (self.print_line)(it));
        }
    }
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
        Self {
            reports,
            fallback: None,
        }
    }

    pub(crate) fn single(source: Source, diagnostic: Diagnostic) -> Self {
        let mut diagnostics = Diagnostics::default();
        diagnostics.push(diagnostic);
        Self::new(source, diagnostics)
    }

    /// An error about a file as a whole.
    pub(crate) fn in_file(path: &std::path::Path, diagnostic: Diagnostic) -> Self {
        Self::single(Source::new(path, ""), diagnostic)
    }

    /// Consumes all the results, and merges their errors into one.
    pub(crate) fn gather(results: impl Iterator<Item = Result<(), Self>>) -> Result<(), Self> {
        let reports: Vec<_> = results
            .filter_map(Result::err)
            .flat_map(|it| it.reports)
            .collect();
        if reports.is_empty() {
            Ok(())
        } else {
            Err(Self {
                reports,
                fallback: None,
            })
        }
    }

    /// Arranges for `print_line` to get one line for each error, if this value is dropped without
    /// having been shown.
    pub(crate) fn with_fallback(mut self, print_line: fn(&str)) -> Self {
        self.fallback = Some(Arc::new(Fallback {
            headlines: self.headlines().collect(),
            print_line,
            is_needed: AtomicBool::new(true),
        }));
        self
    }

    fn mark_shown(&self) {
        if let Some(fallback) = &self.fallback {
            fallback.is_needed.store(false, Ordering::Relaxed);
        }
    }

    /// One line that names the failed files, without their errors.
    pub(crate) fn summary(&self) -> String {
        let files = Vec::from_iter(self.reports.iter().map(|it| it.source.name()));
        format!("lrbuild failed on {}", files.join(", ")).replace(['\n', '\r'], " ")
    }

    /// The message of the first diagnostic, with its location if it has one.
    pub(crate) fn first_message(&self) -> String {
        let messages = self.reports.iter().flat_map(|report| {
            report.diagnostics.iter().map(|it| match it.span() {
                Some(_) => it.headline(&report.source),
                None => it.message.clone(),
            })
        });
        messages.take(1).collect()
    }

    /// One line for each error.
    fn headlines(&self) -> impl Iterator<Item = String> {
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
        // Only a panic counts as showing the error. Otherwise the script may go on and succeed, and
        // then Cargo hides what it printed.
        if std::thread::panicking() {
            self.mark_shown();
        }
        out.write_str(&self.render(Style::Plain))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `?` in `main` and `unwrap` print with `Debug`. Both have already begun a line, so end it
        // before the diagnostics start.
        if self.fallback.is_some() {
            self.mark_shown();
            out.write_str("no parser was generated\n\n")?;
        }
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
