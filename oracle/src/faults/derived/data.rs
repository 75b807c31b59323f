//! Slips in the primitives for characters, strings, vectors, bytevectors, error objects and ports.

use super::Table;
use super::primitives::{Slips, add, add_all, add_siblings, words};
use crate::generate::Area;

/// Primitives that take a start and an end, after so many other operands, and where they are tried.
#[rustfmt::skip]
const RANGED: &[(usize, &str, Area)] = &[
    (1, "vector-copy bytevector-copy string-copy vector->list string->list vector->string string->vector utf8->string string->utf8", Area::Data),
    (2, "vector-fill! string-fill!", Area::Data),
    (3, "vector-copy! string-copy! bytevector-copy!", Area::Data),
    (2, "write-string write-bytevector", Area::Ports),
];

/// What becomes of the list `r` of the start and the end, either of which may be missing.
#[rustfmt::skip]
const RANGE_SLIPS: &[(&str, &str, &str)] = &[
    ("{}-ignores-its-range", "{} ignores its start and its end", "'()"),
    ("{}-ignores-its-end", "{} goes on to the end, whatever end it is given", "(if (null? r) r (list (car r)))"),
    ("{}-ignores-its-start", "{} starts from 0, whatever start it is given", "(if (null? r) r (cons 0 (cdr r)))"),
    ("{}-ignores-a-lone-start", "{} ignores its start unless it has an end too", "(if (= (length r) 1) '() r)"),
    ("{}-includes-its-end", "{} includes the element at its end position", "(if (= (length r) 2) (list (car r) (+ (cadr r) 1)) r)"),
    ("{}-stops-one-short", "{} stops one element before its end", "(if (= (length r) 2) (list (car r) (- (cadr r) 1)) r)"),
    ("{}-takes-a-length", "{} takes its end for a length, and not a position", "(if (= (length r) 2) (list (car r) (apply + r)) r)"),
    ("{}-takes-end-zero-for-none", "{} takes an end of 0 for no end", "(if (equal? r '(0 0)) '() r)"),
];

