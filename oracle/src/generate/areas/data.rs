//! Pools for characters, strings, vectors, bytevectors, mutable pairs and ports.

use crate::generate::pools::{Pools, Words};

/// What the words in capitals stand for, in a program about each kind of sequence.
#[rustfmt::skip]
pub(super) const KINDS: [Words; 3] = [
    &[("FILL", "vector-fill! a ITEM"), ("KIND", "vector"), ("REF", "vector-ref"), ("SET", "vector-set!"), ("ITEM", "9"), ("EMPTY", "(vector)"),
      ("FIVE", "(vector 1 2 3 4 5)"), ("THREE", "(vector 6 7 8)"), ("LITERAL", "['#(1 2 3 4 5)|#(1 2 3 4 5)]"),
      ("REMADE", "[(vector-map (lambda (x) x) a)|(vector-map values a)|(list->vector (vector->list a))|(apply vector (vector->list a))]")],
    &[("FILL", "string-fill! a ITEM"), ("KIND", "string"), ("REF", "string-ref"), ("SET", "string-set!"), ("ITEM", "#\\z"), ("EMPTY", "(string)"),
      ("FIVE", "[(string-copy \"abcde\")|(string #\\a #\\b #\\c #\\d #\\e)]"), ("THREE", "(string #\\u #\\v #\\w)"), ("LITERAL", "\"abcde\""),
      ("REMADE", "[(substring a 0 5)|(substring a 1 4)|(string-map (lambda (x) x) a)|(list->string (string->list a))|(string-copy (symbol->string (string->symbol a)))]")],
    &[("FILL", "bytevector-copy! a 0 (bytevector 6 7 8 9 0)"), ("KIND", "bytevector"), ("REF", "bytevector-u8-ref"), ("SET", "bytevector-u8-set!"), ("ITEM", "[0|128|255]"), ("EMPTY", "(bytevector)"),
      ("FIVE", "(bytevector 1 2 3 4 5)"), ("THREE", "(bytevector 6 7 8)"), ("LITERAL", "#u8(1 2 3 4 5)"), ("REMADE", "(bytevector-copy a 1)")],
];

