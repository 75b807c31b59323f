//! Reads `lambda` source.
//!
//! ```text
//! program ::= item (";" item)*
//! item    ::= name "=" term  |  name "/"  |  term  |  (nothing)
//! term    ::= "let" name "=" term (";" name "=" term)* ";"? "in" term
//!          |  "if" term "then" term "else" term
//!          |  atom* λ name+ "." term  |  atom+
//! atom    ::= name  |  numeral  |  "(" term ")"
//! ```

use rustc_hash::FxHashMap;

use lamcheck_text::MAX_NESTING;

use super::BUILT_INS;
use super::lexer::{Lexeme, Token, lex};
use super::slips::Slips;
use crate::dialect::capture::BinderRenamer;
use crate::number::Literal;
use crate::{Binder, Dialect, Expression, Few, Kind, Name, NameSet, Number, Program};
use crate::{Remark, Scope, Span, Term, Truth, stack};

type Read<T> = Result<T, Box<Remark>>;

pub(crate) fn read(source: &str) -> Read<Program> {
    if source.starts_with("#lang ") {
        return Err(Remark::new(Span::new(0..5), "`#lang` starts a Scheme program"));
    }
    Reader::new(source, &lex(source)?).program()
}

/// Reads one term in the scope of `bound`.
pub(crate) fn read_within(source: &str, bound: &[Name]) -> Read<Term> {
    let lexemes = lex(source)?;
    let mut reader = Reader::new(source, &lexemes);
    bound.iter().for_each(|name| reader.bound.bind(*name, ()));
    reader.names_numerals = bound.iter().any(|name| name.as_str().starts_with(char::is_numeric));
    let term = reader.term()?;
    reader.expect(Token::End, "the end of the term").map(|()| term)
}

pub(crate) fn read_each_line(source: &str) -> Read<Vec<Program>> {
    let lexemes = lex(source)?;
    let lines = lexemes.chunk_by(|_, next| !next.after_newline);
    let (mut programs, mut defined) = (Vec::new(), NameSet::default());
    for line in lines {
        let mut program = Reader::new(source, line).program()?;
        program.warn_of_lost_definitions(&defined);
        if let [Lexeme { token: Token::Name(name), .. }, Lexeme { token: Token::Equals, .. }, ..] =
            line
        {
            defined.insert(*name);
        }
        programs.push(program);
    }
    Ok(programs)
}

#[derive(Default)]
struct Reader<'a> {
    source: &'a str,
    unread: &'a [Lexeme],
    /// The span of the last token read.
    previous: Span,
    bound: Scope<()>,
    /// Definitions are abbreviations: each is written out where it is used.
    definitions: FxHashMap<Name, Term>,
    /// Whether any numeral is a name.
    names_numerals: bool,
    slips: Slips,
    /// Where a run of `let`s starts, if the next term goes on with it.
    first_let: Option<Span>,
    renamer: BinderRenamer,
    nesting: usize,
    /// How many brackets are open: `(`, `let` before its `in`, and `if` before its `else`.
    brackets: usize,
    /// The first unindented line that continues an application outside all brackets.
    run_on: Option<Span>,
    /// The indentation of the first line, which counts as none: pasted text is often all indented.
    margin: usize,
}

/// How many characters stand before byte `at` on its line.
fn indent_at(source: &str, at: usize) -> usize {
    source[..at].chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count()
}

impl<'a> Reader<'a> {
    fn new(source: &'a str, unread: &'a [Lexeme]) -> Self {
        let margin = unread.first().map_or(0, |first| indent_at(source, first.span.range().start));
        Reader {
            source,
            unread,
            margin,
            renamer: BinderRenamer::new(Dialect::Lambda),
            ..Reader::default()
        }
    }

    fn program(mut self) -> Read<Program> {
        let mut program = Program::default();
        while self.peek(0) != Token::End {
            match (self.peek(0), self.peek(1)) {
                (Token::Semicolon, _) => {}
                (Token::Name(name), Token::Equals) => self.definition(name)?,
                (Token::Numeral, Token::Equals) => self.definition(Name::new(self.text()))?,
                (Token::Name(name), Token::Slash) => self.declaration(name)?,
                _ => program.expressions.push(self.expression()?),
            }
            if self.peek(0) != Token::End {
                self.expect(Token::Semicolon, "`;` or the end of the input")?;
            }
        }
        let help = match self.definitions.is_empty() {
            true => {
                "if each line is a term, pass --each-line or end each with `;`; if not, indent it"
            }
            false => {
                "end each definition and each term with `;`; if this line goes on from the last, indent it"
            }
        };
        let run_on = |span| {
            *Remark::new(span, "this line is read as an operand of the line before it").help(help)
        };
        program.warnings = self.run_on.map(run_on).into_iter().chain(self.slips.warnings).collect();
        Ok(program)
    }

