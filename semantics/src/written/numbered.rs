//! Splits the lines of numbered derivations into their parts.

use rustc_hash::FxHashSet;

use super::marks::{self, Line};
use super::{Attempt, Claim, Objection, Trouble, WrittenProof};
use crate::{Abbreviation, Dialect};

/// Whether a file with this line is meant as a derivation.
pub(super) fn is_judgment(text: &str, dialect: Dialect) -> bool {
    let has = |mark| marks::split_once(text, mark, dialect).is_some();
    has("⊢")
        || has("⇓")
        || number(text).is_some_and(|(_, rest)| marks::split_evaluation(rest, dialect).is_some())
}

pub(super) fn read(lines: &[Line], dialect: Dialect) -> Vec<WrittenProof> {
    let (mut proofs, mut numbers) = (Vec::new(), FxHashSet::default());
    let mut proof = WrittenProof { dialect, ..WrittenProof::default() };
    for Line { number: line, text, .. } in lines {
        let (number, claim) = match number(text) {
            _ if matches!(text.trim_end_matches(':'), "" | "where" | "Where") => continue,
            Some((number, rest)) => (Some(number), judgment(*line, number, rest, dialect)),
            None if let Some(definition) = definition(text, dialect) => {
                proof.legend.push(definition);
                continue;
            }
            None => {
                let message = "expected a judgment with its number, or `name = definition`";
                (None, Err(Trouble::unreadable(message)))
            }
        };
        if number == Some(1) && numbers.contains(&1) {
            numbers.clear();
            let next = WrittenProof { dialect, ..WrittenProof::default() };
            proofs.push(std::mem::replace(&mut proof, next));
        }
        numbers.extend(number);
        proof.claims.push(claim.map_err(|trouble| Objection { number, ..trouble.at(*line) }));
    }
    proofs.push(proof);
    proofs
}

/// Splits off `(1)`, `[1]`, `1.`, `1)` or `1:`.
fn number(text: &str) -> Option<(usize, &str)> {
    let text = text.strip_prefix(['(', '[']).unwrap_or(text).trim_start();
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = text[..text.len() - rest.len()].parse().ok()?;
    Some((number, rest.trim_start().strip_prefix([')', ']', '.', ':'])?.trim_start()))
}

fn definition(text: &str, dialect: Dialect) -> Option<Abbreviation> {
    let text = ["where ", "let "].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(text);
    let (name, text) = text.split_once(['=', '≡', '≔', '≜'])?;
    let name = name.trim_end_matches(':').trim();
    let is_one =
        !name.is_empty() && !name.contains(marks::ends_word) && !is_judgment(text, dialect);
    is_one.then(|| Abbreviation { name: name.to_owned(), text: text.trim().to_owned() })
}

fn judgment(line: usize, number: usize, text: &str, dialect: Dialect) -> Attempt<Claim> {
    let (text, justified) = justification(text)?;
    let (env, text) = match marks::split_once(text, "⊢", dialect) {
        Some((env, rest)) => (Some(env.to_owned()), rest),
        None => (None, text),
    };
    let (left, right) = marks::split_evaluation(text, dialect)
        .ok_or_else(|| Trouble::unreadable("expected `⇓` or `=>` between a term and its value"))?;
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
    let is_citation = |c: char| c.is_ascii_digit() || c.is_whitespace() || "()[],.:".contains(c);
    let named = text.trim_end_matches(is_citation);
    let cited = &text[named.len()..];
    let numbers = cited.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let premises = numbers.map(|digits| digits.parse().unwrap_or(usize::MAX)).collect();
    let named = named.strip_suffix(" from").unwrap_or(named).trim_end_matches(is_citation);
    let stem = named.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let (rest, rule, stuck) = if let Some(rest) = named.strip_suffix("no rule applies") {
        (rest.trim_end().trim_end_matches('✗'), None, true)
    } else if let Some(rest) = named.strip_suffix("unfinished") {
        (rest, None, false)
    } else if let Some(rest) = stem.strip_suffix(['-', '_', '‐', '‑', '–'])
        && let Some(rest) = rest.strip_suffix(['B', 'b', 'E', 'e'])
    {
        let (family, name) = (&named[rest.len()..=rest.len()], &named[stem.len()..]);
        (rest, Some(format!("{family}-{name}")), false)
    } else {
        return Err(Trouble::unreadable("expected the line to end with a rule and its premises"));
    };
    let rest = rest.trim_end();
    let rest = [" by", "(by", "[by"]
        .into_iter()
        .find(|by| rest.ends_with(by))
        .map_or(rest, |_| rest[..rest.len() - 2].trim_end());
    let rest = rest.strip_suffix(['(', '[']).unwrap_or(rest).trim_end();
    Ok((rest, Claim { rule, stuck, premises, ..Claim::default() }))
}
