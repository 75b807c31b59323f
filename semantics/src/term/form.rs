//! The forms of the core language, to which every dialect lowers.

use crate::{Arity, Constant, Few, Global, Location, Name, RunError, Term};

/// The forms of term. The `lambda` dialect uses the first six.
#[derive(Clone, Debug)]
// A tag of its own is read faster than one that is packed into a field.
#[repr(u64)]
pub enum Kind {
    /// `x`
    Var(Name),
    /// `true`, `0`, `succ` …
    Const(Constant),
    /// `λx. t`
    Abs(Binder),
    /// `t₁ t₂`: an operator and its operands.
    App(Term, Few<Term>),
    /// `let x = t₁ in t₂`: the bound terms, and the body with a name for each.
    Let(Few<Term>, Binder),
    /// `if t₁ then t₂ else t₃`
    If(Truth, [Term; 3]),
    /// `(begin t₁ t₂)`
    Seq([Term; 2]),
    /// Binds each name to a new, empty cell. The body fills them with `Assign::Define`.
    Letrec(Binder),
    /// Some targets, then as many terms. All the terms are evaluated before any is stored.
    /// A target is a `Var` that its binder keeps in a cell, a `Cell` or a `Global`.
    Assign(Assign, Few<Term>),
    /// A top-level variable.
    Global(Global),
    /// ℓ, which substitution puts in place of a variable that is kept in a cell.
    Cell(Location),
    /// A pair of values.
    Pair([Term; 2]),
    /// Something standard that lamcheck lacks, by name.
    Unsupported(Name),
}

/// What an `if` accepts as its guard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    /// Only a boolean.
    Boolean,
    /// Anything, and all but `#f` count as true.
    NotFalse,
    /// Only the atoms `T` and `NIL`.
    Atom,
}

impl Truth {
    /// Whether a guard with this outline selects the first branch.
    #[inline]
    pub fn of(self, guard: Constant) -> Result<bool, RunError> {
        match (self, guard) {
            (Truth::Atom, Constant::Nil) => Ok(false),
            (Truth::Atom, Constant::Symbol(name)) if name.as_str() == "T" => Ok(true),
            (Truth::Atom, found) => {
                Err(RunError::WrongType { who: "IF", wanted: "T or NIL", found })
            }
            (_, Constant::Bool(value)) => Ok(value),
            (Truth::NotFalse, _) => Ok(true),
            (Truth::Boolean, found) => {
                Err(RunError::WrongType { who: "if", wanted: "a boolean", found })
            }
        }
    }
}

/// The two kinds of assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assign {
    /// The target must have a value already.
    Set,
    /// It need not.
    Define,
}

impl Assign {
    /// The targets and the terms among the `parts` of an assignment.
    #[inline]
    pub fn halves(parts: &[Term]) -> (&[Term], &[Term]) {
        parts.split_at(parts.len() / 2)
    }

    /// Each target with its term.
    #[inline]
    pub fn pairs(parts: &[Term]) -> impl Iterator<Item = (&Term, &Term)> {
        parts.iter().zip(Assign::halves(parts).1)
    }
}

/// Names, and the term in which they are bound. All binding in the core goes through this.
#[derive(Clone, Debug)]
pub struct Binder {
    /// The names, which are distinct.
    pub params: Few<Name>,
    /// Their scope.
    pub body: Term,
    /// How the dialects differ.
    pub style: Style,
}

/// What a binder does besides binding. The default is that of the λ-calculus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    /// What becomes of operands beyond the parameters.
    pub surplus: Surplus,
    /// Whether `eq?` can tell the function from another.
    pub identity: Identity,
    /// A bit for each parameter that is kept in a cell. The last bit stands for all later ones.
    cells: u32,
}

/// What becomes of operands beyond a function's parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Surplus {
    /// They are an error.
    #[default]
    Refused,
    /// The last parameter is bound to a list of them.
    Listed,
    /// The function's result is applied to them.
    Curried,
}

/// Whether a function has an identity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Identity {
    /// No.
    #[default]
    None,
    /// Each evaluation of this abstraction makes a new procedure.
    Unmade,
    /// This node is one such procedure.
    Made,
}

