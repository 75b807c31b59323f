//! The text that a target gets, and the answers in the text that it gives back.

use lamcheck_semantics::{Dialect, Kind, Notation, Sexp, Term, stack};

use super::{Habits, Prints, Profile};

impl Prints {
    /// The procedures with which a program gives its own result.
    #[doc(hidden)]
    pub const PROCEDURES: [&str; 2] = ["write", "newline"];
}

/// The line that follows case `position` of a batch. It is an integer, which any target can write.
fn marker(position: usize) -> String {
    (7_300_000 + position).to_string()
}

impl Profile {
    /// What the target is given for `source` alone. Text that does not read is passed on as it is.
    pub(super) fn alone(&self, source: &str, habits: Habits) -> String {
        self.with_prelude(
            &self.program(source, None, habits).unwrap_or_else(|| format!("{source}\n")),
        )
    }

    /// What it is given for several `sources` at once.
    pub(super) fn batch(&self, sources: &[&str], habits: Habits) -> String {
        let case = |(i, source): (usize, &&str)| {
            let end = if self.prints == Prints::Output {
                format!("(write {})\n(newline)\n", marker(i))
            } else {
                String::new()
            };
            self.program(source, Some(i), habits).unwrap_or_default() + &end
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

    fn program(&self, source: &str, position: Option<usize>, habits: Habits) -> Option<String> {
        let program = self.dialect.read(source).ok()?;
        let source = &self.dialect.portable(&program, source)?;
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
        let mut forms: Vec<_> = data
            .iter()
            .map(|form| form.display(self.dialect))
            .map(|form| if habits.spells_quotes { format!("{form:#}") } else { form.to_string() })
            .collect();
        if self.prints == Prints::Value {
            return Some(forms.join(" ") + "\n");
        }
        // A definition is no expression, and has no value to write.
        let last =
            if program.expressions.last()?.is_definition { "0".to_owned() } else { forms.pop()? };
        let text = format!(
            "{}(write {last})\n(newline)\n",
            forms.iter().map(|form| format!("{form}\n")).collect::<String>()
        );
        // Each case of a batch has its own top-level names.
        let is_defined = |word: &str| program.defined_names().any(|name| name.as_str() == word);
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
