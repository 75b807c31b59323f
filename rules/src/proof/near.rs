//! Finds the rules whose conclusions nearly match a goal, and where each stops matching.

use crate::expr::{Expr, Op, Rule};
use crate::ids::{Head, SortId};
use crate::syntax::{Reach, Role, Signature};
use crate::term::Term;

/// A part of a conclusion, and the term that it does not match.
pub struct Mismatch<'a> {
    pub pattern: &'a Expr,
    pub term: Term,
    /// For a metavariable that occurs twice, what it matched the first time.
    pub earlier: Option<Term>,
}

#[derive(Default)]
pub struct Comparison<'a> {
    /// How many forms of the conclusion matched, of those that could have been another.
    pub likeness: usize,
    pub mismatch: Option<Mismatch<'a>>,
    /// If the conclusion has a context, the subterm that should take a step.
    pub focus: Option<Term>,
    bindings: Vec<(&'a Op, Term)>,
}

pub fn compare<'a>(signature: &Signature, rule: &'a Rule, inputs: &[Term]) -> Comparison<'a> {
    let mut comparison = Comparison::default();
    rule.inputs
        .iter()
        .zip(inputs)
        .for_each(|(pattern, term)| comparison.visit(signature, pattern, term));
    comparison
}

impl<'a> Comparison<'a> {
    fn visit(&mut self, signature: &Signature, pattern: &'a Expr, term: &Term) {
        let mut earlier = None;
        match &pattern.op {
            Op::Node(head) if *head == term.head() => {
                self.likeness += usize::from(
                    !signature.is_configuration(term)
                        && signature.constructor(*head).role != Role::Link,
                );
                return pattern
                    .args
                    .iter()
                    .zip(term.children())
                    .for_each(|(pattern, child)| self.visit(signature, pattern, child));
            }
            Op::Plug(context) => {
                let focus = stuck_part(signature, term, *context);
                self.visit(signature, &pattern.args[1], &focus);
                self.focus = Some(focus).filter(|focus| !focus.is(term));
                return;
            }
            _ if !signature.fits(pattern, term) => {}
            Op::Meta(..) => match self.bindings.iter().find(|(meta, _)| **meta == pattern.op) {
                Some((_, first)) if first != term => earlier = Some(first.clone()),
                _ => return self.bindings.push((&pattern.op, term.clone())),
            },
            Op::Constant(_) => return self.likeness += 1,
            _ => return,
        }
        self.mismatch.get_or_insert(Mismatch { pattern, term: term.clone(), earlier });
    }
}

/// The innermost term that can fill a `context` in `term`, and is no value.
fn stuck_part(signature: &Signature, term: &Term, context: SortId) -> Term {
    let anything = Expr::new(Op::Previous, [], Default::default());
    let splits = signature.decompose(term, context, &anything, Reach::Any).unwrap_or_default();
    let unfinished = splits
        .iter()
        .map(|split| &split[1])
        .filter(|part| !signature.is_value(part) && part.head() != Head::HOLE);
    unfinished.min_by_key(|part| part.size()).unwrap_or(term).clone()
}
