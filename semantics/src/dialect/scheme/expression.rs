//! Variables, calls, assignments, and the dispatch on keywords.

use super::keywords::Keyword;
use super::libraries::is_in_a_library;
use super::limits::NODE;
use super::marks::SyntaxMark;
use super::scope::{Identifier, Meaning};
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

/// Scheme's primitive of this name, whatever the program has made of the name.
pub(super) fn primitive(name: &str) -> Term {
    let primitive = Primitive::named(Dialect::Scheme, Name::new(name));
    primitive.map_or_else(|| unsupported(name, Span::default()), Term::constant)
}

impl Lowering {
    pub(super) fn expression(&mut self, sexp: &Sexp) -> Lowered<Term> {
        self.spend(NODE, sexp.span)?;
        stack::guard(|| match (&sexp.form, self.operator(sexp)) {
            (_, Some(Meaning::Macro(_))) => self.expansion(sexp),
            (Form::List(_), Some(meaning)) if let Some(keyword) = self.keyword_of(&meaning) => {
                self.special(keyword, sexp)
            }
            (Form::List(items), _) if let [operator, operands @ ..] = &items[..] => {
                Ok(call(self.expression(operator)?, self.expressions(operands)?, sexp.span))
            }
            _ => self.simple(sexp),
        })
    }

