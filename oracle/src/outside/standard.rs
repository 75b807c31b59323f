//! What each feature is, in words, and where R7RS defines it.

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
    ("curried-calls", "lambda", "a call with several operands"),
    ("primitive-values", "primitive-values", "a primitive used as a value"),
    ("shadowed-keywords", "shadowed-keywords", "a variable with the name of a keyword"),
    ("shadowed-primitives", "shadowed-primitives", "a variable with the name of a primitive"),
];

/// The features that are kinds of data or of names, and so seldom the whole cause.
const DATA: &str = "negative-numbers booleans strings string-escapes floats rationals numerals quote \
                    dotted-pairs function-results free-variables";

/// The sections of R7RS-small, each with what it defines.
#[rustfmt::skip]
const SECTIONS: &[(&str, &str)] = &[
    ("3.1, variables and their regions", "shadowed-keywords shadowed-primitives"),
    ("3.5, proper tail recursion", "tail-calls"),
    ("4.1.2, literal expressions", "quote"),
    ("4.1.3, procedure calls", "primitive-values"),
    ("4.1.4, procedures", "lambda"),
    ("4.1.5, conditionals", "if"),
    ("4.1.6, assignments", "set!"),
    ("4.2.1, conditionals", "cond case and or when unless"),
    ("4.2.2, binding constructs", "let let* letrec letrec*"),
    ("4.2.3, sequencing", "begin"),
    ("4.2.4, iteration", "do named-let loop-name-as-variable"),
    ("4.2.5, delayed evaluation", "delay delay-force force make-promise promise?"),
    ("4.2.8, quasiquotation", "quasiquote unquote unquote-splicing"),
    ("5.3, variable definitions", "define"),
    ("5.3.2, internal definitions", "internal-define"),
    ("6.1, equivalence predicates", "eq? eqv? equal?"),
    ("6.2.5, syntax of numerical constants", "negative-numbers floats rationals"),
    ("6.2.6, numerical operations", "+ - * / = < > <= >= number? complex? real? rational? integer? exact? inexact? \
      exact-integer? finite? infinite? nan? zero? positive? negative? odd? even? max min abs floor-quotient \
      floor-remainder truncate-quotient truncate-remainder quotient remainder modulo gcd lcm numerator denominator \
      floor ceiling truncate round exp log sin cos tan asin acos atan square sqrt expt exact inexact \
      exact->inexact inexact->exact"),
    ("6.2.7, numerical input and output", "number->string string->number"),
    ("6.3, booleans", "booleans not boolean? boolean=?"),
    ("6.4, pairs and lists", "dotted-pairs pair? cons car cdr null? list? make-list list length append reverse \
      list-tail list-ref memq memv member assq assv assoc list-copy"),
    ("6.5, symbols", "symbol? symbol=? symbol->string string->symbol"),
    ("6.7, strings", "strings string-escapes string? string-length string=? string<? string>? string<=? string>=? \
      string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=? string-upcase string-downcase string-foldcase \
      substring string-append string-copy"),
    ("6.6, characters", "char?"),
    ("6.8, vectors", "vector?"),
    ("6.9, bytevectors", "bytevector?"),
    ("6.10, control features", "procedure? apply map for-each"),
    ("6.11, exceptions", "error"),
    ("6.13.3, output", "write write-simple write-string display newline"),
];

/// The keyword or procedure that `feature` is a use of.
pub(crate) fn owner(feature: &str) -> &str {
    let part = PARTS.iter().find(|(own, ..)| *own == feature).map(|(_, owner, _)| *owner);
    part.or(feature.rsplit_once(':').map(|(name, _)| name)).unwrap_or(feature)
}

pub(crate) fn describe(feature: &str) -> String {
    match (PARTS.iter().find(|(own, ..)| *own == feature), feature.rsplit_once(':')) {
        (Some((.., words)), _) => (*words).to_owned(),
        (_, Some((name, "3"))) => format!("`{name}` with three or more operands"),
        (_, Some((name, "0"))) => format!("`{name}` with no operands"),
        (_, Some((name, "1"))) => format!("`{name}` with one operand"),
        (_, Some((name, "2"))) => format!("`{name}` with two operands"),
        (_, Some((name, sort))) => format!("`{name}` given a {sort}"),
        _ if feature != "quote" && is_data(feature) => feature.replace('-', " "),
        _ => format!("`{feature}`"),
    }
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
    use lamcheck_semantics::{Dialect, Strategy};

    use super::*;
    use crate::Features;

    #[test]
    fn each_feature_of_scheme_has_its_section_of_the_standard() {
        let all = Features::all(Dialect::Scheme, Strategy::Value);
        assert_eq!(Vec::from_iter(all.names().filter(|name| section(name).is_none())), [""; 0]);
    }
}
