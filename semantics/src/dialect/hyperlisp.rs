//! The `hyperlisp` dialect: the Hyper-Pure LISP of Henderson and Morris's "A Lazy Evaluator".

use crate::dialect::printout::Printout;
use crate::dialect::sexp::{self, Form, Sexp, Writer};
use crate::{
    Assign, Binder, Constant, Datum, Dialect, Expression, Few, Kind, Name, NameSet, Primitive,
    Program, Remark,
};
use crate::{Scope, Style, Term, Truth, stack};

type Read<T> = Result<T, Box<Remark>>;

const DIALECT: Dialect = Dialect::Hyperlisp;
pub(crate) const KEYWORDS: [&str; 5] = ["QUOTE", "IF", "LAMBDA", "LABEL", "FUNARG"];

pub(crate) fn read(source: &str) -> Read<Program> {
    program(&sexp::read(source, DIALECT)?)
}

pub(crate) fn read_each_line(source: &str) -> Read<Vec<Program>> {
    sexp::by_line(source, &sexp::read(source, DIALECT)?)?.into_iter().map(program).collect()
}

/// Reads one term in the scope of `bound`, with the forms that only evaluation makes.
pub(crate) fn read_within(source: &str, bound: &[Name]) -> Read<Term> {
    Lowering { running: true, ..Lowering::default() }
        .under(bound, &sexp::read_one(source, DIALECT)?)
}

/// A value as it is written: data without quotes, or a `LAMBDA`.
pub(crate) fn read_value(source: &str) -> Read<Term> {
    match &sexp::read(source, DIALECT)?[..] {
        [only] if only.items().first().and_then(Sexp::symbol) != Some(Name::new("LAMBDA")) => {
            datum(only)
        }
        _ => DIALECT.read_term(source),
    }
}

fn datum(sexp: &Sexp) -> Read<Term> {
    let (items, end) = match &sexp.form {
        Form::List(items) => (&items[..], Term::constant(Constant::Nil)),
        Form::Dotted(items) => (&items[..items.len() - 1], datum(&items[items.len() - 1])?),
        _ => return atom(sexp).map(Term::constant),
    };
    stack::guard(|| items.iter().try_rfold(end, |rest, item| Ok(Term::cons(datum(item)?, rest))))
}

fn atom(sexp: &Sexp) -> Read<Constant> {
    match &sexp.form {
        Form::Atom(Constant::Symbol(name)) if name.as_str() == "NIL" => Ok(Constant::Nil),
        Form::Atom(symbol @ Constant::Symbol(_)) => Ok(symbol.clone()),
        Form::Atom(Constant::Number(n)) if n.is_exact() && n.is_integer() => Ok(n.clone().into()),
        _ => Err(Remark::new(sexp.span, "expected an atom: a name or an integer")
            .help("build a list with CONS")),
    }
}

fn program(forms: &[Sexp]) -> Read<Program> {
    let expression = |form: &Sexp| {
        Ok(Expression {
            term: Lowering::default().term(form)?,
            span: form.span,
            is_definition: false,
        })
    };
    Ok(Program {
        expressions: forms.iter().map(expression).collect::<Read<_>>()?,
        ..Program::default()
    })
}

fn variable(sexp: &Sexp) -> Read<Name> {
    let reserved = |name: &Name| {
        KEYWORDS.contains(&name.as_str()) || Primitive::named(DIALECT, *name).is_some()
    };
    match sexp.symbol() {
        Some(name) if reserved(&name) => {
            Err(Remark::new(sexp.span, format!("`{name}` is reserved, and is not a variable")))
        }
        Some(name) => Ok(name),
        None => Err(Remark::new(sexp.span, "expected a variable")),
    }
}

#[derive(Default)]
struct Lowering {
    bound: Scope<()>,
    /// Whether `PROG2` and `SETQ` are read, which a `LABEL` unfolds to.
    running: bool,
}

impl Lowering {
    fn term(&mut self, sexp: &Sexp) -> Read<Term> {
        let kind = stack::guard(|| match (sexp.list(), sexp.symbol()) {
            (Some([head, operands @ ..]), _) => self.compound(sexp, head, operands),
            // T and NIL need no QUOTE, unless they are bound.
            (_, Some(name))
                if self.bound.get(name).is_some() || !matches!(name.as_str(), "T" | "NIL") =>
            {
                variable(sexp).map(Kind::Var)
            }
            _ => atom(sexp).map(Kind::Const),
        })?;
        Ok(Term::new(kind, sexp.span))
    }

    fn under(&mut self, names: &[Name], body: &Sexp) -> Read<Term> {
        let depth = self.bound.depth();
        names.iter().for_each(|name| self.bound.bind(*name, ()));
        let body = self.term(body);
        self.bound.unwind(depth);
        body
    }

