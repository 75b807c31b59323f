//! Runs a case in a language from a rules file, to grade it or to bless it.

use lamcheck_proofs::Symbols;
use lamcheck_rules::{Checked, Counterexample, Language, Limit, Query, Refusal, Reply, Rest};
use lamcheck_semantics::Fuel;

use crate::grade::proof_difference;
use crate::{Case, Expected, Grade, Mismatch};

/// The nodes that all the steps of a case may have.
const MOST_NODES: u64 = 1_000_000;

/// What the rules make of a case.
struct Trial {
    /// The case, with all that was wrong in it put right.
    actual: Case,
    /// Why it has no result.
    reasons: String,
    /// Why not everything could be compared.
    doubt: Option<String>,
}

impl Case {
    /// Runs this case, which [has rules](Case::has_rules), in their `language`.
    pub fn run_in(&self, language: &Language) -> Grade {
        let Trial { actual, reasons, doubt } = Trial::new(self, language);
        let outcome = |case: &Case| case.expected.as_ref().map(Expected::to_string);
        let output = |case: &Case| case.output.as_ref().map(|output| format!("{output:?}"));
        let lines = |lines: &Option<Vec<String>>| lines.as_ref().map(|lines| lines.join("\n"));
        let proofs = self.proof.as_ref().zip(actual.proof.as_ref());
        let (expected_proof, proof) = proofs.and_then(|(a, b)| proof_difference(a, b)).unzip();
        let pairs = [
            ("outcome", outcome(self), outcome(&actual)),
            ("output", output(self), output(&actual)),
            ("steps", lines(&self.steps), lines(&actual.steps)),
            ("rules", lines(&self.rules), lines(&actual.rules)),
            ("proof", expected_proof, proof),
        ];
        let mismatch = |(key, expected, actual): (_, Option<String>, Option<String>)| {
            let actual = actual.unwrap_or_default();
            let actual = if key == "outcome" { format!("{actual}\n{reasons}") } else { actual };
            let (expected, actual) = (expected.unwrap_or("nothing".into()), actual.trim().into());
            Mismatch { key, evaluators: vec!["rules"], expected, actual }
        };
        let differing = pairs.into_iter().filter(|(_, expected, actual)| expected != actual);
        Grade::of(differing.map(mismatch).collect(), doubt)
    }

    /// This case as the rules have it, with the keys that are `blank` filled in.
    pub(crate) fn corrected_in(
        &self,
        language: &Language,
        blank: impl Fn(&str) -> bool,
    ) -> Result<Case, &'static str> {
        let mut asked = self.clone();
        asked.steps = asked.steps.or(blank("steps").then(Vec::new));
        asked.rules = asked.rules.or(blank("rules").then(Vec::new));
        asked.proof = asked.proof.or(blank("proof").then(String::new));
        let Trial { actual, doubt, .. } = Trial::new(&asked, language);
        match &actual.expected {
            _ if doubt.is_some() => Err("not all of it can be run"),
            same if *same == self.expected => Ok(actual),
            Some(Expected::Syntax) => Err("its term does not read"),
            None | Some(Expected::Value(_) | Expected::NoRule | Expected::Exit(_)) => Ok(actual),
            _ => Err("it does not finish"),
        }
    }
}

impl Trial {
    fn new(case: &Case, language: &Language) -> Trial {
        let mut trial = Trial { actual: case.clone(), reasons: String::new(), doubt: None };
        let ran = match language.check_claim(&case.term, trial.fuel()) {
            Some(checked) => checked.map(|checked| trial.take(&checked)),
            None => language.read(&case.term, 0).map(|query| trial.run(&query, language)),
        };
        match ran {
            Ok(()) => {}
            Err(Refusal::Unrunnable(reason)) => trial.doubt = Some(reason.to_string()),
            Err(Refusal::Unreadable(remark)) if remark.is_limit() => {
                trial.doubt = Some(remark.message)
            }
            Err(Refusal::Unreadable(remark)) => {
                trial.actual.expected = Some(Expected::Syntax);
                trial.reasons = format!("{remark}\n{}", remark.help.as_deref().unwrap_or_default());
            }
        }
        trial
    }

    fn fuel(&self) -> u64 {
        if let Fuel::Betas(fuel) = self.actual.fuel { fuel } else { u64::MAX }
    }

