//! A very large grammar, beside Bison: PostgreSQL's, from the folder `shared` beside the repository.

use std::cell::Cell;
use std::process::Command;

use crate::package::{print_sizes, repository};
use crate::race::{Race, waited};
use crate::{command, run};

pub fn costs(rounds: usize) {
    let yacc = repository().join("../shared/grammars/real/postgres.y");
    if !yacc.exists() {
        return println!("\nPostgreSQL: skipped, as there is no ../shared/grammars");
    }
    let (release, debug) = (command::build("release"), command::build("dev"));
    let directory = tempfile::tempdir().unwrap();
    let [grammar, rust, c] = ["lr", "rs", "c"].map(|it| directory.path().join(format!("sql.{it}")));
    let imported = run(Command::new(&release).arg("import").arg(&yacc));
    std::fs::write(&grammar, imported).unwrap();

    let peak = Cell::new(0);
    let generate = |program| peak.set(peak.get().max(command::generate(program, &grammar)));
    let mut bison = Command::new("bison");
    bison.args(["-Dlr.type=ielr", "-o"]).args([&c, &yacc]);
    Race::new()
        .enter_timed("Bison, IELR", || waited(|| drop(run(&mut bison))))
        .enter_timed("lrbuild", || waited(|| generate(&release)))
        .enter_timed("lrbuild, unoptimised", || waited(|| generate(&debug)))
        .run(rounds.min(3))
        .print("Generating PostgreSQL's parser");
    println!("  lrbuild's peak memory: {} MB", peak.get() >> 20);

    let read = |path| std::fs::read_to_string(path).unwrap();
    print_sizes(
        "Its parse tables",
        &[
            ("Bison", bison_bytes(&read(&c))),
            ("lrbuild", lrbuild_bytes(&read(&rust))),
        ],
    );
}

/// Adds up declarations such as `static __TABLE_CELLS: [u16; 540]`.
fn lrbuild_bytes(code: &str) -> u64 {
    let arrays = code
        .lines()
        .filter_map(|line| line.trim().strip_prefix("static __TABLE_"));
    let bytes = arrays.map(|line| {
        let (bits, rest) = line.split_once("[u").unwrap().1.split_once("; ").unwrap();
        bits.parse::<u64>().unwrap() / 8 * rest.split_once(']').unwrap().0.parse::<u64>().unwrap()
    });
    bytes.sum()
}

/// Adds up the action and goto tables, such as `static const yytype_int16 yypact[] = { … };`.
fn bison_bytes(code: &str) -> u64 {
    let bytes = [
        "yypact",
        "yydefact",
        "yypgoto",
        "yydefgoto",
        "yytable",
        "yycheck",
    ]
    .map(|name| {
        let (before, after) = code.split_once(&format!(" {name}[] =")).unwrap();
        let bits = before
            .rsplit_once("int")
            .unwrap()
            .1
            .parse::<u64>()
            .unwrap_or(32);
        bits / 8 * after.split_once('}').unwrap().0.split(',').count() as u64
    });
    bytes.iter().sum()
}
