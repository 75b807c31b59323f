//! The things that a program has or does, some of which a bug may need.

use std::collections::BTreeSet;
use std::fmt;

use lamcheck_evaluators::{Environments, Evaluator};
use lamcheck_semantics::{
    Constant, Datum, Derivation, Dialect, Kind, Name, Opaque, Primitive, Rule, Sexp, Strategy,
    Term, Value, View, stack,
};

use super::audit::{Auditor, Trial};
use super::cause::describe;
use super::features::Feature;
use super::operations::Judged;

lamcheck_semantics::vocabulary! {
    /// The kinds of value that interpreters treat differently by mistake.
    pub(super) enum Sort as "sort" {
        True = "true",
        False = "false",
        Zero = "0",
        Positive = "a positive integer",
        Negative = "a negative number",
        Large = "a large integer",
        Fraction = "a fraction",
        Float = "a float",
        Nil = "the empty list",
        Pair = "a pair",
        Dotted = "a dotted pair",
        EmptyString = "the empty string",
        String = "a string",
        Symbol = "a symbol",
        Procedure = "a procedure",
        Other = "a promise or no value",
    }
}

/// One thing about a program. The more general ones come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Uses(Feature),
    Fires(Rule),
    /// A function uses a variable from outside it.
    Closure,
    /// A variable is bound where one of its name is in scope.
    Rebinding,
    Prints(Sort),
    Tests(Sort),
    /// A variable has the name of this keyword or primitive.
    Binds(Feature),
    /// A form or call has this shape.
    Has(Feature, Shape),
    /// One of this shape is evaluated, and is not just there.
    Runs(Feature, Shape),
    Takes(Feature, Sort),
    Gives(Feature, Sort),
    EqualOperands(Feature),
    /// An operand of the primitive is a list with such an item.
    TakesItem(Feature, Sort),
    Operand(Feature, Count, Sort),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    Any,
    /// It has so many names to bind.
    Bindings(Count),
    /// It has so many parts after its keyword or operator.
    Parts(Count),
    /// One of its clauses has so many parts.
    Clause(Count),
    /// This form is directly inside it.
    Around(Feature),
}

pub(super) type Marks = BTreeSet<Mark>;

/// A number, of which the largest stands for all above it too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Count(u8);

impl Count {
    fn of(count: usize) -> Count {
        Count(count.min(4) as u8)
    }

    fn and(self, noun: &str) -> String {
        let number = ["no", "one", "two", "three", "four or more"][usize::from(self.0)];
        format!("{number} {noun}{}", if self.0 == 1 { "" } else { "s" })
    }
}

impl Mark {
    /// The feature that it is about.
    pub fn feature(self) -> Option<Feature> {
        match self {
            Mark::Uses(feature)
            | Mark::Has(feature, _)
            | Mark::Runs(feature, _)
            | Mark::Takes(feature, _)
            | Mark::Gives(feature, _)
            | Mark::EqualOperands(feature)
            | Mark::TakesItem(feature, _)
            | Mark::Operand(feature, ..) => Some(feature),
            _ => None,
        }
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Mark::Uses(feature) => f.write_str(&describe(feature)),
            Mark::Fires(rule) => write!(f, "the rule {rule}"),
            Mark::Closure => f.write_str("a function that uses a variable from outside it"),
            Mark::Rebinding => f.write_str("a variable that hides another of its name"),
            Mark::Prints(sort) => write!(f, "printing {sort}"),
            Mark::Tests(sort) => write!(f, "a test whose value is {sort}"),
            Mark::Binds(word) => write!(f, "a variable named `{word}`"),
            Mark::Has(form, shape) | Mark::Runs(form, shape) => match (describe(form), shape) {
                (form, Shape::Any) => f.write_str(&form),
                (form, Shape::Bindings(count)) => {
                    write!(f, "{form} with {}", count.and("variable"))
                }
                (form, Shape::Parts(count)) => write!(f, "{form} with {}", count.and("operand")),
                (form, Shape::Clause(count)) => {
                    write!(f, "a clause of {form} with {}", count.and("part"))
                }
                (form, Shape::Around(inner)) => write!(f, "`{inner}` inside {form}"),
            },
            Mark::Takes(name, sort) => write!(f, "`{name}` given {sort}"),
            Mark::Gives(name, sort) => write!(f, "`{name}` where its result is {sort}"),
            Mark::EqualOperands(name) => write!(f, "`{name}` given equal operands"),
            Mark::TakesItem(name, sort) => write!(f, "`{name}` given a list that holds {sort}"),
            Mark::Operand(name, i, sort) => {
                write!(f, "`{name}` with {sort} as operand {}", i.0 + 1)
            }
        }
    }
}

