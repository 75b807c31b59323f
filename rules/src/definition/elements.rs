//! Finds the metavariables that name one item of a sequence, as `eᵢ` does beside `e₁, …, eₙ`.

use crate::expr::{Expr, MetaId, Metavariable, Op, Rule};
use crate::ids::SortId;
use crate::term::Term;

pub fn resolve(rule: &mut Rule) {
    let mut metavariables = std::mem::take(&mut rule.metavariables);
    let mut families = Vec::new();
    each_meta(rule, &mut |expr, indices| {
        let is_item = |meta: &MetaId| {
            metavariables[meta.0].index().is_some_and(|index| indices.contains(&index))
        };
        families.extend(expr.meta().filter(is_item));
    });
    // Beside σₙ₋₁, σₙ is the state after the last item, and no sequence.
    let is_state = |meta: &MetaId| {
        metavariables
            .iter()
            .any(|other| other.is_carried() && other.stem == metavariables[meta.0].stem)
    };
    families.retain(|meta| !is_state(meta));
    each_meta(rule, &mut |expr, indices| {
        let Some(meta) = expr.meta() else { return };
        let own = metavariables[meta.0].clone();
        let Some(&family) = families.iter().find(|family| metavariables[family.0].stem == own.stem)
        else {
            return;
        };
        let (family, position) = match (own.index(), own.subscript.parse()) {
            (Some(index), _) if indices.contains(&index) => return,
            (Some(_), _) if families.contains(&meta) => (meta, None),
            (Some(index), _) => (family, Some(counter(&mut metavariables, index))),
            (None, Ok(position @ 1..)) => (family, Some(Op::Constant(Term::Integer(position)))),
            (None, _) => return,
        };
        *expr = Expr::new(
            Op::Element(family),
            position.map(|op| Expr::new(op, [], expr.span)),
            expr.span,
        );
    });
    rule.metavariables = metavariables;
}

/// The metavariable `i` of `eᵢ`. If a sort is called `i`, the rule may use it as a number too.
fn counter(metavariables: &mut Vec<Metavariable>, index: char) -> Op {
    let stem = index.to_string();
    let known =
        metavariables.iter().position(|meta| meta.stem == stem && meta.subscript.is_empty());
    let meta = known.unwrap_or_else(|| {
        metavariables.push(Metavariable {
            written: stem.clone(),
            stem,
            subscript: String::new(),
            sort: SortId::NATURAL,
        });
        metavariables.len() - 1
    });
    Op::Meta(MetaId(meta), metavariables[meta].sort)
}

/// Visits each leaf, with the indices of the sequences that it is in.
fn each_meta(rule: &mut Rule, visit: &mut dyn FnMut(&mut Expr, &[char])) {
    fn walk(expr: &mut Expr, indices: &[char], visit: &mut dyn FnMut(&mut Expr, &[char])) {
        let repeated = match expr.op {
            Op::Meta(..) => return visit(expr, indices),
            Op::Repeat { index, .. } => Some((0, index)),
            Op::Fold { index } => Some((1, index)),
            _ => None,
        };
        for (i, arg) in expr.args.iter_mut().enumerate() {
            let own = repeated.filter(|(place, _)| *place == i).map(|(_, index)| index);
            walk(arg, &[indices, own.as_slice()].concat(), visit);
        }
    }
    rule.inputs.iter_mut().chain(&mut rule.outputs).for_each(|expr| walk(expr, &[], visit));
    for premise in &mut rule.premises {
        premise.args.iter_mut().for_each(|expr| walk(expr, premise.for_each.as_slice(), visit));
    }
}
