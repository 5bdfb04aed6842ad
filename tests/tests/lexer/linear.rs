//! No input takes more than linear time.

use std::sync::mpsc;
use std::time::{Duration, Instant};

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

#[test]
#[ignore = "needs a quiet machine"]
fn ten_times_the_input_takes_about_ten_times_as_long() {
    for &(name, case) in CASES {
        let time = |bytes, runs: u32| {
            let start = Instant::now();
            (0..runs).for_each(|_| case(bytes));
            start.elapsed() / runs
        };
        let rounds = (0..5).map(|_| (time(100_000, 10), time(1_000_000, 1)));
        let (small, large) = rounds.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1))).unwrap();
        let ratio = large.as_secs_f64() / small.as_secs_f64();
        println!("{name:<40} {small:>9.2?} {large:>9.2?} {ratio:>5.1}×");
        assert!(ratio < 20.0, "{name}");
    }
}
