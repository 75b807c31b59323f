//! Holds a written reduction sequence to the steps that the rules allow, which may be several.

use std::cell::RefCell;

use lamcheck_proofs::written::{
    Attempt, Objection, Reducer, Sign, Stop, Taken, Trouble, Verdict, Walk, WrittenReduction,
    WrittenStep,
};
use rustc_hash::FxHashSet;

use super::blame::Blame;
use super::phrases::Phrases;
use super::{fresh, states};
use crate::Limit;
use crate::expr::{Claim, Premise, Rule};
use crate::ids::RelationId;
use crate::stepping::{Rest, State, Stepper, Transition};
use crate::term::{Term, Terms};

/// How many states the search for the far side of `→*` may visit.
const VISITED: usize = 10_000;

/// The sequences of a file.
pub struct Reductions<'a> {
    blame: Blame<'a>,
    phrases: &'a Phrases<'a>,
    /// A sequence is of the first of these that can read its first term.
    judgments: &'a [RelationId],
    /// The text that was read last, since a line with `→*` is held to each term on the way.
    last: RefCell<Option<(String, Place)>>,
}

/// A state of a judgment. After an arrow it may lack the inputs that stay as they are.
#[derive(Clone)]
pub struct Place(RelationId, State);

pub struct Move(RelationId, Transition);

fn undecided(limit: Limit) -> Trouble {
    Trouble::undecided(limit.to_string())
}

/// Each of `steps` has the position of the one before it, which is an earlier one.
fn way_to_last(steps: Vec<(Transition, Option<usize>)>) -> Vec<Transition> {
    let (mut way, mut wanted) = (Vec::new(), steps.len().checked_sub(1));
    for (i, (step, from)) in steps.into_iter().enumerate().rev() {
        if wanted == Some(i) {
            way.push(step);
            wanted = from;
        }
    }
    way.reverse();
    way
}

