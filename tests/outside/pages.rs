//! The HTML pages and the SVG pictures, in headless Chromium.

use std::time::{Duration, Instant};

use serde_json::json;

use crate::browser::Browser;
use crate::specimens::{FIBONACCI, MARKUP, arguments};

const CHOSEN: &str = ".judgment[aria-selected=true]";
const SHADOWING: &str = r"let first_of_all = 1; second_of_all = true; first_of_all = 2 in pred 3";

fn document(command: &str, flags: &str, program: &str) -> String {
    crate::binary::lamcheck(&arguments(command, flags, program)).out
}

fn page(command: &str, program: &str) -> Browser {
    let mut browser = Browser::new();
    browser.open("html", &document(command, "--format html", program));
    browser
}

/// Two of the elements that `selector` finds which overlap, or one that sticks out of `frame`.
fn collision(browser: &mut Browser, selector: &str, frame: &str) -> serde_json::Value {
    browser.eval(&format!(
        "const boxes = all({selector:?}).map(e => [e.outerHTML, e.getBoundingClientRect()]);
         const f = all({frame:?})[0].getBoundingClientRect();
         const share = (a, b, from, to) => Math.min(a[to], b[to]) - Math.max(a[from], b[from]) > 1.5;
         const overlap = (a, b) => share(a, b, 'left', 'right') && share(a, b, 'top', 'bottom');
         const outside = a => a.left < f.left || a.right > f.right || a.top < f.top || a.bottom > f.bottom;
         boxes.length < 2 ? 'nothing' : boxes.flatMap(([s, a], i) =>
             outside(a) ? [s] : boxes.slice(i + 1).filter(([, b]) => overlap(a, b)).map(([t]) => s + t))[0]"
    ))
}

#[test]
#[ignore = "needs chromium"]
fn nothing_overlaps_or_is_clipped_in_any_kind_of_proof() {
    let mut browser = Browser::new();
    for (flags, program) in crate::specimens::all() {
        browser.open("svg", &document("prove --format svg", flags, &program));
        assert_eq!(collision(&mut browser, "text", "svg"), json!(null), "{program}");
        browser.open("html", &document("prove --format html", flags, &program));
        for keys in ["a", "v", "c", "v"] {
            browser.press(keys);
            assert_eq!(collision(&mut browser, "#sheet > *", "#sheet"), json!(null), "{program}");
        }
    }
}

#[test]
#[ignore = "needs chromium"]
fn subtrees_fold_by_mouse_and_by_keyboard() {
    let mut page = page("prove", "if iszero 0 then pred 1 else 7");
    assert_eq!(page.texts(".judgment").len(), 5);
    page.press("ArrowUp ArrowRight");
    assert_eq!(page.texts(CHOSEN), ["⊢ pred 1 ⇓ 0"]);
    page.press("Enter");
    assert_eq!((page.texts(".judgment").len(), page.texts(".folded")), (4, vec!["⋯ 1".into()]));
    page.click(".folded", "1");
    assert_eq!(page.texts(".judgment").len(), 5);
    page.press("ArrowLeft ArrowUp");
    assert_eq!(page.texts(CHOSEN), ["⊢ 0 ⇓ 0"]);
    page.click("button", "Fold all");
    assert_eq!(page.texts(".folded"), ["⋯ 4"]);
    page.press("v ArrowRight ArrowDown");
    assert_eq!(page.texts(CHOSEN), ["⊢ pred 1 ⇓ 0"]);
}

#[test]
#[ignore = "needs chromium"]
fn pointing_at_a_rule_shows_it_as_this_evaluator_has_it() {
    for (flags, premise) in [
        ("", "ρ′, x↦v₂ ⊢ t₀ ⇓ v"),
        ("--with subst", "[x↦v₂]t₀ ⇓ v"),
        ("--strategy name", "ρ′, x↦[ρ](t₂) ⊢ t₀ ⇓ v"),
    ] {
        let mut page = page(&format!("prove {flags}"), r"(\x. x) 0");
        assert!(page.texts("#tip").is_empty());
        page.point("#sheet .rule", "B-App");
        assert_eq!(page.texts("#tip .over > :last-child"), [premise]);
        page.press("Escape");
        assert!(page.texts("#tip").is_empty());
        page.press("r");
        assert_eq!(page.texts("#tip .rule"), ["B-App"]);
    }
}

