//! A proof as an outline: each conclusion, then its premises indented below it.

use crate::Proof;

/// Deeper lines state their depth and are indented no further, which keeps the text linear.
const DEEPEST_INDENT: usize = 32;

impl Proof {
    /// The conclusion first, with its premises indented below it.
    pub fn outline(&self) -> String {
        let mut text = String::new();
        let mut pending: Vec<_> = self.lines.last().map(|root| (root, 0)).into_iter().collect();
        while let Some((line, depth)) = pending.pop() {
            text += &"  ".repeat(depth.min(DEEPEST_INDENT));
            if depth > DEEPEST_INDENT {
                text += &format!("(depth {depth}) ");
            }
            text += &format!("{}  {}\n", self.judgment(line), self.label(line));
            pending.extend(line.premises.iter().rev().map(|i| (&self.lines[*i], depth + 1)));
        }
        text + &self.legend_text()
    }
}
