//! `lamcheck draw`: what each view shows, and that its pictures are sound.

use std::fs;
use std::path::Path;

use lamcheck_oracle::{Cases, Fragment};
use lamcheck_semantics::{Dialect, Notation, Strategy};
use roxmltree::{Document, Node};

use crate::binary::{Ran, lamcheck};

fn run(flags: &str, program: &str) -> Ran {
    let words = ["draw"].into_iter().chain(flags.split_whitespace()).chain(["-e", program]);
    lamcheck(&words.collect::<Vec<_>>())
}

/// The labels of the boxes, and each arrow as `from -label-> to` by the first line of each.
fn flowchart(flags: &str, program: &str) -> (Vec<String>, Vec<String>) {
    let text = run(&format!("--format mermaid {flags}"), program).out;
    let lines = || text.lines().filter_map(|line| line.strip_prefix("  n"));
    let label =
        |line: &str| line.split('"').nth(1).unwrap_or("").replace("<b>", "").replace("</b>", "");
    let is_arrow = |line: &&str| !line.ends_with([']', ')']);
    let boxes: Vec<_> = lines()
        .filter(|line| !is_arrow(line))
        .map(|line| label(line).replace("<br/>", "\n"))
        .collect();
    let head = |number: Option<&str>| {
        boxes[number.unwrap().parse::<usize>().unwrap()].lines().next().unwrap()
    };
    let arrow = |line: &str| {
        format!(
            "{} -{}-> {}",
            head(line.split(' ').next()),
            label(line),
            head(line.rsplit('n').next())
        )
    };
    let arrows = lines().filter(is_arrow).map(arrow).collect();
    (boxes, arrows)
}

#[test]
fn data_that_can_be_changed_is_drawn_as_boxes_with_its_sharing() {
    let program = "(define p (list 1)) (set-cdr! p p) (guard (e (#t (vector 2 p))) (raise 0))";
    let (boxes, arrows) = flowchart("--dialect scheme", program);
    assert_eq!((count(&boxes, "vector"), count(&boxes, "car")), (1, 1), "{boxes:?}");
    let to_pair = |field| arrows.iter().filter(|a| a.contains(&format!("-{field}-> car"))).count();
    assert_eq!(["p", "1", "cdr"].map(to_pair), [1; 3], "{arrows:?}");
    assert!(!boxes.concat().contains("extent"), "{boxes:?}");
}

fn count(items: &[String], start: &str) -> usize {
    items.iter().filter(|item| item.starts_with(start)).count()
}

#[test]
fn the_pictures_in_the_manual_are_what_their_commands_draw() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/diagrams.md")).unwrap();
    let commands: Vec<_> = page.lines().filter_map(|line| line.strip_prefix("lamcheck ")).collect();
    assert_eq!(commands.len(), page.matches("](pictures/").count());
    assert!(commands.len() >= 4);
    for command in commands {
        let (flags, path) = command.split_once(" -o ").unwrap();
        let words = shlex::split(&format!("{flags} --format svg")).unwrap();
        let drawn = lamcheck(&words.iter().map(String::as_str).collect::<Vec<_>>());
        let kept = fs::read_to_string(root.join(path)).unwrap().replace('\r', "");
        assert!(drawn.result() == (0, &kept), "run `lamcheck {command}`, and look at it");
    }
}

#[test]
fn shared_records_are_drawn_once() {
    let (boxes, arrows) = flowchart("", include_str!("../../examples/sharing.lam"));
    for record in ["x: 0", "y: true", "z: false", "λf. f x y z"] {
        assert_eq!(count(&boxes, record), 1, "{boxes:?}");
    }
    assert_eq!(arrows.iter().filter(|arrow| arrow.ends_with("> λf. f x y z")).count(), 3);
    assert_eq!(count(&arrows, "z: false -link-> y: true"), 1);
    let (boxes, _) = flowchart("", r"k = \x y. x; (\a b f. f a b) (k 0) (k 0)");
    assert_eq!(count(&boxes, "x: 0"), 2, "equal records that are not shared stay apart");
}

