//! Takes the steps of a judgment `a → a′` one at a time, and says which rule made each.

mod start;

use std::ops::Range;
use std::rc::Rc;

use lamcheck_proofs::{Marked, Piece, Schemas, Step, Symbols};
use lamcheck_text::stack;

use crate::expr::{Expr, Op};
use crate::ids::{RelationId, SortId};
use crate::run::{Answer, Derivation, Failure, Found, Machine, Search, Thoroughness};
use crate::syntax::{Form, Notation, Signature, SortKind};
use crate::term::{Term, Terms};
use crate::{Explanation, Language, Limit};

/// The judgments that the search for one step may try, and that for all the steps from a state.
const FUEL_FOR_ONE: u64 = 1_000_000;
const FUEL_FOR_ALL: u64 = 100_000;

/// A judgment `a → a′`, and a state to start from.
pub struct Stepper<'a> {
    pub(crate) language: &'a Language,
    pub(crate) judgment: RelationId,
    /// A pattern for each output, if the `program` line says what `→*` is to reach.
    pub(crate) wanted: Option<&'a [Expr]>,
    pub(crate) symbols: Symbols,
    /// The first state.
    pub start: State,
}

/// The inputs of a step. Two are equal up to α.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State(pub(crate) Terms);

/// One step.
pub struct Transition {
    /// Where it leads.
    pub to: State,
    /// The outputs in its arrow, as the `a` of `P -a-> P′`.
    pub labels: Vec<String>,
    /// What its rules printed.
    pub printed: String,
    /// The rules from the root of its derivation to the one that contracts the redex.
    pub(crate) rules: Vec<&'static str>,
    redex: Option<Term>,
}

/// Why a sequence has no more steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rest {
    /// No rule applies, and nothing says that one should.
    Final,
    /// No rule applies, and the state is not a result.
    Stuck,
    /// The search for a step ended before it could tell.
    Limit(Limit),
}

/// The form `a → a′`, cut on each side of its arrow.
pub(crate) struct Sides {
    pub left: Notation,
    pub arrow: Notation,
    pub right: Notation,
}

impl Sides {
    pub fn of(form: &Form) -> Option<Sides> {
        let (pieces, starred) = (&form.notation.0, &form.steps.as_ref()?.0);
        let end = pieces.iter().zip(starred).position(|(own, other)| own.part != other.part)?;
        let start =
            (1..end).rfind(|i| pieces[*i].follows_space || pieces[i - 1].sort().is_some())?;
        let [left, arrow, right] =
            [0..start, start..end, end..pieces.len()].map(|part| Notation(pieces[part].to_vec()));
        Some(Sides { left, arrow, right })
    }

    /// The same, or those of a labelled transition `P -a-> P′`, whose arrow has outputs in it.
    pub fn with_labels(signature: &Signature, form: &Form) -> Option<Sides> {
        if form.steps.is_some() || form.is_function || !form.is_output.is_sorted() {
            return Sides::of(form);
        }
        let pieces = &form.notation.0;
        let positions = (0..pieces.len()).filter(|i| pieces[*i].sort().is_some());
        let mut positions = positions.skip(form.inputs.len().checked_sub(1)?);
        let (after_inputs, label) = (positions.next()? + 1, positions.next()?);
        let start = (after_inputs..label).find(|i| pieces[*i].follows_space);
        let start = start.unwrap_or(after_inputs);
        let is_head = |i: usize| pieces[i].spelled().is_some_and(|own| own.ascii.ends_with('>'));
        let end = (label + 1..pieces.len()).find(|i| {
            is_head(i - 1) && (pieces[*i].follows_space || pieces[*i].sort().is_some())
        })?;
        let [left, arrow, right] =
            [0..start, start..end, end..pieces.len()].map(|part| Notation(pieces[part].to_vec()));
        let next: Vec<_> = right.children().collect();
        let last_inputs = &form.inputs[form.inputs.len().checked_sub(next.len())?..];
        let chains =
            last_inputs.iter().zip(&next).all(|(own, next)| signature.overlap(*own, *next));
        // Only what stands before a `⊢` may stay as it is.
        let is_whole = next.len() == form.inputs.len() || signs(&left).contains("|-");
        (chains && is_whole && !next.is_empty()).then_some(Sides { left, arrow, right })
    }

