//! Repairs are right, cheapest and nearly always there.

use std::fmt::Debug;

use lrbuild_runtime::lexer::Token;
use lrbuild_runtime::{Edit, ParseError, Repaired};
use lrbuild_tests::mistakes::{JSON, Language, STATEMENTS};
use lrbuild_tests::random::Random;
use lrbuild_tests::{json, lua};
use pretty_assertions::assert_eq;

use crate::mended;
use crate::statements::{ExprParser, StatementsParser};

type Parse<V> = fn(&str) -> Result<V, ParseError<usize, Token<'_>, &'static str>>;
type Repair<V> = fn(&str) -> Repaired<V, usize, &'static str>;

struct Subject<V> {
    language: Language,
    parse: Parse<V>,
    repair: Repair<V>,
}

const DATA: Subject<lrbuild_tests::json_value::Json> = Subject {
    language: JSON,
    parse: |input| json::ValueParser::new().parse(input),
    repair: |input| json::ValueParser::new().repair(input),
};

const CODE: Subject<u64> = Subject {
    language: STATEMENTS,
    parse: |input| StatementsParser::new().parse(input),
    repair: |input| StatementsParser::new().repair(input),
};

impl<V: Debug + PartialEq> Subject<V> {
    /// Repairs, and holds the result against `parse`.
    fn checked(&self, input: &str) -> Repaired<V, usize, &'static str> {
        let repaired = (self.repair)(input);
        let first = repaired
            .mistakes
            .first()
            .map(|it| it.error.clone().map_token(drop));
        assert_eq!(
            first,
            (self.parse)(input).err().map(|it| it.map_token(drop)),
            "{input}"
        );
        let text = mended(input, &repaired, " ");
        assert_eq!(repaired.value, (self.parse)(&text).ok(), "{input}\n{text}");
        assert!(
            repaired.mistakes.iter().all(|it| !it.edits.is_empty()),
            "{input}"
        );
        repaired
    }

    fn mistakes(&self, count: usize) -> Vec<String> {
        self.language
            .mistakes(count, |input| (self.parse)(input).is_ok())
    }

    /// Of 1,000 mistakes, how many give a value, and how many of those one error.
    fn score(&self) -> (usize, usize) {
        let inputs = self.mistakes(1000);
        let repaired = inputs.iter().map(|input| self.checked(input));
        let counts =
            Vec::from_iter(repaired.filter_map(|it| it.value.and(Some(it.mistakes.len()))));
        (counts.len(), counts.iter().filter(|&&it| it == 1).count())
    }

    fn survives_noise(&self) {
        let random = &mut Random::new(2);
        for _ in 0..60 {
            let mut input = self.language.noise(random.below(40), random);
            input.insert_str(
                random.below(input.len() + 1),
                random.pick::<&str>(&["", "é", "\"", "\\"]),
            );
            let repaired = self.checked(&input);
            assert!(repaired.value.is_some(), "{input}");
            assert_eq!(repaired.messages(&input).count(), repaired.mistakes.len());
            assert_eq!(repaired, (self.repair)(&input));
        }
    }

    /// Wherever one edit at the error makes the whole input valid, only one token changes.
    fn finds_single_edits(&self) {
        let mut found = 0;
        for input in self.mistakes(150) {
            let span = (self.parse)(&input).unwrap_err().span().unwrap();
            let (before, after) = input.split_at(span.start);
            let inserted = self
                .language
                .tokens
                .split(' ')
                .map(|it| format!("{before} {it} {after}"));
            let mut edited = inserted.chain([[before, &input[span.end..]].concat()]);
            if edited.any(|it| (self.parse)(&it).is_ok()) {
                let mistakes = (self.repair)(&input).mistakes;
                let edits = Vec::from_iter(mistakes.iter().map(|it| &it.edits[..]));
                let is_single = matches!(
                    edits[..],
                    [[_] | [Edit::Delete { .. }, Edit::Insert { .. }]]
                );
                assert!(is_single, "{input}\n{mistakes:?}");
                found += 1;
            }
        }
        assert!(found > 50);
    }
}

#[test]
fn nearly_all_mistakes_in_json_give_a_value() {
    let (values, single) = DATA.score();
    assert!(values >= 980 && single >= 800, "{values}, {single}");
}

#[test]
fn nearly_all_mistakes_in_statements_give_a_value() {
    let (values, single) = CODE.score();
    assert!(values >= 980 && single >= 800, "{values}, {single}");
}

#[test]
fn noise_gives_a_value_and_the_same_one_each_time() {
    DATA.survives_noise();
    CODE.survives_noise();
}

#[test]
fn a_single_edit_is_found_if_there_is_one() {
    DATA.finds_single_edits();
    CODE.finds_single_edits();
}

#[test]
fn a_valid_input_has_no_mistakes() {
    let input = STATEMENTS.sentence(&mut Random::new(3)).join(" ");
    assert_eq!(CODE.checked(&input).mistakes, []);
}

#[test]
fn the_likelier_of_equal_repairs_wins() {
    for (input, expected) in [
        ("f(1 2);", "f(1, 2);"),
        ("x = 1 y = 2;", "x = 1; y = 2;"),
        ("x = 1 + * 2;", "x = 1 +  2;"),
        ("f(1));", "f(1);"),
        ("x.1 = 2;", "x.a = 2;"),
        ("x = ;", "x =1 ;"),
        (
            "x = ((((((((((((1; y = 2;",
            "x = ((((((((((((1)))))))))))); y = 2;",
        ),
        (
            "x = 1 = = = = = = = = = = = = = =; y = 2;",
            "x = 1 ; y = 2;",
        ),
    ] {
        assert_eq!(mended(input, &CODE.checked(input), ""), expected);
    }
}

#[test]
fn each_stretch_that_is_no_token_is_one_mistake() {
    let input = "x = 1 $$ 2 # 3;";
    let mistakes = CODE.checked(input).mistakes;
    assert_eq!(
        Vec::from_iter(mistakes.iter().map(|it| it.edits[0].span())),
        [6..8, 11..12]
    );
}

#[test]
fn each_entry_point_repairs_to_its_own_rule() {
    assert_eq!(mended("(1", &ExprParser::new().repair("(1"), ""), "(1)");
    assert_eq!(mended("(1", &CODE.checked("(1"), ""), "(1);");
}

#[test]
fn any_start_of_a_lua_program_is_finished() {
    let program = "local function f ( a , ... ) for i = 1 , # a do repeat if a [ i ] then \
                   t = { x = function ( ) return - ( a . b : c ( 1 ) ) end } elseif b then goto l \
                   end until x end end";
    let parser = lua::ChunkParser::new();
    for (end, _) in program.match_indices(' ') {
        let input = &program[..end];
        let repaired = parser.repair(input);
        let text = mended(input, &repaired, " ");
        assert!(
            repaired.value.is_some() && parser.parse(&text).is_ok(),
            "{text}"
        );
        assert_eq!(repaired.mistakes.len(), 1, "{text}");
    }
}
