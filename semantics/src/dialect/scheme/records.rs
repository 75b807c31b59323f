//! `define-record-type`, which is rewritten to a definition of the type and of each procedure.

use rustc_hash::{FxHashMap, FxHashSet};

use super::derived::{atom, group, lambda, list, word};
use super::marks::SyntaxMark;
use super::scope::Identifier;
use super::{Lowered, Lowering};
use crate::dialect::sexp::{Form, Sexp};
use crate::{Constant, Remark, Span};

const SHAPE: &str =
    "(define-record-type name (constructor field ...) predicate (field accessor modifier) ...)";

/// A procedure to define: its name, its parameters, and its body.
type Procedure<'a> = (&'a Sexp, Vec<Sexp>, Sexp);

fn is_false(sexp: &Sexp) -> bool {
    matches!(sexp.form, Form::Atom(Constant::Bool(false)))
}

/// A field's name, and then those of its accessor and its modifier.
fn parts(field: &Sexp) -> &[Sexp] {
    field.list().unwrap_or(std::slice::from_ref(field))
}

/// Whether `form` gives its type a parent or options, as other standards do.
pub(super) fn has_options(form: &Sexp) -> bool {
    let items = form.items();
    [1, 3].iter().any(|i| items.get(*i).is_some_and(|item| item.list().is_some()))
        || items.len() == 3 && items[2].head() == "fields"
}

impl Lowering {
    pub(super) fn record_type(&mut self, form: &Sexp) -> Lowered<Sexp> {
        let ([_, name, constructor, predicate, fields @ ..], span) = (form.items(), form.span)
        else {
            return Err(self.malformed(form, SHAPE));
        };
        if let Some(field) = fields.iter().find(|field| !(1..=3).contains(&parts(field).len())) {
            return Err(self.malformed(field, "(field accessor) or (field accessor modifier)"));
        }
        let field_names: Vec<_> = fields.iter().map(|field| parts(field)[0].clone()).collect();
        let [kind, record, value] = ["type", "record", "value"].map(word);
        let (kind, record, value) =
            (self.temporary(&kind)?, self.temporary(&record)?, self.temporary(&value)?);
        let quoted = |datum: &Sexp| list("quote", [datum.clone()], span);

        let mut procedures =
            Vec::from_iter(self.constructor(constructor, &field_names, &kind, span)?);
        if !is_false(predicate) {
            let body = list("record?", [kind.clone(), record.clone()], span);
            procedures.push((predicate, vec![record.clone()], body));
        }
        for (field, index) in fields.iter().zip(0_i64..) {
            let kinds = [
                ("record-ref", vec![record.clone()]),
                ("record-set!", vec![record.clone(), value.clone()]),
            ];
            for (name, (primitive, params)) in parts(field)[1..].iter().zip(kinds) {
                let operands =
                    [kind.clone(), quoted(name), atom(index)].into_iter().chain(params.clone());
                procedures.push((name, params, list(primitive, operands, field.span)));
            }
        }

        self.require_distinct(procedures.iter().map(|(name, ..)| *name))?;
        let is_reused =
            procedures.iter().any(|(own, ..)| Identifier::of(own) == Identifier::of(name));
        let is_short = constructor.list().is_none()
            || is_false(predicate)
            || fields.iter().any(|field| parts(field).len() == 1);
        // Some Schemes tell fields apart only by their spelling.
        let spellings: FxHashSet<_> = field_names.iter().map(Sexp::symbol).collect();
        let is_alike = spellings.len() < fields.len();
        self.mark_if(is_reused || is_short || is_alike, SyntaxMark::RecordShorthand);
        self.mark_if(self.scope.frame > 0, SyntaxMark::InternalRecord);
        let variable = if is_reused { self.temporary(name)? } else { name.clone() };
        let made = list("record-type", [quoted(name), quoted(&group(field_names, span))], span);
        // Each procedure keeps the type, whatever becomes of the type's name.
        let define = |(name, params, body): Procedure| {
            let binding = group([group([kind.clone(), variable.clone()], span)], span);
            let procedure =
                list("let", [binding, lambda(group(params, span), &[body], span)], span);
            list("define", [name.clone(), procedure], span)
        };
        let first = list("define", [variable.clone(), made], span);
        Ok(list("begin", [first].into_iter().chain(procedures.into_iter().map(define)), span))
    }

    /// A bare name takes every field, and `#f` is no constructor.
    fn constructor<'a>(
        &mut self,
        spec: &'a Sexp,
        fields: &[Sexp],
        kind: &Sexp,
        span: Span,
    ) -> Lowered<Option<Procedure<'a>>> {
        let mut positions = FxHashMap::<Identifier, usize>::default();
        for (i, (field, span)) in self.names(fields)?.into_iter().enumerate() {
            if positions.insert(field, i).is_some() {
                return Err(Remark::new(
                    span,
                    format!("there are two fields called `{}`", field.name),
                ));
            }
        }
        let (name, params) = match spec.list() {
            _ if is_false(spec) => return Ok(None),
            Some([name, params @ ..]) => (name, params),
            _ => (spec, fields),
        };
        let mut values = vec![atom(Constant::Unspecified); fields.len()];
        for param in params {
            let field = self.name(param)?;
            let unknown =
                || Remark::new(param.span, format!("there is no field called `{}`", field.name));
            values[*positions.get(&field).ok_or_else(unknown)?] = param.clone();
        }
        self.mark_if(params.len() < fields.len(), SyntaxMark::PartialConstructor);
        Ok(Some((
            name,
            params.to_vec(),
            list("record", [kind.clone()].into_iter().chain(values), span),
        )))
    }
}
