//! Writes `__scan`, the generated scanner: each mode's [`HotGraph`] as structured code, with no
//! variable for the state. For `r"[0-9]+"`, terminal 1:
//!
//! ```text
//! match next {
//!     b'0'..=b'9' => {
//!         at = __rt::skip_in(bytes, at + 1, [(b'0', b'9')]);
//!         return (1, start, at);
//!     }
//!     _ => return (__rt::HAND_OVER, resume, resume),
//! }
//! ```
//!
//! Rust has no `goto`, so edges become `break` and `continue`, after Ramsey, "Beyond Relooper"
//! (2022). A state with one predecessor is written inside it. A state with several, a *join*,
//! follows a labelled block within its dominator. Where a loop has a second entrance, the edge that
//! cannot be expressed hands over to the table scanner.

use super::context::Context;
use super::text::{indent, join, list, wrap};
use crate::collections::{Id, IdVec};
use crate::lexer::{ByteRange, HotGraph, HotId, HotState, Keywords, Outcome, Run, Target};

type States = IdVec<HotId, HotState>;

const START: HotId = HotId::START;

/// Writes the body of a scanner that is specialised to the parser's `state`, which is a constant
/// wherever direct code inlines it.
///
/// It starts a token only on a byte that can lead to a terminal which the state accepts. It hands
/// over at any other token, and at trivia other than one space. The terminals are bits of a `u64`,
/// so the grammar must have at most 64.
pub(super) fn specialised(context: &Context<'_>) -> String {
    let arms = context
        .table
        .graph
        .iter()
        .flat_map(|it| it.iter())
        .map(|state| {
            let reduced = state.reductions.iter().flat_map(|it| it.1.iter().copied());
            let wanted = state.shifts.iter().map(|it| it.0).chain(reduced);
            (
                state.number,
                wanted.fold(0_u64, |bits, it| bits | 1 << it.0),
            )
        });
    let arms = arms.map(|(state, bits)| format!("{state} => {bits:#x}"));
    let wanted = block(
        "let wanted: u64 = match state",
        &format!("{}\n_ => 0,", wrap(arms, ", ")),
    );
    format!("let mut at = at;\n{wanted};\n{}", body(context, true))
}

fn body(context: &Context<'_>, is_specialised: bool) -> String {
    let mut modes = Vec::from_iter(context.hot_graphs.iter().map(|it| mode(it, is_specialised)));
    let body = if modes.len() == 1 {
        modes.remove(0)
    } else {
        let arms = modes
            .iter()
            .enumerate()
            .map(|(mode, code)| block(&format!("{mode} =>"), code));
        block(
            "match mode",
            &format!("{}\n_ => __rt::corrupt(),", join(arms, "\n")),
        )
    };
    let body = format!("let resume = at;\nlet mut next = __rt::byte(bytes, at);\n{body}");
    block("'token: loop", &body)
}

pub(super) fn function(context: &Context<'_>) -> String {
    let body = body(context, false);
    let keeps = context
        .program
        .tree
        .as_ref()
        .map_or("", |_| "<const KEEPS: bool>");
    let signature =
        &format!("fn __scan{keeps}(bytes: &[u8], mut at: usize, mode: u32) -> __rt::Scanned");
    format!("#[inline(always)]\n{}", block(signature, &body))
}

fn mode(graph: &HotGraph, is_specialised: bool) -> String {
    let mut code = String::new();
    if graph.skips_one_space {
        code += "if next == b' ' {\n    at += 1;\n    next = __rt::byte(bytes, at);\n}\n";
    }
    code += "let start = at;\n";
    if is_specialised {
        for (single, terminal) in &graph.single_byte_tokens {
            let (bit, single, terminal) = (1_u64 << terminal.0, byte(*single), terminal.0);
            code += &format!(
                "if wanted & {bit:#x} != 0 && next == {single} {{ return ({terminal}, start, at + 1) }}\n"
            );
        }
    } else if !graph.single_byte_tokens.is_empty() {
        let singles = graph
            .single_byte_tokens
            .iter()
            .map(|(it, terminal)| format!("({}, {})", byte(*it), terminal.0));
        code += &format!(
            "static SINGLES: __rt::Singles = __rt::singles(&[
{}
]);
if SINGLES[next as usize] != 0 {{
    return (SINGLES[next as usize], start, at + 1);
}}\n",
            indent(&wrap(singles, ", "), 1),
        );
    }
    code.extend(graph.keywords.as_ref().map(keywords));
    code + &ScanWriter {
        is_specialised,
        ..ScanWriter::new(&graph.states)
    }
    .state(START)
}

