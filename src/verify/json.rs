//! Verdicts on the JSON of `prove` and of `step`.

use lamcheck_semantics::{
    Abbreviation, Claim, Dialect, Family, Ground, Objection, Outcome, Rule, WrittenProof,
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
    term: Option<String>,
    #[serde(default)]
    via: Vec<String>,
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

pub fn verdicts(text: &str, setting: Setting) -> Vec<Verdict> {
    let file = File { text, newlines: text.match_indices('\n').map(|(at, _)| at).collect() };
    let (mut verdicts, mut steps) = (Vec::new(), Vec::new());
    for part in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let part = part.map_err(|error| unreadable(1, &error));
        match part.and_then(|part| Ok((file.line(part), file.read::<Object>(part)?))) {
            Ok((line, ref object)) if let Some(judgments) = &object.judgments => {
                verdicts.push(derivation(&file, line, object, judgments, setting));
            }
            Ok((line, object)) if object.term.is_some() => steps.push(step(line, object)),
            Ok((line, _)) => {
                let message = "expected a derivation with `judgments`, or a step with a `term`";
                verdicts.push(Err(objection(line, Ground::Unreadable, message)));
            }
            Err(objection) => verdicts.push(Err(objection)),
        }
    }
    verdicts.extend(steps.split_first().map(|(first, rest)| sequence(first, rest, setting)));
    verdicts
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
    if object.version.is_some_and(|version| version > VERSION) {
        return Err(objection(line, Ground::Undecided, "this is from a later version of lamcheck"));
    }
    let unknown = |word| objection(line, Ground::Unreadable, format!("{word}"));
    let dialect = object.dialect.as_ref().map(|name| name.parse()).transpose().map_err(unknown)?;
    let strategy =
        object.strategy.as_ref().map(|name| name.parse()).transpose().map_err(unknown)?;
    let setting = Setting {
        dialect: setting.options.dialect.or(dialect).unwrap_or(setting.dialect),
        strategy: setting.strategy.or(strategy),
        ..setting
    };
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
    let (sentence, proved) = proof::check(&written, setting)?;
    match misreported(object, &proved, setting) {
        Some(key) => {
            let message = format!(
                "`{key}` is not what the judgments prove: {}",
                proved.summary_with_betas(setting.notation())
            );
            Err(objection(line, Ground::Wrong, message))
        }
        None => Ok(sentence),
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
    // A result that is too large to write out is reported as a limit, and still has a derivation.
    let is_limit = object.outcome.as_deref() == Some("limit") && proved.error().is_none();
    let keys = [
        (
            "outcome",
            !is_limit
                && proved.is_finished()
                && differs(&object.outcome, Some(proved.kind().name())),
        ),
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
        rules: object.rule.into_iter().chain(object.via).collect(),
        changes: object.store.into_iter().map(change).collect(),
        prints: object.output,
        ..WrittenStep::default()
    }
}

/// `step --json` leaves out the first term, so the sequence starts from the second.
fn sequence(first: &WrittenStep, rest: &[WrittenStep], setting: Setting) -> Verdict {
    let undecided = |line, why: &str| {
        let message = format!("{why}: put the program first, as {{\"term\": \"…\"}}");
        objection(line, Ground::Undecided, message)
    };
    let is_memory =
        |name: &String| name.parse().is_ok_and(|rule: Rule| rule.family() == Family::Memory);
    let is_headless = !first.rules.is_empty();
    if is_headless && (rest.is_empty() || !first.changes.is_empty()) {
        return Err(undecided(first.line, "this step has no term before it"));
    }
    let step = |step: &WrittenStep| match step.rules.iter().any(is_memory) {
        true => WrittenStep { term: None, ..step.clone() },
        false => step.clone(),
    };
    let written = WrittenReduction {
        dialect: setting.dialect,
        line: first.line,
        start: first.term.clone().unwrap_or_default(),
        steps: rest.iter().map(step).collect(),
    };
    match reduction::check(&written, setting) {
        verdict if !is_headless => verdict,
        Ok(sentence) => Ok(format!("{sentence}, after a first step that has no term before it")),
        // The steps of the next expression follow without a break, and Scheme's lists have identities.
        Err(Objection { line, ground: Ground::Wrong, message, .. })
            if message.starts_with(reduction::PAST_THE_END)
                || setting.dialect == Dialect::Scheme =>
        {
            Err(undecided(
                line,
                "without the program, lamcheck cannot tell whether this step follows",
            ))
        }
        objected => objected,
    }
}
