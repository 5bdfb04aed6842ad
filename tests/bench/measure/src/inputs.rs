//! Seeded inputs, irregular enough that no branch predictor learns them.

use std::fmt::Write;

const KEYS: [&str; 12] = [
    "id",
    "name",
    "type",
    "url",
    "created_at",
    "description",
    "tags",
    "x",
    "value",
    "children",
    "is_active",
    "coordinates",
];
const WORDS: [&str; 12] = [
    "the",
    "parser",
    "reads",
    "a",
    "token",
    "grammar",
    "of",
    "state",
    "naïve",
    "reduce",
    "table",
    "lookahead",
];

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ (mixed >> 31)) as usize % bound
    }

    /// Of one to `digits` digits.
    fn number(&mut self, digits: usize) -> usize {
        let digits = 1 + self.below(digits);
        self.below(10_usize.pow(digits as u32))
    }
}

/// An array of records, one to a line, with a space after each `:` and `,`.
pub fn json(bytes: usize) -> String {
    let (mut random, mut text) = (Random(1), "[".to_owned());
    while text.len() < bytes {
        json_object(&mut random, 0, &mut text);
        text += ",\n";
    }
    text + "null]"
}

fn json_object(random: &mut Random, depth: usize, text: &mut String) {
    *text += "{";
    let first = random.below(KEYS.len());
    for (index, key) in KEYS
        .iter()
        .cycle()
        .skip(first)
        .take(2 + random.below(6))
        .enumerate()
    {
        write!(text, "{}\"{key}\": ", if index == 0 { "" } else { ", " }).unwrap();
        json_value(random, depth + 1, text);
    }
    *text += "}";
}

fn json_value(random: &mut Random, depth: usize, text: &mut String) {
    match random.below(if depth < 4 { 12 } else { 9 }) {
        0 => *text += ["null", "true", "false"][random.below(3)],
        1..=3 => write!(text, "{}", random.number(6)).unwrap(),
        4 => write!(text, "-{}.{}", random.number(3), random.number(5)).unwrap(),
        5..=8 => {
            let words: Vec<_> = (0..=random.below(4))
                .map(|_| WORDS[random.below(WORDS.len())])
                .collect();
            let escape = if random.below(16) == 0 { "\\n" } else { "" };
            write!(text, "\"{}{escape}\"", words.join(" ")).unwrap();
        }
        9 => json_object(random, depth, text),
        _ => {
            *text += "[";
            for index in 0..random.below(6) {
                *text += if index == 0 { "" } else { ", " };
                json_value(random, depth + 1, text);
            }
            *text += "]";
        }
    }
}

/// One long expression, with spaces around its operators and brackets up to six deep.
pub fn arithmetic(bytes: usize) -> String {
    let (mut random, mut text) = (Random(2), String::new());
    while text.len() < bytes {
        expression(&mut random, 0, &mut text);
        text += " +\n";
    }
    text + "0"
}

fn expression(random: &mut Random, depth: usize, text: &mut String) {
    for index in 0..2 + random.below(3) {
        if index > 0 {
            *text += [" + ", " + ", " - ", " * ", " * ", " / "][random.below(6)];
        }
        *text += if random.below(12) == 0 { "-" } else { "" };
        if depth < 6 && random.below(5) == 0 {
            *text += "(";
            expression(random, depth + 1, text);
            *text += ")";
        } else {
            write!(text, "{}", random.number(4)).unwrap();
        }
    }
}
