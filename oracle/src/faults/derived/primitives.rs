//! Slips in primitives: in their operands, their results, and which one is meant.

use super::{Row, Table, rewriting};
use crate::faults::rewrite::Edit::Redefine;

/// Primitives that are usually written together, and so can share a slip.
const FAMILIES: &[Row<&str>] = &[
    ("arithmetic", "arithmetic", "+ - * / expt quotient abs"),
    ("comparison", "a comparison", "= < > <= >="),
    ("max-and-min", "each of `max` and `min`", "max min"),
    (
        "rounding",
        "each of `floor`, `ceiling`, `round` and `truncate`",
        "floor ceiling round truncate",
    ),
    ("membership", "each of `memq`, `memv` and `member`", "memq memv member"),
    ("association", "each of `assq`, `assv` and `assoc`", "assq assv assoc"),
    (
        "copying-into",
        "each of `vector-copy!`, `string-copy!` and `bytevector-copy!`",
        "vector-copy! string-copy! bytevector-copy!",
    ),
    ("character-comparison", "a comparison of characters", "char=? char<? char>? char<=? char>=?"),
];

/// Each can be written in place of another of its row.
const SIBLINGS: &[&str] = &[
    "< <= > >= =",
    "+ - *",
    "max min",
    "gcd lcm",
    "quotient remainder modulo",
    "floor round ceiling truncate",
    "floor-quotient truncate-quotient",
    "floor-remainder truncate-remainder",
    "numerator denominator",
    "string-upcase string-downcase",
    "even? odd?",
    "positive? negative? zero?",
    "memv member",
    "assv assoc",
    "car cdr cadr cddr",
    "caar cadr cdar",
    "caddr cadr cddr cdddr cadddr",
    "cons list append",
    "list-ref list-tail",
    "pair? list?",
    "number? integer?",
    "string=? string<? string<=? string>? string>=?",
];

pub const TAKES_TWO: &str =
    "(lambda l (apply right (if (> (length l) 2) (list (car l) (cadr l)) l)))";
pub const KEEPS_ONE: &str = "(lambda (a . l) (if (null? l) a (apply right a l)))";

/// Each is a slip, its value in terms of the `right` primitive, and the primitives that can have it.
pub(super) type Slips = &'static [(&'static str, &'static str, &'static str, &'static str)];

