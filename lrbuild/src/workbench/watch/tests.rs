use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::*;
use crate::automaton::{self, Automaton};
use crate::diagnostic::Span;
use crate::grammar::Grammar;
use crate::interpret::{self, Tree};
use crate::testing::{grammar, terminals};
use crate::workbench::input::Input;
use crate::workbench::{ll1, written};

const ETF: &str = "E: E + T | T ; T: T * F | F ; F: ( E ) | id ;";

fn parsed<'a>(rules: &str, text: &'a str) -> (Grammar, Automaton, Input<'a>, Tree) {
    let grammar = grammar(rules);
    let automaton = automaton::build(&grammar, crate::Algorithm::Ielr).unwrap();
    let spans = text.split(' ').scan(0, |start, word| {
        let span = Span::new(*start, *start + word.len());
        *start = span.end + 1;
        Some(span)
    });
    let input = Input {
        text,
        terminals: terminals(&grammar, text),
        spans: spans.collect(),
        fault: None,
    };
    let tree = interpret::parse(&grammar, &automaton, 0, &input.terminals).unwrap();
    (grammar, automaton, input, tree)
}

#[test]
fn the_classic_trace_has_fourteen_steps() {
    let (grammar, automaton, input, _) = parsed(ETF, "id + id * id");
    let trace = |out: &mut dyn std::io::Write| {
        write_lr_trace(
            out,
            &interpret::Parser::new(&grammar, &automaton, 0),
            &input.terminals,
            Window::DEFAULT,
        )
    };
    let expected = "\
step  stack                   input           action
1     0                       id + id * id $  shift 5
2     0 id 5                  + id * id $     reduce F → id
3     0 F 3                   + id * id $     reduce T → F
4     0 T 2                   + id * id $     reduce E → T
5     0 E 1                   + id * id $     shift 6
6     0 E 1 + 6               id * id $       shift 5
7     0 E 1 + 6 id 5          * id $          reduce F → id
8     0 E 1 + 6 F 3           * id $          reduce T → F
9     0 E 1 + 6 T 9           * id $          shift 7
10    0 E 1 + 6 T 9 * 7       id $            shift 5
11    0 E 1 + 6 T 9 * 7 id 5  $               reduce F → id
12    0 E 1 + 6 T 9 * 7 F 10  $               reduce T → T * F
13    0 E 1 + 6 T 9           $               reduce E → E + T
14    0 E 1                   $               accept
";
    assert_eq!(written(trace), expected);
}

#[test]
fn the_predictive_trace_shows_recovery() {
    let grammar = grammar("S: ( S ) S | ;");
    let (table, input) = (ll1::Table::new(&grammar), terminals(&grammar, "("));
    let trace = written(|out| {
        write_ll1_trace(
            out,
            ll1::Parser::new(&table, 0, &input),
            &input,
            Window::DEFAULT,
        )
    });
    let expected = "\
step  stack      input  action
1     $ S        ( $    expand S → ( S ) S
2     $ S ) S (  ( $    match (
3     $ S ) S    $      expand S → ε
4     $ S )      $      error: pop )
5     $ S        $      expand S → ε
6     $          $      reject
";
    assert_eq!(trace, expected);
}

#[test]
fn derives_from_either_side() {
    let (grammar, _, _, tree) = parsed(ETF, "id * id");
    let derivation = |side| {
        written(|out| write_derivation(out, &grammar, &tree, side, Window::DEFAULT))
            .replace('\n', " ")
    };
    let leftmost = "  E ⇒ T ⇒ T * F ⇒ F * F ⇒ id * F ⇒ id * id ";
    assert_eq!(derivation(Side::Leftmost), leftmost);
    let rightmost = "  E ⇒ T ⇒ T * F ⇒ T * id ⇒ F * id ⇒ id * id ";
    assert_eq!(derivation(Side::Rightmost), rightmost);
}

#[test]
fn draws_a_tree_as_text_and_json() {
    let (grammar, _, input, tree) = parsed("S: A N \" ; A: a N ; N: ;", "a \"");
    let text = written(|out| write_tree(out, &grammar, &tree, &input));
    assert_eq!(text, "S\n├─A\n│ ├─a\n│ └─N ε\n├─N ε\n└─\"\n");
    let json = written(|out| write_tree_as_json(out, &grammar, &tree, &input));
    let token = |name, start: usize| json!({ "token": name, "text": name, "start": start, "end": start + 1 });
    let empty = json!({ "rule": "N", "children": [] });
    let first = json!({ "rule": "A", "children": [token("a", 0), empty] });
    let expected = json!({ "rule": "S", "children": [first, empty, token("\"", 2)] });
    assert_eq!(serde_json::from_str::<Value>(&json).unwrap(), expected);
}

#[test]
fn output_grows_only_as_the_input_does() {
    let sizes = |depth: usize| {
        let text = format!("{}x{}", "( ".repeat(depth), " )".repeat(depth));
        let (grammar, automaton, input, tree) = parsed("S: ( S ) | x ;", &text);
        let window = Window::DEFAULT;
        [
            written(|out| write_tree(out, &grammar, &tree, &input)),
            written(|out| write_tree_as_json(out, &grammar, &tree, &input)),
            written(|out| write_tree_as_dot(out, &grammar, &tree, &input)),
            written(|out| write_derivation(out, &grammar, &tree, Side::Leftmost, window)),
            written(|out| {
                write_lr_trace(
                    out,
                    &interpret::Parser::new(&grammar, &automaton, 0),
                    &input.terminals,
                    window,
                )
            }),
        ]
        .map(|text| text.len())
    };
    for (small, large) in sizes(400).into_iter().zip(sizes(4000)) {
        assert!(large < 12 * small, "{small} {large}");
    }
}
