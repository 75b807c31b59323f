//! Type inference for the simply typed λ-calculus with booleans and naturals.

use lamcheck_semantics::{Binder, Constant, Kind, Primitive, Scope, Term, stack};

/// Whether `term` is closed and has a simple type. `let` is not polymorphic.
pub fn is_well_typed(term: &Term) -> bool {
    let mut inference = Inference { types: vec![Shape::Nat, Shape::Bool], scope: Scope::default() };
    inference.infer(term).is_some() && inference.is_acyclic()
}

/// A position in the union–find table.
#[derive(Clone, Copy, PartialEq)]
struct Type(usize);

const NAT: Type = Type(0);
const BOOL: Type = Type(1);

#[derive(Clone, Copy)]
enum Shape {
    Unknown,
    Nat,
    Bool,
    Arrow(Type, Type),
    SameAs(Type),
}

struct Inference {
    types: Vec<Shape>,
    scope: Scope<Type>,
}

impl Inference {
    fn infer(&mut self, term: &Term) -> Option<Type> {
        stack::guard(|| match term.kind() {
            Kind::Var(name) => self.scope.get(*name).copied(),
            Kind::Const(Constant::Bool(_)) => Some(BOOL),
            Kind::Const(Constant::Number(_)) => Some(NAT),
            Kind::Const(Constant::Primitive(primitive)) if Primitive::TAPL.contains(primitive) => {
                let result = if *primitive == Primitive::IS_ZERO { BOOL } else { NAT };
                Some(self.add(Shape::Arrow(NAT, result)))
            }
            Kind::Abs(binder) => {
                let from = self.add(Shape::Unknown);
                let to = self.body(binder, from)?;
                Some(self.add(Shape::Arrow(from, to)))
            }
            Kind::App(operator, operands) => {
                let [operand] = &operands[..] else { return None };
                let (function, from) = (self.infer(operator)?, self.infer(operand)?);
                let to = self.add(Shape::Unknown);
                let arrow = self.add(Shape::Arrow(from, to));
                self.unify(function, arrow).then_some(to)
            }
            Kind::Let(bound, binder) => {
                let ty = self.infer(bound.first()?)?;
                self.body(binder, ty)
            }
            Kind::If(_, [guard, yes, no]) => {
                let (guard, yes, no) = (self.infer(guard)?, self.infer(yes)?, self.infer(no)?);
                (self.unify(guard, BOOL) && self.unify(yes, no)).then_some(yes)
            }
            _ => None,
        })
    }

    fn body(&mut self, binder: &Binder, ty: Type) -> Option<Type> {
        let ([param], depth) = (&binder.params[..], self.scope.depth()) else { return None };
        self.scope.bind(*param, ty);
        let body = self.infer(&binder.body);
        self.scope.unwind(depth);
        body
    }

    fn add(&mut self, shape: Shape) -> Type {
        self.types.push(shape);
        Type(self.types.len() - 1)
    }

    fn find(&mut self, mut ty: Type) -> Type {
        while let Shape::SameAs(parent) = self.types[ty.0] {
            if let shortcut @ Shape::SameAs(_) = self.types[parent.0] {
                self.types[ty.0] = shortcut;
            }
            ty = parent;
        }
        ty
    }

    /// Has no occurs check, which would be quadratic: `is_acyclic` does it once for all.
    fn unify(&mut self, a: Type, b: Type) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        match (self.types[a.0], self.types[b.0]) {
            _ if a == b => {}
            (Shape::Unknown, _) => self.types[a.0] = Shape::SameAs(b),
            (_, Shape::Unknown) => self.types[b.0] = Shape::SameAs(a),
            (Shape::Arrow(p, q), Shape::Arrow(r, s)) => {
                self.types[a.0] = Shape::SameAs(b);
                return stack::guard(|| self.unify(p, r) && self.unify(q, s));
            }
            _ => return false,
        }
        true
    }

    fn is_acyclic(&mut self) -> bool {
        let mut marks = vec![Mark::New; self.types.len()];
        (0..marks.len()).all(|i| self.is_finite(Type(i), &mut marks))
    }

    fn is_finite(&mut self, ty: Type, marks: &mut [Mark]) -> bool {
        let ty = self.find(ty);
        let (Mark::New, Shape::Arrow(from, to)) = (marks[ty.0], self.types[ty.0]) else {
            return marks[ty.0] != Mark::Entered;
        };
        marks[ty.0] = Mark::Entered;
        let finite = stack::guard(|| self.is_finite(from, marks) && self.is_finite(to, marks));
        marks[ty.0] = Mark::Left;
        finite
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    Entered,
    Left,
}
