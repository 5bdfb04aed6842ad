//! What a grammar ten times as large costs the generator, unoptimised as in a build script.

use crate::command;
use crate::race::waited;

/// Gives the rules of a grammar of some size.
type Shape = fn(usize) -> String;

const SHAPES: &[(&str, Shape)] = &[
    ("rules in a chain", |size| {
        let link = |it| format!("R{it}: u32 = {{ \"(\" <R{}> \")\", \"x\" => 1 }};", it + 1);
        format!(
            "pub S = R0; {} R{size}: u32 = \"y\" => 0;",
            each(size, link)
        )
    }),
    ("keywords in one rule", |size| {
        let keyword = |it| format!("\"{}\" => {it},", word(it));
        format!("pub S = K*; K: u32 = {{ {} }};", each(size, keyword))
    }),
    ("statements, a keyword each", |size| {
        let rule = |it| format!("R{it}: u32 = \"{}\" <E> (\",\" E)* \";\";", word(it));
        format!(
            "pub S = T*; T = {{ {} }}; {} E: u32 = {{ r\"[a-z]+\" => 1, \"(\" <E> \")\" }};",
            each(size, |it| format!("R{it},")),
            each(size, rule)
        )
    }),
];

pub fn costs(rounds: usize) {
    let (program, directory) = (command::build("dev"), tempfile::tempdir().unwrap());
    println!("\nThe generator, unoptimised, on 300 and on 3,000 of each");
    for (name, shape) in SHAPES {
        let [small, large] = [300, 3000].map(|size| {
            let grammar = directory.path().join("grown.lr");
            std::fs::write(&grammar, format!("grammar;\n{}", shape(size))).unwrap();
            let runs = (0..rounds.min(3)).map(|_| waited(|| command::generate(&program, &grammar)));
            let (bytes, time) = runs.min_by_key(|it| it.1).unwrap();
            (time, bytes >> 20)
        });
        let ratio = large.0.div_duration_f64(small.0);
        println!(
            "  {name:<28} {:>9.2?} {:>9.2?} {ratio:>5.1}× {:>5} MB {:>5} MB",
            small.0, large.0, small.1, large.1
        );
    }
}

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|it| line(it) + "\n").collect()
}

/// Five letters, different for each number.
fn word(number: usize) -> String {
    let scrambled = number * 7_654_321;
    let letter = |place| char::from(b'a' + (scrambled / 26_usize.pow(place) % 26) as u8);
    (0..5).map(letter).collect()
}
