//! Smaller Lisp programs, made by editing S-expressions. An edit that does not read is dropped,
//! so nothing here needs to know the shape of each form.

use lamcheck_harness::shortenings;
use lamcheck_semantics::{
    Assign, Constant, Dialect, Form, Kind, Name, NameSet, Sexp, Standard, Term, stack,
};

use super::macros::{expansions, odd_patterns, record_names, single_uses, with_wildcards};
use crate::Case;
use crate::sexp::{atom, list, symbol};

/// A larger program is cut down by its outer lists alone, since each candidate is read in full.
const MOST_SITES: usize = 2000;

/// The names that a program is best left with.
const PLAIN_NAMES: [&str; 10] = ["x", "y", "z", "f", "g", "n", "k", "m", "e", "p"];

/// Words, each with a plainer one that often does as well. Failures of one cause then look alike.
const PLAINER: [(&str, &str); 18] = [
    ("let*", "let"),
    ("letrec", "let"),
    ("letrec*", "let"),
    ("write", "display"),
    ("when", "if"),
    ("and", "if"),
    ("eqv?", "eq?"),
    ("memv", "memq"),
    ("assv", "assq"),
    ("quasiquote", "quote"),
    ("call-with-current-continuation", "call/cc"),
    ("raise-continuable", "raise"),
    ("letrec-syntax", "let-syntax"),
    ("let*-values", "let-values"),
    ("delay-force", "delay"),
    ("vector", "list"),
    ("write-shared", "display"),
    ("write-simple", "display"),
];

/// Programs that are strictly simpler than `text`, which lowers to `term`.
pub(crate) fn programs(
    text: &str,
    term: &Term,
    dialect: Dialect,
) -> impl Iterator<Item = Case> + use<> {
    let (root, allowed) = (list(Sexp::read_all(text, dialect).unwrap_or_default()), unbound(term));
    let (limit, oddness) = (complexity(&root), odd_patterns(&root));
    let edited = sites(&root).into_iter().flat_map(move |path| {
        let focus = at(&root, &path);
        let mut simpler = if path.is_empty() { top_level(focus) } else { replacements(focus) };
        simpler.sort_by_cached_key(complexity);
        let root = root.clone();
        simpler.into_iter().map(move |new| put(&root, &path, new))
    });
    let is_simpler = move |root: &Sexp| complexity(root) < limit && odd_patterns(root) <= oddness;
    edited.filter(is_simpler).filter_map(move |root| {
        let forms: Vec<_> =
            root.items().iter().map(|form| form.display(dialect).to_string()).collect();
        let text = forms.join(" ");
        // A reader may take an atom for something else, and shrinking must still end.
        Sexp::read_all(&text, dialect)
            .ok()
            .filter(|forms| complexity(&list(forms.clone())) < limit)?;
        let case = Case::read_made(dialect, &text).ok()?;
        unbound(&case.term).iter().all(|name| allowed.contains(name)).then_some(case)
    })
}

/// `sexp` with other parts. A dotted list or a label stays one only while it can.
fn with_items(sexp: &Sexp, items: Vec<Sexp>) -> Sexp {
    match (&sexp.form, items.len()) {
        (Form::Dotted(_), 2..) | (Form::Vector(_), _) | (Form::Labelled(..), 1) => {
            sexp.with_parts(items)
        }
        _ => list(items),
    }
}

/// The number of data, and then how far the atoms are from 0. Every candidate lowers it.
fn complexity(sexp: &Sexp) -> (u64, u64) {
    let weight = match &sexp.form {
        Form::Atom(Constant::Number(n)) => {
            n.as_i64().map_or(1 << 40, |n| n.unsigned_abs().min(1 << 39) * 2 + u64::from(n < 0))
        }
        Form::Atom(Constant::Bool(_)) => 3,
        Form::Atom(Constant::Char(letter)) => 5 + u64::from(*letter != 'a'),
        Form::Atom(Constant::Literal(_)) => {
            4 + sexp.display(Dialect::Scheme).to_string().len() as u64
        }
        Form::Atom(Constant::Text(text)) => 4 + text.len() as u64,
        Form::Atom(Constant::Symbol(name))
            if PLAINER.iter().any(|(word, _)| *word == name.as_str()) =>
        {
            7
        }
        Form::Atom(Constant::Symbol(name)) if name.as_str() == "_" => 4,
        Form::Atom(Constant::Symbol(name)) if !PLAIN_NAMES.contains(&name.as_str()) => 6,
        Form::Vector(_) => 6,
        _ => 5,
    };
    let sum = |(a, b): (u64, u64), (c, d)| (a + c, b.saturating_add(d));
    stack::guard(|| sexp.parts().iter().map(complexity).fold((1, weight), sum))
}

