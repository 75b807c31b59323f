//! Verdicts on the JSON of `prove` and of `step`.

use lamcheck_semantics::{
    Abbreviation, Citation, Claim, Family, Ground, Objection, Outcome, Rule, WrittenProof,
    WrittenReduction, WrittenStep,
};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Setting, Verdict, is_result, objection, proof, reduction};
use crate::render::json::VERSION;

/// A derivation if it has `judgments`, and otherwise a step.
#[derive(Deserialize)]
struct Object<'a> {
    version: Option<u64>,
    dialect: Option<String>,
    strategy: Option<String>,
    outcome: Option<String>,
    value: Option<String>,
    error: Option<String>,
    output: Option<String>,
    betas: Option<u64>,
    #[serde(borrow)]
    judgments: Option<Vec<&'a RawValue>>,
    #[serde(default)]
    legend: Vec<Definition>,
    rule: Option<String>,
    from: Option<String>,
    term: Option<String>,
    input: Option<String>,
    via: Option<Vec<String>>,
    #[serde(default)]
    store: serde_json::Map<String, serde_json::Value>,
}

#[derive(Deserialize)]
struct Definition {
    name: String,
    text: String,
}

#[derive(Deserialize)]
struct Judgment {
    id: usize,
    env: Option<String>,
    term: String,
    value: Option<String>,
    stores: Option<[String; 2]>,
    rule: Option<String>,
    #[serde(default)]
    premises: Vec<usize>,
    #[serde(default)]
    stuck: bool,
}

pub fn is_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// The file, for finding the line of a part of it.
struct File<'a> {
    text: &'a str,
    newlines: Vec<usize>,
}

impl File<'_> {
    fn line(&self, part: &RawValue) -> usize {
        let at = part.get().as_ptr().addr() - self.text.as_ptr().addr();
        1 + self.newlines.partition_point(|newline| *newline < at)
    }

    fn read<'a, T: Deserialize<'a>>(&self, part: &'a RawValue) -> Result<T, Objection> {
        serde_json::from_str(part.get()).map_err(|error| unreadable(self.line(part), &error))
    }
}

/// The objection to JSON that starts on `line`.
fn unreadable(line: usize, error: &serde_json::Error) -> Objection {
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    objection(line + error.line().saturating_sub(1), Ground::Unreadable, message)
}

/// Steps that follow one another. The first holds only the term that they start from, if that is given.
struct Sequence<'a> {
    setting: Result<Setting<'a>, Objection>,
    steps: Vec<WrittenStep>,
}

pub fn verdicts(text: &str, setting: Setting) -> Vec<Verdict> {
    let file = File { text, newlines: text.match_indices('\n').map(|(at, _)| at).collect() };
    let (mut verdicts, mut sequences) = (Vec::new(), Vec::<Sequence>::new());
    for part in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let part = part.map_err(|error| unreadable(1, &error));
        match part.and_then(|part| Ok((file.line(part), file.read::<Object>(part)?))) {
            Ok((line, ref object)) if let Some(judgments) = &object.judgments => {
                verdicts.push(derivation(&file, line, object, judgments, setting));
            }
            Ok((line, mut object)) if object.term.is_some() => match sequences.last_mut() {
                Some(sequence) if object.from.is_none() => sequence.steps.push(step(line, object)),
                _ => {
                    let start =
                        |term| WrittenStep { line, term: Some(term), ..WrittenStep::default() };
                    let (setting, start) =
                        (object.setting(line, setting), object.from.take().map(start));
                    sequences.push(Sequence {
                        setting,
                        steps: start.into_iter().chain([step(line, object)]).collect(),
                    });
                }
            },
            Ok((line, _)) => {
                let message = "expected a derivation with `judgments`, or a step with a `term`";
                verdicts.push(Err(objection(line, Ground::Unreadable, message)));
            }
            Err(objection) => verdicts.push(Err(objection)),
        }
    }
    let verdict = |Sequence { setting, steps }| sequence(&steps[0], &steps[1..], setting?);
    verdicts.into_iter().chain(sequences.into_iter().map(verdict)).collect()
}

