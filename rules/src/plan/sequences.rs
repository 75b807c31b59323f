//! Compiles whatever has `…` in it, to loops.

use lamcheck_text::Remark;

use super::compiler::Compiler;
use super::steps::{Build, Choice, Pattern, Primitive, Slot, Step};
use crate::expr::{Expr, MetaId, Op};
use crate::ids::{Head, SortId};
use crate::token::Read;

fn empty() -> Build {
    Build::Node(Head::NIL, Vec::new())
}

impl<'a> Compiler<'a> {
    fn is_item(&self, meta: MetaId, index: char) -> bool {
        self.rule.metavariables[meta.0].index() == Some(index)
    }

    /// Whether all that is the same in each `item` is known. With no items, nothing would give it.
    pub fn is_ready_to_repeat(&self, item: &Expr, index: char) -> bool {
        item.metas().all(|meta| self.is_item(meta, index) || self.known[meta.0].is_known())
    }

    /// A loop over the sequences with this `index` in `terms`, and over the list in `source` if there
    /// is one. `body` is given the item of that list. What it binds becomes new sequences, and what
    /// it gives is gathered into a list.
    pub fn each(
        &mut self,
        (index, terms): (char, &'a [Expr]),
        source: Option<Slot>,
        body: impl FnOnce(&mut Self, Slot) -> Read<Option<Build>>,
    ) -> Read<Slot> {
        let (rule, before) = (self.rule, self.known.clone());
        let mut items: Vec<_> = terms
            .iter()
            .flat_map(Expr::parts)
            .filter_map(Expr::meta)
            .filter(|meta| self.is_item(*meta, index))
            .collect();
        items.sort_by_key(|meta| meta.0);
        items.dedup();
        // What has a value already keeps it: the last state, or the item of an enclosing sequence.
        let kept: Vec<_> = items
            .iter()
            .filter(|meta| before[meta.0].is_bound)
            .map(|meta| (*meta, self.copy(Build::Slot(meta.0))))
            .collect();
        let states = self.start_states(&mut items, &terms[0])?;
        let (given, made): (Vec<MetaId>, Vec<_>) =
            items.iter().partition(|meta| before[meta.0].family.is_some());

        let (item, unused) = (self.slot(), self.slot());
        let length =
            self.lengths.iter().find(|(own, _)| *own == index).map(|(_, list)| (*list, unused));
        let lists = given.iter().filter_map(|meta| Some((before[meta.0].family?, meta.0)));
        let lists: Vec<_> = lists.chain(source.map(|list| (list, item))).chain(length).collect();
        if lists.is_empty() {
            return Err(self.mode_error(
                terms.iter().find_map(|term| self.unbound(term)).unwrap_or(&terms[0]),
            ));
        }
        let cursors: Vec<_> =
            lists.iter().map(|(list, item)| (self.copy(Build::Slot(*list)), *item)).collect();
        let gathered: Vec<_> = (0..=made.len()).map(|_| self.copy(empty())).collect();

        let (top, outer) = (self.plan.steps.len(), std::mem::take(&mut self.pending));
        self.emit(|_| Step::Next { cursors, exit: 0 });
        given.iter().for_each(|meta| self.known[meta.0].is_bound = true);
        let result = body(self, item)?;
        self.settle()?;
        self.require_settled()?;
        self.pending = outer;
        let is_new = |meta: &MetaId| {
            self.known[meta.0].is_known()
                && !before[meta.0].is_known()
                && !self.is_item(*meta, index)
        };
        if let Some(shared) =
            terms.iter().flat_map(Expr::parts).find(|part| part.meta().as_ref().is_some_and(is_new))
        {
            return Err(self.mode_error(shared).help(
                "a sequence may be empty, so set its first item apart, as in `e, e₁, …, eₙ`",
            ));
        }
        let values = made.iter().map(|meta| Some(Build::Slot(meta.0))).chain([result]);
        for (list, value) in
            gathered.iter().zip(values).filter_map(|(list, value)| Some((*list, value?)))
        {
            self.assign(list, Build::Node(Head::CONS, vec![value, Build::Slot(list)]));
        }
        states.iter().for_each(|(previous, next)| self.assign(previous.0, Build::Slot(next.0)));
        self.emit(|_| Step::Jump(top));
        let end = self.plan.steps.len();
        if let Step::Next { exit, .. } = &mut self.plan.steps[top] {
            *exit = end;
        }

        gathered.iter().for_each(|list| {
            self.assign(*list, Build::Primitive(Primitive::Reverse, vec![Build::Slot(*list)]))
        });
        items.iter().for_each(|meta| self.known[meta.0].is_bound = false);
        made.iter().zip(&gathered).for_each(|(meta, list)| self.known[meta.0].family = Some(*list));
        for &(previous, next) in &states {
            self.known[previous.0].is_bound = false;
            self.known[next.0].is_bound = true;
            self.assign(next.0, Build::Slot(previous.0));
        }
        for (meta, copy) in kept {
            let is_state = states.iter().any(|(_, next)| *next == meta);
            let pattern =
                if is_state { Pattern::Same(meta.0) } else { Pattern::Bind(meta.0, None) };
            self.known[meta.0].is_bound = true;
            self.emit(|_| Step::Match(Build::Slot(copy), pattern));
        }
        self.note_length(index, lists[0].0, rule.find(&index.to_string(), ""));
        Ok(gathered[made.len()])
    }

    /// Takes each σₙ₋₁ and its σₙ out of `items`, and starts the first from σ₀.
    fn start_states(
        &mut self,
        items: &mut Vec<MetaId>,
        whole: &Expr,
    ) -> Read<Vec<(MetaId, MetaId)>> {
        let (rule, mut states) = (self.rule, Vec::new());
        for &previous in items.iter().filter(|meta| rule.metavariables[meta.0].is_carried()) {
            let own = &rule.metavariables[previous.0];
            let first = rule.find(&own.stem, "0").filter(|first| self.known[first.0].is_bound);
            let next = rule
                .find(&own.stem, own.subscript.trim_end_matches("-1"))
                .filter(|next| items.contains(next));
            let (Some(first), Some(next)) = (first, next) else {
                return Err(Remark::new(
                    whole.span,
                    format!("nothing gives `{}` a value", own.written),
                )
                .help("σₙ₋₁ needs a σ₀ from before the sequence, and a σₙ in the same premise"));
            };
            self.assign(previous.0, Build::Slot(first.0));
            self.known[previous.0].is_bound = true;
            self.known[next.0].is_bound = false;
            states.push((previous, next));
        }
        // As in `e₀ → e₁  …  eₙ₋₁ → eₙ`, the states may be given as a sequence.
        let is_state =
            |meta: &MetaId| states.iter().any(|(previous, next)| meta == previous || meta == next);
        items.retain(|meta| !is_state(meta) || self.known[meta.0].family.is_some());
        Ok(states)
    }

    fn copy(&mut self, value: Build) -> Slot {
        let slot = self.slot();
        self.assign(slot, value);
        slot
    }

    /// Records the first list with this `index`. If the rule has `n` as a number too, that is its length.
    fn note_length(&mut self, index: char, list: Slot, number: Option<MetaId>) {
        if self.lengths.iter().all(|(own, _)| *own != index) {
            self.lengths.push((index, list));
            let is_number = |meta: &MetaId| {
                self.signature.is_within(SortId::NATURAL, self.rule.metavariables[meta.0].sort)
            };
            if let Some(number) = number.filter(is_number) {
                let length = Build::Primitive(Primitive::Length, vec![Build::Slot(list)]);
                self.emit(|this| Step::Match(length, this.bind(number, SortId::NATURAL, None)));
            }
        }
    }

    /// Matches `repeat` with the sequence in `slot`.
    pub fn split(&mut self, mut slot: Slot, repeat: &'a Expr, index: char) -> Read<()> {
        let (Op::Repeat { cons, .. }, [item, rest]) = (&repeat.op, &repeat.args[..]) else {
            return Ok(());
        };
        let sort = self.signature.constructor(*cons).children.first().copied();
        if !matches!(&rest.op, Op::Constant(rest) if rest.children().is_empty()) {
            let (source, choice) = (Build::Slot(slot), Choice::Split(repeat.clone()));
            slot = self.slot();
            self.emit(|this| Step::Choose {
                choice,
                source,
                outputs: vec![Pattern::Bind(slot, None), this.pattern(rest, None)],
            });
        }
        // `e₁, …, eₙ` is the sequence itself, so that taking off one item at a time stays linear.
        let is_first = self.lengths.iter().all(|(own, _)| *own != index);
        if let Some(meta) = item
            .meta()
            .filter(|_| is_first && sort.is_some_and(|sort| self.signature.covers(item, sort)))
        {
            self.known[meta.0].family = Some(slot);
            self.note_length(index, slot, self.rule.find(&index.to_string(), ""));
            return Ok(());
        }
        self.each((index, &repeat.args[..1]), Some(slot), |this, each| {
            this.emit(|this| Step::Match(Build::Slot(each), this.pattern(item, sort)));
            Ok(None)
        })?;
        Ok(())
    }

    pub fn build_repeat(&mut self, repeat: &'a Expr, cons: Head, index: char) -> Read<Build> {
        let item = &repeat.args[0];
        let items = match item.meta().and_then(|meta| self.known[meta.0].family) {
            Some(list) => list,
            None => {
                self.each((index, &repeat.args[..1]), None, |this, _| this.build(item).map(Some))?
            }
        };
        Ok(Build::Primitive(
            Primitive::Append(cons),
            vec![Build::Slot(items), self.build(&repeat.args[1])?],
        ))
    }

    pub fn build_fold(&mut self, fold: &'a Expr, index: char) -> Read<Build> {
        let start = self.build(&fold.args[0])?;
        let slot = self.copy(start);
        self.each((index, &fold.args[1..]), None, |this, _| {
            this.previous = slot;
            let link = this.build(&fold.args[1])?;
            this.assign(slot, link);
            Ok(None)
        })?;
        Ok(Build::Slot(slot))
    }

    /// `eᵢ`. If nothing gives `i`, each is tried.
    pub fn build_element(&mut self, element: &'a Expr, family: MetaId) -> Read<Build> {
        let list =
            Build::Slot(self.known[family.0].family.ok_or_else(|| self.mode_error(element))?);
        if let Some(position) =
            element.args.iter().find(|position| self.unbound(position).is_some())
        {
            let source = list.clone();
            self.emit(|this| Step::Choose {
                choice: Choice::Position,
                source,
                outputs: vec![this.pattern(position, None)],
            });
        }
        Ok(Build::Primitive(Primitive::Item, [vec![list], self.build_all(&element.args)?].concat()))
    }
}
