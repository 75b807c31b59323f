//! The page that walks forward and back through reductions. `steps.js` describes the data.

use maud::html;
use serde_json::{Value, json};

use super::{Page, menu, statements};
use crate::{Ending, Marked, Reduction, Step};

/// Of the congruences that lead to a redex, the page names this many.
const MOST_CONGRUENCES: usize = 6;

pub fn page(reductions: &[Reduction], title: &str) -> String {
    let page = Page {
        title: title.to_owned(),
        style: include_str!("steps.css"),
        controls: html! {
            (menu(reductions.iter().map(|reduction| reduction.terms[0].text.as_str())))
            button #first title="Key: Home" { "First" }
            button #back title="Key: ←" { "Back" }
            button #next title="Key: →" { "Next" }
            button #last title="Key: End" { "Last" }
            input #slider type="range" min="0" value="0" aria-label="Step";
            output #position {}
        },
        body: html! {
            p #cut .notice hidden {}
            main {
                ol #history .code {}
                section aria-live="polite" { div #term .code {} p #coming {} }
                table #store .code {}
            }
            footer {
                p .keys {
                    kbd { "←" } " back " kbd { "→" } " next " kbd { "Home" } " first "
                    kbd { "End" } " last " kbd { "r" } " rule " kbd { "t" } " theme"
                }
            }
        },
        program: Some((include_str!("steps.js"), reductions.iter().map(data).collect())),
    };
    page.text()
}

fn congruences(step: &Step) -> impl Iterator<Item = &'static str> {
    step.via.iter().copied().take(MOST_CONGRUENCES)
}

fn data(reduction: &Reduction) -> Value {
    let term = |Marked { text, redex }: &Marked| {
        json!([text[..redex.start], text[redex.clone()], text[redex.end..]])
    };
    let step = |step: &Step| {
        json!({
            "rule": step.rule,
            "via": congruences(step).collect::<Value>(),
            "deeper": step.via.len().saturating_sub(MOST_CONGRUENCES),
            "changes": step.changes,
            "effects": step.effects,
        })
    };
    let rules = reduction.steps.iter().flat_map(|step| congruences(step).chain([step.rule]));
    let (Ending::Value(ending) | Ending::Halt(ending)) = &reduction.ending;
    json!({
        "terms": reduction.terms.iter().map(term).collect::<Value>(),
        "steps": reduction.steps.iter().map(step).collect::<Value>(),
        "memory": reduction.rewrites_memory(),
        "rules": statements(rules, &reduction.rules),
        "ending": ending,
        "halted": matches!(reduction.ending, Ending::Halt(_)),
        "cut": reduction.cut,
    })
}
