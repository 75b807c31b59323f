//! Holds each line of a written derivation to the checker's rules.
//!
//! Text cannot show everything: which of two equal lists a name is bound to, or what was printed.
//! So the check starts from the conclusion, and checks that each premise spells the judgment that
//! the rule demands. A line that is not reached in this way is read as it stands.

mod visit;

use rustc_hash::FxHashMap;

use super::memory::Memory;
use super::phrases::{Chain, PhraseId, Phrases};
use super::reading::{Reader, Reading};
use super::terms::Terms;
use super::{Attempt, Claim, Ground, Objection, Trouble, WrittenProof, likeness, marks};
use crate::checker::{Stop, proved, require};
use crate::{
    Changes, Constant, Datum, Dialect, Flaw, Halt, Kind, NameSet, Notation, Outcome, Primitive,
    Rule, Strategy, Term, stack,
};
use visit::Visit;

/// A claim with its parts read, all but its terms.
#[derive(Clone, Copy)]
struct Entry<'a> {
    claim: &'a Claim,
    env: Chain,
    value: Option<PhraseId>,
    stores: [Chain; 2],
}

/// What a valid line and those above it establish.
#[derive(Clone)]
struct Established<V> {
    result: Result<V, Halt>,
    betas: u64,
}

struct ProofCheck<'a, D: Reading> {
    proof: &'a WrittenProof,
    reader: Reader<'a>,
    /// `None` for a line that has been objected to already.
    entries: Vec<Option<Entry<'a>>>,
    positions: FxHashMap<usize, usize>,
    reached: Vec<bool>,
    /// The lines that may be cited again without being checked again.
    settled: FxHashMap<usize, Established<D::Value>>,
    objections: Vec<(usize, Objection)>,
    memory: Memory<D>,
    output: String,
    /// Whether new pairs and strings go in the store.
    stored: Changes,
    /// Whether some values come from text, which does not say which of them are identical.
    lacks_identity: bool,
    /// Whether the line under way is one that the conclusion does not lead to.
    is_stray: bool,
    /// Whether such a line has more than one reading.
    is_ambiguous: bool,
}

pub(super) fn check<D: Reading>(
    proof: &WrittenProof,
    strategy: Strategy,
) -> Result<Outcome, Objection> {
    let glossary = super::Glossary::new(proof.dialect, &proof.legend);
    let mut check = ProofCheck::<D>::new(proof, &glossary, strategy);
    let last = proof.claims.len().checked_sub(1);
    let last = last.ok_or_else(|| Trouble::undecided("there is no judgment to check").at(1))?;
    let conclusion = check.as_it_stands(last);
    let output = std::mem::take(&mut check.output);
    let conclusion =
        conclusion.zip(check.entries[last]).map(|(Established { result, betas }, entry)| {
            let store = Visit {
                check: &mut check,
                index: last,
                entry,
                premises: Vec::new(),
                trouble: None,
            };
            Established {
                result: result.and_then(|value| proved::<D>(&value, strategy, &store)),
                betas,
            }
        });
    let stores: Vec<_> = check.entries.iter().flatten().flat_map(|entry| entry.stores).collect();
    check.reader.phrases.note_globals(&stores);
    (check.is_stray, check.is_ambiguous) = (true, check.has_two_readings());
    for index in (0..last).rev() {
        let is_moot =
            check.objections.iter().any(|(i, o)| *i <= index && o.ground != Ground::Undecided);
        if !check.reached[index] && !is_moot {
            check.as_it_stands(index);
        }
    }
    match (
        check.objections.into_iter().min_by_key(|(i, o)| (o.ground == Ground::Undecided, *i)),
        conclusion,
    ) {
        (None, Some(Established { result, betas })) => {
            Ok(Outcome::new(result, Some(betas), output))
        }
        (Some((_, objection)), _) => Err(objection),
        (None, None) => unreachable!("a line without a result has an objection"),
    }
}

