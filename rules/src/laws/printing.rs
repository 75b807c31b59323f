use fastrand::Rng;
use lamcheck_proofs::Symbols;

use crate::file::Snippet;
use crate::generate::Random;
use crate::ids::{Head, SortId};
use crate::parse::Mode;
use crate::syntax::Signature;
use crate::term::Term;

/// `term` with numbers and strings that are hard to print.
fn with_odd_literals(signature: &Signature, term: &Term, rng: &mut Rng) -> Option<Term> {
    let concrete = &signature.lexicon.concrete;
    let float =
        rng.choice([0.5, if concrete.has_plain_numbers { 2.0 } else { -2.0 }, 1e21, 1e-7])?;
    let text = rng.choice(["", "a b", if concrete.has_raw_strings { "\\\n" } else { "\"\\\n" }])?;
    signature.rewrite(term, &|part| match part.head() {
        Head::FLOAT => Some(Term::Float(float)),
        Head::STRING => Some(Term::string(text.to_owned())),
        _ => None,
    })
}

#[test]
fn what_is_printed_reads_back() {
    for language in super::languages() {
        let (definition, signature) = (&language.definition, &language.definition.signature);
        let (mut random, mut count) = (Random::new(definition, 1), 0);
        let sorts = signature.carriers().filter(|sort| !signature.sort(*sort).names.is_empty());
        for sort in sorts.filter(|sort| sort.index() > SortId::ANY.index()) {
            for i in 0..150 {
                let Some(plain) = super::terms(&mut random, &[sort]) else { continue };
                let odd = with_odd_literals(signature, &plain[0], &mut random.rng);
                let term = odd.filter(|odd| signature.is_in(odd, sort)).unwrap_or(plain[0].clone());
                let mut printer =
                    language.printer(if i % 2 == 0 { Symbols::Unicode } else { Symbols::Ascii });
                printer.groups_arguments = i % 3 == 0;
                let (text, _) = printer.marked(&term, Some(sort), None).unwrap();
                let read =
                    definition.reader(Mode::Program).term(Snippet::new(&text, 0), Some(sort));
                assert!(
                    read.as_ref().is_ok_and(|read| *read == term),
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
