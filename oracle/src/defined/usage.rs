//! The features that one program uses, and the constants that can be compared.

use lamcheck_semantics::{Constant, Dialect, Opaque, Primitive};

use super::{Refusal, TargetLanguage};
use crate::outside::standard::takes_any_number;
use crate::outside::{Features, Habit, Trait};

/// Any implementation's integers reach this far.
const SMALL: i64 = 1 << 27;

/// The procedures that do the same with any number of operands.
const COLLECTORS: [&str; 5] = ["list", "vector", "string", "bytevector", "values"];

/// The features that one program has been seen to use. Each method gives `None` to refuse it.
pub(crate) struct Usage<'a> {
    pub dialect: Dialect,
    pub language: &'a TargetLanguage,
    pub features: Features,
    /// The datum labels so far in the outermost datum.
    pub labels: Vec<u32>,
    /// Whether the text has an empty string, vector or bytevector.
    pub has_empty_literal: bool,
    /// Why the program was refused, if more is known than at which stage.
    refusal: Option<Refusal>,
}

impl<'a> Usage<'a> {
    pub fn new(language: &'a TargetLanguage) -> Usage<'a> {
        Usage {
            dialect: language.profile.dialect,
            language,
            features: Features::default(),
            labels: Vec::new(),
            has_empty_literal: false,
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
                Constant::Char(c) => self.character(*c),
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

    /// An implementation need have no characters but ASCII's, and its habits may give a sign a meaning.
    fn character(&mut self, c: char) -> Option<()> {
        let profile = &self.language.profile;
        let is_usual = profile.habits.is_empty() && profile.rename.is_empty();
        self.require(c.is_ascii() && (is_usual || !c.is_ascii_punctuation()))?;
        self.uses("characters")
    }

    pub fn operand_count(&mut self, primitive: Primitive, count: usize) -> Option<()> {
        let name = primitive.name();
        match self.language.usual_arity.get(name) {
            Some(usual) if *usual != count && !COLLECTORS.contains(&name) => {
                let count = if takes_any_number(name) { count.min(3) } else { count };
                self.uses(&format!("{name}:{count}"))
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
}
