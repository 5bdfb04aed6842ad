//! The precedence and associativity that most languages give their operators.

use crate::grammar::Associativity;

/// The levels, loosest first. An operator that is not listed gets the level marked `None`.
pub(super) const CONVENTIONAL_LEVELS: [(Associativity, Option<&str>); 13] = [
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

/// Returns the index in [`CONVENTIONAL_LEVELS`] for a terminal as the grammar spells it, and
/// whether the terminal is listed there.
pub(super) fn conventional_level(name: &str) -> (usize, bool) {
    let name = name.trim_matches(['"', '\'']).to_lowercase();
    let lists = |names: &str| names.split(' ').any(|it| it == name);
    let known = CONVENTIONAL_LEVELS
        .iter()
        .position(|line| line.1.is_some_and(lists));
    let others = CONVENTIONAL_LEVELS.iter().position(|line| line.1.is_none());
    (known.or(others).unwrap_or(0), known.is_some())
}
