//! Calls of Scheme's primitives on the values where implementations slip.

use lamcheck_semantics::Dialect;

use super::audit::{Auditor, Trial};
use crate::Case;

/// The calls in one program.
const CALLS: usize = 8;

const NUMBERS: &str = "0|0|1|-1|2|-2|3|-3|6|7|-7|10|-12|100|1/2|-1/2|5/2|-7/2|2.5|-2.5|3.0|4294967296|-9007199254740993";
const INDICES: &str = "0|1|2|3";
const STRINGS: &str = r#"""|"a"|"b"|"ab"|"aa"|"abc"|"B"|"a b"|"12"|"-7"|"0"|"a\\b""#;
const LISTS: &str = "'()|'(1)|'(1 2)|'(1 2 3)|'(2 1 2)|'(#f 0)|'((1 2) (3))|'(() 1)|'(a b a)|(list 1 (list 1))|(list \"a\" 'a)";
const TABLES: &str = "'()|'((1 a) (2 b) (1 c))|'((a . 1) (b . 2) (a . 3))|'((#f 1) (0 2) (() 3))|(list (list (list 1) 2) (list \"a\" 3))";
const KEYS: &str = "1|2|0|#f|'()|'a|'b|(list 1)|\"a\"";
const PROCEDURES: &str =
    "+|-|list|max|<|cons|not|car|(lambda x x)|(lambda (x) x)|(lambda (x y) y)|(lambda (x . y) y)";
/// Each is easily mistaken for its neighbours.
const DATA: &str = "#t|1|1.0|\"1\"|\"\"|0|#f|'()|(list '())|(list #f)|(list 0)|(list 1)|(list 1 2)|(cons 1 2)|(cons 1 (cons 2 3))|\
                    (list 1 2 3)|(list 1 2 4)|(list (list 1) 2)|(list (list 2) 2)|(list \"a\")|(list 'a)|'a|\"a\"|'b|'car|car|(lambda () 0)";

/// A weight, some primitives, and the ways to call them. A letter stands for a pool, and `~` for
/// the operand before or one of its neighbours.
const SIGNATURES: [(usize, &str, &str); 20] = [
    (2, "+ * - / max min gcd lcm", " n nn nnn nnnn"),
    (2, "= < > <= >=", "n~ n~~ nnn"),
    (3, "quotient remainder modulo", "nn"),
    (1, "expt", "ni"),
    (1, "abs zero? positive? negative? odd? even? round floor number->string", "n"),
    (2, "not null? pair? list? boolean? number? integer? symbol? string? procedure?", "d"),
    (8, "eq? eqv? equal? equal?", "d~"),
    (1, "car cdr cadr cddr caar cdar caddr length reverse", "l"),
    (1, "cons list", "dd dl"),
    (3, "append", " l ll ld lll lld"),
    (2, "list-ref list-tail", "li"),
    (2, "memq memv member", "kl"),
    (2, "assq assv assoc", "kt"),
    (4, "apply", "pl pnl pnnl"),
    (4, "map", "pl pll"),
    (1, "string-length string->symbol string->number", "s"),
    (2, "string=? string<?", "s~ ss"),
    (1, "string-append", " s ss sss"),
    (2, "substring", "sii"),
    (2, "if and or", "ddd"),
];

fn call(dice: &mut fastrand::Rng) -> Option<String> {
    let weight = |(weight, names, _): &(usize, &str, &str)| weight * names.split(' ').count();
    let mut roll = dice.u64(..SIGNATURES.iter().map(weight).sum::<usize>() as u64) as usize;
    let (_, names, shapes) = SIGNATURES
        .iter()
        .find(|row| roll.checked_sub(weight(row)).map(|rest| roll = rest).is_none())?;
    let mut any = |count: usize| dice.u32(..count as u32) as usize;
    let [names, shapes] = [names, shapes].map(|words| words.split(' ').collect::<Vec<_>>());
    let (mut text, mut pool, mut at) = (format!("({}", names[any(names.len())]), Vec::new(), 0);
    for letter in shapes[any(shapes.len())].chars() {
        if letter == '~' {
            at = (at + pool.len() + any(3) - 1) % pool.len();
        } else {
            let pools = [NUMBERS, INDICES, STRINGS, LISTS, TABLES, KEYS, PROCEDURES, DATA];
            pool = pools["nisltkpd".find(letter)?].split('|').collect();
            at = any(pool.len());
        }
        text = format!("{text} {}", pool[at]);
    }
    Some(text + ")")
}

impl Auditor<'_> {
    /// A list of such calls, each with a defined value, or one call if the target has no `list`.
    pub fn edges(&self, seed: u64) -> Option<Trial> {
        let admit = |text: &str| {
            self.admit(&Case::read(Dialect::Scheme, text).ok()?)
                .filter(|trial| trial.expected.value.is_some())
        };
        let mut dice = fastrand::Rng::with_seed(seed);
        let mut calls = (0..CALLS * 4).filter_map(|_| admit(&call(&mut dice)?));
        if !self.available().has("list") {
            return calls.next();
        }
        admit(&format!(
            "(list {})",
            calls.take(CALLS).map(|call| call.source).collect::<Vec<_>>().join(" ")
        ))
    }
}
