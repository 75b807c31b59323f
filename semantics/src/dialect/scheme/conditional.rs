//! The forms that choose: `if`, `when`, `unless`, `and`, `or`, `cond`, `case` and `guard`.

use rustc_hash::FxHashSet;

use super::binding::thunk;
use super::expression::{call, primitive};
use super::keywords::Keyword;
use super::marks::SyntaxMark;
use super::{Lowered, Lowering};
use crate::dialect::sexp::Sexp;
use crate::{
    Binder, Constant, Dialect, Few, Kind, Mention, Name, Primitive, Remark, Span, Surplus, Term,
    Truth,
};

/// What a clause of `cond` or `case` does once it is chosen.
enum Consequent {
    /// Gives the value of its test.
    Nothing,
    Body(Term),
    /// `=> receiver`
    Receiver(Term),
}

struct Clause {
    /// The test of `cond` or the data of `case`. `None` for `else`.
    test: Option<Term>,
    consequent: Consequent,
    span: Span,
}

impl Consequent {
    fn term(&self) -> Option<&Term> {
        match self {
            Consequent::Nothing => None,
            Consequent::Body(term) | Consequent::Receiver(term) => Some(term),
        }
    }

    fn given(self, value: Term, span: Span) -> Term {
        match self {
            Consequent::Nothing => value,
            Consequent::Body(body) => body,
            Consequent::Receiver(receiver) => call(receiver, [value], span),
        }
    }
}

pub(super) fn unspecified() -> Term {
    Term::constant(Constant::Unspecified)
}

/// A name for a temporary that is in scope in `terms`.
fn temporary<'a>(stem: &str, terms: impl Iterator<Item = &'a Term> + Clone) -> Name {
    Name::new(stem).numbered(|name| terms.clone().any(|term| term.free().contains(name)))
}

fn bare(term: Term, _: Span) -> Term {
    term
}

fn let_in(name: Name, value: Term, body: Term, span: Span) -> Term {
    Term::new(Kind::Let(Few::one(value), Binder::plain(name, body)), span)
}

impl Lowering {
    pub(super) fn choice(&self, test: Term, yes: Term, no: Term, span: Span) -> Term {
        let truth = if self.dialect == Dialect::Scheme { Truth::NotFalse } else { Truth::Boolean };
        Term::new(Kind::If(truth, [test, yes, no]), span)
    }

    pub(super) fn conditional(&mut self, keyword: Keyword, form: &Sexp) -> Lowered<Term> {
        let (test, yes, no) = match (keyword, form.items()) {
            (Keyword::If, [_, test, yes, no]) => {
                (self.expression(test)?, self.expression(yes)?, self.expression(no)?)
            }
            (Keyword::If, [_, test, yes]) if self.dialect == Dialect::Scheme => {
                (self.expression(test)?, self.expression(yes)?, unspecified())
            }
            (Keyword::If, _) => {
                return Err(self.malformed(form, "(if test consequent alternative)"));
            }
            (_, [_, test, body @ ..]) if !body.is_empty() => {
                let (test, body) = (self.expression(test)?, self.sequence(body, form.span)?);
                if keyword == Keyword::When {
                    (test, body, unspecified())
                } else {
                    (test, unspecified(), body)
                }
            }
            _ => return Err(self.malformed(form, "a test, and then one or more expressions")),
        };
        Ok(self.choice(test, yes, no, form.span))
    }

    pub(super) fn connective(
        &mut self,
        keyword: Keyword,
        operands: &[Sexp],
        span: Span,
    ) -> Lowered<Term> {
        let mut operands = self.expressions(operands)?;
        let last = operands.pop().unwrap_or_else(|| Term::constant(keyword == Keyword::And));
        Ok(operands.into_iter().rfold(last, |rest, test| match (keyword, self.dialect) {
            (Keyword::And, _) => self.choice(test, rest, Term::constant(false), span),
            (_, Dialect::Scheme) => {
                let clause = Clause { test: Some(test), consequent: Consequent::Nothing, span };
                self.if_true(clause, rest, bare)
            }
            _ => self.choice(test, Term::constant(true), rest, span),
        }))
    }

    /// `(if test consequent otherwise)`, inside `(let ((t test)) …)` if the consequent uses `t`.
    /// The consequent goes through `wrap`.
    fn if_true(
        &self,
        Clause { test, consequent, span }: Clause,
        otherwise: Term,
        wrap: fn(Term, Span) -> Term,
    ) -> Term {
        let test = match (test, &consequent) {
            (None, _) => return wrap(consequent.given(otherwise, span), span),
            (Some(test), Consequent::Body(body)) => {
                return self.choice(test, wrap(body.clone(), span), otherwise, span);
            }
            (Some(test), _) => test,
        };
        let name = temporary("t", consequent.term().into_iter().chain([&otherwise]));
        let yes = wrap(consequent.given(Term::var(name), span), span);
        let_in(name, test, self.choice(Term::var(name), yes, otherwise, span), span)
    }

