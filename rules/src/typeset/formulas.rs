//! Gives each token of a rules file its font, and each ASCII spelling its symbol.

use lamcheck_proofs::{Atom, Formula};

use crate::definition::Definition;
use crate::file::Snippet;
use crate::syntax::{Notation, Piece};
use crate::token::{Kind, LETTERS, Origin, SYMBOLS, Token, is_word_letter};

/// Symbols that a rules file does not know by these spellings, but a reader does.
const OTHERS: &[(char, &str)] = &[('⟶', "-->"), ('⇒', "=>"), ('←', "<-"), ('∗', "*")];

pub struct Formulas<'a> {
    definition: &'a Definition,
    /// Whether some notation has `[[`. If none has, that is two brackets.
    has_double_brackets: bool,
    /// Whether some notation has `<` and then `>`.
    has_angles: bool,
}

/// Words, which are parted by spaces.
pub fn prose(text: &str) -> Formula {
    let words = text.split(' ').flat_map(|word| [Atom::Space, Atom::Word(word.to_owned())]);
    words.skip(1).filter(|atom| *atom != Atom::Word(String::new())).collect()
}

fn letter(word: &str) -> Option<char> {
    LETTERS.iter().find(|row| row.1 == word).map(|row| row.0)
}

impl<'a> Formulas<'a> {
    pub fn new(definition: &'a Definition) -> Formulas<'a> {
        let signature = &definition.signature;
        let notations = signature.constructors.iter().map(|own| &own.notation);
        let signs = |Notation(pieces): &Notation| {
            let sign =
                |piece: &Piece| piece.spelled().map_or("_".to_owned(), |token| token.ascii.clone());
            pieces.iter().map(sign).collect::<String>()
        };
        let signs: Vec<_> =
            notations.chain(signature.forms.iter().map(|form| &form.notation)).map(signs).collect();
        let has_angles = signs.iter().any(|own| {
            own.split_once("<_")
                .is_some_and(|(_, rest)| rest.contains("_>") || rest.starts_with('>'))
        });
        Formulas {
            definition,
            has_double_brackets: signs.iter().any(|own| own.contains("[[")),
            has_angles,
        }
    }

    pub fn of(&self, text: Snippet, origin: Origin) -> Formula {
        let built_in = text.text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        if let Some(name @ ("name" | "natural" | "integer" | "float" | "string")) = built_in {
            return vec![Atom::Symbol('⟨'), Atom::Word(name.to_owned()), Atom::Symbol('⟩')];
        }
        let Ok(tokens) = text.tokens(&self.definition.signature.lexicon, origin) else {
            return prose(text.text);
        };
        let (mut atoms, mut open, mut at) = (Vec::new(), Vec::new(), 0);
        while let Some(token) = tokens.get(at) {
            atoms.extend((token.follows_space && at > 0).then_some(Atom::Space));
            let (atom, length) = match token.kind {
                Kind::Symbol if token.is("*") && !token.follows_space && follows_arrow(&atoms) => {
                    (Atom::Star, 1)
                }
                Kind::Symbol => {
                    let (symbol, length) = self.symbol(&tokens, at, &mut open);
                    (Atom::Symbol(symbol), length)
                }
                Kind::Word => (self.word(token), 1),
                _ => (Atom::Word(token.written.to_owned()), 1),
            };
            atoms.push(atom);
            at += length;
        }
        atoms
    }

    /// A note such as `binds x in e`, whose words are ours.
    pub fn note(&self, text: Snippet) -> Formula {
        let plain = |atom| if let Atom::Keyword(word) = atom { Atom::Word(word) } else { atom };
        self.of(text, Origin::Production).into_iter().map(plain).collect()
    }

    fn word(&self, token: &Token) -> Atom {
        let Definition { signature, grammar, .. } = self.definition;
        match (signature.metaname(token), letter(&token.text)) {
            (Some(name), _) => {
                let is_mixed = !token.written.starts_with(name.stem);
                let letters = token.written.chars().take_while(|c| {
                    is_word_letter(*c) && *c != '_' || LETTERS.iter().any(|row| row.0 == *c)
                });
                let stem = letter(name.stem).map_or_else(
                    || if is_mixed { letters.collect() } else { name.stem.to_owned() },
                    String::from,
                );
                Atom::Metavariable(
                    stem,
                    name.subscript.trim_start_matches('_').to_owned(),
                    name.primes,
                )
            }
            (None, Some(letter)) => Atom::Symbol(letter),
            _ if grammar.keywords.contains(&*token.text) => Atom::Keyword(token.written.to_owned()),
            _ => Atom::Word(token.written.to_owned()),
        }
    }

    /// The symbol that starts `at` a token, and how many it takes. `open` has the brackets to close.
    fn symbol(&self, tokens: &[Token], at: usize, open: &mut Vec<char>) -> (char, usize) {
        let (first, rest) = (&tokens[at], &tokens[at..]);
        let own = first.written.chars().next().unwrap_or(' ');
        if !own.is_ascii() {
            return (
                own,
                1 + rest[1..].iter().take_while(|token| token.written.is_empty()).count(),
            );
        }
        let spells = |ascii: &str| {
            let is_next = |(i, c): (usize, char)| {
                rest.get(i).is_some_and(|own| {
                    own.written.starts_with(c)
                        && own.kind == Kind::Symbol
                        && (i == 0 || !own.follows_space)
                })
            };
            ascii.char_indices().all(is_next)
        };
        let is_in_operator = |at: Option<usize>| {
            at.and_then(|at| tokens.get(at)).is_some_and(|own| "-=|!~".contains(&*own.text))
        };
        let touches = |at: usize| tokens.get(at).is_some_and(|own| !own.follows_space);
        let fits = |&&(symbol, ascii): &&(char, &str)| {
            spells(ascii)
                && match symbol {
                    '⟦' => self.has_double_brackets,
                    '⟧' | '⟩' => {
                        open.last() == Some(if symbol == '⟧' { &'⟦' } else { &'⟨' })
                    }
                    '⟨' => {
                        self.has_angles
                            && touches(at + 1)
                            && !rest[1].is(":")
                            && !rest[1].is(">")
                            && rest.iter().any(|own| own.is(">"))
                    }
                    'λ' | '∅' | '…' | '−' | '′' | '∗' => true,
                    // It may be a part of a longer operator.
                    _ => {
                        !(touches(at) && is_in_operator(at.checked_sub(1))
                            || touches(at + ascii.len()) && is_in_operator(Some(at + ascii.len())))
                    }
                }
        };
        let best = SYMBOLS.iter().chain(OTHERS).filter(fits).max_by_key(|row| row.1.len());
        let (symbol, length) = best.map_or((own, 1), |row| (row.0, row.1.len()));
        match symbol {
            '[' | '(' | '⟦' | '⟨' => open.push(symbol),
            ']' | ')' | '⟧' | '⟩' => drop(open.pop()),
            _ => {}
        }
        (symbol, length)
    }
}

fn follows_arrow(atoms: &[Atom]) -> bool {
    matches!(atoms.last(), Some(Atom::Symbol('←'..='⇿' | '⟵'..='⟿')))
}