impl Style {
    /// This style, with the parameter at `index` kept in a cell.
    pub(crate) fn with_cell(self, index: usize) -> Style {
        Style { cells: self.cells | 1 << index.min(31), ..self }
    }

    pub(crate) fn new(surplus: Surplus, identity: Identity) -> Style {
        Style { surplus, identity, cells: 0 }
    }
}

impl Binder {
    /// The λ-calculus's binder of one name.
    pub fn plain(param: Name, body: Term) -> Binder {
        Binder { params: Few::one(param), body, style: Style::default() }
    }

    /// A binder of the same shape with another body.
    #[inline]
    pub fn with_body(&self, body: Term) -> Binder {
        self.with(self.params.clone(), body)
    }

    /// A binder of the same shape with other names and another body.
    #[inline]
    pub fn with(&self, params: Few<Name>, body: Term) -> Binder {
        Binder { params, body, style: self.style }
    }

    /// Whether the parameter at `index` is assigned, and so must be kept in a cell.
    #[inline]
    pub fn is_cell(&self, index: usize) -> bool {
        self.style.cells >> index.min(31) & 1 == 1
    }

    /// How many operands the function takes in one call.
    #[inline]
    pub fn arity(&self) -> Arity {
        match self.style.surplus {
            Surplus::Listed => Arity::at_least(self.params.len() - 1),
            Surplus::Refused | Surplus::Curried => Arity::exactly(self.params.len()),
        }
    }

    /// Whether a call with so many operands means `((f a) b …)`.
    #[inline]
    pub fn is_curried_over(&self, operands: usize) -> bool {
        self.style.surplus == Surplus::Curried && operands > self.params.len()
    }

    /// Whether the two differ at most in their names and bodies.
    fn same_shape(&self, other: &Binder) -> bool {
        let shape = |b: &Binder| (b.params.len(), b.style.surplus, b.style.cells);
        shape(self) == shape(other)
    }
}

impl Kind {
    /// The subterms that are under no binder of this form, from left to right.
    #[inline]
    pub fn parts(&self) -> impl Iterator<Item = &Term> {
        let (first, rest) = self.split_parts();
        first.into_iter().chain(rest)
    }

    #[inline(always)]
    pub(crate) fn split_parts(&self) -> (Option<&Term>, &[Term]) {
        match self {
            Kind::App(operator, operands) => (Some(operator), operands),
            Kind::Let(parts, _) | Kind::Assign(_, parts) => (None, parts),
            Kind::If(_, parts) => (None, parts),
            Kind::Seq(parts) | Kind::Pair(parts) => (None, parts),
            Kind::Var(_) | Kind::Const(_) | Kind::Global(_) | Kind::Cell(_) => (None, &[]),
            Kind::Abs(_) | Kind::Letrec(_) | Kind::Unsupported(_) => (None, &[]),
        }
    }

    /// The binder of this form, if it has one.
    #[inline(always)]
    pub fn binder(&self) -> Option<&Binder> {
        match self {
            Kind::Abs(binder) | Kind::Let(_, binder) | Kind::Letrec(binder) => Some(binder),
            _ => None,
        }
    }

    /// Whether the two differ at most in their subterms and bound names.
    pub(crate) fn same_shape(&self, other: &Kind) -> bool {
        use Kind::*;
        match (self, other) {
            (Var(x), Var(y)) | (Unsupported(x), Unsupported(y)) => x == y,
            (Const(a), Const(b)) => a == b,
            (App(_, a), App(_, b)) => a.len() == b.len(),
            (Abs(a), Abs(b)) | (Let(_, a), Let(_, b)) | (Letrec(a), Letrec(b)) => a.same_shape(b),
            (If(a, _), If(b, _)) => a == b,
            (Seq(_), Seq(_)) | (Pair(_), Pair(_)) => true,
            (Assign(a, s), Assign(b, t)) => a == b && s.len() == t.len(),
            (Global(a), Global(b)) => a.name == b.name,
            (Cell(a), Cell(b)) => a == b,
            _ => false,
        }
    }
}
