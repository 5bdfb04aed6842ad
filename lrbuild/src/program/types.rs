//! The Rust types of values.

/// A Rust type on one line, with normalised spacing, so that equal spellings are equal strings.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Type(pub String);

/// A type that the generator supplies, such as the `Vec` of `X*`.
///
/// Its path goes through the generated module's alias of the runtime, which a user's imports cannot
/// shadow. Stages before `emit` name these types only through this enum.
#[derive(Clone, Copy)]
pub(crate) enum Builtin {
    Vec,
    Option,
    Token,
    ErrorRecovery,
}

impl Builtin {
    pub fn path(self) -> &'static str {
        match self {
            Self::Vec => "__rt::Vec",
            Self::Option => "__rt::Option",
            Self::Token => "__rt::Token",
            Self::ErrorRecovery => "__rt::ErrorRecovery",
        }
    }
}

impl Type {
    pub fn unit() -> Self {
        Self("()".to_owned())
    }

    pub fn builtin(builtin: Builtin, arguments: &[&str]) -> Self {
        Self(format!("{}<{}>", builtin.path(), arguments.join(", ")))
    }

    pub fn is_unit(&self) -> bool {
        self.0 == "()"
    }

    /// The type as a message shows it: `Vec<Expr>`, without the path of a [`Builtin`].
    pub fn display(&self) -> String {
        self.0.replace("__rt::", "")
    }
}
