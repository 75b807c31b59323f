//! Holds one judgment of a recorded derivation to what its rule requires.

use super::binding::{BindingRules, JudgmentOf};
use super::history::{Replay, StoreHistory};
use super::rules::{Stop, require};
use super::{Established, Flaw};
use crate::{Halt, Rule, Strategy};

/// Checks `judgment`, given that the `earlier` ones are valid and establish `established`.
pub(super) fn check<D: BindingRules>(
    binding: &mut D,
    strategy: Strategy,
    history: &StoreHistory<D::Value>,
    judgment: &JudgmentOf<D>,
    earlier: &[JudgmentOf<D>],
    established: &[Established],
) -> Result<Established, Flaw> {
    let (time, cited) = (judgment.stores[0], &judgment.premises[..]);
    let mut replay = Replay { binding, history, time, faithful: true, earlier, cited, used: 0 };
    let (rule, required) = require(strategy, &judgment.env, &judgment.term, &mut replay);
    let used = replay.used;
    let cited = || judgment.premises[..used].iter().map(|i| &established[*i as usize]);
    let (value, halt, flaw) = match required {
        Ok(value) => (Some(value), None, Flaw::StuckPremise),
        Err(Stop::Flawed(flaw)) => return Err(flaw),
        Err(Stop::NoRule(Halt::Error(stuck))) => {
            let flaw = Flaw::NoRule(stuck.error.class());
            (None, Some(stuck.error.at(&judgment.term)), flaw)
        }
        Err(Stop::NoRule(_)) => return Err(Flaw::Undecidable),
        Err(Stop::StuckPremise) => {
            (None, cited().next_back().and_then(|last| last.halt.clone()), Flaw::StuckPremise)
        }
    };
    if used < judgment.premises.len() {
        return Err(Flaw::ExtraPremise(used + 1));
    }
    if judgment.rule != rule {
        return Err(rule.map_or(flaw, Flaw::WrongRule));
    }
    if !replay.faithful || replay.time != judgment.stores[1] {
        return Err(Flaw::WrongEffect);
    }
    match (&judgment.value, &value, rule) {
        (None, None, _) => {}
        (Some(claimed), Some(required), _) if replay.binding.same_value(claimed, required) => {}
        (_, Some(_), Some(rule)) => return Err(Flaw::WrongValue(rule)),
        _ => return Err(flaw),
    }
    let own = u64::from(rule.is_some_and(Rule::is_beta));
    let betas = cited().fold(own, |sum, premise| sum.saturating_add(premise.betas));
    Ok(Established { betas, halt })
}
