//! Assignments, and the lists of values on their right.

use dyetrace_ir::{Access, BinaryOp, Op, Operand};

use super::Lowerer;
use crate::syntax::{GoNode, Node};
use crate::types::Type;

type Typed<'t> = (Operand, Type<'t>);

/// A callee's signature is out of sight, but by convention an error goes into such a variable.
fn is_error_name(name: &str) -> bool {
    name == "err" || name.ends_with("Err")
}

/// Likewise for whatever tells how a call went, and holds none of its data.
fn is_verdict_name(name: &str) -> bool {
    is_error_name(name)
        || name.starts_with("err")
        || matches!(name, "_" | "e" | "ok" | "found" | "exists" | "cancel")
}

/// The expressions of a list, or the one that stands in place of a list.
fn listed(list: Node<'_>) -> Vec<Node<'_>> {
    if list.kind() == "expression_list" { list.children().collect() } else { vec![list] }
}

impl<'t> Lowerer<'t> {
    pub(super) fn assignment(&mut self, node: Node<'t>) {
        let (left, right) = (node.field("left"), node.field("right"));
        match node.field("operator").kind().strip_suffix('=') {
            None | Some("") => self.assign_lists(left, right),
            Some(operator) => {
                let (old, change) =
                    (self.expression(left.child(0)), self.expression(right.child(0)));
                let value = self.binary(operator, old, change, node.span());
                self.assign(left.child(0), value);
            }
        }
    }

    pub(super) fn increment(&mut self, node: Node<'t>) {
        let op = if node.kind() == "inc_statement" { BinaryOp::Add } else { BinaryOp::Subtract };
        let (old, one) = (self.expression(node.child(0)), self.int(1));
        let value = self.code.value(Op::Binary(op, old, one), node.span());
        self.assign(node.child(0), value);
    }

    pub(super) fn assign_lists(&mut self, left: Node<'t>, right: Node<'t>) {
        let (targets, is_definition) = (listed(left), left.precedes_definition());
        let is_new = |target: Node<'t>| is_definition && !self.locals.is_in_innermost_scope(target);
        let declarations: Vec<Node<'t>> = targets
            .iter()
            .map(|&each| {
                self.locals
                    .get(each)
                    .filter(|_| !is_new(each))
                    .map_or(each, |local| local.declaration)
            })
            .collect();
        for (target, (value, ty)) in targets.into_iter().zip(self.values_for(&declarations, right))
        {
            self.bind(target, ty, value, is_definition);
        }
    }

    pub(super) fn bind(
        &mut self,
        target: Node<'t>,
        ty: Type<'t>,
        value: Operand,
        is_definition: bool,
    ) {
        if is_definition && !self.locals.is_in_innermost_scope(target) {
            self.declare(target, ty, value);
        } else {
            self.assign(target, value);
        }
    }

    pub(super) fn assign(&mut self, target: Node<'t>, value: Operand) {
        let (target, span) = (target.bare(), target.bare().span());
        self.annotatable.push((span, span.end));
        if target.identifier().is_some() {
            self.write_name(target, value);
        } else if let Some(pointer) = target.operand_of("*") {
            self.store_through(pointer, value, span);
        } else if let Some((owner, field)) = target.selection() {
            self.note_change(owner);
            let object = self.owner(owner);
            self.set_attribute(object, field.text(), value, span);
        } else if let Some((owner, index)) = target.subscript() {
            if matches!(self.type_of(owner), Type::Array(..)) {
                self.note_change(owner);
            }
            let (object, key) = (self.expression(owner), self.expression(index));
            self.code.effect(Op::Store { object, key, access: Access::Item, value }, span);
        }
    }

    /// The values for the variables that are declared at `targets`.
    pub(super) fn values_for(&mut self, targets: &[Node<'t>], list: Node<'t>) -> Vec<Typed<'t>> {
        match (targets, &listed(list)[..]) {
            (&[target], &[source]) => {
                let (ty, mut value) = (self.type_of(source), self.assigned_value(target, source));
                if is_error_name(target.text()) && source.kind() == "call_expression" {
                    value = self.error_from(value, source);
                }
                vec![(value, ty)]
            }
            ([_, .., last], &[source]) if !is_verdict_name(last.text()) => {
                self.several_values(targets.len(), source.bare(), false)
            }
            _ => self.values(targets.len(), list),
        }
    }

    /// All are computed before any is assigned.
    pub(super) fn values(&mut self, count: usize, list: Node<'t>) -> Vec<Typed<'t>> {
        match listed(list)[..] {
            [only] if count > 1 => self.several_values(count, only.bare(), true),
            ref sources => {
                let typed = |&source: &Node<'t>| {
                    let value = self.expression(source);
                    (
                        if count > 1 { self.pin(value, source.span()) } else { value },
                        self.type_of(source),
                    )
                };
                sources.iter().map(typed).collect()
            }
        }
    }

    pub(super) fn several_values(
        &mut self,
        count: usize,
        source: Node<'t>,
        ends_in_verdict: bool,
    ) -> Vec<Typed<'t>> {
        let span = source.span();
        if source.kind() == "index_expression" {
            let (object, key) =
                (self.expression(source.field("operand")), self.expression(source.field("index")));
            let value = self.code.value(Op::Load { object, key, access: Access::Item }, span);
            let is_present = self.code.value(Op::Binary(BinaryOp::In, key, object), span);
            return vec![(value, self.type_of(source)), (is_present, Type::Boolean)];
        }
        let value = self.expression(source);
        if matches!(source.kind(), "type_assertion_expression" | "unary_expression") {
            return vec![
                (self.pin(value, span), self.type_of(source)),
                (self.unknown(), Type::Boolean),
            ];
        }
        let types = self.results_of(source).into_iter().chain(std::iter::repeat(Type::Unknown));
        let typed = |(index, ty)| {
            let is_data = index > 0 && !(ends_in_verdict && index + 1 == count);
            // A library's further results are parts of the one that its model gives.
            let access = if is_data { Access::Position } else { Access::Result };
            let key = self.int(index as i64);
            (self.code.value(Op::Load { object: value, key, access }, span), ty)
        };
        (0..count).zip(types).map(typed).collect()
    }

    /// The only result of a call, where that is an error.
    pub(super) fn error_from(&mut self, object: Operand, call: Node<'t>) -> Operand {
        let key = self.int(-1);
        self.code.value(Op::Load { object, key, access: Access::Result }, call.span())
    }
}
