//! Small programs from tables, for the combinations that a random program seldom has.

use lamcheck_semantics::{Dialect, Name, Primitive};

use super::dice::Dice;
use super::pools::{Filler, Lacks, Pools, pool};

/// What a program is aimed at.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Theme {
    /// A call of a primitive on values where implementations slip.
    Primitives,
    /// Arithmetic on each side of the limits of machine integers.
    IntegerLimits,
    /// Quasiquotes within quasiquotes.
    Quasiquotes,
    /// A local variable that looks like a constant, and is assigned.
    LocalAssignments,
    /// Likewise, at the top level.
    GlobalAssignments,
}

/// A weight, some primitives, and the ways to call them, with the letter of a pool for each operand.
type Signature = (u32, &'static str, &'static str);

#[rustfmt::skip]
const PRIMITIVES: &[Signature] = &[
    (4, "+ * - / max min gcd lcm", " n nn nnn nnnn"),
    (4, "= < > <= >=", "n~ n~~ nnn"),
    (6, "quotient remainder modulo", "nn"),
    (3, "floor-quotient floor-remainder truncate-quotient truncate-remainder", "nn"),
    (3, "expt", "ni ni nn"),
    (2, "abs zero? positive? negative? odd? even? round floor ceiling truncate square numerator denominator", "n"),
    (2, "exact inexact exact->inexact inexact->exact", "n"),
    (1, "exact? inexact? nan? finite? infinite?", "n"),
    (1, "sqrt exp sin cos tan asin acos", "f"),
    (2, "log atan", "f ff"),
    (4, "not null? pair? list? boolean? number? integer? symbol? string? procedure?", "d"),
    (2, "complex? real? rational? exact-integer?", "d n"),
    (1, "char? vector? bytevector?", "d"),
    (16, "eq? eqv? equal? equal?", "d~"),
    (2, "boolean=?", "bb bbb"),
    (2, "symbol=?", "yy yyy"),
    (2, "car cdr cadr cddr caar cdar caddr length reverse", "l"),
    (1, "caaar caadr cadar cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr \
         cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr", "c"),
    (2, "cons list", "dd dl"),
    (2, "make-list", "id id i"),
    (3, "list-copy", "l l d"),
    (6, "append", " l ll ld lll lld"),
    (4, "list-ref list-tail", "li"),
    (4, "memq memv member", "kl"),
    (4, "assq assv assoc", "kt"),
    (8, "apply", "pl pnl pnnl"),
    (8, "map", "pl pll"),
    (1, "promise? force", "r"),
    (2, "string-length string->symbol string-upcase string-downcase", "s"),
    (4, "string->number", "s N Nx"),
    (4, "number->string", "n n nx"),
    (4, "string=? string<? string>? string<=? string>=?", "s~ ss w~ ww w~~"),
    (2, "string-append", " s ss sss"),
    (4, "substring", "sii"),
    (3, "string-copy", "s si sii"),
    (4, "if and or", "ddd"),
    (40, "begin", "F"),
];

/// `L` is near a limit, `H` near half of it, and `R` near its root. The names are of any dialect.
#[rustfmt::skip]
const INTEGER_LIMITS: &[Signature] = &[
    (12, "+ - PLUS", "Le Le eL HH HH L~ LL Lee L"),
    (12, "*", "RR RR He eH Le LL"),
    (5, "= < > <= >=", "L~ L~ L~ LL Le L~~"),
    (3, "quotient remainder modulo mod MOD /", "Le Le L~ LR LH eL"),
    (1, "floor-quotient floor-remainder truncate-quotient truncate-remainder", "Le L~ LR eL"),
    (2, "max min eqv? equal? EQ", "L~ L~ De"),
    (1, "gcd lcm", "LH RR Le"),
    (1, "abs even? odd? positive? negative? integer? exact-integer? number->string round succ pred i d", "L"),
    (1, "zero? iszero", "L D"),
    (1, "square", "R"),
    (2, "expt", "2E R2"),
    (1, "string->number", "T"),
];

/// The sizes of machine integers, with those that tag bits leave. A float's mantissa comes twice,
/// since only some of the numbers near its limit are rounded.
const LIMIT_BITS: [u32; 10] = [30, 31, 32, 53, 53, 60, 61, 62, 63, 64];

