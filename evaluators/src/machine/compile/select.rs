//! Recognises the calls of primitives that have an instruction of their own.

use lamcheck_semantics::{Constant, Dialect, Kind, Primitive, Shape, Term};

use crate::machine::code::Orders;

/// A primitive that an instruction can test.
#[derive(Clone, Copy)]
pub(super) enum Test {
    Ordered(Orders),
    Zero,
    Identical,
    Null,
    Pair,
    Not,
}

pub(super) fn test(primitive: Primitive, operands: usize) -> Option<Test> {
    let is_scheme = primitive.dialect() == Dialect::Scheme;
    Some(match (primitive.name(), operands) {
        ("<", 2) => Test::Ordered(Orders(0b001)),
        ("=", 2) => Test::Ordered(Orders(0b010)),
        (">", 2) => Test::Ordered(Orders(0b100)),
        ("<=", 2) => Test::Ordered(Orders(0b011)),
        (">=", 2) => Test::Ordered(Orders(0b110)),
        ("zero?" | "iszero", 1) => Test::Zero,
        ("eq?" | "eqv?", 2) => Test::Identical,
        ("null?", 1) => Test::Null,
        ("pair?", 1) => Test::Pair,
        ("not", 1) if is_scheme => Test::Not,
        _ => return None,
    })
}

pub(super) fn is_test(operator: &Term, operands: &[Term]) -> bool {
    operator.as_primitive().and_then(|primitive| test(primitive, operands.len())).is_some()
}

pub(super) fn small(term: &Term) -> Option<i32> {
    let Some(Constant::Number(number)) = term.as_constant() else { return None };
    number.as_i64()?.try_into().ok()
}

/// The path of `cadr` and its like, for `Op::Select`.
pub(super) fn path(name: &str) -> Option<u8> {
    let step = |path: u8, letter| {
        Some(path << 1 | u8::from(letter == 'd')).filter(|_| matches!(letter, 'a' | 'd'))
    };
    name.strip_prefix('c')?.strip_suffix('r')?.chars().try_fold(1, step)
}

/// The kind of sequence that `vector-ref` and its like are for, if `name` is one with this `ending`.
pub(super) fn indexed(name: &str, ending: &str) -> Option<Shape> {
    match name.strip_suffix(ending)? {
        "vector" => Some(Shape::Vector),
        "string" => Some(Shape::String),
        "bytevector-u8" => Some(Shape::Bytevector),
        _ => None,
    }
}

/// Whether the code for `term` changes no global and collects no garbage, looking only so deep.
pub(super) fn is_simple(term: &Term, depth: u32) -> bool {
    match term.kind() {
        Kind::Var(_) | Kind::Const(_) | Kind::Pair(_) | Kind::Abs(_) => true,
        Kind::App(operator, operands) if let Some(primitive) = operator.as_primitive() => {
            let has_instruction = matches!(
                (primitive.name(), operands.len()),
                ("+" | "-" | "*" | "cons", 2) | ("car" | "cdr", 1)
            );
            has_instruction
                && depth > 0
                && operands.iter().all(|operand| is_simple(operand, depth - 1))
        }
        _ => false,
    }
}
