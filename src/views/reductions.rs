//! The view `reductions`: every way to reduce a term, with the way that each strategy takes.

use std::collections::HashMap;
use std::ops::ControlFlow;

use lamcheck_evaluators::{Evaluator, EvaluatorName, Meter, SmallStep, named};
use lamcheck_semantics::{Fuel, Kind, Limit, Mention, Strategy, Term, stack};

use super::graph::{Edge, Flow, Graph, Node, Role, Row};
use super::node_text::Labels;
use crate::report::counts::counted;

/// No label could show a larger term, and finding its redexes takes quadratic time.
pub const LARGEST: u64 = 2000;

const UNFINISHED: &str = "leaves the picture";

#[derive(Default)]
struct Terms {
    terms: Vec<Term>,
    by_size: HashMap<u64, Vec<usize>>,
}

impl Terms {
    /// The position of `term` up to α, if it has one or there are fewer than `limit`.
    fn position(&mut self, term: &Term, limit: usize) -> Option<usize> {
        let term = (term.size() <= LARGEST).then(|| with_numerals(term))?;
        let alike = self.by_size.entry(term.size()).or_default();
        alike.iter().copied().find(|i| self.terms[*i].alpha_eq(&term)).or_else(|| {
            let next = Some(self.terms.len()).filter(|next| *next < limit)?;
            alike.push(next);
            self.terms.push(term);
            Some(next)
        })
    }
}

fn with_numerals(term: &Term) -> Term {
    let term = stack::guard(|| term.map(with_numerals));
    term.as_next_numeral().unwrap_or(term)
}

/// The terms that one step at any place makes of `term`.
fn reducts(term: &Term) -> Vec<Term> {
    let mut all = Vec::new();
    if matches!(term.kind(), Kind::App(..) | Kind::Let(..) | Kind::If(..)) {
        // Normal order contracts a term that is itself a redex before anything in it.
        SmallStep::NORMAL.trace(term, &mut Meter::new(Fuel::Betas(1)), &mut |step| {
            all.extend(step.redex.is_empty().then_some(step.term));
            ControlFlow::Break(Limit::Interrupted.into())
        });
    }
    for (i, child) in
        term.children().enumerate().filter(|(_, child)| child.mentions(Mention::Redex))
    {
        all.extend(stack::guard(|| reducts(child)).into_iter().map(|new| term.with_child(i, new)));
    }
    all
}

/// What a strategy does with a term.
struct Run {
    strategy: Strategy,
    terms: Vec<Term>,
    end: &'static str,
}

impl Run {
    fn new(strategy: Strategy, term: &Term, limit: usize) -> Option<Run> {
        let (mut seen, mut terms, mut end) = (Terms::default(), vec![term.clone()], None);
        seen.position(term, limit);
        let meter = &mut Meter::new(Fuel::Betas(limit as u64 + 1));
        let outcome = named(EvaluatorName::Small, strategy)?.trace(term, meter, &mut |step| {
            end = match seen.position(&step.term, limit) {
                Some(position) if position == terms.len() => None,
                Some(_) => Some("loops"),
                None => Some(UNFINISHED),
            };
            terms.push(step.term);
            end.map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(Limit::Interrupted.into()))
        })?;
        let end = end.unwrap_or(match outcome.result {
            Ok(_) => "ends",
            Err(_) if outcome.is_finished() => "is stuck",
            Err(_) => "meets a limit",
        });
        Some(Run { strategy, terms, end })
    }
}

/// At most `limit` of the terms that `term` reduces to. It must be no larger than [`LARGEST`].
pub fn graph(term: &Term, strategies: &[Strategy], limit: usize, labels: &Labels) -> Graph {
    let runs: Vec<_> =
        strategies.iter().filter_map(|strategy| Run::new(*strategy, term, limit)).collect();
    let mut terms = Terms::default();
    terms.position(term, limit);
    // The paths that end have first claim on the room, and then the terms nearest to the start.
    let mut ending: Vec<_> = runs.iter().filter(|run| run.end != UNFINISHED).collect();
    ending.sort_by_key(|run| run.terms.len());
    for term in ending.iter().flat_map(|run| &run.terms) {
        terms.position(term, limit);
    }
    let (mut graph, mut edges) = (Graph { flow: Flow::Down, ..Graph::default() }, HashMap::new());
    let mut edge = |graph: &mut Graph, from, to| {
        *edges.entry((from, to)).or_insert_with(|| {
            graph.edges.push(Edge::new(from, to));
            graph.edges.len() - 1
        })
    };
    while let Some(term) = terms.terms.get(graph.nodes.len()).cloned() {
        let (from, reducts) = (graph.nodes.len(), reducts(&term));
        let mut role = if reducts.is_empty() {
            Role::Final
        } else if from == 0 {
            Role::Focus
        } else {
            Role::Plain
        };
        for reduct in reducts {
            match terms.position(&reduct, limit) {
                Some(to) => drop(edge(&mut graph, from, to)),
                None => (role, graph.is_cut) = (Role::Faint, true),
            }
        }
        graph.nodes.push(Node {
            role,
            title: None,
            rows: vec![Row::Text(labels.lines(&labels.term(&term)))],
        });
    }
    graph
        .caption
        .extend(graph.is_cut.then(|| "A dashed term has steps that are not drawn.".to_owned()));
    let mut paths: Vec<(Vec<usize>, &str, Vec<&str>)> = Vec::new();
    for run in &runs {
        let path: Vec<_> = run.terms.iter().map_while(|term| terms.position(term, 0)).collect();
        let end = if path.len() < run.terms.len() { UNFINISHED } else { run.end };
        match paths.iter_mut().find(|other| (&other.0, other.1) == (&path, end)) {
            Some((.., names)) => names.push(run.strategy.name()),
            None => paths.push((path, end, vec![run.strategy.name()])),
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
