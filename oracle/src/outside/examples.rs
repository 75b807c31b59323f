//! Small Scheme programs about one form or one primitive each, to tell faults apart with.
//!
//! They are variations on a few for each form, on the probes, and on the finding itself.

use fastrand::Rng;
use lamcheck_semantics::{Constant, Dialect, Form, Sexp, Strategy, stack};

use super::probes::probes;

/// `_` is any value, and `(! e)` is `e` with a record of when it is evaluated.
const FORMS: &str = r#"
    (if _ 1 2)
    (if (! _) (! 1) (! 2))
    (if (! 1) (! _))
    (cond (_ 1) (else 2))
    (cond ((! _)) (else 2))
    (cond ((! _) => (lambda (x) (if x x 2))) (else 3))
    (cond ((! #f) (! 1)) ((! 2) (! 3) (! 4) (! _)) (#t (! 6)))
    (cond (#f 1) (else (! 2) (! 3) (! _)))
    (cond (_ (! 1)) ((! 2) (! 3)) (else (! 4)))
    ((lambda (x) (if _ (set! x 1)) x) 2)
    ((lambda () (if #f (! 1)) _))
    ((lambda () (when #f (! 1)) (unless 1 (! 2)) _))
    ((lambda (x) (when _ (set! x 1)) x) 2)
    ((lambda (x) (unless _ (set! x 1)) x) 2)
    (when (! 1) (! 2) (! 3) (! _))
    (unless (! #f) (! 2) (! 3) (! _))
    (and _ 1)
    (and 1 _)
    (and (! _) (! 1) (! _))
    (or _ 1)
    (or #f _)
    (or (! #f) (! _) (! _))
    (if (and) (or) _)
    (do ((n 0 (+ n 1))) ((if (= n 0) _ #t) n))
    (do ((n (! 0) (! (+ n 1)))) ((! (= n 1)) _))
    (do ((n 0 (+ n 1))) ((= n 1) (! 1) (! 2) (! _)))
    (do ((n 0 (+ n 1))) ((= n 2) _) (! 1) (! 2) (! 3))
    (do ((n 0 (+ n 1)) (x _)) ((= n 2) x) (set! x n))
    (do ((x 1 y) (y _ x) (n 0 (+ n 1))) ((= n 1) y))
    (do ((n 0 (+ n 1)) (f #f (lambda () n))) ((= n 1) (f)))
    (case (! _) ((0 1 a) (! 1) (! 2) (! 3)) ((2 #f) (! 4)) (else (! 5) (! 6) (! 7)))
    (case _ ((1 2) 3) ((0 a b) 4) (else 5))
    (case _ ((#f #t) 3) (else 5))
    (member _ (list _ 1))
    (assoc _ (list (list _ 1)))
    (case _ ((1 0) => (lambda (x) x)) (else => (lambda (x) x)))
    (begin (! 1) (! 2) (! _))
    ((! (lambda (x) x)) _)
    ((lambda (x y) x) (! _) (! 1))
    ((lambda (x) (! 1) (! 2) (! x)) _)
    ((lambda (x) x) _ 1)
    ((lambda (x) 1 x x) (! _))
    ((lambda (x . y) y) 1 2 _ 4)
    ((lambda (x . y) y) _)
    ((lambda x x) _)
    ((lambda () (define (f x) (! 1) (! 2) (! x)) (f _)))
    ((lambda () (define x (! _)) (set! x (! 1)) x))
    (define (f x . y) y) (f 1 2 _)
    (define x 1) (define x _) x
    (define x 1) ((lambda (x) (set! x _) x) 2)
    (let () (! 1) (! 2) (! _))
    (let ((x (! _)) (y (! 1))) x x)
    (let ((x (! _))) x x)
    (let* ((x (! _)) (y x)) y y)
    (letrec ((x (! _))) x)
    (let f ((x (! _))) x)
    (let ((x _)) (! 1) (! 2) (! x))
    (let* ((x _)) (! 1) (! 2) (! x))
    (letrec ((x _)) (! 1) (! 2) (! x))
    (letrec* ((x _)) (! 1) (! 2) (! x))
    (let f ((x _)) (! 1) (! 2) (! x))
    (letrec ((f (lambda () x)) (x _)) (f))
    (letrec* ((x _) (y x)) y)
    (letrec* ((f (lambda () x)) (x _)) (f))
    (letrec* ((x (! _)) (y (! 1))) x)
    (letrec* ((f (lambda () x)) (x _) (y x)) (f))
    (let f ((n 0) (g #f)) (if (= n 1) (g) (f 1 (lambda () n))))
    ((lambda (x) (let ((x 2) (y x)) y)) _)
    ((lambda (x) (let ((x (lambda () x))) (x))) _)
    ((lambda (x) (let* ((f (lambda () x)) (x 2)) (f))) _)
    ((lambda (x) (let f ((x 2) (y x)) y)) _)
    ((lambda (x) (do ((x 2) (y x)) (#t y))) _)
    ((lambda (x) (let x ((y x)) y)) _)
    ((lambda (x) (let ((x 2)) x) x) _)
    ((lambda (x) (let* ((x 2)) x) x) _)
    ((lambda (x) (letrec ((x 2)) x) x) _)
    ((lambda (x) (letrec* ((x 2)) x) x) _)
    ((lambda (x) (let f ((x 2)) x) x) _)
    ((lambda (x) (let x () 2) x) _)
    ((lambda (x) (do ((x 2)) (#t x)) x) _)
    ((lambda (x) ((lambda () (define x 2) x)) x) _)
    ((lambda (x) (let ((y 1)) (define x 2) x) x) _)
    ((lambda (x) (let () (define x 2) x) x) _)
    ((lambda (x) (let* () (define x 2) x) x) _)
    ((lambda (x) (let* ((y 1)) (define x 2) x) x) _)
    ((lambda (x) (letrec ((y 1)) (define x 2) x) x) _)
    ((lambda (x) (let f () (define x 2) x) x) _)
    ((lambda (x) (let () (define x 2) x)) _)
    ((lambda (x) (define (f) x) (set! x _) (f)) 1)
    ((lambda (x) (let f () (set! x _)) x) 1)
    ((lambda (x) ((lambda (x) (set! x _) x) 2)) 1)
    ((lambda (x) ((lambda (p) (set! x _) (force p)) (delay x))) 1)
    ((lambda (x) ((lambda (y) (set! y 2)) x) x) _)
    ((lambda (x) (let ((y x)) (set! y 2)) x) _)
    ((lambda (x) (let* ((y x)) (set! y 2)) x) _)
    ((lambda (x) ((lambda (f) (set! x _) (f)) (lambda () x))) 1)
    ((lambda (x) ((lambda (f) ((lambda (x) (f)) 2)) (lambda () x))) _)
    ((lambda (x) (define (f) x) ((lambda (x) (f)) 2)) _)
    ((lambda (x) ((lambda (p) ((lambda (x) (force p)) 2)) (delay x))) _)
    ((lambda (p) (force p) (force p)) (delay (! _)))
    `(1 ,(! _) (2 ,_))
    `(1 ,@(! '(2 3)) 4 ,@'() . ,_)
    `(1 `(2 ,(3 ,_)))
    ((lambda (t temp tmp x key loop) (or #f (list t temp tmp x key loop))) 1 2 3 4 5 _)
    ((lambda (t temp tmp x key loop) (case 0 ((0) (list t temp tmp x key loop)))) 1 2 3 4 5 _)
    ((lambda (t temp tmp x key loop) (do () (#t (list t temp tmp x key loop)))) 1 2 3 4 5 _)
    ((lambda (t temp tmp x key loop) (cond (0 => (lambda (y) (list t temp tmp x key loop))))) 1 2 3 4 5 _)
    ((lambda (if) (if _ 2 3)) (lambda (x y z) 7))
    ((lambda (and) (and 1 _)) (lambda (x y) 7))
    ((lambda (or) (or _ 2)) (lambda (x y) 7))
    ((lambda (begin) (if #t (begin 1 _) 2)) (lambda (x y) 7))
    ((lambda (when) (when 1 _)) (lambda (x y) 7))
    ((lambda (unless) (unless #f _)) (lambda (x y) 7))
    ((lambda (set! x) (set! x _) x) (lambda (x y) 7) 1)
    ((lambda (quote) (quote 1)) (lambda (x) 7))
    ((lambda (cond f) (cond (f _))) (lambda (x) 7) (lambda (x) x))
    ((lambda (lambda f) (lambda (f) _)) (lambda (x y) 7) (lambda () 1))
    ((lambda (let f) (let ((f f)) _)) (lambda (x y) 7) (lambda (x) (lambda () 1)))
    ((lambda (else) (cond (else _) (#t 7))) #f)
    ((lambda (car) (car '(1))) (lambda (x) _))
    ((lambda (+) (+ 1 2)) (lambda (x y) _))
    ((lambda (if) (when 1 if)) _)
    ((lambda (not) (unless #f not)) _)
    ((lambda (if) (and 1 if)) _)
    ((lambda (if) (cond (1 if))) _)
    ((lambda (memv) (case 1 ((1) memv))) _)
    ((lambda (lambda) (define (f) lambda) (f)) _)
    ((lambda (lambda) (let ((x lambda)) x)) _)
    ((lambda (cons append) `(,cons ,@(list append))) _ 1)
    ((lambda (x) (list (eq? x x) (eqv? x x))) (list _))
    (equal? (list "a" _) (list "a" _))
    (member "a" (list _ "a"))
    (assoc "a" (list (list "a" _)))
    (assoc 1 (list (list 1 _)) (lambda (x y) #f))
    (member 1 (list 1 _) (lambda (x y) #f))
    (equal? (list 1 _) (list 1 _))
    (member (list 1) (list _ (list 1)))
    (assoc (list 1) (list (list (list 1) _)))
    (equal? (list 1 2) (list 1 2 _))
    (member (list 1) (list (list 1 _) 2))
    (equal? (list 1 (list _)) (list 1 (list _)))
    (member (list 1 (list _)) (list (list 1 (list _)) 2))
    (assoc (list 1 (list _)) (list (list (list 1) 3) (list (list 1 (list _)) 2)))
    ((lambda (x) (eq? x (cdr (append '(1) x)))) (list _))
    ((lambda (n) (for-each (lambda (x . y) (set! n (+ x n n))) '(1 2 3) '(4 5 6)) n) 0)
    ((lambda (n) (for-each (lambda (x) (set! n (+ x n n))) '(1 2 3)) n) 0)
    (map list '(1 2) '(3 4))
    (apply list 1 2 '(3 4))
    (letrec ((n 0) (p (delay (begin (set! n (+ n 1)) (if (< n 2) (+ 5 (force p)) n))))) (force p))
    (call/cc (lambda (k) (dynamic-wind (lambda () (! 0)) (lambda () (dynamic-wind (lambda () (! 0)) (lambda () (k 1)) (lambda () (! 0)))) (lambda () (! 0)))))
    (call/cc (lambda (k) (dynamic-wind (lambda () (! 0)) (lambda () 1) (lambda () (! 0))) (k 2)))
    (dynamic-wind (lambda () (! 0)) (lambda () (call/cc (lambda (k) (k 1)))) (lambda () (! 0)))
    (let ((k #f)) (if (dynamic-wind (lambda () (! 0)) (lambda () (dynamic-wind (lambda () (! 0)) (lambda () (call/cc (lambda (c) (set! k c) #t))) (lambda () (! 0)))) (lambda () (! 0))) (k #f) 1))
    (let ((k (call/cc (lambda (out) (dynamic-wind (lambda () (! 0)) (lambda () (call/cc out)) (lambda () (! 0))))))) (if k (k #f) 1))
    (let ((k (dynamic-wind (lambda () (! 0)) (lambda () (call/cc (lambda (k) k))) (lambda () (! 0))))) (if k (dynamic-wind (lambda () (! 0)) (lambda () (k #f)) (lambda () (! 0))) 1))
    (guard (e (#t (! e))) (dynamic-wind (lambda () (! 0)) (lambda () (dynamic-wind (lambda () (! 0)) (lambda () (raise 1)) (lambda () (! 0)))) (lambda () (! 0))))
    (guard (e (#t e)) (guard (e ((! #f) 0)) (dynamic-wind (lambda () (! 0)) (lambda () (raise 1)) (lambda () (! 0)))))
    (guard (e (#t 1)) (with-exception-handler (lambda (e) 2) (lambda () (list (raise 3)))))
    (guard (e (#t 1)) (with-exception-handler (lambda (e) 2) (lambda () (list (error "a")))))
    (guard (e (#t e)) (with-exception-handler (lambda (e) (raise (list e))) (lambda () (raise 1))))
    (with-exception-handler list (lambda () (let ((x (raise-continuable 1))) (cons x (raise-continuable 2)))))
    (with-exception-handler list (lambda () (with-exception-handler - (lambda () 1)) (guard (e (#t 2)) 3) (raise-continuable 4)))
    (with-exception-handler list (lambda () (with-exception-handler (lambda (e) (if e (raise-continuable #f) 1)) (lambda () (raise-continuable 2)))))
    (with-exception-handler list (lambda () (guard (e (#f 1)) (list (raise-continuable 2)))))
    (let ((p (make-parameter 1))) (call/cc (lambda (k) (parameterize ((p 2)) (k 3)))) (p))
    (let ((p (make-parameter 1))) (guard (e (#t (p))) (parameterize ((p 2)) (raise 3))))
    (let ((p (make-parameter 1 list))) (parameterize ((p 2)) (parameterize ((p 3)) 4) (p)))
    (let ((p (make-parameter 1))) (with-exception-handler (lambda (e) (p)) (lambda () (parameterize ((p 2)) (raise-continuable 3)))))"#;

const NUMBERS: &str = "0|1|2|3|-1|-2|7|-7|12|1/2|-7/2|5/2|1/3|2.5|-0.5|2.75|1.0|2147483648|9007199254740993|-9223372036854775809";
const STRINGS: &str = r#"""|"a"|"b"|"ab"|"B"|"abc"|"12""#;
const LISTS: &str = "'()|'(1)|'(1 2 3)|'(3 1 2 1)|'(a b a)|'(b a)|'((1 2) (3))|'((2 b) (1 a) (1 c))|'((b 1) (a 2) (a 3))|\
    '(((1) 2) ((1 2) 3))|'((1 2) (1) 2)|'(1 . 2)|(list 1)|(list 1 2)";
const ANYTHING: &str =
    r#"0|'()|""|#f|1|#t|'a|(list 1)|0.0|"a"|2|1.0|1/2|(cons 1 2)|car|(lambda () 1)"#;

/// A program to vary.
pub(crate) struct Example {
    text: String,
    forms: Vec<Sexp>,
    /// Whether its literals and the number of its operands are varied too.
    is_loose: bool,
}

impl Example {
    /// Those for each form and each primitive, and one made of `finding`.
    pub fn all(finding: &str) -> Vec<Example> {
        let loose = probes(Dialect::Scheme, Strategy::Value)
            .map(|probe| (probe.programs().next().unwrap_or_default(), true));
        let texts = [(finding, true)].into_iter().chain(FORMS.lines().map(|line| (line, false)));
        let read = |(text, is_loose): (&str, _)| {
            let forms = Sexp::read_all(text, Dialect::Scheme).ok()?;
            Some(Example { text: text.to_owned(), forms, is_loose })
        };
        texts.chain(loose).filter_map(read).filter(|example| !example.forms.is_empty()).collect()
    }

    /// Its text before it is varied, which reads as a program with `_` and `!` for variables.
    pub fn plain(&self) -> &str {
        &self.text
    }

    /// Successive variations put each value in the first hole in turn.
    pub fn variation(&self, number: usize) -> String {
        let dice = Rng::with_seed(number as u64);
        let mut writer = Writer { example: self, number, dice, holes: 0, records: 0, last: "0" };
        let text = writer.all(&self.forms).join(" ");
        match (writer.records, number % 3) {
            (0, _) | (_, PRINTING) => text,
            (_, 0) => format!("((lambda (log) ((lambda (v) (list v log)) {text})) 0)"),
            _ => format!("((lambda (log) {text} log) 0)"),
        }
    }
}

/// One variation in three keeps its record by printing, for targets that cannot assign.
const PRINTING: usize = 1;

struct Writer<'a> {
    example: &'a Example,
    number: usize,
    dice: Rng,
    holes: usize,
    records: usize,
    /// Many slips show only when two operands are the same.
    last: &'static str,
}

impl Writer<'_> {
    fn all(&mut self, forms: &[Sexp]) -> Vec<String> {
        forms.iter().map(|form| stack::guard(|| self.text(form))).collect()
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.example.is_loose && self.dice.u32(..odds) == 0
    }

    fn pick(&mut self, pool: &'static str, position: Option<usize>) -> String {
        let position = position.unwrap_or_else(|| self.dice.u16(..).into());
        if !(self.holes > 0 && self.dice.u32(..4) == 0) {
            self.last = pool.split('|').nth(position % pool.split('|').count()).unwrap_or("");
        }
        self.holes += 1;
        self.last.to_owned()
    }

    fn text(&mut self, sexp: &Sexp) -> String {
        let pool = match (&sexp.form, sexp.head(), sexp.items()) {
            (Form::Atom(Constant::Number(_)), ..) => NUMBERS,
            (Form::Atom(Constant::Text(_)), ..) => STRINGS,
            (_, "quote", [_, datum]) if datum.symbol().is_none() => LISTS,
            (Form::Atom(Constant::Bool(_)), ..) | (_, "quote", _) => ANYTHING,
            // Here `_` is no hole, and a literal must stay like the uses.
            (_, "syntax-rules", _) => return sexp.display(Dialect::Scheme).to_string(),
            (_, "!", [_, inner]) if !self.example.is_loose => {
                self.records += 1;
                let (mark, inner) = (self.records % 6 + 1, self.text(inner));
                return match self.number % 3 {
                    PRINTING => format!("(begin (display {mark}) {inner})"),
                    _ => format!("(begin (set! log (+ (* log 7) {mark})) {inner})"),
                };
            }
            (Form::List(items), ..) => {
                let mut texts = self.all(items);
                while let Some(last) =
                    items.get(1..).and_then(<[_]>::last).filter(|_| self.one_in(8))
                {
                    texts.push(self.text(last));
                }
                return format!("({})", texts.join(" "));
            }
            _ if sexp.symbol().is_some_and(|name| name.as_str() == "_") => {
                return self.pick(ANYTHING, (self.holes == 0).then_some(self.number));
            }
            _ => return sexp.display(Dialect::Scheme).to_string(),
        };
        if self.one_in(4) {
            self.pick(ANYTHING, None)
        } else if self.example.is_loose && !self.one_in(3) {
            self.pick(pool, None)
        } else {
            sexp.display(Dialect::Scheme).to_string()
        }
    }
}
