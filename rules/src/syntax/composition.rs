//! Rewrites a production that puts one context in another, as `F[try E with e]` does, to plain ones.
//!
//! `F[p]` becomes a sort of its own, whose productions are those of `F` with `p` in the hole.

use lamcheck_text::Remark;

use super::{Signature, Sort, SortKind};
use crate::expr::{Expr, MetaId, Op};
use crate::ids::{Head, SortId};
use crate::token::Read;

impl Signature {
    pub(super) fn compose_contexts(&mut self, patterns: &mut Vec<(SortId, Expr)>) -> Read<()> {
        let is_hole = |part: &Expr| part.op == Op::Node(Head::HOLE);
        // `E ::= [] | E[F]` is `E ::= [] | F[E]`, built from the inside out.
        let written = patterns.clone();
        for (sort, pattern) in
            patterns.iter_mut().filter(|(sort, pattern)| pattern.op == Op::Plug(*sort))
        {
            if !written
                .iter()
                .all(|(own, other)| own != sort || is_hole(other) || other.op == pattern.op)
            {
                return Err(Remark::new(
                    pattern.span,
                    "a context that fills its own hole must do so in all its productions",
                ));
            }
            let (own, frame) = (&pattern.args[0], &pattern.args[1]);
            *pattern = match frame.op {
                Op::Meta(_, sort) => {
                    Expr::new(Op::Plug(sort), [frame.clone(), own.clone()], pattern.span)
                }
                _ => frame.replace(&|part| is_hole(part).then(|| own.clone())),
            };
        }
        for i in 0..patterns.len() {
            let (sort, plug) = patterns[i].clone();
            let (Op::Plug(outer), true) = (&plug.op, self.is_context(sort)) else { continue };
            let composed = self.compose(*outer, &plug.args[1], patterns, &mut Vec::new())?;
            self.sorts[sort.index()].includes.push(composed);
            patterns[i].1 = Expr::new(Op::Meta(MetaId(0), composed), [], plug.span);
        }
        self.close_inclusions();
        Ok(())
    }

    /// The sort of the contexts `outer[filler]`. `made` has those for the contexts met on the way.
    fn compose(
        &mut self,
        outer: SortId,
        filler: &Expr,
        patterns: &mut Vec<(SortId, Expr)>,
        made: &mut Vec<(SortId, SortId)>,
    ) -> Read<SortId> {
        if let Some((_, known)) = made.iter().find(|(own, _)| *own == outer) {
            return Ok(*known);
        }
        let (own, of) = (self.sort(outer), self.carrier(outer));
        let kind = SortKind::Context { of, patterns: Vec::new(), holes: Vec::new() };
        let written = own.written.clone();
        let sort = self.add_sort(Sort { written, span: filler.span, kind, ..Sort::default() })?;
        made.push((outer, sort));
        for (_, pattern) in patterns.clone().iter().filter(|(own, _)| *own == outer) {
            if matches!(pattern.op, Op::Plug(_)) {
                return Err(Remark::new(
                    filler.span,
                    "a context that is filled here must be declared above, and not in terms of this one",
                ));
            }
            let inner = pattern.parts().find_map(|part| match part.op {
                Op::Meta(meta, inner) if self.is_context(inner) => Some((meta, inner)),
                _ => None,
            });
            let new = match inner {
                Some((meta, inner)) => Expr::new(
                    Op::Meta(meta, self.compose(inner, filler, patterns, made)?),
                    [],
                    filler.span,
                ),
                None => filler.clone(),
            };
            let whole = pattern.replace(&|part| {
                (part.args.is_empty() && self.has_hole(part)).then(|| new.clone())
            });
            if let Op::Meta(_, included) = whole.op {
                self.sorts[sort.index()].includes.push(included);
            }
            patterns.push((sort, whole));
        }
        Ok(sort)
    }
}
