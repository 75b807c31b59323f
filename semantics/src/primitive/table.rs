//! The table of primitives. Where dialects differ, the difference is a row here.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::Primitive;
use super::atomic::{Answer, Operands};
use super::control::ControlOperation::{self, *};
use super::course::CourseOperation;
use super::equality::Sameness::{self, Identical};
use super::exceptions::{ExceptionOperation as E, IRRITANTS, MESSAGE};
use super::extent::ExtentOperation as X;
use super::lists::ListOperation::{
    self, Append, Assoc, Cons, IsList, Length, MakeList, Member, Ref,
};
use super::lists::ListOperation::{Reverse, Same, Select, Tail};
use super::objects::ObjectOperation;
use super::ports::Direction::{Either, In, Out};
use super::ports::{BINARY, PortOperation as P, is_port};
use super::promises::{Progress, PromiseOperation};
use super::sequences::SequenceOperation as S;
use crate::Shape::{self, Bytevector, Pair, String, Vector};
use crate::number::Rounding;
use crate::value::freeze::Labels;
use crate::{Arity, Constant, Dialect, Number};
use Operation::*;

pub(super) struct Row {
    pub dialect: Dialect,
    pub name: &'static str,
    pub arity: Arity,
    pub operation: Operation,
}

#[derive(Clone, Copy)]
pub(super) enum Operation {
    Atomic(fn(Operands) -> Answer),
    /// The first on plain strings, and the second if they are in the store.
    Textual(fn(Operands) -> Answer, S),
    /// A test of the outline of any value.
    Is(fn(&Constant) -> bool),
    List(ListOperation),
    Sequence(S),
    Object(ObjectOperation),
    Promise(PromiseOperation),
    Port(P),
    Control(ControlOperation),
    Extent(X),
    Exception(E),
    Course(CourseOperation),
}

const NONE: Arity = Arity::exactly(0);
const ONE: Arity = Arity::exactly(1);
const TWO: Arity = Arity::exactly(2);
const THREE: Arity = Arity::exactly(3);
const OPTIONAL: Arity = Arity::between(0, 1);
const ONE_OR_TWO: Arity = Arity::between(1, 2);
/// A sequence, with a start and an end that may be left out.
const PART: Arity = Arity::between(1, 3);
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

