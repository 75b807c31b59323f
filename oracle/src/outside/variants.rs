//! Programs that differ from a shrunk one in one part or one more operand. Those that fail too show
//! which of its marks are there only by chance, as its 0s often are.

use lamcheck_semantics::{Constant, Form, Sexp};

use crate::defined::{TargetLanguage, Trial};

const LITERALS: [&str; 10] = ["2", "#t", "0", "-3", "#f", "'a", "\"ab\"", "'()", "'(1 2)", "1"];
const MOST_VARIANTS: usize = 80;

impl TargetLanguage {
    pub(crate) fn variants_of(&self, small: &Trial) -> Vec<Trial> {
        let (source, dialect) = (&small.source, self.profile.dialect);
        let forms = Sexp::read_all(source, dialect).ok().filter(|_| dialect.is_lisp());
        let (mut pending, mut sites) = (Vec::from_iter(forms.iter().flatten()), Vec::new());
        while let Some(sexp) = pending.pop().filter(|_| sites.len() < MOST_VARIANTS) {
            let range = sexp.span.range();
            match &sexp.form {
                Form::Atom(Constant::Symbol(_)) => {}
                Form::List(items) if sexp.head() != "quote" => {
                    // Here one more operand goes.
                    sites.extend(range.end.checked_sub(1).map(|end| (end..end, " ")));
                    sites.extend(
                        forms
                            .iter()
                            .flatten()
                            .all(|top| top.span != sexp.span)
                            .then_some((range, "")),
                    );
                    pending.extend(items.iter());
                }
                _ => sites.push((range, "")),
            }
        }
        let edits =
            LITERALS.iter().flat_map(|literal| sites.iter().map(move |site| (site, literal)));
        let edited = edits.filter_map(|((range, gap), literal)| {
            let text =
                [source.get(..range.start)?, gap, literal, source.get(range.end..)?].concat();
            self.trial(&text).filter(|_| text != *source)
        });
        let is_alike = |new: &Trial| new.expected.value.is_some() == small.expected.value.is_some();
        edited.filter(is_alike).take(MOST_VARIANTS).collect()
    }
}