#[rustfmt::skip]
pub(super) const SLIPS: Slips = &[
    ("{}-takes-two", "{} ignores its operands after the second", TAKES_TWO, "+ - * / max min gcd lcm = < > <= >= append string-append list map for-each"),
    ("{}-takes-three", "{} ignores its operands after the third", "(lambda l (apply right (if (> (length l) 3) (list (car l) (cadr l) (caddr l)) l)))", "+ - * max min append list"),
    ("{}-takes-the-last-two", "{} looks only at its last two operands", "(lambda l (apply right (list-tail l (max 0 (- (length l) 2)))))", "+ - * max min = < > <= >= append string-append"),
    ("{}-takes-the-ends", "{} looks only at its first and last operands", "(lambda l (if (> (length l) 2) (right (car l) (car (reverse l))) (apply right l)))", "+ - * / max min = < > <= >= append string-append"),
    ("{}-swaps-its-operands", "{} takes its operands in reverse", "(lambda l (apply right (reverse l)))", "- / < > <= >= quotient remainder modulo expt cons list append string-append string<?"),
    ("{}-swaps-its-lists", "{} passes the elements of its lists in reverse", "(lambda (f . l) (apply right f (reverse l)))", "map for-each"),
    ("{}-gives-the-first", "{} gives its first operand as it is", "(lambda (a . l) a)", "max min abs round floor ceiling truncate square exact inexact exact->inexact inexact->exact list-copy string-upcase string-downcase reverse list-tail append string-append"),
    ("{}-gives-the-last", "{} gives its last operand as it is", "(lambda l (car (reverse l)))", "max min append string-append"),
    ("{}-folds-from-the-right", "{} groups its operands from the right", "(lambda (a . l) (if (null? l) (right a) (let next ((a a) (l l)) (if (null? l) a (right a (next (car l) (cdr l)))))))", "- /"),
    ("{}-starts-from-zero", "{} starts from 0, and not from its first operand", "(lambda l (apply right 0 l))", "- * max min"),
    ("{}-starts-from-one", "{} starts from 1, and not from its first operand", "(lambda l (apply right 1 l))", "+ /"),
    ("{}-of-one-does-nothing", "{} of one number gives that number", KEEPS_ONE, "/"),
    ("{}-of-nothing-is-zero", "{} of no operands gives 0", "(lambda l (if (null? l) 0 (apply right l)))", "*"),
    ("{}-compares-with-the-first", "{} compares each operand with the first, and not with its neighbour", "(lambda (a . l) (not (memq #f (map (lambda (b) (right a b)) l))))", "< > <= >="),
    ("{}-needs-only-one-pair", "{} holds if it holds of any two neighbours", "(lambda (a . l) (and (memq #t (map right (cons a l) l)) #t))", "= < > <= >="),
    ("{}-ignores-signs", "{} ignores the signs of its operands", "(lambda l (apply right (map abs l)))", "quotient remainder modulo max min expt"),
    ("{}-truncates-its-operands", "{} drops the fractions of its operands", "(lambda l (apply right (map (lambda (x) (exact (truncate x))) l)))", "+ - * = < > <= >= max min abs zero? positive? negative?"),
    ("{}-compares-exactness", "{} takes 1 and 1.0 for different numbers", "(lambda (a . l) (not (memq #f (map (lambda (b) (eqv? a b)) l))))", "="),

    ("{}-is-negated", "{} gives the opposite answer", "(lambda l (not (apply right l)))", "= zero? null? pair? not eq? equal? string=?"),
    ("{}-is-one-too-many", "{} gives one more than it should", "(lambda l (+ (apply right l) 1))", "+ - * quotient length string-length"),
    ("{}-is-one-too-few", "{} gives one less than it should", "(lambda l (- (apply right l) 1))", "+ - * quotient length string-length"),
    ("{}-is-one-too-few", "{} gives one less than it should, unless that is 0", "(lambda l (max 0 (- (apply right l) 1)))", "length string-length"),
    ("{}-is-never-negative", "{} gives the magnitude of its result", "(lambda l (abs (apply right l)))", "- quotient remainder modulo expt"),
    ("{}-keeps-a-sign", "{} can give a negative result", "(lambda (a b) (* (right a b) (if (< (* a b) 0) -1 1)))", "lcm"),
    ("{}-keeps-a-sign", "{} can give a negative result", "(lambda (a b) (let next ((a a) (b b)) (if (= b 0) a (next b (modulo a b)))))", "gcd"),
    ("{}-keeps-a-sign", "{} can give a negative result", "(lambda (a b) (let next ((a a) (b b)) (if (= b 0) a (next b (remainder a b)))))", "gcd"),
    ("{}-is-inexact", "{} gives a float for exact operands", "(lambda l (inexact (apply right l)))", "+ - * / expt quotient remainder modulo abs max min floor round ceiling truncate square"),
    ("{}-is-inexact", "{} gives a float in place of a fraction", "(lambda l (let ((n (apply right l))) (if (integer? n) n (inexact n))))", "/ expt"),
    ("{}-is-exact", "{} gives an exact number for a float", "(lambda l (let ((n (apply right l))) (if (integer? n) (exact n) n)))", "+ - * / abs floor round ceiling truncate sqrt"),
    ("{}-stays-exact", "{} gives an exact operand as it is, though another is a float", "(lambda l (let ((n (apply right l))) (car (member n l =))))", "max min"),
    ("{}-truncates", "{} drops the fraction of its result", "(lambda l (let ((n (apply right l))) (if (exact? n) (truncate n) n)))", "/ expt"),
    ("{}-floors", "{} rounds its result down", "(lambda l (let ((n (apply right l))) (if (exact? n) (floor n) n)))", "/"),
    ("{}-truncates", "{} drops the fraction of a float", "(lambda (x) (right (truncate x)))", "exact"),
    ("{}-wraps-at-32-bits", "{} wraps round at 32 bits", "(lambda l (let ((n (apply right l))) (if (exact-integer? n) (- (modulo (+ n (expt 2 31)) (expt 2 32)) (expt 2 31)) n)))", "+ - * expt"),
    ("{}-wraps-at-64-bits", "{} wraps round at 64 bits", "(lambda l (let ((n (apply right l))) (if (exact-integer? n) (- (modulo (+ n (expt 2 63)) (expt 2 64)) (expt 2 63)) n)))", "+ - * expt"),
    ("{}-goes-through-floats", "{} computes with floats, and so loses digits past 2⁵³", "(lambda l (let ((n (apply right l))) (if (exact-integer? n) (exact (inexact n)) n)))", "+ - * expt quotient"),
    ("{}-is-euclidean", "{} is never negative, whatever the signs", "(lambda (a b) (modulo a (abs b)))", "remainder modulo"),
    ("{}-is-euclidean", "{} rounds so that the remainder is never negative", "(lambda (a b) (/ (- a (modulo a (abs b))) b))", "quotient"),
    ("{}-takes-halves-up", "{} takes a half up, and not to the even neighbour", "(lambda (x) (floor (+ x 1/2)))", "round"),
    ("{}-takes-halves-outwards", "{} takes a half away from zero, and not to the even neighbour", "(lambda (x) (truncate (+ x (if (< x 0) -1/2 1/2))))", "round"),
    ("{}-rejects-negatives", "{} is false of every negative number", "(lambda (n) (and (>= n 0) (right n)))", "odd? even?"),
    ("{}-accepts-zero", "{} is true of 0", "(lambda (n) (or (zero? n) (right n)))", "positive? negative?"),
    ("{}-of-zero-is-the-base", "{} with the exponent 0 gives its base", "(lambda (a n) (if (zero? n) a (right a n)))", "expt"),
    ("{}-of-zero-is-zero", "{} with the exponent 0 gives 0", "(lambda (a n) (if (zero? n) 0 (right a n)))", "expt"),

    ("{}-reverses", "{} builds its result backwards", "(lambda l (reverse (apply right l)))", "map append list-tail list-copy"),
    ("{}-reverses-the-first", "{} copies its first list backwards", "(lambda l (if (> (length l) 1) (let next ((l l)) (if (null? (cdr l)) (car l) (right (reverse (car l)) (next (cdr l))))) (apply right l)))", "append"),
    ("{}-drops-the-first", "{} loses the first element of its result", "(lambda l (let ((r (apply right l))) (if (pair? r) (cdr r) r)))", "map append reverse list memq memv member"),
    ("{}-drops-the-last", "{} loses the last element of its result", "(lambda l (let ((r (apply right l))) (if (pair? r) (reverse (cdr (reverse r))) r)))", "map append reverse list list-copy make-list"),
    ("{}-runs-backwards", "{} goes through its lists from the end", "(lambda (x . l) (apply right x (map reverse l)))", "for-each assq assv assoc"),
    ("{}-skips-the-first", "{} skips the first element of its list", "(lambda (x . l) (apply right x (map (lambda (l) (if (pair? l) (cdr l) l)) l)))", "for-each memq memv member assq assv assoc"),
    ("{}-skips-the-last", "{} skips the last element of its list", "(lambda (x . l) (apply right x (map (lambda (l) (if (pair? l) (reverse (cdr (reverse l))) l)) l)))", "for-each assq assv assoc"),
    ("{}-skips-the-last", "{} skips the last element of its list", "(lambda l (let ((r (apply right l))) (and r (pair? (cdr r)) r)))", "memq memv member"),
    ("{}-finds-the-last", "{} finds the last match, and not the first", "(lambda (x l . same) (let next ((r (apply right x l same))) (and r (or (next (apply right x (cdr r) same)) r))))", "memq memv member"),
    ("{}-gives-a-boolean", "{} gives #t, and not what it has found", "(lambda l (and (apply right l) #t))", "memq memv member assq assv assoc"),
    ("{}-gives-the-car", "{} gives only the car of what it has found", "(lambda l (let ((r (apply right l))) (and r (car r))))", "memq memv member assq assv assoc"),
    ("{}-gives-the-cdr", "{} gives only the cdr of what it has found", "(lambda l (let ((r (apply right l))) (and r (cdr r))))", "assq assv assoc"),
    ("{}-gives-empty-list-for-false", "{} gives the empty list, and not #f, when it finds nothing", "(lambda l (or (apply right l) '()))", "memq memv member assq assv assoc"),
    ("{}-ignores-its-comparison", "{} ignores the procedure that it is given to compare with", TAKES_TWO, "member assoc"),
    ("{}-ignores-its-option", "{} ignores its optional operands", "(lambda (a . l) (right a))", "number->string string->number string-copy"),
    ("{}-counts-from-one", "{} counts from 1, and not from 0", "(lambda (l i) (right l (max 0 (- i 1))))", "list-ref list-tail"),
    ("{}-counts-from-one", "{} counts from 1, and takes 0 for the end", "(lambda (l i) (right l (- (if (zero? i) (length l) i) 1)))", "list-ref list-tail"),
    ("{}-goes-one-too-far", "{} goes one element too far", "(lambda (l i) (right l (+ i 1)))", "list-ref list-tail"),
    ("{}-is-deep", "{} goes into the lists within its list", "(lambda (l) (let deep ((l l)) (if (list? l) (right (map deep l)) l)))", "reverse"),
    ("{}-is-deep", "{} goes into the lists within its list", "(lambda (l) (let deep ((l l)) (if (list? l) (apply + (map deep l)) 1)))", "length"),
    ("{}-copies-the-last", "{} copies its last operand, and does not share it", "(lambda l (list-copy (apply right l)))", "append"),
    ("{}-makes-only-lists", "{} puts a last operand that is no list into one", "(lambda l (apply right (let next ((l l)) (cond ((null? l) l) ((pair? (cdr l)) (cons (car l) (next (cdr l)))) ((list? (car l)) l) (else (list l))))))", "cons append"),
    ("{}-drops-leading-operands", "{} passes only the elements of its last operand", "(lambda (f . l) (right f (car (reverse l))))", "apply"),
    ("{}-puts-leading-operands-last", "{} passes the elements of its list before its other operands", "(lambda (f . l) (let ((l (reverse l))) (right f (append (car l) (reverse (cdr l))))))", "apply"),
    ("{}-reverses-leading-operands", "{} passes the operands before its list in reverse", "(lambda (f . l) (let ((l (reverse l))) (right f (append (cdr l) (car l)))))", "apply"),
    ("{}-reverses", "{} passes its arguments in reverse", "(lambda (f . l) (right f (reverse (right right list l))))", "apply"),
    ("{}-does-not-spread", "{} passes its list as one argument", "(lambda (f . l) (right f l))", "apply"),
    ("{}-accepts-empty-list", "{} of the empty list gives the empty list, and no error", "(lambda (l) (if (null? l) l (right l)))", "car cdr"),

    ("{}-includes-its-end", "{} includes the character at its end position", "(lambda (s i j) (right s i (min (+ j 1) (string-length s))))", "substring"),
    ("{}-takes-a-length", "{} takes its last operand for a length, and not a position", "(lambda (s i n) (right s i (min (+ i n) (string-length s))))", "substring"),
    ("{}-ignores-its-end", "{} goes on to the end of the string", "(lambda (s i j) (right s i (string-length s)))", "substring"),
    ("{}-ignores-case", "{} ignores the case of letters", "(lambda l (apply right (map string-downcase l)))", "string=?"),
    ("{}-compares-lengths", "{} compares the lengths of its strings", "(lambda (a b) ((if (eq? right string=?) = <) (string-length a) (string-length b)))", "string=? string<?"),
    ("{}-gives-zero-for-false", "{} gives 0, and not #f, for what is no number", "(lambda l (or (apply right l) 0))", "string->number"),
    ("{}-gives-the-first", "{} gives its operand as it is", "(lambda (a) a)", "symbol->string string->symbol number->string"),
    ("{}-compares-contents", "{} takes two pairs with equal contents for the same pair", "equal?", "eq? eqv?"),
    ("{}-rejects-pairs", "{} is false even of a pair and itself", "(lambda (a b) (and (not (pair? a)) (right a b)))", "eq? eqv?"),
    ("{}-is-write", "{} puts quotes round strings", "write", "display"),
    ("{}-is-display", "{} leaves the quotes off strings", "display", "write"),
];

