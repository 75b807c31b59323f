//! A number is right or unsupported. The right ones are from mpmath, at 1,500 bits.

use lamcheck_evaluators::{Evaluator, Machine};
use lamcheck_semantics::{Constant, Dialect, Fuel, Halt, Number};

/// `BIG` is 10⁴⁰⁰, and `TINY` its inverse.
fn evaluate(program: &str) -> Result<Number, Halt> {
    let program = program.replace("TINY", "(/ BIG)").replace("BIG", "(expt 10 400)");
    let outcome = Machine.run(&Dialect::Scheme.read_term(&program).unwrap(), Fuel::Betas(10_000));
    match outcome.result?.as_constant() {
        Some(Constant::Number(number)) => Ok(number.clone()),
        other => panic!("{program} gives {other:?}"),
    }
}

fn float(program: &str) -> f64 {
    evaluate(program).unwrap().as_float().unwrap()
}

#[test]
fn arithmetic_on_a_float_and_a_number_outside_their_range_is_rounded_once() {
    for (program, right) in [
        ("(* BIG 1e-300)", 1e100),
        ("(* 1e300 TINY)", 1e-100),
        ("(/ BIG -1e300)", -1e100),
        ("(- (expt 2 1024) (inexact (expt 2 1023)))", 2_f64.powi(1023)),
        ("(+ BIG 0.0)", f64::INFINITY),
        ("(+ TINY 0.0)", 0.0),
        ("(+ BIG -inf.0)", f64::NEG_INFINITY),
        ("(* BIG -0.0)", -0.0),
        ("(* TINY +inf.0)", f64::INFINITY),
        ("(/ BIG +inf.0)", 0.0),
        ("(/ TINY -0.0)", f64::NEG_INFINITY),
        ("(remainder (+ BIG 1) 2.0)", 1.0),
    ] {
        assert_eq!(float(program).to_bits(), right.to_bits(), "{program}");
    }
}

#[test]
fn a_function_of_an_exact_number_is_not_that_of_the_nearest_float() {
    use std::f64::consts::{FRAC_PI_2, PI};
    for (program, right) in [
        ("(atan BIG (* 10 BIG))", 0.09966865249116204),
        ("(atan TINY (- TINY))", 0.75 * PI),
        ("(atan TINY 1e-300)", 1e-100),
        ("(atan 0 (- TINY))", PI),
        ("(atan TINY 0.0)", FRAC_PI_2),
        ("(atan BIG)", FRAC_PI_2),
        ("(log BIG)", 921.0340371976182),
        ("(log TINY 10)", -400.0),
        ("(log 1000001/1000000)", 9.999995000003334e-7),
        ("(sin 355/113)", -2.6676418906241917e-7),
        ("(exp TINY)", 1.0),
        ("(exp (- BIG))", 0.0),
        ("(sqrt (* 10 BIG))", 3.1622776601683794e200),
        ("(expt 1000001/1000000 1e6)", 2.7182804693193767),
    ] {
        let ours = evaluate(program).map(|n| n.as_float().unwrap());
        assert!(
            ours.as_ref().is_ok_and(|x| (x - right).abs() <= 1e-13 * right.abs()),
            "{program}: {ours:?}"
        );
    }
}

#[test]
fn zero_to_a_positive_power_is_zero_and_to_a_negative_one_is_an_error() {
    for program in ["(expt 0 1/2)", "(expt 0 TINY)"] {
        assert!(evaluate(program).unwrap().is_zero(), "{program}");
    }
    assert!(matches!(evaluate("(expt 0 (- TINY))"), Err(Halt::Error(_))));
}

#[test]
fn what_floats_cannot_settle_is_unsupported() {
    for program in [
        "(sin (+ (expt 2 53) 1))",
        "(cos (+ (expt 10 300) 1))",
        "(tan BIG)",
        "(acos (- 1 (expt 10 -30)))",
        "(asin (+ 1 TINY))",
        "(asin +inf.0)",
        "(log -0.0)",
        "(expt (+ 1 (expt 10 -30)) 1e300)",
        "(expt -1 (/ BIG 3))",
        "(remainder (+ (expt 2 53) 1) 2.0)",
    ] {
        assert!(matches!(evaluate(program), Err(Halt::Unsupported(_))), "{program}");
    }
}
