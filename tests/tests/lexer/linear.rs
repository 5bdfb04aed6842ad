//! No input takes more than linear time.

use std::sync::mpsc;
use std::time::Duration;

use crate::contextual::ChainParser;
use crate::openers::{CountParser, RecoveredParser};

/// Makes an input of about this many bytes, reads it, and checks the result.
type Case = fn(usize);

const CASES: &[(&str, Case)] = &[
    ("unclosed comments", |bytes| {
        let input = "/* ".repeat(bytes / 3);
        assert_eq!(CountParser::new().parse(&input), Ok(bytes / 3 * 2));
    }),
    ("unclosed comments, as a stream", |bytes| {
        let input = "/* ".repeat(bytes / 3);
        assert_eq!(CountParser::new().tokens(&input).count(), bytes / 3 * 2);
    }),
    ("unclosed contextual openers", |bytes| {
        let input = "<".repeat(bytes);
        assert_eq!(CountParser::new().parse(&input), Ok(bytes));
    }),
    ("contextual openers, closed but refused", |bytes| {
        let input = "<".repeat(bytes) + ">";
        assert_eq!(CountParser::new().parse(&input), Ok(bytes + 1));
    }),
    ("unclosed openers in a mode", |bytes| {
        let input = format!("({})", "[".repeat(bytes));
        assert_eq!(CountParser::new().parse(&input), Ok(1));
    }),
    ("unclosed openers in one recovery", |bytes| {
        let input = "/* < ".repeat(bytes / 5) + ";a;";
        assert_eq!(RecoveredParser::new().parse(&input), Ok(vec![false, true]));
    }),
    ("unclosed openers in many recoveries", |bytes| {
        let input = "/* <      ;".repeat(bytes / 11);
        assert_eq!(
            RecoveredParser::new().parse(&input).unwrap().len(),
            bytes / 11
        );
    }),
    ("a soft keyword on a deep stack", |bytes| {
        let input = format!("({})", "of ".repeat(bytes / 3));
        assert_eq!(ChainParser::new().parse(&input), Ok(bytes / 3));
        assert_eq!(ChainParser::new().tokens(&input).count(), bytes / 3 + 2);
    }),
];

/// Unoptimised, each takes about a tenth of a second. Quadratic, each would take minutes.
#[test]
fn openers_that_never_close_do_not_hang() {
    for &(name, case) in CASES {
        let (done, waiting) = mpsc::channel();
        std::thread::spawn(move || {
            case(150_000);
            done.send(())
        });
        let outcome = waiting.recv_timeout(Duration::from_secs(20));
        assert_eq!(outcome, Ok(()), "{name}");
    }
}
