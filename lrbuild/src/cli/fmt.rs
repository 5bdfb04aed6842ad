//! `lrbuild fmt`: runs [`crate::format`] on files or on standard input.

use std::path::{Path, PathBuf};

use super::arguments::Fmt;
use super::console::{Console, Failure, Outcome};
use super::load;
use crate::diagnostic::{Diagnostic, Source};
use crate::files::{self, StoredFile};
use crate::format;

/// A bad file does not keep the others from being formatted.
pub(super) fn fmt(call: &Fmt, console: &mut Console<'_>) -> Outcome {
    let stdin = [PathBuf::from("-")];
    let paths = if call.paths.is_empty() {
        &stdin
    } else {
        &call.paths[..]
    };
    let outcomes = paths
        .iter()
        .map(|path| format_file(path, call.check, console));
    Vec::from_iter(outcomes).into_iter().collect()
}

fn format_file(path: &Path, only_checks: bool, console: &mut Console<'_>) -> Outcome {
    if load::is_yacc(path) {
        return Err(console.bad_call(&format!(
            "`{}` is a yacc file, which `fmt` does not lay out",
            path.display()
        )));
    }
    let is_stdin = path == Path::new("-");
    let name = if is_stdin {
        "<stdin>".to_owned()
    } else {
        path.display().to_string()
    };
    let mut bytes = Vec::new();
    if !is_stdin {
        bytes = files::read_bytes(path).map_err(|error| {
            console.fail(&error);
            load::unreadable(path)
        })?;
    } else if let Err(cause) = console.stdin.read_to_end(&mut bytes) {
        return Err(console.bad_call(&format!("cannot read standard input: {cause}")));
    }
    let text = files::decode(&name, &bytes).map_err(|error| console.fail(&error))?;
    let source = Source::new(&name, &text);
    let edits = console.stage(&source, |it| format::edits(&source, it))?;
    let formatted = StoredFile::new(bytes, &source, 0).edited(&edits);
    match edits.first() {
        Some(first) if only_checks => {
            let error = Diagnostic::error("this file is not formatted")
                .label(first.span, "the first difference is here");
            Err(console.wrong(&source, &error.help("`lrbuild fmt` lays it out")))
        }
        _ if is_stdin && !only_checks => Ok(console.stdout.write_all(&formatted)?),
        Some(_) => StoredFile::write(path, &formatted).map_err(|cause| {
            console.error(&format!("cannot write `{name}`: {cause}"));
            Failure::Wrong
        }),
        None => Ok(()),
    }
}
