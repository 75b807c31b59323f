//! Any text as LaTeX source that prints it in Computer Modern Typewriter, and its width there.

use std::fmt::Write;

use unicode_normalization::char::decompose_canonical;

/// How pdfLaTeX can print a character with no package.
enum Glyph {
    Plain,
    /// By its position in the font, since TeX would take it as markup or curl it.
    Slot(u8),
    Accented {
        accent: &'static str,
        letter: char,
    },
    Subscript(u32),
    /// A formula, and its width.
    Math(&'static str, f32),
    /// Only as its code point.
    Missing,
}

#[rustfmt::skip]
const SYMBOLS: &[(char, &str, f32)] = &[
    ('⊢', r"\vdash", 1.25), ('⇓', r"\Downarrow", 1.25), ('↦', r"\mapsto", 2.0), ('→', r"\to", 2.0),
    ('⟨', r"\langle", 0.8), ('⟩', r"\rangle", 0.8), ('ℓ', r"\ell", 0.9), ('∅', r"\emptyset", 1.0),
    ('●', r"\bullet", 1.0), ('…', r"\ldots", 2.8), ('✗', r"\times", 1.6), ('′', "{}'", 0.8),
    ('×', r"\times", 1.6), ('−', "-", 1.6), ('≤', r"\leq", 1.6), ('≥', r"\geq", 1.6),
    ('≠', r"\neq", 1.6), ('¬', r"\neg", 1.4), ('∧', r"\wedge", 1.4), ('∨', r"\vee", 1.4),
    ('∘', r"\circ", 1.0), ('∞', r"\infty", 2.0), ('⊥', r"\bot", 1.6), ('⊤', r"\top", 1.6),
    ('∀', r"\forall", 1.2), ('∃', r"\exists", 1.2), ('∈', r"\in", 1.4), ('←', r"\gets", 2.0),
    ('⟦', r"[\![", 1.0), ('⟧', r"]\!]", 1.0), ('⌊', r"\lfloor", 0.9), ('⌋', r"\rfloor", 0.9),
    ('⌈', r"\lceil", 0.9), ('⌉', r"\rceil", 0.9), ('∉', r"\notin", 1.4), ('·', r"\cdot", 0.6),
    ('⇒', r"\Rightarrow", 2.0), ('⇐', r"\Leftarrow", 2.0), ('⇑', r"\Uparrow", 1.25), ('↔', r"\leftrightarrow", 2.0),
    ('⟶', r"\longrightarrow", 3.3), ('⟹', r"\Longrightarrow", 3.3), ('⟼', r"\longmapsto", 3.3), ('↪', r"\hookrightarrow", 2.3),
    ('↓', r"\downarrow", 1.0), ('↑', r"\uparrow", 1.0), ('⇝', r"\sim\!\!\!\succ", 2.6), ('⊣', r"\dashv", 1.25),
    ('⊨', r"\models", 1.8), ('≡', r"\equiv", 1.6), ('≈', r"\approx", 1.6), ('∼', r"\sim", 1.6),
    ('⊆', r"\subseteq", 1.6), ('⊑', r"\sqsubseteq", 1.6), ('∪', r"\cup", 1.4), ('∩', r"\cap", 1.4),
    ('⊔', r"\sqcup", 1.4), ('⊓', r"\sqcap", 1.4), ('⊕', r"\oplus", 1.6), ('⊗', r"\otimes", 1.6),
    ('▷', r"\triangleright", 1.0), ('◁', r"\triangleleft", 1.0), ('⋯', r"\cdots", 2.8), ('∥', r"\|", 1.0),
    ('•', r"\bullet", 1.0), ('⋆', r"\star", 1.0), ('∗', r"\ast", 1.0), ('≺', r"\prec", 1.6),
    ('α', r"\alpha", 1.3), ('β', r"\beta", 1.3), ('γ', r"\gamma", 1.2), ('δ', r"\delta", 1.0),
    ('ε', r"\varepsilon", 1.0), ('ζ', r"\zeta", 1.1), ('η', r"\eta", 1.1), ('θ', r"\theta", 1.0),
    ('ι', r"\iota", 0.8), ('κ', r"\kappa", 1.2), ('λ', r"\lambda", 1.2), ('μ', r"\mu", 1.3),
    ('ν', r"\nu", 1.2), ('ξ', r"\xi", 1.0), ('ο', "o", 1.0), ('π', r"\pi", 1.3),
    ('ρ', r"\rho", 1.1), ('ς', r"\varsigma", 0.9), ('σ', r"\sigma", 1.3), ('τ', r"\tau", 1.2),
    ('υ', r"\upsilon", 1.2), ('φ', r"\varphi", 1.4), ('χ', r"\chi", 1.3), ('ψ', r"\psi", 1.4),
    ('ω', r"\omega", 1.4), ('Γ', r"\Gamma", 1.3), ('Δ', r"\Delta", 1.7), ('Θ', r"\Theta", 1.6),
    ('Λ', r"\Lambda", 1.4), ('Ξ', r"\Xi", 1.4), ('Π', r"\Pi", 1.5), ('Σ', r"\Sigma", 1.5),
    ('Υ', r"\Upsilon", 1.6), ('Φ', r"\Phi", 1.5), ('Ψ', r"\Psi", 1.6), ('Ω', r"\Omega", 1.5),
];

/// `c` in math mode, if it is a symbol there.
pub fn formula(c: char) -> Option<&'static str> {
    const PLAIN: &str = "!()*+,-./:;<=>?[]|";
    let own = match c {
        '{' => Some(r"\{"),
        '}' => Some(r"\}"),
        '&' => Some(r"\&"),
        '%' => Some(r"\%"),
        '#' => Some(r"\#"),
        '~' => Some(r"\sim"),
        _ => PLAIN.find(c).map(|at| &PLAIN[at..=at]),
    };
    own.or_else(|| SYMBOLS.iter().find(|symbol| symbol.0 == c).map(|symbol| symbol.1))
}

