//! The page on which to explore derivations. `judgment.js` describes the data.

use lamcheck_text::legible;
use maud::html;
use serde_json::{Value, json};

use super::{Page, menu, statements};
use crate::document::excerpt::{Excerpt, Node};
use crate::document::mentions::Mentions;
use crate::{Proof, Role};

pub fn page(excerpts: &[Excerpt], title: &str) -> String {
    let roots = excerpts.iter().map(|excerpt| term_and_value(excerpt.proof, &excerpt.nodes[0]).0);
    let page = Page {
        title: title.to_owned(),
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
            excerpts.iter().map(derivation).collect(),
        )),
    };
    page.text()
}

/// The script knows the form of an evaluation. Any other judgment is given to it whole, as its term.
fn term_and_value<'a>(proof: &'a Proof, node: &Node<'a>) -> (String, &'a str) {
    let part = |role| proof.parts(node.line, role).next().unwrap_or_default();
    match proof.evaluation_signs() {
        Some(_) => (part(Role::Input).to_owned(), part(Role::Output)),
        None => (proof.judgment(node.line), ""),
    }
}

fn derivation(excerpt: &Excerpt) -> Value {
    let (proof, mentions) = (excerpt.proof, Mentions::new(excerpt.legend.iter().copied()));
    let signs = proof.evaluation_signs();
    let judgment = |node: &Node| {
        let (line, (term, value)) = (node.line, term_and_value(proof, node));
        let mut judgment = json!({
            "number": node.number,
            "term": linked(&term, &mentions),
            "value": linked(value, &mentions),
            "label": proof.label(line),
            "premises": [node.premises.start, node.premises.end],
        });
        let [mut env, stores] = [Role::Environment, Role::Store].map(|role| {
            let parts = proof.parts(line, role).filter(|_| signs.is_some());
            parts.map(|part| linked(part, &mentions)).collect::<Vec<_>>()
        });
        if let Some(env) = env.pop() {
            judgment["env"] = env;
        }
        if !stores.is_empty() {
            judgment["stores"] = stores.into();
        }
        for (key, holds) in [("stuck", proof.is_stuck(line)), ("cut", node.lacks_premises())] {
            if holds {
                judgment[key] = true.into();
            }
        }
        judgment
    };
    let legend = excerpt.legend.iter();
    let (turnstile, yields) = signs.unwrap_or_default();
    json!({
        "judgments": excerpt.nodes.iter().map(judgment).collect::<Value>(),
        "legend": legend.map(|e| json!({"name": e.name, "text": linked(&e.text, &mentions)})).collect::<Value>(),
        "rules": statements(excerpt.nodes.iter().filter_map(|node| node.line.rule), &proof.rules),
        "signs": {
            "turnstile": turnstile,
            "yields": yields,
            "maps": proof.symbols.pick("↦", "->"),
            "store": proof.symbols.pick("σ", "sigma"),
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
