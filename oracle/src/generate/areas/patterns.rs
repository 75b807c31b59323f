//! Macros with random patterns, used on forms that match them or nearly do. Each template is
//! quoted, so the result shows what was matched.

use crate::generate::dice::Dice;

const VARIABLES: [&str; 12] = ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"];
const LITERALS: [&str; 3] = ["in", "else", "=>"];
const DATA: [&str; 7] = ["0", "1", "\"s\"", "#t", "#f", "()", "#\\a"];
/// What a variable matches. Some are spelled like variables and literals.
const FORMS: [&str; 12] =
    ["a", "b", "in", "u", "v", "(u v)", "()", "(a (b))", "\"s\"", "#f", "(u . v)", "0"];
/// What stands for the ellipsis until it is known how that is written.
const ELLIPSIS: &str = "…";

#[derive(Clone)]
enum Pattern {
    Variable(&'static str),
    Wildcard,
    /// A literal or a datum, which matches only itself.
    Fixed(&'static str),
    Sequence(Sequence),
}

#[derive(Clone)]
struct Sequence {
    items: Vec<Pattern>,
    /// The position of the item that an ellipsis follows.
    repeated: Option<usize>,
    tail: Option<Box<Pattern>>,
    is_vector: bool,
}

/// `items` in brackets, with `tail` after a dot.
fn bracketed(is_vector: bool, items: &[String], tail: Option<String>) -> String {
    match tail {
        Some(tail) if items.is_empty() => tail,
        Some(tail) => format!("({} . {tail})", items.join(" ")),
        None => format!("{}({})", if is_vector { "#" } else { "" }, items.join(" ")),
    }
}

impl Pattern {
    fn text(&self) -> String {
        match self {
            Pattern::Variable(word) | Pattern::Fixed(word) => (*word).to_owned(),
            Pattern::Wildcard => "_".to_owned(),
            Pattern::Sequence(sequence) => sequence.text(None),
        }
    }
}

impl Sequence {
    fn text(&self, keyword: Option<&str>) -> String {
        let item = |(i, item): (usize, &Pattern)| match self.repeated {
            Some(repeated) if repeated == i => format!("{} {ELLIPSIS}", item.text()),
            _ => item.text(),
        };
        let items = keyword.map(str::to_owned).into_iter();
        let items: Vec<_> = items.chain(self.items.iter().enumerate().map(item)).collect();
        bracketed(self.is_vector, &items, self.tail.as_ref().map(|tail| tail.text()))
    }
}

/// A pattern variable, with a number for each ellipsis that it is under, outermost first.
type Bound = (&'static str, Vec<usize>);

/// What a macro may use. Each is left out of most programs, so that a target can lack it.
#[derive(Clone, Copy)]
struct Palette {
    vectors: bool,
    dots: bool,
    /// Items after an ellipsis.
    tails: bool,
    wildcards: bool,
    escapes: bool,
    /// Whether another word is the ellipsis, which makes `...` an ordinary one.
    custom: bool,
    /// Whether ellipses of one depth match equally often, so that a template can pair them up.
    zips: bool,
    /// Whether a template may have one ellipsis straight after another.
    flattens: bool,
    literals: usize,
    deepest: usize,
}

struct Writer<'a> {
    dice: &'a mut Dice,
    palette: Palette,
    bound: Vec<Bound>,
    ellipses: usize,
    /// How often each ellipsis matches, by its depth, if the palette `zips`.
    lengths: [usize; 4],
    numbers: usize,
}

impl Writer<'_> {
    fn pattern(&mut self, depth: usize, under: &[usize]) -> Pattern {
        let Palette { wildcards, literals, vectors, .. } = self.palette;
        let nests = if depth < 3 { 30 + 15 * u32::from(!under.is_empty()) } else { 0 };
        match self.dice.between(0, 9) {
            _ if self.dice.chance(nests) => {
                let is_vector = vectors && self.dice.chance(50);
                Pattern::Sequence(self.sequence(depth + 1, under, is_vector))
            }
            0 | 1 if wildcards => Pattern::Wildcard,
            2 | 3 if literals > 0 => Pattern::Fixed(self.dice.pick(&LITERALS[..literals])),
            4 => Pattern::Fixed(self.dice.pick(&DATA[..if vectors { 7 } else { 6 }])),
            _ => self.variable(under),
        }
    }

    fn variable(&mut self, under: &[usize]) -> Pattern {
        let name = match self.bound.len() {
            1 if self.palette.custom && self.dice.chance(50) => "...",
            count if count < VARIABLES.len() => VARIABLES[count],
            _ => return Pattern::Fixed("0"),
        };
        self.bound.push((name, under.to_vec()));
        Pattern::Variable(name)
    }

    fn sequence(&mut self, depth: usize, under: &[usize], is_vector: bool) -> Sequence {
        let Palette { dots, tails, deepest, .. } = self.palette;
        let length = self.dice.between(1, if depth < 2 { 3 } else { 2 });
        let repeats = under.len() < deepest && self.dice.chance(65);
        let repeated =
            repeats.then(|| self.dice.between(if tails { 0 } else { length - 1 }, length - 1));
        let mut items = Vec::new();
        for i in 0..length {
            self.ellipses += 1;
            let own = Vec::from_iter((repeated == Some(i)).then_some(self.ellipses));
            items.push(self.pattern(depth, &[under, &own].concat()));
        }
        let has_tail = dots && !is_vector && (tails || !repeats) && self.dice.chance(50);
        Sequence { items, repeated, tail: has_tail.then(|| self.variable(under).into()), is_vector }
    }

    /// A form that matches `pattern`, but for a slip in so many percent of its parts.
    fn form(&mut self, pattern: &Pattern, depth: usize, slips: u32) -> String {
        match pattern {
            Pattern::Fixed(word) if !self.dice.chance(slips * 2) => (*word).to_owned(),
            Pattern::Sequence(sequence) if !self.dice.chance(slips / 3) => {
                self.forms(sequence, None, depth, slips)
            }
            _ if self.dice.chance(35) => {
                let form = self.dice.pick(&FORMS);
                if form.contains('.') && !self.palette.dots { "u" } else { form }.to_owned()
            }
            _ => {
                self.numbers += 1;
                self.numbers.to_string()
            }
        }
    }

    fn forms(&mut self, own: &Sequence, keyword: Option<&str>, depth: usize, slips: u32) -> String {
        let mut items = Vec::new();
        for (i, item) in own.items.iter().enumerate() {
            let is_repeated = own.repeated == Some(i);
            let count = match is_repeated {
                true if self.palette.zips => self.lengths[depth],
                true => self.dice.pick(&[0, 0, 1, 2, 2, 3]),
                false if self.dice.chance(slips) => self.dice.pick(&[0, 2]),
                false => 1,
            };
            let depth = depth + usize::from(is_repeated);
            items.extend((0..count).map(|_| self.form(item, depth, slips)));
        }
        items.splice(..0, keyword.map(str::to_owned));
        let ends_oddly = self.palette.dots && self.dice.chance(slips);
        let tail = match &own.tail {
            Some(tail) if self.dice.chance(70) => Some(self.form(tail, depth, 0)),
            _ => ends_oddly.then(|| "v".to_owned()),
        };
        let odds = if own.is_vector { slips + 20 } else { slips / 2 + 6 };
        let is_other = self.palette.vectors && keyword.is_none() && self.dice.chance(odds);
        bracketed(own.is_vector != is_other, &items, tail)
    }

    /// The items of a template within `depth` ellipses, which shows each of `due`. They are all
    /// under those ellipses in the pattern too.
    fn items(&mut self, due: &[Bound], depth: usize) -> Vec<String> {
        let (mut items, mut left) = (Vec::new(), due.to_vec());
        while !left.is_empty() {
            let (name, under) = left.remove(self.dice.between(0, left.len() - 1));
            let Some(&ellipsis) = under.get(depth) else {
                items.push(name.to_owned());
                continue;
            };
            // Others that repeat as often may join it, and it may come again by itself.
            let joins = |(_, own): &mut Bound| {
                own.get(depth).is_some_and(|own| *own == ellipsis || self.palette.zips)
                    && self.dice.chance(60)
            };
            let mut group: Vec<_> = left.extract_if(.., joins).collect();
            left.extend(self.dice.chance(15).then(|| (name, under.clone())));
            group.push((name, under));
            let is_flat =
                self.palette.flattens && group.len() == 1 && group[0].1.len() == depth + 2;
            items.push(match is_flat {
                true => format!("{name} {ELLIPSIS} {ELLIPSIS}"),
                false => format!("{} {ELLIPSIS}", self.template(&group, depth + 1)),
            });
        }
        items
    }

    fn template(&mut self, due: &[Bound], depth: usize) -> String {
        if let [(name, under)] = due
            && under.len() == depth
            && self.dice.chance(60)
        {
            return (*name).to_owned();
        }
        let mut items = self.items(due, depth);
        if self.dice.chance(50) {
            let at = self.dice.between(0, items.len());
            items.insert(at, self.constant());
        }
        let Palette { vectors, dots, .. } = self.palette;
        let is_plain = |item: &mut String| !item.contains(ELLIPSIS);
        let may_end = dots && items.len() > 1 && self.dice.chance(40);
        let tail = items.pop_if(|item| may_end && is_plain(item));
        bracketed(vectors && self.dice.chance(35), &items, tail)
    }

    /// An item of a template that is the same in each repetition.
    fn constant(&mut self) -> String {
        let plain = self.bound.iter().filter(|(_, under)| under.is_empty()).map(|(name, _)| *name);
        let word = self.dice.pick(&Vec::from_iter(plain.chain(["w"])));
        let is_free = self.bound.iter().all(|(name, _)| *name != "...");
        match self.dice.between(0, 5) {
            0 | 1 if self.palette.escapes => format!("({ELLIPSIS} {ELLIPSIS})"),
            2 | 3 if self.palette.escapes => format!("({ELLIPSIS} ({word} {ELLIPSIS}))"),
            0 | 1 if self.palette.custom && is_free => "...".to_owned(),
            4 if self.palette.wildcards => "_".to_owned(),
            _ => word.to_owned(),
        }
    }

    /// A rule, whose result starts with its `number`, and its pattern.
    fn rule(&mut self, number: usize) -> (String, Sequence) {
        self.bound.clear();
        let pattern = self.sequence(0, &[], false);
        let keyword = self.dice.pick(&["_", "_", "_", "m", "w"]);
        let template = self.template(&self.bound.clone(), 0);
        (format!("({} '({number} {template}))", pattern.text(Some(keyword))), pattern)
    }
}

/// Macros in which a special word is a literal, or is in a rule that no use matches.
#[rustfmt::skip]
const SPECIAL_WORDS: [&str; 5] = [
    "(_) ((m _ a) '(1 a)) ((m a _) '(2 a)) ((m a b) '(3 a b _))",
    "(...) ((_ a ...) '(1 a)) ((_ a b) '(2 a b))",
    "(in) ((in in a) '(1 a in)) ((in a b) '(2 a b))",
    "() ((a b c) '(a b c))",
    "() ((_ a) (syntax-error \"oops\" a)) ((_ a b) '(a b))",
];

pub(super) fn program(dice: &mut Dice) -> String {
    let palette = Palette {
        vectors: dice.chance(35),
        dots: dice.chance(35),
        tails: dice.chance(40),
        wildcards: dice.chance(30),
        escapes: dice.chance(15),
        custom: dice.chance(15),
        zips: dice.chance(25),
        flattens: dice.chance(25),
        literals: dice.pick(&[0, 0, 1, 3]),
        deepest: dice.pick(&[1, 2, 2, 3]),
    };
    if dice.chance(6) {
        let uses = "(list (m _ 1) (m 1 _) (m 1 ...) (m in 2) (m 1 2))";
        return placed(dice.pick(&SPECIAL_WORDS), uses, dice);
    }
    let mut writer =
        Writer { dice, palette, bound: Vec::new(), ellipses: 0, lengths: [0; 4], numbers: 1 };
    let (rules, patterns): (Vec<_>, Vec<_>) =
        (1..=writer.dice.pick(&[1, 2, 2, 3])).map(|number| writer.rule(number)).unzip();
    let mut uses = Vec::new();
    for pattern in patterns.iter().cycle().take(5) {
        writer.lengths = [(); 4].map(|()| writer.dice.between(0, 3));
        let slips = if uses.len() < patterns.len() { 0 } else { writer.dice.pick(&[0, 15, 30]) };
        let form = writer.forms(pattern, Some("m"), 0, slips);
        uses.push(match palette.literals > 0 && writer.dice.chance(20) {
            true => {
                format!("(let (({} 0)) {form})", writer.dice.pick(&LITERALS[..palette.literals]))
            }
            false => form,
        });
    }
    let last = if palette.dots { "(_ . z)".to_owned() } else { format!("(_ z {ELLIPSIS})") };
    let rules =
        format!("({}) {} ({last} 0)", LITERALS[..palette.literals].join(" "), rules.join(" "));
    let rules = match palette.custom {
        true => format!("etc {}", rules.replace(ELLIPSIS, "etc")),
        false => rules.replace(ELLIPSIS, "..."),
    };
    placed(&rules, &format!("(list {})", uses.join(" ")), dice)
}

/// A program that defines `m` by `rules`, perhaps through another macro, and then has `uses`.
fn placed(rules: &str, uses: &str, dice: &mut Dice) -> String {
    let own = |name: &str, rules: &str| format!("(define-syntax {name} (syntax-rules {rules}))");
    let maker = |ellipsis: &str, template: String| {
        format!("{} (n m)", own("n", &format!("{ellipsis}() ((_ o) {template})")))
    };
    let definition = match dice.between(0, 15) {
        0 => maker("", format!("(... {})", own("o", rules))),
        1 => maker("", own("o", &rules.replace("...", "(... ...)"))),
        2 => maker("more ", own("o", rules)),
        3..6 => return format!("(let-syntax ((m (syntax-rules {rules}))) {uses})"),
        6 => return format!("(letrec-syntax ((m (syntax-rules {rules}))) {uses})"),
        _ => own("m", rules),
    };
    if dice.chance(30) {
        format!("(let () {definition} {uses})")
    } else {
        format!("{definition} {uses}")
    }
}
