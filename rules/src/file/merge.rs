//! Merges the blocks of a file with those of the files that it extends.

use super::blocks::{Block, Keyword, blocks};
use super::bodies::{self, ProgramText, RuleText, SortText};
use super::concrete::ConcreteText;
use super::{Snippet, Sources};
use crate::token::{Comment, Kind, Lexicon, Origin, Read, misspelt};

/// A function or a judgment.
#[derive(Clone, Debug)]
pub struct RelationText<'a> {
    /// A judgment's name. A function has only its form.
    pub name: Option<Snippet<'a>>,
    pub form: Snippet<'a>,
    /// A judgment's outputs, or the sort of a function's result.
    pub outputs: Vec<Snippet<'a>>,
    pub rules: Vec<RuleText<'a>>,
}

/// All that a language says, as text.
#[derive(Debug, Default)]
pub struct Merged<'a> {
    pub name: &'a str,
    pub sorts: Vec<SortText<'a>>,
    pub precedence: Vec<Snippet<'a>>,
    pub comments: Option<Vec<Comment>>,
    pub concrete: ConcreteText<'a>,
    /// The words that stand for themselves in rules.
    pub names: Vec<Snippet<'a>>,
    /// Each with the number of its file. Which replaces which is known once the sorts are.
    pub functions: Vec<(usize, RelationText<'a>)>,
    pub judgments: Vec<RelationText<'a>>,
    pub properties: Vec<RuleText<'a>>,
    pub deterministic: Vec<Snippet<'a>>,
    pub examples: Vec<Snippet<'a>>,
    pub program: Option<ProgramText<'a>>,
    /// Where the file that is being merged starts. What it extends lies after its end.
    own: std::ops::Range<usize>,
}

impl<'a> Merged<'a> {
    pub fn new(sources: &'a Sources) -> Read<Merged<'a>> {
        let mut merged = Merged::default();
        for (number, source) in sources.0.iter().rev().enumerate() {
            merged.own = source.offset..source.offset + source.text.len() + 1;
            let mut blocks = blocks(&source.text, source.offset)?;
            if let Some(second) = blocks.iter().filter(|b| b.keyword == Keyword::Language).nth(1) {
                return Err(second.start.error("a file has one `language` line"));
            }
            // `remove` is about what was inherited, and the syntax says whether `when` is a keyword.
            blocks.sort_by_key(|block| !matches!(block.keyword, Keyword::Remove | Keyword::Syntax));
            blocks.iter().try_for_each(|block| merged.add(block, number))?;
        }
        Ok(merged)
    }

    fn is_own(&self, text: Snippet) -> bool {
        self.own.contains(&text.offset)
    }

    fn add(&mut self, block: &Block<'a>, file: usize) -> Read<()> {
        let mut productions = self.sorts.iter().flat_map(|sort| &sort.productions);
        let when_is_keyword = productions.any(|(text, _)| text.places_of("when").next().is_some());
        let listed = || block.lines().flat_map(Snippet::list).filter(|name| !name.is_empty());
        match block.keyword {
            Keyword::Language => self.name = block.header.first_word().0.text,
            Keyword::Version => {}
            Keyword::Syntax => {
                bodies::sorts(block)?.into_iter().try_for_each(|s| self.add_sort(s))?
            }
            Keyword::Precedence => {
                let own = self.own.clone();
                self.precedence.retain(|line| own.contains(&line.offset));
                self.precedence.extend(block.lines());
            }
            Keyword::Comments => self.comments = Some(listed().map(comment).collect::<Read<_>>()?),
            Keyword::Concrete => self.concrete = ConcreteText::new(block)?,
            Keyword::Names => self.names.extend(listed()),
            Keyword::Function => {
                let sign = block.header.unquoted().filter(|(_, rest)| rest.starts_with('=')).last();
                let Some((sign, _)) = sign else {
                    return Err(block.start.error("expected `function FORM = SORT`"));
                };
                let (form, outputs) =
                    (block.header.before(sign), vec![block.header.after(sign + 1)]);
                let rules = bodies::clauses(&block.body, when_is_keyword)?;
                self.functions.push((file, RelationText { name: None, form, outputs, rules }));
            }
            Keyword::Judgment => self.add_judgment(block, when_is_keyword)?,
            Keyword::Property => {
                replace(&mut self.properties, bodies::property(block)?, &self.own)?
            }
            Keyword::Deterministic => self.deterministic.extend(listed()),
            Keyword::Example => self.examples.extend(block.lines()),
            Keyword::Program => match &self.program {
                Some(earlier) if self.is_own(earlier.rule.conclusion) => {
                    return Err(block.start.error("a file has one `program` line"));
                }
                _ => self.program = Some(bodies::program(block, when_is_keyword)?),
            },
            Keyword::Remove => listed().try_for_each(|name| self.remove(name))?,
        }
        Ok(())
    }

    fn add_sort(&mut self, mut sort: SortText<'a>) -> Read<()> {
        let is_dots = |text: &str| matches!(text, "..." | "…");
        let adds = sort.productions.first().is_some_and(|(text, _)| is_dots(text.text));
        let spelling = |name: &Snippet<'a>| {
            let tokens = name.tokens(&Lexicon::default(), Origin::Production).unwrap_or_default();
            tokens.iter().map(|token| &*token.text).collect::<String>()
        };
        let names: Vec<_> = sort.names.iter().map(spelling).collect();
        let is_same =
            |other: &SortText<'a>| other.names.iter().any(|n| names.contains(&spelling(n)));
        let first = sort.names[0];
        let Some(index) = self.sorts.iter().position(is_same) else {
            if adds {
                let message = format!("there is no earlier sort `{}` to add to", first.text);
                return Err(first.error(message));
            }
            self.sorts.push(sort);
            return Ok(());
        };
        if !adds && self.sorts[index].productions.iter().any(|(text, _)| self.is_own(*text)) {
            return Err(first
                .error(format!("the sort `{}` is defined twice", first.text))
                .help(format!("to add productions, write `{} ::= ... | p`", first.text)));
        }
        let earlier = &mut self.sorts[index];
        let known: Vec<_> = earlier.names.iter().map(spelling).collect();
        earlier.names.extend(sort.names.iter().filter(|name| !known.contains(&spelling(name))));
        if adds {
            earlier.productions.extend(sort.productions.drain(1..));
        } else {
            earlier.productions = sort.productions;
        }
        if !adds || !sort.notes.is_empty() {
            earlier.notes = sort.notes;
        }
        Ok(())
    }

