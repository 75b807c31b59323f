//! A program as another implementation must be given it.

use std::borrow::Cow;

use crate::dialect::sexp;
use crate::{Dialect, Expression, Program, Sexp};

/// The `source` of `program` in standard words, and with its last expression as its last form. It
/// is `None` if no such text means the same. What lamcheck cannot read to its end is left as it is.
pub(crate) fn portable<'a>(
    program: &Program,
    source: &'a str,
    dialect: Dialect,
) -> Option<Cow<'a, str>> {
    let Some(last) = program.expressions.last().filter(|_| !program.is_cut_short) else {
        let defines = |form: &Sexp| {
            form.head() == "begin"
                && form.items().iter().any(|part| part.head().starts_with("define"))
        };
        return (!sexp::read(source, dialect).ok()?.last().is_some_and(defines))
            .then_some(source.into());
    };
    // A form that is spliced out of a `begin` has that form's end after it.
    let ends_there =
        sexp::read(&source[last.span.range().end..], dialect).is_ok_and(|rest| rest.is_empty());
    // A form that also defines something cannot be the operand of `write`.
    let ends_well = |program: &Program| {
        last.is_definition || program.forms().last().is_some_and(|form| form.len() == 1)
    };
    if source.contains("#%") {
        return None;
    } else if program.nonstandard.is_empty() && ends_there {
        return ends_well(program).then_some(source.into());
    }
    let text = program.standard_text(source);
    let again =
        dialect.read(&text).ok().filter(ends_well).filter(|_| !text.contains("#%"))?.expressions;
    let is_same = |(old, new): (&Expression, &Expression)| old.term.alpha_eq(&new.term);
    (again.len() == program.expressions.len()
        && program.expressions.iter().zip(&again).all(is_same))
    .then_some(text.into())
}

/// Whether `source` has a `#lang` or an `import`, whose names another implementation may lack.
pub(crate) fn has_header(source: &str, dialect: Dialect) -> bool {
    let imports = |forms: Vec<Sexp>| forms.iter().any(|form| form.head() == "import");
    sexp::language(source).is_some() || sexp::read(source, dialect).is_ok_and(imports)
}
