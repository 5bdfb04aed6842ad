//! Skipped text, places, printing and edits.

use lrbuild_runtime::tree::Flow;
use pretty_assertions::assert_eq;

use crate::unmarked::SumParser;
use crate::unmarked::tree::{Kind, Token, TokenKind, Tree, Visitor, nodes};

fn texts<'tree>(tokens: impl Iterator<Item = Token<'tree>>) -> Vec<&'tree str> {
    tokens.map(Token::text).collect()
}

#[test]
fn skipped_text_has_kinds_and_a_nested_comment_is_one_token() {
    use TokenKind::{ByteOrderMark, Comment, Name, Whitespace};
    // The second has a mistake, and so is read by repair.
    for end in ["", "$"] {
        let input = format!("\u{feff} \r\n/* a /* b */ */x// c\n{end}");
        let tree = SumParser::new().tree(&input);
        let tokens = tree.root().tokens().map(|it| (it.kind(), it.text()));
        let expected = [
            (ByteOrderMark, "\u{feff}"),
            (Whitespace, " \r\n"),
            (Comment, "/* a /* b */ */"),
            (Name, "x"),
            (Comment, "// c"),
            (Whitespace, "\n"),
        ];
        assert_eq!(Vec::from_iter(tokens.take(6)), expected);
    }
}

#[test]
fn each_comment_is_after_one_token_or_before_the_next() {
    let input = "// top\n[a, /*1*/ /*2*/\n // three\n\n /*4*/ b // five\n // six\n]";
    let tree = SumParser::new().tree(input);
    let [a, b] = ["a,", "b "].map(|it| tree.node_at(input.find(it).unwrap()));
    let comma = tree.token_at(a.span().end).unwrap();
    assert_eq!(
        texts(a.comments_before().chain(a.comments_after())),
        [""; 0]
    );
    assert_eq!(texts(comma.comments_after()), ["/*1*/", "/*2*/"]);
    assert_eq!(texts(b.comments_before()), ["// three", "/*4*/"]);
    assert_eq!(texts(b.comments_after()), ["// five"]);
    let opener = comma
        .previous_token()
        .and_then(Token::previous_token)
        .unwrap();
    assert_eq!(texts(opener.comments_before()), ["// top"]);
    assert_eq!(
        Vec::from_iter(b.ancestors().map(|it| it.kind())),
        [Kind::List]
    );
    assert_eq!(
        (tree.token_at(input.len()), tree.node_at(999)),
        (None, tree.root())
    );
}

#[test]
fn an_owned_tree_can_go_to_another_thread() {
    let tree: Tree<'static> = SumParser::new().tree(&String::from("a + (b")).into_owned();
    let text = std::thread::scope(|it| it.spawn(|| format!("{:?}", tree.root())).join());
    assert_eq!(text.unwrap(), r#"Sum@0..6 "a + (b""#);
    let messages = std::thread::spawn(move || tree.messages().count());
    assert_eq!(messages.join().unwrap(), 1);
}

#[test]
fn a_visitor_can_skip_and_stop() {
    struct Names(String);
    impl<'tree> Visitor<'tree> for Names {
        fn enter_list(&mut self, _: nodes::List<'tree>) -> Flow {
            Flow::Skip
        }
        fn enter_set(&mut self, _: nodes::Set<'tree>) -> Flow {
            Flow::Stop
        }
        fn leave_name(&mut self, name: nodes::Name<'tree>) {
            self.0 += name.text();
        }
    }
    let (tree, mut names) = (
        SumParser::new().tree("a + [b] * (c) + {d} + e"),
        Names(String::new()),
    );
    names.walk(tree.root());
    assert_eq!(names.0, "ac");
}

#[test]
fn edits_apply_in_the_order_of_the_text_or_say_where_they_overlap() {
    let tree = SumParser::new().tree("(a)*b");
    let [group, a, b] = [0, 1, 4].map(|it| tree.node_at(it));
    let star = tree.token_at(3).unwrap();
    let mut edits = tree.edit();
    edits.replace(b, "c").insert_before(star, "2").delete(a);
    edits
        .insert_after(group, "1")
        .replace(b, "c")
        .insert_before(b, " ");
    assert_eq!(edits.apply().unwrap(), "()12* c");
    let overlap = edits.replace(group, "x").apply().unwrap_err();
    assert_eq!((overlap.first, overlap.second), (0..3, 1..2));
}
