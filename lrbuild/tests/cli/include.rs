use std::fs;

use pretty_assertions::assert_eq;

use crate::{Output, folder_with, lrbuild_in};

const FILES: [(&str, &str); 4] = [
    (
        "g.lr",
        "use a::B;\ngrammar;\ninclude \"sub/sums.lr\";\ninclude \"tokens.lr\";\npub All = List<Sum>;",
    ),
    (
        "sub/sums.lr",
        "use a::B;\ninclude \"../tokens.lr\";\ninclude \"lists.lr\";\nSum: B = {\n    Sum \"+\" Sum => add(),\n    N => one(),\n}; // no line end",
    ),
    (
        "sub/lists.lr",
        "\u{feff}// é\r\nList<T> = \"[\" <T*> \"]\";\r\n",
    ),
    (
        "tokens.lr",
        "match { r\"[0-9]+\" => N, _ }\nprecedence { left \"+\"; }",
    ),
];

fn check(files: &[(&str, &str)]) -> Output {
    lrbuild_in(folder_with(files).path(), "check %g.lr", "")
}

#[test]
fn parts_hold_rules_macros_tokens_and_precedence_and_count_once() {
    let folder = folder_with(&FILES);
    let tree = lrbuild_in(folder.path(), "parse %g.lr", "[1 + 2 3]").fine();
    assert_eq!(tree.matches("Sum\n").count(), 4, "{tree}");
    let code = lrbuild_in(folder.path(), "generate %g.lr", "").fine();
    assert!(code.contains("add() // sub/sums.lr:5"), "{code}");
    assert_eq!(code.matches("use a::B;").count(), 1);
    for verb in [
        "analyze",
        "sample",
        "report -o %g.html",
        "rewrite --left-recursion",
    ] {
        lrbuild_in(folder.path(), &format!("{verb} %g.lr"), "").fine();
    }
}

#[test]
fn a_vendored_parser_is_stale_after_a_change_in_any_part() {
    let folder = folder_with(&FILES);
    let (grammar, parser) = (folder.path().join("g.lr"), folder.path().join("g.rs"));
    lrbuild_in(folder.path(), "generate %g.lr -o %g.rs", "").fine();
    lrbuild::check_vendored(&grammar, &parser).unwrap();
    fs::write(
        folder.path().join("sub/lists.lr"),
        "List<T> = \"(\" <T*> \")\";",
    )
    .unwrap();
    let error = lrbuild::check_vendored(&grammar, &parser).unwrap_err();
    assert!(error.to_string().contains("stale"), "{error}");
}

#[test]
fn errors_show_their_places_in_each_file() {
    let root = "grammar;\ninclude \"a.lr\";\npub S = A;\n";
    for (part, phrases) in [
        ("\nA = Absent;", &["a.lr:2:5"][..]),
        (
            "A = \"a\";\n\nS = \"s\";",
            &["defined twice", "a.lr:3:1", "g.lr:3:5"],
        ),
        (
            "A = \"a\";\ninclude \"g.lr\";",
            &["cycle", "a.lr:2:9", "g.lr:2:9"],
        ),
        ("A = \"a\";\ninclude \"./a.lr\";", &["cycle", "a.lr:2:9"]),
        (
            "include \"absent.lr\";",
            &["cannot include `absent.lr`", "a.lr:1:9"],
        ),
        ("include \".\";", &["it is no file", "a.lr:1:9"]),
        (
            "grammar;\nA = \"a\";",
            &["no `grammar;` of its own", "a.lr:1:1"],
        ),
        ("A = \"a\"; /* open", &["never closed", "a.lr:1:10"]),
        (
            "A = \"a\"; #[cfg(all())] include \"b.lr\";",
            &["`#[cfg]` cannot"],
        ),
    ] {
        let output = check(&[("g.lr", root), ("a.lr", part), ("b.lr", "")]);
        phrases.iter().for_each(|it| output.fails(1, it));
        assert_eq!(
            output.stderr.matches("error: ").count(),
            1,
            "{}",
            output.stderr
        );
    }
}

#[test]
fn include_is_still_a_name() {
    let grammar = "grammar; pub S: () = include \"g.lr\"; include = \"i\";";
    check(&[("g.lr", grammar)]).fine();
}

#[test]
fn a_fix_edits_each_file_that_it_has_to() {
    let root = "grammar;\ninclude \"a.lr\";\npub E: () = { E Op E, \"n\" };\n";
    let folder = folder_with(&[
        ("g.lr", root),
        ("a.lr", "// é\r\nOp = { \"+\", \"*\" };\r\n"),
    ]);
    let json = lrbuild_in(folder.path(), "check --json %g.lr", "").json();
    let edit = &json["diagnostics"][0]["fixes"][0]["edits"][1];
    assert!(
        edit["file"].as_str().unwrap().ends_with("a.lr") && edit["start"] == 7,
        "{edit}"
    );

    lrbuild_in(folder.path(), "check --fix %g.lr", "").fine();
    let part = fs::read_to_string(folder.path().join("a.lr")).unwrap();
    assert_eq!(part, "// é\r\n#[inline]\r\nOp = { \"+\", \"*\" };\r\n");
    lrbuild_in(folder.path(), "check %g.lr", "").fine();
}
