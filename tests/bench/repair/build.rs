use cfgrammar::yacc::YaccKind;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out_dir = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
    for grammar in [
        "../grammars/json_count.lr",
        "../../grammars/errors/statements.lr",
        "../../grammars/pairs/deep_context.lr",
        "../../grammars/pairs/nested.lr",
        "../../grammars/pairs/recovered.lr",
        "../../grammars/pairs/right_list.lr",
    ] {
        lrbuild::Config::new().out_dir(&out_dir).process(grammar)?;
    }
    for (name, parser, lexer) in [
        (
            "json",
            "../peers/lrpar/json_count.y",
            "../peers/lrpar/json.l",
        ),
        ("statements", "lrpar/statements.y", "lrpar/statements.l"),
    ] {
        println!("cargo::rerun-if-changed={parser}\ncargo::rerun-if-changed={lexer}");
        let parser_output = out_dir.join(format!("{name}.y.rs"));
        lrlex::CTLexerBuilder::new()
            .lrpar_config(move |builder| {
                builder
                    .yacckind(YaccKind::Grmtools)
                    .recoverer(lrpar::RecoveryKind::CPCTPlus)
                    .grammar_path(parser)
                    .output_path(&parser_output)
            })
            .lexer_path(lexer)
            .output_path(out_dir.join(format!("{name}.l.rs")))
            .build()?;
    }
    Ok(())
}
