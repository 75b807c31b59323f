//! A derivation as a [`Proof`]: its judgments in the user's notation.

use lamcheck_proofs::{Form, Line, Piece, Proof, Role};

use super::legend::{Legend, Thresholds};
use crate::{Derivation, Inferences, Judgment, Notation, Place, Rule, RuleStyle};

impl Derivation {
    /// Writes this out, in space linear in its size.
    pub fn proof(&self, notation: Notation) -> Proof {
        self.proof_within(notation, Thresholds { env: 32, term: 100 })
    }

    /// Like `proof`, but names only what is longer than `length`.
    pub fn unabridged_proof(&self, notation: Notation, length: usize) -> Proof {
        self.proof_within(notation, Thresholds { env: length, term: length as u64 })
    }

    fn proof_within(&self, notation: Notation, longest: Thresholds) -> Proof {
        match self {
            Derivation::Env(inferences) => {
                let program = inferences.judgments.last().map(|root| &root.term);
                let mut legend = Legend::new(notation, longest, program);
                let latest = inferences.judgments.iter().filter_map(|j| j.env.last());
                legend.avoid(latest.map(|(_, name, _)| name));
                proof(inferences, notation, legend, Some(Legend::env), Legend::value)
            }
            Derivation::Subst(inferences) => {
                let program = inferences.judgments.last().map(|root| &root.term);
                let legend = Legend::new(notation, longest, program);
                proof(inferences, notation, legend, None, Legend::term)
            }
        }
    }
}

/// `ρ ⊢ t | σ ⇓ v | σ′`, or as much of it as is needed.
fn form(notation: Notation, has_environments: bool, has_stores: bool) -> Form {
    let sign = |unicode, ascii| Piece::Sign(notation.symbol(unicode, ascii).to_owned());
    let store = || has_stores.then(|| [sign(" | ", " | "), Piece::Part(Role::Store)]);
    let mut pieces = Vec::new();
    if has_environments {
        pieces.extend([Piece::Part(Role::Environment), sign(" ⊢ ", " |- ")]);
    }
    pieces.push(Piece::Part(Role::Input));
    pieces.extend(store().into_iter().flatten());
    pieces.extend([sign(" ⇓ ", " => "), Piece::Part(Role::Output)]);
    pieces.extend(store().into_iter().flatten());
    Form(pieces)
}

fn proof<E, V>(
    Inferences { judgments, events, strategy, .. }: &Inferences<E, V>,
    notation: Notation,
    mut legend: Legend,
    env: Option<fn(&mut Legend, &E) -> String>,
    value: fn(&mut Legend, &V) -> String,
) -> Proof {
    // The number of the store after each event. Input and output leave it as it is.
    let mut versions = vec![0];
    let store = |version| {
        format!("{}{}", notation.symbol("σ", "sigma"), notation.symbols().subscript(version))
    };
    let mut latest = 0;
    for event in events {
        if let Some((place, contents)) = event.change() {
            if latest == 0 {
                legend.define(store(0), notation.symbol("∅", "{}").to_owned());
            }
            let place = match place {
                Place::Cell(location) => notation.location(location),
                Place::Global(name) => legend.term_name(name),
            };
            let contents = contents.map_or("?".to_owned(), |contents| value(&mut legend, contents));
            legend.define(
                store(latest + 1),
                format!("{}, {}", store(latest), legend.binding(&place, &contents)),
            );
            latest += 1;
        }
        versions.push(latest);
    }
    let form = form(notation, env.is_some(), latest > 0);
    let positions = form.roles().count();
    let line = |judgment: &Judgment<E, V>| {
        let [before, after] =
            judgment.stores.map(|time| (latest > 0).then(|| store(versions[time as usize])));
        let mut parts = Vec::with_capacity(positions);
        parts.extend(env.map(|env| env(&mut legend, &judgment.env)));
        parts.push(legend.term(&judgment.term));
        parts.extend(before);
        parts.push(judgment.value.as_ref().map_or_else(|| "?".into(), |v| value(&mut legend, v)));
        parts.extend(after);
        Line {
            form: 0,
            parts,
            rule: judgment.rule.map(Rule::name),
            premises: judgment.premises.iter().map(|i| *i as usize).collect(),
            holds: judgment.value.is_some(),
        }
    };
    let lines = judgments.iter().map(line).collect();
    let (dialect, has_environments) = (notation.dialect, env.is_some());
    let style = RuleStyle { dialect, strategy: *strategy, has_environments };
    Proof {
        forms: vec![form],
        lines,
        legend: legend.abbreviations,
        rules: style.schemas(judgments.iter().filter_map(|judgment| judgment.rule)),
        symbols: notation.symbols(),
    }
}
