use lrbuild_runtime::tree::{Edits, Element, Event, Flow, Overlap, View as _, Walk};
use lrbuild_runtime::{Completion, Completions, Explainer, Label, LineIndex, ParseError};

use crate::Piece::{self, Number, Plus, Semicolon};
use blocks::tree::{self, Kind, TokenKind, Visitor, nodes};

const BLOCKS: &str = "# top\n(a) = 1 + b * 2 # sum\nif (a):\n  kilo x, y\nelse:\n  tango (* (* ! *) *)\n# end\n";

#[test]
fn a_tree_is_walked() {
    let tree: tree::Tree<'static> = blocks::FileParser::new().tree(BLOCKS).into_owned();
    let root: tree::Node<'_> = tree.root();
    assert_eq!((tree.text(), tree.mistakes().len(), tree.messages().count()), (BLOCKS, 0, 0));
    assert_eq!((root.kind(), root.kind_name(), root.is_error()), (Kind::File, "File", false));
    assert_eq!(String::from_iter(root.tokens().map(|it| it.text())), root.text());

    let (assign, branch) = (root.children().next().unwrap(), root.children().next_back().unwrap());
    assert_eq!((assign.next_sibling(), branch.previous_sibling()), (Some(branch), Some(assign)));
    assert_eq!(assign.comments_before().next().unwrap().text(), "# top");
    assert_eq!(assign.comments_after().next().unwrap().text(), "# sum");
    assert_eq!(tree.comments_at_end().last().unwrap().text(), "# end");
    assert_eq!(tree.node_at(16).ancestors().last(), Some(root));
    assert_eq!(root.descendants().filter(|it| it.kind() == Kind::Binary).count(), 2);

    let b: tree::Token<'_> = tree.token_at(16).unwrap();
    assert_eq!((b.kind(), b.kind_name(), b.span()), (TokenKind::Name, "Name", 16..17));
    assert_eq!((b.is_missing(), b.is_comment(), b.parent().kind()), (false, false, Kind::Variable));
    assert!(b.next_token().unwrap().is_skipped() && b.previous_token().unwrap().is_skipped());
    assert_eq!(b.comments_before().count() + b.comments_after().count(), 0);

    let target: tree::Element<'_> = assign.elements().next().unwrap();
    assert!(matches!(target, Element::Node(_)) && target.token().is_none());
    assert_eq!((target.part_name(), target.text(), target.span()), (Some("target"), "(a)", 6..9));
    assert_eq!(target.node().unwrap().parent(), Some(assign));

    let mut walk: Walk<'_, Kind> = root.walk();
    assert!(matches!(walk.next(), Some(Event::Enter(_))));
    walk.skip_children();
    assert!(matches!(walk.next(), Some(Event::Leave(_))));
}

