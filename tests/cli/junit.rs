//! `--junit`: the XML is well-formed, keeps its text, and never shows a lost run as a pass.
#![cfg(unix)]

use roxmltree::Document;

use crate::binary::Ran;
use crate::scripts::in_folder;
use crate::signals::heed_signals;

/// `corpus --junit -` on the Scheme `cases`, followed by the shell's `words`.
fn graded(cases: &str, words: &str) -> Ran {
    in_folder(&format!(
        "cat > a.yaml <<'END'\n{{version: 1, dialect: scheme, cases: [{cases}]}}\nEND
        \"$0\" corpus a.yaml --junit - {words}"
    ))
}

/// The exit code, and how many failures and errors there are, which the root must state.
fn outcome(ran: &Ran) -> (i32, [usize; 2]) {
    let xml = Document::parse(&ran.out).unwrap_or_else(|error| panic!("{error}: {ran:?}"));
    let counts = ["failure", "error"].map(|tag| {
        let count = xml.descendants().filter(|node| node.has_tag_name(tag)).count();
        assert_eq!(xml.root_element().attribute(&*format!("{tag}s")), Some(&*count.to_string()));
        count
    });
    (ran.code, counts)
}

const ONE: &str = "{name: one, term: 1, value: 1}";
const RIGHT: &str = r#"-- "$0" eval --dialect scheme {}"#;

#[test]
fn a_run_without_a_verdict_has_an_error() {
    for (cases, words, expected) in [
        (ONE, RIGHT, (0, [0, 0])),
        ("{name: a, term: 1, value: 2}", RIGHT, (1, [1, 0])),
        (ONE, "-- false", (1, [1, 1])),
        ("{name: a, term: (car 1), error: wrong-type}", "-- false", (3, [0, 1])),
        ("{name: a, term: car, value: '#<procedure>'}", RIGHT, (3, [0, 1])),
        (ONE, "--dialect lambda -- false", (3, [0, 1])),
        ("", "", (3, [0, 1])),
    ] {
        assert_eq!(outcome(&graded(cases, words)), expected, "{cases} {words}");
    }
    assert_eq!(outcome(&in_folder(r#""$0" diff --junit - -- false"#)), (3, [0, 1]));
}

#[test]
fn an_interrupted_run_has_an_error_whatever_it_had_found() {
    heed_signals();
    let target = r#"--features + -- sh -c 'grep -q 777 "$1" && kill $PPID && exec sleep 100
        "$0" eval --dialect scheme "$1" | sed s/555/0/' "$0" {}"#;
    for (first, expected) in [(1, (3, [0, 1])), (555, (1, [1, 1]))] {
        let cases = format!(
            "{{name: a, term: {first}, value: {first}}}, {{name: b, term: 777, value: 777}}"
        );
        assert_eq!(outcome(&graded(&cases, target)), expected);
    }
    let ran = in_folder(&format!(r#""$0" diff --junit - -e 777 {target}"#));
    assert!(outcome(&ran) == (3, [0, 1]) && ran.out.contains("interrupted"), "{ran:?}");
}

#[test]
fn text_is_kept_where_xml_can_hold_it_and_escaped_where_it_cannot() {
    let case = r#"{name: "<\"a\"&\t\n\r\x85\e[1m\uffff]]>", term: "(+\t1\n2)", value: 3}"#;
    let ran = graded(case, r"-- printf 'x\ty\357\277\277]]>'");
    let xml = Document::parse(&ran.out).unwrap();
    let element = |tag| xml.descendants().find(|node| node.has_tag_name(tag)).unwrap();
    let name = "<\"a\"&\t\n\r\u{85}\\u001b[1m\\uffff]]>";
    assert_eq!(element("testcase").attribute("name"), Some(name));
    assert_eq!(element("failure").attribute("message"), Some("(+\t1\n2)"));
    assert!(element("failure").text().unwrap().contains("x\ty\\uffff]]>"), "{ran:?}");
}
