//! The rules and the effects that are written beside a step.

use std::collections::HashSet;

use lamcheck_text::pasted;

use super::syntax::{brief, split};
use crate::written::{Citation, Sequences, WrittenStep, number};

/// Words beside a term or an arrow.
#[derive(Clone, Default)]
pub(super) struct Caption {
    pub text: String,
    /// Only a comment may have prose.
    pub is_comment: bool,
}

impl Caption {
    pub fn comment(text: &str) -> Caption {
        Caption { text: text.to_owned(), is_comment: true }
    }

    /// What it would say of a step.
    pub fn claims(&self, syntax: impl Sequences) -> WrittenStep {
        let mut step = WrittenStep::default();
        self.add_to(&mut step, syntax);
        step
    }

    pub fn add_to(&self, step: &mut WrittenStep, syntax: impl Sequences) {
        for (i, part) in split(&self.text, ";", syntax.of_captions()).into_iter().enumerate() {
            if add_effect(step, part, i > 0, syntax) {
                continue;
            }
            let is_in_name = |c: char| c.is_alphanumeric() || syntax.is_in_rule_names(c);
            let typed =
                pasted::typed(part).replace("E_", if is_in_name('_') { "E_" } else { "E-" });
            let words = typed.split(|c| !is_in_name(c));
            let words: Vec<_> = words.filter(|word| !matches!(*word, "" | "by")).collect();
            let prose = if i == 0 { add_rules(step, &words, &typed, syntax) } else { &words[..] };
            let rules = prose.iter().filter(|word| {
                syntax.is_rule(word)
                    || syntax.is_like_rule(word) && word.starts_with(char::is_uppercase)
            });
            step.mentioned.extend(rules.map(|word| word.to_string()));
            if !prose.is_empty() && !self.is_comment {
                step.doubt = Some(format!(
                    "`{}` is more than rules, premises and effects: put any remark in a comment",
                    brief(part)
                ));
            }
        }
    }
}

/// Whether `text` starts as `by (1)` or `from (1)` does.
pub(super) fn starts_with_premise(text: &str) -> bool {
    let cited = text.strip_prefix("by ").or(text.strip_prefix("from "));
    cited.is_some_and(|cited| cited.starts_with('(') && number(cited).is_some())
}

/// Takes the rules and the premises that the `words` of `text` start with, and gives the rest.
fn add_rules<'a>(
    step: &mut WrittenStep,
    words: &'a [&'a str],
    text: &str,
    syntax: impl Sequences,
) -> &'a [&'a str] {
    let is_like_rule = |word: &str| syntax.is_like_rule(word);
    let is_beta = |word: &str| word == "β" || word.eq_ignore_ascii_case("beta");
    let starts_list = words.first().is_some_and(|word| is_like_rule(word))
        || matches!(words, [word] if is_beta(word))
        || starts_with_premise(text);
    if !starts_list {
        return words;
    }
    if words.get(1) == Some(&"in") && step.rules.is_empty() {
        step.citation = Citation::ContractionFirst;
    }
    let is_joint = |word| ["in", "inside", "under", "via", "with", "and", "then"].contains(&word);
    let leads_to_premise = |word| ["from", "on", "using", "line", "premise"].contains(&word);
    // A number may be a numeral, as in `E-AppAbs with 0` and `E-AppAbs, 2 times`.
    let is_bare_list = words.iter().all(|word| {
        is_like_rule(word)
            || leads_to_premise(*word)
            || *word == "and"
            || word.parse::<usize>().is_ok()
    }) && text
        .chars()
        .all(|c| c.is_alphanumeric() || c.is_whitespace() || "-()[],.:".contains(c));
    let bracketed: HashSet<_> = text
        .split(['(', '['])
        .skip(1)
        .filter_map(|inside| Some(inside.split_once([')', ']'])?.0))
        .collect();
    let is_premise = |word: &str| is_bare_list || bracketed.contains(word);
    let mut rest = words;
    loop {
        rest = match rest {
            [word, rest @ ..] if is_like_rule(word) => {
                step.rules.push(word.to_string());
                rest
            }
            [word, rest @ ..] if is_beta(word) => {
                step.mentioned.push("β".to_owned());
                rest
            }
            ["and", count, "more", rest @ ..] if let Ok(count) = count.parse() => {
                step.unnamed_rules = Some(count);
                rest
            }
            [word, rest @ ..]
                if let Ok(number) = word.parse()
                    && is_premise(word) =>
            {
                step.premises.push(number);
                rest
            }
            [word, rest @ ..] if is_joint(*word) => rest,
            [word, rest @ ..]
                if leads_to_premise(*word)
                    && rest.first().is_some_and(|next| !is_like_rule(next)) =>
            {
                rest
            }
            _ => return rest,
        };
    }
}

/// Gives whether `text` is meant as an effect.
fn add_effect(
    step: &mut WrittenStep,
    text: &str,
    is_after_rules: bool,
    syntax: impl Sequences,
) -> bool {
    match text.split_once(' ').map(|(verb, rest)| (verb, unquoted(rest.trim()), rest)) {
        Some(("prints", Some(printed), _)) => {
            step.prints.get_or_insert_default().push_str(&printed)
        }
        Some(("reads", line @ Some(_), _)) if step.reads.is_none() => step.reads = line,
        Some((verb @ ("prints" | "reads"), _, rest))
            if rest.contains('"') || !rest.contains(' ') =>
        {
            step.doubt = Some(format!("expected one string after `{verb}`, as in `{verb} \"1\"`"));
        }
        _ => {
            let is_after_rules = is_after_rules && !step.rules.is_empty();
            let Some(change) = syntax.change(text, is_after_rules) else { return false };
            step.changes.push(change);
        }
    }
    true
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
