//! Wrong macro expanders, as changes to each `syntax-rules` that the right one then expands.
//!
//! A template inserts `#%^x` as a plain `x`, and the literal `#%^x` matches whatever is spelled `x`.

use std::collections::HashMap;

use lamcheck_semantics::{Dialect, Form, Name, Sexp, stack};

use super::scopes::{Binder, Meaning, respelled};
use crate::sexp::{list, symbol};

/// One mistake of an expander.
#[derive(Clone, Copy, Debug)]
pub(super) enum Slip {
    /// It renames nothing, and perhaps compares literals by their spelling too.
    Unhygienic {
        literals: bool,
    },
    /// It does not rename what these forms bind, or what any form does if there are none.
    Captures(&'static [Binder]),
    /// It renames what a template binds in the same way each time.
    RenamesAlike,
    /// It looks up at the use such of a template's free names as this holds of.
    LooksUpAtTheUse(fn(Name, Meaning) -> bool),
    LiteralsBySpelling,
    LiteralsAreVariables,
    RulesInReverse,
    UnderscoreIsVariable,
    UnderscoreIsLiteral,
    IgnoresCustomEllipsis,
    KeepsEscapes,
    EllipsisNeedsOne,
    /// A pattern with such a part matches nothing.
    NeverMatches(fn(&Rules, &Sexp) -> bool),
    /// It reads a vector as a list, in patterns or else in templates.
    VectorsAreLists {
        in_patterns: bool,
    },
    /// It fills in nothing within a vector.
    VectorsAreConstants,
}

/// A `syntax-rules` form.
pub(super) struct Rules {
    custom: Option<Name>,
    literals: Vec<Sexp>,
    /// Each pattern and its template.
    rules: Vec<[Sexp; 2]>,
}

/// `sexp` after `change` has been tried on it, and where that gives nothing on its parts.
fn changed(sexp: &Sexp, change: &impl Fn(&Sexp) -> Option<Sexp>) -> Sexp {
    let parts = || sexp.parts().iter().map(|part| changed(part, change)).collect();
    change(sexp).unwrap_or_else(|| sexp.with_parts(stack::guard(parts)))
}

pub(super) fn has(sexp: &Sexp, test: &impl Fn(&Sexp) -> bool) -> bool {
    test(sexp) || stack::guard(|| sexp.parts().iter().any(|part| has(part, test)))
}

fn unrenamed(name: Name) -> Sexp {
    symbol(&format!("#%^{name}"))
}

/// The text of `source` for an expander with `slip`.
pub(super) fn miswritten(source: &str, slip: Slip) -> Option<String> {
    let forms = Sexp::read_all(source, Dialect::Scheme).ok()?;
    let text = |form| format!("{} ", within(form, slip, &[]).display(Dialect::Scheme));
    Some(forms.iter().map(text).collect())
}

/// `sexp`, which is in templates that have the pattern variables `outer`, with `slip` in its rules.
fn within(sexp: &Sexp, slip: Slip, outer: &[Name]) -> Sexp {
    let Some(mut own) = Rules::read(sexp) else {
        let parts = || sexp.parts().iter().map(|part| within(part, slip, outer)).collect();
        return sexp.with_parts(stack::guard(parts));
    };
    for i in 0..own.rules.len() {
        let variables = own.variables(&own.rules[i][0]).into_keys();
        let outer: Vec<_> = outer.iter().copied().chain(variables).collect();
        let inner = stack::guard(|| within(&own.rules[i][1], slip, &outer));
        own.rules[i][1] = own.misnamed(&inner, slip, &outer);
    }
    own.mismatch(slip);
    let head = [symbol("syntax-rules")].into_iter().chain(own.custom.map(|e| symbol(e.as_str())));
    list(head.chain([list(own.literals)]).chain(own.rules.into_iter().map(list)))
}

impl Rules {
    fn read(sexp: &Sexp) -> Option<Rules> {
        let items = sexp.list().filter(|_| sexp.head() == "syntax-rules")?;
        let custom = items.get(1)?.symbol();
        let (literals, rules) = items[1 + usize::from(custom.is_some())..].split_first()?;
        let rule = |rule: &Sexp| <&[Sexp; 2]>::try_from(rule.list()?).ok().cloned();
        let rules = rules.iter().map(rule).collect::<Option<_>>()?;
        Some(Rules { custom, literals: literals.list()?.to_vec(), rules })
    }

    fn is_literal(&self, name: Name) -> bool {
        self.literals.iter().any(|literal| literal.symbol() == Some(name))
    }

    pub fn is_ellipsis(&self, sexp: &Sexp) -> bool {
        let ellipsis = self.custom.unwrap_or(Name::new("..."));
        sexp.symbol() == Some(ellipsis) && !self.is_literal(ellipsis)
    }

    /// Each part of `sexp`, and whether an ellipsis follows it.
    fn repeated<'a>(&self, sexp: &'a Sexp) -> impl Iterator<Item = (&'a Sexp, bool)> {
        let is_followed = |i: usize| sexp.parts().get(i + 1).is_some_and(|e| self.is_ellipsis(e));
        sexp.parts().iter().enumerate().map(move |(i, part)| (part, is_followed(i)))
    }

    /// The variables of a whole `pattern`, and how many ellipses each is under.
    fn variables(&self, pattern: &Sexp) -> HashMap<Name, usize> {
        let parts = self.repeated(pattern).skip(1);
        let mut pending: Vec<_> = parts.map(|(part, more)| (part, usize::from(more))).collect();
        let mut found = HashMap::new();
        while let Some((sexp, depth)) = pending.pop() {
            let name = sexp.symbol().filter(|name| name.as_str() != "_" && !self.is_literal(*name));
            found.extend(name.filter(|_| !self.is_ellipsis(sexp)).map(|name| (name, depth)));
            pending.extend(self.repeated(sexp).map(|(it, more)| (it, depth + usize::from(more))));
        }
        found
    }

