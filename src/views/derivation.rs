//! The view `derivation`: a box for each judgment of a proof, with an arrow to each premise.

use std::collections::VecDeque;

use lamcheck_proofs::Proof;

use super::graph::{Edge, Flow, Graph, Node, Role, Row};
use super::node_text::Labels;

/// The `limit` judgments of `proofs` that are nearest to their roots.
pub fn graph(proofs: &[Proof], limit: usize, labels: &Labels) -> Graph {
    let mut graph = Graph { flow: Flow::Down, ..Graph::default() };
    let roots = proofs.iter().filter_map(|proof| Some((proof, proof.lines.last()?, None)));
    let mut pending: VecDeque<(_, _, Option<usize>)> = roots.collect();
    while let Some((proof, line, conclusion)) = pending.pop_front() {
        let own = graph.nodes.len();
        if own >= limit {
            graph.is_cut = true;
            conclusion.into_iter().for_each(|drawn| graph.nodes[drawn].role = Role::Faint);
            continue;
        }
        graph.nodes.push(Node {
            role: if proof.is_stuck(line) { Role::Focus } else { Role::Plain },
            title: Some(proof.label(line).to_owned()).filter(|label| !label.is_empty()),
            rows: vec![Row::Text(labels.lines(&proof.judgment(line)))],
        });
        graph.edges.extend(conclusion.map(|conclusion| Edge::new(conclusion, own)));
        pending.extend(line.premises.iter().map(|i| (proof, &proof.lines[*i], Some(own))));
    }
    let legend = proofs.iter().flat_map(|proof| &proof.legend).take(limit);
    graph.caption =
        legend.map(|own| labels.line(&format!("{} = {}", own.name, own.text))).collect();
    graph
}