/// Each copies one element after another, from the positions in the list that `ORDER` gives.
const COPIES_IN_PLACE: &str = "(lambda (to at from . r)
    (let* ((start (if (null? r) 0 (car r)))
           (end (if (= (length r) 2) (cadr r) ((cond ((vector? from) vector-length) ((string? from) string-length) (else bytevector-length)) from))))
      (for-each (lambda (i) (right to (+ at (- i start)) from i (+ i 1)))
                (ORDER (do ((i end (- i 1)) (l '() (cons (- i 1) l))) ((= i start) l))))))";
const COPIES_INTO: &str = "vector-copy! string-copy! bytevector-copy!";

#[rustfmt::skip]
const SEQUENCES: Slips = &[
    ("{}-ignores-its-position", "{} copies to position 0, whatever position it is given", "(lambda (to at . l) (apply right to 0 l))", COPIES_INTO),
    ("{}-does-nothing", "{} changes nothing", "(lambda l (if #f #f))",
        "vector-set! string-set! bytevector-u8-set! vector-fill! string-fill! vector-copy! string-copy! bytevector-copy! list-set! set-car! set-cdr!"),
    ("{}-takes-two", "{} ignores its operands after the second", super::primitives::TAKES_TWO,
        "vector-append bytevector-append vector-map vector-for-each string-map string-for-each char=? char<? char>? char<=? char>=?"),
    ("{}-swaps-its-operands", "{} takes its operands in reverse", "(lambda l (apply right (reverse l)))", "vector-append bytevector-append vector string"),
    ("{}-swaps-its-sequences", "{} passes the elements of its sequences in reverse", "(lambda (f . l) (apply right f (reverse l)))", "vector-map vector-for-each string-map string-for-each"),
    ("{}-runs-backwards", "{} goes through its vectors from the end", "(lambda (f . l) (apply right f (map (lambda (v) (list->vector (reverse (vector->list v)))) l)))", "vector-map vector-for-each"),
    ("{}-runs-backwards", "{} goes through its strings from the end", "(lambda (f . l) (apply right f (map (lambda (v) (list->string (reverse (string->list v)))) l)))", "string-map string-for-each"),
    ("{}-reverses", "{} builds its result backwards", "(lambda l (reverse (apply right l)))", "vector->list string->list"),
    ("{}-reverses", "{} builds its result backwards", "(lambda (l) (right (reverse l)))", "list->vector list->string"),
    ("{}-compares-vectors-by-identity", "{} takes two vectors for different, whatever is in them", "(lambda (a b) (if (vector? a) (eq? a b) (right a b)))", "equal?"),
    ("{}-compares-vectors-by-length", "{} looks only at the lengths of two vectors", "(lambda (a b) (if (and (vector? a) (vector? b)) (= (vector-length a) (vector-length b)) (right a b)))", "equal?"),
    ("{}-ignores-the-lengths-of-vectors", "{} compares two vectors only as far as the shorter goes",
        "(lambda (a b) (if (and (vector? a) (vector? b)) (not (memq #f (vector->list (vector-map right a b)))) (right a b)))", "equal?"),
    ("{}-is-shallow-in-vectors", "{} compares the elements of two vectors with `eqv?`",
        "(lambda (a b) (and (right a b) (not (and (vector? a) (memq #f (vector->list (vector-map eqv? a b)))))))", "equal?"),
    ("{}-compares-bytevectors-by-identity", "{} takes two bytevectors for different, whatever is in them", "(lambda (a b) (if (bytevector? a) (eq? a b) (right a b)))", "equal?"),
    ("{}-compares-vectors", "{} takes two vectors with equal contents for the same vector", "(lambda (a b) (if (vector? a) (equal? a b) (right a b)))", "eq? eqv?"),
    ("{}-accepts-characters", "{} is true of characters", "(lambda (v) (or (char? v) (right v)))", "string? symbol? number?"),
    ("{}-accepts-vectors", "{} is true of vectors", "(lambda (v) (or (vector? v) (right v)))", "pair? list? bytevector?"),
    ("{}-accepts-bytevectors", "{} is true of bytevectors", "(lambda (v) (or (bytevector? v) (right v)))", "vector? string?"),
    ("{}-accepts-strings", "{} is true of strings", "(lambda (v) (or (string? v) (right v)))", "vector? char?"),
];

#[rustfmt::skip]
const CHARACTERS: Slips = &[
    ("{}-gives-the-first", "{} gives its operand as it is", "(lambda (a) a)", "char-upcase char-downcase char-foldcase string-foldcase"),
    ("{}-moves-any-character", "{} changes characters that are not letters", "(lambda (c) (if (char-alphabetic? c) (right c) (integer->char (abs (- (char->integer c) 32)))))", "char-upcase"),
    ("{}-ignores-case", "{} ignores the case of letters", "(lambda l (apply right (map char-downcase l)))", "char=? char<? char>?"),
    ("{}-accepts-digits", "{} is true of digits", "(lambda (c) (or (char-numeric? c) (right c)))", "char-alphabetic? char-upper-case? char-lower-case?"),
    ("{}-accepts-all-but-letters", "{} is true of every character that is no letter", "(lambda (c) (or (not (char-alphabetic? c)) (right c)))", "char-upper-case? char-lower-case?"),
    ("{}-accepts-only-spaces", "{} is false of a tab and a newline", "(lambda (c) (char=? c #\\space))", "char-whitespace?"),
    ("{}-takes-any-character", "{} gives a number for a character that is no digit", "(lambda (c) (- (char->integer c) 48))", "digit-value"),
];

const SIBLINGS: &[&str] = &[
    "char<? char<=? char>? char>=?",
    "char-upcase char-downcase",
    "char-ci=? char=?",
    "string-ci=? string=?",
    "floor/ truncate/",
];

#[rustfmt::skip]
const COPYING: Slips = &[
    ("{}-shares", "{} of a whole sequence gives that very sequence", "(lambda (a . l) (let ((b (apply right a l))) (if (equal? a b) a b)))",
        "vector-copy string-copy bytevector-copy substring"),
    ("{}-shares", "{} of one operand gives that very operand", "(lambda (a . l) (if (null? l) a (apply right a l)))",
        "vector-copy string-copy bytevector-copy vector-append string-append bytevector-append"),
    ("{}-shares", "{} gives an operand itself if the others are empty", "(lambda l (let ((b (apply right l))) (car (or (member b l) (list b)))))",
        "vector-append string-append bytevector-append"),
    ("{}-shares-the-first", "{} gives its first list itself if the other is empty", "(lambda l (if (and (= (length l) 2) (null? (cadr l))) (car l) (apply right l)))", "append"),
    ("{}-changes-the-first", "{} joins its lists by changing the first", "(lambda l (if (and (> (length l) 1) (pair? (car l)))
        (begin (set-cdr! (list-tail (car l) (- (length (car l)) 1)) (apply right (cdr l))) (car l)) (apply right l)))", "append"),
    ("{}-copies-only-one-pair", "{} shares all but the first pair", "(lambda (l) (if (pair? l) (cons (car l) (cdr l)) l))", "list-copy"),
    ("{}-copies-its-result", "{} gives a copy, and not a part of its list", "(lambda l (list-copy (apply right l)))", "list-tail memv member assv assoc"),
    ("{}-changes-its-operand", "{} puts its results into the vector that it is given", "(lambda (f a . l) (let ((b (apply right f a l))) (vector-copy! a 0 b) (if (equal? a b) a b)))", "vector-map"),
    ("{}-copies-its-operands", "{} keeps a copy of an object, and not the object", "(lambda l (apply right (map COPY l)))", "make-vector make-list vector make-promise"),
    ("{}-copies-its-operands", "{} stores a copy of an object, and not the object", "(lambda (a . l) (apply right a (map COPY l)))", "vector-set! vector-fill! set-car! list-set!"),
    ("{}-copies-its-elements", "{} copies the elements too", "(lambda l (vector-map COPY (apply right l)))", "vector-copy vector-append list->vector"),
    ("{}-copies-its-elements", "{} copies the elements too", "(lambda (l) (if (list? l) (map COPY l) (right l)))", "list-copy"),
];

const COPY: &str = "(lambda (v) (cond ((vector? v) (vector-copy v)) ((string? v) (string-copy v)) ((bytevector? v) (bytevector-copy v)) (else (list-copy v))))";

#[rustfmt::skip]
const ERROR_OBJECTS: Slips = &[
    ("{}-reverses", "{} gives the irritants in reverse", "(lambda (e) (reverse (right e)))", "error-object-irritants"),
    ("{}-gives-none", "{} always gives the empty list", "(lambda (e) '())", "error-object-irritants"),
    ("{}-gives-false-for-none", "{} gives #f if there are no irritants", "(lambda (e) (and (pair? (right e)) (right e)))", "error-object-irritants"),
    ("{}-has-the-message", "{} has the message before the irritants", "(lambda (e) (cons (error-object-message e) (right e)))", "error-object-irritants"),
    ("{}-drops-the-first", "{} loses the first irritant", "(lambda (e) (if (null? (right e)) '() (cdr (right e))))", "error-object-irritants"),
];

#[rustfmt::skip]
const PORTS: Slips = &[
    ("{}-advances", "{} takes what it has looked at", "read-char", "peek-char"),
    ("{}-advances", "{} takes what it has looked at", "read-u8", "peek-u8"),
    ("{}-does-not-advance", "{} leaves what it has read", "peek-char", "read-char"),
    ("{}-keeps-the-newline", "{} gives the newline with its line", "(lambda l (let next ((s \"\")) (let ((c (apply read-char l)))
        (cond ((eof-object? c) (if (equal? s \"\") c s)) ((char=? c #\\newline) (string-append s (string c))) (else (next (string-append s (string c))))))))", "read-line"),
    ("{}-takes-an-empty-line-for-the-end", "{} gives the end of file for an empty line", "(lambda l (let ((s (apply right l))) (if (equal? s \"\") (eof-object) s)))", "read-line"),
    ("{}-gives-empty-at-the-end", "{} gives the empty string, and not the end of file", "(lambda l (let ((s (apply right l))) (if (eof-object? s) \"\" s)))", "read-line read-string"),
    ("{}-takes-one-more", "{} takes the character after what it has read", "(lambda l (let ((v (apply right l))) (apply read-char l) v))", "read"),
    ("{}-empties-the-port", "{} gives only what has been written since it was last called", "(let ((seen '())) (lambda (p)
        (let ((s (right p)) (n (cond ((assq p seen) => cdr) (else 0)))) (set! seen (cons (cons p (string-length s)) seen)) (string-copy s n))))", "get-output-string"),
];

pub(super) fn derive(table: &mut Table) {
    for (before, primitives, area) in RANGED {
        (table.topic, table.area) = ("sequences", Some(*area));
        for (name, sentence, range) in RANGE_SLIPS {
            let call = format!(
                "(let ((r (list-tail l {before}))) (apply right (append (reverse (list-tail (reverse l) (length r))) {range})))"
            );
            // Many host languages cut a range down to what there is.
            let value = format!("(lambda l (guard (e (#t (apply right l))) {call}))").leak();
            add(table, (name, sentence, value), &words(primitives));
        }
    }
    table.area = Some(Area::Data);
    for (direction, order) in [("forwards", "values"), ("backwards", "reverse")] {
        let name = format!("{{}}-always-goes-{direction}");
        let sentence =
            format!("{{}} copies {direction} even where that overwrites what it has yet to copy");
        let value = COPIES_IN_PLACE.replace("ORDER", order).leak();
        add(table, (&name, &sentence, value), &words(COPIES_INTO));
    }
    add_all(table, SEQUENCES);
    table.topic = "characters";
    add_all(table, CHARACTERS);
    add_siblings(table, SIBLINGS);
    (table.topic, table.area) = ("copying", Some(Area::Sharing));
    for (name, sentence, value, primitives) in COPYING {
        add(table, (name, sentence, value.replace("COPY", COPY).leak()), &words(primitives));
    }
    (table.topic, table.area) = ("exceptions", Some(Area::Control));
    add_all(table, ERROR_OBJECTS);
    (table.topic, table.area) = ("ports", Some(Area::Ports));
    add_all(table, PORTS);
}
