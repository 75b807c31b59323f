//! The text that a target gets, and the answers in the text that it gives back.

use std::sync::LazyLock;

use lamcheck_harness::{
    End, Expectation, LIKE_AN_ERROR, Pattern, Protocol, Reply, between_markers, marker,
};
use lamcheck_semantics::{Dialect, Kind, Mention, Notation, Sexp, Term, stack};
use regex_lite::{Captures, Regex};

use super::{Habit, Prints, Profile};

impl Prints {
    /// The procedures with which a program gives its own result.
    #[doc(hidden)]
    pub const PROCEDURES: [&str; 2] = ["write", "newline"];
}

impl Profile {
    fn with_prelude(&self, programs: &str) -> String {
        let separator =
            if self.prelude.is_empty() || self.prelude.ends_with('\n') { "" } else { "\n" };
        format!("{}{separator}{}", self.prelude, self.in_their_words(programs))
    }

    pub(crate) fn in_their_words(&self, text: &str) -> String {
        respelled(text, self.dialect, |word| match self.word_for(word) {
            ",@" => Some(format!("{}@", self.word_for(","))),
            theirs => Some(theirs.to_owned()),
        })
    }

    pub(crate) fn in_our_words(&self, text: &str) -> String {
        respelled(text, self.dialect, |word| {
            self.rename.iter().find(|(_, theirs)| theirs == word).map(|(ours, _)| ours.clone())
        })
    }

    /// The lines that make the target print the value of `expression`.
    fn showing(&self, expression: &str) -> String {
        match self.prints {
            Prints::Value => format!("{expression}\n"),
            _ if self.is_used_to(Habit::NoNewline) => format!("(write {expression})\n"),
            _ => format!("(write {expression})\n(newline)\n"),
        }
    }

    fn program(&self, source: &str, position: Option<usize>) -> Option<String> {
        let program = self.dialect.read(source).ok()?;
        let source = &self.dialect.portable(&program, source)?;
        if !self.dialect.is_lisp() {
            let term = &program.expressions.last()?.term;
            let notation = Notation::new(self.dialect).with_ascii(self.dialect == Dialect::Lambda);
            // Printing and reading renames any binder that would hide a built-in.
            let printed = notation.print(Some(term).filter(|term| !term.is_vast())?);
            let spelled = self.dialect.read_term(&printed).ok()?;
            return Some(match self.dialect {
                Dialect::Lambda => plainly(&spelled) + "\n",
                _ => notation.print(&spelled) + "\n",
            });
        }
        let is_short = |word: &str| {
            !self.is_used_to(if word == "quote" { Habit::LongQuote } else { Habit::LongQuasiquote })
        };
        let data = Sexp::read_all(source, self.dialect).ok()?;
        let mut forms: Vec<_> = data
            .iter()
            .map(|form| form.abbreviating(self.dialect, &is_short).to_string())
            .collect();
        // A definition is no expression, and has no value to write.
        let is_written = self.prints == Prints::Output;
        let last = match is_written && program.expressions.last()?.is_definition {
            true => "0".to_owned(),
            false => forms.pop()?,
        };
        if is_written && !forms.is_empty() && self.is_used_to(Habit::EchoesDefinitions) {
            forms.push("(newline)".to_owned());
        }
        let end = if self.is_used_to(Habit::OneLineAProgram) { " " } else { "\n" };
        let text =
            forms.into_iter().map(|form| form + end).collect::<String>() + &self.showing(&last);
        // Each case of a batch has its own top-level names.
        let is_defined = |word: &str| program.defined_names().any(|name| name.as_str() == word);
        Some(respelled(&text, self.dialect, |word| {
            position
                .filter(|_| is_defined(word))
                .map(|position| format!("{word}{}", marker(position)))
        }))
    }

    /// Whether `line` reads as a value.
    pub(crate) fn is_datum(&self, line: &str) -> bool {
        self.dialect.read_value(line).is_ok_and(|value| {
            let is_one = !matches!(value.kind(), Kind::Seq(_));
            is_one
                && value.free().is_empty()
                && (value.kind().binder().is_some() || !value.mentions(Mention::Redex))
        })
    }

