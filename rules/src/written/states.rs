//! Reads one side of `a → a′`.

use lamcheck_proofs::written::{Attempt, Ground, Trouble};

use super::phrases::Phrases;
use crate::ids::RelationId;
use crate::parse::Start;
use crate::stepping::Sides;
use crate::syntax::Piece;
use crate::term::Terms;

/// The positions of the left side of `judgment`, or else of its right side, as `text` has them.
pub fn read(phrases: &Phrases, judgment: RelationId, text: &str) -> Attempt<Terms> {
    let form = phrases.definition.signature.form(judgment);
    let Some(Sides { left, arrow, right }) = Sides::of(form) else {
        return Err(Trouble::unreadable("this judgment has no steps"));
    };
    let side = |own: &[Piece], around: [Vec<Piece>; 2]| match own {
        [only] if let Some(sort) = only.sort() => Ok(phrases.read(text, Start::Sort(sort))?.1),
        _ => phrases.read_between(text, [&around[0], &around[1]], judgment),
    };
    side(&left.0, [Vec::new(), [&arrow.0[..], &right.0].concat()])
        .map(|terms| form.split(terms).0.into())
        .or_else(|trouble| {
            if left.is_like(&right) {
                return Err(trouble);
            }
            let other = side(&right.0, [[&left.0[..], &arrow.0].concat(), Vec::new()]);
            other.map_err(|other| if other.0 == Ground::Unreadable { trouble } else { other })
        })
}
