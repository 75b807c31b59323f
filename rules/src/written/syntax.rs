//! What the splitting of written work must know of a language: its comments, arrows and rule names.

use std::rc::Rc;

use lamcheck_proofs::written::{self, Attempt, Judgments, Line, Sequences, Token};
use lamcheck_text::{Name, comment};

use super::derivation::WrittenLine;
use super::justification::cuts;
use super::phrases::{Phrases, leading_name};
use super::states;
use crate::definition::Definition;
use crate::ids::RelationId;
use crate::stepping::{Sides, is_small_step};
use crate::syntax::{Form, Notation, Piece};
use crate::token::{self, Comment, Origin, SYMBOLS, nearest};

/// Reading all that comes before each arrow takes quadratic time, so a longer term needs its own line.
const LONGEST_IN_CHAIN: usize = 4000;

pub struct Syntax<'a> {
    definition: &'a Definition,
    phrases: Phrases<'a>,
    rules: Vec<&'static str>,
    /// The judgments that have the arrow of the file's sequences.
    pub judgments: Vec<RelationId>,
    arrows: Vec<&'static str>,
    /// Whether a term can have something that looks like an arrow.
    has_arrows_in_terms: bool,
}

/// `notation` as the file has it, in ASCII and with symbols, leaving out its positions.
fn spellings(notation: &Notation) -> [String; 3] {
    let tokens = || notation.0.iter().filter_map(Piece::spelled);
    let ascii: String = tokens().map(|token| &*token.ascii).collect();
    let symbol =
        SYMBOLS.iter().find(|row| row.1 == ascii).map_or(ascii.clone(), |row| row.0.to_string());
    [tokens().map(|token| &*token.written).collect(), ascii, symbol]
}

impl<'a> Syntax<'a> {
    /// Of several arrows, the sequences in `text` have the one that it likeliest shows.
    pub fn new(definition: &'a Definition, text: &str) -> Syntax<'a> {
        let signature = &definition.signature;
        let arrow = |form: &Form| Sides::of(form).map(|sides| spellings(&sides.arrow));
        let likelihood = |form: &&Form| {
            let own = arrow(form).unwrap_or_default();
            let starts_line =
                |arrow: &String| text.lines().any(|line| line.trim_start().starts_with(arrow));
            let is_apart = |arrow: &String| {
                [' ', '*'].iter().any(|next| text.contains(&format!(" {arrow}{next}")))
            };
            let is_shown = own.iter().any(is_apart) && is_small_step(form);
            (
                own.iter().filter(|arrow| starts_line(arrow)).map(|_| own[1].len()).max(),
                is_shown,
                is_small_step(form),
                own[1] == "->",
            )
        };
        let forms = signature.forms.iter().filter(|form| form.steps.is_some());
        let chosen = forms
            .rev()
            .max_by_key(likelihood)
            .filter(|form| is_small_step(form) || likelihood(form).0.is_some());
        let chosen = chosen.and_then(arrow);
        let has_it = |form: &Form| {
            arrow(form).zip(chosen.as_ref()).is_some_and(|(own, chosen)| own[1] == chosen[1])
        };
        let judgments =
            signature.relations().filter(|(_, form)| has_it(form)).map(|(id, _)| id).collect();
        let arrows: Vec<_> =
            chosen.iter().flatten().map(|arrow| Name::new(arrow).as_str()).collect();
        let has_arrows_in_terms = signature.constructors.iter().any(|constructor| {
            let [_, signs, _] = spellings(&constructor.notation);
            arrows.iter().chain(&["->", "=>", "~>", "⟶", "↠"]).any(|arrow| signs.contains(arrow))
        });
        let rules = definition
            .rules
            .iter()
            .flatten()
            .map(|rule| rule.name)
            .filter(|name| !name.is_empty())
            .collect();
        Syntax {
            definition,
            phrases: Phrases::new(definition, &[]),
            rules,
            judgments,
            arrows,
            has_arrows_in_terms,
        }
    }

    /// This, for terms that may use the names of `legend`.
    pub fn with_legend<'l>(&self, legend: &'l [Rc<written::Definition>]) -> Syntax<'l>
    where
        'a: 'l,
    {
        let (rules, judgments, arrows) =
            (self.rules.clone(), self.judgments.clone(), self.arrows.clone());
        Syntax { phrases: Phrases::new(self.definition, legend), rules, judgments, arrows, ..*self }
    }

    pub fn lines(&self, text: &str) -> Vec<Line> {
        written::lines(text, |rest, before| match self.comment(rest, before) {
            Some(comment) => Token::Comment(comment),
            None => {
                let (piece, rest) = rest.split_at(self.unit(rest, before));
                Token::Text(piece, rest)
            }
        })
    }

