//! Says why text has no reading, or two.

use lamcheck_text::{Remark, Span, brief};

use super::chart::Chart;
use super::grammar::{Action, Grammar, Symbol};
use super::readings::{Doubt, TreeId, Trees};
use crate::syntax::{Notation, Signature};
use crate::token::{Kind, Token, extent, misspelt, nearest};

/// The most characters of a reading that are shown.
const SHOWN: usize = 120;

pub struct Report<'a> {
    pub signature: &'a Signature,
    pub grammar: &'a Grammar,
    pub tokens: &'a [Token<'a>],
    pub whole: Span,
}

impl Report<'_> {
    pub fn unknown_word(&self, at: usize) -> Box<Remark> {
        let token = &self.tokens[at];
        let error = Remark::new(
            token.span,
            format!("`{}` is neither a keyword nor a metavariable", brief(token.written, 40)),
        );
        let plain = token.text.replace('_', "");
        if ["and", "or", "iff"].contains(&&*token.text) {
            return error.help(format!(
                "in a property, `{}` has two spaces on each side; premises need only the spaces",
                token.text
            ));
        } else if token.is("dom") {
            return error.help("`x ∉ dom(σ)` needs a sort that has a `map` note");
        } else if self
            .signature
            .metaname(&Token { text: plain.clone().into(), ..token.clone() })
            .is_some()
        {
            return error.help(format!("did you mean `{plain}`?"));
        }
        let sorts = self.signature.sorts.iter().flat_map(|sort| &sort.names);
        let known = self
            .grammar
            .literals
            .keys()
            .chain(sorts)
            .map(String::as_str)
            .filter(|word| word.len() > 1 && *word != "for");
        misspelt(
            error,
            &token.text,
            known,
            "a metavariable is the name of a sort, with any digits or primes after it",
        )
    }

    pub fn too_large(&self) -> Box<Remark> {
        Remark::limit(self.whole, "this text is too long to read with this grammar".to_owned())
    }

    /// `is_readable` says that it is only precedence that leaves no reading.
    pub fn unexpected(&self, chart: &Chart, is_readable: bool) -> Box<Remark> {
        let at = chart.sets.len() - 1;
        let expected = self.expected(chart);
        let Some(token) = self.tokens.get(at) else {
            let end = self.tokens.last().map_or(self.whole, |last| last.span).range().end;
            return Remark::unfinished(
                Span::new(end..end),
                format!("the text ends too soon{expected}"),
            );
        };
        // Of the tokens that `→` makes, the first has the spelling.
        let written = self.tokens[..=at]
            .iter()
            .rev()
            .map(|token| token.written)
            .find(|text| !text.is_empty());
        let written = brief(written.unwrap_or(&token.text), 40);
        if is_readable {
            return Remark::new(
                token.span,
                format!("`precedence` does not let `{written}` follow here"),
            )
            .help("add parentheses");
        }
        let is_meta = chart.reads_rules() && self.signature.metaname(token).is_some();
        let message = match is_meta {
            true => format!("`{written}` is of the wrong sort here{expected}"),
            false => format!("unexpected `{written}`{expected}"),
        };
        let error = Remark::new(token.span, message);
        // In a program, a misspelt keyword is read as a name, and the error comes later.
        let words = self.tokens[at.saturating_sub(40)..=at]
            .iter()
            .rev()
            .filter(|token| token.kind == Kind::Word);
        let mut names = words.filter(|token| {
            !chart.reads_rules()
                && token.text.len() > 2
                && !self.grammar.keywords.contains(&*token.text)
        });
        let reserved = || self.grammar.keywords.difference(&self.grammar.unreserved);
        match names
            .find_map(|name| Some((name, nearest(&name.text, reserved().map(String::as_str))?)))
        {
            Some((name, keyword)) => error
                .help(format!("`{}` is read as a name; did you mean `{keyword}`?", name.written)),
            None if token.kind == Kind::Word && !is_meta && expected.contains("name") => {
                error.help(format!("`{written}` is a keyword"))
            }
            None => error,
        }
    }

    /// "; expected …", from the productions that are under way in the last set of `chart`.
    fn expected(&self, chart: &Chart) -> String {
        let (mut inside, mut after) = (Vec::new(), Vec::new());
        let at = chart.sets.len() - 1;
        for item in &chart.items[chart.sets[at] as usize..] {
            let (state, production) = (item.state, chart.production(item.state));
            let is_ours = production.is_for_rules
                && !matches!(production.action, Action::Call(_) | Action::Plug);
            let text = match chart.next_symbol(state) {
                _ if state.dot == 0 && at > 0 || is_ours && state.dot < 2 => continue,
                Some(Symbol::Phrase(_, Some(sort))) if self.signature.is_names(sort) => {
                    "a name".to_owned()
                }
                Some(Symbol::Phrase(_, Some(sort))) => {
                    format!("a term of sort `{}`", self.signature.sort(sort).written)
                }
                Some(Symbol::Token(_))
                    if at > 0
                        && let Some(text) = self.sign_at(
                            production.action,
                            &production.symbols,
                            state.dot.into(),
                        ) =>
                {
                    format!("`{text}`")
                }
                _ => continue,
            };
            // What must come is likelier to be missing than an operator that may.
            let goes_on = state.dot == 1
                && production.operator.is_some()
                && matches!(production.symbols[0], Symbol::Phrase(..));
            let list = if goes_on { &mut after } else { &mut inside };
            if !list.contains(&text) {
                list.push(text);
            }
        }
        match if inside.is_empty() { &after[..] } else { &inside[..] } {
            [only] => format!("; expected {only}"),
            [most @ .., last] if most.len() < 5 => {
                format!("; expected {} or {last}", most.join(", "))
            }
            _ => String::new(),
        }
    }

    /// The token at `dot`, with those that follow it with no space between.
    fn sign_at(&self, action: Action, symbols: &[Symbol], dot: usize) -> Option<String> {
        let Some(notation) =
            self.notation(action).filter(|notation| notation.0.len() == symbols.len())
        else {
            let mut literals = self.grammar.literals.iter();
            return literals
                .find(|(_, terminal)| Symbol::Token(**terminal) == symbols[dot])
                .map(|(text, _)| text.clone());
        };
        let run = notation.0[dot..]
            .iter()
            .enumerate()
            .take_while(|(i, piece)| *i == 0 || !piece.follows_space);
        let tokens: Vec<_> = run.map_while(|(_, piece)| piece.spelled()).collect();
        let is_whole = !tokens.first()?.written.is_empty();
        Some(
            tokens
                .iter()
                .map(|token| if is_whole { &*token.written } else { &*token.ascii })
                .collect(),
        )
    }

    fn notation(&self, action: Action) -> Option<&Notation> {
        match action {
            Action::Node(head) => Some(&self.signature.constructor(head).notation),
            Action::Call(relation)
            | Action::Conclusion(relation)
            | Action::Claim(crate::expr::Claim::Judgment(relation)) => {
                Some(&self.signature.form(relation).notation)
            }
            _ => None,
        }
    }

    pub fn two_readings(&self, Doubt { trees, readings }: &Doubt) -> Box<Remark> {
        let ranges = readings.map(|tree| trees[tree].tokens());
        let span = extent(
            &self.tokens[ranges[0].start.min(ranges[1].start)..ranges[0].end.max(ranges[1].end)],
        );
        let [one, other] =
            [0, 1].map(|i| brief(&self.grouped(trees, readings[i], readings[1 - i]), SHOWN));
        let notations = readings.map(|tree| self.notation(trees[tree].action));
        if one == other {
            let [one, other] = readings.map(|tree| self.describe(trees[tree].action));
            return Remark::about_reading(
                span,
                format!("this has two readings: as {one}, and as {other}"),
            )
            .help("spell one of the two differently, or make one sort a `subset of` the other");
        }
        let error =
            Remark::about_reading(span, format!("this has two readings: `{one}` and `{other}`"));
        let line = |notation: &Notation| {
            let fixity = if notation.left_operand().is_some() { "left" } else { "prefix" };
            format!("`{fixity} {}`", self.signature.describe(notation))
        };
        match notations
            .map(|notation| notation.filter(|n| n.left_operand().or(n.right_operand()).is_some()))
        {
            [Some(a), Some(b)] if a.is_like(b) => error
                .help(format!("add parentheses, or a line such as {} under `precedence`", line(a))),
            [Some(a), Some(b)] => error.help(format!(
                "add parentheses, or list {} and {} under `precedence`, the tighter above the other",
                line(b),
                line(a)
            )),
            _ => error.help("add parentheses"),
        }
    }

    fn describe(&self, action: Action) -> String {
        let constructor = match action {
            Action::Node(head) => self.signature.constructor(head),
            Action::Variable(space) => {
                return format!(
                    "a variable `{}`",
                    self.signature.describe(&self.signature.constructor(space.head).notation)
                );
            }
            Action::Call(relation) => {
                return format!(
                    "a call of `{}`",
                    self.signature.describe(&self.signature.form(relation).notation)
                );
            }
            Action::Claim(crate::expr::Claim::Judgment(relation)) => {
                return format!("the judgment `{}`", self.signature.form(relation).name);
            }
            Action::Numeral { .. } => return "a number".to_owned(),
            _ => return "the notation of rules".to_owned(),
        };
        let sort = constructor.sort.map_or("", |sort| &self.signature.sort(sort).written);
        format!("`{}` of sort `{sort}`", self.signature.describe(&constructor.notation))
    }

    /// The text of `tree`, with parentheses around each child that `rival` has no child like.
    fn grouped(&self, trees: &Trees, tree: TreeId, rival: TreeId) -> String {
        let is_shared = |child: &TreeId| {
            trees[rival]
                .children
                .iter()
                .any(|other| trees[*other].tokens() == trees[*child].tokens())
        };
        let children = trees[tree]
            .children
            .iter()
            .filter(|child| !is_shared(child) && trees[**child].operator.is_some());
        let groups: Vec<_> = children.map(|child| trees[*child].tokens()).collect();
        let mut text = String::new();
        for i in trees[tree].tokens().take(SHOWN) {
            let token = &self.tokens[i];
            text += if token.follows_space && !text.is_empty() { " " } else { "" };
            text += if groups.iter().any(|group| group.start == i) { "(" } else { "" };
            text += token.written;
            text += if groups.iter().any(|group| group.end == i + 1) { ")" } else { "" };
        }
        text
    }
}