impl<'a> Reductions<'a> {
    pub fn new(
        blame: Blame<'a>,
        phrases: &'a Phrases<'a>,
        judgments: &'a [RelationId],
    ) -> Reductions<'a> {
        Reductions { blame, phrases, judgments, last: RefCell::default() }
    }

    fn stepper(&self, judgment: RelationId) -> Stepper<'a> {
        let Blame { language, symbols } = self.blame;
        Stepper { language, judgment, wanted: None, symbols, start: State(Terms::new()) }
    }

    fn read_as(&self, judgment: RelationId, text: &str) -> Attempt<Place> {
        if let Some((known, place)) = &*self.last.borrow()
            && known == text
            && place.0 == judgment
        {
            return Ok(place.clone());
        }
        let place = Place(judgment, State(states::read(self.phrases, judgment, text)?));
        self.last.replace(Some((text.to_owned(), place.clone())));
        Ok(place)
    }

    fn start(&self, text: &str) -> Attempt<Place> {
        let (place, language) = (self.read(text)?, self.blame.language);
        let (Place(judgment, State(terms)), signature) = (&place, &language.definition.signature);
        let premise = Premise {
            claim: Claim::Judgment(*judgment),
            args: Vec::new(),
            span: Default::default(),
            for_each: None,
        };
        if let Some((other, _)) = language
            .relations
            .obstacle(&language.definition, &Rule { premises: vec![premise], ..Rule::default() })
        {
            let name = signature.form(other).name;
            return Err(Trouble::undecided(format!(
                "`{name}` cannot be run, so write each step as a numbered derivation"
            )));
        }
        let form = signature.form(*judgment);
        let partial = || {
            Trouble::unreadable(format!(
                "expected all that is before the arrow in `{}`",
                language.quote(form.span, self.blame.symbols)
            ))
        };
        (terms.len() == form.inputs.len()).then_some(place.clone()).ok_or_else(partial)
    }

    /// The step from `place` that `said` claims, or else the likeliest to be meant. `first` is one of them.
    fn meant(
        &self,
        Place(judgment, state): &Place,
        first: Transition,
        said: &WrittenStep,
    ) -> Attempt<Transition> {
        let (stepper, text) = (self.stepper(*judgment), said.term.as_deref().unwrap_or(""));
        let Place(_, State(claimed)) = self.read_as(*judgment, text)?;
        let is_named = |step: &Transition| {
            said.rules
                .iter()
                .all(|name| step.rules.iter().any(|rule| rule.eq_ignore_ascii_case(name)))
        };
        let prints =
            |step: &Transition| said.prints.as_ref().is_none_or(|text| *text == step.printed);
        let fit = |step: &Transition| (step.to.0.ends_with(&claimed), prints(step), is_named(step));
        if fit(&first) == (true, true, true) {
            return Ok(first);
        }
        let mut all = stepper.transitions(state).map_err(undecided)?;
        let found: Vec<_> = all.iter().map(|step| step.to.clone()).collect();
        all.iter_mut().for_each(|step| self.respell(state, step, &claimed));
        let best = all.into_iter().zip(found).rev().max_by_key(|(step, _)| fit(step));
        let Some((mut step, found)) = best else { return Ok(first) };
        if fit(&step) == (true, true, false) {
            // Of two derivations of one step, the search keeps only the first.
            let used = stepper.rules_between(state, &found).map_err(undecided)?;
            let own =
                |name: &String| used.iter().copied().find(|rule| rule.eq_ignore_ascii_case(name));
            step.rules =
                said.rules.iter().rev().map(own).collect::<Option<_>>().unwrap_or(step.rules);
        }
        Ok(step)
    }

    /// Gives `step` the names that `claimed` has for those that it has made up, if that is all they differ in.
    fn respell(&self, State(before): &State, step: &mut Transition, claimed: &[Term]) {
        let definition = &self.blame.language.definition;
        if definition.has_premise(Claim::Fresh)
            && let Some(terms) =
                fresh::respelled(&definition.signature, before, &step.to.0, claimed)
        {
            step.to = State(terms);
        }
    }

    /// One step or more from `place` to the term of `said`.
    fn leap(&self, Place(judgment, start): &Place, said: &WrittenStep) -> Attempt<Vec<Transition>> {
        let stepper = self.stepper(*judgment);
        let Place(_, State(claimed)) =
            self.read_as(*judgment, said.term.as_deref().unwrap_or(""))?;
        // Depth first, since most judgments are deterministic or confluent, and then breadth first.
        let (mut is_whole, mut has_choice) = (true, false);
        for is_direct in [true, false] {
            let (mut steps, mut seen) =
                (Vec::<(Transition, Option<usize>)>::new(), FxHashSet::default());
            let (mut from, mut nodes) = (None::<usize>, 0);
            loop {
                let state = from.map_or(start, |i| &steps[i].0.to).clone();
                let next = if is_direct {
                    Vec::from_iter(stepper.step(&state).ok())
                } else {
                    stepper.transitions(&state).map_err(undecided)?
                };
                has_choice |= next.len() > 1;
                for mut step in next.into_iter().filter(|step| seen.insert(step.to.clone())) {
                    self.respell(start, &mut step, &claimed);
                    nodes += step.to.size();
                    let is_there = step.to.0.ends_with(&claimed);
                    steps.push((step, from));
                    if is_there {
                        return Ok(way_to_last(steps));
                    }
                }
                let next = from.map_or(0, |i| i + 1);
                is_whole = next < VISITED && nodes < u64::from(Limit::NODES);
                if next == steps.len() || !is_whole {
                    break;
                }
                from = Some(next);
            }
            if let (false, true, Some((last, _))) =
                (is_direct, is_whole && !has_choice, steps.last())
            {
                let end = self.quote(&Place(*judgment, last.to.clone()));
                return Err(Trouble::wrong(format!("expected a term on the way to {end}")));
            }
        }
        Err(match is_whole {
            true => Trouble::wrong("no steps lead to this term"),
            false => Trouble::undecided("this term is not among the first that the steps lead to"),
        })
    }

    fn follow(&self, walk: &mut Walk<Self>) -> Result<Option<Stop<Place>>, Objection> {
        let (judgment, stepper) = (walk.term.0, self.stepper(walk.term.0));
        loop {
            let (due, place) = (walk.due()?, walk.term.clone());
            let first = match stepper.step(&place.1) {
                Ok(first) => first,
                Err(Rest::Final) => return Ok(Some(Stop::Value(place))),
                Err(Rest::Stuck) => return Ok(Some(Stop::Stuck("no rule applies".to_owned()))),
                Err(Rest::Limit(limit)) => return Ok(Some(Stop::Limit(limit.to_string()))),
            };
            let Some(said) = due else { return Ok(None) };
            let steps = match said.sign {
                Sign::Steps => self
                    .leap(&place, said)
                    .and_then(|steps| self.with_named_rules(&place, steps, said)),
                Sign::Convertible => {
                    self.leap(&place, said).map_err(|trouble| Trouble::undecided(trouble.1))
                }
                Sign::Step | Sign::Same => self.meant(&place, first, said).map(|step| vec![step]),
            };
            for step in steps.map_err(|trouble| trouble.at(said.line))? {
                walk.step(&Move(judgment, step))?;
            }
        }
    }

    /// A rule that `steps` lack may be on another way to the same term.
    fn with_named_rules(
        &self,
        Place(judgment, start): &Place,
        steps: Vec<Transition>,
        said: &WrittenStep,
    ) -> Attempt<Vec<Transition>> {
        let is_used = |name: &&String| {
            steps.iter().flat_map(|step| &step.rules).any(|rule| rule.eq_ignore_ascii_case(name))
        };
        let mut states = [start].into_iter().chain(steps.iter().map(|step| &step.to));
        let has_choice =
            |state| !self.stepper(*judgment).successors(state).is_ok_and(|all| all.len() < 2);
        let unused =
            said.rules.iter().find(|name| !is_used(name)).filter(move |_| states.any(has_choice));
        match unused {
            Some(name) => Err(Trouble::undecided(format!(
                "the first way to this term does not use {name}: write the steps out"
            ))),
            None => Ok(steps),
        }
    }
}

