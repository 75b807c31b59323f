//! Fuzzes the readers of golden files and profiles, and the editor that blesses a golden file.

#![no_main]

use lamcheck_corpus::{Defaults, FormatError, TargetFile, bless, parse, with_plain_spaces};
use lamcheck_evaluators::ALL;
use lamcheck_fuzz::decoded;
use lamcheck_semantics::Fuel;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(text) = decoded(bytes) else { return };
    let text = with_plain_spaces(&text).unwrap_or(text);
    let points_into_text = |error: FormatError| assert!(text.get(error.range).is_some());
    let defaults = Defaults { fuel: Fuel::Betas(20), ..Defaults::default() };
    TargetFile::parse(&text).err().into_iter().for_each(points_into_text);
    let before = parse(&text, defaults).map_err(points_into_text);
    // A case with its own fuel can rightly run for ever.
    if text.contains("fuel") {
        return;
    }
    if let (Ok(before), Ok(blessed)) = (before, bless(&text, defaults, ALL, None)) {
        let after = parse(&blessed.text, defaults).expect("a blessed file reads");
        let programs = [before, after].map(|cases| {
            cases.into_iter().map(|case| (case.name, case.term, case.note)).collect::<Vec<_>>()
        });
        assert_eq!(programs[0], programs[1]);
    }
});
