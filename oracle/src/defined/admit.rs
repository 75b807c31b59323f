//! Makes a trial of a program by reading its text and its trace, or says why it cannot.

use std::sync::OnceLock;

use lamcheck_evaluators::{ALL, Cek, Environments, Evaluator, select};
use lamcheck_semantics::{
    Changes, Constant, Datum, Derivation, Expression, Halt, Mention, Name, Notation, Outcome,
    Program, RuleCounts, Strategy, Term,
};

use super::company::keeps_to_itself;
use super::run::Run;
use super::syntax::has_bare_list;
use super::usage::Usage;
use super::{Details, Refusal, TargetLanguage, Trial};
use crate::Case;
use crate::generate::Subset;
use crate::outside::answers::expectation;
use crate::outside::{Features, Habit, Prints, Profile, Trait};

impl TargetLanguage {
    /// The productions and names that need only the features available.
    pub fn subset(&self) -> &Subset {
        let dialect = self.profile.dialect;
        let takes = |text: &str| {
            let mut usage = Usage::new(self);
            let fits = |term| {
                usage.of_text(text).and(usage.of_term(&term, text)).is_some()
                    && usage.is_available()
            };
            dialect.read_term(text).is_ok_and(fits)
        };
        self.subset.get_or_init(|| {
            Subset::new(dialect, takes, |name| {
                Usage::new(self).bound_name(Name::new(name)).is_some()
            })
        })
    }

    /// The trial of `source`, if it has one.
    pub fn trial(&self, source: &str) -> Option<Trial> {
        self.admit(&Case::read_made(self.profile.dialect, source).ok()?)
    }

    /// `case` as a trial, if its result is defined and it uses only the features available.
    pub fn admit(&self, case: &Case) -> Option<Trial> {
        self.examine(case).ok()
    }

    /// Like `admit`, with the reason for a refusal.
    pub fn examine(&self, case: &Case) -> Result<Trial, Refusal> {
        let Profile { dialect, strategy, prints, .. } = self.profile;
        let (term, notation) = (&case.term, Notation::new(dialect));
        let outcome = self.outcome(term).ok_or(Refusal::Syntax)?;
        match &outcome.result {
            Err(Halt::Error(_)) if !self.profile.has(Trait::SignalsErrors) => {
                return Err(Refusal::Fails);
            }
            Err(halt) if !outcome.is_finished() => return Err(Refusal::Undecided(halt.clone())),
            _ if prints == Prints::Value && !outcome.output.is_empty() => {
                return Err(Refusal::Prints);
            }
            _ => {}
        }
        let source = case.source(notation);
        let program = dialect.read(&source).or(Err(Refusal::Syntax))?;
        if let Some(obstacle) = self.profile.obstacle(&program, &source, &outcome.output) {
            return Err(obstacle);
        } else if has_bare_list(&program, &source) {
            return Err(Refusal::Syntax);
        }
        let forms = &program.expressions;
        if forms.len() != 1
            && !(self.takes_whole_programs() && (prints == Prints::Value || self.is_quiet(forms)))
        {
            return Err(Refusal::SeveralForms);
        }
        let mut usage = Usage::new(self);
        usage.stage(Refusal::Syntax, |usage| {
            usage.of_program(&program, term)?;
            usage.of_text(&source)?;
            usage.of_term(term, &source)?;
            usage.uses_if(!term.free().is_empty(), "free-variables")
        })?;
        if let Ok(value) = &outcome.result {
            usage.stage(Refusal::Unprintable, |usage| usage.result(value, strategy))?;
        }
        usage.stage(Refusal::Feature, |usage| usage.require(usage.is_available()))?;
        usage.stage(Refusal::Redefines, |usage| {
            usage.require(keeps_to_itself(&program, term, self.may_redefine))
        })?;
        let rules = match strategy {
            Strategy::Value => self.follow_trace(term, &outcome, &mut usage)?,
            _ if strategy.is_strong() => RuleCounts::default(),
            _ => self.read_lazy_derivation(term, &mut usage)?,
        };
        let details = Details { betas: outcome.betas.unwrap_or(0), rules, marks: OnceLock::new() };
        let (expected, features) = (expectation(&outcome, notation), usage.features.0);
        Ok(Trial { source, expected, features, nodes: term.size(), details })
    }

