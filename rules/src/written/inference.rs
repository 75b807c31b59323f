//! Whether a judgment follows by a rule from other judgments, and which is for which premise.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use lamcheck_proofs::written::{Attempt, Trouble};
use lamcheck_text::{NameSet, stack};
use rustc_hash::FxHashSet;

use crate::Language;
use crate::expr::{Claim, Premise, Rule};
use crate::ids::RelationId;
use crate::plan::{Check, Naming, Step};
use crate::run::{Failure, Machine, Miss, Thoroughness};
use crate::term::{Term, Terms};

/// For the functions that one use of a rule calls.
const FUEL: u64 = 2_000_000;
/// How many lines may be tried in the place of a premise, for one judgment and for all of them.
const TRIES: usize = 100_000;
const ALL_TRIES: usize = 10_000_000;

/// A judgment with all its positions.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Statement {
    pub relation: RelationId,
    /// Whether it is `a →* b`.
    pub is_steps: bool,
    pub terms: Terms,
}

impl Statement {
    /// One step is a case of any number of them.
    fn is_for(&self, premise: &Premise) -> bool {
        premise.claim == Claim::Steps(self.relation)
            || premise.claim == Claim::Judgment(self.relation) && !self.is_steps
    }
}

/// A use of a rule that is to be checked.
#[derive(Clone, Copy)]
pub struct Inference<'a> {
    pub conclusion: &'a Statement,
    pub rule: usize,
    pub lines: &'a [&'a Statement],
    /// Whether each of the lines must be a premise, or else any may be.
    pub is_cited: bool,
}

/// Why a use of a rule is not accepted.
pub enum Flaw<'a> {
    Misfit(Misfit<'a>),
    /// The rule applies, but has no use for this line.
    Extra(usize),
    Doubt(Trouble),
}

/// Where a rule stops fitting.
pub struct Misfit<'a> {
    pub check: &'a Check,
    failure: Option<Rc<Failure>>,
    /// The lines that were tried for each premise that is cited.
    pub groups: Vec<Vec<usize>>,
    /// How many of those premises it got to, and then what makes it the likeliest to be meant.
    pub rank: (usize, [bool; 3], usize),
}

impl Misfit<'_> {
    pub fn miss(&self) -> Option<&Miss> {
        self.failure.as_ref()?.misses.first()
    }

    /// Whether the rule is about the inputs of the conclusion at all.
    pub fn fits_inputs(&self) -> bool {
        self.rank.2 >= self.check.inputs_end
    }
}

/// The rules of a language, each compiled when it is first used.
pub struct Checks<'a> {
    pub language: &'a Language,
    checks: Vec<Vec<[OnceCell<Attempt<Check>>; 2]>>,
    tries: Cell<usize>,
}

impl<'a> Checks<'a> {
    pub fn new(language: &'a Language) -> Checks<'a> {
        let cells = |rules: &Vec<Rule>| rules.iter().map(|_| Default::default()).collect();
        let checks = language.definition.rules.iter().map(cells).collect();
        Checks { language, checks, tries: Cell::new(ALL_TRIES) }
    }

    pub fn rule(&self, inference: Inference) -> &'a Rule {
        &self.language.definition.rules[inference.conclusion.relation.0][inference.rule]
    }

    fn compile(&self, rule: &Rule, naming: Naming) -> Attempt<Check> {
        let Language { definition, relations, .. } = self.language;
        let calls = Rule { inputs: rule.terms().cloned().collect(), ..Rule::default() };
        if let Some((judgment, _)) = relations.obstacle(definition, &calls) {
            let name = definition.signature.form(judgment).name;
            return Err(Trouble::undecided(format!(
                "this rule calls a function that needs `{name}`, which cannot be run"
            )));
        }
        Check::new(&definition.signature, rule, naming).map_err(|error| {
            let part = self.language.sources.snippet(error.span).tidy();
            Trouble::undecided(format!(
                "this rule cannot be checked, since its lines do not show what `{part}` is"
            ))
        })
    }

