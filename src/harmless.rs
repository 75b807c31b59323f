//! Keeps text from a file or a target from giving orders to the terminal.

use std::borrow::Cow;

/// `text` with each control character but newline and tab spelled `\u001b`. That is JSON's own
/// escape, so a JSON document keeps its meaning.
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
