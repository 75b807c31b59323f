//! Says in words why a goal has no derivation: for each rule that came close, what stopped it.

use lamcheck_proofs::Symbols;
use lamcheck_text::brief;

use super::near::{Mismatch, compare};
use crate::Language;
use crate::expr::{Claim, Op, Rule};
use crate::ids::RelationId;
use crate::run::{Cause, Derivation, Failure, Miss, why_undefined};
use crate::show::Printer;
use crate::term::{Term, Terms};

/// The most characters of a term, rules of a goal, and calls within calls that are shown.
const TERM_LENGTH: usize = 100;
const RULES: usize = 8;
const CALLS: usize = 30;

pub struct Reasons<'a> {
    language: &'a Language,
    printer: Printer<'a>,
}

impl<'a> Reasons<'a> {
    pub fn new(language: &'a Language, symbols: Symbols) -> Reasons<'a> {
        Reasons { language, printer: language.printer(symbols) }
    }

    fn term(&self, term: &Term) -> String {
        self.printer
            .unchecked(term)
            .map_or_else(|_| "...".to_owned(), |text| brief(&text, TERM_LENGTH))
    }

    fn quote(&self, span: lamcheck_text::Span) -> String {
        self.language.quote(span, self.printer.symbols)
    }

    fn judgment(
        &self,
        relation: RelationId,
        is_steps: bool,
        inputs: &[Term],
        outputs: &[Term],
    ) -> String {
        let form = self.printer.definition.signature.form(relation);
        let outputs = (0..form.outputs.len())
            .map(|i| outputs.get(i).map_or("?".to_owned(), |term| self.term(term)));
        let parts = form.join(inputs.iter().map(|term| self.term(term)), outputs);
        self.printer.fill(self.printer.notation(relation, is_steps), &parts)
    }

    fn derived(&self, derivation: &Derivation) -> String {
        let Derivation { relation, rule, inputs, outputs, .. } = derivation;
        relation.map_or(String::new(), |relation| {
            self.judgment(relation, rule.is_none(), inputs, outputs)
        })
    }

    /// A line about the goal, and then one for each rule that came close.
    pub fn of_goal(&self, relation: RelationId, failure: &Failure) -> String {
        let (signature, rules) =
            (&self.printer.definition.signature, &self.language.definition.rules[relation.0]);
        let comparisons: Vec<_> =
            rules.iter().map(|rule| compare(signature, rule, &failure.inputs)).collect();
        let focus = comparisons.iter().find_map(|comparison| comparison.focus.as_ref());
        let mut text =
            format!("no rule derives `{}`", self.judgment(relation, false, &failure.inputs, &[]));
        text.extend(focus.map(|focus| format!(": it is stuck at `{}`", self.term(focus))));
        let nearest = comparisons
            .iter()
            .filter(|own| own.mismatch.is_some())
            .map(|own| own.likeness)
            .fold(1, usize::max);
        // Where a term is stuck, what the rules make of the values in it is beside the point.
        let is_apt = |miss: &&Miss| {
            focus.is_none() || miss.focus.as_ref().is_none_or(|own| !signature.is_value(own))
        };
        let lines =
            rules.iter().zip(&comparisons).enumerate().filter_map(|(i, (rule, comparison))| {
                let reason = match failure.misses.iter().filter(is_apt).find(|miss| miss.rule == i)
                {
                    Some(miss) => self.of_miss(rule, miss),
                    None => self.of_mismatch(
                        rule,
                        comparison.mismatch.as_ref().filter(|own| {
                            comparison.likeness >= nearest || own.earlier.is_some()
                        })?,
                    ),
                };
                Some(format!("\n  {} {reason}", rule.name))
            });
        let lines: Vec<_> = lines.collect();
        match lines.len() {
            0 => text + "\n  no rule has a conclusion of this shape",
            1..=RULES => text + &lines.concat(),
            count => {
                format!("{text}{}\n  and {} more rules", lines[..RULES].concat(), count - RULES)
            }
        }
    }

    fn of_mismatch(&self, rule: &Rule, Mismatch { pattern, term, earlier }: &Mismatch) -> String {
        let (conclusion, own, term) =
            (self.quote(rule.span), self.quote(pattern.span), self.term(term));
        let difference = match (&pattern.op, earlier) {
            (_, Some(earlier)) => {
                format!("`{own}` cannot be both `{}` and `{term}`", self.term(earlier))
            }
            (Op::Meta(_, sort), _) => format!(
                "`{term}` is not of sort `{}`",
                self.printer.definition.signature.sort(*sort).written
            ),
            (Op::Constant(_), _) => format!("`{term}` is not `{own}`"),
            _ => format!("`{term}` does not match `{own}`"),
        };
        format!("is about `{conclusion}`, but {difference}")
    }

    /// "needs …, but …"
    pub fn of_miss(&self, rule: &Rule, miss: &Miss) -> String {
        let premise = miss.premise.map(|premise| &rule.premises[premise]);
        let needed = match premise {
            Some(premise) => format!("needs `{}`", self.quote(premise.span)),
            None if miss.is_at_end && miss.is_of_query => {
                format!("would print `{}`", self.quote(rule.outputs[0].span))
            }
            None if miss.is_at_end => format!("would conclude `{}`", self.quote(rule.span)),
            None => format!("is about `{}`", self.quote(rule.span)),
        };
        let outputs = |relation| {
            self.printer
                .definition
                .signature
                .form(relation)
                .split(premise.iter().flat_map(|p| &p.args))
                .1
        };
        // The inputs of a judgment show in the judgment itself.
        let is_told = |meta| match (&miss.cause, premise.map(|premise| premise.claim)) {
            (Cause::Underivable(_) | Cause::Undefined(..), _) => false,
            (
                Cause::OtherOutputs(_) | Cause::Unreached(..),
                Some(Claim::Judgment(relation) | Claim::Steps(relation)),
            ) => outputs(relation).iter().any(|output| output.metas().any(|own| own == meta)),
            _ => true,
        };
        let values = miss.bindings.iter().filter(|(meta, _)| is_told(*meta)).map(|(meta, term)| {
            let name = &rule.metavariables[meta.0].written;
            let name = if self.printer.symbols == Symbols::Ascii {
                crate::token::ascii(name)
            } else {
                name.clone()
            };
            format!("{name} = `{}`", self.term(term))
        });
        let values = values.collect::<Vec<_>>().join(", ");
        let values = if values.is_empty() { values } else { format!(" with {values}") };
        format!(
            "{needed}{values}, but {}",
            self.of_cause(miss, premise.map(|premise| premise.claim))
        )
    }

    pub fn of_cause(&self, miss: &Miss, claim: Option<Claim>) -> String {
        match &miss.cause {
            Cause::Underivable(failure) => {
                let goal = failure
                    .relation
                    .map(|relation| self.judgment(relation, false, &failure.inputs, &[]));
                format!("no rule derives `{}`", goal.unwrap_or_default())
            }
            Cause::OtherOutputs(derivation) => {
                format!("the rules give `{}`", self.derived(derivation))
            }
            Cause::Unreached(steps, _) => format!("the steps end with `{}`", self.derived(steps)),
            Cause::Undefined(function, inputs) => self.of_call(*function, inputs),
            Cause::Absent(key) => format!("the map has nothing for `{}`", self.term(key)),
            Cause::Mismatch(term) if claim == Some(Claim::Equal) => {
                format!("one side is `{}`, which the other does not match", self.term(term))
            }
            Cause::Mismatch(term) => format!("`{}` does not match", self.term(term)),
            Cause::Unsorted(term, sort) => {
                format!(
                    "`{}` is not of sort `{}`",
                    self.term(term),
                    self.printer.definition.signature.sort(*sort).written
                )
            }
            Cause::NotPrinted(due) => {
                let [own, due] = [&miss.printed.text(), due].map(|text| brief(text, TERM_LENGTH));
                format!("it prints {own:?}, not {due:?}")
            }
            Cause::Lengths => "its sequences differ in length".to_owned(),
            Cause::False if claim == Some(Claim::Closed) => {
                let free = miss
                    .bindings
                    .iter()
                    .flat_map(|(_, term)| term.free().iter().collect::<Vec<_>>());
                let first = free.map(|key| key.as_str().split(' ').next().unwrap_or("")).min();
                first.map_or("it is not closed".to_owned(), |name| format!("`{name}` is free"))
            }
            Cause::False if claim.is_some() => "that is false".to_owned(),
            Cause::False if miss.is_at_end => "that has no value".to_owned(),
            Cause::False => "that does not match".to_owned(),
        }
    }

    /// The call that has no result, and the innermost one that it needed and that has none either.
    fn of_call(&self, function: RelationId, inputs: &Terms) -> String {
        let call =
            |(function, inputs): &(RelationId, Terms)| self.judgment(*function, false, inputs, &[]);
        let (outer, mut inner, mut reason) = ((function, inputs.clone()), None, None);
        for _ in 0..CALLS {
            let (function, inputs) = inner.clone().unwrap_or(outer.clone());
            let Some(failure) = why_undefined(
                &self.language.definition,
                &self.language.relations,
                function,
                inputs,
            ) else {
                break;
            };
            match failure.misses.last() {
                Some(Miss { cause: Cause::Undefined(function, inputs), .. }) => {
                    inner = Some((*function, inputs.clone()))
                }
                Some(miss) => {
                    let clause = &self.language.definition.rules[function.0][miss.rule];
                    reason =
                        Some(format!("its last clause to match {}", self.of_miss(clause, miss)));
                    break;
                }
                None => {
                    reason = Some("no clause matches".to_owned());
                    break;
                }
            }
        }
        let inner =
            inner.map_or(String::new(), |inner| format!(", since `{}` has none", call(&inner)));
        format!(
            "`{}` has no result{inner}{}",
            call(&outer),
            reason.map_or(String::new(), |reason| format!(": {reason}"))
        )
    }
}
