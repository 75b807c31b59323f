//! The features that one program uses, and the constants and results that can be compared.

use lamcheck_semantics::{
    Constant, Datum, Dialect, Env, Judgment, Kind, Opaque, Primitive, Strategy, Term, Value, View,
    stack,
};

use super::{Refusal, TargetLanguage};
use crate::outside::{Features, Habit, Trait};

/// Any implementation's integers reach this far.
const SMALL: i64 = 1 << 27;

pub(crate) type Judged = Judgment<Env, Value>;

/// The features that one program has been seen to use. Each method gives `None` to refuse it.
pub(crate) struct Usage<'a> {
    pub dialect: Dialect,
    pub language: &'a TargetLanguage,
    pub features: Features,
    /// The promises whose expressions have finished.
    pub resolved: Vec<Constant>,
    /// How many judgments have been looked at for the order of operands.
    pub effort: usize,
    /// Why the program was refused, if more is known than at which stage.
    refusal: Option<Refusal>,
}

/// The primitive that is written as the operator of `term`.
pub(super) fn written_operator(term: &Term) -> Option<Primitive> {
    term.child(0)?.as_primitive()
}

/// The primitive that `judgment` calls, and the values of its operands.
pub(crate) fn primitive_call<'a>(
    judgment: &Judged,
    all: &'a [Judged],
) -> Option<(Primitive, Vec<&'a Value>)> {
    let Kind::App(operator, operands) = judgment.term.kind() else { return None };
    let mut values = judgment.premises.iter().filter_map(|i| all[*i as usize].value.as_ref());
    let primitive = operator.as_primitive().or_else(|| values.next()?.outline().as_primitive())?;
    Some((primitive, values.take(operands.len()).collect()))
}

impl<'a> Usage<'a> {
    pub fn new(language: &'a TargetLanguage) -> Usage<'a> {
        Usage {
            dialect: language.profile.dialect,
            language,
            features: Features::default(),
            resolved: Vec::new(),
            effort: 0,
            refusal: None,
        }
    }

    /// Runs `checks`. If they refuse and do not say why, the reason is the `usual` one.
    pub fn stage(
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

    pub fn is_available(&self) -> bool {
        self.features.0.is_subset(&self.language.available().0)
    }

    pub fn uses(&mut self, feature: &str) -> Option<()> {
        self.features.0.insert(*self.language.available().0.get(feature)?);
        Some(())
    }

    pub fn uses_if(&mut self, condition: bool, feature: &str) -> Option<()> {
        if condition { self.uses(feature) } else { Some(()) }
    }

    /// Notes `word` if it is a feature. Whether the target has it is settled by `is_available`.
    pub fn word(&mut self, word: &str) {
        self.features.0.extend(self.language.all.0.get(word));
    }

    /// A feature that this dialect does not tell apart is always there.
    fn uses_if_known(&mut self, feature: &str) -> Option<()> {
        self.uses_if(self.language.all.has(feature), feature)
    }

    pub fn constant(&mut self, constant: &Constant) -> Option<()> {
        let Constant::Number(number) = constant else {
            let is_bare = self.language.profile.is_used_to(Habit::OtherQuotationMarks);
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
            self.language.profile.has(Trait::BigIntegers) || text.split('/').all(is_small),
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
        match self.language.usual_arity.get(name) {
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

    pub fn result(&mut self, value: &Term, strategy: Strategy) -> Option<()> {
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
