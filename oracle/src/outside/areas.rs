//! Trials for the areas of Scheme that a target has, and their turns among the other trials.

use lamcheck_semantics::{Dialect, Strategy};

use super::Prints;
use super::edges::{is_expression, joined};
use crate::defined::{TargetLanguage, Trial};
use crate::generate::{self, Area, TURNS};

/// So many programs are tried for each that is wanted.
const ATTEMPTS: usize = 10;

impl TargetLanguage {
    /// Those of the `TURNS` that the target has.
    pub(super) fn areas(&self) -> Vec<Area> {
        let applies =
            (self.profile.dialect, self.profile.strategy) == (Dialect::Scheme, Strategy::Value);
        let has = |area: &Area| applies && area.needs().split(' ').any(|n| self.available().has(n));
        TURNS.into_iter().filter(has).collect()
    }

    /// The area of case `index`, if any, and which of the cases with or without one it is. A target
    /// that has all the areas gets half its cases from them, and one that has fewer gets fewer.
    pub(super) fn turn(&self, index: u64) -> (Option<Area>, u64) {
        let areas = self.areas();
        let (own, round) = (areas.len() as u128, (areas.len() + TURNS.len()) as u128);
        let before = |index: u128| (index * own / round) as u64;
        match before(index.into()) {
            number if number == before(u128::from(index) + 1) => (None, index - number),
            number => (Some(areas[(number % own as u64) as usize]), number),
        }
    }

    pub(super) fn in_area(&self, area: Area, seed: u64, index: u64, size: usize) -> Option<Trial> {
        let (count, size) = area.programs_in_a_trial(size);
        let number = |attempt: usize| index.wrapping_mul(1000).wrapping_add(attempt as u64);
        let text = |attempt| self.text_in_area(area, seed, number(attempt), size);
        let texts = || (0..count * ATTEMPTS).map(text);
        // Nearly all are defined, so they are first tried together.
        let together = || {
            let prints = area == Area::Control && self.profile.prints == Prints::Output;
            let all =
                joined(texts().filter(|text| is_expression(text)).take(count).collect(), prints);
            self.trial(&all).filter(|trial| trial.expected.value.is_some())
        };
        let is_several = count > 1 && is_expression(&text(0));
        is_several.then(together).flatten().or_else(|| self.listed(texts(), count))
    }

    /// The text of one program, which may not be defined.
    pub(crate) fn text_in_area(&self, area: Area, seed: u64, index: u64, size: usize) -> String {
        let lacks = |word: &str| self.lacks(word);
        // The other cases have these numbers too.
        let text = generate::in_area(area, self.subset(), &lacks, (!seed, index), size);
        let is_silent = area == Area::Control && self.profile.prints == Prints::Value;
        if is_silent { logged(&text) } else { text }
    }
}

/// `program` giving what it would have written, beside its value.
fn logged(program: &str) -> String {
    let program = program.replace("(write ", "(note ");
    let note = "(lambda (item) (set! trace (cons item trace)))";
    format!("(let* ((trace '()) (note {note}) (value (let () {program}))) (list value trace))")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Profile;

    /// The programs of `area`, as they are before admission.
    fn programs(language: &TargetLanguage, area: Area, count: u64) -> Vec<String> {
        (0..count).map(|i| language.text_in_area(area, 1, i, 10 + i as usize % 8 * 10)).collect()
    }

    #[test]
    fn most_programs_of_each_area_are_defined() {
        let language = TargetLanguage::new(&Profile::new(Dialect::Scheme));
        let areas = TURNS.iter().enumerate().filter(|(i, area)| !TURNS[..*i].contains(area));
        let share = |(_, area): (usize, &Area)| {
            let programs = programs(&language, *area, 100);
            (*area, programs.iter().filter(|text| language.trial(text).is_some()).count())
        };
        let shares: Vec<_> = areas.map(share).collect();
        assert!(shares.iter().all(|(_, percent)| *percent >= 70), "{shares:?}");
    }
}
