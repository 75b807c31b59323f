//! Checks a numbered derivation, one line at a time.

use std::borrow::Cow;

use lamcheck_proofs::written::{
    Attempt, End, Established, Evidence, Ground, Objection, Trouble, Verdict,
};
use rustc_hash::FxHashMap;

use super::blame::Blame;
use super::inference::{Checks, Flaw, Inference, Statement};
use super::justification::Cut;
use super::phrases::Phrases;
use super::steps;
use crate::Language;
use crate::expr::Claim;
use crate::ids::{RelationId, SortId};
use crate::parse::Start;
use crate::proof::STEPS;
use crate::run::Found;
use crate::syntax::Piece;
use crate::term::{Term, Terms};
use crate::token::nearest;

/// How many of the lines that nothing has cited are tried first, for a line that cites none.
const RECENT: usize = 8;

/// A line of a derivation, whose parts are still text.
#[derive(Clone, Debug)]
pub struct WrittenLine {
    /// The line of the file, from 1.
    pub line: usize,
    /// The number by which it is cited.
    pub number: usize,
    /// It is right if any of these is.
    pub cuts: Vec<Cut>,
    /// Its last input and its first output, if it gives them again by themselves.
    pub parts: [Option<String>; 2],
}

impl WrittenLine {
    /// What is said of a line that claims that no rule applies.
    pub fn stuck() -> Trouble {
        Trouble::undecided("that no rule applies is not checked: only what holds can be")
    }
}

/// A line that is right.
struct Proved {
    number: usize,
    line: usize,
    /// `None` for a side condition.
    statement: Option<Statement>,
    is_cited: bool,
}

/// A derivation, as far as it has been checked.
pub struct Marking<'a> {
    checks: &'a Checks<'a>,
    phrases: &'a Phrases<'a>,
    blame: Blame<'a>,
    proved: Vec<Proved>,
    positions: FxHashMap<usize, usize>,
    /// The positions of the judgments that nothing has cited, and of some that something has.
    recent: Vec<usize>,
}

/// An objection, with the rule that it is about.
type Blamed = (Trouble, Option<String>);

