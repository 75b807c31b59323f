//! Wrong versions of a context or a subset: a production dropped, or loosened.

use std::mem::swap;

use lamcheck_text::Span;

use super::mutator::ordinal;
use crate::Language;
use crate::expr::{Expr, Op};
use crate::ids::{Head, SortId, Sorts};
use crate::syntax::{Signature, SortKind};
use crate::term::Term;

/// Productions that are ready to take the place of the right ones.
pub enum Productions {
    Context(SortId, Vec<Expr>),
    /// All those of subsets that start with this head.
    Subset(Head, Vec<(Expr, Sorts)>),
}

impl Productions {
    /// The wrong versions of `sort`, each with what follows "behaves as if", and its place.
    pub fn of(language: &Language, sort: SortId) -> Vec<(Productions, String, Span)> {
        let (signature, mut all) = (&language.definition.signature, Vec::new());
        let own = signature.context_patterns(sort);
        for (i, pattern) in own.iter().enumerate().filter(|(_, own)| !own.args.is_empty()) {
            for (new, words) in changes(language, sort, pattern) {
                let mut patterns = own.to_vec();
                patterns.splice(i..=i, new);
                all.push((Productions::Context(sort, patterns), words, pattern.span));
            }
        }
        for (i, j) in (0..own.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            if let Some([first, second]) = turned_round(signature, &own[i], &own[j]) {
                let mut patterns = own.to_vec();
                (patterns[i], patterns[j]) = (first, second);
                let [name, a, b] = [
                    &signature.sort(sort).written,
                    &text(language, &own[i]),
                    &text(language, &own[j]),
                ]
                .map(String::clone);
                let words = format!("{name}'s productions {a} and {b} went in the other order");
                all.push((Productions::Context(sort, patterns), words, own[i].span));
            }
        }
        let SortKind::Subset { .. } = signature.sort(sort).kind else { return all };
        let supersorts = signature.sort(sort).supersorts;
        for (head, own) in signature.heads().map(|(head, own)| (head, &own.patterns)) {
            for (i, (pattern, sorts)) in own.iter().enumerate() {
                let is_own = *sorts == supersorts && pattern.op == Op::Node(head);
                for (new, words) in changes(language, sort, pattern).into_iter().filter(|_| is_own)
                {
                    let mut patterns = own.clone();
                    patterns.splice(i..=i, new.map(|new| (new, *sorts)));
                    all.push((Productions::Subset(head, patterns), words, pattern.span));
                }
            }
        }
        all
    }

    /// Changes places with those in `signature`, so that a second call undoes the first.
    pub fn swap(&mut self, signature: &mut Signature) {
        match self {
            Productions::Context(sort, own) => {
                if let SortKind::Context { patterns, .. } = &mut signature.sorts[sort.index()].kind
                {
                    swap(own, patterns);
                }
            }
            Productions::Subset(head, own) => {
                swap(own, &mut signature.constructors[head.index()].patterns)
            }
        }
    }
}

fn text(language: &Language, expr: &Expr) -> String {
    language.sources.snippet(expr.span).tidy()
}

/// `E + v` and `e + E`, for `E + e` and `v + E`.
fn turned_round(signature: &Signature, a: &Expr, b: &Expr) -> Option<[Expr; 2]> {
    let hole = |pattern: &Expr| pattern.args.iter().position(|arg| signature.has_hole(arg));
    let (i, j) = hole(a).zip(hole(b)).filter(|(i, j)| a.op == b.op && i != j)?;
    let [mut a, mut b] = [a.clone(), b.clone()];
    let are_sorts = a.args[j].meta().is_some() && b.args[i].meta().is_some();
    swap(&mut a.args[j], &mut b.args[i]);
    are_sorts.then_some([a, b])
}

/// What may stand for the production `pattern` of `sort`, with the words for it.
fn changes(language: &Language, sort: SortId, pattern: &Expr) -> Vec<(Option<Expr>, String)> {
    let signature = &language.definition.signature;
    let (name, whole) = (&signature.sort(sort).written, text(language, pattern));
    let mut changes = vec![(None, format!("{name} had no production {whole}"))];
    for part in pattern.parts() {
        let Op::Meta(meta, own) = part.op else { continue };
        if let SortKind::Subset { of } = signature.sort(own).kind {
            let wider = Expr::new(Op::Meta(meta, of), [], part.span);
            let new = pattern.replace(&|other| std::ptr::eq(other, part).then(|| wider.clone()));
            let (any, mut which) = (&signature.sort(of).written, text(language, part));
            let alike: Vec<_> =
                pattern.parts().filter(|own| text(language, own) == which).collect();
            if let Some(i) = alike.iter().position(|own| std::ptr::eq(*own, part))
                && alike.len() > 1
            {
                which = format!("the {} {which}", ordinal(i));
            }
            let words = format!("{name}'s production {whole} took any {any} for {which}");
            changes.push((Some(new), words));
        }
    }
    changes
}

/// `term`, made again, since a node knows which subsets it is in.
pub fn reclassified(signature: &Signature, term: &Term) -> Option<Term> {
    let Term::Node(node) = term else { return Some(term.clone()) };
    let child = |child| lamcheck_text::stack::guard(|| reclassified(signature, child));
    signature.make(node.head, node.children.iter().map(child).collect::<Option<_>>()?)
}