    /// The term of a form that is rewritten, unless lamcheck cannot do that here.
    #[inline(never)]
    fn expansion(&mut self, form: &Sexp) -> Lowered<Term> {
        match self.expand(form)? {
            Some(expanded) => {
                self.at_depth(self.depth + 1, form.span, |this| this.expression(&expanded))
            }
            None => Ok(unsupported(form.head(), form.span)),
        }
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
            _ if let Some(identifier) = Identifier::of(sexp) => {
                self.variable(identifier, sexp.span)?
            }
            Form::Labelled(_, datum) if !matches!(datum[0].form, Form::Vector(_)) => {
                self.mark(SyntaxMark::LabelInCode);
                return self.expression(&datum[0]);
            }
            Form::Vector(_) | Form::Labelled(..) | Form::Reference(_) | Form::Renamed(..) => {
                return self.quote(sexp);
            }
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
        self.note(keyword, form);
        match (keyword, &form.items()[1..]) {
            _ if self.running
                && let Some(term) = self.running_form(keyword, form)? =>
            {
                Ok(term)
            }
            (Lambda, _) => self.lambda(form),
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
            (Quote, [datum]) => self.quote(datum),
            (Quasiquote, [datum]) => self.quotation(datum, Some(0)),
            (Delay | DelayForce, [body]) => self.promise(keyword, body, span),
            (Quote | Quasiquote | Delay | DelayForce, _) => {
                Err(Remark::new(span, "this form takes one operand"))
            }
            (Guard, _) => self.guard(form),
            (LetSyntax | LetrecSyntax, _) => self.syntax_binding(keyword, form),
            (SyntaxError, operands) => Err(self.syntax_error(operands, form)),
            (SyntaxRules, _) => Err(Remark::new(span, "a transformer cannot stand here")
                .help("give it a name with `define-syntax` or `let-syntax`")),
            (
                CaseLambda | CondExpand | ConsStream | DefineLibrary | DefineRecordType
                | DefineValues | Import | Include | IncludeCi | LetValues | LetStarValues
                | Parameterize,
                _,
            ) => self.expansion(form),
            (Define | DefineSyntax, _) => Err(Remark::new(span, "a definition cannot stand here")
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

    pub(super) fn variable(&mut self, identifier: Identifier, span: Span) -> Lowered<Kind> {
        let meaning = self.scope.resolve(identifier);
        match meaning {
            Meaning::Local(index) => Ok(Kind::Var(self.scope.refer_to(index))),
            Meaning::Global(global) => Ok(self.global(global.name)),
            Meaning::Free(name) if self.keyword_of(&meaning).is_none() => Ok(self.free(name, span)),
            _ => {
                Err(Remark::new(span, format!("the keyword `{}` is not a value", identifier.name)))
            }
        }
    }

    /// A name that the program has not bound so far.
    fn free(&mut self, name: Name, span: Span) -> Kind {
        let Some(standard) = self.standard(name) else { return self.global(name) };
        if self.provide(name, standard) || self.written.contains(name) {
            return self.global(name);
        }
        let plain = standard.as_str().strip_prefix("#%").map_or(standard, Name::new);
        let primitive = self.primitive(standard).or_else(|| Primitive::named(self.dialect, plain));
        let has_booleans = self.dialect == Dialect::Lisp || self.language != Language::Standard;
        Kind::Const(match (primitive, plain.as_str(), self.language) {
            (Some(primitive), ..) => {
                if primitive.name() != name.as_str() && !name.as_str().starts_with("#%") {
                    self.nonstandard.push((span, primitive.name()));
                }
                primitive.into()
            }
            (None, word @ ("true" | "false"), _) if has_booleans => (word == "true").into(),
            (None, "nil", Language::Extended | Language::Course)
            | (None, "the-empty-stream" | "stream-nil", Language::Course)
            | (None, "null" | "empty", Language::Racket) => Constant::Nil,
            _ if self.dialect == Dialect::Lisp => return Kind::Var(name),
            _ => return self.global(name),
        })
    }

    pub(super) fn global(&mut self, name: Name) -> Kind {
        self.scope.mentioned.insert(name);
        let is_known = self.written.contains(name) || self.provided.contains(&name);
        let initially = match self.standard(name) {
            Some(standard) if let Some(primitive) = self.primitive(standard) => {
                Standard::Primitive(primitive)
            }
            Some(standard) if self.dialect == Dialect::Scheme && is_in_a_library(standard) => {
                Standard::Unsupported
            }
            // Its own name would be printed as if it had the standard meaning.
            None if !is_known => {
                self.is_provisional = true;
                let name = Name::new(&format!("{name} (not imported)"));
                return Kind::Global(Global { name, initially: Standard::Unbound });
            }
            _ if self.language != Language::Standard && !is_known => Standard::Unsupported,
            _ => Standard::Unbound,
        };
        Kind::Global(Global { name, initially })
    }

    fn assignment(&mut self, target: &Sexp, value: &Sexp, span: Span) -> Lowered<Term> {
        match self.scope.resolve(self.name(target)?) {
            Meaning::Local(index) => self.scope.assign(index),
            Meaning::Global(Identifier { name, .. }) | Meaning::Free(name) => {
                self.written.insert(name)
            }
            Meaning::Macro(_) => {}
        }
        let parts = [self.simple(target)?, self.expression(value)?];
        Ok(Term::new(Kind::Assign(Assign::Set, parts.into_iter().collect()), span))
    }

    /// What the name with which the list `form` starts means here.
    pub(super) fn operator(&self, form: &Sexp) -> Option<Meaning> {
        Some(self.scope.resolve(Identifier::of(form.items().first()?)?))
    }

    pub(super) fn keyword_of(&self, meaning: &Meaning) -> Option<Keyword> {
        let Meaning::Free(name) = meaning else { return None };
        let keyword = Keyword::named(self.dialect, self.standard(*name)?);
        keyword.filter(|own| *own != Keyword::ConsStream || self.language == Language::Course)
    }

    /// The keyword that `sexp` is here, if it is one and has not been rebound.
    pub(super) fn keyword(&self, sexp: &Sexp) -> Option<Keyword> {
        self.keyword_of(&self.scope.resolve(Identifier::of(sexp)?))
    }

    /// The keyword with which the list `form` starts.
    pub(super) fn head(&self, form: &Sexp) -> Option<Keyword> {
        self.keyword(form.list()?.first()?)
    }

    /// Notes that the program has `form`, which starts with `keyword`.
    pub(super) fn note(&mut self, keyword: Keyword, form: &Sexp) {
        let (written, span) = (form.head(), form.items()[0].span);
        if !written.starts_with("#%") {
            self.keywords.insert(keyword);
            self.nonstandard.extend((written != keyword.name()).then(|| (span, keyword.name())));
        }
    }

    /// A name to bind or assign.
    pub(super) fn name(&self, sexp: &Sexp) -> Lowered<Identifier> {
        let name = Identifier::of(sexp).filter(|own| !own.name.as_str().starts_with("#%"));
        name.ok_or_else(|| Remark::new(sexp.span, "expected a name"))
    }

    pub(super) fn malformed(&self, form: &Sexp, shape: &str) -> Box<Remark> {
        Remark::new(form.span, "this form has the wrong shape").help(format!("write {shape}"))
    }
}
