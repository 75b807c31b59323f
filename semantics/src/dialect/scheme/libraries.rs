//! The standard libraries, `import`, and `cond-expand`.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derived::list;
use super::marks::SyntaxMark;
use super::{Lowered, Lowering};
use crate::dialect::sexp::Sexp;
use crate::{Name, Remark, stack};

/// The name of each library after `scheme`; those of its names that `(scheme r5rs)` has too; and
/// its others.
const LIBRARIES: [(&str, &str, &str); 16] = [
    (
        "base",
        "* + - ... / < <= = => > >= _ abs and append apply assoc assq assv begin boolean? caar cadr \
         call-with-current-continuation call-with-values car case cdar cddr cdr ceiling \
         char->integer char-ready? char<=? char<? char=? char>=? char>? char? close-input-port \
         close-output-port complex? cond cons current-input-port current-output-port define \
         define-syntax denominator do dynamic-wind else eof-object? eq? equal? eqv? even? exact? \
         expt floor for-each gcd if inexact? input-port? integer->char integer? lambda lcm length \
         let let* let-syntax letrec letrec-syntax list list->string list->vector list-ref \
         list-tail list? make-string make-vector map max member memq memv min modulo negative? \
         newline not null? number->string number? numerator odd? or output-port? pair? peek-char \
         positive? procedure? quasiquote quote quotient rational? rationalize read-char real? \
         remainder reverse round set! set-car! set-cdr! string string->list string->number \
         string->symbol string-append string-copy string-fill! string-length string-ref \
         string-set! string<=? string<? string=? string>=? string>? string? substring \
         symbol->string symbol? syntax-rules truncate unquote unquote-splicing values vector \
         vector->list vector-fill! vector-length vector-ref vector-set! vector? write-char zero?",
        "binary-port? boolean=? bytevector bytevector-append bytevector-copy bytevector-copy! \
         bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector? call-with-port call/cc \
         close-port cond-expand current-error-port define-record-type define-values eof-object \
         error error-object-irritants error-object-message error-object? exact exact-integer-sqrt \
         exact-integer? features file-error? floor-quotient floor-remainder floor/ \
         flush-output-port get-output-bytevector get-output-string guard include include-ci \
         inexact input-port-open? let*-values let-values letrec* list-copy list-set! \
         make-bytevector make-list make-parameter open-input-bytevector open-input-string \
         open-output-bytevector open-output-string output-port-open? parameterize peek-u8 port? \
         raise raise-continuable read-bytevector read-bytevector! read-error? read-line \
         read-string read-u8 square string->utf8 string->vector string-copy! string-for-each \
         string-map symbol=? syntax-error textual-port? truncate-quotient truncate-remainder \
         truncate/ u8-ready? unless utf8->string vector->string vector-append vector-copy \
         vector-copy! vector-for-each vector-map when with-exception-handler write-bytevector \
         write-string write-u8",
    ),
    ("case-lambda", "", "case-lambda"),
    (
        "char",
        "char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase \
         char-lower-case? char-numeric? char-upcase char-upper-case? char-whitespace? \
         string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>?",
        "char-foldcase digit-value string-downcase string-foldcase string-upcase",
    ),
    ("complex", "angle imag-part magnitude make-polar make-rectangular real-part", ""),
    (
        "cxr",
        "caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr \
         caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr",
        "",
    ),
    ("eval", "eval", "environment"),
    (
        "file",
        "call-with-input-file call-with-output-file open-input-file open-output-file \
         with-input-from-file with-output-to-file",
        "delete-file file-exists? open-binary-input-file open-binary-output-file",
    ),
    ("inexact", "acos asin atan cos exp log sin sqrt tan", "finite? infinite? nan?"),
    ("lazy", "delay force", "delay-force make-promise promise?"),
    ("load", "load", ""),
    (
        "process-context",
        "",
        "command-line emergency-exit exit get-environment-variable get-environment-variables",
    ),
    ("r5rs", "exact->inexact inexact->exact null-environment scheme-report-environment", ""),
    ("read", "read", ""),
    ("repl", "interaction-environment", ""),
    ("time", "", "current-jiffy current-second jiffies-per-second"),
    ("write", "display write", "write-shared write-simple"),
];

/// The definition of `features`, whose symbols are what `cond-expand` takes to be true.
pub(super) const FEATURES: &str =
    "(define (features) (list 'r7rs 'exact-closed 'ratios 'ieee-float 'full-unicode 'lamcheck))\n";

/// Whether R7RS-small or R5RS has a procedure or a form called `name`.
pub(super) fn is_in_a_library(name: Name) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        let lists = LIBRARIES.iter().flat_map(|(_, older, newer)| [*older, *newer]);
        let names = lists.chain(["transcript-on transcript-off"]).flat_map(str::split_whitespace);
        names.filter(|name| !matches!(*name, "_" | "...")).collect()
    });
    NAMES.contains(name.as_str())
}

/// The names that `library` exports, if it is a standard one.
fn exports(library: &Sexp) -> Option<impl Iterator<Item = &'static str>> {
    let [_, name] = library.list().filter(|_| library.head() == "scheme")? else { return None };
    let name = name.symbol()?.as_str();
    let lists = LIBRARIES.iter().flat_map(move |&(own, older, newer)| {
        [
            if own == name || name == "r5rs" { older } else { "" },
            if own == name { newer } else { "" },
        ]
    });
    LIBRARIES.iter().any(|(own, ..)| *own == name).then(|| lists.flat_map(str::split_whitespace))
}

