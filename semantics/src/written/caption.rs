//! The rules and the effects that are written beside a step.

use super::{Citation, WrittenStep, marks};
use crate::{Dialect, Family, Rule, typeset};

/// Whether `word` names a big-step or a small-step rule.
pub(super) fn is_rule(word: &str) -> bool {
    Rule::ALL
        .iter()
        .any(|rule| rule.name().eq_ignore_ascii_case(word) && rule.family() != Family::Memory)
}

/// Whether `comment` is a caption, and not prose.
pub(super) fn cites(comment: &str, dialect: Dialect) -> bool {
    let mut step = WrittenStep::default();
    add(&mut step, comment, dialect);
    !step.rules.is_empty()
}

/// Takes the rules and the effects from a comment that starts with a rule. Any other is prose.
pub(super) fn add(step: &mut WrittenStep, comment: &str, dialect: Dialect) {
    let is_rule = |word: &str| word.starts_with("E-") || word.starts_with("e-") || is_rule(word);
    // Every dialect's effects have strings, which are written as Scheme's are.
    let lexical = if dialect.is_lisp() { dialect } else { Dialect::Lisp };
    let [rules, effects @ ..] = &marks::split(comment, ";", lexical)[..] else { return };
    let rules = typeset::typed(rules);
    let words = rules.split(|c: char| !c.is_alphanumeric() && c != '-');
    let words: Vec<_> = words.filter(|word| !matches!(*word, "" | "by")).collect();
    if !words.first().is_some_and(|word| is_rule(word)) {
        return;
    }
    if words.get(1) == Some(&"in") && step.rules.is_empty() {
        step.citation = Citation::ContractionFirst;
    }
    // Prose may follow the list.
    let is_joint = |word| ["in", "inside", "under", "via", "with", "and", "then"].contains(&word);
    let prose = words.iter().position(|word| !is_rule(word) && !is_joint(*word));
    let (listed, rest) = words.split_at(prose.unwrap_or(words.len()));
    for (names, words) in [(&mut step.rules, listed), (&mut step.mentioned, rest)] {
        names.extend(words.iter().filter(|word| is_rule(word)).map(|word| word.to_string()));
    }
    for effect in effects {
        if let Some(text) = effect.strip_prefix("prints ").and_then(unquoted) {
            step.prints.get_or_insert_default().push_str(&text);
        } else if let Some(text) = effect.strip_prefix("reads ").and_then(unquoted) {
            step.reads = Some(text);
        } else if let Some((place, contents)) = marks::split_binding(effect, dialect) {
            step.changes.push((place.to_owned(), contents.to_owned()));
        }
    }
}

/// The text of a string as `step` quotes it.
fn unquoted(quoted: &str) -> Option<String> {
    let (mut rest, mut text) = (quoted.strip_prefix('"')?.strip_suffix('"')?, String::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        let mut after = escape.chars();
        let escaped;
        (escaped, rest) = match after.next()? {
            'u' => {
                let (digits, rest) = after.as_str().strip_prefix('{')?.split_once('}')?;
                (char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest)
            }
            'n' => ('\n', after.as_str()),
            'r' => ('\r', after.as_str()),
            't' => ('\t', after.as_str()),
            '0' => ('\0', after.as_str()),
            other => (other, after.as_str()),
        };
        text += plain;
        text.push(escaped);
    }
    Some(text + rest)
}