    /// Follows the run of `term`, which must end in `outcome`, and gives the rules that it uses.
    fn follow_trace(
        &self,
        term: &Term,
        outcome: &Outcome,
        usage: &mut Usage,
    ) -> Result<RuleCounts, Refusal> {
        let mut run = Run::new(usage, term);
        let watched = Cek.watch(term, &mut self.meter(), &mut run);
        let (is_refused, is_blind) = (run.is_refused, run.order.is_blind_to_copies());
        usage.stage(Refusal::Operation, |usage| usage.require(!is_refused))?;
        let is_confirmed = watched.output == outcome.output && watched.error() == outcome.error();
        match (watched.result, &outcome.result) {
            (Err(halt), _) if !matches!(halt, Halt::Error(_)) => Err(Refusal::Undecided(halt)),
            _ if !is_blind => Err(Refusal::Order),
            (Ok(value), Ok(expected)) if !value.means_same(expected) => Err(Refusal::Disputed),
            _ if !is_confirmed => Err(Refusal::Disputed),
            _ => {
                let mut meter = self.meter();
                Environments.run_on(term, &mut meter);
                Ok(meter.rules().clone())
            }
        }
    }

    /// A lazy program has no effects, so only its numbers can be open. Gives the rules that it uses.
    fn read_lazy_derivation(&self, term: &Term, usage: &mut Usage) -> Result<RuleCounts, Refusal> {
        let witness = select(ALL, self.profile.dialect, Strategy::Need)[0];
        let derivation = witness.derive(term, &mut self.meter()).transpose();
        let Some(Derivation::Env(inferences)) = derivation.map_err(Refusal::Undecided)? else {
            return Err(Refusal::Syntax);
        };
        let mut rules = RuleCounts::default();
        for judgment in &inferences.judgments {
            judgment.rule.inspect(|rule| rules[*rule] += 1);
            let mut values = judgment.value.iter();
            usage.stage(Refusal::Operation, |usage| {
                values.try_for_each(|value| usage.constant(&value.outline()))
            })?;
        }
        Ok(rules)
    }

    /// For each of `forms`, whether it has no value to show.
    pub fn silences(&self, forms: &[Expression]) -> Vec<bool> {
        let (mut evaluate, mut meter) = (Cek.session(Changes::ANY), self.meter());
        let is_silent = |form: &Expression| {
            evaluate(&form.term, &mut meter)
                .is_ok_and(|value| value.as_constant() == Some(&Constant::Unspecified))
        };
        forms.iter().map(is_silent).collect()
    }

    /// Whether only the last of `forms` has a value. Some targets print that of each.
    fn is_quiet(&self, forms: &[Expression]) -> bool {
        !self.silences(&forms[..forms.len().saturating_sub(1)]).contains(&false)
    }
}

impl Profile {
    /// Why this target can be judged on no run of `program`, which is `source` and must print
    /// `output`. It holds for a golden case as for any other program.
    #[doc(hidden)]
    pub fn obstacle(&self, program: &Program, source: &str, output: &str) -> Option<Refusal> {
        let terms = || program.expressions.iter().map(|expression| &expression.term);
        let is_ours = |name: Name| Prints::PROCEDURES.contains(&name.as_str());
        let echoes = self.is_used_to(Habit::EchoesDefinitions) && program.expressions.len() > 1;
        if terms().any(|term| term.mentions(Mention::Input)) {
            Some(Refusal::Input)
        } else if self.prints == Prints::Output
            && terms().flat_map(Term::global_names).chain(program.defined_names()).any(is_ours)
        {
            Some(Refusal::RedefinesOutput)
        } else if echoes && !output.is_empty() {
            Some(Refusal::Echo)
        } else {
            self.dialect.portable(program, source).is_none().then_some(Refusal::Syntax)
        }
    }

    /// Whether the language, with this profile's traits, fixes what `case` does. A program that runs
    /// for more than a few hundred steps is not looked into, and counts as open.
    #[doc(hidden)]
    pub fn defines(&self, case: &Case, features: &Features) -> bool {
        let mut language = TargetLanguage::new(self);
        language.restrict(features.clone());
        language.admit(case).is_some()
    }
}
