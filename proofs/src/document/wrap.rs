//! Breaks text into lines for a width, measured in typewriter characters.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

/// The width of a character in some medium.
pub type Measure = fn(char) -> f32;

/// What each line but the first starts with.
pub const INDENT: &str = "  ";

/// The measure of a font in which all characters take one cell, or two.
pub fn cells(c: char) -> f32 {
    c.width().unwrap_or(0) as f32
}

pub fn width(text: &str, measure: Measure) -> f32 {
    text.chars().map(measure).sum()
}

/// The bytes of each line, leaving room for `INDENT`. A line ends at a space, which is dropped,
/// unless that would leave it less than half full, or part a store from its `|`.
pub fn breaks(text: &str, columns: f32, measure: Measure) -> Vec<Range<usize>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    loop {
        let mut used = if start == 0 { 0.0 } else { width(INDENT, measure) };
        let mut space = None;
        let overflow = text[start..].char_indices().find(|&(i, c)| {
            if c == ' ' && used > columns / 2.0 && !text[..start + i].ends_with(" |") {
                space = Some(start + i);
            }
            used += measure(c);
            i > 0 && used > columns
        });
        let (end, next) = match (overflow, space) {
            (None, _) => (text.len(), text.len()),
            (Some(_), Some(space)) => (space, space + 1),
            (Some((i, _)), None) => (start + i, start + i),
        };
        lines.push(start..end);
        if next == text.len() {
            return lines;
        }
        start = next;
    }
}

/// The lines themselves, indented.
pub fn lines(text: &str, columns: f32, measure: Measure) -> Vec<String> {
    let indented = |line: Range<usize>| {
        format!("{}{}", if line.start == 0 { "" } else { INDENT }, &text[line])
    };
    breaks(text, columns, measure).into_iter().map(indented).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[quickcheck_macros::quickcheck]
    fn lines_fit_and_lose_nothing_but_spaces(words: Vec<String>, columns: u8) -> bool {
        let (text, columns) = (words.join(" "), f32::from(columns) + 8.0);
        let lines = lines(&text, columns, cells);
        lines.iter().all(|line| width(line, cells) <= columns)
            && lines.concat().replace(' ', "") == text.replace(' ', "")
    }
}
