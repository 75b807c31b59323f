//! Makes the grammar of a language: its own productions, and the notation of rules around them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::{
    Action, Grammar, Nonterminal, Production, Special, Symbol, Terminal, conclusion,
};
use super::precedence::{Fixity, Level, Operator};
use crate::bits::Bits;
use crate::expr::Claim;
use crate::ids::{Head, SortId};
use crate::syntax::{Notation, Part, Role, Signature, SortKind};
use crate::term::{self, Comparison, Namespace};

/// What each liberty costs. A reading that takes fewer is preferred, so that `f(x)` is a call
/// before it is `f` applied to `(x)`, and `a -1` a subtraction before it is an application.
pub(super) mod cost {
    /// So that `e` is a term before it is a sequence of one.
    pub const SEQUENCE: u32 = 1;
    pub const GROUP: u32 = 2;
    pub const SIGN: u32 = 2;
    /// A prefix operator whose first token is an infix operator's too.
    pub const PREFIX: u32 = 4;
    /// Our notation, where the language has the same of its own.
    pub const OURS: u32 = 6;
    pub const STRAINED: u32 = 8;
    /// A call whose result may be outside the sort, or a name of another sort.
    pub const LOOSE: u32 = 12;
    /// Arithmetic where more than a number may stand.
    pub const ARITHMETIC: u32 = 24;
    /// Arithmetic on a metavariable that need not be a number.
    pub const MAYBE_NUMBER: u32 = 48;
    /// A term that cannot be in the subset that is asked for.
    pub const MISFIT: u32 = 200;
    /// What settles a premise that can be read in several ways, best first, after numbers alone.
    pub const ATOMS: u32 = 2;
    pub const JUDGMENT: u32 = 4;
}

struct Builder<'a> {
    signature: &'a Signature,
    levels: &'a [Level],
    grammar: Grammar,
    /// The sequences that are not empty, by their `cons`, and the names of each namespace.
    extra: FxHashMap<Head, Nonterminal>,
    /// What each row of the tables of precedence is for, with its notation if it has one.
    operators: Vec<(Action, Option<&'a Notation>)>,
}

impl Grammar {
    pub fn new(signature: &Signature, levels: &[Level]) -> Grammar {
        let (grammar, extra, operators) = Default::default();
        let mut builder = Builder { signature, levels, grammar, extra, operators };
        let count = usize::from(conclusion(crate::ids::RelationId(signature.forms.len())));
        builder.grammar.alternatives.resize(count, Vec::new());
        builder.add_extras();
        signature.carriers().for_each(|sort| builder.add_sort(sort));
        builder.add_numbers();
        builder.add_judgments();
        builder.add_side_conditions();
        builder.grammar.has_subtraction = signature.constructors.iter().any(|c| matches!(&c.notation.0[..], [_, sign, _] if c.children.len() == 2 && sign.spelled().is_some_and(|own| own.ascii == "-")));
        builder.mark_infix_starts();
        builder.find_contests();
        builder.grammar.find_first_terminals();
        builder.grammar
    }

    /// The row of precedence of a production.
    pub fn operator_of(&self, head: Head) -> Option<u16> {
        self.operators.get(&head).copied()
    }
}

fn special(special: Special) -> Symbol {
    Symbol::Phrase(special.id(), None)
}

impl<'a> Builder<'a> {
    fn position(&self, sort: SortId) -> Symbol {
        Symbol::Phrase(self.signature.carrier(sort).0.into(), Some(sort))
    }

    fn literal(&mut self, text: &str) -> Symbol {
        let next = Terminal(Terminal::FIRST_LITERAL + self.grammar.literals.len() as u16);
        let known = self.grammar.literals.get(text).copied();
        Symbol::Token(
            known.unwrap_or_else(|| *self.grammar.literals.entry(text.to_owned()).or_insert(next)),
        )
    }

    fn symbols(&mut self, notation: &Notation) -> Vec<Symbol> {
        let symbol = |part: &Part| match part {
            Part::Token(token) => self.literal(&token.ascii),
            Part::Child(sort) => self.position(*sort),
        };
        notation.0.iter().map(|piece| &piece.part).map(symbol).collect()
    }

    /// The tokens of `template`, parted by spaces, with the next of `phrases` for each `_`.
    fn spell(&mut self, template: &str, phrases: &[Symbol]) -> Vec<Symbol> {
        let mut phrases = phrases.iter().copied();
        template
            .split(' ')
            .filter_map(|word| if word == "_" { phrases.next() } else { Some(self.literal(word)) })
            .collect()
    }

