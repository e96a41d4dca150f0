//! What a member or a field becomes when it is read through an object.

use dyetrace_ir::{Const, FunctionKind, Protocol};

use super::Solver;
use super::heap::Key;
use super::nodes::NodeId;
use super::rules::{Cause, Rule};
use super::values::{Value, ValueId};
use crate::EdgeKind;

impl Solver<'_> {
    /// `declared` is how the class's variable says to bind it, whatever decorators wrap it.
    pub(super) fn bind_member(
        &mut self,
        at: Cause,
        member: ValueId,
        receiver: ValueId,
        declared: Option<FunctionKind>,
        is_called: bool,
        out: NodeId,
    ) {
        let class = self.value(receiver).class();
        let Value::Closure(function, _) = self.value(member) else {
            if !self.defines(at, member, Protocol::ReadDescriptor) {
                return self.add(out, member);
            }
            let arguments = match class {
                Some(class) => [self.only(receiver), self.fixed(Value::Class(class))],
                None => [self.fixed(Value::Const(Const::Null)), self.only(receiver)],
            };
            return self.call_protocol(at, member, Protocol::ReadDescriptor, &arguments, out);
        };
        let code = self.program.function(function);
        let kind = if code.kind == FunctionKind::Plain { declared } else { Some(code.kind) };
        let bound = |receiver| Value::Method { closure: member, receiver };
        match (kind.unwrap_or_default(), class) {
            (FunctionKind::Setter, _) => {}
            (FunctionKind::Getter, _) if class.is_some() || code.takes_receiver() => {
                self.call_getter(at, bound(receiver), out);
            }
            (FunctionKind::OnClass, Some(class)) => {
                let class = self.intern(Value::Class(class));
                self.put(out, bound(class));
            }
            (FunctionKind::OnClass, None) => self.put(out, bound(receiver)),
            _ if code.takes_receiver() && is_called => self.put(out, bound(receiver)),
            _ if code.takes_receiver() => self.add(out, member),
            (FunctionKind::Plain | FunctionKind::Abstract, Some(_)) => {
                self.put(out, bound(receiver))
            }
            _ => self.add(out, member),
        }
    }

    pub(super) fn read_field(
        &mut self,
        at: Cause,
        holder: ValueId,
        key: Key,
        is_called: bool,
        out: NodeId,
    ) {
        let cell = self.cell(holder, key);
        if is_called && self.index.has_receivers {
            self.derive(out, cell, at, Rule::Hold { holder, out });
        } else {
            self.flow(cell, out);
        }
    }

    /// A function that takes a receiver gets the object that it is called through.
    pub(super) fn hold(&mut self, field: ValueId, holder: ValueId, out: NodeId) {
        match self.value(field) {
            Value::Closure(function, _) if self.program.function(function).takes_receiver() => {
                self.put(out, Value::Method { closure: field, receiver: holder });
            }
            _ => self.add(out, field),
        }
    }

    fn call_getter(&mut self, at: Cause, getter: Value, out: NodeId) {
        let getter = self.fixed(getter);
        self.call_with(at.through(EdgeKind::Implicit), getter, &[], out);
    }
}
