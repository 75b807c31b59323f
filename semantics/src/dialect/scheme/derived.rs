//! The standard forms that are rewritten to others, as a macro's use is.

use rustc_hash::FxHashSet;

use super::keywords::Keyword;
use super::limits::NODE;
use super::marks::SyntaxMark;
use super::records::has_options;
use super::running::simultaneous;
use super::scope::bound_twice;
use super::{Lowered, Lowering};
use crate::dialect::sexp::Sexp;
use crate::{Constant, Form, Span};

pub(super) fn atom(constant: impl Into<Constant>) -> Sexp {
    Sexp { form: Form::Atom(constant.into()), span: Span::default() }
}

pub(super) fn word(text: &str) -> Sexp {
    atom(Constant::symbol(text))
}

pub(super) fn group(items: impl IntoIterator<Item = Sexp>, span: Span) -> Sexp {
    Sexp { form: Form::List(items.into_iter().collect()), span }
}

/// `(head item …)`, where `head` has its standard meaning.
pub(super) fn list(head: &str, items: impl IntoIterator<Item = Sexp>, span: Span) -> Sexp {
    group([word(&format!("#%{head}"))].into_iter().chain(items), span)
}

pub(super) fn lambda(formals: Sexp, body: &[Sexp], span: Span) -> Sexp {
    list("lambda", [formals].into_iter().chain(body.iter().cloned()), span)
}

/// `(call-with-values (lambda () producer) consumer)`
fn receive(producer: &Sexp, consumer: Sexp, span: Span) -> Sexp {
    // `and` lowers to its one operand, which then cannot be a definition.
    let producer = lambda(group([], span), &[list("and", [producer.clone()], span)], span);
    list("call-with-values", [producer, consumer], span)
}

/// The names in the formals of a `lambda`.
fn variables(formals: &Sexp) -> &[Sexp] {
    match formals.form {
        Form::List(_) | Form::Dotted(_) => formals.items(),
        _ => std::slice::from_ref(formals),
    }
}

impl Lowering {
    /// What `form` is rewritten to, if its `keyword` is one of those that are.
    pub(super) fn derived(&mut self, keyword: Keyword, form: &Sexp) -> Lowered<Option<Sexp>> {
        use Keyword::*;
        let rewrite = match keyword {
            CaseLambda => Self::case_lambda,
            CondExpand => Self::cond_expand,
            ConsStream => Self::cons_stream,
            DefineRecordType if !has_options(form) => Self::record_type,
            DefineValues if self.running && simultaneous(form).is_some() => return Ok(None),
            DefineValues => Self::define_values,
            Include | IncludeCi if self.reading.files.is_some() => Self::include,
            LetValues | LetStarValues => Self::let_values,
            Parameterize => Self::parameterize,
            _ => return Ok(None),
        };
        self.note(keyword, form);
        let parts = form.items().iter().map(|item| 1 + item.items().len()).sum::<usize>();
        self.spend(NODE * parts, form.span)?;
        rewrite(self, form).map(Some)
    }

    /// A name that nothing else can refer to, and that is spelled as `like` is.
    pub(super) fn temporary(&mut self, like: &Sexp) -> Lowered<Sexp> {
        self.spend(NODE, like.span)?;
        Ok(self.scope.rename(self.name(like)?, None).at(like.span))
    }

    /// `(#%case-lambda 'formals (lambda formals body …) …)`
    fn case_lambda(&mut self, form: &Sexp) -> Lowered<Sexp> {
        let mut operands = Vec::new();
        for clause in &form.items()[1..] {
            let Some([formals, body @ ..]) = clause.list() else {
                return Err(self.malformed(clause, "a clause as ((parameter ...) body ...)"));
            };
            let quoted = list("quote", [formals.clone()], clause.span);
            operands.extend([quoted, lambda(formals.clone(), body, clause.span)]);
        }
        Ok(list("case-lambda", operands, form.span))
    }

    /// `(#%parameterize (lambda () body …) parameter value …)`
    fn parameterize(&mut self, form: &Sexp) -> Lowered<Sexp> {
        let ([_, bindings, body @ ..], span) = (form.items(), form.span) else {
            return Err(self.malformed(form, "(parameterize ((parameter value) ...) body ...)"));
        };
        let operands = self.bindings(bindings, 2)?.concat();
        Ok(list(
            "parameterize",
            [lambda(group([], span), body, span)].into_iter().chain(operands),
            span,
        ))
    }

    /// One `call-with-values` inside another. But a `let-values` with several bindings first makes
    /// a list of the values of each, since none sees another's variables.
    fn let_values(&mut self, form: &Sexp) -> Lowered<Sexp> {
        let ([_, bindings, body @ ..], span) = (form.items(), form.span) else {
            return Err(self.malformed(form, "(let-values (((name ...) value) ...) body ...)"));
        };
        let bindings = self.bindings(bindings, 2)?;
        let let_in =
            |bindings, body: &[Sexp]| list("let", [&[group(bindings, span)], body].concat(), span);
        let innermost = let_in(Vec::new(), body);
        if self.head(form) == Some(Keyword::LetStarValues) || bindings.len() < 2 {
            let nest = |inner, own: &&[Sexp]| {
                receive(&own[1], lambda(own[0].clone(), &[inner], span), span)
            };
            return Ok(bindings.iter().rfold(innermost, nest));
        }
        self.require_distinct(bindings.iter().flat_map(|binding| variables(&binding[0])))?;
        let (mut lists, mut inner) = (Vec::new(), innermost);
        for binding in bindings.iter().rev() {
            let values = self.temporary(&word("values"))?;
            lists.push(group([values.clone(), receive(&binding[1], word("#%list"), span)], span));
            inner = list("apply", [lambda(binding[0].clone(), &[inner], span), values], span);
        }
        lists.reverse();
        Ok(let_in(lists, &[inner]))
    }

    pub(super) fn require_distinct<'a>(
        &self,
        names: impl IntoIterator<Item = &'a Sexp>,
    ) -> Lowered<()> {
        let mut seen = FxHashSet::default();
        let twice = self.names(names)?.into_iter().find(|(name, _)| !seen.insert(*name));
        twice.map_or(Ok(()), |(name, span)| Err(bound_twice(name, span)))
    }

    /// Defines a temporary as the list of the values, and then each name as an item of that.
    fn define_values(&mut self, form: &Sexp) -> Lowered<Sexp> {
        let ([_, formals, producer], span) = (form.items(), form.span) else {
            return Err(self.malformed(form, "(define-values (name ...) value)"));
        };
        self.mark_if(self.scope.frame > 0, SyntaxMark::InternalDefineValues);
        let names = variables(formals);
        let all = self.temporary(&word("values"))?;
        let values = receive(
            producer,
            lambda(formals.clone(), &[list("list", names.to_vec(), span)], span),
            span,
        );
        let define = |name: &Sexp, value| list("define", [name.clone(), value], span);
        let each = names
            .iter()
            .zip(0_i64..)
            .map(|(name, i)| define(name, list("list-ref", [all.clone(), atom(i)], span)));
        Ok(list("begin", [define(&all, values)].into_iter().chain(each), span))
    }
}