    fn definition(&mut self, name: Name) -> Read<()> {
        let start = self.advance();
        self.advance();
        let Expression { term, .. } = self.expression()?;
        self.definitions.insert(name, term);
        self.names_numerals |= name.as_str().starts_with(char::is_numeric);
        self.slips.note_defined(name, start);
        Ok(())
    }

    /// `x/` says that from here on `x` is a free variable.
    fn declaration(&mut self, name: Name) -> Read<()> {
        if BUILT_INS.constant(name).is_some() || BUILT_INS.keywords().contains(&name) {
            let message = format!("the built-in name `{name}` cannot be a free variable");
            return Err(Remark::new(self.span(), message).help("choose another name"));
        }
        self.advance();
        self.advance();
        self.definitions.remove(&name);
        self.slips.note_declared(name);
        Ok(())
    }

    fn expression(&mut self) -> Read<Expression> {
        let start = self.span();
        let mut term = self.term()?;
        self.slips.note_item(&term);
        if !self.definitions.is_empty() {
            let written_out = term.substitute(|name| self.definitions.get(&name).cloned());
            term = self.renamer.rename(&written_out);
        }
        Ok(Expression { term, span: start.to(self.previous), is_definition: false })
    }

    fn term(&mut self) -> Read<Term> {
        if self.nesting >= MAX_NESTING {
            return Err(Remark::too_deep(self.span()));
        }
        self.nesting += 1;
        let term = stack::guard(|| match self.peek(0) {
            Token::Let => self.let_in(),
            _ if self.at_keyword(BUILT_INS.if_) => self.conditional(),
            _ => self.application(),
        });
        self.nesting -= 1;
        term
    }

    fn bracketed_term(&mut self) -> Read<Term> {
        self.brackets += 1;
        let term = self.term();
        self.brackets -= 1;
        term
    }

    #[inline(never)]
    fn let_in(&mut self) -> Read<Term> {
        let (mut start, outside) = (self.advance(), self.bound.depth());
        let (mut bindings, first) = (Vec::new(), self.first_let.take().unwrap_or(start));
        loop {
            let name = self.name("a name to bind")?;
            let help = "`let` binds one name, and is not recursive: write `let f = λx. t in …`";
            self.expect(Token::Equals, "`=`").map_err(|remark| remark.help(help))?;
            bindings.push((start, name, self.bracketed_term()?));
            self.slips.note_let(name, start, first);
            self.bound.bind(name, ());
            if !self.eat(Token::Semicolon) || self.peek(1) != Token::Equals {
                break;
            }
            start = self.span();
        }
        if !self.eat(Token::In) {
            let help = "a definition at the top level has no `let`: write `name = term;`";
            return Err(self.expected("`in`").help(help));
        }
        self.first_let = (self.peek(0) == Token::Let).then_some(first);
        let body = self.term()?;
        self.bound.unwind(outside);
        Ok(bindings.into_iter().rfold(body, |body, (start, name, bound)| {
            self.node(start, Kind::Let(Few::one(bound), Binder::plain(name, body)))
        }))
    }

    #[inline(never)]
    fn conditional(&mut self) -> Read<Term> {
        let start = self.advance();
        let guard = self.bracketed_term()?;
        self.expect_keyword(BUILT_INS.then)?;
        let yes = self.bracketed_term()?;
        self.expect_keyword(BUILT_INS.else_)?;
        let no = self.term()?;
        Ok(self.node(start, Kind::If(Truth::Boolean, [guard, yes, no])))
    }

    #[inline(never)]
    fn abstraction(&mut self) -> Read<Term> {
        let outside = self.bound.depth();
        let mut params = vec![(self.advance(), self.name("a parameter")?)];
        while let Token::Name(name) = self.peek(0) {
            params.push((self.advance(), name));
        }
        // `λxλy. x` needs only its last dot.
        if self.peek(0) != Token::Lambda {
            self.expect(Token::Dot, "`.` or `->` after the parameters")?;
        }
        params.iter().for_each(|(_, name)| self.bound.bind(*name, ()));
        let body = self.term()?;
        self.bound.unwind(outside);
        Ok(params.into_iter().rfold(body, |body, (start, name)| {
            self.node(start, Kind::Abs(Binder::plain(name, body)))
        }))
    }

    fn application(&mut self) -> Read<Term> {
        let start = self.span();
        let mut term = self.operand()?;
        while self.at_operand() {
            self.note_run_on();
            let operand = self.operand()?;
            term = self.node(start, Kind::App(term, Few::one(operand)));
        }
        Ok(term)
    }

    fn at_operand(&self) -> bool {
        use Token::{Lambda, Let, Name, Numeral, Open};
        matches!(self.peek(0), Name(_) | Numeral | Open | Lambda | Let)
            && !self.at_keyword(BUILT_INS.then)
            && !self.at_keyword(BUILT_INS.else_)
    }

