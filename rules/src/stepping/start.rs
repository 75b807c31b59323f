//! Reads what is to be stepped: a state, a program or a query. It settles the judgment too.

use std::borrow::Cow;

use lamcheck_proofs::Symbols;
use lamcheck_text::{Remark, Span};

use super::{Sides, State, Stepper, signs};
use crate::expr::{Claim, Expr, Op, Premise, Rule};
use crate::file::Snippet;
use crate::ids::RelationId;
use crate::language::progress;
use crate::parse::Mode;
use crate::run::Found;
use crate::term::{Term, Terms};
use crate::token::{Read, misspelt};
use crate::{Diagnostic, Language, Refusal};

/// The state to start from, and the patterns that the steps are to reach.
type Start<'a> = (Terms, Option<&'a [Expr]>);

#[doc(hidden)]
impl Language {
    /// Whether it has a judgment such as `e → e′`.
    pub fn takes_steps(&self) -> bool {
        let signature = &self.definition.signature;
        let mut sides =
            signature.relations().filter_map(|(_, form)| Sides::with_labels(signature, form));
        sides.any(|own| own.is_small_step())
    }

    /// Reads `text`, which starts `offset` bytes into its source, as the start of a sequence of the
    /// judgment called `name`, or else of the likeliest one.
    pub fn stepper(
        &self,
        text: &str,
        offset: usize,
        name: Option<&str>,
        symbols: Symbols,
    ) -> Result<Stepper<'_>, Refusal> {
        let text = Snippet::new(text, offset);
        let query = self.definition.reader(Mode::Query).query(text);
        let asked = query.as_ref().ok().and_then(|query| query.premises.first());
        let judgment = self.step_judgment(name, asked, text).map_err(|remark| {
            Refusal::Unrunnable(Diagnostic {
                file: self.name().to_owned(),
                text: String::new(),
                remark,
            })
        })?;
        let claim = Claim::Judgment(judgment);
        let premises = vec![Premise { claim, args: Vec::new(), span: text.span(), for_each: None }];
        let any_step = Rule { premises, ..Rule::default() };
        if let Some((id, reason)) = self.relations.obstacle(&self.definition, &any_step) {
            return Err(Refusal::Unrunnable(self.unrunnable(id, reason)));
        }
        let (start, wanted) = self.start(text, query, judgment).map_err(Refusal::Unreadable)?;
        Ok(Stepper { language: self, judgment, wanted, symbols, start: State(start) })
    }

    fn step_judgment(
        &self,
        name: Option<&str>,
        asked: Option<&Premise>,
        text: Snippet,
    ) -> Read<RelationId> {
        let (signature, span) = (&self.definition.signature, Span::default());
        let able: Vec<_> = signature
            .relations()
            .filter_map(|(id, form)| Some((id, form.name, Sides::with_labels(signature, form)?)))
            .collect();
        let small: Vec<_> = able.iter().filter(|(.., sides)| sides.is_small_step()).collect();
        let named = |name| able.iter().find(|(_, own, _)| *own == name).map(|(id, ..)| *id);
        let names: Vec<_> = small.iter().map(|(_, name, _)| *name).collect();
        let help = match names.is_empty() {
            true => {
                "steps need a judgment such as `e → e′`, whose output can be its next input".into()
            }
            false => format!("choose one with --judgment: {}", names.join(", ")),
        };
        if let Some(name) = name {
            let message = format!("`{}` has no judgment `{name}` that takes steps", self.name());
            return named(name)
                .ok_or_else(|| misspelt(Remark::new(span, message), name, names, &help));
        }
        let asked = asked.and_then(|premise| match premise.claim {
            Claim::Judgment(id) => small.iter().any(|(own, ..)| *own == id).then_some(id),
            _ => premise.claim.judgment(),
        });
        let repeated = self
            .program_premises()
            .find_map(|premise| if let Claim::Steps(id) = premise.claim { Some(id) } else { None });
        let only = |suits: &dyn Fn(RelationId, &Sides) -> bool| {
            let mut suited = small.iter().filter(|(id, _, sides)| suits(*id, sides));
            suited.next().filter(|_| suited.next().is_none()).map(|(id, ..)| *id)
        };
        let usual = repeated.or(named("step")).or_else(|| only(&|_, _| true));
        let takes_text = |id| self.read_state(text, id).is_ok();
        let is_program = || {
            let mut programs = self.definition.program.iter();
            programs.any(|own| self.definition.reader(Mode::Program).term(text, own.sort).is_ok())
        };
        let likeliest = || {
            usual
                .filter(|id| small.len() < 2 || is_program() || takes_text(*id))
                .or_else(|| only(&|id, _| takes_text(id)))
                .or(usual)
                .or_else(|| only(&|_, sides| signs(&sides.arrow) == "->"))
        };
        asked.or_else(likeliest).ok_or_else(|| {
            let how_many = if small.is_empty() { "no judgment" } else { "more than one judgment" };
            Remark::new(span, format!("`{}` has {how_many} that takes steps", self.name()))
                .help(help)
        })
    }

    /// The premises of the `program` line, and then those of the rules that it uses directly.
    fn program_premises(&self) -> impl Iterator<Item = &Premise> {
        let own = self.definition.program.iter().flat_map(|program| &program.rule.premises);
        let rules = own
            .clone()
            .filter_map(|own| own.claim.judgment())
            .flat_map(|id| &self.definition.rules[id.0]);
        own.chain(rules.flat_map(|rule| &rule.premises))
    }

    fn start(&self, text: Snippet, query: Read<Rule>, judgment: RelationId) -> Read<Start<'_>> {
        let signature = &self.definition.signature;
        let form = signature.form(judgment);
        let steps = self.program_premises().find(|own| own.claim == Claim::Steps(judgment));
        let wanted = steps.map(|premise| &premise.args[form.inputs.len()..]);
        let no_start = |what: &str| {
            let state =
                Sides::with_labels(signature, form).map(|sides| signature.describe(&sides.left));
            let message =
                format!("this {what} gives the judgment `{}` no state to start from", form.name);
            Remark::about_reading(text.span(), message)
                .help(format!("give the state itself, as a `{}`", state.unwrap_or_default()))
        };
        let mut errors = Vec::new();
        if let Some(program) = &self.definition.program {
            let term = self.definition.read_program(program, text);
            match term.map(|term| self.start_in(&program.rule, &[term], judgment)) {
                Ok(Some(start)) => return Ok((start, wanted)),
                Ok(None) => errors.push(no_start("program")),
                Err(error) if error.is_limit() => return Err(error),
                Err(error) => errors.push(error),
            }
        }
        let state_error = match self.read_state(text, judgment) {
            Ok(start) => return Ok((start, wanted)),
            Err(error) => error,
        };
        match query.map(|query| self.start_in(&query, &[], judgment)) {
            Ok(Some(start)) => return Ok((start, wanted)),
            Ok(None) => return Err(no_start("query")),
            Err(error) => errors.push(error),
        }
        let further = |best: Box<Remark>, other: Box<Remark>| {
            if progress(&other) > progress(&best) { other } else { best }
        };
        Err(errors.into_iter().fold(state_error, further))
    }

    /// What stands before the arrow, which may be several positions.
    fn read_state(&self, text: Snippet, judgment: RelationId) -> Read<Terms> {
        let signature = &self.definition.signature;
        let form = signature.form(judgment);
        let Some(Sides { left, arrow, right }) = Sides::with_labels(signature, form) else {
            return Ok(Terms::new());
        };
        if left.0.len() == 1 {
            let term = self.definition.reader(Mode::Program).term(text, Some(form.inputs[0]))?;
            return Ok([term].into_iter().collect());
        }
        let (printer, unknowns) =
            (self.printer(Symbols::Ascii), vec!["?".into(); form.outputs.len()]);
        let whole = format!(
            "{}\n{} {}",
            text.text,
            printer.fill(&arrow, &unknowns),
            printer.fill(&right, &unknowns)
        );
        let end = text.span().range().end;
        let cut_short = || {
            let message = format!("expected a state `{}`", signature.describe(&left));
            Remark::unfinished(Span::new(end..end), message)
        };
        match self.definition.reader(Mode::Query).query(Snippet::new(&whole, text.offset)) {
            Ok(query) => self.start_in(&query, &[], judgment).ok_or_else(cut_short),
            Err(error) if error.span.range().start >= end => Err(cut_short()),
            Err(error) => Err(error),
        }
    }

    /// The state that `rule` starts `judgment` from, given its `inputs`. If it has no use for that
    /// judgment, these are the inputs themselves, or those of a premise such as `⟨c, ∅⟩ ⇓ σ`.
    fn start_in(&self, rule: &Rule, inputs: &[Term], judgment: RelationId) -> Option<Terms> {
        let signature = &self.definition.signature;
        let premises =
            || (0..).zip(&rule.premises).filter_map(|(i, own)| Some((i, own.claim.judgment()?)));
        if let Some((i, _)) = premises().find(|(_, id)| *id == judgment) {
            return self.premise_inputs(rule, inputs, i);
        }
        // As in `⟨e, ∅, halt⟩ →* ⟨v, ρ, halt⟩` above the bar of `e ⇓ v`.
        let through_a_rule = premises().find_map(|(i, id)| {
            self.definition.rules[id.0].iter().find_map(|inner| {
                let steps =
                    inner.premises.iter().position(|own| own.claim == Claim::Steps(judgment))?;
                self.premise_inputs(inner, &self.premise_inputs(rule, inputs, i)?, steps)
            })
        });
        let state_among = |terms: &[Term]| {
            let mut terms = terms.to_vec();
            let take = |sort: &_| {
                Some(terms.remove(terms.iter().position(|term| signature.is_in(term, *sort))?))
            };
            signature.form(judgment).inputs.iter().map(take).collect::<Option<Terms>>()
        };
        through_a_rule.or_else(|| state_among(inputs)).or_else(|| {
            premises().find_map(|(i, _)| state_among(&self.premise_inputs(rule, inputs, i)?))
        })
    }

    /// The inputs that `rule` gives to its premise at `position`. Of the earlier premises, only those
    /// that they depend on are run, so a program with no type can still be stepped.
    fn premise_inputs(&self, rule: &Rule, inputs: &[Term], position: usize) -> Option<Terms> {
        let premise = &rule.premises[position];
        let form = self.definition.signature.form(premise.claim.judgment()?);
        let (outputs, _) = form.split(premise.args.iter().cloned());
        let given: Vec<_> = rule.inputs.iter().flat_map(Expr::metas).collect();
        let unknowns = |terms: &[Expr]| -> Vec<_> {
            terms.iter().flat_map(Expr::metas).filter(|meta| !given.contains(meta)).collect()
        };
        let (mut needed, mut premises) = (unknowns(&outputs), Vec::new());
        for earlier in rule.premises[..position].iter().rev() {
            let own = unknowns(&earlier.args);
            if own.iter().any(|meta| needed.contains(meta)) {
                needed.extend(own);
                premises.insert(0, earlier.clone());
            }
        }
        let constant = |output: &Expr| match &output.op {
            Op::Constant(term) => Some(term.clone()),
            _ => None,
        };
        if let Some(constants) = outputs.iter().map(constant).collect() {
            return Some(constants);
        }
        let part = Cow::Owned(Rule { premises, outputs, ..rule.clone() });
        let query = self.query(part, inputs.iter().cloned().collect()).ok()?;
        match self.search(&query, Language::FUEL).first(false) {
            Found::Answer(answer) => Some(answer.outputs),
            Found::Nothing | Found::Limit(_) => None,
        }
    }
}
