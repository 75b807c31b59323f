//! The page of `--report`, made from a report's JSON. Any key may be missing, and no text is trusted.

use lamcheck_proofs::Page;
use lamcheck_text::legible;
use maud::{Markup, html};
use serde_json::Value;

const MOST_FINDINGS: usize = 200;
const MOST_BYTES: usize = 20_000;

pub fn page(report: &Value) -> String {
    let findings = items(&report["findings"]);
    let subject = ["target", "language", "evaluators"]
        .map(|key| text(&report[key]))
        .into_iter()
        .find(|own| !own.is_empty());
    let verdict = text(&report["verdict"]);
    let facts = [
        ("Cases", "cases"),
        ("Compared", "compared"),
        ("Seed", "seed"),
        ("Strategy", "strategy"),
        ("Mean nodes", "mean_nodes"),
        ("Mean β steps", "mean_betas"),
        ("Seconds", "seconds"),
    ];
    let gaps = [
        ("Warnings", "warnings"),
        ("Features not tested", "skipped_features"),
        ("Rules that never fired", "never_fired"),
    ];
    let counts = [
        ("Outcomes", "outcomes"),
        ("Errors", "errors"),
        ("Laws held", "laws"),
        ("Rules fired", "rules"),
    ];
    let body = html! {
        main {
            h2 #verdict data-verdict=(verdict) { (verdict) }
            p .code { (subject.unwrap_or_default()) }
            dl .facts {
                @for (title, key) in facts.iter().filter(|(_, key)| !report[key].is_null()) {
                    div { dt { (title) } dd { (text(&report[key])) } }
                }
            }
            @for (title, key) in gaps.iter().filter(|(_, key)| !items(&report[key]).is_empty()) {
                p .notice { (title) ": " (text(&report[key])) }
            }
            @if report["interrupted"] == true { p .notice { "The run was interrupted." } }
            h2 { "Findings: " (findings.len()) }
            @for (i, each) in findings.iter().take(MOST_FINDINGS).enumerate() { (finding(i + 1, each)) }
            @if findings.len() > MOST_FINDINGS {
                p .notice { "These are the first " (MOST_FINDINGS) "; --json prints them all." }
            }
            @for (i, table) in items(&report["strategies"]).iter().take(MOST_FINDINGS).enumerate() {
                h2 { "Term " (i + 1) " under each strategy" }
                (outcomes(table))
            }
            div .counts { @for (title, key) in counts { (tally(title, &report[key])) } }
        }
    };
    let title = "lamcheck report".to_owned();
    Page { title, style: include_str!("html.css"), controls: html! {}, body, program: None }.text()
}

fn finding(number: usize, finding: &Value) -> Markup {
    let has = |key: &str| !text(&finding[key]).is_empty();
    let headline = ["kind", "law", "evaluator"].into_iter().filter(|key| has(key));
    let shown = [("Term", "term"), ("Expected", "expected"), ("Actual", "actual")];
    let after = [("Diagnosis", "diagnosis"), ("Replay", "replay")];
    let folded = [("Program given to the target", "program"), ("Proof", "proof")];
    html! {
        article {
            h3 {
                "Finding " (number)
                @for key in headline { " · " (text(&finding[key])) }
                @for key in ["case", "nodes"].into_iter().filter(|key| has(key)) {
                    small { (key) " " (text(&finding[key])) }
                }
            }
            @if has("explanation") { p .explanation { (text(&finding["explanation"])) } }
            @if finding["cause"].is_object() && !has("diagnosis") {
                p .explanation { "It needs " (text(&finding["cause"]["needs"])) " (" (text(&finding["cause"]["clause"])) ")" }
            }
            dl {
                @for (title, key) in shown.iter().chain(after.iter().filter(|(_, key)| has(key))) {
                    dt { (title) }
                    dd .code .(key) { (text(&finding[key])) }
                }
            }
            (tally("Bindings", &finding["bindings"]))
            @if finding["outcomes"].as_object().is_some_and(|outcomes| !outcomes.is_empty()) {
                details { summary { "Each evaluator" } (outcomes(&finding["outcomes"])) }
            }
            @for (title, key) in folded.iter().filter(|(_, key)| has(key)) {
                details { summary { (title) } div .code .listing { (text(&finding[key])) } }
            }
        }
    }
}

/// An object whose values are as `eval --json` prints them.
fn outcomes(table: &Value) -> Markup {
    html! {
        table {
            tr { th {} th { "Outcome" } th { "Result" } th { "Output" } th { "β steps" } }
            @for (name, outcome) in table.as_object().into_iter().flatten() {
                tr {
                    th { (legible::line(name)) }
                    td { (text(outcome.get("error").unwrap_or(&outcome["outcome"]))) }
                    td .code { (text(outcome.get("value").unwrap_or(&outcome["message"]))) }
                    td .code { (text(&outcome["output"])) }
                    td { (text(&outcome["betas"])) }
                }
            }
        }
    }
}

fn tally(title: &str, counts: &Value) -> Markup {
    html! {
        @if let Some(counts) = counts.as_object().filter(|counts| !counts.is_empty()) {
            table {
                caption { (title) }
                @for (name, count) in counts { tr { th { (legible::line(name)) } td { (text(count)) } } }
            }
        }
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// Any value as text of a bounded length, with nothing invisible in it.
fn text(value: &Value) -> String {
    let single = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Number(n) if let Some(real) = n.as_f64().filter(|_| n.is_f64()) => {
            format!("{real:.2}")
        }
        other => other.to_string(),
    };
    let whole = match value {
        Value::Array(items) => items.iter().map(single).collect::<Vec<_>>().join(", "),
        _ => single(value),
    };
    let (kept, rest) = whole.split_at(whole.floor_char_boundary(MOST_BYTES));
    match rest.len() {
        0 => legible::block(kept),
        more => format!("{}\n[{more} more bytes; --json prints them]", legible::block(kept)),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn whatever_a_target_prints_stays_text() {
        let hostile = "\"'><img src=x onerror=alert(1)>\u{1b}[2J\u{202e}";
        let keys = [
            "term",
            "program",
            "expected",
            "actual",
            "replay",
            "kind",
            "explanation",
            "proof",
            "law",
        ];
        let mut finding: Value = keys.iter().map(|key| (*key, hostile)).collect();
        finding["diagnosis"] = json!([hostile]);
        let page = page(&json!({
            "verdict": "disagree", "target": hostile, "skipped_features": [hostile],
            "outcomes": {hostile: 1}, "findings": [finding],
        }));
        let escaped = r"&quot;'&gt;&lt;img src=x onerror=alert(1)&gt;\x1b;[2J\x202e;";
        assert_eq!(page.matches(escaped).count(), keys.len() + 4);
        assert!(!page.contains("<img") && !page.contains(['\u{1b}', '\u{202e}']));
    }

    #[test]
    fn a_flood_is_cut_with_a_way_to_get_the_rest() {
        let mut findings = vec![json!({"term": "x"}); MOST_FINDINGS + 5];
        findings[0]["actual"] = "é".repeat(MOST_BYTES).into();
        let page = page(&json!({"findings": findings}));
        assert_eq!(page.matches("<article>").count(), MOST_FINDINGS);
        assert!(page.contains("[20000 more bytes; --json prints them]"));
        assert!(page.contains("Findings: 205") && page.contains("--json prints them all"));
    }

    #[test]
    fn json_of_any_shape_gives_a_page() {
        for report in [json!(null), json!([1]), json!({"findings": [1, null, []], "rules": 3})] {
            assert!(page(&report).ends_with("</html>\n"));
        }
    }
}
