//! What must be true of the engine in every language, tried on random terms of the shipped languages
//! and of those in `tests/languages/`. A failure names its language and its terms.

mod printing;
mod properties;
mod searching;

use std::path::Path;

use crate::generate::{Random, Scope};
use crate::ids::SortId;
use crate::term::Terms;
use crate::{Language, SHIPPED};

fn languages() -> Vec<Language> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/languages");
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let others = paths.iter().map(|path| Language::from_file(path).unwrap());
    shipped().chain(others).collect()
}

fn shipped() -> impl Iterator<Item = Language> {
    SHIPPED.iter().map(|(name, _)| Language::shipped(name).unwrap())
}

/// A term for each of `sorts`, of any size up to a dozen forms or so.
fn terms(random: &mut Random, sorts: &[SortId]) -> Option<Terms> {
    random.change_mood();
    let size = random.rng.isize(1..20);
    sorts.iter().map(|sort| random.term(*sort, size, &Scope::default())).collect()
}
