//! What direct code promises beyond its results: a bounded stack, and no allocation.

use std::thread;

use lrbuild_runtime::ParseError;

lrbuild_runtime::include_parser!(direct, "direct.rs");

fn sum(input: &str) -> Result<u64, usize> {
    match direct::SumParser::new().parse(input) {
        Ok(value) => Ok(value[0]),
        Err(ParseError::UnrecognizedToken { token, .. }) => Err(token.0),
        Err(_) => Err(input.len()),
    }
}

#[test]
fn no_depth_overflows_a_small_stack() {
    let work = || {
        for depth in (0..300).chain([100_000]) {
            let [open, close] = ["(1+-", ")"].map(|it| it.repeat(depth));
            assert_eq!(sum(&format!("{open}2{close}")), Ok(depth as u64 + 2));
            assert_eq!(sum(&format!("{open}+{close}")), Err(open.len()));
        }
    };
    let thread = thread::Builder::new().stack_size(256 << 10).spawn(work);
    thread.unwrap().join().unwrap();
}

#[test]
fn a_tiny_input_allocates_nothing() {
    let counted = |input| allocation_counter::measure(|| _ = sum(input)).count_total;
    assert_eq!(counted("1 + 2"), 0);
    assert!(counted("1 + +") > 0);
}
