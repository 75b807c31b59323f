//! Decides whether the language defines what a program does, by reading its derivation.
//!
//! Every program that a target is judged on passes through here, shrunk ones included, so the
//! generators and the shrinker are free to be careless.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;

use lamcheck_evaluators::{ALL, Environments, Evaluator, Machine, Meter, select};
use lamcheck_semantics::{
    Constant, Datum, Derivation, Dialect, Expression, Fuel, Halt, Kind, Mention, Name,
};
use lamcheck_semantics::{Notation, Opaque, Outcome, Primitive, Rule, Strategy, Term, View, stack};

use super::marks::Marks;
use super::probes::{Probe, probes};
use super::refusal::Refusal;
use super::syntax::{has_bare_list, keeps_to_itself};
use super::{Expectation, Features, Habit, Prints, Profile, Trait};
use crate::Case;
use crate::generate::Subset;

/// Programs are small, so that a slow interpreter gets through many.
pub(super) const USUAL_BETAS: u64 = 400;
/// Any implementation's integers reach this far.
const SMALL: i64 = 1 << 27;

/// A program whose result is defined, in a form that can pass between threads.
#[derive(Clone, Debug)]
pub(super) struct Trial {
    pub source: String,
    pub expected: Expectation,
    pub features: Features,
    pub nodes: u64,
    pub betas: u64,
    /// The rule of each judgment in its derivation.
    pub rules: Vec<Rule>,
    pub marks: OnceLock<Marks>,
}

pub(super) struct Auditor<'a> {
    pub profile: Cow<'a, Profile>,
    /// Whether a program may have several top-level forms.
    pub whole_programs: bool,
    /// The most β steps that a program may take.
    pub fuel: u64,
    /// Whether a program may define a standard name.
    pub may_redefine: bool,
    pub all: Features,
    available: Features,
    subset: OnceLock<Subset>,
    /// The number of operands in each primitive's own probe.
    usual_arity: HashMap<&'static str, usize>,
}

/// The features that one program has been seen to use. Each method gives `None` to refuse it.
pub(super) struct Usage<'a> {
    pub dialect: Dialect,
    pub auditor: &'a Auditor<'a>,
    features: Features,
    /// The promises whose expressions have finished.
    pub resolved: Vec<Constant>,
    /// How many judgments have been looked at for the order of operands.
    pub effort: usize,
    /// Why the program was refused, if more is known than at which stage.
    refusal: Option<Refusal>,
}

impl<'a> Auditor<'a> {
    pub fn new(profile: &'a Profile) -> Auditor<'a> {
        let (dialect, all) = (profile.dialect, Features::all(profile.dialect, profile.strategy));
        let arity = |probe: Probe| {
            let term = dialect.read_term(probe.program).ok()?;
            term.subterms().find_map(|term| match term.kind() {
                Kind::App(operator, operands)
                    if operator.as_primitive()?.name() == probe.feature =>
                {
                    Some((probe.feature, operands.len()))
                }
                _ => None,
            })
        };
        let own = probes(dialect, profile.strategy).filter_map(arity);
        Auditor {
            profile: Cow::Borrowed(profile),
            whole_programs: !profile.is_used_to(Habit::OneLineAProgram),
            fuel: USUAL_BETAS,
            may_redefine: false,
            available: all.clone(),
            all,
            usual_arity: own.collect(),
            subset: OnceLock::new(),
        }
    }

    pub fn available(&self) -> &Features {
        &self.available
    }

    /// From now on only `features` are available.
    pub fn restrict(&mut self, features: Features) {
        (self.available, self.subset) = (features, OnceLock::new());
    }

    /// The productions and names that need only the features available.
    pub fn subset(&self) -> &Subset {
        let dialect = self.profile.dialect;
        let takes = |text: &str| {
            let mut usage = self.usage();
            let fits = |term| {
                usage.of_text(text).and(usage.of_term(&term, text)).is_some()
                    && usage.is_available()
            };
            dialect.read_term(text).is_ok_and(fits)
        };
        self.subset.get_or_init(|| {
            Subset::new(dialect, takes, |name| self.usage().bound_name(Name::new(name)).is_some())
        })
    }

    fn usage(&self) -> Usage<'_> {
        Usage {
            dialect: self.profile.dialect,
            auditor: self,
            features: Features::default(),
            resolved: Vec::new(),
            effort: 0,
            refusal: None,
        }
    }