#[test]
#[ignore = "needs chromium"]
fn pointing_at_an_environment_or_a_store_shows_its_bindings() {
    let mut browser = page("prove", SHADOWING);
    browser.point("#sheet .name", "ρ₁");
    assert_eq!(browser.texts("#tip tr"), ["first_of_all↦1", "second_of_all↦true"]);
    browser.press("Escape");
    browser.point("#sheet .env", "first_of_all↦2");
    let bindings = ["first_of_all↦1", "second_of_all↦true", "first_of_all↦2"];
    assert_eq!(browser.texts("#tip tr"), bindings);
    assert_eq!(browser.texts("#tip .shadowed"), bindings[..1]);

    browser.open("html", &document("prove --format html", "--ascii", SHADOWING));
    browser.press("End e");
    assert_eq!(browser.texts("#tip tr"), bindings.map(|binding| binding.replace('↦', "->")));

    browser.open(
        "html",
        &document(
            "prove --format html",
            "--ascii --dialect scheme",
            "(let ((s 'a->b) (c->d 1)) s)",
        ),
    );
    browser.press("End e");
    assert_eq!(browser.texts("#tip tr td:last-child"), ["'a->b", "1"]);

    let program = r#"(define a->b 1) (define s "(, ") (set! a->b '(1 2))"#;
    browser.open("html", &document("prove --format html", "--dialect scheme", program));
    browser.point("#detail .name", "σ₃");
    assert_eq!(browser.texts("#tip tr"), [r#"s↦"(, ""#, "a->b↦'(1 2)"]);
}

#[test]
#[ignore = "needs chromium"]
fn the_theme_follows_the_system_until_it_is_switched() {
    let mut page = page("prove", "0");
    let is_dark = "getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0] < 128";
    for (scheme, dark) in [("light", false), ("dark", true)] {
        let features = json!([{"name": "prefers-color-scheme", "value": scheme}]);
        page.call("Emulation.setEmulatedMedia", json!({"features": features}));
        assert_eq!(page.eval(is_dark), dark);
    }
    page.press("t");
    assert_eq!(page.eval(is_dark), false);
}

#[test]
#[ignore = "needs chromium"]
fn a_page_opens_where_evaluation_is_stuck_and_offers_each_expression() {
    let mut page = page("prove", "succ (true 0); pred 1");
    assert_eq!(page.texts(CHOSEN), ["⊢ true 0 ⇓ ?"]);
    page.eval("const menu = all('select')[0]; menu.selectedIndex = 1; menu.onchange()");
    assert_eq!(page.texts(CHOSEN), ["⊢ pred 1 ⇓ 0"]);
}

#[test]
#[ignore = "needs chromium"]
fn ten_thousand_judgments_stay_usable_whether_broad_or_deep() {
    let countdown = "(define (f n) (if (= n 0) 'done (f (- n 1)))) (f 2000)";
    for (program, last) in [(FIBONACCI, "n↦0 ⊢ n "), (countdown, "n↦0 ⊢ 'done ")] {
        let mut page = page("prove --dialect scheme", program);
        let start = Instant::now();
        for keys in ["a End", "v Home End"] {
            page.press(keys);
            assert!(page.texts(CHOSEN)[0].starts_with(last));
            let in_sight = format!(
                "const e = all({CHOSEN:?})[0], r = e.getBoundingClientRect();
                 e.contains(document.elementFromPoint(r.x + 9, r.y + 9))"
            );
            assert_eq!(page.eval(&in_sight), true);
            assert!(page.texts(".judgment").len() < 1000);
        }
        assert!(start.elapsed() < Duration::from_secs(10), "{:?}", start.elapsed());
    }
}

#[test]
#[ignore = "needs chromium"]
fn steps_walk_forward_and_back_with_the_redex_marked() {
    let mut page = page("step", r"iszero ((\x. x) (pred 1))");
    assert_eq!(page.texts("#term mark"), ["pred 1"]);
    page.press("ArrowRight");
    assert_eq!(page.texts("#term mark"), ["(λx. x) 0"]);
    page.point("#coming .rule", "E-AppAbs");
    assert!(page.texts("#tip")[0].contains("(λx. t₀) v → [x↦v]t₀"));
    page.press("End ArrowRight");
    assert_eq!(page.texts("#position, #term, #term mark"), ["3 of 3", "true"]);
    page.click("button", "Back");
    assert_eq!(page.texts("#term mark"), ["iszero 0"]);
}

#[test]
#[ignore = "needs chromium"]
fn going_back_restores_the_memory() {
    let mut page = page("step --dialect hyperlisp", "((LAMBDA X X) 1)");
    page.press("End");
    assert_eq!(page.texts("#store tr"), ["ℓ₁1", "ℓ₂(FUNARG (LAMBDA X X))", "ℓ₃1"]);
    page.press("ArrowLeft ArrowLeft");
    assert_eq!(page.texts("#store .redex"), ["ℓ₃(FUNARG 1)"]);
}

#[test]
#[ignore = "needs chromium"]
fn markup_is_text_on_every_page() {
    let program = format!("(car (list {MARKUP} '<!--<script>))");
    for (command, place) in [("prove", CHOSEN), ("step", "#term")] {
        let mut page = page(&format!("{command} --dialect scheme"), &program);
        assert!(page.texts(place)[0].contains(&program));
        assert_eq!(page.eval("[all('img').length, all('script').length]"), json!([0, 2]));
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html");
    let flags = ["--strategy", "all", "--report", path.to_str().unwrap()];
    crate::binary::lamcheck(
        &[&arguments("check --dialect scheme", "", MARKUP)[..], &flags].concat(),
    );
    let mut report = Browser::new();
    report.open("html", &std::fs::read_to_string(path).unwrap());
    assert_eq!(report.texts("#verdict"), ["agree"]);
    assert!(report.texts("td").contains(&MARKUP.to_owned()));
}

#[test]
#[ignore = "needs chromium"]
fn nothing_overlaps_or_is_clipped_in_a_shipped_language() {
    let mut browser = Browser::new();
    for language in crate::binary::lamcheck(&["languages", "--json"]).json() {
        let name = language["name"].as_str().unwrap();
        browser
            .open("html", &crate::binary::lamcheck(&["languages", name, "--format", "html"]).out);
        browser.eval("document.body.style.height = 'auto'");
        assert_eq!(collision(&mut browser, ".unit, .name", "main"), json!(null), "{name}");
    }
}
