//! The view `calls`: a derivation as the calls that `eval` and `apply` make to each other.

use lamcheck_semantics::{
    Dialect, Env, Inferences, Judgment, Kind, Rule, Strategy, Term, Value, stack,
};

use super::graph::{Edge, Flow, Graph, Node, Role, Row};
use super::node_text::Labels;

lamcheck_text::word_enum! {
    pub enum Actor as "actor" {
        Caller = "caller",
        Eval = "eval",
        Apply = "apply",
    }
}

pub struct Call {
    pub callee: Actor,
    /// The position of the call that makes it.
    pub parent: Option<usize>,
    pub depth: usize,
    /// The term, or the function and its arguments.
    pub subject: String,
    pub result: String,
    /// Whether calls that it makes are left out.
    pub is_cut: bool,
}

/// The calls, in the order in which they start.
pub struct Calls {
    pub calls: Vec<Call>,
    pub caption: Vec<String>,
    /// What stands between a call and its result.
    pub arrow: &'static str,
    pub ellipsis: &'static str,
}

/// One arrow of a sequence diagram.
pub struct Message {
    pub from: Actor,
    pub to: Actor,
    pub purpose: Purpose,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Call,
    Return,
    /// A call of `eval` by itself that makes no other, with its result.
    Both,
    /// Not an arrow, but the place of calls that are left out.
    Gap,
}

struct Walk<'a> {
    derivation: &'a Inferences<Env, Value>,
    labels: &'a Labels,
    limit: usize,
    calls: Vec<Call>,
}

impl Calls {
    /// The first `limit` calls.
    pub fn new(derivation: &Inferences<Env, Value>, limit: usize, labels: &Labels) -> Calls {
        let mut walk = Walk { derivation, labels, limit, calls: Vec::new() };
        derivation.judgments.last().into_iter().for_each(|root| walk.eval(root, None));
        let (arrow, ellipsis) = (labels.notation.symbol("→", "->"), labels.ellipsis());
        Calls { calls: walk.calls, caption: Vec::new(), arrow, ellipsis }
    }

    pub fn is_cut(&self) -> bool {
        self.calls.iter().any(|call| call.is_cut)
    }

    /// The arrows in order. A call that has started returns, even past the cut.
    pub fn messages(&self) -> Vec<Message> {
        let (mut messages, mut open) = (Vec::new(), Vec::<&Call>::new());
        let caller =
            |call: &Call| call.parent.map_or(Actor::Caller, |parent| self.calls[parent].callee);
        for call in self.calls.iter().map(Some).chain([None]) {
            while let Some(done) =
                open.pop_if(|done| call.is_none_or(|call| call.depth <= done.depth))
            {
                let (from, to) = (done.callee, caller(done));
                match messages.last_mut() {
                    _ if done.is_cut => {
                        messages.push(Message {
                            from,
                            to,
                            purpose: Purpose::Gap,
                            text: self.ellipsis.to_owned(),
                        });
                    }
                    Some(Message { purpose: purpose @ Purpose::Call, text, .. }) if from == to => {
                        (*purpose, *text) =
                            (Purpose::Both, format!("{text} {} {}", self.arrow, done.result));
                        continue;
                    }
                    _ => {}
                }
                messages.push(Message {
                    from,
                    to,
                    purpose: Purpose::Return,
                    text: done.result.clone(),
                });
            }
            messages.extend(call.map(|call| Message {
                from: caller(call),
                to: call.callee,
                purpose: Purpose::Call,
                text: format!("{} {}", call.callee, call.subject),
            }));
            open.extend(call);
        }
        messages
    }

    /// A call a line, under the one that makes it.
    pub fn text(&self) -> String {
        let indent = |depth: usize| "  ".repeat(depth);
        let line = |Call { callee, depth, subject, result, .. }: &Call| {
            format!("{}{} {subject} {} {result}\n", indent(*depth), callee, self.arrow)
        };
        let cut = self.calls.iter().rev().filter(|call| call.is_cut);
        let gaps = cut.map(|call| format!("{}{}\n", indent(call.depth + 1), self.ellipsis));
        self.calls.iter().map(line).chain(gaps).collect()
    }