/// The path to each datum, outermost first.
fn sites(root: &Sexp) -> Vec<Vec<usize>> {
    let (mut found, mut next) = (vec![(root, Vec::new())], 0);
    while let Some((sexp, path)) = found.get(next).cloned().filter(|_| found.len() < MOST_SITES) {
        found.extend(
            sexp.parts().iter().enumerate().map(|(i, item)| (item, [&path[..], &[i]].concat())),
        );
        next += 1;
    }
    found.into_iter().map(|(_, path)| path).collect()
}

fn put(sexp: &Sexp, path: &[usize], new: Sexp) -> Sexp {
    let Some((&i, rest)) = path.split_first() else { return new };
    let mut items = sexp.parts().to_vec();
    items[i] = stack::guard(|| put(&items[i], rest, new));
    with_items(sexp, items)
}

/// `sexp` without a half, a quarter … or one of its parts, or without two neighbours such as `x ...`.
fn without_items(sexp: &Sexp) -> impl Iterator<Item = Sexp> {
    let parts = sexp.parts();
    let pairs = (2..=parts.len().min(16)).map(|end| [&parts[..end - 2], &parts[end..]].concat());
    let fewer = shortenings(parts.to_vec(), parts.len()).take(256);
    fewer.chain(pairs).map(|items| with_items(sexp, items))
}

/// `sexp` with the body of one of its items in place of that item, as the body of a `let` can be.
fn spliced(sexp: &Sexp) -> impl Iterator<Item = Sexp> {
    let items = sexp.items();
    (0..items.len().min(16)).filter_map(move |i| {
        let body = items[i].items().get(if items[i].head() == "begin" { 1 } else { 2 }..)?;
        (body.len() > 1).then(|| with_items(sexp, [&items[..i], body, &items[i + 1..]].concat()))
    })
}

fn top_level(root: &Sexp) -> Vec<Sexp> {
    let inlined = root.items().iter().enumerate().take(64).filter_map(|(i, form)| {
        let [_, name, value] = form.items() else { return None };
        let rest = list([&root.items()[..i], &root.items()[i + 1..]].concat());
        Some(substitute(&rest, name.symbol()?, value))
    });
    let inside: Vec<_> = sites(root).iter().skip(1).take(400).map(|path| at(root, path)).collect();
    let alone = inside
        .iter()
        .filter(|sexp| !sexp.items().is_empty())
        .map(|sexp| list(vec![(*sexp).clone()]));
    let mut names: Vec<_> = inside.iter().filter_map(|sexp| sexp.symbol()).collect();
    names.sort_by_key(|name| name.as_str());
    names.dedup();
    let spare = PLAIN_NAMES
        .map(Name::new)
        .into_iter()
        .find(|name| !names.contains(name))
        .map(|name| atom(Constant::Symbol(name)));
    let kept = record_names(&inside);
    let renamed = names
        .iter()
        .filter(|name| !kept.contains(name))
        .filter_map(|name| Some(substitute(root, *name, spare.as_ref()?)));
    let narrowed = names.iter().flat_map(|name| (1..4).map(|i| without_operand(root, *name, i)));
    without_items(root)
        .chain(spliced(root))
        .chain(inlined)
        .chain(alone)
        .chain(single_uses(&inside))
        .chain(expansions(root, &inside))
        .chain([unshown(root), with_wildcards(root)])
        .chain(renamed)
        .chain(narrowed)
        .collect()
}

fn at<'a>(root: &'a Sexp, path: &[usize]) -> &'a Sexp {
    path.iter().fold(root, |sexp, i| &sexp.parts()[*i])
}

/// `sexp` giving as its value what it printed: `(display x) 0` becomes `x`.
fn unshown(sexp: &Sexp) -> Sexp {
    let mut items: Vec<_> = stack::guard(|| sexp.items().iter().map(unshown).collect());
    match sexp.items() {
        [] => return sexp.clone(),
        [head, _]
            if head.symbol().is_some_and(|name| matches!(name.as_str(), "display" | "write")) =>
        {
            return items.swap_remove(1);
        }
        [.., before, last]
            if matches!(last.form, Form::Atom(Constant::Number(_)))
                && complexity(before) > complexity(&items[items.len() - 2]) =>
        {
            drop(items.pop())
        }
        _ => {}
    }
    with_items(sexp, items)
}

fn without_item(sexp: &Sexp, i: usize) -> Sexp {
    let others = sexp.items().iter().enumerate().filter(|(j, _)| *j != i);
    with_items(sexp, others.map(|(_, item)| item.clone()).collect())
}