#[test]
fn a_frame_has_the_bindings_of_one_call_and_the_parent_where_it_was_defined() {
    let program = "(define (f a b) (lambda (c) (set! a c))) (define g (f 1 2)) (let ((z 7)) (g z))";
    let (boxes, arrows) = flowchart("--dialect scheme --all", program);
    assert_eq!(count(&boxes, "E1\na: 7\nb: 2\n"), 1, "{boxes:?}");
    for arrow in ["E1 -parent-> global", "E2 -parent-> global", "E3 -parent-> E1"] {
        assert_eq!(count(&arrows, arrow), 1, "{arrows:?}");
    }
    assert_eq!(count(&flowchart("--dialect scheme", program).0, "E"), 1, "only E1 is reachable");
    // Judgment 12 is the `c` in `(set! a c)`.
    assert_eq!(count(&flowchart("--dialect scheme --step 12", program).0, "E1\na: 1\n"), 1);
}

#[test]
fn the_heap_shows_sharing_and_cycles_at_the_chosen_step() {
    let (flags, ones) = ("--view heap --dialect hyperlisp", "(LABEL ONES (CONS 1 ONES))");
    let (_, arrows) = flowchart(&format!("{flags} --step 1"), ones);
    assert_eq!(arrows, ["ℓ₁ FUNARG -ONES-> ℓ₁ FUNARG"]);
    let (_, arrows) = flowchart(flags, ones);
    let cycle = [
        "ℓ₁ CONS -car-> ℓ₂",
        "ℓ₁ CONS -cdr-> ℓ₃ CONS",
        "ℓ₃ CONS -car-> ℓ₂",
        "ℓ₃ CONS -cdr-> ℓ₃ CONS",
    ];
    assert_eq!(arrows, cycle);
    assert_eq!(flowchart(&format!("{flags} --step 0"), ones).0.len(), 1);
    assert_eq!(run(&format!("{flags} --step 99"), ones).code, 2);
}

#[test]
fn each_call_returns_even_when_the_diagram_is_cut() {
    let program = "(define (f n) (if (= n 0) 1 (* n (f (- n 1))))) (f 5)";
    let ran = run("--view calls --dialect scheme --format mermaid --limit 30", program);
    let times = |text| ran.out.matches(text).count();
    assert_eq!((times("->>+"), times(" activate")), (times("-->>-"), times("deactivate")));
    assert!(ran.out.contains("eval-->>-caller: 120") && ran.out.contains("Cut at 30 calls"));
    assert!(ran.code == 0 && ran.err.contains("raise --limit"), "{}", ran.err);
}

#[test]
fn by_name_a_function_is_applied_to_its_operand_as_it_stands() {
    let calls =
        "eval (λx. 0) y → 0\n  eval λx. 0 → a closure\n  apply λx. 0 to y → 0\n    eval 0 → 0\n";
    assert_eq!(run("--view calls --strategy name", r"(\x. 0) y").result(), (0, calls));
    let stuck = "eval (λx. 0) y → stuck\n  eval λx. 0 → a closure\n  eval y → stuck\n";
    assert_eq!(run("--view calls", r"(\x. 0) y").result(), (1, stuck));
}

#[test]
fn three_independent_redexes_make_a_cube() {
    let (terms, arrows) = flowchart("--view reductions", r"f ((\x. x) a) ((\x. x) b) ((\x. x) c)");
    assert_eq!((terms.len(), arrows.len()), (8, 12));
}

#[test]
fn each_strategy_has_its_path() {
    let term = r"(\x. z) ((\x. x x) (\y. y y))";
    let (start, ran) = ("(λx. z) ((λx. x x) λy. y y)", run("--view reductions", term));
    let (_, arrows) = flowchart("--view reductions", term);
    assert_eq!(arrows, [format!("{start} -B C-> z"), format!("{start} -A-> {start}")]);
    assert!(ran.out.contains("A: value, applicative, hybrid-applicative: loops after 1 step"));
    assert!(ran.out.contains("B: name: is stuck after 1 step"));
    assert!(ran.out.contains("C: normal, head, hybrid-normal: ends after 1 step"));
}

