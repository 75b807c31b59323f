//! Variables, calls, assignments, and the dispatch on keywords.

use super::keywords::{Keyword, is_lacking_procedure};
use super::{Language, Lowered, Lowering};
use crate::dialect::sexp::{Form, Sexp};
use crate::{
    Assign, Constant, Dialect, Global, Kind, Name, Primitive, Remark, Span, Standard, Term, stack,
};

pub(super) fn call(operator: Term, operands: impl IntoIterator<Item = Term>, span: Span) -> Term {
    Term::new(Kind::App(operator, operands.into_iter().collect()), span)
}

pub(super) fn unsupported(what: &str, span: Span) -> Term {
    Term::new(Kind::Unsupported(Name::new(what)), span)
}

impl Lowering {
    pub(super) fn expression(&mut self, sexp: &Sexp) -> Lowered<Term> {
        stack::guard(|| match (&sexp.form, self.head(sexp)) {
            (Form::List(items), None) if let [operator, operands @ ..] = &items[..] => {
                Ok(call(self.expression(operator)?, self.expressions(operands)?, sexp.span))
            }
            (_, Some(keyword)) => self.special(keyword, sexp),
            (_, None) => self.simple(sexp),
        })
    }

    pub(super) fn expressions(&mut self, sexps: &[Sexp]) -> Lowered<Vec<Term>> {
        sexps.iter().map(|sexp| self.expression(sexp)).collect()
    }

    pub(super) fn sequence(&mut self, sexps: &[Sexp], span: Span) -> Lowered<Term> {
        Ok(Term::sequence(self.expressions(sexps)?, span))
    }

    #[inline(never)]
    fn simple(&mut self, sexp: &Sexp) -> Lowered<Term> {
        let kind = match &sexp.form {
            Form::Atom(Constant::Symbol(name)) => self.variable(*name, sexp)?,
            Form::Atom(constant) => Kind::Const(constant.clone()),
            Form::Foreign(what, _) => return Ok(unsupported(what, sexp.span)),
            Form::List(_) if self.dialect == Dialect::Scheme => Kind::Const(Constant::Nil),
            Form::List(_) => return Err(Remark::new(sexp.span, "a call needs an operator")),
            Form::Dotted(_) => {
                return Err(Remark::new(sexp.span, "an expression cannot be a dotted list"));
            }
        };
        let literal = match kind {
            Kind::Const(Constant::Bool(truth)) => Some(if truth { "#t" } else { "#f" }),
            Kind::Const(Constant::Nil) => Some("'()"),
            _ => None,
        };
        let is_name = self.language != Language::Standard && sexp.symbol().is_some();
        let is_nonstandard = is_name || sexp.list().is_some();
        self.nonstandard
            .extend(literal.filter(|_| is_nonstandard).map(|literal| (sexp.span, literal)));
        Ok(Term::new(kind, sexp.span))
    }

    #[inline(never)]
    fn special(&mut self, keyword: Keyword, form: &Sexp) -> Lowered<Term> {
        use Keyword::*;
        let (span, head) = (form.span, &form.items()[0]);
        match (keyword, &form.items()[1..]) {
            _ if self.running
                && let Some(term) = self.running_form(keyword, form)? =>
            {
                Ok(term)
            }
            (Lambda, _) => {
                let is_greek = head.symbol().is_some_and(|name| name.as_str() == "λ");
                self.nonstandard.extend(is_greek.then_some((head.span, "lambda")));
                self.lambda(form)
            }
            (Let, [name, ..]) if name.symbol().is_some() => self.named_let(form),
            (Letrec, [bindings, ..])
                if self.language == Language::Racket && !self.binds_only_procedures(bindings) =>
            {
                self.nonstandard.push((head.span, "letrec*"));
                self.binding_form(LetrecStar, form)
            }
            (Let | LetStar | Letrec | LetrecStar, _) => self.binding_form(keyword, form),
            (Do, _) => self.do_loop(form),
            (If | When | Unless, _) => self.conditional(keyword, form),
            (And | Or, operands) => self.connective(keyword, operands, span),
            (Cond | Case, _) => self.clauses(keyword, form),
            (Set, [target, value]) => self.assignment(target, value, span),
            (Set, _) => Err(self.malformed(form, "(set! name value)")),
            (Begin, body @ [_, ..]) => self.sequence(body, span),
            (Begin, _) => Err(self.malformed(form, "(begin expression ...)")),
            (Quote, [datum]) => self.quotation(datum, None),
            (Quasiquote, [datum]) => self.quotation(datum, Some(0)),
            (Delay | DelayForce, [body]) => self.promise(keyword, body, span),
            (Quote | Quasiquote | Delay | DelayForce, _) => {
                Err(Remark::new(span, "this form takes one operand"))
            }
            (Lacking | LackingDefinition | Import, _) => {
                Ok(unsupported(&head.display(self.dialect).to_string(), span))
            }
            (Define, _) => Err(Remark::new(span, "a definition cannot stand here")
                .help("put it at the top level or in a body, or use `set!`")),
            (Unquote | UnquoteSplicing, _) => {
                Err(Remark::new(head.span, "this is outside any quasiquote"))
            }
            (Else | Arrow, _) => {
                Err(Remark::new(head.span, "this belongs in a clause of `cond` or `case`"))
            }
        }
    }

