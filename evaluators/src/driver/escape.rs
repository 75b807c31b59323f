//! The big-step rules for what a primitive can ask of an evaluator, continuations included.
//!
//! A derivation is a tree, so a continuation can leave a judgment but cannot come back into one.
//! A judgment that is left has as its result an *escape*: the continuation, with a value for it.

use lamcheck_semantics::{Action, Continuation, Halt, Rule, Span, Template};

use super::big_step::{By, Inference, Prover, Rules};

impl<R: Rules> Prover<'_, R> {
    /// The rule for a call that has come to `action`, which is `rule` if that is a value.
    #[inline]
    pub fn perform(&mut self, rule: Rule, action: Action<R::Value>, span: Span) -> Inference<R> {
        match action {
            Action::Value(value) => Ok(By::Value(rule, value)),
            Action::Unfold(template, holes) => Ok(By::unfolding(template, &holes, span)),
            Action::Capture(receiver) => self.call_with_escape(receiver, span),

            //  t₁ ⇓ k    t₂ ⇓ v
            // ───────────────────────── B-Throw
            // (t₁ t₂) ⇓ escape(k, v)
            Action::Resume(k, value) => {
                let escape = k.escape(&mut self.world, value)?;
                Err(self.leave(Rule::BThrow, escape))
            }
        }
    }

    // t ⇓ f    (f k) ⇓ v, or escape(k, v)
    // ──────────────────────────────────── B-CallCC
    //          (call/cc t) ⇓ v
    fn call_with_escape(&mut self, receiver: R::Value, span: Span) -> Inference<R> {
        let k = Continuation::for_escape(&mut self.world);
        let (env, call) = R::fill(Template::Call, &[receiver, k.0.clone()], span);
        self.choose(Rule::BCallCC);
        let result = self.eval(&env, &call).or_else(|halt| self.escape.take().ok_or(halt))?;
        match k.close(&mut self.world, result) {
            Ok(value) => Ok(By::Value(Rule::BCallCC, value)),
            Err(escape) => Err(self.leave(Rule::BCallCC, escape)),
        }
    }

    /// Gives `escape` to the judgment under way. It travels as a halt, so each `?` in the rules is:
    //
    //   t₁ ⇓ escape(k, v)
    // ────────────────────────── B-Escape
    // (t₁ t₂) ⇓ escape(k, v)
    fn leave(&mut self, rule: Rule, escape: R::Value) -> Halt {
        self.choose(rule);
        self.world.meter.fired(rule, u64::from(rule == Rule::BThrow));
        self.escape = Some(escape);
        Halt::unsupported("an escape that no `call/cc` waits for")
    }

    // no rule applies to t    (raise e) ⇓ v
    // ────────────────────────────────────── B-Raise, if there is a handler. e is a new error object.
    //                t ⇓ v
    #[cold]
    pub(super) fn recover(&mut self, halt: Halt, span: Span) -> Inference<R> {
        if self.escape.is_some() {
            self.world.meter.fired(Rule::BEscape, 1);
        }
        let call = halt.or_at(span).raised(&mut self.world)?;
        let (env, term) = R::fill(Template::Call, &call, span);
        Ok(By::Premise(Rule::BRaise, env, term))
    }
}
