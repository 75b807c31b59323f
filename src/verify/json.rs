//! Verdicts on the JSON of `prove` and of `step`.

use std::collections::BTreeMap;

use lamcheck_evaluators::EvaluatorName;
use lamcheck_proofs::written::{
    Citation, Objection, Trouble, Verdict, WrittenReduction, WrittenStep,
};
use lamcheck_rules::Language;
use lamcheck_semantics::{
    Abbreviation, Claim, Constant, Definition, Family, Fuel, Glossary, Name, Outcome, Rule,
    Strategy, Written, WrittenProof,
};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::value::RawValue;

use super::{Setting, is_result, proof, reduction, rules_json, with_unused_definitions};
use crate::report::version::VERSION;

/// The keys that are checked in each kind of object. `message` is prose.
const SETTING_KEYS: &str = "version dialect strategy";
const RULES_DERIVATION_KEYS: &str =
    "version language outcome value error message output judgments legend";
const RULES_STEP_KEYS: &str = "version language judgment from rule via term output";
const DERIVATION_KEYS: &str = "evaluator outcome value error message output betas judgments legend";
const JUDGMENT_KEYS: &str = "id env term value stores rule premises stuck";
pub const DEFINITION_KEYS: &str = "name text";
const STEP_KEYS: &str = "from rule via term store output input";

/// A derivation if it has `judgments`, and otherwise a step.
#[derive(Deserialize)]
pub struct Object<'a> {
    version: Option<u64>,
    dialect: Option<String>,
    strategy: Option<String>,
    language: Option<String>,
    judgment: Option<String>,
    evaluator: Option<String>,
    pub outcome: Option<String>,
    pub message: Option<String>,
    pub value: Option<String>,
    pub error: Option<String>,
    pub output: Option<String>,
    betas: Option<u64>,
    #[serde(borrow)]
    pub judgments: Option<Vec<&'a RawValue>>,
    #[serde(default, borrow)]
    pub legend: Vec<&'a RawValue>,
    rule: Option<String>,
    from: Option<String>,
    term: Option<String>,
    input: Option<String>,
    via: Option<Vec<String>>,
    #[serde(default)]
    store: serde_json::Map<String, Value>,
}

#[derive(Deserialize)]
pub struct Entry {
    pub name: String,
    pub text: String,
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

/// The shipped language that JSON in `text` starts by naming.
pub fn shipped_language(text: &str) -> Option<Language> {
    let first = serde_json::Deserializer::from_str(text).into_iter::<Object>().next()?;
    Language::shipped(&first.ok()?.language?)
}

/// The file, for finding the line of a part of it.
pub struct File<'a> {
    text: &'a str,
    newlines: Vec<usize>,
}

impl File<'_> {
    pub fn line(&self, part: &RawValue) -> usize {
        let at = part.get().as_ptr().addr() - self.text.as_ptr().addr();
        1 + self.newlines.partition_point(|newline| *newline < at)
    }

    pub fn read<'a, T: Deserialize<'a>>(&self, part: &'a RawValue) -> Result<T, Objection> {
        serde_json::from_str(part.get()).map_err(|error| unreadable(self.line(part), &error))
    }

    /// Objects to a key of `part` that is in none of the `known` lists.
    pub fn ensure_keys(&self, part: &RawValue, known: &[&str]) -> Result<(), Objection> {
        let keys: BTreeMap<String, IgnoredAny> = self.read(part)?;
        let is_known = |key: &&String| {
            known.iter().flat_map(|list| list.split(' ')).any(|known| known == *key)
        };
        keys.keys().find(|key| !is_known(key)).map_or(Ok(()), |key| {
            let message = format!("the key `{key}` means nothing here, so it is not checked");
            Err(Trouble::undecided(message).at(self.line(part)))
        })
    }
}

/// The objection to JSON that starts on `line`.
fn unreadable(line: usize, error: &serde_json::Error) -> Objection {
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    Trouble::unreadable(message).at(line + error.line().saturating_sub(1))
}

/// Sequences under one setting.
type Run<'a> = (Setting<'a>, Vec<WrittenReduction>);

