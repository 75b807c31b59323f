//! Decides whether the language defines what a program does, by reading its derivation.
//!
//! Every program that a target is judged on passes through here, shrunk ones included, so the
//! generators and the shrinker are free to be careless.

use std::collections::HashMap;
use std::sync::OnceLock;

use lamcheck_evaluators::{ALL, Environments, Evaluator, Meter, select};
use lamcheck_semantics::{
    Constant, Datum, Derivation, Dialect, Env, Event, Fuel, Inferences, Judgment, Kind, Mention,
};
use lamcheck_semantics::{
    Notation, Opaque, Outcome, Place, Primitive, Rule, Strategy, Term, Value, View, stack,
};

use super::features::{Probe, probes};
use super::syntax::keeps_to_itself;
use super::{Expectation, Features, Prints, Profile, Trait};
use crate::Case;
use crate::generate::Subset;
use lamcheck_semantics::{Expression, Name};

/// Programs are small, so that a slow interpreter gets through many.
const FUEL: Fuel = Fuel::Betas(400);
/// Any implementation's integers reach this far.
const SMALL: i64 = 1 << 27;

/// A program whose result is defined, in a form that can pass between threads.
#[derive(Clone, Debug)]
pub(super) struct Trial {
    pub source: String,
    pub expected: Expectation,
    pub features: Features,
    pub nodes: u64,
    pub betas: u64,
    /// The rule of each judgment in its derivation.
    pub rules: Vec<Rule>,
}

pub(super) struct Auditor<'a> {
    pub profile: &'a Profile,
    /// Whether a program may have several top-level forms.
    pub whole_programs: bool,
    pub all: Features,
    available: Features,
    subset: OnceLock<Subset>,
    /// The number of operands in each primitive's own probe.
    usual_arity: HashMap<&'static str, usize>,
}

/// The features that one program has been seen to use. Each method gives `None` to refuse it.
pub(super) struct Usage<'a> {
    pub dialect: Dialect,
    auditor: &'a Auditor<'a>,
    features: Features,
    /// The promises whose expressions have finished.
    resolved: Vec<Constant>,
}

type Judged = Judgment<Env, Value>;

impl<'a> Auditor<'a> {
    pub fn new(profile: &'a Profile, whole_programs: bool) -> Auditor<'a> {
        let (dialect, all) = (profile.dialect, Features::all(profile.dialect, profile.strategy));
        let arity = |probe: Probe| {
            let mut pending = vec![dialect.read_term(probe.program).ok()?];
            while let Some(term) = pending.pop() {
                match term.kind() {
                    Kind::App(operator, operands)
                        if operator.as_primitive().is_some_and(|p| p.name() == probe.feature) =>
                    {
                        return Some((probe.feature, operands.len()));
                    }
                    _ => pending.extend(term.children().cloned()),
                }
            }
            None
        };
        let own = probes(dialect, profile.strategy).filter_map(arity);
        Auditor {
            profile,
            whole_programs,
            available: all.clone(),
            all,
            usual_arity: own.collect(),
            subset: OnceLock::new(),
        }
    }

    pub fn available(&self) -> &Features {
        &self.available
    }

    /// From now on only `features` are available.
    pub fn restrict(&mut self, features: Features) {
        (self.available, self.subset) = (features, OnceLock::new());
    }

    /// The productions and names that need only the features available.
    pub fn subset(&self) -> &Subset {
        let dialect = self.profile.dialect;
        let takes = |text: &str| {
            let mut usage = self.usage();
            let fits = |term| {
                usage.of_text(text).and(usage.of_term(&term, text)).is_some()
                    && usage.is_available()
            };
            dialect.read_term(text).is_ok_and(fits)
        };
        self.subset.get_or_init(|| {
            Subset::new(dialect, takes, |name| self.usage().bound_name(Name::new(name)).is_some())
        })
    }

    fn usage(&self) -> Usage<'_> {
        Usage {
            dialect: self.profile.dialect,
            auditor: self,
            features: Features::default(),
            resolved: Vec::new(),
        }
    }

    fn meter() -> Meter {
        Meter::new(FUEL).with_work(60_000).with_prefix(64)
    }

    /// The outcome of `term` under the profile's strategy.
    pub fn outcome(&self, term: &Term) -> Option<Outcome> {
        let evaluators = select(ALL, self.profile.dialect, self.profile.strategy);
        // By value the last is the machine, which is a check on `env`'s derivation.
        let fastest = evaluators.iter().find(|e| e.name() == "machine").or(evaluators.first())?;
        Some(fastest.run_on(term, &mut Auditor::meter()))
    }

