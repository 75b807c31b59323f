//! Long campaigns: shards, merging, and interruption.

use std::process::Command;

use serde_json::{Value, json};

use crate::binary::{LAMCHECK, Ran, lamcheck, with_input};
#[cfg(unix)]
use crate::{scripts::in_folder, signals::heed_signals};

fn report(flags: &str) -> String {
    lamcheck(
        &flags
            .split(' ')
            .map(|word| if word == "SELF" { LAMCHECK } else { word })
            .collect::<Vec<_>>(),
    )
    .out
}

fn merge(reports: &[&str]) -> Ran {
    with_input(&["merge", "-"], reports.concat().as_bytes())
}

/// `report` without its time, and with its means rounded.
fn timeless(report: &str) -> Value {
    let mut report: Value = serde_json::from_str(report).unwrap();
    report["seconds"].take();
    for key in ["mean_nodes", "mean_betas"] {
        report[key] = json!(format!("{:.6}", report[key].as_f64().unwrap()));
    }
    report
}

#[test]
fn merged_shards_are_the_whole_campaign() {
    for flags in [
        "check --json SHARD --seed 3 --cases 1000",
        "check --json SHARD --seed 3 --cases 2",
        "check --json SHARD --pure --exhaustive 9",
        "check --json SHARD --seed 3 --cases 200 --dialect scheme",
        "diff --json SHARD --seed 3 --cases 300 --dialect lambda -- SELF eval --each-line {}",
    ] {
        let [whole, a, b, c] = ["1/1", "3/3", "1/3", "2/3"]
            .map(|shard| report(&flags.replace("SHARD", &format!("--shard {shard}"))));
        let merged = merge(&[&a, &b, &c]);
        assert_eq!((merged.code, timeless(&merged.out)), (0, timeless(&whole)), "{flags}");
    }
}

#[test]
fn shards_that_do_not_make_a_whole_are_refused() {
    let shard = |flags: &str| report(&format!("check --json --cases 20 {flags}"));
    let first = shard("--seed 1 --shard 1/2");
    for (second, says) in [
        (String::new(), "missing shards, 1 in all: 2/2"),
        (first.clone(), "given twice"),
        (shard("--seed 1 --shard 2/3"), "not one of 1/2 to 2/2"),
        (shard("--seed 2 --shard 2/2"), r#""seed" is 1 in <stdin>, and 2"#),
        (shard("--seed 1 --shard 2/2 --size 9"), r#""size""#),
        (shard("--seed 1 --shard 2/2 --law agreement"), r#""laws""#),
        (shard("--seed 1 --shard 2/2 --fuel 9"), r#""fuel""#),
        (first[..200].to_owned(), "is not a report"),
        (first.replace(r#""version":1"#, r#""version":2"#), "upgrade lamcheck"),
    ] {
        let ran = merge(&[&first, &second]);
        assert!(ran.code == 2 && ran.out.is_empty() && ran.err.contains(says), "{says}: {ran:?}");
    }
}

#[test]
fn a_finding_or_an_interruption_in_one_shard_decides_the_verdict() {
    let [first, second] =
        [1, 2].map(|part| report(&format!("check --json --cases 20 --seed 1 --shard {part}/2")));
    let found =
        merge(&[&first, &second.replace(r#""findings":[]"#, r#""findings":[{"term":"0"}]"#)]);
    assert_eq!((found.code, &found.json()[0]["findings"]), (1, &json!([{"term": "0"}])));
    let cut_short =
        merge(&[&first, &second.replace(r#""interrupted":false"#, r#""interrupted":true"#)]);
    assert_eq!((cut_short.code, &cut_short.json()[0]["verdict"]), (3, &json!("inconclusive")));
}

#[cfg(unix)]
#[test]
fn a_terminal_shows_progress_and_ctrl_c_gives_the_report_so_far() {
    heed_signals();
    let mut command = Command::new(LAMCHECK);
    command.args(["check", "--cases", "9000000000", "--jobs", "1"]).env("TERM", "xterm");
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    terminal.exp_regex(r"[1-9][0-9,]*/9,000,000,000 cases").unwrap();
    terminal.send_control('c').unwrap();
    let rest = terminal.exp_eof().unwrap();
    assert!(
        rest.contains("inconclusive: ")
            && rest.contains("until interrupted")
            && rest.contains("compared"),
        "{rest}"
    );
}

/// The manual, with campaigns that are short enough for a test.
#[cfg(unix)]
fn manual() -> String {
    include_str!("../../docs/campaigns.md").replace("--cases 200000", "--cases 80")
}

/// The report that `recipe` prints, in a project that has a right interpreter and other JSON.
#[cfg(unix)]
fn followed(recipe: &str) -> Value {
    let ran = in_folder(&format!(
        r#"set -e; PATH="${{0%/*}}:$PATH"; echo '{{}}' > package.json
        printf '#!/bin/sh\nexec lamcheck eval --dialect scheme "$1"' > my-scheme; chmod +x my-scheme
        {recipe}"#
    ));
    assert_eq!(ran.code, 0, "{recipe}: {ran:?}");
    ran.json().remove(0)
}

#[cfg(unix)]
#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_runs_the_shards_as_the_manual_says() {
    let manual = manual();
    let recipes = manual.split("```sh\n").filter(|block| block.starts_with("parallel"));
    let reports = recipes.map(|block| followed(block.split("```").next().unwrap()));
    let [check, diff] = &reports.collect::<Vec<_>>()[..] else { panic!("{manual}") };
    assert_eq!((&check["verdict"], &check["cases"]), (&json!("agree"), &json!(173_442)));
    assert_eq!((&diff["verdict"], &diff["target"]), (&json!("agree"), &json!("./my-scheme {}")));
}

#[cfg(unix)]
#[test]
fn the_commands_of_the_workflow_merge_its_shards_and_no_other_json() {
    let manual = manual().replace("${{ matrix.part }}", "$part");
    let steps = manual.lines().filter_map(|line| line.trim().strip_prefix("- run: lamcheck"));
    let [shard, merge] = steps.collect::<Vec<_>>()[..] else { panic!("{manual}") };
    let recipe = format!("for part in 1 2 3 4; do lamcheck{shard}; done; lamcheck{merge}");
    assert_eq!(followed(&recipe)["verdict"], "agree");
}
