//! What must hold of a reader, whatever text it is given.

use lamcheck_semantics::{Dialect, Encoding, Mention, Notation, Remark, Term};

/// In an input of the target `rules`, this is between the rules file and the query.
pub const BEFORE_QUERY: &str = "\n%%\n";

/// Printing a larger term would slow the fuzzer for no gain.
const PRINTED_NODES: u64 = 10_000;

/// The text of `bytes`, if they are text. Saved again, it must decode to the same.
pub fn decoded(bytes: &[u8]) -> Option<String> {
    let (text, encoding) = Encoding::decode(bytes).ok()?;
    assert!(!text.contains(['\r', '\0']));
    if text.starts_with(|first: char| first.is_ascii()) && text.is_ascii() {
        assert_eq!(Encoding::decode(&encoding.encode(&text)).unwrap().0, text);
    }
    Some(text)
}

/// Every span lies in `text`, and every term that it reads as prints and reads back the same.
pub fn reads_soundly(text: &str, dialect: Dialect) {
    let points_into_text = |remark: &Remark| assert!(text.get(remark.span.range()).is_some());
    if let Err(remark) = dialect.read_each_line(text) {
        points_into_text(&remark);
    }
    let _ = dialect.read_value(text);
    let program = match dialect.read(text) {
        Ok(program) => program,
        Err(remark) => return points_into_text(&remark),
    };
    program.warnings.iter().for_each(points_into_text);
    for unit in program.units() {
        assert!(text.get(unit.span.range()).is_some());
        // What lamcheck lacks is printed as its name, which is not meant to read back.
        if unit.term.size() < PRINTED_NODES && !unit.term.mentions(Mention::Unsupported) {
            prints_and_reads_back(&unit.term, Notation::new(dialect).with_ascii(text.len() % 2 == 0));
        }
    }
}

fn prints_and_reads_back(term: &Term, notation: Notation) {
    let printed = notation.print(term);
    match notation.dialect.read_term(&printed) {
        Ok(read) => assert!(read.means_same(term), "{notation:?}: {printed:?} is another term"),
        Err(remark) => panic!("{notation:?}: {printed:?} does not read: {remark}"),
    }
}
