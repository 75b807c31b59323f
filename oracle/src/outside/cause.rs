//! Where to look for a bug: the form, primitive or rule that its programs need.

use lamcheck_harness::{Cause, Passing, Trigger};
use lamcheck_semantics::{Dialect, Rule};

use super::marks::Mark;
use super::standard::{is_data, owner, section};

/// The name of the feature whose definition says most about `mark`.
fn subject(mark: Mark) -> Option<&'static str> {
    match mark {
        Mark::Closure | Mark::Rebinding => Some("lambda"),
        Mark::Prints(_) => Some("write"),
        Mark::Tests(_) => Some("if"),
        Mark::Binds(_) => Some("shadowed-keywords"),
        _ => mark.feature(),
    }
}

/// What a program uses to build its data, count, and show its result, whatever it is about.
const SCAFFOLDING: &str =
    "lambda let if begin set! define list cons car cdr + - * < = write display newline";

/// A better suspect than the first of the `needed` marks. Those are the rarest, but a shrunk program
/// keeps anything besides scaffolding only because it must.
fn stronger_suspect(
    needed: &[Mark],
    trigger: &Trigger<Mark>,
    passing: &Passing<Mark>,
) -> Option<Mark> {
    let is_telling = |mark: &Mark| {
        let is_plain =
            |feature| is_data(feature) || SCAFFOLDING.split(' ').any(|own| own == feature);
        let is_shape =
            |feature| matches!(feature, "bodies" | "one-armed-if" | "primitive-values" | "else");
        mark.feature().is_some_and(|feature| !is_plain(owner(feature)) && !is_shape(feature))
            || mark.uses(&["written-cycles"])
    };
    if matches!(needed, [Mark::Prints(_), ..]) || needed.first().is_some_and(is_telling) {
        return None;
    }
    let used =
        trigger.common.iter().filter(|mark| matches!(mark, Mark::Uses(_)) && is_telling(mark));
    let rarest = used.min_by_key(|mark| passing.with(&[**mark]));
    // A bug that needs much scaffolding, and nothing else, is in calls and environments.
    let calls = trigger.common.iter().find(|mark| mark.uses(&["lambda"]) && needed.len() > 2);
    needed.iter().find(|mark| is_telling(mark)).or(rarest).or(calls).copied()
}

/// Where to look for a bug with `trigger`.
pub(crate) fn cause(trigger: &Trigger<Mark>, passing: &Passing<Mark>, dialect: Dialect) -> Cause {
    // A shrunk program keeps a standard name as a variable only if that is the trouble.
    let rank = |mark: &Mark| match *mark {
        Mark::Binds(_) => 0,
        _ if mark.uses(&["shadowed-keywords", "shadowed-primitives"]) => 0,
        _ if mark.uses(&["dotted-pairs"]) => 1,
        Mark::Uses(feature) | Mark::Runs(feature, _) if is_data(feature.name()) => 2,
        Mark::Prints(_) | Mark::Closure | Mark::Rebinding => 2,
        _ => 1,
    };
    let mut needed = trigger.needed.clone();
    let hides = trigger.common.iter().filter(|mark| matches!(mark, Mark::Binds(_)));
    needed.extend(hides.filter(|mark| !trigger.needed.contains(mark)));
    needed.sort_by_cached_key(|mark| (rank(mark), passing.with(&[*mark])));
    if needed.first().is_none_or(|main| rank(main) > 0) && dialect == Dialect::Scheme {
        needed.splice(0..0, stronger_suspect(&needed.clone(), trigger, passing));
    }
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
    let is_new = |(i, text): &(usize, &String)| !is_implied(text) && !all[..*i].contains(text);
    let needs = all.iter().enumerate().filter(is_new).map(|(_, text)| text.clone()).collect();
    let has_cond = trigger.common.iter().any(|mark| mark.uses(&["cond"]));
    Cause {
        name: match main {
            Some(Mark::Binds(word)) => word,
            Some(Mark::Fires(rule)) => rule.name(),
            Some(mark) if mark.uses(&["else", "=>"]) && !has_cond => "case",
            _ if dialect == Dialect::Scheme => main.and_then(subject).map_or("lambda", owner),
            _ => main.and_then(Mark::feature).map_or(rule.name(), owner),
        },
        needs,
        clause: clause.unwrap_or_else(|| format!("rule {rule}")),
    }
}
