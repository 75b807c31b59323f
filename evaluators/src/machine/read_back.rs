//! From a machine value to the term that it stands for.

use lamcheck_semantics::{Constant, Datum, Kind, Limit, Literal, Location, Object, Shape, Term};
use rustc_hash::FxHashMap;

use super::code::Code;
use super::memory::Memory;
use super::word::{Tag, Word};

/// Only what cannot be changed is followed, so there is no cycle.
pub(super) fn term(value: Word, memory: &Memory, code: &Code) -> Result<Term, Limit> {
    let mut done = FxHashMap::<usize, Term>::default();
    let known = |word: Word, done: &FxHashMap<usize, Term>| {
        let first = Location(word.address() as u32);
        let stored = |shape| Term::constant(Constant::Object(Object { shape, first, length: 1 }));
        match (word.tag(), word.shape()) {
            (Tag::Pair, _) if memory.changes.pairs && !word.is_literal() => {
                Some(stored(Shape::Pair))
            }
            (Tag::Block, Some(shape)) if !word.is_literal() => Some(stored(shape)),
            (Tag::Pair | Tag::Closure | Tag::Block, _) => done.get(&word.address()).cloned(),
            (Tag::Cell, _) => Some(Kind::Cell(first).into()),
            (_, Some(shape)) => Some(Term::constant(Literal::new(shape, Vec::new()))),
            _ => Some(Term::constant(memory.view(word).outline())),
        }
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
        let term = match &parts[..] {
            [first, rest] if word.is(Tag::Pair) => Term::cons(first.clone(), rest.clone()),
            _ if let Some(shape) = word.shape() => Term::constant(Literal::new(shape, parts)),
            _ => {
                let function = &code.functions[word.function()];
                let images: FxHashMap<_, _> =
                    function.captured.iter().map(|(name, _)| *name).zip(parts).collect();
                function.abstraction.substitute(|name| images.get(&name).cloned())
            }
        };
        term.refuse_if_unprintable()?;
        done.insert(word.address(), term);
    }
}
