//! A grammar written for grmtools, imported and built.

use lrbuild_tests::Project;
use pretty_assertions::assert_eq;

use crate::{INCLUDE, lrbuild};

const LEXER: &str = r#"%%
[0-9]+ "DIGITS"
\- "MINUS"
\* "TIMES"
\( "OPEN"
\) "CLOSE"
[\t ]+ ;
. "UNMATCHED"
"#;

const GRAMMAR: &str = r#"%grmtools{yacckind: Grmtools}
%start Difference
%avoid_insert "DIGITS"
%expect-unused Stray "UNMATCHED"
%epp DIGITS "a number"
%parse-param scale: i64
%%
Difference -> Result<i64, Box<dyn Error>>:
      Difference "MINUS" Product { Ok($1? - $3?) }
    | Product { $1 }
    ;
Product -> Result<i64, Box<dyn Error>>:
      Product "TIMES" Atom { $1?.checked_mul($3?).ok_or_else(|| overflow($span)) }
    | Atom { $1 }
    ;
Atom -> Result<i64, Box<dyn Error>>:
      "OPEN" Difference "CLOSE" { $2 }
    | "DIGITS" {
          let digits = $1.map_err(|_| "no number")?;
          Ok(scale * $lexer.span_str(digits.span()).parse::<i64>()?)
      }
    ;
Stray -> (): "UNMATCHED" { } ;
%%
use std::error::Error;

fn overflow(span: cfgrammar::Span) -> Box<dyn Error> {
    format!("overflow in {}..{}", span.start(), span.end()).into()
}
"#;

const PROGRAM: &str = r#"
fn main() {
    for input in ["9 - 2 - 3", "2 * (7 - 3)", "1 - 4000000000 * 4000000000", "1 ?"] {
        let value = lang::DifferenceParser::new().parse(10, input);
        println!("{:?}", value.ok().map(|it| it.map_err(|error| error.to_string())));
    }
}"#;

#[test]
fn a_calculator_keeps_its_actions_and_its_tokens() {
    let project = Project::new("grmtools-calculator");
    project.write("calc.y", GRAMMAR).write("calc.l", LEXER);
    let imported = lrbuild(&[&"import", &project.path("calc.y")]).output();
    project.write("src/lang.lr", imported);
    project.write("src/main.rs", format!("{INCLUDE}{PROGRAM}"));
    assert_eq!(
        project.cargo(&["run"]).output(),
        "Some(Ok(40))\nSome(Ok(800))\nSome(Err(\"overflow in 4..27\"))\nNone\n"
    );
}
