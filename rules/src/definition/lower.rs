//! Turns a reading into an expression. Whatever has no metavariable in it becomes a constant.

use std::ops::Range;

use lamcheck_text::{Name, Remark, Span, brief, stack};
use num_bigint::BigInt;

use crate::expr::{Expr, MetaId, Metavariable, Op, Rule};
use crate::ids::{Head, SortId};
use crate::parse::{Action, Terminal, TreeId, Trees};
use crate::syntax::{Role, Signature};
use crate::term::{Operator, Term};
use crate::token::{Read, Token, extent};

/// How deep a metavariable or a call may lie. Constants may be of any depth.
const MAX_DEPTH: usize = 200;

pub struct Lowering<'a> {
    pub signature: &'a Signature,
    pub tokens: &'a [Token<'a>],
    pub trees: &'a Trees,
    pub rule: &'a mut Rule,
    /// The productions of subsets are read before terms can be made, and stay as they are.
    pub makes_constants: bool,
    /// An inherited rule may ask for what its subset no longer has. It then never applies.
    pub is_inherited: bool,
    /// Each `[]` that was read as a production, and is a hole after all.
    pub holes: Vec<TreeId>,
}

impl Lowering<'_> {
    pub fn span(&self, tree: TreeId) -> Span {
        let range = self.trees[tree].tokens();
        // An empty sequence has no tokens.
        let near = self
            .tokens
            .get(range.start)
            .or(self.tokens.last())
            .map_or(Span::default(), |token| token.span);
        if range.is_empty() { near } else { extent(&self.tokens[range]) }
    }

    /// A term that is no part of a larger one.
    pub fn whole(&mut self, tree: TreeId, sort: Option<SortId>) -> Read<Expr> {
        self.closed_off(tree, sort, 0)
    }

    fn closed_off(&mut self, tree: TreeId, sort: Option<SortId>, depth: usize) -> Read<Expr> {
        let expr = self.child(tree, sort, depth)?;
        match sort {
            Some(sort)
                if self.signature.has_hole(&expr) && !self.signature.holds_contexts(sort) =>
            {
                let message = format!(
                    "this is a context, and a term of sort `{}` is expected",
                    self.signature.sort(sort).written
                );
                Err(Remark::new(expr.span, message).help("fill its hole, as in `E[e]`"))
            }
            _ => Ok(expr),
        }
    }

    /// A term in a position of `sort`.
    pub fn child(&mut self, tree: TreeId, sort: Option<SortId>, depth: usize) -> Read<Expr> {
        let signature = self.signature;
        if sort.is_some_and(|sort| signature.is_context(sort)) {
            self.find_hole(tree);
        }
        let expr = stack::guard(|| self.lower(tree, depth + 1))?;
        if depth > MAX_DEPTH && !matches!(expr.op, Op::Constant(_)) {
            return Err(Remark::limit(
                expr.span,
                format!("a rule may nest at most {MAX_DEPTH} deep"),
            ));
        }
        let may_fit = |sort: SortId| match &expr.op {
            Op::Constant(constant) => signature.is_in(constant, sort),
            _ => signature
                .heads_of(&expr)
                .is_none_or(|heads| heads.meets(&signature.sort(sort).heads)),
        };
        match sort {
            Some(sort)
                if self.makes_constants
                    && !self.is_inherited
                    && !may_fit(sort)
                    && !signature.has_hole(&expr) =>
            {
                let text: String = self.tokens[self.trees[tree].tokens()]
                    .iter()
                    .take(60)
                    .flat_map(|t| [if t.follows_space { " " } else { "" }, t.written])
                    .collect();
                Err(Remark::about_reading(
                    expr.span,
                    format!(
                        "`{}` is not of sort `{}`",
                        brief(text.trim(), 60),
                        signature.sort(sort).written
                    ),
                ))
            }
            _ => Ok(expr),
        }
    }

    /// A language may have `[]` of its own. If a context has no other hole, that is it.
    fn find_hole(&mut self, tree: TreeId) {
        let (mut pending, mut candidates) = (vec![tree], Vec::new());
        while let Some(id) = pending.pop() {
            let tree = &self.trees[id];
            match (tree.action, &self.tokens[tree.tokens()]) {
                (Action::Node(Head::HOLE) | Action::Call(_), _) => return,
                (Action::Leaf(terminal), _)
                    if terminal.sort().is_some_and(|sort| self.signature.is_context(sort)) =>
                {
                    return;
                }
                (_, [open, close]) if open.is("[") && close.is("]") => candidates.push(id),
                _ => pending.extend(&tree.children),
            }
        }
        self.holes.extend(candidates);
    }

    fn children(&mut self, trees: &[TreeId], sorts: &[SortId], depth: usize) -> Read<Vec<Expr>> {
        trees
            .iter()
            .enumerate()
            .map(|(i, tree)| self.child(*tree, sorts.get(i).copied(), depth))
            .collect()
    }

    fn lower(&mut self, id: TreeId, depth: usize) -> Read<Expr> {
        let (signature, tree, span) = (self.signature, &self.trees[id], self.span(id));
        let (parts, constant) =
            (&tree.children[..], |term| Expr::new(Op::Constant(term), [], span));
        let sorts_of = |head: Head| &signature.constructor(head).children[..];
        let (op, args) = match tree.action {
            _ if self.holes.contains(&id) => (Op::Node(Head::HOLE), Vec::new()),
            Action::Leaf(terminal) => {
                return Ok(self.leaf(terminal, &self.tokens[tree.tokens().start]));
            }
            Action::Numeral { is_negative, is_float } => {
                let digits = &self.tokens[tree.tokens().end - 1].text;
                return Ok(constant(numeral(digits, is_negative, is_float)));
            }
            Action::Node(head) => (Op::Node(head), self.children(parts, sorts_of(head), depth)?),
            Action::Variable(space) => (Op::Variable(space), self.children(parts, &[], depth)?),
            Action::Replacement(space) => {
                let name =
                    Expr::new(Op::Variable(space), [self.child(parts[0], None, depth)?], span);
                (Op::Node(Head::CONS), vec![name, self.child(parts[1], None, depth)?])
            }
            Action::Cons { cons, nil } | Action::Repeat { cons, nil } => {
                let is_repeat = matches!(tree.action, Action::Repeat { .. });
                let mut args =
                    self.children(&parts[usize::from(is_repeat)..], sorts_of(cons), depth)?;
                args.resize(2, self.node(Op::Node(nil), Vec::new(), span));
                match is_repeat {
                    true => (
                        Op::Repeat { cons, index: self.index(&parts[..1], &parts[1..2], span)? },
                        args,
                    ),
                    false => (Op::Node(cons), args),
                }
            }
            Action::Fold(head) => {
                let (first, last) = parts[1..].split_at(parts.len() / 2);
                let mut link = vec![Expr::new(Op::Previous, [], span)];
                link.extend(self.children(last, &sorts_of(head)[1..], depth)?);
                let args =
                    vec![self.child(parts[0], None, depth)?, self.node(Op::Node(head), link, span)];
                (Op::Fold { index: self.index(first, last, span)? }, args)
            }
            Action::Call(relation) => {
                let sorted = parts.iter().zip(&signature.form(relation).inputs);
                (
                    Op::Call(relation),
                    sorted
                        .map(|(part, sort)| self.closed_off(*part, Some(*sort), depth))
                        .collect::<Read<_>>()?,
                )
            }
            Action::Arithmetic(operator) => {
                (Op::Arithmetic(operator), self.children(parts, &[], depth)?)
            }
            Action::Negate => (
                Op::Arithmetic(Operator::Multiply),
                vec![constant(Term::Integer(-1)), self.child(parts[0], None, depth)?],
            ),
            Action::Lookup => (Op::Lookup, self.children(parts, &[], depth)?),
            Action::Substitute => (Op::Substitute, self.children(parts, &[], depth)?),
            Action::Plug => {
                let args = self.children(parts, &[], depth)?;
                let Op::Meta(_, context) = args[0].op else {
                    return Err(Remark::new(span, "expected a context"));
                };
                (Op::Plug(context), args)
            }
            Action::Pass | Action::Claim(_) | Action::Conclusion(_) => {
                return Err(Remark::new(span, "expected a term"));
            }
        };
        Ok(self.node(op, args, span))
    }

    /// `op` applied to `args`, as a constant if it can be.
    fn node(&self, mut op: Op, mut args: Vec<Expr>, span: Span) -> Expr {
        if let Op::Node(head) = op
            && let Role::Update(places) = self.signature.constructor(head).role
        {
            (op, args) = (Op::Update, places.map(|place| args[place].clone()).into());
        }
        let constants = args
            .iter()
            .map(|arg| if let Op::Constant(term) = &arg.op { Some(term.clone()) } else { None });
        let constants =
            constants.collect::<Option<crate::term::Terms>>().filter(|_| self.makes_constants);
        let made = constants.and_then(|terms| match (&op, &terms[..]) {
            (Op::Node(head), _) => self.signature.make(*head, terms),
            (Op::Variable(space), [Term::Name(name)]) => Some(space.variable(*name)),
            (Op::Update, [map, key, value]) => {
                self.signature.update(map, key.clone(), value.clone())
            }
            _ => None,
        });
        made.map_or_else(|| Expr { op, args, span }, |term| Expr::new(Op::Constant(term), [], span))
    }

    fn leaf(&mut self, terminal: Terminal, token: &Token) -> Expr {
        let op = match (terminal, terminal.sort().and_then(|_| self.signature.metaname(token))) {
            (Terminal::NAME, _) => {
                let (name, mut spellings) =
                    (Name::new(&token.text), self.signature.spellings.borrow_mut());
                if token.written != token.text || spellings.contains_key(&name) {
                    spellings.insert(name, token.written.to_owned());
                }
                Op::Constant(Term::Name(name))
            }
            (Terminal::STRING, _) => Op::Constant(Term::string(token.text.to_string())),
            (_, Some(name)) => {
                let stem = format!("{}{}", name.stem, "'".repeat(name.primes));
                let known = self.rule.find(&stem, name.subscript).filter(|_| self.makes_constants);
                let meta = known.unwrap_or_else(|| {
                    let (subscript, written) =
                        (name.subscript.to_owned(), token.written.to_owned());
                    self.rule.metavariables.push(Metavariable {
                        stem,
                        subscript,
                        written,
                        sort: name.sort,
                    });
                    MetaId(self.rule.metavariables.len() - 1)
                });
                Op::Meta(meta, name.sort)
            }
            (_, None) => return self.unknown(token.span),
        };
        Expr::new(op, [], token.span)
    }

    /// A `?`, which becomes an output of the rule.
    pub fn unknown(&mut self, span: Span) -> Expr {
        let unknown = self.rule.invent(SortId::ANY, span);
        self.rule.outputs.push(unknown.clone());
        unknown
    }

    /// The `n`, if the trees `first` and `last` are as in `e₁, …, eₙ`.
    fn index(&self, first: &[TreeId], last: &[TreeId], span: Span) -> Read<char> {
        let range = |trees: &[TreeId]| -> Range<usize> {
            self.trees[trees[0]].tokens().start..self.trees[trees[trees.len() - 1]].tokens().end
        };
        self.signature
            .index_between(&self.tokens[range(first)], &self.tokens[range(last)])
            .ok_or_else(|| unlike_ends(span))
    }
}

pub fn unlike_ends(span: Span) -> Box<Remark> {
    Remark::new(span, "the two sides of `…` must be alike")
        .help("the first has 1 wherever the last has a letter, as in `e₁, …, eₙ` or `e1, ..., e_n`")
}

fn numeral(digits: &str, is_negative: bool, is_float: bool) -> Term {
    let text = format!("{}{digits}", if is_negative { "-" } else { "" });
    match is_float {
        true => Term::Float(text.parse().unwrap_or(f64::NAN)),
        false => text.parse().map_or_else(
            |_| Term::integer(text.parse::<BigInt>().unwrap_or_default()),
            Term::Integer,
        ),
    }
}
