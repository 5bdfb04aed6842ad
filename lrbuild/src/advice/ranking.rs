//! How most languages rank their operators.

use crate::grammar::Associativity;

/// Loosest first. Others are put at `None`.
pub(super) const CUSTOM: [(Associativity, Option<&str>); 13] = [
    (
        Associativity::Right,
        Some("= := += -= *= /= => -> ? : then else"),
    ),
    (Associativity::Left, Some("|| or")),
    (Associativity::Left, Some("&& and")),
    (Associativity::Right, Some("not")),
    (Associativity::Left, Some("== != <> < <= > >=")),
    (Associativity::Left, None),
    (Associativity::Left, Some("|")),
    (Associativity::Left, Some("&")),
    (Associativity::Left, Some("<< >>")),
    (Associativity::Left, Some("+ - plus minus")),
    (Associativity::Left, Some("* / % times star slash")),
    (Associativity::Right, Some("^ ** ! ~")),
    (Associativity::Left, Some(". ( [ ++ --")),
];

/// An index into [`CUSTOM`], for a terminal as the grammar spells it. It says whether it is listed.
pub(super) fn customary_line(name: &str) -> (usize, bool) {
    let name = name.trim_matches(['"', '\'']).to_lowercase();
    let lists = |names: &str| names.split(' ').any(|it| it == name);
    let known = CUSTOM.iter().position(|line| line.1.is_some_and(lists));
    let others = CUSTOM.iter().position(|line| line.1.is_none());
    (known.or(others).unwrap_or(0), known.is_some())
}
