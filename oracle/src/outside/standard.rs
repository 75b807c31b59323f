//! What each feature is, in words, and where R7RS defines it.

use lamcheck_semantics::{Dialect, Name, Primitive};

/// The features that are not named for a keyword or a procedure: what each belongs to, and what it is.
#[rustfmt::skip]
const PARTS: &[(&str, &str, &str)] = &[
    ("bodies", "lambda", "a body with several expressions"),
    ("rest-arguments", "lambda", "a rest parameter"),
    ("define-procedure", "define", "a definition of the form `(define (f x) …)`"),
    ("internal-define", "define", "a definition in a body"),
    ("begin-define", "begin", "a definition in a `begin`"),
    ("one-armed-if", "if", "`if` with no alternative"),
    ("named-let", "let", "a named `let`"),
    ("loop-name-as-variable", "let", "a named `let` with a variable of its own name"),
    ("test-only-clause", "cond", "a clause of `cond` with only a test"),
    ("else", "cond", "an `else` clause"),
    ("=>", "cond", "a clause with `=>`"),
    ("case-arrow", "case", "a clause of `case` with `=>`"),
    ("nested-quasiquote", "quasiquote", "one `quasiquote` inside another"),
    ("reentrant-promises", "force", "a promise that forces itself"),
    ("uneven-lists", "map", "lists of different lengths"),
    ("improper-list-copy", "list-copy", "`list-copy` of what is no list"),
    ("ellipsis", "syntax-rules", "an ellipsis"),
    ("nested-ellipsis", "syntax-rules", "an ellipsis inside another"),
    ("consecutive-ellipses", "syntax-rules", "two ellipses in a row"),
    ("escaped-ellipsis", "syntax-rules", "the escape `(... …)`"),
    ("custom-ellipsis", "syntax-rules", "another word for the ellipsis"),
    ("ellipsis-literal", "syntax-rules", "the ellipsis as a literal"),
    ("underscore-literal", "syntax-rules", "`_` as a literal"),
    ("tail-pattern", "syntax-rules", "a pattern after an ellipsis"),
    ("dotted-pattern", "syntax-rules", "a dotted pattern"),
    ("vector-pattern", "syntax-rules", "a vector pattern"),
    ("wildcard", "syntax-rules", "the pattern `_`"),
    ("hygiene", "syntax-rules", "a name that means one thing in a macro and another where it is used"),
    ("internal-syntax-definition", "define-syntax", "a `define-syntax` in a body"),
    ("macro-defining-macro", "define-syntax", "a macro that defines a macro"),
    ("macro-made-definition", "define-syntax", "a macro that makes a definition"),
    ("macro-made-internal-definition", "define-syntax", "a macro that makes a definition in a body"),
    ("definition-in-let-syntax", "let-syntax", "a definition in the body of a `let-syntax`"),
    ("reentry", "call/cc", "a continuation that is called after its `call/cc` has been left"),
    ("continuation-values", "call/cc", "a continuation that is given no value, or several"),
    ("discarded-values", "values", "no value, or several, before the end of a sequence"),
    ("internal-define-values", "define-values", "a `define-values` in a body"),
    ("rest-values", "define-values", "a `define-values` with a rest variable"),
    ("reraise", "guard", "a `guard` with no clause that applies"),
    ("handler-returns", "raise", "a handler that returns from `raise` or `error`"),
    ("plain-raised-objects", "error-object?", "`error-object?` of plain data"),
    ("port-parameters", "parameterize", "`parameterize` of a current port"),
    ("internal-record", "define-record-type", "a `define-record-type` in a body"),
    ("partial-constructor", "define-record-type", "a constructor that leaves out a field"),
    ("quasiquoted-vector", "quasiquote", "a vector in a `quasiquote`"),
    ("unquoted-vectors", "vector-literals", "a vector literal with no quote"),
    ("uneven-vectors", "vector-map", "vectors of different lengths"),
    ("uneven-strings", "string-map", "strings of different lengths"),
    ("circular-lists", "map", "a circular list"),
    ("cyclic-equal", "equal?", "`equal?` of data with a cycle"),
    ("written-cycles", "write", "writing data with a cycle"),
    ("written-vectors", "write", "writing a vector"),
    ("written-bytevectors", "write", "writing a bytevector"),
    ("datum-label", "datum-label", "a datum label such as `#0=`"),
    ("read-comments", "read", "reading a comment"),
    ("fold-case", "read", "reading `#!fold-case`"),
    ("curried-calls", "lambda", "a call with several operands"),
    ("primitive-values", "primitive-values", "a primitive used as a value"),
    ("shadowed-keywords", "shadowed-keywords", "a variable with the name of a keyword"),
    ("shadowed-primitives", "shadowed-primitives", "a variable with the name of a primitive"),
];

