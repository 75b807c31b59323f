//! What each node of a term records about everything inside it.

use crate::{
    Assign, Constant, Dialect, Global, Identity, Kind, Name, Opaque, Primitive, Standard, Term,
};

/// What a term can be asked whether it has anywhere inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mention {
    /// A location in the store.
    Location,
    /// `set!`, or a primitive by which an expression can change the store.
    Mutation,
    /// The primitive that reads input.
    Input,
    /// Something that lamcheck lacks.
    Unsupported,
    /// A primitive that only the evaluators by value have.
    Effect,
    /// A form that the strategies for normal forms do not take: data, the store, or an effect.
    Lispish,
    /// Something that may be reducible or stuck. A term without one is in normal form.
    Redex,
    /// The `…` of a list that was cut short.
    Ellipsis,
}

impl Mention {
    /// A bit for each thing that this node is, its subterms aside.
    #[inline(always)]
    pub(crate) fn by(kind: &Kind) -> u8 {
        use Mention::*;
        let bit = |mention: Mention, present: bool| u8::from(present) << mention as u8;
        let is_value = |term: &Term| matches!(term.kind(), Kind::Abs(_) | Kind::Const(_));
        match kind {
            Kind::Var(_) | Kind::Const(Constant::Number(_) | Constant::Bool(_)) => 0,
            Kind::App(head, _) | Kind::If(_, [head, ..]) => bit(Redex, is_value(head)),
            Kind::Abs(binder) => bit(Lispish, binder.style.identity != Identity::None),
            Kind::Let(_, binder) => bit(Redex, true) | bit(Lispish, binder.params.len() != 1),
            Kind::Const(Constant::Primitive(p)) => {
                let lispish =
                    p.is_effect() || matches!(p.dialect(), Dialect::Scheme | Dialect::Hyperlisp);
                let special = bit(Mutation, p.mutates()) | bit(Input, *p == Primitive::INPUT);
                special | bit(Effect, p.is_effect()) | bit(Lispish, lispish)
            }
            Kind::Const(constant) => {
                bit(Location, matches!(constant, Constant::Object(_)))
                    | bit(
                        Unsupported,
                        matches!(constant, Constant::Literal(l) if !l.is_supported()),
                    )
                    | bit(Ellipsis, matches!(constant, Constant::Opaque(Opaque::Ellipsis)))
            }
            _ => {
                let special = bit(Location, matches!(kind, Kind::Cell(_)))
                    | bit(Unsupported, matches!(kind, Kind::Unsupported(_)));
                let mutates = match kind {
                    Kind::Global(Global { initially: Standard::Primitive(p), .. }) => p.mutates(),
                    _ => matches!(kind, Kind::Assign(Assign::Set, _)),
                };
                special | bit(Mutation, mutates) | bit(Lispish, true)
            }
        }
    }
}

/// The cost of printing this node, its subterms aside.
#[inline(always)]
pub(crate) fn own_bulk(kind: &Kind) -> u64 {
    let of_name = |name: &Name| name.bulk();
    1 + match kind {
        Kind::Var(name) | Kind::Const(Constant::Symbol(name)) => of_name(name),
        Kind::Global(global) => of_name(&global.name),
        Kind::Const(Constant::Text(text)) => text.len() as u64 / 16,
        Kind::Const(Constant::Literal(literal)) => literal.bulk(),
        Kind::Const(Constant::Number(number)) => {
            number.words() - 1 + number.words() * number.words() / 128
        }
        _ => kind.binder().map_or(0, |binder| binder.params.iter().map(of_name).sum()),
    }
}
