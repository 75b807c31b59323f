//! Reads the `syntax` blocks into a signature. The productions of subsets and contexts are
//! patterns, which need a parser, so they are handed back.

use lamcheck_text::{Name, Remark, Span};

use super::binding::binders;
use super::{Constructor, Notation, Role, Signature, Sort, SortKind};
use crate::file::{Merged, Snippet, SortText};
use crate::ids::{Head, SortId};
use crate::token::{self, Comment, Kind, Lexicon, Origin, Read, Token, misspelt};

const BUILT_IN: [&str; 5] = ["<natural>", "<integer>", "<float>", "<string>", "<name>"];
const MAX_PIECES: usize = 200;

/// The signature, and each production that is a pattern, with its sort.
pub fn declare<'a>(
    merged: &Merged<'a>,
    warnings: &mut Vec<Remark>,
) -> Read<(Signature, Vec<(SortId, Snippet<'a>)>)> {
    let mut signature = Signature::built_in(lexicon(merged));
    let sorts =
        merged.sorts.iter().map(|text| signature.name_sort(text)).collect::<Read<Vec<_>>>()?;
    let declared = || sorts.iter().copied().zip(&merged.sorts);
    declared().try_for_each(|(sort, text)| signature.note_carrier(sort, text))?;
    let (mut patterns, mut bindings) = (Vec::new(), Vec::new());
    for (sort, text) in declared() {
        for (production, note) in &text.productions {
            let tokens = signature.production_tokens(*production)?;
            let lone = signature.metaname(&tokens[0]).filter(|_| tokens.len() == 1);
            match lone {
                Some(inner) => signature.sorts[sort.index()].includes.push(inner.sort),
                None if signature.carrier(sort) == sort => {
                    let made = signature.add_production(sort, &tokens)?;
                    bindings
                        .extend(made.zip(*note).map(|((head, fields), note)| (note, head, fields)));
                }
                None => {}
            }
            if signature.carrier(sort) != sort {
                patterns.push((sort, *production));
            }
        }
    }
    signature.find_names();
    signature.close_inclusions();
    declared().try_for_each(|(sort, text)| signature.note_map(sort, text))?;
    signature.note_source(merged)?;
    for group in bindings.chunk_by(|a, b| a.0.offset == b.0.offset) {
        let productions: Vec<_> =
            group.iter().map(|(_, head, fields)| (*head, &fields[..])).collect();
        for (head, binders) in binders(&signature, group[0].0, &productions, warnings)? {
            signature.constructors[head.index()].binders = Some(binders.into());
        }
    }
    Ok((signature, patterns))
}

fn lexicon(merged: &Merged) -> Lexicon {
    let productions = merged.sorts.iter().flat_map(|sort| &sort.productions).map(|(text, _)| *text);
    let relations = merged.functions.iter().map(|(_, function)| function).chain(&merged.judgments);
    let texts: Vec<_> = productions.chain(relations.map(|relation| relation.form)).collect();
    let mentions = |word| texts.iter().any(|text| text.text.contains(word));
    let quotes =
        texts.iter().flat_map(|text| text.unquoted()).filter(|(_, rest)| rest.starts_with('"'));
    let names = merged.sorts.iter().flat_map(|sort| &sort.names).map(|name| name.text);
    let is_mixed =
        |name: &&str| name.chars().filter(|c| c.is_alphabetic()).count() > 1 && !name.is_ascii();
    let own_comment = Comment { opener: "# ".to_owned(), closer: None };
    Lexicon {
        has_floats: mentions("<float>"),
        has_strings: mentions("<string>"),
        comments: merged
            .comments
            .clone()
            .unwrap_or_else(|| Vec::from_iter((!mentions("#")).then_some(own_comment))),
        quoted: quotes
            .filter_map(|(_, rest)| token::quoted(rest, Origin::Rule))
            .map(|(text, _)| text)
            .collect(),
        mixed_words: names.filter(is_mixed).map(str::to_owned).collect(),
        names: Vec::new(),
        concrete: merged.concrete.concrete.clone(),
    }
}

impl Signature {
    fn built_in(lexicon: Lexicon) -> Signature {
        let sort = |name: &str| Sort {
            names: vec![name.to_owned()],
            written: name.to_owned(),
            ..Sort::default()
        };
        let mut signature =
            Signature { sorts: BUILT_IN.map(sort).into(), lexicon, ..Signature::default() };
        signature.sorts[SortId::INTEGER.index()].includes.push(SortId::NATURAL);
        signature.sorts[SortId::NAME.index()].kind = SortKind::Names(None);
        let any = Sort { written: "?".to_owned(), ..Sort::default() };
        signature.sorts.push(any);
        // The first heads are the atoms of the first sorts.
        for head in 0..Head::BUILT_IN {
            let sort = (usize::from(head) < BUILT_IN.len()).then_some(SortId(head as u8));
            signature.add_constructor(sort, Role::BuiltIn, Notation::default(), Span::default());
        }
        signature
    }

    pub(super) fn add_sort(&mut self, sort: Sort) -> Read<SortId> {
        if self.sorts.len() >= SortId::MOST {
            let most = SortId::MOST - SortId::ANY.index() - 1;
            return Err(Remark::limit(
                sort.span,
                format!("a language may have at most {most} sorts"),
            ));
        }
        self.sorts.push(sort);
        Ok(SortId(self.sorts.len() as u8 - 1))
    }

    pub(super) fn add_constructor(
        &mut self,
        sort: Option<SortId>,
        role: Role,
        notation: Notation,
        span: Span,
    ) -> Head {
        let children = notation.children().collect();
        let (binders, sorts, patterns, constant) = Default::default();
        self.constructors.push(Constructor {
            sort,
            role,
            notation,
            children,
            binders,
            sorts,
            patterns,
            constant,
            span,
        });
        Head(self.constructors.len() as u16 - 1)
    }

    fn name_sort(&mut self, text: &SortText) -> Read<SortId> {
        let mut names = Vec::new();
        for name in &text.names {
            match &name.tokens(&self.lexicon, Origin::Production)?[..] {
                [word] if word.kind == Kind::Word && self.sort_named(&word.text).is_none() => {
                    names.push(word.text.to_string())
                }
                [word] if word.kind == Kind::Word => {
                    return Err(name.error(format!("two sorts are called `{}`", name.text)));
                }
                _ => return Err(name.error("the name of a sort is one word")),
            }
        }
        let first = text.names[0];
        // Fresh names are made from this one.
        if first.text != names[0] {
            self.spellings.get_mut().insert(Name::new(&names[0]), first.text.to_owned());
        }
        if text.productions.is_empty() {
            return Err(first.error(format!("the sort `{}` has no productions", first.text)));
        }
        self.add_sort(Sort {
            names,
            written: first.text.to_owned(),
            span: first.span(),
            ..Sort::default()
        })
    }

    /// The sort that `text` names, with any digits or primes.
    pub fn read_sort(&self, text: Snippet) -> Read<SortId> {
        match &self.production_tokens(text)?[..] {
            [word] if let Some(name) = self.metaname(word) => Ok(name.sort),
            _ => {
                let known = self.sorts.iter().map(|sort| &*sort.written);
                let error = text.error(format!("`{}` is not a sort", text.text));
                Err(misspelt(error, text.text, known, "a sort is declared under `syntax`"))
            }
        }
    }

    /// The tokens of `text`, where `<name>` and the like are one each.
    pub fn production_tokens<'a>(&self, text: Snippet<'a>) -> Read<Vec<Token<'a>>> {
        let mut tokens = Vec::<Token>::new();
        for token in text.tokens(&self.lexicon, Origin::Production)? {
            tokens.push(token);
            if let [.., open, word, close] = &tokens[..]
                && let (true, true, false) = (open.is("<"), close.is(">"), word.is_quoted)
                && let Some(name) =
                    BUILT_IN.iter().find(|name| name[1..name.len() - 1] == word.text)
            {
                let (span, first) = (open.span.to(close.span), open.clone());
                tokens.truncate(tokens.len() - 3);
                tokens.push(Token {
                    kind: Kind::Word,
                    text: (*name).into(),
                    written: name,
                    span,
                    ..first
                });
            }
        }
        match tokens.len() {
            0 => Err(text.error("something is missing here")),
            1..=MAX_PIECES => Ok(tokens),
            _ => Err(Remark::too_many_words(text.span(), MAX_PIECES)),
        }
    }

    fn note_carrier(&mut self, sort: SortId, text: &SortText) -> Read<()> {
        if let Some(second) = text.notes.iter().find(|note| note.tidy() != text.notes[0].tidy()) {
            return Err(second.error("a sort has at most one of `subset`, `context` and `map`"));
        }
        let Some((word, rest)) = text.notes.first().map(|note| note.first_word()) else {
            return Ok(());
        };
        let Some(name) = rest.after_word("of") else { return Ok(()) };
        let of = self.read_sort(name)?;
        let mut chain = std::iter::successors(Some(of), |sort| match self.sort(*sort).kind {
            SortKind::Subset { of } | SortKind::Context { of, .. } => Some(of),
            _ => None,
        });
        if chain.any(|above| above == sort) {
            return Err(name.error(format!("a sort cannot be a {} of itself", word.text)));
        }
        self.sorts[sort.index()].kind = match word.text {
            "subset" => SortKind::Subset { of },
            _ => SortKind::Context { of, patterns: Vec::new(), holes: vec![of] },
        };
        Ok(())
    }

    /// `map x to τ`. Its default is a term, and is read later.
    fn note_map(&mut self, sort: SortId, text: &SortText) -> Read<()> {
        let Some((note, rest)) =
            text.notes.first().and_then(|note| Some((note, note.after_word("map")?)))
        else {
            return Ok(());
        };
        let (key, value) =
            rest.list()[0].around("to").ok_or_else(|| note.error("expected `map KEY to VALUE`"))?;
        let (key, value) = (self.read_sort(key)?, self.read_sort(value)?);
        let own: Vec<_> = self.heads().filter(|(_, c)| c.sort == Some(sort)).collect();
        let places = |children: &[SortId]| {
            let mut unused: Vec<_> = (0..children.len()).collect();
            let mut take =
                |sort| Some(unused.remove(unused.iter().position(|i| children[*i] == sort)?));
            Some([take(sort)?, take(key)?, take(value)?]).filter(|_| children.len() == 3)
        };
        let empty = own.iter().find(|(_, c)| c.children.is_empty()).map(|(head, _)| *head);
        let update = own.iter().find_map(|(head, c)| Some((*head, places(&c.children)?)));
        let (Some(empty), Some((update, places)), 2) = (empty, update, text.productions.len())
        else {
            let [map, key, value] = [sort, key, value].map(|sort| &self.sort(sort).written);
            return Err(note
                .error("a map has two productions: the empty map, and an update")
                .help(format!("for example, `{map} ::= ∅ | {map}[{key} ↦ {value}]`")));
        };
        self.constructors[empty.index()].role = Role::EmptyMap;
        self.constructors[update.index()].role = Role::Update(places);
        self.sorts[sort.index()].kind = SortKind::Map { key, value, update };
        Ok(())
    }
}
