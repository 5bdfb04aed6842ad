//! A grammar as the file that both generators read.

use crate::model::{Action, Alternative, Grammar, Symbol};

const MACROS: &str = r#"
#[inline] Ahead = =>@L;
#[inline] Behind = =>@R;
Spanned<T> = @L T @R;
List<T, S>: Vec<T> = <mut list:(<T> S)*> <last:T?> => { note("List"); list.extend(last); list };
#[inline]
Maybe<T, Empty>: Option<T> = { T => { note("Maybe"); Some(<>) }, if Empty ~~ "^y" => None };
"#;

impl Grammar {
    pub fn text(&self) -> String {
        let mut text =
            "use crate::log::{Log, Tree, node, note};\n\ngrammar(log: &mut Log);\n\npub "
                .to_owned();
        for rule in &self.rules {
            let inline = if rule.inline { "#[inline]\n" } else { "" };
            text += &format!("{inline}{}: Tree = {{\n", rule.name);
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                text += &self.alternative(alternative, &format!("{}.{index}", rule.name));
            }
            text += "};\n";
        }
        text + &self.lexer() + MACROS
    }

    /// Every letter of an input is a token, since only lrbuild recovers from one that is not.
    fn lexer(&self) -> String {
        let letters = self.tokens.iter();
        if self.has_external_lexer {
            let tokens: String = letters.map(|it| format!("\"{it}\" => '{it}', ")).collect();
            format!("extern {{ type Location = usize; enum char {{ {tokens}}} }}\n")
        } else {
            let tokens: String = letters.map(|it| format!("\"{it}\", ")).collect();
            format!("match {{ {tokens}}}\n")
        }
    }

    fn alternative(&self, alternative: &Alternative, label: &str) -> String {
        let symbols = alternative.symbols.iter().enumerate();
        let symbols: Vec<_> = symbols
            .map(|(index, symbol)| match alternative.action {
                Action::Named => format!("<v{index}:{}>", self.symbol(symbol)),
                Action::Passed(position) if position == index => {
                    format!("<{}>", self.symbol(symbol))
                }
                _ => self.symbol(symbol),
            })
            .collect();
        let action = match alternative.action {
            Action::Fallible => format!("=>? Ok(log.try_node({label:?}, &(<>))?)"),
            Action::Anonymous | Action::Named => format!("=> log.node({label:?}, &(<>))"),
            Action::Global => format!("=> node({label:?}, &(<>))"),
            Action::Constant => "=> Tree::LEAF".to_owned(),
            Action::Passed(_) => String::new(),
        };
        format!(
            "    {} {} {action},\n",
            alternative.attributes,
            symbols.join(" ")
        )
    }

    fn symbol(&self, symbol: &Symbol) -> String {
        match symbol {
            Symbol::Token(letter) => format!("\"{letter}\""),
            Symbol::Rule(index) => self.rules[*index].name.clone(),
            Symbol::Repeat(inner, sign) => format!("{}{sign}", self.symbol(inner)),
            Symbol::Group(symbols, selected) => {
                let mut parts: Vec<_> = symbols.iter().map(|it| self.symbol(it)).collect();
                if let Some(position) = *selected {
                    parts[position] = format!("<{}>", parts[position]);
                }
                format!("({})", parts.join(" "))
            }
            Symbol::Spanned(inner) => format!("Spanned<{}>", self.symbol(inner)),
            Symbol::List(inner, separator) => {
                format!("List<{}, \"{separator}\">", self.symbol(inner))
            }
            Symbol::Maybe(inner, may_be_empty) => {
                format!(
                    "Maybe<{}, {:?}>",
                    self.symbol(inner),
                    if *may_be_empty { "yes" } else { "no" }
                )
            }
            Symbol::Location(spelling) => (*spelling).to_owned(),
            Symbol::Error => "!".to_owned(),
        }
    }
}
