//! Draws a rule as a railroad diagram in SVG: a track for each alternative, or a loop for a list.
//!
//! `L → x | L "," x` is drawn as a loop:
//!
//! ```text
//! ├──┬── x ───┬──┤
//!    └─ "," ──┘
//! ```

use super::page::escape;
use crate::grammar::{Grammar, RuleId, Symbol};

/// The width of a character in the style sheet's font for diagrams. All lengths are in pixels.
const CHARACTER_WIDTH: usize = 8;
const BOX_HEIGHT: usize = 22;
const BOX_PADDING: usize = 9;
const GAP: usize = 14;
const TRACK_SPACING: usize = 30;
const RADIUS: usize = 10;
/// Where the first box begins, and how much room follows the last.
const MARGIN: usize = 2 * RADIUS + GAP + 6;
const TOP: usize = BOX_HEIGHT / 2 + 2;

pub(super) fn diagram(grammar: &Grammar, rule: RuleId) -> String {
    let productions = grammar.rules[rule].productions.iter();
    let mut tracks: Vec<_> = productions
        .map(|&it| grammar.productions[it].symbols.clone())
        .collect();
    let as_loop = as_loop(rule, &tracks);
    let is_loop = as_loop.is_some();
    if let Some(both) = as_loop {
        tracks = both.into();
    }
    let length = |track: &Vec<Symbol>| track.iter().map(|&it| box_width(grammar, it) + GAP).sum();
    let inner = tracks.iter().map(length).max().unwrap_or(0).max(GAP) - GAP;
    let (width, right) = (inner + 2 * MARGIN, inner + MARGIN + 6);
    let mut rails = format!("M1 {}v12M1 {TOP}H{}m0 -6v12", TOP - 6, width - 1);
    let mut boxes = String::new();
    for (index, track) in tracks.iter().enumerate() {
        let y = TOP + index * TRACK_SPACING;
        if index > 0 {
            rails += &if is_loop {
                way_back(y, right)
            } else {
                branch(y, right)
            };
        }
        let mut x = MARGIN;
        for &symbol in track {
            boxes += &symbol_box(grammar, symbol, x, y);
            x += box_width(grammar, symbol) + GAP;
        }
    }
    let height = 2 * TOP + tracks.len().saturating_sub(1) * TRACK_SPACING;
    format!(r#"<svg width="{width}" height="{height}"><path d="{rails}"/>{boxes}</svg>"#)
}

/// Recognises a list, `A → x | A s x` or `A → x | x s A`. Returns the forward track `x` and the
/// return track `s`, which is reversed because it is read from right to left.
fn as_loop(rule: RuleId, bodies: &[Vec<Symbol>]) -> Option<[Vec<Symbol>; 2]> {
    let itself = [Symbol::Rule(rule)];
    let (once, again) = match bodies {
        [again, once] | [once, again] if !once.contains(&itself[0]) => (once, again),
        _ => return None,
    };
    let left = again
        .strip_prefix(&itself)
        .and_then(|it| it.strip_suffix(&once[..]));
    let right = again
        .strip_suffix(&itself)
        .and_then(|it| it.strip_prefix(&once[..]));
    let back = left.or(right)?.iter().rev().copied();
    Some([once.clone(), back.collect()])
}

/// Returns an SVG path that leaves the top track, runs to `right` at height `y`, and rejoins it.
fn branch(y: usize, right: usize) -> String {
    let (r, start, drop) = (RADIUS, GAP, y - TOP - 2 * RADIUS);
    format!(
        "M{start} {TOP}q{r} 0 {r} {r}v{drop}q0 {r} {r} {r}H{right}q{r} 0 {r} -{r}v-{drop}q0 -{r} {r} -{r}"
    )
}

/// Like [`branch`], but it can be taken only from right to left.
fn way_back(y: usize, right: usize) -> String {
    let (r, start, drop) = (RADIUS, GAP + 2 * RADIUS, y - TOP - 2 * RADIUS);
    format!(
        "M{start} {TOP}q-{r} 0 -{r} {r}v{drop}q0 {r} {r} {r}H{right}q{r} 0 {r} -{r}v-{drop}q0 -{r} -{r} -{r}"
    )
}

/// Draws a symbol's box. A terminal has round ends, and a rule is a link.
fn symbol_box(grammar: &Grammar, symbol: Symbol, x: usize, y: usize) -> String {
    let (width, name) = (box_width(grammar, symbol), escape(grammar.name(symbol)));
    let place = format!(
        r#"x="{x}" y="{}" width="{width}" height="{BOX_HEIGHT}""#,
        y - BOX_HEIGHT / 2
    );
    let text = format!(r#"<text x="{}" y="{}">{name}</text>"#, x + width / 2, y + 4);
    match symbol {
        Symbol::Terminal(_) => format!(r#"<rect {place} rx="{}"/>{text}"#, BOX_HEIGHT / 2),
        Symbol::Rule(rule) => format!(r##"<a href="#rule-{}"><rect {place}/>{text}</a>"##, rule.0),
    }
}

fn box_width(grammar: &Grammar, symbol: Symbol) -> usize {
    // From Hangul on, most scripts are twice as wide.
    let columns = grammar
        .name(symbol)
        .chars()
        .map(|it| if it < '\u{1100}' { 1 } else { 2 });
    columns.sum::<usize>() * CHARACTER_WIDTH + 2 * BOX_PADDING
}
