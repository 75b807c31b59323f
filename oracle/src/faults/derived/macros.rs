//! Slips of a macro expander: in hygiene, in matching, and in filling in a template.

use lamcheck_semantics::{Constant, Dialect, Form, Name, Sexp};

use super::{Definitions, Row, Table};
use crate::faults::Mechanism::Expander;
use crate::faults::expander::Slip::{self, *};
use crate::faults::expander::{Rules, has};
use crate::faults::scopes::Binder::{self, *};
use crate::faults::scopes::Meaning;
use crate::generate::Area;

fn is_keyword(name: Name) -> bool {
    Dialect::Scheme.keywords().contains(&name.as_str())
}

#[rustfmt::skip]
const HYGIENE: &[Row<Slip>] = &[
    ("macros-are-unhygienic", "a macro renames nothing, and compares its literals by their spelling", Unhygienic { literals: true }),
    ("macros-are-unhygienic", "a macro renames nothing, so its names and those of its use capture each other", Unhygienic { literals: false }),
    ("template-captures", "a variable that a template binds is not renamed, and hides one of the use", Captures(&[])),
    ("expansions-share-their-names", "a variable that a template binds gets the same new name in each expansion", RenamesAlike),
    ("use-captures", "the free names of a template mean what they do where the macro is used", LooksUpAtTheUse(|_, _| true)),
    ("use-captures-variables", "the free variables of a template mean what they do where the macro is used", LooksUpAtTheUse(|name, _| !is_keyword(name))),
    ("use-captures-keywords", "the keywords of a template mean what they do where the macro is used", LooksUpAtTheUse(|name, _| is_keyword(name))),
    ("use-captures-else", "`else` and `=>` in a template mean what they do where the macro is used", LooksUpAtTheUse(|name, _| matches!(name.as_str(), "else" | "=>"))),
    ("use-captures-assignments", "`set!` in a template assigns to the variable of that name where the macro is used", LooksUpAtTheUse(|_, meaning| meaning == Meaning::Assigned)),
    ("literals-match-by-spelling", "a literal of a macro matches any name that is spelled like it, whatever that is bound to", LiteralsBySpelling),
];

#[rustfmt::skip]
const BINDERS: &[Row<&[Binder]>] = &[
    ("lambda", "`lambda`", &[Lambda]), ("let", "`let`", &[Let]), ("let", "`let`, named or not,", &[Let, NamedLet]),
    ("named-let", "the name of a named `let`", &[NamedLet]), ("let-star", "`let*`", &[LetStar]),
    ("letrec", "`letrec` or `letrec*`", &[Letrec, LetrecStar]), ("letrec", "`letrec`", &[Letrec]), ("do", "`do`", &[Do]),
    ("define", "a definition", &[Define]), ("let-values", "`let-values`", &[LetValues, LetStarValues]), ("guard", "`guard`", &[Guard]),
];

#[rustfmt::skip]
const SCOPES: &[Definitions] = &[
    ("let-syntax-is-recursive", "the macros of a `let-syntax` can see each other, as in `letrec-syntax`", ("let-syntax",
        "(define-syntax let-syntax (syntax-rules () ((_ . l) (#%%letrec-syntax . l))))")),
    ("letrec-syntax-is-let-syntax", "the macros of a `letrec-syntax` cannot see each other", ("letrec-syntax",
        "(define-syntax letrec-syntax (syntax-rules () ((_ . l) (#%%let-syntax . l))))")),
    ("let-syntax-is-sequential", "each macro of a `let-syntax` can see those before it", ("let-syntax",
        "(define-syntax let-syntax (syntax-rules () ((_ () . l) (let () . l)) ((_ (b . more) . l) (#%%let-syntax (b) (let-syntax more . l)))))")),
];

#[rustfmt::skip]
const MATCHING: &[Row<Slip>] = &[
    ("literals-match-anything", "the literals of a macro are taken for pattern variables", LiteralsAreVariables),
    ("last-rule-wins", "a macro uses the last rule that matches, and not the first", RulesInReverse),
    ("underscore-is-a-variable", "`_` in a pattern is taken for a pattern variable", UnderscoreIsVariable),
    ("underscore-is-a-literal", "`_` in a pattern matches only itself", UnderscoreIsLiteral),
    ("custom-ellipsis-is-ignored", "`syntax-rules` takes `...` for the ellipsis, though it is given another", IgnoresCustomEllipsis),
    ("ellipsis-cannot-be-escaped", "`(... ...)` in a template is left as it is", KeepsEscapes),
    ("ellipsis-needs-one", "an ellipsis in a pattern does not match no forms at all", EllipsisNeedsOne),
    ("vector-pattern-is-a-list", "a vector in a pattern matches a list", VectorsAreLists { in_patterns: true }),
    ("vector-template-is-a-list", "a vector in a template gives a list", VectorsAreLists { in_patterns: false }),
    ("vector-template-is-constant", "nothing is filled in within a vector in a template", VectorsAreConstants),
];

/// The position of the ellipsis among the parts of `sexp`.
fn ellipsis(rules: &Rules, sexp: &Sexp) -> Option<usize> {
    sexp.parts().iter().position(|part| rules.is_ellipsis(part))
}

fn is_dotted(sexp: &Sexp) -> bool {
    matches!(sexp.form, Form::Dotted(_))
}

type Test = fn(&Rules, &Sexp) -> bool;

#[rustfmt::skip]
const PATTERNS: &[Row<Test>] = &[
    ("tail-pattern", "something after an ellipsis", |rules, sexp| ellipsis(rules, sexp).is_some_and(|at| at + 1 + usize::from(is_dotted(sexp)) < sexp.parts().len())),
    ("dotted-pattern", "a dot", |_, sexp| is_dotted(sexp)),
    ("dotted-ellipsis-pattern", "a dot after an ellipsis", |rules, sexp| is_dotted(sexp) && ellipsis(rules, sexp).is_some()),
    ("vector-pattern", "a vector", |_, sexp| matches!(sexp.form, Form::Vector(_))),
    ("vector-ellipsis-pattern", "an ellipsis in a vector", |rules, sexp| matches!(sexp.form, Form::Vector(_)) && ellipsis(rules, sexp).is_some()),
    ("nested-ellipsis-pattern", "an ellipsis under another", |rules, sexp| {
        ellipsis(rules, sexp).is_some_and(|at| at > 0 && has(&sexp.parts()[at - 1], &|part| rules.is_ellipsis(part)))
    }),
    ("string-pattern", "a string", |_, sexp| matches!(sexp.form, Form::Atom(Constant::Text(_)))),
];

pub(super) fn derive(table: &mut Table) {
    let own = [("", "", ())];
    (table.topic, table.area) = ("macro hygiene", Some(Area::Hygiene));
    table.cross_with(&own, HYGIENE, |(), slip| Expander(slip));
    let sentence = "what {} binds in a template is not renamed, and hides a variable of the use";
    let captures = [("template-captures-in-{}", sentence, ())];
    table.cross_with(BINDERS, &captures, |forms, ()| Expander(Captures(forms)));
    table.define("", SCOPES);
    (table.topic, table.area) = ("macro patterns", Some(Area::Patterns));
    table.cross_with(&own, MATCHING, |(), slip| Expander(slip));
    let never = [("{}-never-matches", "a pattern that has {} matches nothing", ())];
    table.cross_with(PATTERNS, &never, |test, ()| Expander(NeverMatches(test)));
}
