//! The spellings in which a target may give a right answer.

use std::collections::{HashMap, HashSet};

use lamcheck_harness::Protocol;
use lamcheck_semantics::{Constant, Dialect, Kind, Notation, Outcome, Shape, Term, stack};

use super::{Expectation, Habit, Profile};

/// What a program with this `outcome` must do.
pub(crate) fn expectation(outcome: &Outcome, notation: Notation) -> Expectation {
    let value = outcome.result.as_ref().ok().map(|value| notation.write(value));
    Expectation::computed(outcome.output.clone(), value)
}

/// Whether `answer` is right: the same output, and then the same value in any spelling.
pub(crate) fn is_met_by(right: &Expectation, answer: &str, dialect: Dialect) -> bool {
    // In a batch, the blank lines that end one answer start the next.
    let mut starts = std::iter::successors(Some(answer), |rest| rest.strip_prefix('\n'));
    let after_output = starts.find_map(|start| start.strip_prefix(&right.output));
    let Some((expected, actual)) = right.value.as_ref().zip(after_output) else { return false };
    // `0` after the output `12` is not `00`, which is a wrong output run into the value.
    let is_padded = matches!(actual.as_bytes(), [b'0', b'0'..=b'9', ..]);
    expected == actual.trim()
        || !is_padded
            && read(expected, dialect).zip(read(actual, dialect)).is_some_and(
                |(a, b)| match dialect {
                    Dialect::Lambda => without_let(&a).means_same(&without_let(&b)),
                    _ => a.means_same(&b) || Comparison::new(right, [&a, &b]).is_spelled(&a, &b),
                },
            )
}

/// The comparison of a right value with the one that a target has written.
struct Comparison<'a> {
    right: &'a Expectation,
    /// For each of the two, the datum of each label. Only a cycle may be written with any.
    labels: [HashMap<Option<i64>, Term>; 2],
    /// The addresses of the terms that are being compared, or have been.
    seen: HashSet<[usize; 2]>,
}

/// The number of the label that `term` is, and the datum if it defines the label.
fn as_label(term: &Term) -> Option<(Option<i64>, Option<&Term>)> {
    let Constant::Literal(label) = term.as_constant()? else { return None };
    let Constant::Number(number) = label.first()?.as_constant()? else { return None };
    (label.shape() == Shape::Label).then(|| (number.as_i64(), label.get(1)))
}

fn labels(datum: &Term) -> HashMap<Option<i64>, Term> {
    let (mut labels, mut pending) = (HashMap::new(), vec![datum]);
    while let Some(term) = pending.pop() {
        labels.extend(as_label(term).and_then(|(number, datum)| Some((number, datum?.clone()))));
        match term.as_constant() {
            Some(Constant::Literal(literal)) => pending.extend(literal.iter()),
            _ => pending.extend(term.children()),
        }
    }
    labels
}

impl<'a> Comparison<'a> {
    fn new(right: &'a Expectation, values: [&Term; 2]) -> Comparison<'a> {
        Comparison { right, labels: values.map(labels), seen: HashSet::new() }
    }

    /// What `term` stands for, in the value on one `side`.
    fn datum(&self, side: usize, term: &Term) -> Term {
        let labels = &self.labels[side];
        let next = |term: &Term| match term.kind() {
            _ if self.labels[0].is_empty() => None,
            // Reading puts a call around a datum with labels.
            Kind::App(_, operands) => operands.first().cloned(),
            _ => labels.get(&as_label(term)?.0).cloned(),
        };
        let chain = std::iter::successors(Some(term.clone()), next);
        chain.take(labels.len() + 2).last().unwrap_or_else(|| term.clone())
    }

    /// Whether `actual` is `expected` but for the last digits of floats, the words for booleans,
    /// and where the labels of a cycle are.
    fn is_spelled(&mut self, expected: &Term, actual: &Term) -> bool {
        let (expected, actual) = (self.datum(0, expected), self.datum(1, actual));
        let is_stated = self.right.is_stated;
        if !self.seen.insert([expected.address(), actual.address()]) {
            return true;
        }
        let mut are_spelled = |a: &[Term], b: &[Term]| {
            a.len() == b.len()
                && a.iter().zip(b).all(|(a, b)| stack::guard(|| self.is_spelled(a, b)))
        };
        match (expected.kind(), actual.kind()) {
            (Kind::Const(Constant::Number(a)), Kind::Const(Constant::Number(b)))
                if let Some((a, b)) = a.as_float().filter(|a| a.is_finite()).zip(b.as_float()) =>
            {
                // R7RS allows single precision, whose errors add up.
                if is_stated { is_rounded(a, b) } else { (a - b).abs() <= 1e-5 * a.abs().max(1.0) }
            }
            (Kind::Const(Constant::Bool(truth)), Kind::Const(Constant::Symbol(word))) => {
                !is_stated && word.as_str().eq_ignore_ascii_case(&truth.to_string())
            }
            (Kind::Pair(a), Kind::Pair(b)) => are_spelled(a, b),
            (Kind::Const(Constant::Literal(a)), Kind::Const(Constant::Literal(b))) => {
                a.shape() == b.shape() && are_spelled(a, b)
            }
            _ => expected == actual,
        }
    }
}

impl Profile {
    /// Whether `answer` is what is `expected`, in our words or in this target's.
    pub(crate) fn accepts_answer(&self, expected: &Expectation, answer: &str) -> bool {
        let is_plain = self.rename.is_empty()
            && self.writes.is_empty()
            && self.habits.is_empty()
            && self.prompts.is_empty();
        is_met_by(expected, answer, self.dialect)
            || !is_plain
                && (is_met_by(expected, &self.in_our_words(answer), self.dialect)
                    || self.accepts_as_spelled(expected, answer))
    }

