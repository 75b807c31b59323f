//! The primitives under the strategies that pass operands unevaluated.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::control::ControlOperation;
use super::equality::Sameness;
use super::exceptions::ExceptionOperation;
use super::lists::ListOperation;
use super::table::Operation;
use super::{Operands, Primitive, Template};
use crate::dialect::sexp::Writer;
use crate::{Constant, Halt, Opaque, RunError, Span, Term};

/// What a primitive does with unevaluated operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Laziness {
    /// Makes a pair of them as they are.
    Cons,
    /// Evaluates its operand to a pair, and goes on with the part at this position.
    Select(usize),
    /// Evaluates each, and needs only their outlines: see [`Primitive::on_outlines`].
    Strict,
    /// Unfolds to [`Template::Defined`], so that it evaluates no more of a list than it needs.
    Defined,
}

impl Primitive {
    /// What it does with so many unevaluated operands. An effect is unsupported.
    pub fn laziness(self, operands: usize) -> Result<Laziness, Halt> {
        self.row().arity.check(operands)?;
        Ok(match self.operation() {
            _ if self.is_effect() => return Err(Halt::effect()),
            Operation::List(ListOperation::Cons) => Laziness::Cons,
            Operation::List(ListOperation::Select) if self.name().len() == 3 => {
                Laziness::Select(usize::from(self.name().eq_ignore_ascii_case("cdr")))
            }
            Operation::List(ListOperation::Same(Sameness::Identical))
            | Operation::Control(ControlOperation::ZeroTest) => Laziness::Strict,
            Operation::List(_) | Operation::Control(_) => Laziness::Defined,
            _ => Laziness::Strict,
        })
    }

    /// Whether it needs the store, the order of evaluation or the world outside.
    #[inline]
    pub(crate) fn is_effect(self) -> bool {
        use ControlOperation::{Apply, ForEach, Map, ZeroTest};
        match self.operation() {
            Operation::Atomic(_) | Operation::Textual(..) | Operation::Is(_) => false,
            Operation::List(operation) => matches!(operation, ListOperation::Set(_)),
            Operation::Control(Apply | Map | ForEach | ZeroTest) => false,
            Operation::Exception(ExceptionOperation::Error) => false,
            _ => true,
        }
    }

    /// The result of a [`Laziness::Strict`] primitive: a constant, or a closed abstraction.
    pub fn on_outlines(self, outlines: impl Iterator<Item = Constant>) -> Result<Term, Halt> {
        let outlines = &SmallVec::<[Constant; 2]>::from_iter(outlines)[..];
        let operands = Operands { who: self.who(), outlines };
        let has_identity = |value: &Constant| {
            matches!(value, Constant::Opaque(_) | Constant::Text(_) | Constant::Literal(_))
        };
        Ok(Term::constant(match (&self.row().operation, outlines) {
            (Operation::Atomic(compute) | Operation::Textual(compute, _), _) => compute(operands)?,
            (Operation::Is(test), [value]) => test(value).into(),
            // By name, each use of a variable makes its pair anew.
            (Operation::List(_), [a, b]) if has_identity(a) && a == b => {
                return Err(Halt::unsupported("identity under this strategy"));
            }
            (Operation::List(_), [a, b]) => (a == b).into(),
            (Operation::Control(ControlOperation::ZeroTest), _) => {
                return Ok(Template::Choose { first: operands.number(0)?.is_zero() }
                    .fill(&[], Span::default()));
            }
            _ => {
                let writer = |i| Writer { dialect: self.dialect(), quoted: i > 0 };
                let words: Vec<_> = outlines
                    .iter()
                    .take(17)
                    .enumerate()
                    .map(|(i, word)| writer(i).atom(word))
                    .collect();
                return Err(RunError::User(words.join(" ")).into());
            }
        }))
    }

    /// The error of a [`Laziness::Select`] primitive whose operand is `found`.
    pub fn needs_pair(self, found: Constant) -> Halt {
        debug_assert!(found != Constant::Opaque(Opaque::Pair));
        self.needs("a pair", found)
    }

