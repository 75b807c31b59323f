//! Whether each call of a primitive is one that the language defines.

use lamcheck_evaluators::Task;
use lamcheck_semantics::{Constant, Datum, Primitive, Shape, Value};

use super::control::Failure;
use super::heap::{cells_of, shape_of};
use super::printable::Manner;
use super::run::{Run, is_inserted};
use super::sharing::Sameness;
use super::text::is_defined_on_strings;
use super::{Heap, Refusal};

/// The procedures that only keep an operand or hand it on, whatever it is.
const KEEPERS: &str = "cons list make-list vector make-vector values set-car! set-cdr! list-set! vector-set! \
                       vector-fill! raise raise-continuable error make-parameter make-promise apply";
/// The questions that have one answer for whatever `error` makes.
const ABOUT_ERRORS: &str = "error-object? error-object-message error-object-irritants read-error? file-error? \
                            not boolean? symbol? number? integer? char? null? eof-object? eq? eqv? equal?";
/// The procedures whose results need not be newly allocated.
const SHARERS: &str = "number->string string-upcase string-downcase string-foldcase get-output-string \
                       get-output-bytevector read read-line #%thaw";

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|own| own == name)
}

fn is_port(value: &Value) -> bool {
    use Shape::*;
    shape_of(value).is_some_and(|shape| {
        matches!(shape, TextInput | TextOutput | BinaryInput | BinaryOutput)
            || matches!(shape, StandardInput | StandardOutput | StandardError)
    })
}

impl Run<'_, '_> {
    /// Looks at the operands of `call`, before `primitive` is applied.
    pub fn operands(
        &mut self,
        call: &Task,
        primitive: Primitive,
        operands: &[Value],
        heap: Heap,
    ) -> Option<()> {
        let name = primitive.name();
        if primitive == Primitive::SPLICE {
            // A list that is spliced in last may be shared or copied.
            if let [last] = operands {
                heap.spine(last).pairs.iter().for_each(|pair| self.freeze(pair));
            }
            return Some(());
        } else if call.within.is_some() && is_inserted(call) || name.starts_with("#%") {
            return Some(());
        } else if !is_inserted(call) {
            self.usage.operand_count(primitive, operands.len())?;
            operands.iter().try_for_each(|operand| self.may_look_at(name, operand))?;
        }
        self.usage.of_list_operands(name, operands, false, heap)?;
        if let Some(target) = operands.first().filter(|_| name.ends_with('!')) {
            self.usage.require_or(!self.may_be_constant(target, heap), Refusal::Constant)?;
        }
        match (name, operands) {
            ("=", _) if operands.iter().any(|v| !matches!(v.outline(), Constant::Number(_))) => {
                self.usage.uses("=:string")
            }
            ("mod" | "MOD", _) => self.usage.require(
                operands
                    .iter()
                    .all(|v| matches!(v.outline(), Constant::Number(n) if n.as_i64() >= Some(0))),
            ),
            ("promise?", [value]) => self.usage.require(shape_of(value) == Some(Shape::Promise)),
            ("list-copy", [list]) => {
                self.usage.uses_if(heap.items(list).is_none(), "improper-list-copy")
            }
            ("list?" | "list-ref", [list, ..]) if heap.spine(list).end.is_none() => {
                self.usage.uses("circular-lists")
            }
            ("list-ref" | "list-tail" | "list-set!", [list, ..]) => heap.items(list).map(drop),
            ("eq?", [a, b]) => self.comparable(Sameness::Eq, a, b, heap),
            ("eqv?", [a, b]) => self.comparable(Sameness::Eqv, a, b, heap),
            ("equal?", [a, b]) => self.comparable(Sameness::Equal, a, b, heap),
            // The order in which the test gets its operands is open.
            ("member" | "assoc", [_, _, same]) => {
                self.usage.require(same.outline().as_primitive().is_some_and(|p| p.name() == "="))
            }
            ("memq" | "memv" | "member" | "assq" | "assv" | "assoc", [wanted, list]) => {
                self.search(name, wanted, list, heap)
            }
            (_, [function, sequences @ ..])
                if name.ends_with("map") || name.ends_with("for-each") =>
            {
                self.walk(call, name, function, sequences, heap)
            }
            ("error-object?", [value]) => {
                self.usage.uses_if(shape_of(value) != Some(Shape::Error), "plain-raised-objects")
            }
            // The message should be a string.
            ("error-object-message" | "error-object-irritants", [object]) => {
                self.usage.require(shape_of(heap.slots(object).first()?) == Some(Shape::String))
            }
            _ => self.port_operands(name, operands, heap),
        }
    }

