//! Whether each operation in a derivation is one that the language defines.

use std::collections::HashSet;

use lamcheck_semantics::{Constant, Datum, Env, Inferences, Number, Primitive};
use lamcheck_semantics::{Strategy, Value, View, stack};

use super::order::unordered;
use super::usage::{Usage, written_operator};
use super::{Judged, primitive_call};

/// The functions whose results a float can only approximate, each library in its own way.
const IRRATIONAL: [&str; 10] =
    ["sqrt", "expt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan"];
/// The operations that keep a small error small.
const SMOOTH: [&str; 5] = ["+", "-", "*", "abs", "square"];

/// What another implementation may have otherwise, in the values of one derivation.
struct Doubts {
    /// Whether a list has been spliced, and so may be shared.
    splices: bool,
    /// The bits of each float whose last digits are open.
    approximate: HashSet<u64>,
}

impl Usage<'_> {
    pub fn of_derivation(
        &mut self,
        Inferences { judgments, events, strategy }: &Inferences<Env, Value>,
    ) -> Option<()> {
        let splices =
            |judgment: &Judged| written_operator(&judgment.term) == Some(Primitive::SPLICE);
        let mut doubts =
            Doubts { splices: judgments.iter().any(splices), approximate: HashSet::new() };
        // The judgments above number i start at `firsts[i]`.
        let mut firsts: Vec<usize> = Vec::with_capacity(judgments.len());
        for (i, judgment) in judgments.iter().enumerate() {
            firsts.push(judgment.premises.first().map_or(i, |first| firsts[*first as usize]));
            if let Some(value) = &judgment.value {
                self.constant(&value.outline())?;
                if let (View::Pair(_, rest), Strategy::Value) = (value.view(), strategy) {
                    self.pair_end(Some(&rest.outline()))?;
                }
            }
            if *strategy == Strategy::Value {
                self.of_lists(judgment, judgments)?;
                let evaluated =
                    &judgment.premises[..unordered(judgment).min(judgment.premises.len())];
                self.operands(judgment, evaluated, judgments, &mut doubts)?;
                let range =
                    |premise: &u32| &judgments[firsts[*premise as usize]..=*premise as usize];
                self.order(judgment, &evaluated.iter().map(range).collect::<Vec<_>>(), events)?;
            }
        }
        Some(())
    }

    /// Whether the values that `judgment` uses are such that their use is defined.
    fn operands(
        &mut self,
        judgment: &Judged,
        premises: &[u32],
        all: &[Judged],
        doubts: &mut Doubts,
    ) -> Option<()> {
        let values: Vec<_> =
            premises.iter().filter_map(|i| all[*i as usize].value.as_ref()).collect();
        self.require(values.iter().all(|value| value.outline() != Constant::Unspecified))?;
        let Some((primitive, arguments)) = primitive_call(judgment, all) else { return Some(()) };
        let (name, result) = (primitive.name(), judgment.value.as_ref().map(Value::outline));
        if primitive == Primitive::SPLICE {
            return self.require(result.is_none() || items(arguments.first()?).is_some());
        }
        self.operand_count(primitive, arguments.len())?;
        if matches!(name, "cons" | "list") {
            return Some(());
        }
        let outlines: Vec<_> = arguments.iter().map(|value| value.outline()).collect();
        doubts.arithmetic(name, &outlines, result.as_ref())?;
        self.require(is_defined_on_strings(name, &outlines, result.as_ref()))?;
        let any = |test: fn(&Constant) -> bool| outlines.iter().any(test);
        // A promise may be any kind of object, even the same as its value.
        let has_promise = any(|c| matches!(c, Constant::Object(_)));
        self.require(
            matches!(name, "force" | "#%resolve" | "make-promise")
                || has_promise == (name == "promise?"),
        )?;
        match (name, &arguments[..]) {
            ("=", _) if any(|c| !matches!(c, Constant::Number(_))) => self.uses("=:string"),
            ("mod" | "MOD", _) => self.require(
                outlines.iter().all(|c| matches!(c, Constant::Number(n) if n.as_i64() >= Some(0))),
            ),
            // R7RS can be read as giving `#f` for operands of another type.
            ("boolean=?" | "symbol=?", _) => self.require(result.is_some()),
            ("list-copy", [list]) => self.uses_if(items(list).is_none(), "improper-list-copy"),
            ("display" | "write" | "write-simple", [value]) => self.printable(*value, false),
            ("eq?" | "eqv?" | "equal?", [a, b]) => self.require(doubts.comparable(name, a, b)),
            // The order in which the test gets its operands is open.
            ("member" | "assoc", [_, _, same]) => {
                self.require(same.outline().as_primitive().is_some_and(|p| p.name() == "="))
            }
            ("memq" | "memv" | "member" | "assq" | "assv" | "assoc", [wanted, list]) => {
                let test = match &name[3..] {
                    "q" => "eq?",
                    "v" => "eqv?",
                    _ => "equal?",
                };
                let key = |item: Value| match item.view() {
                    View::Pair(key, _) if name.starts_with('a') => Some(key),
                    _ => name.starts_with('m').then_some(item),
                };
                self.require(
                    items(list)?.into_iter().all(|item| {
                        key(item).is_some_and(|key| doubts.comparable(test, wanted, &key))
                    }),
                )
            }
            ("list-ref" | "list-tail", [list, _]) => items(list).map(drop),
            ("#%resolve", [promise, _]) => {
                let again = self.resolved.contains(&promise.outline());
                self.resolved.push(promise.outline());
                self.uses_if(again, "reentrant-promises")
            }
            ("map" | "for-each", [function, lists @ ..]) => {
                // It must fit the lists even if they are empty.
                let arity = match function {
                    Value::Closure(closure) => closure.term.kind().binder()?.arity(),
                    _ => function.outline().as_primitive()?.arity(),
                };
                arity.check(lists.len()).ok()?;
                if let Some(primitive) = function.outline().as_primitive() {
                    self.operand_count(primitive, lists.len())?;
                }
                let lengths = lists
                    .iter()
                    .map(|list| Some(items(list)?.len()))
                    .collect::<Option<Vec<_>>>()?;
                self.uses_if(lengths.iter().any(|length| *length != lengths[0]), "uneven-lists")
            }
            _ => Some(()),
        }
    }
}

