//! Seeded damage to grammars, through every verb. `LRBUILD_MUTATIONS=100000` makes it a long run.

use std::fs;

use crate::{folder_with, lrbuild_in};

const SEEDS: [(&str, &str); 6] = [
    ("g.y", include_str!("../../src/workbench/print/awkward.y")),
    ("g.y", include_str!("grammars/split.y")),
    ("g.y", include_str!("grammars/sums.y")),
    (
        "g.y",
        "%token x y %left x %% s : a s x | b | y ; a : | a b | x ; b : a y | s %prec x ;",
    ),
    ("g.lr", include_str!("grammars/calc.lr")),
    ("g.lr", include_str!("grammars/modes.lr")),
];

const SPLINTERS: [&str; 16] = [
    "|", ";", "{}", "error", "%empty", "%prec", "'", "\"", "é", "%%", "%start", "left", "_",
    "'\\0'", "' '", "\n",
];

const VERBS: [&str; 7] = [
    "check --json",
    "analyze",
    "analyze --items --table --ll1 --relations",
    "report -o -",
    "sample --cover",
    "parse --trace --algorithm ll1",
    "parse --trace --algorithm lr0",
];

fn mutate(text: &str, state: &mut u64) -> String {
    let mut below = |bound: usize| {
        *state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (*state >> 33) as usize % bound
    };
    let mut words: Vec<_> = text.split(' ').collect();
    for _ in 0..=below(3) {
        let (place, other) = (below(words.len()), words[below(words.len())]);
        match below(4) {
            0 => words[place] = "",
            1 => words[place] = other,
            2 => words.insert(place, other),
            _ => words.insert(place, SPLINTERS[below(SPLINTERS.len())]),
        }
    }
    words.join(" ")
}

#[test]
fn no_damage_makes_a_verb_panic_or_print_a_wrong_grammar() {
    let rounds = std::env::var("LRBUILD_MUTATIONS").map_or(120, |it| it.parse().unwrap());
    let (folder, mut state, mut printed) = (folder_with(&[]), 0, 0);
    for (name, text) in SEEDS.iter().cycle().take(rounds) {
        let text = mutate(text, &mut state);
        fs::write(folder.path().join(name), &text).unwrap();
        let run = |line: &str| {
            let output = std::panic::catch_unwind(|| lrbuild_in(folder.path(), line, "x y x"));
            let output = output.unwrap_or_else(|_| panic!("{line}\n{text}"));
            assert!(
                output.status == 0 || output.stderr.contains("error"),
                "{line}\n{text}"
            );
            output
        };
        for verb in VERBS {
            run(&format!("{verb} %{name}"));
        }
        for verb in ["import", "rewrite --left-recursion --left-factor"] {
            let output = run(&format!("{verb} %{name}"));
            // `rewrite` copies a lexer without judging it.
            if output.status == 0 && (*name == "g.y" || run("check %g.lr").status == 0) {
                fs::write(folder.path().join("printed.lr"), &output.stdout).unwrap();
                let generated = run("generate %printed.lr");
                assert_eq!(
                    generated.status, 0,
                    "{text}\n{}{}",
                    output.stdout, generated.stderr
                );
                printed += 1;
            }
        }
    }
    assert!(printed > rounds / 10, "{printed}");
}
