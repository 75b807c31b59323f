//! Which of a program's pairs and strings must be kept in the store.

use crate::{Constant, Kind, Mention, Standard, Term};

/// What a program may change. As with variables, only what can be changed needs cells: in any
/// other program a pair or a string is a plain value, which is easier to read in a proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Changes {
    /// Whether each new pair is two cells.
    pub pairs: bool,
    /// Whether each new string is a cell for each character.
    pub strings: bool,
}

impl Changes {
    /// For a program whose text is not all known yet.
    pub const ANY: Changes = Changes { pairs: true, strings: true };

    /// Those of the program `term`.
    #[inline]
    pub fn of(term: &Term) -> Changes {
        if term.mentions(Mention::Mutation) { Changes::of_all([term]) } else { Changes::default() }
    }

    pub(crate) fn or(self, other: Changes) -> Changes {
        Changes { pairs: self.pairs || other.pairs, strings: self.strings || other.strings }
    }

    /// Those of the program that has these `forms`.
    pub fn of_all<'a>(forms: impl IntoIterator<Item = &'a Term>) -> Changes {
        let (mut changes, mut pending) = (Changes::default(), Vec::from_iter(forms));
        while let Some(term) = pending.pop() {
            let own = match term.kind() {
                Kind::Const(Constant::Primitive(primitive)) => primitive.changes(),
                Kind::Global(global) if let Standard::Primitive(primitive) = global.initially => {
                    primitive.changes()
                }
                _ => Changes::default(),
            };
            changes = changes.or(own);
            pending.extend(term.children().filter(|child| child.mentions(Mention::Mutation)));
        }
        changes
    }
}
