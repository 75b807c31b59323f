//! What an interpreter with a known fault would do with a program, and whether a target did that.

use lamcheck_harness::{Behaviour, Expectation, Protocol, Symptom};
use lamcheck_semantics::{Constant, Dialect, Kind, Notation};

use super::answers::{expectation, is_met_by};
use crate::Fault;
use crate::defined::{TargetLanguage, Trial, USUAL_BETAS};
use crate::faults::Program;

/// What an interpreter with some fault would do, unless it would not finish.
pub(super) type Prediction = Option<Expectation>;

impl TargetLanguage {
    pub(super) fn predictions<'f>(
        &self,
        faults: impl IntoIterator<Item = &'f Fault>,
        trial: &Trial,
    ) -> Vec<Prediction> {
        let dialect = self.profile.dialect;
        let program = Program::read(&trial.source, dialect);
        let predict = |fault: &Fault| match program.as_ref()? {
            program if !fault.concerns(program) => Some(trial.expected.clone()),
            program => {
                let outcome = fault.outcome(program).filter(|outcome| outcome.is_finished())?;
                Some(expectation(&outcome, Notation::new(dialect)))
            }
        };
        faults.into_iter().map(predict).collect()
    }

    pub(super) fn is_wrong(&self, prediction: &Prediction, trial: &Trial) -> bool {
        prediction.as_ref().is_none_or(|predicted| match predicted.value {
            _ if *predicted == trial.expected => false,
            Some(_) => !is_met_by(&trial.expected, &predicted.text(), self.profile.dialect),
            None => trial.expected.value.is_some(),
        })
    }

    pub(super) fn came_true(
        &self,
        prediction: &Prediction,
        trial: &Trial,
        did: &Behaviour,
    ) -> bool {
        let profile = &self.profile;
        match (prediction, did) {
            (Some(predicted), Behaviour::Answered(answer)) => {
                profile.accepts(predicted, answer)
                    || is_opaque_alike(&predicted.text(), answer)
                        && !profile.accepts(&trial.expected, answer)
            }
            (Some(predicted), Behaviour::Failed(Symptom::Silence, _)) => {
                predicted.value.is_none() || is_opaque_alike(&predicted.text(), "")
            }
            (Some(predicted), did) => predicted.value.is_none() && did.symptom() != Symptom::Hang,
            // A fault has too little fuel for a long program, and then predicts nothing.
            (None, _) if trial.details.betas > USUAL_BETAS => false,
            // An endless run hangs, or overflows a stack.
            (None, did) => matches!(did.symptom(), Symptom::Hang | Symptom::Crash | Symptom::Error),
        }
    }
}

/// Whether `answer` is `predicted`, but for how it writes a procedure or nothing in particular. Each
/// implementation has its own way, though none is that of a number, a boolean or a string.
fn is_opaque_alike(predicted: &str, answer: &str) -> bool {
    let Some(((before, _), (_, after))) =
        predicted.split_once("#<").zip(predicted.rsplit_once('>'))
    else {
        return false;
    };
    let middle =
        answer.trim().strip_prefix(before.trim()).and_then(|rest| rest.strip_suffix(after));
    let is_ordinary = |text: &str| {
        Dialect::Scheme.read_value(text).is_ok_and(|value| match value.kind() {
            Kind::Const(Constant::Number(_) | Constant::Bool(_) | Constant::Text(_)) => true,
            Kind::Pair(_) => !text.contains("lambda"),
            _ => false,
        })
    };
    middle.is_some_and(|middle| !is_ordinary(middle))
}
