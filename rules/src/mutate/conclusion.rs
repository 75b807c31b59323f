//! Says what a diagnosis has found, and on what evidence.

use rustc_hash::FxHashSet;

use super::blame::Split;
use super::diagnosis::{Diagnosis, Inquest};
use super::{Mutant, MutantId};
use crate::ids::RuleId;

/// The most names in a diagnosis, and the most mutants that it spells out.
const NAMED: usize = 5;
const SPELT: usize = 3;
/// A rule is named if it scores this share of what the likeliest does.
const NEARLY: f64 = 0.8;

impl Inquest<'_, '_> {
    pub fn conclude(&self) -> Diagnosis {
        let (all, fitting, blamed) = (Split::of(&self.witnesses), self.fitting(), self.blamed());
        let explained = self.suspects.first().map_or(0, |best| best.record.failing);
        let mut names: Vec<_> = fitting.iter().map(|id| id.rule).collect();
        if explained * 4 < all.failing * 3 || fitting.is_empty() {
            let near = blamed.iter().filter(|(_, score)| *score >= blamed[0].1 * NEARLY);
            names.extend(near.map(|(rule, _)| self.language.definition.name_of(*rule)));
        }
        let mut seen = FxHashSet::default();
        let rules = names.into_iter().filter(|name| seen.insert(*name)).take(NAMED).collect();
        let mut lines = self.tell_mutants(&fitting);
        let Split { failing, passing } = all;
        lines.push(match failing - explained {
            _ if fitting.is_empty() => {
                "no mutant of the rules behaves as the target does".to_owned()
            }
            0 => format!("on all the programs tried: {failing} failing, {passing} passing"),
            _ => format!(
                "on {explained} of {failing} failing programs, and all {passing} passing: \
                 there may be more to this bug, or another"
            ),
        });
        let first = blamed.first().filter(|_| fitting.is_empty());
        lines.extend(first.map(|(rule, _)| self.tell_rule(*rule, all)));
        lines.extend(first.and_then(|(rule, _)| self.tell_nearest(*rule, all)));
        Diagnosis { rules, fitting, explanation: lines.join("\n") }
    }

    /// One mutant of each rule comes before a second of any.
    fn tell_mutants(&self, fitting: &[MutantId]) -> Vec<String> {
        let mut seen = FxHashSet::default();
        let (firsts, others): (Vec<_>, Vec<_>) =
            fitting.iter().partition(|id| seen.insert(id.rule));
        let line = |(i, id)| {
            let Mutant { explanation, place, .. } = self.mutants.get(id);
            format!("{} as if {explanation} ({place})", if i == 0 { "behaves" } else { "or" })
        };
        let mut lines: Vec<_> =
            firsts.into_iter().chain(others).take(SPELT).enumerate().map(line).collect();
        if fitting.len() > SPELT {
            lines.push(format!("or as {} more of the mutants", fitting.len() - SPELT));
        }
        lines
    }

    /// The best mutant of `rule`, unless it is far from the target.
    fn tell_nearest(&self, rule: RuleId, all: Split) -> Option<String> {
        let name = self.language.definition.name_of(rule);
        let nearest = self.suspects.iter().find(|own| own.id.rule == name && own.is_near(all))?;
        let (Mutant { explanation, place, .. }, record) =
            (self.mutants.get(nearest.id), nearest.record);
        Some(format!(
            "the nearest mutant fits {} failing and {} passing: as if {explanation} ({place})",
            record.failing,
            all.passing - record.passing
        ))
    }

    fn tell_rule(&self, rule @ RuleId(id, position): RuleId, all: Split) -> String {
        let (definition, Split { failing, passing }) =
            (&self.language.definition, Split::by(rule, &self.witnesses));
        let place = self.language.sources.place(definition.rules[id.0][position].span);
        format!(
            "look first at {} ({place}), used by {failing} of {} failing programs and {passing} of {} passing",
            definition.name_of(rule),
            all.failing,
            all.passing
        )
    }
}