    /// Adds a production for rules alone.
    fn add(
        &mut self,
        phrase: Nonterminal,
        symbols: Vec<Symbol>,
        action: Action,
        cost: u32,
    ) -> &mut Production {
        self.grammar.alternatives[usize::from(phrase)].push(self.grammar.productions.len() as u32);
        let (operator, first, is_nullable) = Default::default();
        self.grammar.productions.push_mut(Production {
            phrase,
            symbols,
            action,
            cost,
            is_for_rules: true,
            starts_with_infix: false,
            operator,
            first,
            is_nullable,
        })
    }

    /// Adds a production for any text.
    fn add_plain(&mut self, phrase: Nonterminal, symbols: Vec<Symbol>, action: Action, cost: u32) {
        self.add(phrase, symbols, action, cost).is_for_rules = false;
    }

    /// Makes the last production an operator, if it starts or ends with an operand.
    fn mark_operator(
        &mut self,
        notation: Option<&'a Notation>,
        own_level: Option<(usize, Fixity)>,
    ) {
        let Some(production) = self.grammar.productions.last_mut() else { return };
        let is_operand = |symbol: Option<&Symbol>| matches!(symbol, Some(Symbol::Phrase(..)));
        let (left, right) =
            (is_operand(production.symbols.first()), is_operand(production.symbols.last()));
        if production.symbols.len() < 2 || !left && !right {
            return;
        }
        let id = self
            .operators
            .iter()
            .position(|(action, _)| *action == production.action)
            .unwrap_or_else(|| {
                let lists = |level: &Level| {
                    level
                        .notations
                        .iter()
                        .any(|own| notation.is_some_and(|n| self.signature.reads_alike(own, n)))
                };
                let level = self
                    .levels
                    .iter()
                    .position(lists)
                    .map(|i| (i, self.levels[i].fixity))
                    .or(own_level);
                let operator = Operator {
                    level,
                    has_left_operand: left,
                    has_right_operand: right,
 is_application: matches!(production.symbols[..], [Symbol::Phrase(a, _), Symbol::Phrase(b, _)] if a == b),
                    ..Operator::default()
                };
                self.grammar.precedence.operators.push(operator);
                self.operators.push((production.action, notation));
                self.operators.len() - 1
            });
        production.operator = Some(id as u16);
        if let Action::Node(head) = production.action {
            self.grammar.operators.insert(head, id as u16);
        }
    }

    fn add_extras(&mut self) {
        let signature = self.signature;
        let sequences =
            signature.sort_ids().filter_map(|sort| Some((sort, signature.sequence(sort)?)));
        for head in signature
            .namespaces()
            .map(|space| space.head)
            .chain(sequences.clone().map(|(_, s)| s.cons))
        {
            self.extra.insert(head, self.grammar.alternatives.len() as u16);
            self.grammar.alternatives.push(Vec::new());
        }
        for space in signature.namespaces() {
            let phrase = self.extra[&space.head];
            self.add_plain(phrase, vec![Symbol::Token(Terminal::NAME)], Action::Pass, 0);
            self.add_sorted(phrase, &|sort| signature.names_variables(sort, space).then_some(0));
            for host in signature.carriers() {
                if signature.sort(host).readable.contains(space.head.index()) {
                    let symbols =
                        self.spell("_ : = _", &[Symbol::Phrase(phrase, None), self.position(host)]);
                    self.add(Special::Replacement.id(), symbols, Action::Replacement(space), 0);
                }
            }
        }
        for (sort, sequence) in sequences {
            let (phrase, separator) =
                (self.extra[&sequence.cons], self.symbols(&sequence.separator));
            self.grammar.keywords.extend(sequence.separator.keywords().map(str::to_owned));
            self.add_items(
                phrase,
                self.position(sequence.item),
                &separator,
                (sequence.cons, sequence.nil),
                0,
            );
            self.add_sorted(phrase, &|inner| {
                signature.sort(inner).heads.is_within(&signature.sort(sort).heads).then_some(0)
            });
        }
        let (comma, list) = ([self.literal(",")], (Head::CONS, Head::NIL));
        self.add_items(Special::Replacements.id(), special(Special::Replacement), &comma, list, 0);
        self.add_items(Special::Terms.id(), special(Special::AnySort), &comma, list, cost::OURS);
    }

