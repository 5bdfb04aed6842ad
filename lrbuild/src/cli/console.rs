//! The command's standard streams, and the ways in which a verb can fail.

use std::io::{self, Read, Write};

use crate::Error;
use crate::diagnostic::{Diagnostic, Diagnostics, Source, Style};

pub(super) type Outcome<T = ()> = Result<T, Failure>;

/// Why a verb failed. Every variant but `Output` has already been reported to the user.
pub(super) enum Failure {
    /// The grammar or the input has errors, or the output is stale.
    Wrong,
    BadCall,
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self::Output(cause)
    }
}

pub(super) struct Console<'a> {
    pub stdin: &'a mut dyn Read,
    pub stdout: &'a mut dyn Write,
    pub stderr: &'a mut dyn Write,
    /// Whether diagnostics on standard error are coloured.
    pub style: Style,
}

impl Console<'_> {
    /// Shows the diagnostics, and fails if any is an error.
    pub fn report(&mut self, source: &Source, diagnostics: &Diagnostics) -> Outcome {
        if diagnostics.iter().next().is_some() {
            self.say(&format!("{}\n", diagnostics.render(source, self.style)));
        }
        if diagnostics.has_errors() {
            Err(Failure::Wrong)
        } else {
            Ok(())
        }
    }

    /// Runs a stage and shows its diagnostics. The stage may return `None` only after reporting an
    /// error.
    pub fn stage<T>(
        &mut self,
        source: &Source,
        stage: impl FnOnce(&mut Diagnostics) -> Option<T>,
    ) -> Outcome<T> {
        let mut diagnostics = Diagnostics::default();
        let result = stage(&mut diagnostics);
        self.report(source, &diagnostics)?;
        result.ok_or(Failure::Wrong)
    }

    pub fn show(&mut self, source: &Source, diagnostic: &Diagnostic) {
        self.say(&format!("{}\n", diagnostic.render(source, self.style)));
    }

    /// Shows the runtime's message for a mistake in the input called `name`.
    pub fn show_message(&mut self, message: lrbuild_runtime::Message, name: &str) {
        let has_color = matches!(self.style, Style::Coloured);
        self.say(&format!(
            "error: {}",
            message.in_file(name).with_color(has_color)
        ));
    }

    /// Shows `diagnostic`, and returns the failure for the caller to pass on.
    pub fn wrong(&mut self, source: &Source, diagnostic: &Diagnostic) -> Failure {
        self.show(source, diagnostic);
        Failure::Wrong
    }

    pub fn fail(&mut self, error: &Error) -> Failure {
        self.say(&error.render(self.style));
        Failure::Wrong
    }

    pub fn bad_call(&mut self, message: &str) -> Failure {
        self.error(message);
        Failure::BadCall
    }

    pub fn error(&mut self, message: &str) {
        self.say(&Diagnostic::error(message).render(&Source::new("", ""), self.style));
    }

    /// Writes a line to standard error, after flushing standard output to keep the two in order. A
    /// failed write is ignored, as there is nowhere left to report it.
    pub fn say(&mut self, text: &str) {
        _ = self.stdout.flush();
        _ = writeln!(self.stderr, "{text}");
    }
}
