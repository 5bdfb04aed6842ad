//! Draws grammars until lalrpop has accepted enough of them. lrbuild must accept each of those.

mod inputs;
mod model;
#[path = "../../../src/random.rs"]
mod random;
mod text;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, io, thread};

use model::Grammar;
use random::Random;

const INPUTS_PER_GRAMMAR: usize = 300;
const PATIENCE: Duration = Duration::from_secs(5);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    if let Some(grammar) = env::args_os().nth(1) {
        return lalrpop::Configuration::new()
            .force_build(true)
            .set_out_dir(out)
            .process_file(grammar);
    }
    let (first_seed, wanted) = (setting("FIRST_SEED", 0), setting("GRAMMARS", 40));
    let (mut modules, mut cases) = (String::new(), Vec::new());
    for seed in first_seed.. {
        let random = &mut Random::new(seed);
        let grammar = Grammar::random(random);
        let (theirs, ours) = (
            out.join(format!("theirs{seed}.lalrpop")),
            out.join(format!("ours{seed}.lr")),
        );
        fs::write(&theirs, grammar.text())?;
        if grammar.tokens.is_empty() || !lalrpop_accepts(&theirs)? {
            continue;
        }
        let quiet = "#[allow(unused)] grammar(";
        fs::write(&ours, grammar.text().replacen("grammar(", quiet, 1))?;
        lrbuild::Config::new().out_dir(&out).process(&ours)?;
        let inputs: Vec<_> = (0..INPUTS_PER_GRAMMAR)
            .map(|_| grammar.input(random))
            .collect();
        let lexer = if grammar.has_external_lexer {
            "letters"
        } else {
            "text"
        };
        modules += &format!("parsers!(theirs{seed}, ours{seed});\n");
        cases.push(format!(
            "case!(theirs{seed}, ours{seed}, {lexer}, {:?})",
            inputs.join("\n")
        ));
        if cases.len() as u64 == wanted {
            break;
        }
    }
    let cases = cases.join(",\n");
    fs::write(
        out.join("cases.rs"),
        format!("{modules}const CASES: &[Case] = &[{cases}];"),
    )?;
    Ok(())
}

/// lalrpop runs in a process of its own, since explaining a conflict can take it many minutes.
fn lalrpop_accepts(grammar: &Path) -> io::Result<bool> {
    let mut command = Command::new(env::current_exe()?);
    command
        .arg(grammar)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    let (mut child, start) = (command.spawn()?, Instant::now());
    while start.elapsed() < PATIENCE && child.try_wait()?.is_none() {
        thread::sleep(Duration::from_millis(5));
    }
    child.kill()?;
    Ok(child.wait()?.success())
}

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |value| value.parse().expect(name))
}
