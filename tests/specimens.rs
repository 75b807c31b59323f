//! Programs that between them have every kind of judgment, and text that each format could mistake.

/// As Scheme writes it, so it must appear in a document exactly so.
pub const MARKUP: &str =
    r#""x_1 %a \\input{b} </script><img/src=c> \"d\" 'e' `f` $g$ &amp; #h ^~ --i""#;

pub const FIBONACCI: &str = "(define (f n) (if (< n 2) n (+ (f (- n 1)) (f (- n 2))))) (f 14)";

/// The flags and the program of each.
pub fn all() -> Vec<(&'static str, String)> {
    let twice = r"let twice = \f x. f (f x); k = \x_1 y. x_1 in k (twice twice succ 0) true";
    let counter = "(define n 0) (letrec ((up (lambda (d) (set! n (+ n d)) n))) (map up '(1 2)))";
    let numbers = |count: usize| (1..=count).map(|n| format!(" {n}")).collect::<String>();
    let stream = "(CAR (CDR ((LABEL F (LAMBDA I (CONS I (F (PLUS I 1))))) 0)))";
    vec![
        ("", twice.into()),
        ("--ascii", twice.into()),
        ("--with subst", twice.into()),
        ("--strategy name", twice.into()),
        ("--strategy need", twice.into()),
        ("", "succ (true 0); pred 1".into()),
        ("", format!("{}0{}", "succ (".repeat(90), ")".repeat(90))),
        ("--dialect scheme", counter.into()),
        ("--dialect scheme --with subst", counter.into()),
        ("--dialect scheme", format!("(list (+{}) (+{}))", numbers(7), numbers(120))),
        ("--dialect scheme", format!("(car (list '({}) \"{}\"))", numbers(150), "w".repeat(9000))),
        ("--dialect scheme", "(let ((|é ß Ω| \"Ж中😀\u{202e}\u{7}\u{ffff}\")) |é ß Ω|)".into()),
        ("--dialect lisp", "((lambda x (lambda y (* x y))) 3 4)".into()),
        ("--dialect primal", "((K (i 1)) 2)".into()),
        ("--dialect hyperlisp", stream.into()),
    ]
}

/// `command`, then `flags`, then the program.
pub fn arguments<'a>(command: &'a str, flags: &'a str, program: &'a str) -> Vec<&'a str> {
    command.split_whitespace().chain(flags.split_whitespace()).chain(["-e", program]).collect()
}