/// Writes the keyword table, and a closure `word` that looks up the word which ends at a position.
fn keywords(keywords: &Keywords) -> String {
    let words = keywords.words.iter().map(|(word, terminal)| {
        let terminal = terminal.map_or("__rt::HAND_OVER".to_owned(), |it| it.0.to_string());
        format!("(b\"{}\", {terminal})", word.escape_ascii())
    });
    format!(
        "static KEYWORDS: __rt::Keywords<{}, {}> = __rt::Keywords::new({:#x}, [\n{}\n]);
let word = |end| (KEYWORDS.find(bytes, start, end, {}, {}), start, end);\n",
        keywords.words.len(),
        1 << keywords.bits,
        keywords.factor,
        indent(&wrap(words, ", "), 1),
        keywords.ignores_case,
        keywords.identifier.0,
    )
}

fn block(head: &str, body: &str) -> String {
    format!("{head} {{\n{}\n}}", indent(body, 1))
}

struct ScanWriter<'a> {
    graph: &'a States,
    /// Each state's index in reverse postorder. A forward edge leads to a higher rank.
    ranks: IdVec<HotId, usize>,
    /// Each state's immediate dominator.
    dominators: IdVec<HotId, HotId>,
    /// The joins that each state immediately dominates, in order of rank.
    joins: IdVec<HotId, Vec<HotId>>,
    is_join: IdVec<HotId, bool>,
    is_loop: IdVec<HotId, bool>,
    is_specialised: bool,
}

impl<'a> ScanWriter<'a> {
    fn new(graph: &'a States) -> Self {
        let order = reverse_postorder(graph);
        let mut writer = Self {
            graph,
            ranks: IdVec::filled(0, graph.len()),
            dominators: IdVec::filled(START, graph.len()),
            joins: IdVec::filled(Vec::new(), graph.len()),
            is_join: IdVec::filled(false, graph.len()),
            is_loop: IdVec::filled(false, graph.len()),
            is_specialised: false,
        };
        for (rank, &state) in order.iter().enumerate() {
            writer.ranks[state] = rank;
        }
        let mut is_reached = IdVec::filled(false, graph.len());
        for &state in &order {
            if writer.is_join[state] && !graph[state].is_leaf() {
                writer.joins[writer.dominators[state]].push(state);
            }
            for next in graph[state].successors() {
                if writer.ranks[next] <= writer.ranks[state] {
                    writer.is_loop[next] |= writer.common_dominator(state, next) == next;
                } else if std::mem::replace(&mut is_reached[next], true) {
                    writer.is_join[next] = true;
                    writer.dominators[next] =
                        writer.common_dominator(state, writer.dominators[next]);
                } else {
                    writer.dominators[next] = state;
                }
            }
        }
        writer
    }

    fn common_dominator(&self, mut one: HotId, mut other: HotId) -> HotId {
        while one != other {
            let later = if self.ranks[one] > self.ranks[other] {
                &mut one
            } else {
                &mut other
            };
            *later = self.dominators[*later];
        }
        one
    }

    /// Writes a state and the states that it dominates. The code first consumes the byte that led
    /// to the state, and never falls through.
    fn state(&self, id: HotId) -> String {
        let mut code = self.own_code(id);
        for &join in &self.joins[id] {
            code = format!(
                "{}\n{}",
                block(&format!("'to{}:", join.0), &code),
                self.state(join)
            );
        }
        if self.is_loop[id] {
            code = block(&format!("'again{}: loop", id.0), &code);
        }
        code
    }

