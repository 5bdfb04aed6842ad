//! The byte ranges on the NFA's edges, and the classes into which they divide the 256 bytes.
//!
//! Edges on `a-z` and on `x` give five classes: all below `a`, `a-w`, `x`, `y-z`, and all above.
//! The later stages need each class to be one range, numbered in ascending order. `regex-automata`
//! has classes too, but does not promise that of them.

use regex_automata::nfa::thompson::{State, Transition};

/// Returns the class of each byte.
pub(super) fn byte_classes(states: &[State]) -> [u8; 256] {
    let mut starts_class = [false; 257];
    for state in states {
        for_each_edge(state, |edge| {
            starts_class[edge.start as usize] = true;
            starts_class[edge.end as usize + 1] = true;
        });
    }
    let mut classes = [0; 256];
    for byte in 1..256 {
        classes[byte] = classes[byte - 1] + u8::from(starts_class[byte]);
    }
    classes
}

/// Visits the edges that read a byte, in whichever of its three forms the state holds them.
pub(super) fn for_each_edge(state: &State, mut visit: impl FnMut(&Transition)) {
    match state {
        State::ByteRange { trans } => visit(trans),
        State::Sparse(sparse) => sparse.transitions.iter().for_each(visit),
        State::Dense(dense) => {
            let bytes: [u8; 256] = std::array::from_fn(|byte| byte as u8);
            for run in bytes.chunk_by(|&a, &b| dense.matches_byte(a) == dense.matches_byte(b)) {
                let (start, end) = (run[0], run[run.len() - 1]);
                if let Some(next) = dense.matches_byte(start) {
                    visit(&Transition { start, end, next });
                }
            }
        }
        State::Union { .. }
        | State::BinaryUnion { .. }
        | State::Capture { .. }
        | State::Look { .. }
        | State::Match { .. }
        | State::Fail => {}
    }
}

#[cfg(test)]
mod tests {
    use regex_automata::nfa::thompson::DenseTransitions;
    use regex_automata::util::primitives::StateID;

    use super::*;

    fn edge(start: u8, end: u8, next: usize) -> Transition {
        let next = StateID::must(next);
        Transition { start, end, next }
    }

    #[test]
    fn a_dense_state_gives_its_ranges() {
        let mut transitions = Box::new([StateID::ZERO; 256]);
        transitions[10..=20].fill(StateID::must(1));
        transitions[21..=21].fill(StateID::must(2));
        transitions[200..].fill(StateID::must(1));
        let mut edges = Vec::new();
        let state = State::Dense(DenseTransitions { transitions });
        for_each_edge(&state, |it| edges.push(*it));
        assert_eq!(edges, [edge(10, 20, 1), edge(21, 21, 2), edge(200, 255, 1)]);
    }

    #[test]
    fn classes_are_ascending_ranges() {
        let range = |start, end| State::ByteRange {
            trans: edge(start, end, 1),
        };
        let classes = byte_classes(&[range(b'a', b'z'), range(b'x', b'x')]);
        let samples = b"\0`awxyz{\xff".map(|byte| classes[byte as usize]);
        assert_eq!(samples, [0, 0, 1, 1, 2, 3, 3, 4, 4]);

        let singles = Vec::from_iter((0..=255).map(|byte| range(byte, byte)));
        assert!(byte_classes(&singles).into_iter().eq(0..=255));
    }
}
