//! Where to look for a bug: the form, primitive or rule that its programs need.

use lamcheck_harness::{Cause, Feature, Passing, Trigger};
use lamcheck_semantics::{Dialect, Rule};

use super::marks::Mark;
use super::standard::{is_data, owner, section};

/// The feature whose definition says most about `mark`.
fn subject(mark: Mark) -> Option<Feature> {
    match mark {
        Mark::Closure | Mark::Rebinding => Some("lambda"),
        Mark::Prints(_) => Some("write"),
        Mark::Tests(_) => Some("if"),
        Mark::Binds(_) => Some("shadowed-keywords"),
        _ => mark.feature(),
    }
}

/// Where to look for a bug with `trigger`.
pub(crate) fn cause(trigger: &Trigger<Mark>, passing: &Passing<Mark>, dialect: Dialect) -> Cause {
    // A shrunk program keeps a standard name as a variable only if that is the trouble.
    let rank = |mark: &Mark| match *mark {
        Mark::Binds(_) | Mark::Uses("shadowed-keywords" | "shadowed-primitives") => 0,
        Mark::Uses("dotted-pairs") => 1,
        Mark::Uses(feature) | Mark::Runs(feature, _) if is_data(feature) => 2,
        Mark::Prints(_) | Mark::Closure | Mark::Rebinding => 2,
        _ => 1,
    };
    let mut needed = trigger.needed.clone();
    let hides = trigger.common.iter().filter(|mark| matches!(mark, Mark::Binds(_)));
    needed.extend(hides.filter(|mark| !trigger.needed.contains(mark)));
    needed.sort_by_cached_key(|mark| (rank(mark), passing.with(&[*mark])));
    let rules = trigger.common.iter().filter_map(|mark| match mark {
        Mark::Fires(rule) => Some(*rule),
        _ => None,
    });
    let rule = rules.min_by_key(|rule| passing.with(&[Mark::Fires(*rule)]));
    let (main, rule) = (needed.first().copied(), rule.unwrap_or(Rule::EAbs));
    let clause = main.and_then(subject).filter(|_| dialect == Dialect::Scheme).and_then(section);
    // "`let` with no variables" says "`let`" too.
    let all: Vec<_> = needed.iter().map(Mark::to_string).collect();
    let is_implied = |text: &String| all.iter().any(|other| other != text && other.contains(text));
    let mut needs: Vec<_> = all.iter().filter(|text| !is_implied(text)).cloned().collect();
    needs.dedup();
    Cause {
        name: match main {
            Some(Mark::Binds(word)) => word,
            Some(Mark::Fires(rule)) => rule.name(),
            Some(Mark::Uses("else" | "=>")) if !trigger.common.contains(&Mark::Uses("cond")) => {
                "case"
            }
            _ if dialect == Dialect::Scheme => main.and_then(subject).map_or("lambda", owner),
            _ => main.and_then(Mark::feature).map_or(rule.name(), owner),
        },
        needs,
        clause: clause.unwrap_or_else(|| format!("rule {rule}")),
    }
}
