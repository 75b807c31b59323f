//! A reduction step as text.

use lamcheck_evaluators::Step;
use lamcheck_semantics::{Event, Family, Notation, Place};

/// The new term, with the rule and the effects in a comment. For `heap`, the rule and its cells.
pub fn line(step: &Step, notation: Notation) -> String {
    if step.rule.family() == Family::Memory {
        let cells = changes(step, notation)
            .map(|(cell, contents)| format!("{cell}: {}", contents.unwrap_or_default()));
        return format!("{:3} {}", step.rule, cells.collect::<Vec<_>>().join("\n    "));
    }
    let comment = notation.dialect.comment_marks()[0];
    let (arrow, term) = (notation.symbol("→", "->"), notation.print(&step.term));
    format!("{arrow} {term}    {comment} {}", caption(step, notation))
}

/// The rule, the way to its redex, and its effects.
pub fn caption(step: &Step, notation: Notation) -> String {
    let via: Vec<_> = step.via.iter().map(|rule| rule.name()).collect();
    let via = match via.len() {
        0 => String::new(),
        1..=4 => format!(" in {}", via.join(", ")),
        more => format!(" in {} and {} more", via[..3].join(", "), more - 3),
    };
    let changes = changes(step, notation).map(|(place, value)| {
        format!("; {place}{}{}", notation.symbol("↦", "->"), value.as_deref().unwrap_or("?"))
    });
    let outside = effects(step).map(|effect| format!("; {effect}"));
    format!("{}{via}{}", step.rule, changes.chain(outside).collect::<String>())
}

/// What the step printed and read, in the words that `verify` takes.
pub fn effects(step: &Step) -> impl Iterator<Item = String> {
    step.events.iter().filter_map(|event| match event {
        Event::Print(text) => Some(format!("prints {text:?}")),
        Event::Read(line) => Some(format!("reads {line:?}")),
        _ => None,
    })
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