    /// The calls as a tree.
    pub fn graph(&self) -> Graph {
        let node = |call: &Call| Node {
            role: match call.callee {
                _ if call.is_cut => Role::Faint,
                Actor::Apply => Role::Function,
                _ => Role::Plain,
            },
            title: None,
            rows: vec![Row::Text(vec![
                format!("{} {}", call.callee, call.subject),
                format!("{} {}", self.arrow, call.result),
            ])],
        };
        let edges =
            self.calls.iter().enumerate().filter_map(|(i, call)| Some(Edge::new(call.parent?, i)));
        let (nodes, caption) = (self.calls.iter().map(node).collect(), self.caption.clone());
        Graph { flow: Flow::Down, nodes, edges: edges.collect(), caption, ..Graph::default() }
    }
}

impl<'a> Walk<'a> {
    /// Gives the position of the new call, if there is room for it.
    fn start(
        &mut self,
        callee: Actor,
        parent: Option<usize>,
        subject: &str,
        value: Option<&Value>,
    ) -> Option<usize> {
        if let Some(parent) = parent.filter(|_| self.calls.len() >= self.limit) {
            self.calls[parent].is_cut = true;
            return None;
        }
        let result =
            self.labels.line(&value.map_or("stuck".to_owned(), |value| self.labels.value(value)));
        let depth = parent.map_or(0, |parent| self.calls[parent].depth + 1);
        self.calls.push(Call {
            callee,
            parent,
            depth,
            subject: subject.to_owned(),
            result,
            is_cut: false,
        });
        Some(self.calls.len() - 1)
    }

    fn eval(&mut self, judgment: &Judgment<Env, Value>, parent: Option<usize>) {
        let (labels, derivation) = (self.labels, self.derivation);
        let subject = labels.line(&labels.term(&judgment.term));
        let Some(call) = self.start(Actor::Eval, parent, &subject, judgment.value.as_ref()) else {
            return;
        };
        if judgment.rule == Some(Rule::BAbs) {
            "a closure".clone_into(&mut self.calls[call].result);
        }
        let premises = judgment.premises.iter().map(|i| &derivation.judgments[*i as usize]);
        let mut premises: Vec<_> = premises.collect();
        let Kind::App(operator, operands) = judgment.term.kind() else {
            return premises
                .iter()
                .for_each(|premise| stack::guard(|| self.eval(premise, Some(call))));
        };
        let has_body = match judgment.rule {
            Some(Rule::BApp | Rule::BUnfold) => true,
            Some(Rule::BSelect) => {
                premises.len() > 1 + usize::from(operator.as_primitive().is_none())
            }
            _ => false,
        };
        let body = premises.pop_if(|_| has_body);
        // The rules take a primitive that is named for granted, but a Lisp looks it up.
        let named = operator.as_primitive().map(|primitive| Value::Const(primitive.into()));
        if let Some(primitive) = &named
            && matches!(labels.notation.dialect, Dialect::Scheme | Dialect::Lisp)
        {
            self.start(Actor::Eval, Some(call), &labels.term(operator), Some(primitive));
        }
        premises.iter().for_each(|premise| stack::guard(|| self.eval(premise, Some(call))));
        let values = premises.iter().map(|premise| premise.value.as_ref());
        let Some(values) = named.iter().map(Some).chain(values).collect::<Option<Vec<_>>>() else {
            return;
        };
        let subject = self.application(operator, &values, operands);
        if let (Some(apply), Some(body)) =
            (self.start(Actor::Apply, Some(call), &subject, judgment.value.as_ref()), body)
        {
            stack::guard(|| self.eval(body, Some(apply)));
        }
    }

    /// `f to a, b`. Lazily, an operand that has not been evaluated stands as it is.
    fn application(&self, operator: &Term, values: &[&Value], operands: &[Term]) -> String {
        let labels = self.labels;
        let mut parts: Vec<_> = values.iter().map(|value| labels.value(value)).collect();
        // The name by which a procedure is called says more than the start of its text.
        if operator.size() == 1
            && let Some(function) = parts.first_mut()
        {
            *function = labels.term(operator);
        }
        if self.derivation.strategy != Strategy::Value && parts.len() == 1 {
            parts.extend(operands.iter().map(|operand| labels.term(operand)));
        }
        let arguments = if parts.len() > 1 { parts[1..].join(", ") } else { "nothing".to_owned() };
        format!("{} to {}", labels.line(parts.first().map_or("", |f| f)), labels.line(&arguments))
    }
}
