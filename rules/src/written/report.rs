//! Whether the result that is reported beside a derivation is the one that it gives.

use std::borrow::Cow;

use lamcheck_proofs::Symbols;
use lamcheck_proofs::written::{Attempt, Trouble};

use super::inference::Statement;
use crate::expr::{Claim, Expr, MetaId, Op};
use crate::run::{Found, Search};
use crate::term::{Term, Terms};
use crate::{Language, Reply};

/// What the JSON of `prove` says of a whole program or query.
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    /// The line of the file, from 1.
    pub line: usize,
    /// Its result.
    pub value: Option<&'a str>,
    /// What it prints.
    pub output: Option<&'a str>,
}

impl Report<'_> {
    /// A derivation does not say which outputs were asked for, nor whether it is a program's.
    pub(super) fn check(&self, language: &Language, conclusion: &Statement) -> Attempt<()> {
        let definition = &language.definition;
        let (inputs, outputs): (Vec<_>, Vec<_>) =
            definition.signature.form(conclusion.relation).split(conclusion.terms.iter().cloned());
        let printed = match definition.has_premise(Claim::Print) {
            true => printed(language, conclusion, inputs.into(), &outputs),
            false => Some(String::new()),
        };
        let asked = [&outputs[..], &[]].into_iter().chain(outputs.chunks(1));
        let replies = asked.flat_map(|asked| {
            [Symbols::Unicode, Symbols::Ascii].map(|symbols| {
                let outputs =
                    asked.iter().map(|output| language.printer(symbols).term(output).ok());
                let (outputs, printed) = (outputs.collect::<Option<_>>()?, printed.clone()?);
                Some(Reply::Holds {
                    outputs,
                    printed,
                    has_value: true,
                    exit: None,
                    unspecified: None,
                })
            })
        });
        let fits = |reply: &Reply| {
            self.value.is_none_or(|value| reply.value().is_some_and(|own| own == value))
                && self.output.is_none_or(|output| reply.printed() == output)
        };
        if replies.flatten().any(|reply| fits(&reply)) {
            return Ok(());
        }
        let Some(program) = &definition.program else {
            return Err(misreported(printed.is_some(), &outputs));
        };
        let is_own = |claim| {
            claim
                == if conclusion.is_steps {
                    Claim::Steps(conclusion.relation)
                } else {
                    Claim::Judgment(conclusion.relation)
                }
        };
        let mut is_sure = printed.is_some();
        for premise in program.rule.premises.iter().filter(|premise| is_own(premise.claim)) {
            let term = program.rule.inputs[0]
                .meta()
                .and_then(|meta| part(meta, &premise.args, &conclusion.terms));
            let query = term.and_then(|term| {
                language
                    .query(Cow::Borrowed(&program.rule), [term.clone()].into_iter().collect())
                    .ok()
            });
            is_sure &= query.is_some();
            for (query, symbols) in
                query.iter().flat_map(|query| [(query, Symbols::Unicode), (query, Symbols::Ascii)])
            {
                match language.evaluate(query, Language::FUEL, symbols) {
                    Reply::Limit(_) => is_sure = false,
                    reply if fits(&reply) => return Ok(()),
                    _ => {}
                }
            }
        }
        Err(misreported(is_sure, &outputs))
    }
}

/// A `?` may have asked for only a part of an output.
fn misreported(is_sure: bool, outputs: &[Term]) -> Trouble {
    match is_sure && outputs.len() < 3 && outputs.iter().all(|term| term.children().is_empty()) {
        true => Trouble::wrong("`value` or `output` is not what the judgments prove"),
        false => Trouble::undecided(
            "the judgments do not show this `value` and `output`, and running does not confirm them",
        ),
    }
}

fn printed(
    Language { definition, relations, .. }: &Language,
    conclusion: &Statement,
    inputs: Terms,
    outputs: &[Term],
) -> Option<String> {
    let query = Some(&relations.0[conclusion.relation.0]).filter(|_| !conclusion.is_steps)?;
    let (fuel, deepest) = (Language::FUEL, crate::Limit::DEPTH);
    match (Search { definition, relations, query, inputs, fuel, deepest, coverage: None })
        .first(false)
    {
        Found::Answer(answer) if answer.outputs[..] == *outputs => Some(answer.printed.text()),
        _ => None,
    }
}

/// What stands in `terms` where `patterns` have `meta`.
fn part<'t>(meta: MetaId, patterns: &[Expr], terms: &'t [Term]) -> Option<&'t Term> {
    patterns.iter().zip(terms).find_map(|(pattern, term)| match pattern.op {
        Op::Meta(own, _) if own == meta => Some(term),
        Op::Node(head) if head == term.head() => part(meta, &pattern.args, term.children()),
        _ => None,
    })
}
