//! Fuzzes what `verify` and `merge` make of JSON. Those are parts of the command, so this target
//! has the command's own modules.

#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../../../src"]
mod command {
    pub mod flags {
        pub mod options;
    }
    pub mod io {
        pub mod diagnostic;
        pub mod file;
        pub mod source;
        pub mod status;
    }
    pub mod report {
        pub mod counts;
        pub mod shards;
        pub mod steps;
        pub mod version;
    }
    pub mod verify;
}

use command::{flags::options, io::source, report::shards, *};
use lamcheck_fuzz::decoded;
use lamcheck_semantics::Dialect;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(text) = decoded(bytes) else { return };
    let options = &options::Options::default();
    let setting = verify::Setting { options, dialect: Dialect::Lambda, strategy: None, language: None, judgment: None };
    // The end of the text may be on a line of its own.
    let lines = 1..=text.split('\n').count();
    for objection in verify::verdicts(&text, setting).into_iter().filter_map(Result::err) {
        assert!(lines.contains(&objection.line));
    }
    if let Ok((whole, verdict)) = shards::merge(&[source::Source::new("fuzzed", text)]) {
        let merged = serde_json::to_string(&whole).unwrap();
        let again = shards::merge(&[source::Source::new("merged", merged)]);
        assert_eq!(again.expect("a merged report reads").1, verdict);
    }
});
