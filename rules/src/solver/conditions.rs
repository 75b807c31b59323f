//! Decides which goal to take up next, and meets those that the engine has built in.

use smallvec::SmallVec;

use super::Solver;
use super::goals::{Goal, Kind};
use super::store::{Cell, Id, Ids};
use crate::expr::Claim;
use crate::generate::Scope;
use crate::ids::{Head, RelationId};
use crate::plan::{Primitive, Test};
use crate::run::holds;
use crate::syntax::SortKind;
use crate::term::{Operator, Term};

impl Solver<'_> {
    /// Meets the goals from `start` on, but for those that must wait until more is known. If it
    /// `is_eager`, side conditions go before the premises that they restrict.
    pub(super) fn meet_goals(&mut self, start: usize, is_eager: bool) -> Option<()> {
        loop {
            let goals = &self.goals[start..];
            let is_early =
                |goal: &Goal| is_eager && goal.is_side_condition && self.is_directed(goal);
            let next = goals.iter().position(|goal| self.is_ready(goal));
            let next = next.or_else(|| goals.iter().position(is_early));
            let Some(next) = next.or_else(|| goals.iter().position(|goal| !self.waits(goal)))
            else {
                return Some(());
            };
            let goal = self.goals.remove(start + next);
            self.meet(&goal)?;
        }
    }

    fn inputs<'g>(&self, Goal { kind, args, .. }: &'g Goal) -> &'g [Id] {
        match kind {
            Kind::Holds(id) => &args[..self.random.signature.form(*id).inputs.len()],
            Kind::Test(_) => args,
            _ => &args[..args.len() - 1],
        }
    }

    /// Whether `goal` can be met with next to no guessing.
    fn is_ready(&self, goal: &Goal) -> bool {
        let is_known = |i: usize| self.store.is_ground(goal.args[i]);
        match goal.kind {
            Kind::Arithmetic(Operator::Add | Operator::Subtract) => {
                (0..3).filter(|i| is_known(*i)).count() >= 2
            }
            Kind::Test(Claim::NotInDomain) => is_known(0),
            _ => self.inputs(goal).iter().all(|input| self.store.is_ground(*input)),
        }
    }

    /// Whether enough is known to lead the search for `goal`.
    fn is_directed(&self, goal: &Goal) -> bool {
        let is_begun = |id: &Id| self.store.free(*id).is_none();
        match goal.kind {
            Kind::Holds(_) => goal.args.iter().any(is_begun),
            Kind::Lookup => true,
            Kind::Substitute => !is_begun(&goal.args[0]) && self.store.is_ground(goal.args[2]),
            _ => false,
        }
    }

    fn waits(&self, goal: &Goal) -> bool {
        match goal.kind {
            Kind::Holds(_) => goal.is_side_condition && !self.is_directed(goal),
            Kind::Test(claim) => claim != Claim::Fresh || self.store.free(goal.args[0]).is_none(),
            Kind::Arithmetic(_) => true,
            Kind::Lookup | Kind::Substitute | Kind::Plug => false,
        }
    }

    pub(super) fn meet(&mut self, goal: &Goal) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        self.spent += 1;
        match (goal.kind, &goal.args[..]) {
            (Kind::Holds(id), args) if self.is_ready(goal) => self.run(id, args),
            (Kind::Holds(id), _) => self.pick_rule(id, goal),
            (Kind::Lookup, &[map, key, value]) => self.look_up(map, key, value),
            (Kind::Plug, &[context, filler, whole]) => self.plug(context, filler, whole, goal.size),
            (Kind::Substitute, &[term, pairs, result]) => {
                self.substitute(term, pairs, result, goal.size)
            }
            (Kind::Arithmetic(operator), &[left, right, result]) => {
                let (operator, left, right, result) = match operator {
                    _ if self.store.is_ground(left) && self.store.is_ground(right) => {
                        (operator, left, right, result)
                    }
                    Operator::Add if self.store.is_ground(left) => {
                        (Operator::Subtract, result, left, right)
                    }
                    Operator::Add => (Operator::Subtract, result, right, left),
                    _ if self.store.is_ground(left) => (Operator::Subtract, left, result, right),
                    _ => (Operator::Add, result, right, left),
                };
                self.compute(Primitive::Arithmetic(operator), &[left, right], result)
            }
            (Kind::Test(Claim::NotInDomain), &[key, map]) => {
                let (key, (entries, _)) = (self.store.term(key)?, self.entries(map)?);
                entries.iter().all(|(own, _)| *own != key).then_some(())
            }
            (Kind::Test(Claim::Fresh), &[name, others])
                if let Some(sort) = self.store.free(name) =>
            {
                let (mut known, mut pending) = (Vec::new(), vec![others]);
                while let Some(id) = pending.pop() {
                    pending.extend(self.store.children(id));
                    known.extend(if let Cell::Known(term) = self.store.cell(id) {
                        Some(term.clone())
                    } else {
                        None
                    });
                }
                let known = self.store.add(Cell::Known(Term::list(known.into_iter())));
                self.compute(Primitive::Fresh(sort), &[known], name)
            }
            // What is no test, such as `→*`, is left to whoever checks the guess.
            (Kind::Test(claim), args) => {
                let args = self.store.terms(args)?;
                Test::of(claim).is_none_or(|test| holds(test, &args)).then_some(())
            }
            _ => None,
        }
    }

    /// Runs a judgment whose inputs are known, and takes an answer that fits.
    pub(super) fn run(&mut self, id: RelationId, args: &[Id]) -> Option<()> {
        let (signature, relation) = (self.random.signature, self.machine.relation(id));
        let (inputs, outputs) = args.split_at(relation.inputs.len());
        let inputs = self.store.terms(inputs)?;
        inputs
            .iter()
            .zip(&relation.inputs)
            .all(|(own, sort)| signature.is_in(own, *sort))
            .then_some(())?;
        let mut answers =
            self.machine.solve(relation, inputs).inspect_err(|_| self.budget = 0).ok()?.answers;
        self.random.rng.shuffle(&mut answers);
        let mut fits = |terms: &[Term]| {
            self.store.attempt(|store| {
                outputs.iter().zip(terms).try_for_each(|(id, term)| store.assign(*id, term.clone()))
            })
        };
        answers.iter().any(|answer| fits(&answer.outputs)).then_some(())
    }

    fn compute(&mut self, primitive: Primitive, args: &[Id], result: Id) -> Option<()> {
        let args = self.store.terms(args)?;
        self.store.assign(result, self.machine.apply(primitive, &args).ok()??)
    }

    /// The entries of `map`, the newest first, and what they were added to.
    fn entries(&mut self, mut map: Id) -> Option<(Vec<(Term, Id)>, Id)> {
        let mut entries = Vec::new();
        while let Cell::Update([older, key, value]) = *self.store.cell(map) {
            self.label(key, 1, &Scope::default())?;
            entries.push((self.store.term(key)?, value));
            map = older;
        }
        if let Cell::Known(Term::Map(known)) = self.store.cell(map).clone() {
            for (key, value) in known.entries() {
                entries.push((key.clone(), self.store.add(Cell::Known(value.clone()))));
            }
        }
        Some((entries, map))
    }

    /// Takes an entry that fits. A map that is partly unknown may get a new one.
    fn look_up(&mut self, map: Id, key: Id, value: Id) -> Option<()> {
        let (entries, base) = self.entries(map)?;
        let mut options: SmallVec<[_; 6]> =
            entries.iter().map(|(own, _)| Some(own)).chain([None]).collect();
        self.random.rng.shuffle(&mut options);
        let mut take = |option: Option<&Term>| {
            self.attempt(|this| {
                match option {
                    Some(own) => this.store.assign(key, own.clone())?,
                    None => this.label(key, 1, &Scope::default())?,
                }
                let wanted = this.store.term(key)?;
                if let Some((_, own)) = entries.iter().find(|(own, _)| *own == wanted) {
                    return this.store.unify(*own, value);
                }
                let Some(sort) = this.store.free(base) else {
                    return this.compute(Primitive::Lookup, &[base, key], value);
                };
                let SortKind::Map { value: values, .. } = this.random.signature.sort(sort).kind
                else {
                    return None;
                };
                let older = this.store.add(Cell::Free(sort));
                let update = this.store.add(Cell::Update([older, key, value]));
                this.store.narrow(value, values).and_then(|()| this.store.unify(base, update))
            })
        };
        options.into_iter().any(&mut take).then_some(())
    }

    fn plug(&mut self, context: Id, filler: Id, whole: Id, size: isize) -> Option<()> {
        let signature = self.random.signature;
        self.budget = self.budget.checked_sub(1)?;
        let head = match self.store.cell(context) {
            Cell::Free(sort) => {
                let mut patterns: SmallVec<[_; 16]> =
                    signature.context_patterns(*sort).iter().collect();
                self.random.rng.shuffle(&mut patterns);
                if size <= 1 || self.random.rng.bool() {
                    patterns.sort_by_key(|pattern| !pattern.args.is_empty());
                }
                let mut take = |pattern| {
                    self.attempt(|this| {
                        this.store.shape(pattern, context)?;
                        this.plug(context, filler, whole, size / 2)
                    })
                };
                return patterns.into_iter().any(&mut take).then_some(());
            }
            Cell::Known(term) => term.head(),
            Cell::Node(head, _) => *head,
            _ => return None,
        };
        if head == Head::HOLE {
            return self.store.unify(filler, whole);
        }
        let mut children: Ids = self.store.open(context, head)?;
        let place = children.iter().position(|child| self.store.has_hole(*child))?;
        let inside = self.store.add(Cell::Free(signature.constructor(head).children[place]));
        let inner = std::mem::replace(&mut children[place], inside);
        let node = self.store.add(Cell::Node(head, children));
        self.store.unify(node, whole)?;
        self.plug(inner, filler, inside, size)
    }

    /// If the result is known, the term may be that with the variable in place of one of its parts.
    fn substitute(&mut self, term: Id, pairs: Id, result: Id, size: isize) -> Option<()> {
        let (signature, mut scope, mut rest) = (self.random.signature, Scope::default(), pairs);
        let mut first = None;
        while let Some(list) = self.store.open(rest, Head::CONS) {
            let pair = self.store.open(list[0], Head::CONS)?;
            self.label(pair[0], 1, &scope)?;
            let variable = self.store.term(pair[0])?;
            scope.add(&variable);
            (rest, first) = (list[1], first.or(Some((variable, pair[1]))));
        }
        if let (Some(sort), Some((variable, value))) = (self.store.free(term), first)
            && self.store.free(result).is_none()
        {
            self.label(result, 1, &Scope::default())?;
            let whole = self.store.term(result)?;
            let (wanted, mut parts) = (self.store.free(value), signature.places(&whole, sort));
            parts.retain(|own| {
                signature.is_in(&variable, own.sort)
                    && wanted.is_none_or(|sort| signature.is_in(&own.term, sort))
            });
            let part = self.random.rng.choice(parts).map_or(whole.clone(), |place| place.term);
            let is_taken = self.random.rng.u8(..4) > 0
                && self.store.attempt(|store| store.assign(value, part.clone()));
            let change = |own: &Term| (is_taken && *own == part).then(|| variable.clone());
            self.store.assign(term, signature.rewrite(&whole, &change)?)?;
        }
        self.label(term, size, &scope)?;
        self.label(pairs, 1, &Scope::default())?;
        self.compute(Primitive::Substitute, &[term, pairs], result)
    }
}