    /// A promise or an error object may be any kind of object, and a record type none at all.
    fn may_look_at(&mut self, name: &str, operand: &Value) -> Option<()> {
        let is_allowed = match (shape_of(operand), self.control.origin(operand)) {
            (_, Some(failure)) => failure == Failure::Unreadable && name == "read-error?",
            (Some(Shape::Promise), _) => matches!(name, "force" | "promise?"),
            (Some(Shape::Error), _) => is_among(name, ABOUT_ERRORS),
            (shape, _) => shape != Some(Shape::RecordType),
        };
        self.usage.require(is_allowed || is_among(name, KEEPERS))
    }

    fn search(&mut self, name: &str, wanted: &Value, list: &Value, heap: Heap) -> Option<()> {
        let test = match &name[3..] {
            "q" => Sameness::Eq,
            "v" => Sameness::Eqv,
            _ => Sameness::Equal,
        };
        heap.items(list)?.into_iter().try_for_each(|item| {
            let [key, _] =
                if name.starts_with('a') { heap.pair(&item)? } else { [item.clone(), item] };
            self.comparable(test, wanted, &key, heap)
        })
    }

    fn walk(
        &mut self,
        call: &Task,
        name: &str,
        function: &Value,
        sequences: &[Value],
        heap: Heap,
    ) -> Option<()> {
        let (mut cells, mut lengths) = (Vec::new(), Vec::new());
        let kind = name.split('-').next().filter(|kind| matches!(*kind, "vector" | "string"));
        for sequence in sequences {
            let length = match (kind, heap.outline(sequence)) {
                (Some(_), Constant::Text(text)) => text.length(),
                (Some(_), _) => heap.slots(sequence).len(),
                (None, _) => {
                    let spine = heap.spine(sequence);
                    cells.extend(spine.pairs.iter().flat_map(cells_of));
                    let Some(end) = spine.end else { continue };
                    self.usage.require(end == Constant::Nil)?;
                    spine.pairs.len()
                }
            };
            cells.extend(cells_of(sequence));
            lengths.push(length);
        }
        self.walks.insert(call.number, (self.order.now(), cells));
        let shortest = *lengths.iter().min()?;
        let is_uneven = lengths.iter().any(|length| *length != shortest);
        self.takes(function, sequences.len(), shortest > 0)?;
        self.usage.uses_if(lengths.len() < sequences.len(), "circular-lists")?;
        self.usage.uses_if(is_uneven, &format!("uneven-{}s", kind.unwrap_or("list")))
    }

    fn port_operands(&mut self, name: &str, operands: &[Value], heap: Heap) -> Option<()> {
        match (name, operands) {
            ("display" | "write-char" | "write-string", [value, ..]) => {
                self.usage.printable(value, Manner::Displayed, heap)
            }
            ("write" | "write-simple", [value, ..]) => {
                self.usage.printable(value, Manner::Written, heap)
            }
            // Which labels it uses is open, and literals may be shared.
            ("write-shared", [value, ..]) => {
                let contents = heap.contents(value);
                let objects =
                    Vec::from_iter(contents.values.iter().filter(|v| shape_of(v).is_some()));
                let is_plain = |v: &&Value| self.is_fresh(v) && shape_of(v) != Some(Shape::String);
                let is_tree = objects.len() <= 1 || objects.iter().all(is_plain);
                self.order.compare(None);
                self.usage.require(is_tree && !contents.has_sharing)?;
                self.usage.printable(value, Manner::Written, heap)
            }
            ("open-input-string" | "open-input-bytevector", [source]) => {
                self.freeze(source);
                Some(())
            }
            ("get-output-string" | "get-output-bytevector", [port]) => {
                self.usage.require(heap.slots(port).first()?.outline() == true.into())
            }
            ("read", given) => {
                let ports = if given.is_empty() { &self.inputs } else { given };
                ports.iter().try_for_each(|port| match &heap.slots(port)[..] {
                    [
                        _,
                        Value::Const(Constant::Text(text)),
                        Value::Const(Constant::Number(at)),
                        _,
                    ] => self.usage.readable(text.get(usize::try_from(at.as_i64()?).ok()?..)?),
                    _ => None,
                })
            }
            _ => Some(()),
        }
    }

