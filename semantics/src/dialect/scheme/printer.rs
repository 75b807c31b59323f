//! Prints core terms as Scheme or Lisp. A derived form is shown as what it lowers to.

use super::quotation::is_literal;
use crate::dialect::printout::Printout;
use crate::dialect::sexp::Writer;
use crate::{
    Assign, Binder, Constant, Dialect, Kind, Name, NameSet, Opaque, Primitive, Surplus, Term, stack,
};

pub(crate) fn print(term: &Term, printout: &mut Printout) {
    let dialect = if printout.dialect.is_lisp() { printout.dialect } else { Dialect::Scheme };
    let mut globals = printout.globals.clone();
    globals.extend(term.global_names());
    Printer { printout, writer: Writer { dialect, quoted: true }, globals }.term(term);
}

/// The names that the printer may write for this form, and that a binder could hide.
pub(crate) fn words_written_by(kind: &Kind) -> NameSet {
    let words: &[&str] = match kind {
        Kind::Global(global) => return NameSet::of(global.name),
        Kind::Const(Constant::Primitive(Primitive::DELAY)) => &["delay"],
        Kind::Const(Constant::Primitive(own)) if own.name() == "#%thaw" => &["quote"],
        Kind::Const(Constant::Primitive(primitive)) => &[primitive.name()],
        Kind::Const(Constant::Bool(value)) => &[if *value { "true" } else { "false" }],
        Kind::Const(Constant::Symbol(_) | Constant::Nil) | Kind::Pair(_) => &["quote"],
        Kind::If(..) => &["if"],
        Kind::Abs(_) => &["lambda"],
        Kind::Let(..) => &["let"],
        Kind::Seq(_) => &["begin"],
        Kind::Letrec(_) => &["letrec", "letrec*", "let"],
        Kind::Assign(Assign::Set, _) => &["set!"],
        Kind::Assign(Assign::Define, _) => &["define"],
        _ => &[],
    };
    words.iter().map(|word| Name::new(word)).collect()
}

struct Printer<'a> {
    printout: &'a mut Printout,
    writer: Writer,
    /// A keyword or a primitive with one of these names is written with the prefix `#%`.
    globals: NameSet,
}

/// The parts of nested `Seq`s, down their right side.
fn steps(term: &Term) -> Vec<&Term> {
    let (mut steps, mut rest) = (Vec::new(), term);
    while let Kind::Seq([first, next]) = rest.kind() {
        steps.push(first);
        rest = next;
    }
    steps.push(rest);
    steps
}

/// The targets and the values of a definition.
fn defined(term: &Term) -> Option<(&[Term], &[Term])> {
    let Kind::Assign(Assign::Define, parts) = term.kind() else { return None };
    Some(Assign::halves(parts))
}