    /// Both sides lose what the target's habits blur, since it may have one word for two of ours.
    fn accepts_as_spelled(&self, expected: &Expectation, answer: &str) -> bool {
        let theirs = |text: &str| self.cleaned(&self.in_their_words(&self.blurred(text, false)));
        let (mut output, answer) =
            (theirs(&expected.output), self.blurred(&self.cleaned(answer), true));
        let mut rest = Some(answer.as_str());
        if self.is_used_to(Habit::SpacedOutput) {
            for letter in std::mem::take(&mut output).chars().filter(|c| !c.is_whitespace()) {
                rest = rest.and_then(|rest| rest.trim_start().strip_prefix(letter));
            }
        }
        let value = expected.value.as_deref().map(|value| theirs(value).trim().to_owned());
        let mut spelled = expected.clone();
        (spelled.output, spelled.value) = (output, value);
        rest.is_some_and(|rest| is_met_by(&spelled, rest, self.dialect))
    }

    fn blurred(&self, text: &str, is_theirs: bool) -> String {
        let mut text = text.to_owned();
        // These run into their neighbours in a program's output, and so are not always words.
        let constants = ["#t", "#f", "()"].map(|ours| (ours, self.spelling(ours)));
        let others = self.writes.iter().map(|(ours, theirs)| (ours.as_str(), theirs.as_str()));
        let mut done = Vec::new();
        for (ours, theirs) in constants.into_iter().chain(others) {
            if !(done.contains(&ours) || is_theirs && theirs.contains(ours)) {
                text = text.replace(ours, theirs);
            }
            done.push(ours);
        }
        if self.is_used_to(Habit::OtherQuotationMarks) {
            text = text.replace(['"', '\'', '\\'], "");
        }
        if self.is_used_to(Habit::Brackets) {
            text = text.replace('[', "(").replace(']', ")").replace(", ", " ").replace(',', " ");
        }
        if self.is_used_to(Habit::Capitals) { text.to_lowercase() } else { text }
    }
}

fn read(text: &str, dialect: Dialect) -> Option<Term> {
    // A normaliser may make names such as `x#1`, which no program could have had.
    let is_odd = |c: char| dialect == Dialect::Lambda && "#$@%!?~^*&".contains(c);
    let spelled = |c| if is_odd(c) { format!("_{}_", u32::from(c)) } else { c.into() };
    dialect
        .read_value(&text.chars().map(spelled).collect::<String>())
        .ok()
        .filter(|value| !value.is_vast())
}

/// `term` with each `let` as the redex that it abbreviates.
pub(crate) fn without_let(term: &Term) -> Term {
    let term = stack::guard(|| term.map(without_let));
    match term.kind() {
        Kind::Let(bound, binder) => Term::app(Kind::Abs(binder.clone()).into(), bound[0].clone()),
        _ => term,
    }
}

/// Whether `actual` is `expected`, as it would be printed with six or more digits, or with six decimals.
fn is_rounded(expected: f64, actual: f64) -> bool {
    let significant = (5..16).map(|decimals| format!("{expected:.decimals$e}"));
    let as_in_c = (expected.abs() >= 1e-4).then(|| format!("{expected:.6}"));
    let mut spellings = significant.chain(as_in_c);
    (expected - actual).abs() <= 1e-12 * expected.abs()
        || spellings.any(|text| text.parse() == Ok(actual))
}
