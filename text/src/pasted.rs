//! Text pasted from a PDF or slides, as it would have been typed.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// What to do about a character that [`is_invisible`].
pub const INVISIBLE: &str = "it is invisible, and often comes with pasted text: delete it";

/// Whether `c` is what typesetting makes of `-`.
pub fn is_dash(c: char) -> bool {
    matches!(c, '−' | '‐' | '‑' | '–' | '—')
}

/// Whether `c` takes no room on the page, and is no part of any script's spelling.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}')
}

/// Italics and ligatures are only how a formula is set. Bold and script letters are left alone,
/// since an author means `𝐊` to differ from `K`.
fn is_styled(c: char) -> bool {
    matches!(c, '𝐴'..='𝑧' | 'ℎ' | '𝛢'..='𝜛' | 'ﬀ'..='ﬄ')
}

/// `word` with one spelling for whatever looks alike, so that it makes the same name or number.
pub fn typed(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return word.into();
    }
    let mut typed = String::new();
    for c in word.chars() {
        match c {
            // By themselves these are symbols in their own right.
            '′' | '’' if !typed.is_empty() => typed.push('\''),
            '″' if !typed.is_empty() => typed += "''",
            '→' if !typed.is_empty() => typed += "->",
            '∗' => typed.push('*'),
            _ if is_dash(c) => typed.push('-'),
            _ if is_styled(c) => typed.extend([c].into_iter().nfkc()),
            _ => typed.push(c),
        }
    }
    typed.nfc().collect::<String>().into()
}
