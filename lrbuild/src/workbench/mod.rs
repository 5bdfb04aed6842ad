//! The grammar workbench: the analyses, rewrites, traces and reports that the command prints.
//!
//! It builds on the generator's own analysis and automaton, and touches no files.

pub(crate) mod analyze;
pub(crate) mod descent;
pub(crate) mod input;
pub(crate) mod ll1;
pub(crate) mod notation;
pub(crate) mod precedence;
pub(crate) mod print;
pub(crate) mod report;
pub(crate) mod rewrite;
pub(crate) mod sample;
pub(crate) mod watch;

/// Returns the output of `write` as a string.
#[cfg(test)]
fn written(write: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}
