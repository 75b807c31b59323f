//! Pools for records, `case-lambda` and promises.

use crate::generate::pools::Pools;

#[rustfmt::skip]
pub(super) const POOLS: Pools = &[
    ("records", "{point} {other-type} {points}|{odd-record}|(let () {other-type} {point} {points})|(let () {odd-record})|(let () {odd-record})|{odd-record}|{new-types}"),
    ("new-types", "(define (new) (define-record-type node (make x) node? (x get)) (list make node? get)) \
            (let* ((a (new)) (b (new)) (r ((car a) {#}))) (list ((cadr a) r) ((cadr b) r) ((caddr a) r) ((cadr b) ((car b) 0))))"),
    ("point", "(define-record-type point (make [x y z|x z y|y x z|y z x|z x y|z y x]) point? [{x-field} {y-field} {z-field}|{z-field} {x-field} {y-field}|{y-field} {x-field} {z-field}])"),
    ("x-field", "(x get-x set-x!)"), ("y-field", "(y get-y set-y!)"), ("z-field", "(z get-z[| set-z!])"),
    ("other-type", "(define-record-type other (build [x y|y x]) other? [(y other-y) (x other-x set-other-x!)|(x other-x set-other-x!) (y other-y)])"),
    ("points", "(let* ((r (make {#} {#} [{#}|#f|(list {#})])) (s (make {#} {#} {#})) (o (build {#} {#})) (a r)) {record-change} {record-change} \
        (list (get-x r) (get-y r) (get-z r) (get-x s) (get-y s) (other-x o) (other-y o) {record-test} {record-test} {record-test}))"),
    ("record-change", "(set-x! [r|s|a] {#})|(set-y! [r|s|a] [{#}|#f])|(set-other-x! o {#})|(set-x! s (get-y r))|(for-each set-y! (list r s) '(-1 -2))|0"),
    ("record-test", "([point?|other?] [r|o])|(point? [{object}|(vector 'tag 1 2 3)|(vector)|(list 1 2 3)|car])|([pair?|vector?|procedure?|null?|symbol?|string?|boolean?|list?] r)|(list (pair? r) (vector? r) (procedure? r))|\
        ([eq?|eqv?|equal?] r a)|([eq?|eqv?] (build 1 2) (build 1 2))|(map get-z (list r s))|(get-z (other-y (build r r)))|(get-x (apply make '(1 2 3)))|(if r 1 2)"),
    ("odd-record", "(define-record-type node (make [y|z]) node? (x get-x set-x!) (y get-y set-y!) (z get-z set-z!)) \
            (let ((r (make {#})) (s (make {#}))) (set-x! r {#}) (set-x! s {#}) (list (get-x r) (get-x s)))|\
        (define-record-type node (make z x) node? (x get-x) (y get-y set-y!) (z get-z)) (let ((r (make {#} {#}))) (set-y! r {#}) (list (get-x r) (get-y r) (get-z r)))|\
        (define-record-type unit (make) unit?) (define-record-type void (build) void?) (list (unit? (make)) (unit? (build)) (void? (make)) (unit? [#f|'()|(vector)]))|\
        (define-record-type node (make x) node? (x get)) \
            (let ((r (make {#})) (old? node?) (old get)) (define-record-type node (make y x) node? (y get) (x other)) (list (node? r) (old? r) (old? (make 1 2)) (old r) (get (make 1 2))))|\
        (define-record-type node (make [get list|list get]) node? (get get put!) (list other)) (let ((r (make {#} {#}))) (put! r (list (get r))) (list (get r) (other r)))|\
        (define-record-type node (make make node) node? (node get) (make other)) (let ((r (make {#} {#}))) (list (get r) (other r) (node? r)))|\
        (define-record-type node (make x) node? (x get)) (let ((x {#}) (vector {#})) (list (get (make x)) x (node? (make vector))))|\
        (define x {#}) (define-record-type node (make x next) node? (x get) (next tail link!)) \
            (let* ((r (make {#} #f)) (s (make {#} r))) (link! r s) (list x (get (tail (tail r))) (eq? r (tail s))))|\
        (define (get r) {#}) (let ((a (let () (define-record-type node (make x) node? (x get)) (get (make {#}))))) (list a (get 0)))|\
        (define-syntax record (syntax-rules () ((_ make (field get) ...) (define-record-type node (make field ...) node? (field get) ...)))) \
            (let () (record make (x get-x) (y get-y)) (let ((r (make {#} {#}))) (list (get-y r) (get-x r))))"),

    ("case-lambda", "(let ((f (case-lambda {clause} {clause}[| {clause}| {clause} {clause}] (l (list 0 l))))) (list (f) (f 1) (f 1 2) (f 1 2 3) [(f 1 2 3 4)|(apply f 1 '(2))|(f '(1 2))|(map f '(1) '(2))]))|\
        (let ((f (case-lambda {clause} {clause} {clause} (l (list 0 l))))) (list (f 1 2 3) (f 1 2) (f 1) (f) (f 1 2)))|\
        (letrec ((f (case-lambda (() (f {#})) ((x) (f x {#})) ((x y) (list x y)) ((x y . l) (apply f (+ x y) l))))) (list (f) (f 7) (f 1 2 3 4)))|\
        (let* ((x {#}) (y {#}) (f (case-lambda (() (list x y)) ((x) (list x y)) ((y z) (set! x z) y)))) (let* ((a (f 7)) (b (f 8 9)) (x 0)) (list a b (f))))|\
        (let* ((new (lambda (n) (case-lambda (() n) ((x) (define y (* x 2)) (set! n y) x)))) (f (new {#})) (g (new {#}))) (f 7) (list (f) (g) (procedure? f)))|\
        (let ((f (case-lambda ((x) (lambda () x)) ((x . l) (lambda () (cons x l)))))) (map (lambda (g) (g)) (list (f 1) (f 2) (f 3 4) (f 5 6 7))))"),
    ("clause", "(() {#})|((x) (list {#} x))|((x y) (list {#} y x))|((x y z) (list {#} x y z))|((x . l) (list {#} x l))|((x y . l) (list {#} l y x))|((x y z . l) 0 (list {#} z l))|(l (list {#} l))"),

    // `n` counts what has been evaluated.
    ("promises", "(let ((n 0)) (let* ((p {promise}) (a n) (b (force p)) (c n) (d (force p))) (list a b c d n)))|\
        (let ((n 0)) (let* ((p {promise}) (q {of-p}) (r [{of-p}|(delay-force q)]) (a n) (b (force [p|q|r])) (c (force [p|q|r])) (d (force p))) (list a b c d (force q) (force r) n)))|\
        (let ((n 0)) (let* ((p {promise}) (q {of-p}) (r (delay-force q)) (b (force r)) (c (force q))) (list b c (force p) n)))|\
        (letrec ((n 0) (p [(delay {again})|(delay-force (make-promise {again}))|(delay-force (delay {again}))])) (let ((a (force p))) (list a (force p) n)))|\
        (letrec ((n 0) (f (lambda (i) (if (= i 0) {promise} (delay-force (begin (set! n (+ n 10)) (f (- i 1)))))))) (let* ((p (f [1|3])) (a (force p))) (list a (force p) n)))|\
        (letrec ((n 0) (from (lambda (i) (delay (begin (set! n (+ n 1)) (cons i (from (+ i 1)))))))) \
            (let* ((s (from 0)) (at (lambda (i) (let f ((s s) (i i)) (if (= i 0) (car (force s)) (f (cdr (force s)) (- i 1)))))) (a (at 2)) (b (at [1|3]))) (list a b n)))|\
        (let ((n 0)) (let* ((p [(delay {promise})|(delay (make-promise 1))|(delay-force (delay (delay 1)))]) (q (force p))) (list (promise? q) n)))|\
        (let* ((n 0) (p {promise})) (list (promise? (make-promise p)) (promise? p) n))|\
        (let* ((n 0) (p (delay (begin (set! n (+ n 1)) (if (= n 1) (raise 0) n)))) (a (guard (e (#t 'oops)) (force p))) (b (force p))) (list a b (force p)))|\
        (let* ((n 0) (k #f) (p (delay (begin (set! n (+ n 1)) (if (= n 1) (k 0) n)))) (a (call/cc (lambda (c) (set! k c) (force p)))) (b (force p))) (list a b (force p)))|\
        (let* ((q (make-parameter 1)) (p (parameterize ((q 2)) [(delay (q))|(delay-force (make-promise (q)))])) (a (parameterize ((q 3)) (force p)))) (list a (force p)))"),
    ("promise", "(delay {counted})|(delay {counted})|(make-promise {counted})|(delay-force {promise})|(delay-force (begin (set! n (+ n 100)) {promise}))|(make-promise {promise})"),
    ("of-p", "(delay-force p)|(delay-force p)|(make-promise p)|(delay (force p))|(delay-force (begin (set! n (+ n 100)) p))|(delay (list (force p)))"),
    ("counted", "(begin (set! n (+ n 1)) [n|n|#f|'()|(list n)])"),
    ("again", "(begin (set! n (+ n 1)) (if (< n [2|3]) [(force p)|(+ 10 (force p))|(begin (force p) 0)] n))"),
];