impl Sort {
    pub fn of(value: &impl Datum) -> Sort {
        match value.view() {
            View::Pair(_, rest) => match rest.outline() {
                Constant::Nil | Constant::Opaque(Opaque::Pair) => Sort::Pair,
                _ => Sort::Dotted,
            },
            View::Atom(Constant::Bool(true)) => Sort::True,
            View::Atom(Constant::Bool(false)) => Sort::False,
            View::Atom(Constant::Number(n)) => match n.as_i64() {
                _ if n.as_float().is_some() => Sort::Float,
                Some(0) => Sort::Zero,
                Some(1..0x4000_0000) => Sort::Positive,
                Some(-0x4000_0000..0) => Sort::Negative,
                None if n.to_string().contains('/') => Sort::Fraction,
                _ => Sort::Large,
            },
            View::Atom(Constant::Nil) => Sort::Nil,
            View::Atom(Constant::Text(text)) if text.is_empty() => Sort::EmptyString,
            View::Atom(Constant::Text(_)) => Sort::String,
            View::Atom(Constant::Symbol(_)) => Sort::Symbol,
            View::Atom(Constant::Primitive(_) | Constant::Opaque(Opaque::Function)) => {
                Sort::Procedure
            }
            View::Atom(_) => Sort::Other,
        }
    }

    /// Those of the items of `value`, at any depth, as far as its first few pairs.
    pub fn within(value: &impl Datum) -> Vec<Sort> {
        let (mut sorts, mut pending) = (Vec::new(), vec![value.clone()]);
        while let Some(value) = pending.pop().filter(|_| sorts.len() < 200) {
            if let View::Pair(first, rest) = value.view() {
                sorts.push(Sort::of(&first));
                if Sort::of(&value) == Sort::Dotted {
                    sorts.extend([Sort::Dotted, Sort::of(&rest)]);
                }
                pending.extend([first, rest]);
            }
        }
        sorts
    }
}

/// The primitive that `judgment` calls, and the values of its operands.
pub(super) fn primitive_call<'a>(
    judgment: &Judged,
    all: &'a [Judged],
) -> Option<(Primitive, Vec<&'a Value>)> {
    let Kind::App(operator, operands) = judgment.term.kind() else { return None };
    let mut values = judgment.premises.iter().filter_map(|i| all[*i as usize].value.as_ref());
    let primitive = operator.as_primitive().or_else(|| values.next()?.outline().as_primitive())?;
    Some((primitive, values.take(operands.len()).collect()))
}

struct Marker<'a> {
    auditor: &'a Auditor<'a>,
    trial: &'a Trial,
    marks: Marks,
    /// Where in the source each term starts that was evaluated, if that is known.
    evaluated: Option<BTreeSet<usize>>,
}

impl Auditor<'_> {
    /// The marks of `trial`. They are worked out when first wanted, which is once there is a bug.
    pub fn marks<'t>(&self, trial: &'t Trial) -> &'t Marks {
        trial.marks.get_or_init(|| {
            let marks = trial.features.names().map(Mark::Uses).collect();
            let mut marker = Marker { auditor: self, trial, marks, evaluated: None };
            marker.program();
            marker.marks
        })
    }
}

impl Marker<'_> {
    fn program(&mut self) -> Option<()> {
        let (dialect, strategy) = (self.auditor.profile.dialect, self.auditor.profile.strategy);
        let term = dialect.read_term(&self.trial.source).ok()?;
        self.scope(&term, &mut Vec::new());
        // Scheme's forms are lowered, so its rules say little of what was written.
        if dialect != Dialect::Scheme {
            self.marks.extend(self.trial.rules.iter().copied().map(Mark::Fires));
            let reduces = strategy.is_strong() && self.trial.betas > 0;
            self.marks.extend(reduces.then_some(Mark::Fires(Rule::EAppAbs)));
        }
        self.auditor.outcome(&term)?.result.iter().for_each(|value| self.prints(value));
        if strategy == Strategy::Value
            && let Some(Ok(Derivation::Env(inferences))) =
                Environments.derive(&term, &mut self.auditor.meter())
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
        self.trial.features.0.get(word).copied()
    }

    fn scope(&mut self, term: &Term, bound: &mut Vec<Name>) {
        let outer = bound.len();
        for &name in term.kind().binder().iter().flat_map(|binder| binder.params.iter()) {
            self.marks.extend(bound.contains(&name).then_some(Mark::Rebinding));
            let is_primitive = Primitive::named(self.auditor.profile.dialect, name).is_some();
            let is_standard = is_primitive || self.auditor.all.has(name.as_str());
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
            let mut shapes = match form {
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
        let name = self.feature(primitive.name())?;
        self.marks.insert(Mark::Runs(name, Shape::Any));
        if matches!(name, "write" | "display") {
            self.prints(*operands.first()?);
        }
        for (i, operand) in operands.iter().enumerate() {
            let sort = Sort::of(*operand);
            let is_negative =
                matches!(operand.outline(), Constant::Number(n) if n.to_string().starts_with('-'));
            self.marks.extend(is_negative.then_some(Mark::Takes(name, Sort::Negative)));
            self.marks.extend([Mark::Takes(name, sort), Mark::Operand(name, Count::of(i), sort)]);
            self.marks
                .extend(Sort::within(*operand).into_iter().map(|sort| Mark::TakesItem(name, sort)));
        }
        let is_equal = |pair: &[&Value]| {
            Sort::of(pair[0]) != Sort::Pair && pair[0].outline() == pair[1].outline()
        };
        self.marks.extend(operands.windows(2).any(is_equal).then_some(Mark::EqualOperands(name)));
        self.marks.insert(Mark::Gives(name, Sort::of(judgment.value.as_ref()?)));
        Some(())
    }
}
