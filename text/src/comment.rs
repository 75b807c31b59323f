//! Block comments that nest.

/// The length of the comment that starts `text` with `opener`, if it is closed.
pub fn nested_length(text: &str, opener: &str, closer: &str) -> Option<usize> {
    let (mut depth, mut length) = (1_usize, opener.len());
    while depth > 0 {
        (depth, length) = match text.as_bytes().get(length..)? {
            rest if rest.starts_with(opener.as_bytes()) => (depth + 1, length + opener.len()),
            rest if rest.starts_with(closer.as_bytes()) => (depth - 1, length + closer.len()),
            _ => (depth, length + 1),
        };
    }
    Some(length)
}
