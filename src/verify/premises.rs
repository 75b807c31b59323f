//! The premises of a small step: `(2) succ (pred 1) → succ 0  E-Succ (1)`.
//!
//! A premise is held to the step that cites it, and is not run by itself: it may need the store
//! of its conclusion, and some strategies reduce a part otherwise than a whole term.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use lamcheck_evaluators::Step;
use lamcheck_proofs::written::{Ground, Objection, Sign, Trouble, WrittenReduction, WrittenStep};
use lamcheck_semantics::{Binder, Glossary, Kind, Name, Rule, Term, are_alike};

/// The numbered lines of a file, each by its `numbering` and its number.
pub struct Premises<'a> {
    lines: HashMap<(usize, usize), &'a WrittenReduction>,
    cited: HashSet<(usize, usize)>,
    /// The numberings in which some line cites another.
    derivations: HashSet<usize>,
    /// Whether the file has no line that could not be read, and that might be the one cited.
    is_whole: bool,
    /// Where the lines are that have been held to a conclusion.
    reached: RefCell<HashSet<usize>>,
}

/// One written step, as a part of the step that the strategy takes.
pub struct Inference<'a> {
    pub written: &'a WrittenReduction,
    /// The term before its arrow.
    pub before: &'a str,
    pub said: &'a WrittenStep,
    /// The step of that term.
    pub step: Step,
    /// The variables that are bound around it.
    pub bound: Vec<Name>,
}

impl<'a> Premises<'a> {
    pub fn new(all: &[&'a WrittenReduction], is_whole: bool) -> Premises<'a> {
        let lines = all.iter().filter_map(|line| Some(((line.numbering, line.number?), *line)));
        let cited = all.iter().flat_map(|line| {
            line.steps
                .iter()
                .flat_map(|step| &step.premises)
                .map(|number| (line.numbering, *number))
        });
        let cited: HashSet<_> = cited.collect();
        let derivations = cited.iter().map(|(numbering, _)| *numbering).collect();
        Premises {
            lines: lines.collect(),
            cited,
            derivations,
            is_whole,
            reached: RefCell::default(),
        }
    }

    pub fn is_cited(&self, line: &WrittenReduction) -> bool {
        line.number.is_some_and(|number| self.cited.contains(&(line.numbering, number)))
    }

    pub fn is_reached(&self, line: &WrittenReduction) -> bool {
        self.reached.borrow().contains(&line.line)
    }

    /// The premise of `conclusion`, with its terms checked, if it needs and has one.
    pub fn of<'b>(
        &'b self,
        conclusion: &Inference<'b>,
        glossary: &Glossary,
        quote: impl Fn(&Term) -> String,
    ) -> Result<Option<Inference<'b>>, Objection> {
        let Inference { written, said, step, .. } = conclusion;
        let object = |ground, message: String| {
            let rule = said.rules.first().cloned();
            Err(Objection { rule, ..Trouble(ground, message).at(said.line) })
        };
        // Beside a step with no number of its own, a number may mean something else.
        let wrong = |message| {
            object(if said.is_numbered { Ground::Wrong } else { Ground::Undecided }, message)
        };
        let names =
            |rule: Rule| said.rules.iter().any(|name| rule.name().eq_ignore_ascii_case(name));
        let (number, outermost) = match (&said.premises[..], step.via.first()) {
            ([], Some(outermost))
                if said.is_numbered
                    && self.derivations.contains(&written.numbering)
                    && !said.rules.is_empty()
                    && !names(step.rule) =>
            {
                return wrong(format!("expected a premise for {outermost}, and none is cited"));
            }
            ([], _) => return Ok(None),
            (_, None) => return wrong(format!("expected no premise: {} has none", step.rule)),
            ([number], Some(outermost)) => (*number, *outermost),
            (cited, _) => return wrong(format!("expected 1 premise, found {}", cited.len())),
        };
        let allows = |rule| said.rules.is_empty() || names(rule);
        if !allows(outermost) {
            return wrong(format!("expected the rule {outermost}, since a premise is cited"));
        }
        let line = match self.lines.get(&(written.numbering, number)) {
            Some(line) => *line,
            None if self.is_whole => {
                return wrong(format!(
                    "expected a premise, but no line ({number}) has a step `t → t′`"
                ));
            }
            None => return object(Ground::Undecided, format!("line ({number}) cannot be read")),
        };
        let [premise @ WrittenStep { term: Some(after), sign: Sign::Step, .. }] = &line.steps[..]
        else {
            return object(
                Ground::Undecided,
                format!("a premise is checked only if it is one step, and ({number}) is not"),
            );
        };
        let read = |line, text, bound: &[Name]| glossary.read(text, bound).map_err(|t| t.at(line));
        let own = |text| read(said.line, text, &conclusion.bound);
        let ends = [own(conclusion.before)?, own(said.term.as_deref().unwrap_or(""))?];
        // A line that names several congruence rules may cite the premise of the innermost.
        let levels = (said.rules.len() - usize::from(names(step.rule))).max(1);
        let (mut context, mut bound) = (Context::new(&ends[0]), conclusion.bound.clone());
        let mut wanted = None;
        for (depth, (rule, hole)) in (1..=levels).zip(step.via.iter().zip(&step.redex)) {
            // A pair is written as a call of `cons`.
            let is_call = *rule == Rule::EPair && matches!(context.part.kind(), Kind::App(..));
            if !allows(*rule) || !context.enter(hole + usize::from(is_call), &mut bound) {
                break;
            }
            wanted.get_or_insert_with(|| quote(&context.part));
            let parts = [read(line.line, &line.start, &bound)?, read(premise.line, after, &bound)?];
            if context.joins(&context.with_own_names(parts), &ends) {
                self.reached.borrow_mut().insert(line.line);
                let (via, redex) = (step.via[depth..].to_vec(), step.redex[depth..].to_vec());
                let step = Step { via, redex, ..step.clone() };
                return Ok(Some(Inference {
                    written: line,
                    before: &line.start,
                    said: premise,
                    step,
                    bound,
                }));
            }
        }
        match wanted {
            Some(wanted) => wrong(format!(
                "expected the step of {wanted} as the premise, and ({number}) is not that"
            )),
            None => object(
                Ground::Undecided,
                format!("the premise of {outermost} cannot be found in this term"),
            ),
        }
    }
}