impl Object<'_> {
    /// The user's `setting`, with what this object says where the user has said nothing.
    fn setting<'a>(&self, line: usize, setting: Setting<'a>) -> Result<Setting<'a>, Objection> {
        if self.version.is_some_and(|version| version > VERSION) {
            return Err(objection(
                line,
                Ground::Undecided,
                "this is from a later version of lamcheck",
            ));
        }
        let unknown = |word| objection(line, Ground::Unreadable, format!("{word}"));
        let dialect =
            self.dialect.as_ref().map(|name| name.parse()).transpose().map_err(unknown)?;
        let strategy =
            self.strategy.as_ref().map(|name| name.parse()).transpose().map_err(unknown)?;
        Ok(Setting {
            dialect: setting.options.dialect.or(dialect).unwrap_or(setting.dialect),
            strategy: setting.strategy.or(strategy),
            ..setting
        })
    }
}

fn derivation(
    file: &File,
    line: usize,
    object: &Object,
    judgments: &[&RawValue],
    setting: Setting,
) -> Verdict {
    if judgments.is_empty() {
        return Err(objection(line, Ground::Undecided, "there is no judgment to check"));
    }
    let setting = object.setting(line, setting)?;
    let claim = |part: &&RawValue| {
        let Judgment { id, env, term, value, stores, rule, premises, stuck } = file.read(part)?;
        let line = file.line(part);
        Ok(Claim { line, number: id, env, term, value, stores, rule, stuck, premises })
    };
    let definition = |Definition { name, text }: &Definition| Abbreviation {
        name: name.clone(),
        text: text.clone(),
    };
    let written = WrittenProof {
        dialect: setting.dialect,
        claims: judgments.iter().map(claim).collect(),
        legend: object.legend.iter().map(definition).collect(),
    };
    let (established, proved) = proof::check(&written, setting)?;
    match misreported(object, &proved, setting) {
        Some(key) => {
            let message = format!(
                "`{key}` is not what the judgments prove: {}",
                proved.summary_with_betas(setting.notation())
            );
            Err(objection(line, Ground::Wrong, message))
        }
        None => Ok(established),
    }
}

/// The first key of the outcome that says something else than the judgments do.
fn misreported(object: &Object, proved: &Outcome, setting: Setting) -> Option<&'static str> {
    let differs =
        |said: &Option<String>, proved| said.as_deref().is_some_and(|said| Some(said) != proved);
    let has_value = |text: &String| match &proved.result {
        // A lazy derivation proves only that there is a function or a pair.
        Ok(value)
            if matches!(value.as_constant(), Some(lamcheck_semantics::Constant::Opaque(_))) =>
        {
            true
        }
        Ok(value) => is_result(text, value, setting.notation()),
        Err(_) => !proved.is_finished(),
    };
    // A result that is too large to write out is no value, though it has a derivation.
    let keys = [
        ("outcome", proved.is_finished() && differs(&object.outcome, Some(proved.kind().name()))),
        ("value", !object.value.as_ref().is_none_or(has_value)),
        ("error", differs(&object.error, proved.error().map(|class| class.name()))),
        ("output", differs(&object.output, Some(&proved.output))),
        ("betas", object.betas.is_some() && object.betas != proved.betas),
    ];
    keys.into_iter().find_map(|(key, is_wrong)| is_wrong.then_some(key))
}

fn step(line: usize, object: Object) -> WrittenStep {
    let change = |(place, contents): (String, serde_json::Value)| {
        (place, contents.as_str().unwrap_or("?").to_owned())
    };
    WrittenStep {
        line,
        term: object.term,
        citation: match (&object.rule, &object.via) {
            (Some(_), Some(_)) => Citation::Exact,
            (Some(_), None) => Citation::ContractionFirst,
            (None, _) => Citation::Any,
        },
        rules: object.rule.into_iter().chain(object.via.into_iter().flatten()).collect(),
        changes: object.store.into_iter().map(change).collect(),
        prints: object.output,
        reads: object.input,
        ..WrittenStep::default()
    }
}

fn sequence(first: &WrittenStep, rest: &[WrittenStep], setting: Setting) -> Verdict {
    if !first.rules.is_empty() {
        let message = "this step has no term before it: give that as `from`";
        return Err(objection(first.line, Ground::Undecided, message));
    }
    let is_memory =
        |name: &String| name.parse().is_ok_and(|rule: Rule| rule.family() == Family::Memory);
    let step = |step: &WrittenStep| match step.rules.iter().any(is_memory) {
        true => WrittenStep { term: None, ..step.clone() },
        false => step.clone(),
    };
    let written = WrittenReduction {
        dialect: setting.dialect,
        line: first.line,
        start: first.term.clone().unwrap_or_default(),
        steps: rest.iter().map(step).collect(),
        ..WrittenReduction::default()
    };
    reduction::check(&written, setting)
}
