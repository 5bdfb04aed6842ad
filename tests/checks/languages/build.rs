fn main() -> Result<(), Box<dyn std::error::Error>> {
    let config = lrbuild::Config::new().out_dir(std::env::var("OUT_DIR")?);
    for grammar in ["python", "go", "trees/lua"] {
        config.process(format!("../../grammars/{grammar}.lr"))?;
    }
    Ok(())
}
