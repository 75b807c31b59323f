//! Reads a `binds` note.

use super::{Role, Signature};
use crate::file::Snippet;
use crate::ids::{Head, SortId};
use crate::term::{Binder, Binders, Field, Namespace};
use crate::token::{Origin, Read, Token};
use lamcheck_text::Remark;

/// A field of a production, with the metavariable that is written in it.
#[derive(Clone, Debug)]
pub struct Named {
    pub name: String,
    pub field: Field,
    pub sort: SortId,
}

/// The binders of those `productions` of a line that have all the metavariables of its `note`.
pub fn binders(
    signature: &Signature,
    note: Snippet,
    productions: &[(Head, &[Named])],
    warnings: &mut Vec<Remark>,
) -> Read<Vec<(Head, Binders)>> {
    let tokens = note.tokens(&signature.lexicon, Origin::Production)?;
    let pairs = pairs(signature, &tokens[1..]).ok_or_else(|| {
        let error = note.error("expected `binds x in e₁, y in e₂`");
        error.help("each side of `in` is a metavariable of the production")
    })?;
    let attempts = productions
        .iter()
        .map(|(head, fields)| Ok((*head, resolve(signature, &pairs, fields, warnings)?)));
    let (found, errors): (Vec<Read<_>>, Vec<_>) = attempts.partition(Result::is_ok);
    if found.is_empty() { errors } else { found }.into_iter().collect()
}

/// Each binder with a scope. Either side of `in` may be a list, or a sequence `x₁, …, xₙ`.
fn pairs<'t, 'a>(
    signature: &Signature,
    tokens: &'t [Token<'a>],
) -> Option<Vec<[&'t Token<'a>; 2]>> {
    // In a sequence, the last item stands for all.
    let is_first_item =
        |i: usize| tokens[i + 1..].iter().find(|t| !t.is(",")).is_some_and(|t| t.is("."));
    let is_kept = |(i, t): &(usize, &Token)| !t.is(",") && !t.is(".") && !is_first_item(*i);
    let words: Vec<_> = tokens.iter().enumerate().filter(is_kept).map(|(_, token)| token).collect();
    let runs: Vec<_> = words.split(|token| token.is("in")).collect();
    let (mut pairs, mut binders) = (Vec::new(), *runs.first()?);
    for (i, run) in runs.iter().enumerate().skip(1) {
        let (scopes, next) =
            run.split_at_checked(if i + 1 == runs.len() { run.len() } else { 1 })?;
        if binders.is_empty() || scopes.is_empty() {
            return None;
        }
        pairs
            .extend(binders.iter().flat_map(|binder| scopes.iter().map(|scope| [*binder, *scope])));
        binders = next;
    }
    let is_whole = pairs.iter().flatten().all(|token| signature.metaname(token).is_some());
    (is_whole && !pairs.is_empty()).then_some(pairs)
}

fn resolve(
    signature: &Signature,
    pairs: &[[&Token; 2]],
    fields: &[Named],
    warnings: &mut Vec<Remark>,
) -> Read<Binders> {
    let find = |token: &Token| {
        let name = signature.metaname(token).map(|name| name.canonical());
        let mut found = fields.iter().filter(|field| Some(&field.name) == name.as_ref());
        match (found.next(), found.next()) {
            (Some(field), None) => Ok(field),
            (None, _) => {
                Err(Remark::new(token.span, format!("the production has no `{}`", token.written)))
            }
            _ => Err(Remark::new(
                token.span,
                format!("the production has `{}` twice", token.written),
            )
            .help("number them, as in `let x = e₁ in e₂    binds x in e₂`")),
        }
    };
    let mut binders: Vec<Binder> = Vec::new();
    for [name, scope] in pairs {
        let (Named { field, sort, .. }, within) = (find(name)?, find(scope)?);
        let Some((namespace, loose)) = namespace(signature, *sort, within.sort) else {
            let warning = Remark::new(
                name.span,
                format!("`{}` binds nothing, since no name stands as a whole term", name.written),
            );
            warnings.push(*warning.help(
                "a variable is a production that is only a name, such as the `x` of `e ::= x | …`",
            ));
            continue;
        };
        match binders.iter_mut().find(|binder| binder.field == *field) {
            Some(binder) => binder.scopes.push(within.field),
            None => {
                let paths = paths(signature, namespace, loose);
                binders.push(Binder {
                    field: *field,
                    namespace,
                    scopes: vec![within.field],
                    paths,
                });
            }
        }
    }
    binders.sort_by_key(|binder| (binder.field.child, binder.field.part));
    let split =
        fields.iter().filter(|named| named.field.part.is_some()).map(|named| named.field.child);
    Ok(Binders { binders, split: split.collect() })
}

/// The variables that a `binder` of this sort binds in a `scope` of that, and the sort of their names
/// if it has no namespace of its own, like the `f` of `fix f. e`.
fn namespace(
    signature: &Signature,
    binder: SortId,
    scope: SortId,
) -> Option<(Namespace, Option<SortId>)> {
    let variables_of = |sort: SortId| {
        signature
            .namespaces()
            .find(|space| signature.sort(sort).readable.contains(space.head.index()))
    };
    let (mut reached, mut next) = (vec![binder], 0);
    while let Some(&sort) = reached.get(next) {
        let children = signature
            .sort(sort)
            .readable
            .iter()
            .flat_map(|head| &signature.constructors[head].children);
        for child in children {
            reached.extend((!reached.contains(child)).then_some(child));
        }
        next += 1;
    }
    // A declaration `τ x` has type variables in it too.
    let spaces: Vec<_> = reached
        .iter()
        .filter_map(|sort| signature.namespace(*sort).or(variables_of(*sort)))
        .collect();
    let own = variables_of(scope);
    let loose = reached
        .iter()
        .copied()
        .find(|sort| signature.is_names(*sort) && signature.namespace(*sort).is_none());
    match (own.filter(|own| spaces.contains(own)), spaces.first(), loose) {
        (Some(own), ..) => Some((own, None)),
        (None, Some(first), None) => Some((*first, None)),
        (None, first, loose) => own
            .or(first.copied())
            .or(signature.namespaces().next())
            .zip(Some(loose))
            .filter(|_| loose.is_some()),
    }
}

/// The children that can hold a name of `space` or of the sort `loose`, or lead to one.
fn paths(signature: &Signature, space: Namespace, loose: Option<SortId>) -> Vec<(Head, usize)> {
    let mut paths = Vec::new();
    loop {
        let leads = |sort: SortId| {
            let heads = &signature.sort(sort).readable;
            signature.namespace(sort) == Some(space)
                || loose == Some(sort)
                || heads.contains(space.head.index())
                || paths.iter().any(|(head, _): &(Head, _)| heads.contains(head.index()))
        };
        let leading: Vec<_> = signature.sort_ids().map(leads).collect();
        let forms =
            signature.heads().filter(|(_, c)| matches!(c.role, Role::Production | Role::Link));
        let children = forms.flat_map(|(head, c)| {
            c.children.iter().enumerate().map(move |(i, sort)| (head, i, sort))
        });
        let more: Vec<_> = children
            .filter(|(.., sort)| leading[sort.index()])
            .map(|(head, i, _)| (head, i))
            .collect();
        if more.len() == paths.len() {
            return paths;
        }
        paths = more;
    }
}
