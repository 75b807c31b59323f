//! Text with choices in it: `[a|b]` is `a` or `b`. Choices nest.

/// Each byte of `text` that is outside all brackets, or is one of the outermost, with its position.
fn outermost(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut depth = 0;
    text.bytes().enumerate().filter(move |(_, byte)| {
        depth -= i32::from(*byte == b']');
        let is_outside = depth == 0;
        depth += i32::from(*byte == b'[');
        is_outside
    })
}

/// What the bars of `text` divide it into.
pub(super) fn alternatives(text: &str) -> Vec<&str> {
    let bars = outermost(text).filter(|(_, byte)| *byte == b'|').map(|(at, _)| at);
    let mut start = 0;
    bars.chain([text.len()]).map(|end| &text[std::mem::replace(&mut start, end + 1)..end]).collect()
}

/// What is before, within and after the first pair of brackets.
pub(super) fn first_choice(text: &str) -> Option<[&str; 3]> {
    let (open, (close, _)) = (text.find('[')?, outermost(text).find(|(_, byte)| *byte == b']')?);
    Some([&text[..open], &text[open + 1..close], &text[close + 1..]])
}

/// The part of `text` that no choice changes.
pub(super) fn fixed_part(text: &str) -> String {
    outermost(text).map(|(_, byte)| char::from(byte)).collect()
}

/// Every text that `text` can be.
pub(super) fn all_choices(text: &str) -> Vec<String> {
    let Some([before, within, after]) = first_choice(text) else { return vec![text.to_owned()] };
    let with = |chosen| all_choices(&[before, chosen, after].concat());
    alternatives(within).into_iter().flat_map(with).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn choices_nest_and_may_be_empty() {
        assert_eq!(all_choices("a[|b[c|d]]e[f]"), ["aef", "abcef", "abdef"]);
        assert_eq!(alternatives("a[b|c]||d"), ["a[b|c]", "", "d"]);
        assert_eq!(fixed_part("a[b|[c]]d"), "a[]d");
    }
}
