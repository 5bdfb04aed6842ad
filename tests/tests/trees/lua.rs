//! The tree of a whole language.

use lrbuild_tests::lua_files::{library_files, mutate};
use lrbuild_tests::lua_syntax::ChunkParser;
use lrbuild_tests::lua_syntax::tree::nodes::{Chunk, Expression, Statement};
use lrbuild_tests::random::Random;

use crate::tree_checks::check_tree;

#[test]
fn parts_have_the_types_that_the_grammar_implies() {
    let tree = ChunkParser::new().tree("local a <const>, b = f(1, x.y), -z\nfor i = 1, 2 do end");
    let body = tree.root().cast::<Chunk>().unwrap().body();
    let statements = Vec::from_iter(body.statements());
    let [Statement::Local(local), Statement::NumericFor(numeric)] = statements[..] else {
        panic!("{tree:?}");
    };
    assert_eq!(
        Vec::from_iter(local.names().map(|it| it.text())),
        ["a", "b"]
    );
    let Some(Expression::Call(call)) = local.values().next() else {
        panic!("{tree:?}");
    };
    assert_eq!(
        Vec::from_iter(call.arguments().map(|it| it.text())),
        ["1", "x.y"]
    );
    assert_eq!(Expression::from(call.callee()).text(), "f");
    assert_eq!((numeric.limit().text(), numeric.step()), ("2", None));
    assert_eq!((numeric.body().text(), body.returned()), ("", None));
}

#[test]
#[ignore = "needs lua-penlight and luarocks"]
fn luac_libraries_have_lossless_trees_right_and_damaged() {
    let (parser, random, mut wrong) = (ChunkParser::new(), &mut Random::new(13), 0);
    let files = library_files();
    for file in &files {
        for text in [
            file.clone(),
            mutate(file, random),
            mutate(&mutate(file, random), random),
        ] {
            let tree = parser.tree(&text);
            check_tree(&tree, &text);
            assert_eq!(tree.mistakes().is_empty(), parser.parse(&text).is_ok());
            wrong += usize::from(!tree.mistakes().is_empty());
        }
    }
    println!(
        "{} files, and twice as many damaged copies: {wrong} are wrong",
        files.len()
    );
    assert!(files.len() > 100 && wrong > files.len());
}
