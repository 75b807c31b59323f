//! Spells out the characters that cannot be seen, or that would disturb the text around them.

use std::fmt::Write;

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
    let directs = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}');
    let is_blank = matches!(c, '\u{ad}' | '\u{200b}' | '\u{2060}'..='\u{206f}' | '\u{feff}');
    let is_not_xml = matches!(c, '\u{fffe}' | '\u{ffff}');
    c.is_control() || c.is_whitespace() && c != ' ' || directs || is_blank || is_not_xml
}
