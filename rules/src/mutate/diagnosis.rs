//! Finds the mutants that behave as a target does.
//!
//! Those that give the target's answer to one failing program are the suspects. The target is then
//! asked about programs near that one, and about those on which the suspects differ.

use std::collections::BTreeSet;
use std::rc::Rc;

use lamcheck_proofs::Symbols;
use lamcheck_text::interrupt::is_interrupted;
use rustc_hash::FxHashSet;

use super::baseline::Baseline;
use super::blame::Split;
use super::mutants::Site;
use super::neighbours::Neighbours;
use super::{MutantId, Mutants};
use crate::ids::RuleId;
use crate::term::Term;
use crate::{Language, Reply};

/// How many smaller programs, and how many with a change or two, the target is asked about at first.
const SMALLER: usize = 16;
const NEAR: usize = 48;
/// How often it is then asked about programs that tell suspects apart, and about how many.
const ROUNDS: usize = 3;
const QUESTIONS: usize = 24;
/// They are picked from so many programs, for so many suspects.
const POOL: usize = 400;
const RIVALS: usize = 24;
/// A suspect that gets so many passing programs wrong is not looked at further.
const HOPELESS: usize = 12;
/// The most names in a diagnosis, and the most mutants that it spells out.
const NAMED: usize = 5;
const SPELT: usize = 3;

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
struct Suspect {
    id: MutantId,
    /// How many of the witnesses it has been run on.
    seen: usize,
    /// The failing programs to which it gives the target's answer, and the passing ones to which it does not.
    record: Split,
}

impl Suspect {
    /// No passing program may contradict it. A few failing ones may be due to another bug.
    fn fits(&self, all: Split) -> bool {
        self.record.passing == 0 && self.record.failing * 3 >= all.failing * 2
    }
}

struct Inquest<'a, 'b> {
    mutants: &'b mut Mutants,
    language: Rc<Language>,
    ask: Ask<'a, 'b>,
    witnesses: Vec<Witness<'a>>,
    /// The programs that the target has been asked about.
    asked: FxHashSet<Term>,
    /// The likeliest first.
    suspects: Vec<Suspect>,
}

