//! Spells out the characters that cannot be seen, or that would disturb the text around them.

use std::fmt::Write;

use crate::pasted;

/// `text` on one line, with each such character as Scheme escapes it: `\x1b;`.
pub fn line(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_hidden(c) {
            let _ = write!(shown, "\\x{:x};", u32::from(c));
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Like `line`, but keeps line breaks and tabs.
pub fn block(text: &str) -> String {
    let row = |row: &str| row.split('\t').map(line).collect::<Vec<_>>().join("\t");
    text.split('\n').map(row).collect::<Vec<_>>().join("\n")
}

/// Whether `c` must be spelled out.
pub fn is_hidden(c: char) -> bool {
    // A reader takes the first as part of a word, and the second as a space.
    let is_invisible = pasted::is_invisible(c) || matches!(c, '\u{61c}' | '\u{feff}');
    let is_not_xml = matches!(c, '\u{fffe}' | '\u{ffff}');
    c.is_control() || c.is_whitespace() && c != ' ' || is_invisible || is_not_xml
}
