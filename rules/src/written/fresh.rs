//! A step may make up a name. The search takes the first that is fresh, and a person any.

use lamcheck_text::{Name, NameSet, stack};

use crate::definition::Definition;
use crate::expr::Claim;
use crate::syntax::{Role, Signature};
use crate::term::{Term, Terms};

/// The most ways to pair the new names of two states that are tried.
const PAIRINGS: usize = 5_000;

impl Definition {
    pub(super) fn has_premise(&self, claim: Claim) -> bool {
        self.rules
            .iter()
            .flatten()
            .flat_map(|rule| &rule.premises)
            .any(|premise| premise.claim == claim)
    }
}

/// `found`, with other names for those that are not in `before`, if that makes it end as `claimed`.
pub fn respelled(
    signature: &Signature,
    before: &[Term],
    found: &[Term],
    claimed: &[Term],
) -> Option<Terms> {
    let size =
        |terms: &[Term]| terms.iter().rev().take(claimed.len()).map(Term::size).collect::<Vec<_>>();
    if size(found) != size(claimed) {
        return None;
    }
    let names = |terms: &[Term]| Term::list(terms.iter().cloned()).names();
    let new = |own: NameSet, old: NameSet| {
        own.iter().filter(|name| !old.contains(*name)).collect::<Vec<_>>()
    };
    let [made, chosen] = [found, claimed].map(|terms| new(names(terms), names(before)));
    let mut pending = vec![Vec::new()];
    for _ in 0..PAIRINGS {
        let pairs: Vec<(Name, Name)> = pending.pop()?;
        if let Some(next) = made.get(pairs.len()) {
            let unused = chosen.iter().filter(|name| pairs.iter().all(|(_, own)| own != *name));
            pending.extend(unused.map(|name| [&pairs[..], &[(*next, *name)]].concat()));
        } else if let Some(terms) =
            found.iter().map(|term| renamed(signature, term, &pairs)).collect::<Option<Terms>>()
            && terms.ends_with(claimed)
        {
            return Some(terms);
        }
    }
    None
}

/// `term` with the second name of each pair wherever it has the first.
fn renamed(signature: &Signature, term: &Term, pairs: &[(Name, Name)]) -> Option<Term> {
    let new = |old: Name| pairs.iter().find(|pair| pair.0 == old).map_or(old, |pair| pair.1);
    let (part, constructor) = (
        |term| stack::guard(|| renamed(signature, term, pairs)),
        signature.constructor(term.head()),
    );
    match (term, constructor.role) {
        (Term::Name(name), _) => Some(Term::Name(new(*name))),
        (Term::Variable { name, .. }, Role::Variable(space)) => Some(space.variable(new(*name))),
        (Term::Node(node), _) => {
            Some(node.with(node.children.iter().map(part).collect::<Option<_>>()?))
        }
        (Term::Map(map), _) => {
            let empty = signature.make(map.head, Terms::new())?;
            map.entries().into_iter().try_fold(empty, |map, (key, value)| {
                signature.update(&map, part(key)?, part(value)?)
            })
        }
        _ => Some(term.clone()),
    }
}
