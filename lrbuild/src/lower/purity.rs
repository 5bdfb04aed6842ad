//! Decides from an action's tokens whether it can run user code. `=> Op::Add` cannot, so it may run
//! before the lookahead is read, whereas `=> f(x)` must wait.
//!
//! The test is conservative: anything that it does not recognise is assumed to run user code.

use crate::syntax::rust_tokens;

/// Keywords that would otherwise be taken for a plain name.
const JUMPS: [&str; 4] = ["break", "continue", "return", "yield"];

/// True for `1`, `"text"`, `name`, `Op::Add`, `()` and tuples of these, which run no user code.
pub(super) fn is_plain_value(code: &str) -> bool {
    let tokens = rust_tokens(code);
    let mut previous = "(";
    tokens.iter().all(|&token| {
        let is_at_start = matches!(previous, "(" | ",");
        let is_plain = match token {
            // After an operand, this would be a call.
            "(" => is_at_start,
            ")" | "," | ":" | "" => true,
            // `1.5` is three tokens. On anything but a number, `.` and `-` may be overloaded.
            "." => is_number(previous),
            "-" => is_at_start,
            _ if matches!(previous, "." | "-") => is_number(token),
            _ => !JUMPS.contains(&token) && token.starts_with(starts_operand),
        };
        previous = token;
        is_plain
    })
}

fn is_number(token: &str) -> bool {
    token.starts_with(|it: char| it.is_ascii_digit())
}

fn starts_operand(first: char) -> bool {
    first.is_alphanumeric() || matches!(first, '_' | '"' | '\'')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_literals_names_and_tuples_are_plain_values() {
        let plain = [
            "()",
            "-1.5",
            "b'x'",
            r#"r"f(x)""#,
            "name // log(name)",
            "/* panic!() */ Op::Add",
            "(a, (true, \"b\"), (), -2,)",
        ];
        for code in plain {
            assert!(is_plain_value(code), "{code}");
        }
        let busy = [
            "f()",
            "(f)(x)",
            "Some(x)",
            "-x",
            "a - 1",
            "1 - a",
            "a.b",
            "a.0",
            "1.max",
            "*a",
            "a?",
            "a[0]",
            "f!()",
            "{ 1 }",
            "return",
            "(1, f(2))",
            "a::<B>",
            "1..2",
        ];
        for code in busy {
            assert!(!is_plain_value(code), "{code}");
        }
    }
}
