//! What wraps a set of big-step rules: fuel, stack growth, tail calls and recording.
//!
//! Nothing here knows a form of term. The rules decide what is evaluated and where, and a list of
//! premises goes from left to right.

use lamcheck_semantics::{
    Changes, Datum, Few, Halt, Inferences, Judgment, Limit, Rule, Span, Strategy, Template, Term,
    stack,
};
use smallvec::SmallVec;

use crate::Meter;
use crate::driver::store::{Store, World};

/// A big-step semantics.
pub(crate) trait Rules: Sized {
    type Env: Clone + Default;
    type Value: Datum;
    const STRATEGY: Strategy;

    /// Picks the rule for `term`, asking `prover` for all but a last premise. A halt that has
    /// no place yet is put down to `term`.
    fn infer(prover: &mut Prover<Self>, env: &Self::Env, term: &Term) -> Inference<Self>;

    /// Where and what to evaluate, for `template` with `holes` in it.
    fn fill(template: Template, holes: &[Self::Value], span: Span) -> (Self::Env, Term);
}

pub(crate) type Inference<R> = Result<By<R>, Halt>;

/// How a judgment gets its value.
pub(crate) enum By<R: Rules> {
    /// The rule gives this value.
    Value(Rule, R::Value),
    /// The rule's last premise is about this term, and its value is the conclusion's. Leaving
    /// that premise to the prover makes a tail call take no stack.
    Premise(Rule, R::Env, Term),
}

impl<R: Rules> By<R> {
    // t ⇓ v₁    δ(p, v₁) unfolds to u    u ⇓ v
    // ───────────────────────────────────────── B-Unfold
    //                 p t ⇓ v
    pub fn unfolding(template: Template, holes: &[R::Value], span: Span) -> By<R> {
        let (env, term) = R::fill(template, holes, span);
        By::Premise(Rule::BUnfold, env, term)
    }
}

type Judgments<R> = Vec<Judgment<<R as Rules>::Env, <R as Rules>::Value>>;

/// The value of `term` in `env`.
pub(crate) fn evaluate<R: Rules>(
    env: &R::Env,
    term: &Term,
    store: &mut Store<R::Value>,
    meter: &mut Meter,
) -> Result<R::Value, Halt> {
    Prover::<R> { world: World { store, meter }, depth: 0, escape: None, recording: None }
        .eval(env, term)
}

/// The judgments that evaluating `term` goes through, even if it gets stuck.
pub(crate) fn derive<R: Rules>(
    term: &Term,
    meter: &mut Meter,
) -> Result<Inferences<R::Env, R::Value>, Halt> {
    let (mut store, recording) =
        (Store::journalled(Changes::of(term)), Recording { open: Vec::new(), closed: Vec::new() });
    let mut prover = Prover::<R> {
        world: World { store: &mut store, meter },
        depth: 0,
        escape: None,
        recording: Some(recording),
    };
    match prover.eval(&R::Env::default(), term) {
        _ if time(prover.world.store) as usize > Limit::JUDGMENTS => {
            Err(Limit::DerivationSize.into())
        }
        Ok(_) | Err(Halt::Error(_)) => {
            let judgments = prover.recording.map_or(Vec::new(), |recording| recording.closed);
            Ok(Inferences {
                judgments,
                events: store.journal.unwrap_or_default(),
                strategy: R::STRATEGY,
            })
        }
        Err(halt) => Err(halt),
    }
}

pub(crate) struct Prover<'a, R: Rules> {
    pub world: World<'a, R::Value>,
    depth: usize,
    /// The result of the judgments that are being left for a continuation.
    pub(super) escape: Option<R::Value>,
    recording: Option<Recording<R>>,
}

