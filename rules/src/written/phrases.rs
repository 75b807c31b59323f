//! Reads the judgments and the terms of written work, in which a name may stand for a term.
//!
//! A few names can stand for a term that is exponentially large. So where writing them out would be
//! long, each is read as a `?`, and its definition is read once, in the sort of that position.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use lamcheck_proofs::written::{self, Attempt, Ground, Trouble, plain_name};
use lamcheck_text::{Remark, Span, stack};
use rustc_hash::FxHashMap;

use crate::definition::{Definition, Lowering};
use crate::expr::{Claim, Expr, Op, Premise, Rule};
use crate::ids::{RelationId, SortId};
use crate::parse::{Action, Mode, Start, parse};
use crate::syntax::{Part, Piece, SortKind};
use crate::term::{Term, Terms};
use crate::token::{Kind, MAX_TOKENS, Origin, Read, Token};

/// The tokens that names may add to a text before they are read apart from it.
const FEW_TOKENS: usize = 300;
/// The tokens that they may add to all the texts that cannot be read so.
const SPARE_TOKENS: usize = 10 * MAX_TOKENS;

/// The texts of one proof, or of all the sequences of a file.
pub struct Phrases<'a> {
    pub definition: &'a Definition,
    legend: Vec<Named<'a>>,
    positions: FxHashMap<String, usize>,
    spare: Cell<usize>,
}

struct Named<'a> {
    written: &'a written::Definition,
    tokens: Attempt<Vec<Token<'a>>>,
    /// What it has been read as, in each sort.
    terms: RefCell<Vec<(SortId, Term)>>,
    /// Whether it is being read.
    is_open: Cell<bool>,
}

/// What a text claims, unless it is a term, and what is in its positions.
pub type Phrase = (Option<Claim>, Terms);
type Parsed = (Option<Claim>, Vec<(Expr, Option<SortId>)>);