pub fn verdicts(text: &str, setting: Setting) -> Vec<Verdict> {
    let file = File { text, newlines: text.match_indices('\n').map(|(at, _)| at).collect() };
    let (mut verdicts, mut runs) = (Vec::new(), Vec::new());
    // After a step that is lost, those up to the next `from` have nothing to be held to.
    let mut is_adrift = false;
    let (derivation_keys, step_keys): (&[_], &[_]) = match setting.language {
        Some(_) => (&[RULES_DERIVATION_KEYS], &[RULES_STEP_KEYS]),
        None => (&[SETTING_KEYS, DERIVATION_KEYS], &[SETTING_KEYS, STEP_KEYS]),
    };
    for part in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let part = part.map_err(|error| unreadable(1, &error));
        let read = part.and_then(|part| {
            let (line, object) = (file.line(part), file.read::<Object>(part)?);
            if let Some(judgments) = &object.judgments {
                verdicts.extend(
                    derivation(&file, line, &object, judgments, setting)
                        .unwrap_or_else(|o| vec![Err(o)]),
                );
                return file.ensure_keys(part, derivation_keys);
            }
            if object.term.is_none() {
                let message = "expected a derivation with `judgments`, or a step with a `term`";
                return Err(Trouble::unreadable(message).at(line));
            }
            if !is_adrift || object.from.is_some() {
                is_adrift = false;
                add_step(&mut runs, line, object, setting).inspect_err(|_| is_adrift = true)?;
            }
            file.ensure_keys(part, step_keys)
        });
        verdicts.extend(read.err().map(Err));
    }
    for (setting, run) in runs {
        let (run, glossary) = (&Vec::from_iter(&run), Glossary::new(setting.dialect, &[]));
        verdicts.extend(match setting.language {
            Some(language) => language.verify_sequences(run, setting.judgment, setting.symbols()),
            None => reduction::verdicts(run, true, &glossary, setting),
        });
    }
    verdicts
}

impl Object<'_> {
    /// The user's `setting`, with what this object says where the user has said nothing.
    fn setting<'a>(&self, line: usize, setting: Setting<'a>) -> Result<Setting<'a>, Objection> {
        if self.version.is_some_and(|version| version > VERSION) {
            return Err(Trouble::undecided("this is from a later version of lamcheck").at(line));
        }
        if let (Some(name), None) = (&self.language, setting.language) {
            let message =
                format!("this is in the language `{name}`: give its file with --language");
            return Err(Trouble::unreadable(message).at(line));
        }
        let unknown = |word| Trouble::unreadable(format!("{word}")).at(line);
        let dialect =
            self.dialect.as_ref().map(|name| name.parse()).transpose().map_err(unknown)?;
        let strategy =
            self.strategy.as_ref().map(|name| name.parse()).transpose().map_err(unknown)?;
        Ok(Setting {
            dialect: setting.options.dialect.or(dialect).unwrap_or(setting.dialect),
            strategy: setting.strategy.or(strategy),
            judgment: self.judgment.as_deref().map(|name| Name::new(name).as_str()),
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
) -> Result<Vec<Verdict>, Objection> {
    if judgments.is_empty() {
        return Err(Trouble::undecided("there is no judgment to check").at(line));
    }
    let setting = object.setting(line, setting)?;
    if let Some(language) = setting.language {
        return rules_json::derivation(file, line, object, (language, setting.symbols()));
    }
    let claim = |part: &&RawValue| {
        let Judgment { id, env, term, value, stores, rule, premises, stuck } = file.read(part)?;
        let line = file.line(part);
        Ok(Claim { line, number: id, env, term, value, stores, rule, stuck, premises })
    };
    let definition = |part: &&RawValue| {
        let Entry { name, text } = file.read(part)?;
        Ok(Definition::new(file.line(part), Abbreviation { name, text }))
    };
    let written = WrittenProof {
        dialect: setting.dialect,
        claims: judgments.iter().map(claim).collect(),
        legend: object.legend.iter().map(definition).collect::<Result<_, Objection>>()?,
    };
    written.ensure_names_differ()?;
    let (established, proved) = proof::check(&written, setting)?;
    if let Some(key) = misreported(object, &written, &proved, setting) {
        let summary = proved.summary_with_betas(setting.notation());
        let message = format!("`{key}` is not what the judgments prove: {summary}");
        return Err(Trouble::wrong(message).at(line));
    }
    let is_unproved = |text: &&String| {
        !proves_value(&proved) && !evaluates_to(text, &written, established.strategy, setting)
    };
    if object.value.as_ref().filter(is_unproved).is_some() {
        let message =
            "the judgments do not prove all of `value`, and evaluating does not confirm it";
        return Err(Trouble::undecided(message).at(line));
    }
    judgments.iter().try_for_each(|part| file.ensure_keys(part, &[JUDGMENT_KEYS]))?;
    object.legend.iter().try_for_each(|part| file.ensure_keys(part, &[DEFINITION_KEYS]))?;
    Ok(with_unused_definitions(vec![Ok(established)], &[Written::Proof(written)]))
}

/// A lazy derivation proves only that there is a function or a pair, and a result may be too large
/// to write out.
fn proves_value(proved: &Outcome) -> bool {
    let is_outline =
        |value: &lamcheck_semantics::Term| matches!(value.as_constant(), Some(Constant::Opaque(_)));
    proved.is_finished() && !proved.result.as_ref().is_ok_and(is_outline)
}

/// Whether `text` is the result that `prove` gives for the term of `written`.
fn evaluates_to(text: &str, written: &WrittenProof, strategy: &str, setting: Setting) -> bool {
    let name = if written.has_environments() { EvaluatorName::Env } else { EvaluatorName::Subst };
    let evaluator = strategy
        .parse()
        .ok()
        .and_then(|strategy: Strategy| lamcheck_evaluators::named(name, strategy));
    evaluator.zip(written.subject()).is_some_and(|(evaluator, term)| {
        let fuel = Fuel::Betas(written.claims.len() as u64);
        let outcome =
            evaluator.run_on(&term, &mut lamcheck_evaluators::Meter::new(fuel).with_prefix(0));
        outcome.result.is_ok_and(|value| is_result(text, &value, setting.notation()))
    })
}

/// The first key of the outcome that says something else than the judgments do.
fn misreported(
    object: &Object,
    written: &WrittenProof,
    proved: &Outcome,
    setting: Setting,
) -> Option<&'static str> {
    let differs =
        |said: &Option<String>, proved| said.as_deref().is_some_and(|said| Some(said) != proved);
    let has_value = |text: &String| {
        proved.result.as_ref().is_ok_and(|value| is_result(text, value, setting.notation()))
    };
    let other_evaluator = if written.has_environments() { "subst" } else { "env" };
    // A result that is too large to write out is no value, though it has a derivation.
    let keys = [
        ("outcome", proved.is_finished() && differs(&object.outcome, Some(proved.kind().name()))),
        ("value", proves_value(proved) && !object.value.as_ref().is_none_or(has_value)),
        ("error", differs(&object.error, proved.error().map(|class| class.name()))),
        ("message", object.message.is_some() && proved.result.is_ok()),
        ("output", differs(&object.output, Some(&proved.output))),
        ("betas", object.betas.is_some() && object.betas != proved.betas),
        ("evaluator", object.evaluator.as_deref() == Some(other_evaluator)),
    ];
    keys.into_iter().find_map(|(key, is_wrong)| is_wrong.then_some(key))
}

