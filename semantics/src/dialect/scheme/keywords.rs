//! The keywords of each Lisp.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::{Dialect, Name};

crate::word_enum! {
    pub(super) enum Keyword as "keyword" {
        Lambda = "lambda",
        Define = "define",
        If = "if",
        Begin = "begin",
        And = "and",
        Or = "or",
        Set = "set!",
        Quote = "quote",
        Quasiquote = "quasiquote",
        Unquote = "unquote",
        UnquoteSplicing = "unquote-splicing",
        Let = "let",
        LetStar = "let*",
        Letrec = "letrec",
        LetrecStar = "letrec*",
        Cond = "cond",
        Case = "case",
        Else = "else",
        Arrow = "=>",
        When = "when",
        Unless = "unless",
        Do = "do",
        Delay = "delay",
        DelayForce = "delay-force",
        Import = "import",
        DefineSyntax = "define-syntax",
        LetSyntax = "let-syntax",
        LetrecSyntax = "letrec-syntax",
        SyntaxRules = "syntax-rules",
        Guard = "guard",
        Parameterize = "parameterize",
        CaseLambda = "case-lambda",
        DefineRecordType = "define-record-type",
        LetValues = "let-values",
        LetStarValues = "let*-values",
        DefineValues = "define-values",
        SyntaxError = "syntax-error",
        CondExpand = "cond-expand",
        Include = "include",
        IncludeCi = "include-ci",
        DefineLibrary = "define-library",
        ConsStream = "cons-stream",
    }
}

/// With `#%`, these name the primitives that the forms lower to.
const ALSO_PRIMITIVES: [&str; 4] = ["guard", "parameterize", "case-lambda", "delay-force"];

/// Each spelling of the keywords of `dialect`, up to `last`.
fn spellings(dialect: Dialect, last: Keyword) -> impl Iterator<Item = (&'static str, Keyword)> {
    let last = if dialect == Dialect::Scheme { last } else { Keyword::Or };
    let keywords = Keyword::ALL.iter().take_while(move |keyword| **keyword <= last);
    keywords.map(|keyword| (keyword.name(), *keyword)).chain([("λ", Keyword::Lambda)])
}

static KEYWORDS: LazyLock<FxHashMap<(Dialect, &str), Keyword>> = LazyLock::new(|| {
    let of = |dialect| {
        spellings(dialect, Keyword::ConsStream).map(move |(name, own)| ((dialect, name), own))
    };
    of(Dialect::Scheme).chain(of(Dialect::Lisp)).collect()
});

impl Keyword {
    /// `#%if` is `if`, whatever the program has made of that name. So is `#%%if`, and that
    /// spelling is never a primitive.
    pub fn named(dialect: Dialect, name: Name) -> Option<Keyword> {
        let text = match name.as_str().strip_prefix("#%") {
            Some(text) if ALSO_PRIMITIVES.contains(&text) => return None,
            Some(text) => text.strip_prefix('%').unwrap_or(text),
            None => name.as_str(),
        };
        KEYWORDS.get(&(dialect, text)).copied()
    }
}

/// The keywords of the forms that mean the same in every implementation, and need no other file.
pub(crate) fn keywords(dialect: Dialect) -> Vec<&'static str> {
    spellings(dialect, Keyword::DefineValues).map(|(name, _)| name).collect()
}
