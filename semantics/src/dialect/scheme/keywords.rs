//! The keywords of each Lisp, and the standard names that lamcheck lacks.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Dialect, Name};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Keyword {
    Lambda,
    Define,
    Set,
    If,
    Begin,
    Quote,
    Quasiquote,
    Unquote,
    UnquoteSplicing,
    Let,
    LetStar,
    Letrec,
    LetrecStar,
    Cond,
    Case,
    Else,
    Arrow,
    And,
    Or,
    When,
    Unless,
    Do,
    Delay,
    DelayForce,
    Import,
    /// An expression that lamcheck lacks.
    Lacking,
    /// A definition that lamcheck lacks. What follows it may use the syntax that it defines.
    LackingDefinition,
}

const SHARED: [(&str, Keyword); 7] = [
    ("lambda", Keyword::Lambda),
    ("λ", Keyword::Lambda),
    ("define", Keyword::Define),
    ("if", Keyword::If),
    ("begin", Keyword::Begin),
    ("and", Keyword::And),
    ("or", Keyword::Or),
];

const SCHEME: [(&str, Keyword); 19] = [
    ("set!", Keyword::Set),
    ("quote", Keyword::Quote),
    ("quasiquote", Keyword::Quasiquote),
    ("unquote", Keyword::Unquote),
    ("unquote-splicing", Keyword::UnquoteSplicing),
    ("let", Keyword::Let),
    ("let*", Keyword::LetStar),
    ("letrec", Keyword::Letrec),
    ("letrec*", Keyword::LetrecStar),
    ("cond", Keyword::Cond),
    ("case", Keyword::Case),
    ("else", Keyword::Else),
    ("=>", Keyword::Arrow),
    ("when", Keyword::When),
    ("unless", Keyword::Unless),
    ("do", Keyword::Do),
    ("delay", Keyword::Delay),
    ("delay-force", Keyword::DelayForce),
    ("import", Keyword::Import),
];

const LACKING_SYNTAX: &str =
    "case-lambda guard let-values let*-values parameterize syntax-error syntax-rules";

const LACKING_DEFINITIONS: &str = "cond-expand define-library define-record-type define-syntax \
    define-values include include-ci let-syntax letrec-syntax";

/// The rest of R7RS-small, with the names that only R5RS has.
const LACKING_PROCEDURES: &str = "\
    angle call-with-input-file call-with-output-file command-line current-jiffy current-second \
    delete-file emergency-exit environment eval exit features file-exists? \
    get-environment-variable get-environment-variables imag-part interaction-environment \
    jiffies-per-second load magnitude make-polar make-rectangular null-environment \
    open-binary-input-file open-binary-output-file open-input-file open-output-file real-part \
    scheme-report-environment transcript-off transcript-on with-input-from-file with-output-to-file";

static KEYWORDS: LazyLock<FxHashMap<(Dialect, &str), Keyword>> = LazyLock::new(|| {
    let lacking =
        |names: &'static str, keyword| names.split_whitespace().map(move |name| (name, keyword));
    let scheme = SHARED.into_iter().chain(SCHEME).chain(lacking(LACKING_SYNTAX, Keyword::Lacking));
    let scheme = scheme.chain(lacking(LACKING_DEFINITIONS, Keyword::LackingDefinition));
    let scheme = scheme.map(|(name, keyword)| ((Dialect::Scheme, name), keyword));
    scheme.chain(SHARED.map(|(name, keyword)| ((Dialect::Lisp, name), keyword))).collect()
});

impl Keyword {
    /// `#%if` is `if`, whatever the program has made of that name.
    pub fn named(dialect: Dialect, name: Name) -> Option<Keyword> {
        let text = name.as_str();
        KEYWORDS.get(&(dialect, text.strip_prefix("#%").unwrap_or(text))).copied()
    }
}

/// The keywords of the forms that lamcheck has.
pub(crate) fn keywords(dialect: Dialect) -> Vec<&'static str> {
    let own = if dialect == Dialect::Scheme { &SCHEME[..] } else { &[] };
    SHARED.iter().chain(own).map(|(name, _)| *name).collect()
}

pub(super) fn is_lacking_procedure(name: Name) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| LACKING_PROCEDURES.split_whitespace().collect());
    NAMES.contains(name.as_str())
}
