//! The table of primitives. Where dialects differ, the difference is a row here.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::Primitive;
use super::atomic::{Answer, Operands};
use super::control::ControlOperation::{self, *};
use super::lists::ListOperation::{
    self, Append, Assoc, Cons, IsList, Length, MakeList, Member, Ref,
};
use super::lists::ListOperation::{Reverse, Same, Select, Tail};
use super::lists::Sameness::{self, Identical};
use crate::number::Rounding;
use crate::{Arity, Constant, Dialect, Number, Opaque, Shape};
use Operation::{Atomic, Control, Is, List};

pub(super) struct Row {
    pub dialect: Dialect,
    pub name: &'static str,
    pub arity: Arity,
    pub operation: Operation,
}

pub(super) enum Operation {
    Atomic(fn(Operands) -> Answer),
    /// A test of the outline of any value.
    Is(fn(&Constant) -> bool),
    List(ListOperation),
    Control(ControlOperation),
}

const ONE: Arity = Arity::exactly(1);
const TWO: Arity = Arity::exactly(2);
const ANY: Arity = Arity::at_least(0);
const SOME: Arity = Arity::at_least(1);
const SEVERAL: Arity = Arity::at_least(2);

const fn row(dialect: Dialect, name: &'static str, arity: Arity, operation: Operation) -> Row {
    Row { dialect, name, arity, operation }
}

const fn scheme(name: &'static str, arity: Arity, operation: Operation) -> Row {
    row(Dialect::Scheme, name, arity, operation)
}

const fn lisp(name: &'static str, arity: Arity, operation: Operation) -> Row {
    row(Dialect::Lisp, name, arity, operation)
}

fn number(value: &Constant, test: fn(&Number) -> bool) -> bool {
    matches!(value, Constant::Number(n) if test(n))
}

/// The row called `name`. Used in constants, so a missing row is an error at compile time.
pub(super) const fn find(dialect: Dialect, name: &str) -> Primitive {
    let mut i = 0;
    while ROWS[i].dialect as u8 != dialect as u8 || !ROWS[i].name.eq_ignore_ascii_case(name) {
        i += 1;
    }
    Primitive::at(i)
}