fn is_binary(value: &Constant) -> bool {
    value.shape().is_some_and(|shape| BINARY.contains(&shape))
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
    lisp("substring", THREE, Atomic(|o| o.substring())),
    lisp("string-length", ONE, Atomic(|o| o.string_length())),
    lisp("input", NONE, Control(Input)),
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
    scheme("floor/", TWO, Control(Both(|o| o.division(true)))),
    scheme("truncate/", TWO, Control(Both(|o| o.division(false)))),
    scheme("exact-integer-sqrt", ONE, Control(Both(|o| o.integer_root()))),
    scheme("rationalize", TWO, Atomic(|o| o.fold(0, Number::rationalize))),
    scheme("exp", ONE, Atomic(|o| o.unary(|n| n.transcendental(f64::exp)))),
    scheme("log", ONE_OR_TWO, Atomic(|o| o.logarithm())),
    scheme("sin", ONE, Atomic(|o| o.unary(|n| n.transcendental(f64::sin)))),
    scheme("cos", ONE, Atomic(|o| o.unary(|n| n.transcendental(f64::cos)))),
    scheme("tan", ONE, Atomic(|o| o.unary(|n| n.transcendental(f64::tan)))),
    scheme("asin", ONE, Atomic(|o| o.unary(|n| n.arc_function(f64::asin)))),
    scheme("acos", ONE, Atomic(|o| o.unary(|n| n.arc_function(f64::acos)))),
    scheme("atan", ONE_OR_TWO, Atomic(|o| o.fold_or(|n| n.transcendental(f64::atan), Number::angle))),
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
    scheme("string?", ONE, Is(|v| v.shape() == Some(String))),
    scheme("null?", ONE, Is(|v| matches!(v, Constant::Nil))),
    scheme("pair?", ONE, Is(|v| v.shape() == Some(Pair))),
    scheme("promise?", ONE, Is(|v| v.shape() == Some(Shape::Promise))),
    scheme("procedure?", ONE, Is(Constant::is_function)),
    scheme("not", ONE, Is(|v| matches!(v, Constant::Bool(false)))),
    scheme("char?", ONE, Is(|v| matches!(v, Constant::Char(_)))),
    scheme("vector?", ONE, Is(|v| v.shape() == Some(Vector))),
    scheme("bytevector?", ONE, Is(|v| v.shape() == Some(Bytevector))),
    scheme("error-object?", ONE, Is(|v| v.shape() == Some(Shape::Error))),
    scheme("eof-object?", ONE, Is(|v| matches!(v, Constant::Eof))),
    scheme("port?", ONE, Is(|v| is_port(v, Either))),
    scheme("input-port?", ONE, Is(|v| is_port(v, In))),
    scheme("output-port?", ONE, Is(|v| is_port(v, Out))),
    scheme("textual-port?", ONE, Is(|v| is_port(v, Either) && !is_binary(v))),
    scheme("binary-port?", ONE, Is(is_binary)),
    // No program can get hold of one: opening a file ends as `unsupported`.
    scheme("file-error?", ONE, Is(|_| false)),

    scheme("boolean=?", SEVERAL, Atomic(|o| o.chain(Operands::boolean, bool::eq))),
    scheme("symbol=?", SEVERAL, Atomic(|o| o.chain(Operands::symbol, |a, b| a == b))),
    scheme("string=?", SOME, Atomic(|o| o.ordered_texts(Ordering::is_eq))),
    scheme("string<?", SOME, Atomic(|o| o.ordered_texts(Ordering::is_lt))),
    scheme("string>?", SOME, Atomic(|o| o.ordered_texts(Ordering::is_gt))),
    scheme("string<=?", SOME, Atomic(|o| o.ordered_texts(Ordering::is_le))),
    scheme("string>=?", SOME, Atomic(|o| o.ordered_texts(Ordering::is_ge))),
    scheme("string-length", ONE, Textual(|o| o.string_length(), S::Length(String))),
    scheme("string-append", ANY, Textual(|o| o.concatenate(), S::Append(String))),
    scheme("substring", THREE, Textual(|o| o.substring(), S::Convert(String, String))),
    scheme("string-copy", PART, Textual(|o| o.substring(), S::Convert(String, String))),
    scheme("string-upcase", ONE, Atomic(|o| o.map_text(str::to_uppercase))),
    scheme("string-downcase", ONE, Atomic(|o| o.map_text(str::to_lowercase))),
    scheme("string-foldcase", ONE, Atomic(|o| o.fold_text())),
    scheme("symbol->string", ONE, Atomic(|o| Ok(o.symbol(0)?.to_string().into()))),
    scheme("string->symbol", ONE, Atomic(|o| o.string_to_symbol())),
    scheme("number->string", ONE_OR_TWO, Atomic(|o| o.number_to_string())),
    scheme("string->number", ONE_OR_TWO, Atomic(|o| o.string_to_number())),

    scheme("eq?", TWO, List(Same(Identical))),
    scheme("eqv?", TWO, List(Same(Identical))),
    scheme("equal?", TWO, List(Same(Sameness::Equal))),
    scheme("cons", TWO, List(Cons)),
    scheme("list", ANY, List(ListOperation::List)),
    scheme("make-list", ONE_OR_TWO, List(MakeList)),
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
    scheme("set-car!", TWO, List(ListOperation::Set(0))),
    scheme("set-cdr!", TWO, List(ListOperation::Set(1))),
    scheme("list-set!", THREE, List(ListOperation::Set(0))),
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

    scheme("char=?", SOME, Atomic(|o| o.ordered_characters(Ordering::is_eq))),
    scheme("char<?", SOME, Atomic(|o| o.ordered_characters(Ordering::is_lt))),
    scheme("char>?", SOME, Atomic(|o| o.ordered_characters(Ordering::is_gt))),
    scheme("char<=?", SOME, Atomic(|o| o.ordered_characters(Ordering::is_le))),
    scheme("char>=?", SOME, Atomic(|o| o.ordered_characters(Ordering::is_ge))),
    scheme("char-ci=?", SOME, Atomic(|o| o.ordered_folded_characters(Ordering::is_eq))),
    scheme("char-ci<?", SOME, Atomic(|o| o.ordered_folded_characters(Ordering::is_lt))),
    scheme("char-ci>?", SOME, Atomic(|o| o.ordered_folded_characters(Ordering::is_gt))),
    scheme("char-ci<=?", SOME, Atomic(|o| o.ordered_folded_characters(Ordering::is_le))),
    scheme("char-ci>=?", SOME, Atomic(|o| o.ordered_folded_characters(Ordering::is_ge))),
    scheme("string-ci=?", SOME, Atomic(|o| o.ordered_folded_texts(Ordering::is_eq))),
    scheme("string-ci<?", SOME, Atomic(|o| o.ordered_folded_texts(Ordering::is_lt))),
    scheme("string-ci>?", SOME, Atomic(|o| o.ordered_folded_texts(Ordering::is_gt))),
    scheme("string-ci<=?", SOME, Atomic(|o| o.ordered_folded_texts(Ordering::is_le))),
    scheme("string-ci>=?", SOME, Atomic(|o| o.ordered_folded_texts(Ordering::is_ge))),
    scheme("char-alphabetic?", ONE, Atomic(|o| o.character_test(char::is_alphabetic))),
    scheme("char-whitespace?", ONE, Atomic(|o| o.character_test(char::is_whitespace))),
    scheme("char-upper-case?", ONE, Atomic(|o| o.character_test(char::is_uppercase))),
    scheme("char-lower-case?", ONE, Atomic(|o| o.character_test(char::is_lowercase))),
    scheme("char-numeric?", ONE, Atomic(|o| o.is_digit())),
    scheme("digit-value", ONE, Atomic(|o| o.digit_value())),
    scheme("char-upcase", ONE, Atomic(|o| o.upper_case())),
    scheme("char-downcase", ONE, Atomic(|o| o.lower_case())),
    scheme("char-foldcase", ONE, Atomic(|o| o.fold_character())),
    scheme("char->integer", ONE, Atomic(|o| Ok((o.character(0)? as i64).into()))),
    scheme("integer->char", ONE, Atomic(|o| o.integer_to_character())),

    scheme("vector", ANY, Sequence(S::Of(Vector))),
    scheme("make-vector", ONE_OR_TWO, Sequence(S::Make(Vector))),
    scheme("vector-ref", TWO, Sequence(S::Ref(Vector))),
    scheme("vector-set!", THREE, Sequence(S::Set(Vector))),
    scheme("vector-copy!", Arity::between(3, 5), Sequence(S::CopyInto(Vector))),
    scheme("vector-length", ONE, Sequence(S::Length(Vector))),
    scheme("vector-append", ANY, Sequence(S::Append(Vector))),
    scheme("vector-copy", PART, Sequence(S::Convert(Vector, Vector))),
    scheme("vector-fill!", Arity::between(2, 4), Sequence(S::Fill(Vector))),
    scheme("vector-map", SEVERAL, Sequence(S::Map(Vector))),
    scheme("vector-for-each", SEVERAL, Sequence(S::ForEach(Vector))),
    scheme("vector->list", PART, Sequence(S::Convert(Vector, Pair))),
    scheme("list->vector", ONE, Sequence(S::Convert(Pair, Vector))),
    scheme("string", ANY, Sequence(S::Of(String))),
    scheme("make-string", ONE_OR_TWO, Sequence(S::Make(String))),
    scheme("string-ref", TWO, Sequence(S::Ref(String))),
    scheme("string-set!", THREE, Sequence(S::Set(String))),
    scheme("string-copy!", Arity::between(3, 5), Sequence(S::CopyInto(String))),
    scheme("string-fill!", Arity::between(2, 4), Sequence(S::Fill(String))),
    scheme("string-map", SEVERAL, Sequence(S::Map(String))),
    scheme("string-for-each", SEVERAL, Sequence(S::ForEach(String))),
    scheme("string->list", PART, Sequence(S::Convert(String, Pair))),
    scheme("list->string", ONE, Sequence(S::Convert(Pair, String))),
    scheme("bytevector", ANY, Sequence(S::Of(Bytevector))),
    scheme("make-bytevector", ONE_OR_TWO, Sequence(S::Make(Bytevector))),
    scheme("bytevector-u8-ref", TWO, Sequence(S::Ref(Bytevector))),
    scheme("bytevector-u8-set!", THREE, Sequence(S::Set(Bytevector))),
    scheme("bytevector-copy!", Arity::between(3, 5), Sequence(S::CopyInto(Bytevector))),
    scheme("bytevector-length", ONE, Sequence(S::Length(Bytevector))),
    scheme("bytevector-append", ANY, Sequence(S::Append(Bytevector))),
    scheme("bytevector-copy", PART, Sequence(S::Convert(Bytevector, Bytevector))),
    scheme("vector->string", PART, Sequence(S::Convert(Vector, String))),
    scheme("string->vector", PART, Sequence(S::Convert(String, Vector))),
    scheme("utf8->string", PART, Sequence(S::FromUtf8)),
    scheme("string->utf8", PART, Sequence(S::ToUtf8)),
    scheme("#%map-from", Arity::at_least(3), Sequence(S::MapFrom)),
    scheme("#%for-each-from", Arity::at_least(3), Sequence(S::ForEachFrom)),

    scheme("#%record-type", TWO, Object(ObjectOperation::RecordType)),
    scheme("#%record", SOME, Object(ObjectOperation::Record)),
    scheme("#%record?", TWO, Object(ObjectOperation::IsRecord)),
    scheme("#%record-ref", Arity::exactly(4), Object(ObjectOperation::Field)),
    scheme("#%record-set!", Arity::exactly(5), Object(ObjectOperation::Field)),
    scheme("#%thaw", ONE, Object(ObjectOperation::Thaw)),

    scheme("force", ONE, Promise(PromiseOperation::Force)),
    scheme("make-promise", ONE, Promise(PromiseOperation::Make(Progress::Done))),
    scheme("#%make-lazy", ONE, Promise(PromiseOperation::Make(Progress::Delayed))),
    scheme("#%delay-force", ONE, Promise(PromiseOperation::Make(Progress::Chained))),
    scheme("#%resolve", TWO, Promise(PromiseOperation::Resolve)),
    scheme("#%adopt", TWO, Promise(PromiseOperation::Adopt)),

    scheme("apply", SEVERAL, Control(Apply)),
    scheme("map", SEVERAL, Control(Map)),
    scheme("for-each", SEVERAL, Control(ForEach)),
    scheme("call/cc", ONE, Control(CallCc)),
    scheme("call-with-current-continuation", ONE, Control(CallCc)),
    scheme("values", ANY, Control(Values)),
    scheme("call-with-values", TWO, Control(CallWithValues)),
    scheme("#%spread", TWO, Control(Spread)),
    scheme("#%top", ONE, Control(Values)),
    scheme("#%call", SOME, Control(CallObject)),
    scheme("#%case-lambda", ANY, Control(CaseLambda)),

    scheme("dynamic-wind", THREE, Extent(X::DynamicWind)),
    scheme("make-parameter", ONE_OR_TWO, Extent(X::MakeParameter)),
    scheme("#%here", NONE, Extent(X::Here)),
    scheme("#%within", THREE, Extent(X::Within)),
    scheme("#%leave", TWO, Extent(X::Leave)),
    scheme("#%travel", THREE, Extent(X::Travel)),
    scheme("#%parameter", TWO, Extent(X::Parameter)),
    scheme("#%parameterize", SOME, Extent(X::Parameterize)),
    scheme("#%convert", TWO, Extent(X::Convert)),
    scheme("#%bind", THREE, Extent(X::Bind)),

    scheme("error", SOME, Exception(E::Error)),
    scheme("raise", ONE, Exception(E::Raise)),
    scheme("raise-continuable", ONE, Exception(E::RaiseContinuable)),
    scheme("with-exception-handler", TWO, Exception(E::WithHandler)),
    scheme("error-object-message", ONE, Exception(E::Part(MESSAGE))),
    scheme("error-object-irritants", ONE, Exception(E::Part(IRRITANTS))),
    scheme("read-error?", ONE, Exception(E::IsReadError)),
    scheme("#%returned", ONE, Exception(E::Returned)),
    scheme("#%guard", TWO, Exception(E::Guard)),
    scheme("#%select", Arity::exactly(4), Exception(E::Select)),
    scheme("#%choose", Arity::exactly(4), Exception(E::Choose)),

    scheme("eof-object", NONE, Atomic(|_| Ok(Constant::Eof))),
    scheme("display", ONE_OR_TWO, Port(P::Display)),
    scheme("write", ONE_OR_TWO, Port(P::Write(Labels::Cycles))),
    scheme("write-simple", ONE_OR_TWO, Port(P::Write(Labels::Cycles))),
    scheme("write-shared", ONE_OR_TWO, Port(P::Write(Labels::Shared))),
    scheme("newline", OPTIONAL, Port(P::Newline)),
    scheme("write-char", ONE_OR_TWO, Port(P::WriteCharacter)),
    scheme("write-string", Arity::between(1, 4), Port(P::WriteString)),
    scheme("write-u8", ONE_OR_TWO, Port(P::WriteByte)),
    scheme("write-bytevector", Arity::between(1, 4), Port(P::WriteBytes)),
    scheme("flush-output-port", OPTIONAL, Port(P::Flush)),
    scheme("read", OPTIONAL, Port(P::Read)),
    scheme("read-char", OPTIONAL, Port(P::ReadCharacter)),
    scheme("peek-char", OPTIONAL, Port(P::PeekCharacter)),
    scheme("read-line", OPTIONAL, Port(P::ReadLine)),
    scheme("read-string", ONE_OR_TWO, Port(P::ReadString)),
    scheme("char-ready?", OPTIONAL, Port(P::IsReady(Shape::TextInput))),
    scheme("read-u8", OPTIONAL, Port(P::ReadByte)),
    scheme("peek-u8", OPTIONAL, Port(P::PeekByte)),
    scheme("read-bytevector", ONE_OR_TWO, Port(P::ReadBytes)),
    scheme("read-bytevector!", Arity::between(1, 4), Port(P::ReadInto)),
    scheme("u8-ready?", OPTIONAL, Port(P::IsReady(Shape::BinaryInput))),
    scheme("open-input-string", ONE, Port(P::Open(Shape::TextInput))),
    scheme("open-output-string", NONE, Port(P::Open(Shape::TextOutput))),
    scheme("get-output-string", ONE, Port(P::Written(Shape::TextOutput))),
    scheme("open-input-bytevector", ONE, Port(P::Open(Shape::BinaryInput))),
    scheme("open-output-bytevector", NONE, Port(P::Open(Shape::BinaryOutput))),
    scheme("get-output-bytevector", ONE, Port(P::Written(Shape::BinaryOutput))),
    scheme("input-port-open?", ONE, Port(P::IsOpen(In))),
    scheme("output-port-open?", ONE, Port(P::IsOpen(Out))),
    scheme("close-port", ONE, Port(P::Close(Either))),
    scheme("close-input-port", ONE, Port(P::Close(In))),
    scheme("close-output-port", ONE, Port(P::Close(Out))),
    scheme("call-with-port", TWO, Port(P::CallWith)),
    scheme("current-input-port", NONE, Port(P::Current(Shape::StandardInput))),
    scheme("current-output-port", NONE, Port(P::Current(Shape::StandardOutput))),
    scheme("current-error-port", NONE, Port(P::Current(Shape::StandardError))),

    scheme("#%expansion-limit", NONE, Atomic(|_| Err(crate::Limit::Expansion.into()))),
    scheme("#%file-limit", NONE, Atomic(|_| Err(crate::Limit::Files.into()))),

    scheme("#%runtime", NONE, Course(CourseOperation::Runtime)),
    scheme("#%random", ONE, Course(CourseOperation::Random)),
];
