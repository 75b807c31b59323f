//! Faults that are made for one primitive, when a finding that no listed fault explains calls it.
//!
//! Most of them are nonsense for any one primitive. The evidence decides which fits.

use std::sync::{LazyLock, OnceLock};

use lamcheck_semantics::{Dialect, Primitive};

use super::primitives::{SLIPS, add, spelled};
use super::{Slip, Table};
use crate::faults::Fault;

pub const TOPIC: &str = "special cases";
/// The topic of the outcomes with no condition. If one fits, the evidence supports no special case.
pub const DECOYS: &str = "decoys";

/// Tests of the list `l` of operands.
#[rustfmt::skip]
const CALLS: &[Slip] = &[
    ("anything", "it is called", "#t"),
    ("one-operand", "it has one operand", "(= (length l) 1)"),
    ("two-operands", "it has two operands", "(= (length l) 2)"),
    ("many-operands", "it has more than two operands", "(> (length l) 2)"),
    ("equal-operands", "its first two operands are equal", "(and (> (length l) 1) (equal? (car l) (cadr l)))"),
    ("false-result", "it should give #f", "(not (apply right l))"),
    ("empty-result", "it should give an empty list or string", "(member (apply right l) '(() \"\"))"),
];

/// Tests of one operand `v`.
#[rustfmt::skip]
const OPERANDS: &[Slip] = &[
    ("zero", "0", "(and (number? v) (zero? v))"),
    ("one", "1", "(eqv? v 1)"),
    ("negative", "negative", "(and (number? v) (negative? v))"),
    ("positive", "positive", "(and (number? v) (positive? v))"),
    ("integer", "an integer", "(integer? v)"),
    ("fraction", "a number that is no integer", "(and (number? v) (not (integer? v)))"),
    ("float", "a float", "(and (number? v) (inexact? v))"),
    ("empty-list", "the empty list", "(null? v)"),
    ("singleton", "a list of one element", "(and (pair? v) (null? (cdr v)))"),
    ("dotted-pair", "a pair that is no list", "(and (pair? v) (not (list? v)))"),
    ("pair", "a pair", "(pair? v)"),
    ("non-list", "no list", "(not (list? v))"),
    ("empty-string", "the empty string", "(equal? v \"\")"),
    ("string", "a string", "(string? v)"),
    ("symbol", "a symbol", "(symbol? v)"),
    ("character", "a character", "(char? v)"),
    ("empty-vector", "an empty vector or bytevector", "(member v (list (vector) (bytevector)))"),
    ("vector", "a vector", "(vector? v)"),
    ("false", "#f", "(not v)"),
    ("procedure", "a procedure", "(procedure? v)"),
];

/// Which operands are tested.
#[rustfmt::skip]
const POSITIONS: &[Slip] = &[
    ("", "an operand", "l"),
    ("first-", "its first operand", "(list (car l))"),
    ("last-", "its last operand", "(list (car (reverse l)))"),
];

#[rustfmt::skip]
const OUTCOMES: &[Slip] = &[
    ("fails", "fails", "(error \"refused\")"),
    ("gives-false", "gives #f", "#f"),
    ("gives-true", "gives #t", "#t"),
    ("gives-zero", "gives 0", "0"),
    ("gives-one", "gives 1", "1"),
    ("gives-empty-list", "gives the empty list", "'()"),
    ("gives-the-first", "gives its first operand", "(car l)"),
    ("gives-the-last", "gives its last operand", "(car (reverse l))"),
    ("is-one-too-many", "gives one more than it should", "(+ (apply right l) 1)"),
    ("is-one-too-few", "gives one less than it should", "(- (apply right l) 1)"),
    ("flips-the-sign", "gives the wrong sign", "(- (apply right l))"),
];

/// Where two behave alike, the earlier is named, so those with no condition come first.
fn derive(primitive: Primitive) -> Vec<Fault> {
    let (mut table, site) = (Table { topic: TOPIC, ..Table::default() }, [primitive.name()]);
    // A slip that does not build on the right primitive has a sentence that suits only its own.
    for (name, sentence, value, listed) in SLIPS {
        // One about several operands would only say, in a roundabout way, that the answer is constant.
        let is_about_several = value.starts_with("(lambda (a . l)");
        let is_possible = !is_about_several || primitive.arity().check(2).is_ok();
        if is_possible && value.contains("right") && !listed.split(' ').any(|name| name == site[0])
        {
            add(&mut table, (name, sentence, value), &site);
        }
    }
    let mut conditions: Vec<_> =
        CALLS.iter().map(|row| [row.0, row.1, row.2].map(str::to_owned)).collect();
    for (position, which, operands) in POSITIONS {
        conditions.extend(OPERANDS.iter().map(|(kind, words, test)| {
            let test = format!("(and (pair? l) (memq #t (map (lambda (v) {test}) {operands})))");
            [format!("{position}{kind}"), format!("{which} is {words}"), test]
        }));
    }
    for [condition, when, test] in conditions {
        table.topic = if test == "#t" { DECOYS } else { TOPIC };
        for (outcome, does, value) in OUTCOMES {
            let name = format!("{{}}-{outcome}-on-{condition}");
            let value = format!("(lambda l (if {test} {value} (apply right l)))").leak();
            add(&mut table, (&name, &format!("{{}} {does} if {when}"), value), &site);
        }
    }
    table.faults
}

/// Those of each primitive that is `wanted`. They are made once, on first use.
pub fn of(wanted: impl Fn(Primitive) -> bool) -> impl Iterator<Item = &'static Fault> {
    static MADE: LazyLock<Vec<(Primitive, OnceLock<Vec<Fault>>)>> =
        LazyLock::new(|| Primitive::all(Dialect::Scheme).map(|p| (p, OnceLock::new())).collect());
    let made = MADE.iter().filter(move |(primitive, _)| wanted(*primitive));
    made.flat_map(|(primitive, faults)| faults.get_or_init(|| derive(*primitive)))
}

pub fn named(name: &str) -> Option<&'static Fault> {
    of(|primitive| name.starts_with(&spelled(primitive.name()))).find(|fault| fault.name == name)
}
