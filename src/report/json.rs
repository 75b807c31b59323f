//! The JSON of `eval`, `step` and `prove`. Other programs read these keys: add, but never change.

use lamcheck_proofs::{Proof, Role};
use lamcheck_rules::{Language, Reply, Stepper, Transition};
use lamcheck_semantics::{
    self as semantics, Constant, Event, Notation, OutcomeKind, Strategy, Term,
};
use serde::Serialize;

use super::steps;
use crate::report::version::VERSION;
use crate::rules::halt::Halt;

#[derive(Serialize)]
pub struct Outcome {
    outcome: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    output: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    betas: Option<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    others: Vec<String>,
    /// The exit status that the rules give a program that fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unspecified: Option<String>,
}

impl Outcome {
    pub fn new(outcome: &semantics::Outcome, notation: Notation) -> Outcome {
        let value = outcome
            .result
            .as_ref()
            .ok()
            .filter(|v| v.as_constant() != Some(&Constant::Unspecified));
        Outcome {
            outcome: outcome.kind().name(),
            value: value.map(|value| notation.write(value)),
            error: outcome.error().map(|class| class.name()),
            message: outcome.result.as_ref().err().map(|halt| halt.message(notation)),
            output: outcome.output.clone(),
            betas: outcome.betas,
            others: Vec::new(),
            status: None,
            unspecified: None,
        }
    }

    /// The outcome in a rules language, with the `others` that its rules allow.
    pub fn of_rules(
        result: &Result<Option<String>, Halt>,
        output: String,
        others: Vec<String>,
    ) -> Outcome {
        let (outcome, error) = match result {
            Ok(_) => (OutcomeKind::Value, None),
            Err(Halt::NoRule { .. }) => (OutcomeKind::Error, Some("no-rule")),
            Err(Halt::Exit(_)) => (OutcomeKind::Error, Some("exit")),
            Err(_) => (OutcomeKind::Limit, None),
        };
        let (value, message) =
            (result.as_ref().ok().cloned().flatten(), result.as_ref().err().map(Halt::message));
        let status = if let Err(Halt::Exit(exit)) = result { Some(exit.status) } else { None };
        let (outcome, betas, unspecified) = (outcome.name(), None, None);
        Outcome { outcome, value, error, message, output, betas, others, status, unspecified }
    }

    /// With what the language leaves open in `reply`.
    pub fn open(self, reply: &Reply) -> Outcome {
        Outcome { unspecified: reply.unspecified().map(|open| open.reason.clone()), ..self }
    }
}

#[derive(Serialize)]
pub struct Step {
    rule: &'static str,
    term: String,
    via: Vec<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    labels: Vec<String>,
    #[serde(skip_serializing_if = "serde_json::Map::is_empty")]
    store: serde_json::Map<String, serde_json::Value>,
    #[serde(skip_serializing_if = "String::is_empty")]
    output: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<String>,
    #[serde(flatten)]
    start: Option<Start>,
}

/// What the first step of a sequence adds, so that the sequence can be checked by itself.
#[derive(Serialize)]
pub struct Start {
    from: String,
    version: u64,
    #[serde(flatten)]
    semantics: Semantics,
}

/// Whose rules a derivation or a sequence follows.
#[derive(Serialize)]
#[serde(untagged)]
enum Semantics {
    Dialect {
        dialect: &'static str,
        strategy: &'static str,
        #[serde(skip_serializing_if = "Option::is_none")]
        evaluator: Option<&'static str>,
    },
    Rules {
        language: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        judgment: Option<&'static str>,
    },
}

impl Start {
    pub fn new(term: &Term, notation: Notation, strategy: Strategy) -> Start {
        let (dialect, strategy) = (notation.dialect.name(), strategy.name());
        let semantics = Semantics::Dialect { dialect, strategy, evaluator: None };
        Start { from: notation.print(term), version: VERSION, semantics }
    }

