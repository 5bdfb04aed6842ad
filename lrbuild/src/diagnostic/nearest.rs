//! Suggests the name that a misspelt one was probably meant to be, such as `Expr` for `Exrp`.

/// Longer names are not compared, as the cost is the product of the lengths.
const MAX_LEN: usize = 64;

/// Returns the closest candidate, ignoring case, if it is within one edit for every three
/// characters. The earliest candidate wins a tie.
pub(crate) fn nearest<'a>(
    wanted: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let letters = |name: &str| -> Vec<char> { name.to_lowercase().chars().collect() };
    let wanted_letters = letters(wanted);
    let mut allowed = wanted_letters.len().max(3) / 3;
    let mut best = None;
    for candidate in candidates {
        let is_comparable = candidate.len() <= MAX_LEN
            && candidate.chars().count().abs_diff(wanted.chars().count()) <= allowed
            && candidate != wanted;
        if !is_comparable {
            continue;
        }
        let distance = edit_distance(&wanted_letters, &letters(candidate));
        // If every letter has to change, as from `A` to `B`, the names have nothing in common.
        if distance <= allowed && distance < wanted_letters.len() {
            best = Some(candidate);
            match distance.checked_sub(1) {
                Some(closer) => allowed = closer,
                None => break,
            }
        }
    }
    best
}

/// The optimal string alignment distance, which counts insertions, deletions, substitutions and
/// swaps of neighbours.
fn edit_distance(left: &[char], right: &[char]) -> usize {
    let mut rows = vec![(0..=right.len()).collect::<Vec<_>>()];
    for (i, &a) in left.iter().enumerate() {
        let mut row = vec![i + 1];
        for (j, &b) in right.iter().enumerate() {
            let mut cost = (rows[i][j] + usize::from(a != b)).min(rows[i][j + 1].min(row[j]) + 1);
            if i > 0 && j > 0 && a == right[j - 1] && b == left[i - 1] {
                cost = cost.min(rows[i - 1][j - 1] + 1);
            }
            row.push(cost);
        }
        rows.push(row);
    }
    rows[left.len()][right.len()]
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_swaps_and_case_but_not_strangers() {
        let names = ["Term", "Exprs", "Expr", "B"];
        assert_eq!(nearest("Exrp", names), Some("Expr"));
        assert_eq!(nearest("TERM", names), Some("Term"));
        assert_eq!(nearest("Statement", names), None);
        assert_eq!(nearest("A", names), None);
        assert_eq!(nearest("式の項", ["式の項目"]), Some("式の項目"));
    }
}
