//! Pages of one file each, which fetch nothing. The user's text is only ever escaped, or data.

pub(super) mod proof;
pub mod report;
pub(super) mod steps;

use std::collections::BTreeMap;

use lamcheck_semantics::Rule;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde_json::Value;

use super::statement::{Setting, Statement};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// What a kind of page adds to the frame.
struct Page {
    title: String,
    style: &'static str,
    controls: Markup,
    body: Markup,
    /// A script, and the data that it shows.
    program: Option<(&'static str, Value)>,
}

impl Page {
    fn text(self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    title { (self.title) }
                    style { (PreEscaped(include_str!("frame.css"))) (PreEscaped(self.style)) }
                }
                body {
                    header {
                        h1 { (self.title) }
                        (self.controls)
                        button #theme title="Key: t" { "Theme" }
                    }
                    (self.body)
                    div #tip role="tooltip" hidden {}
                    @if let Some((_, data)) = &self.program {
                        noscript { "This page needs JavaScript." }
                        // With no `<` in it, nothing in the data can end the element.
                        script #data type="application/json" {
                            (PreEscaped(data.to_string().replace('<', "\\u003c")))
                        }
                    }
                    script type="module" {
                        (PreEscaped(include_str!("frame.js")))
                        @if let Some((script, _)) = self.program { (PreEscaped(script)) }
                    }
                }
            }
        };
        page.into_string() + "\n"
    }
}

/// A menu of the input's expressions, hidden if there is only one.
fn menu<'a>(terms: impl ExactSizeIterator<Item = &'a str>) -> Markup {
    html! {
        select #expression aria-label="Expression" hidden[terms.len() < 2] {
            @for (i, term) in terms.enumerate() {
                option { (i + 1) ". " (lamcheck_text::legible::line(&term[..term.floor_char_boundary(60)])) }
            }
        }
    }
}

fn statements(
    rules: impl Iterator<Item = Rule>,
    setting: Setting,
) -> BTreeMap<&'static str, Statement> {
    let mut statements = BTreeMap::new();
    for rule in rules {
        statements.entry(rule.name()).or_insert_with(|| setting.statement(rule));
    }
    statements
}
