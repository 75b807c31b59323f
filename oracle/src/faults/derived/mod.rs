//! Faults that are derived: each site, such as the test of `when` or the primitive `max`, crossed
//! with each slip that can happen there.
//!
//! Rows that give the same name are variants of one fault: ways to make it that differ in detail.

pub(super) mod binding;
pub(super) mod control;
mod data;
pub(super) mod fitted;
mod jumps;
mod macros;
mod objects;
pub(super) mod primitives;
pub(super) mod truth;

use std::sync::LazyLock;

use super::rewrite::{Edit, Rewrite};
use super::{Fault, Mechanism};
use crate::generate::Area;

/// A name, some words, and what they stand for. A slip has `{}` where its site's name and words go.
type Row<'a, T> = (&'a str, &'a str, T);
type Site = Row<'static, &'static [Edit]>;
/// A slip that is the value of `slip` in its site's edits.
type Slip = Row<'static, &'static str>;
/// The words that a fault concerns, and the definitions that make it.
type Definitions = Row<'static, (&'static str, &'static str)>;

/// Where two behave alike, the earlier is named.
pub(super) static DERIVED: LazyLock<Vec<Fault>> = LazyLock::new(|| {
    let mut table = Table::default();
    [truth::derive, binding::derive, control::derive, primitives::derive]
        .iter()
        .for_each(|derive| derive(&mut table));
    [macros::derive, jumps::derive, objects::derive, data::derive]
        .iter()
        .for_each(|derive| derive(&mut table));
    table.faults
});

#[derive(Default)]
struct Table {
    /// The topic of the faults that are being added.
    topic: &'static str,
    /// The area whose programs show them.
    area: Option<Area>,
    faults: Vec<Fault>,
}

impl Table {
    fn cross_with<A: Copy, B: Copy>(
        &mut self,
        sites: &[Row<A>],
        slips: &[Row<B>],
        mechanism: impl Fn(A, B) -> Mechanism,
    ) {
        for (name, sentence, slip) in slips {
            self.faults.extend(sites.iter().map(|(site_name, words, site)| Fault {
                name: name.replace("{}", site_name).leak().trim_end_matches("-in-"),
                topic: self.topic,
                area: self.area,
                explanation: sentence.replace("{}", words).leak(),
                mechanism: mechanism(*site, *slip),
            }));
        }
    }

    fn cross(&mut self, sites: &[Site], slips: &[Slip]) {
        self.cross_with(sites, slips, |edits, slip| Mechanism::Rewrite(Rewrite { edits, slip }));
    }

    /// Adds slips that only one site can have.
    fn add(&mut self, faults: &[Site]) {
        self.cross(faults, &[("{}", "{}", "#f")]);
    }

    /// Adds slips that each define a part of `library` again.
    fn define(&mut self, library: &'static str, faults: &[Definitions]) {
        self.cross_with(faults, &[("{}", "{}", ())], |(words, text), ()| {
            defining(words, &[library, text])
        });
    }
}

/// Puts `definitions` before any program that has one of `words`.
fn defining(words: &'static str, definitions: &[&'static str]) -> Mechanism {
    rewriting(Vec::from_iter(definitions.iter().map(|text| Edit::Prelude(words, text))))
}

fn rewriting(edits: impl Into<Vec<Edit>>) -> Mechanism {
    Mechanism::Rewrite(Rewrite::new(edits.into().leak()))
}

#[cfg(test)]
mod tests {
    use lamcheck_semantics::{Dialect, Notation};

    use super::*;
    use crate::defined::TargetLanguage;
    use crate::outside::answers::expectation;

    #[test]
    fn each_library_is_right_when_it_has_no_slip() {
        for (library, area) in [
            (jumps::LIBRARY, Area::Control),
            (jumps::LIBRARY, Area::Values),
            (objects::CASE_LAMBDA, Area::CaseLambda),
            (objects::RECORDS, Area::Records),
            (objects::PROMISES, Area::Promises),
        ] {
            let (area, mechanism) = (Some(area), defining("list lambda", &[library]));
            let harmless = Fault { name: "", topic: "", explanation: "", area, mechanism };
            let language = TargetLanguage::new(&harmless.diff(1).profile);
            let texts = (0..300).filter_map(|i| Some(language.text_in_area(area?, 1, i, 40)));
            let trials: Vec<_> = texts.filter_map(|text| language.trial(&text)).collect();
            assert!(trials.len() > 200);
            for trial in trials {
                let outcome = harmless.run(&trial.source, Dialect::Scheme).unwrap();
                let notation = Notation::new(Dialect::Scheme);
                assert_eq!(expectation(&outcome, notation), trial.expected, "{}", trial.source);
            }
        }
    }
}
