//! Rewrites the expectations of a golden file to what all the evaluators agree on.

use lamcheck_evaluators::{Evaluator, Step};
use lamcheck_rules::Language;
use lamcheck_semantics::{Comparison, Outcome};

use crate::edit::{Content, Editor};
use crate::layout::Node;
use crate::read::Document;
use crate::runs::{Run, runs};
use crate::{Case, Defaults, Expected, FormatError, Grade};

const OUTCOME_KEYS: [&str; 3] = ["value", "error", "diverges"];

/// The result of blessing a file.
#[derive(Clone, Debug)]
pub struct Blessed {
    /// The new text of the file.
    pub text: String,
    /// The cases of the new text. One that could not be blessed may have no expectation.
    pub cases: Vec<Case>,
    /// The cases that changed.
    pub changed: Vec<Change>,
    /// The cases that are wrong and were left so, each with the reason.
    pub refused: Vec<(String, &'static str)>,
}

/// A case that was blessed.
#[derive(Clone, Debug)]
pub struct Change {
    /// Its name.
    pub name: String,
    /// The old outcome and the new one, if it had another.
    pub outcomes: Option<[Expected; 2]>,
}

/// Corrects each expectation of `text` that is wrong or blank, if two or more `evaluators` all
/// finish and agree, or for a case that has rules, if those of `language` finish.
/// Comments, order and everything that was right stay as they are.
pub fn bless(
    text: &str,
    defaults: Defaults,
    evaluators: &[&dyn Evaluator],
    language: Option<&Language>,
) -> Result<Blessed, FormatError> {
    let document = Document::parse(text, defaults)?;
    let mut editor = Editor::new(text);
    let (mut intended, mut changed, mut refused) = (Vec::new(), Vec::new(), Vec::new());
    for (case, node) in document.cases.iter().zip(document.nodes()) {
        let new = match language.filter(|_| case.has_rules) {
            Some(language) => case.corrected_in(language, |key| is_blank(node, key)),
            None => corrected(case, node, evaluators),
        };
        let new = new.unwrap_or_else(|reason| {
            refused.push((case.name.clone(), reason));
            case.clone()
        });
        if new != *case {
            let old = case.clone().fields();
            for field in new.clone().fields().iter().filter(|field| !old.contains(field)) {
                write(&mut editor, node, field.0, &field.1);
            }
            let stale = OUTCOME_KEYS.iter().filter(|_| new.expected.is_none());
            stale.filter_map(|key| node.field(key)).for_each(|field| editor.remove(field));
            let outcomes = case.expected.clone().zip(new.expected.clone());
            let outcomes = outcomes.filter(|(old, new)| old != new).map(Into::into);
            changed.push(Change { name: case.name.clone(), outcomes });
        }
        intended.push(new);
    }
    let text = editor.finish();
    let cases = read_back(&text, defaults, &intended)?;
    Ok(Blessed { text, cases, changed, refused })
}

/// The cases of an edited text, which must be those `intended`: an edit can reach other cases
/// through an anchor, and must then be refused.
pub(crate) fn read_back(
    text: &str,
    defaults: Defaults,
    intended: &[Case],
) -> Result<Vec<Case>, FormatError> {
    // A term in a block gains or loses its last newline when a field comes after it.
    let essence =
        |case: &Case| Case { line: 0, term: case.term.trim_end().to_owned(), ..case.clone() };
    let same = |(a, b): (&Case, &Case)| essence(a) == essence(b);
    match Document::parse(text, defaults) {
        Ok(Document { cases, .. })
            if cases.len() == intended.len() && cases.iter().zip(intended).all(same) =>
        {
            Ok(cases)
        }
        _ => {
            Err(FormatError::new(0..0, "this file cannot be edited safely, and was left as it is")
                .help("write its cases in block style, without anchors or aliases"))
        }
    }
}

fn is_blank(case: &Node, key: &str) -> bool {
    case.field(key).is_some_and(|(_, value)| value.is_null())
}

/// `case`, with what is wrong or blank in it put right.
fn corrected(
    case: &Case,
    node: &Node,
    evaluators: &[&dyn Evaluator],
) -> Result<Case, &'static str> {
    let mut keys: Vec<_> = match case.run(evaluators) {
        Grade::Failed(mismatches) => mismatches.iter().map(|mismatch| mismatch.key).collect(),
        Grade::Passed | Grade::Undecided(_) => Vec::new(),
    };
    keys.extend(["betas", "steps", "rules", "proof"].into_iter().filter(|key| is_blank(node, key)));
    if keys.is_empty() && case.expected.is_some() {
        return Ok(case.clone());
    }
    let program = case.dialect.read(&case.term).or(Err("its term does not read"))?;
    let runs = runs(case, &program, evaluators);
    let outcome = agreed(&runs)?;
    if !program.warnings.is_empty() {
        return Err("its term may be misread: `lamcheck eval` says how");
    }
    if let Some(advice) = case.misreading(outcome).filter(|_| outcome.error().is_some()) {
        return Err(advice);
    }
    let each_step = |show: &dyn Fn(&Step) -> String| {
        let steps = runs.iter().find_map(Run::steps).ok_or("it has no steps to write")?;
        Ok::<Vec<_>, &str>(steps.iter().map(show).collect())
    };
    let (mut new, notation) = (case.clone(), case.notation());
    for key in ["outcome", "betas", "output", "steps", "rules", "proof"] {
        match key {
            _ if !keys.contains(&key) => {}
            "outcome" => {
                new.expected = Some(Expected::of(outcome, notation).ok_or("it does not finish")?)
            }
            "betas" => new.betas = Some(outcome.betas.ok_or("it has no step count")?),
            "output" => new.output = Some(outcome.output.clone()),
            "steps" => new.steps = Some(each_step(&|step| notation.print(&step.term))?),
            "rules" => new.rules = Some(each_step(&|step| step.rule.to_string())?),
            _ => {
                new.proof =
                    Some(runs.iter().find_map(Run::proof).ok_or("it has no proof to write")?)
            }
        }
    }
    Ok(new)
}

fn agreed<'a>(runs: &'a [Run]) -> Result<&'a Outcome, &'static str> {
    let [first, _, ..] = runs else { return Err("fewer than two evaluators ran it") };
    for other in &runs[1..] {
        match first.outcome.compare(&other.outcome) {
            Comparison::Agree => {}
            Comparison::Disagree => return Err("the evaluators disagree"),
            Comparison::CannotTell => return Err("it does not finish, which is not agreement"),
        }
    }
    Ok(&first.outcome)
}

fn write(editor: &mut Editor, case: &Node, key: &str, content: &Content) {
    // An outcome takes the place of the old one, whichever keys that had.
    let rivals = OUTCOME_KEYS.into_iter().filter(|_| matches!(key, "value" | "error"));
    let old: Vec<_> = [key].into_iter().chain(rivals).filter_map(|key| case.field(key)).collect();
    if let Some((first, others)) = old.split_first() {
        editor.replace(case, *first, key, content);
        for other in others.iter().filter(|other| other.0.range != first.0.range) {
            editor.remove(*other);
        }
    } else if let Some(term) = case.field("term") {
        editor.insert(case, term, key, content);
    }
}
