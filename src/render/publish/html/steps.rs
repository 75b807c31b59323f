//! The page that walks forward and back through reductions. `steps.js` describes the data.

use lamcheck_semantics::{Rule, Strategy};
use maud::html;
use serde_json::{Value, json};

use super::{Page, menu, statements};
use crate::render::publish::statement::Setting;
use crate::render::publish::trace::{Ending, Marked, Taken, Trace};

/// Of the congruences that lead to a redex, the page names this many.
const MOST_CONGRUENCES: usize = 6;

pub fn page(traces: &[Trace], strategy: Strategy) -> String {
    let page = Page {
        title: format!("Reduction under the strategy {strategy}"),
        style: include_str!("steps.css"),
        controls: html! {
            (menu(traces.iter().map(|trace| trace.terms[0].text.as_str())))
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
        program: Some((
            include_str!("steps.js"),
            traces.iter().map(|trace| reduction(trace, strategy)).collect(),
        )),
    };
    page.text()
}

fn congruences(step: &Taken) -> impl Iterator<Item = Rule> {
    step.via.iter().copied().take(MOST_CONGRUENCES)
}

fn reduction(trace: &Trace, strategy: Strategy) -> Value {
    let term = |Marked { text, redex }: &Marked| {
        json!([text[..redex.start], text[redex.clone()], text[redex.end..]])
    };
    let step = |step: &Taken| {
        json!({
            "rule": step.rule.name(),
            "via": congruences(step).map(Rule::name).collect::<Value>(),
            "deeper": step.via.len().saturating_sub(MOST_CONGRUENCES),
            "changes": step.changes,
            "effects": step.effects,
        })
    };
    let rules = trace.steps.iter().flat_map(|step| congruences(step).chain([step.rule]));
    let setting = Setting { dialect: trace.notation.dialect, strategy, has_environments: false };
    let (Ending::Value(ending) | Ending::Halt(ending)) = &trace.ending;
    json!({
        "terms": trace.terms.iter().map(term).collect::<Value>(),
        "steps": trace.steps.iter().map(step).collect::<Value>(),
        "memory": trace.rewrites_memory(),
        "rules": statements(rules, setting),
        "ending": ending,
        "halted": matches!(trace.ending, Ending::Halt(_)),
        "cut": trace.cut,
    })
}
