//! Derives a judgment by picking rules for it. A premise that has been derived is not tried again:
//! if a later one fails, the whole rule does.

use smallvec::SmallVec;

use super::Clause;
use super::store::{Cell, Id, Ids, Store};
use crate::Language;
use crate::expr::{Claim, Expr, Op};
use crate::generate::{Random, Scope, parts, swarm, weighted};
use crate::ids::{RelationId, RuleId, SortId};
use crate::run::{Machine, Thoroughness};
use crate::syntax::Role;
use crate::term::{Operator, Term, Terms};

/// How far below nothing the size may go before a goal is given up.
const OVERDRAFT: isize = -4;
/// How many rules may fail for one goal, after their conclusions have fitted.
const FAILURES: usize = 4;
/// The fuel for all the goals of one guess whose inputs are known.
const FUEL: u64 = 1_000;

/// What is left to show of some terms.
#[derive(Clone, Debug)]
pub(super) struct Goal {
    pub kind: Kind,
    /// The inputs, and then the outputs or the result.
    pub args: Ids,
    /// About how many rules its derivation should have.
    pub size: isize,
    pub is_side_condition: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Holds(RelationId),
    Test(Claim),
    Arithmetic(Operator),
    Lookup,
    Substitute,
    Plug,
}

/// What is given of one term that is to be guessed.
#[derive(Clone, Debug)]
pub enum Sketch {
    Nothing,
    /// All of a term but the parts at the ends of these ways.
    Term(Term, Vec<SmallVec<[u8; 24]>>),
}

pub struct Solver<'a> {
    pub random: Random<'a>,
    /// Terms that it may use in place of new ones.
    pub spares: Terms,
    pub(super) store: Store<'a>,
    pub(super) goals: Vec<Goal>,
    /// How many more goals it may take up.
    pub(super) budget: usize,
    pub(super) machine: Machine<'a>,
    language: &'a Language,
    clauses: std::rc::Rc<[Vec<Clause>]>,
    /// How much each rule is favoured.
    weights: Vec<Vec<u32>>,
}

impl<'a> Solver<'a> {
    pub fn new(language: &'a Language, seed: u64) -> Solver<'a> {
        let definition = &language.definition;
        Solver {
            random: Random::new(definition, seed),
            spares: Terms::new(),
            store: Store::new(&definition.signature),
            goals: Vec::new(),
            budget: 0,
            machine: Solver::machine(language),
            language,
            clauses: Clause::of(definition).into(),
            weights: definition.rules.iter().map(|rules| vec![1; rules.len()]).collect(),
        }
    }

    fn machine(language: &Language) -> Machine<'_> {
        let Language { definition, relations, .. } = language;
        Machine::new(definition, relations, Thoroughness::AllAnswers, FUEL, false)
    }

    /// Favours some rules and productions over others in what follows, and most of all those `wanted`.
    pub fn change_mood(&mut self, wanted: &[RuleId]) {
        self.random.change_mood();
        for weights in &mut self.weights {
            *weights = swarm(&mut self.random.rng, weights.len());
        }
        wanted.iter().for_each(|RuleId(id, position)| self.weights[id.0][*position] = 200);
    }

    /// Guesses inputs for one of `clauses`, from the `sketches` of them, such that its premises hold.
    pub fn guess(&mut self, clauses: &[Clause], sketches: &[Sketch], size: isize) -> Option<Terms> {
        let clause = self.random.rng.choice(clauses)?;
        self.store.clear(self.random.rng.u64(..));
        self.goals.clear();
        (self.machine, self.budget) =
            (Solver::machine(self.language), 120 + 16 * size.max(0) as usize);
        let mut args = Ids::new();
        for sketch in sketches {
            args.push(match sketch {
                Sketch::Nothing => self.store.add(Cell::Free(SortId::ANY)),
                Sketch::Term(term, ways) => {
                    let ways: Vec<_> = ways.iter().map(|way| &way[..]).collect();
                    self.sketch(term, SortId::ANY, &ways)
                }
            });
            self.budget +=
                if let Sketch::Term(term, _) = sketch { 4 * term.size() as usize } else { 0 };
        }
        let frame = self.conclude(clause, &args)?;
        self.derive(clause, frame, 0, size, true)?;
        self.finish(&args, size)?;
        self.store.terms(&args)
    }

