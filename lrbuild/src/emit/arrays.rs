//! Writes arrays of numbers as statics, each of the narrowest type that holds them.

use super::text::{indent, wrap};

/// Collects the statics that a table refers to.
pub(super) struct Arrays {
    prefix: &'static str,
    statics: Vec<String>,
}

impl Arrays {
    pub fn new(prefix: &'static str) -> Self {
        Self {
            prefix,
            statics: Vec::new(),
        }
    }

    /// Adds a static, and returns the initialiser of the field `name`, of type `Cells`.
    pub fn cells(&mut self, name: &str, numbers: &[u32]) -> String {
        let bits = match numbers.iter().max() {
            None | Some(..=0xff) => 8,
            Some(..=0xffff) => 16,
            Some(_) => 32,
        };
        format!(
            "{name}: __rt::Cells::U{bits}(&{}),",
            self.add(name, bits, numbers)
        )
    }

    /// Adds a static, and returns the initialiser of the field `name`, a reference to bytes.
    pub fn bytes(&mut self, name: &str, bytes: &[u8]) -> String {
        format!("{name}: &{},", self.add(name, 8, bytes))
    }

    fn add<T: std::fmt::Display>(&mut self, name: &str, bits: u32, numbers: &[T]) -> String {
        let name = format!("{}_{}", self.prefix, name.to_uppercase());
        let (length, numbers) = (numbers.len(), indent(&wrap(numbers, ","), 1));
        self.statics.push(format!(
            "static {name}: [u{bits}; {length}] = [\n{numbers}\n];"
        ));
        name
    }

    /// Writes the table as a `const`, so that rustc can fold its fields into the code. Its arrays
    /// are statics within it, so that they exist only once.
    pub fn constant(self, ty: &str, fields: &[String]) -> String {
        format!(
            "const {name}: __rt::{ty}<'static> = {{\n{statics}\n    __rt::{ty} {{\n{fields}\n    }}\n}};",
            name = self.prefix,
            statics = self.statics.join("\n"),
            fields = indent(&fields.join("\n"), 2),
        )
    }
}

/// Returns the initialiser of the field `name`, a slice of the items.
pub(super) fn slice<T: std::fmt::Display>(
    name: &str,
    items: impl IntoIterator<Item = T>,
) -> String {
    match wrap(items, ", ") {
        none if none.is_empty() => format!("{name}: &[],"),
        items => format!("{name}: &[\n{}\n],", indent(&items, 1)),
    }
}

pub(super) fn option(number: Option<u32>) -> String {
    number.map_or_else(|| "__rt::None".to_owned(), |it| format!("__rt::Some({it})"))
}
