//! The dialects' reduction steps as text.

use lamcheck_evaluators::Step;
use lamcheck_semantics::{Event, Family, Notation, Place};

/// The new term, with the rule and the effects in a comment. For `heap`, the rule and its cells.
pub fn line(step: &Step, notation: Notation) -> String {
    if step.rule.family() == Family::Memory {
        let cells = changes(step, notation)
            .map(|(cell, contents)| format!("{cell}: {}", contents.unwrap_or_default()));
        return format!("{:3} {}", step.rule, cells.collect::<Vec<_>>().join("\n    "));
    }
    let (term, comment_mark) = (notation.print(&step.term), notation.dialect.comment_marks()[0]);
    describe(step, notation).line(&term, comment_mark, notation.symbols())
}

/// The rule, the way to its redex, and its effects.
pub fn caption(step: &Step, notation: Notation) -> String {
    describe(step, notation).caption(notation.symbols())
}

pub fn describe(step: &Step, notation: Notation) -> lamcheck_proofs::Step {
    let changes =
        changes(step, notation).map(|(place, value)| (place, value.unwrap_or_else(|| "?".into())));
    lamcheck_proofs::Step {
        rule: step.rule.name(),
        via: step.via.iter().map(|rule| rule.name()).collect(),
        changes: changes.collect(),
        effects: effects(step).collect(),
    }
}

/// What the step printed and read, in the words that `verify` takes.
fn effects(step: &Step) -> impl Iterator<Item = String> {
    step.events.iter().filter_map(|event| match event {
        Event::Print(text) => Some(format!("prints {text:?}")),
        Event::Read(line) => Some(format!("reads {line:?}")),
        _ => None,
    })
}

/// The line that the step read.
pub fn line_read(step: &Step) -> Option<String> {
    let line = |event: &_| if let Event::Read(line) = event { Some(line.clone()) } else { None };
    step.events.iter().find_map(line)
}

/// Each place that the step changed, with its new contents.
pub fn changes(step: &Step, notation: Notation) -> impl Iterator<Item = (String, Option<String>)> {
    step.events.iter().filter_map(Event::change).map(move |(place, value)| {
        let place = match place {
            Place::Cell(location) => notation.location(location),
            Place::Global(name) => name.to_string(),
        };
        (place, value.map(|value| notation.print(value)))
    })
}

/// The cost of printing a step.
pub fn bulk(step: &Step) -> u64 {
    let contents = step.events.iter().filter_map(|event| event.change()?.1);
    contents.chain([&step.term]).map(|term| term.bulk()).sum()
}
