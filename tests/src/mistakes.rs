//! Seeded inputs with one token wrong. The comparison with lrpar uses the same ones.

use crate::random::Random;

/// A language that inputs can be made up in.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    /// One text for each terminal, between spaces.
    pub tokens: &'static str,
    /// The first is the start. An alternative that is listed twice is twice as likely, and the
    /// first alternative of each rule leads to an end.
    rules: &'static [(&'static str, &'static [&'static str])],
}

/// What `grammars/json.lr` parses.
#[rustfmt::skip]
pub const JSON: Language = Language {
    tokens: r#"{ } [ ] , : null true false 12 "s""#,
    rules: &[
        ("Document", &["{ Member , Member , Members }", "[ Value , Value , Values ]"]),
        ("Value", &["12", r#""s""#, "true", "null", "[ ]", "{ }", "Document", "[ Values ]", "{ Members }"]),
        ("Values", &["Value", "Value , Values", "Value , Values"]),
        ("Members", &["Member", "Member , Members", "Member , Members"]),
        ("Member", &[r#""key" : Value"#]),
    ],
};

/// What `grammars/errors/statements.lr` parses.
#[rustfmt::skip]
pub const STATEMENTS: Language = Language {
    tokens: r#"fn let if else while return { } ( ) [ ] , ; . = == < + - * / ! x 12 "s""#,
    rules: &[
        ("Program", &["Function Statement Function Statement"]),
        ("Function", &["fn f ( ) Block", "fn f ( a ) Block", "fn f ( a , b ) Block"]),
        ("Block", &["{ Statement }", "{ Statement Statement }", "{ Statement Statement Statement }"]),
        ("Statement", &[
            "let x = Expr ;", "x = Expr ;", "f ( Arguments ) ;", "return Expr ;", "if Expr Block",
            "if Expr Block else Block", "while Expr Block", "let y = Expr ;",
        ]),
        ("Expr", &["Sum", "Sum", "Sum", "Sum < Sum", "Sum == Sum"]),
        ("Sum", &["Term", "Term", "Term", "Term + Sum", "Term * Sum", "Term - Term / Term"]),
        ("Term", &[
            "x", "x", "12", "12", r#""s""#, "- Term", "! Term", "( Expr )", "f ( Arguments )",
            "x [ Expr ]", "x . y", "[ Arguments ]",
        ]),
        ("Arguments", &["Expr", "", "Expr , Expr"]),
    ],
};

impl Language {
    /// The tokens of a valid input.
    pub fn sentence(&self, random: &mut Random) -> Vec<&'static str> {
        const DEEPEST: usize = 12;
        let (mut tokens, mut pending) = (Vec::new(), vec![(self.rules[0].0, 0)]);
        while let Some((symbol, depth)) = pending.pop() {
            let Some((_, alternatives)) = self.rules.iter().find(|rule| rule.0 == symbol) else {
                tokens.push(symbol);
                continue;
            };
            let choices = if depth < DEEPEST {
                alternatives.len()
            } else {
                1
            };
            let symbols = alternatives[random.below(choices)].split_whitespace();
            pending.extend(symbols.rev().map(|symbol| (symbol, depth + 1)));
        }
        tokens
    }

    /// Inputs that a deleted, inserted or replaced token has made invalid.
    pub fn mistakes(&self, count: usize, is_valid: impl Fn(&str) -> bool) -> Vec<String> {
        let (random, others) = (&mut Random::new(6), Vec::from_iter(self.tokens.split(' ')));
        let inputs = std::iter::repeat_with(|| {
            let mut tokens = self.sentence(random);
            assert!(is_valid(&tokens.join(" ")), "{tokens:?}");
            let place = random.below(tokens.len());
            match random.below(3) {
                0 => _ = tokens.remove(place),
                1 => tokens.insert(place, *random.pick(&others)),
                _ => tokens[place] = *random.pick(&others),
            }
            tokens.join(" ")
        });
        inputs.filter(|it| !is_valid(it)).take(count).collect()
    }

    /// Tokens in no order, to at least this many bytes.
    pub fn noise(&self, bytes: usize, random: &mut Random) -> String {
        let (mut text, tokens) = (String::new(), Vec::from_iter(self.tokens.split(' ')));
        while text.len() < bytes {
            text.extend([random.pick(&tokens), " "]);
        }
        text
    }
}