/// The features that are kinds of data or of names, and so seldom the whole cause.
const DATA: &str = "negative-numbers booleans strings string-escapes floats rationals numerals quote \
                    dotted-pairs function-results free-variables characters character-names vector-literals \
                    bytevector-literals written-vectors written-bytevectors";

/// The sections of R7RS-small, each with what it defines.
#[rustfmt::skip]
const SECTIONS: &[(&str, &str)] = &[
    ("2.4, datum labels", "datum-label"),
    ("3.1, variables and their regions", "shadowed-keywords shadowed-primitives"),
    ("3.5, proper tail recursion", "tail-calls"),
    ("4.1.2, literal expressions", "quote"),
    ("4.1.3, procedure calls", "primitive-values"),
    ("4.1.4, procedures", "lambda"),
    ("4.1.5, conditionals", "if"),
    ("4.1.6, assignments", "set!"),
    ("4.2.1, conditionals", "cond case and or when unless"),
    ("4.2.2, binding constructs", "let let* letrec letrec* let-values let*-values"),
    ("4.2.3, sequencing", "begin"),
    ("4.2.4, iteration", "do named-let loop-name-as-variable"),
    ("4.2.5, delayed evaluation", "delay delay-force force make-promise promise?"),
    ("4.2.6, dynamic bindings", "make-parameter parameterize"),
    ("4.2.7, exception handling", "guard"),
    ("4.2.8, quasiquotation", "quasiquote unquote unquote-splicing"),
    ("4.2.9, case-lambda", "case-lambda"),
    ("4.3, macros", "hygiene"),
    ("4.3.1, binding constructs for syntactic keywords", "let-syntax letrec-syntax"),
    ("4.3.2, pattern language", "syntax-rules"),
    ("4.3.3, signaling errors in macro transformers", "syntax-error"),
    ("5.3, variable definitions", "define"),
    ("5.3.2, internal definitions", "internal-define"),
    ("5.3.3, multiple-value definitions", "define-values"),
    ("5.4, syntax definitions", "define-syntax"),
    ("5.5, record-type definitions", "define-record-type"),
    ("6.1, equivalence predicates", "eq? eqv? equal?"),
    ("6.2.5, syntax of numerical constants", "negative-numbers floats rationals"),
    ("6.2.6, numerical operations", "+ - * / = < > <= >= number? complex? real? rational? integer? exact? inexact? \
      exact-integer? finite? infinite? nan? zero? positive? negative? odd? even? max min abs floor-quotient \
      floor-remainder truncate-quotient truncate-remainder quotient remainder modulo gcd lcm numerator denominator \
      floor ceiling truncate round exp log sin cos tan asin acos atan square sqrt expt exact inexact \
      exact->inexact inexact->exact floor/ truncate/ exact-integer-sqrt rationalize"),
    ("6.2.7, numerical input and output", "number->string string->number"),
    ("6.3, booleans", "booleans not boolean? boolean=?"),
    ("6.4, pairs and lists", "dotted-pairs pair? cons car cdr null? list? make-list list length append reverse \
      list-tail list-ref memq memv member assq assv assoc list-copy set-car! set-cdr! list-set!"),
    ("6.5, symbols", "symbol? symbol=? symbol->string string->symbol"),
    ("6.7, strings", "strings string-escapes string? string-length string=? string<? string>? string<=? string>=? \
      string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=? string-upcase string-downcase string-foldcase \
      substring string-append string-copy string make-string string-ref string-set! string->list list->string \
      string-copy! string-fill!"),
    ("6.6, characters", "characters character-names char? char=? char<? char>? char<=? char>=? char-ci=? char-ci<? \
      char-ci>? char-ci<=? char-ci>=? char-alphabetic? char-numeric? char-whitespace? char-upper-case? \
      char-lower-case? digit-value char->integer integer->char char-upcase char-downcase char-foldcase"),
    ("6.8, vectors", "vector-literals vector? make-vector vector vector-length vector-ref vector-set! vector->list \
      list->vector vector->string string->vector vector-copy vector-copy! vector-append vector-fill!"),
    ("6.9, bytevectors", "bytevector-literals bytevector? make-bytevector bytevector bytevector-length \
      bytevector-u8-ref bytevector-u8-set! bytevector-copy bytevector-copy! bytevector-append utf8->string string->utf8"),
    ("6.10, control features", "procedure? apply map for-each string-map vector-map string-for-each vector-for-each \
      call-with-current-continuation call/cc values call-with-values dynamic-wind"),
    ("6.11, exceptions", "with-exception-handler raise raise-continuable error error-object? error-object-message \
      error-object-irritants read-error? file-error?"),
    ("6.13.1, ports", "call-with-port port? input-port? output-port? textual-port? binary-port? input-port-open? \
      output-port-open? current-input-port current-output-port current-error-port close-port close-input-port \
      close-output-port open-input-string open-output-string get-output-string open-input-bytevector \
      open-output-bytevector get-output-bytevector"),
    ("6.13.2, input", "read read-char peek-char read-line eof-object? eof-object char-ready? read-string read-u8 \
      peek-u8 u8-ready? read-bytevector read-bytevector!"),
    ("6.13.3, output", "write write-shared write-simple display newline write-char write-string write-u8 \
      write-bytevector flush-output-port"),
];

