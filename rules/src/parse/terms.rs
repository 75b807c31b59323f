//! The productions of terms: the language's own, and metavariables, calls, contexts and arithmetic.

use super::builder::{Builder, operands, special};
use super::cost;
use super::grammar::{Action, Nonterminal, Special, Symbol, Terminal};
use super::precedence::Fixity;
use crate::bits::Bits;
use crate::ids::{Head, SortId, Sorts};
use crate::syntax::{Role, SortKind};
use crate::term::{self};

/// Whether `phrase` is the nonterminal of one of `sorts`.
fn is_in(sorts: Sorts, phrase: Nonterminal) -> bool {
    usize::from(phrase) < SortId::MOST && sorts.contains(SortId(phrase as u8))
}

impl<'a> Builder<'a> {
    pub(super) fn add_extras(&mut self) {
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
    pub(super) fn add_items(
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
    pub(super) fn add_sorted(&mut self, phrase: Nonterminal, cost: &dyn Fn(SortId) -> Option<u32>) {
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

    pub(super) fn add_group(&mut self, phrase: Nonterminal) {
        let symbols = self.spell("( _ )", &[Symbol::Phrase(phrase, None)]);
        let is_in_source = !is_in(self.signature.ungrouped, phrase);
        let group = self.add(phrase, symbols, Action::Pass, cost::GROUP);
        (group.is_for_rules, group.is_in_source) = (false, is_in_source);
    }

    pub(super) fn add_sort(&mut self, sort: SortId) {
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
            let is_link = |head: usize| signature.constructors[head].role == Role::Link;
            let cost = match own.readable.iter().any(is_link) {
                true => cost::UNASKED_SEQUENCE,
                false => u32::from(!signature.is_names(sort)) * cost::ATOMS,
            };
            self.add_plain(Special::AnySort.id(), vec![self.position(sort)], Action::Pass, cost);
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

    pub(super) fn add_atoms(&mut self, phrase: Nonterminal, heads: &Bits) {
        let has = |head: Head| heads.contains(head.index());
        let (whole, float) = (has(Head::NATURAL), has(Head::FLOAT));
        let is_unsigned = self.signature.lexicon.concrete.has_plain_numbers
            && is_in(self.signature.in_programs, phrase);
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
            self.add(phrase, symbols, Action::Numeral { is_negative, is_float }, cost)
                .is_for_rules = is_negative && is_unsigned;
        }
        if has(Head::STRING) {
            self.add_plain(phrase, vec![Symbol::Token(Terminal::STRING)], Action::Pass, 0);
        }
    }

    pub(super) fn add_constructor(&mut self, sort: SortId, head: Head) {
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
    pub(super) fn add_folds(&mut self, phrase: Nonterminal, head: Head, symbols: &[Symbol]) {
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
    pub(super) fn add_contexts(&mut self, sort: SortId) {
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

    pub(super) fn add_arithmetic(&mut self, phrase: Nonterminal, cost: u32) {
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

    pub(super) fn add_numbers(&mut self) {
        let (signature, phrase) = (self.signature, Special::Number.id());
        self.add_atoms(phrase, &operands());
        self.add_group(phrase);
        self.add_arithmetic(phrase, 0);
        self.add_sorted(phrase, &|sort| match &signature.sort(sort).heads {
            heads if heads.is_within(&operands()) => Some(0),
            heads => heads.meets(&operands()).then_some(cost::MAYBE_NUMBER),
        });
    }
}
