//! Inputs on which quadratic work would take hours. `tests/bench/repair` times larger ones.

use lrbuild_tests::mistakes::STATEMENTS;
use lrbuild_tests::random::Random;

use crate::Word;
use crate::odd::{ChainParser, LongParser};
use crate::statements::StatementsParser;
use crate::template::ItemsParser;

#[test]
fn unclosed_brackets_are_all_closed() {
    let repaired = StatementsParser::new().repair(&"[".repeat(100_000));
    assert_eq!(repaired.value, Some(1));
    assert_eq!(repaired.mistakes.len(), 1);
    assert_eq!(repaired.mistakes[0].edits.len(), 100_001);
}

#[test]
fn long_constructs_and_modes_are_all_closed() {
    assert_eq!(
        LongParser::new().repair(&vec![Word::Open; 5000]).value,
        Some(5000)
    );
    let repaired = ItemsParser::new().repair(&"\"{".repeat(2000));
    assert!(repaired.value.is_some() && repaired.mistakes.len() == 1);
}

#[test]
fn random_tokens_give_a_value() {
    let input = STATEMENTS.noise(100_000, &mut Random::new(5));
    let repaired = StatementsParser::new().repair(&input);
    assert!(repaired.value.is_some());
    assert!(
        repaired
            .messages(&input)
            .all(|it| it.to_string().len() < 3000)
    );
}

#[test]
fn errors_on_a_deep_right_recursive_stack_do_not_each_unwind_it() {
    let period = [Word::A, Word::A, Word::A, Word::A, Word::B];
    let repaired = ChainParser::new().repair(period.iter().cycle().take(100_000));
    assert_eq!(repaired.value, Some(80_000));
    assert_eq!(repaired.mistakes.len(), 20_000);
}

#[test]
fn text_that_is_no_token_is_not_read_again_and_again() {
    for unit in ["$", "$ ", "\"\\", "/* "] {
        let input = format!("x = ) {};", unit.repeat(30_000));
        assert!(StatementsParser::new().repair(&input).value.is_some());
    }
}
