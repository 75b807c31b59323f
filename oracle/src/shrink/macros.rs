//! What the shrinker knows of macros and records, to leave them short and readable.

use lamcheck_semantics::{Name, Sexp, stack};

use super::program::substitute;
use crate::sexp::{atom, list, symbol};

/// The pattern and the template of each rule, if `sexp` is a `syntax-rules`.
fn rules(sexp: &Sexp) -> impl Iterator<Item = &[Sexp; 2]> {
    let is_list = |item: &&Sexp| item.symbol().is_none();
    let items = if sexp.head() == "syntax-rules" { sexp.items() } else { &[] };
    items.iter().filter(is_list).skip(1).filter_map(|rule| rule.items().try_into().ok())
}

/// How many patterns in `sexp` do not start with `_`. To shrink one to that would only puzzle.
pub(super) fn odd_patterns(sexp: &Sexp) -> usize {
    let own = rules(sexp).filter(|[pattern, _]| pattern.head() != "_").count();
    own + stack::guard(|| sexp.items().iter().map(odd_patterns).sum::<usize>())
}

/// `sexp` with `_` at the start of each pattern.
pub(super) fn with_wildcards(sexp: &Sexp) -> Sexp {
    let part = |part: &Sexp| match rules(sexp)
        .find(|[pattern, _]| std::ptr::eq(pattern, part.items().as_ptr()))
    {
        Some([pattern, template]) if let [_, rest @ ..] = pattern.items() => list(vec![
            pattern.with_parts([&[symbol("_")], rest].concat()),
            with_wildcards(template),
        ]),
        _ => with_wildcards(part),
    };
    sexp.with_parts(stack::guard(|| sexp.parts().iter().map(part).collect()))
}

/// The names in the record definitions among `forms`. They say more than plain names would.
pub(super) fn record_names(forms: &[&Sexp]) -> Vec<Name> {
    let parts = forms
        .iter()
        .filter(|form| form.head() == "define-record-type")
        .flat_map(|form| form.items());
    parts.flat_map(|part| [part].into_iter().chain(part.items())).filter_map(Sexp::symbol).collect()
}

/// For each macro that one of `forms` binds, small programs with one of its rules and one of its
/// uses. The rule's template may be 0, and its pattern may have `_` for all but one of its items.
pub(super) fn single_uses(forms: &[&Sexp]) -> Vec<Sexp> {
    let mut all = Vec::new();
    for binding in forms {
        let [.., name, transformer] = binding.items() else { continue };
        let head = &transformer.items()[..transformer.items().len() - rules(transformer).count()];
        let is_use = |form: &&&Sexp| name.symbol().is_some_and(|name| name.as_str() == form.head());
        for [pattern, template] in rules(transformer).take(4) {
            let flat = |kept: usize| {
                let item = |(i, item): (usize, &Sexp)| match item.parts() {
                    [_, ..] if i != kept => symbol("_"),
                    _ => item.clone(),
                };
                [
                    pattern.with_parts(pattern.parts().iter().enumerate().map(item).collect()),
                    atom(0),
                ]
            };
            let whole = [[pattern.clone(), template.clone()], [pattern.clone(), atom(0)]];
            for rule in whole.into_iter().chain((0..pattern.parts().len().min(4)).map(flat)) {
                let transformer = list([head, &[list(rule.to_vec())]].concat());
                let definition = list(vec![symbol("define-syntax"), name.clone(), transformer]);
                let program = |form: &&Sexp| list(vec![definition.clone(), (*form).clone()]);
                all.extend(forms.iter().filter(is_use).take(8).map(program));
            }
        }
    }
    all
}

/// For each macro that one of `forms` binds, `root` without it, and with its first template in
/// place of each use. That is only a guess at the expansion, as any candidate is.
pub(super) fn expansions(root: &Sexp, forms: &[&Sexp]) -> Vec<Sexp> {
    let expansion = |binding: &&Sexp| {
        let [.., name, transformer] = binding.items() else { return None };
        let (name, [pattern, template]) = (name.symbol()?, rules(transformer).next()?);
        let template = match template.items() {
            [_, escaped] if template.head() == "..." => escaped,
            _ => template,
        };
        // A use within an operand is left as it is, so that the result cannot grow without bound.
        let filled = |operands: &[Sexp]| {
            let pairs = pattern.items().iter().zip(operands).skip(1).take(2);
            let pairs = pairs.filter_map(|(variable, operand)| Some((variable.symbol()?, operand)));
            pairs.fold(template.clone(), |all, (variable, operand)| {
                substitute(&all, variable, operand)
            })
        };
        Some(expanded(root, binding, name, &filled))
    };
    forms.iter().filter_map(expansion).take(16).collect()
}

fn expanded(sexp: &Sexp, binding: &Sexp, name: Name, filled: &dyn Fn(&[Sexp]) -> Sexp) -> Sexp {
    if sexp.head() == name.as_str() {
        return filled(sexp.items());
    }
    let others = sexp.parts().iter().filter(|part| !std::ptr::eq(*part, binding));
    let parts: Vec<_> =
        stack::guard(|| others.map(|part| expanded(part, binding, name, filled)).collect());
    if sexp.list().is_some() { list(parts) } else { sexp.with_parts(parts) }
}
