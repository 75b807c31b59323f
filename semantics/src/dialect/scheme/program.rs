//! The places where definitions can stand: the top level, and bodies.

use super::keywords::Keyword;
use super::{Language, Lowered, Lowering};
use crate::dialect::sexp::{Form, Sexp};
use crate::{Assign, Dialect, Expression, Kind, Name, NameSet, Primitive, Program, Remark, Span};
use crate::{Term, stack};

pub(super) fn lower(forms: &[Sexp], dialect: Dialect, language: Language) -> Lowered<Program> {
    let lowering = |written| Lowering { dialect, language, written, ..Lowering::default() };
    let mut first = lowering(NameSet::default());
    let program = first.program(forms)?;
    // A name may be used before the definition that changes its meaning is met.
    let mattered = |name| {
        dialect == Dialect::Lisp
            || language != Language::Standard
            || Primitive::named(dialect, name).is_some()
    };
    let again = first.written.iter().any(mattered);
    if again { lowering(first.written).program(forms) } else { Ok(program) }
}

/// `(define name term)`, or `(define (name . formals) . body)`.
struct Definition<'a> {
    name: Name,
    target: &'a Sexp,
    rest: &'a [Sexp],
    span: Span,
}

impl Lowering {
    fn program(&mut self, forms: &[Sexp]) -> Lowered<Program> {
        let mut program = Program { sequential: true, ..Program::default() };
        for form in forms {
            let mut spliced = Vec::new();
            let defined = self.defined.clone();
            self.splice(form, &mut spliced);
            self.defined = defined;
            for (form, head) in spliced {
                let (term, is_definition) = match head {
                    Some(Keyword::Import) if form.items()[1..].iter().all(is_standard_library) => {
                        self.nonstandard.push((form.span, ""));
                        continue;
                    }
                    Some(Keyword::Define) => (self.top_level_definition(form)?, true),
                    _ => (self.expression(form)?, false),
                };
                let stops = matches!(term.kind(), Kind::Unsupported(_));
                program.expressions.push(Expression { term, span: form.span, is_definition });
                if stops {
                    return Ok(program);
                }
            }
        }
        program.nonstandard = std::mem::take(&mut self.nonstandard);
        program.nonstandard.sort_by_key(|(span, _)| span.range().start);
        Ok(program)
    }

    /// A definition of a variable of an enclosing `letrec`, or else of a top-level one.
    pub(super) fn loose_definition(&mut self, form: &Sexp) -> Lowered<Term> {
        let definition = self.definition(form)?;
        match self.scope.get(definition.name) {
            Some(_) => self.define(Kind::Var(definition.name), &definition),
            None => self.top_level_definition(form),
        }
    }

    fn top_level_definition(&mut self, form: &Sexp) -> Lowered<Term> {
        let definition = self.definition(form)?;
        self.written.insert(definition.name);
        self.defined.insert(definition.name);
        self.define(Kind::Global(self.global(definition.name)), &definition)
    }

    /// Adds `form` to `forms` with its keyword, or its parts if it is a `begin` of definitions.
    /// Gives whether it defines anything. A name that it defines is no keyword in later forms.
    fn splice<'a>(&mut self, form: &'a Sexp, forms: &mut Vec<(&'a Sexp, Option<Keyword>)>) -> bool {
        let (head, before) = (self.head(form), forms.len());
        match (head, form.items()) {
            (Some(Keyword::Begin), [_, parts @ ..]) => {
                let defining =
                    stack::guard(|| parts.iter().filter(|part| self.splice(part, forms)).count());
                if defining > 0 || parts.is_empty() {
                    return true;
                }
                forms.truncate(before);
            }
            (Some(Keyword::Define), _) if let Ok(definition) = self.definition(form) => {
                self.defined.insert(definition.name)
            }
            _ => {}
        }
        forms.push((form, head));
        matches!(head, Some(Keyword::Define | Keyword::LackingDefinition | Keyword::Import))
    }

    /// The body of the form at `span`. Its definitions are those of a `letrec*`.
    pub(super) fn body(&mut self, body: &[Sexp], span: Span) -> Lowered<Term> {
        let (mut forms, defined) = (Vec::new(), self.defined.clone());
        let defining = body.iter().filter(|form| self.splice(form, &mut forms)).count();
        self.defined = defined;
        if let Some((lacking, _)) =
            forms.iter().find(|(_, head)| *head == Some(Keyword::LackingDefinition))
        {
            return self.expression(lacking);
        }
        if forms.last().is_none_or(|(_, head)| *head == Some(Keyword::Define)) {
            return Err(Remark::new(span, "a body must end with an expression"));
        }
        if defining == 0 {
            return self.sequence(body, span);
        }
        let definitions = forms
            .iter()
            .map(|(form, head)| (*head == Some(Keyword::Define)).then(|| self.definition(form)));
        let definitions = definitions.map(Option::transpose).collect::<Lowered<Vec<_>>>()?;
        let names: Vec<_> = definitions.iter().flatten().map(|d| (d.name, d.target.span)).collect();
        self.letrec_of(&names, span, |this| {
            let steps =
                forms.iter().zip(&definitions).map(|((form, _), definition)| match definition {
                    Some(definition) => this.define(Kind::Var(definition.name), definition),
                    None => this.expression(form),
                });
            Ok(Term::sequence(steps.collect::<Lowered<_>>()?, span))
        })
    }

    fn definition<'a>(&self, form: &'a Sexp) -> Lowered<Definition<'a>> {
        let scheme = self.dialect == Dialect::Scheme;
        let (name, target, rest) = match form.items() {
            [_, name, rest @ ..] if rest.len() == 1 && name.items().is_empty() => {
                (name, name, rest)
            }
            [_, call, ..]
                if scheme && call.items().first().is_some_and(|name| name.list().is_some()) =>
            {
                return Err(self.malformed(
                    form,
                    "(define (name a) (lambda (b) body ...)): R7RS has no curried `define`",
                ));
            }
            [_, call, body @ ..] if scheme && !call.items().is_empty() => {
                (&call.items()[0], call, body)
            }
            _ if scheme => {
                return Err(self.malformed(
                    form,
                    "(define name value) or (define (name parameter ...) body ...)",
                ));
            }
            _ => return Err(self.malformed(form, "(define name value)")),
        };
        Ok(Definition { name: self.name(name)?, target, rest, span: form.span })
    }

    fn define(&mut self, place: Kind, definition: &Definition) -> Lowered<Term> {
        let Definition { target, rest, span, .. } = *definition;
        let value = match target.items() {
            [_, formals @ ..] => {
                self.procedure(formals, matches!(target.form, Form::Dotted(_)), rest, span)?
            }
            [] => self.expression(&rest[0])?,
        };
        let parts = [Term::new(place, target.span), value];
        Ok(Term::new(Kind::Assign(Assign::Define, parts.into_iter().collect()), span))
    }
}

/// Everything in `(scheme …)` is always in scope, so importing it does nothing.
fn is_standard_library(library: &Sexp) -> bool {
    let names = "base case-lambda char complex cxr eval file inexact lazy load process-context read repl time write r5rs";
    let words: Vec<_> =
        library.items().iter().map(|word| word.symbol().map_or("", Name::as_str)).collect();
    matches!(words[..], ["scheme", name] if names.split(' ').any(|known| known == name))
}