    /// One item or more, any of which may be `e₁, …, eₙ`.
    fn add_items(
        &mut self,
        phrase: Nonterminal,
        item: Symbol,
        separator: &[Symbol],
        (cons, nil): (Head, Head),
        cost: u32,
    ) {
        let (dots, more) =
            (self.spell(". . .", &[]), [separator, &[Symbol::Phrase(phrase, None)]].concat());
        let run = [&[item], separator, &dots, separator, &[item]].concat();
        for (rest, cost) in [(&[][..], cost + cost::SEQUENCE), (&more, cost)] {
            self.add_plain(phrase, [&[item], rest].concat(), Action::Cons { cons, nil }, cost);
            self.add(phrase, [&run, rest].concat(), Action::Repeat { cons, nil }, cost);
        }
    }

    /// Adds the metavariables, the calls and the lookups of each sort that `cost` has a cost for.
    /// A metavariable that costs `LOOSE` is left out, since it is likelier to be a mistake.
    fn add_sorted(&mut self, phrase: Nonterminal, cost: &dyn Fn(SortId) -> Option<u32>) {
        let signature = self.signature;
        for sort in signature.sort_ids().filter(|sort| !signature.sort(*sort).names.is_empty()) {
            if let Some(cost) = cost(sort).filter(|cost| *cost != cost::LOOSE) {
                self.add(phrase, vec![Symbol::Token(Terminal::meta(sort))], Action::Pass, cost);
            }
            if let SortKind::Map { key, value, .. } = signature.sort(sort).kind
                && let Some(cost) = cost(value)
            {
                let symbols = self.spell("_ ( _ )", &[self.position(sort), self.position(key)]);
                self.add(phrase, symbols, Action::Lookup, cost);
            }
        }
        for (relation, form) in signature.relations().filter(|(_, form)| form.is_function) {
            if let Some(cost) = cost(form.outputs[0]) {
                let symbols = self.symbols(&form.notation);
                self.add(phrase, symbols, Action::Call(relation), cost);
                self.mark_operator(Some(&form.notation), None);
            }
        }
    }

    fn add_group(&mut self, phrase: Nonterminal) {
        let symbols = self.spell("( _ )", &[Symbol::Phrase(phrase, None)]);
        self.add_plain(phrase, symbols, Action::Pass, cost::GROUP);
    }

    fn add_sort(&mut self, sort: SortId) {
        let (signature, phrase) = (self.signature, u16::from(sort.0));
        let own = signature.sort(sort);
        if !own.names.is_empty() {
            self.add_group(phrase);
            self.add_plain(
                phrase,
                vec![Symbol::Token(Terminal::UNKNOWN)],
                Action::Pass,
                cost::OURS,
            );
            self.add_plain(
                Special::AnySort.id(),
                vec![self.position(sort)],
                Action::Pass,
                u32::from(!signature.is_names(sort)) * cost::ATOMS,
            );
        }
        if let SortKind::Names(space) = own.kind {
            self.add_plain(phrase, vec![Symbol::Token(Terminal::NAME)], Action::Pass, 0);
            return self.add_sorted(phrase, &|inner| match signature.sort(inner).kind {
                SortKind::Names(other) if inner == sort || space.is_some() && other == space => {
                    Some(0)
                }
                SortKind::Names(other) if space.is_none() || other.is_none() => Some(cost::OURS),
                _ => None,
            });
        }
        self.add_atoms(phrase, &own.readable);
        own.readable.iter().for_each(|head| self.add_constructor(sort, Head(head as u16)));
        let mut room = own.readable.clone();
        room.insert(Head::HOLE.index());
        if own.readable.contains(Head::NATURAL.index()) {
            room.insert(Head::NEGATIVE.index());
        }
        self.add_sorted(phrase, &|inner| match &signature.sort(inner).heads {
            heads if heads.is_within(&room) => {
                Some(if signature.is_context(inner) { cost::OURS } else { 0 })
            }
            heads => heads.meets(&own.readable).then_some(cost::LOOSE),
        });
        let is_atoms = own.readable.is_within(&operands());
        if own.readable.meets(&operands()) {
            self.add_arithmetic(phrase, if is_atoms { 0 } else { cost::ARITHMETIC });
        }
        if !is_atoms && !own.names.is_empty() && signature.namespaces().next().is_some() {
            let symbols = self
                .spell("_ [ _ ]", &[Symbol::Phrase(phrase, None), special(Special::Replacements)]);
            self.add(phrase, symbols, Action::Substitute, cost::OURS);
            self.mark_operator(None, None);
        }
        self.add_contexts(sort);
    }

