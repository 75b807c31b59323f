//! Prints terms in the `lambda` dialect, with only the parentheses that the reader needs.

use super::BUILT_INS;
use crate::{Constant, Kind, Name, Term, stack};

pub(crate) fn print(term: &Term, ascii: bool) -> String {
    let lambda = if ascii { "\\" } else { "λ" };
    let mut printer = Printer { text: String::new(), lambda, next_keyword: None };
    printer.term(term, Place::Whole);
    printer.text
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

struct Printer {
    text: String,
    lambda: &'static str,
    /// The `then` or `else` that ends the current term. A binder of that name would swallow it.
    next_keyword: Option<Name>,
}

impl Printer {
    fn term(&mut self, term: &Term, place: Place) {
        let bare = match term.kind() {
            Kind::Var(_) | Kind::Const(_) => true,
            Kind::App(..) => matches!(place, Place::Whole | Place::Operator),
            Kind::Abs(_) => matches!(place, Place::Whole | Place::LastOperand),
            Kind::Let(..) | Kind::If(_) => place == Place::Whole,
        };
        let swallows = |keyword| term.kind().binder().is_some_and(|b| b.params.contains(&keyword));
        stack::guard(|| {
            if bare && !self.next_keyword.is_some_and(swallows) {
                self.form(term, place);
            } else {
                self.text.push('(');
                self.before(None, |printer| printer.form(term, Place::Whole));
                self.text.push(')');
            }
        });
    }

    fn before(&mut self, keyword: Option<Name>, print: impl FnOnce(&mut Printer)) {
        let outer = std::mem::replace(&mut self.next_keyword, keyword);
        print(self);
        self.next_keyword = outer;
    }

    fn form(&mut self, term: &Term, place: Place) {
        match term.kind() {
            Kind::Var(name) => self.text += name.as_str(),
            Kind::Const(Constant::Bool(value)) => {
                self.text += if *value { "true" } else { "false" }
            }
            Kind::Const(Constant::Number(number)) => self.text += &number.to_string(),
            Kind::Const(Constant::Primitive(primitive)) => self.text += primitive.name(),
            Kind::Abs(binder) => {
                for param in binder.params.iter() {
                    self.text.extend([self.lambda, param.as_str(), ". "]);
                }
                self.term(&binder.body, Place::Whole);
            }
            Kind::App(operator, operands) => {
                self.term(operator, Place::Operator);
                for (i, operand) in operands.iter().enumerate() {
                    let last = place == Place::Whole && i + 1 == operands.len();
                    self.text.push(' ');
                    self.term(operand, if last { Place::LastOperand } else { Place::Operand });
                }
            }
            Kind::Let(bound, binder) => {
                for (name, term) in binder.params.iter().zip(bound.iter()) {
                    self.text.extend(["let ", name.as_str(), " = "]);
                    self.before(None, |printer| printer.term(term, Place::Whole));
                    self.text += " in ";
                }
                self.term(&binder.body, Place::Whole);
            }
            Kind::If(parts) => {
                let next = [Some(BUILT_INS.then), Some(BUILT_INS.else_), self.next_keyword];
                for (i, keyword) in ["if ", " then ", " else "].into_iter().enumerate() {
                    self.text += keyword;
                    self.before(next[i], |printer| printer.term(&parts[i], Place::Whole));
                }
            }
        }
    }
}
