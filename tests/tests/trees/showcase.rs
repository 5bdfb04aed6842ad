//! The places where Python and Go need layout or a fork. `tests/checks/languages` has their libraries.

use lrbuild_tests::{go, python};
use pretty_assertions::assert_eq;

use crate::outline;

#[test]
fn python_tells_soft_keywords_targets_and_with_items_apart() {
    let first = |input| {
        let tree = python::ModuleParser::new().parse(input).unwrap();
        outline(&tree)
            .replace("Module<", "")
            .replace(" >", ">")
            .replace("  ", " ")
    };
    assert!(first("match (a):\n case 1: pass").starts_with("Match<"));
    assert!(first("match (a)").starts_with("Expr<Call<Name<match>"));
    assert!(first("(a, b) = c").starts_with("Assign<Tuple<"));
    assert_eq!(first("with (a, b): c").matches("WithItem<").count(), 2);
    assert_eq!(first("with (a, b) as t: c").matches("WithItem<").count(), 1);
    for wrong in [
        "f() = 1",
        "(a, 1) = c",
        "f(a=1, b)",
        "def f(a=1, b): c",
        "if a:\nb",
    ] {
        assert!(python::ModuleParser::new().parse(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn under_layout_each_comment_still_belongs_to_one_token() {
    let input = "if a:  # 1\n    # 2\n    if b:\n        c  # 3\n    # 4\nd  # 5\n# 6\n";
    let tree = python::ModuleParser::new().tree(input);
    let tokens = tree.root().tokens().filter(|it| !it.is_skipped());
    let owned = tokens.flat_map(|it| it.comments_before().chain(it.comments_after()));
    let texts = String::from_iter(owned.chain(tree.comments_at_end()).map(|it| it.text()));
    assert_eq!(texts, "# 1# 2# 3# 4# 5# 6");
}

#[test]
fn a_python_block_ends_with_its_last_token() {
    let tree = python::ModuleParser::new().tree("if a:\n    b  # one\n\n# two\nc\n");
    let statements = Vec::from_iter(tree.root().children().map(|it| it.text()));
    assert_eq!(statements, ["if a:\n    b", "c"]);
}

#[test]
fn go_inserts_semicolons_and_tells_types_from_names() {
    let parse = |body: &str| {
        let input = format!("package p\n{body}");
        go::SourceFileParser::new()
            .parse(&input)
            .ok()
            .map(|it| outline(&it))
    };
    let has = |body, kind| parse(body).unwrap().contains(kind);
    assert!(has("type T[P any] []P", "TypeParameter<") && has("type T [P * C]int", "ArrayType<"));
    assert!(has("func f() { if a == b {} }", "BlockStmt<{ }>"));
    assert!(has("var a = b /* one\n */ var c = d +\n e", "BinaryExpr<"));
    for wrong in [
        "func f(a, b int, c)",
        "func f()\n{}",
        "var a = b /* one */ var c int",
    ] {
        assert_eq!(parse(wrong), None, "{wrong}");
    }
}

#[test]
fn an_operator_where_an_operand_is_due_is_not_called_a_chain() {
    let tree = go::SourceFileParser::new().tree("package p\nvar a = f(g(.b)\n");
    assert_eq!(tree.messages().next().unwrap().text(), "missing `)`");
}

#[test]
fn a_typo_after_a_docstring_does_not_turn_the_code_into_a_string() {
    let body = "    x = f(1, 2)\n".repeat(8);
    let input = format!(
        "def f():\n    \"\"\"\n    a (b)\n    \"\"\"\ndef g(self : :\n{body}def h():\n    \"\"\"\n    \
         c://d\n\n    Words and more words, such as these.\n    More.\n    \"\"\"\n{body}"
    );
    let parser = python::ModuleParser::new();
    let repaired = parser.repair(&input);
    assert_eq!(repaired.mistakes.len(), 1, "{:?}", repaired.mistakes);
    assert!(parser.parse(&repaired.mended(&input)).is_ok());
}

#[test]
fn a_file_that_is_cut_off_anywhere_can_be_finished() {
    let input = "package p; func f[T any](a, b T) { if x, y := g(a)[1:]; x { for i, v := range y { \
                 switch z := v.(type) { case int: select { case c <- 1: } } } } }";
    let parser = go::SourceFileParser::new();
    for (end, _) in input.match_indices(' ') {
        let mended = parser.repair(&input[..end]).mended(&input[..end]);
        assert!(parser.parse(&mended).is_ok(), "{mended}");
    }
}