    /// Whether the order in which `bindings` are evaluated cannot matter.
    fn binds_only_procedures(&self, bindings: &Sexp) -> bool {
        let is_procedure = |binding: &Sexp| match binding.items() {
            // The name may hide the keyword.
            [name, value] => {
                self.keyword(name).is_none() && self.head(value) == Some(Keyword::Lambda)
            }
            _ => false,
        };
        bindings.items().iter().all(is_procedure)
    }

    fn variable(&self, name: Name, sexp: &Sexp) -> Lowered<Kind> {
        if self.scope.get(name).is_some() {
            return Ok(Kind::Var(name));
        }
        if self.keyword(sexp).is_some() {
            return Err(Remark::new(sexp.span, format!("the keyword `{name}` is not a value")));
        }
        if self.written.contains(name) {
            return Ok(Kind::Global(self.global(name)));
        }
        let plain = name.as_str().strip_prefix("#%").map_or(name, Name::new);
        let primitive =
            Primitive::named(self.dialect, name).or_else(|| Primitive::named(self.dialect, plain));
        let is_extended = self.language != Language::Standard;
        Ok(match (primitive, self.dialect, plain.as_str()) {
            (Some(primitive), ..) => Kind::Const(primitive.into()),
            (None, Dialect::Lisp, word @ ("true" | "false")) => {
                Kind::Const((word == "true").into())
            }
            (None, _, word @ ("true" | "false")) if is_extended => {
                Kind::Const((word == "true").into())
            }
            (None, _, "nil") if self.language == Language::Extended => Kind::Const(Constant::Nil),
            (None, _, "null" | "empty") if self.language == Language::Racket => {
                Kind::Const(Constant::Nil)
            }
            (None, Dialect::Lisp, _) => Kind::Var(name),
            (None, ..) => Kind::Global(self.global(name)),
        })
    }

    pub(super) fn global(&self, name: Name) -> Global {
        let initially = match Primitive::named(self.dialect, name) {
            Some(primitive) => Standard::Primitive(primitive),
            None if self.dialect == Dialect::Scheme && is_lacking_procedure(name) => {
                Standard::Unsupported
            }
            None if self.language != Language::Standard && !self.written.contains(name) => {
                Standard::Unsupported
            }
            None => Standard::Unbound,
        };
        Global { name, initially }
    }

    fn assignment(&mut self, target: &Sexp, value: &Sexp, span: Span) -> Lowered<Term> {
        let name = self.name(target)?;
        match self.scope.get(name) {
            Some(index) => self.assigned[*index] = true,
            None => self.written.insert(name),
        }
        let parts = [self.simple(target)?, self.expression(value)?];
        Ok(Term::new(Kind::Assign(Assign::Set, parts.into_iter().collect()), span))
    }

    /// The keyword that `sexp` is here, if it is one and has not been rebound.
    pub(super) fn keyword(&self, sexp: &Sexp) -> Option<Keyword> {
        let name = sexp.symbol()?;
        let rebound = self.scope.get(name).is_some() || self.defined.contains(name);
        Keyword::named(self.dialect, name).filter(|_| !rebound)
    }

    /// The keyword with which the list `form` starts.
    pub(super) fn head(&self, form: &Sexp) -> Option<Keyword> {
        self.keyword(form.list()?.first()?)
    }

    /// A name to bind or assign.
    pub(super) fn name(&self, sexp: &Sexp) -> Lowered<Name> {
        let name = sexp.symbol().filter(|name| !name.as_str().starts_with("#%"));
        name.ok_or_else(|| Remark::new(sexp.span, "expected a name"))
    }

    pub(super) fn malformed(&self, form: &Sexp, shape: &str) -> Box<Remark> {
        Remark::new(form.span, "this form has the wrong shape").help(format!("write {shape}"))
    }
}