    /// Takes what became of an instance of a property. It is true unless it is a counterexample.
    fn take(&mut self, Checked { tallies, findings, .. }: &Checked) {
        if tallies.values().any(|tally| tally.undecided > 0) {
            self.doubt = Some("the search met a limit".to_owned());
        } else {
            self.actual.expected = Some(Expected::Value(findings.is_empty().to_string()));
            self.reasons.extend(findings.iter().map(Counterexample::reasons));
        }
    }

    fn run(&mut self, query: &Query, language: &Language) {
        let (fuel, symbols) = (self.fuel(), Symbols::Unicode);
        let reply = language.evaluate(query, fuel, symbols);
        let (expected, mut printed) = (&mut self.actual.expected, reply.printed().to_owned());
        match (&reply, &*expected) {
            _ if let Some(exit) = reply.exit() => {
                (self.reasons, *expected) =
                    (exit.message.clone(), Some(Expected::Exit(exit.status)));
            }
            (Reply::Holds { outputs, has_value: true, .. }, Some(Expected::Value(text)))
                if language.spells(text, outputs) => {}
            (Reply::NoRule, _) => {
                let explanation = language.explain(query, fuel, symbols);
                (self.reasons, printed) = (explanation.reasons, explanation.printed);
                *expected = Some(Expected::NoRule);
            }
            (Reply::Limit(limit @ Limit::Cycle), _) => {
                (self.reasons, *expected) = (limit.to_string(), Some(Expected::Diverges));
            }
            (Reply::Limit(Limit::Fuel), _)
            | (
                Reply::Limit(Limit::Work | Limit::Depth | Limit::Memory),
                Some(Expected::Diverges),
            ) => {
                self.reasons = format!("no result within the case's fuel of {}", self.actual.fuel);
                *expected = Some(Expected::Diverges);
            }
            (Reply::Limit(limit), _) => self.doubt = Some(limit.to_string()),
            _ => *expected = reply.value().map(Expected::Value),
        }
        if self.actual.expected.is_none() && self.doubt.is_none() {
            self.actual.output.get_or_insert_default();
        }
        if let Some(output) = &mut self.actual.output {
            match reply {
                Reply::Limit(_) => {
                    self.doubt = Some("a search that meets a limit has no output".into())
                }
                _ => *output = printed,
            }
        }
        if self.actual.steps.is_some() || self.actual.rules.is_some() {
            self.doubt = self.step(language).err().or(self.doubt.take());
        }
        if let Some(written) = &mut self.actual.proof {
            let is_ascii = written.is_ascii() && !written.is_empty();
            let proofs = |symbols| {
                let proofs = language.prove(query, fuel, symbols).proofs;
                proofs.iter().map(|proof| proof.numbered()).collect::<Vec<_>>().join("\n")
            };
            match proofs(if is_ascii { Symbols::Ascii } else { symbols }) {
                none if none.is_empty() => self.doubt = Some("it has no proof to compare".into()),
                proof if proof_difference(written, &proof).is_some() => *written = proof,
                _ => {}
            }
        }
    }

    fn step(&mut self, language: &Language) -> Result<(), String> {
        let stepper = language.stepper(&self.actual.term, 0, None, Symbols::Unicode);
        let stepper = stepper.map_err(|refusal| match refusal {
            Refusal::Unreadable(remark) => remark.message,
            Refusal::Unrunnable(reason) => reason.to_string(),
        })?;
        let (mut state, mut nodes) = (stepper.start.clone(), 0);
        let (mut steps, mut rules) = (Vec::new(), Vec::new());
        while (steps.len() as u64) < self.fuel() {
            let step = match stepper.step(&state) {
                Ok(step) => step,
                Err(Rest::Limit(limit)) => return Err(limit.to_string()),
                Err(Rest::Final | Rest::Stuck) => break,
            };
            rules.push(step.describe().rule.to_owned());
            (nodes, state) = (nodes + step.to.size(), step.to);
            if nodes > MOST_NODES {
                return Err("its steps are too many to compare".to_owned());
            }
            let text = stepper.text(&state, false, None).map_err(|limit| limit.to_string())?.text;
            // A step that is right keeps the case's spelling, so the diff shows only wrong ones.
            let written = self.actual.steps.as_ref().and_then(|written| written.get(steps.len()));
            let written = written.filter(|own| language.spells(own, std::slice::from_ref(&text)));
            steps.push(written.cloned().unwrap_or(text));
        }
        self.actual.steps = self.actual.steps.as_ref().and(Some(steps));
        self.actual.rules = self.actual.rules.as_ref().and(Some(rules));
        Ok(())
    }
}