    fn compound(&mut self, form: &Sexp, head: &Sexp, operands: &[Sexp]) -> Read<Kind> {
        let word = head.symbol().map_or("", Name::as_str);
        let primitive = head.symbol().and_then(|name| Primitive::named(DIALECT, name));
        Ok(match (word, operands) {
            ("QUOTE", [quoted]) => Kind::Const(atom(quoted)?),
            ("IF", [guard, yes, no]) => {
                Kind::If(Truth::Atom, [self.term(guard)?, self.term(yes)?, self.term(no)?])
            }
            ("LAMBDA", [name, body]) => {
                let name = variable(name)?;
                Kind::Abs(Binder::plain(name, self.under(&[name], body)?))
            }
            ("LABEL", [name, body]) => {
                let name = variable(name)?;
                let body = self.under(&[name], body)?;
                // A proof that names a part of a `LABEL` shows it unfolded.
                let value = body.children().next().and_then(|define| define.children().nth(1));
                let value = value.filter(|_| matches!(body.kind(), Kind::Seq(_)));
                Kind::label(name, value.unwrap_or(&body).clone(), form.span)
            }
            ("PROG2", [first, second]) if self.running => {
                Kind::Seq([self.term(first)?, self.term(second)?])
            }
            ("SETQ", [target, value]) if self.running => {
                let parts = [Term::var(variable(target)?), self.term(value)?];
                Kind::Assign(Assign::Define, parts.into_iter().collect())
            }
            ("FUNARG", [body, alist @ ..]) if alist.len() % 2 == 0 => self.funarg(body, alist)?,
            _ if let Some(primitive) = primitive.filter(|p| p.laziness(operands.len()).is_ok()) => {
                Kind::App(
                    Term::constant(primitive),
                    operands.iter().map(|operand| self.term(operand)).collect::<Read<_>>()?,
                )
            }
            _ if primitive.is_some() || KEYWORDS.contains(&word) => {
                return Err(Remark::new(
                    form.span,
                    format!("`{word}` has the wrong number of parts"),
                ));
            }
            (_, [operand]) => Kind::App(self.term(head)?, Few::one(self.term(operand)?)),
            _ => {
                return Err(Remark::new(form.span, "a call has one operand")
                    .help("write ((F A) B), and keywords in capitals"));
            }
        })
    }

    /// The first binding of a name wins, so a later one is read and dropped.
    fn funarg(&mut self, body: &Sexp, alist: &[Sexp]) -> Read<Kind> {
        let (mut seen, mut names, mut values) = (NameSet::default(), Vec::new(), Vec::new());
        for binding in alist.chunks(2) {
            let (name, value) = (variable(&binding[0])?, self.term(&binding[1])?);
            if !seen.contains(name) {
                seen.insert(name);
                names.push(name);
                values.push(value);
            }
        }
        let body = self.under(&names, body)?;
        if names.is_empty() {
            return Ok(body.kind().clone());
        }
        let binder = Binder { params: names.into_iter().collect(), body, style: Style::default() };
        Ok(Kind::Let(values.into_iter().collect(), binder))
    }
}

/// Steps can show forms that the dialect lacks. Those are written with LISP 1.5's names.
pub(crate) fn print(term: &Term, printout: &mut Printout) {
    let start = printout.text.len();
    let name = |name: &Name| Term::var(*name);
    let (head, items): (&str, Vec<Term>) = match term.kind() {
        Kind::Const(atom @ (Constant::Symbol(_) | Constant::Nil)) => (
            "QUOTE",
            vec![Term::var(Name::new(&Writer { dialect: DIALECT, quoted: true }.atom(atom)))],
        ),
        Kind::Abs(binder) => {
            ("LAMBDA", binder.params.iter().map(name).chain([binder.body.clone()]).collect())
        }
        Kind::Letrec(binder) => (
            "LABEL",
            vec![name(&binder.params[0]), term.as_label().map_or(&binder.body, |l| l.1).clone()],
        ),
        Kind::Let(values, binder) => {
            let alist = binder
                .params
                .iter()
                .zip(values.iter())
                .flat_map(|(x, value)| [name(x), value.clone()]);
            ("FUNARG", [binder.body.clone()].into_iter().chain(alist).collect())
        }
        Kind::App(..) => ("", term.children().cloned().collect()),
        Kind::If(..) => ("IF", term.children().cloned().collect()),
        Kind::Pair(parts) => ("CONS", parts.to_vec()),
        Kind::Seq(parts) => ("PROG2", parts.to_vec()),
        Kind::Assign(_, parts) => ("SETQ", parts.to_vec()),
        _ => return crate::dialect::scheme::print(term, printout),
    };
    printout.text.extend(["(", head]);
    for (i, item) in items.iter().enumerate() {
        printout.text += if i > 0 || !head.is_empty() { " " } else { "" };
        stack::guard(|| print(item, printout));
    }
    printout.text.push(')');
    printout.note(term, start);
}
