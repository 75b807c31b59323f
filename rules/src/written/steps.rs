//! Whether `a →* b` follows from lines that each take a step, or several.

use std::collections::VecDeque;

use lamcheck_proofs::written::{Attempt, Trouble};
use rustc_hash::FxHashMap;

use super::blame::Blame;
use super::inference::Statement;
use crate::syntax::Form;
use crate::term::Term;

/// The inputs that stay as they are, the others, and the outputs.
fn sides<'a>(form: &Form, terms: &'a [Term]) -> [&'a [Term]; 3] {
    let (inputs, outputs) = terms.split_at(form.inputs.len());
    let (fixed, from) = inputs.split_at(form.fixed_inputs());
    [fixed, from, outputs]
}

/// The `lines` that lead from one side of `whole` to the other. If they are cited, they have `numbers`.
pub fn path(
    blame: Blame,
    whole: &Statement,
    lines: &[&Statement],
    numbers: Option<&[usize]>,
) -> Attempt<Vec<usize>> {
    let form = blame.language.definition.signature.form(whole.relation);
    let ordered = |line: &&Statement| {
        let (inputs, outputs) = form.split(line.terms.iter().cloned());
        [inputs, outputs].concat()
    };
    let is_own = |line: &&&Statement| line.relation == whole.relation;
    let states: Vec<_> = lines.iter().map(|line| Some(line).filter(is_own).map(ordered)).collect();
    let ends = ordered(&whole);
    let [fixed, start, end] = sides(form, &ends);
    let step = |line: usize| {
        let [own, from, to] = sides(form, states[line].as_ref()?);
        (own == fixed).then_some((from, to))
    };
    let in_order = |at, line| step(line).filter(|(from, _)| *from == at).map(|(_, to)| to);
    if numbers.is_some() && (0..lines.len()).try_fold(start, in_order) == Some(end) {
        return Ok((0..lines.len()).collect());
    }
    let mut leaving = FxHashMap::<_, Vec<_>>::default();
    for (line, (from, to)) in (0..lines.len()).filter_map(|line| Some((line, step(line)?))) {
        leaving.entry(from).or_default().push((line, to));
    }
    // Each state that is reached, with the line that leads to it and where that starts.
    let mut reached = FxHashMap::from_iter([(start, None)]);
    let (mut pending, mut last, mut is_taken) =
        (VecDeque::from([start]), start, vec![false; lines.len()]);
    while let Some(from) = pending.pop_front() {
        last = from;
        for &(line, to) in leaving.get(from).into_iter().flatten() {
            is_taken[line] = true;
            reached.entry(to).or_insert_with(|| {
                pending.push_back(to);
                Some((line, from))
            });
        }
    }
    let Some(mut link) = reached.get(end) else {
        let state: Vec<_> = last.iter().map(|term| blame.term(term)).collect();
        let which = if numbers.is_some() { "cited line" } else { "line above" };
        return Err(Trouble::wrong(format!(
            "the steps do not reach the right side: no {which} goes on from {}",
            state.join(", ")
        )));
    };
    match numbers.map(|numbers| numbers.iter().zip(is_taken).find(|(_, is_taken)| !is_taken)) {
        Some(Some((number, _))) => {
            Err(Trouble::wrong(format!("({number}) is cited, but is no step on the way")))
        }
        Some(None) => Ok((0..lines.len()).collect()),
        None => Ok(Vec::from_iter(std::iter::from_fn(|| {
            let (line, from) = (*link)?;
            link = &reached[from];
            Some(line)
        }))),
    }
}