impl<'a> Marking<'a> {
    pub fn new(checks: &'a Checks<'a>, phrases: &'a Phrases<'a>, blame: Blame<'a>) -> Marking<'a> {
        let (proved, positions, recent) = Default::default();
        Marking { checks, phrases, blame, proved, positions, recent }
    }

    /// The last judgment that is right.
    pub fn conclusion(&self) -> Option<&Statement> {
        self.proved.iter().rev().find_map(|line| line.statement.as_ref())
    }

    pub fn check(&mut self, lines: &[Result<WrittenLine, Objection>]) -> Verdict {
        for line in lines {
            let line = line.as_ref().map_err(Objection::clone)?;
            let number = Some(line.number);
            self.add(line).map_err(|(trouble, rule)| Objection {
                number,
                rule,
                ..trouble.at(line.line)
            })?;
        }
        let line = self.proved.first().map_or(1, |first| first.line);
        let (Some(conclusion), [above @ .., last]) = (self.conclusion(), &self.proved[..]) else {
            return Err(Trouble::undecided("there is no judgment to check").at(line));
        };
        let form = self.blame.language.definition.signature.form(conclusion.relation);
        let printer = self.blame.language.printer(self.blame.symbols);
        let (inputs, outputs) =
            form.split(conclusion.terms.iter().map(|term| printer.term(term).unwrap_or_default()));
        let idle = above.iter().find(|line| line.statement.is_some() && !line.is_cited);
        let warning = |idle: &Proved| {
            format!(
                "line {}: nothing cites ({}), and the conclusion is ({})",
                idle.line, idle.number, last.number
            )
        };
        Ok(Established {
            kind: Evidence::Derivation,
            line,
            strategy: form.name,
            length: self.proved.iter().filter(|line| line.statement.is_some()).count() as u64,
            premises: 0,
            term: inputs.join(", "),
            last: (!outputs.is_empty()).then(|| outputs.join(", ")),
            end: End::Value,
            warnings: Vec::from_iter(idle.map(warning)),
        })
    }

    fn add(
        &mut self,
        WrittenLine { line, number, cuts, parts }: &WrittenLine,
    ) -> Result<(), Blamed> {
        if self.positions.contains_key(number) {
            return Err((Trouble::unreadable("an earlier line has this number"), None));
        }
        let mut objections = Vec::new();
        let judged = cuts
            .iter()
            .find_map(|cut| self.judge(cut).map_err(|blamed| objections.push(blamed)).ok());
        let is_unreadable = |(Trouble(ground, _), _): &Blamed| *ground == Ground::Unreadable;
        let (statement, premises) = match judged {
            Some((statement, premises)) => (Some(statement), premises),
            None if objections.iter().all(is_unreadable)
                && let Some(holds) = self.condition(cuts) =>
            {
                (holds.map(|()| None).map_err(|trouble| (trouble, None))?, Vec::new())
            }
            None => {
                let first = objections.iter().position(|blamed| !is_unreadable(blamed));
                return Err(objections.swap_remove(first.unwrap_or(0)));
            }
        };
        statement
            .iter()
            .try_for_each(|own| self.check_parts(own, parts))
            .map_err(|trouble| (trouble, None))?;
        premises.into_iter().for_each(|premise| self.proved[premise].is_cited = true);
        while self.recent.pop_if(|last| self.proved[*last].is_cited).is_some() {}
        self.recent.extend(statement.is_some().then_some(self.proved.len()));
        self.positions.insert(*number, self.proved.len());
        self.proved.push(Proved { number: *number, line: *line, statement, is_cited: false });
        Ok(())
    }

    fn check_parts(&self, statement: &Statement, parts: &[Option<String>; 2]) -> Attempt<()> {
        let signature = &self.blame.language.definition.signature;
        let form = signature.form(statement.relation);
        let (inputs, outputs) = form.split(statement.terms.iter().zip(form.notation.children()));
        let is_same = |(text, own): (&Option<String>, Option<&(&Term, SortId)>)| {
            let reads_as = |text, &(term, sort): &(&Term, SortId)| {
                self.phrases
                    .read(text, Start::Sort(signature.carrier(sort)))
                    .is_ok_and(|(_, read)| read[0] == *term)
            };
            text.as_ref().is_none_or(|text| own.is_some_and(|own| reads_as(text, own)))
        };
        let are_same = parts.iter().zip([inputs.last(), outputs.first()]).all(is_same);
        are_same
            .then_some(())
            .ok_or_else(|| Trouble::wrong("`term` or `value` is not what `judgment` has"))
    }

    /// Whether the line holds, if it is a side condition.
    fn condition(&self, cuts: &[Cut]) -> Option<Attempt<()>> {
        let language = self.blame.language;
        let rule = cuts
            .iter()
            .filter(|cut| cut.cited.is_empty())
            .find_map(|cut| self.phrases.condition(&cut.judgment))?;
        let query = language.query(Cow::Owned(rule), Terms::new()).ok()?;
        Some(match language.search(&query, Language::FUEL).first(false) {
            Found::Answer(_) => Ok(()),
            Found::Nothing => Err(Trouble::wrong("this side condition does not hold")),
            Found::Limit(limit) => Err(Trouble::undecided(limit.to_string())),
        })
    }

    /// The judgment of `cut`, and the positions of its premises.
    fn judge(
        &self,
        Cut { judgment, rule: name, cited }: &Cut,
    ) -> Result<(Statement, Vec<usize>), Blamed> {
        let blamed = |trouble| (trouble, name.clone());
        let named = name.as_deref().map_or(Vec::new(), |name| self.rules_named(name));
        let conclusion = self.statement(judgment, &named).map_err(blamed)?;
        let rules = self.rules_for(&conclusion, name.as_deref(), &named).map_err(blamed)?;
        let position = |number: &usize| {
            let missing =
                || blamed(Trouble::wrong(format!("there is no ({number}) above this line")));
            self.positions.get(number).copied().ok_or_else(missing)
        };
        let mut lines = cited.iter().map(position).collect::<Result<Vec<_>, _>>()?;
        lines.retain(|line| self.proved[*line].statement.is_some());
        let (is_cited, everything) = (!lines.is_empty(), || (0..self.proved.len()).rev().collect());
        let premises = match is_cited {
            true => self.premises(&conclusion, &rules, lines, true),
            false => {
                let recent = self.recent.iter().rev().take(RECENT).copied().collect();
                self.premises(&conclusion, &rules, recent, false)
                    .or_else(|_| self.premises(&conclusion, &rules, everything(), false))
            }
        };
        let premises = premises.map_err(|(trouble, rule)| (trouble, rule.or(name.clone())))?;
        Ok((conclusion, premises))
    }

    /// The rules of that name, or else of that name in another case.
    fn rules_named(&self, name: &str) -> Vec<(RelationId, usize)> {
        let with = |is_same: &dyn Fn(&str) -> bool| {
            let all = (0..).map(RelationId).zip(&self.blame.language.definition.rules);
            let all = all.flat_map(|(id, rules)| {
                rules.iter().enumerate().map(move |(i, rule)| (id, i, rule.name))
            });
            all.filter(|(.., own)| is_same(own)).map(|(id, i, _)| (id, i)).collect::<Vec<_>>()
        };
        Some(with(&|own| own == name))
            .filter(|exact| !exact.is_empty())
            .unwrap_or_else(|| with(&|own| own.eq_ignore_ascii_case(name)))
    }

    /// Of two forms that `text` can be read as, it is that of a rule that it `named`.
    fn statement(&self, text: &str, named: &[(RelationId, usize)]) -> Attempt<Statement> {
        let read = |text: &str| {
            let mut forms = named
                .iter()
                .map(|(relation, _)| self.phrases.read(text, Start::Conclusion(*relation)));
            forms.find(Result::is_ok).unwrap_or_else(|| self.phrases.read(text, Start::Judgment))
        };
        let phrase = read(text).or_else(|trouble| {
            let (starts, head) = (
                self.empty_environments(),
                text.split('⊢').flat_map(|head| head.split("|-")).next(),
            );
            let head = head.unwrap_or(text);
            let mends = |(sort, start): &&(SortId, String)| {
                self.phrases.read(&format!("{start} {head}"), Start::Sort(*sort)).is_ok()
            };
            starts
                .iter()
                .find(mends)
                .map_or(Err(trouble), |(_, start)| read(&format!("{start} {text}")))
        });
        match phrase? {
            (Some(claim @ (Claim::Judgment(relation) | Claim::Steps(relation))), terms) => {
                Ok(Statement { relation, is_steps: claim == Claim::Steps(relation), terms })
            }
            _ => Err(Trouble::unreadable("expected a judgment")),
        }
    }

    /// The `∅` and the `∅,` that are left out of `⊢ e : τ` and of `x:σ ⊢ e : τ`.
    fn empty_environments(&self) -> Vec<(SortId, String)> {
        let signature = &self.blame.language.definition.signature;
        let empty =
            signature.constructors.iter().filter(|own| own.children.is_empty()).filter_map(|own| {
                let tokens = own
                    .notation
                    .0
                    .iter()
                    .filter_map(Piece::spelled)
                    .map(|token| format!("{} ", token.ascii));
                Some((
                    own.sort.filter(|sort| signature.is_environment(*sort))?,
                    tokens.collect::<String>(),
                ))
            });
        empty.flat_map(|(sort, text)| [(sort, format!("{text},")), (sort, text)]).collect()
    }

    /// The rules to try for `conclusion`.
    fn rules_for(
        &self,
        conclusion: &Statement,
        name: Option<&str>,
        named: &[(RelationId, usize)],
    ) -> Attempt<Vec<usize>> {
        let definition = &self.blame.language.definition;
        let (rules, form) = (
            &definition.rules[conclusion.relation.0],
            definition.signature.form(conclusion.relation),
        );
        let Some(name) = name else { return Ok((0..rules.len()).collect()) };
        let own: Vec<_> =
            named.iter().filter(|(id, _)| *id == conclusion.relation).map(|(_, i)| *i).collect();
        let message = match (conclusion.is_steps, named.first()) {
            (true, _) if name.eq_ignore_ascii_case(STEPS) => return Ok(Vec::new()),
            (true, _) => {
                return Err(Trouble::undecided(format!(
                    "no rule gives several steps: write `{STEPS}`, and cite a line for each"
                )));
            }
            _ if !own.is_empty() => return Ok(own),
            (_, Some((other, _))) => {
                format!(
                    "this is a rule of `{}`, and the judgment is one of `{}`",
                    definition.signature.form(*other).name,
                    form.name
                )
            }
            (_, None) => {
                let names = rules.iter().map(|rule| rule.name);
                let all = || {
                    format!(
                        "expected one of {}",
                        lamcheck_text::brief(&Vec::from_iter(names.clone()).join(", "), 200)
                    )
                };
                let help = nearest(name, names.clone())
                    .map_or_else(all, |near| format!("did you mean {near}?"));
                format!("`{}` has no rule of this name: {help}", form.name)
            }
        };
        Err(Trouble::wrong(message))
    }

    /// Those of the lines at `positions` from which `conclusion` follows by one of `rules`.
    fn premises(
        &self,
        conclusion: &Statement,
        rules: &[usize],
        mut positions: Vec<usize>,
        is_cited: bool,
    ) -> Result<Vec<usize>, Blamed> {
        positions.retain(|line| self.proved[*line].statement.is_some());
        let lines: Vec<_> =
            positions.iter().filter_map(|line| self.proved[*line].statement.as_ref()).collect();
        let numbers: Vec<_> = positions.iter().map(|line| self.proved[*line].number).collect();
        let located = |used: Vec<usize>| used.into_iter().map(|line| positions[line]).collect();
        if conclusion.is_steps {
            return steps::path(self.blame, conclusion, &lines, is_cited.then_some(&numbers))
                .map(located)
                .map_err(|trouble| (trouble, None));
        }
        let mut flaws = Vec::new();
        for &rule in rules {
            let inference = Inference { conclusion, rule, lines: &lines, is_cited };
            match self.checks.premises(inference) {
                Ok(used) => return Ok(located(used)),
                Err(flaw) => flaws.push((inference, flaw)),
            }
        }
        // A rule that cannot be checked may be the one that is meant.
        let closeness = |(_, flaw): &&(Inference, Flaw)| match flaw {
            Flaw::Doubt(_) => (3, 0, false),
            Flaw::Extra(_) => (2, 0, false),
            Flaw::Misfit(misfit) => {
                (usize::from(misfit.fits_inputs()), misfit.rank.0, misfit.rank.1[0])
            }
        };
        match flaws
            .iter()
            .rev()
            .max_by_key(closeness)
            .filter(|best| rules.len() == 1 || closeness(best).0 > 0)
        {
            Some((inference, flaw)) => Err((
                self.blame.flaw(flaw, *inference, &numbers),
                Some(self.checks.rule(*inference).name.to_owned()),
            )),
            None => Err((Trouble::wrong("no rule has a conclusion of this form"), None)),
        }
    }
}
