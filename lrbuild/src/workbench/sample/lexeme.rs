//! Generates a random text that matches a regex, in printable ASCII where the regex allows that.
//!
//! It walks the regex's syntax tree, and picks a random branch, class member or repeat count at
//! each node. `[a-z][0-9]*` might give `k07`.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::random::Random;

/// How many times a repetition may run beyond its minimum.
const MAX_EXTRA_REPEATS: u32 = 3;

/// Once the text is about this many bytes long, repetitions run only their minimum, as nested ones
/// multiply.
const SOFT_MAX_LEN: usize = 40;

pub(super) fn lexeme(regex: &Hir, random: &mut Random) -> String {
    let (mut text, mut pending) = (String::new(), vec![regex]);
    while let Some(part) = pending.pop() {
        match part.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => text += &String::from_utf8_lossy(&literal.0),
            HirKind::Class(class) => text.extend(member(class, random)),
            HirKind::Capture(group) => pending.push(&group.sub),
            HirKind::Concat(parts) => pending.extend(parts.iter().rev()),
            HirKind::Alternation(choices) => pending.push(&choices[random.below(choices.len())]),
            HirKind::Repetition(repetition) => {
                let has_room = text.len() + pending.len() < SOFT_MAX_LEN;
                let spare = repetition.max.map_or(u32::MAX, |max| max - repetition.min);
                let spare = spare.min(if has_room { MAX_EXTRA_REPEATS } else { 0 });
                let count = repetition.min as usize + random.below(spare as usize + 1);
                pending.extend(std::iter::repeat_n(&*repetition.sub, count));
            }
        }
    }
    text
}

fn member(class: &Class, random: &mut Random) -> Option<char> {
    let class = match class {
        Class::Unicode(class) => class,
        Class::Bytes(class) => &class.to_unicode_class()?,
    };
    let ranges = class.ranges();
    let printable = ranges
        .iter()
        .flat_map(|range| range.start().max(' ')..=range.end().min('~'));
    let mut members: Vec<_> = printable.collect();
    if members.is_empty() {
        members.extend(ranges.iter().map(|range| range.start()));
    }
    (!members.is_empty()).then(|| random.pick(&members))
}
