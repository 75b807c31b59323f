//! Warns of a clause that an earlier one always comes before.

use lamcheck_text::Remark;

use crate::expr::{Expr, Op, Rule};
use crate::ids::SortId;
use crate::syntax::{Form, Signature};

pub fn warnings(signature: &Signature, form: &Form, clauses: &[Rule]) -> Vec<Remark> {
    let warning = |(i, clause): (usize, &Rule)| {
        let hides = |earlier: &&Rule| {
            let mut pairs = earlier.inputs.iter().zip(&clause.inputs).zip(&form.inputs);
            always_applies(earlier)
                && pairs
                    .all(|((general, special), sort)| includes(signature, general, special, *sort))
        };
        clauses[..i].iter().find(hides)?;
        let warning = Remark::new(
            clause.span,
            "this clause can never match, since an earlier one always does",
        );
        Some(
            *warning
                .help("the first clause that matches gives the result, so put special cases first"),
        )
    };
    clauses.iter().enumerate().filter_map(warning).collect()
}

/// Whether it gives a result whenever its arguments have the right shape. A call or a lookup may
/// have none, and then the next clause is tried.
fn always_applies(clause: &Rule) -> bool {
    let is_linear = Expr::are_linear(&clause.inputs);
    let is_total = |part: &Expr| {
        use crate::term::Operator::{Add, Multiply};
        part.is_pattern()
            || matches!(part.op, Op::Update | Op::Substitute | Op::Arithmetic(Add | Multiply))
    };
    is_linear
        && clause.premises.is_empty()
        && clause.outputs.iter().flat_map(Expr::parts).all(is_total)
}

/// Whether `general` matches every term of `sort` that `special` does.
fn includes(signature: &Signature, general: &Expr, special: &Expr, sort: SortId) -> bool {
    match (&general.op, &special.op) {
        _ if signature.covers(general, sort) => true,
        (_, Op::Meta(_, own)) => signature.covers(general, *own),
        (_, Op::Constant(constant)) => {
            general.parts().all(|part| part.is_pattern() && !matches!(part.op, Op::Plug(_)))
                && signature.fits(general, constant)
        }
        (Op::Variable(a), Op::Variable(b)) => a == b,
        (Op::Meta(_, own), Op::Variable(space)) => {
            signature.constructor(space.head).sorts.contains(*own)
        }
        (Op::Meta(_, own), Op::Node(head)) => signature.constructor(*head).sorts.contains(*own),
        (Op::Node(a), Op::Node(b)) if a == b => {
            let mut children =
                general.args.iter().zip(&special.args).zip(&signature.constructor(*a).children);
            children.all(|((general, special), sort)| includes(signature, general, special, *sort))
        }
        _ => false,
    }
}