impl Mutants {
    /// Explains the first of the `observations`, which is a small program that the target gets wrong.
    pub fn diagnose<'a>(
        &mut self,
        observations: Vec<Observation<'a>>,
        ask: Ask<'a, '_>,
    ) -> Diagnosis {
        let (language, mut observations) = (self.language.clone(), observations.into_iter());
        let (witnesses, asked, suspects) = Default::default();
        let mut inquest =
            Inquest { mutants: self, language: language.clone(), ask, witnesses, asked, suspects };
        inquest.hear(observations.next());
        let Some(first) = inquest.witnesses.first() else { return Diagnosis::default() };
        let program = first.baseline.program().cloned();
        inquest.round_up();
        inquest.hear(observations);
        if let Some((program, mut near)) = program.zip(Neighbours::new(&language, 0)) {
            near.donors
                .extend(inquest.witnesses.iter().flat_map(|own| own.baseline.program()).cloned());
            inquest.ask_nearby(&program, &mut near);
            for _ in 0..ROUNDS {
                inquest.weigh();
                inquest.tell_apart(&mut near);
            }
        }
        inquest.weigh();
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

    /// Asks the target about each of `programs` that can be written.
    fn ask(&mut self, programs: Vec<Term>) {
        let printer = self.language.printer(Symbols::Ascii);
        let texts: Vec<_> = programs.iter().filter_map(|own| printer.unchecked(own).ok()).collect();
        self.asked.extend(programs);
        if !texts.is_empty() {
            let observations = (self.ask)(&texts);
            self.hear(observations);
        }
    }

    /// Finds the suspects.
    fn round_up(&mut self) {
        let reaches =
            |id: &MutantId| self.witnesses[0].baseline.reaches(self.mutants.entries[id.index].site);
        for id in Vec::from_iter(self.mutants.ids().filter(reaches)) {
            let mut suspect = Suspect { id, seen: 0, record: Split::default() };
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
                suspect.record.failing += usize::from(agrees && observation.is_wrong);
                suspect.record.passing += usize::from(!agrees && !observation.is_wrong);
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
            let (rule, share) = (entry.site.rule(), |share: f64| -(share * 1e6) as i64);
            let coverage = rule.map_or(0.0, |rule| Split::by(rule, &self.witnesses).suspicion(all));
            let is_aside = rule.is_some_and(|rule| !self.is_answering(rule));
            let record = share(suspect.record.suspicion(all));
            (!suspect.fits(all), record, is_aside, entry.rarity, share(coverage))
        });
        self.suspects = suspects;
    }

    fn is_answering(&self, RuleId(id, _): RuleId) -> bool {
        self.mutants.answering.contains(id.0)
    }

    /// Up to `count` of `baselines` that have not been asked about. Few are without a derivation.
    fn novel(&self, baselines: impl Iterator<Item = Baseline>, count: usize) -> Vec<Baseline> {
        let (mut seen, mut stuck) = (FxHashSet::default(), 0);
        let is_novel = |baseline: &Baseline| {
            stuck += usize::from(baseline.right.is_none());
            (baseline.right.is_some() || stuck * 4 <= count)
                && baseline.program().is_some_and(|program| {
                    !self.asked.contains(program) && seen.insert(program.clone())
                })
        };
        baselines.filter(is_novel).take(count).collect()
    }

    fn ask_nearby(&mut self, program: &Term, near: &mut Neighbours) {
        let smaller = near.random.smaller(program, near.sort).take(SMALLER * 20);
        let smaller = smaller.filter_map(|own| Baseline::of_program(&self.language, own));
        let mut baselines = self.novel(smaller.filter(Baseline::is_specified), SMALLER);
        self.asked.extend(baselines.iter().flat_map(Baseline::program).cloned());
        let changed = (0..NEAR * 20).filter_map(|i| near.baseline(program, 1 + i % 3 / 2));
        baselines.extend(self.novel(changed, NEAR));
        self.ask(baselines.iter().flat_map(Baseline::program).cloned().collect());
    }

    /// Asks about programs that some of the likeliest suspects get wrong, and others do not.
    fn tell_apart(&mut self, near: &mut Neighbours) {
        let Some(best) = self.suspects.first() else { return };
        let is_rival = |own: &&Suspect| own.record.passing <= best.record.passing;
        let rivals = self.suspects.iter().filter(is_rival).take(RIVALS);
        let rivals: Vec<_> = rivals.map(|suspect| suspect.id).collect();
        let pool = self.pool(near);
        let mut verdicts = vec![Vec::new(); pool.len()];
        for id in rivals {
            let site = self.mutants.entries[id.index].site;
            self.mutants.with(id, |mutant| {
                for (baseline, verdicts) in pool.iter().zip(&mut verdicts) {
                    let found = baseline.deviation(mutant, site);
                    verdicts.push(found.map(
                        |found| match baseline.reply(&self.language, &found) {
                            Reply::Limit(_) => Reply::Limit(crate::Limit::Fuel),
                            reply => reply,
                        },
                    ));
                }
            });
        }
        // Programs that part the rivals in the same way are taken in turn with those that do not.
        let mut partitions = std::collections::BTreeMap::new();
        let mut ranked = Vec::new();
        for (baseline, verdicts) in pool.iter().zip(&verdicts) {
            let class = |own: &Option<Reply>| verdicts.iter().position(|other| other == own);
            let partition = Vec::from_iter(verdicts.iter().map(|own| own.as_ref().and(class(own))));
            if let (Some(program), true) =
                (baseline.program(), verdicts.iter().any(Option::is_some))
            {
                let classes = BTreeSet::from_iter(&partition).len();
                let turn = partitions.entry(partition).or_insert(0);
                *turn += 1;
                ranked.push(((*turn, std::cmp::Reverse(classes)), program.clone()));
            }
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        self.ask(ranked.into_iter().map(|(_, program)| program).take(QUESTIONS).collect());
    }

    /// New programs: most are near one that fails, and some near a donor.
    fn pool(&self, near: &mut Neighbours) -> Vec<Baseline> {
        let failing = self.witnesses.iter().filter(|own| own.observation.is_wrong);
        let failing: Vec<_> = failing.flat_map(|own| own.baseline.program()).cloned().collect();
        let baselines = (0..POOL * 5).take_while(|_| !is_interrupted()).filter_map(|i| {
            let origins = if i % 4 == 0 { &near.donors } else { &failing };
            let origin = near.random.rng.choice(origins)?.clone();
            near.baseline(&origin, 1 + i % 3)
        });
        self.novel(baselines, POOL)
    }

    fn conclude(&self) -> Diagnosis {
        let all = Split::of(&self.witnesses);
        let most = self.suspects.first().map_or(0, |best| best.record.failing);
        let fitting =
            self.suspects.iter().filter(|own| own.fits(all) && own.record.failing == most);
        let fitting: Vec<_> = fitting.map(|suspect| suspect.id).collect();
        let blamed = self.blamed(all);
        let mut names: Vec<_> = fitting.iter().map(|id| id.rule).collect();
        if most < all.failing || fitting.is_empty() {
            names.extend(blamed.iter().map(|rule| self.mutants.name_of(*rule)));
        }
        let mut seen = FxHashSet::default();
        let rules = names.into_iter().filter(|name| seen.insert(*name)).take(NAMED).collect();
        let lines = match &fitting[..] {
            [] => self.tell_blame(blamed.first().copied(), all),
            fitting => self.tell_fit(fitting, most, all),
        };
        Diagnosis { rules, fitting, explanation: lines.join("\n") }
    }

    /// The rules that the first program uses, the likeliest first. Each is judged by the programs
    /// that use it, and by how near its best mutant comes to the target.
    fn blamed(&self, all: Split) -> Vec<RuleId> {
        let site = |suspect: &Suspect| self.mutants.entries[suspect.id.index].site;
        let mut rules: BTreeSet<_> =
            self.witnesses[0].baseline.coverage.used.keys().copied().collect();
        rules.extend(self.suspects.iter().map(site).filter_map(Site::rule));
        let score = |rule: RuleId| {
            let own = self.suspects.iter().filter(|own| site(own).rule() == Some(rule));
            let nearest = own.map(|own| own.record.suspicion(all)).fold(0.0, f64::max);
            let score = Split::by(rule, &self.witnesses).suspicion(all) + nearest;
            if self.is_answering(rule) { score } else { score * 0.9 }
        };
        let mut scored: Vec<_> = rules.into_iter().map(|rule| (score(rule), rule)).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let best = scored.first().map_or(0.0, |(score, _)| *score);
        scored.into_iter().filter(|(score, _)| *score >= best * 0.7).map(|(_, rule)| rule).collect()
    }

    fn as_if(&self, id: MutantId) -> String {
        let mutant = self.mutants.get(id);
        format!("as if {} ({})", mutant.explanation, mutant.place)
    }

    fn tell_fit(&self, fitting: &[MutantId], explained: usize, all: Split) -> Vec<String> {
        // One of each rule comes before a second of any.
        let mut seen = FxHashSet::default();
        let (firsts, others): (Vec<_>, Vec<_>) =
            fitting.iter().partition(|id| seen.insert(id.rule));
        let words = ["behaves"].into_iter().chain(std::iter::repeat("or"));
        let spelt = words.zip(firsts.into_iter().chain(others).take(SPELT));
        let mut lines: Vec<_> =
            spelt.map(|(word, id)| format!("{word} {}", self.as_if(id))).collect();
        if fitting.len() > SPELT {
            lines.push(format!("or as {} more of the mutants", fitting.len() - SPELT));
        }
        let Split { failing, passing } = all;
        lines.push(match failing - explained {
            0 => format!("on all the programs tried: {failing} failing, {passing} passing"),
            _ => format!(
                "on {explained} of {failing} failing programs and {passing} of {passing} passing; \
                 the rest may show another bug"
            ),
        });
        lines
    }

    fn tell_blame(&self, rule: Option<RuleId>, all: Split) -> Vec<String> {
        let mut lines = vec!["no mutant of the rules behaves as the target does".to_owned()];
        let Some(rule @ RuleId(id, position)) = rule else { return lines };
        let (name, Split { failing, passing }) =
            (self.mutants.name_of(rule), Split::by(rule, &self.witnesses));
        let place =
            self.language.sources.place(self.language.definition.rules[id.0][position].span);
        lines.push(format!(
            "look first at {name} ({place}), which {failing} of {} failing programs use, \
             and {passing} of {} passing",
            all.failing, all.passing
        ));
        lines
    }
}
