//! The `primal` dialect: fully parenthesised, with names of one letter.
//!
//! ```text
//! term ::= letter  |  numeral  |  "(" "λ" letter term ")"  |  "(" term term ")"
//! ```

use lamcheck_text::{MAX_NESTING, MAX_WORDS};

use crate::dialect::printout::Printout;
use crate::number::Literal;
use crate::{Binder, Constant, Dialect, Expression, Few, Kind, Name, NameSet, Number, Primitive};
use crate::{Program, Remark, Scope, Span, Template, Term, pasted, stack};

type Read<T> = Result<T, Box<Remark>>;

fn is_letter(c: char) -> bool {
    // A ligature is two letters.
    let is_one = || pasted::typed(c.encode_utf8(&mut [0; 4])).chars().count() == 1;
    c.is_alphabetic() && !crate::dialect::lambda::is_lambda(c) && is_one()
}

pub(crate) fn can_spell(name: Name) -> bool {
    name.as_str().chars().count() == 1
}

/// Letters for renamed binders: Latin first, and then the rest of Unicode's.
pub(crate) fn letters() -> impl Iterator<Item = Name> {
    let letters = ('a'..='z').chain('α'..=char::MAX).filter(|c| is_letter(*c));
    letters.map(|c| Name::new(c.encode_utf8(&mut [0; 4])))
}

pub(crate) fn words_written_by(kind: &Kind) -> NameSet {
    match kind {
        Kind::Const(Constant::Primitive(primitive)) => NameSet::of(Name::new(primitive.name())),
        _ => NameSet::default(),
    }
}

pub(crate) fn read(source: &str) -> Read<Program> {
    Reader::new(source).program()
}

/// Reads one term in the scope of `bound`.
pub(crate) fn read_within(source: &str, bound: &[Name]) -> Read<Term> {
    let mut reader = Reader::new(source);
    bound.iter().for_each(|name| reader.bound.bind(*name, ()));
    let term = reader.term()?;
    if reader.peek().is_some() { Err(reader.expected("the end of the term")) } else { Ok(term) }
}

pub(crate) fn read_each_line(source: &str) -> Read<Vec<Program>> {
    let (mut reader, mut programs) = (Reader::new(""), Vec::new());
    for line in source.split_inclusive('\n') {
        reader.source = &source[..reader.source.len() + line.len()];
        programs.extend(Some(reader.program()?).filter(|read| !read.expressions.is_empty()));
    }
    Ok(programs)
}

struct Reader<'a> {
    source: &'a str,
    at: usize,
    nesting: usize,
    words: usize,
    bound: Scope<()>,
}

impl Reader<'_> {
    fn new(source: &str) -> Reader<'_> {
        Reader { source, at: 0, nesting: 0, words: 0, bound: Scope::default() }
    }

    fn program(&mut self) -> Read<Program> {
        let mut program = Program::default();
        while self.peek().is_some() {
            let term = self.term()?;
            program.expressions.push(Expression { span: term.span(), term, is_definition: false });
        }
        Ok(program)
    }

    /// The next character that is not white space or in a comment.
    fn peek(&mut self) -> Option<char> {
        loop {
            let rest = self.source[self.at..]
                .trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            self.at = self.source.len() - rest.len();
            if !rest.starts_with(';') {
                return rest.chars().next();
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> Option<&str> {
        let (length, start) = (self.peek().filter(|c| wanted(*c))?.len_utf8(), self.at);
        self.at += length;
        Some(&self.source[start..self.at])
    }

    fn letter(&mut self) -> Option<Name> {
        self.take(is_letter).map(|letter| Name::new(&pasted::typed(letter)))
    }

    fn expected(&mut self, what: &str) -> Box<Remark> {
        match self.peek() {
            Some(c) => {
                Remark::new(Span::new(self.at..self.at + c.len_utf8()), format!("expected {what}"))
            }
            None => {
                let end = self.source.trim_end().len();
                Remark::unfinished(
                    Span::new(end..end),
                    format!("expected {what}, found nothing more"),
                )
            }
        }
    }

    fn term(&mut self) -> Read<Term> {
        self.peek();
        let start = self.at;
        let kind = if let Some(name) = self.letter() {
            self.variable(name)
        } else if self.take(|c| c == '(').is_some() {
            if self.nesting >= MAX_NESTING {
                return Err(Remark::too_deep(Span::new(start..self.at)));
            }
            self.nesting += 1;
            let kind = stack::guard(|| self.compound())?;
            self.nesting -= 1;
            kind
        } else {
            self.at += self.source[start..].bytes().take_while(u8::is_ascii_digit).count();
            match Number::parse(&self.source[start..self.at], 10) {
                Literal::Real(number) => Kind::Const(number.into()),
                Literal::TooLong => {
                    return Err(Remark::too_many_digits(
                        Span::new(start..self.at),
                        Number::MAX_DIGITS,
                    ));
                }
                _ => return Err(self.expected("a letter, a numeral or `(`")),
            }
        };
        self.words += 1;
        match self.words > MAX_WORDS {
            true => Err(Remark::too_many_words(Span::new(start..self.at), MAX_WORDS)),
            false => Ok(Term::new(kind, Span::new(start..self.at))),
        }
    }

    /// A name that is not bound is looked up in the primal environ.
    fn variable(&self, name: Name) -> Kind {
        match (name.as_str(), Primitive::named(Dialect::Primal, name)) {
            _ if self.bound.get(name).is_some() => Kind::Var(name),
            (letter @ ("K" | "H"), _) => {
                Template::Choose { first: letter == "K" }.fill(&[], Span::default()).kind().clone()
            }
            (_, Some(primitive)) => Kind::Const(primitive.into()),
            (_, None) => Kind::Var(name),
        }
    }

    fn compound(&mut self) -> Read<Kind> {
        let kind = if self.take(|c| c == '\\' || crate::dialect::lambda::is_lambda(c)).is_some() {
            let Some(param) = self.letter() else {
                return Err(self.expected("a letter"));
            };
            let depth = self.bound.depth();
            self.bound.bind(param, ());
            let body = self.term()?;
            self.bound.unwind(depth);
            Kind::Abs(Binder::plain(param, body))
        } else {
            Kind::App(self.term()?, Few::one(self.term()?))
        };
        match self.take(|c| c == ')') {
            Some(_) => Ok(kind),
            None => Err(self
                .expected("`)`")
                .help("a name is one letter, and a call has one operand: ((fa)b)")),
        }
    }
}

pub(crate) fn print(term: &Term, printout: &mut Printout) {
    let start = printout.text.len();
    stack::guard(|| match term.kind() {
        Kind::Const(Constant::Number(number)) => {
            let after_numeral = printout.text.ends_with(|c: char| c.is_ascii_digit());
            printout.text += &format!("{}{number}", if after_numeral { " " } else { "" });
        }
        Kind::Var(name) => printout.text += name.as_str(),
        Kind::Const(Constant::Primitive(primitive)) => printout.text += primitive.name(),
        Kind::Abs(_) | Kind::App(..) => {
            printout.text.push('(');
            for param in term.kind().binder().iter().flat_map(|binder| binder.params.iter()) {
                printout.text.extend([printout.symbols.pick("λ", "\\"), param.as_str()]);
            }
            term.children().for_each(|child| print(child, printout));
            printout.text.push(')');
        }
        _ => crate::dialect::scheme::print(term, printout),
    });
    printout.note(term, start);
}