/// Each name that an import set gives, with the standard name that it stands for.
type Imported = Vec<(Name, Name)>;

impl Lowering {
    /// The standard name that `name` stands for, unless an `import` has left it out.
    pub(super) fn standard(&self, name: Name) -> Option<Name> {
        self.imports.get(&name).copied().unwrap_or(Some(name))
    }

    /// Gives whether lamcheck has every library. One that `form` does not mention stays in scope,
    /// and so does the rest of one that it does, unless it `is_first` in a program.
    pub(super) fn import(&mut self, form: &Sexp, is_first: bool) -> Lowered<bool> {
        let is_strict = is_first && !self.reading.is_interactive;
        for set in &form.items()[1..] {
            let mut all = Vec::new();
            let Some(imported) = self.import_set(set, &mut all)? else { return Ok(false) };
            for name in all.into_iter().filter(|_| is_strict) {
                self.imports.entry(name).or_insert(None);
            }
            for (name, standard) in imported {
                self.is_provisional |= name != standard;
                let earlier = self.imports.insert(name, Some(standard)).flatten();
                if is_strict && earlier.is_some_and(|earlier| earlier != standard) {
                    return Err(Remark::new(
                        set.span,
                        format!("`{name}` is imported with two meanings"),
                    ));
                }
            }
        }
        Ok(true)
    }

    /// Also puts `all` the names of its library in that list.
    fn import_set(&self, set: &Sexp, all: &mut Vec<Name>) -> Lowered<Option<Imported>> {
        let (word, inner, operands) = match (set.head(), set.list()) {
            (word @ ("only" | "except" | "prefix" | "rename"), Some([_, inner, operands @ ..]))
                if inner.list().is_some() =>
            {
                (word, inner, operands)
            }
            _ => {
                let Some(names) = exports(set) else { return Ok(None) };
                all.extend(names.map(Name::new));
                self.spend(4 * all.len(), set.span)?;
                return Ok(Some(all.iter().map(|name| (*name, *name)).collect()));
            }
        };
        let Some(mut imported) = stack::guard(|| self.import_set(inner, all))? else {
            return Ok(None);
        };
        self.spend((1 + operands.len()) * imported.len(), set.span)?;
        let known = |sexp: &Sexp| {
            let name = self.name(sexp)?.name;
            let missing =
                || Remark::new(sexp.span, format!("there is no `{name}` in what this imports"));
            imported.iter().any(|(own, _)| *own == name).then_some(name).ok_or_else(missing)
        };
        match (word, operands) {
            ("prefix", [prefix]) => {
                let prefix = self.name(prefix)?.name;
                for (name, _) in &mut imported {
                    self.spend(prefix.as_str().len() + name.as_str().len(), set.span)?;
                    *name = Name::new(&format!("{prefix}{name}"));
                }
            }
            ("prefix", _) => return Err(self.malformed(set, "(prefix library name)")),
            ("rename", _) => {
                let pair = |pair: &Sexp| match pair.list() {
                    Some([old, new]) => Ok((known(old)?, self.name(new)?.name)),
                    _ => Err(self.malformed(pair, "(old new)")),
                };
                let new = operands.iter().map(pair).collect::<Lowered<FxHashMap<_, _>>>()?;
                imported.iter_mut().for_each(|(name, _)| *name = *new.get(name).unwrap_or(name));
            }
            _ => {
                let listed = operands.iter().map(known).collect::<Lowered<Vec<_>>>()?;
                imported.retain(|(name, _)| listed.contains(name) == (word == "only"));
            }
        }
        Ok(Some(imported))
    }

    /// The forms of the first clause whose requirement holds, in a `begin`.
    pub(super) fn cond_expand(&mut self, form: &Sexp) -> Lowered<Sexp> {
        for clause in &form.items()[1..] {
            let Some([requirement, forms @ ..]) = clause.list() else {
                return Err(self.malformed(clause, "(requirement form ...)"));
            };
            if self.holds(requirement)? {
                return Ok(list("begin", forms.to_vec(), form.span));
            }
        }
        self.mark(SyntaxMark::ImplementationFeature);
        Ok(list("begin", [], form.span))
    }

    fn holds(&mut self, requirement: &Sexp) -> Lowered<bool> {
        self.spend(4, requirement.span)?;
        if let Some(feature) = requirement.symbol() {
            let is_else = self.standard(feature).unwrap_or(feature).as_str() == "else";
            self.mark_if(!is_else && feature.as_str() != "r7rs", SyntaxMark::ImplementationFeature);
            let mut features =
                FEATURES.split('\'').skip(1).map(|own| own.trim_end_matches([' ', ')', '\n']));
            return Ok(is_else || features.any(|own| own == feature.as_str()));
        }
        match (requirement.head(), requirement.list()) {
            ("library", Some([_, library])) => {
                self.mark(SyntaxMark::ImplementationFeature);
                Ok(exports(library).is_some())
            }
            ("not", Some([_, inner])) => Ok(!stack::guard(|| self.holds(inner))?),
            (word @ ("and" | "or"), Some([_, operands @ ..])) => {
                let each = operands.iter().map(|inner| stack::guard(|| self.holds(inner)));
                let each = each.collect::<Lowered<Vec<_>>>()?;
                Ok(if word == "and" { !each.contains(&false) } else { each.contains(&true) })
            }
            _ => Err(self.malformed(
                requirement,
                "a feature, (library name), (and ...), (or ...) or (not ...)",
            )),
        }
    }
}
