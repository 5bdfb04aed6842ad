//! Macros, lists, inlining, locations, tiers, features and generics.

use lrbuild_runtime::ParseError;
use pretty_assertions::assert_eq;

crate::parsers!(
    aliased_parameters,
    features,
    generics,
    inlining,
    lists,
    locations,
    macros,
    shadowed_lists,
    tiers
);

#[test]
fn conditions_choose_alternatives() {
    let pick = |argument: &str| {
        ["eq", "ne", "match", "miss", "only only"].map(|word| {
            let input = format!("{argument} {word}");
            macros::ConditionsParser::new().parse(&input).unwrap_or("-")
        })
    };
    assert_eq!(pick("alpha"), ["equal", "-", "-", "missing", "-"]);
    assert_eq!(pick("beta"), ["-", "unequal", "matching", "-", "only"]);
}

#[test]
fn types_are_inferred_through_macros_and_backtick_names() {
    let inferred = macros::InferredParser::new().parse("1, 2, ; x");
    assert_eq!(inferred, Ok((vec![1_u8, 2], Some("x"))));
    let typed = macros::TypedParser::new().parse("1 x 2 x");
    assert_eq!(typed, Ok(Box::new(vec![(1_u8, "x"), (2, "x")])));
}

#[test]
fn an_argument_keeps_its_selection_or_name() {
    assert_eq!(macros::MarkedParser::new().parse("selected (x)"), Ok("x"));
    assert_eq!(macros::MarkedParser::new().parse("named (x)"), Ok("x"));
}

#[test]
fn a_rule_without_alternatives_switches_off_those_that_need_it() {
    let parse = |input| macros::SwitchedParser::new().parse(input).ok();
    assert_eq!(
        ["on 1", "off x", "off 1"].map(parse),
        [Some(1), Some(10), None]
    );
}

type Log<'env, 'input> = &'env mut Vec<&'input str>;
type Sink<'env> = &'env mut dyn std::fmt::Write;

#[test]
fn a_parameter_may_be_an_alias_of_a_mutable_reference() {
    let (mut log, mut sink, mut words) = (Vec::new(), String::new(), Vec::new());
    let parser = aliased_parameters::WordsParser::new();
    assert_eq!(
        parser.parse(&mut log, &mut sink, "w", &mut words, "a b"),
        Ok(())
    );
    assert_eq!((log, &*sink, words), (vec!["a", "b"], "ab", vec!["w", "w"]));
}

#[test]
fn keywords_can_name_rules() {
    assert_eq!(
        macros::precedenceParser::new().parse("type mode x ("),
        Ok("type")
    );
}

#[test]
fn the_ready_lists_differ_in_emptiness_and_the_last_separator() {
    let lengths = |kind| {
        ["", "a", "a, b", "a, b,", ",", "a b", "a,,"].map(|list| {
            let input = format!("{kind} {list}");
            lists::ListsParser::new()
                .parse(&input)
                .map_or(-1, |it| it.len() as i8)
        })
    };
    assert_eq!(lengths("separated"), [0, 1, 2, -1, -1, -1, -1]);
    assert_eq!(lengths("separated1"), [-1, 1, 2, -1, -1, -1, -1]);
    assert_eq!(lengths("trailing"), [0, 1, 2, 2, -1, -1, -1]);
    assert_eq!(lengths("trailing1"), [-1, 1, 2, 2, -1, -1, -1]);
    assert_eq!(
        lists::ListsParser::new().parse("trailing c, a, b,"),
        Ok(vec!["c", "a", "b"])
    );
}

#[test]
fn a_rule_shadows_one_ready_list_and_not_the_others() {
    let both = shadowed_lists::BothParser::new().parse("a, a, a; b, b,");
    assert_eq!(both, Ok((3, vec!["b", "b"])));
}

#[test]
fn groups_hold_alternatives() {
    assert_eq!(
        lists::ChoicesParser::new().parse("- (a) +"),
        Ok(vec!["-", "a", "+"])
    );
    for input in ["+ !", "a b !", "- - ; !", "!"] {
        assert_eq!(lists::MixedParser::new().parse(input), Ok("!"));
    }
}

#[test]
fn inlined_actions_run_in_lalrpops_order() {
    let mut log = Vec::new();
    inlining::OrderParser::new()
        .parse(&mut log, "a z b")
        .unwrap();
    assert_eq!(log, ["z", "a", "b", "outer"]);
}

