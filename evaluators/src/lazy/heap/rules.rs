//! The rules that transform a memory. At most one applies to a cell. They are meant to be read.
//!
//! C, A, E, I, Fa–Fd, G and L are the paper's, and P is that of its Example 4. It has no rule for
//! a `FUNARG` inside a `FUNARG`: Fe is ours. So are D, S and U, which other dialects need.

use lamcheck_semantics::{
    Assign, Constant, Few, Halt, Kind, Laziness, Primitive, Rule, RunError, Span, Surplus,
    Template, Term,
};

use super::memory::{Address, Alist, Cell, Memory, Target};
use crate::Meter;

/// The rule that applies and the cell's new contents, or `None` if its parts are not ready.
type Rewritten = Result<Option<(Rule, Cell)>, Halt>;

impl Memory {
    /// Applies the rule for `cell`, if there is one.
    pub fn rewrite(&mut self, cell: Address, meter: &mut Meter) -> Result<Option<Rule>, Halt> {
        let rewritten = match self[cell].clone() {
            Cell::Funarg(term, alist) => self.funarg(cell, &term, alist, meter)?,
            Cell::Operation(primitive, operands, _) => self.operation(primitive, &operands)?,

            // (IF (QUOTE T) π₁ π₂) → μ(π₁)    I
            Cell::If(truth, [guard, yes, no], _) if self.is_value(guard) => {
                Some((Rule::I, self[if truth.of(self.outline(guard))? { yes } else { no }].clone()))
            }

            Cell::Apply(operator, operands, span) if self.is_value(operator) => {
                self.apply(operator, operands, span)?
            }

            // (FUNARG (FUNARG e ξ e₁) θ) → (FUNARG e ξ (FUNARG e₁ θ) θ), in two steps: Fd, then Fe
            Cell::Let(ref term, alist, ref bound) if let Some(binder) = term.kind().binder() => {
                Some((
                    Rule::Fe,
                    Cell::Funarg(binder.body.clone(), self.bind_each(&binder.params, bound, alist)),
                ))
            }

            // (begin π₁ π₂) → μ(π₂)    S
            Cell::Seq(_, second) => Some((Rule::S, self[second].clone())),
            Cell::Define(targets, values) => Some((Rule::D, self.define(&targets, &values)?)),
            Cell::Empty => return Err(RunError::Uninitialised.into()),
            _ => None,
        };
        Ok(rewritten.map(|(rule, contents)| {
            self[cell] = contents;
            rule
        }))
    }

    fn funarg(&mut self, cell: Address, term: &Term, alist: Alist, meter: &mut Meter) -> Rewritten {
        let span = term.span();
        let bound = self.binding(term, alist, meter)?;
        let mut push = |part: &Term| self.allocate(Cell::Funarg(part.clone(), alist));
        Ok(Some(match term.kind() {
            // (FUNARG ξᵢ ξ₁ π₁ … ξₙ πₙ) → μ(πᵢ)    Fa
            _ if let Some(bound) = bound => (Rule::Fa, self[bound].clone()),
            Kind::Var(x) => return Err(RunError::Unbound(*x).into()),
            Kind::Global(global) => (Rule::Fa, Cell::Quote(global.initial_value()?)),

            // (FUNARG (QUOTE a) θ) → (QUOTE a)    Fb
            Kind::Const(atom) => (Rule::Fb, Cell::Quote(atom.clone())),

            // (FUNARG (α e₁ … eₘ) θ) → (α (FUNARG e₁ θ) … (FUNARG eₘ θ))    Fd
            Kind::App(operator, operands) if let Some(primitive) = operator.as_primitive() => {
                (Rule::Fd, operation(primitive, operands.map(push), span))
            }
            Kind::If(truth, parts) => {
                (Rule::Fd, Cell::If(*truth, parts.each_ref().map(push), span))
            }
            Kind::Pair([first, rest]) => (Rule::Fd, Cell::Cons(push(first), push(rest))),
            Kind::Seq([first, second]) => (Rule::Fd, Cell::Seq(push(first), push(second))),
            Kind::Let(bound, _) => (Rule::Fd, Cell::Let(term.clone(), alist, bound.map(push))),
            Kind::Assign(Assign::Define, parts) => {
                let (targets, values) = Assign::halves(parts);
                let values = values.iter().map(push).collect();
                let targets = targets.iter().map(|target| match target.kind() {
                    Kind::Global(global) => Ok(Target::Global(global.name)),
                    _ => self
                        .binding(target, alist, meter)?
                        .map(Target::Cell)
                        .ok_or_else(Halt::effect),
                });
                (Rule::Fd, Cell::Define(targets.collect::<Result<_, _>>()?, values))
            }

            // (FUNARG (e₁ e₂) θ) → ((FUNARG e₁ θ) (FUNARG e₂ θ))    Fc
            Kind::App(operator, operands) => {
                (Rule::Fc, Cell::Apply(push(operator), operands.map(push), span))
            }

            // π: (FUNARG (LABEL ξ e) θ) → (FUNARG e ξ π θ)    L
            _ if let Some((name, value)) = term.as_label() => {
                (Rule::L, Cell::Funarg(value.clone(), self.bind(name, cell, alist)))
            }
            Kind::Letrec(binder) => {
                let cells = binder.params.map(|_| self.allocate(Cell::Empty));
                (
                    Rule::L,
                    Cell::Funarg(
                        binder.body.clone(),
                        self.bind_each(&binder.params, &cells, alist),
                    ),
                )
            }

            Kind::Abs(_) => return Ok(None),
            Kind::Assign(Assign::Set, _) | Kind::Cell(_) => return Err(Halt::effect()),
            Kind::Unsupported(what) => return Err(Halt::unsupported(what.as_str())),
        }))
    }

