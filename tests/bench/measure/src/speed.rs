//! How fast the generated parsers run.

use std::fmt::Debug;
use std::fs;
use std::hint::black_box;
use std::path::Path;

use peers::json_value::Json;
use peers::{by_bytes, by_hand};

use crate::race::{Race, Times, timed};
use crate::tokens::triples;
use crate::{bison, chart, inputs, ours};

const BYTES: usize = 10_000_000;

/// Enters all that parse one grammar in Rust, lalrpop first.
macro_rules! race {
    ($input:expr, $name:ident, $with_logos:ident, $parser:ident) => {{
        let input: &str = $input;
        let (lalrpop, lrpar) = (peers::$name::lalrpop(), peers::$name::lrpar());
        Race::new()
            .enter("lalrpop", move || lalrpop(input))
            .enter("lrbuild", move || {
                ours::$name::$parser::new().parse(input).unwrap()
            })
            .enter("by hand, over logos", move || by_hand::$name(input))
            .enter("by hand, over bytes", move || by_bytes::$name(input))
            .enter("lrbuild + logos", move || {
                ours::$with_logos::$parser::new()
                    .parse(triples(input))
                    .unwrap()
            })
            .enter("lalrpop + logos", move || {
                peers::$name::lalrpop_logos(input)
            })
            .enter("lalrpop + logos, ascent", move || {
                peers::$name::lalrpop_ascent(input)
            })
            .enter("lrpar", move || lrpar(input))
    }};
}

/// Also draws `target/speed.svg`.
pub fn large_inputs(rounds: usize) {
    let races = [
        ("JSON, count the values, 10 MB", json_count(rounds)),
        ("JSON, build a tree, 10 MB", json_tree(rounds)),
        ("Arithmetic, 10 MB", arithmetic(rounds)),
    ];
    for (title, times) in &races {
        times.print(title);
    }
    let target = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target");
    fs::create_dir_all(&target).unwrap();
    fs::write(target.join("speed.svg"), chart::svg(&races)).unwrap();
}

fn json_count(rounds: usize) -> Times {
    let input = &inputs::json(BYTES);
    let bison = bison::parser("json_count", input);
    race!(input, json_count, json_count_logos, ValueParser)
        .enter_timed("Bison + Flex", move || {
            let (count, time) = bison();
            (count as u64, time)
        })
        .run(rounds)
}

fn json_tree(rounds: usize) -> Times {
    let input = &inputs::json(BYTES);
    race!(input, json_tree, json_tree_logos, ValueParser)
        .enter_timed("serde_json", || {
            let (value, time) = timed(|| serde_json::from_str(input).unwrap());
            (from_serde(value), time)
        })
        .run(rounds)
}

fn from_serde(value: serde_json::Value) -> Json {
    use serde_json::Value;
    match value {
        Value::Null => Json::Null,
        Value::Bool(value) => Json::Bool(value),
        Value::Number(number) => Json::Number(number.as_f64().unwrap()),
        Value::String(text) => Json::String(text),
        Value::Array(items) => Json::Array(items.into_iter().map(from_serde).collect()),
        Value::Object(members) => Json::Object(
            members
                .into_iter()
                .map(|(key, it)| (key, from_serde(it)))
                .collect(),
        ),
    }
}

fn arithmetic(rounds: usize) -> Times {
    let input = &inputs::arithmetic(BYTES);
    race!(input, arithmetic, arithmetic_logos, SumParser)
        .enter_timed("Bison + Flex", bison::parser("arithmetic", input))
        .run(rounds)
}

