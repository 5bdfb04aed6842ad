//! Seeded random token sets, as grammars whose parser collects its tokens.
//!
//! The `tests` crate includes this file and `naive.rs` too, to check compiled parsers.

use crate::random::Random;

/// What literals and inputs are made of. The Kelvin sign folds to `k`, but spells no keyword.
#[rustfmt::skip]
pub const CHARACTERS: &[&str] = &[
    "a", "b", "c", "k", "A", "0", " ", "\n", "/", "*", ";", "é", "É", "中", "😀", "\u{212a}",
    "\u{feff}",
];

#[rustfmt::skip]
const ATOMS: &[&str] = &[
    "a", "b", "c", "ab", "0", "/", "[*]", ";", "é", "[ab]", "[a-c0]", "[a-z]", "[^a]", "[^;]",
    r"[^*\n]", ".", "(?s:.)", r"\s", r"[\p{Han}é]", r"\P{ASCII}", "(?i:k)", "(?i:é)",
    "[acegikA0*]", "[^acegikA0*]",
];

const QUANTIFIERS: &[&str] = &["*", "*", "+", "+", "?", "{2}", "{1,3}", "*?", "+?", "??"];

/// Shapes that chance would seldom give: loops with two entrances, and long scans that fail.
const SHAPES: &[&str] = &[
    "(a|cb)(ba|0c?)*b?;",
    "(ab(cb)*c?|bc(bc)*b?)0",
    "[ab]*a[ab]{3}",
    "/[*](?s:.)*?[*]/",
    "/[*]([^*]|[*]+[^*/])*[*]+/",
    "(ab|a){9}[^;]*;",
    "a[^;]{20}c",
    r"\p{Lu}\p{Han}*",
];

pub struct TokenSet {
    pub ignore_case: bool,
    pub modes: usize,
    /// Each one's terminal is `T` and its index.
    pub entries: Vec<Entry>,
}

#[derive(Default)]
pub struct Entry {
    pub mode: usize,
    pub tier: usize,
    pub text: String,
    pub is_literal: bool,
    pub is_skipped: bool,
    /// The parser takes it only where its index and the number of tokens so far have one parity.
    pub is_contextual: bool,
    pub push: Option<usize>,
    pub pop: bool,
}

impl TokenSet {
    /// No two regexes of a mode share a tier, so the set has no ties.
    pub fn new(seed: u64) -> Self {
        let random = &mut Random(seed);
        let mut set = Self {
            ignore_case: seed % 4 == 1,
            modes: if seed % 3 == 2 {
                2 + random.below(2)
            } else {
                1
            },
            entries: Vec::new(),
        };
        for mode in 0..set.modes {
            let tiers = 1 + random.below(5);
            for tier in 0..tiers {
                set.add(mode, tier, regex(random), false, random);
            }
            // Some sets have more states than are compiled to code.
            let (count, longest) = if seed % 10 == 7 { (110, 9) } else { (5, 3) };
            for _ in 0..count {
                let characters = &CHARACTERS[..[6, CHARACTERS.len()][random.below(4) / 3]];
                let text = (0..=random.below(longest)).map(|_| random.pick(characters));
                let text = text.collect();
                set.add(mode, random.below(tiers), text, true, random);
            }
            if set.modes > 1 {
                let text = ")".to_owned();
                let closer = Entry {
                    mode,
                    text,
                    is_literal: true,
                    pop: true,
                    ..Entry::default()
                };
                set.entries.push(closer);
            }
            if random.below(2) == 0 {
                set.add(mode, tiers, "(?s:.)".to_owned(), false, random);
            }
        }
        set
    }

    fn add(
        &mut self,
        mode: usize,
        tier: usize,
        text: String,
        is_literal: bool,
        random: &mut Random,
    ) {
        let is_same = |it: &Entry| it.mode == mode && it.text.to_lowercase() == text.to_lowercase();
        if self.entries.iter().any(is_same) {
            return;
        }
        let role = if self.entries.is_empty() {
            9
        } else {
            random.below(10)
        };
        let switch = if self.modes > 1 { random.below(6) } else { 5 };
        self.entries.push(Entry {
            mode,
            tier,
            text,
            is_literal,
            is_skipped: role < 2,
            is_contextual: matches!(role, 2 | 3),
            push: (switch < 2).then(|| random.below(self.modes)),
            pop: switch == 2,
        });
    }