    pub(super) fn clauses(&mut self, keyword: Keyword, form: &Sexp) -> Lowered<Term> {
        let (key, written) = match (keyword, form.items()) {
            (Keyword::Cond, [_, clauses @ ..]) if !clauses.is_empty() => (None, clauses),
            (Keyword::Case, [_, key, clauses @ ..]) if !clauses.is_empty() => {
                (Some(self.expression(key)?), clauses)
            }
            _ => return Err(self.malformed(form, "at least one clause")),
        };
        let clauses = self.each_clause(keyword, written)?;
        let Some(key) = key else {
            return Ok(clauses
                .into_iter()
                .rfold(unspecified(), |rest, clause| self.if_true(clause, rest, bare)));
        };
        let mut seen = FxHashSet::default();
        let data =
            written.iter().flat_map(|clause| clause.items().first().map_or(&[][..], Sexp::items));
        let mut atoms = data.filter(|datum| datum.parts().is_empty());
        if self.uses > 0 && !atoms.all(|atom| seen.insert(atom.display(self.dialect).to_string())) {
            self.mark(SyntaxMark::RepeatedCaseDatum);
        }
        let name = temporary("key", clauses.iter().filter_map(|clause| clause.consequent.term()));
        let choices =
            clauses.into_iter().rfold(unspecified(), |rest, Clause { test, consequent, span }| {
                let chosen = consequent.given(Term::var(name), span);
                let Some(data) = test else { return chosen };
                self.choice(
                    call(Term::constant(Primitive::MEMV), [Term::var(name), data], span),
                    chosen,
                    rest,
                    span,
                )
            });
        Ok(let_in(name, key, choices, form.span))
    }

    /// `(#%guard (lambda () body …) (lambda (e) (cond (test (lambda () consequent)) … (else #f))))`
    pub(super) fn guard(&mut self, form: &Sexp) -> Lowered<Term> {
        let shape = "(guard (name clause ...) body ...)";
        let ([_, handler, body @ ..], span) = (form.items(), form.span) else {
            return Err(self.malformed(form, shape));
        };
        let Some([name, clauses @ ..]) = handler.list() else {
            return Err(self.malformed(form, shape));
        };
        let handler = self.abstraction(&self.names([name])?, Surplus::Refused, span, |this| {
            let clauses = this.each_clause(Keyword::Cond, clauses)?.into_iter();
            Ok(clauses
                .rfold(Term::constant(false), |rest, clause| this.if_true(clause, rest, thunk)))
        })?;
        Ok(call(primitive("#%guard"), [thunk(self.body(body, span)?, span), handler], span))
    }

    fn each_clause(&mut self, keyword: Keyword, written: &[Sexp]) -> Lowered<Vec<Clause>> {
        let mut clauses: Vec<Clause> = Vec::new();
        for clause in written {
            if clauses.last().is_some_and(|previous| previous.test.is_none()) {
                return Err(Remark::new(clause.span, "no clause can follow `else`"));
            }
            clauses.push(self.clause(keyword, clause)?);
        }
        Ok(clauses)
    }

    fn clause(&mut self, keyword: Keyword, clause: &Sexp) -> Lowered<Clause> {
        let (is_cond, span) = (keyword == Keyword::Cond, clause.span);
        let shape = if is_cond { "(test expression ...)" } else { "((datum ...) expression ...)" };
        let Some([test, rest @ ..]) = clause.list() else {
            return Err(self.malformed(clause, shape));
        };
        let test = match test.list() {
            _ if self.keyword(test) == Some(Keyword::Else) => None,
            _ if is_cond => Some(self.expression(test)?),
            Some(data) => Some(self.case_data(data)?),
            None => return Err(self.malformed(clause, shape)),
        };
        let consequent = match rest {
            [] if is_cond && test.is_some() => Consequent::Nothing,
            [] => return Err(self.malformed(clause, shape)),
            [arrow, receiver]
                if self.keyword(arrow) == Some(Keyword::Arrow) && (test.is_some() || !is_cond) =>
            {
                Consequent::Receiver(self.expression(receiver)?)
            }
            body => Consequent::Body(self.sequence(body, span)?),
        };
        Ok(Clause { test, consequent, span })
    }

    /// A datum that lamcheck lacks, or that has labels, is left out: no value is `eqv?` to it.
    fn case_data(&mut self, data: &[Sexp]) -> Lowered<Term> {
        data.iter().try_rfold(Term::constant(Constant::Nil), |rest, datum| {
            let datum = self.quote(datum)?;
            Ok(if datum.mentions(Mention::Unsupported) || matches!(datum.kind(), Kind::App(..)) {
                rest
            } else {
                Kind::Pair([datum, rest]).into()
            })
        })
    }
}
