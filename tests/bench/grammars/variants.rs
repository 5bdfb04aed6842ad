//! For the build scripts: each grammar as it stands, and with `logos` in place of its `match`.

use std::fs;

const JSON_TOKENS: &str = r#"enum crate::tokens::JsonToken<'input> {
    "{" => Token::OpenBrace, "}" => Token::CloseBrace, "[" => Token::OpenBracket,
    "]" => Token::CloseBracket, ":" => Token::Colon, "," => Token::Comma, "null" => Token::Null,
    "true" => Token::True, "false" => Token::False, STRING => Token::String(<&'input str>),
    NUMBER => Token::Number(<&'input str>),
}"#;

const ARITHMETIC_TOKENS: &str = r#"enum crate::tokens::ArithmeticToken<'input> {
    "+" => Token::Plus, "-" => Token::Minus, "*" => Token::Star, "/" => Token::Slash,
    "(" => Token::Open, ")" => Token::Close, NUMBER => Token::Number(<&'input str>),
}"#;

/// The name and text of each.
pub fn grammars() -> Vec<(String, String)> {
    let sources = [
        ("json_count", "../grammars/json_count.lr", Some(JSON_TOKENS)),
        ("json_tree", "../../grammars/json.lr", Some(JSON_TOKENS)),
        (
            "arithmetic",
            "../grammars/arithmetic.lr",
            Some(ARITHMETIC_TOKENS),
        ),
        ("lua", "../grammars/lua.lr", None),
    ];
    let mut grammars = Vec::new();
    for (name, path, tokens) in sources {
        println!("cargo::rerun-if-changed={path}");
        let text = fs::read_to_string(path).expect(path);
        grammars.extend(tokens.map(|it| (format!("{name}_logos"), with_logos(&text, it))));
        grammars.push((name.to_owned(), text));
    }
    grammars
}

fn with_logos(grammar: &str, tokens: &str) -> String {
    let (before, rest) = grammar.split_once("grammar;").expect("a header");
    let (_, rules) = rest.split_once("\n}\n").expect("a `match` block");
    let token = tokens["enum ".len()..].split('<').next().expect("a type");
    let tokens = tokens.replace("=> Token::", &format!("=> {token}::"));
    format!(
        "{before}grammar<'input>;\nextern {{ type Location = usize; type Error = (); {tokens} }}\n{rules}"
    )
}

/// Writes a grammar into `OUT_DIR`, unless it is there already: Cargo may be watching it.
pub fn save(name: &str, text: &str) -> std::path::PathBuf {
    let path = std::path::Path::new(&std::env::var("OUT_DIR").expect("OUT_DIR")).join(name);
    if fs::read_to_string(&path).ok().as_deref() != Some(text) {
        fs::create_dir_all(path.parent().expect(name)).expect(name);
        fs::write(&path, text).expect(name);
    }
    path
}
