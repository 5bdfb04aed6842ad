#[path = "../grammars/variants.rs"]
mod variants;

fn main() -> Result<(), lrbuild::Error> {
    let grammars = variants::grammars().into_iter();
    let paths: Vec<_> = grammars
        .map(|(name, text)| variants::save(&format!("grammars/{name}.lr"), &text))
        .collect();
    lrbuild::process("../../grammars/lexer/openers.lr")?;
    lrbuild::process_dir(paths[0].parent().expect("a directory"))
}