    /// `template` with the names that `slip` does not rename. Its pattern `variables` stay.
    fn misnamed(&self, template: &Sexp, slip: Slip, variables: &[Name]) -> Sexp {
        respelled(template, &|word, meaning| {
            let name = word.symbol().filter(|name| !variables.contains(name))?;
            if self.is_ellipsis(word) || matches!(name.as_str(), "_" | "...") {
                return None;
            }
            match (slip, meaning) {
                (Slip::Unhygienic { .. }, _) | (Slip::Captures([]), Meaning::Bound(_)) => {
                    Some(unrenamed(name))
                }
                (Slip::Captures(forms), Meaning::Bound(form)) => {
                    forms.contains(&form).then(|| unrenamed(name))
                }
                (Slip::RenamesAlike, Meaning::Bound(_)) => Some(symbol(&format!("#%^%{name}"))),
                (Slip::LooksUpAtTheUse(holds), Meaning::Free | Meaning::Assigned) => {
                    holds(name, meaning).then(|| unrenamed(name))
                }
                _ => None,
            }
        })
    }

    /// Applies `change` to the templates, or to the patterns but for their keywords.
    fn change(&mut self, in_patterns: bool, change: impl Fn(&Rules, &Sexp) -> Option<Sexp>) {
        let each = |sexp: &Sexp| changed(sexp, &|part| change(self, part));
        let rule = |[pattern, template]: &[Sexp; 2]| match pattern.parts() {
            [keyword, rest @ ..] if in_patterns => {
                let parts = [keyword.clone()].into_iter().chain(rest.iter().map(each));
                [pattern.with_parts(parts.collect()), template.clone()]
            }
            _ => [pattern.clone(), each(template)],
        };
        self.rules = self.rules.iter().map(rule).collect();
    }

    /// Makes a `slip` that is in matching or in filling in.
    fn mismatch(&mut self, slip: Slip) {
        let is_vector = |sexp: &Sexp| matches!(sexp.form, Form::Vector(_));
        match slip {
            Slip::LiteralsBySpelling | Slip::Unhygienic { literals: true } => {
                let respell = |own: &Rules, sexp: &Sexp| {
                    sexp.symbol().filter(|name| own.is_literal(*name)).map(unrenamed)
                };
                self.change(true, respell);
                self.literals = self.literals.iter().filter_map(|l| respell(self, l)).collect();
            }
            Slip::LiteralsAreVariables => self.literals.clear(),
            Slip::RulesInReverse => self.rules.reverse(),
            Slip::UnderscoreIsLiteral => self.literals.push(symbol("_")),
            Slip::UnderscoreIsVariable => {
                let variable = |_: &Rules, sexp: &Sexp| {
                    (sexp.symbol()?.as_str() == "_").then(|| symbol("%underscore"))
                };
                let before = self.rules.clone();
                [true, false].into_iter().for_each(|side| self.change(side, variable));
                // A template whose pattern has no `_` still inserts one.
                for (new, old) in self.rules.iter_mut().zip(before) {
                    if !has(&new[0], &|sexp| sexp.symbol() == Some(Name::new("%underscore"))) {
                        *new = old;
                    }
                }
            }
            Slip::IgnoresCustomEllipsis => self.custom = None,
            Slip::KeepsEscapes => self.change(false, |own, sexp| {
                let escape = sexp.list()?.first().filter(|first| own.is_ellipsis(first))?;
                Some(list([escape.clone(), sexp.clone()]))
            }),
            Slip::EllipsisNeedsOne => {
                let split = |rule: &[Sexp; 2]| {
                    let variables = self.variables(&rule[0]);
                    rule.each_ref().map(|side| self.split(side, &variables, ""))
                };
                self.rules = self.rules.iter().map(split).collect();
            }
            Slip::NeverMatches(test) => {
                let can_match = |rule: &&[Sexp; 2]| !has(&rule[0], &|part| test(self, part));
                self.rules = self.rules.iter().filter(can_match).cloned().collect();
            }
            Slip::VectorsAreLists { in_patterns } => {
                fn as_lists(sexp: &Sexp) -> Option<Sexp> {
                    let parts = sexp.parts().iter().map(|part| changed(part, &as_lists));
                    matches!(sexp.form, Form::Vector(_)).then(|| list(parts))
                }
                self.change(in_patterns, |_, sexp| as_lists(sexp));
            }
            Slip::VectorsAreConstants => self.change(false, |_, sexp| {
                is_vector(sexp).then(|| changed(sexp, &|part| part.symbol().map(unrenamed)))
            }),
            _ => {}
        }
    }

    /// `sexp` with `x₁ x ...` for each `x ...`. The `path` tells of each ellipsis around it whether
    /// this is its first item or the others, and gives each of the `variables` a name for that.
    fn split(&self, sexp: &Sexp, variables: &HashMap<Name, usize>, path: &str) -> Sexp {
        // Each ellipsis doubles the work.
        const DEEPEST: usize = 4;
        if let Some((name, depth)) = sexp.symbol().and_then(|name| variables.get_key_value(&name)) {
            return symbol(&format!("{name}%{}", &path[..path.len().min(*depth)]));
        }
        let parts = self.repeated(sexp).flat_map(|(part, is_repeated)| {
            let splits = is_repeated && path.len() < DEEPEST && !self.is_ellipsis(part);
            let steps: &[&str] = if splits { &["1", "n"] } else { &[""] };
            steps.iter().map(move |step| self.split(part, variables, &format!("{path}{step}")))
        });
        sexp.with_parts(stack::guard(|| parts.collect()))
    }
}