#[test]
fn endless_and_vast_subjects_are_cut_or_get_no_verdict() {
    let growing = run("--view reductions --format svg", r"(\x. x x x) (\x. x x x)");
    assert!(growing.code == 0 && growing.out.contains("Cut at 24 boxes"));
    for view in ["env", "heap", "calls"] {
        assert_eq!(run(&format!("--view {view} --fuel 99"), r"(\x. x x) (\x. x x)").code, 3);
    }
    let chain = "(define (f n k) (if (= n 0) k (f (- n 1) (lambda () k)))) (f 300 0)";
    let tangled = run("--dialect scheme --format svg --limit 500", chain);
    assert!(tangled.code == 2 && tangled.err.contains("--format dot"));
    let doubling: String = (1..60).map(|n| format!("a{n} = \\f. f a{0} a{0};", n - 1)).collect();
    let vast = run("--format svg", &format!("a0 = 0; {doubling} a59"));
    assert!(vast.code == 0 && vast.out.len() < 5000 && vast.err.contains("raise --width"));
    assert_eq!(run("--view reductions --dialect scheme", "(lambda (x) x)").code, 3);
}

/// A closure whose environment holds the Scheme `string`, as `format` draws it.
fn holding(string: &str, format: &str) -> Ran {
    let flags = format!("--format {format} --dialect scheme --width 10000");
    run(&flags, &format!("(let ((s \"{string}\")) (lambda () s))"))
}

#[test]
fn nothing_in_a_string_is_an_order_to_mermaid() {
    // Mermaid 11 shows each on the right as the text on its left. 8288 is an invisible word joiner.
    for (string, written) in [
        (r"a\nb", "a#92;#8288;nb"),
        ("a   b", "a #160;#160;b"),
        ("direction TB", "direction#32;TB"),
        ("ﬂ°amp¶ß", "#64258;#8288;°amp#182;#8288;ß"),
    ] {
        let diagram = holding(string, "mermaid").out;
        assert!(diagram.contains(written), "{diagram}");
    }
}

#[test]
fn a_diagram_that_mermaid_would_refuse_comes_with_a_warning() {
    let [fits, long] = [12_000, 13_000].map(|length| holding(&"<".repeat(length), "mermaid"));
    assert!(fits.out.len() < 50_000 && !fits.err.contains("Mermaid"), "{}", fits.err);
    assert!(long.code == 0 && long.err.contains("more than 50000"), "{}", long.err);

    // Any of the n redexes can go first: the 2ⁿ terms are joined by n·2ⁿ⁻¹ arrows.
    let [few, many] = [7, 8].map(|n| {
        let redexes = r" ((\x. x) y)".repeat(n);
        run("--view reductions --format mermaid --limit 180", &format!("f{redexes}"))
    });
    let arrows = |ran: &Ran| ran.out.matches(" -->").count();
    assert!(arrows(&few) == 448 && !few.err.contains("Mermaid"), "{}", few.err);
    assert!(arrows(&many) > 500 && many.err.contains("arrows, and Mermaid"), "{}", many.err);

    let sum = format!("(+ {})", "1234567 ".repeat(2000));
    let calls = run("--view calls --format mermaid --dialect scheme --limit 3000", &sum);
    assert!(calls.err.contains("more than 50000"), "{}", calls.err);
}

#[test]
fn no_run_of_text_is_too_long_for_graphviz() {
    let graph = holding(&"<λ]".repeat(9000), "dot").out;
    assert!(graph.len() > 90_000 && graph.split(['<', '>', '\n']).all(|run| run.len() < 16_384));
}