/// A term as E\[t\].
struct Context {
    /// Each term around the hole, outermost first, with the position of the next.
    frames: Vec<(Term, usize)>,
    part: Term,
}

impl Context {
    fn new(term: &Term) -> Context {
        Context { frames: Vec::new(), part: term.clone() }
    }

    /// Moves the hole to a child, if there is one, and adds the variables that are bound around it.
    fn enter(&mut self, hole: usize, bound: &mut Vec<Name>) -> bool {
        let Some(child) = self.part.child(hole).cloned() else { return false };
        let binder = binder_over(&self.part, hole);
        bound.extend(binder.iter().flat_map(|binder| binder.params.iter()));
        self.frames.push((std::mem::replace(&mut self.part, child), hole));
        true
    }

    /// A premise may give another name to the variable that is bound just around the hole.
    fn with_own_names(&self, parts: [Term; 2]) -> [Term; 2] {
        let only_in = |a: &Term, b: &Term| a.free().iter().find(|name| !b.free().contains(*name));
        let binder = self.frames.last().and_then(|(around, hole)| binder_over(around, *hole));
        match (only_in(&parts[0], &self.part), only_in(&self.part, &parts[0]), binder) {
            (Some(theirs), Some(own), Some(binder))
                if binder.params.contains(&own) && !parts[1].free().contains(own) =>
            {
                parts.map(|part| part.substitute(|name| (name == theirs).then(|| Term::var(own))))
            }
            _ => parts,
        }
    }

    /// Whether each of `parts`, in the hole, gives its counterpart in `wholes`.
    fn joins(&self, parts: &[Term; 2], wholes: &[Term; 2]) -> bool {
        parts.iter().zip(wholes).all(|(part, whole)| {
            let plug = |part, (around, hole): &(Term, usize)| around.with_child(*hole, part);
            are_alike(&self.frames.iter().rfold(part.clone(), plug), whole)
        })
    }
}

/// The binder of `term`, if the child at `hole` is its body.
fn binder_over(term: &Term, hole: usize) -> Option<&Binder> {
    term.kind().binder().filter(|_| term.child(hole + 1).is_none())
}

/// Whether a step between `parts` is the premise of some congruence rule for one between `wholes`.
pub fn is_premise(parts: &[Term; 2], wholes: &[Term; 2]) -> bool {
    (0..wholes[0].children().count()).any(|hole| {
        let mut context = Context::new(&wholes[0]);
        context.enter(hole, &mut Vec::new()) && context.joins(parts, wholes)
    })
}