#[rustfmt::skip]
pub(super) const POOLS: Pools = &[
    ("n", "0|0|1|-1|2|-2|3|-3|6|7|-7|10|-12|100|1/2|-1/2|5/2|-7/2|2.5|-2.5|3.0|4294967296|-9007199254740993"),
    ("f", "0.5|-0.25|0.75|1/2|-1/3|1.0|2|2.25|-3"),
    ("i", "0|1|2|3"), ("e", "1|-1|1|-1|2|-2|3|-3"), ("x", "2|8|10|16"), ("2", "2"),
    ("b", "#t|#f"), ("y", "'a|'b"),
    ("s", r#"""|"a"|"b"|"ab"|"aa"|"abc"|"B"|"a b"|"12"|"-7"|"0"|"a\\b""#),
    ("w", r#"""|"a"|"aa"|"ab"|"abc"|"b""#),
    ("N", r##""101"|"-10"|"+7"|"007"|"ff"|"#x1f"|"6/4"|"2.5"|"12z"|"-"|"1 2""##),
    ("l", r#"'()|'(1)|'(1 2)|'(1 2 3)|'(2 1 2)|'(#f 0)|'((1 2) (3))|'(() 1)|'(a b a)|(list 1 (list 1))|(list "a" 'a)"#),
    ("t", r#"'()|'((1 a) (2 b) (1 c))|'((a . 1) (b . 2) (a . 3))|'((#f 1) (0 2) (() 3))|(list (list (list 1) 2) (list "a" 3))"#),
    // Each path of four steps leads to a list of its own.
    ("c", "'(((((1) 2) (3) 4) ((5) 6) (7) 8) (((9) 10) (11) 12) ((13) 14) (15) 16)"),
    ("k", r#"1|2|0|#f|'()|'a|'b|(list 1)|"a""#),
    ("K", "((0 1) 4)|((#f #t) 4)|((() (1)) 4)|((1.0 2.0 b) 4)"), ("z", "0|'()|\"\"|#f|1"),
    // Forms that test or compare a value, where other programs nearly always have a boolean or an integer.
    ("F", "(case {z} {K} (else 5))|(case {k} {K} (else 5))|(cond ({z} 4) (else 5))|(do ((n 0 (+ n 1))) ((if (= n 0) {z} #t) n))|\
           (let ((x 4)) (when {z} (set! x 5)) x)|(let ((x 4)) (unless {z} (set! x 5)) x)|\
           (let ((x 0)) (case (begin (set! x (+ x 1)) x) ((0) 3) ((2) 4) (else 5)))"),
    ("p", "+|-|list|max|<|cons|not|car|(lambda x x)|(lambda (x) x)|(lambda (x y) y)|(lambda (x . y) y)"),
    ("r", "(delay 1)|(delay #f)|(make-promise 1)|(make-promise (delay 1))|(delay-force (delay 1))"),
    // Each is easily mistaken for its neighbours.
    ("d", "#t|1|1.0|\"1\"|\"\"|0|#f|'()|(list '())|(list #f)|(list 0)|(list 1)|(list 1 2)|(cons 1 2)|(cons 1 (cons 2 3))|\
           (list 1 2 3)|(list 1 2 4)|(list (list 1) 2)|(list (list 2) 2)|(list \"a\")|(list 'a)|'a|\"a\"|'b|'car|car|(lambda () 0)"),
    ("D", "(- {L} {~})"), ("T", "\"{L}\""),

    // The items of a list within one quasiquote, two and three.
    ("Q", "`({U} `({V} {V}))|`(`({V}) {U})|`(`({V} {V} {V}))|``({V} {V})|`({U} {U} {U})"),
    ("U", ",{k}|a|,{l}|,@{l}|,@{l}|',{k}|({U} {U})|({U} . ,{k})|`({V})|,`({U})|,@`({U})"),
    ("V", ",(list 4)|b|,@(list 5)|,({U})|,@({U})|,({U} {U})|,@({U} {U})|,,{k}|,@,{l}|,',{k}|({V} {V})|(b . ,({U}))|`({W} {W})"),
    ("W", ",@(list 6)|c|,(list 7)|,({V})|,@({V})|,,,{k}|,@,,{k}|,,({U})|,@,({U})"),

    // The ways to bind `x`, to order its uses and an assignment, and to hide the assignment.
    ("X", "(let ((x OLD)) {B})|(let* ((x OLD)) {B})|(letrec ((x OLD)) {B})|(letrec* ((x OLD)) {B})|\
           ((lambda (x) {B}) OLD)|(let h ((x OLD)) {B})|(do ((x OLD)) (#t (let () {B})))|((lambda () {G}))"),
    ("G", "(define x OLD) {B}|(define (x y) (+ y 1)) {B}"),
    ("B", "{A} USE|\
           (if #f {A}) USE|\
           (let ((a USE)) {A} (list a USE))|\
           (let ((y x)) {A} (let ((x y)) USE))|\
           ((lambda (a) {A} a) USE)|\
           (let ((f (lambda () {A}))) (f) USE)|\
           (let ((f (lambda () {A}))) (let ((a USE)) (f) (list a USE)))|\
           (let ((f (lambda () (lambda () {A})))) ((f)) USE)|\
           ((lambda (g f) (f) (g)) (lambda () USE) (lambda () {A}))|\
           (let ((g (lambda () USE))) (let ((a (g))) {A} (list a (g))))|\
           (let ((p (cons (lambda () USE) (lambda () {A})))) ((cdr p)) ((car p)))|\
           (let ((p (delay USE))) {A} (force p))|\
           (define (f) {A}) (f) USE|\
           (define (g) USE) (define (f) {A}) (f) (g)|\
           (define (g) USE) (define (f) {A}) (let ((a (g))) (f) (list a (g)))|\
           (let g ((n 0) (a '())) (if (= n 2) a (let ((b USE)) {A} (g (+ n 1) (cons b a)))))|\
           (do ((n 0 (+ n 1)) (a '() (cons USE a))) ((= n 2) a) (if (= n 1) {A}))"),
    ("A", "(set! x NEW)|(set! x NEW)|(set! x NEW)|(set! x NEW)|((lambda () {A}))|(let ((y NEW)) (set! x y))|(let g () {A})|\
           (if #t {A} 0)|(if #f 0 {A})|(when #t {A})|(cond (#f 0) (else {A}))|(case 1 ((1) {A}))|(and #t {A})|(or #f {A})|\
           (do ((n 0 (+ n 1))) ((= n 1) 0) {A})|(force (delay (begin {A} 0)))|`(,(begin {A} 0))|\
           (* 0 (begin {A} 1))|(car (list 0 (begin {A} 0)))|(let ((y (begin {A} 0))) 0)|(if (begin {A} #t) 0 0)|\
           (for-each (lambda (y) (set! x y)) (list NEW))|(apply (lambda (y) (set! x y)) (list NEW))"),
];

/// The `OLD` value of `x`, its `NEW` one, and each `USE` that tells them apart.
#[rustfmt::skip]
const CHANGES: [(&str, &str, &str); 7] = [
    ("1", "7", "x|(+ x 1)|(* 2 x)|(if (< x 5) 1 2)|(case x ((1) 3) (else 4))"),
    ("(+ 1 2)", "7", "x|(- x 1)"),
    ("#t", "#f", "x|(if x 1 2)|(not x)|(and x 1)"),
    ("#f", "7", "(or x 2)|(cond (x 1) (else 2))"),
    ("'(1 2)", "(list 3)", "(car x)|(length x)|`(0 ,@x)"),
    ("(lambda (y) (+ y 1))", "(lambda (y) (* y 5))", "(x 2)|(x 2)|(x (x 2))|(map x '(2))|(apply x '(2))"),
    ("abs", "-", "(x 2)"),
];

pub(super) fn program(theme: Theme, dialect: Dialect, lacks: Lacks, dice: &mut Dice) -> String {
    let template = match theme {
        Theme::Primitives => call(PRIMITIVES, |_| true, dice),
        Theme::IntegerLimits => {
            call(INTEGER_LIMITS, |name| Primitive::named(dialect, Name::new(name)).is_some(), dice)
        }
        Theme::Quasiquotes => "{Q}".to_owned(),
        Theme::LocalAssignments => "{X}".to_owned(),
        Theme::GlobalAssignments => "{G}".to_owned(),
    };
    let (bits, (old, new, uses)) = (dice.pick(&LIMIT_BITS), dice.pick(&CHANGES));
    let used = match dice.chance(50) {
        true => &format!("(list {})", uses.replace("|", " ")),
        false => dice.pick(&uses.split('|').collect::<Vec<_>>()),
    };
    let text = Filler::new(dice, &|name| pool_at(bits, name), &[], lacks).fill(&template);
    text.replace("OLD", old).replace("NEW", new).replace("USE", used)
}

/// A call with a hole for each operand.
fn call(signatures: &[Signature], exists: impl Fn(&str) -> bool, dice: &mut Dice) -> String {
    let each = |&(weight, names, shapes): &Signature| {
        names.split(' ').filter(|name| exists(name)).map(move |name| (weight, (name, shapes)))
    };
    let (name, shapes) = dice.weighted(&signatures.iter().flat_map(each).collect::<Vec<_>>());
    let shape = dice.pick(&shapes.split(' ').collect::<Vec<_>>());
    format!("({name}{})", shape.chars().map(|letter| format!(" {{{letter}}}")).collect::<String>())
}

/// The alternatives of the pool `name`, where the limit of integers is 2 to the power `bits`.
fn pool_at(bits: u32, name: &str) -> String {
    let around = |middle: i128| format!("{}|{middle}|{}", middle - 1, middle + 1);
    let either_sign = |middle: i128| format!("{}|{}", around(-middle), around(middle));
    let limit = 1_i128 << bits;
    match name {
        "L" => either_sign(limit),
        "H" => either_sign(limit / 2),
        "R" => either_sign(limit.isqrt()),
        "E" => around(bits.into()),
        _ => pool(&[POOLS], name),
    }
}