impl<'a, D: Reading> ProofCheck<'a, D> {
    fn new(proof: &'a WrittenProof, glossary: &'a super::Glossary, strategy: Strategy) -> Self {
        let mut terms = Terms::new(glossary);
        terms.has_cells = proof.claims.iter().flatten().any(|claim| claim.stores.is_some());
        let mut check = ProofCheck {
            proof,
            reader: Reader::new(Phrases::new(terms, D::HAS_ENVIRONMENTS), strategy),
            entries: Vec::new(),
            positions: FxHashMap::default(),
            reached: vec![false; proof.claims.len()],
            settled: FxHashMap::default(),
            objections: Vec::new(),
            memory: Memory::empty(),
            output: String::new(),
            stored: stored_in(proof),
            lacks_identity: false,
            is_stray: false,
            is_ambiguous: false,
        };
        for (index, claim) in proof.claims.iter().enumerate() {
            let number = claim.as_ref().map_or_else(|o| o.number, |claim| Some(claim.number));
            let is_new = number.is_none_or(|n| *check.positions.entry(n).or_insert(index) == index);
            let entry = match claim {
                Ok(claim) if is_new => check.entry(claim),
                Ok(_) => Err(Trouble::unreadable("an earlier line has this number")),
                Err(objection) => Err(Trouble(objection.ground, objection.message.clone())),
            };
            let entry = entry.map_err(|trouble| check.object(index, trouble)).ok();
            check.entries.push(entry);
        }
        check
    }

