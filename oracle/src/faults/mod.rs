//! Known faults: wrong semantics that can be run, so that a target can be compared with them.

mod catalogue;
mod de_bruijn;
mod derived;
mod expander;
mod forms;
mod frames;
mod hooks;
mod model;
mod named;
mod pattern;
mod program;
mod rewrite;
mod scopes;

use std::io;
use std::time::Duration;

pub use catalogue::CATALOGUE;
use lamcheck_evaluators::{Environments, Evaluator, Machine, Meter, SmallStep};
use lamcheck_semantics::{Dialect, Fuel, Notation, Outcome, Strategy};
pub(crate) use program::Program;

use crate::generate::Area;
use crate::{Diff, DiffReport, End, Features, Prints, Reply, Target};

/// Each costs several hundred predictions.
const MOST_FITTED_PRIMITIVES: usize = 4;

/// A fault in the core forms cannot tell what these come to in an interpreter that has it.
const OTHER_FORMS: &str = "syntax-rules guard parameterize case-lambda define-record-type let-values let*-values define-values";
/// Nor can an interpreter with frames tell that of these, though a rewriting can.
const CONTROL: &str = "make-parameter call-with-values call/cc call-with-current-continuation dynamic-wind with-exception-handler";

/// A wrong semantics.
#[derive(Debug)]
pub struct Fault {
    /// Its name.
    pub name: &'static str,
    /// What it is about.
    #[doc(hidden)]
    pub topic: &'static str,
    /// What goes wrong, in a sentence.
    pub explanation: &'static str,
    /// The area whose programs show it, if it is in one.
    pub(crate) area: Option<Area>,
    mechanism: Mechanism,
}

#[derive(Clone, Copy, Debug)]
enum Mechanism {
    /// An interpreter with environments that slips in any dialect, and most of all in this one.
    Model(&'static model::Hooks, Dialect),
    /// One that slips in something that only Scheme has.
    SchemeModel(&'static model::Hooks),
    /// One that slips only in these forms of Scheme.
    Within(&'static [forms::Form], &'static model::Hooks),
    /// One that is right until its stack is full.
    SmallStack,
    Rewrite(rewrite::Rewrite),
    Expander(expander::Slip),
    Named(named::Slip),
    DeBruijn(de_bruijn::Slip),
    /// Evaluation by value, where it should be lazy.
    Eager,
    /// Applicative order, where it should be normal order.
    Applicative,
}

impl Fault {
    /// The fault called `name`.
    pub fn named(name: &str) -> Option<&'static Fault> {
        Fault::all().find(|fault| fault.name == name).or_else(|| derived::fitted::named(name))
    }

    /// The catalogue, and then the derived faults. The variants of a fault have the same name.
    #[doc(hidden)]
    pub fn all() -> impl Iterator<Item = &'static Fault> {
        CATALOGUE.iter().chain(derived::DERIVED.iter())
    }

