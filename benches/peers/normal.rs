//! Normal forms, beside the crate lambda_calculus. Both must give the same term and β count.

use lambda_calculus::{NOR, Term as Nameless, abs, app};
use lamcheck::{Dialect, Term};
use lamcheck_evaluators::{Evaluator, Normaliser};
use lamcheck_semantics::{Fuel, Kind, Name};

use crate::stopwatch::{best_of, shared};
use crate::{Measured, compare};

pub fn measure() -> Measured {
    let lennart = std::fs::read_to_string(shared(
        "LAMCHECK_SUITES",
        "../shared/suites",
        "lambda-n-ways/lennart.lam",
    )?)?;
    let both = move || {
        race("lennart.lam", &lennart, 3, 30.0)
            .and_then(|()| race("factorial of 7", include_str!("programs/factorial.lam"), 1, 100.0))
    };
    // The peer recurses over its terms.
    std::thread::Builder::new()
        .stack_size(1 << 30)
        .spawn(both)?
        .join()
        .map_err(|_| "the peer panicked")?
}

fn race(name: &str, source: &str, runs: usize, goal: f64) -> Measured {
    let term = Dialect::Lambda.read_term(source)?;
    let (ours, outcome) = best_of(20, || Normaliser.run(&term, Fuel::Unlimited));
    let start = nameless(&term, &mut Vec::new()).ok_or("the term is not pure and closed")?;
    let (theirs, (betas, normal)) = best_of(runs, || {
        let mut term = start.clone();
        (term.reduce(NOR, 0), term)
    });
    if (outcome.betas, outcome.result.ok().and_then(|term| nameless(&term, &mut Vec::new())))
        != (Some(betas as u64), Some(normal))
    {
        return Err(format!("the results for {name} differ").into());
    }
    compare(&format!("{name} ({betas} β)"), ours, "lambda_calculus", theirs, goal);
    Ok(())
}

fn nameless(term: &Term, bound: &mut Vec<Name>) -> Option<Nameless> {
    let function = term.kind().binder().and_then(|binder| {
        bound.push(binder.params[0]);
        let body = nameless(&binder.body, bound);
        bound.pop();
        body.map(abs)
    });
    match term.kind() {
        Kind::Var(x) => Some(Nameless::Var(bound.iter().rev().position(|y| y == x)? + 1)),
        Kind::App(operator, operands) => {
            Some(app(nameless(operator, bound)?, nameless(&operands[0], bound)?))
        }
        Kind::Let(values, _) => Some(app(function?, nameless(&values[0], bound)?)),
        _ => function,
    }
}
