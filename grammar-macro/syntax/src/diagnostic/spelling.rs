//! Finds the name that a misspelt one was meant to be.

/// Longer names are not compared, since the distance takes quadratic time.
const MAX_LENGTH: usize = 64;

/// The first of the nearest candidates, if it is within a third of the name's length.
pub(crate) fn nearest<'a>(written: &str, candidates: &[&'a str]) -> Option<&'a str> {
    let fold = |name: &str| name.to_lowercase().chars().collect::<Vec<_>>();
    let wanted = fold(written);
    if wanted.len() > MAX_LENGTH {
        return None;
    }
    // One letter is not a misspelling of another.
    let reach = ((wanted.len() + 1) / 3).min(wanted.len().saturating_sub(1));
    let mut nearest = None;
    let mut to_beat = reach + 1;
    for &candidate in candidates {
        // An edit changes the length by at most one character, of four bytes.
        if candidate.len().abs_diff(written.len()) <= 4 * reach {
            let distance = distance(&wanted, &fold(candidate));
            if distance < to_beat {
                nearest = Some(candidate);
                to_beat = distance;
            }
        }
    }
    nearest
}

/// The edit distance, where swapping two neighbours is one edit.
fn distance(a: &[char], b: &[char]) -> usize {
    let width = b.len() + 1;
    let mut costs: Vec<usize> = (0..width).collect();
    for i in 1..=a.len() {
        costs.push(i);
        for j in 1..width {
            let at = |up: usize, left: usize| costs[(i - up) * width + j - left];
            let replaced = at(1, 1) + usize::from(a[i - 1] != b[j - 1]);
            let mut cost = replaced.min(at(1, 0) + 1).min(at(0, 1) + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost = cost.min(at(2, 2) + 1);
            }
            costs.push(cost);
        }
    }
    costs[costs.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn suggests_only_what_is_near() {
        let names = &["expr", "NUM", "statement", "e"];
        assert_eq!(nearest("epxr", names), Some("expr"));
        assert_eq!(nearest("num", names), Some("NUM"));
        assert_eq!(nearest("statment", names), Some("statement"));
        assert_eq!(nearest("x", names), None);
        assert_eq!(nearest("block", names), None);
    }
}
