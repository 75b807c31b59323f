//! How the reduction sequences of a file stand to one another: as one chain, as a premise and its
//! conclusion, or apart.

use crate::written::{
    End, Established, Ground, Objection, Reducer, Sign, Trouble, Verdict, WrittenReduction,
    WrittenStep,
};

/// The verdicts on `all` the sequences of a file.
pub fn sequence_verdicts(all: &[&WrittenReduction], language: &impl Reducer) -> Vec<Verdict> {
    let chains = chains(all, language);
    let mut verdicts: Vec<_> = chains.iter().map(|chain| language.check(&chain.written)).collect();
    let mut objections = Vec::new();
    for (i, Chain { written, .. }) in chains.iter().enumerate() {
        let above = i.checked_sub(1).map(|i| (&chains[i], &verdicts[i]));
        let is_unfinished =
            |verdict: &Verdict| verdict.as_ref().is_ok_and(|r| r.end == End::Unfinished);
        let unfinished =
            above.filter(|(_, verdict)| is_unfinished(verdict)).map(|(chain, _)| chain);
        if let Some(above) = unfinished.filter(|_| written.follows) {
            objections.extend(gap(above, written, language));
        }
        let Ok(established) = &mut verdicts[i] else { continue };
        if established.is_empty() {
            objections.extend(lone_term(written, established, unfinished.is_some(), language));
        } else if unfinished.is_some() && !written.follows {
            let warning = "a new sequence starts here, though the one above stops before the end";
            established.warnings.push(format!("line {}: {warning}", written.line));
        }
    }
    // A premise may be wrong alone and right in its place, so it is blamed only if no conclusion
    // is left undecided.
    if !verdicts
        .iter()
        .any(|verdict| verdict.as_ref().is_err_and(|o| o.ground == Ground::Undecided))
    {
        let unreached = all.iter().rev().filter(|line| language.as_premise(line) == Some(false));
        verdicts.extend(unreached.map(|line| language.check(line)));
    }
    // A line that starts in the wrong place is blamed for that, whatever its step is.
    objections.into_iter().map(Err).chain(verdicts).collect()
}

/// Lines of which each starts with the term that ends the one above.
struct Chain {
    written: WrittenReduction,
    has_several_lines: bool,
}

/// The sequences that are no premises, joined where they meet.
fn chains(all: &[&WrittenReduction], language: &impl Reducer) -> Vec<Chain> {
    let (mut chains, mut follows) = (Vec::<Chain>::new(), true);
    for &next in all {
        follows &= next.follows;
        if language.as_premise(next).is_some() {
            continue;
        }
        let meets = |above: &&mut Chain| {
            last_term(&above.written, language).is_some_and(|end| starts_at(next, &end, language))
        };
        match chains.last_mut().filter(|_| follows).filter(meets) {
            Some(Chain { written, has_several_lines }) => {
                let (line, term) = (next.line, Some(next.start.clone()));
                written.steps.push(WrittenStep {
                    line,
                    term,
                    sign: Sign::Same,
                    ..WrittenStep::default()
                });
                written.steps.extend_from_slice(&next.steps);
                written.mentioned.extend_from_slice(&next.mentioned);
                *has_several_lines = true;
            }
            None => chains.push(Chain {
                written: WrittenReduction { follows, ..next.clone() },
                has_several_lines: false,
            }),
        }
        follows = true;
    }
    chains
}

fn starts_at<L: Reducer>(written: &WrittenReduction, term: &L::Term, language: &L) -> bool {
    matches!(language.spells(&written.start, term), Ok(true))
}

fn last_term<L: Reducer>(written: &WrittenReduction, language: &L) -> Option<L::Term> {
    language.read(written.last()?).ok()
}

/// The objection to `next`, which is directly under an unfinished chain but starts elsewhere.
fn gap(above: &Chain, next: &WrittenReduction, language: &impl Reducer) -> Option<Objection> {
    let ends = |written: &WrittenReduction| {
        Some([language.read(&written.start).ok()?, last_term(written, language)?])
    };
    let (earlier, later) = (ends(&above.written)?, ends(next)?);
    let names_rules = above.written.steps.iter().any(|step| !step.rules.is_empty());
    // It may sum up the lines above, or be of a derivation that does not cite its premises.
    if starts_at(next, &earlier[0], language)
        || language.is_premise(&earlier, &later)
        || names_rules && language.is_premise(&later, &earlier)
    {
        return None;
    }
    let [end, start] = [&earlier[1], &later[0]].map(|term| language.print(term));
    // The layout alone does not tell a chain from a list of exercises of one step each.
    let is_aside = end.contains(&start) || start.contains(&end);
    let WrittenReduction { number, line, steps, .. } = &above.written;
    let is_exercise = number.is_some() && steps.first().is_some_and(|step| step.line != *line);
    let is_chain = !is_aside && !is_exercise && (above.has_several_lines || is_near(&end, &start));
    let message = format!(
        "expected this line to start from {}, where line {} ends; \
         if it is a new sequence, leave a blank line before it",
        language.quote(&earlier[1]),
        steps.last().map_or(*line, |step| step.line),
    );
    Some(Trouble(if is_chain { Ground::Wrong } else { Ground::Undecided }, message).at(next.line))
}

/// Whether two texts are the same for more than half their length, at their starts and their ends.
fn is_near(a: &str, b: &str) -> bool {
    let front = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count();
    let back = a.chars().rev().zip(b.chars().rev()).take_while(|(a, b)| a == b).count();
    2 * (front + back) > a.chars().count().max(b.chars().count())
}

/// A term alone is how `step` prints one that has no step, but also how a remark or an answer reads.
fn lone_term(
    written: &WrittenReduction,
    established: &Established,
    is_after_unfinished: bool,
    language: &impl Reducer,
) -> Option<Objection> {
    let message = if language.read(&written.start).is_ok_and(|term| language.is_prose(&term)) {
        "this is no step, so it is not checked: if it is a remark, make it a comment"
    } else if written.follows || is_after_unfinished && established.end == End::Value {
        "this term stands alone, so it is not checked: if it is a result, put an arrow before it"
    } else {
        return None;
    };
    Some(Trouble::undecided(message).at(written.line))
}
