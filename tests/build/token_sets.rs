//! Compiles random token sets, for `tests/lexer/random_sets.rs`.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;

use crate::token_set::TokenSet;
use crate::write_if_changed;

/// `LRBUILD_COMPILED_SEEDS` can ask for more.
const SEEDS: u64 = 30;

pub fn compile(out_dir: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=LRBUILD_COMPILED_SEEDS");
    let seeds = std::env::var("LRBUILD_COMPILED_SEEDS").map_or(Ok(SEEDS), |it| it.parse())?;
    let directory = out_dir.join("token_sets");
    let mut list = String::new();
    for seed in 0..seeds {
        let grammar = directory.join(format!("set{seed}.lr"));
        write_if_changed(&grammar, &TokenSet::new(seed).grammar())?;
        lrbuild::Config::new()
            .out_dir(&directory)
            .process(&grammar)?;
        write!(list, "set{seed} ")?;
    }
    let code = format!("token_sets! {{ {list}}}\n");
    Ok(write_if_changed(&out_dir.join("token_sets.rs"), &code)?)
}
