//! `lamcheck languages`

use std::fs;

use crate::binary::lamcheck;

#[test]
fn each_listed_language_is_printed_as_its_file_has_it() {
    let listed = lamcheck(&["languages", "--json"]).json();
    assert_eq!(listed.len(), lamcheck(&["languages"]).out.lines().count());
    for language in listed {
        let (name, summary) =
            (language["name"].as_str().unwrap(), language["summary"].as_str().unwrap());
        let file = fs::read_to_string(format!(
            "{}/rules/languages/{name}.rules",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap();
        assert!(file.starts_with(&format!("# {summary}")));
        assert_eq!(lamcheck(&["languages", name]).result(), (0, &*file));
    }
}

#[test]
fn ascii_spellings_are_typeset_as_their_symbols() {
    let page = lamcheck(&["languages", "imp", "--format", "html"]).out;
    let (seq, sum) =
        ("⟨<var>c</var><sub>2</sub>, <var>s</var>′⟩ ⇓ <var>s</var>′′", "A⟦<var>a</var>⟧");
    assert!([seq, sum, " ↦ ", " ≤ ", "∅"].iter().all(|part| page.contains(part)), "{page}");
    assert!(!lamcheck(&["languages", "miniml", "--format", "html"]).out.contains('⟦'));
}

#[test]
fn a_file_is_typeset_with_what_it_extends_in_the_format_of_the_output() {
    let folder = tempfile::tempdir().unwrap();
    let [rules, tex] =
        ["a.rules", "a.tex"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&rules, "language a extends stlc\nremove T-Var\n").unwrap();
    assert_eq!(lamcheck(&["languages", &rules, "-o", &tex]).code, 0);
    let source = fs::read_to_string(tex).unwrap();
    assert!(source.contains(r"\lcRule{T-App}") && !source.contains("T-Var"), "{source}");
    assert_eq!(lamcheck(&["languages", &rules, "-o", &rules]).code, 2);
}

#[test]
fn flags_that_do_not_fit_are_refused() {
    let wrong: [&[&str]; 4] = [
        &["scheme"],
        &["--format", "latex"],
        &["imp", "--standalone"],
        &["imp", "--json", "--format", "html"],
    ];
    wrong.iter().for_each(|flags| {
        assert_eq!(lamcheck(&[&["languages"], *flags].concat()).result(), (2, ""))
    });
}
