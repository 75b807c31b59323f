//! The documents of `prove`, `step` and `check`, as far as they can be judged with no other program.

use std::fs;

use crate::binary::{Ran, lamcheck};
use crate::specimens::{FIBONACCI, MARKUP, arguments};

fn run(command: &str, flags: &str, program: &str) -> Ran {
    lamcheck(&arguments(command, flags, program))
}

/// The text of each `text` element.
fn svg_texts(svg: &str) -> Vec<String> {
    let picture = roxmltree::Document::parse(svg).unwrap();
    let texts = picture.descendants().filter(|node| node.has_tag_name("text"));
    texts
        .map(|t| t.descendants().filter(|n| n.is_text()).filter_map(|n| n.text()).collect())
        .collect()
}

#[test]
fn splitting_a_tree_loses_no_judgment_at_any_width() {
    for (flags, program) in crate::specimens::all() {
        let json = run("prove --json", flags, &program);
        let judgments: usize =
            json.json().iter().map(|p| p["judgments"].as_array().unwrap().len()).sum();
        for width in [0, 70, 100_000] {
            let document = |format: &str| {
                let ran = run(&format!("prove --width {width} --format {format}"), flags, &program);
                assert_eq!(ran.code, json.code, "{program}: {}", ran.err);
                ran.out
            };
            assert_eq!(document("latex").matches(r"\infer{").count(), judgments, "{program}");
            assert_eq!(document("typst").matches("infer(\"").count(), judgments, "{program}");
            let texts = svg_texts(&document("svg"));
            let is_label = |t: &&String| t.starts_with(['B', '✗']) || *t == "unfinished";
            assert_eq!(texts.iter().filter(is_label).count(), judgments, "{program}");
        }
    }
}

#[test]
fn each_part_is_cited_once_and_defined_later_in_order() {
    let latex = run("prove --format latex --dialect scheme", "--limit 300", FIBONACCI).out;
    let (mut cited, mut defined) = (0, 0);
    for line in latex.lines() {
        let Some((_, rest)) = line.split_once(r"\mathcal{D}_{") else { continue };
        let counter = if line.contains(r"\hypo") { &mut cited } else { &mut defined };
        *counter += 1;
        assert!(rest.starts_with(&format!("{counter}}}")), "{line}");
        assert!(defined <= cited);
    }
    assert!(cited > 20 && defined == cited, "{cited} {defined}");
}

#[test]
fn markup_is_text_in_svg() {
    let svg = run("prove --format svg --width 300 --dialect scheme", "", MARKUP).out;
    assert_eq!(svg_texts(&svg), [format!("⊢ {MARKUP} ⇓ {MARKUP}"), "B-Value".into()]);
}

#[test]
fn a_large_proof_is_cut_and_says_how_to_get_the_rest() {
    for format in ["latex", "typst", "svg", "html --limit 500"] {
        let ran = run("prove --dialect scheme --format", format, FIBONACCI);
        assert_eq!(ran.code, 0);
        assert!(ran.err.contains("showing 500 of 12191 judgments"), "{}", ran.err);
        assert!(ran.err.contains("--limit none") && ran.out.contains("500 of 12191"));
    }
    let whole = run("prove --dialect scheme --format latex", "--limit none", FIBONACCI);
    assert_eq!((whole.out.matches(r"\infer{").count(), whole.err.as_str()), (12191, ""));
}

#[test]
fn a_cut_proof_defines_just_the_names_that_it_uses() {
    let program = r"let long_name_one = 1; long_name_two = 2; long_name_three = 3 in 0";
    let names = |limit| {
        let texts = svg_texts(&run("prove --format svg --limit", limit, program).out);
        texts.into_iter().filter(|text| text.ends_with(" =") && text.starts_with('ρ')).count()
    };
    // The environment with two bindings has exactly 32 characters, so only the third is named.
    assert_eq!([names("5"), names("none")], [0, 1]);
}

#[test]
fn a_long_reduction_is_cut_but_keeps_its_result() {
    let ran = run("step --dialect scheme --format latex", "--limit 3", FIBONACCI);
    assert_eq!((ran.code, ran.out.matches(r"\longrightarrow").count()), (0, 3));
    assert!(ran.err.contains("after step 3") && ran.out.contains(r"\mbox{377}"), "{ran:?}");
}

#[test]
fn latex_underlines_the_redex_of_each_step() {
    let latex = run("step --format latex", "", r"iszero ((\x. x) (pred 1))").out;
    let redexes = latex.split(r"\smash{").skip(1).map(|rest| rest.split('}').next().unwrap());
    assert_eq!(Vec::from_iter(redexes), ["pred 1", r"($\lambda$x. x) 0", "iszero 0"]);
}

#[test]
fn a_term_with_no_derivation_gives_no_document() {
    let ran = run("prove --format html --fuel 9", "", r"(\x. x x) (\x. x x)");
    assert_eq!(ran.result(), (3, ""));
}

#[test]
fn flags_that_would_do_nothing_are_refused() {
    for command in [
        "prove --standalone",
        "prove --format numbered --limit 5",
        "prove --format svg --limit 0",
        "prove --format svg --json",
        "step --standalone",
        "step --format html --json",
    ] {
        assert_eq!(run(command, "", "0").result(), (2, ""), "{command}");
    }
}

#[test]
fn a_report_is_written_beside_the_results_and_never_over_the_input() {
    let folder = tempfile::tempdir().unwrap();
    let [input, page] =
        ["a.lam", "a.html"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&input, "pred 1").unwrap();
    let ran = lamcheck(&["check", &input, "--report", &page]);
    assert!(ran.code == 0 && ran.out.starts_with("agree"), "{ran:?}");
    assert!(fs::read_to_string(&page).unwrap().contains(r#"data-verdict="agree""#));

    assert_eq!(lamcheck(&["check", &input, "--report", &input]).code, 2);
    assert_eq!(lamcheck(&["check", &input, "--report", &page, "-o", &page]).code, 2);
    assert_eq!(fs::read_to_string(&input).unwrap(), "pred 1");
}

#[test]
fn the_picture_in_the_manual_is_what_its_command_makes() {
    let manual = include_str!("../../docs/proofs.md");
    let command = manual.lines().find_map(|line| line.strip_suffix(" -o docs/pictures/proof.svg"));
    let words = shlex::split(command.unwrap()).unwrap();
    let ran = lamcheck(&words[1..].iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(ran.out, include_str!("../../docs/pictures/proof.svg").replace('\r', ""));
}

#[test]
fn the_extension_of_the_output_chooses_the_format() {
    let folder = tempfile::tempdir().unwrap();
    for (command, name, format) in
        [("prove", "a.svg", "svg"), ("prove", "a.JSON", "json"), ("step", "a.tex", "latex")]
    {
        let path = folder.path().join(name);
        assert_eq!(lamcheck(&[command, "-e", "pred 1", "-o", path.to_str().unwrap()]).code, 0);
        assert_eq!(
            std::fs::read_to_string(path).unwrap(),
            lamcheck(&[command, "-e", "pred 1", "--format", format]).out
        );
    }
    assert_eq!(
        lamcheck(&["prove", "-e", "0", "-o", folder.path().join("a.pdf").to_str().unwrap()]).code,
        2
    );
}