impl Printer<'_> {
    fn put(&mut self, text: &str) {
        self.printout.text += text;
    }

    fn standard(&mut self, word: &str) {
        if !self.globals.is_empty() && self.globals.contains(Name::new(word)) {
            self.put("#%");
        }
        self.put(word);
    }

    fn name(&mut self, name: Name) {
        self.put(&self.writer.name(name));
    }

    /// `(keyword …)`, where `inside` writes a space before each item.
    fn list(&mut self, keyword: &str, inside: impl FnOnce(&mut Self)) {
        self.put("(");
        self.standard(keyword);
        inside(self);
        self.put(")");
    }

    fn each<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) {
        for term in terms {
            self.put(" ");
            self.term(term);
        }
    }

    /// `(a b c)`
    fn group<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T),
    ) {
        self.put("(");
        for (i, item) in items.into_iter().enumerate() {
            self.put(if i > 0 { " " } else { "" });
            print(self, item);
        }
        self.put(")");
    }

    fn term(&mut self, term: &Term) {
        let start = self.printout.text.len();
        stack::guard(|| self.form(term));
        self.printout.note(term, start);
    }

    fn form(&mut self, term: &Term) {
        match term.kind() {
            Kind::Var(name) => self.name(*name),
            Kind::Global(global) => self.name(global.name),
            Kind::Cell(location) => self.put(&location.name(self.printout.symbols)),
            Kind::Unsupported(what) => self.put(&format!("#<unsupported {what}>")),
            Kind::Const(constant) => self.constant(constant),
            Kind::Pair(_) => {
                match (term.subterms().all(is_literal), self.globals.contains(Name::new("quote"))) {
                    (true, true) => return self.list("quote", |this| this.spaced_datum(term)),
                    (true, false) => self.put("'"),
                    (false, _) => self.put("`"),
                }
                self.datum(term);
            }
            Kind::Abs(binder) => self.list("lambda", |this| this.abstraction(binder)),
            Kind::App(operator, operands)
                if operator.as_primitive() == Some(Primitive::DELAY)
                    && let [thunk] = &operands[..]
                    && let Kind::Abs(thunk) = thunk.kind()
                    && thunk.params.is_empty() =>
            {
                self.list("delay", |this| this.each([&thunk.body]));
            }
            // Quoting a datum that has labels is what lowers to this.
            Kind::App(operator, operands)
                if operator.as_primitive().is_some_and(|own| own.name() == "#%thaw")
                    && let [datum] = &operands[..]
                    && datum.subterms().all(is_literal) =>
            {
                self.list("quote", |this| this.spaced_datum(datum));
            }
            Kind::App(..) => self.group(term.children(), Self::term),
            Kind::Let(values, binder) => {
                self.bindings("let", binder, values.iter(), &steps(&binder.body))
            }
            Kind::Letrec(binder) => self.letrec(binder),
            Kind::If(_, parts) => {
                let one_armed = parts[2].as_constant() == Some(&Constant::Unspecified);
                self.list("if", |this| this.each(&parts[..if one_armed { 2 } else { 3 }]));
            }
            Kind::Seq(_) => self.list("begin", |this| this.each(steps(term))),
            Kind::Assign(Assign::Set, parts) => self.list("set!", |this| this.each(parts.iter())),
            Kind::Assign(_, parts) if parts.len() == 2 => {
                self.list("define", |this| this.each(parts.iter()))
            }
            Kind::Assign(_, parts) => self.list("define-values", |this| {
                let (targets, values) = Assign::halves(parts);
                this.put(" ");
                this.group(targets, Self::term);
                this.put(" ");
                this.list("values", |this| this.each(values));
            }),
        }
    }

    fn constant(&mut self, constant: &Constant) {
        let written = self.writer.atom(constant);
        match constant {
            Constant::Primitive(primitive) => self.standard(primitive.name()),
            Constant::Opaque(Opaque::Ellipsis) => self.put(self.printout.symbols.pick("…", "...")),
            Constant::Opaque(Opaque::Hole) => self.put(self.printout.symbols.pick("●", "*")),
            Constant::Bool(_) => self.standard(&written),
            Constant::Object(object) => self.put(&object.name(self.printout.symbols)),
            Constant::Symbol(_) | Constant::Nil if self.globals.contains(Name::new("quote")) => {
                self.list("quote", |this| this.put(&format!(" {written}")));
            }
            Constant::Symbol(_) | Constant::Nil => self.put(&format!("'{written}")),
            _ => self.put(&written),
        }
    }

    fn spaced_datum(&mut self, datum: &Term) {
        self.put(" ");
        self.datum(datum);
    }

    /// A value inside a quotation. What cannot be quoted is unquoted.
    fn datum(&mut self, datum: &Term) {
        let Kind::Pair([first, rest]) = datum.kind() else {
            return match datum.as_constant().filter(|_| is_literal(datum)) {
                Some(constant) => self.put(&self.writer.atom(constant)),
                None => {
                    // In ASCII a location starts with `@`, and `,@` would splice.
                    let is_cell = matches!(datum.kind(), Kind::Cell(_));
                    self.put(if is_cell { self.printout.symbols.pick(",", ", ") } else { "," });
                    self.term(datum);
                }
            };
        };
        self.put("(");
        stack::guard(|| self.datum(first));
        let mut rest = rest;
        while let Kind::Pair([item, next]) = rest.kind() {
            stack::guard(|| self.spaced_datum(item));
            rest = next;
        }
        if rest.as_constant() != Some(&Constant::Nil) {
            self.put(" .");
            self.spaced_datum(rest);
        }
        self.put(")");
    }

    fn abstraction(&mut self, binder: &Binder) {
        self.put(" ");
        match (binder.style.surplus, &binder.params[..]) {
            (Surplus::Curried | Surplus::Listed, [only]) => self.name(*only),
            (surplus, params) => self.group(params.iter().enumerate(), |this, (i, name)| {
                this.put(if surplus == Surplus::Listed && i + 1 == params.len() {
                    ". "
                } else {
                    ""
                });
                this.name(*name);
            }),
        }
        match binder.style.surplus {
            Surplus::Curried => self.each([&binder.body]),
            _ => self.each(steps(&binder.body)),
        }
    }

    fn bindings<'t>(
        &mut self,
        keyword: &str,
        binder: &Binder,
        values: impl Iterator<Item = &'t Term>,
        body: &[&Term],
    ) {
        self.list(keyword, |this| {
            this.put(" ");
            this.group(binder.params.iter().zip(values), |this, (name, value)| {
                this.put("(");
                this.name(*name);
                this.each([value]);
                this.put(")");
            });
            this.each(body.iter().copied());
        });
    }

    fn letrec(&mut self, binder: &Binder) {
        let (steps, count) = (steps(&binder.body), binder.params.len());
        let leading: Vec<_> = steps.iter().map_while(|step| defined(step)).collect();
        let values = leading.iter().flat_map(|(_, values)| *values);
        if values.clone().count() == count {
            let keyword = if leading.len() == 1 { "letrec" } else { "letrec*" };
            return self.bindings(keyword, binder, values, &steps[leading.len()..]);
        }
        if steps.iter().filter_map(|step| defined(step)).count() == count {
            return self.list("let", |this| {
                this.put(" ()");
                this.each(steps);
            });
        }
        // A proof has named some of the body, and so hidden some of the definitions.
        let empty = Term::var(Name::new("?"));
        self.bindings("letrec*", binder, std::iter::repeat(&empty), &steps);
    }
}