#[test]
fn names_and_strings_stay_text() {
    let (name, string) = ("<b>x_1%", r##""</script> \\N $$x$$ \"#35;\" &amp; ]]>""##);
    let program = format!("(let (({name} {string})) (lambda () {name}))");
    for view in ["env", "heap", "calls"] {
        let drawn = |format| {
            run(&format!("--view {view} --format {format} --dialect scheme --width 200"), &program)
                .out
        };
        let svg = drawn("svg");
        let document = Document::parse(&svg).unwrap();
        let texts = document.descendants().filter(|node| node.has_tag_name("text"));
        let text: String = texts.filter_map(|node| node.text()).collect();
        assert!(text.contains(name) && text.contains(string), "{text}");
        assert!(drawn("dot").contains(r"&lt;/script&gt; \\\\N $$x$$ \\&quot;#35;"));
        let mermaid = drawn("mermaid");
        assert!(mermaid.contains("#60;b#62;x#95;1#37;") && !mermaid.contains(['$', '&', '\\']));
    }
}

/// Left, top, right and bottom.
type Area = [f64; 4];

fn number(node: Node, name: &str) -> f64 {
    node.attribute(name).unwrap().parse().unwrap()
}

fn meet(a: Area, b: Area) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

/// Points along a path of absolute lines and Bézier curves.
fn points(data: &str) -> Vec<Area> {
    let (mut all, mut at) = (Vec::new(), Vec::new());
    for segment in data.split(['M', 'L', 'C', 'Q']).skip(1) {
        let numbers: Vec<f64> = segment.split(' ').map(|word| word.parse().unwrap()).collect();
        for t in (0..=20).map(|i| f64::from(i) / 20.0) {
            let mut hull = [&at[..], &numbers].concat();
            while hull.len() > 2 {
                hull = hull.windows(3).map(|w| w[0] + t * (w[2] - w[0])).collect();
            }
            all.push([hull[0], hull[1], hull[0], hull[1]]);
        }
        at = numbers[numbers.len() - 2..].to_vec();
    }
    all
}

/// Gives the number of arrows.
fn assert_tidy(svg: &str) -> usize {
    let document = Document::parse(svg).unwrap();
    let (root, tagged) = (document.root_element(), |tag| {
        document.descendants().filter(move |node| node.has_tag_name(tag))
    });
    let area = |node| {
        let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| number(node, name));
        [x, y, x + width, y + height]
    };
    let page = area(root.children().find(|node| node.has_tag_name("rect")).unwrap());
    let is_shown =
        |a: Area| page[0] <= a[0] && page[1] <= a[1] && a[2] <= page[2] && a[3] <= page[3];
    let boxes: Vec<_> =
        tagged("rect").filter(|node| node.has_attribute("stroke")).map(area).collect();
    let text = |node: Node| {
        // DejaVu Sans Mono advances by 0.602 of its size.
        let (x, y, columns) =
            (number(node, "x"), number(node, "y"), node.text().unwrap_or("").chars().count());
        [x, y - 10.0, x + 0.602 * 13.0 * columns as f64, y + 3.0]
    };
    for areas in [&boxes, &tagged("text").map(text).collect()] {
        for (i, a) in areas.iter().enumerate() {
            assert!(is_shown(*a) && !areas[..i].iter().any(|b| meet(*a, *b)), "{a:?} in {svg}");
        }
    }
    let arrows = tagged("path").filter_map(|node| node.attribute("d"));
    let arrows: Vec<_> =
        arrows.filter(|data| !data.contains(['h', 'v', 'Z'])).map(points).collect();
    for arrow in &arrows {
        // The first segment starts at a field, inside its box.
        for point in &arrow[42..] {
            let inside = |b: &Area| meet(*point, [b[0] + 1.0, b[1] + 1.0, b[2] - 1.0, b[3] - 1.0]);
            assert!(is_shown(*point) && !boxes.iter().any(inside), "{point:?} in {svg}");
        }
    }
    arrows.len()
}

#[test]
fn nothing_overlaps_or_is_clipped_and_no_arrow_crosses_a_box() {
    let subjects = [
        (Dialect::Lambda, Strategy::Normal, "--view reductions"),
        (Dialect::Lambda, Strategy::Need, "--view env --all"),
        (Dialect::Scheme, Strategy::Value, "--view env --all"),
        (Dialect::Hyperlisp, Strategy::Need, "--view heap --all"),
        (Dialect::Scheme, Strategy::Need, "--view heap --all"),
    ];
    for (dialect, strategy, flags) in subjects {
        let cases = Cases::Random { seed: 1, size: 30, fragment: Fragment::of(dialect, strategy) };
        let all = if strategy.is_strong() { "all" } else { strategy.name() };
        let flags = format!(
            "{flags} --dialect {dialect} --strategy {all} --format svg --fuel 200 --limit 25"
        );
        let arrows = (0..25).map(|i| {
            let ran = run(&flags, &cases.case(i).unwrap().source(Notation::new(dialect)));
            assert!(ran.code == 3 || ran.code < 2 && !ran.out.is_empty(), "{}", ran.err);
            if ran.out.is_empty() { 0 } else { assert_tidy(&ran.out) }
        });
        assert!(arrows.sum::<usize>() > 40, "{flags}");
    }
}
