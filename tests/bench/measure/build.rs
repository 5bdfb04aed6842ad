#[path = "../grammars/variants.rs"]
mod variants;

fn main() -> Result<(), lrbuild::Error> {
    let grammars = variants::grammars().into_iter().chain(lua_variants());
    let paths: Vec<_> = grammars
        .map(|(name, text)| variants::save(&format!("grammars/{name}.lr"), &text))
        .collect();
    lrbuild::process("../../grammars/lexer/openers.lr")?;
    lrbuild::process_dir(paths[0].parent().expect("a directory"))
}

/// The Lua grammar with one thing added to each, which the input does not use.
fn lua_variants() -> Vec<(String, String)> {
    const SKIPPED: &str = "match {\n";
    const STATEMENT: &str = "    \";\" => Statement::Empty,\n";
    let lua = include_str!("../grammars/lua.lr");
    let with = |text: &str, place: &str, more: &str| {
        assert!(text.contains(place));
        text.replacen(place, &format!("{place}{more}\n"), 1)
    };
    let syllables = ["al", "be", "co", "de", "en", "fo", "in", "lo", "re", "st"];
    let keyword = |it: usize| {
        [it % 10, it / 10 % 10, it / 100]
            .map(|it| syllables[it])
            .concat()
    };
    let keywords = String::from_iter(
        (0..200).map(|it| format!("\"{}x\" => Statement::Break,\n", keyword(it))),
    );
    let comments = "mode comment { #[pop] \"*)\" => {}, r\"[^*]+|\\*\" => {} }\n";
    let contextual = lua.replacen(SKIPPED, "match { #[contextual] \"global\" } else {\n", 1);
    let variants = [
        (
            "recovery",
            with(lua, STATEMENT, "! \";\" => Statement::Empty,"),
        ),
        (
            "mode",
            with(lua, SKIPPED, "#[push(comment)] \"(*\" => {},") + comments,
        ),
        ("keywords", with(lua, STATEMENT, &keywords)),
        (
            "contextual",
            with(
                &contextual,
                STATEMENT,
                "\"global\" NAME => Statement::Empty,",
            ),
        ),
        (
            "unicode",
            lua.replacen(
                "[A-Za-z_][A-Za-z0-9_]*",
                r"[\p{XID_Start}_]\p{XID_Continue}*",
                1,
            ),
        ),
        (
            "tables",
            lua.replacen("\ngrammar;", "\n#[backend(tables)]\ngrammar;", 1),
        ),
        (
            "tree",
            include_str!("../../grammars/trees/lua.lr").to_owned(),
        ),
    ];
    variants
        .map(|(name, text)| (format!("lua_{name}"), text))
        .into()
}
