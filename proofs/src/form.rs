//! The forms of judgments, such as `Γ ⊢ e : τ`.

/// The signs of a judgment, and the positions between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form(pub Vec<Piece>);

/// A piece of a [`Form`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// Text that is the same in every judgment, with its spaces: `" ⊢ "`.
    Sign(String),
    /// A position that each judgment fills.
    Part(Role),
}

/// What a position is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Bindings `x↦v`, parted by commas. A page lists them, and marks those that are shadowed.
    Environment,
    /// Likewise, but a later binding replaces an earlier one.
    Store,
    /// Anything else that is given.
    Input,
    /// What is derived. A judgment that is too long for a line is broken before the first.
    Output,
}

impl Form {
    /// The role of each position, from left to right.
    pub fn roles(&self) -> impl Iterator<Item = Role> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Part(role) => Some(*role),
            Piece::Sign(_) => None,
        })
    }

    /// The judgment with these `parts`, and where in it the sign before the first output starts.
    pub(crate) fn fill(&self, parts: &[String]) -> (String, Option<usize>) {
        let length = parts.iter().map(String::len).sum::<usize>() + 4 * self.0.len();
        let (mut text, mut parts) = (String::with_capacity(length), parts.iter());
        let (mut sign_start, mut result_start) = (0, None);
        for piece in &self.0 {
            match piece {
                Piece::Sign(sign) => {
                    sign_start = text.len();
                    // An empty environment leaves `⊢ t ⇓ v`.
                    text += if text.is_empty() { sign.trim_start() } else { sign };
                }
                Piece::Part(role) => {
                    result_start = result_start.or((*role == Role::Output).then_some(sign_start));
                    text.extend(parts.next().map(String::as_str));
                }
            }
        }
        (text, result_start.filter(|start| *start > 0))
    }
}