#[rustfmt::skip]
pub(super) static ROWS: &[Row] = &[
    row(Dialect::Lambda, "succ", ONE, Atomic(|o| o.unary(|n| n.add(&1.into())))),
    row(Dialect::Lambda, "pred", ONE, Atomic(|o| o.predecessor())),
    row(Dialect::Lambda, "iszero", ONE, Atomic(|o| Ok(o.number(0)?.is_zero().into()))),

    row(Dialect::Primal, "i", ONE, Atomic(|o| o.unary(|n| n.add(&1.into())))),
    row(Dialect::Primal, "d", ONE, Atomic(|o| o.predecessor())),
    row(Dialect::Primal, "z", ONE, Control(ZeroTest)),
    row(Dialect::Primal, "P", ONE, Control(Print)),

    row(Dialect::Hyperlisp, "CONS", TWO, List(Cons)),
    row(Dialect::Hyperlisp, "CAR", ONE, List(Select)),
    row(Dialect::Hyperlisp, "CDR", ONE, List(Select)),
    row(Dialect::Hyperlisp, "ATOM", ONE, Atomic(|o| o.is_atom())),
    row(Dialect::Hyperlisp, "EQ", TWO, Atomic(|o| o.equal_atoms())),
    row(Dialect::Hyperlisp, "PLUS", TWO, Atomic(|o| o.fold(0, Number::add))),
    row(Dialect::Hyperlisp, "MOD", TWO, Atomic(|o| o.remainder(true))),

    lisp("+", TWO, Atomic(|o| o.fold(0, Number::add))),
    lisp("-", TWO, Atomic(|o| o.fold(0, Number::subtract))),
    lisp("*", TWO, Atomic(|o| o.fold(1, Number::multiply))),
    lisp("/", TWO, Atomic(|o| o.fold(1, Number::divide))),
    lisp("mod", TWO, Atomic(|o| o.remainder(true))),
    lisp("=", TWO, Atomic(|o| o.same_atom())),
    lisp("<", TWO, Atomic(|o| o.ordered(Ordering::is_lt))),
    lisp(">", TWO, Atomic(|o| o.ordered(Ordering::is_gt))),
    lisp("<=", TWO, Atomic(|o| o.ordered(Ordering::is_le))),
    lisp(">=", TWO, Atomic(|o| o.ordered(Ordering::is_ge))),
    lisp("not", ONE, Atomic(|o| Ok((!o.boolean(0)?).into()))),
    lisp("concat", TWO, Atomic(|o| o.concatenate())),
    lisp("substring", Arity::exactly(3), Atomic(|o| o.substring())),
    lisp("string-length", ONE, Atomic(|o| o.string_length())),
    lisp("input", Arity::exactly(0), Control(Input)),
    lisp("print", ONE, Control(Print)),

    scheme("+", ANY, Atomic(|o| o.fold(0, Number::add))),
    scheme("*", ANY, Atomic(|o| o.fold(1, Number::multiply))),
    scheme("-", SOME, Atomic(|o| o.fold_or(Number::negate, Number::subtract))),
    scheme("/", SOME, Atomic(|o| o.fold_or(|n| Number::from(1).divide(n), Number::divide))),
    scheme("=", SOME, Atomic(|o| o.ordered(Ordering::is_eq))),
    scheme("<", SOME, Atomic(|o| o.ordered(Ordering::is_lt))),
    scheme(">", SOME, Atomic(|o| o.ordered(Ordering::is_gt))),
    scheme("<=", SOME, Atomic(|o| o.ordered(Ordering::is_le))),
    scheme(">=", SOME, Atomic(|o| o.ordered(Ordering::is_ge))),
    scheme("max", SOME, Atomic(|o| o.extreme(Greater))),
    scheme("min", SOME, Atomic(|o| o.extreme(Less))),
    scheme("abs", ONE, Atomic(|o| o.unary(Number::abs))),
    scheme("quotient", TWO, Atomic(|o| o.quotient(false))),
    scheme("remainder", TWO, Atomic(|o| o.remainder(false))),
    scheme("modulo", TWO, Atomic(|o| o.remainder(true))),
    scheme("truncate-quotient", TWO, Atomic(|o| o.quotient(false))),
    scheme("truncate-remainder", TWO, Atomic(|o| o.remainder(false))),
    scheme("floor-quotient", TWO, Atomic(|o| o.quotient(true))),
    scheme("floor-remainder", TWO, Atomic(|o| o.remainder(true))),
    scheme("gcd", ANY, Atomic(|o| o.fold_integers(0, Number::gcd))),
    scheme("lcm", ANY, Atomic(|o| o.fold_integers(1, Number::lcm))),
    scheme("numerator", ONE, Atomic(|o| o.fraction_part(0))),
    scheme("denominator", ONE, Atomic(|o| o.fraction_part(1))),
    scheme("floor", ONE, Atomic(|o| o.unary(|n| n.round(Rounding::Floor)))),
    scheme("ceiling", ONE, Atomic(|o| o.unary(|n| n.round(Rounding::Ceiling)))),
    scheme("truncate", ONE, Atomic(|o| o.unary(|n| n.round(Rounding::Truncate)))),
    scheme("round", ONE, Atomic(|o| o.unary(|n| n.round(Rounding::NearestEven)))),
    scheme("square", ONE, Atomic(|o| o.unary(|n| n.multiply(n)))),
    scheme("sqrt", ONE, Atomic(|o| o.unary(Number::sqrt))),
    scheme("expt", TWO, Atomic(|o| o.fold(1, Number::power))),
    scheme("exp", ONE, Atomic(|o| o.unary(|n| n.transcendental(f64::exp)))),
    scheme("log", Arity::between(1, 2), Atomic(|o| o.logarithm())),
    scheme("sin", ONE, Atomic(|o| o.unary(|n| n.transcendental(f64::sin)))),
    scheme("cos", ONE, Atomic(|o| o.unary(|n| n.transcendental(f64::cos)))),
    scheme("tan", ONE, Atomic(|o| o.unary(|n| n.transcendental(f64::tan)))),
    scheme("asin", ONE, Atomic(|o| o.unary(|n| n.arc_function(f64::asin)))),
    scheme("acos", ONE, Atomic(|o| o.unary(|n| n.arc_function(f64::acos)))),
    scheme("atan", Arity::between(1, 2), Atomic(|o| o.fold_or(|n| n.transcendental(f64::atan), Number::angle))),
    scheme("exact", ONE, Atomic(|o| o.exact())),
    scheme("inexact->exact", ONE, Atomic(|o| o.exact())),
    scheme("inexact", ONE, Atomic(|o| o.unary(|n| Ok(n.inexact())))),
    scheme("exact->inexact", ONE, Atomic(|o| o.unary(|n| Ok(n.inexact())))),
    scheme("zero?", ONE, Atomic(|o| o.has_sign(Equal))),
    scheme("positive?", ONE, Atomic(|o| o.has_sign(Greater))),
    scheme("negative?", ONE, Atomic(|o| o.has_sign(Less))),
    scheme("even?", ONE, Atomic(|o| o.parity(true))),
    scheme("odd?", ONE, Atomic(|o| o.parity(false))),
    scheme("exact?", ONE, Atomic(|o| o.float_test(true, |_| false))),
    scheme("inexact?", ONE, Atomic(|o| o.float_test(false, |_| true))),
    scheme("nan?", ONE, Atomic(|o| o.float_test(false, f64::is_nan))),
    scheme("finite?", ONE, Atomic(|o| o.float_test(true, f64::is_finite))),
    scheme("infinite?", ONE, Atomic(|o| o.float_test(false, f64::is_infinite))),

    scheme("number?", ONE, Is(|v| number(v, |_| true))),
    scheme("complex?", ONE, Is(|v| number(v, |_| true))),
    scheme("real?", ONE, Is(|v| number(v, |_| true))),
    scheme("rational?", ONE, Is(|v| number(v, |n| n.as_float().is_none_or(f64::is_finite)))),
    scheme("integer?", ONE, Is(|v| number(v, Number::is_integer))),
    scheme("exact-integer?", ONE, Is(|v| number(v, |n| n.is_exact() && n.is_integer()))),
    scheme("boolean?", ONE, Is(|v| matches!(v, Constant::Bool(_)))),
    scheme("symbol?", ONE, Is(|v| matches!(v, Constant::Symbol(_)))),
    scheme("string?", ONE, Is(|v| matches!(v, Constant::Text(_)))),
    scheme("null?", ONE, Is(|v| matches!(v, Constant::Nil))),
    scheme("pair?", ONE, Is(|v| matches!(v, Constant::Opaque(Opaque::Pair)))),
    scheme("promise?", ONE, Is(|v| v.shape() == Some(Shape::Promise))),
    scheme("procedure?", ONE, Is(Constant::is_function)),
    scheme("not", ONE, Is(|v| matches!(v, Constant::Bool(false)))),
    // No program can get hold of one of these: trying to make one ends as `unsupported`.
    scheme("char?", ONE, Is(|_| false)),
    scheme("vector?", ONE, Is(|_| false)),
    scheme("bytevector?", ONE, Is(|_| false)),

    scheme("boolean=?", SEVERAL, Atomic(|o| o.chain(Operands::boolean, bool::eq))),
    scheme("symbol=?", SEVERAL, Atomic(|o| o.chain(Operands::symbol, |a, b| a == b))),
    scheme("string=?", SOME, Atomic(|o| o.ordered_texts(Ordering::is_eq))),
    scheme("string<?", SOME, Atomic(|o| o.ordered_texts(Ordering::is_lt))),
    scheme("string>?", SOME, Atomic(|o| o.ordered_texts(Ordering::is_gt))),
    scheme("string<=?", SOME, Atomic(|o| o.ordered_texts(Ordering::is_le))),
    scheme("string>=?", SOME, Atomic(|o| o.ordered_texts(Ordering::is_ge))),
    scheme("string-length", ONE, Atomic(|o| o.string_length())),
    scheme("string-append", ANY, Atomic(|o| o.concatenate())),
    scheme("substring", Arity::exactly(3), Atomic(|o| o.substring())),
    scheme("string-copy", Arity::between(1, 3), Atomic(|o| o.substring())),
    scheme("string-upcase", ONE, Atomic(|o| Ok(o.text(0)?.to_uppercase().into()))),
    scheme("string-downcase", ONE, Atomic(|o| Ok(o.text(0)?.to_lowercase().into()))),
    scheme("symbol->string", ONE, Atomic(|o| Ok(o.symbol(0)?.to_string().into()))),
    scheme("string->symbol", ONE, Atomic(|o| o.string_to_symbol())),
    scheme("number->string", Arity::between(1, 2), Atomic(|o| o.number_to_string())),
    scheme("string->number", Arity::between(1, 2), Atomic(|o| o.string_to_number())),

    scheme("eq?", TWO, List(Same(Identical))),
    scheme("eqv?", TWO, List(Same(Identical))),
    scheme("equal?", TWO, List(Same(Sameness::Equal))),
    scheme("cons", TWO, List(Cons)),
    scheme("list", ANY, List(ListOperation::List)),
    scheme("make-list", Arity::between(1, 2), List(MakeList)),
    scheme("list?", ONE, List(IsList)),
    scheme("length", ONE, List(Length)),
    scheme("append", ANY, List(Append)),
    scheme("reverse", ONE, List(Reverse)),
    scheme("#%reverse-onto", TWO, List(Reverse)),
    scheme("list-copy", ONE, List(ListOperation::Copy)),
    scheme("list-tail", TWO, List(Tail)),
    scheme("list-ref", TWO, List(Ref)),
    scheme("memq", TWO, List(Member(Identical))),
    scheme("memv", TWO, List(Member(Identical))),
    scheme("member", Arity::between(2, 3), List(Member(Sameness::Equal))),
    scheme("assq", TWO, List(Assoc(Identical))),
    scheme("assv", TWO, List(Assoc(Identical))),
    scheme("assoc", Arity::between(2, 3), List(Assoc(Sameness::Equal))),
    scheme("car", ONE, List(Select)),
    scheme("cdr", ONE, List(Select)),
    scheme("caar", ONE, List(Select)),
    scheme("cadr", ONE, List(Select)),
    scheme("cdar", ONE, List(Select)),
    scheme("cddr", ONE, List(Select)),
    scheme("caaar", ONE, List(Select)),
    scheme("caadr", ONE, List(Select)),
    scheme("cadar", ONE, List(Select)),
    scheme("caddr", ONE, List(Select)),
    scheme("cdaar", ONE, List(Select)),
    scheme("cdadr", ONE, List(Select)),
    scheme("cddar", ONE, List(Select)),
    scheme("cdddr", ONE, List(Select)),
    scheme("caaaar", ONE, List(Select)),
    scheme("caaadr", ONE, List(Select)),
    scheme("caadar", ONE, List(Select)),
    scheme("caaddr", ONE, List(Select)),
    scheme("cadaar", ONE, List(Select)),
    scheme("cadadr", ONE, List(Select)),
    scheme("caddar", ONE, List(Select)),
    scheme("cadddr", ONE, List(Select)),
    scheme("cdaaar", ONE, List(Select)),
    scheme("cdaadr", ONE, List(Select)),
    scheme("cdadar", ONE, List(Select)),
    scheme("cdaddr", ONE, List(Select)),
    scheme("cddaar", ONE, List(Select)),
    scheme("cddadr", ONE, List(Select)),
    scheme("cdddar", ONE, List(Select)),
    scheme("cddddr", ONE, List(Select)),

    scheme("apply", SEVERAL, Control(Apply)),
    scheme("map", SEVERAL, Control(Map)),
    scheme("for-each", SEVERAL, Control(ForEach)),
    scheme("force", ONE, Control(Force)),
    scheme("make-promise", ONE, Control(MakePromise)),
    scheme("#%make-lazy", ONE, Control(Delay)),
    scheme("#%resolve", TWO, Control(Resolve)),
    scheme("display", Arity::between(1, 2), Control(Display)),
    scheme("write", Arity::between(1, 2), Control(Write)),
    scheme("write-simple", Arity::between(1, 2), Control(Write)),
    scheme("newline", Arity::between(0, 1), Control(Newline)),
    scheme("error", SOME, Control(Error)),
];
