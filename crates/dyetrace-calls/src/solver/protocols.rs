//! The methods that a language calls on an object's behalf.

use dyetrace_ir::{BinaryOp, Language, Name, Protocol};
use dyetrace_link::{Namespace, Site};
use smallvec::SmallVec;

use super::Solver;
use super::heap::Key;
use super::nodes::NodeId;
use super::reads::How;
use super::rules::Cause;
use super::values::{Kind, Origin, Value, ValueId};
use crate::EdgeKind;

/// Whether code runs the method with this name without naming it.
pub(super) fn is_protocol(language: &dyn Language, name: Name) -> bool {
    use BinaryOp::*;
    use Protocol::*;
    let operators =
        [Add, Subtract, Multiply, Divide, FloorDivide, Remainder, Power, MatrixMultiply];
    let operators = operators.into_iter().chain([ShiftLeft, ShiftRight, BitAnd, BitOr, BitXor]);
    [Allocate, Initialize, AfterInitialize, Call, GetItem, SetItem, MissingAttribute]
        .into_iter()
        .chain([ReadDescriptor, WriteDescriptor, Iterate, Next, Text, Data])
        .chain(operators.flat_map(|op| [Operator(op), ReflectedOperator(op)]))
        .any(|protocol| language.protocol(protocol).contains(&name))
}

impl Solver<'_> {
    /// The methods of a protocol that the object has, in order of preference.
    fn defined_methods(&self, at: Cause, id: ValueId, protocol: Protocol) -> SmallVec<[Name; 2]> {
        let (value, program) = (self.value(id), self.program);
        let names = || self.language(at).protocol(protocol).iter().copied();
        match (value, value.class()) {
            (_, Some(class)) => names()
                .filter(|&name| program.is_defined(name))
                .filter(|&name| program.class_member(class, name, None).is_some())
                .collect(),
            (Value::Object(_, Kind::Record), _) => {
                names().filter(|&name| self.has_own_function(id, name)).collect()
            }
            _ => SmallVec::new(),
        }
    }

    /// Whether the literal that makes a record gives it a function of this name.
    pub(super) fn has_own_function(&self, record: ValueId, name: Name) -> bool {
        let Value::Object(Origin::Made(activation, instr, _), _) = self.value(record) else {
            return false;
        };
        let literal = Site { function: self.function_of(activation), instr };
        self.program.variable(Namespace::Record(literal), name).is_some()
    }

    pub(super) fn defines(&self, at: Cause, id: ValueId, protocol: Protocol) -> bool {
        !self.defined_methods(at, id, protocol).is_empty()
    }

    /// A node with the methods that may implement a protocol. The IR does not say which one an
    /// operation wants: `a + b` and `a += b` are the same to it.
    pub(super) fn protocol_node(
        &mut self,
        at: Cause,
        id: ValueId,
        protocol: Protocol,
    ) -> Option<NodeId> {
        let names = self.defined_methods(at, id, protocol);
        names.first()?;
        let (receiver, methods) = (self.only(id), self.temporary());
        for name in names {
            self.read(at, receiver, Key::Name(name), How::METHOD, methods);
        }
        Some(methods)
    }

    /// Does nothing if the object's class does not define the protocol.
    pub(super) fn call_protocol(
        &mut self,
        at: Cause,
        id: ValueId,
        protocol: Protocol,
        arguments: &[NodeId],
        out: NodeId,
    ) {
        let at = at.through(EdgeKind::Implicit);
        if let Some(methods) = self.protocol_node(at, id, protocol) {
            self.call_with(at, methods, arguments, out);
        }
    }
}