    pub fn meter(&self) -> Meter {
        Meter::new(Fuel::Betas(self.fuel)).with_work(self.fuel.saturating_mul(150)).with_prefix(64)
    }

    /// The outcome of `term` under the profile's strategy.
    pub fn outcome(&self, term: &Term) -> Option<Outcome> {
        let evaluators = select(ALL, self.profile.dialect, self.profile.strategy);
        // By value the last is the machine, which is a check on `env`'s derivation.
        let fastest =
            evaluators.iter().find(|e| e.name() == Machine.name()).or(evaluators.first())?;
        Some(fastest.run_on(term, &mut self.meter()))
    }

    /// `case` as a trial, if its result is defined and it uses only the features available.
    pub fn admit(&self, case: &Case) -> Option<Trial> {
        self.examine(case).ok()
    }

    /// Like `admit`, with the reason for a refusal.
    pub fn examine(&self, case: &Case) -> Result<Trial, Refusal> {
        let Profile { dialect, strategy, prints, .. } = *self.profile;
        let (term, notation) = (&case.term, Notation::new(dialect));
        let outcome = self.outcome(term).ok_or(Refusal::Syntax)?;
        match &outcome.result {
            Err(Halt::Error(_)) if !self.profile.has(Trait::SignalsErrors) => {
                return Err(Refusal::Fails);
            }
            Err(halt) if !outcome.is_finished() => return Err(Refusal::Undecided(halt.clone())),
            _ if prints == Prints::Value
                && (!outcome.output.is_empty() || term.mentions(Mention::Input)) =>
            {
                return Err(Refusal::Prints);
            }
            _ => {}
        }
        let source = case.source(notation);
        let program = dialect.read(&source).or(Err(Refusal::Syntax))?;
        if has_bare_list(&program, &source) || dialect.portable(&program, &source).is_none() {
            return Err(Refusal::Syntax);
        }
        let forms = program.expressions;
        // An echo could not be told from what the program prints.
        let is_mixed =
            self.profile.is_used_to(Habit::EchoesDefinitions) && !outcome.output.is_empty();
        if forms.len() != 1
            && (is_mixed
                || !(self.whole_programs && (prints == Prints::Value || self.is_quiet(&forms))))
        {
            return Err(Refusal::SeveralForms);
        }
        let mut usage = self.usage();
        usage.stage(Refusal::Syntax, |usage| {
            usage.of_text(&source)?;
            usage.of_term(term, &source)?;
            usage.uses_if(!term.free().is_empty(), "free-variables")
        })?;
        if let Ok(value) = &outcome.result {
            usage.stage(Refusal::Unprintable, |usage| usage.result(value, strategy))?;
        }
        usage.stage(Refusal::Feature, |usage| usage.require(usage.is_available()))?;
        usage.stage(Refusal::Redefines, |usage| {
            usage.require(keeps_to_itself(term, self.may_redefine))
        })?;
        let mut rules = Vec::new();
        if !strategy.is_strong() {
            let lazy = select(ALL, dialect, Strategy::Need);
            let witness = if strategy == Strategy::Value { &Environments } else { lazy[0] };
            let derivation =
                witness.derive(term, &mut self.meter()).transpose().map_err(Refusal::Undecided)?;
            let Some(Derivation::Env(inferences)) = derivation else { return Err(Refusal::Syntax) };
            usage.stage(Refusal::Operation, |usage| usage.of_derivation(&inferences))?;
            rules.extend(inferences.judgments.iter().filter_map(|judgment| judgment.rule));
        }
        let (expected, betas) = (Expectation::of(&outcome, notation), outcome.betas.unwrap_or(0));
        let (features, marks) = (usage.features, OnceLock::new());
        Ok(Trial { source, expected, features, nodes: term.size(), betas, rules, marks })
    }