    fn add_judgment(&mut self, block: &Block<'a>, when_is_keyword: bool) -> Read<()> {
        let header = block.header;
        let colon = header.text.find(':').unwrap_or(header.text.len());
        let name = block
            .name(header.before(colon))
            .map_err(|error| error.help("write `judgment NAME:  FORM    output A, B`"))?;
        let rest = header.after((colon + 1).min(header.text.len()));
        let earlier =
            self.judgments.iter().position(|j| j.name.is_some_and(|n| n.text == name.text));
        let (form, outputs) =
            rest.around("output").map_or((rest, Vec::new()), |(a, b)| (a, b.list()));
        let declared = RelationText { name: Some(name), form, outputs, rules: Vec::new() };
        let index = match earlier {
            Some(index) if rest.is_empty() => index,
            Some(index) if self.is_own(self.judgments[index].form) => {
                return Err(name
                    .error(format!("the judgment `{}` is defined twice", name.text))
                    .help(format!("to add rules, write `judgment {}` with no form", name.text)));
            }
            Some(index) => {
                self.judgments[index] = declared;
                index
            }
            None if rest.is_empty() => {
                let error = name.error(format!("there is no earlier judgment `{}`", name.text));
                let known = self.judgments.iter().filter_map(|judgment| Some(judgment.name?.text));
                return Err(misspelt(
                    error,
                    name.text,
                    known,
                    "a new one needs a form: `judgment NAME:  FORM`",
                ));
            }
            None => {
                self.judgments.push(declared);
                self.judgments.len() - 1
            }
        };
        let rules = bodies::rules(&block.body, when_is_keyword)?;
        rules
            .into_iter()
            .try_for_each(|rule| replace(&mut self.judgments[index].rules, rule, &self.own))
    }

    fn remove(&mut self, name: Snippet) -> Read<()> {
        if name.text == "examples" {
            self.examples.clear();
            return Ok(());
        }
        let mut known = Vec::new();
        let mut stays = |own: Option<Snippet<'a>>| {
            known.extend(own.map(|own| own.text));
            own.is_none_or(|own| own.text != name.text)
        };
        self.properties.retain(|property| stays(property.name));
        self.judgments.retain(|judgment| stays(judgment.name));
        self.judgments
            .iter_mut()
            .for_each(|judgment| judgment.rules.retain(|rule| stays(rule.name)));
        let (count, judgment) =
            (self.deterministic.len(), name.text.strip_prefix("deterministic-"));
        self.deterministic.retain(|own| own.text != name.text && Some(own.text) != judgment);
        if known.contains(&name.text) || self.deterministic.len() < count {
            return Ok(());
        }
        let error = name.error(format!("nothing inherited is called `{}`", name.text));
        Err(misspelt(
            error,
            name.text,
            known,
            "`remove` takes rules, properties, judgments and `examples`",
        ))
    }
}

/// Adds `rule`, in place of an inherited one of its name.
fn replace<'a>(
    rules: &mut Vec<RuleText<'a>>,
    rule: RuleText<'a>,
    own: &std::ops::Range<usize>,
) -> Read<()> {
    let name = |rule: &RuleText<'a>| rule.name.map(|name| name.text);
    match (rules.iter_mut().find(|earlier| name(earlier) == name(&rule)), rule.name) {
        (Some(earlier), Some(name)) if own.contains(&earlier.conclusion.offset) => {
            return Err(name.error(format!("the name `{}` is used twice", name.text)));
        }
        (Some(earlier), _) => *earlier = rule,
        (None, _) => rules.push(rule),
    }
    Ok(())
}

/// `"//"`, or `"(*" to "*)"`.
fn comment(text: Snippet) -> Read<Comment> {
    let tokens = text.tokens(&Lexicon { has_strings: true, ..Lexicon::default() }, Origin::Rule)?;
    let mark = |i: usize| {
        let token = tokens.get(i).filter(|t| t.kind == Kind::String && !t.text.trim().is_empty());
        token.map(|token| token.text.to_string())
    };
    match (mark(0), mark(2), tokens.len()) {
        (Some(opener), None, 1) => Ok(Comment { opener, closer: None }),
        (Some(opener), closer @ Some(_), 3) if tokens[1].is("to") => Ok(Comment { opener, closer }),
        _ => Err(text.error("expected a mark such as `\"//\"`, or two as in `\"(*\" to \"*)\"`")),
    }
}