    /// `case` as a trial, if its result is defined and it uses only the features available.
    pub fn admit(&self, case: &Case) -> Option<Trial> {
        let Profile { dialect, strategy, prints, .. } = *self.profile;
        let (term, notation) = (&case.term, Notation { dialect, ascii: false });
        let outcome = self.outcome(term)?;
        let mut usage = self.usage();
        usage.require(
            outcome.result.is_ok()
                || self.profile.has(Trait::SignalsErrors) && outcome.error().is_some(),
        )?;
        usage.require(
            prints == Prints::Output || outcome.output.is_empty() && !term.mentions(Mention::Input),
        )?;
        let source = case.source(notation);
        let forms = dialect.read(&source).ok()?.expressions;
        usage.require(
            forms.len() == 1
                || self.whole_programs && (prints == Prints::Value || is_quiet(&forms)),
        )?;
        usage.of_text(&source)?;
        usage.of_term(term, &source)?;
        usage.uses_if(!term.free().is_empty(), "free-variables")?;
        if let Ok(value) = &outcome.result {
            usage.result(value, strategy)?;
        }
        usage.require(usage.is_available() && keeps_to_itself(term))?;
        let mut rules = Vec::new();
        if !strategy.is_strong() {
            let lazy = select(ALL, dialect, Strategy::Need);
            let witness = if strategy == Strategy::Value { &Environments } else { lazy[0] };
            let Derivation::Env(inferences) = witness.derive(term, &mut Auditor::meter())?.ok()?
            else {
                return None;
            };
            usage.of_derivation(&inferences, source.contains(",@"))?;
            rules.extend(inferences.judgments.iter().filter_map(|judgment| judgment.rule));
        }
        let (expected, betas) = (Expectation::of(&outcome, notation), outcome.betas.unwrap_or(0));
        Some(Trial { source, expected, features: usage.features, nodes: term.size(), betas, rules })
    }
}

