//! `(LABEL x t)`, the recursive value `t` in which `x` is `t` itself: `(letrec ((x t)) x)`.

use crate::{Assign, Binder, Kind, Name, Span, Style, Term};

impl Kind {
    pub(crate) fn label(name: Name, value: Term, span: Span) -> Kind {
        let variable = Term::new(Kind::Var(name), span);
        let define = Term::new(
            Kind::Assign(Assign::Define, [variable.clone(), value].into_iter().collect()),
            span,
        );
        let body = Term::sequence(vec![define, variable], span);
        Kind::Letrec(Binder { style: Style::default().with_cell(0), ..Binder::plain(name, body) })
    }
}

#[doc(hidden)]
impl Term {
    /// The name and the value, if this term is `(letrec ((x t)) x)`.
    pub fn as_label(&self) -> Option<(Name, &Term)> {
        let Kind::Letrec(Binder { params, body, .. }) = self.kind() else { return None };
        let ([name], Kind::Seq([define, result])) = (&params[..], body.kind()) else { return None };
        let is_name = |term: &Term| matches!(term.kind(), Kind::Var(x) if x == name);
        match define.kind() {
            Kind::Assign(Assign::Define, parts) if is_name(&parts[0]) && is_name(result) => {
                Some((*name, &parts[1]))
            }
            _ => None,
        }
    }
}
