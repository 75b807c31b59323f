//! Fuzzes the reading and checking of written derivations and reduction sequences.
//!
//! The first byte chooses the dialect, and the second the strategy.

#![no_main]

use lamcheck_fuzz::decoded;
use lamcheck_semantics::{Dialect, Objection, Strategy, Written};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [dialect, strategy, bytes @ ..] = bytes else { return };
    let dialect = Dialect::ALL[usize::from(*dialect) % Dialect::ALL.len()];
    let strategy = Strategy::ALL[usize::from(*strategy) % Strategy::ALL.len()];
    let Some(text) = decoded(bytes) else { return };
    let lines = 1..=text.lines().count();
    let names_a_line = |objection: Objection| assert!(lines.contains(&objection.line));
    for written in Written::read(&text, dialect) {
        match written {
            Written::Proof(proof) => proof.check(strategy).err().into_iter().for_each(names_a_line),
            Written::Unclear(objection) => names_a_line(objection),
            Written::Reduction(reduction, glossary) => {
                let Ok(first) = glossary.first_term(&reduction).map_err(names_a_line) else {
                    continue;
                };
                for step in &reduction.steps {
                    step.changes.iter().for_each(|(place, _)| _ = glossary.place(place));
                    step.term.iter().for_each(|text| _ = glossary.spells(text, &first));
                }
            }
        }
    }
});
