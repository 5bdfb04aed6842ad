//! `outline MODE` reads paths from standard input, and prints one line for each file. The language
//! follows from the extension.
//!
//! | Mode | Line |
//! |---|---|
//! | `nodes` | `Kind:start:end` for each node, or `error` and the message |
//! | `verdict` | `ok`, `error`, or `unmended` if the mended text is wrong too. It also checks the tree. |

#[path = "../../../src/lua_hooks.rs"]
#[expect(dead_code, reason = "the tree grammar has only one of the hooks")]
mod lua_hooks;
#[path = "../../../../lrbuild/src/emit/tests/mixed/tree_checks.rs"]
mod tree_checks;

use std::io::{self, BufRead, BufWriter, Write};

use lrbuild_runtime::include_parser;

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
