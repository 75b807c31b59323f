//! Generating and comparing terms, and building a derivation, beside PLT Redex.

use lamcheck::Dialect;
use lamcheck_evaluators::{Environments, Evaluator, Meter};
use lamcheck_semantics::{Derivation, Fuel};
use serde_json::Value;

use crate::stopwatch::{LAMCHECK, best_of, process, shared};
use crate::{Measured, compare};

pub fn measure() -> Measured {
    let script = shared("LAMCHECK_PEERS", "../shared/peers", "agreement.rkt")?;
    let theirs: Value = serde_json::from_str(&process(1, &["racket", &script])?.output)?;
    let flags =
        "check --with subst,env,small --law agreement --jobs 1 --size 32 --seed 1 --time 8s --json";
    let words: Vec<_> = [LAMCHECK].into_iter().chain(flags.split(' ')).collect();
    let ours: Value = serde_json::from_str(&process(1, &words)?.output)?;
    let number = |report: &Value, key: &str| report[key].as_f64().ok_or(format!("no `{key}`"));
    let (nodes, betas) = (number(&ours, "mean_nodes")?, number(&ours, "mean_betas")?);
    if nodes < 30.0 || betas < 5.0 {
        return Err("the generated terms are too easy".into());
    }
    let each = number(&ours, "seconds")? / number(&ours, "compared")?;
    let work = format!("one compared case ({nodes:.1} nodes, {betas:.1} β)");
    compare(&work, each, "Redex", 1.0 / number(&theirs, "cases_per_second")?, 250.0);

    let church = |n| format!("(λf. λx. {}x{})", "f (".repeat(n), ")".repeat(n));
    let term =
        Dialect::Lambda.read_term(&format!("{} {} (λy. succ y) 0", church(10), church(2)))?;
    let (seconds, judgments) =
        best_of(50, || match Environments.derive(&term, &mut Meter::new(Fuel::Unlimited)) {
            Some(Ok(Derivation::Env(inferences))) => inferences.judgments.len(),
            _ => 0,
        });
    if judgments != 7202 {
        return Err(format!("the derivation has {judgments} judgments").into());
    }
    compare(
        "derivation of 7,202 judgments",
        seconds,
        "Redex",
        number(&theirs, "derivation_seconds")?,
        200.0,
    );
    Ok(())
}