    /// `output` without what the target has said of the forms of `source` before the last.
    fn last_answer(&self, output: String, source: &str, expected: &Expectation) -> String {
        let echoes = self.prints == Prints::Value || self.is_used_to(Habit::EchoesDefinitions);
        let has_several =
            || self.dialect.read(source).is_ok_and(|program| program.expressions.len() > 1);
        match output.trim_end().rsplit_once('\n') {
            Some((_, last))
                if echoes
                    && expected.output.is_empty()
                    && has_several()
                    && (self.accepts(expected, last) || !self.is_complaint(&output)) =>
            {
                last.to_owned()
            }
            _ => output,
        }
    }
}

impl Protocol for Profile {
    /// Text that does not read is passed on as it is.
    fn alone(&self, source: &str) -> String {
        self.with_prelude(&self.program(source, None).unwrap_or_else(|| format!("{source}\n")))
    }

    fn batch(&self, sources: &[&str]) -> String {
        let mark = |position| match self.dialect.is_lisp() {
            true => self.showing(&marker(position)),
            false => String::new(),
        };
        let case = |(i, source)| self.program(source, Some(i)).unwrap_or_default() + &mark(i + 1);
        let cases: String = sources.iter().copied().enumerate().map(case).collect();
        self.with_prelude(&(mark(0) + &cases))
    }

    fn is_batched(&self) -> bool {
        !self.is_used_to(Habit::OneProgramARun)
    }

    fn has_markers(&self) -> bool {
        self.dialect.is_lisp()
    }

    fn answers<'a>(&self, output: &'a str) -> (Vec<&'a str>, Option<&'a str>) {
        if !self.dialect.is_lisp() {
            return (output.lines().filter(|line| !line.trim().is_empty()).collect(), None);
        }
        between_markers(output)
    }

    fn cleaned(&self, output: &str) -> String {
        let bare = Pattern::removed(&self.prompts, output);
        if self.is_used_to(Habit::Constructors) { without_constructors(&bare) } else { bare }
    }

    fn without_habits(&self, reply: Reply, source: &str, expected: &Expectation) -> Reply {
        let is_usual = expected.value.is_some() && self.is_used_to(Habit::AlwaysFails);
        let end =
            if is_usual && matches!(reply.end, End::Failure(_)) { End::Success } else { reply.end };
        Reply::new(self.last_answer(reply.output, source, expected), reply.errors, end)
    }

    fn is_complaint(&self, text: &str) -> bool {
        self.errors.iter().any(|pattern| pattern.is_in(text)) || LIKE_AN_ERROR.is_match(text)
    }

    fn accepts(&self, expected: &Expectation, answer: &str) -> bool {
        self.accepts_answer(expected, answer)
    }
}

/// `text` with `x` for each `Name(x)` and `Name(field=x)`, unless that tells of an error.
fn without_constructors(text: &str) -> String {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"\b[A-Z][A-Za-z]*\((\w+=)?|[()]").expect("the pattern is well formed")
    });
    let mut is_dropped = Vec::new();
    let image = |found: &Captures| {
        let token = &found[0];
        let drops = match token {
            ")" => is_dropped.pop().unwrap_or(false),
            _ => *is_dropped.push_mut(token != "(" && !LIKE_AN_ERROR.is_match(token)),
        };
        if drops { String::new() } else { token.to_owned() }
    };
    TOKEN.replace_all(text, image).into_owned()
}

/// `text` with each word or sign outside a string replaced by its `image`, if it has one.
pub(crate) fn respelled(
    text: &str,
    dialect: Dialect,
    image: impl Fn(&str) -> Option<String>,
) -> String {
    let (mut result, mut rest) = (String::new(), text);
    // In a Lisp, a dot may be part of a number or a name.
    let is_break =
        |c: char| c.is_whitespace() || "()'`,\"\\".contains(c) || c == '.' && !dialect.is_lisp();
    while let Some(first) = rest.chars().next() {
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
            _ if rest.starts_with(",@") => 2,
            // A character may be any sign, or have a name.
            '#' if let Some(c) = rest.strip_prefix("#\\").and_then(|name| name.chars().next())
                && dialect == Dialect::Scheme =>
            {
                let start = 2 + c.len_utf8();
                let name = if c.is_alphabetic() { &rest[start..] } else { "" };
                start + name.find(is_break).unwrap_or(name.len())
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
