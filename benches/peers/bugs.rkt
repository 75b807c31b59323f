#lang racket/base
;; Times PLT Redex on one bug of its own benchmark, which Debian's racket package includes.
;;
;;   racket bugs.rkt SECONDS BUG        for example: racket bugs.rkt 10 stlc-4
;;
;; Two of the benchmark's generators race, each on a clock of its own that stops at SECONDS of CPU time.
;; Prints as JSON the winner, its seconds and the size of its counterexample, or null if neither found one.
(require json racket/list)

(struct racer (name generate randomness [seconds #:mutable]))

;; Atoms and pairs of parentheses, as the benchmark counts.
(define (size term)
  (if (list? term) (add1 (apply + (map size term))) 1))

;; What the submodule `part` of a bug's file provides as `name`.
(define (provided bug part name)
  (define model (cadr (regexp-match #rx"^(.*)-[0-9]+$" bug)))
  (define folder (hash-ref (hash "stlc" "stlc+lists" "stlc-sub" "stlc-subst") model model))
  (define file (collection-file-path (string-append bug ".rkt") "redex" "benchmark" "models" folder))
  (dynamic-require `(submod ,file generators ,part) name))

(define (enter bug name part)
  (parameterize ([current-pseudo-random-generator (make-pseudo-random-generator)])
    (random-seed 1)
    (racer name ((provided bug part 'get-generator)) (current-pseudo-random-generator) 0)))

;; Tries terms for a turn of about 20 ms, so that the clock's 1 ms ticks hardly matter.
;; Gives a counterexample, or #f.
(define (take-turn! who passes?)
  (define start (current-process-milliseconds))
  (define (spent) (- (current-process-milliseconds) start))
  (parameterize ([current-pseudo-random-generator (racer-randomness who)])
    (begin0 (let loop ()
              (define term ((racer-generate who)))
              (if (and term (not (passes? term))) term (and (< (spent) 20) (loop))))
            (set-racer-seconds! who (+ (racer-seconds who) (/ (spent) 1000.0))))))

(define (race bug cap)
  (define passes? (provided bug 'check-mod 'check))
  (define racers (list (enter bug "derivations" 'typed-mod) (enter bug "grammar" 'adhoc-mod)))
  (collect-garbage)
  (let loop ()
    (define who (argmin racer-seconds racers))
    (cond [(>= (racer-seconds who) cap) (json-null)]
          [(take-turn! who passes?)
           => (λ (term) (hash 'generator (racer-name who) 'seconds (racer-seconds who) 'size (size term)))]
          [else (loop)])))

(module+ main
  (define-values (cap bug) (vector->values (current-command-line-arguments)))
  (write-json (race bug (string->number cap)))
  (newline))