impl Reducer for Reductions<'_> {
    type Term = Place;
    type Step = Move;

    fn read(&self, text: &str) -> Attempt<Place> {
        let readings = self.judgments.iter().map(|judgment| self.read_as(*judgment, text));
        let none = || Err(Trouble::unreadable("the language has no such judgment `a → a′`"));
        readings
            .reduce(|first, next| first.or_else(|trouble| next.or(Err(trouble))))
            .unwrap_or_else(none)
    }

    fn spells(&self, text: &str, Place(judgment, State(terms)): &Place) -> Attempt<bool> {
        let Place(_, State(own)) = self.read_as(*judgment, text)?;
        Ok(terms.ends_with(&own) || own.ends_with(terms))
    }

    fn print(&self, Place(judgment, state): &Place) -> String {
        let form = self.blame.language.definition.signature.form(*judgment);
        let missing = form.inputs.len() - state.0.len();
        let whole = std::iter::repeat_n(Term::BLANK, missing).chain(state.0.iter().cloned());
        self.stepper(*judgment)
            .text(&State(whole.collect()), false, None)
            .map(|marked| marked.text)
            .unwrap_or_default()
    }

    fn size_and_bulk(&self, Place(_, state): &Place) -> (u64, u64) {
        (state.size(), state.size())
    }

    fn taken(&self, Move(judgment, step): &Move) -> Taken<Place> {
        let lamcheck_proofs::Step { rule, via, .. } = step.describe();
        let (term, rules) =
            (Place(*judgment, step.to.clone()), [rule].into_iter().chain(via).collect());
        Taken { term, rules, printed: step.printed.clone(), read: None }
    }

    fn caption(&self, Move(_, step): &Move) -> String {
        step.describe().caption(self.blame.symbols)
    }

    fn check(&self, written: &WrittenReduction) -> Verdict {
        let start = self.start(&written.start).map_err(|trouble| trouble.at(written.line))?;
        let mut walk = Walk::new(self, self.stepper(start.0).name(), written, start);
        let stop = self.follow(&mut walk)?;
        walk.finish(stop)
    }

    fn is_prose(&self, Place(_, State(terms)): &Place) -> bool {
        terms.iter().any(|term| term.free().iter().any(|name| name.as_str().len() > 1))
    }
}
