mod exhaustive;
#[cfg(feature = "cli")]
mod real;
mod replay;

use pretty_assertions::assert_eq;

use super::*;
use crate::Algorithm::{self, Ielr, Lalr, Slr};
use crate::automaton::build;
use crate::diagnostic::{Source, Span, Style};
use crate::testing::grammar;

fn diagnose(grammar: &Grammar, algorithm: Algorithm) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    report(
        grammar,
        &build(grammar, algorithm).unwrap(),
        &mut diagnostics,
    );
    diagnostics
}

fn messages(grammar: &Grammar, algorithm: Algorithm) -> Vec<String> {
    let diagnostics = diagnose(grammar, algorithm);
    diagnostics
        .iter()
        .map(|it| format!("{:?}: {}", it.severity, it.message))
        .collect()
}

/// The verdict and the inputs of the only cause, which are replayed too.
fn explained(text: &str, algorithm: Algorithm) -> (Verdict, Vec<String>) {
    let grammar = grammar(text);
    let explanations = replay::replay_all(&grammar, &build(&grammar, algorithm).unwrap(), text);
    let [explanation] = explanations.as_slice() else {
        panic!("{explanations:#?}")
    };
    let inputs = explanation.examples.iter().map(|it| it.derivation.input());
    let mut inputs: Vec<_> = inputs
        .map(|it| Wording::new(&grammar).marked(&it))
        .collect();
    inputs.dedup();
    (explanation.verdict, inputs)
}

#[test]
fn each_verdict_comes_with_its_inputs() {
    let lookahead = Verdict::Lookahead;
    for (text, algorithm, verdict, inputs) in [
        (
            "S: i S e S | i S | a ;",
            Ielr,
            Verdict::Ambiguous,
            "i i a • e a",
        ),
        // The shortest way to this conflict is not ambiguous.
        (
            "S: A x y | B x z | k k A x | k k B x ; A: a ; B: a ;",
            Ielr,
            Verdict::Ambiguous,
            "k k a • x",
        ),
        // The shortest `E` is one that precedence forbids before `+`.
        (
            "%left n ; %left + ; S: E + T ; E: n | n + + | ( n ) ; T: t | T T ;",
            Ielr,
            Verdict::Ambiguous,
            "n + + + t t • t",
        ),
        (
            "S: error T | a b c T ; T: t | T T ;",
            Ielr,
            Verdict::Ambiguous,
            "a b c t t • t",
        ),
        (
            "S: A x x y | B x x z ; A: a ; B: a ;",
            Ielr,
            lookahead(Some(3)),
            "a • x x y / a • x x z",
        ),
        (
            "S: A L y | B L z ; A: a ; B: a ; L: x | L x ;",
            Ielr,
            lookahead(None),
            "a • x y / a • x z",
        ),
        (
            "S: a S a | ;",
            Ielr,
            Verdict::Undecided,
            "a • a a a / a • a",
        ),
        (
            "S: a A d | b B d | a B e | b A e ; A: c ; B: c ;",
            Lalr,
            Verdict::Algorithm,
            "a c • d / b c • d",
        ),
        (
            "S: L = R | R ; L: * R | id ; R: L ;",
            Slr,
            Verdict::Algorithm,
            "id • = id",
        ),
    ] {
        let (found, examples) = explained(text, algorithm);
        assert_eq!(
            (found, examples.join(" / ").as_str()),
            (verdict, inputs),
            "{text}"
        );
    }
}

#[test]
fn a_hundred_operator_conflicts_are_one_error() {
    let operators: String = (0..10).map(|it| format!("| E o{it} E ")).collect();
    assert_eq!(
        messages(&grammar(&format!("E: n {operators} ;")), Ielr),
        ["Error: shift/reduce conflict in `E` on o0, o1, o2 and 7 more: the grammar is ambiguous"]
    );
}

