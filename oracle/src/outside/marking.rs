//! Finds the marks of a program, in its text and in its derivation.

use std::collections::BTreeSet;

use lamcheck_evaluators::{Environments, Evaluator};
use lamcheck_harness::Feature;
use lamcheck_semantics::{
    Constant, Datum, Derivation, Dialect, Kind, Name, Primitive, Rule, Sexp, Strategy, Term, Value,
    stack,
};

use super::marks::{Count, Mark, Marks, Shape};
use crate::defined::{Judged, Sort, TargetLanguage, Trial, primitive_call};

struct Marker<'a> {
    language: &'a TargetLanguage,
    trial: &'a Trial,
    marks: Marks,
    /// Where in the source each term starts that was evaluated, if that is known.
    evaluated: Option<BTreeSet<usize>>,
}

impl TargetLanguage {
    /// The marks of `trial`. They are worked out when first wanted, which is once there is a bug.
    pub fn marks_of<'t>(&self, trial: &'t Trial) -> &'t Marks {
        trial.details.marks.get_or_init(|| {
            let marks = trial.features.iter().copied().map(Mark::Uses).collect();
            let mut marker = Marker { language: self, trial, marks, evaluated: None };
            marker.program();
            marker.marks
        })
    }
}

impl Marker<'_> {
    fn program(&mut self) -> Option<()> {
        let (dialect, strategy) = (self.language.profile.dialect, self.language.profile.strategy);
        let term = dialect.read_term(&self.trial.source).ok()?;
        self.scope(&term, &mut Vec::new());
        // Scheme's forms are lowered, so its rules say little of what was written.
        if dialect != Dialect::Scheme {
            self.marks.extend(self.trial.details.rules.iter().copied().map(Mark::Fires));
            let reduces = strategy.is_strong() && self.trial.details.betas > 0;
            self.marks.extend(reduces.then_some(Mark::Fires(Rule::EAppAbs)));
        }
        self.language.outcome(&term)?.result.iter().for_each(|value| self.prints(value));
        if strategy == Strategy::Value
            && let Some(Ok(Derivation::Env(inferences))) =
                Environments.derive(&term, &mut self.language.meter())
        {
            let all = &inferences.judgments;
            let spans = all.iter().map(|judgment| judgment.term.span().range());
            self.evaluated =
                Some(spans.filter(|span| !span.is_empty()).map(|span| span.start).collect());
            for judgment in all {
                self.judgment(judgment, all);
            }
        }
        if dialect.is_lisp() {
            Sexp::read_all(&self.trial.source, dialect)
                .ok()?
                .iter()
                .for_each(|form| self.form(form));
        }
        Some(())
    }

    /// The feature of the program that `word` names.
    fn feature(&self, word: &str) -> Option<Feature> {
        self.trial.features.get(word).copied()
    }

    fn scope(&mut self, term: &Term, bound: &mut Vec<Name>) {
        let outer = bound.len();
        for &name in term.kind().binder().iter().flat_map(|binder| binder.params.iter()) {
            self.marks.extend(bound.contains(&name).then_some(Mark::Rebinding));
            let is_primitive = Primitive::named(self.language.profile.dialect, name).is_some();
            let is_standard = is_primitive || self.language.all.has(name.as_str());
            self.marks.extend(is_standard.then_some(Mark::Binds(name.as_str())));
            bound.push(name);
        }
        let captures = matches!(term.kind(), Kind::Abs(_)) && !term.free().is_empty();
        self.marks.extend(captures.then_some(Mark::Closure));
        stack::guard(|| term.children().for_each(|child| self.scope(child, bound)));
        bound.truncate(outer);
    }

    fn form(&mut self, sexp: &Sexp) {
        let (form, parts) = match (sexp.head(), sexp.items()) {
            ("let", [_, name, parts @ ..]) if name.symbol().is_some() => ("named-let", parts),
            (head, items) => (head, items.get(1..).unwrap_or_default()),
        };
        if let Some(form) = self.feature(form) {
            let length = |part: &Sexp| part.list().map(|list| Count::of(list.len()));
            let mut shapes = match form.name() {
                "lambda" | "let" | "named-let" | "let*" | "letrec" | "letrec*" | "do" => {
                    Vec::from_iter(parts.first().and_then(length).map(Shape::Bindings))
                }
                "cond" | "case" => parts.iter().filter_map(length).map(Shape::Clause).collect(),
                "define" | "set!" | "quote" => Vec::new(),
                _ => vec![Shape::Parts(Count::of(parts.len()))],
            };
            shapes.extend(
                parts.iter().filter_map(|part| self.feature(part.head())).map(Shape::Around),
            );
            self.marks.extend(shapes.iter().map(|shape| Mark::Has(form, *shape)));
            if self
                .evaluated
                .as_ref()
                .is_some_and(|all| all.range(sexp.span.range()).next().is_some())
            {
                self.marks
                    .extend(shapes.into_iter().chain([Shape::Any]).map(|s| Mark::Runs(form, s)));
            }
        }
        stack::guard(|| sexp.items().iter().for_each(|item| self.form(item)));
    }

    fn prints(&mut self, value: &impl Datum) {
        self.marks
            .extend(Sort::within(value).into_iter().chain([Sort::of(value)]).map(Mark::Prints));
    }

    fn judgment(&mut self, judgment: &Judged, all: &[Judged]) -> Option<()> {
        if let Kind::If(..) = judgment.term.kind() {
            let test = all[*judgment.premises.first()? as usize].value.as_ref()?;
            self.marks.insert(Mark::Tests(Sort::of(test)));
        }
        let (primitive, operands) = primitive_call(judgment, all)?;
        let called = self.feature(primitive.name())?;
        self.marks.insert(Mark::Runs(called, Shape::Any));
        if matches!(called.name(), "write" | "display") {
            self.prints(*operands.first()?);
        }
        for (i, operand) in operands.iter().enumerate() {
            let sort = Sort::of(*operand);
            let is_negative =
                matches!(operand.outline(), Constant::Number(n) if n.to_string().starts_with('-'));
            self.marks.extend(is_negative.then_some(Mark::Takes(called, Sort::Negative)));
            self.marks
                .extend([Mark::Takes(called, sort), Mark::Operand(called, Count::of(i), sort)]);
            self.marks.extend(
                Sort::within(*operand).into_iter().map(|sort| Mark::TakesItem(called, sort)),
            );
        }
        let is_equal = |pair: &[&Value]| {
            Sort::of(pair[0]) != Sort::Pair && pair[0].outline() == pair[1].outline()
        };
        self.marks.extend(operands.windows(2).any(is_equal).then_some(Mark::EqualOperands(called)));
        self.marks.insert(Mark::Gives(called, Sort::of(judgment.value.as_ref()?)));
        Some(())
    }
}