    /// The lines that are the premises of `inference`.
    pub fn premises(&self, inference: Inference) -> Result<Vec<usize>, Flaw<'_>> {
        let (rule, mut best) = (self.rule(inference), None);
        let cells = &self.checks[inference.conclusion.relation.0][inference.rule];
        let premises: Vec<_> = rule.premises.iter().filter(|premise| premise.is_cited()).collect();
        let (mut extra, mut searches, mut steps) = (None, Vec::new(), 0);
        for (cell, naming) in cells.iter().zip([Naming::AsWritten, Naming::UpToAlpha]) {
            let check = cell.get_or_init(|| self.compile(rule, naming));
            let check = check.as_ref().map_err(|doubt| Flaw::Doubt(doubt.clone()))?;
            // With no binder to rename, the two are the same.
            if std::mem::replace(&mut steps, check.steps().len()) == steps && !searches.is_empty() {
                break;
            }
            let (premises, groups, tries) = (&premises[..], Vec::new(), TRIES);
            let mut search = Search {
                checks: self,
                check,
                inference,
                premises,
                groups,
                tries,
                best: None,
                extra: None,
            };
            if search.in_order().map_err(Flaw::Doubt)? {
                return Ok(search.groups.concat());
            }
            searches.push(search);
        }
        for mut search in searches {
            search.groups.clear();
            if search.go_on(false).map_err(Flaw::Doubt)? {
                return Ok(search.groups.concat());
            }
            extra = extra.or(search.extra);
            let progress =
                |misfit: &Option<Misfit>| misfit.as_ref().map(|own| (own.rank.0, own.rank.1[0]));
            if progress(&search.best) > progress(&best) {
                best = search.best;
            }
        }
        Err(match (extra, best) {
            (Some(line), _) => Flaw::Extra(line),
            (_, Some(Misfit { check, rank, .. }))
                if check.unsure_from.is_some_and(|step| step <= rank.2) =>
            {
                Flaw::Doubt(Trouble::undecided(
                    "this rule has a metavariable that its lines do not show, and no guess at it fits",
                ))
            }
            (_, Some(best)) if !may_be_renamed(&best, inference) => Flaw::Misfit(best),
            _ => Flaw::Doubt(Trouble::undecided(
                "a premise may rename the binders of this rule, which is not checked: keep their names",
            )),
        })
    }
}

/// A list of the different parts of the `pending` terms.
fn parts(mut pending: Vec<&Term>) -> Term {
    let (mut seen, mut parts) = (FxHashSet::default(), Vec::new());
    while let Some(term) = pending.pop() {
        if seen.insert(term) {
            parts.push(term.clone());
            pending.extend(term.children());
            match term {
                Term::Map(map) => {
                    pending.extend(map.entries().into_iter().flat_map(<[_; 2]>::from))
                }
                Term::Variable { name, .. } => parts.push(Term::Name(*name)),
                _ => {}
            }
        }
    }
    Term::list(parts.into_iter())
}

/// Whether the premises have a new name, and the rule a binder that checking cannot give it.
fn may_be_renamed(misfit: &Misfit, inference: Inference) -> bool {
    let mut known = NameSet::default();
    let mut terms = inference.lines.iter().flat_map(|line| &line.terms);
    misfit.check.has_fixed_binder && misfit.rank.0 > 0 && {
        inference.conclusion.terms.iter().for_each(|term| known.include(&term.names()));
        terms.any(|term| term.names().iter().any(|name| !known.contains(name)))
    }
}

/// Gives lines to the premises from left to right, and backs out of any that the rule stops at.
struct Search<'s, 'a> {
    checks: &'s Checks<'s>,
    check: &'s Check,
    inference: Inference<'a>,
    premises: &'a [&'a Premise],
    groups: Vec<Vec<usize>>,
    tries: usize,
    best: Option<Misfit<'s>>,
    extra: Option<usize>,
}

impl Search<'_, '_> {
    /// Tries the lines as they are cited, with any that are left over for the first `P₁  …  Pₙ`.
    fn in_order(&mut self) -> Attempt<bool> {
        let Inference { lines, is_cited, .. } = self.inference;
        let single = self.premises.iter().filter(|premise| premise.for_each.is_none()).count();
        let Some(mut spare) = lines.len().checked_sub(single).filter(|_| is_cited) else {
            return Ok(false);
        };
        let mut next = 0;
        for premise in self.premises {
            let end =
                next + if premise.for_each.is_some() { std::mem::take(&mut spare) } else { 1 };
            if !lines[next..end].iter().all(|line| line.is_for(premise)) {
                return Ok(false);
            }
            self.groups.push((std::mem::replace(&mut next, end)..end).collect());
        }
        Ok(spare == 0 && self.run(true)?.is_none())
    }

