//! The text that a target gets, and how its answer is compared.

use lamcheck_semantics::{Constant, Dialect, Kind, Notation, Outcome, Sexp, Term, stack};

use super::{Prints, Profile};

/// What a program must do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expectation {
    /// What it prints before its result.
    pub output: String,
    /// Its value as its dialect writes it, or `None` if it must fail.
    pub value: Option<String>,
}

impl Expectation {
    /// The expectation of `output` and then `value`.
    #[doc(hidden)]
    pub fn new(output: &str, value: Option<&str>) -> Expectation {
        Expectation { output: output.to_owned(), value: value.map(str::to_owned) }
    }

    pub(crate) fn of(outcome: &Outcome, notation: Notation) -> Expectation {
        Expectation {
            output: outcome.output.clone(),
            value: outcome.result.as_ref().ok().map(|value| notation.write(value)),
        }
    }

    /// The whole of the right answer.
    pub fn text(&self) -> String {
        self.value.as_ref().map_or("an error".to_owned(), |value| format!("{}{value}", self.output))
    }

    /// Whether `answer` is right: the same output, and then the same value in any spelling.
    pub(super) fn is_met_by(&self, answer: &str, dialect: Dialect) -> bool {
        let Some((expected, actual)) = self.value.as_ref().zip(answer.strip_prefix(&self.output))
        else {
            return false;
        };
        let read = |text: &str| {
            // A normaliser may make names such as `x#1`, which no program could have had.
            let is_odd = |c: char| dialect == Dialect::Lambda && "#$@%!?~^*&".contains(c);
            let text: String = text
                .chars()
                .map(|c| if is_odd(c) { format!("_{}_", u32::from(c)) } else { c.into() })
                .collect();
            dialect.read_value(&text).ok().filter(|value| !value.is_vast())
        };
        expected == actual.trim()
            || read(expected)
                .zip(read(actual))
                .is_some_and(|(a, b)| a.means_same(&b) || nearly(&a, &b))
    }
}

/// Whether two values differ at most in the last digits of their floats, as printed ones may.
fn nearly(a: &Term, b: &Term) -> bool {
    match (a.kind(), b.kind()) {
        (Kind::Const(Constant::Number(a)), Kind::Const(Constant::Number(b)))
            if let Some((a, b)) = a.as_float().zip(b.as_float()) =>
        {
            (a - b).abs() <= 1e-5 * a.abs().max(1.0)
        }
        (Kind::Pair(a), Kind::Pair(b)) => {
            stack::guard(|| nearly(&a[0], &b[0]) && nearly(&a[1], &b[1]))
        }
        _ => a == b,
    }
}

/// The line that follows case `position` of a batch. It is an integer, which any target can write.
fn marker(position: usize) -> String {
    (7_300_000 + position).to_string()
}

impl Profile {
    /// What the target is given for `source` alone. Text that does not read is passed on as it is.
    pub(super) fn alone(&self, source: &str) -> String {
        self.with_prelude(&self.program(source, None).unwrap_or_else(|| format!("{source}\n")))
    }

    /// What it is given for several `sources` at once.
    pub(super) fn batch(&self, sources: &[&str]) -> String {
        let case = |(i, source): (usize, &&str)| {
            let end = if self.prints == Prints::Output {
                format!("(write {})\n(newline)\n", marker(i))
            } else {
                String::new()
            };
            self.program(source, Some(i)).unwrap_or_default() + &end
        };
        self.with_prelude(&sources.iter().enumerate().map(case).collect::<String>())
    }

    fn with_prelude(&self, programs: &str) -> String {
        let separator =
            if self.prelude.is_empty() || self.prelude.ends_with('\n') { "" } else { "\n" };
        let ours = |word: &str| {
            self.rename.iter().find(|(ours, _)| ours == word).map(|(_, theirs)| theirs.clone())
        };
        format!("{}{separator}{}", self.prelude, respelled(programs, ours))
    }

