//! Rewrites the expectations of a golden file to what all the evaluators agree on.

use lamcheck_evaluators::{Evaluator, Step};
use lamcheck_semantics::{Comparison, Halt, Notation, Outcome};

use crate::edit::{Content, Editor};
use crate::layout::Node;
use crate::read::Document;
use crate::runs::{Run, runs};
use crate::{Case, Defaults, Expected, FormatError, Grade};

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
/// finish and agree. Comments, order and everything that was right stay as they are.
pub fn bless(
    text: &str,
    defaults: Defaults,
    evaluators: &[&dyn Evaluator],
) -> Result<Blessed, FormatError> {
    let document = Document::parse(text, defaults)?;
    let mut editor = Editor::new(text);
    let (mut intended, mut changed, mut refused) = (Vec::new(), Vec::new(), Vec::new());
    for (case, node) in document.cases.iter().zip(document.nodes()) {
        let mut new = case.clone();
        match corrections(&mut new, node, evaluators) {
            Ok(fields) => {
                let outcomes = case
                    .expected
                    .clone()
                    .zip(new.expected.clone())
                    .filter(|(old, new)| old != new)
                    .map(Into::into);
                changed.extend(
                    (!fields.is_empty()).then(|| Change { name: case.name.clone(), outcomes }),
                );
                fields.iter().for_each(|(key, content)| write(&mut editor, node, key, content));
                intended.push(new);
            }
            Err(reason) => {
                refused.push((case.name.clone(), reason));
                intended.push(case.clone());
            }
        }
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

/// The field that states `outcome`, if it is a value or an error.
pub(crate) fn statement(
    outcome: &Outcome,
    notation: Notation,
) -> Option<(Expected, (&'static str, Content))> {
    match &outcome.result {
        Ok(value) => {
            let text = notation.write(value);
            Some((Expected::Value(text.clone()), ("value", Content::Text(text))))
        }
        Err(Halt::Error(stuck)) => {
            let class = stuck.error.class();
            Some((Expected::Error(class), ("error", Content::Word(class.to_string()))))
        }
        Err(_) => None,
    }
}

/// Corrects `case`, and gives the fields that changed.
fn corrections(
    case: &mut Case,
    node: &Node,
    evaluators: &[&dyn Evaluator],
) -> Result<Vec<(&'static str, Content)>, &'static str> {
    let mut keys: Vec<_> = match case.run(evaluators) {
        Grade::Failed(mismatches) => mismatches.iter().map(|mismatch| mismatch.key).collect(),
        Grade::Passed | Grade::Undecided(_) => Vec::new(),
    };
    let blank = |key: &&str| node.field(key).is_some_and(|(_, value)| value.is_null());
    keys.extend(["betas", "steps", "rules", "proof"].into_iter().filter(blank));
    if keys.is_empty() && case.expected.is_some() {
        return Ok(Vec::new());
    }
    let old = case.clone();
    let program = old.dialect.read(&old.term).or(Err("its term does not read"))?;
    let runs = runs(&old, &program, evaluators);
    let outcome = agreed(&runs)?;
    if !program.warnings.is_empty() {
        return Err("its term may be misread: `lamcheck eval` says how");
    }
    if let Some(advice) = old.misreading(outcome).filter(|_| outcome.error().is_some()) {
        return Err(advice);
    }
    let mut fields = Vec::new();
    if keys.contains(&"outcome") {
        let (expected, field) = statement(outcome, old.notation()).ok_or("it does not finish")?;
        case.expected = Some(expected);
        fields.push(field);
    }
    if keys.contains(&"betas") {
        fields.push((
            "betas",
            Content::Word(
                case.betas.insert(outcome.betas.ok_or("it has no step count")?).to_string(),
            ),
        ));
    }
    if keys.contains(&"output") {
        fields.push(("output", Content::Text(case.output.insert(outcome.output.clone()).clone())));
    }
    let each_step = |show: &dyn Fn(&Step) -> String| {
        let steps = runs.iter().find_map(Run::steps).ok_or("it has no steps to write")?;
        Ok::<Vec<_>, &str>(steps.iter().map(show).collect())
    };
    if keys.contains(&"steps") {
        let steps = each_step(&|step| old.notation().print(&step.term))?;
        fields.push(("steps", Content::List(case.steps.insert(steps).clone())));
    }
    if keys.contains(&"rules") {
        let rules = each_step(&|step| step.rule.to_string())?;
        fields.push(("rules", Content::List(case.rules.insert(rules).clone())));
    }
    if keys.contains(&"proof") {
        let proof = runs.iter().find_map(Run::proof).ok_or("it has no proof to write")?;
        fields.push(("proof", Content::Lines(case.proof.insert(proof).clone())));
    }
    Ok(fields)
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
    let keys = if matches!(key, "value" | "error") {
        &[key, "value", "error", "diverges"][..]
    } else {
        &[key]
    };
    let old: Vec<_> = keys.iter().filter_map(|key| case.field(key)).collect();
    let Some((first, others)) = old.split_first() else {
        return case
            .field("term")
            .into_iter()
            .for_each(|term| editor.insert(case, term, key, content));
    };
    editor.replace(case, *first, key, content);
    others
        .iter()
        .filter(|other| other.0.range != first.0.range)
        .for_each(|other| editor.remove(*other));
}
