//! Draws a language: a random grammar, whose letters become tokens of every kind, with more
//! alternatives for blocks, strings and `!`.

use std::fmt::Write;

use crate::grammar::{Associativity, Grammar, Origin, Symbol};
use crate::random::Random;

/// A terminal, its entry in `match`, and texts for it.
struct Kind(&'static str, &'static str, &'static [&'static str]);

/// What a letter of the random grammar can become. Contextual ones go in the first tier.
const LETTERS: [Kind; 9] = [
    Kind("NAME", r#"r"[a-z]+" => NAME"#, &["x", "as", "lets"]),
    Kind("NUMBER", r#"r"[0-9]+" => NUMBER"#, &["7", "42", "13"]),
    Kind(r#""let""#, r#""let""#, &["let"]),
    Kind(r#"">""#, r#"">""#, &[">"]),
    Kind(r#"";""#, r#"";""#, &[";"]),
    Kind(r#""as""#, r#"#[contextual] "as""#, &["as"]),
    Kind(r#"">>""#, r#"#[contextual] ">>""#, &[">>"]),
    Kind("LINE", r#"#[contextual] "\n" => LINE"#, &["\n"]),
    Kind("BARS", r#"#[scan(until_bar)] "|" => BARS"#, &["|a b|"]),
];

const OTHERS: [(&str, &[&str]); 10] = [
    (r#""(""#, &["("]),
    (r#"")""#, &[")"]),
    (r#"":""#, &[":"]),
    ("TURN", &["~"]),
    (r#""{""#, &["{"]),
    (r#""}""#, &["}"]),
    ("OPEN", &["`"]),
    ("CLOSE", &["'"]),
    ("TEXT", &["é t"]),
    (r#""${""#, &["${"]),
];

const TEXT_MODE: &str = r#"
mode text { r"[^'$~]+" => TEXT, #[push(main)] "${", #[pop] "'" => CLOSE, #[switch(code)] "~" => TURN }
mode code { #[pop] "'" => CLOSE, include main }
"#;

const COMMENT_MODE: &str = r#"
mode comment { #[push(comment)] "/*" => {}, #[pop] "*/" => {}, r"[^*/]+|[*/]" => {} }
"#;

/// The texts that stand for a terminal. `!` has none.
pub(super) fn texts(terminal: &str) -> &'static [&'static str] {
    let mut all = LETTERS.iter().map(|it| (it.0, it.2)).chain(OTHERS);
    all.find(|it| it.0 == terminal).map_or(&[""], |it| it.1)
}

pub(super) struct Language {
    /// From the `use` before `grammar;` to the lexer and the precedence.
    pub head: String,
    pub rules: Vec<(String, Vec<Alternative>)>,
    /// Texts that may stand between two tokens.
    pub gaps: Vec<&'static str>,
    pub has_tree: bool,
    pub has_forks: bool,
}

pub(super) struct Alternative {
    pub attributes: String,
    pub symbols: Vec<String>,
    pub is_fallible: bool,
}

impl Alternative {
    fn plain(symbols: &str) -> Self {
        Self {
            attributes: String::new(),
            symbols: symbols.split(' ').map(str::to_owned).collect(),
            is_fallible: false,
        }
    }
}

impl Language {
    pub fn draw(grammar: &Grammar, random: &mut Random) -> Self {
        let mut unused = Vec::from_iter(&LETTERS);
        let letters = (grammar.terminals.iter()).map(|_| unused.remove(random.below(unused.len())));
        let letters = Vec::from_iter(letters);
        let mut language = Self {
            head: String::new(),
            rules: Vec::new(),
            gaps: vec![" ", " ", " ", " ", "", "\n "],
            has_tree: random.below(2) == 0,
            has_forks: random.below(3) == 0,
        };
        language.copy_rules(grammar, &letters, random);

        let mut entries = Vec::from_iter(letters.iter().map(|it| it.1));
        entries.push(r#"r"[ \n]" => {}"#);
        let mut modes = String::new();
        let has_strings = random.below(3) == 0;
        if has_strings || random.below(2) == 0 {
            entries.extend([r#"#[push(main)] "{""#, r#"#[pop] "}""#]);
            language.add(r#""{" ? "}""#, random);
        }
        if has_strings {
            entries.push(r#"#[push(text)] "`" => OPEN"#);
            modes += TEXT_MODE;
            language.add("OPEN TEXT CLOSE", random);
            language.add("OPEN TURN ? CLOSE", random);
            language.add(r#"OPEN "${" ? "}" CLOSE"#, random);
        }
        if random.below(3) == 0 {
            entries.push(r#"#[push(comment)] "/*" => {}"#);
            modes += COMMENT_MODE;
            language.gaps.push("/* a /* b */ */");
        }
        if random.below(3) == 0 {
            entries.push(r##"r"#[^\n]*" => {}"##);
            language.gaps.push("# note\n");
        }
        // Layout is refused where a line break is a token.
        if random.below(3) == 0 && letters.iter().all(|it| it.0 != "LINE") {
            entries.extend([r#""(", ")", ":""#, r#"#[continuation] "\\\n" => {}"#]);
            modes +=
                r#"layout { newline NEWLINE; indent INDENT; dedent DEDENT; brackets "(" ")"; }"#;
            language.add_lines(random);
        }
        if !language.has_forks && random.below(3) > 0 {
            language.add("!", random);
            language.add(&format!("! {}", letters[1].0), random);
        }
        let (first, second): (Vec<_>, Vec<_>) =
            entries.iter().partition(|it| it.contains("contextual"));
        let tiers = [first, second].into_iter().filter(|it| !it.is_empty());
        let tiers = Vec::from_iter(tiers.map(|it: Vec<&str>| it.join(", ")));
        let backend = if random.below(5) == 0 {
            "#[backend(tables)] "
        } else {
            ""
        };
        language.head = format!(
            "use crate::harness::*;\n{backend}{}grammar;\nmatch {{ {} }}{modes}\n{}",
            if language.has_tree {
                "#[tree(actions)] "
            } else {
                ""
            },
            tiers.join(" } else { "),
            precedence(grammar, &letters),
        );
        language
    }

    fn copy_rules(&mut self, grammar: &Grammar, letters: &[&Kind], random: &mut Random) {
        let name = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => letters[terminal.0 as usize].0.to_owned(),
            rule => grammar.name(rule).to_owned(),
        };
        for rule in grammar.rules.iter() {
            let productions = rule.productions.iter().map(|&it| &grammar.productions[it]);
            let alternatives = productions.map(|production| Alternative {
                attributes: String::from_iter(
                    (production.level).map(|it| format!("#[prec(LEVEL{})]", it.0)),
                ),
                symbols: production.symbols.iter().map(name).collect(),
                is_fallible: random.below(5) == 0,
            });
            if rule.origin == Origin::Written {
                self.rules.push((rule.name.clone(), alternatives.collect()));
            }
        }
    }

    /// Makes the start rule a list of lines and blocks, each with a sentence of the old one.
    fn add_lines(&mut self, random: &mut Random) {
        self.add(r#""(" ? ")""#, random);
        let alternatives =
            |all: &[&str]| Vec::from_iter(all.iter().map(|it| Alternative::plain(it)));
        let lines = alternatives(&["Line", "Lines Line"]);
        let line = alternatives(&["S NEWLINE", r#"S ":" NEWLINE INDENT Lines DEDENT"#]);
        self.rules.splice(
            0..0,
            [("Lines".to_owned(), lines), ("Line".to_owned(), line)],
        );
        self.gaps.retain(|it| !it.contains('\n'));
        self.gaps.extend([" ", " ", " \\\n"]);
    }

    /// Adds an alternative to some rule. Each `?` in it becomes some rule too.
    fn add(&mut self, symbols: &str, random: &mut Random) {
        let mut some_rule = || random.below(self.rules.len());
        let (rule, inner) = (some_rule(), some_rule());
        let symbols = symbols.replace('?', &self.rules[inner].0);
        self.rules[rule].1.push(Alternative::plain(&symbols));
    }

    /// The grammar file. An action's label is its rule and the number of its alternative.
    pub fn text(&self) -> String {
        let mut text = format!("{}\npub ", self.head);
        for (name, alternatives) in &self.rules {
            writeln!(text, "{name}: String = {{").unwrap();
            for (number, alternative) in alternatives.iter().enumerate() {
                let symbols = alternative.symbols.iter().enumerate();
                let parts = String::from_iter(symbols.clone().map(|it| format!("&v{}, ", it.0)));
                let symbols = String::from_iter(symbols.map(|(at, it)| format!("<v{at}:{it}> ")));
                let mut action = format!("node(input, l..r, \"{name}{number}\", &[{parts}])");
                if alternative.is_fallible {
                    action = format!("? checked({action})");
                }
                let mut attributes = alternative.attributes.clone();
                attributes += if self.has_forks { "#[fork]" } else { "" };
                if self.has_tree {
                    attributes += &format!("#[node({name}{number})]");
                }
                writeln!(text, "  {attributes} <l:@L> {symbols}<r:@R> =>{action},").unwrap();
            }
            text += "};\n";
        }
        text
    }
}

fn precedence(grammar: &Grammar, letters: &[&Kind]) -> String {
    let levels = grammar.levels.enumerate().map(|(id, level)| {
        let keyword = match level.associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::Nonassoc => "nonassoc",
            Associativity::Unspecified => "level",
        };
        let members = grammar.terminals.iter().zip(letters);
        let members = members.filter(|it| it.0.level == Some(id));
        let members = String::from_iter(members.map(|(_, kind)| format!(" {}", kind.0)));
        format!("{keyword} LEVEL{}{members}; ", id.0)
    });
    format!("precedence {{ {} }}", String::from_iter(levels))
}
