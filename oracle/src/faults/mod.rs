//! Known faults: wrong semantics that can be run, so that a target can be compared with them.

mod catalogue;
mod de_bruijn;
mod expansion;
mod frames;
mod model;
mod named;

use std::io;
use std::time::Duration;

pub use catalogue::CATALOGUE;
use lamcheck_evaluators::{Environments, Evaluator, Meter, SmallStep};
use lamcheck_semantics::{Dialect, Fuel, Notation, Outcome, Strategy};

use crate::{Diff, DiffReport, End, Features, Prints, Reply, Target};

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
    mechanism: Mechanism,
}

#[derive(Clone, Copy, Debug)]
enum Mechanism {
    /// An interpreter with environments that slips in any dialect.
    Model(model::Slip),
    /// One that slips in something that only Scheme has.
    SchemeModel(model::Slip),
    Expansion(expansion::Slip),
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
        CATALOGUE.iter().find(|fault| fault.name == name)
    }

    /// The dialect and the strategy in which it is most at home.
    #[doc(hidden)]
    pub fn home(&self) -> (Dialect, Strategy) {
        match self.mechanism {
            Mechanism::Model(model::Slip::PredZeroIsStuck) => (Dialect::Lambda, Strategy::Value),
            Mechanism::Model(_) | Mechanism::SchemeModel(_) | Mechanism::Expansion(_) => {
                (Dialect::Scheme, Strategy::Value)
            }
            Mechanism::Named(_) | Mechanism::DeBruijn(_) | Mechanism::Applicative => {
                (Dialect::Lambda, Strategy::Normal)
            }
            Mechanism::Eager => (Dialect::Hyperlisp, Strategy::Need),
        }
    }

    /// Whether an interpreter of `dialect` under `strategy` can have it.
    #[doc(hidden)]
    pub fn applies_to(&self, dialect: Dialect, strategy: Strategy) -> bool {
        match self.mechanism {
            Mechanism::Model(_) => strategy == Strategy::Value,
            Mechanism::Eager => matches!(strategy, Strategy::Name | Strategy::Need),
            Mechanism::Named(_) | Mechanism::DeBruijn(_) => {
                dialect == Dialect::Lambda && strategy.is_strong() && strategy != Strategy::Head
            }
            Mechanism::SchemeModel(_) | Mechanism::Expansion(_) | Mechanism::Applicative => {
                (dialect, strategy) == self.home()
            }
        }
    }

    /// What an interpreter with this fault makes of `source`, if that reads.
    #[doc(hidden)]
    pub fn run(&self, source: &str, dialect: Dialect) -> Option<Outcome> {
        let term = dialect.read_term(source).ok()?;
        let mut meter = Meter::new(Fuel::Betas(1000)).with_work(60_000);
        let result = match self.mechanism {
            Mechanism::SchemeModel(slip @ model::Slip::NoTailCalls) => {
                meter = Meter::new(Fuel::Betas(1_000_000));
                model::evaluate(slip, &term, &mut meter)
            }
            Mechanism::Model(slip) | Mechanism::SchemeModel(slip) => {
                model::evaluate(slip, &term, &mut meter)
            }
            Mechanism::Expansion(slip) => {
                Environments.evaluate(&expansion::expand(slip, source, &term)?, &mut meter)
            }
            Mechanism::Named(slip) => named::normalise(slip, &term, &mut meter),
            Mechanism::DeBruijn(slip) => de_bruijn::normalise(slip, &term, &mut meter),
            Mechanism::Eager => Environments.evaluate(&term, &mut meter),
            Mechanism::Applicative => SmallStep::APPLICATIVE.evaluate(&term, &mut meter),
        };
        Some(meter.outcome(result))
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
            diff.assume = diff
                .assume
                .pick(diff.assume.names().filter(|name| *name != "tail-calls"))
                .unwrap_or_default();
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
        Ok(Reply { output, errors: String::new(), end })
    }

    /// The others have too little fuel for long loops.
    fn survives_overflow(&self) -> bool {
        matches!(self.mechanism, Mechanism::SchemeModel(model::Slip::NoTailCalls))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_model_is_right_when_its_slip_does_not_apply() {
        let mechanism = Mechanism::SchemeModel(model::Slip::PredZeroIsStuck);
        let harmless = Fault { name: "", topic: "", explanation: "", mechanism };
        Diff { cases: 3000, ..harmless.diff(1) }.run(&harmless).unwrap().assert_agrees();
    }
}
