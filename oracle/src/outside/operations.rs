//! Whether each operation in a derivation is one that the language defines.

use lamcheck_semantics::{Constant, Datum, Env, Inferences, Judgment, Kind, Primitive};
use lamcheck_semantics::{Strategy, Value, View, stack};

use super::audit::Usage;
use super::order::unordered;

pub(super) type Judged = Judgment<Env, Value>;

impl Usage<'_> {
    pub fn of_derivation(
        &mut self,
        Inferences { judgments, events, strategy }: &Inferences<Env, Value>,
        splices: bool,
    ) -> Option<()> {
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
                let evaluated =
                    &judgment.premises[..unordered(judgment).min(judgment.premises.len())];
                self.operands(judgment, evaluated, judgments, splices)?;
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
        splices: bool,
    ) -> Option<()> {
        let values: Vec<_> =
            premises.iter().filter_map(|i| all[*i as usize].value.as_ref()).collect();
        self.require(values.iter().all(|value| value.outline() != Constant::Unspecified))?;
        let Kind::App(operator, _) = judgment.term.kind() else { return Some(()) };
        match (operator.as_primitive(), values.split_first()) {
            (Some(primitive), _) => self.call(primitive, &values, splices),
            (None, Some((Value::Const(Constant::Primitive(primitive)), arguments))) => {
                self.call(*primitive, arguments, splices)
            }
            _ => Some(()),
        }
    }

    fn call(&mut self, primitive: Primitive, arguments: &[&Value], splices: bool) -> Option<()> {
        let name = primitive.name();
        self.operand_count(primitive, arguments.len())?;
        let outlines: Vec<_> = arguments.iter().map(|value| value.outline()).collect();
        let any = |test: fn(&Constant) -> bool| outlines.iter().any(test);
        // A promise may be any kind of object, and a result may be exact if its operands' inexactness cannot matter.
        self.require(
            !any(|c| matches!(c, Constant::Promise(_)))
                || matches!(name, "force" | "#%resolve" | "cons" | "list"),
        )?;
        let has_float = any(|c| matches!(c, Constant::Number(n) if n.as_float().is_some()));
        self.require(
            !has_float
                || !any(|c| *c == 0.into())
                    && !matches!(
                        name,
                        "number->string" | "expt" | "remainder" | "modulo" | "gcd" | "lcm"
                    ),
        )?;
        match (name, arguments) {
            ("=", _) if any(|c| !matches!(c, Constant::Number(_))) => self.uses("=:string"),
            ("mod" | "MOD", _) => self.require(
                outlines.iter().all(|c| matches!(c, Constant::Number(n) if n.as_i64() >= Some(0))),
            ),
            ("display" | "write", [value]) => self.printable(*value, false),
            ("eq?" | "eqv?" | "equal?", [a, b]) => self.require(comparable(name, a, b, splices)),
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
                self.require(items(list)?.into_iter().all(|item| {
                    key(item).is_some_and(|key| comparable(test, wanted, &key, splices))
                }))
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

/// Whether R7RS says what `test` gives for `a` and `b`.
fn comparable(test: &str, a: &Value, b: &Value, splices: bool) -> bool {
    match (a.view(), b.view()) {
        (View::Pair(a, rest_a), View::Pair(b, rest_b)) if test == "equal?" => stack::guard(|| {
            comparable(test, &a, &b, splices) && comparable(test, &rest_a, &rest_b, splices)
        }),
        // Literals may be shared, and so may a list that is spliced in last.
        (View::Pair(..), View::Pair(..)) => {
            !splices && !matches!((a, b), (Value::Quoted(_), Value::Quoted(_)))
        }
        (View::Atom(x), View::Atom(y)) => match (x, y) {
            (Constant::Number(_), Constant::Number(_)) => test != "eq?",
            (Constant::Text(_), Constant::Text(_)) => test == "equal?",
            (Constant::Promise(_), _) | (_, Constant::Promise(_)) => false,
            (
                Constant::Opaque(_) | Constant::Primitive(_),
                Constant::Opaque(_) | Constant::Primitive(_),
            ) => a.is(b),
            _ => true,
        },
        (x, y) => {
            ![x.outline(), y.outline()].iter().any(|atom| matches!(atom, Constant::Promise(_)))
        }
    }
}
