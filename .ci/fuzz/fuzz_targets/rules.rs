//! Fuzzes the reader of rules files, and the parser, search and printer of the language that it makes.
//!
//! The input is a rules file, and perhaps a separator and a query.

#![no_main]

use lamcheck_fuzz::{BEFORE_QUERY, decoded};
use lamcheck_proofs::Symbols;
use lamcheck_rules::{Diagnostic, Language, Refusal, Reply};

const FUEL: u64 = 200;

fn points_into_its_file(diagnostic: &Diagnostic) {
    assert!(diagnostic.text.get(diagnostic.remark.span.range()).is_some());
}

/// A state that was read prints as text that reads as the same state.
fn reads_back(language: &Language, text: &str, symbols: Symbols) {
    let Ok(stepper) = language.stepper(text, 0, None, symbols) else { return };
    let step = stepper.step(&stepper.start).ok();
    let Ok(printed) = stepper.text(&stepper.start, true, step.as_ref()) else { return };
    match language.stepper(&printed.text, 0, Some(stepper.name()), symbols) {
        // A state that is also a program starts where the `program` line says.
        Ok(again) => {
            assert!(again.start == stepper.start || language.read(&printed.text, 0).is_ok())
        }
        Err(refusal) => panic!("{:?} does not read: {refusal:?}", printed.text),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(text) = decoded(bytes) else { return };
    let (rules, query) = text.split_once(BEFORE_QUERY).unwrap_or((&text, ""));
    // It must not read whatever file the fuzzer names.
    if rules.lines().any(|line| line.contains("extends") && line.contains('"')) {
        return;
    }
    let language = match Language::from_text("fuzzed", rules) {
        Ok(language) => language,
        Err(error) => return points_into_its_file(&error),
    };
    language.warnings().iter().for_each(points_into_its_file);
    let symbols = if text.len() % 2 == 0 { Symbols::Ascii } else { Symbols::Unicode };
    for example in language.examples().filter_map(|(_, example)| example.ok()) {
        language.prove(&example, FUEL, symbols);
    }
    match language.read(query, 0) {
        Ok(query) if language.evaluate(&query, FUEL, symbols) == Reply::NoRule => {
            language.explain(&query, FUEL, symbols);
        }
        Ok(_) => {}
        Err(Refusal::Unreadable(remark)) => assert!(query.get(remark.span.range()).is_some()),
        Err(Refusal::Unrunnable(reason)) => points_into_its_file(&reason),
    }
    reads_back(&language, query, symbols);
});
