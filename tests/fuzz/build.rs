fn main() -> Result<(), Box<dyn std::error::Error>> {
    let config = lrbuild::Config::new().out_dir(std::env::var("OUT_DIR")?);
    config.process("../grammars/python.lr")?;
    Ok(config.process("../grammars/go.lr")?)
}