    /// `Tokens` gives the start, index and end of each token.
    pub fn grammar(&self) -> String {
        let case = if self.ignore_case {
            "#[case_insensitive]"
        } else {
            ""
        };
        let modes: String = (0..self.modes).map(|mode| self.mode(mode)).collect();
        let [even, odd, plain] = [Some(0), Some(1), None].map(|parity| {
            let tokens = self.entries.iter().enumerate().filter(|(index, it)| {
                !it.is_skipped && it.is_contextual.then_some(index % 2) == parity
            });
            let tokens = tokens.map(|(index, _)| format!("T{index} => {index}, "));
            tokens.collect::<String>()
        });
        format!(
            "#[allow(unused)] {case} grammar;\n{modes}
            pub Tokens = {{ Even, Odd }};
            Even: Vec<(usize, usize, usize)> = {{ => Vec::new(), Pushed<Odd, AtOdd> }};
            Odd = Pushed<Even, AtEven>;
            Pushed<List, Token>: Vec<(usize, usize, usize)> =
                <mut list:List> <token:(@L Token @R)> => {{ list.push(token); list }};
            AtEven: usize = {{ {even}Plain }};
            AtOdd: usize = {{ {odd}Plain }};
            Plain: usize = {{ {plain}}};\n"
        )
    }

    fn mode(&self, mode: usize) -> String {
        let mut tiers = Vec::new();
        let entries = self.entries.iter().enumerate();
        for (index, entry) in entries.filter(|(_, it)| it.mode == mode) {
            tiers.resize(tiers.len().max(entry.tier + 1), String::new());
            tiers[entry.tier] += &entry.line(index);
        }
        let head = match mode {
            0 => "match".to_owned(),
            _ => format!("mode {}", mode_name(mode)),
        };
        format!("{head} {{\n{}}}\n", tiers.join("} else {\n"))
    }
}

impl Entry {
    fn line(&self, index: usize) -> String {
        let push = self.push.map(|it| format!("#[push({})] ", mode_name(it)));
        let push = push.unwrap_or_default();
        let pop = if self.pop { "#[pop] " } else { "" };
        let contextual = if self.is_contextual {
            "#[contextual] "
        } else {
            ""
        };
        let pattern = match self.is_literal {
            true => format!("{:?}", self.text),
            false => format!("r\"{}\"", self.text),
        };
        let name = match self.is_skipped {
            true => "{}".to_owned(),
            false => format!("T{index}"),
        };
        format!("    {push}{pop}{contextual}{pattern} => {name},\n")
    }
}

fn mode_name(mode: usize) -> &'static str {
    ["main", "second", "third"][mode]
}

/// It matches some text that is not empty, also if it is lazy.
fn regex(random: &mut Random) -> String {
    match random.below(8) {
        0 | 1 => random.pick(SHAPES).to_owned(),
        2 => format!("(?:{})*", random.pick(ATOMS)),
        3 => {
            let [opener, body, closer] = [(); 3].map(|()| random.pick(ATOMS));
            format!("{opener}(?:{body}|a)*{closer};")
        }
        4 => expression(3, random) + random.pick(ATOMS),
        _ => random.pick(ATOMS).to_owned() + &expression(3, random),
    }
}

fn expression(depth: usize, random: &mut Random) -> String {
    let shape = if depth == 0 { 0 } else { random.below(6) };
    let mut part = || expression(depth - 1, random);
    match shape {
        0 => random.pick(ATOMS).to_owned(),
        1 | 2 => part() + &part(),
        3 => format!("(?:{}|{})", part(), part()),
        _ => format!("(?:{}){}", part(), random.pick(QUANTIFIERS)),
    }
}
