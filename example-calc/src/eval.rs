//! What the grammar's actions ask for: variables and functions.

use std::collections::HashMap;
use std::f64::consts;
use std::ops::Range;

/// A range of bytes in the line.
pub type Span = Range<usize>;

/// A name that makes no sense, in a line that may be well formed.
pub struct Problem {
    pub span: Span,
    pub text: String,
}

pub struct Calculator {
    variables: HashMap<String, f64>,
    /// Actions note these and carry on with NaN, so that one run finds all of them.
    pub problems: Vec<Problem>,
}

impl Calculator {
    pub fn new() -> Self {
        let constants = [("pi".to_owned(), consts::PI), ("e".to_owned(), consts::E)];
        Self {
            variables: constants.into(),
            problems: Vec::new(),
        }
    }

    pub fn assign(&mut self, name: &str, value: f64) {
        self.variables.insert(name.to_owned(), value);
    }

    pub fn variable(&mut self, (name, span): (&str, Span)) -> f64 {
        match self.variables.get(name) {
            Some(&value) => value,
            None => self.fail(span, format!("there is no variable `{name}`")),
        }
    }

    pub fn call(&mut self, (name, span): (&str, Span), arguments: &[f64]) -> f64 {
        match (function(name), arguments) {
            (Some(Function::Unary(apply)), &[only]) => apply(only),
            (Some(Function::Fold(apply)), &[first, ref rest @ ..]) => {
                rest.iter().copied().fold(first, apply)
            }
            (Some(Function::Unary(_)), _) => {
                let count = arguments.len();
                self.fail(span, format!("`{name}` takes 1 argument, not {count}"))
            }
            (Some(Function::Fold(_)), _) => self.fail(span, format!("`{name}` needs an argument")),
            (None, _) => self.fail(span, format!("there is no function `{name}`")),
        }
    }

    fn fail(&mut self, span: Span, text: String) -> f64 {
        // Repair makes up names with empty spans, and has already said that they are missing.
        if !span.is_empty() {
            self.problems.push(Problem { span, text });
        }
        f64::NAN
    }
}

enum Function {
    Unary(fn(f64) -> f64),
    /// Takes one argument or more.
    Fold(fn(f64, f64) -> f64),
}

fn function(name: &str) -> Option<Function> {
    Some(match name {
        "abs" => Function::Unary(f64::abs),
        "sqrt" => Function::Unary(f64::sqrt),
        "exp" => Function::Unary(f64::exp),
        "ln" => Function::Unary(f64::ln),
        "sin" => Function::Unary(f64::sin),
        "cos" => Function::Unary(f64::cos),
        "tan" => Function::Unary(f64::tan),
        "floor" => Function::Unary(f64::floor),
        "ceil" => Function::Unary(f64::ceil),
        "round" => Function::Unary(f64::round),
        "min" => Function::Fold(f64::min),
        "max" => Function::Fold(f64::max),
        _ => return None,
    })
}
