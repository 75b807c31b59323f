//! What a program has or does that a bug may need, and where to look for a bug that needs it.

use std::collections::BTreeSet;

use lamcheck_harness::{Cause, Passing, Trigger};

use super::features::SMALL_BITS;
use crate::Language;
use crate::ids::{Head, RuleId};
use crate::programs::{Programs, Sample};
use crate::syntax::Role;

/// The most marks that a cause names.
const NEEDS: usize = 3;

/// The more general come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Stuck,
    Large,
    Uses(RuleId),
    Has(Head),
    Prints(Head),
    /// The second production is this child of the first.
    Nests(Head, usize, Head),
    /// The second rule gives the first a premise, or comes just before it.
    Meet(RuleId, RuleId),
}

impl Mark {
    pub fn all(programs: &Programs, sample: &Sample) -> BTreeSet<Mark> {
        let signature = programs.signature;
        let is_compound = |head: Head| {
            let own = signature.constructor(head);
            own.role == Role::Production && !own.children.is_empty()
        };
        let mut nests = programs.term(sample).map_or(Vec::new(), |term| programs.nestings(&term));
        nests.retain(|(outer, _, inner)| {
            is_compound(*outer) && (is_compound(*inner) || *inner == Head::NEGATIVE)
        });
        let is_form =
            |head: &&Head| signature.constructor(**head).role != Role::Link && **head != Head::NAME;
        let is_rule = |RuleId(id, _): &RuleId| !signature.form(*id).is_function;
        let pairs = sample.pairs.iter().filter(|(one, other)| is_rule(one) && is_rule(other));
        (sample.rules.iter().map(|(rule, _)| Mark::Uses(*rule)))
            .chain(sample.heads.iter().filter(is_form).copied().map(Mark::Has))
            .chain(sample.value_heads.iter().filter(is_form).copied().map(Mark::Prints))
            .chain(nests.into_iter().map(|(outer, i, inner)| Mark::Nests(outer, i, inner)))
            .chain(pairs.map(|(one, other)| Mark::Meet(*one, *other)))
            .chain((sample.widest > SMALL_BITS).then_some(Mark::Large))
            .chain((sample.reply == crate::Reply::NoRule).then_some(Mark::Stuck))
            .collect()
    }

    fn words(self, language: &Language) -> String {
        let signature = &language.definition.signature;
        let form = |head| match (head, signature.constructor(head)) {
            (Head::NEGATIVE, _) => "a negative number".to_owned(),
            (Head::NATURAL | Head::FLOAT, _) => "a number".to_owned(),
            (Head::STRING, _) => "a string".to_owned(),
            (_, own) if matches!(own.role, Role::Variable(_)) => "a variable".to_owned(),
            (_, own) => format!("`{}`", signature.describe(&own.notation).replace("\"|\"", "|")),
        };
        let rule = |rule @ RuleId(id, position)| match signature.form(id).is_function {
            true => format!("clause {} of {}", position + 1, language.definition.name_of(rule)),
            false => language.definition.name_of(rule).to_owned(),
        };
        match self {
            Mark::Stuck => "a program with no derivation".to_owned(),
            Mark::Large => format!("an integer of more than {SMALL_BITS} bits"),
            Mark::Uses(own) => rule(own),
            Mark::Has(head) => form(head),
            Mark::Prints(head) => format!("{} in the result", form(head)),
            Mark::Nests(outer, i, inner) => {
                format!("{} as part {} of {}", form(inner), i + 1, form(outer))
            }
            Mark::Meet(one, other) => format!("{} with {}", rule(one), rule(other)),
        }
    }
}

/// Where to look for a bug with `trigger`: at the few of its marks that the fewest passing programs have.
pub fn cause(language: &Language, trigger: &Trigger<Mark>, passing: &Passing<Mark>) -> Cause {
    let definition = &language.definition;
    let weight = |mark: Mark| match mark {
        Mark::Uses(RuleId(id, _)) if definition.signature.form(id).is_function => 3,
        Mark::Nests(..) | Mark::Meet(..) => 2,
        _ => 1,
    };
    let (mut needs, fewest) = (Vec::new(), passing.with(&trigger.common));
    while needs.is_empty() || needs.len() < NEEDS && passing.with(&needs) > fewest * 3 + 8 {
        let cost =
            |mark: &&Mark| (passing.with(&[&needs[..], &[**mark]].concat()) + 8) * weight(**mark);
        let Some(next) = trigger.common.iter().filter(|own| !needs.contains(own)).min_by_key(cost)
        else {
            break;
        };
        needs.push(*next);
    }
    let rules = trigger.common.iter().filter_map(|mark| match *mark {
        Mark::Uses(rule) => Some(((passing.with(&[*mark]) + 8) * weight(*mark), rule)),
        _ => None,
    });
    let rule = rules.min().map(|(_, rule)| rule);
    let span = rule.map(|RuleId(id, position)| definition.rules[id.0][position].span);
    let span = span.or(definition.program.as_ref().map(|program| program.rule.span));
    Cause {
        name: rule.map_or("program", |rule| definition.name_of(rule)),
        needs: needs.iter().map(|mark| mark.words(language)).collect(),
        clause: language.sources.place(span.unwrap_or_default()),
    }
}