    pub fn of_rules(from: String, language: &Language, stepper: &Stepper) -> Start {
        let (language, judgment) = (language.name().to_owned(), Some(stepper.name()));
        Start { from, version: VERSION, semantics: Semantics::Rules { language, judgment } }
    }
}

impl Step {
    pub fn new(step: &lamcheck_evaluators::Step, notation: Notation, start: Option<Start>) -> Step {
        Step {
            rule: step.rule.name(),
            term: notation.print(&step.term),
            via: step.via.iter().map(|rule| rule.name()).collect(),
            labels: Vec::new(),
            store: steps::changes(step, notation)
                .map(|(place, value)| (place, value.into()))
                .collect(),
            output: Event::output(&step.events),
            input: steps::line_read(step),
            start,
        }
    }

    pub fn of_rules(step: Transition, term: String, start: Option<Start>) -> Step {
        let (lamcheck_proofs::Step { rule, via, .. }, store) =
            (step.describe(), serde_json::Map::new());
        Step {
            rule,
            term,
            via,
            labels: step.labels,
            store,
            output: step.printed,
            input: None,
            start,
        }
    }
}

#[derive(Serialize)]
pub struct Derivation<'a> {
    version: u64,
    #[serde(flatten)]
    semantics: Semantics,
    #[serde(flatten)]
    outcome: Outcome,
    #[serde(flatten)]
    judgments: Judgments<'a>,
}

/// A proof of any judgment. It is flat, so that no depth of derivation troubles a JSON parser.
#[derive(Default, Serialize)]
struct Judgments<'a> {
    judgments: Vec<Judgment<'a>>,
    legend: Vec<Abbreviation<'a>>,
}

#[derive(Serialize)]
struct Judgment<'a> {
    id: usize,
    /// The whole text, where the keys below may not hold all of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    judgment: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    env: Option<&'a str>,
    term: &'a str,
    value: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stores: Vec<&'a str>,
    rule: Option<&'static str>,
    premises: Vec<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    stuck: bool,
}

#[derive(Serialize)]
struct Abbreviation<'a> {
    name: &'a str,
    text: &'a str,
}

impl<'a> Derivation<'a> {
    pub fn new(
        evaluator: &dyn lamcheck_evaluators::Evaluator,
        outcome: &semantics::Outcome,
        proof: Option<&'a Proof>,
        notation: Notation,
    ) -> Derivation<'a> {
        Derivation {
            version: VERSION,
            semantics: Semantics::Dialect {
                dialect: notation.dialect.name(),
                strategy: evaluator.strategy().name(),
                evaluator: Some(evaluator.name()),
            },
            outcome: Outcome::new(outcome, notation),
            judgments: proof
                .map(|proof| Judgments::new(proof, proof.evaluation_signs().is_none()))
                .unwrap_or_default(),
        }
    }

    pub fn of_rules(
        language: &Language,
        outcome: Outcome,
        proof: Option<&'a Proof>,
    ) -> Derivation<'a> {
        Derivation {
            version: VERSION,
            semantics: Semantics::Rules { language: language.name().to_owned(), judgment: None },
            outcome,
            judgments: proof.map(|proof| Judgments::new(proof, true)).unwrap_or_default(),
        }
    }
}

impl<'a> Judgments<'a> {
    fn new(proof: &'a Proof, has_whole_text: bool) -> Judgments<'a> {
        let judgments = (1..).zip(&proof.lines).map(|(id, line)| Judgment {
            id,
            judgment: has_whole_text.then(|| proof.judgment(line)),
            env: proof.parts(line, Role::Environment).next(),
            term: proof.parts(line, Role::Input).last().unwrap_or_default(),
            value: proof.parts(line, Role::Output).next().filter(|_| line.holds),
            stores: proof.parts(line, Role::Store).collect(),
            rule: line.rule,
            premises: line.premises.iter().map(|premise| premise + 1).collect(),
            stuck: proof.is_stuck(line),
        });
        let legend = proof.legend.iter().map(|e| Abbreviation { name: &e.name, text: &e.text });
        Judgments { judgments: judgments.collect(), legend: legend.collect() }
    }
}
