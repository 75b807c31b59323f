//! Rules as they were read: terms with metavariables and calls, premises and conclusions.

use lamcheck_text::Span;

use crate::ids::{Head, RelationId, SortId};
use crate::mutate::Slip;
use crate::term::{Comparison, Namespace, Operator, Term};

/// The position of a metavariable in [`Rule::metavariables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MetaId(pub usize);

/// A metavariable of one rule.
#[derive(Clone, Debug)]
pub struct Metavariable {
    /// In ASCII, with its primes and without its subscript.
    pub stem: String,
    /// Digits, or an index: `_n` or `_n-1`.
    pub subscript: String,
    pub written: String,
    pub sort: SortId,
}

impl Metavariable {
    /// The `n` of `eₙ` or of `eₙ₋₁`.
    pub fn index(&self) -> Option<char> {
        self.subscript.strip_prefix('_')?.chars().next()
    }

    /// Whether it is like `σₙ₋₁`, which each item of a sequence takes from the one before.
    pub fn is_carried(&self) -> bool {
        self.subscript.ends_with("-1")
    }
}

/// A term of a rule, which is matched as a pattern or else built.
#[derive(Clone, Debug)]
pub struct Expr {
    pub op: Op,
    pub args: Vec<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Constant(Term),
    Meta(MetaId, SortId),
    /// A production, applied to the arguments.
    Node(Head),
    /// The name in the argument, as a whole term.
    Variable(Namespace),
    /// `E[e]`, where `E` is of this sort.
    Plug(SortId),
    /// `e₁, …, eₙ`: the last item, and the sequence that follows. `cons` is the sequence's production.
    Repeat {
        cons: Head,
        index: char,
    },
    /// The rest can only be built.
    Call(RelationId),
    Arithmetic(Operator),
    /// `Γ(x)`
    Lookup,
    /// A map, a key and a value.
    Update,
    /// A term, and a list of pairs of a variable and its replacement.
    Substitute,
    /// `ρ, x₁ ↦ v₁, …, xₙ ↦ vₙ`: the start, and the last link, in which `Previous` is what came before.
    Fold {
        index: char,
    },
    Previous,
    /// `eᵢ`: the item of the sequence `eₙ` whose number is the argument, or the last if there is none.
    Element(MetaId),
    /// A wrong operation, which only a mutant has.
    Slip(Slip),
}

impl Expr {
    pub fn new(op: Op, args: impl IntoIterator<Item = Expr>, span: Span) -> Expr {
        Expr { op, args: args.into_iter().collect(), span }
    }

    /// Whether its root can take a term apart.
    pub fn is_pattern(&self) -> bool {
        matches!(
            self.op,
            Op::Constant(_)
                | Op::Meta(..)
                | Op::Node(_)
                | Op::Variable(_)
                | Op::Plug(_)
                | Op::Repeat { .. }
        )
    }

    pub fn meta(&self) -> Option<MetaId> {
        if let Op::Meta(meta, _) = self.op { Some(meta) } else { None }
    }

    /// Itself and everything in it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|expr| pending.extend(expr.args.iter().rev()))
        })
    }

    /// Each use of a metavariable.
    pub fn metas(&self) -> impl Iterator<Item = MetaId> {
        self.parts().filter_map(|part| match part.op {
            Op::Meta(meta, _) | Op::Element(meta) => Some(meta),
            _ => None,
        })
    }

    /// Whether no metavariable occurs twice in `patterns`.
    pub fn are_linear<'a>(patterns: impl IntoIterator<Item = &'a Expr>) -> bool {
        let metas: Vec<_> = patterns.into_iter().flat_map(Expr::metas).collect();
        metas.iter().enumerate().all(|(i, meta)| !metas[..i].contains(meta))
    }

    /// Whether the two are written alike.
    pub fn is_like(&self, other: &Expr) -> bool {
        self.op == other.op
            && self.args.len() == other.args.len()
            && self.args.iter().zip(&other.args).all(|(a, b)| a.is_like(b))
    }

    /// A copy in which each outermost part that `change` has something for is replaced.
    pub fn replace(&self, change: &impl Fn(&Expr) -> Option<Expr>) -> Expr {
        change(self).unwrap_or_else(|| {
            Expr::new(self.op.clone(), self.args.iter().map(|arg| arg.replace(change)), self.span)
        })
    }
}

/// What stands above a bar or after `when`.
#[derive(Clone, Debug)]
pub struct Premise {
    pub claim: Claim,
    pub args: Vec<Expr>,
    pub span: Span,
    /// For `P₁  …  Pₙ`, the letter `n`.
    pub for_each: Option<char>,
}

/// What a premise says of its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// The arguments are its positions, from left to right.
    Judgment(RelationId),
    /// `a →* b`
    Steps(RelationId),
    Equal,
    Unequal,
    Compare(Comparison),
    Closed,
    /// A name, and a list of terms in which it is not free.
    NotFree(Namespace),
    /// A key, and a map that lacks it.
    NotInDomain,
    /// A name, and a list of terms that it is nowhere in. Or a number, and a map that lacks it.
    Fresh,
    /// A list of the terms that make up one line of output.
    Print,
    /// A string that says what the language leaves open here, or is empty.
    Unspecified,
}

impl Claim {
    /// Whether it always holds, and is there for what it adds to the output.
    pub fn is_effect(self) -> bool {
        matches!(self, Claim::Print | Claim::Unspecified)
    }

    /// The judgment that it is, or takes steps of.
    pub fn judgment(self) -> Option<RelationId> {
        if let Claim::Judgment(id) | Claim::Steps(id) = self { Some(id) } else { None }
    }
}

/// A rule of a judgment, or a clause of a function.
#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// A clause has none.
    pub name: &'static str,
    pub metavariables: Vec<Metavariable>,
    pub premises: Vec<Premise>,
    /// The inputs of the conclusion, and its outputs.
    pub inputs: Vec<Expr>,
    pub outputs: Vec<Expr>,
    /// Where the conclusion is.
    pub span: Span,
    /// What an example must print, if it says.
    pub printed: Option<String>,
}

impl Rule {
    /// The terms of the conclusion and of the premises.
    pub fn terms(&self) -> impl Iterator<Item = &Expr> {
        self.inputs.iter().chain(self.premises.iter().flat_map(|p| &p.args)).chain(&self.outputs)
    }

    /// The judgments of its premises, and the functions that it calls.
    pub fn relations(&self) -> impl Iterator<Item = RelationId> {
        let parts = self.terms().flat_map(Expr::parts);
        let calls =
            parts.filter_map(|part| if let Op::Call(id) = part.op { Some(id) } else { None });
        self.premises.iter().filter_map(|premise| premise.claim.judgment()).chain(calls)
    }

    pub fn find(&self, stem: &str, subscript: &str) -> Option<MetaId> {
        self.metavariables
            .iter()
            .position(|meta| meta.stem == stem && meta.subscript == subscript)
            .map(MetaId)
    }

    /// How often `meta` occurs.
    pub fn uses(&self, meta: MetaId) -> usize {
        self.terms().flat_map(Expr::metas).filter(|own| *own == meta).count()
    }

    /// A new metavariable, which no text names.
    pub fn invent(&mut self, sort: SortId, span: Span) -> Expr {
        let (stem, subscript, written) = Default::default();
        self.metavariables.push(Metavariable { stem, subscript, written, sort });
        Expr::new(Op::Meta(MetaId(self.metavariables.len() - 1), sort), [], span)
    }
}
