//! `-` in place of an output file.
#![cfg(unix)]

use crate::scripts::in_folder;

/// A `diff` with one finding.
const DIFF: &str = r#"diff --features + -e 555"#;
const TARGET: &str = r#"-- sh -c '"$0" eval --dialect scheme "$1" | sed s/555/0/' "$0" {}"#;

#[test]
fn a_dash_gives_standard_output_to_that_document_alone() {
    let page = ["<!doctype html>", "</html>"];
    for (command, code, [start, end]) in [
        ("check -e 0 --report -".to_owned(), 0, page),
        (r#"check -e 0 --json | "$0" merge - --report -"#.to_owned(), 0, page),
        (format!("{DIFF} --report - {TARGET}"), 1, page),
        (format!("{DIFF} --junit - {TARGET}"), 1, ["<?xml", "</testsuites>"]),
        (format!("{DIFF} --save - {TARGET}"), 1, ["version: 1", "output: ''"]),
        ("check -e 0 --save -".to_owned(), 0, ["version: 1", "cases: []"]),
    ] {
        // A file of that name is neither read nor written.
        let ran = in_folder(&format!(
            r#"echo [ > ./-; "$0" {command}; code=$?; [ "$(cat ./*)" = [ ] && exit $code; exit 9"#
        ));
        let document = ran.out.trim_end().to_lowercase();
        assert!(document.starts_with(start) && document.ends_with(end), "{command}: {ran:?}");
        assert!(ran.code == code && ran.err.contains("agree"), "{command}: {ran:?}");
    }
}

#[test]
fn the_results_can_go_to_a_file_beside_a_dash() {
    let ran = in_folder(r#""$0" check -e 0 --json -o a --report - > b; cat a"#);
    assert!(ran.json()[0]["verdict"] == "agree" && ran.err.is_empty(), "{ran:?}");
}

#[test]
fn two_documents_cannot_share_standard_output() {
    for command in [
        "check --report - --save -",
        "check --report - --json",
        "check --report - -o -",
        "diff --junit - --report - -- false",
        "corpus --junit - --json",
        "merge - --report - -o -",
    ] {
        let ran = in_folder(&format!(r#""$0" {command}"#));
        assert!(ran.result() == (2, "") && ran.err.contains("one document"), "{command}: {ran:?}");
    }
}
