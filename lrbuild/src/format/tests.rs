use std::fs;
use std::path::{Path, PathBuf};

use pretty_assertions::assert_eq;

use crate::diagnostic::{Diagnostics, Source, apply};
use crate::random::Random;
use crate::syntax::{self, Lexeme};

fn formatted(text: &str) -> Option<String> {
    let source = Source::new("lang.lr", text);
    apply(
        &source.text,
        &super::edits(&source, &mut Diagnostics::default())?,
    )
}

fn lexemes(source: &Source) -> Vec<Lexeme> {
    syntax::lexemes(
        source,
        0,
        &syntax::parse_alone(source, &mut Diagnostics::default()),
    )
}

/// Each comment and token, and each piece of Rust whole.
fn pieces(text: &str) -> Vec<String> {
    let source = Source::new("", text);
    let spans = lexemes(&source)
        .into_iter()
        .map(|it| it.within.map_or(it.span, |it| it.span));
    let mut spans = Vec::from_iter(spans);
    spans.dedup();
    spans
        .iter()
        .map(|it| source.text[it.range()].to_owned())
        .collect()
}

/// The Rust tokens of a grammar's parser, so without line-number comments. `None` on an error.
fn parser(text: &str) -> Option<Vec<String>> {
    let code = crate::pipeline::generate(
        &Source::new("lang.lr", text),
        &Default::default(),
        &mut Diagnostics::default(),
    )?;
    Some(
        syntax::rust_tokens(&code)
            .into_iter()
            .map(str::to_owned)
            .collect(),
    )
}

fn grammars_below(folder: &Path) -> Vec<(PathBuf, String)> {
    let paths = crate::files::grammars_below(folder, &["lr", "lalrpop"]).unwrap();
    let read = |path: PathBuf| Some((path.clone(), fs::read_to_string(path).ok()?));
    paths.into_iter().filter_map(read).collect()
}

/// Returns how many of the grammars generate a parser.
fn assert_harmless(grammars: &[(PathBuf, String)]) -> usize {
    let mut count = 0;
    for (path, text) in grammars {
        let Some(once) = formatted(text) else {
            assert!(parser(text).is_none() || text.contains("cfg"), "{path:?}");
            continue;
        };
        assert_eq!(formatted(&once).as_ref(), Some(&once), "{path:?}");
        assert_eq!(pieces(&once), pieces(text), "{path:?}");
        if once != *text {
            let before = parser(text);
            assert!(parser(&once) == before, "{path:?}");
            count += usize::from(before.is_some());
        }
    }
    count
}

fn project() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

#[test]
fn it_settles_spaces_lines_and_indentation() {
    let messy = r#"

use a::{b,c} ;#[tree]
grammar <'a>(x:u8) ;  match{"a","b" , "c" ,
  r"\s"=>{ } // why
}
else{_}
   /// Doc.
pub( crate ) Sum:Vec< u8 >={#[prec(X)]<a: Sum>"+"<b :List< N,"," >> =>a+b,


      <( x,mut y ):( A|B ) *>   if X=="y" =>? {
  body("  kept")
      }
,   =>@L , ! /* inner */ N ?
  // last

} ;
A=
  B
C;layout{newline N;brackets "(" ")","[" "]";
}
extern{type Location=usize;
enum T<'a>{"a"=>T::A(<u8>),}}"#;
    let neat = r#"use a::{b,c};
#[tree]
grammar<'a>(x:u8);
match {
    "a", "b", "c",
    r"\s" => {} // why
} else { _ }
/// Doc.
pub(crate) Sum: Vec< u8 > = {
    #[prec(X)] <a:Sum> "+" <b:List<N, ",">> => a+b,

    <(x, mut y):(A | B)*> if X == "y" =>? {
  body("  kept")
      },
    =>@L,
    ! /* inner */ N?
    // last
};
A =
    B
    C;
layout {
    newline N;
    brackets "(" ")", "[" "]";
}
extern {
    type Location = usize;
    enum T<'a> { "a" => T::A(<u8>), }
}
"#;
    assert_eq!(formatted(messy).unwrap(), neat);
    assert_eq!(formatted(neat).unwrap(), neat);
}

#[test]
fn a_block_that_is_too_wide_gets_a_line_for_each_entry() {
    let entry = format!("{:?} => 1", "x".repeat(40));
    assert_eq!(
        formatted(&format!("A: u8 = {{ {entry}, {entry} }};")).unwrap(),
        format!("A: u8 = {{\n    {entry},\n    {entry}\n}};\n")
    );
}

#[test]
fn a_file_with_a_syntax_error_is_refused() {
    for text in ["A = (B;", "A: u8 = { B => 1 C => 2 };", "/* open"] {
        assert_eq!(formatted(text), None, "{text}");
    }
}

#[test]
fn an_operator_does_not_reach_into_a_type() {
    let text = formatted("A:::B = \"a\";").unwrap();
    assert_eq!(text, "A: ::B = \"a\";\n");
}

#[test]
fn it_changes_no_parser_of_this_project() {
    assert!(assert_harmless(&grammars_below(project())) > 5);
}

#[test]
#[ignore = "needs the crates of tests/checks/migrate, in the folder that SCRATCH names"]
fn published_grammars_keep_their_parsers() {
    let folder = std::env::var_os("SCRATCH").expect("SCRATCH is set");
    let grammars = grammars_below(Path::new(&folder));
    println!(
        "{} of {} grammars changed",
        assert_harmless(&grammars),
        grammars.len()
    );
    assert!(grammars.iter().all(|it| formatted(&it.1).is_some()) && !grammars.is_empty());
}

#[test]
fn no_comment_is_lost_wherever_it_stands() {
    let mut random = Random(19);
    let fillers = [
        " ",
        "\n",
        "\n\n\n",
        "\t",
        " // a\n",
        "/* b */",
        " /* c\n /* d */ */ ",
        "\n//// e\n",
    ];
    let grammars = grammars_below(project());
    let mut count = 0;
    for (path, text) in grammars.iter().filter(|it| it.1.len() < 4000) {
        let source = Source::new("", text);
        let starts = Vec::from_iter(lexemes(&source).iter().map(|it| it.span.start));
        for _ in 0..if starts.is_empty() { 0 } else { 8 } {
            let mut places = Vec::from_iter((0..6).map(|_| random.pick(&starts)));
            places.sort_unstable();
            let mut text = source.text.clone();
            for &place in places.iter().rev() {
                text.insert_str(place, random.pick(&fillers));
            }
            let Some(once) = formatted(&text) else {
                continue;
            };
            assert_eq!(pieces(&once), pieces(&text), "{path:?}");
            assert_eq!(formatted(&once).unwrap(), once, "{text}");
            count += 1;
        }
    }
    assert!(count > 200, "{count}");
}
