//! Which form of a template binds each name in it, going by the spelling of the keywords.

use lamcheck_semantics::{Name, Sexp, stack};

lamcheck_semantics::word_enum! {
    /// The forms that bind variables.
    pub(super) enum Binder as "binding form" {
        Lambda = "lambda",
        Let = "let",
        /// Its name, and not its variables.
        NamedLet = "named-let",
        LetStar = "let*",
        Letrec = "letrec",
        LetrecStar = "letrec*",
        Do = "do",
        Define = "define",
        LetValues = "let-values",
        LetStarValues = "let*-values",
        Guard = "guard",
    }
}

/// What a name is at one place in a template.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    Bound(Binder),
    Free,
    /// Free, and the target of `set!`.
    Assigned,
}

/// The names that are bound, innermost last.
type Scope = Vec<(Name, Binder)>;
type Spelling<'a> = &'a dyn Fn(&Sexp, Meaning) -> Option<Sexp>;

/// `template` with each symbol replaced by its `spelling`, if it has one.
pub(super) fn respelled(template: &Sexp, spelling: Spelling) -> Sexp {
    walk(template, &Scope::new(), spelling)
}

/// `scope` with the names in `formals`.
fn extended(scope: &Scope, formals: &Sexp, binder: Binder) -> Scope {
    let names = formals.symbol().into_iter().chain(formals.items().iter().filter_map(Sexp::symbol));
    scope.iter().copied().chain(names.map(|name| (name, binder))).collect()
}

/// `scope` with what the forms of `body` define.
fn with_definitions(mut scope: Scope, body: &[Sexp]) -> Scope {
    for form in body {
        match (form.head(), form.items()) {
            ("define", [_, target, ..]) => {
                let name = target.items().first().unwrap_or(target);
                scope.extend(name.symbol().map(|name| (name, Binder::Define)));
            }
            ("define-values", [_, formals, _]) => scope = extended(&scope, formals, Binder::Define),
            _ => {}
        }
    }
    scope
}

fn walk(sexp: &Sexp, outer: &Scope, spelling: Spelling) -> Sexp {
    let meaning = |name, otherwise| {
        let binding = outer.iter().rfind(|(own, _)| *own == name);
        binding.map_or(otherwise, |(_, binder)| Meaning::Bound(*binder))
    };
    if let Some(name) = sexp.symbol() {
        return spelling(sexp, meaning(name, Meaning::Free)).unwrap_or_else(|| sexp.clone());
    }
    let one = |part: &Sexp, scope: &Scope| stack::guard(|| walk(part, scope, spelling));
    let all = |parts: &[Sexp], scope: &Scope| -> Vec<Sexp> {
        let scope = with_definitions(scope.clone(), parts);
        parts.iter().map(|part| one(part, &scope)).collect()
    };
    let Some((head, rest)) = sexp.parts().split_first() else { return sexp.clone() };
    let is_keyword =
        head.symbol().is_some_and(|name| meaning(name, Meaning::Free) == Meaning::Free);
    let keyword = if is_keyword { sexp.head() } else { "" };
    let rest = match (keyword, keyword.parse(), rest) {
        ("set!", _, [target, value]) if let Some(name) = target.symbol() => {
            let new = spelling(target, meaning(name, Meaning::Assigned));
            vec![new.unwrap_or_else(|| target.clone()), one(value, outer)]
        }
        (_, Ok(Binder::Lambda), [formals, body @ ..]) => {
            let inner = extended(outer, formals, Binder::Lambda);
            [vec![one(formals, &inner)], all(body, &inner)].concat()
        }
        (_, Ok(Binder::Define), [target, body @ ..]) => {
            let mut inner = with_definitions(outer.clone(), std::slice::from_ref(sexp));
            let parameters = target.items().iter().skip(1).filter_map(Sexp::symbol);
            inner.extend(parameters.map(|name| (name, Binder::Lambda)));
            [vec![one(target, &inner)], all(body, &inner)].concat()
        }
        (_, Ok(Binder::Guard), [clauses, body @ ..]) if let [name, ..] = clauses.items() => {
            [vec![one(clauses, &extended(outer, name, Binder::Guard))], all(body, outer)].concat()
        }
        (_, Ok(binder), [first, ..]) => {
            let (name, rest) = rest.split_at(usize::from(first.symbol().is_some()));
            let Some((bindings, body)) = rest.split_first() else { return sexp.clone() };
            let named =
                name.iter().fold(outer.clone(), |s, name| extended(&s, name, Binder::NamedLet));
            let bind = |scope: Scope, binding: &Sexp| match binding.items() {
                [formals, ..] => extended(&scope, formals, binder),
                [] => scope,
            };
            let (inner, mut before) =
                (bindings.items().iter().fold(named.clone(), bind), outer.clone());
            let binding = |binding: &Sexp| {
                let of_value = match binder {
                    Binder::Letrec | Binder::LetrecStar => &inner,
                    Binder::LetStar | Binder::LetStarValues => &before,
                    _ => outer,
                };
                let part = |(i, part)| one(part, if i == 1 { of_value } else { &inner });
                let new =
                    binding.with_parts(binding.parts().iter().enumerate().map(part).collect());
                before = bind(std::mem::take(&mut before), binding);
                new
            };
            let bindings = bindings.with_parts(bindings.parts().iter().map(binding).collect());
            [all(name, &named), vec![bindings], all(body, &inner)].concat()
        }
        _ => return sexp.with_parts(all(sexp.parts(), outer)),
    };
    sexp.with_parts([vec![one(head, outer)], rest].concat())
}
