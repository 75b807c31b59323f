//! Reads a term from the middle of an evaluation, with the forms that only the printer writes.

use super::expression::unsupported;
use super::keywords::Keyword;
use super::{Lowered, Lowering};
use crate::dialect::sexp::{self, Sexp};
use crate::{Assign, Dialect, Kind, Name, NameSet, Primitive, Term};

/// Reads one term in the scope of `bound`, where `globals` have been defined at the top level.
pub(crate) fn read_within(
    source: &str,
    dialect: Dialect,
    bound: &[Name],
    globals: &NameSet,
) -> Lowered<Term> {
    let form = sexp::read_one(source, dialect)?;
    let lower = |mut lowering: Lowering| {
        lowering.scope.defined = globals.clone();
        for name in bound {
            lowering.scope.open_with(&[((*name).into(), form.span)])?;
        }
        lowering.expression(&form).map(|term| (term, lowering))
    };
    let written = globals.clone();
    let (_, first) = lower(Lowering { dialect, written, running: true, ..Lowering::default() })?;
    Ok(lower(first.again())?.0)
}

/// Whether `name` means something until a program defines it.
pub(crate) fn is_standard(dialect: Dialect, name: Name) -> bool {
    Keyword::named(dialect, name).is_some_and(|keyword| keyword != Keyword::ConsStream)
        || Primitive::named(dialect, name).is_some()
        || dialect == Dialect::Lisp && matches!(name.as_str(), "true" | "false")
}

/// The targets and the terms of `(define-values (x …) (values t …))`.
pub(super) fn simultaneous(form: &Sexp) -> Option<(&[Sexp], &[Sexp])> {
    let [_, targets, values] = form.items() else { return None };
    let (targets, terms) = (targets.list()?, values.items().get(1..)?);
    (values.head().trim_start_matches("#%") == "values" && targets.len() == terms.len())
        .then_some((targets, terms))
}

impl Lowering {
    pub(super) fn running_form(&mut self, keyword: Keyword, form: &Sexp) -> Lowered<Option<Term>> {
        let is_empty = |binding: &Sexp| matches!(binding.items(), [_, value] if value.symbol() == Some(Name::new("?")));
        Ok(Some(match (keyword, form.items()) {
            (Keyword::Define, _) => self.loose_definition(form)?,
            (Keyword::DefineSyntax, _) => unsupported("define-syntax in written work", form.span),

            // By name, substitution can put any term in place of a target.
            (Keyword::Set, [_, parts @ ..])
                if let [target, _] = parts
                    && self.name(target).is_err() =>
            {
                let parts = self.expressions(parts)?.into_iter().collect();
                Term::new(Kind::Assign(Assign::Set, parts), form.span)
            }

            // (define-values (x …) (values t …)), which `letrec` unfolds to.
            (Keyword::DefineValues, _) if let Some((targets, values)) = simultaneous(form) => {
                let mut parts = self.expressions(targets)?;
                parts.extend(self.expressions(values)?);
                Term::new(Kind::Assign(Assign::Define, parts.into_iter().collect()), form.span)
            }

            // (letrec* ((x ?) …) t …), whose definitions are in its body.
            (Keyword::LetrecStar, [_, bindings, body @ ..])
                if !bindings.items().is_empty() && bindings.items().iter().all(is_empty) =>
            {
                let name = |binding: &Sexp| Ok((self.name(&binding.items()[0])?, binding.span));
                let names = bindings.items().iter().map(name).collect::<Lowered<Vec<_>>>()?;
                self.letrec_of(&names, form.span, |this| this.sequence(body, form.span))?
            }
            _ => return Ok(None),
        }))
    }
}
