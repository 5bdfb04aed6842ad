//! `outline MODE` reads paths from standard input, and prints one line for each file. The language
//! follows from the extension.
//!
//! | Mode | Line |
//! |---|---|
//! | `nodes` | `Kind:start:end` for each node, or `error` and the message |
//! | `verdict` | `ok`, `error`, or `unmended` if the mended text is wrong too. It also checks the tree. |
//! | `tokens` | `start:end` for each token that has text |
//! | `messages` | In JSON, each message with the lines that it shows. It also checks `explain`. |
//! | `time` | The seconds that `tree` takes |

#[path = "../../../src/lua_hooks.rs"]
#[expect(dead_code, reason = "the tree grammar has only one of the hooks")]
mod lua_hooks;
#[path = "../../../../lrbuild/src/emit/tests/mixed/tree_checks.rs"]
mod tree_checks;

use std::io::{self, BufRead, BufWriter, Write};
use std::time::Instant;

use lrbuild_runtime::{LineIndex, Message, include_parser};
use serde_json::{Value, json};

include_parser!(go);
include_parser!(lua);
include_parser!(python);

macro_rules! line {
    ($parser:expr, $mode:expr, $path:expr, $text:expr) => {{
        let (parser, text): (_, &str) = ($parser, $text);
        match ($mode, parser.parse(text)) {
            ("nodes", Ok(tree)) => {
                let nodes = tree
                    .root()
                    .descendants()
                    .map(|it| (it.kind_name(), it.span()));
                String::from_iter(
                    nodes.map(|(kind, it)| format!("{kind}:{}:{} ", it.start, it.end)),
                )
            }
            ("nodes", Err(error)) => {
                let message = parser.explain(&error, text);
                format!("error {:?} {}", message.position(), message.text())
            }
            ("tokens", _) => {
                let spans = parser
                    .tokens(text)
                    .flatten()
                    .map(|it| it.span)
                    .filter(|it| !it.is_empty());
                String::from_iter(spans.map(|it| format!("{}:{} ", it.start, it.end)))
            }
            ("messages", parsed) => {
                let messages = Vec::from_iter(parser.tree(text).messages());
                let explained = parsed.err().map(|it| parser.explain(&it, text));
                assert_eq!(explained.as_ref(), messages.first(), "{}", $path);
                json!(Vec::from_iter(messages.iter().map(|it| as_json(it, text)))).to_string()
            }
            ("time", _) => shortest_time(|| parser.tree(text).mistakes().len()).to_string(),
            (_, parsed) => {
                let repaired = parser.repair(text);
                tree_checks::check_tree(repaired.value.as_ref().unwrap(), text);
                assert_eq!(repaired.mistakes.is_empty(), parsed.is_ok(), "{}", $path);
                let mended = repaired.mended(text);
                if let Err(error) = parser.parse(&mended) {
                    eprintln!("{}: {:?}", $path, repaired.mistakes);
                    eprintln!("mended: {}", parser.explain(&error, &mended));
                    "unmended".to_owned()
                } else {
                    parsed.map_or("error", |_| "ok").to_owned()
                }
            }
        }
    }};
}

fn as_json(message: &Message, text: &str) -> Value {
    let index = LineIndex::new(text);
    let lines = message
        .labels()
        .iter()
        .map(|it| index.position(it.span.start).line);
    json!({ "text": message.text(), "lines": Vec::from_iter(lines), "shown": message.to_string() })
}

fn shortest_time<T>(work: impl Fn() -> T) -> f64 {
    let times = (0..3).map(|_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed().as_secs_f64()
    });
    times.fold(f64::MAX, f64::min)
}

fn main() -> io::Result<()> {
    let mode = std::env::args().nth(1).expect("a mode");
    let mut out = BufWriter::new(io::stdout().lock());
    for path in io::stdin().lock().lines() {
        let path = path?;
        let text = std::fs::read_to_string(&path)?;
        let line = match path.rsplit('.').next() {
            Some("py") => line!(python::ModuleParser::new(), &*mode, path, &text),
            Some("go") => line!(go::SourceFileParser::new(), &*mode, path, &text),
            _ => line!(lua::ChunkParser::new(), &*mode, path, &text),
        };
        writeln!(out, "{line}")?;
    }
    out.flush()
}
