//! Shortcuts for `a →* b`, so that a step does not have to find its redex from the root.
//!
//! A congruence rule carries any step of a part to the whole, and so any number of steps. A shortcut
//! therefore reduces the part as far as it goes, and rebuilds the whole once. The productions of a
//! context count as congruence rules for the rules that leave that context as it is.
//!
//! Each path that a shortcut takes is a path of the judgment. It may not be the only one, so a search
//! that fails with shortcuts is made again without them.

use std::borrow::Cow;

use super::Variant;
use crate::expr::{Claim, Expr, MetaId, Op, Premise, Rule};
use crate::ids::{Head, RelationId, SortId};
use crate::syntax::{Form, Reach, Signature, SortKind};

pub type Clause<'a> = (Cow<'a, Rule>, Variant);

/// Where a rule has `E[…]` on both sides: the output, the way down from it, and the sort of `E`.
#[derive(Clone, PartialEq)]
struct Site {
    output: usize,
    way: Vec<(Head, usize)>,
    context: SortId,
}

/// The rules, of which `e → e′ / E[e] → E[e′]` leaves out the empty context, where it would go on for
/// ever. If it takes any `e`, one production of `E` at a time derives the same, and is not exponential.
pub fn as_written<'a>(signature: &Signature, id: RelationId, rules: &'a [Rule]) -> Vec<Clause<'a>> {
    let form = signature.form(id);
    let reach = |rule: &Rule| {
        let (_, meta) = form.steps.as_ref().and_then(|_| site(signature, form, rule))?;
        let bare = without_context(rule, meta);
        let positions = form.join(&bare.inputs, &bare.outputs);
        let is_same = |premise: &Premise| {
            premise.claim == Claim::Judgment(id)
                && positions.iter().zip(&premise.args).all(|(a, b)| a.is_like(b))
        };
        let takes_any = rule.premises.len() == 1
            && positions
                .iter()
                .zip(form.notation.children())
                .all(|(position, sort)| signature.covers(position, sort))
            && bare
                .inputs
                .iter()
                .chain(&bare.outputs)
                .flat_map(Expr::metas)
                .all(|meta| bare.uses(meta) == 2);
        rule.premises.iter().any(is_same).then_some(if takes_any {
            Reach::OneFrame
        } else {
            Reach::NotEmpty
        })
    };
    rules
        .iter()
        .map(|rule| {
            (
                Cow::Borrowed(rule),
                Variant { reach: reach(rule).unwrap_or_default(), exhausts: None },
            )
        })
        .collect()
}

/// The clauses of the shortcut for a judgment, which will be the relation `first`, and then of the
/// shortcut inside each kind of context. There are none if nothing is to be gained.
pub fn shortcuts<'a>(
    signature: &Signature,
    id: RelationId,
    rules: &'a [Rule],
    prints: bool,
    first: RelationId,
) -> Vec<Vec<Clause<'a>>> {
    let form = signature.form(id);
    let (mut descents, mut direct, mut sites) =
        (Vec::new(), Vec::new(), Vec::<(Site, Vec<Clause>)>::new());
    for (rule, variant) in as_written(signature, id, rules) {
        // A shortcut runs the earlier premises once for many steps, so they must not print.
        let is_quiet =
            !prints || rule.premises.iter().rev().skip(1).all(|premise| !premise.is_cited());
        if is_quiet && is_congruence(signature, id, &rule) {
            descents.push((rule, Variant { exhausts: Some(first), ..variant }));
        } else if let Some((site, meta)) =
            site(signature, form, &rule).filter(|_| variant.reach == Reach::Any)
        {
            let known = sites.iter().position(|(own, _)| *own == site).unwrap_or_else(|| {
                let variant = Variant {
                    reach: Reach::OneFrame,
                    exhausts: Some(RelationId(first.0 + 1 + sites.len())),
                };
                let frame = (Cow::<Rule>::Owned(frame_rule(signature, id, &site)), variant);
                descents.push(frame.clone());
                sites.push((site, vec![frame]));
                sites.len() - 1
            });
            let bare = (Cow::<Rule>::Owned(without_context(&rule, meta)), variant);
            sites[known].1.push(bare.clone());
            descents.push(bare);
        } else {
            direct.push((rule, variant));
        }
    }
    if descents.is_empty() {
        return Vec::new();
    }
    descents.extend(direct);
    [descents].into_iter().chain(sites.into_iter().map(|(_, clauses)| clauses)).collect()
}

/// Where `rule` has a context that it does nothing with, and its metavariable.
fn site(signature: &Signature, form: &Form, rule: &Rule) -> Option<(Site, MetaId)> {
    fn find(before: &Expr, after: &Expr, way: &mut Vec<(Head, usize)>) -> Option<(SortId, MetaId)> {
        match before.op {
            _ if before.op != after.op => None,
            Op::Plug(context) => Some((
                context,
                before.args[0].meta().filter(|meta| after.args[0].meta() == Some(*meta))?,
            )),
            Op::Node(head) => {
                before.args.iter().zip(&after.args).enumerate().find_map(|(i, (before, after))| {
                    find(before, after, way).inspect(|_| way.insert(0, (head, i)))
                })
            }
            _ => None,
        }
    }
    let plugs =
        rule.terms().flat_map(Expr::parts).filter(|part| matches!(part.op, Op::Plug(_))).count();
    rule.inputs[form.fixed_inputs()..].iter().zip(&rule.outputs).enumerate().find_map(
        |(output, (before, after))| {
            let mut way = Vec::new();
            let (context, meta) = find(before, after, &mut way)?;
            (plugs == 2 && rule.uses(meta) == 2 && nests(signature, context))
                .then_some((Site { output, way, context }, meta))
        },
    )
}