    fn sketch(&mut self, term: &Term, sort: SortId, ways: &[&[u8]]) -> Id {
        if ways.is_empty() {
            return self.store.add(Cell::Known(term.clone()));
        } else if ways.iter().any(|way| way.is_empty()) {
            return self.store.add(Cell::Free(sort));
        }
        let (head, children) = parts(self.random.signature, term);
        let constructor = self.random.signature.constructor(head);
        let child = |((child, sort), i): ((&Term, &SortId), u8)| {
            let ways: Vec<_> = ways.iter().filter_map(|way| way.strip_prefix(&[i])).collect();
            self.sketch(child, *sort, &ways)
        };
        let children: Ids =
            children.iter().zip(&constructor.children).zip(0..=u8::MAX).map(child).collect();
        self.store.add(match constructor.role {
            Role::Update(places) => Cell::Update(places.map(|place| children[place])),
            _ => Cell::Node(head, children),
        })
    }

    /// Does `change`, and undoes it if it fails. It must leave the goals that there are alone.
    pub(super) fn attempt(&mut self, change: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let (mark, goals) = (self.store.mark(), self.goals.len());
        change(self).is_some() || {
            self.store.undo(mark);
            self.goals.truncate(goals);
            false
        }
    }

    /// Derives a judgment, or a call, some of whose inputs are unknown.
    pub(super) fn pick_rule(
        &mut self,
        id: RelationId,
        Goal { args, size, .. }: &Goal,
    ) -> Option<()> {
        let all = self.clauses.clone();
        let (clauses, form) = (&all[id.0], self.random.signature.form(id));
        if self.use_spare(id, &args[..form.inputs.len()], args) {
            return Some(());
        }
        let weigh = |this: &Self, clause: &Clause, size: isize| {
            let is_guided = |(input, arg): (&Expr, &Id)| {
                !input.args.is_empty() && input.is_pattern() && this.store.free(*arg).is_none()
            };
            let fit = match clause.branches {
                _ if clause.rule.inputs.iter().zip(args).any(is_guided) => 1024,
                0 if size <= 1 => 1024,
                0 if size <= 3 => 512,
                0 => 64,
                _ if size <= OVERDRAFT || size < 0 && !clause.introduces => 0,
                branches if size <= 1 => (if clause.introduces { 32 } else { 4 }) / branches.min(4),
                _ => 1024,
            };
            let favour =
                this.weights[id.0][clause.position] * if clause.is_variable { 3 } else { 1 };
            (fit * favour).div_ceil(clause.copies)
        };
        let mut weights: SmallVec<[u32; 32]> =
            clauses.iter().map(|own| weigh(self, own, *size)).collect();
        let (mut failures, start) = (0, self.goals.len());
        while let Some(i) = weighted(&mut self.random.rng, &weights).filter(|_| self.budget > 0) {
            let (clause, size) =
                (&clauses[i], if failures < FAILURES / 2 { *size } else { 1.min(*size) });
            weights[i] = 0;
            if failures >= FAILURES && clause.branches > 0 {
                continue;
            }
            let is_derived = self.attempt(|this| {
                let frame = this.conclude(clause, args)?;
                failures += usize::from(clause.branches > 0);
                this.derive(clause, frame, start, size, false)?;
                let earlier = clauses[..i].iter().filter(|own| own.position < clause.position);
                let mut earlier = earlier.filter(|_| form.is_function);
                (!earlier.any(|own| this.surely_applies(own, &args[..form.inputs.len()])))
                    .then_some(())
            });
            if is_derived {
                return Some(());
            }
        }
        None
    }

    /// Sometimes takes a spare term for the one input that is unknown, if the judgment holds of it.
    fn use_spare(&mut self, id: RelationId, inputs: &[Id], args: &Ids) -> bool {
        if self.spares.is_empty() || self.random.rng.u8(..3) > 0 {
            return false;
        }
        let Some(&free) = inputs.iter().find(|own| self.store.free(**own).is_some()) else {
            return false;
        };
        let spare = self.spares[self.random.rng.usize(..self.spares.len())].clone();
        self.attempt(|this| {
            this.store.assign(free, spare)?;
            inputs.iter().try_for_each(|input| this.label(*input, 1, &Scope::default()))?;
            this.run(id, args)
        })
    }

    /// Whether a `clause` of a function takes these `inputs`, whatever their unknown parts are.
    fn surely_applies(&mut self, clause: &Clause, inputs: &[Id]) -> bool {
        let (mark, goals) = (self.store.mark(), self.goals.len());
        let applies = clause.rule.premises.is_empty()
            && self.conclude(clause, inputs).is_some()
            && !self.store.has_decided(mark);
        self.store.undo(mark);
        self.goals.truncate(goals);
        applies
    }