    fn add_atoms(&mut self, phrase: Nonterminal, heads: &Bits) {
        let has = |head: Head| heads.contains(head.index());
        let (whole, float) = (has(Head::NATURAL), has(Head::FLOAT));
        let kinds = [
            (whole || float, Terminal::NUMBER, false, !whole),
            (has(Head::NEGATIVE) || float, Terminal::SIGNED_NUMBER, true, !has(Head::NEGATIVE)),
            (float, Terminal::FLOAT, false, true),
            (float, Terminal::SIGNED_FLOAT, true, true),
        ];
        for (_, terminal, is_negative, is_float) in kinds.into_iter().filter(|kind| kind.0) {
            let symbols =
                self.spell(if is_negative { "- _" } else { "_" }, &[Symbol::Token(terminal)]);
            let is_converted =
                is_float && matches!(terminal, Terminal::NUMBER | Terminal::SIGNED_NUMBER);
            let cost = u32::from(is_negative) * cost::SIGN + u32::from(is_converted) * cost::SIGN;
            self.add_plain(phrase, symbols, Action::Numeral { is_negative, is_float }, cost);
        }
        if has(Head::STRING) {
            self.add_plain(phrase, vec![Symbol::Token(Terminal::STRING)], Action::Pass, 0);
        }
    }

    fn add_constructor(&mut self, sort: SortId, head: Head) {
        let (signature, phrase) = (self.signature, u16::from(sort.0));
        let constructor = signature.constructor(head);
        let extra = self.extra.get(&head).map(|extra| vec![Symbol::Phrase(*extra, None)]);
        match constructor.role {
            Role::BuiltIn => {}
            Role::Variable(space) => {
                self.add_plain(phrase, extra.unwrap_or_default(), Action::Variable(space), 0)
            }
            Role::Link => match extra {
                Some(items) => self.add_plain(phrase, items, Action::Pass, 0),
                None => self.add_plain(phrase, Vec::new(), Action::Node(head), cost::SEQUENCE),
            },
            Role::Production | Role::EmptyMap | Role::Update(_) => {
                let (notation, symbols) =
                    (&constructor.notation, self.symbols(&constructor.notation));
                self.grammar.keywords.extend(notation.keywords().map(str::to_owned));
                let is_infix_too = notation.right_operand().is_some()
                    && notation.0[0]
                        .spelled()
                        .is_some_and(|first| signature.is_infix(&first.ascii));
                self.add_plain(
                    phrase,
                    symbols.clone(),
                    Action::Node(head),
                    u32::from(is_infix_too) * cost::PREFIX,
                );
                self.mark_operator(Some(notation), None);
                let own = constructor.sort.filter(|own| signature.is_environment(*own));
                if own.is_some() && notation.left_operand() == own {
                    self.add_folds(phrase, head, &symbols);
                }
            }
        }
    }

    /// `ρ, x₁ ↦ v₁, …, xₙ ↦ vₙ` or `σ[x₁ ↦ v₁, …, xₙ ↦ vₙ]`, from the production with these `symbols`.
    fn add_folds(&mut self, phrase: Nonterminal, head: Head, symbols: &[Symbol]) {
        let (dots, comma) = (self.spell(". . .", &[]), [self.literal(",")]);
        let fold = match symbols {
            [_, Symbol::Token(_), item @ .., Symbol::Token(_)] => {
                let (start, close) = symbols.split_at(symbols.len() - 1);
                [start, &comma, &dots, &comma, item, close].concat()
            }
            [_, separator @ Symbol::Token(_), ..] => {
                [symbols, &[*separator], &dots, &symbols[1..]].concat()
            }
            _ => return,
        };
        self.add(phrase, fold, Action::Fold(head), 0);
    }

    /// The hole, and `E[e]`.
    fn add_contexts(&mut self, sort: SortId) {
        let (signature, phrase) = (self.signature, u16::from(sort.0));
        for context in signature.sort_ids() {
            let SortKind::Context { of, holes, .. } = &signature.sort(context).kind else {
                continue;
            };
            if signature.sort(*of).heads.is_within(&signature.sort(sort).readable) {
                for hole in holes {
                    let symbols = self.spell(
                        "_ [ _ ]",
                        &[Symbol::Token(Terminal::meta(context)), self.position(*hole)],
                    );
                    self.add(phrase, symbols, Action::Plug, 0);
                }
            }
        }
        if signature.sort_ids().any(|sort| signature.is_context(sort))
            && !signature.sort(sort).names.is_empty()
        {
            let children = signature.constructors.iter().flat_map(|c| &c.children);
            let mut held = children.chain(
                signature.forms.iter().flat_map(|form| form.inputs.iter().chain(&form.outputs)),
            );
            let symbols = self.spell("[ ]", &[]);
            self.add(phrase, symbols, Action::Node(Head::HOLE), cost::OURS).is_for_rules =
                !held.any(|sort| signature.is_context(*sort));
        }
    }