    /// Looks at the `value` that `call` has given.
    pub fn result(
        &mut self,
        call: &Task,
        primitive: Primitive,
        operands: &[Value],
        value: &Value,
        heap: Heap,
    ) -> Option<()> {
        let name = primitive.name();
        let is_quasiquoted = call.within.is_none()
            && is_inserted(call)
            && is_among(name, "cons append list->vector");
        if let Some((.., first)) = self.latest.take()
            && (is_quasiquoted || is_among(name, SHARERS))
        {
            self.frozen.extend(first..heap.next_cell());
        }
        if primitive == Primitive::SPLICE {
            heap.items(operands.first()?)?;
        } else if call.within.is_some() && is_inserted(call) || name.starts_with("#%") {
            return Some(());
        }
        let result = heap.outline(value);
        self.usage.constant(&result)?;
        self.usage.of_lists(value, heap)?;
        if is_among(name, KEEPERS) {
            return Some(());
        }
        let outlines = Vec::from_iter(operands.iter().map(|operand| heap.outline(operand)));
        self.approximations.arithmetic(name, &outlines, Some(&result))?;
        self.usage.require(is_defined_on_strings(name, &outlines, Some(&result)))?;
        match (name, operands) {
            ("string-set!" | "string-fill!", _) => self.usage.constant(outlines.first()?)?,
            ("make-string" | "make-bytevector", [_]) => self.unfilled.extend(cells_of(value)),
            ("string-upcase" | "string-downcase" | "string-foldcase", [same])
                if outlines[0] == result =>
            {
                self.freeze(same)
            }
            ("error-object-message", _) => self.freeze(value),
            ("error-object-irritants", _) => {
                heap.spine(value).pairs.iter().for_each(|pair| self.freeze(pair))
            }
            ("get-output-string", _) if let Constant::Text(text) = &result => {
                self.usage.written_alike(text)?
            }
            ("open-input-string", _) => self.inputs.push(value.clone()),
            // At the end of a port, these may give nothing or the end-of-file object.
            ("read-string" | "read-bytevector" | "read-bytevector!", _) => {
                let is_empty = shape_of(value).is_some() && cells_of(value).is_empty();
                self.usage.require(!is_empty && result != 0.into())?
            }
            // One port may be of several kinds.
            ("input-port?" | "output-port?" | "textual-port?" | "binary-port?", [port]) => {
                self.usage.require(!is_port(port) || result == true.into())?
            }
            ("input-port-open?" | "output-port-open?", [port]) => {
                let is_input = matches!(shape_of(port)?, Shape::TextInput | Shape::BinaryInput);
                self.usage.require(is_input == name.starts_with("input"))?
            }
            _ => {}
        }
        Some(())
    }

    /// Whether a target that signals errors must fail too, where `primitive` has.
    pub fn failed_call(
        &mut self,
        primitive: Primitive,
        operands: &[Value],
        heap: Heap,
    ) -> Option<()> {
        let name = primitive.name();
        let outlines = Vec::from_iter(operands.iter().map(|operand| heap.outline(operand)));
        self.approximations.arithmetic(name, &outlines, None)?;
        self.usage.of_list_operands(name, operands, true, heap)?;
        self.usage.require(is_defined_on_strings(name, &outlines, None))?;
        let is_odd = |operand: &Value| is_port(operand) || heap.spine(operand).end.is_none();
        // R7RS can be read as giving `#f` for operands of another type, and `force` may give its operand.
        // A standard port may be binary too.
        let may_answer = is_among(name, "boolean=? symbol=? force #%adopt")
            || ["read-", "peek-", "write-", "u8-"].iter().any(|start| name.starts_with(start));
        self.usage.require_or(!may_answer && !operands.iter().any(is_odd), Refusal::Operation)
    }
}
