//! Golden files: terms with their right answers, in YAML. `docs/golden-files.md` has the format.
//!
//! This crate is a part of `lamcheck`, and has no stable interface of its own. Its items are hidden
//! from the documentation: they serve lamcheck's other crates, and may change in any release.
//!
//! ```
//! use lamcheck_corpus::{Defaults, Grade, parse};
//!
//! let text = "version: 1\ncases:\n  - {name: one, term: succ 0, value: 1}\n";
//! let cases = parse(text, Defaults::default())?;
//! assert_eq!(cases[0].run(lamcheck_evaluators::ALL), Grade::Passed);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bless;
mod by_rules;
mod case;
mod edit;
mod format_error;
mod grade;
mod grade_rules_target;
mod grade_target;
mod layout;
mod likely_cause;
mod pitfalls;
mod profile;
mod read;
mod runs;
mod save;
mod seconds;
mod whitespace;
mod yaml;

use std::path::Path;

use include_dir::{Dir, include_dir};

#[doc(hidden)]
pub use self::{
    bless::{Blessed, Change, bless},
    case::{Case, Defaults, Expected},
    format_error::FormatError,
    grade::{Grade, Mismatch},
    profile::{TARGETS, TargetFile},
    read::{VERSION, language_of, parse},
    save::{Addition, ensure_extensible, for_language, save},
    seconds::Seconds,
    whitespace::with_plain_spaces,
};

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/cases");

/// The path and text of each golden file that is compiled in, in the order of their paths.
#[doc(hidden)]
pub fn built_in() -> Vec<(&'static Path, &'static str)> {
    let files = BUILT_IN.dirs().flat_map(Dir::files).chain(BUILT_IN.files());
    let files = files.filter(|file| file.path().extension().is_some_and(|end| end == "yaml"));
    let mut files: Vec<_> =
        files.filter_map(|file| Some((file.path(), file.contents_utf8()?))).collect();
    files.sort();
    files
}
