//! `draw --view reductions`: every step from a state, with the path that `step` takes.

use lamcheck_rules::{Rest, State, Stepper};

use crate::views::graph::Graph;
use crate::views::node_text::Labels;
use crate::views::redexes::LARGEST;
use crate::views::reductions::{self, End, Run};

fn drawable(state: State) -> Option<State> {
    (state.size() <= LARGEST).then_some(state)
}

/// At most `limit` of the states that the start leads to, unless it is larger than [`LARGEST`].
pub fn graph(stepper: &Stepper, limit: usize, labels: &Labels) -> Option<Graph> {
    let start = drawable(stepper.start.clone())?;
    let (mut run, mut state) = (Run::new(stepper.name(), start.clone()), start.clone());
    while run.end.is_none() {
        match stepper.step(&state) {
            Ok(step) => {
                let _ = run.step(drawable(step.to.clone()), limit);
                state = step.to;
            }
            Err(Rest::Final) => run.end = Some(End::Value),
            Err(Rest::Stuck) => run.end = Some(End::Stuck),
            Err(Rest::Limit(_)) => run.end = Some(End::Limit),
        }
    }
    let arrow = |(own, to): (Vec<String>, _)| Some((labels.line(&own.join(" ")), drawable(to)?));
    let successors = |state: &State| match stepper.successors(state) {
        Ok(all) => all.into_iter().map(arrow).collect(),
        Err(_) => {
            vec![stepper.step(state).ok().and_then(|step| arrow((step.labels, step.to))), None]
        }
    };
    let label =
        |state: &State| labels.lines(&stepper.text(state, false, None).unwrap_or_default().text);
    Some(reductions::graph(start, successors, label, &[run], limit))
}