    fn add_arithmetic(&mut self, phrase: Nonterminal, cost: u32) {
        let number = special(Special::Number);
        for &operator in term::Operator::ALL {
            let symbols = vec![number, self.literal(operator.name()), number];
            self.add(phrase, symbols, Action::Arithmetic(operator), cost);
            let is_sum = matches!(operator, term::Operator::Add | term::Operator::Subtract);
            self.mark_operator(None, Some((1 + usize::from(is_sum), Fixity::Left)));
        }
        let symbols = self.spell("- _", &[number]);
        self.add(phrase, symbols, Action::Negate, cost + cost::OURS);
        self.mark_operator(None, Some((0, Fixity::Prefix)));
    }

    fn add_numbers(&mut self) {
        let (signature, phrase) = (self.signature, Special::Number.id());
        self.add_atoms(phrase, &operands());
        self.add_group(phrase);
        self.add_arithmetic(phrase, 0);
        self.add_sorted(phrase, &|sort| match &signature.sort(sort).heads {
            heads if heads.is_within(&operands()) => Some(0),
            heads => heads.meets(&operands()).then_some(cost::MAYBE_NUMBER),
        });
    }

    fn add_judgments(&mut self) {
        for (relation, form) in self.signature.relations() {
            let mut symbols = self.symbols(&form.notation);
            if form.is_function {
                symbols.extend([self.literal("="), self.position(form.outputs[0])]);
            } else {
                self.grammar.keywords.extend(form.notation.keywords().map(str::to_owned));
                self.add_plain(
                    Special::Judgment.id(),
                    symbols.clone(),
                    Action::Claim(Claim::Judgment(relation)),
                    0,
                );
            }
            self.add_plain(conclusion(relation), symbols, Action::Conclusion(relation), 0);
            if let Some(steps) = &form.steps {
                let symbols = self.symbols(steps);
                self.add_plain(
                    Special::Judgment.id(),
                    symbols,
                    Action::Claim(Claim::Steps(relation)),
                    cost::OURS,
                );
            }
        }
        self.add(
            Special::Premise.id(),
            vec![special(Special::Judgment)],
            Action::Pass,
            cost::JUDGMENT,
        );
    }

    fn add_side_conditions(&mut self) {
        let (signature, number, terms) =
            (self.signature, special(Special::Number), special(Special::Terms));
        let named = || signature.carriers().filter(|sort| !signature.sort(*sort).names.is_empty());
        let whole = |sort: SortId| Symbol::Phrase(sort.0.into(), None);
        let mut conditions =
            vec![("closed _", [special(Special::AnySort); 2], Claim::Closed, cost::OURS)];
        conditions.push(("print _", [terms; 2], Claim::Print, cost::OURS));
        for (template, comparison) in
            ["_ < _", "_ < = _", "_ > _", "_ > = _"].into_iter().zip(Comparison::ALL)
        {
            conditions.push((template, [number; 2], Claim::Compare(*comparison), 0));
        }
        let mut sides = vec![([number; 2], 0)];
        for sort in named().filter(|sort| sort.index() > SortId::STRING.index()) {
            let readable = &signature.sort(sort).readable;
            sides.push((
                [whole(sort); 2],
                if signature.is_names(sort) { cost::ATOMS } else { cost::OURS },
            ));
            if readable.meets(&operands()) {
                sides.extend([
                    ([whole(sort), number], cost::ATOMS),
                    ([number, whole(sort)], cost::ATOMS),
                ]);
            }
            // Two sorts may have terms in common, though neither includes the other.
            let crosses = |other: &Bits| {
                readable.meets(other) && !readable.is_within(other) && !other.is_within(readable)
            };
            let others = named().filter(|other| crosses(&signature.sort(*other).readable));
            sides.extend(others.map(|other| ([whole(sort), whole(other)], cost::LOOSE)));
            match signature.sort(sort).kind {
                SortKind::Names(_) => conditions.push((
                    "_ fresh for _",
                    [whole(sort), terms],
                    Claim::Fresh,
                    cost::OURS,
                )),
                SortKind::Map { key, .. } => {
                    conditions.push((
                        "_ notin dom ( _ )",
                        [self.position(key), whole(sort)],
                        Claim::NotInDomain,
                        cost::OURS,
                    ));
                }
                _ => {}
            }
        }
        for (sides, cost) in sides {
            conditions.extend([
                ("_ = _", sides, Claim::Equal, cost),
                ("_ ! = _", sides, Claim::Unequal, cost),
            ]);
        }
        for space @ Namespace { head, .. } in signature.namespaces() {
            let name = Symbol::Phrase(self.extra[&head], None);
            conditions.push(("_ notin FV ( _ )", [name, terms], Claim::NotFree(space), cost::OURS));
        }
        for (template, phrases, claim, cost) in conditions {
            let symbols = self.spell(template, &phrases);
            self.add(Special::Premise.id(), symbols, Action::Claim(claim), cost);
        }
    }

