//! The inputs on which the fuzzers in `.ci/fuzz/` have caught a reader or a printer out.

use lamcheck_semantics::{Dialect, Encoding, Notation, Sexp};

#[test]
fn a_comma_is_kept_apart_from_a_name_that_starts_with_an_at_sign() {
    for text in [", @", "(a . , @b)", ",@b"] {
        let data = Sexp::read_all(text, Dialect::Scheme).unwrap();
        assert_eq!(data[0].display(Dialect::Scheme).to_string(), text);
    }
}

#[test]
fn a_character_that_is_cut_off_is_unfinished() {
    assert!(Dialect::Scheme.read("#\\").unwrap_err().is_unfinished());
}

#[test]
fn a_file_may_end_in_several_end_of_file_marks() {
    assert_eq!(Encoding::decode(b"0\x1a\x1a").unwrap().0, "0");
}

#[test]
fn a_greek_middle_dot_is_no_part_of_a_name() {
    let read = |text| Dialect::Lambda.read_term(text).ok();
    assert_eq!(read("K\u{387}A"), None);
    assert_eq!(read("λx\u{387}x"), read("λx. x"));
}

#[test]
fn no_character_of_a_name_is_normalised_into_punctuation() {
    let characters = ('\u{80}'..'\u{3000}').chain('\u{fb00}'..'\u{ffff}').chain('𝐀'..='𝟿');
    for text in characters.map(|c| format!("(a{c}b)")) {
        for &dialect in Dialect::ALL {
            let Ok(term) = dialect.read_term(&text) else { continue };
            let read = dialect.read_term(&Notation::new(dialect).print(&term));
            assert!(read.is_ok_and(|read| read.means_same(&term)), "{dialect}: {text:?}");
        }
    }
}
