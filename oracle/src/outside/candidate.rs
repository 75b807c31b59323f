//! A known fault that may explain a finding, and the evidence on it so far.

use crate::Fault;
use crate::defined::Trial;
use crate::generate::Area;

/// Each candidate is tried on so many more programs that it gets wrong.
pub(super) const FURTHER_PROGRAMS: usize = 8;
/// It may get up to so many, if each is about another form.
const MOST_PROGRAMS: usize = 24;
/// The variations for one candidate, over all its examples and all passes.
const VARIATIONS: usize = 600;
/// A fitted fault is also tried on so many programs that it gets right, a third from any example.
const CONTROLS: usize = 12;
/// The example that the finding itself is.
const FINDING: Option<usize> = Some(0);

pub(super) struct Candidate {
    pub fault: &'static Fault,
    /// The examples that are about what it changes.
    pub examples: Vec<usize>,
    /// Where each further program that it gets wrong came from, whether or not it has been run.
    pub origins: Vec<Option<usize>>,
    /// The same, for the programs that it gets right and that test the limits of a fitted fault.
    pub controls: Vec<Option<usize>>,
    /// Candidates of one class agree on all the programs that are waiting to be run.
    pub class: usize,
    /// For each program that has been run, whether it foresaw what the target did.
    pub foresaw: Vec<bool>,
    /// The programs that it gets wrong just as the target does.
    pub witnesses: Vec<Trial>,
    /// How many the target gets wrong in another way, and how many it gets right.
    pub misses: usize,
    pub refutations: usize,
    /// The more faults there are of its kind, the likelier one is to fit by chance, and the less is
    /// forgiven. No fault may be refuted by an example, no derived one by any program, and a
    /// fitted one must foresee everything.
    pub is_ruled_out: bool,
    /// Whether a program that it gets wrong had to be left out.
    pub is_hindered: bool,
}

impl Candidate {
    pub fn score(&self) -> usize {
        self.foresaw.iter().filter(|foresaw| **foresaw).count()
    }

    /// The values in an example matter little to a fault in control or in syntax.
    pub fn variations(&self) -> usize {
        match self.fault.area {
            None | Some(Area::Data | Area::Sharing | Area::Ports) => VARIATIONS,
            Some(_) => self.examples.len() * 3,
        }
    }

    pub fn wants(&self, origin: Option<usize>) -> bool {
        let is_new = origin.is_some() && !self.origins.contains(&origin);
        self.origins.len() < if is_new { MOST_PROGRAMS } else { FURTHER_PROGRAMS }
            || origin != FINDING && self.rests_on_the_finding()
    }

    /// Whether it blames a form, but has had only variations of the finding to get wrong. A fault
    /// in a procedure that the finding calls would explain those as well.
    pub fn rests_on_the_finding(&self) -> bool {
        let is_in_a_form = self.fault.is_derived() && !self.fault.only_defines();
        is_in_a_form && self.origins.iter().all(|origin| *origin == FINDING)
    }

    pub fn wants_control(&self, origin: Option<usize>) -> bool {
        self.fault.is_fitted()
            && origin.is_some_and(|example| self.examples.contains(&example))
            && self.controls.iter().filter(|old| **old == origin).count() < CONTROLS / 3
            && self.controls.len() < CONTROLS
    }

    /// One in four may miss, since the target may have another fault as well.
    pub fn fits(&self) -> bool {
        self.witnesses.len() >= 3 * (self.misses + self.refutations) && !self.is_ruled_out
    }
}