const TYPE_TESTS: &str = "null? pair? list? boolean? number? integer? symbol? string? procedure?";

/// Kinds of value, with a test of `v`, the type tests that hold of them, and those of which they
/// are only a part.
#[rustfmt::skip]
const KINDS: &[Row<(&str, &str, &str)>] = &[
    ("empty-list", "the empty list", ("(null? v)", "null? list?", "list?")),
    ("false", "#f", ("(not v)", "boolean?", "boolean?")),
    ("booleans", "#t and #f", ("(boolean? v)", "boolean?", "")),
    ("zero", "0", ("(eqv? v 0)", "number? integer?", "")),
    ("zero-and-one", "0 and 1", ("(memv v '(0 1))", "number? integer?", "")),
    ("floats", "floats", ("(and (number? v) (inexact? v))", "number?", "number? integer?")),
    ("fractions", "fractions", ("(and (number? v) (exact? v) (not (integer? v)))", "number?", "number?")),
    ("empty-string", "the empty string", ("(equal? v \"\")", "string?", "")),
    ("false-values", "#f, 0 and the empty string", ("(member v '(#f 0 0.0 \"\"))", "", "")),
    ("strings", "strings", ("(string? v)", "string?", "")),
    ("symbols", "symbols", ("(symbol? v)", "symbol?", "")),
    ("dotted-pairs", "pairs that are not lists", ("(and (pair? v) (not (list? v)))", "pair?", "pair?")),
    ("primitives", "primitives", ("(memq v (list car + - * max abs))", "procedure?", "procedure?")),
    ("closures", "procedures made by `lambda`", ("(and (procedure? v) (not (memq v (list car + - * max abs))))", "procedure?", "procedure?")),
];