    /// Whether the groups so far lead to a use of the rule. `had_length` says that the last of them
    /// was of the right length before its last line came.
    fn go_on(&mut self, had_length: bool) -> Attempt<bool> {
        let cost = 1 + self.groups.last().map_or(0, Vec::len) / 4;
        let (Some(own), Some(all)) =
            (self.tries.checked_sub(cost), self.checks.tries.get().checked_sub(cost))
        else {
            return Err(Trouble::undecided(
                "there are too many ways to choose the premises: cite them in the rule's order",
            ));
        };
        self.tries = own;
        self.checks.tries.set(all);
        let (given, check) = (self.groups.len(), self.check);
        let stop = self.run(false)?;
        if stop.is_none() && self.uses_all() {
            return Ok(true);
        }
        if stop.is_some() && stop == check.gates.get(given).copied() {
            self.groups.push(Vec::new());
            let is_sequence = self.premises[given].for_each.is_some();
            if if is_sequence { self.go_on(false)? } else { self.add_line(false)? } {
                return Ok(true);
            }
            self.groups.pop();
        }
        let Some(last) =
            given.checked_sub(1).filter(|last| self.premises[*last].for_each.is_some())
        else {
            return Ok(false);
        };
        let (body, stop) = (check.loop_after(check.gates[last]), stop.unwrap_or(usize::MAX));
        // After a choice, the furthest failure may hide one that is only of the length.
        let has_choice =
            check.steps()[..body.end].iter().any(|step| matches!(step, Step::Choose { .. }));
        let is_hopeless =
            stop < body.end && if stop == body.start { had_length } else { !has_choice };
        Ok(!is_hopeless && self.add_line(stop >= body.end)?)
    }

    fn add_line(&mut self, had_length: bool) -> Attempt<bool> {
        let (last, lines) = (self.groups.len() - 1, self.inference.lines);
        let mut fitting: Vec<_> =
            (0..lines.len()).filter(|i| lines[*i].is_for(self.premises[last])).collect();
        let used = self.used();
        fitting.sort_by_key(|i| used[*i]);
        let mut tried = FxHashSet::default();
        for line in fitting {
            if tried.insert(lines[line]) {
                self.groups[last].push(line);
                if stack::guard(|| self.go_on(had_length))? {
                    return Ok(true);
                }
                self.groups[last].pop();
            }
        }
        Ok(false)
    }

    fn used(&self) -> Vec<bool> {
        let mut used = vec![false; self.inference.lines.len()];
        self.groups.iter().flatten().for_each(|line| used[*line] = true);
        used
    }

    fn uses_all(&mut self) -> bool {
        let extra = self
            .inference
            .is_cited
            .then(|| self.used().iter().position(|is_used| !is_used))
            .flatten();
        self.extra = self.extra.or(extra);
        extra.is_none()
    }

    /// The step at which the rule stops with the groups so far, unless it applies.
    fn run(&mut self, is_in_order: bool) -> Attempt<Option<usize>> {
        let (Language { definition, relations, .. }, check) = (self.checks.language, self.check);
        let Inference { conclusion, lines, is_cited, .. } = self.inference;
        let positions = |line: &usize| Term::list(lines[*line].terms.iter().cloned());
        let given = self.premises.iter().enumerate().map(|(i, premise)| match self.groups.get(i) {
            Some(group) if premise.for_each.is_some() => Term::list(group.iter().map(positions)),
            group => group.and_then(|group| group.first()).map_or(Term::BLANK, positions),
        });
        let (inputs, outputs) =
            definition.signature.form(conclusion.relation).split(conclusion.terms.iter().cloned());
        let given = given.chain(check.guesses.then(|| {
            let lines = self.groups.iter().flatten().map(|line| lines[*line]);
            parts(lines.chain([conclusion]).flat_map(|line| &line.terms).collect())
        }));
        let mut machine = Machine::new(definition, relations, Thoroughness::AllAnswers, FUEL, true);
        let solved = machine
            .solve(&check.relation, inputs.into_iter().chain(outputs).chain(given).collect());
        let solved = solved.map_err(|limit| Trouble::undecided(limit.to_string()))?;
        if !solved.answers.is_empty() {
            return Ok(None);
        }
        let miss = solved.failure.as_ref().and_then(|failure| failure.misses.first());
        let (step, premise) = miss.map_or((0, None), |miss| (miss.step, miss.premise));
        let reached = check.gates.partition_point(|gate| *gate <= step);
        let at_line =
            premise.is_some_and(|i| self.checks.rule(self.inference).premises[i].is_cited());
        let is_reused =
            |line: &usize| self.groups.iter().flatten().filter(|own| *own == line).count() > 1;
        let is_new =
            self.groups.last().and_then(|group| group.last()).is_some_and(|line| !is_reused(line));
        let is_apt = if check.gates.contains(&step) {
            !is_cited || !self.used().contains(&false)
        } else {
            is_cited && is_new
        };
        let rank = (reached, [!at_line, is_in_order, is_apt], step);
        if self.best.as_ref().is_none_or(|best| best.rank < rank) {
            self.best = Some(Misfit {
                check,
                failure: solved.failure.clone(),
                groups: self.groups.clone(),
                rank,
            });
        }
        Ok(Some(step))
    }
}
