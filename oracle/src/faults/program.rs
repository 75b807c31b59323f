//! A program that is read once, to be run with many faults.

use std::cell::OnceCell;
use std::collections::HashSet;

use lamcheck_semantics::{Dialect, Kind, Primitive, Sexp, Span, Term};

use super::forms::{CASE_CLAUSES, COND_CLAUSES, EXPRESSIONS, Form, Part, TEMPLATES};
use super::pattern::{Pattern, Spelling};

/// Forms nested deeper than this are left as they are, so plain recursion is safe.
const DEEPEST: usize = 100;

pub(crate) struct Program {
    pub(super) term: Term,
    pub(super) source: String,
    pub(super) is_scheme: bool,
    surface: OnceCell<Surface>,
}

/// A Scheme program as it was written, with each form and each use of a primitive known.
#[derive(Default)]
pub(super) struct Surface {
    pub top_level: Vec<Node>,
    pub forms: Vec<(Form, Span)>,
    /// Each use that is written, or that a macro has inserted.
    pub primitives: Vec<Primitive>,
    words: HashSet<&'static str>,
    /// The lowered term has settled which words are variables or primitives.
    names: HashSet<Span>,
}

pub(super) enum Node {
    Text(String),
    Form(Form, &'static str, Vec<(Part, Node)>),
}

/// What a datum is read as.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Expression,
    CondClause,
    CaseClause,
    /// Within so many quasiquotes besides the outermost.
    Template(usize),
    Text,
}

impl Program {
    pub fn read(source: &str, dialect: Dialect) -> Option<Program> {
        let term = dialect.read_term(source).ok()?;
        Some(Program {
            term,
            source: source.to_owned(),
            is_scheme: dialect == Dialect::Scheme,
            surface: OnceCell::new(),
        })
    }

    pub(super) fn surface(&self) -> &Surface {
        self.surface.get_or_init(|| {
            let (mut surface, data) = (
                Surface::default(),
                Sexp::read_all(&self.source, Dialect::Scheme).unwrap_or_default(),
            );
            for term in self.term.subterms().filter(|term| !term.span().range().is_empty()) {
                let is_variable = matches!(term.kind(), Kind::Var(_) | Kind::Global(_));
                surface
                    .names
                    .extend((is_variable || term.as_primitive().is_some()).then(|| term.span()));
                surface.primitives.extend(term.as_primitive());
            }
            let mut pending = Vec::from_iter(&data);
            while let Some(sexp) = pending.pop() {
                surface.words.extend(sexp.symbol().map(|word| word.as_str()));
                pending.extend(sexp.parts());
            }
            surface.top_level =
                data.iter().map(|sexp| surface.node(sexp, Place::Expression, 0)).collect();
            surface
        })
    }
}

impl Surface {
    /// Where the program has any of `forms`.
    pub fn spans(&self, forms: &[Form]) -> impl Iterator<Item = Span> {
        self.forms.iter().filter(|(form, _)| forms.contains(form)).map(|(_, span)| *span)
    }

    /// Whether the program has any of `words`, in whatever meaning.
    pub fn has_any(&self, words: &str) -> bool {
        words.split_whitespace().any(|word| self.words.contains(word))
    }

    fn node(&mut self, sexp: &Sexp, place: Place, depth: usize) -> Node {
        let is_name = |sexp: &Sexp| sexp.symbol().is_some() && self.names.contains(&sexp.span);
        let shapes = match place {
            _ if sexp.items().is_empty() || depth > DEEPEST => &[],
            Place::Expression => EXPRESSIONS,
            Place::CondClause => COND_CLAUSES,
            Place::CaseClause => CASE_CLAUSES,
            Place::Template(_) => TEMPLATES,
            Place::Text => &[],
        };
        let mut found = Vec::new();
        let fitting = shapes.iter().find(|(form, shape)| {
            found.clear();
            // A keyword that has no shape here, such as `import`, is no operator.
            (*form != Form::Call || sexp.head().is_empty() || is_name(&sexp.items()[0]))
                && Pattern::read(shape, Spelling::Plain).matches(sexp, &is_name, &mut found)
        });
        let Some(&(form, shape)) = fitting else {
            return Node::Text(sexp.display(Dialect::Scheme).to_string());
        };
        // Only the unquotes of the outermost quasiquote are evaluated. The others are data.
        let is_data = matches!(place, Place::Template(1..))
            && found.iter().any(|(part, _)| *part == Part::Value);
        let form = if is_data { Form::TemplateList } else { form };
        self.forms.push((form, sexp.span));
        if form == Form::LetStar && found.iter().all(|(part, _)| *part != Part::Name) {
            self.forms.push((Form::EmptyLetStar, sexp.span));
        }
        let node = |(part, sexp): (Part, &Sexp)| {
            let inner = match (part, place) {
                _ if part.is_name() || part == Part::Datum => Place::Text,
                (Part::Clause, _) => Place::CondClause,
                (Part::Choice, _) => Place::CaseClause,
                (Part::Value, Place::Template(level @ 1..)) => Place::Template(level - 1),
                (Part::Template | Part::Item, Place::Template(level)) => {
                    Place::Template(level + usize::from(form == Form::InnerQuasiquote))
                }
                (Part::Template, _) => Place::Template(0),
                _ => Place::Expression,
            };
            (part, self.node(sexp, inner, depth + 1))
        };
        Node::Form(form, shape, found.into_iter().map(node).collect())
    }
}
