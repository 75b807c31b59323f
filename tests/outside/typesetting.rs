//! The real pdfLaTeX and Typst compile what `prove` and `step` write, and Poppler reads it back.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::specimens::{FIBONACCI, MARKUP, arguments};

/// 2 cm, less a point for rounding.
const MARGIN: f32 = 55.7;

fn source(command: &str, flags: &str, program: &str) -> String {
    let ran = crate::binary::lamcheck(&arguments(command, flags, program));
    assert!(ran.code < 2, "{ran:?}");
    ran.out
}

fn output(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let ran = Command::new(program).args(arguments).current_dir(folder).output().expect(program);
    let text = String::from_utf8_lossy(&[ran.stdout, ran.stderr].concat()).into_owned();
    assert!(ran.status.success(), "{text}");
    text
}

/// The words of `a.pdf`, after checking that none is in a margin.
fn words(folder: &Path) -> Vec<String> {
    let boxes = output(folder, "pdftotext", &["-q", "-raw", "-bbox", "a.pdf", "-"]);
    let boxes = boxes[boxes.find("<doc>").unwrap()..boxes.find("</body>").unwrap()]
        .replace(char::is_control, "");
    let boxes = roxmltree::Document::parse(&boxes).unwrap();
    let number = |node: roxmltree::Node, key| node.attribute(key).unwrap().parse::<f32>().unwrap();
    let words = boxes.descendants().filter(|node| node.has_tag_name("word")).map(|word| {
        let (page, text) = (word.parent().unwrap(), word.text().unwrap_or_default());
        assert!(number(word, "xMin") > MARGIN, "{text}");
        assert!(number(word, "xMax") < number(page, "width") - MARGIN, "{text}");
        assert!(number(word, "yMin") < number(page, "height") - MARGIN, "{text}");
        text.to_owned()
    });
    words.collect()
}

fn pdflatex(source: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.tex"), source).unwrap();
    output(folder.path(), "pdflatex", &["-halt-on-error", "-no-shell-escape", "a.tex"]);
    let log = String::from_utf8_lossy(&fs::read(folder.path().join("a.log")).unwrap()).into_owned();
    let flaws = ["Overfull", "Missing character", "Warning"];
    assert_eq!(log.lines().find(|line| flaws.iter().any(|flaw| line.contains(flaw))), None);
    words(folder.path())
}

fn typst(source: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.typ"), source).unwrap();
    // PDF/A forbids the glyph that stands for a missing one.
    let script = "import typst
_, warnings = typst.compile_with_warnings(
    'a.typ', output='a.pdf', ignore_system_fonts=True, pdf_standards='a-2b', timestamp=0)
assert not warnings, warnings";
    output(folder.path(), "python3", &["-c", script]);
    words(folder.path())
}

/// How many rules are named with `prefix`. Small capitals may read back in either case.
fn labels(words: &[String], prefix: &str) -> usize {
    words.iter().map(|word| word.matches(prefix).count()).sum()
}

fn each_proof_is_typeset_whole(format: &str, compile: fn(&str) -> Vec<String>) {
    let command = format!("prove --standalone --format {format}");
    for (flags, program) in crate::specimens::all() {
        let rules = source("prove --format numbered", flags, &program).matches("  B-").count();
        assert_eq!(labels(&compile(&source(&command, flags, &program)), "B-"), rules, "{program}");
    }
    for flags in ["", "--limit 60 --width 40", "--limit 200 --width 400"] {
        let words = compile(&source(&format!("{command} --dialect scheme"), flags, FIBONACCI));
        assert!(words.concat().contains("--limitnone"), "{flags}");
    }
}

fn has_markup(words: &[String]) -> bool {
    // Poppler gives the typewriter font's straight quote and grave accent several names.
    let bare = |text: &str| text.replace([' ', '\'', '`', '’', '‘'], "");
    bare(&words.concat()).contains(&bare(MARKUP))
}

#[test]
#[ignore = "needs pdflatex with ebproof, and pdftotext"]
fn pdflatex_fits_every_kind_of_proof_on_its_pages() {
    each_proof_is_typeset_whole("latex", pdflatex);
}

#[test]
#[ignore = "needs the Python package typst, and pdftotext"]
fn typst_fits_every_kind_of_proof_on_its_pages() {
    each_proof_is_typeset_whole("typst", typst);
}

#[test]
#[ignore = "needs pdflatex, and pdftotext"]
fn pdflatex_fits_every_kind_of_reduction_on_its_pages() {
    for (flags, program) in
        crate::specimens::all().iter().filter(|(flags, _)| !flags.contains("subst"))
    {
        let steps = source("step --json", flags, program).matches(r#"{"rule":"E-"#).count();
        let latex = source("step --standalone --format latex", flags, program);
        assert_eq!(labels(&pdflatex(&latex), "E-"), steps, "{program}");
    }
}

#[test]
#[ignore = "needs pdflatex with ebproof, the Python package typst, and pdftotext"]
fn markup_is_printed_and_not_obeyed() {
    let flags = "--standalone --dialect scheme";
    assert!(has_markup(&pdflatex(&source("prove --format latex", flags, MARKUP))));
    assert!(has_markup(&typst(&source("prove --format typst", flags, MARKUP))));
    let program = format!("(car (list {MARKUP}))");
    assert!(has_markup(&pdflatex(&source("step --format latex", flags, &program))));
}

#[test]
#[ignore = "needs pdflatex with ebproof, the Python package typst, and pdftotext"]
fn two_fragments_fit_a_default_document() {
    let fragment = |command| source(command, "--dialect scheme --limit 80", FIBONACCI);
    let (proof, steps) = (fragment("prove --format latex"), fragment("step --format latex"));
    let words = pdflatex(&format!(
        r"\documentclass{{article}}\usepackage{{ebproof}}\begin{{document}}
          Before {proof}{proof}{steps} after\end{{document}}"
    ));
    assert_eq!((labels(&words, "B-"), labels(&words, "E-")), (160, 80));
    let proof = fragment("prove --format typst");
    assert_eq!(labels(&typst(&format!("Before\n{proof}{proof}after")), "B-"), 160);
}

#[test]
#[ignore = "needs pdflatex, the Python package typst, and pdftotext"]
fn each_shipped_language_fits_its_pages_with_all_its_rules() {
    for language in crate::binary::lamcheck(&["languages", "--json"]).json() {
        let name = language["name"].as_str().unwrap();
        let text =
            |flags: &[&str]| crate::binary::lamcheck(&[&["languages", name], flags].concat()).out;
        let rules = text(&[]).matches("[B-").count();
        assert_eq!(
            labels(&pdflatex(&text(&["--standalone", "--format", "latex"])), "B-"),
            rules,
            "{name}"
        );
        assert_eq!(
            labels(&typst(&text(&["--standalone", "--format", "typst"])), "B-"),
            rules,
            "{name}"
        );
        let fragment = text(&["--format", "latex"]);
        pdflatex(&format!(
            r"\documentclass{{article}}\begin{{document}}{fragment}{fragment}\end{{document}}"
        ));
    }
}
