//! Wrong ways to expand Scheme's derived forms, as rewritings of the source.

use lamcheck_semantics::{Dialect, Form, Name, NameSet, Sexp, Term, stack};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Slip {
    LetIsSequential,
    LetStarIsParallel,
    LetrecIsLet,
    LetIsRecursive,
    NamedLetScope,
    DoStepsInTurn,
    DoReusesVariables,
    OrCaptures,
    KeywordsAreFixed,
    BooleanConnectives,
    StrictConnectives,
    EagerDelay,
    OrTwice,
    CaseRepeatsKey,
    ForgetfulPromise,
}

/// What `source`, which rightly lowers to `term`, lowers to with `slip`.
pub(super) fn expand(slip: Slip, source: &str, term: &Term) -> Option<Term> {
    let expander =
        Expander { slip, bound: term.bound_names().chain(term.global_names()).collect() };
    let text = expander.each(&Sexp::read_all(source, Dialect::Scheme).ok()?);
    // An expansion that does not read is an error in the interpreter that makes it.
    Dialect::Scheme
        .read_term(&text)
        .or_else(|_| Dialect::Scheme.read_term("(error \"bad syntax\")"))
        .ok()
}

struct Expander {
    slip: Slip,
    /// A keyword that is bound anywhere is left alone, since it may be a variable here.
    bound: NameSet,
}

impl Expander {
    fn each(&self, forms: &[Sexp]) -> String {
        forms.iter().map(|form| self.form(form)).collect::<Vec<_>>().join(" ")
    }

    fn form(&self, form: &Sexp) -> String {
        let head = form.items().first().and_then(Sexp::symbol);
        let keyword = head.filter(|name| !self.bound.contains(*name)).map_or("", Name::as_str);
        stack::guard(|| match (&form.form, keyword) {
            (Form::List(items), _) if keyword != "quote" => {
                let rewritten =
                    self.slipped(keyword, items).or_else(|| self.unshadowed(head?, items));
                rewritten.unwrap_or_else(|| format!("({})", self.each(items)))
            }
            _ => form.display(Dialect::Scheme).to_string(),
        })
    }

    /// A binding looks like a call, so this is done only to lists that read as the keyword's form.
    fn unshadowed(&self, head: Name, items: &[Sexp]) -> Option<String> {
        let fits =
            matches!((head.as_str(), items.len()), ("if", 3 | 4) | ("and" | "or" | "begin", 3..));
        let is_call = items.iter().skip(1).any(|item| item.symbol().is_none());
        (self.slip == Slip::KeywordsAreFixed && fits && is_call)
            .then(|| format!("(#%{head} {})", self.each(&items[1..])))
    }

    /// The text of part `index` of each binding, or of its name if it has no such part.
    fn column(&self, bindings: &Sexp, index: usize) -> Vec<String> {
        bindings
            .items()
            .iter()
            .filter_map(|b| b.items().get(index).or(b.items().first()))
            .map(|part| self.form(part))
            .collect()
    }

    fn slipped(&self, keyword: &str, items: &[Sexp]) -> Option<String> {
        use Slip::*;
        let rest = || self.each(&items[1..]);
        let named = items.get(1).is_some_and(|second| second.symbol().is_some());
        Some(match (self.slip, keyword, items) {
            (LetIsSequential, "let", _) if !named => format!("(#%let* {})", rest()),
            (LetIsRecursive, "let", _) if !named => format!("(#%letrec* {})", rest()),
            (LetStarIsParallel, "let*", _) | (LetrecIsLet, "letrec", _) => {
                format!("(#%let {})", rest())
            }
            (NamedLetScope, "let", [_, name, bindings, body @ ..]) if named => {
                let (name, params, values) = (
                    self.form(name),
                    self.column(bindings, 0).join(" "),
                    self.column(bindings, 1).join(" "),
                );
                format!(
                    "(#%letrec (({name} (#%lambda ({params}) {}))) ({name} {values}))",
                    self.each(body)
                )
            }
            (DoStepsInTurn | DoReusesVariables, "do", [_, bindings, exit, commands @ ..]) => {
                self.do_loop(bindings, exit, commands)
            }
            (OrCaptures, "or", [_, first, others @ ..]) if !others.is_empty() => {
                let (first, others) = (self.form(first), self.each(others));
                format!("(#%let* ((t {first}) (temp t) (tmp t)) (#%if t t (#%or {others})))")
            }
            (OrTwice, "or", [_, tests @ .., last]) => {
                tests.iter().rfold(self.form(last), |rest, test| {
                    format!("(#%if {0} {0} {rest})", self.form(test))
                })
            }
            (BooleanConnectives, "and" | "or", _) => {
                format!("(#%if (#%{keyword} {}) #t #f)", rest())
            }
            (StrictConnectives, "and" | "or", [_, operands @ ..]) => {
                let names: Vec<_> = (0..operands.len()).map(|i| format!("operand{i}")).collect();
                format!("((#%lambda ({0}) (#%{keyword} {0})) {1})", names.join(" "), rest())
            }
            (EagerDelay, "delay", [_, _]) => format!("(#%make-promise {})", rest()),
            (ForgetfulPromise, "delay", [_, _]) => format!("(#%lambda () {})", rest()),
            (ForgetfulPromise, "make-promise", [_, _]) => {
                format!("(#%let ((value {})) (#%lambda () value))", rest())
            }
            (ForgetfulPromise, "delay-force", [_, _]) => format!("(#%lambda () ({}))", rest()),
            (ForgetfulPromise, "force", [_, _]) => format!("({})", rest()),
            (CaseRepeatsKey, "case", [_, key, clauses @ ..])
                if clauses.iter().all(|clause| !clause.items().is_empty()) =>
            {
                clauses.iter().rfold("#<unspecified>".to_owned(), |rest, clause| {
                    let is_else =
                        clause.items().first().is_some_and(|test| test.symbol().is_some());
                    let otherwise =
                        if is_else { String::new() } else { format!("(#%else {rest})") };
                    let (data, body) = (
                        clause.items()[0].display(Dialect::Scheme),
                        self.each(&clause.items()[1..]),
                    );
                    match is_else && !body.starts_with("=>") {
                        true => format!("(#%begin {body})"),
                        false => format!("(#%case {} ({data} {body}) {otherwise})", self.form(key)),
                    }
                })
            }
            _ => return None,
        })
    }

    fn do_loop(&self, bindings: &Sexp, exit: &Sexp, commands: &[Sexp]) -> String {
        let [names, starts, steps] = [0, 1, 2].map(|index| self.column(bindings, index));
        let paired = |values: &[String]| {
            names
                .iter()
                .zip(values)
                .map(|(name, value)| format!("({name} {value})"))
                .collect::<String>()
        };
        let (exit, commands) = (self.each(exit.items()), self.each(commands));
        let (own, again) = match self.slip {
            Slip::DoStepsInTurn => (
                paired(&names),
                format!("(#%let* ({}) (next-iteration {}))", paired(&steps), names.join(" ")),
            ),
            _ => {
                let new: Vec<_> = (0..names.len()).map(|i| format!("new{i}")).collect();
                let assign: String = names
                    .iter()
                    .zip(&new)
                    .map(|(name, new)| format!("(#%set! {name} {new})"))
                    .collect();
                (
                    String::new(),
                    format!(
                        "((#%lambda ({}) {assign} (next-iteration)) {})",
                        new.join(" "),
                        steps.join(" ")
                    ),
                )
            }
        };
        format!(
            "(#%let ({}) (#%let next-iteration ({own}) (#%cond ({exit}) (#%else {commands} {again}))))",
            paired(&starts)
        )
    }
}
