//! Finds the mutants that behave as a target does.
//!
//! Those that give the target's answer to one failing program are the suspects. The target is then
//! asked about programs near that one, and about those on which the suspects differ.

use std::rc::Rc;

use lamcheck_proofs::Symbols;
use lamcheck_text::interrupt::is_interrupted;
use rustc_hash::FxHashSet;

use super::baseline::Baseline;
use super::blame::Split;
use super::neighbours::Neighbours;
use super::{MutantId, Mutants};
use crate::programs::{Pool, Programs};
use crate::term::Term;
use crate::{Language, Reply};

/// How often the target is asked about programs that tell suspects apart.
const ROUNDS: usize = 3;
/// A suspect that gets so many passing programs wrong is not looked at further.
const HOPELESS: usize = 12;

/// What a target did with a program.
#[doc(hidden)]
pub struct Observation<'a> {
    /// In the language's own syntax.
    pub program: String,
    pub is_wrong: bool,
    /// Whether it would have been right if the rules had replied this, in ASCII.
    pub agrees: Box<dyn Fn(&Reply) -> bool + 'a>,
}

/// Runs programs on the target, and leaves out those that it cannot be judged on.
type Ask<'a, 'b> = &'b mut dyn FnMut(&[String]) -> Vec<Observation<'a>>;

/// What is to blame for a failing program.
#[derive(Clone, Debug, Default)]
pub struct Diagnosis {
    /// The names of rules and functions, the likeliest first.
    pub rules: Vec<&'static str>,
    /// The mutants that behave as the target does, the likeliest first.
    pub fitting: Vec<MutantId>,
    /// All that in sentences, one to a line.
    pub explanation: String,
}

pub struct Witness<'a> {
    pub observation: Observation<'a>,
    pub baseline: Baseline,
}

/// A mutant that gives the target's answer to the first program.
pub struct Suspect {
    pub id: MutantId,
    /// How many of the witnesses it has been run on.
    seen: usize,
    /// The failing programs to which it gives the target's answer, and the passing ones to which it does not.
    pub record: Split,
    /// The failing programs to which it gives another wrong answer.
    mistaken: usize,
}

impl Suspect {
    /// No passing program may contradict it. Some failing ones may, since they may meet another bug.
    fn fits(&self, all: Split) -> bool {
        let Split { failing, passing } = self.record;
        passing == 0 && self.mistaken * 8 <= failing && failing * 2 >= all.failing
    }

    /// Whether it is worth a mention, though it does not fit.
    pub fn is_near(&self, all: Split) -> bool {
        self.record.passing < HOPELESS && self.record.suspicion(all) >= 0.6
    }
}

pub struct Inquest<'a, 'b> {
    pub mutants: &'b mut Mutants,
    pub language: Rc<Language>,
    ask: Ask<'a, 'b>,
    pub witnesses: Vec<Witness<'a>>,
    /// The programs that the target has been asked about.
    pub asked: FxHashSet<Term>,
    /// The likeliest first.
    pub suspects: Vec<Suspect>,
}

impl Mutants {
    /// Explains a small program that a target gets wrong. The programs that it is asked about may
    /// have parts of those in `pool`.
    pub fn diagnose<'a>(
        &mut self,
        failure: Observation<'a>,
        pool: &Pool,
        ask: Ask<'a, '_>,
    ) -> Diagnosis {
        let (language, (witnesses, asked, suspects)) = (self.language.clone(), Default::default());
        let mut inquest =
            Inquest { mutants: self, language: language.clone(), ask, witnesses, asked, suspects };
        inquest.hear([failure]);
        let Some(first) = inquest.witnesses.first() else { return Diagnosis::default() };
        let program = first.baseline.program().cloned();
        inquest.round_up();
        let programs = Programs::new(&language);
        let donors = pool.samples.iter().filter_map(|own| programs.as_ref()?.term(own)).collect();
        if let Some((program, mut near)) = program.zip(Neighbours::new(&language, 0, donors)) {
            let nearby = inquest.nearby(&program, &mut near);
            let mut goes_on = inquest.ask(nearby);
            for _ in 0..ROUNDS {
                let telling = if goes_on { inquest.telling(&mut near) } else { Vec::new() };
                goes_on = inquest.ask(telling);
            }
        }
        inquest.conclude()
    }
}

