//! Reads a term from the middle of an evaluation, with the forms that only the printer writes.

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
    let lower = |written| {
        let defined = globals.clone();
        let mut lowering =
            Lowering { dialect, written, defined, running: true, ..Lowering::default() };
        bound.iter().for_each(|name| lowering.enter(*name));
        lowering.expression(&form).map(|term| (term, lowering.written))
    };
    // A name may be used before the definition that changes its meaning is met.
    let (_, written) = lower(globals.clone())?;
    Ok(lower(written)?.0)
}

/// Whether `name` means something until a program defines it.
pub(crate) fn is_standard(dialect: Dialect, name: Name) -> bool {
    Keyword::named(dialect, name).is_some()
        || Primitive::named(dialect, name).is_some()
        || dialect == Dialect::Lisp && matches!(name.as_str(), "true" | "false")
}

impl Lowering {
    pub(super) fn running_form(&mut self, keyword: Keyword, form: &Sexp) -> Lowered<Option<Term>> {
        let is = |sexp: &Sexp, word| sexp.symbol().is_some_and(|x| x.as_str().ends_with(word));
        let is_empty = |binding: &Sexp| matches!(binding.items(), [_, value] if value.symbol() == Some(Name::new("?")));
        Ok(Some(match (keyword, form.items()) {
            (Keyword::Define, _) => self.loose_definition(form)?,

            // By name, substitution can put any term in place of a target.
            (Keyword::Set, [_, parts @ ..])
                if let [target, _] = parts
                    && self.name(target).is_err() =>
            {
                let parts = self.expressions(parts)?.into_iter().collect();
                Term::new(Kind::Assign(Assign::Set, parts), form.span)
            }

            // (define-values (x …) (values t …)), which `letrec` unfolds to.
            (Keyword::LackingDefinition, [head, targets, values])
                if let [maker, values @ ..] = values.items()
                    && is(head, "define-values")
                    && is(maker, "values")
                    && targets.items().len() == values.len() =>
            {
                let mut parts = self.expressions(targets.items())?;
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
