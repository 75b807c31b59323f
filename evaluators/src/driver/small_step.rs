//! What wraps a set of small-step rules: it repeats them, within the fuel.
//!
//! It keeps its place in the term between steps, so that a step costs what it changes, and not the
//! depth of the redex.

use std::ops::ControlFlow;

use lamcheck_semantics::{Event, Halt, Rule, Term};

use super::store::World;
use crate::{Observer, Step};

/// A strategy: a search for the next redex, and the rules that contract it.
pub(crate) trait Order {
    /// What the search must remember at a node.
    type State: Copy;

    fn start(&self) -> Self::State;
    /// The state in which to search what a redex has become.
    fn restart(state: Self::State) -> Self::State;
    fn shape(&mut self, term: &Term, state: Self::State) -> Shape<Self::State>;
    fn contract(
        redex: &Term,
        context: &mut Context<Self::State>,
        world: &mut World<Term>,
    ) -> Result<(Rule, Term), Halt>;
}

/// The E of E\[t\], for the rules that are about more than the redex.
pub(crate) struct Context<S> {
    frames: Vec<Frame<S>>,
    is_dropped: bool,
}

impl<S> Context<S> {
    /// How many frames are outside the top-level form, as `(begin (#%top □) …)` is.
    fn outside_form(&self) -> usize {
        match &self.frames[..] {
            [program, form, ..]
                if program.congruence == Rule::ESeq && form.parent.is_top_level_form() =>
            {
                2
            }
            _ => 0,
        }
    }

    /// E\[term\], as far out as the top-level form.
    pub fn around(&self, term: Term) -> Term {
        self.frames[self.outside_form()..].iter().rfold(term, |term, frame| frame.plug(&term))
    }

    /// Makes the contractum take the place of the whole top-level form.
    pub fn drop_all(&mut self) {
        self.is_dropped = true;
    }
}

/// Where the next step of a term happens.
pub(crate) enum Shape<S> {
    /// Nowhere.
    Value,
    /// Nowhere, and it is to be shown as this.
    Final(Term),
    /// It is first made into this value: `succ n` into the numeral that it spells, a Scheme
    /// `lambda` into a procedure with an identity, or a lazy `cons` into a pair.
    Becomes(Term),
    /// In the child at `hole`, if anywhere. The search goes on from `then` when that is done.
    Congruence { rule: Rule, hole: usize, inner: S, then: S },
    /// Here, unless the term is stuck.
    Redex,
}

/// A term as E\[t\].
struct Reduction<'a, O: Order> {
    order: O,
    context: Context<O::State>,
    focus: Term,
    state: O::State,
    steps: u64,
    world: World<'a, Term>,
}

/// One layer of an evaluation context: `parent` with a hole in place of one child.
struct Frame<S> {
    parent: Term,
    hole: usize,
    then: S,
    congruence: Rule,
    /// The congruence fires once for each step taken while the frame is there.
    steps_before: u64,
}

pub(crate) fn run<O: Order>(
    order: O,
    term: &Term,
    world: World<Term>,
    observer: Option<&mut Observer>,
) -> Result<Term, Halt> {
    let state = order.start();
    let mut reduction = Reduction {
        order,
        context: Context { frames: Vec::with_capacity(16), is_dropped: false },
        focus: term.clone(),
        state,
        steps: 0,
        world,
    };
    let result = reduction.reduce(observer);
    while reduction.pop().is_some() {}
    result
}

impl<O: Order> Reduction<'_, O> {
    fn reduce(&mut self, mut observer: Option<&mut Observer>) -> Result<Term, Halt> {
        let mut more = self.refocus()?;
        while more {
            let (rule, contractum) = O::contract(&self.focus, &mut self.context, &mut self.world)
                .map_err(|halt| halt.or_at(self.focus.span()))?;
            if rule.is_beta() {
                self.world.meter.beta()?;
            }
            self.world.meter.fired(rule, 1);
            self.world.within_memory()?;
            let mut way = observer.is_some().then(|| self.way_down());
            if std::mem::take(&mut self.context.is_dropped) {
                let kept = self.context.outside_form();
                while self.context.frames.len() > kept && self.pop().is_some() {}
                way.iter_mut().for_each(|(via, _)| via.truncate(kept));
            }
            self.steps += 1;
            (self.focus, self.state) = (contractum, O::restart(self.state));
            more = self.refocus()?;
            if let (Some(observer), Some((via, redex))) = (&mut observer, way) {
                let events = self.world.store.journal.replace(Vec::new()).unwrap_or_default();
                let events = Event::net(events);
                if let ControlFlow::Break(halt) =
                    observer(Step { rule, via, redex, term: self.whole(), events })
                {
                    return Err(halt);
                }
            }
        }
        Ok(self.focus.clone())
    }

    /// Moves the focus to the next redex. Gives `false` if there is none in the whole term.
    fn refocus(&mut self) -> Result<bool, Halt> {
        loop {
            self.world.meter.tick(self.context.frames.len())?;
            match self.order.shape(&self.focus, self.state) {
                Shape::Redex => return Ok(true),
                Shape::Becomes(value) => (self.focus, self.state) = (value, O::restart(self.state)),
                Shape::Congruence { rule, hole, inner, then } => {
                    let child = self.focus.child(hole).expect("the hole is a child").clone();
                    let parent = std::mem::replace(&mut self.focus, child);
                    self.context.frames.push(Frame {
                        parent,
                        hole,
                        then,
                        congruence: rule,
                        steps_before: self.steps,
                    });
                    self.state = inner;
                }
                done @ (Shape::Value | Shape::Final(_)) => {
                    if let Shape::Final(shown) = done {
                        self.focus = shown;
                    }
                    let Some(frame) = self.pop() else { return Ok(false) };
                    (self.focus, self.state) = (frame.plug(&self.focus), frame.then);
                }
            }
        }
    }

    fn pop(&mut self) -> Option<Frame<O::State>> {
        let frame = self.context.frames.pop()?;
        self.world.meter.fired(frame.congruence, self.steps - frame.steps_before);
        Some(frame)
    }

    fn way_down(&self) -> (Vec<Rule>, Vec<usize>) {
        self.context.frames.iter().map(|frame| (frame.congruence, frame.hole)).unzip()
    }

    fn whole(&self) -> Term {
        self.context.frames.iter().rfold(self.focus.clone(), |term, frame| frame.plug(&term))
    }
}

impl<S> Frame<S> {
    fn plug(&self, term: &Term) -> Term {
        match self.parent.child(self.hole) {
            Some(old) if old.address() == term.address() => self.parent.clone(),
            _ => self.parent.with_child(self.hole, term.clone()),
        }
    }
}
