//! What holds of every tree. The compiled parsers and the tests of real languages share this file.

use lrbuild_runtime::tree::{Element, Event, Kind, Tree};

/// Checks that the tree has every byte in order, and that all ways to walk it agree.
pub fn check_tree<K: Kind, E>(tree: &Tree<'_, K, E>, input: &str) {
    let root = tree.root();
    assert_eq!((root.span(), root.parent()), (0..input.len(), None));
    assert_eq!(String::from_iter(root.tokens().map(|it| it.text())), input);
    let walked = root.walk().filter_map(|event| match event {
        Event::Token(token) => Some(token),
        _ => None,
    });
    assert!(walked.eq(root.tokens()));
    for token in root.tokens() {
        for offset in token.span().take(1).chain(token.span().last()) {
            assert_eq!(tree.token_at(offset), Some(token));
        }
        assert!(tree.mistakes().len() >= usize::from(token.is_missing()));
    }
    for node in root.descendants() {
        let mut end = node.span().start;
        for element in node.elements() {
            assert_eq!(element.span().start, end, "in {node:#?}");
            end = element.span().end;
            match element {
                Element::Node(child) => assert_eq!(child.parent(), Some(node)),
                Element::Token(token) => assert_eq!(token.parent(), node),
            }
        }
        assert_eq!(end, node.span().end, "in {node:#?}");
        let children = Vec::from_iter(node.children());
        assert!(
            node.elements()
                .filter_map(Element::node)
                .eq(node.children())
        );
        assert!(node.children().rev().eq(children.iter().rev().copied()));
        for pair in children.windows(2) {
            assert_eq!(pair[0].next_sibling(), Some(pair[1]));
            assert_eq!(pair[1].previous_sibling(), Some(pair[0]));
        }
        assert!(tree.mistakes().len() >= usize::from(node.is_error()));
    }
}