    /// For each of `forms`, whether it has no value to show.
    pub fn silences(&self, forms: &[Expression]) -> Vec<bool> {
        let (mut evaluate, mut meter) = (Environments.session(), self.meter());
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

impl Usage<'_> {
    /// Runs `checks`. If they refuse and do not say why, the reason is the `usual` one.
    fn stage(
        &mut self,
        usual: Refusal,
        checks: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Result<(), Refusal> {
        checks(self).ok_or_else(|| self.refusal.take().unwrap_or(usual))
    }

    pub fn require_or(&mut self, condition: bool, refusal: Refusal) -> Option<()> {
        if !condition {
            self.refusal = Some(refusal);
        }
        self.require(condition)
    }

    pub fn require(&self, condition: bool) -> Option<()> {
        condition.then_some(())
    }

    fn is_available(&self) -> bool {
        self.features.0.is_subset(&self.auditor.available.0)
    }

    pub fn uses(&mut self, feature: &str) -> Option<()> {
        self.features.0.insert(*self.auditor.available.0.get(feature)?);
        Some(())
    }

    pub fn uses_if(&mut self, condition: bool, feature: &str) -> Option<()> {
        if condition { self.uses(feature) } else { Some(()) }
    }

    /// Notes `word` if it is a feature. Whether the target has it is settled by `is_available`.
    pub fn word(&mut self, word: &str) {
        self.features.0.extend(self.auditor.all.0.get(word));
    }

    /// A feature that this dialect does not tell apart is always there.
    fn uses_if_known(&mut self, feature: &str) -> Option<()> {
        self.uses_if(self.auditor.all.has(feature), feature)
    }

    pub fn constant(&mut self, constant: &Constant) -> Option<()> {
        let Constant::Number(number) = constant else {
            let is_bare = self.auditor.profile.is_used_to(Habit::OtherQuotationMarks);
            let escapes = if is_bare { "" } else { "\n\t" };
            return match constant {
                Constant::Bool(_) if self.dialect == Dialect::Lambda => self.uses("booleans"),
                // Few implementations read and write the other escapes alike.
                Constant::Text(text)
                    if text.contains(|c: char| c.is_control() && !escapes.contains(c)) =>
                {
                    None
                }
                Constant::Text(_) => self.uses("strings"),
                _ => Some(()),
            };
        };
        let text = number.to_string();
        if let Some(float) = number.as_float() {
            // Signed zeros and infinities are optional, and rounding shows in large numbers.
            self.require_or(float.abs() < 1e6 && text != "-0.0", Refusal::Float)?;
            return self.uses("floats");
        }
        let is_small = |part: &str| part.parse::<i64>().is_ok_and(|n| (-SMALL..SMALL).contains(&n));
        self.require_or(
            self.auditor.profile.has(Trait::BigIntegers) || text.split('/').all(is_small),
            Refusal::BigInteger,
        )?;
        self.uses_if(text.contains('/'), "rationals")?;
        if text.starts_with('-') {
            self.uses_if_known("negative-numbers")
        } else {
            self.uses_if_known("numerals")
        }
    }

    pub fn operand_count(&mut self, primitive: Primitive, count: usize) -> Option<()> {
        let name = primitive.name();
        match self.auditor.usual_arity.get(name) {
            Some(usual) if *usual != count && name != "list" => {
                self.uses(&format!("{name}:{}", count.min(3)))
            }
            _ => Some(()),
        }
    }

    /// What follows the last pair of a list.
    pub fn pair_end(&mut self, end: Option<&Constant>) -> Option<()> {
        let dotted =
            end.is_some_and(|end| !matches!(end, Constant::Nil | Constant::Opaque(Opaque::Pair)));
        if dotted { self.uses_if_known("dotted-pairs") } else { Some(()) }
    }

    fn result(&mut self, value: &Term, strategy: Strategy) -> Option<()> {
        match self.dialect {
            _ if strategy.is_strong() => self.require(value.size() < 400),
            // By need, how much of a function has been evaluated is up to the implementation.
            Dialect::Lambda if value.kind().binder().is_some() => {
                self.uses("function-results").filter(|()| strategy != Strategy::Need)
            }
            _ => self.printable(value, true),
        }
    }

    /// Whether all implementations write `value` alike, or near enough to be `read_back`.
    pub fn printable(&mut self, value: &impl Datum, read_back: bool) -> Option<()> {
        match value.view() {
            View::Pair(first, rest) => stack::guard(|| {
                self.printable(&first, read_back).and(self.printable(&rest, read_back))
            }),
            View::Atom(Constant::Symbol(name)) if self.dialect == Dialect::Scheme => {
                let is_plain = name.as_str().starts_with(char::is_alphabetic)
                    && name.as_str().chars().all(|c| c.is_ascii_lowercase() || c == '-');
                self.require(is_plain && (read_back || !name.as_str().contains("quote")))
            }
            View::Atom(Constant::Number(number)) => {
                self.require(read_back || number.as_float().is_none())
            }
            View::Atom(atom) => self.require(matches!(
                atom,
                Constant::Bool(_) | Constant::Nil | Constant::Text(_) | Constant::Symbol(_)
            )),
        }
    }
}
