//! Text as it is quoted in a message.

use std::borrow::Cow;

/// `text`, cut off after so many `characters`.
pub fn brief(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// `text` with each control character but newline and tab spelled `\u001b`. That is JSON's own
/// escape, so a JSON document keeps its meaning, and no text gives orders to a terminal.
pub fn harmless(text: &str) -> Cow<'_, str> {
    let is_order = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
    if !text.contains(is_order) {
        return text.into();
    }
    let mut shown = String::new();
    for c in text.chars() {
        match is_order(c) {
            true => shown += &format!("\\u{:04x}", u32::from(c)),
            false => shown.push(c),
        }
    }
    shown.into()
}