fn items(list: &Value) -> Option<Vec<Value>> {
    let (mut items, mut rest) = (Vec::new(), list.clone());
    while let View::Pair(first, next) = rest.view() {
        items.push(first);
        rest = next;
    }
    (rest.outline() == Constant::Nil).then_some(items)
}

fn number(constant: &Constant) -> Option<&Number> {
    if let Constant::Number(number) = constant { Some(number) } else { None }
}

impl Doubts {
    fn is_approximate(&self, number: &Number) -> bool {
        number.as_float().is_some_and(|float| self.approximate.contains(&float.to_bits()))
    }

    /// Refuses a call whose result may have another exactness, or depends on the precision of floats.
    fn arithmetic(
        &mut self,
        name: &str,
        operands: &[Constant],
        result: Option<&Constant>,
    ) -> Option<()> {
        let (inexact, exact): (Vec<_>, Vec<_>) =
            operands.iter().filter_map(number).partition(|n| n.as_float().is_some());
        let float = result.and_then(number).and_then(Number::as_float);
        let is_whole = |n: &Number| n.as_float().is_none() && !n.to_string().contains('/');
        let is_irrational = IRRATIONAL.contains(&name)
            && !(name == "expt" && inexact.is_empty() && exact.last().is_some_and(|n| is_whole(n)));
        let is_approximate = inexact.iter().any(|n| self.is_approximate(n));
        let is_single = |n: &&Number| n.as_float().is_some_and(|x| f64::from(x as f32) == x);
        let is_open = match name {
            _ if is_approximate && !SMOOTH.contains(&name) => true,
            // An exact 0 may give an exact result, and a long number may be rounded first or last.
            _ if (is_irrational || !inexact.is_empty())
                && exact.iter().any(|n| n.is_zero() || n.to_string().len() > 15) =>
            {
                true
            }
            // Some go through complex numbers for these, and keep a tiny imaginary part.
            "asin" | "acos" if !exact.is_empty() => true,
            // A rational result may be exact, as those of `(sqrt 4)` and `(log 2 4)` may.
            _ if is_irrational => {
                !exact.is_empty() && float.is_none_or(|x| x.fract() == 0.0)
                    || exact.len() == 2 && name != "atan"
            }
            "exact" | "inexact->exact" | "numerator" | "denominator" => {
                !inexact.iter().all(is_single)
            }
            "number->string" | "gcd" | "lcm" | "modulo" => !inexact.is_empty(),
            _ => name.ends_with("remainder") && !inexact.is_empty(),
        };
        let approximation = float.filter(|_| is_irrational || is_approximate);
        self.approximate.extend(approximation.map(f64::to_bits));
        (!is_open).then_some(())
    }

