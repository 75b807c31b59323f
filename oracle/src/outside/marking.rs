//! Finds the marks of a program, in its text and in its trace.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use lamcheck_evaluators::{Cek, Happening, Job, Task, Watcher};
use lamcheck_harness::Feature;
use lamcheck_semantics::{
    Constant, Datum, Dialect, Kind, Name, Primitive, Rule, Sexp, Strategy, Term, Value, stack,
};

use super::marks::{Count, Jump, Mark, Marks, Shape};
use crate::defined::{Heap, Sort, TargetLanguage, Trial, is_inserted, primitive_call};

struct Marker<'a> {
    language: &'a TargetLanguage,
    trial: &'a Trial,
    marks: Marks,
    /// Where in the source each term starts that was evaluated, if that is known.
    evaluated: Option<BTreeSet<usize>>,
    /// The calls of primitives that are under way.
    calls: Vec<Feature>,
}

impl TargetLanguage {
    /// The marks of `trial`. They are worked out when first wanted, which is once there is a bug.
    pub fn marks_of<'t>(&self, trial: &'t Trial) -> &'t Marks {
        trial.details.marks.get_or_init(|| {
            let marks = trial.features.iter().copied().map(Mark::Uses).collect();
            let mut marker =
                Marker { language: self, trial, marks, evaluated: None, calls: Vec::new() };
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
            let fired = Rule::ALL.iter().filter(|rule| self.trial.details.rules[**rule] > 0);
            self.marks.extend(fired.copied().map(Mark::Fires));
            let reduces = strategy.is_strong() && self.trial.details.betas > 0;
            self.marks.extend(reduces.then_some(Mark::Fires(Rule::EAppAbs)));
        }
        if let Ok(value) = &self.language.outcome(&term)?.result {
            self.prints(&Value::quoted(value), Heap::default());
        }
        if strategy == Strategy::Value {
            self.evaluated = Some(BTreeSet::new());
            Cek.watch(&term, &mut self.language.meter(), self);
        }
        let program = dialect.read(&self.trial.source).ok()?;
        self.marks.extend(program.marks.into_iter().filter_map(Mark::of_expansion));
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
                "lambda" | "let" | "named-let" | "let*" | "letrec" | "letrec*" | "do"
                | "let-values" | "let*-values" | "define-values" | "parameterize"
                | "let-syntax" | "letrec-syntax" => {
                    Vec::from_iter(parts.first().and_then(length).map(Shape::Bindings))
                }
                "cond" | "case" => parts.iter().filter_map(length).map(Shape::Clause).collect(),
                "guard" => {
                    let clauses = parts.first().map_or(&[][..], Sexp::items);
                    clauses.iter().filter_map(length).map(Shape::Clause).collect()
                }
                "define" | "set!" | "quote" | "define-syntax" | "syntax-rules" => Vec::new(),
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
        stack::guard(|| sexp.parts().iter().for_each(|item| self.form(item)));
    }

    fn prints(&mut self, value: &Value, heap: Heap) {
        let sorts = Sort::within(value, heap).into_iter().chain([Sort::of(value, heap)]);
        self.marks.extend(sorts.map(Mark::Prints));
    }

    /// The feature that `task` calls. A form that lowers to a primitive `#%f` counts as a call of `f`.
    fn called(&self, task: &Task) -> Option<Feature> {
        let name = primitive_call(task)?.0.name();
        let is_own = task.within.is_none() || !is_inserted(task);
        self.feature(name.trim_start_matches("#%")).filter(|_| is_own)
    }

    fn call(&mut self, task: &Task, heap: Heap) -> Option<()> {
        let (called, (primitive, operands)) = (self.called(task)?, primitive_call(task)?);
        self.marks.insert(Mark::Runs(called, Shape::Any));
        if !primitive.never_unfolds() {
            self.marks.extend(self.calls.iter().map(|outer| Mark::During(called, *outer)));
        }
        self.calls.push(called);
        if matches!(called.name(), "write" | "display") {
            self.prints(operands.first()?, heap);
        }
        for (i, operand) in operands.iter().enumerate() {
            let sort = Sort::of(operand, heap);
            let is_negative =
                matches!(operand.outline(), Constant::Number(n) if n.to_string().starts_with('-'));
            self.marks.extend(is_negative.then_some(Mark::Takes(called, Sort::Negative)));
            self.marks
                .extend([Mark::Takes(called, sort), Mark::Operand(called, Count::of(i), sort)]);
            let items = Sort::within(operand, heap).into_iter();
            self.marks.extend(items.map(|sort| Mark::TakesItem(called, sort)));
        }
        let is_equal = |pair: &[Value]| {
            !matches!(Sort::of(&pair[0], heap), Sort::Pair | Sort::Procedure)
                && heap.outline(&pair[0]) == heap.outline(&pair[1])
        };
        self.marks.extend(operands.windows(2).any(is_equal).then_some(Mark::EqualOperands(called)));
        Some(())
    }

    fn happening(&mut self, happening: Happening, heap: Heap) -> Option<()> {
        match happening {
            Happening::Returns(task, _) | Happening::Leaves(task)
                if self.called(task).is_some() =>
            {
                self.calls.pop();
            }
            Happening::Reenters(task) => self.calls.extend(self.called(task)),
            _ => {}
        }
        let mark = match happening {
            Happening::Evaluates(term) => {
                let start = Some(term.span().range()).filter(|span| !span.is_empty())?.start;
                self.evaluated.as_mut()?.insert(start);
                return Some(());
            }
            Happening::Starts(task) => return self.call(task, heap),
            Happening::Returns(task, value) => match (&task.job, task.form.kind()) {
                (Job::Part { .. }, Kind::If(..)) => Mark::Tests(Sort::of(value, heap)),
                _ => Mark::Gives(self.called(task)?, Sort::of(value, heap)),
            },
            Happening::Leaves(task) => Mark::Jumps(Jump::OutOf, self.called(task)?),
            Happening::Reenters(task) => Mark::Jumps(Jump::Into, self.called(task)?),
            _ => return None,
        };
        self.marks.insert(mark);
        Some(())
    }
}

impl Watcher for Marker<'_> {
    fn see(&mut self, happening: Happening, cells: &[Option<Value>]) -> ControlFlow<()> {
        self.happening(happening, Heap(cells));
        ControlFlow::Continue(())
    }
}