    /// Unifies the conclusion of `clause` with `args`, and gives what its metavariables stand for.
    fn conclude(&mut self, clause: &Clause, args: &[Id]) -> Option<Frame> {
        let mut frame = Frame::from_elem(None, clause.rule.metavariables.len());
        let conclusion = clause.rule.inputs.iter().chain(&clause.rule.outputs);
        for (expr, arg) in conclusion.zip(args) {
            fit(&mut self.store, expr, *arg, &mut frame, &mut self.goals)?;
        }
        Some(frame)
    }

    /// Adds the premises of `clause` to the goals from `start` on, and meets those that need not wait.
    fn derive(
        &mut self,
        clause: &Clause,
        mut frame: Frame,
        start: usize,
        size: isize,
        is_top: bool,
    ) -> Option<()> {
        // A context is taken apart before the premises. The calls in the outputs come after them.
        let (plugs, calls): (SmallVec<[_; 2]>, SmallVec<[_; 2]>) =
            self.goals.drain(start..).partition(|goal| goal.kind == Kind::Plug);
        self.goals.extend(plugs);
        for premise in &clause.rule.premises {
            let mut args = Ids::new();
            for arg in &premise.args {
                let is_second = premise.claim == Claim::Equal && !args.is_empty();
                let id = if is_second { args[0] } else { self.store.add(Cell::Free(SortId::ANY)) };
                fit(&mut self.store, arg, id, &mut frame, &mut self.goals)?;
                args.push(id);
            }
            let kind = match premise.claim {
                Claim::Judgment(id) => {
                    let (inputs, outputs) = self.random.signature.form(id).split(args);
                    args = inputs.into_iter().chain(outputs).collect();
                    Kind::Holds(id)
                }
                Claim::Equal => continue,
                claim => Kind::Test(claim),
            };
            self.goals.push(Goal { kind, args, size: 1, is_side_condition: true });
        }
        self.goals.extend(calls);
        self.share(clause, start, size, is_top);
        for name in clause.names.iter().filter_map(|name| frame[name.0]) {
            self.label(name, 1, &Scope::default())?;
        }
        if !is_top && clause.branches > 1 && self.random.rng.u8(..4) == 0 {
            self.goals[start..].reverse();
        }
        let is_eager = self.random.rng.bool();
        lamcheck_text::stack::guard(|| self.meet_goals(start, is_eager))
    }

    /// Shares out `size` among the goals from `start` on, unevenly.
    fn share(&mut self, clause: &Clause, start: usize, size: isize, is_top: bool) {
        let mut total = 0;
        for goal in &mut self.goals[start..] {
            let is_main = matches!(goal.kind, Kind::Holds(id) if clause.recursive.contains(id.0));
            let is_open = goal.args.iter().any(|arg| !self.store.is_ground(*arg));
            let most = if is_main { 8 } else { 4 };
            let can_grow = matches!(goal.kind, Kind::Holds(_) | Kind::Substitute | Kind::Plug);
            goal.size = if is_open && can_grow { self.random.rng.isize(1..most).pow(2) } else { 0 };
            (goal.is_side_condition, total) = (!is_main, total + goal.size);
        }
        for goal in &mut self.goals[start..] {
            goal.size = match size {
                _ if is_top => size,
                ..=1 => size - 1,
                _ => ((size - 1) * goal.size + total / 2) / total.max(1),
            }
            .max(size.min(2) - 1);
        }
    }
}

/// What each metavariable of a rule stands for.
type Frame = SmallVec<[Option<Id>; 12]>;

/// Unifies `expr` with `id`. Each part that is no pattern becomes a goal.
fn fit(
    store: &mut Store,
    expr: &Expr,
    id: Id,
    frame: &mut Frame,
    goals: &mut Vec<Goal>,
) -> Option<()> {
    store.fit(expr, id, &mut |store, part, id| {
        if let Op::Meta(meta, sort) = part.op {
            return match frame[meta.0].replace(id) {
                Some(known) => store.unify(known, id),
                None => store.narrow(id, sort),
            };
        }
        let mut args = Ids::new();
        for arg in &part.args {
            args.push(store.add(Cell::Free(SortId::ANY)));
            fit(store, arg, args[args.len() - 1], frame, goals)?;
        }
        let kind = match part.op {
            Op::Update => {
                let update = store.add(Cell::Update(args[..].try_into().ok()?));
                return store.unify(id, update);
            }
            Op::Call(relation) => Kind::Holds(relation),
            Op::Arithmetic(operator) => Kind::Arithmetic(operator),
            Op::Lookup => Kind::Lookup,
            Op::Substitute => Kind::Substitute,
            Op::Plug(_) => Kind::Plug,
            _ => return None,
        };
        args.push(id);
        goals.push(Goal { kind, args, size: 1, is_side_condition: true });
        Some(())
    })
}