    /// Whether R7RS says what `test` gives for `a` and `b`.
    fn comparable(&self, test: &str, a: &Value, b: &Value) -> bool {
        let is_anything = |c: &Constant| matches!(c, Constant::Object(_) | Constant::Unspecified);
        match (a.view(), b.view()) {
            _ if is_anything(&a.outline()) || is_anything(&b.outline()) => false,
            (View::Pair(a, rest_a), View::Pair(b, rest_b)) if test == "equal?" => {
                stack::guard(|| {
                    self.comparable(test, &a, &b) && self.comparable(test, &rest_a, &rest_b)
                })
            }
            // Literals may be shared, and so may a list that is spliced in last.
            (View::Pair(..), View::Pair(..)) => {
                !self.splices && !matches!((a, b), (Value::Quoted(_), Value::Quoted(_)))
            }
            (View::Atom(x), View::Atom(y)) => match (x, y) {
                (Constant::Number(x), Constant::Number(y)) => {
                    test != "eq?" && !self.is_approximate(&x) && !self.is_approximate(&y)
                }
                (Constant::Text(_), Constant::Text(_)) => test == "equal?",
                (
                    Constant::Opaque(_) | Constant::Primitive(_),
                    Constant::Opaque(_) | Constant::Primitive(_),
                ) => a.is(b),
                _ => true,
            },
            _ => true,
        }
    }
}

fn is_defined_on_strings(name: &str, operands: &[Constant], result: Option<&Constant>) -> bool {
    let mut texts = operands.iter().chain(result).filter_map(|constant| match constant {
        Constant::Text(text) => Some(&**text),
        _ => None,
    });
    match name {
        // Their order may be a locale's, which can differ on case, digits and punctuation.
        "string<?" | "string>?" | "string<=?" | "string>=?" => {
            texts.all(|text| text.chars().all(|c| c.is_ascii_lowercase()))
        }
        // An implementation need have no characters but ASCII's.
        "string-length" | "substring" | "string-copy" | "string-upcase" | "string-downcase" => {
            texts.all(str::is_ascii)
        }
        // Digits above 9 may be in either case.
        "number->string" => texts.all(|text| !text.contains(char::is_alphabetic)),
        // An implementation may read more than lamcheck does, such as `1d2`, or a point in hex.
        "string->number" if result == Some(&false.into()) => texts.all(|text| {
            let is_numeric = |c: char| c.is_ascii_hexdigit() || "+-./#@|ilnostxILNOSTX".contains(c);
            !text.chars().all(is_numeric)
                || !text.contains(|c: char| c.is_ascii_digit() || ".#/".contains(c))
                || text == "."
        }),
        _ => true,
    }
}

/// Whether an implementation may read as a number what lamcheck reads as the symbol `name`.
pub(crate) fn may_be_a_number(name: &str) -> bool {
    name.trim_start_matches(['+', '-', '.']).starts_with(|c: char| c.is_ascii_digit())
        && name.ends_with(|c: char| c.is_ascii_digit() || ".#i".contains(c))
}