/// Whether `context` may be empty, and one inside another is one.
fn nests(signature: &Signature, context: SortId) -> bool {
    let is_empty = |pattern: &Expr| pattern.op == Op::Node(Head::HOLE);
    let goes_on = |pattern: &Expr| {
        pattern.parts().any(|part| matches!(part.op, Op::Meta(_, sort) if sort == context))
    };
    let patterns = signature.context_patterns(context);
    matches!(&signature.sort(context).kind, SortKind::Context { holes, .. } if *holes == [signature.carrier(context)])
        && patterns.iter().any(is_empty)
        && patterns.iter().all(|pattern| is_empty(pattern) || goes_on(pattern))
}

fn without_context(rule: &Rule, context: MetaId) -> Rule {
    let unplug = |part: &Expr| {
        (matches!(part.op, Op::Plug(_)) && part.args[0].meta() == Some(context))
            .then(|| part.args[1].clone())
    };
    let [inputs, outputs] = [&rule.inputs, &rule.outputs]
        .map(|terms| terms.iter().map(|term| term.replace(&unplug)).collect());
    Rule { inputs, outputs, ..rule.clone() }
}

/// `⟨e, σ⟩ → ⟨e′, σ′⟩ / ⟨E[e], σ⟩ → ⟨E[e′], σ′⟩`, or the like for this `site`.
fn frame_rule(signature: &Signature, id: RelationId, site: &Site) -> Rule {
    let (form, mut rule, span) = (signature.form(id), Rule::default(), signature.form(id).span);
    let context = rule.invent(site.context, span);
    // The positions of one side, without the context and with it.
    let mut side = |sorts: &[SortId], position: usize| {
        let filler = rule.invent(signature.carrier(site.context), span);
        let mut pair =
            [filler.clone(), Expr::new(Op::Plug(site.context), [context.clone(), filler], span)];
        let mut among = |sorts: &[SortId], place: usize, pair: [Expr; 2]| {
            let others: Vec<_> = sorts.iter().map(|sort| rule.invent(*sort, span)).collect();
            pair.map(|own| [&others[..place], &[own], &others[place + 1..]].concat())
        };
        for &(head, child) in site.way.iter().rev() {
            pair = among(&signature.constructor(head).children, child, pair)
                .map(|args| Expr::new(Op::Node(head), args, span));
        }
        among(sorts, position, pair)
    };
    let [from, inputs] = side(&form.inputs, form.fixed_inputs() + site.output);
    let [to, outputs] = side(&form.outputs, site.output);
    let premise =
        Premise { claim: Claim::Judgment(id), args: form.join(from, to), span, for_each: None };
    Rule { premises: vec![premise], inputs, outputs, span, ..rule }
}

/// Whether the last premise is a step of some parts, and the conclusion changes those and no more.
fn is_congruence(signature: &Signature, id: RelationId, rule: &Rule) -> bool {
    let form = signature.form(id);
    let Some(last) = rule
        .premises
        .last()
        .filter(|last| last.claim == Claim::Judgment(id) && last.for_each.is_none())
    else {
        return false;
    };
    let (from, to) = form.split(&last.args);
    let moving = from[form.fixed_inputs()..].iter().zip(&form.inputs[form.fixed_inputs()..]);
    let mut changes: Vec<(&Expr, &Expr)> = Vec::new();
    for ((before, sort), after) in moving.zip(to) {
        let is_alike = |(a, b): (&Expr, &Expr)| match (&a.op, &b.op) {
            (Op::Meta(_, own), Op::Meta(_, other)) => own == other,
            _ => a.op == b.op,
        };
        if !signature.covers(before, *sort) || !before.parts().zip(after.parts()).all(is_alike) {
            return false;
        }
        changes.extend(before.parts().zip(after.parts()).filter(|(part, _)| part.meta().is_some()));
    }
    let changed = |part: &Expr| {
        changes.iter().find(|(before, _)| before.op == part.op).map(|(_, after)| (*after).clone())
    };
    let mut sides = rule.inputs[form.fixed_inputs()..].iter().zip(&rule.outputs);
    // Each part stands once in the premise and once in the conclusion.
    changes
        .iter()
        .flat_map(|(before, after)| before.metas().chain(after.metas()))
        .all(|meta| rule.uses(meta) == 2)
        && changes.iter().all(|(before, _)| {
            rule.inputs[form.fixed_inputs()..]
                .iter()
                .flat_map(Expr::parts)
                .any(|part| part.op == before.op)
        })
        && rule
            .premises
            .iter()
            .all(|premise| !premise.claim.is_effect() && premise.claim != Claim::Fresh)
        && sides.all(|(before, after)| {
            before.parts().all(Expr::is_pattern) && before.replace(&changed).is_like(after)
        })
}