    fn note_run_on(&mut self) {
        let starts_line = self.unread.first().is_some_and(|next| next.after_newline);
        let indent = || indent_at(self.source, self.span().range().start);
        if starts_line && self.brackets == 0 && self.run_on.is_none() && indent() <= self.margin {
            self.run_on = Some(self.span());
        }
    }

    fn operand(&mut self) -> Read<Term> {
        match self.peek(0) {
            Token::Lambda => self.abstraction(),
            Token::Open => {
                let open = self.advance();
                let term = self.bracketed_term()?;
                if self.eat(Token::Close) { Ok(term) } else { Err(self.unclosed(open)) }
            }
            _ => self.word(),
        }
    }

    #[inline(never)]
    fn word(&mut self) -> Read<Term> {
        if self.peek(0) == Token::Let || self.at_keyword(BUILT_INS.if_) {
            let message = format!("this `{}` is an operand, so it needs parentheses", self.text());
            return Err(Remark::new(self.span(), message)
                .help("put it in parentheses, or end the term before it with `;`"));
        }
        let kind = match self.peek(0) {
            Token::Name(name) if self.is_rebound(name) => Kind::Var(name),
            Token::Name(name) if self.at_operand() => {
                BUILT_INS.constant(name).map(Kind::Const).unwrap_or_else(|| {
                    self.slips.note_free(name, self.span());
                    Kind::Var(name)
                })
            }
            Token::Numeral if self.names_numerals && self.is_rebound(Name::new(self.text())) => {
                Kind::Var(Name::new(self.text()))
            }
            Token::Numeral => match Number::parse(self.text(), 10) {
                Literal::Real(number) => Kind::Const(number.into()),
                _ => return Err(Remark::too_many_digits(self.span(), Number::MAX_DIGITS)),
            },
            _ => return Err(self.expected("a term")),
        };
        Ok(Term::new(kind, self.advance()))
    }

    fn name(&mut self, role: &str) -> Read<Name> {
        match self.peek(0) {
            Token::Name(name) => {
                self.advance();
                Ok(name)
            }
            Token::Let | Token::In => Err(self.expected(role).help("`let` and `in` are reserved")),
            _ => Err(self.expected(role)),
        }
    }

    fn node(&self, start: Span, kind: Kind) -> Term {
        Term::new(kind, start.to(self.previous))
    }

    fn is_rebound(&self, name: Name) -> bool {
        self.bound.get(name).is_some() || self.definitions.contains_key(&name)
    }

    fn at_keyword(&self, keyword: Name) -> bool {
        self.peek(0) == Token::Name(keyword) && !self.is_rebound(keyword)
    }

    fn expect_keyword(&mut self, keyword: Name) -> Read<()> {
        if self.at_keyword(keyword) {
            self.advance();
            return Ok(());
        }
        Err(self.expected(&format!("`{keyword}`")).help(match self.is_rebound(keyword) {
            true => format!("`{keyword}` is rebound here, so it is an ordinary variable"),
            false => "a conditional is `if t then t else t`, unless you rebind `if`".to_owned(),
        }))
    }

    fn peek(&self, ahead: usize) -> Token {
        self.unread.get(ahead).map_or(Token::End, |lexeme| lexeme.token)
    }

    fn span(&self) -> Span {
        let end = self.previous.range().end;
        self.unread.first().map_or(Span::new(end..end), |lexeme| lexeme.span)
    }

    fn text(&self) -> &'a str {
        &self.source[self.span().range()]
    }

    fn advance(&mut self) -> Span {
        self.previous = self.span();
        self.unread = self.unread.get(1..).unwrap_or_default();
        self.previous
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.peek(0) == token;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, token: Token, description: &str) -> Read<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(description)) }
    }

    #[cold]
    fn expected(&self, description: &str) -> Box<Remark> {
        if self.peek(0) == Token::End {
            return Remark::unfinished(
                self.span(),
                format!("expected {description}, found nothing more"),
            );
        }
        let found: String = self.text().chars().take(40).collect();
        let remark = Remark::new(self.span(), format!("expected {description}, found `{found}`"));
        match self.peek(0) {
            Token::Equals => {
                remark.help("a definition is `name = term;`, with no parameters: is the `;` before this one missing?")
            }
            Token::Dot => remark.help("an abstraction starts with `λ`, `\\` or `lambda`"),
            Token::Close if self.brackets == 0 => remark.help("this `)` closes nothing"),
            _ if self.at_keyword(BUILT_INS.then) && self.is_rebound(BUILT_INS.if_) => {
                remark.help("`if` is rebound here, so it is an ordinary function: write `if a b c`")
            }
            _ => remark,
        }
    }

    #[cold]
    fn unclosed(&self, open: Span) -> Box<Remark> {
        let (message, help) = ("this `(` is never closed", "add the missing `)`");
        match self.peek(0) {
            Token::End => Remark::unfinished(open, message).help(help),
            Token::Semicolon => Remark::new(open, message).help(help),
            _ => self.expected("`)`"),
        }
    }
}
