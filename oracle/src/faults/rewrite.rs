//! A slip as a rewriting of the program, which a right evaluator then runs.

use lamcheck_semantics::{Dialect, Primitive, Term};

use super::forms::{Form, Part, Parts};
use super::pattern::{Pattern, Spelling};
use super::program::{Node, Surface};
use crate::Case;

/// One change to a program. The texts are patterns, as in `pattern.rs`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Edit {
    /// In these forms, each item of this part becomes the `it` of the pattern.
    Wrap(&'static [Form], Part, &'static str),
    /// In these forms, the items of this part are dropped, moved or added to.
    Arrange(&'static [Form], Part, fn(&mut Vec<String>)),
    /// These forms are written as the pattern.
    Expand(&'static [Form], &'static str),
    /// In these forms and this part, these names have their standard meaning even if they are bound.
    Unshadow(&'static [Form], Part, &'static str),
    /// These primitives are the value of the pattern, in which `right` is what each should be.
    Redefine(&'static str, &'static str),
    /// A program that has any of these words comes after these definitions, which are no pattern.
    Prelude(&'static str, &'static str),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rewrite {
    pub edits: &'static [Edit],
    /// The value of `slip` in the edits.
    pub slip: &'static str,
}

/// `pattern`, with `it` in it.
fn wrapped(pattern: &'static str, it: String) -> String {
    let mut parts = Parts::default();
    parts[Part::It as usize].push(it);
    Pattern::read(pattern, Spelling::Hygienic).fill(&parts)
}

pub(super) fn is_definition(text: &str) -> bool {
    text.starts_with("(define ") || text.starts_with("(#%%define ")
}

/// An expansion that does not read is an error in the interpreter that makes it, and one that
/// does not end has no term.
pub(super) fn read_or_fail(text: &str) -> Option<Term> {
    match Case::read_made(Dialect::Scheme, text) {
        Ok(case) => Some(case.term),
        Err(remark) if remark.is_limit() => None,
        Err(_) => Dialect::Scheme.read_term("(error \"bad syntax\")").ok(),
    }
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

impl Rewrite {
    pub const fn new(edits: &'static [Edit]) -> Rewrite {
        Rewrite { edits, slip: "#f" }
    }

    /// Whether `program` has anything that this could change.
    pub fn concerns(&self, program: &Surface) -> bool {
        self.edits.iter().any(|edit| match *edit {
            Edit::Wrap(forms, ..)
            | Edit::Arrange(forms, ..)
            | Edit::Expand(forms, _)
            | Edit::Unshadow(forms, ..) => program.spans(forms).next().is_some(),
            Edit::Redefine(names, _) => {
                program.primitives.iter().any(|primitive| is_among(primitive.name(), names))
            }
            Edit::Prelude(words, _) => program.has_any(words),
        })
    }

    /// Whether it only defines names, and so reaches into macros and forms of any kind.
    pub fn only_defines(&self) -> bool {
        self.edits.iter().all(|edit| matches!(edit, Edit::Redefine(..) | Edit::Prelude(..)))
    }

    /// What `program` means to an interpreter with this slip.
    pub fn apply(&self, program: &Surface) -> Option<Term> {
        let mut text = wrapped("(define slip it)", wrapped(self.slip, String::new()));
        for (i, primitive) in program.primitives.iter().enumerate() {
            if let Some(definition) = self.definition(*primitive)
                && !program.primitives[..i].contains(primitive)
            {
                let (name, value) = (primitive.name(), wrapped(definition, String::new()));
                text += &format!("(#%define {name} (#%let ((%%right #%{name})) {value}))");
            }
        }
        text.extend(self.edits.iter().filter_map(|edit| match edit {
            Edit::Prelude(_, definitions) => Some(*definitions),
            _ => None,
        }));
        program.top_level.iter().for_each(|node| text.extend([&self.text(node), " "]));
        read_or_fail(&text)
    }

    fn definition(&self, primitive: Primitive) -> Option<&'static str> {
        self.edits.iter().find_map(|edit| match *edit {
            Edit::Redefine(names, value) if is_among(primitive.name(), names) => Some(value),
            _ => None,
        })
    }

    fn text(&self, node: &Node) -> String {
        let (form, shape, children) = match node {
            Node::Text(text) => return text.clone(),
            Node::Form(form, shape, children) => (form, shape, children),
        };
        let mut parts = Parts::default();
        children.iter().for_each(|(part, child)| parts[*part as usize].push(self.text(child)));
        let (mut pattern, mut around) = (Pattern::read(shape, Spelling::Plain), "it");
        for edit in self.edits {
            match *edit {
                Edit::Wrap(forms, Part::It, wrapping) if forms.contains(form) => around = wrapping,
                Edit::Wrap(forms, part, wrapping) if forms.contains(form) => {
                    for item in parts[part as usize].iter_mut().filter(|item| !is_definition(item))
                    {
                        *item = wrapped(wrapping, std::mem::take(item));
                    }
                }
                Edit::Arrange(forms, part, arrange) if forms.contains(form) => {
                    arrange(&mut parts[part as usize])
                }
                Edit::Expand(forms, expansion) if forms.contains(form) => {
                    pattern = Pattern::read(expansion, Spelling::Hygienic)
                }
                Edit::Unshadow(forms, part, names) if forms.contains(form) => {
                    let shadowed =
                        parts[part as usize].iter_mut().filter(|item| is_among(item, names));
                    shadowed.for_each(|name| name.insert_str(0, "#%"));
                }
                _ => {}
            }
        }
        wrapped(around, pattern.fill(&parts))
    }
}
