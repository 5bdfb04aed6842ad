//! The verbs and their options. The doc comments here are the text of `--help`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};

use crate::Algorithm;
use crate::options::Runtime;
use crate::workbench::watch::Side;
use crate::workbench::{precedence, rewrite};

const AFTER_HELP: &str = "\
FILE is a .lr grammar, or a yacc or Bison grammar if it ends in .y or .yy.

Exit status: 0 fine, 1 the grammar or input is wrong or the output stale, 2 the call is wrong.

Examples:
  lrbuild check src/lang.lr
  lrbuild generate src/lang.lr -o src/lang.rs
  echo '1 + 2 * 3' | lrbuild parse src/calc.lr --trace
  lrbuild import parser.y > src/lang.lr
  lrbuild report src/lang.lr -o lang.html";

/// An LR parser generator for Rust, and a workbench for grammars
#[derive(Parser)]
#[command(name = "lrbuild", version, after_help = AFTER_HELP)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub verb: Verb,
    /// When to colour diagnostics; auto is on a terminal, unless NO_COLOR is set
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        display_order = 100
    )]
    pub color: ColorChoice,
}

#[derive(Subcommand)]
pub(super) enum Verb {
    /// Report a grammar's mistakes and explain its conflicts
    Check(Check),
    /// Write the parser as Rust, or check that a written one is fresh
    Generate(Generate),
    /// Parse an input without compiling Rust, and print its tree
    Parse(Parse),
    /// Print a yacc grammar as an equivalent .lr grammar
    Import(Import),
    /// Print FIRST, FOLLOW, left recursion and the grammar's classes, or its tables
    Analyze(Analyze),
    /// Print the grammar without left recursion or common prefixes
    Rewrite(Rewrite),
    /// Print random sentences of the grammar
    Sample(Sample),
    /// Write the rules, states and conflicts as an HTML page, or for Graphviz
    Report(Report),
    /// Lay out .lr files in place
    Fmt(Fmt),
    /// Serve an editor on standard input and output, by the Language Server Protocol
    Lsp(Lsp),
}

#[derive(Args)]
pub(super) struct Fmt {
    /// The files; with none or with -, standard input goes to standard output
    #[arg(value_name = "FILE")]
    pub paths: Vec<PathBuf>,
    /// Write nothing, and exit with 1 if a file would change
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub(super) struct Lsp {
    /// Does nothing; some editors pass it
    #[arg(long, hide = true)]
    pub stdio: bool,
}

#[derive(Args)]
pub(super) struct GrammarFile {
    /// The grammar: .lr, or yacc if it ends in .y or .yy
    #[arg(value_name = "FILE")]
    pub path: PathBuf,
    /// The features that #[cfg(feature = "…")] sees, between commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',', display_order = 99)]
    pub features: Vec<String>,
}

#[derive(Args)]
pub(super) struct Tables {
    /// How to build the tables [default: the grammar's own choice, or else ielr]
    #[arg(long, value_name = "NAME", value_parser = algorithms(), ignore_case = true, display_order = 98)]
    pub algorithm: Option<Algorithm>,
}

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub file: GrammarFile,
    #[command(flatten)]
    pub tables: Tables,
    /// Print the counts and the diagnostics as JSON, even if the grammar is wrong
    #[arg(long)]
    pub json: bool,
    /// First apply to the file the fixes for conflicts that give up no sentence
    #[arg(long)]
    pub fix: bool,
}

#[derive(Args)]
pub(super) struct Generate {
    #[command(flatten)]
    pub file: GrammarFile,
    #[command(flatten)]
    pub tables: Tables,
    /// Where to write the parser [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if OUT is stale or missing
    #[arg(long, requires = "output")]
    pub check: bool,
    /// The path to lrbuild-runtime [default: its name in the Cargo.toml above OUT or FILE]
    #[arg(long, value_name = "PATH", value_parser = Runtime::chosen)]
    pub runtime: Option<Runtime>,
}

