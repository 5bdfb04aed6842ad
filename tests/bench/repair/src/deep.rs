//! Errors and contextual tokens on deep stacks, where each question could walk the whole stack.

use crate::grow;

lrbuild_runtime::include_parser!(deep_context);
lrbuild_runtime::include_parser!(nested);
lrbuild_runtime::include_parser!(recovered);
lrbuild_runtime::include_parser!(right_list);

const SIZE: usize = 100_000;

pub fn measure() {
    let parser = nested::ListParser::new();
    let brackets = |scale| {
        let [open, wrong, close] = ["[", "x x,", "]"].map(|it| it.repeat(SIZE * scale));
        format!("{open}{wrong}x{close}")
    };
    let parse = |input: &str| (parser.parse(input) == Ok(()), 0);
    grow("`!` in deep brackets", &parse, brackets);
    let repair = |input: &str| summary(parser.repair(input));
    grow("repair in deep brackets", &repair, brackets);

    let parser = right_list::LinesParser::new();
    let lines = |scale| "x;;".repeat(SIZE * scale);
    let parse = |input: &str| (parser.parse(input) == Ok(()), 0);
    grow("`!` in a right-recursive list", &parse, lines);
    let repair = |input: &str| summary(parser.repair(input));
    grow("repair in a right-recursive list", &repair, lines);

    let parser = deep_context::BlockParser::new();
    let names = |scale| format!("({})", "end ".repeat(SIZE * scale));
    let parse = |input: &str| (parser.parse(input) == Ok(input.len() / 4), 0);
    grow("contextual tokens in such a list", &parse, names);

    let parser = recovered::ErrorsParser::new();
    let explain = |input: &str| {
        let (errors, explainer) = (parser.parse(input).unwrap(), parser.explainer(input));
        let placed = errors.iter().filter_map(|it| explainer.explain(it).span());
        (true, placed.count())
    };
    grow("explaining each recovered error", &explain, |scale| {
        "?;\n".repeat(SIZE * scale)
    });
}

fn summary<V, E>(repaired: lrbuild_runtime::Repaired<V, usize, E>) -> (bool, usize) {
    (repaired.value.is_some(), repaired.mistakes.len())
}
