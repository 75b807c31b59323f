//! How the reduction sequences of a file stand to one another: as one chain, as a premise and its
//! conclusion, or apart.

use lamcheck_semantics::{
    Dialect, Ground, Notation, Objection, Sign, Term, WrittenReduction, WrittenStep,
};

use super::premises::{self, Premises};
use super::{End, Established, Setting, Verdict, objection, quote, reduction, with_slips};

/// `is_whole` says that `all` leaves out no line of the file.
pub fn verdicts(all: &[&WrittenReduction], is_whole: bool, setting: Setting) -> Vec<Verdict> {
    let premises = Premises::new(all, is_whole);
    let check = |written: &WrittenReduction| {
        with_slips(reduction::check(written, &premises, setting), &written.slips())
    };
    let chains = chains(all, &premises);
    let mut verdicts: Vec<_> = chains.iter().map(|chain| check(&chain.written)).collect();
    let mut objections = Vec::new();
    for (i, Chain { written, .. }) in chains.iter().enumerate() {
        let above = i.checked_sub(1).map(|i| (&chains[i], &verdicts[i]));
        let is_unfinished =
            |verdict: &Verdict| verdict.as_ref().is_ok_and(|r| r.end == End::Unfinished);
        let unfinished =
            above.filter(|(_, verdict)| is_unfinished(verdict)).map(|(chain, _)| chain);
        if let Some(above) = unfinished.filter(|_| written.follows) {
            objections.extend(gap(above, written, setting.notation()));
        }
        let Ok(established) = &mut verdicts[i] else { continue };
        if established.is_empty() {
            objections.extend(lone_term(written, established, unfinished.is_some()));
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
        for line in all.iter().rev().filter(|line| premises.is_cited(line)) {
            verdicts.extend((!premises.is_reached(line)).then(|| check(line)));
        }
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
fn chains(all: &[&WrittenReduction], premises: &Premises) -> Vec<Chain> {
    let (mut chains, mut follows) = (Vec::<Chain>::new(), true);
    for &next in all {
        follows &= next.follows;
        if premises.is_cited(next) {
            continue;
        }
        let meets = |above: &&mut Chain| {
            last_term(&above.written)
                .is_some_and(|end| next.spells(next.line, &next.start, &end) == Ok(true))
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

/// The first and the last term.
fn ends(written: &WrittenReduction) -> Option<[Term; 2]> {
    Some([written.read(written.line, &written.start, &[]).ok()?, last_term(written)?])
}

fn last_term(written: &WrittenReduction) -> Option<Term> {
    written.read(written.line, written.last()?, &[]).ok()
}

/// The objection to `next`, which is directly under an unfinished chain but starts elsewhere.
fn gap(above: &Chain, next: &WrittenReduction, notation: Notation) -> Option<Objection> {
    let (earlier, later) = (ends(&above.written)?, ends(next)?);
    let names_rules = above.written.steps.iter().any(|step| !step.rules.is_empty());
    // It may sum up the lines above, or be of a derivation that does not cite its premises.
    if WrittenReduction::are_alike(&earlier[0], &later[0])
        || premises::is_premise(&earlier, &later)
        || names_rules && premises::is_premise(&later, &earlier)
    {
        return None;
    }
    let [end, start] = [&earlier[1], &later[0]].map(|term| notation.print(term));
    // The layout alone does not tell a chain from a list of exercises of one step each.
    let is_aside = end.contains(&start) || start.contains(&end);
    let WrittenReduction { number, line, steps, .. } = &above.written;
    let is_exercise = number.is_some() && steps.first().is_some_and(|step| step.line != *line);
    let is_chain = !is_aside && !is_exercise && (above.has_several_lines || is_near(&end, &start));
    let message = format!(
        "expected this line to start from {}, where line {} ends; \
         if it is a new sequence, leave a blank line before it",
        quote(&earlier[1], notation),
        steps.last().map_or(*line, |step| step.line),
    );
    Some(objection(next.line, if is_chain { Ground::Wrong } else { Ground::Undecided }, message))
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
) -> Option<Objection> {
    let is_word = |name: &str| name.chars().filter(|c| c.is_alphabetic()).count() > 1;
    let has_words = |term: Term| term.free().iter().any(|name| is_word(name.as_str()));
    // In the other dialects a row of words is no term.
    let message = if written.dialect == Dialect::Lambda && written.first_term().is_ok_and(has_words)
    {
        "this is no step, so it is not checked: if it is a remark, make it a comment"
    } else if written.follows || is_after_unfinished && established.end == End::Value {
        "this term stands alone, so it is not checked: if it is a result, put an arrow before it"
    } else {
        return None;
    };
    Some(objection(written.line, Ground::Undecided, message))
}
