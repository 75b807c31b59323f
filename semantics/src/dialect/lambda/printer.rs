//! Prints terms in the `lambda` dialect, with only the parentheses that the reader needs.

use super::BUILT_INS;
use crate::dialect::printout::Printout;
use crate::{Constant, Kind, Name, Term, stack};

pub(crate) fn print(term: &Term, printout: &mut Printout) {
    Printer { printout, next_keyword: None }.term(term, Place::Whole);
}

/// Where a term stands, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// Up to a closing bracket, a keyword or the end.
    Whole,
    /// Before an operand.
    Operator,
    /// An operand before another.
    Operand,
    /// An operand before nothing.
    LastOperand,
}

struct Printer<'a> {
    printout: &'a mut Printout,
    /// The `then` or `else` that ends the current term. A binder of that name would swallow it.
    next_keyword: Option<Name>,
}

impl Printer<'_> {
    fn term(&mut self, term: &Term, place: Place) {
        let bare = match term.kind() {
            Kind::App(..) => matches!(place, Place::Whole | Place::Operator),
            Kind::Abs(_) => matches!(place, Place::Whole | Place::LastOperand),
            Kind::Let(..) | Kind::If(..) => place == Place::Whole,
            _ => true,
        };
        let swallows = |keyword| term.kind().binder().is_some_and(|b| b.params.contains(&keyword));
        stack::guard(|| {
            if bare && !self.next_keyword.is_some_and(swallows) {
                self.form(term, place);
            } else {
                self.printout.text.push('(');
                self.before(None, |printer| printer.form(term, Place::Whole));
                self.printout.text.push(')');
            }
        });
    }

    fn before(&mut self, keyword: Option<Name>, print: impl FnOnce(&mut Printer)) {
        let outer = std::mem::replace(&mut self.next_keyword, keyword);
        print(self);
        self.next_keyword = outer;
    }

    fn form(&mut self, term: &Term, place: Place) {
        let start = self.printout.text.len();
        match term.kind() {
            Kind::Var(name) => self.printout.text += name.as_str(),
            Kind::Const(Constant::Bool(value)) => {
                self.printout.text += if *value { "true" } else { "false" }
            }
            Kind::Const(Constant::Number(number)) => self.printout.text += &number.to_string(),
            Kind::Const(Constant::Primitive(primitive)) => self.printout.text += primitive.name(),
            Kind::Abs(binder) => {
                for param in binder.params.iter() {
                    self.printout.text.extend([
                        self.printout.symbols.pick("λ", "\\"),
                        param.as_str(),
                        ". ",
                    ]);
                }
                self.term(&binder.body, Place::Whole);
            }
            Kind::App(operator, operands) => {
                self.term(operator, Place::Operator);
                for (i, operand) in operands.iter().enumerate() {
                    let last = place == Place::Whole && i + 1 == operands.len();
                    self.printout.text.push(' ');
                    self.term(operand, if last { Place::LastOperand } else { Place::Operand });
                }
            }
            Kind::Let(bound, binder) => {
                for (name, term) in binder.params.iter().zip(bound.iter()) {
                    self.printout.text.extend(["let ", name.as_str(), " = "]);
                    self.before(None, |printer| printer.term(term, Place::Whole));
                    self.printout.text += " in ";
                }
                self.term(&binder.body, Place::Whole);
            }
            Kind::If(_, parts) => {
                let next = [Some(BUILT_INS.then), Some(BUILT_INS.else_), self.next_keyword];
                for (i, keyword) in ["if ", " then ", " else "].into_iter().enumerate() {
                    self.printout.text += keyword;
                    self.before(next[i], |printer| printer.term(&parts[i], Place::Whole));
                }
            }
            // Only a term from another dialect has any other form.
            _ => crate::dialect::scheme::print(term, self.printout),
        }
        self.printout.note(term, start);
    }
}
