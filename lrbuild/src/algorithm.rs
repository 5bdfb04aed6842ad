//! The ways to build an LR automaton.

/// How the parse tables are computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// LR(0): reduces without looking ahead.
    Lr0,
    /// SLR(1): reduces on whatever can follow the rule anywhere.
    Slr,
    /// LALR(1), as yacc builds it. With precedence it can reject input that the others accept.
    Lalr,
    /// IELR(1): behaves as canonical LR(1) does, at about the size of LALR(1).
    #[default]
    Ielr,
    /// Canonical LR(1). Its tables are large, and too large for some real languages.
    Lr1,
}

impl Algorithm {
    pub(crate) const ALL: [Self; 5] = [Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];

    /// The spelling in `#[algorithm(…)]` and `--algorithm`.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
        }
    }

    pub(crate) fn from_keyword(keyword: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.keyword() == keyword)
    }
}
