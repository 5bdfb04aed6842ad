//! Generates the parsers that the tests run.

#[path = "../src/fences.rs"]
mod fences;
mod manual;
#[path = "../../lrbuild/src/random.rs"]
mod random;
#[path = "../../lrbuild/src/lexer/tests/token_set.rs"]
mod token_set;
mod token_sets;

use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("no OUT_DIR")?);
    lrbuild::process_dir("grammars")?;
    lrbuild::process("bench/grammars/lua.lr")?;
    frozen(&out_dir)?;
    token_sets::compile(&out_dir)?;
    manual::compile(&out_dir)
}

/// The grammars of the frozen parsers, through today's generator.
fn frozen(out_dir: &std::path::Path) -> Result<(), Box<dyn std::error::Error>> {
    for name in "bare empty external keywords large modes packed text wide".split(' ') {
        lrbuild::process(format!("frozen/format1/{name}.lr"))?;
    }
    for name in "blocks both feedback pieces sums".split(' ') {
        lrbuild::process(format!("frozen/format2/{name}.lr"))?;
    }
    // `include_parser!` without a path looks at the top of `OUT_DIR`.
    let copy = out_dir.join("frozen_name.lr");
    write_if_changed(&copy, &std::fs::read_to_string("frozen/format1/empty.lr")?)?;
    Ok(lrbuild::process(copy)?)
}

/// Cargo watches what lrbuild reads, so a file that is written anew would never be up to date.
fn write_if_changed(path: &std::path::Path, text: &str) -> std::io::Result<()> {
    if std::fs::read_to_string(path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    std::fs::create_dir_all(path.parent().unwrap_or(path))?;
    std::fs::write(path, text)
}
