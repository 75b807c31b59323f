//! Parts a line of a derivation into its judgment, its rule and the numbers of its premises.
//!
//! `f (1) (2)` may be a term, and a rule may have the name of a keyword, so a line can be cut in
//! several ways.

use lamcheck_proofs::written::cited_premises;

/// One way to part a line.
#[derive(Clone, Debug, PartialEq)]
pub struct Cut {
    /// The text of the judgment.
    pub judgment: String,
    /// The name of the rule, as it is written.
    pub rule: Option<String>,
    /// The numbers of the premises.
    pub cited: Vec<usize>,
}

/// What may stand among the numbers of the premises.
const JOINTS: [&str; 5] = [" and", " by", " on", " using", " with"];

/// The ways to part `text`, likeliest first. `rules` are the names that are known.
pub fn cuts(text: &str, rules: &[&str]) -> Vec<Cut> {
    let mut named = cited_premises(text).0;
    while let Some(before) = JOINTS.iter().find_map(|joint| named.strip_suffix(joint)) {
        named = cited_premises(before).0;
    }
    let cut = |start: usize, name: &str| {
        let before = text[..start].strip_suffix(['[', '(']).unwrap_or(&text[..start]);
        let judgment =
            [" by rule ", " by ", " rule "].iter().find_map(|word| before.strip_suffix(word));
        let numbers = text[start + name.len()..].split(|c: char| !c.is_ascii_digit());
        let cited = numbers
            .filter(|digits| !digits.is_empty())
            .map(|digits| digits.parse().unwrap_or(usize::MAX));
        let rule = Some(name.to_owned()).filter(|name| !name.is_empty());
        let is_marked = judgment.is_some() || before.len() < start || has_gap(before);
        let judgment = judgment.unwrap_or(before).trim_end().to_owned();
        (
            before.ends_with(char::is_whitespace),
            is_marked,
            Cut { judgment, rule, cited: cited.collect() },
        )
    };

    // A name may end with what `named` has lost, as `E-App1` does, or be no more than that.
    let (mut known, longest) = (Vec::new(), rules.iter().map(|rule| rule.len()).max().unwrap_or(0));
    for start in named.len().saturating_sub(longest)..text.len().min(named.len() + 8) {
        for end in rules.iter().filter_map(|rule| {
            let end = start + rule.len();
            text.get(start..end)?.eq_ignore_ascii_case(rule).then_some(end)
        }) {
            let (is_apart, _, cut) = cut(start, &text[start..end]);
            let is_whole = end >= named.len() && !text[end..].starts_with(char::is_alphanumeric);
            known.extend((is_apart && is_whole).then_some(cut));
        }
    }

    let word = named.trim_end_matches(|c: char| !c.is_whitespace() && !"[(".contains(c)).len();
    let digits = text[named.len()..].bytes().take_while(u8::is_ascii_digit).count();
    let name = &text[word..named.len() + digits];
    let unknown = name.starts_with(char::is_alphabetic).then(|| cut(word, name));
    let rest = &text[named.len()..];
    let starts = ["  ", "\t", " from ", " by ", " (", " ["].into_iter().filter_map(|mark| {
        let start = named.len() + rest.find(mark)? + mark.len();
        let (_, is_marked, mut cut) = cut(start, "");
        cut.judgment = text[..start - mark.len()].to_owned();
        (!cut.cited.is_empty()).then_some((
            true,
            mark.len() > 2 || is_marked && !mark.ends_with(['(', '[']),
            cut,
        ))
    });
    let (marked, unmarked): (Vec<_>, Vec<_>) = unknown
        .into_iter()
        .chain(starts)
        .filter(|(is_apart, ..)| *is_apart)
        .partition(|(_, is_marked, _)| *is_marked);
    let whole = Cut { judgment: text.to_owned(), rule: None, cited: Vec::new() };
    let others = |cuts: Vec<(bool, bool, Cut)>| cuts.into_iter().map(|(.., cut)| cut);
    let mut all = Vec::new();
    for cut in known.into_iter().chain(others(marked)).chain([whole]).chain(others(unmarked)) {
        if !all.contains(&cut) {
            all.push(cut);
        }
    }
    all
}

fn has_gap(before: &str) -> bool {
    before.ends_with("  ") || before.ends_with('\t')
}
