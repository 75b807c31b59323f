//! `check` on the models of `benches/models/`, and on the bugs that are planted in them.

use serde_json::Value;

use crate::binary::lamcheck;

const MODELS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/models");

/// The exit code and the findings.
fn check(file: &str, cases: &str) -> (i32, Vec<Value>) {
    let path = format!("{MODELS}/{file}");
    let ran = lamcheck(&["check", &path, "--seed=1", "--jobs=1", "--cases", cases, "--json"]);
    (ran.code, ran.json()[0]["findings"].as_array().unwrap().clone())
}

#[test]
fn each_bug_is_found_and_shrunk_to_at_most_one_and_a_half_times_the_smallest_size() {
    let rows: Vec<_> = include_str!("../../benches/models/bugs.tsv").lines().skip(1).collect();
    assert_eq!(rows.len(), 30);
    for row in rows {
        let cells: Vec<_> = row.split('\t').collect();
        let (file, smallest) = (cells[0], cells[3].parse::<u64>().unwrap());
        let (code, findings) = check(file, "10000");
        assert_eq!(code, 1, "{file}");
        let nodes = findings.iter().map(|finding| finding["nodes"].as_u64().unwrap()).min();
        assert!(2 * nodes.unwrap() <= 3 * smallest, "{row}: {findings:?}");
    }
}

#[test]
fn the_right_models_raise_no_alarm() {
    for file in ["stlc.rules", "stlc-sub.rules", "poly-stlc.rules", "rbtrees.rules"] {
        assert_eq!(check(file, "2000"), (0, vec![]), "{file}");
    }
}