/// The name of `primitive` in the name of a fault, which must do for a file and not look like a flag.
pub(super) fn spelled(primitive: &str) -> String {
    let words = [
        ("->", "-to-"),
        ("<=", "-at-most"),
        (">=", "-at-least"),
        ("<", "-less"),
        (">", "-greater"),
        ("=", "-equals"),
        ("+", "plus"),
        ("*", "times"),
        ("call/cc", "call-cc"),
        ("/", "-divide"),
        ("copy!", "copy-into"),
        ("!", ""),
        ("?", ""),
    ];
    let name =
        words.iter().fold(primitive.to_owned(), |name, (sign, word)| name.replace(sign, word));
    if name == "-" { "minus".to_owned() } else { name.trim_start_matches('-').to_owned() }
}

/// Adds the slip for each family that can have it, and then for each of `primitives` alone.
pub(super) fn add(table: &mut Table, slip: Row<&'static str>, primitives: &[&'static str]) {
    let mut cross = |site: Row<&'static str>| {
        table.cross_with(&[site], &[slip], |names, value| rewriting([Redefine(names, value)]))
    };
    for (name, words, members) in FAMILIES {
        let members: Vec<_> = members.split(' ').filter(|name| primitives.contains(name)).collect();
        if members.len() > 1 {
            cross((name, words, members.join(" ").leak()));
        }
    }
    primitives.iter().for_each(|name| cross((&spelled(name), &format!("`{name}`"), name)));
}

