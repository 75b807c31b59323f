//! From a machine value to the term that it stands for.

use lamcheck_semantics::{Constant, Datum, Kind, Limit, Location, Term};
use rustc_hash::FxHashMap;

use super::code::Code;
use super::memory::{Memory, Word};

/// Cells are not followed, and nothing else makes a cycle.
pub(super) fn term(value: Word, memory: &Memory, code: &Code) -> Result<Term, Limit> {
    let mut done = FxHashMap::<usize, Term>::default();
    let known = |word, done: &FxHashMap<usize, Term>| match word {
        Word::Pair(address) | Word::Closure(address) => done.get(&address).cloned(),
        Word::Cell(address) => Some(Kind::Cell(Location(address as u32)).into()),
        Word::Promise(address) => Some(Term::constant(Constant::Promise(Location(address as u32)))),
        _ => Some(Term::constant(memory.view(word).outline())),
    };
    let mut pending = Vec::new();
    loop {
        let word = pending.last().copied().unwrap_or(value);
        if let Some(term) = known(word, &done) {
            match pending.pop() {
                Some(_) => continue,
                None => return Ok(term),
            }
        }
        let Some(parts) =
            memory.parts(word).iter().map(|part| known(*part, &done)).collect::<Option<Vec<_>>>()
        else {
            pending.extend(memory.parts(word));
            continue;
        };
        match (word, &parts[..]) {
            (Word::Pair(address), [first, rest]) => {
                done.insert(address, Term::cons(first.clone(), rest.clone()))
            }
            (Word::Closure(address), _) => {
                let function = &code.functions[memory.function(address)];
                let images: FxHashMap<_, _> =
                    function.captured.iter().map(|(name, _)| *name).zip(parts).collect();
                let term = function.abstraction.substitute(|name| images.get(&name).cloned());
                term.refuse_if_unprintable()?;
                done.insert(address, term)
            }
            _ => unreachable!("only pairs and closures have parts"),
        };
    }
}