#[derive(Args)]
pub(super) struct Parse {
    #[command(flatten)]
    pub file: GrammarFile,
    /// The file to parse [default: standard input]
    pub input: Option<PathBuf>,
    /// The rule to start from [default: the first pub rule, or yacc's start symbol]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    /// Read the input as names of tokens between spaces, as always for a yacc grammar
    #[arg(long)]
    pub tokens: bool,
    /// First print each step with its stack and remaining input
    #[arg(long)]
    pub trace: bool,
    /// Print a derivation in place of the tree
    #[arg(long, value_name = "SIDE", conflicts_with_all = ["format", "json"])]
    pub derivation: Option<Side>,
    /// How to print the tree
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// Never shorten a stack, an input or a list of tokens with …
    #[arg(long)]
    pub full: bool,
    /// How to parse; ll1 is the predictive parser, and descent backtracks [default: the grammar's own choice, or else ielr]
    #[arg(long, value_name = "NAME", value_parser = methods(), ignore_case = true, display_order = 98)]
    pub algorithm: Option<Method>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    Lr(Algorithm),
    Textbook(Textbook),
}

/// The parsing methods other than LR.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Textbook {
    Ll1,
    Descent,
    Precedence(precedence::Method),
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Dot,
}

#[derive(Args)]
pub(super) struct Import {
    /// The yacc, Bison or grmtools grammar
    #[arg(value_name = "FILE")]
    pub path: PathBuf,
    /// The lexer of a grmtools grammar [default: the .l file of the same name]
    #[arg(long, value_name = "FILE")]
    pub lexer: Option<PathBuf>,
    #[command(flatten)]
    pub tables: Tables,
}

#[derive(Args)]
pub(super) struct Analyze {
    #[command(flatten)]
    pub file: GrammarFile,
    #[command(flatten)]
    pub tables: Tables,
    /// Print the summary as JSON
    #[arg(long, conflicts_with_all = ["items", "table", "ll1", "relations"])]
    pub json: bool,
    /// Print the item sets
    #[arg(long)]
    pub items: bool,
    /// Print the ACTION and GOTO table
    #[arg(long)]
    pub table: bool,
    /// Print the LL(1) table
    #[arg(long)]
    pub ll1: bool,
    /// Print the simple and the operator precedence relations
    #[arg(long)]
    pub relations: bool,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("steps").required(true).multiple(true))]
pub(super) struct Rewrite {
    #[command(flatten)]
    pub file: GrammarFile,
    /// Remove direct, indirect and hidden left recursion
    #[arg(long, group = "steps")]
    pub left_recursion: bool,
    /// How to remove left recursion [default: substitution]
    #[arg(long, requires = "left_recursion", ignore_case = true)]
    pub method: Option<rewrite::Method>,
    /// Show the matrices of --method matrix, as a comment above the grammar
    #[arg(long, visible_alias = "trace")]
    pub matrices: bool,
    /// Factor out the prefixes that alternatives share
    #[arg(long, group = "steps")]
    pub left_factor: bool,
}

#[derive(Args)]
pub(super) struct Sample {
    #[command(flatten)]
    pub file: GrammarFile,
    #[command(flatten)]
    pub tables: Tables,
    /// How many sentences to print
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    pub count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The most tokens in a sentence, unless the shortest has more
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub length: u32,
    /// Print short sentences that between them use every alternative
    #[arg(long, conflicts_with_all = ["count", "length"])]
    pub cover: bool,
    /// The rule to start from [default: the first pub rule, or yacc's start symbol]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    /// Print names of tokens, as always for a grammar without the built-in lexer
    #[arg(long)]
    pub tokens: bool,
    /// Print each sentence as a JSON string, so that it keeps to one line
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct Report {
    #[command(flatten)]
    pub file: GrammarFile,
    #[command(flatten)]
    pub tables: Tables,
    /// Where to write: HTML, or Graphviz if it ends in .dot or .gv; - is standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
}

fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::ALL.map(Algorithm::keyword))
        .map(|name| Algorithm::from_keyword(&name.to_lowercase()).expect("it is a possible value"))
}

fn methods() -> impl TypedValueParser<Value = Method> {
    let textbook = [
        ("ll1", Textbook::Ll1),
        ("descent", Textbook::Descent),
        (
            "simple-precedence",
            Textbook::Precedence(precedence::Method::Simple),
        ),
        (
            "operator-precedence",
            Textbook::Precedence(precedence::Method::Operator),
        ),
    ];
    let mut all = Vec::from(Algorithm::ALL.map(|it| (it.keyword(), Method::Lr(it))));
    all.extend(textbook.map(|(name, it)| (name, Method::Textbook(it))));
    PossibleValuesParser::new(all.iter().map(|it| it.0)).map(move |name| {
        let found = all.iter().find(|it| it.0.eq_ignore_ascii_case(&name));
        found.expect("it is a possible value").1
    })
}