pub(super) fn words(text: &'static str) -> Vec<&'static str> {
    text.split_whitespace().collect()
}

pub(super) fn add_all(table: &mut Table, slips: Slips) {
    for (name, sentence, value, primitives) in slips {
        add(table, (name, sentence, value), &words(primitives));
    }
}

/// Adds each primitive of a row, written in place of each other.
pub(super) fn add_siblings(table: &mut Table, rows: &[&'static str]) {
    for row in rows.iter().map(|row| words(row)) {
        for &sibling in &row {
            let name = format!("{{}}-is-{}", spelled(sibling));
            let sentence = format!("{{}} does what `{sibling}` should");
            for &primitive in row.iter().filter(|primitive| **primitive != sibling) {
                add(table, (&name, &sentence, sibling), &[primitive]);
            }
        }
    }
}

pub(super) fn derive(table: &mut Table) {
    table.topic = "primitives";
    add_all(table, SLIPS);
    add_siblings(table, SIBLINGS);
    table.topic = "type tests";
    for (kind, values, (test, holding, partial)) in KINDS {
        let others: Vec<_> =
            words(TYPE_TESTS).into_iter().filter(|p| !words(holding).contains(p)).collect();
        for (verb, truth, answer, primitives) in
            [("accepts", true, "#t", others), ("rejects", false, "#f", words(partial))]
        {
            let value = format!("(lambda (v) (if {test} {answer} (right v)))").leak();
            let sentence = format!("{{}} is {truth} of {values}");
            add(table, (&format!("{{}}-{verb}-{kind}"), &sentence, value), &primitives);
        }
    }
}
