//! Whether a program can share a run of the target with others.

use lamcheck_semantics::{Assign, Constant, Kind, Name, Program, Standard, Term};

use super::run::operator;
use super::syntax::is_standard_name;

/// The primitives to which lowering gives names that the program cannot see.
const NAMERS: [&str; 4] = ["#%record-type", "#%record-ref", "#%record-set!", "#%case-lambda"];

/// Whether `program`, which is `term`, can share a run. The names that it defines are renamed
/// wherever they are spelled, and a standard name that it assigned would affect the others.
/// R7RS lets only a REPL redefine one, but textbooks do it throughout.
pub(super) fn keeps_to_itself(program: &Program, term: &Term, may_redefine: bool) -> bool {
    let is_macro = |name| !term.global_names().any(|variable| variable == name);
    let mut is_confined = may_redefine
        || !program.defined_names().any(|name| is_standard_name(name) && is_macro(name));
    let (mut defined, mut mentioned) = (Vec::new(), Vec::new());
    for term in term.subterms() {
        match term.kind() {
            Kind::Assign(Assign::Define, parts) if let Kind::Global(global) = parts[0].kind() => {
                defined.push(global.name)
            }
            Kind::Global(global) if global.initially != Standard::Unbound => {
                // A standard name may be defined before any use.
                is_confined &= may_redefine && defined.contains(&global.name)
            }
            Kind::Global(global) => mentioned.push(global.name),
            _ => {}
        }
    }
    let quoted = quoted_names(term);
    is_confined
        && mentioned.iter().all(|name| defined.contains(name))
        && !program.defined_names().any(|name| quoted.contains(&name))
}

fn quoted_names(term: &Term) -> Vec<Name> {
    let (mut names, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        let names_only = operator(term).is_some_and(|operator| NAMERS.contains(&operator.name()));
        let is_name = |part: &Term| matches!(part.kind(), Kind::Const(_) | Kind::Pair(_));
        match term.as_constant() {
            Some(Constant::Symbol(name)) => names.push(*name),
            Some(Constant::Literal(literal)) => pending.extend(literal.iter()),
            _ => pending.extend(term.children().filter(|part| !(names_only && is_name(part)))),
        }
    }
    names
}
