//! As much of a proof as a quota allows: the judgments nearest its conclusion, and their legend.

use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;

use super::mentions::Mentions;
use crate::{Abbreviation, Line, Proof, Quota};

/// A judgment can bring new names for its environment, its term, its value and a store.
const NAMES_PER_JUDGMENT: usize = 4;

pub struct Excerpt<'a> {
    pub proof: &'a Proof,
    /// Level by level from the root, so a judgment's premises are together and come after it.
    pub nodes: Vec<Node<'a>>,
    pub legend: Vec<&'a Abbreviation>,
    /// What was left out, and how to get it.
    pub cut: Option<String>,
}

pub struct Node<'a> {
    /// Its number in the numbered form.
    pub number: usize,
    pub line: &'a Line,
    /// The premises that are shown, which are the first ones.
    pub premises: Range<usize>,
}

impl Node<'_> {
    pub fn lacks_premises(&self) -> bool {
        self.premises.len() < self.line.premises.len()
    }
}

impl<'a> Excerpt<'a> {
    pub fn new(proof: &'a Proof, Quota(most): Quota) -> Excerpt<'a> {
        let mut order = Vec::from_iter(proof.lines.len().checked_sub(1));
        let mut nodes = Vec::new();
        while let Some(&index) = order.get(nodes.len()) {
            let (line, first) = (&proof.lines[index], order.len());
            order.extend(line.premises.iter().take(most - first));
            nodes.push(Node { number: index + 1, line, premises: first..order.len() });
        }
        let most_names = most.saturating_mul(NAMES_PER_JUDGMENT);
        if nodes.len() == proof.lines.len() && proof.legend.len() <= most_names {
            return Excerpt { proof, nodes, legend: proof.legend.iter().collect(), cut: None };
        }
        let legend = nearest_names(proof, &nodes, most_names);
        let names = match legend.len() == proof.legend.len() {
            true => String::new(),
            false => format!(" and {} of {} names", legend.len(), proof.legend.len()),
        };
        let cut = format!(
            "showing {} of {} judgments{names}; for the rest, use --limit none or --format numbered",
            nodes.len(),
            proof.lines.len()
        );
        Excerpt { proof, nodes, legend, cut: Some(cut) }
    }
}

/// The names that `nodes` use, then those that their definitions use, and so on, in legend order.
fn nearest_names<'a>(proof: &'a Proof, nodes: &[Node], most: usize) -> Vec<&'a Abbreviation> {
    let mentions = Mentions::new(&proof.legend);
    let used_by = |text: &str| mentions.within(text).into_iter().map(|(_, position)| position);
    let mut pending: VecDeque<_> =
        nodes.iter().flat_map(|node| used_by(&proof.judgment(node.line))).collect();
    let mut kept = BTreeSet::new();
    while let Some(position) = pending.pop_front().filter(|_| kept.len() < most) {
        if kept.insert(position) {
            pending.extend(used_by(&proof.legend[position].text));
        }
    }
    kept.into_iter().map(|position| &proof.legend[position]).collect()
}
