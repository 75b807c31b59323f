//! Where the next redex is, by name and under the strategies that reach normal forms.
//!
//! Each strategy is as Sestoft defines it in "Demonstrating Lambda Calculus Reduction": by what it
//! does to an operator, to an operand before the β step, and to an application that is no redex.

use lamcheck_semantics::{Halt, Kind, Laziness, Mention, Primitive, Rule, Strategy, Term};

use crate::driver::prefix::Prefix;
use crate::driver::small_step::{Context, Order, Shape};
use crate::driver::store::World;
use crate::lazy;
use crate::reference::small::operand_congruence;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    /// By name, and then into the parts of a pair, in order to print it.
    Print,
    Name,
    Value,
    Normal,
    Applicative,
    Head,
    HybridNormal,
    HybridApplicative,
}

impl Mode {
    /// How an operator, a guard, or the operand of a primitive is reduced.
    fn for_operator(self) -> Mode {
        match self {
            Mode::Print | Mode::Name | Mode::Normal => Mode::Name,
            Mode::Head | Mode::HybridNormal => Mode::Head,
            Mode::Value | Mode::HybridApplicative => Mode::Value,
            Mode::Applicative => Mode::Applicative,
        }
    }

    /// Whether an operand is reduced before it is substituted.
    fn is_strict(self) -> bool {
        matches!(self, Mode::Value | Mode::Applicative | Mode::HybridApplicative)
    }

    fn enters_abstractions(self) -> bool {
        !matches!(self, Mode::Print | Mode::Name | Mode::Value)
    }

    /// Whether it goes on into all the parts of a term that is not a redex.
    fn normalises(self) -> bool {
        self.enters_abstractions() && self != Mode::Head
    }
}

/// How far the search has got at one node.
#[derive(Clone, Copy)]
pub(crate) enum Stage {
    Operator,
    /// The operands before this position have been dealt with.
    Operands(usize),
    /// The node is no redex, and its children before this position have been dealt with.
    Neutral(usize),
}

pub(crate) struct Ordered {
    start: Mode,
    prefix: Prefix,
}

impl Ordered {
    pub fn new(strategy: Strategy, prefix: usize) -> Ordered {
        let start = match strategy {
            Strategy::Normal => Mode::Normal,
            Strategy::Applicative => Mode::Applicative,
            Strategy::Head => Mode::Head,
            Strategy::HybridNormal => Mode::HybridNormal,
            Strategy::HybridApplicative => Mode::HybridApplicative,
            _ => Mode::Print,
        };
        Ordered { start, prefix: Prefix::new(prefix) }
    }

    /// Whether a free variable is a normal form, and not an error.
    fn is_open(&self) -> bool {
        self.start != Mode::Print
    }
}

/// Whether `term`, reduced as far as an operator is, waits on a free variable.
fn is_neutral(term: &Term) -> bool {
    matches!(term.kind(), Kind::Var(_) | Kind::App(..) | Kind::If(..))
}

fn is_strict(primitive: Primitive, operands: &[Term]) -> bool {
    matches!(primitive.laziness(operands.len()), Ok(Laziness::Strict | Laziness::Select(_)))
}

impl Order for Ordered {
    type State = (Mode, Stage);

    fn start(&self) -> (Mode, Stage) {
        (self.start, Stage::Operator)
    }

    fn restart((mode, _): (Mode, Stage)) -> (Mode, Stage) {
        (mode, Stage::Operator)
    }

    fn shape(&mut self, term: &Term, (mode, stage): (Mode, Stage)) -> Shape<(Mode, Stage)> {
        use Stage::{Neutral, Operands, Operator};
        let visit = |rule, hole, inner: Mode, then| Shape::Congruence {
            rule,
            hole,
            inner: (inner, Operator),
            then: (mode, then),
        };
        match (term.kind(), stage) {
            (_, Operator) if mode == Mode::Print && self.prefix.is_cut() => {
                Shape::Final(Prefix::ellipsis())
            }
            (_, Operator) if self.is_open() && !term.mentions(Mention::Redex) => Shape::Value,

            (Kind::Abs(_), Operator) if mode.enters_abstractions() => {
                visit(Rule::EAbs, 0, mode, Neutral(1))
            }
            (Kind::Pair(_), Operator) if mode == Mode::Print => match self.prefix.take_pair() {
                true => visit(Rule::EPair, 0, mode, Neutral(1)),
                false => Shape::Final(Prefix::ellipsis()),
            },
            (Kind::Pair(_), Neutral(1)) => visit(Rule::EPair, 1, mode, Neutral(2)),
            (Kind::Abs(_) | Kind::Const(_) | Kind::Pair(_), _) => Shape::Value,

            (Kind::App(..), Operator) => visit(Rule::EApp1, 0, mode.for_operator(), Operands(0)),
            (Kind::App(operator, operands), Operands(i)) => {
                let needed =
                    operator.as_primitive().is_some_and(|primitive| is_strict(primitive, operands));
                // Hybrid applicative order finishes an operator that is not a function first.
                let early =
                    mode.is_strict() && !(mode == Mode::HybridApplicative && is_neutral(operator));
                if i < operands.len() && (needed || early) {
                    let inner = if early { mode } else { mode.for_operator() };
                    visit(operand_congruence(operator), i + 1, inner, Operands(i + 1))
                } else if is_neutral(operator) || needed && operands.iter().any(is_neutral) {
                    self.shape(term, (mode, Neutral(0)))
                } else {
                    term.as_next_numeral()
                        .or_else(|| lazy::small::as_pair(term))
                        .map_or(Shape::Redex, Shape::Becomes)
                }
            }

            // `let x = t₁ in t₂` is reduced as `(λx. t₂) t₁` is.
            (Kind::Let(bound, _), Operator) if mode.for_operator().enters_abstractions() => {
                visit(Rule::EAbs, bound.len(), mode.for_operator(), Operands(0))
            }
            (Kind::Let(..), Operator) => self.shape(term, (mode, Operands(0))),
            (Kind::Let(bound, _), Operands(i)) if i < bound.len() && mode.is_strict() => {
                visit(Rule::ELet, i, mode, Operands(i + 1))
            }

            (Kind::If(..), Operator) => visit(Rule::EIf, 0, mode.for_operator(), Operands(0)),
            (Kind::If(_, [guard, ..]), Operands(_)) if is_neutral(guard) => {
                self.shape(term, (mode, Neutral(0)))
            }
            (Kind::Seq(_), Operator) => visit(Rule::ESeq, 0, Mode::Name, Operands(0)),

            (_, Neutral(i)) => match term.children().nth(i).filter(|_| mode.normalises()) {
                None => Shape::Value,
                Some(child) => {
                    let rule = match (term.kind(), i) {
                        (Kind::App(..), 0) => Rule::EApp1,
                        (Kind::App(operator, _), _) => operand_congruence(operator),
                        (_, 0) => Rule::EIf,
                        _ => Rule::EBranch,
                    };
                    // The head has been searched once, and a long spine must not be again and again.
                    let stage = if i == 0 && is_neutral(child) { Neutral(0) } else { Operator };
                    Shape::Congruence {
                        rule,
                        hole: i,
                        inner: (mode, stage),
                        then: (mode, Neutral(i + 1)),
                    }
                }
            },

            _ => Shape::Redex,
        }
    }

    fn contract(
        redex: &Term,
        context: &mut Context<Self::State>,
        world: &mut World<Term>,
    ) -> Result<(Rule, Term), Halt> {
        lazy::small::contract(redex, context, world)
    }
}
