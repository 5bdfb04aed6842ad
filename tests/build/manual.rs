//! Turns the manual's examples into code. `src/fences.rs` lists the kinds.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;

use crate::{fences, write_if_changed};

pub fn compile(out_dir: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../README.md");
    println!("cargo::rerun-if-changed=../docs");
    let directory = out_dir.join("manual");
    let (mut parsers, mut modules) = (String::new(), String::new());
    for (page, fences) in fences::pages()? {
        let mut doctests = String::new();
        for fence in fences {
            if let Some(name) = fence.info.strip_prefix("lr name=") {
                let grammar = directory.join(format!("{name}.lr"));
                write_if_changed(&grammar, &fence.text)?;
                lrbuild::Config::new()
                    .out_dir(&directory)
                    .process(&grammar)?;
                writeln!(
                    parsers,
                    "lrbuild_runtime::include_parser!(pub {name}, \"manual/{name}.rs\");"
                )?;
            } else if let Some(name) = fence.info.strip_prefix("rust module=") {
                writeln!(
                    modules,
                    "#[allow(missing_docs)]\npub mod {name} {{\n{}}}",
                    fence.text
                )?;
            } else if fence.info.starts_with("rust") && fence.info != "rust file" {
                write!(doctests, "````{}\n{}````\n", fence.info, fence.text)?;
            }
        }
        let page = page.replace(['-', '.'], "_").to_lowercase();
        writeln!(
            modules,
            "#[cfg(doctest)]\n#[doc = {doctests:?}]\nmod {page} {{}}"
        )?;
    }
    let code = format!(
        "/// The grammars that the manual names.\npub mod manual {{\n{parsers}}}\n{modules}"
    );
    Ok(write_if_changed(&out_dir.join("manual.rs"), &code)?)
}
