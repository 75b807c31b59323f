//! The commands in the README and the manual print what those pages say.

use std::fs;
use std::path::Path;

#[test]
fn each_console_example_is_true() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut examples = 0;
    for page in pages.chain([root.join("README.md")]).filter(|page| page.is_file()) {
        let text = fs::read_to_string(&page).unwrap().replace('\r', "");
        let blocks =
            text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("$ lamcheck ").skip(1)) {
            let (command, expected) = example.split_once('\n').unwrap();
            let words = shlex::split(command).unwrap();
            let ran =
                crate::binary::lamcheck(&words.iter().map(String::as_str).collect::<Vec<_>>());
            assert_eq!(ran.out, expected, "{}: {command}\n{}", page.display(), ran.err);
            examples += 1;
        }
    }
    assert!(examples >= 10, "only {examples} examples were found");
}