    fn own_code(&self, id: HotId) -> String {
        let state = &self.graph[id];
        let advance = match &state.run {
            _ if id == START => String::new(),
            None => "at += 1;\n".to_owned(),
            Some(Run::In(ranges)) => {
                format!("at = __rt::skip_in(bytes, at + 1, {});\n", array(ranges))
            }
            Some(Run::Until(ranges)) => {
                format!("at = __rt::skip_until(bytes, at + 1, {});\n", array(ranges))
            }
        };
        let otherwise = finish(state.outcome, "at");
        if state.edges.is_empty() {
            return format!("{advance}{otherwise};");
        }
        let arms = state.edges.iter().map(|(&target, ranges)| {
            self.arm(id, target, &(pattern(ranges) + &self.guard(id, target)))
        });
        let arms = format!("{}\n_ => {otherwise},", join(arms, "\n"));
        let head = if id == START {
            "match next"
        } else {
            "match __rt::byte(bytes, at)"
        };
        format!("{advance}{}", block(head, &arms))
    }

    /// In a specialised scanner, returns the `match` guard for a token's first byte: the parser
    /// must accept some terminal that the edge can lead to.
    fn guard(&self, from: HotId, target: Target) -> String {
        let (true, START, Target::State(first)) = (self.is_specialised, from, target) else {
            return String::new();
        };
        let (mut reached, mut bits) = (indexmap::IndexSet::from([first]), 0_u64);
        for index in 0.. {
            let Some(&state) = reached.get_index(index) else {
                break;
            };
            match self.graph[state].outcome {
                Outcome::Token(terminal) => bits |= 1 << terminal.0,
                Outcome::HandOver => {}
                Outcome::Skip(_) => return " if false".to_owned(),
                Outcome::Word => return String::new(),
            }
            reached.extend(self.graph[state].successors());
        }
        format!(" if wanted & {bits:#x} != 0")
    }

    fn arm(&self, from: HotId, target: Target, bytes: &str) -> String {
        let jump = match target {
            Target::State(next) if self.graph[next].is_leaf() => {
                finish(self.graph[next].outcome, "at + 1")
            }
            Target::State(next) if self.ranks[next] > self.ranks[from] => {
                if !self.is_join[next] {
                    return block(&format!("{bytes} =>"), &self.state(next));
                }
                format!("break 'to{}", next.0)
            }
            Target::State(next) if self.common_dominator(from, next) == next => {
                format!("continue 'again{}", next.0)
            }
            _ => finish(Outcome::HandOver, "at"),
        };
        format!("{bytes} => {jump},")
    }
}

/// Returns the code that ends a token at the position `end`.
fn finish(outcome: Outcome, end: &str) -> String {
    match outcome {
        Outcome::Token(terminal) => format!("return ({}, start, {end})", terminal.0),
        Outcome::Skip(0) if end == "at" => "continue 'token".to_owned(),
        Outcome::Skip(0) => format!("{{ at = {end}; continue 'token }}"),
        Outcome::Skip(kind) => format!(
            "if KEEPS {{ return (__rt::SKIPPED + {kind}, start, {end}) }} else {{ at = {end}; continue 'token }}"
        ),
        Outcome::Word => format!("return word({end})"),
        Outcome::HandOver => "return (__rt::HAND_OVER, resume, resume)".to_owned(),
    }
}

fn reverse_postorder(graph: &States) -> Vec<HotId> {
    let mut order = Vec::new();
    let mut is_seen = vec![false; graph.len()];
    let mut path = vec![(START, graph[START].successors())];
    while let Some((state, unvisited)) = path.last_mut() {
        match unvisited.find(|next| !std::mem::replace(&mut is_seen[next.index()], true)) {
            Some(next) => path.push((next, graph[next].successors())),
            None => {
                order.push(*state);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

fn pattern(ranges: &[ByteRange]) -> String {
    let range = |&(first, last): &ByteRange| match first == last {
        true => byte(first),
        false => format!("{}..={}", byte(first), byte(last)),
    };
    join(ranges.iter().map(range), " | ")
}

fn array(ranges: &[ByteRange]) -> String {
    let pairs = ranges
        .iter()
        .map(|&(first, last)| format!("({}, {})", byte(first), byte(last)));
    format!("[{}]", list(pairs))
}

fn byte(byte: u8) -> String {
    format!("b'{}'", byte.escape_ascii())
}