    /// Faults made for the primitives of `program`, if it has nothing else that could be to blame.
    pub(crate) fn fitted_to(program: &Program) -> Vec<&'static Fault> {
        use forms::Form::{Call, Lambda, Let, Quote};
        let program::Surface { forms, primitives, .. } = program.surface();
        // To see a change takes a variable.
        let changes = primitives.iter().any(|primitive| primitive.name().ends_with('!'));
        let is_plain = primitives.len() <= MOST_FITTED_PRIMITIVES
            && !program.surface().has_any(OTHER_FORMS)
            && !program.surface().has_any(CONTROL)
            && forms
                .iter()
                .all(|(form, _)| matches!(form, Call | Quote | Lambda) || changes && *form == Let);
        derived::fitted::of(|primitive| is_plain && primitives.contains(&primitive)).collect()
    }

    /// Whether it is one of those that are made for a finding.
    pub(crate) fn is_fitted(&self) -> bool {
        self.topic == derived::fitted::TOPIC || self.is_decoy()
    }

    /// Whether it is in procedures or keywords that it defines again, and in no form of the core.
    pub(crate) fn only_defines(&self) -> bool {
        matches!(self.mechanism, Mechanism::Rewrite(rewrite) if rewrite.only_defines())
    }

    /// Whether it is there only to keep a needless condition from being named.
    pub(crate) fn is_decoy(&self) -> bool {
        self.topic == derived::fitted::DECOYS
    }

    /// Whether it is outside the catalogue.
    #[doc(hidden)]
    pub fn is_derived(&self) -> bool {
        !CATALOGUE.as_ptr_range().contains(&std::ptr::from_ref(self))
    }

    /// The dialect and the strategy in which it is most at home.
    #[doc(hidden)]
    pub fn home(&self) -> (Dialect, Strategy) {
        match self.mechanism {
            Mechanism::Model(_, dialect) => (dialect, Strategy::Value),
            Mechanism::Named(_) | Mechanism::DeBruijn(_) | Mechanism::Applicative => {
                (Dialect::Lambda, Strategy::Normal)
            }
            Mechanism::Eager => (Dialect::Hyperlisp, Strategy::Need),
            _ => (Dialect::Scheme, Strategy::Value),
        }
    }

    /// Whether an interpreter of `dialect` under `strategy` can have it.
    #[doc(hidden)]
    pub fn applies_to(&self, dialect: Dialect, strategy: Strategy) -> bool {
        match self.mechanism {
            Mechanism::Model(..) => strategy == Strategy::Value,
            Mechanism::Eager => matches!(strategy, Strategy::Name | Strategy::Need),
            Mechanism::Named(_) | Mechanism::DeBruijn(_) => {
                dialect == Dialect::Lambda && strategy.is_strong() && strategy != Strategy::Head
            }
            _ => (dialect, strategy) == self.home(),
        }
    }

    /// What an interpreter with this fault makes of `source`, if that reads.
    #[doc(hidden)]
    pub fn run(&self, source: &str, dialect: Dialect) -> Option<Outcome> {
        self.outcome(&Program::read(source, dialect)?)
    }

    /// Whether `program` has the forms or the primitives that this fault is about.
    pub(crate) fn concerns(&self, program: &Program) -> bool {
        match self.mechanism {
            // Their handlers are their own, and do not see what `read` raises.
            _ if self.area == Some(Area::Control) && program.surface().has_any("read") => false,
            Mechanism::Rewrite(rewrite) if rewrite.only_defines() => {
                rewrite.concerns(program.surface())
            }
            Mechanism::Expander(_) => program.surface().has_any("syntax-rules"),
            _ if program.is_scheme && program.surface().has_any(OTHER_FORMS) => false,
            Mechanism::Rewrite(rewrite) => rewrite.concerns(program.surface()),
            _ if program.is_scheme && program.surface().has_any(CONTROL) => false,
            Mechanism::Within(forms, _) => program.surface().spans(forms).next().is_some(),
            _ => true,
        }
    }

    pub(crate) fn outcome(&self, program: &Program) -> Option<Outcome> {
        match self.concerns(program) {
            true => self.slipping(program),
            false => Some(Machine.run(&program.term, Fuel::Betas(1_000_000))),
        }
    }

    fn slipping(&self, program: &Program) -> Option<Outcome> {
        let meter = |betas| Meter::new(Fuel::Betas(betas)).with_work(betas * 60);
        let miswritten =
            |slip| rewrite::read_or_fail(&expander::miswritten(&program.source, slip)?);
        let (term, mut meter) = match self.mechanism {
            Mechanism::Expander(slip) => (&miswritten(slip)?, meter(3000)),
            Mechanism::SmallStack => (&program.term, Meter::new(Fuel::Betas(1_000_000))),
            // A rewritten program takes several steps for one of the original's.
            Mechanism::Rewrite(rewrite) => (
                &rewrite.apply(program.surface())?,
                meter(if self.area.is_some() { 30_000 } else { 3000 }),
            ),
            // Shifting makes a new node for each that it visits, and both count as work.
            Mechanism::DeBruijn(_) => (&program.term, meter(2000)),
            _ => (&program.term, meter(1000)),
        };
        let result = match self.mechanism {
            Mechanism::Model(hooks, _) | Mechanism::SchemeModel(hooks) => {
                model::evaluate(hooks, None, term, &mut meter)
            }
            Mechanism::Within(forms, hooks) => {
                let spans: Vec<_> = program.surface().spans(forms).collect();
                model::evaluate(hooks, Some(&spans), term, &mut meter)
            }
            Mechanism::SmallStack => model::evaluate(&model::RIGHT, None, term, &mut meter),
            Mechanism::Named(slip) => named::normalise(slip, term, &mut meter),
            Mechanism::DeBruijn(slip) => de_bruijn::normalise(slip, term, &mut meter),
            Mechanism::Eager => Environments.evaluate(term, &mut meter),
            Mechanism::Rewrite(_) | Mechanism::Expander(_) => Machine.evaluate(term, &mut meter),
            Mechanism::Applicative => SmallStep::APPLICATIVE.evaluate(term, &mut meter),
        };
        Some(meter.outcome(result))
    }

    /// Whether `source` has a value, even if it has nothing that this fault is about.
    #[cfg(test)]
    pub(crate) fn can_run(&self, source: &str) -> bool {
        let program = Program::read(source, Dialect::Scheme).unwrap();
        self.slipping(&program).is_some_and(|outcome| outcome.result.is_ok())
    }

    /// The test that finds it from `seed`, with every feature assumed so that no probe can.
    #[doc(hidden)]
    pub fn diff(&self, seed: u64) -> Diff {
        let (dialect, strategy) = self.home();
        let mut diff = Diff {
            seed,
            cases: 100_000,
            assume: Features::all(dialect, strategy),
            ..Diff::new(dialect)
        };
        diff.profile.strategy = strategy;
        if !self.survives_overflow() {
            diff.assume.0.remove("tail-calls");
        }
        diff
    }

    /// Looks for it with generated programs, and stops at the first that shows it.
    #[doc(hidden)]
    pub fn hunt(&self, seed: u64) -> DiffReport {
        Diff { first_only: true, ..self.diff(seed) }.run(self).unwrap_or_default()
    }
}

