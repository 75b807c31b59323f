//! For each feature, a small program that needs it.

use lamcheck_harness::Feature;
use lamcheck_semantics::{Dialect, Strategy};

use super::standard::takes_any_number;

/// The feature of loops long enough to need proper tail calls. It has no probe of its own.
pub(crate) const TAIL_CALLS: Feature = Feature::declare("tail-calls");

#[derive(Clone, Copy)]
pub(crate) struct Probe {
    pub feature: Feature,
    /// The program, or several with `||` between them.
    programs: &'static str,
    pub refusal: Sign,
    /// Whether it comes after the line `RARE`, and so after the probes of `guard`.
    pub is_rare: bool,
}

/// What shows that a target lacks a feature, and has no bug.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sign {
    Error,
    /// Any other answer too, since the language or an older report lets a target give one.
    AnyAnswer,
    /// Even a hang or a crash, which is how a target that does not look for cycles meets one.
    AnyFailure,
}

impl Probe {
    /// The ways to write it, the usual one first.
    pub fn programs(self) -> impl Iterator<Item = &'static str> {
        self.programs.split(" || ")
    }
}

/// Each line is a feature, and then those that promise it: a target that has one of them surely means
/// to have the first, so that an error in its probe is a bug. No keyword or procedure is promised.
const PROMISES: &str = "
    ellipsis                syntax-rules
    hygiene                 syntax-rules
    dotted-pattern          tail-pattern custom-ellipsis
    nested-ellipsis         tail-pattern escaped-ellipsis custom-ellipsis consecutive-ellipses
    vector-pattern          custom-ellipsis
    tail-pattern            escaped-ellipsis custom-ellipsis
    escaped-ellipsis        custom-ellipsis
    wildcard                custom-ellipsis
    macro-defining-macro    escaped-ellipsis
    macro-made-definition   macro-defining-macro macro-made-internal-definition
    macro-made-internal-definition internal-syntax-definition
    discarded-values        let-values
    continuation-values     let-values
    reraise                 guard
    uneven-lists            uneven-vectors uneven-strings
    uneven-vectors          uneven-strings
    uneven-strings          uneven-vectors
    written-cycles          write-shared datum-label cyclic-equal
    cyclic-equal            write-shared datum-label written-cycles";

/// Whether a target that `has` some features means to have `feature`.
pub(crate) fn is_promised(feature: &str, has: impl Fn(&str) -> bool) -> bool {
    let mut rows = PROMISES.lines().map(str::split_whitespace);
    // What takes the start of a range means to take its end.
    let shorter = feature.rsplit_once(':').and_then(|(name, count)| {
        let count =
            count.parse::<usize>().ok().filter(|count| *count > 2 && !takes_any_number(name))?;
        Some(format!("{name}:{}", count - 1))
    });
    rows.any(|mut row| row.next() == Some(feature) && row.any(&has))
        || shorter.is_some_and(|shorter| has(&shorter))
}

/// The program that any target must be able to run.
pub(crate) fn simplest(dialect: Dialect, strategy: Strategy) -> &'static [&'static str] {
    match dialect {
        Dialect::Lambda if strategy.is_strong() => &[r"\x.x"],
        Dialect::Lambda => &["0", "true", r"\x.x"],
        _ => &["1"],
    }
}

/// The core comes first. A probe comes after those of the features that it uses, and is skipped if
/// one is absent. A feature with several probes needs them all.
pub(crate) fn probes(dialect: Dialect, strategy: Strategy) -> impl Iterator<Item = Probe> {
    let table = match dialect {
        Dialect::Scheme => SCHEME,
        Dialect::Lambda if strategy.is_strong() => NORMAL_FORMS,
        Dialect::Lambda => LAMBDA,
        Dialect::Lisp => LISP,
        Dialect::Primal => PRIMAL,
        Dialect::Hyperlisp => HYPERLISP,
        _ => "",
    };
    let mut is_rare = false;
    table.lines().filter_map(move |line| {
        is_rare |= line == RARE;
        let (name, programs) = line.trim().split_once(' ').filter(|(name, _)| *name != ";")?;
        let (name, refusal) = match name.split_at(1) {
            ("~", name) => (name, Sign::AnyAnswer),
            ("?", name) => (name, Sign::AnyFailure),
            _ => (name, Sign::Error),
        };
        Some(Probe {
            feature: Feature::declare(name),
            programs: programs.trim_start(),
            refusal,
            is_rare,
        })
    })
}

// A line is a feature and its probe, with `~` for `Sign::AnyAnswer` and `?` for `Sign::AnyFailure`.
// `f:3` is `f` on three operands, where the probe of `f` itself has another number.

const NORMAL_FORMS: &str = r"
    ~free-variables    (\x.x) y
    ~digits-in-names   \x1.x1
    ~primes-in-names   \x'.x'
    ~underscores       \x_.x_
    ~long-names        \xy.\x.xy";

const LAMBDA: &str = r"
    ~numerals          3
    ~booleans          true
    ~function-results  (\x.\y.x) (\z.z)
    succ               succ 1
    pred               pred 2
    iszero             iszero 0
    if                 if true then false else true
    let                let x = 1 in x
    ~primitive-values  (\f.f 1) succ
    ~digits-in-names   (\x1.x1) 1
    ~primes-in-names   (\x'.x') 1
    ~underscores       (\x_.x_) 1
    ~long-names        (\xy.xy) 1";

const PRIMAL: &str = "
    i  (i1)
    d  (d2)
    K  ((K1)2)
    H  ((H1)2)
    z  (((z0)1)2)
    ~shadowed-primitives ((λii)1)";

const HYPERLISP: &str = "
    negative-numbers -1
    QUOTE   (QUOTE A)
    LAMBDA  ((LAMBDA X X) 1)
    CONS    (CAR (CONS 1 2))
    CAR     (CAR (CONS 1 2))
    CDR     (CDR (CONS 1 2))
    ATOM    (ATOM 1)
    EQ      (EQ 1 1)
    IF      (IF (QUOTE T) 1 2)
    PLUS    (PLUS 1 2)
    MOD     (MOD 7 4)
    LABEL   (LABEL X 1)
    FUNARG  (FUNARG X X 1)
    NIL     NIL";

const LISP: &str = r#"
    negative-numbers -1
    strings   "a"
    ~floats   1.5
    +         (+ 1 2)
    -         (- 5 2)
    *         (* 2 3)
    ~/        (* 2 (/ 1 2))
    ~rationals (/ 1 2)
    mod       (mod 7 4)
    ~true     true
    ~false    false
    ~booleans #f
    ~=        (= 1 1)
    ~<        (< 1 2)
    ~>        (> 2 1)
    ~<=       (<= 1 2)
    ~>=       (>= 2 1)
    ~=:string (= "a" "a")
    not       (not true)
    if        (if true 1 2)
    and       (and true false)
    or        (or false true)
    lambda    ((lambda x x) 1)
    curried-calls ((lambda x (lambda y 3)) 1 2)
    concat    (concat "a" "b")
    substring (substring "abc" 0 2)
    string-length (string-length "ab")
    begin     (begin 1 2)
    define    (define x 1) x
    ~primitive-values ((lambda f (f 1 2)) +)
    ~shadowed-primitives ((lambda + +) 1)
    ~shadowed-keywords ((lambda if (if 1)) (lambda x x))"#;

const RARE: &str = "; The rarer procedures, and other numbers of operands";
const SCHEME: &str = include_str!("scheme.txt");