pub fn lua(rounds: usize) {
    let input = &crate::lua_source::generate(BYTES);
    let lalrpop = peers::lua::ChunkParser::new();
    macro_rules! ours {
        ($grammar:ident) => {
            || ours::$grammar::ChunkParser::new().parse(input).unwrap()
        };
    }
    Race::new()
        .enter("lrbuild", ours!(lua))
        .enter("with one `!`", ours!(lua_recovery))
        .enter("with a mode", ours!(lua_mode))
        .enter("with 200 more keywords", ours!(lua_keywords))
        .enter("with Unicode names", ours!(lua_unicode))
        .enter("with a contextual token", ours!(lua_contextual))
        .enter("tables alone", ours!(lua_tables))
        .enter("lalrpop", || lalrpop.parse(input).unwrap())
        .run(rounds)
        .print("Lua, build a typed tree, 10 MB");
}

/// Both give the number of statements at the top level.
pub fn lua_tree(rounds: usize) {
    let input = &crate::lua_source::generate(BYTES);
    Race::new()
        .enter_timed("typed, by actions", || {
            let (block, time) = timed(|| ours::lua::ChunkParser::new().parse(input).unwrap());
            (block.statements.len() + block.returned.iter().count(), time)
        })
        .enter_timed("lossless, by #[tree]", || {
            let (tree, time) = timed(|| ours::lua_tree::ChunkParser::new().parse(input).unwrap());
            let block = tree.root().children().next().unwrap();
            (block.children().count(), time)
        })
        .run(rounds)
        .print("Lua to a tree, 10 MB");
}

pub fn small_document(rounds: usize) {
    race_on_a_small_document(
        peers::json_count::lalrpop(),
        |it| ours::json_count::ValueParser::new().parse(it).unwrap(),
        by_hand::json_count,
    )
    .run(rounds)
    .print("JSON, count the values, 30 bytes");
    race_on_a_small_document(
        peers::json_tree::lalrpop(),
        |it| ours::json_tree::ValueParser::new().parse(it).unwrap(),
        by_hand::json_tree,
    )
    .run(rounds)
    .print("JSON, build and drop a tree, 30 bytes");
}

fn race_on_a_small_document<T: PartialEq + Debug + 'static>(
    lalrpop: impl Fn(&str) -> T + 'static,
    lrbuild: fn(&str) -> T,
    by_hand: fn(&str) -> T,
) -> Race<'static, Option<T>> {
    const DOCUMENT: &str = r#"{"id": 7, "tags": ["a", true]}"#;
    let repeated = |parse: &dyn Fn(&str) -> T| {
        let (last, time) = timed(|| {
            (0..10_000)
                .map(|_| black_box(parse(black_box(DOCUMENT))))
                .fold(None, |_, it| Some(it))
        });
        (last, time / 10_000)
    };
    Race::new()
        .enter_timed("lalrpop, parser reused", move || repeated(&lalrpop))
        .enter_timed("lrbuild", move || repeated(&lrbuild))
        .enter_timed("by hand", move || repeated(&by_hand))
}

pub fn scaling(rounds: usize) {
    let (small, large) = (inputs::json(BYTES), inputs::json(10 * BYTES));
    // The two inputs have different results, so each is held against its own.
    let parse = |input: &str, expected| {
        let count = ours::json_count::ValueParser::new().parse(input);
        assert_eq!(count, Ok(expected));
    };
    let (in_small, in_large) = (by_hand::json_count(&small), by_hand::json_count(&large));
    Race::new()
        .enter("100 MB", || parse(&large, in_large))
        .enter("10 MB", || parse(&small, in_small))
        .run(rounds)
        .print("lrbuild on ten times the JSON");

    let (small, large) = ("/* ".repeat(33_333), "/* ".repeat(333_333));
    // Each opener falls back to two tokens, `/` and `*`.
    let parse = |input: &str| {
        let count = ours::openers::CountParser::new().parse(input);
        assert_eq!(count, Ok(input.len() / "/* ".len() * 2));
    };
    Race::new()
        .enter("1 MB", || parse(&large))
        .enter("100 kB", || parse(&small))
        .run(rounds)
        .print("lrbuild on ten times the unclosed comment openers");
}