impl<'a> Inquest<'a, '_> {
    fn hear(&mut self, observations: impl IntoIterator<Item = Observation<'a>>) {
        for observation in observations {
            if let Some(baseline) = Baseline::read(&self.language, &observation.program) {
                self.asked.extend(baseline.program().cloned());
                self.witnesses.push(Witness { observation, baseline });
            }
        }
    }

    /// Asks the target about the new ones of `programs`, and gives whether it answered.
    fn ask(&mut self, mut programs: Vec<Term>) -> bool {
        programs.retain(|program| self.asked.insert(program.clone()));
        let (printer, known) = (self.language.printer(Symbols::Ascii), self.witnesses.len());
        let texts: Vec<_> = programs.iter().filter_map(|own| printer.unchecked(own).ok()).collect();
        if !texts.is_empty() {
            let observations = (self.ask)(&texts);
            self.hear(observations);
        }
        self.weigh();
        self.witnesses.len() > known
    }

    /// Finds the suspects.
    fn round_up(&mut self) {
        let reaches =
            |id: &MutantId| self.witnesses[0].baseline.reaches(self.mutants.entries[id.index].site);
        for id in Vec::from_iter(self.mutants.ids().filter(reaches)) {
            let mut suspect = Suspect { id, seen: 0, record: Split::default(), mistaken: 0 };
            self.examine(&mut suspect);
            self.suspects.extend((suspect.record.failing > 0).then_some(suspect));
        }
    }

    /// Runs `suspect` on the witnesses that are new to it.
    fn examine(&mut self, suspect: &mut Suspect) {
        let site = self.mutants.entries[suspect.id.index].site;
        self.mutants.with(suspect.id, |mutant| {
            for Witness { observation, baseline } in &self.witnesses[suspect.seen..] {
                if suspect.record.passing >= HOPELESS || is_interrupted() {
                    break;
                }
                suspect.seen += 1;
                let Some(found) = baseline.deviation(mutant, site) else { continue };
                let agrees = (observation.agrees)(&baseline.reply(&self.language, &found));
                match (observation.is_wrong, agrees) {
                    (true, true) => suspect.record.failing += 1,
                    (true, false) => suspect.mistaken += 1,
                    (false, false) => suspect.record.passing += 1,
                    (false, true) => {}
                }
            }
        });
    }

    /// Brings the suspects up to date, and puts them in order.
    fn weigh(&mut self) {
        let mut suspects = std::mem::take(&mut self.suspects);
        suspects.iter_mut().for_each(|suspect| self.examine(suspect));
        let all = Split::of(&self.witnesses);
        suspects.sort_by_cached_key(|suspect| {
            let entry = &self.mutants.entries[suspect.id.index];
            let (rule, rank) = (entry.site.rule(), |suspicion: f64| -(suspicion * 1e6) as i64);
            let coverage = rule.map_or(0.0, |rule| Split::by(rule, &self.witnesses).suspicion(all));
            let is_aside = rule.is_some_and(|rule| !self.mutants.is_answering(rule));
            let record = rank(suspect.record.suspicion(all));
            let signature = &self.language.definition.signature;
            let is_clause = rule.is_some_and(|rule| signature.form(rule.0).is_function);
            (!suspect.fits(all), record, is_aside, entry.rarity, is_clause, rank(coverage))
        });
        self.suspects = suspects;
    }

    /// The suspects that fit, and that explain as much as any does.
    pub fn fitting(&self) -> Vec<MutantId> {
        let all = Split::of(&self.witnesses);
        let is_best = |own: &&Suspect| own.fits(all) && own.record == self.suspects[0].record;
        self.suspects.iter().filter(is_best).map(|suspect| suspect.id).collect()
    }
}
