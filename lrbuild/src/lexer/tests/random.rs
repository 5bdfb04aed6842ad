//! Random token sets lex as the naive oracle does. `LRBUILD_SEEDS=5000` tries more of them.

use lrbuild_runtime::internal::{Cursor, Found, Scanner};
use lrbuild_runtime::v1::{LexerTable, no_hook};
use pretty_assertions::assert_eq;

use super::build;
use super::naive::{Kind, Naive, Piece};
use super::token_set::TokenSet;
use crate::grammar::{Grammar, TerminalId};
use crate::random::Random;

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("LRBUILD_SEEDS").map_or(40, |it| it.parse().unwrap())
}

#[test]
fn the_table_scanner_agrees_with_the_oracle() {
    let mut kinds = std::collections::HashSet::new();
    for seed in seeds() {
        let (set, random) = (TokenSet::new(seed), &mut Random(seed));
        let (naive, text) = (Naive::new(&set), set.grammar());
        let (built, diagnostics) = build(&text);
        let (lexer, grammar) = built.unwrap_or_else(|| panic!("{diagnostics}"));
        lexer.with_table(|table| {
            for length in [1, 3, 6, 10, 15, 20, 30, 70] {
                let input = naive.input(length, random);
                let pieces = scan(&set, &grammar, table, &input, false);
                assert_eq!(pieces, naive.lex(&input), "{input:?}\n{text}");
                kinds.extend(pieces.iter().map(|it| std::mem::discriminant(&it.1)));
            }
            // The oracle is too slow for inputs with many dead ends. A new scanner knows of none.
            for _ in 0..if set.modes == 1 { 8 } else { 0 } {
                let input = naive.input(200, random);
                let scan = |forgets| scan(&set, &grammar, table, &input, forgets);
                assert_eq!(scan(false), scan(true), "{input:?}\n{text}");
            }
        });
    }
    assert_eq!(kinds.len(), 5, "every kind of piece came up");
}

#[test]
fn a_dead_end_for_a_refused_token_holds_only_while_it_is_refused() {
    let mut set = TokenSet::new(0);
    let entry = |tier, text: &str, is_contextual| super::token_set::Entry {
        tier,
        text: text.to_owned(),
        is_contextual,
        ..Default::default()
    };
    set.entries = vec![
        entry(0, "a", false),
        entry(1, "[ab][^;]*;", true),
        entry(2, "c", false),
        entry(3, "[ac][^;]*;0", true),
    ];
    let (lexer, grammar) = build(&set.grammar()).0.unwrap();
    for start in ["aa", "ab", "acb", "acab", "ca", "cb", "ccb", "accaa"] {
        for end in ["", ";", ";0"] {
            let input = format!("{start}{}{end}", "k".repeat(50));
            let pieces = lexer.with_table(|table| scan(&set, &grammar, table, &input, false));
            assert_eq!(pieces, Naive::new(&set).lex(&input), "{input}");
        }
    }
}

/// With `forgets`, each token has a new scanner.
fn scan(
    set: &TokenSet,
    grammar: &Grammar,
    table: &LexerTable<'_>,
    input: &str,
    forgets: bool,
) -> Vec<Piece> {
    let new = || Scanner::<()>::new(table, no_hook, input);
    let index = |terminal| -> usize {
        grammar.terminals[TerminalId(terminal)].name[1..]
            .parse()
            .unwrap()
    };
    let (mut scanner, mut pieces, mut cursor, mut taken) =
        (new(), Vec::new(), Cursor::default(), 0);
    loop {
        let mut accepts = |it| !set.entries[index(it)].is_contextual || index(it) % 2 == taken % 2;
        let scanned = scanner.next(cursor, &mut accepts, |_| false);
        let (start, end) = (scanned.start.position, scanned.end.position);
        let piece = match scanned.found {
            Found::End => {
                pieces.extend(
                    scanner
                        .open_mode(cursor.modes)
                        .map(|(at, _)| (at, Kind::Unclosed, at)),
                );
                return pieces;
            }
            Found::Token(it) if accepts(it) => (start, Kind::Token(index(it)), end),
            Found::Token(it) => (start, Kind::Refused(index(it)), end),
            Found::Skipped(_) => (start, Kind::Skipped, end),
            Found::Fault(_) => (start, Kind::Invalid, end),
        };
        taken += usize::from(matches!(piece.1, Kind::Token(_)));
        pieces.push(piece);
        cursor = scanned.end;
        if forgets {
            scanner.modes = std::mem::replace(&mut scanner, new()).modes;
        }
    }
}