    fn mark_infix_starts(&mut self) {
        let productions = &mut self.grammar.productions;
        let infix = |production: &Production| match production.symbols[..] {
            [Symbol::Phrase(..), Symbol::Token(sign), Symbol::Phrase(..)]
                if !production.is_for_rules =>
            {
                Some((production.phrase, sign))
            }
            _ => None,
        };
        let signs: FxHashSet<_> = productions.iter().filter_map(infix).collect();
        for production in productions {
            let first = production.symbols.first();
            production.starts_with_infix = matches!(first, Some(Symbol::Token(sign)) if signs.contains(&(production.phrase, *sign)))
                && (production.symbols.len() == 2);
        }
    }

    /// For each nonterminal, the operators that its text can start with, or else end with.
    fn edges(&self, edge: fn(&[Symbol]) -> Option<&Symbol>) -> Vec<Bits> {
        let mut edges = vec![Bits::default(); self.grammar.alternatives.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for production in &self.grammar.productions {
                let Some(Symbol::Phrase(inner, _)) = edge(&production.symbols) else { continue };
                let mut reached = if production.is_for_rules {
                    Bits::default()
                } else {
                    edges[usize::from(*inner)].clone()
                };
                production.operator.iter().for_each(|operator| reached.insert((*operator).into()));
                has_grown |= edges[usize::from(production.phrase)].include(&reached);
            }
        }
        edges
    }

    fn find_contests(&mut self) {
        let (starts, ends) = (self.edges(<[Symbol]>::first), self.edges(<[Symbol]>::last));
        let mut samples = vec![&[][..]; self.operators.len()];
        for production in &self.grammar.productions {
            production
                .operator
                .iter()
                .for_each(|id| samples[usize::from(*id)] = &production.symbols);
        }
        let reaches = |edges: &[Bits], operand: Option<&Symbol>, operator: usize| matches!(operand, Some(Symbol::Phrase(phrase, _)) if edges[usize::from(*phrase)].contains(operator));
        let is_ours = |action: Action| matches!(action, Action::Arithmetic(_) | Action::Negate);
        let precedence = &mut self.grammar.precedence;
        for (left, (own, shorter)) in self.operators.iter().enumerate() {
            for (right, (other, longer)) in self.operators.iter().enumerate() {
                let follows = reaches(&starts, samples[left].last(), right);
                if *other == Action::Substitute && follows {
                    precedence.operators[left].bars_after.insert(right);
                } else if follows
                    && is_ours(*own) == is_ours(*other)
                    && reaches(&ends, samples[right].first(), left)
                {
                    precedence.contest(left, right);
                }
                let are_listed =
                    [left, right].iter().all(|i| precedence.operators[*i].level.is_some());
                if let (Some(shorter), Some(longer)) = (shorter, longer)
                    && are_listed
                    && shorter.right_operand().is_some()
                    && shorter.0.len() < longer.0.len()
                    && longer.starts_with(shorter)
                {
                    let number = self.operators.len() + right;
                    precedence.operators[left].bars_after.insert(number);
                    precedence.operators[right].dangling = Some((shorter.0.len() - 1, number));
                }
            }
        }
    }
}

/// The heads that arithmetic works on.
fn operands() -> Bits {
    [Head::NATURAL, Head::NEGATIVE, Head::FLOAT, Head::STRING]
        .into_iter()
        .map(Head::index)
        .collect()
}