    fn entry(&mut self, claim: &'a Claim) -> Attempt<Entry<'a>> {
        let phrases = &mut self.reader.phrases;
        let env = phrases.chain(claim.env.as_deref().unwrap_or(""))?;
        let value = claim.value.as_ref().map(|value| phrases.value(value)).transpose()?;
        let stores = match &claim.stores {
            Some([before, after]) => [phrases.chain(before)?, phrases.chain(after)?],
            None => [None; 2],
        };
        Ok(Entry { claim, env, value, stores })
    }

    /// Keeps the objection if it is the first of its kind so far.
    fn object(&mut self, index: usize, Trouble(ground, message): Trouble) {
        let ground = if self.is_ambiguous { Ground::Undecided } else { ground };
        let objection = match &self.proof.claims[index] {
            Ok(Claim { line, number, rule, .. }) => Objection {
                line: *line,
                number: Some(*number),
                rule: rule.clone(),
                ground,
                message,
            },
            Err(objection) => objection.clone(),
        };
        self.objections.retain(|(i, other)| other.ground != ground || *i <= index);
        if self.objections.iter().all(|(_, other)| other.ground != ground) {
            self.objections.push((index, objection));
        }
    }

    /// Whether a line from the middle of this derivation could be misread: `car` may be a primitive
    /// or a variable, and in ASCII `*` a product or a cell under evaluation.
    fn has_two_readings(&self) -> bool {
        let has_product = matches!(self.proof.dialect, Dialect::Scheme | Dialect::Lisp);
        self.reader.phrases.terms.redefines_standard_names()
            || has_product && self.proof.legend.iter().any(|entry| entry.text.ends_with(">*"))
    }

    /// Checks a line that no rule has demanded, in the environment and the store that it gives.
    fn as_it_stands(&mut self, index: usize) -> Option<Established<D::Value>> {
        let entry = self.entries[index]?;
        self.lacks_identity = self.is_stray || entry.env.is_some() || entry.stores[0].is_some();
        let read = |check: &mut Self| {
            let reader = &mut check.reader;
            if !check.is_stray {
                reader.phrases.note_globals(&entry.stores[..1]);
            }
            check.memory = Memory::read(reader, entry.stores[0])?;
            let env = D::env(reader, entry.env)?;
            let term = reader.phrases.terms.read(&entry.claim.term, &D::names(&env))?;
            check.stored = check.stored.or(Changes::of(&term));
            note_definitions(&term, &mut reader.phrases.terms.globals);
            Ok((env, term))
        };
        let (env, term) = read(self).map_err(|trouble| self.object(index, trouble)).ok()?;
        // A literal has no name to misread, whatever the program redefines.
        let is_literal = matches!(
            term.as_constant(),
            Some(Constant::Number(_) | Constant::Bool(_) | Constant::Text(_))
        );
        let others = self.is_ambiguous;
        self.is_ambiguous &= !is_literal;
        let established = self.line(index, entry, &env, &term);
        self.is_ambiguous = others;
        established
    }

    /// Checks a line that is known to be about `term` in `env` and the current store.
    fn line(
        &mut self,
        index: usize,
        entry: Entry<'a>,
        env: &D::Env,
        term: &Term,
    ) -> Option<Established<D::Value>> {
        if let Some(established) = self.settled.get(&index) {
            return Some(established.clone());
        }
        self.reached[index] = true;
        let (strategy, effects) = (self.reader.strategy, (self.memory.changes, self.output.len()));
        let term = &self.as_rule_takes_it(term, entry.claim);
        if names(entry.claim, Rule::BValue) && entry.claim.premises.is_empty() && is_compound(term)
        {
            let shown = self.reader.phrases.terms.show(term);
            self.object(
                index,
                Trouble::wrong(format!("expected another rule: `{shown}` is not a value")),
            );
            return None;
        }
        let mut visit = Visit { check: self, index, entry, premises: Vec::new(), trouble: None };
        let (rule, required) = stack::guard(|| require::<D>(strategy, env, term, &mut visit));
        let Visit { premises, trouble, .. } = visit;
        let result = match (required, premises.last()) {
            (Ok(value), _) if trouble.is_none() => Ok(value),
            (Err(Stop::NoRule(halt)), _) => Err(halt),
            (Err(Stop::StuckPremise), Some(last)) => last.result.clone(),
            (flawed, _) => {
                let is_effect = matches!(flawed, Err(Stop::Flawed(Flaw::WrongEffect)));
                let own =
                    is_effect.then(|| Trouble::wrong("expected a variable that is kept in a cell"));
                trouble.or(own).into_iter().for_each(|trouble| self.object(index, trouble));
                return None;
            }
        };
        let own = u64::from(rule.is_some_and(Rule::is_beta));
        let betas = premises.iter().fold(own, |sum, premise| sum.saturating_add(premise.betas));
        let concluded = self.conclude(entry, term, rule, result, &premises);
        let result = concluded.map_err(|trouble| self.object(index, trouble)).ok()?;
        let established = Established { result, betas };
        // In Scheme each evaluation makes pairs and procedures of its own.
        if self.proof.dialect != Dialect::Scheme
            && effects == (self.memory.changes, self.output.len())
        {
            self.settled.insert(index, established.clone());
        }
        Some(established)
    }

    /// Where one text is two terms, the rule says which is meant.
    fn as_rule_takes_it(&self, term: &Term, claim: &Claim) -> Term {
        let names = |rule| names(claim, rule);
        let has_numerals = self.proof.dialect == Dialect::Lambda;
        match term.kind() {
            // A numeral abbreviates `succ (… 0)`, so both rules are about either spelling.
            Kind::App(..) if has_numerals && names(Rule::BValue) => term.with_numerals(),
            Kind::Const(Constant::Number(n))
                if has_numerals
                    && names(Rule::BSucc)
                    && !n.is_zero()
                    && let Ok(less) = n.subtract(&1.into()) =>
            {
                Term::app(Term::constant(Primitive::SUCC), Term::constant(less))
            }
            Kind::App(..) if self.is_stray && !D::HAS_ENVIRONMENTS && names(Rule::BValue) => {
                let value = likeness::as_value(term, self.reader.strategy);
                let is_lazy = self.reader.strategy != Strategy::Value;
                if is_lazy || is_value(&value) { value } else { term.clone() }
            }
            _ => term.clone(),
        }
    }

    /// Holds the rest of a line to what its premises give.
    fn conclude(
        &mut self,
        Entry { claim, value, stores, .. }: Entry,
        term: &Term,
        rule: Option<Rule>,
        result: Result<D::Value, Halt>,
        premises: &[Established<D::Value>],
    ) -> Attempt<Result<D::Value, Halt>> {
        let notation = Notation::new(self.proof.dialect);
        let waits = premises.last().is_some_and(|last| last.result.is_err());
        let label = match (rule, &result) {
            (_, Err(halt @ (Halt::Limit(_) | Halt::Unsupported(_)))) => {
                return Err(Trouble::undecided(halt.message(notation)));
            }
            (Some(rule), _) if claim.stuck => format!("the rule {rule} to apply"),
            (Some(rule), _) => format!("the rule {rule}"),
            (None, Err(halt)) if !waits => {
                format!("`?` and `no rule applies`: {}", halt.message(notation))
            }
            (None, _) => "`?` and `unfinished`, since a premise has no value".to_owned(),
        };
        let is_named = match (rule, &claim.rule) {
            (Some(rule), Some(_)) => {
                // TAPL has one rule for every value, where we have one for each kind.
                let is_value =
                    matches!(rule, Rule::BTrue | Rule::BFalse | Rule::BZero | Rule::BAbs);
                (names(claim, rule) || is_value && names(claim, Rule::BValue)) && !claim.stuck
            }
            (None, None) => claim.stuck != waits && value.is_none(),
            _ => false,
        };
        if !is_named {
            return Err(Trouble::wrong(format!("expected {label}")));
        }
        if let used = premises.len()
            && used < claim.premises.len()
        {
            let count = if used == 1 { "1 premise".to_owned() } else { format!("{used} premises") };
            return Err(Trouble::wrong(format!(
                "expected {count}, found {}",
                claim.premises.len()
            )));
        }
        let result = match (value, result) {
            (None, Err(halt)) => Err(halt),
            (Some(_), Err(_)) => {
                return Err(Trouble::wrong("expected `?`, since a premise has no value"));
            }
            (written, Ok(required)) => {
                let compare =
                    |r: &mut Reader| written.map_or(Ok(false), |w| D::is_value(r, w, &required));
                match (self.reader.noting_names(compare)?, written) {
                    // Later lines will use the names that this one gives to bound variables.
                    ((true, true), Some(written)) if D::HAS_ENVIRONMENTS => {
                        self.lacks_identity = true;
                        Ok(D::value(&mut self.reader, written)?)
                    }
                    ((true, _), _) => Ok(required),
                    _ if self.lacks_identity
                        && rule != Some(Rule::BApp)
                        && asks_identity(term, premises) =>
                    {
                        return Err(Trouble::undecided(
                            "the text does not say whether these values are identical",
                        ));
                    }
                    _ => {
                        let shown = D::show_value(&self.reader, &required);
                        return Err(Trouble::wrong(format!("expected the value `{shown}`")));
                    }
                }
            }
        };
        match self.memory.difference(&mut self.reader, stores[1])? {
            Some(difference) => Err(Trouble::wrong(format!("expected a final store {difference}"))),
            None => Ok(result),
        }
    }
}

/// What the stores of `proof` show to be kept in them. Its term may not say, if it uses earlier definitions.
fn stored_in(proof: &WrittenProof) -> Changes {
    let stores = proof
        .claims
        .iter()
        .flatten()
        .flat_map(|claim| claim.stores.iter().flatten().chain(&claim.value));
    let texts = || stores.clone().chain(proof.legend.iter().map(|entry| &entry.text));
    let has = |object| {
        let is_it = |(_, unit, _): (_, &str, _)| unit.starts_with(object);
        texts().any(|text| text.contains(object) && marks::units(text, proof.dialect).any(is_it))
    };
    Changes { pairs: has("#<pair "), strings: has("#<string ") }
}

fn names(claim: &Claim, rule: Rule) -> bool {
    claim.rule.as_ref().is_some_and(|name| rule.name().eq_ignore_ascii_case(name))
}

fn is_compound(term: &Term) -> bool {
    matches!(term.kind(), Kind::App(..) | Kind::Let(..) | Kind::If(..))
}

/// Whether `term` is a value all through. A top-level name may be that of a primitive.
fn is_value(term: &Term) -> bool {
    match term.kind() {
        Kind::Pair(parts) => stack::guard(|| parts.iter().all(is_value)),
        kind => matches!(kind, Kind::Const(_) | Kind::Abs(_) | Kind::Global(_)),
    }
}

/// Adds the top-level variables that `term` defines or assigns.
fn note_definitions(term: &Term, globals: &mut NameSet) {
    globals.extend(term.subterms().filter_map(|term| match term.kind() {
        Kind::Assign(_, parts) if let Kind::Global(global) = parts.first()?.kind() => {
            Some(global.name)
        }
        _ => None,
    }));
}

/// Whether `term` calls a primitive that tells equal values apart, on values that it can.
fn asks_identity<V: Datum>(term: &Term, premises: &[Established<V>]) -> bool {
    let Kind::App(operator, _) = term.kind() else { return false };
    let mut outlines = premises.iter().flat_map(|premise| &premise.result).map(Datum::outline);
    let primitive = operator.as_primitive().or_else(|| outlines.next()?.as_primitive());
    primitive.is_some_and(Primitive::compares)
        && outlines.filter(|o| matches!(o, Constant::Opaque(_) | Constant::Text(_))).count() > 1
}