/// Adds a step to the last sequence, or starts one with it.
fn add_step<'a>(
    runs: &mut Vec<Run<'a>>,
    line: usize,
    mut object: Object,
    given: Setting<'a>,
) -> Result<(), Objection> {
    // `step` heads each sequence with its setting, so one with no heading may go on from the last.
    let has_heading =
        object.version.is_some() || object.dialect.is_some() || object.strategy.is_some();
    let current =
        runs.last().map(|(setting, _)| *setting).filter(|_| !has_heading || object.from.is_none());
    let setting = object.setting(line, given)?;
    if let Some(current) = current
        && (object.dialect.is_some() && setting.dialect != current.dialect
            || object.strategy.is_some()
                && setting.strategy != current.strategy.or(Some(current.dialect.strategy())))
    {
        let message = "the dialect or the strategy changes within a sequence";
        return Err(Trouble::undecided(message).at(line));
    }
    let from = object.from.take();
    let step = step(line, object);
    let is_bare = step.rules.is_empty()
        && step.changes.is_empty()
        && step.prints.is_none()
        && step.reads.is_none();
    let (start, steps) = match (from, runs.last_mut().and_then(|(_, run)| run.last_mut())) {
        (Some(from), _) => (from, vec![step]),
        (None, Some(sequence)) => {
            sequence.steps.push(step);
            return Ok(());
        }
        (None, None) if is_bare => (step.term.unwrap_or_default(), Vec::new()),
        (None, None) => {
            let message = "this step has no term before it: give that as `from`";
            return Err(Trouble::undecided(message).at(line));
        }
    };
    let follows = current.is_some();
    let sequence = WrittenReduction { line, follows, start, steps, ..WrittenReduction::default() };
    match runs.last_mut().filter(|_| follows) {
        Some((_, run)) => run.push(sequence),
        None => runs.push((setting, vec![sequence])),
    }
    Ok(())
}

fn step(line: usize, object: Object) -> WrittenStep {
    let change = |(place, contents)| match contents {
        Value::String(text) => (place, text),
        Value::Null => (place, "?".to_owned()),
        other => (place, other.to_string()),
    };
    let citation = match (&object.rule, &object.via) {
        (Some(_), Some(_)) => Citation::Exact,
        (None, Some(via)) if !via.is_empty() => Citation::Any,
        _ => Citation::ContractionFirst,
    };
    let rules: Vec<_> = object.rule.into_iter().chain(object.via.into_iter().flatten()).collect();
    let is_memory =
        |name: &String| name.parse().is_ok_and(|rule: Rule| rule.family() == Family::Memory);
    let (term, rewritten) = match rules.iter().any(is_memory) {
        true => (None, object.term),
        false => (object.term, None),
    };
    WrittenStep {
        line,
        term,
        rewritten,
        citation,
        rules,
        changes: object.store.into_iter().map(change).collect(),
        prints: object.output,
        reads: object.input,
        ..WrittenStep::default()
    }
}
