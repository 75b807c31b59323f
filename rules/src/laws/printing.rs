use lamcheck_proofs::Symbols;

use super::random::Random;
use crate::file::Snippet;
use crate::parse::Mode;

#[test]
fn what_is_printed_reads_back() {
    for language in super::languages() {
        let (definition, signature) = (&language.definition, &language.definition.signature);
        let (mut random, mut count) = (Random::new(signature), 0);
        let sorts = signature.carriers().filter(|sort| !signature.sort(*sort).names.is_empty());
        for sort in sorts.filter(|sort| sort.index() > crate::ids::SortId::ANY.index()) {
            for (i, terms) in (0..150).filter_map(|i| Some((i, random.terms(&[sort])?))) {
                let symbols = if i % 2 == 0 { Symbols::Unicode } else { Symbols::Ascii };
                let (text, _) =
                    language.printer(symbols).marked(&terms[0], Some(sort), None).unwrap();
                let read =
                    definition.reader(Mode::Program).term(Snippet::new(&text, 0), Some(sort));
                assert!(
                    read.as_ref().is_ok_and(|read| *read == terms[0]),
                    "{}: `{text}`: {:?}",
                    language.name(),
                    read.err()
                );
                count += 1;
            }
        }
        assert!(count > 200, "{}: {count}", language.name());
    }
}