impl<R: Rules> Prover<'_, R> {
    /// Proves a premise.
    pub(crate) fn eval(&mut self, env: &R::Env, term: &Term) -> Result<R::Value, Halt> {
        if !stack::has_room() {
            return stack::guard(|| self.eval(env, term));
        }
        let waiting = self.recording.as_ref().map_or(0, |recording| recording.open.len());
        self.depth += 1;
        let mut last_premise;
        let (mut env, mut term) = (env, term);
        let result = loop {
            match self.infer(env, term) {
                Ok(By::Value(_, value)) => break Ok(value),
                Ok(By::Premise(_, env, term)) => last_premise = (env, term),
                Err(halt) => break Err(halt),
            }
            (env, term) = (&last_premise.0, &last_premise.1);
        };
        self.depth -= 1;
        if let Some(recording) = &mut self.recording {
            recording.close(
                waiting,
                result.as_ref().ok().or(self.escape.as_ref()),
                self.world.store,
            );
        }
        result
    }

    /// Proves a premise for each of `terms`, from left to right.
    #[inline(always)]
    pub(crate) fn eval_each(
        &mut self,
        env: &R::Env,
        terms: &[Term],
    ) -> Result<Few<R::Value>, Halt> {
        match terms {
            [only] => self.eval(env, only).map(Few::one),
            _ => self.eval_several(env, terms),
        }
    }

    #[inline(never)]
    fn eval_several(&mut self, env: &R::Env, terms: &[Term]) -> Result<Few<R::Value>, Halt> {
        terms.iter().map(|term| self.eval(env, term)).collect()
    }

    #[inline(always)]
    fn infer(&mut self, env: &R::Env, term: &Term) -> Inference<R> {
        self.world.meter.tick(self.depth)?;
        self.world.within_memory()?;
        if let Some(recording) = &mut self.recording {
            recording.begin(env, term, self.world.store)?;
        }
        let by = match R::infer(self, env, term) {
            Ok(by) => by,
            Err(halt) => self.recover(halt, term.span())?,
        };
        let (By::Value(rule, _) | By::Premise(rule, ..)) = by;
        if rule.is_beta() {
            self.world.meter.beta()?;
        }
        self.world.meter.fired(rule, 1);
        self.choose(rule);
        Ok(by)
    }

    /// Records the rule of the judgment under way.
    #[inline(always)]
    pub(super) fn choose(&mut self, rule: Rule) {
        if let Some(judgment) = self.recording.as_mut().and_then(|r| r.open.last_mut()) {
            judgment.rule = Some(rule);
        }
    }
}

struct Recording<R: Rules> {
    /// The judgments that wait for a value. Each is a premise of the one before it.
    open: Judgments<R>,
    closed: Judgments<R>,
}

impl<R: Rules> Recording<R> {
    #[inline(never)]
    fn begin(&mut self, env: &R::Env, term: &Term, store: &Store<R::Value>) -> Result<(), Limit> {
        if (self.open.len() + self.closed.len()).max(time(store) as usize) >= Limit::JUDGMENTS {
            return Err(Limit::DerivationSize);
        }
        let (env, term, stores) = (env.clone(), term.clone(), [time(store); 2]);
        self.open.push(Judgment {
            env,
            term,
            value: None,
            rule: None,
            premises: SmallVec::new(),
            stores,
        });
        Ok(())
    }

    /// Gives `value` to a judgment and its chain of last premises, leaving `waiting` open.
    #[inline(never)]
    fn close(&mut self, waiting: usize, value: Option<&R::Value>, store: &Store<R::Value>) {
        while self.open.len() > waiting
            && let Some(judgment) = self.open.pop()
        {
            if let Some(conclusion) = self.open.last_mut() {
                conclusion.premises.push(self.closed.len() as u32);
            }
            let stores = [judgment.stores[0], time(store)];
            // Only an escape gives a value to a judgment that has not come to its rule.
            let rule = judgment.rule.or(value.map(|_| Rule::BEscape));
            self.closed.push(Judgment { value: value.cloned(), rule, stores, ..judgment });
        }
    }
}

fn time<V>(store: &Store<V>) -> u32 {
    store.journal.as_ref().map_or(0, |events| events.len() as u32)
}
