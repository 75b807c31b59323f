//! Pages of one file each, which fetch nothing. The user's text is only ever escaped, or data.

pub(super) mod proof;
pub(super) mod steps;

use std::collections::BTreeSet;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde_json::{Value, json};

use crate::{RuleSchema, Schemas};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// What a kind of page adds to the frame.
pub struct Page {
    /// Its heading.
    pub title: String,
    /// Its CSS.
    pub style: &'static str,
    /// What stands beside the heading.
    pub controls: Markup,
    /// What stands below it.
    pub body: Markup,
    /// A script, and the data that it shows.
    pub program: Option<(&'static str, Value)>,
}

impl Page {
    /// The whole file.
    pub fn text(self) -> String {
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
fn menu(terms: impl ExactSizeIterator<Item = impl AsRef<str>>) -> Markup {
    html! {
        select #expression aria-label="Expression" hidden[terms.len() < 2] {
            @for (i, term) in terms.enumerate() {
                @let term = term.as_ref();
                option { (i + 1) ". " (lamcheck_text::legible::line(&term[..term.floor_char_boundary(60)])) }
            }
        }
    }
}

/// The schemas of the rules that a page shows, by name.
fn statements<'a>(shown: impl Iterator<Item = &'a str>, rules: &Schemas) -> Value {
    let statement = |name| {
        let RuleSchema { premises, conclusion, note } = rules.get(name)?;
        Some((name, json!({"premises": premises, "conclusion": conclusion, "note": note})))
    };
    BTreeSet::from_iter(shown).into_iter().filter_map(statement).collect()
}
