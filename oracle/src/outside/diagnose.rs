//! Names a fault: the known ones that behave as the target does, here and on further programs.

use std::collections::HashSet;
use std::io;

use lamcheck_harness::{Behaviour, Inquiry};
use lamcheck_semantics::Dialect;

use super::candidate::{Candidate, FURTHER_PROGRAMS};
use super::examples::Example;
use super::prediction::Prediction;
use crate::Fault;
use crate::defined::{TargetLanguage, Trial};
use crate::faults::Program;
use crate::generate::Area;

/// The programs that go to the target at once, after which the refuted candidates are dropped.
const ROUND: usize = 24;
const MOST_ROUNDS: usize = 6;
/// A round is cut short after so many predictions, which makes the later ones cheaper.
const ROUND_EFFORT: usize = 1200;
/// Each pass looks at a new variation of each example, and at some generated programs.
const PASSES: usize = 40;
const GENERATED_PER_PASS: usize = 64;
const AREA_PROGRAMS_PER_PASS: usize = 16;
const MOST_NAMES: usize = 3;

impl TargetLanguage {
    /// Those of the programs of one `pass` in `area` that any of `faults` concerns.
    fn about(
        &self,
        faults: &[&Fault],
        area: Area,
        seed: u64,
        pass: usize,
    ) -> impl Iterator<Item = Trial> {
        let text = move |index: usize| self.text_in_area(area, seed, index as u64, index % 48);
        let is_concerned = |text: &String| {
            let program = Program::read(text, Dialect::Scheme);
            program.is_some_and(|program| faults.iter().any(|fault| fault.concerns(&program)))
        };
        let texts = (pass * GENERATED_PER_PASS..).take(GENERATED_PER_PASS).map(text);
        texts.filter(is_concerned).filter_map(|text| self.trial(&text))
    }
}

/// A program that is waiting to be run, its example, and what each candidate predicts.
type Question = (Trial, Option<usize>, Vec<Prediction>);

/// The questioning of a target about one finding.
pub(crate) struct Diagnosis<'a> {
    pub language: &'a TargetLanguage,
    pub inquiry: &'a Inquiry<'a, TargetLanguage>,
}

