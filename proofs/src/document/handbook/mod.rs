//! The definition of a language in LaTeX, Typst and HTML. Each of them measures and breaks the lines.

pub(super) mod html;
pub(super) mod latex;
pub(super) mod typst;
