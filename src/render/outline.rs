//! A proof as an outline: each conclusion, then its premises indented below it.

use lamcheck_proofs::Proof;

/// Deeper lines state their depth and are indented no further, which keeps the text linear.
const DEEPEST_INDENT: usize = 32;

pub fn text(proof: &Proof) -> String {
    let mut text = String::new();
    let mut pending: Vec<_> = proof.lines.last().map(|root| (root, 0)).into_iter().collect();
    while let Some((line, depth)) = pending.pop() {
        text += &"  ".repeat(depth.min(DEEPEST_INDENT));
        if depth > DEEPEST_INDENT {
            text += &format!("(depth {depth}) ");
        }
        text += &format!("{}  {}\n", proof.judgment(line), proof.label(line));
        pending.extend(line.premises.iter().rev().map(|i| (&proof.lines[*i], depth + 1)));
    }
    text + &proof.legend_text()
}
