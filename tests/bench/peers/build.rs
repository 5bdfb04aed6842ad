#[path = "../grammars/variants.rs"]
mod variants;

use cfgrammar::yacc::YaccKind;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out_dir = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
    for (name, text) in variants::grammars() {
        variants::save(&format!("{name}.lalrpop"), &text);
        if let Some(name) = name.strip_suffix("_logos") {
            let text = text.replacen("grammar<", "#[recursive_ascent]\ngrammar<", 1);
            variants::save(&format!("{name}_ascent.lalrpop"), &text);
        }
    }
    lalrpop::Configuration::new().process_dir(&out_dir)?;

    println!("cargo::rerun-if-changed=lrpar");
    for (name, lexer) in [
        ("json_count", "json"),
        ("json_tree", "json"),
        ("arithmetic", "arithmetic"),
    ] {
        let parser_output = out_dir.join(format!("{name}.y.rs"));
        lrlex::CTLexerBuilder::new()
            .lrpar_config(move |parser| {
                parser
                    .yacckind(YaccKind::Grmtools)
                    .recoverer(lrpar::RecoveryKind::None)
                    .grammar_path(format!("lrpar/{name}.y"))
                    .output_path(&parser_output)
            })
            .lexer_path(format!("lrpar/{lexer}.l"))
            .output_path(out_dir.join(format!("{name}.l.rs")))
            .build()?;
    }
    Ok(())
}
