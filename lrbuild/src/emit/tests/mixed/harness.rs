//! The program that runs the compiled parsers. It checks what needs no oracle, and prints the rest.
//!
//! rustc compiles this file once more beside the parsers, so it imports only the runtime and
//! its neighbour `tree_checks`.

use std::ops::Range;

use lrbuild_runtime::lexer::{Lexeme, Opener, Token};
use lrbuild_runtime::tree::{Event, Kind, Tree};
use lrbuild_runtime::{ErrorRecovery, Message, ParseError, Repaired};

use super::tree_checks::check_tree;

pub type Error<'a> = ParseError<usize, Token<'a>, &'static str>;

/// A fallible action fails on this text.
pub const UNLUCKY: &str = "13";

/// Finishes `|abc|`. It fails if there is a `?` inside.
pub fn until_bar(opener: Opener<'_>) -> Result<usize, &'static str> {
    match opener.rest.split_once('|') {
        None => Ok(Opener::UNFINISHED),
        Some((inside, _)) if inside.contains('?') => Err("hook"),
        Some((inside, _)) => Ok(inside.len() + 1),
    }
}

/// The value of a symbol: its derivation as text.
pub trait Part {
    fn shown(&self) -> String;
}

impl Part for &str {
    fn shown(&self) -> String {
        format!("{self:?}")
    }
}

impl Part for String {
    fn shown(&self) -> String {
        self.clone()
    }
}

impl Part for ErrorRecovery<usize, Token<'_>, &str> {
    fn shown(&self) -> String {
        let dropped = self.dropped_tokens.iter().map(|it| it.0..it.2);
        assert_in_order(dropped, usize::MAX);
        "!".to_owned()
    }
}

/// What every action does.
pub fn node(input: &str, span: Range<usize>, label: &str, parts: &[&dyn Part]) -> String {
    assert!(input.get(span.clone()).is_some(), "an action got {span:?}");
    let parts = String::from_iter(parts.iter().map(|it| it.shown()));
    format!("({label}{parts})")
}

pub fn checked<'a>(value: String) -> Result<String, Error<'a>> {
    if value.contains(&UNLUCKY.shown()) {
        return Err(ParseError::User { error: "action" });
    }
    Ok(value)
}

/// The methods of one generated parser.
pub struct Parser {
    pub name: &'static str,
    pub parse: fn(&str) -> Result<String, Error<'_>>,
    pub repair: fn(&str) -> Repaired<String, usize, &'static str>,
    pub explain: fn(&Error<'_>, &str) -> Message,
    pub tokens: fn(&str) -> Vec<Result<Lexeme<'_>, Error<'_>>>,
    pub tree: Option<fn(&str) -> Outline>,
}

/// The [`shape`] of a tree without its error nodes, and the outcomes of its mistakes.
pub struct Outline(String, Vec<String>);

pub fn outline<K: Kind>(tree: &Tree<'_, K, &str>, input: &str) -> Outline {
    check_tree(tree, input);
    let mut text = String::new();
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) if !node.is_error() => text.extend(["(", node.kind_name()]),
            Event::Leave(node) if !node.is_error() => text.push(')'),
            _ => {}
        }
    }
    Outline(
        text,
        Vec::from_iter(tree.mistakes().iter().map(|it| outcome(&it.error))),
    )
}

impl Parser {
    /// Prints three lines for each input: the outcome of `parse`, the first mistake of `repair`
    /// that no action made, and the tokens.
    pub fn run(&self, inputs: &[&str]) {
        for input in inputs {
            eprintln!("{} on {input:?}", self.name);
            let (parsed, repaired) = ((self.parse)(input), (self.repair)(input));
            self.check_repair(input, &repaired);
            if repaired.mistakes.is_empty() {
                assert_eq!(parsed.as_ref().ok(), repaired.value.as_ref());
            }
            match &parsed {
                Ok(value) => println!("{value}"),
                Err(error) => {
                    assert_in_order(error.span(), input.len());
                    assert!(!(self.explain)(error, input).to_string().is_empty());
                    println!("{}", outcome(error));
                }
            }
            let mut outcomes = repaired.mistakes.iter().map(|it| outcome(&it.error));
            let first = outcomes.find(|it| it != "action");
            println!("{}", first.unwrap_or_default());
            println!("{:?}", self.checked_tokens(input, &repaired));
        }
    }

    fn check_repair(&self, input: &str, repaired: &Repaired<String, usize, &str>) {
        let mistakes = &repaired.mistakes;
        let starts = mistakes.iter().filter_map(|it| it.error.span());
        assert!(starts.map(|it| it.start).is_sorted(), "{mistakes:?}");
        for mistake in mistakes {
            assert_in_order(mistake.error.span(), input.len());
        }
        let edits = mistakes.iter().flat_map(|it| &it.edits);
        assert_in_order(edits.map(|it| it.span()), input.len());
        for message in repaired.messages(input) {
            assert!(input.get(message.span().unwrap_or_default()).is_some());
        }
        if let Some(Outline(tree, found)) = self.tree.map(|tree| tree(input)) {
            let outcomes = mistakes.iter().map(|it| outcome(&it.error));
            assert_eq!(found, Vec::from_iter(outcomes.filter(|it| it != "action")));
            assert!(repaired.value.as_ref().is_none_or(|it| shape(it) == tree));
        }
        let Some(value) = &repaired.value else {
            return assert!(!mistakes.is_empty());
        };
        let mended = repaired.mended(input);
        let again = (self.parse)(&mended);
        assert_eq!(
            again.as_deref().map(shape),
            Ok(shape(value)),
            "{mended:?} from {mistakes:?}"
        );
        assert!(!shape(value).contains('!'));
    }

    fn checked_tokens(
        &self,
        input: &str,
        repaired: &Repaired<String, usize, &str>,
    ) -> Vec<(&'static str, Range<usize>)> {
        let lexemes = Vec::from_iter((self.tokens)(input).into_iter().flatten());
        assert_in_order(lexemes.iter().map(|it| it.span.clone()), input.len());
        if repaired.mistakes.is_empty() {
            assert_eq!(String::from_iter(lexemes.iter().map(|it| it.text)), input);
        }
        let tokens = lexemes.into_iter();
        Vec::from_iter(tokens.filter_map(|it| Some((it.terminal?, it.span))))
    }
}

/// A derivation without the texts of its tokens.
pub fn shape(value: &str) -> String {
    let unescaped = value.replace("\\\\", "").replace("\\\"", "");
    String::from_iter(unescaped.split('"').step_by(2))
}

fn outcome<T>(error: &ParseError<usize, T, &str>) -> String {
    match error {
        ParseError::UnrecognizedToken { token, expected } => format!("{} {expected:?}", token.0),
        ParseError::InvalidToken { location } => format!("{location} invalid"),
        ParseError::User { error } => (*error).to_owned(),
        _ => "end".to_owned(),
    }
}

fn assert_in_order(spans: impl IntoIterator<Item = Range<usize>>, end: usize) {
    let bounds = spans.into_iter().flat_map(|it| [it.start, it.end]);
    let bounds = Vec::from_iter(bounds.chain([end]));
    assert!(bounds.is_sorted(), "{bounds:?}");
}