fn glyph(c: char) -> Glyph {
    match c {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' => Glyph::Slot(c as u8),
        '\'' => Glyph::Slot(13),
        '`' => Glyph::Slot(18),
        ' '..='~' => Glyph::Plain,
        '₀'..='₉' => Glyph::Subscript(u32::from(c) - u32::from('₀')),
        _ if let Some(slot) = "ßæœøÆŒØ".chars().position(|letter| letter == c) => {
            Glyph::Slot(25 + slot as u8)
        }
        _ if let Some((_, formula, width)) = SYMBOLS.iter().find(|symbol| symbol.0 == c) => {
            Glyph::Math(formula, *width)
        }
        _ => accented(c).unwrap_or(Glyph::Missing),
    }
}

fn accented(c: char) -> Option<Glyph> {
    let mut parts = Vec::new();
    decompose_canonical(c, |part| parts.push(part));
    let [letter @ ('a'..='z' | 'A'..='Z'), mark] = parts[..] else { return None };
    let accent = match mark {
        '\u{300}' => "`",
        '\u{301}' => "'",
        '\u{302}' => "^",
        '\u{303}' => "~",
        '\u{304}' => "=",
        '\u{306}' => "u",
        '\u{308}' => "\"",
        '\u{30a}' => "r",
        '\u{30c}' => "v",
        '\u{327}' => "c",
        _ => return None,
    };
    Some(Glyph::Accented { accent, letter })
}

/// At least the width of `c`, in typewriter characters.
pub fn width(c: char) -> f32 {
    match glyph(c) {
        Glyph::Math(_, width) => width,
        Glyph::Missing => 1.6 + format!("U+{:04X}", u32::from(c)).len() as f32,
        _ => 1.0,
    }
}

pub fn escape(text: &str) -> String {
    let (mut source, mut previous) = (String::new(), ' ');
    let mut rest = text.chars().peekable();
    while let Some(c) = rest.next() {
        let _ = match glyph(c) {
            // TeX drops a space at either end, or after another.
            Glyph::Plain if c == ' ' && (previous == ' ' || rest.peek().is_none()) => {
                write!(source, "\\ ")
            }
            Glyph::Plain => write!(source, "{c}"),
            Glyph::Slot(slot) => write!(source, "\\symbol{{{slot}}}"),
            Glyph::Accented { accent, letter: 'i' } => write!(source, "\\{accent}{{\\i}}"),
            Glyph::Accented { accent, letter } => write!(source, "\\{accent}{{{letter}}}"),
            Glyph::Subscript(digit) => {
                let mut digits = digit.to_string();
                while let Some(Glyph::Subscript(digit)) = rest.peek().copied().map(glyph) {
                    digits += &digit.to_string();
                    rest.next();
                }
                write!(source, "$_{{{digits}}}$")
            }
            Glyph::Math(formula, _) => write!(source, "${formula}$"),
            Glyph::Missing => write!(source, "$\\langle$U+{:04X}$\\rangle$", u32::from(c)),
        };
        previous = c;
    }
    source
}
