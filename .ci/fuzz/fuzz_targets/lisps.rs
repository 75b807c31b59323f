//! Fuzzes the reader of S-expressions, and the lowering and printer of each Lisp.

#![no_main]

use lamcheck_fuzz::{decoded, reads_soundly};
use lamcheck_semantics::{Dialect, Sexp};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(text) = decoded(bytes) else { return };
    for dialect in [Dialect::Scheme, Dialect::Lisp, Dialect::Hyperlisp] {
        let written = |text: &str| {
            let data = Sexp::read_all(text, dialect).ok()?;
            Some(data.iter().map(|datum| format!("{}\n", datum.display(dialect))).collect())
        };
        let once: Option<String> = written(&text);
        assert_eq!(once.as_deref().and_then(written), once, "{dialect}");
        reads_soundly(&text, dialect);
    }
});
