//! Converts the names in a grammar into Rust identifiers in the conventional case.

use crate::grammar::Terminal;

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref \
    return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// `long_string` and `LONG_STRING` give `LongString`. A word in mixed case keeps its capitals.
pub(crate) fn camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split(|it: char| !it.is_alphabetic() && !it.is_ascii_digit()) {
        let mut characters = word.chars();
        camel.extend(characters.next().into_iter().flat_map(char::to_uppercase));
        if word.contains(char::is_lowercase) {
            camel.extend(characters);
        } else {
            camel.extend(characters.flat_map(char::to_lowercase));
        }
    }
    camel
}

/// `IfExpr` gives `if_expr`, and `HTMLTag` gives `html_tag`.
pub(crate) fn snake_case(camel: &str) -> String {
    let characters = Vec::from_iter(camel.chars());
    let mut snake = String::new();
    for (index, character) in characters.iter().enumerate() {
        let starts_word = index > 0
            && character.is_uppercase()
            && (!characters[index - 1].is_uppercase()
                || characters
                    .get(index + 1)
                    .is_some_and(|it| it.is_lowercase()));
        snake.extend(starts_word.then_some('_'));
        snake.extend(character.to_lowercase());
    }
    snake
}

pub(crate) fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|it| it == word)
}

/// `name`, escaped if it is a keyword.
pub(crate) fn method_name(name: &str) -> String {
    if matches!(name, "self" | "Self" | "super" | "crate") {
        format!("{name}_")
    } else if is_keyword(name) {
        format!("r#{name}")
    } else {
        name.to_owned()
    }
}

const PUNCTUATION: &str = "!Bang \"Quote #Hash $Dollar %Percent &Ampersand 'Apostrophe (OpenParen \
    )CloseParen *Star +Plus ,Comma -Minus .Dot /Slash :Colon ;Semicolon <Less =Equal >Greater \
    ?Question @At [OpenBracket \\Backslash ]CloseBracket ^Caret _Underscore `Backtick {OpenBrace \
    |Pipe }CloseBrace ~Tilde \nNewline \rReturn \tTab";

/// `NAME` gives `Name`, `"if"` gives `IfKeyword` and `"+="` gives `PlusEqual`.
pub(crate) fn terminal_name(terminal: &Terminal) -> String {
    let name = match terminal.name.strip_prefix('"') {
        _ if terminal.regex.is_some() => String::new(),
        None => camel_case(&terminal.name),
        Some(quoted) => literal_name(&quoted[..quoted.len() - 1]),
    };
    if name.starts_with(|it: char| it.is_ascii_alphabetic()) {
        name
    } else {
        format!("Text{name}")
    }
}

/// Names a literal terminal. `escaped` is the text between its quotes.
fn literal_name(escaped: &str) -> String {
    if escaped.starts_with(char::is_alphabetic)
        && escaped.chars().all(|it| it == '_' || it.is_alphanumeric())
    {
        return camel_case(escaped) + "Keyword";
    }
    let (mut words, mut characters) = (String::new(), escaped.chars());
    while let Some(mut character) = characters.next() {
        if character == '\\' {
            character = match characters.next().unwrap_or(character) {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                other => other,
            };
        }
        match PUNCTUATION
            .split(' ')
            .find_map(|it| it.strip_prefix(character))
        {
            Some(word) => words.extend([" ", word, " "]),
            None if character == ' ' => words += " Space ",
            None => words.push(character),
        }
    }
    camel_case(&words)
}