fn symbol(text: &'static str, span: Span) -> Token<'static> {
    let (kind, follows_space, is_quoted) = (Kind::Symbol, true, false);
    Token { kind, text: text.into(), written: text, span, follows_space, is_quoted }
}

fn unreadable(error: &Remark) -> Trouble {
    let ground = if error.is_limit() { Ground::TooLarge } else { Ground::Unreadable };
    let help = error.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
    Trouble(ground, format!("{}{help}", error.message))
}

/// The name that `tokens` start with, such as `ρ₁` or `⟨t₁⟩`, in one spelling, and how many it takes.
pub fn leading_name(tokens: &[Token]) -> Option<(String, usize)> {
    match tokens {
        [word, ..] if word.kind == Kind::Word => Some((plain_name(&word.text), 1)),
        [open, word, close, ..] if open.is("<") && word.kind == Kind::Word && close.is(">") => {
            Some((format!("<{}>", plain_name(&word.text)), 3))
        }
        _ => None,
    }
}

impl<'a> Phrases<'a> {
    pub fn new(definition: &'a Definition, legend: &'a [Rc<written::Definition>]) -> Phrases<'a> {
        let (spare, positions) = (Cell::new(SPARE_TOKENS), FxHashMap::default());
        let mut phrases = Phrases { definition, legend: Vec::new(), positions, spare };
        for written in legend {
            let name = phrases.tokens(&written.name).ok().and_then(|name| leading_name(&name));
            phrases.positions.extend(name.map(|(name, _)| (name, phrases.legend.len())));
            let (tokens, (terms, is_open)) = (phrases.tokens(&written.text), Default::default());
            phrases.legend.push(Named { written, tokens, terms, is_open });
        }
        phrases
    }

    fn tokens<'t>(&self, text: &'t str) -> Attempt<Vec<Token<'t>>> {
        self.definition
            .signature
            .lexicon
            .tokens(text, 0, Origin::Program)
            .map_err(|error| unreadable(&error))
    }

    fn tokens_without_unknowns<'t>(&self, text: &'t str) -> Attempt<Vec<Token<'t>>> {
        let (tokens, signature) = (self.tokens(text)?, &self.definition.signature);
        let notations = signature.constructors.iter().map(|constructor| &constructor.notation);
        let mut own =
            notations.chain(signature.forms.iter().map(|form| &form.notation)).flat_map(|n| &n.0);
        if tokens.iter().any(|token| token.is("?"))
            && !own.any(|piece| piece.spelled().is_some_and(|token| token.ascii == "?"))
        {
            return Err(Trouble::undecided("`?` claims nothing: only what holds can be checked"));
        }
        Ok(tokens)
    }

    pub fn read(&self, text: &str, start: Start) -> Attempt<Phrase> {
        self.read_tokens(&self.tokens_without_unknowns(text)?, start, 0..usize::MAX)
    }

    /// The positions in `text`, which is what comes between the pieces `before` and `after` of a form.
    pub fn read_between(
        &self,
        text: &str,
        [before, after]: [&[Piece]; 2],
        relation: RelationId,
    ) -> Attempt<Terms> {
        fn token(piece: &Piece) -> Token<'_> {
            let blank = symbol("?", Span::default());
            let Part::Token(token) = &piece.part else { return blank };
            let kind = if token.is_word { Kind::Word } else { Kind::Symbol };
            Token { kind, text: token.ascii.as_str().into(), written: &token.written, ..blank }
        }
        let own = self.tokens_without_unknowns(text)?;
        let tokens: Vec<_> =
            before.iter().map(token).chain(own).chain(after.iter().map(token)).collect();
        let count = |pieces: &[Piece]| pieces.iter().filter_map(Piece::sort).count();
        let all = self.definition.signature.form(relation).is_output.len();
        Ok(self
            .read_tokens(&tokens, Start::Conclusion(relation), count(before)..all - count(after))?
            .1)
    }

    /// `text` as a rule whose one premise it is, with calls and arithmetic.
    pub fn condition(&self, text: &str) -> Option<Rule> {
        let (mut tokens, mut spare) = (Vec::new(), 100 * FEW_TOKENS);
        self.write_out(&self.tokens(text).ok()?, &mut tokens, &mut spare).ok()?;
        let (claim, args) = self.parse(&tokens, Start::Premise, Mode::Condition, true).ok()?;
        let args = args.into_iter().map(|(arg, _)| arg).collect();
        let premise = Premise { claim: claim?, args, span: Span::default(), for_each: None };
        (!premise.is_cited()).then(|| Rule { premises: vec![premise], ..Rule::default() })
    }

    fn read_tokens(&self, tokens: &[Token], start: Start, wanted: Range<usize>) -> Attempt<Phrase> {
        let (mut whole, mut few) = (Vec::new(), FEW_TOKENS);
        if self.write_out(tokens, &mut whole, &mut few).is_err() {
            if let Some(phrase) = self.read_apart(tokens, start, wanted.clone()) {
                return Ok(phrase);
            }
            let allowed = self.spare.get().min(MAX_TOKENS);
            let mut left = allowed;
            whole.clear();
            let written = self.write_out(tokens, &mut whole, &mut left);
            self.spare.set(self.spare.get() - (allowed - left));
            written?;
        }
        let parsed = self.parse(&whole, start, Mode::Query, true).map_err(|error| {
            // A term outside the sort of its position can be read, and is wrong there.
            match self.parse(&whole, start, Mode::Query, false) {
                Ok(_) => Trouble::wrong(error.message),
                Err(_) => unreadable(&error),
            }
        })?;
        self.fill_all(parsed, wanted, &mut 0).ok_or_else(|| Trouble::unreadable("expected a term"))
    }

    /// The position in the legend of the name that `tokens` start with, and how many it takes.
    fn named(&self, tokens: &[Token]) -> Option<(usize, usize)> {
        let (name, length) =
            Some(tokens).filter(|_| !self.legend.is_empty()).and_then(leading_name)?;
        let position = *self.positions.get(&name)?;
        self.legend[position].written.is_used.set(true);
        Some((position, length))
    }

    /// Gives `read` the definition at `position`, unless that is in terms of itself.
    fn open<'s, T>(
        &'s self,
        position: usize,
        read: impl FnOnce(&'s [Token<'a>]) -> Attempt<T>,
    ) -> Attempt<T> {
        let Named { written, tokens, is_open, .. } = &self.legend[position];
        let tokens = tokens.as_ref().map_err(Trouble::clone)?;
        if is_open.replace(true) {
            return Err(Trouble::unreadable(format!(
                "`{}` is defined in terms of itself",
                written.name
            )));
        }
        let result = stack::guard(|| read(tokens));
        is_open.set(false);
        result
    }

    fn write_out<'t>(
        &self,
        mut rest: &[Token<'t>],
        whole: &mut Vec<Token<'t>>,
        spare: &mut usize,
    ) -> Attempt<()>
    where
        'a: 't,
    {
        while let [first, ..] = rest {
            let named = self.named(rest);
            rest = &rest[named.map_or(1, |(_, length)| length)..];
            let Some((position, _)) = named else {
                whole.push(first.clone());
                continue;
            };
            whole.push(symbol("(", first.span));
            self.open(position, |tokens| {
                *spare = spare.checked_sub(tokens.len() + 2).ok_or_else(Trouble::too_large)?;
                self.write_out(tokens, whole, spare)
            })?;
            whole.push(symbol(")", first.span));
        }
        Ok(())
    }

    /// Reads with a `?` for each name, whose span has the name's position in the legend.
    fn read_apart(&self, mut rest: &[Token], start: Start, wanted: Range<usize>) -> Option<Phrase> {
        let (mut tokens, mut names, mut filled) = (Vec::new(), 0, 0);
        while let [first, ..] = rest {
            let named = self.named(rest);
            rest = &rest[named.map_or(1, |(_, length)| length)..];
            names += usize::from(named.is_some());
            tokens.push(named.map_or_else(|| first.clone(), |(i, _)| symbol("?", Span::new(i..i))));
        }
        let phrase =
            self.fill_all(self.parse(&tokens, start, Mode::Query, true).ok()?, wanted, &mut filled);
        // The language may have taken one for a `?` of its own.
        phrase.filter(|_| filled == names)
    }

    fn parse(
        &self,
        tokens: &[Token],
        start: Start,
        mode: Mode,
        checks_sorts: bool,
    ) -> Read<Parsed> {
        let Definition { signature, grammar, .. } = self.definition;
        let trees = &parse(signature, grammar, (tokens, Span::default()), start, mode)?;
        let (rule, is_inherited, holes) = (&mut Rule::default(), !checks_sorts, Vec::new());
        let mut lowering =
            Lowering { signature, tokens, trees, rule, makes_constants: true, is_inherited, holes };
        let claim = match trees[trees.root].action {
            Action::Claim(claim) => claim,
            Action::Conclusion(relation) => Claim::Judgment(relation),
            _ => {
                let sort = if let Start::Sort(sort) = start { Some(sort) } else { None };
                return Ok((None, vec![(lowering.whole(trees.root, sort)?, sort)]));
            }
        };
        let position = |(i, child): (usize, &_)| {
            let sort = match claim {
                Claim::Judgment(id) => signature.form(id).notation.children().nth(i),
                Claim::Steps(id) => {
                    signature.form(id).notation.children().nth(i).map(|s| signature.carrier(s))
                }
                _ => None,
            };
            Ok((lowering.whole(*child, sort)?, sort))
        };
        Ok((
            Some(claim),
            trees[trees.root].children.iter().enumerate().map(position).collect::<Read<_>>()?,
        ))
    }

    fn fill_all(
        &self,
        (claim, parts): Parsed,
        wanted: Range<usize>,
        filled: &mut usize,
    ) -> Option<Phrase> {
        let signature = &self.definition.signature;
        let terms = parts.iter().take(wanted.end).skip(wanted.start).map(|(expr, sort)| {
            self.fill(expr, *sort, filled)
                .filter(|term| sort.is_none_or(|sort| signature.is_in(term, sort)))
        });
        Some((claim, terms.collect::<Option<_>>()?))
    }

    /// `expr`, with what each `?` in it stands for.
    fn fill(&self, expr: &Expr, sort: Option<SortId>, filled: &mut usize) -> Option<Term> {
        let signature = &self.definition.signature;
        match (&expr.op, &expr.args[..]) {
            (Op::Constant(term), _) => Some(term.clone()),
            (Op::Meta(..), _) if expr.span.range().is_empty() => {
                *filled += 1;
                self.term_named(expr.span.range().start, sort?)
            }
            (Op::Node(head), args) => {
                let sorted = args.iter().zip(&signature.constructor(*head).children);
                let children = sorted.map(|(arg, sort)| self.fill(arg, Some(*sort), filled));
                signature.make(*head, children.collect::<Option<_>>()?)
            }
            (Op::Update, [map, new_key, new_value]) => {
                let map = self.fill(map, sort, filled)?;
                let own = signature.sort(signature.constructor(map.head()).sort?);
                let SortKind::Map { key, value, .. } = own.kind else { return None };
                signature.update(
                    &map,
                    self.fill(new_key, Some(key), filled)?,
                    self.fill(new_value, Some(value), filled)?,
                )
            }
            _ => None,
        }
    }

    fn term_named(&self, position: usize, sort: SortId) -> Option<Term> {
        let terms = &self.legend.get(position)?.terms;
        if let Some((_, term)) = terms.borrow().iter().find(|(own, _)| *own == sort) {
            return Some(term.clone());
        }
        let read = self.open(position, |tokens| self.read_tokens(tokens, Start::Sort(sort), 0..1));
        let term = read.ok()?.1.pop()?;
        terms.borrow_mut().push((sort, term.clone()));
        Some(term)
    }
}