/// The keyword or procedure that `feature` is a use of.
pub(crate) fn owner(feature: &str) -> &str {
    let part = PARTS.iter().find(|(own, ..)| *own == feature).map(|(_, owner, _)| *owner);
    part.or(feature.rsplit_once(':').map(|(name, _)| name)).unwrap_or(feature)
}

pub(crate) fn describe(feature: &str) -> String {
    match (PARTS.iter().find(|(own, ..)| *own == feature), feature.rsplit_once(':')) {
        (Some((.., words)), _) => (*words).to_owned(),
        (_, Some((name, "3"))) if takes_any_number(name) => {
            format!("`{name}` with three or more operands")
        }
        (_, Some((name, "3"))) => format!("`{name}` with three operands"),
        (_, Some((name, "4"))) => format!("`{name}` with four operands"),
        (_, Some((name, "5"))) => format!("`{name}` with five operands"),
        (_, Some((name, "0"))) => format!("`{name}` with no operands"),
        (_, Some((name, "1"))) => format!("`{name}` with one operand"),
        (_, Some((name, "2"))) => format!("`{name}` with two operands"),
        (_, Some((name, sort))) => format!("`{name}` given a {sort}"),
        _ if feature != "quote" && is_data(feature) => feature.replace('-', " "),
        _ => format!("`{feature}`"),
    }
}

/// Whether the procedure called `name` has no greatest number of operands.
pub(crate) fn takes_any_number(name: &str) -> bool {
    let primitive = Primitive::named(Dialect::Scheme, Name::new(name));
    primitive.is_none_or(|primitive| primitive.arity().check(usize::from(u8::MAX)).is_ok())
}

pub(crate) fn is_data(feature: &str) -> bool {
    DATA.split(' ').any(|data| data == feature)
}

/// Where R7RS defines `feature`.
pub(crate) fn section(feature: &str) -> Option<String> {
    let is_selector = |name: &str| {
        let path = name.strip_prefix('c').and_then(|rest| rest.strip_suffix('r'));
        path.is_some_and(|path| path.chars().all(|step| "ad".contains(step)))
    };
    let of =
        |name: &str| SECTIONS.iter().find(|(_, names)| names.split(' ').any(|own| own == name));
    let found = of(feature).or(of(if is_selector(feature) { "car" } else { owner(feature) }));
    found.map(|(section, _)| format!("R7RS {section}"))
}

#[cfg(test)]
mod tests {
    use lamcheck_semantics::Strategy;

    use super::*;
    use crate::Features;

    #[test]
    fn each_feature_of_scheme_has_its_section_of_the_standard() {
        let all = Features::all(Dialect::Scheme, Strategy::Value);
        assert_eq!(Vec::from_iter(all.names().filter(|name| section(name).is_none())), [""; 0]);
    }
}
