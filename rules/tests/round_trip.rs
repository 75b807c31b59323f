//! What `prove` and `step` write is accepted, in any language, and is refused once it is changed.

use std::fs;
use std::path::Path;

use lamcheck_proofs::written::{Ground, Objection};
use lamcheck_proofs::{Proof, Symbols};
use lamcheck_rules::{Language, SHIPPED};

/// What a line cites, given its premises.
type Order = fn(&[usize]) -> Vec<usize>;

fn languages() -> Vec<Language> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/languages");
    let files = fs::read_dir(folder)
        .unwrap()
        .map(|file| Language::from_file(file.unwrap().path()).unwrap());
    SHIPPED.iter().map(|(name, _)| Language::shipped(name).unwrap()).chain(files).collect()
}

fn proofs(language: &Language, symbols: Symbols) -> Vec<Proof> {
    let queries = language.examples().filter_map(|(text, query)| Some((text, query.ok()?)));
    let proved = queries.flat_map(|(text, query)| {
        let proving = language.prove(&query, Language::FUEL, symbols);
        assert!(proving.flaw.is_none(), "{text}: {:?}", proving.flaw);
        proving.proofs
    });
    // Lox has many long proofs, and the tests below check each many times over.
    proved.step_by(if language.name() == "lox" { 9 } else { 1 }).collect()
}

fn objection(language: &Language, text: &str) -> Option<Objection> {
    let verdicts = language.verify(text, Symbols::Unicode);
    assert!(!verdicts.is_empty(), "{text}");
    verdicts.into_iter().find_map(Result::err)
}

/// `proof` with each line's rule, and its premises in the order that `cited` gives.
fn written(proof: &Proof, has_rules: bool, cited: Order) -> String {
    let lines = (1..).zip(&proof.lines).map(|(number, line)| {
        let premises: String =
            cited(&line.premises).iter().map(|i| format!(" ({})", i + 1)).collect();
        let rule = if has_rules { proof.label(line) } else { "" };
        format!("({number}) {}  {rule}{premises}\n", proof.judgment(line))
    });
    lines.collect::<String>() + &proof.legend_text()
}

#[test]
fn the_proof_of_each_example_is_valid_with_or_without_its_rules_and_citations() {
    let orders: [Order; 3] =
        [<[usize]>::to_vec, |cited| cited.iter().rev().copied().collect(), |_| Vec::new()];
    for language in languages() {
        for proof in
            [Symbols::Unicode, Symbols::Ascii].into_iter().flat_map(|own| proofs(&language, own))
        {
            let texts = orders
                .iter()
                .flat_map(|order| [true, false].map(|has| written(&proof, has, *order)));
            for text in texts.chain([proof.numbered()]) {
                assert_eq!(objection(&language, &text), None, "{}\n{text}", language.name());
            }
        }
    }
}

#[test]
fn a_proof_with_another_result_rule_or_premise_is_wrong_at_that_line() {
    let mut count = 0;
    for language in SHIPPED.iter().map(|(name, _)| Language::shipped(name).unwrap()) {
        for proof in proofs(&language, Symbols::Unicode) {
            // A line of steps by itself is read as a sequence, which needs no premises.
            let lines = proof.lines.iter().enumerate().filter(|_| proof.lines.len() > 2).take(30);
            for ((i, own), other) in
                lines.flat_map(|line| proof.lines.iter().take(12).map(move |other| (line, other)))
            {
                let mut changed = [own.clone(), own.clone(), own.clone()];
                if other.form == own.form {
                    changed[0].parts.pop();
                    changed[0].parts.extend(other.parts.last().cloned());
                }
                changed[1].rule = other
                    .rule
                    .filter(|rule| *rule != "steps" && own.rule != Some("steps"))
                    .or(own.rule);
                let is_apart =
                    |premise: &usize| proof.lines[*premise].parts != proof.lines[0].parts;
                changed[2]
                    .premises
                    .extend((i > 0 && own.premises.iter().all(is_apart)).then_some(0));
                let is_new = |line: &lamcheck_proofs::Line| {
                    (&line.parts, line.rule, &line.premises)
                        != (&own.parts, own.rule, &own.premises)
                };
                for line in changed.into_iter().filter(is_new) {
                    let mut wrong = proof.clone();
                    wrong.lines[i] = line;
                    let found =
                        objection(&language, &wrong.numbered()).map(|own| (own.ground, own.line));
                    assert_eq!(found, Some((Ground::Wrong, i + 1)), "{}", wrong.numbered());
                    count += 1;
                }
            }
        }
    }
    assert!(count > 1000, "{count}");
}

#[test]
fn the_steps_from_each_example_are_valid_and_none_can_be_left_out() {
    let mut count = 0;
    for (language, symbols) in
        languages().iter().flat_map(|own| [(own, Symbols::Unicode), (own, Symbols::Ascii)])
    {
        for stepper in language
            .examples()
            .filter_map(|(text, _)| language.stepper(&text, 0, None, symbols).ok())
        {
            let mut state = stepper.start.clone();
            let mut lines = vec![stepper.text(&state, true, None).unwrap().text];
            // A labelled transition can be written only as a derivation.
            if stepper.step(&state).is_ok_and(|step| !step.labels.is_empty()) {
                continue;
            }
            while let Some(step) = stepper.step(&state).ok().filter(|_| lines.len() < 60) {
                let (term, caption) = (
                    stepper.text(&step.to, false, None).unwrap().text,
                    step.describe().caption(symbols),
                );
                lines.push(format!(
                    "{} {term}    {} {caption}",
                    stepper.arrow(&step.labels),
                    stepper.comment_mark()
                ));
                state = step.to;
            }
            assert_eq!(
                objection(language, &lines.join("\n")),
                None,
                "{}\n{}",
                language.name(),
                lines.join("\n")
            );
            if lines.len() > 2 && Language::shipped(language.name()).is_some() {
                lines.remove(1);
                assert_eq!(
                    objection(language, &lines.join("\n")).map(|own| (own.ground, own.line)),
                    Some((Ground::Wrong, 2))
                );
                count += 1;
            }
        }
    }
    assert!(count > 5, "{count}");
}
