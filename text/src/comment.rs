//! Block comments, which nest in every dialect that has them.

/// The length of the comment that opens `text`, if it is closed. It closes with `opener` reversed.
pub fn nested_length(text: &str, opener: [u8; 2]) -> Option<usize> {
    let (mut depth, mut length) = (1_usize, 2);
    while depth > 0 {
        (depth, length) = match text.as_bytes().get(length..length + 2)? {
            pair if pair == opener => (depth + 1, length + 2),
            pair if pair == [opener[1], opener[0]] => (depth - 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    Some(length)
}
