//! What a release has written opens in every later one. `stored/` has a folder for each version of
//! the formats, whose files are never changed.

use crate::binary::lamcheck;

fn stored(name: &str) -> String {
    format!("{}/tests/stored/1/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn golden_files_pass() {
    assert_eq!(lamcheck(&["corpus", &stored("golden.yaml")]).result(), (0, "6 passed, 0 failed\n"));
}

#[test]
fn profiles_are_read_whole() {
    let file = lamcheck_corpus::TargetFile::parse(
        &std::fs::read_to_string(stored("profile.yaml")).unwrap(),
    )
    .unwrap();
    let profile = file.profile(file.dialect.unwrap());
    assert_eq!(
        (file.command, file.features, file.timeout.unwrap().as_secs()),
        (vec!["my-lisp".into(), "{}".into()], vec!["-tail-calls".into()], 10)
    );
    assert_eq!(
        [profile.errors.len(), profile.prompts.len(), profile.rename.len(), profile.traits.len()],
        [1, 2, 1, 3]
    );
    assert_eq!(
        (profile.prints, profile.strategy),
        (lamcheck::Prints::Value, lamcheck::Strategy::Name)
    );
    assert!(profile.prelude.contains("zero?"));
}

#[test]
fn derivations_and_steps_verify() {
    for (name, count) in [("derivations.json", 4), ("steps.json", 3)] {
        let ran = lamcheck(&["verify", &stored(name)]);
        assert_eq!((ran.code, ran.out.lines().count()), (0, count), "{ran:?}");
    }
}

#[test]
fn reports_merge() {
    for (name, code, findings) in [("check.json", 0, 0), ("diff.json", 1, 1)] {
        let ran = lamcheck(&["merge", &stored(name)]);
        let report = &ran.json()[0];
        assert_eq!((ran.code, report["findings"].as_array().unwrap().len()), (code, findings));
        assert_eq!(report["cases"], 100);
    }
}
