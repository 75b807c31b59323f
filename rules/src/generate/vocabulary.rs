//! The names and literals that generated terms are made of. They are few, so that they meet again.

use lamcheck_text::Name;

use crate::definition::Definition;
use crate::expr::{Expr, Op};
use crate::ids::{Head, SortId};
use crate::syntax::Role;
use crate::term::Term;

/// The most literals that are taken from the rules.
const MENTIONED: usize = 24;

/// What the leaves of generated terms are. Each list has the plainest first.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    /// For each sort of names: three plain ones, and then those that `fresh` and renaming make.
    names: Vec<Vec<Name>>,
    /// For each head of a number or a string, some plain ones, and then those that the rules mention.
    literals: [Vec<Term>; 4],
}

impl Vocabulary {
    /// How many names of each sort are plain.
    pub const PLAIN: usize = 3;

    pub fn new(definition: &Definition) -> Vocabulary {
        let signature = &definition.signature;
        let mut literals = [
            [0, 1, 2, 3].map(Term::Integer).into(),
            [-1, -2].map(Term::Integer).into(),
            [0.0, 1.0, 2.0, 3.0, 0.5].map(Term::Float).into(),
            ["", "a", "b", "ab"].map(|text| Term::string(text.to_owned())).to_vec(),
        ];
        let rules = definition.rules.iter().flatten();
        let rules = rules.chain(definition.properties.iter().map(|property| &property.rule));
        let constants = rules.flat_map(|rule| rule.terms()).flat_map(Expr::parts);
        let mut pending: Vec<_> = constants
            .filter_map(|part| if let Op::Constant(term) = &part.op { Some(term) } else { None })
            .collect();
        let mut mentioned = Vec::new();
        while let Some(term) = pending.pop() {
            pending.extend(term.children());
            // A comparison with a number goes wrong next to it.
            let near = match *term {
                Term::Name(name) | Term::Variable { name, .. } => {
                    mentioned.push(name);
                    continue;
                }
                Term::Integer(n) => {
                    [n, n.saturating_add(1), n.saturating_sub(1)].map(Term::Integer).into()
                }
                Term::Float(float) if !float.is_finite() => continue,
                _ if term.as_string().is_some_and(|text| text.len() > 4) => continue,
                _ => vec![term.clone()],
            };
            for term in near {
                if let Some(own) = literals.get_mut(term.head().index())
                    && own.len() < MENTIONED
                    && !own.contains(&term)
                {
                    own.push(term);
                }
            }
        }
        let is_free = |text: &String| !definition.grammar.keywords.contains(text);
        let names = signature.sort_ids().map(|sort| {
            let own = signature.sort(sort).names.iter().filter(|_| sort != SortId::NAME);
            let stem = own.clone().next().map_or("x", String::as_str);
            let letters = ('a'..='z').map(String::from).chain((1..).map(|i| format!("a{i}")));
            let plain: Vec<_> = letters.filter(is_free).take(Vocabulary::PLAIN).collect();
            let made = [format!("{}1", plain[0]), stem.to_owned(), format!("{stem}1")];
            let mut names = Vec::new();
            let texts = plain.into_iter().chain(made).filter(is_free);
            for name in texts.map(|text| Name::new(&text)).chain(mentioned.iter().copied()) {
                if !names.contains(&name) {
                    names.push(name);
                }
            }
            names
        });
        Vocabulary { names: names.collect(), literals }
    }

    pub fn names(&self, sort: SortId) -> &[Name] {
        &self.names[sort.index()]
    }

    /// The numbers or strings with this `head`. There are none for any other.
    pub fn literals(&self, head: Head) -> &[Term] {
        self.literals.get(head.index()).map_or(&[], Vec::as_slice)
    }

    /// The plainest terms with this `head` in a position of `sort`, if it is that of an atom.
    pub fn plainest(&self, definition: &Definition, head: Head, sort: SortId) -> Option<Vec<Term>> {
        let constructor = definition.signature.constructor(head);
        let names = |sort| self.names(sort).iter().take(2);
        Some(match (head, constructor.role) {
            (Head::NAME, _) => names(sort).copied().map(Term::Name).collect(),
            (_, Role::Variable(space)) => {
                names(constructor.children[0]).map(|name| space.variable(*name)).collect()
            }
            (Head::NEGATIVE, _) => self.literals(head)[..1].into(),
            (Head::NATURAL | Head::FLOAT | Head::STRING, _) => self.literals(head)[..2].into(),
            _ => vec![constructor.constant.clone()?],
        })
    }
}
