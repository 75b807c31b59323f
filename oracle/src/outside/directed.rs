//! Programs that chance would not find: unused loops, and the target's own fresh names.

use std::io;

use lamcheck_semantics::Dialect;

use super::Behaviour;
use super::Search;

/// Terms that make a normaliser rename a binder. `@` is where the new name must not be already.
const RENAMINGS: [&str; 6] = [
    r"\y.\@.(\x.\y.x y @) y",
    r"\y.\@.(\x.\y.x y) (y @)",
    r"\y.(\x.\y.\@.x y @) y",
    r"\@.\y.(\x.\y.x y @) y",
    r"(\x.\y.x y @) y",
    r"(\x.\y.x y) (y @)",
];

/// Terms that have a result only if an operand is left alone. `@` is Ω.
const UNUSED_OPERANDS: [&str; 3] =
    [r"(\x.\y.y) @", r"(\x.\y.x) (\z.z) @", r"(\f.f (f @)) (\x.\y.y)"];

/// Tries the terms that tell a lazy strategy from an eager one.
pub(crate) fn unused_operands(search: &mut Search) -> io::Result<()> {
    for template in UNUSED_OPERANDS {
        direct(search, &template.replace('@', r"((\x.x x) (\x.x x))"))?;
    }
    Ok(())
}

/// Judges the target on `source` alone, if that is defined and could show something new.
fn direct(search: &mut Search, source: &str) -> io::Result<()> {
    let Some(trial) = search.language.trial(source).filter(|trial| !search.is_spoiled(trial))
    else {
        return Ok(());
    };
    let Some(did) = search.runner.alone(&trial)? else { return Ok(()) };
    search.count(&trial);
    if search.runner.is_right(&trial, &did) {
        Ok(())
    } else {
        search.investigate(&trial, did).map(drop)
    }
}

/// Sees which names the target makes up, and gives it terms that have them already. Each
/// runs alone, so that a counter in the target starts from the same place.
pub(crate) fn own_names(search: &mut Search) -> io::Result<()> {
    for template in RENAMINGS {
        let Some(plain) = search.language.trial(&template.replace('@', "z")) else { continue };
        let Some(Behaviour::Answered(answer)) = search.runner.alone(&plain)? else {
            continue;
        };
        let mut names = Dialect::Lambda
            .read_value(&search.language.profile.in_our_words(&answer))
            .map_or(Vec::new(), |term| term.bound_names().collect());
        names.retain(|name| !matches!(name.as_str(), "x" | "y" | "z"));
        for name in names.into_iter().take(3) {
            direct(search, &template.replace('@', name.as_str()))?;
        }
    }
    Ok(())
}