#[test]
fn a_hundred_causes_give_a_short_report() {
    let uses: Vec<_> = (0..100).map(|it| format!("k{it} R{it}")).collect();
    let rules: String = (0..100)
        .map(|it| format!("R{it}: n | R{it} + R{it} ;\n"))
        .collect();
    let text = format!("S: {} ;\n{rules}", uses.join(" | "));
    let report =
        diagnose(&grammar(&text), Ielr).render(&Source::new("lang.lr", &text), Style::Plain);
    assert!(
        report.contains("94 more causes") && report.lines().count() < 250,
        "{report}"
    );
}

const DEAD: &str = "Warning: this alternative can never be reduced";

#[test]
fn stated_counts_must_be_exact() {
    let stating = |text, shift_reduce, is_yacc| {
        let counts = ConflictCounts {
            shift_reduce,
            reduce_reduce: 0,
        };
        let conflicts = ConflictPolicy::Expect(counts, Span::default());
        messages(
            &Grammar {
                conflicts,
                is_yacc,
                ..grammar(text)
            },
            Ielr,
        )
    };
    let dangling_else = "S: i S e S | i S | a ;";
    assert_eq!(stating(dangling_else, 1, false), [""; 0]);
    assert_eq!(
        stating(dangling_else, 2, false)[0],
        "Error: the grammar has 1 shift/reduce and 0 reduce/reduce conflicts, not as stated"
    );
    let unreachable = "%left a ; S: A a | a a E ; A: a ; E: n | E + E ;";
    assert_eq!(
        [false, true].map(|it| stating(unreachable, 0, it).iter().all(|it| it == DEAD)),
        [false, true]
    );
}

#[test]
fn hidden_left_recursion_is_refused_only_if_it_wins() {
    let rules = "S: N S x | a ; N: %prec a ;";
    assert_eq!(
        messages(&grammar(&format!("%right a ; {rules}")), Ielr),
        [DEAD]
    );
    assert_eq!(
        messages(&grammar(&format!("%left a ; {rules}")), Ielr),
        [
            "Error: the parser could loop for ever, reducing to `N` before a",
            DEAD
        ]
    );
}

#[test]
fn lalr_is_warned_of_when_it_changes_the_language() {
    let grammar = grammar("%left a ; S: a A a | b A b ; A: a | a a ;");
    assert_eq!(messages(&grammar, Ielr), [""; 0]);
    assert_eq!(
        messages(&grammar, Lalr),
        [
            "Warning: LALR(1) changes the language: it rejects `b a a b`, which IELR(1) accepts",
            DEAD
        ]
    );
}

#[test]
fn precedence_that_settles_nothing_is_a_warning() {
    assert_eq!(
        messages(&grammar("%left + ; E: E + n | n ;"), Ielr),
        ["Warning: unused precedence: no level ever settles a conflict"]
    );
}

#[test]
fn no_generated_rule_is_named() {
    let text = r#"grammar;
        pub Expr: () = {
            #[precedence(level = "1")] "n",
            #[precedence(level = "2")] Expr "*" Expr,
            #[precedence(level = "3")] #[assoc(side = "left")] Expr "+" Expr,
        };"#;
    let (source, mut diagnostics) = (Source::new("lang.lr", text), Diagnostics::default());
    let file = crate::syntax::parse(&source, &mut diagnostics);
    let program = crate::lower::lower(&file, &Default::default(), &mut diagnostics).unwrap();
    let report = diagnose(&program.grammar, Ielr).render(&source, Style::Plain);
    assert!(report.contains("conflict in `Expr`"), "{report}");
    assert!(
        !["Expr1", "Expr2", "Expr'"]
            .iter()
            .any(|it| report.contains(it)),
        "{report}"
    );
}

#[test]
fn an_example_too_long_to_show_is_left_out() {
    let doublings: String = (0..80)
        .map(|it| format!("R{it}: R{0} R{0} ; ", it + 1))
        .collect();
    let text = format!("S: R0 E ; E: E + E | n ; {doublings} R80: a ;");
    assert_eq!(
        messages(&grammar(&text), Ielr),
        ["Error: shift/reduce conflict in `E` on +"]
    );
}