    /// The body of a [`Laziness::Defined`] primitive, over the variables `v1`, `v2` ….
    pub(super) fn definition(self, operands: usize) -> Term {
        thread_local!(static READ: RefCell<FxHashMap<(Primitive, usize), Term>> = RefCell::default());
        READ.with_borrow(|read| read.get(&(self, operands)).cloned()).unwrap_or_else(|| {
            let holes: Vec<_> = Template::names(operands).map(|name| name.as_str()).collect();
            let body = self.adopt(&Template::read(&self.source(&holes), operands), Span::default());
            if operands <= 8 {
                READ.with_borrow_mut(|read| read.insert((self, operands), body.clone()));
            }
            body
        })
    }

    /// None of these has a `let` or a `lambda`, so that, as by value, they take no β step.
    fn source(self, v: &[&str]) -> String {
        let name = self.name();
        let each = |selector: &str| {
            v.iter().skip(1).map(|list| format!(" ({selector} {list})")).collect::<String>()
        };
        let same = || {
            v.get(2).copied().unwrap_or(match &name[3..] {
                "q" | "v" => "eqv?",
                _ => "equal?",
            })
        };
        let third = v.get(2).copied().unwrap_or_default();
        match (name, v) {
            ("list", _) => v.iter().map(|item| format!("(cons {item} ")).collect::<String>() + "'()" + &")".repeat(v.len()),
            ("append", []) => "'()".into(),
            ("append" | "list-copy", [_]) => "v1".into(),
            ("append", [_, _]) => "(if (null? v1) v2 (cons (car v1) (append (cdr v1) v2)))".into(),
            ("append", [_, rest @ ..]) => format!("(append v1 (append {}))", rest.join(" ")),
            ("list?", _) => "(if (pair? v1) (list? (cdr v1)) (null? v1))".into(),
            ("length", _) => "(if (null? v1) 0 (+ 1 (length (cdr v1))))".into(),
            ("reverse", _) => "(#%reverse-onto v1 '())".into(),
            ("#%reverse-onto", _) => "(if (null? v1) v2 (#%reverse-onto (cdr v1) (cons (car v1) v2)))".into(),
            ("make-list", [_]) => "(make-list v1 #<unspecified>)".into(),
            ("make-list", _) => "(if (zero? v1) '() (cons v2 (make-list (- v1 1) v2)))".into(),
            ("list-tail", _) => "(if (zero? v2) v1 (list-tail (cdr v1) (- v2 1)))".into(),
            ("list-ref", _) => "(car (list-tail v1 v2))".into(),
            ("memq" | "memv" | "member", _) => {
                format!("(if (null? v2) #f (if ({} v1 (car v2)) v2 ({name} v1 (cdr v2) {third})))", same())
            }
            ("assq" | "assv" | "assoc", _) => {
                format!("(if (null? v2) #f (if ({} v1 (car (car v2))) (car v2) ({name} v1 (cdr v2) {third})))", same())
            }
            ("equal?", _) => "(if (and (pair? v1) (pair? v2)) \
                                  (and (equal? (car v1) (car v2)) (equal? (cdr v1) (cdr v2))) \
                                  (if (and (string? v1) (string? v2)) (string=? v1 v2) (eqv? v1 v2)))"
                .into(),
            ("map" | "for-each", [_, lists @ ..]) => {
                let (join, end) = if name == "map" { ("cons", "'()") } else { ("begin", "#<unspecified>") };
                let ends: String = lists.iter().map(|list| format!("((null? {list}) {end})")).collect();
                format!("(cond {ends} (else ({join} (v1{}) ({name} v1{}))))", each("car"), each("cdr"))
            }
            ("apply", [front @ .., last]) => {
                format!("(if (null? {last}) ({0}) (apply {0} (car {last}) (cdr {last})))", front.join(" "))
            }
            // A composition of `car` and `cdr`.
            _ => name[1..name.len() - 1].chars().rfold("v1".into(), |inner, letter| format!("(c{letter}r {inner})")),
        }
    }
}
