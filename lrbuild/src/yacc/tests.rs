use pretty_assertions::assert_eq;

use super::{Yacc, read};
use crate::Algorithm;
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{ConflictPolicy, LevelId};

fn run(text: &str) -> (Option<Yacc>, Vec<String>) {
    let (source, mut diagnostics) = (Source::new("g.y", text), Diagnostics::default());
    let yacc = read(&source, &mut diagnostics);
    assert_eq!(yacc.is_none(), diagnostics.has_errors());
    diagnostics.render(&source, crate::diagnostic::Style::Plain);
    let headlines = diagnostics.iter().map(|it| it.headline(&source));
    (yacc, headlines.collect())
}

fn accepted(text: &str) -> Yacc {
    let (yacc, messages) = run(text);
    yacc.unwrap_or_else(|| panic!("{messages:?}"))
}

fn productions(text: &str) -> String {
    let grammar = accepted(text).grammar;
    let lines = grammar.productions.ids().map(|id| grammar.describe(id));
    lines.collect::<Vec<_>>().join("; ")
}

const BUSY: &str = r#"
%{
  #error don't
  const char *s = "%}"; /* %} */
%}
%require "3.8"
%code requires { struct x { int y; }; }
%define api.value.type {union value}
%define parse.trace
%name-prefix="p"
%pure_parser
%union value { int n; }
%param {int *a} {int *b}
%token <std::vector<std::pair<int, a->b>>> NUM 0x101 _("number"), PLUS 300 "+" END 0 "eof";
%type <n> list item.x
%nterm <n> list
%destructor { free($$); } <*> <> NUM
%printer { '}'; } <n>
%left "+" '\x2d'
%%
list[all]: %empty | list[ l ] item.x ';' { $$ = "}"; } ; | list error '\n'
item.x: "number" <n>{ a('{'); }[mid] { b(1'000, '\''); } PLUS %dprec 1 %merge <f> { R"x(")}x)x"; }
  | '-' late-one = { s := `}
  `; // }
  }
%token late-one;
%%
anything ' " { at all
"#;

#[test]
fn reads_a_file_as_they_really_are() {
    assert_eq!(run(BUSY).1, [""; 0]);
    assert_eq!(
        productions(BUSY),
        "list = ε; list = list item.x ';'; list = list error '\\n'; $@1 = ε; $@2 = ε; \
         item.x = NUM $@1 $@2 PLUS; item.x = '-' late-one; list' = list $"
    );
    let actions = accepted(BUSY).actions;
    let actions: Vec<_> = actions
        .iter()
        .flatten()
        .map(|it| &BUSY[it.range()])
        .collect();
    assert_eq!(actions[..2], [r#"{ $$ = "}"; }"#, "{ a('{'); }"]);
}

#[test]
fn spellings_of_one_character_are_one_token() {
    let text = r"%% s: 'A' '\101' '\x41' '\u0041' '\'' '\\' '\1' ' '";
    let expected = r"s = 'A' 'A' 'A' 'A' '\'' '\\' '\001' ' '; s' = s $";
    assert_eq!(productions(text), expected);
    assert_eq!(accepted(text).grammar.terminals.len(), 6);
}

#[test]
fn precedence_is_that_of_the_last_token_unless_stated() {
    let levels = |header: &str| {
        let rules = "%% e: e '+' e | '+' e %prec NEG | e '+' 'x' | 'x' {} %prec '+'; %right NEG;";
        let grammar = accepted(&format!("{header} %left '+' {rules}")).grammar;
        let levels = grammar.productions.iter().map(|it| it.level);
        levels.take(4).collect::<Vec<_>>()
    };
    let (plus, negation) = (Some(LevelId(0)), Some(LevelId(1)));
    assert_eq!(levels(""), [plus, negation, None, plus]);
    assert_eq!(levels("%no-default-prec"), [None, negation, None, plus]);
}

#[test]
fn reads_the_options_that_shape_the_automaton() {
    let text = "%define lr.type canonical-lr %expect 2 %expect-rr 3 %start b a %% a: 'a'; b: 'b'";
    let grammar = accepted(text).grammar;
    assert_eq!(grammar.algorithm, Some(Algorithm::Lr1));
    let ConflictPolicy::Expect(counts, _) = grammar.conflicts else {
        panic!("{:?}", grammar.conflicts)
    };
    assert_eq!((counts.shift_reduce, counts.reduce_reduce), (2, 3));
    assert!(productions(text).ends_with("b' = b $; a' = a $"));
    assert_eq!(accepted("%% a:").grammar.conflicts, ConflictPolicy::Warn);
}

#[test]
fn drops_useless_rules_with_a_warning() {
    let text = "%%\ns: 'a' | loop only\nloop: loop 'x'\nonly: {} 'y'";
    assert_eq!(productions(text), "s = 'a'; s' = s $");
    assert_eq!(
        run(text).1,
        [
            "g.y:2:10: this alternative is dropped: it uses a rule that matches no input",
            "g.y:3:1: rule `loop` is dropped: it matches no input",
            "g.y:4:1: rule `only` is dropped: the start rule never uses it",
        ]
    );
}

#[test]
fn each_mistake_has_one_message_and_a_place() {
    for (text, message) in [
        ("", "1:1: this yacc file has no `%%`"),
        (
            "%%\n",
            "1:3: expected at least one rule, found the end of the file",
        ),
        ("%{ x", "1:1: this `%{` is never closed"),
        ("%% a: { {}", "1:7: this `{` is never closed"),
        ("%% a: { \"}\n}", "1:9: this `\"` is never closed"),
        ("%% a: /*", "1:7: this `/*` is never closed"),
        ("%% a: +", "1:7: unexpected character `+`"),
        (
            "%% a: 'ab'",
            "1:7: a character literal holds exactly one character",
        ),
        ("%% a: '\\q'", "1:7: this literal has an invalid escape"),
        ("%lefft X %% a:", "1:1: unknown directive `%lefft`"),
        ("%expect %% a:", "1:9: expected a number, found `%%`"),
        (
            "%% a 'x'; b:",
            "1:4: expected a rule's name and `:`, found `a`",
        ),
        ("%% a: b b", "1:7: `b` is neither a token nor a rule"),
        (
            "%token a %% a: | 'x'",
            "1:13: `a` is a token, so it cannot be a rule",
        ),
        (
            "%% a: %prec a",
            "1:13: `%prec` takes a token, and `a` is a rule",
        ),
        (
            "%% a: 'x' %empty",
            "1:11: `%empty` in an alternative with symbols",
        ),
        ("%left X %right X %% a:", "1:16: `X` has two precedences"),
        ("%start b %% a:", "1:8: the start symbol `b` has no rules"),
        ("%% a: a", "1:4: the start rule `a` matches no input"),
        (
            "%% a: YYEOF YYEOF",
            "1:7: `YYEOF` is read as an ordinary token, not as the end of input",
        ),
    ] {
        assert_eq!(run(text).1, [format!("g.y:{message}")], "{text}");
    }
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    for (offset, _) in BUSY.char_indices() {
        let (before, after) = BUSY.split_at(offset);
        for text in [before.to_owned(), format!("{before}é{}", &after[1..])] {
            let (yacc, messages) = run(&text);
            assert!(yacc.is_some() || !messages.is_empty(), "{text}");
        }
    }
}