    fn operation(&mut self, primitive: Primitive, operands: &[Address]) -> Rewritten {
        let laziness = primitive.laziness(operands.len())?;
        Ok(Some(match laziness {
            Laziness::Defined => {
                self.unfold(Template::Defined(primitive), operands, Span::default())
            }
            _ if !operands.iter().all(|operand| self.is_value(*operand)) => return Ok(None),

            // (CAR (CONS π₁ π₂)) → μ(π₁)    C
            Laziness::Select(position) => match self.part(operands[0], position) {
                Some(part) => (Rule::C, self[part].clone()),
                None => return Err(primitive.needs_pair(self.outline(operands[0]))),
            },

            // (ATOM (QUOTE a)) → (QUOTE T)    A, and E and P likewise
            Laziness::Strict | Laziness::Cons => {
                let result = primitive.on_outlines(operands.iter().map(|v| self.outline(*v)))?;
                let rule = match primitive {
                    Primitive::ATOM => Rule::A,
                    Primitive::EQ => Rule::E,
                    _ => Rule::P,
                };
                (
                    rule,
                    result
                        .as_constant()
                        .cloned()
                        .map_or(Cell::Funarg(result.clone(), None), Cell::Quote),
                )
            }
        }))
    }

    fn apply(&mut self, operator: Address, operands: Few<Address>, span: Span) -> Rewritten {
        Ok(Some(match self[operator].clone() {
            Cell::Funarg(ref term, alist) if let Kind::Abs(binder) = term.kind() => {
                if binder.is_curried_over(operands.len()) {
                    return Ok(Some(self.unfold(
                        Template::Curry,
                        &[&[operator], &operands[..]].concat(),
                        span,
                    )));
                }
                // ((FUNARG (LAMBDA ξ e) θ) π) → (FUNARG e ξ π θ)    G
                binder.arity().check(operands.len())?;
                let mut bound = operands.to_vec();
                if binder.style.surplus == Surplus::Listed {
                    let (rest, nil) = (
                        bound.split_off(binder.params.len() - 1),
                        self.allocate(Cell::Quote(Constant::Nil)),
                    );
                    bound.push(
                        rest.into_iter()
                            .rfold(nil, |rest, item| self.allocate(Cell::Cons(item, rest))),
                    );
                }
                (
                    Rule::G,
                    Cell::Funarg(
                        binder.body.clone(),
                        self.bind_each(&binder.params, &bound, alist),
                    ),
                )
            }
            Cell::Quote(Constant::Primitive(primitive)) => {
                (Rule::U, operation(primitive, operands, span))
            }
            _ => return Err(RunError::NotAFunction(self.outline(operator)).into()),
        }))
    }

    fn unfold(&mut self, template: Template, holes: &[Address], span: Span) -> (Rule, Cell) {
        let (names, body) = template.over_variables(holes.len(), span);
        (Rule::U, Cell::Funarg(body, self.bind_each(&names, holes, None)))
    }

    fn define(&mut self, targets: &[Target], values: &[Address]) -> Result<Cell, Halt> {
        for (target, &value) in targets.iter().zip(values) {
            match *target {
                Target::Cell(cell) => self[cell] = self[value].clone(),
                Target::Global(name) if self.globals.contains_key(&name) => {
                    return Err(Halt::effect());
                }
                Target::Global(name) => drop(self.globals.insert(name, value)),
            }
        }
        Ok(Cell::Quote(Constant::Unspecified))
    }

    fn bind_each(
        &mut self,
        names: &[lamcheck_semantics::Name],
        cells: &[Address],
        alist: Alist,
    ) -> Alist {
        names.iter().zip(cells).rfold(alist, |alist, (name, cell)| self.bind(*name, *cell, alist))
    }
}

/// `(CONS π₁ π₂)` is a value as it stands.
fn operation(primitive: Primitive, operands: Few<Address>, span: Span) -> Cell {
    match primitive.laziness(operands.len()) {
        Ok(Laziness::Cons) => Cell::Cons(operands[0], operands[1]),
        _ => Cell::Operation(primitive, operands, span),
    }
}
