//! The view `reductions`: every way to reduce a term of any language, with the way that each strategy takes.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::ControlFlow;

use indexmap::IndexSet;

use super::graph::{Edge, Flow, Graph, Node, Role, Row};
use crate::report::counts::counted;

lamcheck_text::word_enum! {
    /// How a path ends.
    pub enum End as "end" {
        Value = "ends",
        Stuck = "is stuck",
        Limit = "meets a limit",
        Loop = "loops",
        Unfinished = "leaves the picture",
    }
}

/// What a strategy does with a term.
pub struct Run<T> {
    strategy: &'static str,
    terms: IndexSet<T>,
    /// The term after those, if it is one of them or there is no room for it.
    beyond: Option<T>,
    pub end: Option<End>,
}

/// The position of `term`, if it has one or there are fewer than `limit`.
fn position<T: Clone + Eq + Hash>(
    terms: &mut IndexSet<T>,
    term: &T,
    limit: usize,
) -> Option<usize> {
    let known = terms.get_index_of(term);
    known.or_else(|| (terms.len() < limit).then(|| terms.insert_full(term.clone()).0))
}

impl<T: Clone + Eq + Hash> Run<T> {
    pub fn new(strategy: &'static str, start: T) -> Run<T> {
        Run { strategy, terms: [start].into(), beyond: None, end: None }
    }

    /// Notes a step to `term`, or to one that is too large to draw, and says whether to take more.
    pub fn step(&mut self, term: Option<T>, limit: usize) -> ControlFlow<()> {
        let next = self.terms.len();
        self.end = match term.as_ref().and_then(|term| position(&mut self.terms, term, limit)) {
            Some(position) if position == next => return ControlFlow::Continue(()),
            Some(_) => Some(End::Loop),
            None => Some(End::Unfinished),
        };
        self.beyond = term;
        ControlFlow::Break(())
    }

    fn terms(&self) -> impl Iterator<Item = &T> {
        self.terms.iter().chain(&self.beyond)
    }
}

/// At most `limit` of the terms that `start` reduces to, with the path of each of the `runs`.
/// Each of the `successors` of a term has the label of its step, or is `None` if too large to draw.
pub fn graph<T: Clone + Eq + Hash>(
    start: T,
    successors: impl Fn(&T) -> Vec<Option<(String, T)>>,
    label: impl Fn(&T) -> Vec<String>,
    runs: &[Run<T>],
    limit: usize,
) -> Graph {
    let mut terms = IndexSet::from([start]);
    // The paths that end have first claim on the room, and then the terms nearest to the start.
    let mut ending: Vec<_> = runs.iter().filter(|run| run.end != Some(End::Unfinished)).collect();
    ending.sort_by_key(|run| run.terms().count());
    for term in ending.iter().flat_map(|run| run.terms()) {
        position(&mut terms, term, limit);
    }
    let (mut graph, mut edges) = (Graph { flow: Flow::Down, ..Graph::default() }, HashMap::new());
    let mut edge = |graph: &mut Graph, from, to| {
        *edges.entry((from, to)).or_insert_with(|| {
            graph.edges.push(Edge::new(from, to));
            graph.edges.len() - 1
        })
    };
    while let Some(term) = terms.get_index(graph.nodes.len()).cloned() {
        let (from, reducts) = (graph.nodes.len(), successors(&term));
        let mut role = match from {
            _ if reducts.is_empty() => Role::Final,
            0 => Role::Focus,
            _ => Role::Plain,
        };
        for reduct in reducts {
            match reduct.and_then(|(text, to)| Some((text, position(&mut terms, &to, limit)?))) {
                Some((text, to)) => {
                    let position = edge(&mut graph, from, to);
                    let own = &mut graph.edges[position].text;
                    *own = if own.is_empty() { text } else { format!("{own}, {text}") };
                }
                None => (role, graph.is_cut) = (Role::Faint, true),
            }
        }
        graph.nodes.push(Node { role, title: None, rows: vec![Row::Text(label(&term))] });
    }
    graph
        .caption
        .extend(graph.is_cut.then(|| "A dashed term has steps that are not drawn.".to_owned()));
    let mut paths: Vec<(Vec<usize>, End, Vec<&str>)> = Vec::new();
    for run in runs {
        let path: Vec<_> = run.terms().map_while(|term| terms.get_index_of(term)).collect();
        let end = run.end.filter(|_| path.len() == run.terms().count()).unwrap_or(End::Unfinished);
        match paths.iter_mut().find(|other| (&other.0, other.1) == (&path, end)) {
            Some((.., names)) => names.push(run.strategy),
            None => paths.push((path, end, vec![run.strategy])),
        }
    }
    for (i, ((path, end, names), letter)) in paths.into_iter().zip('A'..).enumerate() {
        for step in path.windows(2) {
            let position = edge(&mut graph, step[0], step[1]);
            graph.edges[position].paths.push(i);
        }
        let steps = counted(path.len() as u64 - 1, "step");
        graph.paths.push((letter, format!("{}: {end} after {steps}", names.join(", "))));
    }
    graph
}