    fn program(&self, source: &str, position: Option<usize>) -> Option<String> {
        let program = self.dialect.read(source).ok()?;
        if !self.dialect.is_lisp() {
            let term = &program.expressions.last()?.term;
            let notation = Notation::new(self.dialect).with_ascii(self.dialect == Dialect::Lambda);
            // Printing and reading renames any binder that would hide a built-in.
            let spelled = self
                .dialect
                .read_term(&notation.print(Some(term).filter(|term| !term.is_vast())?))
                .ok()?;
            return Some(
                if self.dialect == Dialect::Lambda {
                    plainly(&spelled)
                } else {
                    notation.print(&spelled)
                } + "\n",
            );
        }
        let data = Sexp::read_all(source, self.dialect).ok()?;
        let mut forms: Vec<_> =
            data.iter().map(|form| form.display(self.dialect).to_string()).collect();
        if self.prints == Prints::Value {
            return Some(forms.join(" ") + "\n");
        }
        let last = forms.pop()?;
        let text = format!(
            "{}(write {last})\n(newline)\n",
            forms.iter().map(|form| format!("{form}\n")).collect::<String>()
        );
        // Each case of a batch has its own top-level names.
        let defined: Vec<_> = program
            .expressions
            .iter()
            .filter(|e| e.is_definition)
            .filter_map(|e| e.term.children().next())
            .collect();
        let is_defined = |word: &str| {
            defined.iter().any(|target| matches!(target.kind(), Kind::Global(global) if global.name.as_str() == word))
        };
        Some(respelled(&text, |word| {
            position
                .filter(|_| is_defined(word))
                .map(|position| format!("{word}{}", marker(position)))
        }))
    }

    /// A target's output without prompts, and in our words.
    pub(super) fn cleaned(&self, output: &str) -> String {
        let bare = self
            .prompts
            .iter()
            .fold(output.to_owned(), |text, prompt| prompt.0.replace_all(&text, "").into_owned());
        respelled(&bare, |word| {
            self.rename.iter().find(|(_, theirs)| theirs == word).map(|(ours, _)| ours.clone())
        })
    }

    /// The answers in the output of a batch, as far as they go.
    pub(super) fn answers<'a>(&self, output: &'a str) -> Vec<&'a str> {
        if self.prints == Prints::Value {
            return output.lines().filter(|line| !line.trim().is_empty()).collect();
        }
        let (mut answers, mut rest) = (Vec::new(), output);
        while let Some((answer, after)) = rest.split_once(&format!("{}\n", marker(answers.len()))) {
            answers.push(answer);
            rest = after;
        }
        answers
    }
}

/// `text` with each word outside a string replaced by its `image`, if it has one.
fn respelled(text: &str, image: impl Fn(&str) -> Option<String>) -> String {
    let (mut result, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let is_break = |c: char| c.is_whitespace() || "()'`,@\"\\.".contains(c);
        let length = match first {
            '"' => {
                let mut escaped = false;
                let closes = |c: char| {
                    let closes = c == '"' && !escaped;
                    escaped = c == '\\' && !escaped;
                    closes
                };
                rest[1..].find(closes).map_or(rest.len(), |at| at + 2)
            }
            _ if is_break(first) => first.len_utf8(),
            _ => rest.find(is_break).unwrap_or(rest.len()),
        };
        let word;
        (word, rest) = rest.split_at(length);
        result += image(word).as_deref().unwrap_or(word);
    }
    result
}

/// A `lambda` term with every parenthesis that a simple parser might want.
fn plainly(term: &Term) -> String {
    let operand =
        |term: &Term| if term.size() == 1 { plainly(term) } else { format!("({})", plainly(term)) };
    stack::guard(|| match term.kind() {
        Kind::Abs(binder) => format!("\\{}.{}", binder.params[0], plainly(&binder.body)),
        Kind::App(operator, operands) if matches!(operator.kind(), Kind::App(inner, _) if inner.as_primitive().is_none()) =>
        {
            format!("{} {}", plainly(operator), operand(&operands[0]))
        }
        Kind::App(operator, operands) => format!("{} {}", operand(operator), operand(&operands[0])),
        Kind::Let(bound, binder) => format!(
            "let {} = {} in {}",
            binder.params[0],
            operand(&bound[0]),
            plainly(&binder.body)
        ),
        Kind::If(_, [guard, yes, no]) => {
            format!("if {} then {} else {}", operand(guard), operand(yes), operand(no))
        }
        _ => Notation::default().print(term),
    })
}