/// `sexp` without operand `i` in each call of `name`, nor its parameter in a `define`, a named
/// `let` or the patterns of a macro.
fn without_operand(sexp: &Sexp, name: Name, i: usize) -> Sexp {
    let mut items: Vec<_> =
        stack::guard(|| sexp.items().iter().map(|item| without_operand(item, name, i)).collect());
    match &items[..] {
        [] => return sexp.clone(),
        [.., own, rules] if own.symbol() == Some(name) && rules.head() == "syntax-rules" => {
            let shorter = |rule: &Sexp| match rule.items() {
                [pattern, _] if !pattern.items().is_empty() => {
                    put(rule, &[0], without_item(pattern, i))
                }
                _ => rule.clone(),
            };
            let rules = with_items(rules, rules.items().iter().map(shorter).collect());
            items.pop();
            items.push(rules);
        }
        [head, ..] if head.symbol() == Some(name) && i < items.len() => drop(items.remove(i)),
        [_, own, bindings, _, ..] if own.symbol() == Some(name) && bindings.list().is_some() => {
            items[2] = without_item(bindings, i - 1)
        }
        _ => {}
    }
    with_items(sexp, items)
}

fn replacements(sexp: &Sexp) -> Vec<Sexp> {
    let mut all = vec![atom(0), atom(1), atom(false), atom(true), atom(String::new())];
    if let Form::Atom(Constant::Number(n)) = &sexp.form {
        all.push(atom(-1));
        all.extend(
            n.as_i64()
                .into_iter()
                .flat_map(|n| [n / 2, n - n.signum(), n.saturating_abs()])
                .map(atom),
        );
    }
    match &sexp.form {
        Form::Atom(Constant::Char(_)) => all.push(atom(Constant::Char('a'))),
        Form::Atom(Constant::Text(text)) => {
            let letters: Vec<_> = text.chars().collect();
            let shorter = shortenings(letters.clone(), letters.len()).take(32);
            all.extend(shorter.map(|letters| atom(String::from_iter(letters))));
        }
        Form::Atom(Constant::Literal(_)) => {
            all.extend(Sexp::read_all("#u8() #u8(0) #u8(0 1)", Dialect::Scheme).unwrap_or_default())
        }
        Form::Vector(parts) => all.push(list(parts.to_vec())),
        _ => {}
    }
    let plainer = PLAINER.iter().filter(|(word, _)| sexp.symbol() == Some(Name::new(word)));
    all.extend(plainer.map(|(_, word)| symbol(word)));
    all.extend(without_items(sexp).chain(spliced(sexp)));
    let inner = sites(sexp).into_iter().skip(1).take(200);
    all.extend(inner.map(|path| at(sexp, &path).clone()));
    // Whatever looks like `((lambda (x …) body …) v …)` may do without `x`, with `v` written for it.
    if let [function, operands @ ..] = sexp.items()
        && let [head, params, body @ ..] = function.items()
    {
        for (i, (param, value)) in params.items().iter().zip(operands).enumerate().take(16) {
            let Some(name) = param.symbol() else { continue };
            let body = body.iter().map(|form| substitute(form, name, value));
            all.extend(body.clone().next_back());
            let function = list([head.clone(), without_item(params, i)].into_iter().chain(body));
            all.push(put(&without_item(sexp, i + 1), &[0], function));
        }
    }
    // So may `(let ((x v) …) body …)`.
    if let [head, bindings, body @ ..] = sexp.items() {
        for (i, binding) in bindings.items().iter().enumerate().take(16) {
            if let [name, value] = binding.items()
                && let Some(name) = name.symbol()
            {
                let begin = [symbol("begin"), value.clone()];
                all.push(list(begin.into_iter().chain(body.iter().cloned())));
                let others = without_item(bindings, i);
                let body = body.iter().map(|form| substitute(form, name, value));
                all.extend(body.clone().next_back());
                all.push(list([head.clone(), others].into_iter().chain(body)));
            }
        }
    }
    all
}

pub(super) fn substitute(sexp: &Sexp, name: Name, value: &Sexp) -> Sexp {
    match sexp.parts() {
        [] if sexp.symbol() == Some(name) => value.clone(),
        [] => sexp.clone(),
        items => stack::guard(|| {
            with_items(sexp, items.iter().map(|item| substitute(item, name, value)).collect())
        }),
    }
}

/// The names that `term` uses and nothing binds or defines.
fn unbound(term: &Term) -> NameSet {
    let (mut names, mut defined) = (term.free().clone(), Vec::new());
    for term in term.subterms() {
        match term.kind() {
            Kind::Global(global) if global.initially == Standard::Unbound => {
                names.insert(global.name)
            }
            Kind::Assign(Assign::Define, parts) if let Kind::Global(global) = parts[0].kind() => {
                defined.push(global.name)
            }
            _ => {}
        }
    }
    defined.into_iter().for_each(|name| names.remove(name));
    names
}
