//! The page on which to explore derivations. `judgment.js` describes the data.

use lamcheck_semantics::Strategy;
use lamcheck_text::legible;
use maud::html;
use serde_json::{Value, json};

use super::{Page, menu, statements};
use crate::render::publish::excerpt::{Excerpt, Node};
use crate::render::publish::mentions::Mentions;
use crate::render::publish::statement::Setting;

pub fn page(excerpts: &[Excerpt], strategy: Strategy) -> String {
    let roots = excerpts.iter().map(|excerpt| excerpt.nodes[0].line.term.as_str());
    let page = Page {
        title: format!("Derivation by {strategy}"),
        style: include_str!("proof.css"),
        controls: html! {
            (menu(roots))
            button #view title="Key: v" { "Outline" }
            button #unfold title="Key: a" { "Unfold all" }
            button #fold title="Key: c" { "Fold all" }
        },
        body: html! {
            p #cut .notice hidden {}
            main #scroller tabindex="0" role="tree" aria-label="Derivation" { div #sheet {} }
            footer {
                div #detail .code aria-live="polite" {}
                p .keys {
                    kbd { "←↑↓→" } " move " kbd { "Enter" } " fold " kbd { "r" } " rule "
                    kbd { "e" } " environment " kbd { "s" } " store " kbd { "Home" } " conclusion "
                    kbd { "a" } " unfold all " kbd { "c" } " fold all " kbd { "v" } " view "
                    kbd { "t" } " theme"
                }
            }
        },
        program: Some((
            concat!(
                include_str!("judgment.js"),
                include_str!("layout.js"),
                include_str!("proof.js")
            ),
            excerpts.iter().map(|excerpt| derivation(excerpt, strategy)).collect(),
        )),
    };
    page.text()
}

fn derivation(excerpt: &Excerpt, strategy: Strategy) -> Value {
    let (proof, mentions) = (excerpt.proof, Mentions::new(excerpt.legend.iter().copied()));
    let notation = proof.notation;
    let judgment = |node: &Node| {
        let line = node.line;
        let mut judgment = json!({
            "number": node.number,
            "term": linked(&line.term, &mentions),
            "value": linked(line.value.as_deref().unwrap_or("?"), &mentions),
            "label": proof.label(line),
            "premises": [node.premises.start, node.premises.end],
        });
        if let Some(env) = &line.env {
            judgment["env"] = linked(env, &mentions);
        }
        if let Some(stores) = &line.stores {
            judgment["stores"] = stores.iter().map(|store| linked(store, &mentions)).collect();
        }
        for (key, holds) in [("stuck", proof.is_stuck(line)), ("cut", node.lacks_premises())] {
            if holds {
                judgment[key] = true.into();
            }
        }
        judgment
    };
    let legend = excerpt.legend.iter();
    let has_environments = excerpt.nodes[0].line.env.is_some();
    let setting = Setting { dialect: notation.dialect, strategy, has_environments };
    json!({
        "judgments": excerpt.nodes.iter().map(judgment).collect::<Value>(),
        "legend": legend.map(|e| json!({"name": e.name, "text": linked(&e.text, &mentions)})).collect::<Value>(),
        "rules": statements(excerpt.nodes.iter().filter_map(|node| node.line.rule), setting),
        "signs": {
            "turnstile": notation.symbol("⊢", "|-"),
            "yields": notation.symbol("⇓", "=>"),
            "maps": notation.symbol("↦", "->"),
            "store": notation.symbol("σ", "sigma"),
        },
        "cut": excerpt.cut,
    })
}

/// `text` as strings, with the position of each name of the legend in its place.
fn linked(text: &str, mentions: &Mentions) -> Value {
    let (mut pieces, mut done) = (Vec::new(), 0);
    for (name, position) in mentions.within(text) {
        pieces.extend([legible::line(&text[done..name.start]).into(), position.into()]);
        done = name.end;
    }
    pieces.push(legible::line(&text[done..]).into());
    pieces.retain(|piece: &Value| piece != "");
    Value::Array(pieces)
}