#[rustfmt::skip]
pub(super) const POOLS: Pools = &[
    // Calls on edge values.
    ("data", "{ranges}|{ranges}|{ranges}|{characters}|{characters}|{characters}|{characters}|{objects}|{objects}|{sequence}|{change}|{change}|{conversion}|{traversal}|{traversal}|{character}|{comparison}|{other}|{other}"),
    ("ranges", "(KIND-copy FIVE{*range})|(let ((a FIVE)) (FILL{*range}) a)|(let ((a (make-KIND 6 ITEM))) (KIND-copy! a 1 FIVE{*range}) a)|\
        (let ((a FIVE)) (KIND-copy! a {*overlap}) a)|(KIND-append{*operands})|([vector->list (vector 1 2 3 4 5)|string->list \"abcde\"|string->vector \"abcde\"]{*range})|\
        ([vector->string (vector #\\a #\\b #\\c #\\d #\\e)|utf8->string (bytevector 97 98 99 100 101)|string->utf8 \"abcde\"]{*range})"),
    ("overlap", "0 a|0 a 1|0 a 1 4|1 a 0 3|2 a 0 3|1 a 1 3|2 a 1 4|5 a 5"),
    ("operands", "| (KIND (REF THREE 0))| EMPTY THREE| THREE (KIND (REF FIVE 0))| (KIND (REF FIVE 0)) EMPTY THREE"),
    ("characters", "([char->integer|digit-value] {*char})|(char->integer ([char-upcase|char-downcase|char-foldcase] {*char}))|([char-alphabetic?|char-numeric?|char-whitespace?|char-upper-case?|char-lower-case?] {*char})|\
        (char[=|<|>|<=|>=]? {*char-operands})|(char-ci[=|<|>|<=|>=]? {*char-operands})|(string[=|-ci=|-ci<|-ci>|-ci<=|-ci>=]? {*string-operands})"),
    ("char-operands", "#\\a [#\\a|#\\b|#\\A|#\\B]|[#\\b|#\\A|#\\B] #\\a|#\\a [#\\a|#\\b] [#\\a|#\\c]|#\\b [#\\a|#\\b] [#\\a|#\\c]|#\\c #\\b #\\a"),
    ("string-operands", r#""a" ["a"|"A"|"B"|"ab"]|["B"|"Ab"] "a"|"aB" "Ab"|"a" ["A"|"B"] ["a"|"c"]"#),
    ("objects", "([vector?|bytevector?|char?|string?|symbol?|pair?|list?|number?|null?|eof-object?|procedure?] {*kind})|([vector?|bytevector?|char?|string?] {*kind})|(equal? {*alike})|([eqv?|eq?] FIVE FIVE)"),
    ("kind", "'a|#\\a|\"a\"|97|(list 1)|'()|(vector 1)|(vector)|(bytevector 1)|(eof-object)|#f"),
    ("alike", "(vector 1 2) (vector 1[| 2| 3| 2 3])|(vector 1 2 3) (vector 1 2)|(vector (list 1) (string #\\a)) (vector (list [1|2]) (string #\\a))|(list (vector 1)) (list (vector [1|2]))|\
        (vector 1) [(list 1)|(vector 1.0)|(bytevector 1)]|(vector) [(vector)|'()]|(bytevector 1 2) (bytevector 1[| 2| 3])|#\\a [#\\a|#\\A|\"a\"]|(string #\\a) \"a\""),
    ("range", "| 0| 2| 5| 0 5| 0 2| 1 3| 2 2| 3 5| 0 0"),
    ("some", "FIVE|THREE|EMPTY|LITERAL"),
    ("sequence", "(KIND-copy [FIVE|LITERAL]{range})|(KIND-length {some})|(REF [FIVE|LITERAL] [0|1|4])|\
        (KIND-append[| {some}| {some} {some}| {some} {some} {some}])|(make-KIND [0|1|3] ITEM)|(KIND-length (make-KIND [0|2]))|(KIND ITEM ITEM)|{some}"),
    ("change", "(let ((a FIVE)) {write-to-a} a)|(let ((a FIVE)) {write-to-a} a)|(let ((a FIVE)) {write-to-a} {write-to-a} a)|\
        (let ((a (make-KIND 5 ITEM)) (b FIVE)) (KIND-copy! a 0 b{range}) (list a b))"),
    ("write-to-a", "(SET a [0|2|4] ITEM)|(FILL{range})|(KIND-copy! a [0|1|2] THREE[| 0| 1| 3| 0 2| 1 2| 1 3| 2 2])|\
        (KIND-copy! a [3|4] THREE [2|1 2])|(KIND-copy! a 5 EMPTY)|(KIND-copy! a [1|2] a [0 2|0 3|1 4|2|3])|(KIND-copy! a [1|2] a 0 3)|(KIND-copy! a 0 a[| 1| 2| 1 4])"),
    ("conversion", "(list->vector {l})|(list->string (list[| {char}| {char} {char} {char}]))|(string[| {char}| {char} {char}])|(vector[| {k}| {k} {l}])|\
        ([vector->list|vector->string] (vector))|([string->list|string->vector|string->utf8] {s})|\
        (string->utf8 (string #\\a (integer->char [233|955|8364]) #\\b)[| 1| 1 2])|(map char->integer (string->list (utf8->string (bytevector 97 206 187 98)[| 1| 1 3])))"),
    ("traversal", "(vector-map [-|list|(lambda (x) (* x x))] {numbers})|(vector-map [-|list] {numbers} {numbers}[| {numbers}])|\
        (string-map char-upcase {s})|(string-map (lambda (x y) [x|y|(if (char<? x y) x y)]) \"adc\" \"bb[|b|bb]\")|\
        (let ((l '())) (vector-for-each (lambda x (set! l (cons x l))) {numbers}[| {numbers}| {numbers} {numbers}]) l)|\
        (let ((l '())) (string-for-each (lambda x (set! l (cons x l))) \"abc\"[| \"de\"| \"def\"]) l)|\
        (let ((a (vector 1 2 3))) (let ((b (vector-map - a))) (list a b)))"),
    ("numbers", "(vector 1 2 3)|(vector 7 5)|(vector 4 6 8)|(vector)|(vector 9)"),
    ("char", "#\\a|#\\A|#\\z|#\\Z|#\\0|#\\9|#\\space|#\\newline|#\\tab|#\\_|#\\@|#\\/|#\\:"),
    ("character", "(integer->char [32|48|65|97|126])|\
        (char[=|<|>|<=|>=]? {char} {~})|([string-foldcase|string-foldcase|string-upcase|string-downcase] {*cased})|\
        (case {char} ((#\\a #\\Z) 1) ((#\\A #\\space #\\0) 2) (else 3))|([memv|member] {char} '(#\\a \"a\" a #\\A 97 #\\0 0))|(char->integer (integer->char [0|127|127|955]))|\
        (char->integer [#\\null|#\\alarm|#\\backspace|#\\delete|#\\escape|#\\return|#\\x41])"),
    ("cased", r#""a"|"A"|"aB"|"Ab"|"ab"|"B"|"b"|"""#),
    // Each is easily mistaken for its neighbours.
    ("object", "'a|#\\a|\"a\"|(string #\\a)|(vector #\\a)|(list #\\a)|97|(bytevector 97)|(vector 97)|(vector 97.0)|(vector 97 98)|(bytevector 97 98)|(bytevector 97 99)|\
        (bytevector)|(vector)|'()|(vector '())|(vector (vector))|(vector (list 1) \"a\")|(vector (list 2) \"a\")|(list (vector 1 2))|(list (vector 1 3))|#\\A|(eof-object)|#f"),
    ("comparison", "([equal?|equal?|eqv?|eq?] {object} {~})|(equal? {object} {~})|(equal? {some} {some})|([eqv?|eq?] FIVE FIVE)|(let ((a FIVE)) (list (eq? a a) (eqv? a a)))|\
        ([vector?|bytevector?|char?|string?|symbol?|pair?|list?|number?|null?|eof-object?|procedure?] {object})|([vector?|bytevector?|char?|string?] {object})|\
        (member {object} (list {~} {~}))|(assoc {object} (list (list {~} 1) (list {~} 2)))"),
    ("division", "[7|-7] [2|-2]|6 -3"),
    ("other", "(call-with-values (lambda () ([floor/|truncate/] {*division})) list)|(call-with-values (lambda () (exact-integer-sqrt [0|1|3|4|15|16|17])) list)|\
        (rationalize [3/10|1/4|-3/10|5/2] [1/10|1/100|0|1])|`#(1 ,{k}[| ,@{l}| ,@{l} 2| (,{k})| #(,{k})])|`(1 #(,{k}) . ,{k})|\
        (let ((a (list 1 2 3))) {list-change} a)|(procedure? [(make-parameter 1)|(case-lambda (() 1))|(call/cc (lambda (k) k))])"),

    // Whether a change to one object shows in another.
    ("sharing", "(let* ((a FIVE) (b {copy})) (SET [a|b] 1 ITEM) (list a b))|(let* ((a FIVE) (b {copy})) (SET [a|b] 1 ITEM) (list a b))|\
        (let* ((a FIVE) (b {same})) [(SET [a|b] 1 ITEM)|{write-to-a}] (list a b))|(let* ((a (list 1 2 3)) (b {same})) {list-change} (list a b))|\
        (let* ((a FIVE) (b [{same}|{copy}])) ([eq?|eqv?] a b))|(let ((a [(list 1)|(vector 1)|(string #\\a)])) (eq? a {*same}))|\
        (let* ((a FIVE) (b {*copy})) (SET b 1 ITEM) a)|(let* ((a (list 1 2 3)) (b {*list-of-a})) (set-car! a 7) (set-car! (cddr a) 9) b)|\
        (let* ((a (list 1 2 3)) (b {list-of-a})) {list-change} (list a b))|(let* ((b (list 1 2 3)) (a (let ((a b)) {list-of-a}))) {list-change} (list a b))|\
        (let* ((f (lambda () {fresh})) (a (f)) (b (f))) (SET a 0 ITEM) (list a b (f)))|\
        (let* ((f [(lambda () (list 1 2 3))|(lambda () (cons 1 (cons 2 '())))|(lambda () (make-list 3 0))|(lambda () ((lambda x x) 1 2 3))|(lambda () (append '(1 2) '()))|\
            (lambda () (reverse '(1 2)))|(lambda () (string->list \"abc\"))|(lambda () (vector->list '#(1 2)))|(lambda () (map - '(1 2)))]) (a (f)) (b (f))) {list-change} (list a b (f)))|\
        {converted}"),
    ("copy", "(KIND-copy a[|| 0| 0 5| 1 4])|(KIND-append [a|a EMPTY|EMPTY a|a THREE])|REMADE|(let ((c (make-KIND 5 ITEM))) (KIND-copy! c 0 a) c)"),
    ("fresh", "FIVE|(make-KIND 2 (REF THREE 0))|(KIND-copy LITERAL)|(KIND-append LITERAL[| EMPTY])"),
    ("same", "a|((lambda (x) x) a)|(let ((x #f)) (set! x a) x)|(car (list a))|(cdr (cons 0 a))|(cadr (make-list 2 a))|(car [(list-copy (list a))|(append (list a) '(0))|(reverse (list a))|\
        (map (lambda (x) x) (list a))|(vector->list (vector a))|(apply list a '())|`(,a)|(member a (list a))])|(cdr (assv 1 (list (cons 1 a))))|\
        (vector-ref [(vector a a)|(make-vector 2 a)|(vector-copy (vector a a))|(vector-append (vector 0) (vector a))|(list->vector (list 0 a))|(vector-map (lambda (x) x) (vector 0 a))|`#(0 ,a)] 1)|\
        (let ((v (vector 0 0))) [(vector-set! v 1 a)|(vector-fill! v a)|(vector-copy! v 1 (vector a))] (vector-ref v 1))|\
        (let ((p (list 0))) [(set-car! p a)|(list-set! p 0 a)] (car p))|(force [(delay a)|(make-promise a)])|((make-parameter a))|(let ((p (make-parameter 0))) (parameterize ((p a)) (p)))|\
        (call/cc (lambda (k) (k a)))|(call-with-values (lambda () (values a 0)) (lambda (x y) x))|(guard (e (#t e)) (raise a))|(guard (e (#t (car (error-object-irritants e)))) (error \"oops\" a))|\
        (let () (define-record-type box (make x) box? (x get)) (get (make a)))"),
    ("list-of-a", "(list-copy a)|(append [a '()|a (list 4)|'() a|(list 0) a|a|a a|(list 0) a (list 4)])|(append [a '()|(list 0) a])|(reverse a)|(map (lambda (x) x) a)|(apply list a)|\
        (apply (lambda x x) a)|(apply (lambda (x . y) y) 0 a)|(apply (case-lambda (x x)) a)|(list-tail a [0|1])|([memv|member] [1|2] a)|(cdr a)|(cons 0 a)|\
        (vector->list (list->vector a))|(call-with-values (lambda () (apply values a)) list)|(let-values ((x (apply values a))) x)"),
    ("list-change", "(set-car! a 9)|(set-car! (cdr a) 9)|(set-cdr! a ['()|9|(list 8 9)])|(set-cdr! (cdr a) ['()|(list 8 9)])|(list-set! a [0|1] 9)"),
    ("converted", "(let* ((a (list 1 2)) (b (list->vector a))) [(set-car! a 9)|(vector-set! b 0 9)] (list a b))|\
        (let* ((a (vector 1 2)) (b (vector->list a))) [(set-car! b 9)|(vector-set! a 0 9)] (list a b))|\
        (let* ((a (string #\\a #\\b)) (b ([string->list|string->vector|string->utf8|string->symbol] a))) (string-set! a 0 #\\z) (list a b))|\
        (let* ((a (vector #\\a #\\b)) (b (vector->string a))) [(string-set! b 0 #\\z)|(vector-set! a 0 #\\z)] (list a b))|\
        (let* ((a (bytevector 97 98)) (b (utf8->string a))) (bytevector-u8-set! a 0 99) (list a b))|\
        (let* ((a (list (list 1 2) (list 3 4))) (b ([assv|assoc] 3 a))) (set-cdr! b 9) a)|\
        (let ((a (make-vector 2 (vector 0)))) (vector-set! (vector-ref a 0) 0 9) a)|(let ((a (make-vector 3 0))) (vector-set! a 1 9) a)"),

    // Cycles, and sharing that is no cycle.
    ("cycles", "(let ((a {cycle}) (b {~})) (list (equal? a b) (equal? b a) (equal? a a)))|(let ((a {cycle}) (b {~})) (list (equal? a b) (equal? (list a 1) (list b [1|2]))))|\
        {cycle}|(let ((a {cycle})) [(list a a)|(vector 0 a)|(cons 0 a)])|(list {cycle} {cycle})|(let ((a {shared})) ([write|write|write-simple|display] a) (newline) 0)|(begin (write-shared (list (list 1) (list 1))) 0)|\
        (let ((a {ring})) (list (list? a) (pair? a) (cadddr a) (eq? a (cddr a)) [(car (memv 1 a))|(map + a '(1 2 3 4))|0]))|\
        (read (open-input-string \"[#0=(1 . #0#)|#0=(#0# 1)|(#1=(1) . #1#)|(#0=(1) #1=(2) #0#)|#0=#(1 #0#)]\"))"),
    ("ring", "(let ((a (list 1))) (set-cdr! a a) a)|(let ((a (list 1 [1|2]))) (set-cdr! (cdr a) a) a)|(let ((a (list 1 [1|2] [1|3]))) (set-cdr! (cddr a) [a|(cdr a)]) a)"),
    ("cycle", "{ring}|{ring}|{ring}|'[#0=(1 . #0#)|#0=(1 2 . #0#)|(1 . #0=(2 1 . #0#))]|(let ((a (list 1 [1|2]))) (set-car! a a) a)|(let ((a (list 1 [1|2]))) (set-car! a [a|(list a 2)]) a)|\
        (let ((a (vector 1 [1|2]))) (vector-set! a 0 a) a)|(let ((a (vector 1 [1|2]))) (vector-set! a 0 [a|(vector a 2)|(list a)]) a)|{ring}"),
    ("shared", "(let ((a [(list 1 2)|(vector 1)|(list (list 1))])) [(list a a)|(cons a a)|(vector a 0 a)|(list a (list a))])|(let ((a (list 1 2))) (list a (cdr a)))|(list (list 1) (list 1) '() '())"),

    // Ports.
    ("ports", "(let ((p (open-output-string))) {put} {put} (let ((s (get-output-string p))) {put} (list s (get-output-string p))))|\
        (let ((p (open-output-string)) (q (open-output-string))) {put} (let ((p q)) {put}) {put} (list (get-output-string p) (get-output-string q)))|\
        (let* ((p (open-input-string {text})) (a {get}) (b {get}) (c {get}) (d {get})) {read-so-far})|\
        (let* ((p (open-input-string {text})) (a {get}) (b {get}) (c {get}) (d {get})) {read-so-far})|\
        (let* ((p (open-input-string \"{datum}{gap}{datum}[|{gap}]\")) (a (read p)) (b [(read p)|(read p)|(read-char p)]) (c (read p)) (d (read p))) {read-so-far})|\
        (read (open-input-string \"[|{gap}]{datum}\"))|(read (open-input-string \"({datum}{gap}{datum})\"))|\
        (let* ((p (open-input-bytevector (bytevector[| 0| 1 255| 1 2 3 4 5]))) (a {get-bytes}) (b {get-bytes}) (c {get-bytes}) (d {get-bytes})) {read-so-far})|\
        (let ((p (open-output-bytevector))) {put-bytes} (let ((b (get-output-bytevector p))) {put-bytes} (list b (get-output-bytevector p))))|{port-state}|{*port-call}|\
        [(let ((p (open-output-string))) (write-string \"abcde\" p{*range}) (get-output-string p))|\
        (let ((p (open-output-bytevector))) (write-bytevector (bytevector 1 2 3 4 5) p{*range}) (get-output-bytevector p))]"),
    ("read-so-far", "(map (lambda (x) (if (eof-object? x) 'end x)) (list a b c d))"),
    ("put", "(write-string \"abcde\" p{range})|(write-char {char} p)|(newline p)|([write|display] {shown} p)|([write|display] {shown} p)|(flush-output-port p)|\
        (parameterize ((current-output-port p)) [(display 1)|(write-string \"a\")|(write-char #\\b)|(newline)|(write 'c)])"),
    ("shown", r#"12|'a|"a b"|"a\"b"|"a\\b"|#\a|#\space|#\newline|(list "a" #\b 'c)|(vector 1 "a" #\b)|(cons 1 2)|'()|(vector)|#t|(bytevector 1 2)"#),
    ("put-bytes", "(write-u8 [0|7|255] p)|(write-bytevector (bytevector 1 2 3 4 5) p{range})"),
    ("text", r#"""|"a"|"abc"|"ab cd"|"ab\ncd"|"a\n\nb\n"|"\n"|"12 (a b) c"|"(a)b""#),
    ("get", "(read-char p)|(read-char p)|(peek-char p)|(peek-char p)|(read-line p)|(read-line p)|(read-string [1|2|9] p)|(read p)|(char-ready? p)|\
        (parameterize ((current-input-port p)) ([read-char|peek-char|read-line|read]))"),
    ("get-bytes", "(read-u8 p)|(peek-u8 p)|(read-bytevector [1|2|9] p)|(u8-ready? p)|\
        (let* ((v (make-bytevector 3 9)) (n (read-bytevector! v p[| 1| 1 2]))) (if (eof-object? n) n (list n v)))"),
    // `¦` is a bar that divides no alternatives.
    ("datum", r##"a|12|-3|+4|1/2|2.5|#t|#f|#true|#false|()|\"s\"|\"a\\\"b\"|\"a\\nb\"|\"\\x41;\"|\"a;b\"|#\\a|#\\A|#\\space|#\\x41|#\\(|#x1f|#b101|#e1.0|¦ab¦|a-b|#u8(1 2)|#()|'a|`(a ,b ,@c)|(a . b)|(a . (b))|({datum}{gap}{datum})|({datum} . {datum})|#({datum} {datum})|#!fold-case Ab"##),
    ("gap", r" | | |\n| ;c\n| #;x | #;(x y) | #;#;x y | #¦c¦# | #¦a #¦b¦# c¦# "),
    ("port-call", "(parameterize ((current-input-port (open-input-string \"ab\\ncd\"))) [(char-ready?)|(read-string 2)|(read-line)|(peek-char)|(read-char)|(read)])|\
        (let ((p (open-output-string))) [(write-shared (list 1 2) p)|(write-simple '(1 \"a\") p)|(parameterize ((current-output-port p)) (newline) (flush-output-port))] (get-output-string p))|\
        (let ((p (open-input-string \"a\"))) [(close-input-port p)|(close-port p)|(call-with-port p read-char)] (input-port-open? p))|\
        (let ((p (open-output-string))) (close-output-port p) (output-port-open? p))|\
        (output-port? [(open-output-string)|(current-error-port)|\"a\"])"),
    ("port-state", "(port? {port})|(input-port? [(open-input-string \"\")|0])|([textual-port?|port?] [(open-input-string \"\")|(open-output-string)|\"a\"])|\
        (binary-port? [(open-input-bytevector (bytevector))|(open-output-bytevector)|0])|\
        (let* ((p (open-input-string \"a\")) (a (input-port-open? p))) [(close-port p)|(close-input-port p)|(close-port p) (close-port p)|(call-with-port p read-char)] (list a (input-port-open? p)))|\
        (let* ((p (open-output-string)) (a (output-port-open? p))) ([close-port|close-output-port] p) (list a (output-port-open? p)))|\
        (guard (e (#t (read-error? e))) (read (open-input-string \"[(a|\\\"a|#(1|(a . ]\")))|(eof-object? [(eof-object)|(read (open-input-string \" ;c\"))|'()|#f])"),
    ("port", "(open-input-string \"a\")|(open-output-string)|(open-input-bytevector (bytevector 1))|(open-output-bytevector)"),
];