    /// Whether the arrow is meant as a step, as `⇓`, `:` and `=` are not.
    pub fn is_small_step(&self) -> bool {
        !matches!(&*signs(&self.arrow), "==>" | ":" | "=")
    }
}

/// The tokens of `notation` in ASCII, run together.
fn signs(notation: &Notation) -> String {
    notation.0.iter().filter_map(|piece| Some(&*piece.spelled()?.ascii)).collect()
}

/// Whether `form` is `a → a′`.
pub(crate) fn is_small_step(form: &Form) -> bool {
    Sides::of(form).is_some_and(|sides| sides.is_small_step())
}

impl State {
    /// How many nodes it has.
    pub fn size(&self) -> u64 {
        self.0.iter().map(|term| u64::from(term.size())).sum()
    }
}

impl Transition {
    /// Its rules and its effects.
    pub fn describe(&self) -> Step {
        let mut via = self.rules.clone();
        let label = (!self.labels.is_empty()).then(|| format!("label {}", self.labels.join(", ")));
        let output = (!self.printed.is_empty()).then(|| format!("prints {:?}", self.printed));
        let rule = via.pop().unwrap_or_default();
        Step { rule, via, changes: Vec::new(), effects: label.into_iter().chain(output).collect() }
    }
}

impl<'a> Stepper<'a> {
    fn signature(&self) -> &'a Signature {
        &self.language.definition.signature
    }

    fn form(&self) -> &'a Form {
        self.signature().form(self.judgment)
    }

    fn side(&self, side: fn(Sides) -> Notation) -> Notation {
        Sides::with_labels(self.signature(), self.form()).map(side).unwrap_or_default()
    }

    /// How many of the outputs are labels. They come first.
    fn labels(&self) -> usize {
        self.side(|sides| sides.arrow).children().count()
    }

    /// How many inputs stay as they are from one step to the next.
    fn fixed(&self) -> usize {
        self.form().inputs.len() + self.labels() - self.form().outputs.len()
    }

    /// The name of the judgment.
    pub fn name(&self) -> &'static str {
        self.form().name
    }

    /// Its arrow, as the file spells it, with these `labels` in it.
    pub fn arrow(&self, labels: &[String]) -> String {
        self.language.printer(self.symbols).fill(&self.side(|sides| sides.arrow), labels)
    }

    /// What starts a comment that runs to the end of the line.
    pub fn comment_mark(&self) -> &str {
        let mut comments = self.signature().lexicon.comments.iter();
        comments.find(|comment| comment.closer.is_none()).map_or("#", |own| own.opener.trim_end())
    }

    /// A step may lead out of the sorts that can take one, as to `error`.
    fn is_input(&self, State(terms): &State) -> bool {
        terms
            .iter()
            .zip(&self.form().inputs)
            .all(|(term, sort)| self.signature().is_in(term, *sort))
    }

    /// The labels among the `outputs` of a step from a state, and the state that it leads to.
    fn after(&self, State(terms): &State, outputs: &[Term]) -> (Vec<String>, State) {
        let (labels, next) = outputs.split_at(self.labels());
        let text = |label| self.language.printer(self.symbols).term(label).unwrap_or_default();
        let state = terms[..terms.len() - next.len()].iter().chain(next).cloned().collect();
        (labels.iter().map(text).collect(), State(state))
    }

    fn search(&self, State(terms): &State) -> Search<'a> {
        let Language { definition, relations, .. } = self.language;
        let (query, inputs) = (&relations.0[self.judgment.0], terms.clone());
        Search {
            definition,
            relations,
            query,
            inputs,
            fuel: FUEL_FOR_ONE,
            deepest: Limit::DEPTH,
            coverage: None,
        }
    }

    /// The first step from `state`.
    pub fn step(&self, state: &State) -> Result<Transition, Rest> {
        if !self.is_input(state) {
            return Err(Rest::Final);
        }
        match self.search(state).first(true) {
            Found::Answer(answer) => Ok(self.transition(state, answer)),
            Found::Nothing if self.is_final(state) => Err(Rest::Final),
            Found::Nothing => Err(Rest::Stuck),
            Found::Limit(limit) => Err(Rest::Limit(limit)),
        }
    }

    pub(crate) fn transition(&self, state: &State, answer: Answer) -> Transition {
        let way = std::iter::successors(answer.derivation.as_deref(), |d| self.inner(d));
        let (mut rules, mut redex, own_fixed) = (Vec::new(), None, self.fixed());
        for derivation in way {
            let Some((id, rule)) = derivation.relation.zip(derivation.rule) else { break };
            rules.push(self.language.definition.rules[id.0][rule].name);
            let form = self.signature().form(id);
            let fixed = match form.steps {
                Some(_) => form.fixed_inputs(),
                None if id == self.judgment => own_fixed,
                None => 0,
            };
            redex = derivation.focus.as_ref().or(derivation.inputs.get(fixed)).cloned();
        }
        let (labels, to) = self.after(state, &answer.outputs);
        Transition { to, labels, printed: answer.printed.text(), rules, redex }
    }

    /// The step that `derivation` carries over from a part, if it has exactly one.
    fn inner<'d>(&self, derivation: &'d Derivation) -> Option<&'d Derivation> {
        let is_step = |id: RelationId| {
            let form = self.signature().form(id);
            id == self.judgment
                || is_small_step(form)
                || signs(&form.notation).contains(&signs(&self.side(|sides| sides.arrow)))
        };
        let premises = derivation.premises.iter();
        let mut steps =
            premises.filter(|own| own.rule.is_some() && own.relation.is_some_and(is_step));
        steps.next().filter(|_| steps.next().is_none()).map(|step| &**step)
    }

    /// The labels of each step, and the state that it leads to, unless there are too many to find.
    pub fn successors(&self, state: &State) -> Result<Vec<(Vec<String>, State)>, Limit> {
        let Language { definition, relations, .. } = self.language;
        let mut machine =
            Machine::new(definition, relations, Thoroughness::AllAnswers, FUEL_FOR_ALL, false);
        let answers = machine.step_from(self.judgment, state.0.clone())?.answers;
        Ok(answers.iter().map(|answer| self.after(state, &answer.outputs)).collect())
    }

    /// Whether a `state` that has no step is a result, as far as the language says.
    fn is_final(&self, State(terms): &State) -> bool {
        let (signature, fixed) = (self.signature(), self.fixed());
        if let Some(wanted) = self.wanted {
            return wanted
                .iter()
                .zip(&terms[fixed..])
                .all(|(own, term)| self.nearly_fits(own, term));
        }
        let mut parts: Vec<_> = terms.iter().zip(&self.form().inputs).skip(fixed).collect();
        // A configuration such as `⟨e, σ⟩` is a result if its `e` is.
        if let [(term, sort)] = parts[..]
            && self.values(*sort).next().is_none()
            && signature.heads().filter(|(_, own)| own.sort == Some(*sort)).count() <= 2
        {
            parts =
                term.children().iter().zip(&signature.constructor(term.head()).children).collect();
        }
        parts.retain(|(_, sort)| self.values(**sort).next().is_some());
        parts.is_empty() || parts.iter().any(|(term, sort)| self.is_value(term, **sort))
    }

    /// The sorts that may be meant as the values among `sort`.
    fn values(&self, sort: SortId) -> impl Iterator<Item = SortId> {
        let (signature, fixed) = (self.signature(), self.fixed());
        let rules = &self.language.definition.rules[self.judgment.0];
        // A rule `E[s] → …` makes `s` a sort of redexes.
        let is_redex = move |sort: SortId| {
            let subjects = rules.iter().filter_map(|rule| rule.inputs.get(fixed));
            subjects
                .filter_map(
                    |own| if matches!(own.op, Op::Plug(_)) { own.args.last() } else { Some(own) },
                )
                .any(|own| matches!(own.op, Op::Meta(_, own) if own == sort))
        };
        signature.sort_ids().filter(move |own| {
            let is_subset = matches!(signature.sort(*own).kind, SortKind::Subset { .. });
            (is_subset || signature.sort_named("v") == Some(*own))
                && *own != sort
                && (!is_redex(*own) || signature.sort_named("v") == Some(*own))
                && (sort == SortId::ANY || signature.is_within(*own, sort))
        })
    }

    fn is_value(&self, term: &Term, sort: SortId) -> bool {
        self.values(sort).any(|values| self.signature().is_in(term, values))
    }

    /// Whether `term` fits `pattern`, with any value where that asks for some only, such as numbers.
    fn nearly_fits(&self, pattern: &Expr, term: &Term) -> bool {
        match &pattern.op {
            Op::Node(head) if *head == term.head() => pattern
                .args
                .iter()
                .zip(term.children())
                .all(|(own, part)| self.nearly_fits(own, part)),
            Op::Constant(constant) => constant == term,
            _ => {
                !pattern.is_pattern()
                    || self.signature().fits(pattern, term)
                    || self.is_value(term, SortId::ANY)
            }
        }
    }

    /// Why no rule applies to `state`.
    pub fn explain(&self, state: &State) -> Explanation {
        let explain =
            |failure: Rc<Failure>| self.language.explain_failure(&failure, None, self.symbols);
        self.search(state).failure().map(explain).unwrap_or_default()
    }

    /// `state` as it stands before the arrow if it `is_first`, and otherwise as after it. The redex
    /// of the `next` step is marked.
    pub fn text(
        &self,
        state: &State,
        is_first: bool,
        next: Option<&Transition>,
    ) -> Result<Marked, Limit> {
        let (form, printer) = (self.form(), self.language.printer(self.symbols));
        let parts = state.0.iter().zip(&form.inputs).enumerate();
        let (side, parts) = match is_first {
            true => (self.side(|sides| sides.left), form.join(parts, [])),
            false => (self.side(|sides| sides.right), parts.skip(self.fixed()).collect()),
        };
        let way = next.and_then(|next| way_to_redex(state, next));
        let mut parts = parts.into_iter();
        let (mut text, mut redex) = (String::new(), None::<Range<usize>>);
        for piece in printer.form(&side, std::iter::empty()).0 {
            if let Piece::Sign(sign) = piece {
                text += &sign;
            } else if let Some((i, (term, sort))) = parts.next() {
                let mark = way.as_ref().and_then(|way| way.strip_prefix(&[i]));
                let sort = Some(*sort).filter(|sort| self.signature().is_in(term, *sort));
                let (part, marked) = printer.marked(term, sort, mark)?;
                if !marked.is_empty() {
                    redex = Some(text.len() + marked.start..text.len() + marked.end);
                }
                text += &part;
            }
        }
        let redex = redex.unwrap_or(0..if next.is_some() { text.len() } else { 0 });
        Ok(Marked { text, redex })
    }

    /// The statements of the rules with these `names`.
    pub fn schemas(&self, names: &[&'static str]) -> Schemas {
        let rules = self.language.definition.rules.iter().flatten();
        let used = rules.filter(|rule| names.contains(&rule.name));
        used.map(|rule| (rule.name, self.language.schema(rule, self.symbols))).collect()
    }
}

/// The position in `state`, and then the children, that lead to the redex of `step`.
fn way_to_redex(State(terms): &State, step: &Transition) -> Option<Vec<usize>> {
    // A congruence rule may have built a configuration around the redex, as in `⟨c₁, σ⟩`.
    let redex = step.redex.as_ref()?;
    let mut candidates = std::iter::once(redex).chain(redex.children());
    // One node may stand in several places, and the redex is in a place that has changed.
    candidates
        .find_map(|redex| find(redex, terms, &step.to.0).or_else(|| find(redex, terms, &[])))
        .map(|way| way.into_iter().rev().collect())
}

/// The way to `part` among the `terms` that differ from those `after` them, last child first.
fn find(part: &Term, terms: &[Term], after: &[Term]) -> Option<Vec<usize>> {
    terms.iter().enumerate().find_map(|(i, term)| {
        let mut way = match after.get(i) {
            Some(new) if new.is(term) => return None,
            _ if term.is(part) => Vec::new(),
            new => {
                let new =
                    new.filter(|new| new.head() == term.head()).map_or(&[][..], Term::children);
                stack::guard(|| find(part, term.children(), new))?
            }
        };
        way.push(i);
        Some(way)
    })
}