impl Diagnosis<'_> {
    /// The faults that fit best, and more programs that the target gets wrong as they would.
    pub(crate) fn diagnose(
        &self,
        trial: &Trial,
        did: &Behaviour,
    ) -> io::Result<(Vec<&'static Fault>, Vec<Trial>)> {
        let is_scheme = self.language.profile.dialect == Dialect::Scheme;
        let examples = if is_scheme { Example::all(&trial.source) } else { Vec::new() };
        let (dialect, strategy) = (self.language.profile.dialect, self.language.profile.strategy);
        let listed = Fault::all().filter(|fault| fault.applies_to(dialect, strategy)).collect();
        let diagnosis = self.choose(listed, trial, did, &examples)?;
        match Program::read(&trial.source, dialect) {
            Some(program)
                if diagnosis.0.is_empty() && is_scheme && !self.inquiry.runner.is_late() =>
            {
                let mut fitted = Fault::fitted_to(&program);
                // A slip that is meant for another primitive often fails, for no reason of its own.
                let is_answered = matches!(did, Behaviour::Answered(_));
                fitted.retain(|fault| {
                    fault.applies_to(dialect, strategy)
                        && is_answered != fault.name.contains("-fails-on-")
                });
                self.choose(fitted, trial, did, &examples)
            }
            _ => Ok(diagnosis),
        }
    }

    /// The diagnosis among `faults`.
    fn choose(
        &self,
        faults: Vec<&'static Fault>,
        trial: &Trial,
        did: &Behaviour,
        examples: &[Example],
    ) -> io::Result<(Vec<&'static Fault>, Vec<Trial>)> {
        let mut candidates = self.candidates(&faults, trial, did, examples);
        let (mut seen, mut round) = (HashSet::from([trial.source.clone()]), Vec::new());
        let (mut rounds, mut effort, mut is_complete) = (0, 0, true);
        'passes: for pass in 0..PASSES {
            for (origin, trial) in self.further_programs(pass, &candidates, examples, &mut seen) {
                effort += candidates.len();
                round.extend(self.question(trial, origin, &mut candidates));
                if round.len() == ROUND
                    || effort > ROUND_EFFORT && candidates.len() > 8 && !round.is_empty()
                {
                    (rounds, effort) = (rounds + 1, 0);
                    is_complete = self.ask(&mut round, &mut candidates)? && rounds < MOST_ROUNDS;
                }
                is_complete &= !self.inquiry.runner.is_late();
                if !is_complete || candidates.is_empty() {
                    break 'passes;
                }
            }
        }
        is_complete &= self.ask(&mut round, &mut candidates)?;
        Ok(self.best(candidates, is_complete, did))
    }

    /// Those of `faults` that do with `trial` what the target `did`.
    fn candidates(
        &self,
        faults: &[&'static Fault],
        trial: &Trial,
        did: &Behaviour,
        examples: &[Example],
    ) -> Vec<Candidate> {
        let read = |example: &Example| Program::read(example.plain(), Dialect::Scheme);
        let programs: Vec<_> = examples.iter().map(read).collect();
        let candidate = |fault: &'static Fault| Candidate {
            fault,
            examples: (0..programs.len())
                .filter(|i| programs[*i].as_ref().is_some_and(|program| fault.concerns(program)))
                .collect(),
            origins: Vec::new(),
            controls: Vec::new(),
            class: 0,
            foresaw: Vec::new(),
            witnesses: Vec::new(),
            misses: 0,
            refutations: 0,
            is_ruled_out: false,
            is_hindered: false,
        };
        let predictions = self.language.predictions(faults.iter().copied(), trial);
        let fitting =
            faults.iter().zip(&predictions).filter(|(_, p)| self.language.came_true(p, trial, did));
        fitting.map(|(fault, _)| candidate(fault)).collect()
    }

    /// The programs of one pass, each with the example that it is a variation of. They are small,
    /// so that how the target's fault differs in detail from ours matters little.
    fn further_programs(
        &self,
        pass: usize,
        candidates: &[Candidate],
        examples: &[Example],
        seen: &mut HashSet<String>,
    ) -> Vec<(Option<usize>, Trial)> {
        let mut programs = Vec::new();
        for (i, example) in examples.iter().enumerate() {
            // The fewer examples a fault has, the more it depends on the values in them.
            let own = candidates.iter().filter(|candidate| candidate.examples.contains(&i));
            let count = own
                .map(|candidate| candidate.variations() / candidate.examples.len())
                .max()
                .unwrap_or(0);
            let per_pass = count.div_ceil(PASSES);
            let sources = (pass * per_pass..count).take(per_pass).map(|n| example.variation(n));
            let sources = sources.filter(|source| seen.insert(source.clone()));
            programs.extend(
                sources.filter_map(|source| Some((Some(i), self.language.trial(&source)?))),
            );
        }
        // What the examples do not show of a narrow fault, generated programs will not show either.
        let general: Vec<_> = candidates.iter().filter(|c| c.fault.area.is_none()).collect();
        let is_short = general.iter().any(|c| {
            c.wants(None) && (c.examples.len() * 3 >= examples.len() || c.rests_on_the_finding())
        });
        let count = match candidates.len() {
            _ if general.is_empty() => 0,
            _ if is_short && (pass >= PASSES / 4 || examples.is_empty()) => GENERATED_PER_PASS,
            2.. if pass < PASSES / 4 || examples.is_empty() => GENERATED_PER_PASS / 8,
            _ => 0,
        };
        let generate =
            |index: usize| self.language.general(!self.inquiry.seed, index as u64, 12 + index % 24);
        let generated = (pass * GENERATED_PER_PASS..).take(count).filter_map(generate);
        let in_areas = self.in_areas(pass, candidates, seen);
        programs.extend(generated.chain(in_areas).map(|trial| (None, trial)));
        programs
    }

    /// The programs of one pass from the areas of the `candidates`, that are about what those change.
    fn in_areas(
        &self,
        pass: usize,
        candidates: &[Candidate],
        seen: &mut HashSet<String>,
    ) -> Vec<Trial> {
        let is_due = |c: &&Candidate| c.wants(None) || candidates.len() > 1 && pass < PASSES / 4;
        let faults: Vec<_> = candidates.iter().filter(is_due).map(|c| c.fault).collect();
        let mut areas: Vec<_> = faults.iter().filter_map(|fault| fault.area).collect();
        areas.dedup();
        let of = |area| {
            self.language
                .about(&faults, area, !self.inquiry.seed, pass)
                .take(AREA_PROGRAMS_PER_PASS)
        };
        areas.into_iter().flat_map(of).filter(|trial| seen.insert(trial.source.clone())).collect()
    }

    /// `trial` as a question, if it would confirm a candidate or tell two apart.
    fn question(
        &self,
        trial: Trial,
        origin: Option<usize>,
        candidates: &mut [Candidate],
    ) -> Option<Question> {
        let predictions = self.language.predictions(candidates.iter().map(|c| c.fault), &trial);
        let wrong: Vec<_> = predictions.iter().map(|p| self.language.is_wrong(p, &trial)).collect();
        let alike = |i: usize, j: usize| {
            candidates[i].class == candidates[j].class
                && (predictions[i] == predictions[j] || !wrong[i] && !wrong[j])
        };
        let classes: Vec<_> =
            (0..candidates.len()).map(|i| (0..i).find(|j| alike(i, *j)).unwrap_or(i)).collect();
        let is_useful = candidates.iter().enumerate().any(|(i, candidate)| {
            candidate.class != classes[i]
                || if wrong[i] { candidate.wants(origin) } else { candidate.wants_control(origin) }
        });
        if !is_useful {
            return None;
        }
        // Waiting for a program that may never end would cost more than it tells.
        if predictions.contains(&None) || (self.inquiry.is_spoiled)(&trial) {
            candidates.iter_mut().zip(wrong).for_each(|(c, wrong)| c.is_hindered |= wrong);
            return None;
        }
        for (i, candidate) in candidates.iter_mut().enumerate() {
            candidate.class = classes[i];
            candidate.origins.extend(wrong[i].then_some(origin));
            let is_control = !wrong[i] && candidate.wants_control(origin);
            candidate.controls.extend(is_control.then_some(origin));
        }
        Some((trial, origin, predictions))
    }

    /// Runs `round`, and drops the candidates that do not fit. Gives whether there was time for all.
    fn ask(&self, round: &mut Vec<Question>, candidates: &mut Vec<Candidate>) -> io::Result<bool> {
        let behaviours =
            self.inquiry.runner.behaviours(&Vec::from_iter(round.iter().map(|(t, ..)| t)))?;
        let had_time = behaviours.len() == round.len();
        for ((trial, origin, predictions), did) in round.drain(..).zip(behaviours) {
            for (candidate, prediction) in candidates.iter_mut().zip(&predictions) {
                let foresaw = self.language.came_true(prediction, &trial, &did);
                candidate.foresaw.push(foresaw);
                candidate.is_ruled_out |= !foresaw && candidate.fault.is_fitted();
                match self.language.is_wrong(prediction, &trial) {
                    false => {}
                    true if foresaw => candidate.witnesses.push(trial.clone()),
                    true if self.inquiry.runner.is_right(&trial, &did) => {
                        candidate.refutations += 1;
                        candidate.is_ruled_out |= origin.is_some() || candidate.fault.is_derived();
                    }
                    true => candidate.misses += 1,
                }
            }
        }
        candidates.retain(|candidate| !candidate.is_ruled_out);
        // One that has had few of its programs may yet make up for a miss.
        candidates.retain(|c| c.fits() || c.refutations == 0 && c.misses <= 2 && c.wants(None));
        // Those that have fared alike still need telling apart.
        for i in 0..candidates.len() {
            let first = candidates.iter().position(|other| other.foresaw == candidates[i].foresaw);
            candidates[i].class = first.unwrap_or(i);
        }
        Ok(had_time)
    }

    /// Of the candidates that are confirmed, those that foresaw the most. A general fault thus wins
    /// over a narrow one just if the target is wrong elsewhere too.
    fn best(
        &self,
        mut candidates: Vec<Candidate>,
        is_complete: bool,
        did: &Behaviour,
    ) -> (Vec<&'static Fault>, Vec<Trial>) {
        // Some faults show in only a few programs, or only by looping. That is believed only if
        // neither time nor another bug is the reason that there are so few witnesses.
        let is_exact = did.answer().is_some();
        let is_rare = |c: &Candidate| {
            is_exact && !c.is_hindered || !c.fault.is_derived() && self.inquiry.is_first
        };
        candidates.retain(|c| c.fits() && (c.witnesses.len() >= 3 || is_complete && is_rare(c)));
        // Faults of one area are much alike, and a round that time has cut short may not have parted them.
        candidates.retain(|c| c.fault.area.is_none() || is_complete || c.foresaw.len() >= ROUND);
        candidates.retain(|c| !c.rests_on_the_finding());
        candidates.retain(|c| !c.fault.is_fitted() || is_complete && c.witnesses.len() >= 3);
        let most = candidates.iter().map(Candidate::score).max();
        candidates.retain(|candidate| Some(candidate.score()) == most);
        // Of derived faults that fare alike, the narrowest claims the least.
        candidates.sort_by_key(|c| c.fault.is_derived().then_some(c.examples.len()));
        let mut faults: Vec<&'static Fault> = Vec::new();
        for (i, Candidate { fault, class, .. }) in candidates.iter().enumerate() {
            // No program that the target can run tells it from an earlier one.
            let is_same = is_complete && candidates[..i].iter().any(|other| other.class == *class);
            // Faults of control that have fared alike so far may yet differ.
            let is_same = is_same && fault.area != Some(Area::Control);
            if !(is_same && fault.is_derived() || faults.iter().any(|old| old.name == fault.name)) {
                faults.push(fault);
            }
        }
        if faults.iter().any(|fault| fault.is_decoy()) {
            return (Vec::new(), Vec::new());
        }
        if faults.len() > MOST_NAMES {
            faults.truncate(if is_complete { MOST_NAMES } else { 0 });
        }
        let mut witnesses =
            candidates.into_iter().next().map_or(Vec::new(), |first| first.witnesses);
        witnesses.sort_by_key(|trial| trial.nodes);
        // Each will be shrunk, and the programs of an area are large.
        let is_in_area = faults.first().is_some_and(|fault| fault.area.is_some());
        witnesses.truncate(if is_in_area { 1 } else { FURTHER_PROGRAMS });
        (faults, witnesses)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use lamcheck_harness::Language;

    use super::*;
    use crate::{Diff, Trait};

    /// A test that may compare all that any Scheme can be asked.
    fn strictest(fault: &Fault) -> Diff {
        let mut diff = fault.diff(1);
        diff.profile.traits = Trait::ALL.to_vec();
        diff
    }

    /// A program that `fault` gets wrong.
    fn witness(
        language: &TargetLanguage,
        fault: &'static Fault,
        examples: &[(Example, Program)],
        made: &mut HashMap<Area, Vec<Option<(Trial, Program)>>>,
    ) -> Option<Trial> {
        let own: Vec<_> = examples.iter().filter(|(_, program)| fault.concerns(program)).collect();
        let variations =
            (0..300).flat_map(|i| own.iter().map(move |(example, _)| example.variation(i)));
        let generated = (0..2000).filter_map(|index| language.general(1, index, 20));
        let trials = variations.take(3000).filter_map(|source| language.trial(&source));
        let is_wrong = |trial: &Trial| language.is_misled(fault, trial) == Some(true);
        let Some(area) = fault.area else { return trials.chain(generated).find(is_wrong) };
        // The programs of an area are made once, and only as many as it takes.
        let made = made.entry(area).or_default();
        (0..5000).find_map(|i| {
            if i == made.len() {
                let text = language.text_in_area(area, 1, i as u64, 16);
                made.push(language.trial(&text).zip(Program::read(&text, Dialect::Scheme)));
            }
            let (trial, program) = made[i].as_ref()?;
            (fault.concerns(program) && is_wrong(trial)).then(|| trial.clone())
        })
    }

    fn examples() -> Vec<(Example, Program)> {
        let read = |example: Example| {
            Program::read(example.plain(), Dialect::Scheme).map(|p| (example, p))
        };
        Example::all("").into_iter().filter_map(read).collect()
    }

    #[test]
    fn every_derived_fault_gets_some_program_wrong() {
        let (any, examples) = (&crate::CATALOGUE[0], examples());
        let diff = strictest(any);
        let language = TargetLanguage::new(&diff.profile);
        let simplest = language.trial("1").unwrap();
        let mut made = HashMap::new();
        let is_idle = |fault: &&'static Fault| {
            // A pattern that does not read would make every program an error.
            let is_broken = !fault.can_run(&simplest.source);
            is_broken || witness(&language, fault, &examples, &mut made).is_none()
        };
        let idle: Vec<_> =
            Fault::all().filter(|f| f.is_derived()).filter(is_idle).map(|f| f.name).collect();
        assert_eq!(idle.join(" "), "");
    }
}
