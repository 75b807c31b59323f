//! Terms with each bound variable compiled to the number of steps down its environment.

use std::ops::Index;

use lamcheck_semantics::{
    Constant, Few, Kind, Limit, Name, Scope, Span, Style, Template, Term, Truth, stack,
};
use rustc_hash::FxHashMap;

/// A position in a `Program`.
#[derive(Clone, Copy)]
pub(super) struct Code(u32);

pub(super) enum Node {
    Bound(u32),
    Free(Name),
    Const(Constant),
    /// The name and style are kept for the result.
    Abs(Name, Style, Code),
    App(Code, Few<Code>, Span),
    Let(Code, Code),
    If(Truth, [Code; 3], Span),
}

#[derive(Default)]
pub(super) struct Program {
    nodes: Vec<Node>,
    /// The abstractions that a primitive can give.
    choices: Vec<(Term, Code)>,
}

impl Program {
    pub fn compile(term: &Term) -> Result<(Program, Code), Limit> {
        let mut compiler = Compiler::default();
        for first in [true, false] {
            let choice = Template::Choose { first }.fill(&[], Span::default());
            let code = compiler.term(&choice);
            compiler.program.choices.push((choice, code));
        }
        let root = compiler.term(term);
        if compiler.is_full() { Err(Limit::Memory) } else { Ok((compiler.program, root)) }
    }

    #[inline]
    pub fn body(&self, abstraction: Code) -> Code {
        if let Node::Abs(_, _, body) = self[abstraction] { body } else { abstraction }
    }

    pub fn choice(&self, term: &Term) -> Code {
        self.choices
            .iter()
            .find(|(choice, _)| choice == term)
            .expect("no primitive gives another function")
            .1
    }
}

impl Index<Code> for Program {
    type Output = Node;

    #[inline]
    fn index(&self, code: Code) -> &Node {
        &self.nodes[code.0 as usize]
    }
}

#[derive(Default)]
struct Compiler {
    program: Program,
    /// The depth at which each name is bound.
    scope: Scope<usize>,
    /// Large closed terms by address: definitions can share one exponentially often.
    closed: FxHashMap<usize, Code>,
}

impl Compiler {
    fn is_full(&self) -> bool {
        self.program.nodes.len() as u64 > Limit::CELLS
    }

    fn term(&mut self, term: &Term) -> Code {
        let shared = term.free().is_empty() && term.size() > 16;
        if let Some(code) = shared.then(|| self.closed.get(&term.address())).flatten() {
            return *code;
        }
        let node = stack::guard(|| match term.kind() {
            _ if self.is_full() => Node::Const(Constant::Unspecified),
            Kind::Var(name) => match self.scope.get(*name) {
                Some(depth) => Node::Bound((self.scope.depth() - 1 - depth) as u32),
                None => Node::Free(*name),
            },
            Kind::Abs(binder) => Node::Abs(
                binder.params[0],
                binder.style,
                self.under(binder.params[0], &binder.body),
            ),
            Kind::App(operator, operands) => {
                Node::App(self.term(operator), operands.map(|t| self.term(t)), term.span())
            }
            Kind::Let(bound, binder) => {
                Node::Let(self.term(&bound[0]), self.under(binder.params[0], &binder.body))
            }
            Kind::If(truth, parts) => {
                Node::If(*truth, parts.each_ref().map(|t| self.term(t)), term.span())
            }
            // The other forms have been refused.
            _ => Node::Const(term.as_constant().cloned().unwrap_or(Constant::Unspecified)),
        });
        let code = Code(self.program.nodes.len() as u32);
        self.program.nodes.push(node);
        if shared {
            self.closed.insert(term.address(), code);
        }
        code
    }

    fn under(&mut self, name: Name, body: &Term) -> Code {
        let depth = self.scope.depth();
        self.scope.bind(name, depth);
        let code = self.term(body);
        self.scope.unwind(depth);
        code
    }
}
