//! Every format serves judgments that no dialect has.

use lamcheck_proofs::written::{self, Attempt, Judgments, Token, Trouble};
use lamcheck_proofs::{
    Edition, Ending, Form, Line, Marked, Medium, Piece, Proof, Quota, Recorder, Role, RuleSchema,
    Step, Symbols, Tree,
};

/// That `x` has the type `top`, by the judgments `Γ ⊢ e : τ` and `τ <: τ`.
fn typing() -> Proof {
    let (sign, input) = (|text: &str| Piece::Sign(text.to_owned()), || Piece::Part(Role::Input));
    let has_type = vec![input(), sign(" ⊢ "), input(), sign(" : "), Piece::Part(Role::Output)];
    let is_subtype = vec![input(), sign(" <: "), input()];
    let line = |form, parts: &[&str], rule, premises: &[usize]| Line {
        form,
        parts: parts.iter().map(|part| part.to_string()).collect(),
        rule: Some(rule),
        premises: premises.to_vec(),
        holds: true,
    };
    let subsumption = RuleSchema {
        premises: vec!["Γ ⊢ e : σ".to_owned(), "σ <: τ".to_owned()],
        conclusion: "Γ ⊢ e : τ".to_owned(),
        note: String::new(),
    };
    Proof {
        forms: vec![Form(has_type), Form(is_subtype)],
        lines: vec![
            line(0, &["x:int", "x", "int"], "T-Var", &[]),
            line(1, &["int", "top"], "S_Top", &[]),
            line(0, &["x:int", "x", "top"], "T-Sub", &[0, 1]),
        ],
        legend: Vec::new(),
        rules: [("T-Sub", subsumption)].into(),
        symbols: Symbols::Unicode,
    }
}

fn edition(medium: Medium) -> Edition {
    Edition { medium, standalone: true, width: None, quota: None }
}

fn assert_has(text: &str, pieces: &[&str]) {
    pieces.iter().for_each(|piece| assert!(text.contains(piece), "no {piece} in\n{text}"));
}

#[test]
fn a_typing_proof_has_every_text_format() {
    let proof = typing();
    let numbered = "(1) x:int ⊢ x : int  T-Var\n\
                    (2) int <: top  S_Top\n\
                    (3) x:int ⊢ x : top  T-Sub (1) (2)\n";
    assert_eq!(proof.numbered(), numbered);
    let outline = "x:int ⊢ x : top  T-Sub\n  x:int ⊢ x : int  T-Var\n  int <: top  S_Top\n";
    assert_eq!(proof.outline(), outline);
    let tree = [
        "─────────────── T-Var   ────────── S_Top",
        "x:int ⊢ x : int         int <: top",
        "────────────────────────────────── T-Sub",
        "         x:int ⊢ x : top",
    ];
    assert_eq!(Vec::from_iter(Tree::new(&proof, 80).text().lines()), tree);
}

#[test]
fn a_typing_proof_has_every_document_format() {
    let document = |medium| edition(medium).proofs(&[typing()], "Typing").text;
    let latex =
        [r"\infer{2}", r"T-Sub}]{x:int $\vdash$ x : top}", r"S\symbol{95}Top}]{int <: top}"];
    assert_has(&document(Medium::Latex), &latex);
    let typst = [r#"infer("T-Sub", ("x:int ⊢ x : top",),"#, r#"infer("S_Top", ("int <: top",))"#];
    assert_has(&document(Medium::Typst), &typst);
    assert_has(&document(Medium::Svg), &[">x:int ⊢ x : top<", ">int &lt;: top<", ">T-Sub<"]);
    let html = [
        "<title>Typing</title>",
        r#""term":["x:int ⊢ x : top"],"value":[],"label":"T-Sub","premises":[1,3]"#,
        r#""term":["int \u003c: top"]"#,
        r#""conclusion":"Γ ⊢ e : τ""#,
    ];
    assert_has(&document(Medium::Html), &html);
}

#[test]
fn a_long_judgment_is_broken_before_its_output() {
    let mut proof = typing();
    proof.lines[2].parts[1] = "f ".repeat(9) + "x";
    proof.lines[2].parts[2] = "int → int → int".to_owned();
    let narrow = Edition { width: Some(40), ..edition(Medium::Typst) };
    assert_has(&narrow.proofs(&[proof], "").text, &[r#"f f x", "  : int → int → int",)"#]);
}

#[test]
fn the_steps_of_a_machine_have_every_format() {
    let step = || Step { rule: "Skip_1", via: vec!["Seq"], ..Step::default() };
    assert_eq!(step().line("x := 1", "#", Symbols::Ascii), "-> x := 1    # Skip_1 in Seq");
    let mut recorder = Recorder::new(Quota(1));
    let from = || Some(Marked { text: "skip; x := 1".to_owned(), redex: 0..4 });
    assert!(recorder.record(|| (from(), step())) && !recorder.record(|| (from(), step())));
    let reductions = [recorder.finish("x := 1", Ending::Value("x↦1".to_owned()), [].into())];
    let document = |medium| edition(medium).reductions(&reductions, "Steps").text;
    let latex = [r"\smash{skip}}; x := 1", r"Skip\symbol{95}1", "stopping after step 1"];
    assert_has(&document(Medium::Latex), &latex);
    assert_has(&document(Medium::Html), &[r#"["","skip","; x := 1"]"#, r#""via":["Seq"]"#]);
}

struct Typing;

impl Judgments for Typing {
    type Claim = (String, String, Vec<usize>);

    fn is_judgment(&self, text: &str) -> bool {
        text.contains('⊢') || text.contains("<:")
    }

    fn claim(&self, _: usize, _: usize, text: &str) -> Attempt<Self::Claim> {
        let (text, premises) = written::cited_premises(text);
        let (judgment, rule) = text.rsplit_once("  ").ok_or(Trouble::unreadable("no rule"))?;
        Ok((judgment.to_owned(), rule.to_owned(), premises))
    }
}

#[test]
fn a_numbered_typing_proof_splits_back_into_its_lines() {
    let proof = typing();
    let text = format!("# Two proofs\n{}\nwhere G = x:int\n\n(1) wrong\n", proof.numbered());
    let lines = written::lines(&text, |rest, _| match rest.split_at(rest.ceil_char_boundary(1)) {
        ("#", comment) => Token::Comment(comment),
        (character, rest) => Token::Text(character, rest),
    });
    let [first, second] = &written::numbered_proofs(&lines, &Typing)[..] else { panic!() };
    let claim = |line: &Line| {
        let cited = line.premises.iter().map(|premise| premise + 1).collect();
        Ok((proof.judgment(line), proof.label(line).to_owned(), cited))
    };
    assert_eq!(first.claims, Vec::from_iter(proof.lines.iter().map(claim)));
    assert_eq!(first.legend[0].text, "x:int");
    assert_eq!(second.claims[0].as_ref().unwrap_err().line, 8);
}
