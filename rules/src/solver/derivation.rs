//! Derives a judgment by picking rules for it. A premise that has been derived is not tried again:
//! if a later one fails, the whole rule does.

use smallvec::SmallVec;

use super::goals::{Goal, Kind};
use super::mood::Situation;
use super::store::{Cell, Id, Ids, Store};
use super::{Clause, Solver};
use crate::expr::{Claim, Expr, Op};
use crate::generate::{Scope, weighted};
use crate::ids::{RelationId, SortId};

/// How many rules may fail for one goal, after their conclusions have fitted.
const FAILURES: usize = 4;

impl Solver<'_> {
    /// Derives a judgment, or a call, some of whose inputs are unknown.
    pub(super) fn pick_rule(&mut self, id: RelationId, goal: &Goal) -> Option<()> {
        let (all, form) = (self.clauses.clone(), self.random.signature.form(id));
        let (clauses, (inputs, outputs)) = (&all[id.0], goal.args.split_at(form.inputs.len()));
        if !goal.is_side_condition && self.use_spare(id, inputs, goal) {
            return Some(());
        }
        let is_compound = outputs.iter().any(|own| match self.store.cell(*own) {
            Cell::Known(term) => !term.children().is_empty(),
            cell => matches!(cell, Cell::Node(..)),
        });
        let mut at = Situation { size: goal.size, bound: goal.bound, is_compound };
        let wants_variable = is_compound
            && (goal.bound >= self.mood.preamble || goal.bound > 0 && goal.size < 4)
            && self.random.rng.u8(..8) < self.mood.strictness;
        let weight = |clause: &Clause| {
            let is_guided = |(input, arg): (&Expr, &Id)| {
                !input.args.is_empty() && input.is_pattern() && self.store.free(*arg).is_none()
            };
            match clause.rule.inputs.iter().zip(inputs).any(is_guided) {
                false
                    if wants_variable
                        && clause.branches > 0
                        && clauses.iter().any(|own| own.is_variable) =>
                {
                    0
                }
                is_guided => self.mood.weight(id, clause, is_guided, &at),
            }
        };
        let mut weights: SmallVec<[u32; 32]> = clauses.iter().map(weight).collect();
        let (mut failures, start) = (0, self.goals.len());
        while let Some(i) = weighted(&mut self.random.rng, &weights).filter(|_| self.budget > 0) {
            let clause = &clauses[i];
            weights[i] = 0;
            if failures >= FAILURES && clause.branches > 0 {
                continue;
            }
            let is_derived = self.attempt(|this| {
                let frame = this.conclude(clause, &goal.args)?;
                failures += usize::from(clause.branches > 0);
                this.derive(clause, frame, start, &at, false)?;
                let earlier = clauses[..i].iter().filter(|own| own.position < clause.position);
                let mut earlier = earlier.filter(|_| form.is_function);
                (!earlier.any(|own| this.surely_applies(own, inputs))).then_some(())
            });
            if is_derived {
                return Some(());
            }
            at.size -= isize::from(failures > 1) * at.size.max(0) / 3;
        }
        None
    }

    /// Takes a spare term for an input that is unknown, if the goal is to be small and holds of it.
    fn use_spare(&mut self, id: RelationId, inputs: &[Id], goal: &Goal) -> bool {
        let free = inputs.iter().find(|own| self.store.free(**own).is_some());
        let Some(&free) = free.filter(|_| goal.size <= 1 && !self.spares.is_empty()) else {
            return false;
        };
        let i = self
            .random
            .rng
            .usize(..self.spares.len())
            .min(self.random.rng.usize(..self.spares.len()));
        let spare = self.spares[i].clone();
        let is_taken = self.random.rng.u8(..4) > 0
            && self.attempt(|this| {
                this.store.assign(free, spare)?;
                inputs.iter().try_for_each(|input| this.label(*input, 1, &Scope::default()))?;
                this.run(id, &goal.args)
            });
        if is_taken {
            self.spares[i..].rotate_left(1);
        }
        is_taken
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
    pub(super) fn conclude(&mut self, clause: &Clause, args: &[Id]) -> Option<Frame> {
        let mut frame = Frame::from_elem(None, clause.rule.metavariables.len());
        let conclusion = clause.rule.inputs.iter().chain(&clause.rule.outputs);
        for (expr, arg) in conclusion.zip(args) {
            fit(&mut self.store, expr, *arg, &mut frame, &mut self.goals)?;
        }
        Some(frame)
    }

    /// Adds the premises of `clause` to the goals from `start` on, and meets those that need not wait.
    pub(super) fn derive(
        &mut self,
        clause: &Clause,
        mut frame: Frame,
        start: usize,
        at: &Situation,
        is_top: bool,
    ) -> Option<()> {
        // A context is taken apart before the premises. The calls in the outputs come after them.
        let (plugs, calls): (SmallVec<[_; 2]>, SmallVec<[_; 2]>) =
            self.goals.drain(start..).partition(|goal| goal.kind == Kind::Plug);
        self.goals.extend(plugs);
        for (i, premise) in clause.rule.premises.iter().enumerate() {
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
            let is_scope = !is_top && clause.scopes.contains(&i);
            let bound = at.bound.saturating_add((is_scope && !clause.names.is_empty()).into());
            self.goals.push(Goal {
                kind,
                args,
                size: is_scope.into(),
                bound,
                is_side_condition: true,
            });
        }
        self.goals.extend(calls);
        self.share(clause, start, at, is_top);
        for name in clause.names.iter().filter_map(|name| frame[name.0]) {
            self.label(name, 1, &Scope::default())?;
        }
        if !is_top && clause.branches > 1 && self.random.rng.u8(..8) < self.mood.backwards {
            self.goals[start..].reverse();
        }
        let is_eager = self.random.rng.bool();
        lamcheck_text::stack::guard(|| self.meet_goals(start, is_eager))
    }

    /// Shares out the size among the goals from `start` on, unevenly. Until now, only scopes have any.
    fn share(&mut self, clause: &Clause, start: usize, at: &Situation, is_top: bool) {
        let is_preamble = !clause.scopes.is_empty() && at.bound < self.mood.preamble && at.size > 3;
        let (size, mut total) = (at.size, 0);
        for goal in &mut self.goals[start..] {
            let is_main = matches!(goal.kind, Kind::Holds(id) if clause.recursive.contains(id.0));
            goal.size = match goal.kind {
                _ if is_preamble => goal.size,
                _ if goal.args.iter().all(|arg| self.store.is_ground(*arg)) => 0,
                Kind::Holds(_) if is_main => self.random.rng.isize(1..8).pow(2),
                Kind::Holds(_) | Kind::Substitute | Kind::Plug => {
                    self.random.rng.isize(1..4).pow(2)
                }
                _ => 0,
            };
            (goal.is_side_condition, total) = (!is_main, total + goal.size);
        }
        for goal in &mut self.goals[start..] {
            goal.size = match size {
                _ if is_top => size,
                ..=1 => size - 1,
                _ if is_preamble && goal.size == 0 => self.random.rng.isize(2..=3),
                _ => (((size - 1) * goal.size + total / 2) / total.max(1)).max(1),
            };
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
        goals.push(Goal { kind, args, size: 0, bound: 0, is_side_condition: true });
        Some(())
    })
}
