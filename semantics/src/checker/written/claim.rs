//! Splits a numbered judgment of a dialect into its parts.

use lamcheck_proofs::written::{self, Judgments};

use super::{Attempt, Claim, Trouble, marks};
use crate::Dialect;

impl Judgments for Dialect {
    type Claim = Claim;

    fn is_judgment(&self, text: &str) -> bool {
        let has = |mark| marks::split_once(text, mark, *self).is_some();
        let evaluates = |(_, rest)| marks::split_evaluation(rest, *self).is_some();
        has("⊢") || has("⇓") || written::number(text).is_some_and(evaluates)
    }

    fn claim(&self, line: usize, number: usize, text: &str) -> Attempt<Claim> {
        judgment(line, number, text, *self)
    }
}

fn judgment(line: usize, number: usize, text: &str, dialect: Dialect) -> Attempt<Claim> {
    let (text, justified) = justification(text)?;
    let (env, text) = match marks::split_once(text, "⊢", dialect) {
        Some((env, rest)) => (Some(env.to_owned()), rest),
        None => (None, text),
    };
    let (left, right) = marks::split_evaluation(text, dialect).ok_or_else(|| {
        Trouble::unreadable(
            "expected `⇓` or `=>` between a term and its value, outside all brackets",
        )
    })?;
    let [before, after] = [left, right].map(|side| marks::split_once(side, "|", dialect));
    let (term, value, stores) = match (before, after) {
        (Some((term, before)), Some((value, after))) => {
            (term, value, Some([before, after].map(str::to_owned)))
        }
        (None, None) => (left, right, None),
        _ => return Err(Trouble::unreadable("expected a store on both sides, or on neither")),
    };
    let value = (value != "?").then(|| value.to_owned());
    Ok(Claim { line, number, env, term: term.to_owned(), value, stores, ..justified })
}

/// Splits off the rule and the premises, which end the line: `B-App (1) (2)`, `[by B-App 1, 2]`.
fn justification(text: &str) -> Attempt<(&str, Claim)> {
    let (named, premises) = written::cited_premises(text);
    let stem = named.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let (rest, rule, stuck) = if let Some(rest) = named.strip_suffix("no rule applies") {
        (rest.trim_end().trim_end_matches('✗'), None, true)
    } else if let Some(rest) = named.strip_suffix("unfinished") {
        (rest, None, false)
    } else if let Some(rest) = stem.strip_suffix(['-', '_'])
        && let Some(rest) = rest.strip_suffix(['B', 'b', 'E', 'e'])
    {
        let (family, name) = (&named[rest.len()..=rest.len()], &named[stem.len()..]);
        (rest, Some(format!("{family}-{name}")), false)
    } else {
        return Err(Trouble::unreadable("expected the line to end with a rule and its premises"));
    };
    // `by` is a variable if it is a value by itself, or if it does not stand next to the rule.
    let has_by = rest.strip_suffix("by ").or(rest.strip_suffix("by (")).filter(|before| {
        before.ends_with([' ', '(', '['])
            && !["⇓", "=>", "."].iter().any(|mark| before.trim_end().ends_with(mark))
    });
    let rest = has_by.unwrap_or(rest).trim_end();
    // `#\(` is a character.
    let bare = rest.strip_suffix(['(', '[']).filter(|before| !before.ends_with("#\\"));
    let rest = bare.unwrap_or(rest).trim_end();
    Ok((rest, Claim { rule, stuck, premises, ..Claim::default() }))
}
