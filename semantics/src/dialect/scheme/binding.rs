//! The forms that bind names: `lambda`, the `let`s and `do`.

use super::expression::call;
use super::keywords::Keyword;
use super::scope::{Frame, Identifier};
use super::{Lowered, Lowering};
use crate::dialect::sexp::{Form, Sexp};
use crate::{
    Assign, Binder, Dialect, Few, Identity, Kind, Name, Primitive, Span, Style, Surplus, Term,
};

/// Names to bind, each with where it is written.
type Names = [(Identifier, Span)];

impl Lowering {
    /// Binds `names` around what `body` lowers, with a cell for each that it assigns.
    pub(super) fn binder(
        &mut self,
        names: &Names,
        style: Style,
        body: impl FnOnce(&mut Self) -> Lowered<Term>,
    ) -> Lowered<Binder> {
        let frame = self.scope.open_with(names)?;
        let body = body(self)?;
        Ok(self.scope.close_around(frame, style, body))
    }

    pub(super) fn names<'a>(
        &self,
        sexps: impl IntoIterator<Item = &'a Sexp>,
    ) -> Lowered<Vec<(Identifier, Span)>> {
        sexps.into_iter().map(|sexp| Ok((self.name(sexp)?, sexp.span))).collect()
    }

    pub(super) fn lambda(&mut self, form: &Sexp) -> Lowered<Term> {
        match (self.dialect, form.items()) {
            (Dialect::Lisp, [_, param, body]) if param.symbol().is_some() => {
                let style = Style::new(Surplus::Curried, Identity::None);
                let binder =
                    self.binder(&self.names([param])?, style, |this| this.expression(body))?;
                Ok(Term::new(Kind::Abs(binder), form.span))
            }
            (Dialect::Lisp, _) => {
                Err(self.malformed(form, "(lambda name body), with one parameter and no list"))
            }
            (_, [_, formals, body @ ..]) => match &formals.form {
                Form::List(names) => self.procedure(names, false, body, form.span),
                Form::Dotted(names) => self.procedure(names, true, body, form.span),
                _ => self.procedure(std::slice::from_ref(formals), true, body, form.span),
            },
            _ => Err(self.malformed(form, "(lambda (parameter ...) body ...)")),
        }
    }

    /// If `listed`, the last of the `formals` takes the remaining operands.
    pub(super) fn procedure(
        &mut self,
        formals: &[Sexp],
        listed: bool,
        body: &[Sexp],
        span: Span,
    ) -> Lowered<Term> {
        let surplus = if listed { Surplus::Listed } else { Surplus::Refused };
        self.abstraction(&self.names(formals)?, surplus, span, |this| this.body(body, span))
    }

    pub(super) fn abstraction(
        &mut self,
        names: &Names,
        surplus: Surplus,
        span: Span,
        body: impl FnOnce(&mut Self) -> Lowered<Term>,
    ) -> Lowered<Term> {
        let binder = self.binder(names, Style::new(surplus, Identity::Unmade), body)?;
        Ok(Term::new(Kind::Abs(binder), span))
    }

    /// `(delay e)` and `(delay-force e)` are each a primitive applied to a thunk.
    pub(super) fn promise(&mut self, keyword: Keyword, body: &Sexp, span: Span) -> Lowered<Term> {
        let maker =
            if keyword == Keyword::Delay { Primitive::DELAY } else { Primitive::DELAY_FORCE };
        Ok(call(Term::constant(maker), [thunk(self.expression(body)?, span)], span))
    }

    /// The items of each binding, of which there must be from two to `most`.
    pub(super) fn bindings<'a>(&self, list: &'a Sexp, most: usize) -> Lowered<Vec<&'a [Sexp]>> {
        let shape = if most == 2 { "(name value)" } else { "(name start step)" };
        let list = list.list().ok_or_else(|| self.malformed(list, &format!("({shape} ...)")))?;
        let binding = |binding: &'a Sexp| {
            binding
                .list()
                .filter(|items| (2..=most).contains(&items.len()))
                .ok_or_else(|| self.malformed(binding, shape))
        };
        list.iter().map(binding).collect()
    }

    fn values(&mut self, bindings: &[&[Sexp]]) -> Lowered<Vec<Term>> {
        bindings.iter().map(|binding| self.expression(&binding[1])).collect()
    }

    pub(super) fn binding_form(&mut self, keyword: Keyword, form: &Sexp) -> Lowered<Term> {
        let ([_, bindings, body @ ..], span) = (form.items(), form.span) else {
            return Err(self.malformed(form, "(let ((name value) ...) body ...)"));
        };
        let bindings = self.bindings(bindings, 2)?;
        let names = self.names(bindings.iter().map(|binding| &binding[0]))?;
        match keyword {
            _ if names.is_empty() => self.body(body, span),
            Keyword::Let => {
                let values = self.values(&bindings)?;
                let binder = self.binder(&names, Style::default(), |this| this.body(body, span))?;
                Ok(Term::new(Kind::Let(values.into_iter().collect(), binder), span))
            }
            Keyword::LetStar => {
                let mut nested = Vec::new();
                for (name, binding) in names.iter().zip(&bindings) {
                    let value = self.expression(&binding[1])?;
                    nested.push((self.scope.open_with(&[*name])?, value));
                }
                let body = self.body(body, span)?;
                Ok(nested.into_iter().rfold(body, |body, (frame, value)| {
                    let binder = self.scope.close_around(frame, Style::default(), body);
                    Term::new(Kind::Let([value].into_iter().collect(), binder), span)
                }))
            }
            // `letrec` evaluates all its values before it stores any, and `letrec*` one at a time.
            _ => self.letrec_of(&names, span, |this| {
                let values = this.values(&bindings)?;
                let together = if keyword == Keyword::Letrec { names.len() } else { 1 };
                let targets = bindings.iter().map(|binding| this.expression(&binding[0]));
                let targets = targets.collect::<Lowered<Vec<_>>>()?;
                let groups = targets.chunks(together).zip(values.chunks(together));
                let mut steps: Vec<_> =
                    groups.map(|(targets, values)| initialise(targets, values, span)).collect();
                steps.push(this.body(body, span)?);
                Ok(Term::sequence(steps, span))
            }),
        }
    }

    pub(super) fn letrec_of(
        &mut self,
        names: &Names,
        span: Span,
        body: impl FnOnce(&mut Self) -> Lowered<Term>,
    ) -> Lowered<Term> {
        let frame = self.scope.open_with(names)?;
        let body = body(self)?;
        Ok(self.close_letrec(frame, body, span))
    }

    /// `body` in the scope of an empty cell for each variable of `frame`.
    pub(super) fn close_letrec(&mut self, frame: Frame, body: Term, span: Span) -> Term {
        let mut binder = self.scope.close_around(frame, Style::default(), body);
        if binder.params.is_empty() {
            return binder.body;
        }
        binder.style = (0..binder.params.len()).fold(binder.style, Style::with_cell);
        Term::new(Kind::Letrec(binder), span)
    }

    /// `((letrec ((name (lambda (x …) body …))) name) value …)`
    pub(super) fn named_let(&mut self, form: &Sexp) -> Lowered<Term> {
        let ([_, name, bindings, body @ ..], span) = (form.items(), form.span) else {
            return Err(self.malformed(form, "(let name ((name value) ...) body ...)"));
        };
        let (name, bindings) = (self.names([name])?, self.bindings(bindings, 2)?);
        let params = self.names(bindings.iter().map(|binding| &binding[0]))?;
        let procedure = |this: &mut Self| {
            this.abstraction(&params, Surplus::Refused, span, |this| this.body(body, span))
        };
        let Binder { params: name, body: procedure, .. } =
            self.binder(&name, Style::default(), procedure)?;
        Ok(call(
            Term::new(Kind::label(name[0], procedure, span), span),
            self.values(&bindings)?,
            span,
        ))
    }

    /// `(let loop ((x start) …) (if test (begin result …) (begin command … (loop step …))))`
    pub(super) fn do_loop(&mut self, form: &Sexp) -> Lowered<Term> {
        let shape = "(do ((name start step) ...) (test result ...) command ...)";
        let ([_, bindings, exit, commands @ ..], span) = (form.items(), form.span) else {
            return Err(self.malformed(form, shape));
        };
        let Some([test, results @ ..]) = exit.list() else {
            return Err(self.malformed(exit, shape));
        };
        let bindings = self.bindings(bindings, 3)?;
        let params = self.names(bindings.iter().map(|binding| &binding[0]))?;
        let mut name = Name::new("loop");
        let procedure = self.abstraction(&params, Surplus::Refused, span, |this| {
            let (test, result) = (this.expression(test)?, this.sequence(results, span)?);
            let mut commands = this.expressions(commands)?;
            let step = |binding: &&[Sexp]| this.expression(binding.get(2).unwrap_or(&binding[0]));
            let steps = bindings.iter().map(step).collect::<Lowered<Vec<_>>>()?;
            let params: Vec<_> = this.scope.innermost_variables().collect();
            name = name.numbered(|name| {
                let mut parts = [&test, &result].into_iter().chain(&commands).chain(&steps);
                parts.any(|part| part.free().contains(name)) || params.contains(&name)
            });
            commands.push(call(Term::var(name), steps, span));
            Ok(this.choice(test, result, Term::sequence(commands, span), span))
        })?;
        Ok(call(Term::new(Kind::label(name, procedure, span), span), self.values(&bindings)?, span))
    }
}

/// `(lambda () body)`
pub(super) fn thunk(body: Term, span: Span) -> Term {
    let style = Style::new(Surplus::Refused, Identity::Unmade);
    Term::new(Kind::Abs(Binder { params: Few::from_iter([]), body, style }), span)
}

fn initialise(targets: &[Term], values: &[Term], span: Span) -> Term {
    Term::new(Kind::Assign(Assign::Define, targets.iter().chain(values).cloned().collect()), span)
}
