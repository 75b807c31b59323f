//! The bound on the size of a document.

use std::num::NonZeroUsize;
use std::str::FromStr;

/// How many judgments or steps of one expression to show.
#[derive(Clone, Copy, Debug)]
pub struct Quota(pub usize);

impl Quota {
    /// The default for LaTeX, Typst and SVG.
    pub const ON_PAPER: Quota = Quota(500);
    /// The default for HTML.
    pub const ON_SCREEN: Quota = Quota(50_000);
}

impl FromStr for Quota {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Quota, Self::Err> {
        match text.parse::<NonZeroUsize>() {
            Ok(count) => Ok(Quota(count.get())),
            Err(_) if text == "none" => Ok(Quota(usize::MAX)),
            Err(_) => Err("a limit is a number from 1, or `none`"),
        }
    }
}