    /// The comment that is all of `rest`. One in the middle of a line is left for the parser to skip.
    fn comment<'t>(&self, rest: &'t str, before: &str) -> Option<&'t str> {
        let own = self.definition.signature.lexicon.comments.iter().find_map(
            |Comment { opener, closer }| {
                let inside = rest.strip_prefix(opener.as_str())?;
                let Some(closer) = closer else { return Some(inside) };
                let is_all =
                    comment::nested_length(rest, opener, closer) == Some(rest.trim_end().len());
                inside.trim_end().strip_suffix(closer.as_str()).filter(|_| is_all)
            },
        );
        let is_apart = |comment: &&str| {
            comment.starts_with(' ') && (before.trim_start().is_empty() || before.ends_with("  "))
        };
        let hashed =
            rest.strip_prefix('#').filter(|comment| !self.has_token("#") || is_apart(comment));
        own.or(hashed).filter(|_| !self.arrows.iter().any(|arrow| rest.starts_with(arrow)))
    }

    fn has_token(&self, text: &str) -> bool {
        let mut pieces =
            self.definition.signature.constructors.iter().flat_map(|own| &own.notation.0);
        pieces.any(|piece| piece.spelled().is_some_and(|token| token.ascii == text))
    }

    fn is_state(&self, text: &str) -> bool {
        self.judgments.iter().any(|id| states::read(&self.phrases, *id, text).is_ok())
    }

    /// Whether `text` has the longest sign of a judgment that its sequences are not of.
    pub fn has_other_judgment(&self, text: &str) -> bool {
        let others = self
            .definition
            .signature
            .relations()
            .filter(|(id, form)| !form.is_function && !self.judgments.contains(id));
        let signs = others.filter_map(|(_, form)| {
            let signs = form.notation.0.chunk_by(|a, b| {
                a.spelled().is_some() && b.spelled().is_some() && !b.follows_space
            });
            signs.map(|sign| spellings(&Notation(sign.to_vec()))).max_by_key(|sign| sign[1].len())
        });
        signs.flatten().any(|sign| !sign.is_empty() && text.contains(&sign))
    }
}

impl Judgments for &Syntax<'_> {
    type Claim = WrittenLine;

    fn is_judgment(&self, _: &str) -> bool {
        false
    }

    /// `x := 1` and `1 = 1` may be terms.
    fn may_define(&self, before: &str, after: &str) -> bool {
        let name = before.trim_end_matches(|c| c == ':' && !self.has_token("="));
        let tokens =
            self.definition.signature.lexicon.tokens(name, 0, Origin::Program).unwrap_or_default();
        let is_name =
            |(name, length): (String, usize)| length == tokens.len() && !self.is_keyword(&name);
        leading_name(&tokens).is_some_and(is_name) && !after.starts_with(['=', '>'])
    }

    fn claim(&self, line: usize, number: usize, text: &str) -> Attempt<WrittenLine> {
        match text.contains("no rule applies") {
            true => Err(WrittenLine::stuck()),
            false => {
                Ok(WrittenLine { line, number, cuts: cuts(text, &self.rules), parts: [None, None] })
            }
        }
    }
}

impl Sequences for &Syntax<'_> {
    fn unit(self, rest: &str, _: &str) -> usize {
        let has_string = self.definition.signature.lexicon.has_strings && rest.starts_with('"');
        let string = has_string.then(|| token::quoted(rest, Origin::Program)).flatten();
        // These end as arrows do.
        let symbol = ["|->", "==>"]
            .iter()
            .find(|symbol| rest.starts_with(**symbol))
            .map(|symbol| symbol.len());
        string.map(|(_, length)| length).or(symbol).unwrap_or(rest.ceil_char_boundary(1))
    }

    /// A name such as `add` may be a variable's too.
    fn is_rule(self, word: &str) -> bool {
        word.len() > 1
            && word.contains(char::is_uppercase)
            && !self.is_keyword(word)
            && self.is_like_rule(word)
            && (word.contains('-') || self.rules.contains(&word))
    }

    fn is_like_rule(self, word: &str) -> bool {
        fn family(name: &str) -> Option<&str> {
            name.split_once('-')
                .filter(|(_, rest)| rest.starts_with(char::is_uppercase))
                .map(|(family, _)| family)
        }
        let is_like = |rule: &&str| {
            *rule == word
                || word.contains('-') && rule.eq_ignore_ascii_case(word)
                || family(word).is_some() && family(word) == family(rule)
        };
        self.rules.iter().any(is_like)
            || word.len() > 3
                && word.starts_with(char::is_uppercase)
                && nearest(word, self.rules.iter().copied()).is_some()
    }

    fn is_keyword(self, word: &str) -> bool {
        self.definition.grammar.keywords.contains(word)
    }

    fn takes_arrow(self, before: &str) -> bool {
        self.has_arrows_in_terms && (before.len() > LONGEST_IN_CHAIN || !self.is_state(before))
    }

    fn is_one_term(self, text: &str) -> bool {
        self.has_arrows_in_terms && self.is_state(text)
    }

    fn arrows(self) -> Vec<&'static str> {
        self.arrows.clone()
    }

    fn is_in_rule_names(self, c: char) -> bool {
        c == '-'
            || !c.is_whitespace()
                && !"()[],;".contains(c)
                && self.rules.iter().any(|rule| rule.contains(c))
    }

    fn has_semicolons(self) -> bool {
        self.has_token(";")
    }
}