/// An interpreter with the fault, in its home dialect and by the usual protocol.
#[doc(hidden)]
impl Target for Fault {
    fn run(&self, program: &str, _: Duration) -> io::Result<Reply> {
        let notation = Notation::new(self.home().0).with_ascii(true);
        let mut output = String::new();
        let end = match Fault::run(self, program, notation.dialect) {
            Some(Outcome { result: Ok(value), output: printed, .. }) => {
                let prints = crate::Profile::new(notation.dialect).prints;
                output = if prints == Prints::Output { printed } else { notation.write(&value) };
                End::Success
            }
            Some(outcome) if !outcome.is_finished() => End::Timeout,
            _ => End::Failure("an error".to_owned()),
        };
        Ok(Reply::new(output, "", end))
    }

    /// The others have too little fuel for long loops.
    fn survives_overflow(&self) -> bool {
        matches!(self.mechanism, Mechanism::SmallStack)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_model_and_the_rewriter_are_right_when_they_have_no_slip() {
        let edits =
            const { &[rewrite::Edit::Arrange(&[forms::Form::Call], forms::Part::Operand, |_| {})] };
        let unchanged = Mechanism::Rewrite(rewrite::Rewrite::new(edits));
        for mechanism in [Mechanism::SchemeModel(&model::RIGHT), unchanged] {
            let harmless = Fault { name: "", topic: "", explanation: "", area: None, mechanism };
            Diff { cases: 3000, ..harmless.diff(1) }.run(&harmless).unwrap().assert_agrees();
        }
    }
}