#[test]
fn an_inlined_action_can_fail() {
    let halves = |input| inlining::HalvesParser::new().parse(&mut Vec::new(), input);
    assert_eq!(halves("2 4 8"), Ok(vec![1, 2, 4]));
    assert_eq!(halves("2 3 8"), Err(ParseError::User { error: "odd" }));
}

#[test]
fn an_inlined_rule_coerces_to_its_type() {
    let value = inlining::CoercedParser::new().parse(&mut Vec::new(), "box");
    assert_eq!(format!("{value:?}"), "Ok(Some(7))");
}

#[test]
fn inlining_postpones_a_choice() {
    let late = |input| inlining::LateParser::new().parse(&mut Vec::new(), input);
    assert_eq!((late("x y"), late("x z")), (Ok("first"), Ok("second")));
}

/// The values are those that lalrpop 0.23.2 gives for this grammar.
#[test]
fn locations_around_empty_and_inlined_symbols() {
    use locations::*;
    assert_eq!(BetweenParser::new().parse(" a  b  c "), Ok((2, 7)));
    assert_eq!(OutsideParser::new().parse(" a  "), Ok((1, 2)));
    assert_eq!(AdjacentParser::new().parse(" a  b"), Ok((2, 2)));
    assert_eq!(OptionalParser::new().parse(" a  w  b"), Ok((4, 5)));
    assert_eq!(OptionalParser::new().parse(" a  b"), Ok((2, 4)));
    assert_eq!(LeadingParser::new().parse(" w w b "), Ok((1, 6)));
    assert_eq!(LeadingParser::new().parse("  b "), Ok((2, 3)));
    assert_eq!(AroundEmptyParser::new().parse(" a  b"), Ok((4, 4)));
    assert_eq!(AroundEmptyParser::new().parse(" a  "), Ok((2, 2)));
    assert_eq!(RulesParser::new().parse(" a  b"), Ok((4, 4)));
    assert_eq!(NothingParser::new().parse("  "), Ok((0, 0)));
}

#[test]
fn tiers_nest_by_level_and_side() {
    let expr = |input| tiers::ExprParser::new().parse(input);
    assert_eq!(expr("a - !!b + c < d").unwrap(), "(((a-(!(!b)))+c)<d)");
    assert_eq!(expr("a ? b : c ? d : e").unwrap(), "(a?b:(c?d:e))");
    assert_eq!(expr("!(a < b)").unwrap(), "(!(a<b))");
    assert!(expr("a < b < c").is_err());
    assert_eq!(macros::TieredParser::new().parse("9 - 3 - 2"), Ok(4));
}

#[test]
fn a_tier_is_a_rule_with_a_parser() {
    assert_eq!(tiers::OperandParser::new().parse("@ !a").unwrap(), "(!a)");
    assert_eq!(tiers::Expr3Parser::new().parse("a + b").unwrap(), "(a+b)");
    assert!(tiers::Expr3Parser::new().parse("a < b").is_err());
}

#[test]
fn features_choose_rules_alternatives_and_tokens() {
    let word = |input| features::WordParser::new().parse(input).unwrap_or("-");
    let inputs = ["a", "b", "c", "yes", "no", "t", "e"];
    let expected = [
        "present",
        "-",
        "nested",
        "answer",
        "-",
        "the other twin",
        "-",
    ];
    assert_eq!(inputs.map(word), expected);
}

pub trait Builder {
    type Node;
    fn leaf(&mut self, text: String) -> Self::Node;
    fn pair(&mut self, left: Self::Node, right: Self::Node) -> Self::Node;
}

impl Builder for Vec<String> {
    type Node = usize;

    fn leaf(&mut self, text: String) -> usize {
        self.push(text);
        self.len() - 1
    }

    fn pair(&mut self, left: usize, right: usize) -> usize {
        self.leaf(format!("#{left} #{right}"))
    }
}

#[test]
fn parameters_may_be_generic_or_unused() {
    let (weigh, describe) = (
        |text: &str| text.len() as u8,
        |weight| format!("{weight}kg"),
    );
    let mut nodes = Vec::new();
    let root =
        generics::TreeParser::new().parse(&mut nodes, &weigh, &describe, &[()], "(a (bb ccc))");
    assert_eq!(root, Ok(4));
    assert_eq!(nodes, ["1kg", "2kg", "3kg", "#1 #2", "#0 #3"]);

    let exotic = generics::ExoticParser::new().parse(&mut nodes, &weigh, &describe, &[()], "aa b");
    let (array, node, function) = exotic.unwrap_or_else(|_| panic!("the input is right"));
    assert_eq!((array, node, function(1)), ([2, 2], 5, (3,)));
}