#[test]
fn views_and_visitors_are_typed() {
    let tree = blocks::FileParser::new().parse(BLOCKS).unwrap();
    let file: nodes::File<'_> = tree.root().cast().unwrap();
    let Some(nodes::Statement::If(branch)) = file.statements().next_back() else { panic!() };
    assert!(matches!(branch.condition(), nodes::Expr::Group(_)));
    assert_eq!(branch.otherwise().unwrap().statements().count(), 1);
    let Some(nodes::Statement::Command(command)) = branch.then().statements().next() else { panic!() };
    assert_eq!(command.rest().unwrap().text(), "x, y");
    assert_eq!(nodes::Statement::from(command).kind(), Kind::Command);

    struct Count(usize);
    impl<'tree> Visitor<'tree> for Count {
        fn enter_if(&mut self, _: nodes::If<'tree>) -> Flow { Flow::Stop }
        fn enter_target(&mut self, _: nodes::Target<'tree>) -> Flow { Flow::Skip }
        fn leave_binary(&mut self, _: nodes::Binary<'tree>) { self.0 += 10 }
        fn token(&mut self, token: tree::Token<'tree>) { self.0 += usize::from(token.kind() == TokenKind::Name) }
    }
    let mut count = Count(0);
    count.walk(tree.root());
    assert_eq!(count.0, 21);
}

#[test]
fn a_tree_is_edited() {
    let tree = blocks::FileParser::new().tree("a = b + c\n");
    let token = |offset| tree.token_at(offset).unwrap();
    let mut edits: Edits<'_> = tree.edit();
    edits.replace(token(0), "x").delete(token(5)).insert_before(token(4), "(").insert_after(token(8), ")");
    assert_eq!((edits.apply().unwrap().as_str(), edits.changes().unwrap().len()), ("x = (b+ c)\n", 4));
    let overlap: Overlap = edits.delete(tree.node_at(6)).apply().unwrap_err();
    assert!(overlap.first.end > overlap.second.start);
}

#[test]
fn a_broken_input_has_a_tree_and_messages() {
    let parser = blocks::FileParser::new();
    assert!(parser.tree("a = (1\n").root().tokens().any(|it| it.is_missing()));
    let mended = parser.repair("a = (1\n").mended("a = (1\n");
    assert!(parser.parse(&mended).is_ok());
    let input = "if a\n  b\n";
    let explainer: Explainer<'_> = parser.explainer(input);
    let message = explainer.explain(&parser.parse(input).unwrap_err());
    assert_eq!(message.text(), "a condition ends in a colon");
    let labels: &[Label] = message.labels();
    assert!(labels.iter().all(|it| it.span.end <= input.len() && it.text.len() < 100));
    assert!(message.with_color(true).to_string().contains('\x1b'));
    assert_eq!(parser.tokens("if a:\n b").count(), 8);
}

#[test]
fn input_is_completed() {
    let found: Completions = blocks::FileParser::new().complete("if a:\n  b\nel", 12);
    let is_else = |it: &Completion| (it.terminal, it.text) == (r#""else""#, Some("else"));
    assert!(found.tokens.iter().any(is_else) && found.rules.contains(&"Statement") && found.may_end);
    assert_eq!(found.typed, 10..12);
    let index = LineIndex::new("🦀a");
    assert_eq!((index.utf16_position(4).column, index.utf16_offset(index.position(0))), (3, 0));
}

#[test]
fn direct_code_runs_actions_at_any_depth() {
    let (parser, mut errors) = (sums::SumsParser::new(), 0);
    assert_eq!(parser.parse(&mut errors, "1 + [2 (3)]; + +; 4;"), Ok(vec![(0, 3), (13, 0), (18, 4)]));
    assert_eq!(errors, 1);
    let deep = format!("{}1{};", "(1 + ".repeat(1000), ")".repeat(1000));
    assert_eq!(parser.parse(&mut errors, &deep), Ok(vec![(0, 1001)]));
    assert_eq!(parser.parse(&mut errors, "99999999999;"), Err(ParseError::User { error: "too large" }));
    let deep = format!("{}a{} = 1\n", "(".repeat(1000), ")".repeat(1000));
    assert_eq!(blocks::FileParser::new().parse(&deep).unwrap().root().descendants().count(), 1004);
}

#[test]
fn one_grammar_has_actions_and_a_tree() {
    let parser = both::ExprParser::new();
    assert_eq!(parser.parse("((a) => (b))").unwrap(), "fn a: B");
    let tree = parser.tree("(a) => b");
    let arrow = tree.root().descendants().find_map(both::tree::nodes::Arrow::cast).unwrap();
    assert_eq!(arrow.body().text(), "b");
}

#[test]
fn an_external_lexer_feeds_direct_code() {
    let located = |all: &[Piece]| Vec::from_iter(all.iter().enumerate().map(|(at, it)| (at, it.clone(), at + 1)));
    let parser = pieces::SumsParser::new();
    assert_eq!(parser.parse(located(&[Number(1), Plus, Number(2), Semicolon])), Ok(vec![3]));
    assert_eq!(parser.repair(located(&[Number(1)])).value, Some(vec![1]));
    let error = parser.parse(located(&[Plus])).unwrap_err();
    assert_eq!(parser.explainer("+").explain(&error).span(), Some(0..1));
    assert_eq!(parser.complete(located(&[Number(1)])).tokens.len(), 2);
}

#[test]
fn an_early_action_reclassifies_the_next_token() {
    let parser = feedback::ItemsParser::new();
    let expected = ["name", "definition", "type"];
    assert_eq!(parser.parse(&mut Vec::new(), "t type t t").unwrap(), expected);
    assert_eq!(parser.repair(&mut Vec::new(), "t type t ? t").value.unwrap(), expected);
}
