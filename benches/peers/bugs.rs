//! Finding the bugs of `benches/models/`, beside PLT Redex, and finding none in the right models.

use serde_json::Value;

use crate::Measured;
use crate::stopwatch::{LAMCHECK, ending_with, process};

const BENCHES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches");
const SEEDS: usize = 5;
/// The CPU seconds that each of Redex's two generators has for a bug, unless the variable says.
const REDEX_CAP: (&str, &str) = ("LAMCHECK_REDEX_SECONDS", "25");

/// What `check` took to report a bug.
struct Hunt {
    seconds: f64,
    nodes: u64,
}

pub fn measure() -> Measured {
    let cap = std::env::var(REDEX_CAP.0).unwrap_or_else(|_| REDEX_CAP.1.into());
    println!("  {:12} {:^21}  {:^16}  Redex", "", "lamcheck's time", "nodes");
    println!("  {:12} {:>10} {:>10}  {:>7} {:>8}", "", "median", "most", "most", "smallest");
    for row in include_str!("../models/bugs.tsv").lines().skip(1) {
        let [file, _, _, smallest, redex_smallest] = row.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("bugs.tsv has the row `{row}`").into());
        };
        let (bug, smallest) = (file.trim_end_matches(".rules"), smallest.parse::<u64>()?);
        let mut hunts = (1..=SEEDS).map(|seed| hunt(bug, seed)).collect::<Measured<Vec<_>>>()?;
        hunts.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let [median, most] = [SEEDS / 2, SEEDS - 1].map(|rank| hunts[rank].seconds * 1e3);
        let nodes = hunts.iter().map(|hunt| hunt.nodes).fold(0, u64::max);
        let verdict = if most <= 1e3 && 2 * nodes <= 3 * smallest { "met" } else { "SHORT" };
        let theirs = redex(bug, &cap, redex_smallest)?;
        println!(
            "  {bug:12} {median:7.0} ms {most:7.0} ms  {nodes:7} {smallest:8}  {theirs:52}  {verdict}"
        );
    }
    Ok(())
}

pub fn measure_right_models() -> Measured {
    for model in ["stlc", "stlc-sub", "poly-stlc", "rbtrees"] {
        let (_, report) = check(model, 1, 0)?;
        println!("  {model:12} no alarm in a minute, on {} cases", report["cases"]);
    }
    Ok(())
}

/// The seconds and the report of `check` on one core, which has a minute and must exit with `code`.
fn check(model: &str, seed: usize, code: i32) -> Measured<(f64, Value)> {
    let (file, seed) = (format!("{BENCHES}/models/{model}.rules"), seed.to_string());
    let words = [LAMCHECK, "check", &file, "--seed", &seed, "--jobs=1", "--time=60s", "--json"];
    let ran = ending_with(code, &words)?;
    Ok((ran.seconds, serde_json::from_str(&ran.output)?))
}

fn hunt(bug: &str, seed: usize) -> Measured<Hunt> {
    let (seconds, report) = check(bug, seed, 1)?;
    let findings = report["findings"].as_array().into_iter().flatten();
    let nodes = findings.filter_map(|finding| finding["nodes"].as_u64()).min();
    Ok(Hunt { seconds, nodes: nodes.ok_or(format!("{bug} has no finding"))? })
}

fn redex(bug: &str, cap: &str, smallest: &str) -> Measured<String> {
    let script = format!("{BENCHES}/peers/bugs.rkt");
    let hit: Value = serde_json::from_str(&process(1, &["racket", &script, cap, bug])?.output)?;
    Ok(match (hit["seconds"].as_f64(), hit["generator"].as_str()) {
        (Some(seconds), Some(generator)) => {
            format!("{seconds:6.2} s by {generator}, size {} (smallest {smallest})", hit["size"])
        }
        _ => format!("none in {cap} s"),
    })
}
