//! Derivations and reduction sequences as people write them.

use lamcheck_proofs::Symbols;
use lamcheck_proofs::written::{Ground, Objection};
use lamcheck_rules::Language;

#[rustfmt::skip]
const RIGHT: &[(&str, &str)] = &[
    ("extrusion", r"
        (1) (νa. a) + b + a → νc. c + b + a  Out
        (2) a + !(νa. a) → νc. a + c  In
        (3) a →* a  steps"),
    ("imp", r"
        c = x := 1; y := 2
        <c, {}> ->* <skip, {}[x |-> 1][y |-> 2]>"),
    ("stlc", r"
        1. x:int |- x : int   by T-Var
        2. |- \x:int. x : int -> int   [T-Abs] from 1
        3. |- 1 : int
        4. {} |- (\x:int. x) 1 : int by t-app from 3 and 2"),
    ("stlc", r"
        (1) y:int |- y : int
        (2) |- \x:int. x : int -> int
        (3) |- 1 : int
        (4) {} |- (\x:int. x) 1 : int (2) (3)"),
    ("stlc", r"
        (1) (∅, x:int)(x) = int
        (2) G ⊢ x : int  T-Var (1)
        where G = ∅, x:int"),
    ("stlc", r"(\f:int -> int. f 1) (plus 1) -> plus 1 1 -> 2"),
    ("stlc", r"
          (\f:int -> int. f (hd nil)) (\x:int. x)
        → (\y:int. y) (hd nil)    # E-Beta
        → error  E-Error"),
    ("stlc", r"
        1. plus 1 (plus 1 1) -> plus 1 2
        2. plus 1 2 -> 3"),
    ("imp", r"
        <x := 1; y := x, {}>
        -> <skip; y := x, {}[x |-> 1]>   # S-Assign in S-Seq
        ->* <skip, {}[y |-> 1][x |-> 1]>"),
    ("imp", r"
        (1) B[[1 <= 0]]{} = false
        (2) <while 1 <= 0 do skip, {}> ==> {}  B-WhileFalse (1)"),
    ("miniml", r"
        (fun x -> x = 1) (match [1] with [] -> 0 | h :: t -> h)
        -> (fun x -> x = 1) 1   (* E-Match *)
        -> 1 = 1 -> true"),
    ("miniml", r"
        1 = 1
        -> true"),
    ("miniml", r"1 + (fun x -> x) true -> 1 + true"),
    ("subtyping", r"
        (1) x:int ⊢ x : int  T-Var
        (2) ⊢ λx. x : int → int  T-Abs (1)
        (3) nat <: int
        (4) int <: top  S-Top
        (5) nat <: top  S-Trans 4, 3
        (6) int → int <: nat → top  S-Arrow
        (7) ⊢ λx. x : nat → top  T-Sub (6) (2)
        (8) ⊢ 1 : nat
        (9) ⊢ [1, 1] : list nat  T-List (8) (8)
        (10) ⊢ [] : list int  T-List
        (11) ⊢ {1, [], λx. x} : {nat, list int, int → int}  T-Tuple (2) (8) (10)
        (12) z:a ⊢ z : a
        (13) ⊢ λx. x : a → a
        (14) ⊢ λx. x : ∀b. b → b  T-Gen (13)
        (15) ⊢ λx. x : int → int  T-Inst (14)"),
    ("choice", r"
        (1 + 2) + (3 or 3) | ∅
        ⟼ (1 + 2) + 3 | ∅   // Or2 in Right+
        ⟼ 3 + 3 | ∅   // Add in Left+"),
    ("choice", r"(1 or 2) + (3 or show 4) | ∅ ⟼* 6 | ∅"),
    ("choice", r"new 1 | ∅ ⟼ loc a | ∅[a ↦ 1]"),
    ("choice", r"
        (1) new 1 | ∅ ⟼ loc a | ∅[a ↦ 1]  New
        (2) new 1 + 2 | ∅ ⟼ loc a + 2 | ∅[a ↦ 1]  Left+ (1)"),
    ("choice", r#"
        show 1 | ∅
        ⟼ 1 | ∅  // Show; prints "1\n""#),
    ("subtyping", r"
        (1) ⊢ 1 : nat
        (2) ⊢ {1, 1} : {nat, nat}
        (3) b:nat, a:nat ⊢ a : nat
        (4) ⊢ let x, y = {1, 1} in y : nat  T-Let (2) (3)"),
    ("stlc", r"
        (1) plus 1 2 → 3  E-Prim
        (2) plus (plus 1 2) 1 → plus 3 1
        (3) plus 3 1 → 4
        (4) plus (plus 1 2) 1 →* 4  steps (3) (2)"),
];

/// Each is wrong at its last line, and the message has this in it.
#[rustfmt::skip]
const WRONG: &[(&str, &str, &str)] = &[
    ("extrusion", r"
        (1) a →* a  steps
        (2) (νa. a) + b + a → νa. a + b + a  Out",
        "the side condition `x ∉ FV(P′)` does not hold"),
    ("stlc", r"
        G = ∅, x:int
        (1) G ⊢ 1 : int
        (2) G(x) = list",
        "this side condition does not hold"),
    ("stlc", r"(1) x:int |- x : list  T-Var",
        "expected `int` for `τ`"),
    ("stlc", r"(1) |- x : list  T-Var",
        "the map has nothing for `x`"),
    ("stlc", r"(1) |- 1 : list",
        "expected `int` for `type(k)`"),
    ("stlc", r"(1) |- 1 : int  T-Cnst",
        "did you mean T-Const?"),
    ("stlc", r"(1) |- 1 : int  T-App",
        "does not fit the conclusion `Γ ⊢ e₁ e₂ : τ`"),
    ("stlc", r"(1) |- 1 : int  B-Value",
        "this is a rule of `eval`"),
    ("stlc", r"
        (1) |- 1 : int  T-Const
        (2) |- 2 : int  T-Const (1)",
        "(1) is cited, but the rule has no premise for it"),
    ("stlc", r"
        (1) |- hd : list -> int  T-Const
        (2) |- hd nil : int  T-App (1)",
        "no line is cited for the premise `Γ ⊢ e₂ : σ`"),
    ("stlc", r"
        (1) |- hd : list -> int  T-Const
        (2) |- 1 : int  T-Const
        (3) |- hd 1 : int  T-App (1) (2)",
        "(2) does not fit the premise `Γ ⊢ e₂ : σ`, where Γ is `∅`, e₂ is `1`: expected `list` for `σ`"),
    ("stlc", r"
        (1) |- hd : list -> int  T-Const
        (2) |- 1 : int  T-Const
        (3) |- hd 1 : int  T-App (2) (1)",
        "(2) does not fit the premise `Γ ⊢ e₂ : σ`"),
    ("stlc", r"
        (1) |- hd : list -> int  T-Const
        (2) |- 1 : int  T-Const
        (3) |- hd 1 : int",
        "no line above fits the premise `Γ ⊢ e₂ : σ`"),
    ("stlc", r"
        (1) y:list, y:int |- y : int
        (2) y:list |- \x:int. y : int -> int  T-Abs 1",
        "expected `∅, y:list, x:int`"),
    ("stlc", r"(1) hd nil ⇓ hd nil  B-Value",
        "`hd nil` is not of sort `v`"),
    ("stlc", r"
          (\f:int -> int. f 1) (\x:int. x)
        → (\y:int. y) 2    # E-Beta",
        "expected `(λx:int. x) 1`, by E-Beta"),
    ("stlc", r"
          (\f:int -> int. f 1) (\x:int. x)
        → (\y:int. y) 1    # E-Prim",
        "expected E-Beta"),
    ("stlc", r"  (\f:int -> int. f 1) (\x:int. x) ->* 2",
        "expected a term on the way to `1`"),
    ("imp", r"(1) <while 1 <= 2 do skip, {}> ==> {}  B-WhileFalse",
        "the side condition `B[[b]]s = false` does not hold"),
    ("subtyping", r"
        (1) x:int ⊢ x : int  T-Var
        (2) ⊢ λx. x : nat → int  T-Abs (1)",
        "expected `∅, x:nat`"),
    ("subtyping", r"
        (1) ⊢ 1 : nat
        (2) ⊢ {1, 2} : {nat, nat}  T-Tuple (1)",
        "the cited lines do not fit the premises"),
    ("subtyping", r"
        (1) x:a ⊢ x : a
        (2) x:a ⊢ x : ∀a. a  T-Gen (1)",
        "the side condition `α ∉ FV(Γ)` does not hold"),
    ("subtyping", r"(1) ⊢ 1 : int",
        "no line above fits"),
    ("choice", r"(1 or 2) + (3 or show 4) | ∅ ⟼* 7 | ∅",
        "no steps lead to this term"),
    ("subtyping", r"
        (1) ⊢ 1 : nat
        (2) nat <: int
        (3) ⊢ 1 : int  T-Sub
        (4) ⊢ {1, 1} : {nat, int}
        (5) a:nat ⊢ a : nat
        (6) ⊢ let x, y = {1, 1} in y : nat  T-Let (4) (5)",
        "(5) does not fit"),
    ("subtyping", r"
        (1) x:a ⊢ x : a
        (2) ⊢ λx. x : a → a
        (3) ⊢ λx. x : ∀a. a → a
        (4) ⊢ λx. x : int → nat  T-Inst (3)",
        "does not fit the conclusion"),
    ("stlc", r"
        (1) plus 1 2 → 3
        (2) plus 1 2 →* 4  steps (1)",
        "no cited line goes on from `3`"),
    ("stlc", r"(1) ⊢ hd nil : int  T-App (1) (1)",
        "there is no (1) above"),
];

fn objection(name: &str, text: &str) -> Option<Objection> {
    let file = format!("{}/tests/written/{name}.rules", env!("CARGO_MANIFEST_DIR"));
    let language = Language::shipped(name).unwrap_or_else(|| Language::from_file(file).unwrap());
    language.verify(text, Symbols::Unicode).into_iter().find_map(Result::err)
}

#[test]
fn right_work_is_valid() {
    RIGHT.iter().for_each(|(name, text)| assert_eq!(objection(name, text), None, "{text}"));
}

#[test]
fn a_wrong_line_is_told_what_was_expected() {
    for (name, text, message) in WRONG {
        let found = objection(name, text).expect(text);
        assert_eq!(
            (found.ground, found.line),
            (Ground::Wrong, text.lines().count()),
            "{text}\n{found}"
        );
        assert!(found.message.contains(message), "{text}\n{found}");
    }
}

#[test]
fn what_cannot_be_checked_is_neither_valid_nor_wrong() {
    let cases = [
        ("(1) ⊢ hd 1 : ?  T-App", Ground::Undecided),
        ("(1) 1 ⇓ 1\nresult = 2", Ground::Undecided),
        (r"(\x:int. x x x) (\x:int. x x x) ->* 1", Ground::Undecided),
        ("(1) ⊢ hd ( : int  T-Const", Ground::Unreadable),
        ("⊢ 1 : int  T-Const", Ground::Unreadable),
        ("(1) a ⇓ 1\nwhere a = plus a", Ground::Unreadable),
    ];
    for (text, ground) in cases {
        assert_eq!(objection("stlc", text).map(|own| own.ground), Some(ground), "{text}");
    }
}

#[test]
fn names_may_stand_for_an_exponentially_large_term() {
    let legend: String =
        (1..60).map(|n| format!("<w{n}> = [ε, a ↦ <w{0}>, b ↦ <w{0}>](λx. x)\n", n - 1)).collect();
    let proof =
        |result| format!("(1) ε, y ↦ <w59> ⊢ y ⇓ {result}  B-Var\nwhere <w0> = 0\n{legend}");
    assert_eq!(objection("cbv", &proof("<w59>")), None);
    assert_eq!(objection("cbv", &proof("<w58>")).map(|own| own.ground), Some(Ground::Wrong));
}

#[test]
fn no_part_of_any_work_causes_a_panic() {
    let language = Language::shipped("stlc").unwrap();
    for (_, text) in RIGHT {
        for (before, after) in text.char_indices().map(|(at, _)| text.split_at(at)) {
            drop([before, after].map(|part| language.verify(part, Symbols::Ascii)));
        }
    }
}
