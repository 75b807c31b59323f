//! Fuzzes the reader and printer of `lambda`.

#![no_main]

use lamcheck_fuzz::{decoded, reads_soundly};
use lamcheck_semantics::Dialect;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(text) = decoded(bytes) {
        reads_soundly(&text, Dialect::Lambda);
    }
});
