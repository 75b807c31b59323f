# Data and recursion from functions alone.
version: 1
dialect: lambda
cases:
  - name: booleans
    term: |
      tru = λt f. t;  fls = λt f. f;
      and = λa b. a b fls;  not = λb. b fls tru;
      and tru (not fls) true false
    value: 'true'
  - name: course-style-conditional
    term: |
      true = λt f. t;  false = λt f. f;
      if = λcond then else. cond then else;
      if false 1 2
    value: '2'
    betas: 5
  - name: pairs
    term: |
      pair = λa b s. s a b;  snd = λp. p λa b. b;
      snd (pair 1 2)
    value: '2'
    betas: 6
  - name: a-numeral-takes-a-primitive
    term: (λs z. s (s (s z))) succ 0
    value: '3'
    betas: 2
  - name: addition
    term: |
      two = λs z. s (s z);  three = λs z. s (s (s z));
      plus = λm n s z. m s (n s z);
      plus two three succ 0
    value: '5'
    betas: 8
  - name: multiplication
    term: |
      three = λs z. s (s (s z));
      (λm n s. m (n s)) three three succ 0
    value: '9'
  - name: exponentiation
    term: |
      two = λf x. f (f x);
      ten = λf x. f (f (f (f (f (f (f (f (f (f x)))))))));
      ten two (λy. succ y) 0
    value: '1024'
  - name: predecessor
    term: |
      prd = λn f x. n (λg h. h (g f)) (λu. x) (λu. u);
      prd (λs z. s (s (s (s z)))) succ 0
    value: '3'
  - name: by-value-stops-under-the-binder
    term: (λn s z. s (n s z)) λs z. z
    value: λs z. s ((λs z. z) s z)
  - name: numerals-can-be-defined
    term: |
      0 ≡ λs z. z;
      1 ≡ λs z. s z;
      1 (λb. false) (0 0 true)
    value: 'false'
  - name: s-k-k-is-the-identity
    term: S = λx y z. x z (y z); K = λx y. x; S K K 6
    value: '6'
    betas: 6
  - name: length-of-a-list
    term: |
      nil = λc n. n;  cons = λh t c n. c h (t c n);
      cons true (cons false (cons true nil)) (λh. succ) 0
    value: '3'
  - name: factorial-by-the-z-combinator
    term: |
      fix = λf. (λx. f λy. x x y) (λx. f λy. x x y);
      plus = fix λr m n. if iszero m then n else succ (r (pred m) n);
      times = fix λr m n. if iszero m then 0 else plus n (r (pred m) n);
      fix (λr n. if iszero n then 1 else times n (r (pred n))) 5
    value: '120'
  - name: an-unused-definition-may-diverge
    term: omega = (λx. x x) (λx. x x); 0
    value: '0'
    betas: 0