impl Usage<'_> {
    pub fn require(&self, condition: bool) -> Option<()> {
        condition.then_some(())
    }

    fn is_available(&self) -> bool {
        self.features.0.is_subset(&self.auditor.available.0)
    }

    pub fn uses(&mut self, feature: &str) -> Option<()> {
        self.features.0.insert(*self.auditor.available.0.get(feature)?);
        Some(())
    }

    pub fn uses_if(&mut self, condition: bool, feature: &str) -> Option<()> {
        if condition { self.uses(feature) } else { Some(()) }
    }

    /// Notes `word` if it is a feature. Whether the target has it is settled in `admit`.
    pub fn word(&mut self, word: &str) {
        self.features.0.extend(self.auditor.all.0.get(word));
    }

    /// A feature that this dialect does not tell apart is always there.
    fn uses_if_known(&mut self, feature: &str) -> Option<()> {
        self.uses_if(self.auditor.all.has(feature), feature)
    }

    pub fn constant(&mut self, constant: &Constant) -> Option<()> {
        let Constant::Number(number) = constant else {
            return match constant {
                Constant::Bool(_) if self.dialect == Dialect::Lambda => self.uses("booleans"),
                Constant::Text(_) => self.uses("strings"),
                _ => Some(()),
            };
        };
        let text = number.to_string();
        if let Some(float) = number.as_float() {
            // Signed zeros and infinities are optional, and rounding shows in large numbers.
            self.require(float.abs() < 1e6 && text != "-0.0")?;
            return self.uses("floats");
        }
        let is_small = |part: &str| part.parse::<i64>().is_ok_and(|n| (-SMALL..SMALL).contains(&n));
        self.require(
            self.auditor.profile.has(Trait::BigIntegers) || text.split('/').all(is_small),
        )?;
        self.uses_if(text.contains('/'), "rationals")?;
        if text.starts_with('-') {
            self.uses_if_known("negative-numbers")
        } else {
            self.uses_if_known("numerals")
        }
    }

    /// What follows the last pair of a list.
    pub fn pair_end(&mut self, end: Option<&Constant>) -> Option<()> {
        let dotted =
            end.is_some_and(|end| !matches!(end, Constant::Nil | Constant::Opaque(Opaque::Pair)));
        if dotted { self.uses_if_known("dotted-pairs") } else { Some(()) }
    }

    fn result(&mut self, value: &Term, strategy: Strategy) -> Option<()> {
        match self.dialect {
            _ if strategy.is_strong() => self.require(value.size() < 400),
            // By need, how much of a function has been evaluated is up to the implementation.
            Dialect::Lambda if value.kind().binder().is_some() => {
                self.uses("function-results").filter(|()| strategy != Strategy::Need)
            }
            _ => self.printable(value, true),
        }
    }

    /// Whether all implementations write `value` alike, or near enough to be `read_back`.
    fn printable(&mut self, value: &impl Datum, read_back: bool) -> Option<()> {
        match value.view() {
            View::Pair(first, rest) => stack::guard(|| {
                self.printable(&first, read_back).and(self.printable(&rest, read_back))
            }),
            View::Atom(Constant::Symbol(name)) if self.dialect == Dialect::Scheme => {
                let is_plain = name.as_str().starts_with(char::is_alphabetic)
                    && name.as_str().chars().all(|c| c.is_ascii_lowercase() || c == '-');
                self.require(is_plain && (read_back || !name.as_str().contains("quote")))
            }
            View::Atom(Constant::Number(number)) => {
                self.require(read_back || number.as_float().is_none())
            }
            View::Atom(atom) => self.require(matches!(
                atom,
                Constant::Bool(_) | Constant::Nil | Constant::Text(_) | Constant::Symbol(_)
            )),
        }
    }

    fn of_derivation(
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

    pub fn operand_count(&mut self, primitive: Primitive, count: usize) -> Option<()> {
        let name = primitive.name();
        match self.auditor.usual_arity.get(name) {
            Some(usual) if *usual != count && name != "list" => {
                self.uses(&format!("{name}:{}", count.min(3)))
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

    /// Whether the `parts` of `judgment` would do the same in any order. They would if none
    /// changes what another looks at, and at most one prints or fails.
    fn order(&self, judgment: &Judged, parts: &[&[Judged]], events: &[Event<Value>]) -> Option<()> {
        if parts.len() < 2 || judgment.stores[0] == judgment.stores[1] && judgment.value.is_some() {
            return Some(());
        }
        // Forcing a promise is one operation, however it unfolds here.
        if judgment
            .term
            .child(0)
            .and_then(Term::as_primitive)
            .is_some_and(|p| p.name() == "#%resolve")
        {
            return Some(());
        }
        // `map` may go in any order, even where operands may not.
        let (operator, is_map) = match judgment.term.kind() {
            Kind::App(operator, operands) => {
                let recurs = |last: &Term| {
                    last.children()
                        .next()
                        .and_then(Term::as_primitive)
                        .is_some_and(|p| p.name() == "map")
                };
                (operator.as_primitive().is_none(), operands.last().is_some_and(recurs))
            }
            _ => (false, false),
        };
        let fixed = self.auditor.profile.has(Trait::LeftToRight) && !is_map;
        let mut touched: HashMap<Option<Place>, (usize, bool)> = HashMap::new();
        for (i, part) in parts.iter().enumerate() {
            let group = if fixed { usize::from(operator && i > 0) } else { i };
            let root = part.last()?;
            let writes = events[root.stores[0] as usize..root.stores[1] as usize]
                .iter()
                .map(|event| event.change().map(|(place, _)| place));
            let writes =
                writes.chain(root.value.is_none().then_some(None)).map(|place| (place, true));
            for (place, is_write) in
                writes.chain(part.iter().filter_map(read_by).map(|place| (Some(place), false)))
            {
                let (owner, written) = touched.entry(place).or_insert((group, is_write));
                self.require(*owner == group || !(*written || is_write))?;
                (*owner, *written) =
                    (if *owner == group { group } else { usize::MAX }, *written || is_write);
            }
        }
        Some(())
    }
}

/// Whether only the last of `forms` has a value. Some targets print that of each.
fn is_quiet(forms: &[Expression]) -> bool {
    let (mut evaluate, mut meter) = (Environments.session(), Auditor::meter());
    let is_silent = |form: &Expression| {
        evaluate(&form.term, &mut meter)
            .is_ok_and(|value| value.as_constant() == Some(&Constant::Unspecified))
    };
    forms.iter().take(forms.len().saturating_sub(1)).all(is_silent)
}

/// How many of its first premises a judgment evaluates for their values, in no fixed order.
fn unordered(judgment: &Judged) -> usize {
    match judgment.term.kind() {
        Kind::App(operator, operands) => {
            operands.len() + usize::from(operator.as_primitive().is_none())
        }
        Kind::Let(values, _) => values.len(),
        Kind::Assign(_, parts) => parts.len() / 2,
        Kind::If(..) => 1,
        _ => 0,
    }
}

/// The place whose contents a judgment depends on. To have a promise is as good as to look at it.
fn read_by(judgment: &Judged) -> Option<Place> {
    match (judgment.term.kind(), &judgment.value) {
        (_, Some(Value::Const(Constant::Promise(cell)))) if judgment.rule != Some(Rule::BDeref) => {
            Some(Place::Cell(*cell))
        }
        (Kind::Var(x), _) if let Some(Value::Cell(cell)) = judgment.env.lookup(*x) => {
            Some(Place::Cell(*cell))
        }
        (Kind::Global(global), _) => Some(Place::Global(global.name)),
        _ => None,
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
