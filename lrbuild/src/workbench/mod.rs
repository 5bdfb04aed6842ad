//! The grammar workbench: what the command line shows of a grammar and of a parse.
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

/// What `write` writes.
#[cfg(test)]
fn written(write: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}
