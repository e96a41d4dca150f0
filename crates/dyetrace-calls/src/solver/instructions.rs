//! The edges and rules of each instruction.

use dyetrace_ir::{Access, Argument, Callee, Const, InstrId, Op, Operand, Scope};

use super::contexts::ActivationId;
use super::heap::Key;
use super::nodes::NodeId;
use super::reads::How;
use super::rules::{Cause, Rule};
use super::values::{Kind, Value};
use super::{Extent, Solver, Task};
use crate::body::{Source, just_stored, may_call, source, text_of};
use crate::statics::named;

impl Solver<'_> {
    /// For the whole graph: all that calls a function, makes one or changes what outlives it.
    pub(super) fn activate_effects(&mut self, activation: ActivationId) {
        let code = self.program.function(self.function_of(activation));
        for (id, instr) in code.instrs.iter_enumerated() {
            match instr.op {
                Op::StoreVariable(..) | Op::Append { .. } | Op::Delete { .. } | Op::Closure(_) => {
                    self.tasks.push_back(Task::Activate(activation, id));
                }
                ref op if may_call(op) => self.tasks.push_back(Task::Ask(activation, id)),
                _ => {}
            }
        }
    }

    /// Demands the operands whose classes may define the operation.
    pub(super) fn find_calls(&mut self, activation: ActivationId, instr: InstrId) {
        self.activate(activation, instr);
        let code = self.program.function(self.function_of(activation));
        let is_forward = self.extent != Extent::Whole;
        let mut demand = |operand: &Operand| {
            let node = self.operand(activation, *operand);
            self.demand(node);
        };
        match &code.instrs[instr].op {
            Op::Load { object: subject, .. } | Op::Extend { source: subject, .. } => {
                demand(subject)
            }
            op @ (Op::Element(_) | Op::Binary(..) | Op::Format(_)) => op.for_each_operand(demand),
            // The text may be the name of a member of the first argument.
            Op::Call(Callee::Value(_), arguments)
                if is_forward
                    && arguments.iter().any(|each| text_of(code, each.value).is_some()) =>
            {
                demand(&arguments[0].value);
            }
            // Only a class needs calling, and what was caught or just made is none.
            Op::Throw(thrown) => match code.origin(*thrown) {
                Some(Op::Catch | Op::Narrow { .. } | Op::Call(..)) => {}
                _ => demand(thrown),
            },
            _ => {}
        }
    }

    pub(super) fn activate(&mut self, activation: ActivationId, instr: InstrId) {
        if !self.mark_active(activation, instr) {
            return;
        }
        let at = Cause::new(activation, instr);
        let instr = &self.program.function(self.function_of(activation)).instrs[instr];
        match (&instr.op, instr.result) {
            (Op::Call(callee, arguments), _) => self.activate_call(at, *callee, arguments),
            (op, Some(_)) => {
                let out = self.result(activation, at.instr);
                self.activate_value(at, op, out);
            }
            (op, None) => self.activate_effect(at, op),
        }
    }

    fn activate_value(&mut self, at: Cause, op: &Op, out: NodeId) {
        let (program, here) = (self.program, at.activation);
        let function = self.function_of(here);
        let (code, module) = (program.function(function), program.module_of(function));
        if let Op::LoadVariable(scope, name) = *op
            && self.load_latest(at, scope, name, out)
        {
            return;
        }
        if let Some(member) = named(program, function, at.instr) {
            let member = self.member(member);
            return self.flow(member, out);
        }
        match *op {
            Op::Parameter(index) if usize::from(index) < code.parameters.len() => {
                let (input, declared) =
                    (self.input(here, index), self.declared_input(function, index));
                self.flow_declared(at, input, declared, out);
            }
            Op::Copy(value) | Op::Narrow { value, matching: false, .. } => {
                self.pass(at, value, out)
            }
            Op::Phi(ref inputs) => inputs.iter().for_each(|input| self.pass(at, input.1, out)),
            Op::Narrow { value, class, .. } => {
                let (value, class) = (self.operand(here, value), self.operand(here, class));
                self.demand(class);
                self.on(class, at, Rule::Narrow { value, out });
            }
            Op::Declare(value, ref ty) => {
                let (value, declared) = (self.operand(here, value), self.declared_at(at, ty));
                self.flow_declared(at, value, declared, out);
            }
            Op::Binary(op, left, right) if !op.is_comparison() => {
                let (left, right) = (self.operand(here, left), self.operand(here, right));
                self.binary(at, op, left, right, out);
            }
            Op::Binary(..) | Op::Unary(..) => self.put(out, Value::Scalar),
            Op::Format(ref parts) => {
                let parts: Vec<NodeId> =
                    parts.iter().map(|&part| self.operand(here, part)).collect();
                self.format(at, &parts, out);
            }
            Op::New(kind) => self.put_new(at, Kind::Collection(kind), out),
            Op::Record => self.put_new(at, Kind::Record, out),
            Op::Load { object, key, access } => {
                if access == Access::Result && matches!(code.constant(key), Some(Const::Int(..=0)))
                {
                    self.pass(at, object, out);
                }
                let how = match just_stored(code, at.instr) {
                    Some(stored) if access == Access::Item => {
                        How::Stored(self.operand(here, stored))
                    }
                    _ => self.how(at, access),
                };
                let (object, key) = (self.operand(here, object), self.operand(here, key));
                self.read_at(at, object, key, how, out);
            }
            Op::Slice { object, start, .. } => {
                let offset = match source(code, start) {
                    Source::Const(Const::Null) => Some(0),
                    Source::Const(Const::Int(start @ 0..)) => i32::try_from(start).ok(),
                    _ => None,
                };
                let object = self.operand(here, object);
                self.derive(out, object, at, Rule::Copy { part: 0, offset, out });
            }
            Op::Element(iterable) => {
                let iterable = self.operand(here, iterable);
                self.read(at, iterable, Key::All, How::Each, out);
            }
            Op::LoadVariable(scope @ Scope::Function(_), name) => {
                let variable = self.variable(here, scope, name);
                self.flow(variable, out);
            }
            Op::Closure(index) => {
                let closure = self.closure(module.function_id(index), Some(here));
                self.add(out, closure);
            }
            Op::Class(index, ref bases) => {
                let class = self.intern(Value::Class(module.class_id(index)));
                self.add(out, class);
                for &base in bases {
                    let base = self.operand(here, base);
                    self.on(base, at, Rule::Derive { class });
                }
            }
            Op::Catch => {
                let thrown = self.thrown(here);
                self.flow(thrown, out);
                self.put(out, Value::Unknown);
            }
            _ => self.put(out, Value::Unknown),
        }
    }

    fn activate_effect(&mut self, at: Cause, op: &Op) {
        let here = at.activation;
        match *op {
            Op::Store { object, key, access, value } => {
                let [object, key, value] =
                    [object, key, value].map(|each| self.operand(here, each));
                let how = self.how(at, access);
                self.write_at(at, object, key, how, value);
            }
            Op::Append { collection, value } => {
                let position = self.graph.body(self.function_of(here)).positions.get(&at.instr);
                let key = position.map_or(Key::Any, |&position| Key::at(position.into()));
                let (collection, value) =
                    (self.operand(here, collection), self.operand(here, value));
                self.write(at, collection, key, How::Content, value);
            }
            Op::Extend { collection, source } => {
                let (collection, source) =
                    (self.operand(here, collection), self.operand(here, source));
                self.insist(at, collection, Rule::Extend { source });
            }
            Op::Delete { object, access: Access::Item, .. } => {
                let object = self.operand(here, object);
                self.insist(at, object, Rule::Reorder);
            }
            Op::StoreVariable(scope, name, value) => {
                let variable = self.variable(here, scope, name);
                self.pass(at, value, variable);
            }
            Op::Return(value) => {
                let (value, out) = (self.operand(here, value), self.returned(here));
                let returns = self.program.function(self.function_of(here)).returns.as_ref();
                let declared = returns.and_then(|ty| self.declared_at(at, ty));
                self.flow_declared(at, value, declared, out);
            }
            Op::Throw(value) => {
                let (value, thrown) = (self.operand(here, value), self.thrown(here));
                self.derive(thrown, value, at, Rule::Throw);
            }
            _ => {}
        }
    }

    fn activate_call(&mut self, at: Cause, callee: Callee, given: &[Argument]) {
        let (here, out) = (at.activation, self.result(at.activation, at.instr));
        let mut arguments = Default::default();
        for argument in given {
            let value = self.operand(here, argument.value);
            self.add_argument(at, &mut arguments, argument.kind, value);
        }
        let called = match callee {
            Callee::Value(called) | Callee::Decorator(called) => self.operand(here, called),
            Callee::Method { receiver, name, after } => {
                let module = self.program.module_of(self.function_of(here));
                let after = after.map(|after| module.class_id(after));
                let (receiver, method) = (self.operand(here, receiver), self.temporary());
                self.read(
                    at,
                    receiver,
                    Key::Name(name),
                    How::Attribute { after, is_called: true },
                    method,
                );
                self.fallback.methods.push((at, name, method));
                method
            }
        };
        self.call_as_written(at, called, arguments, matches!(callee, Callee::Decorator(_)), out);
    }

    fn how(&self, at: Cause, access: Access) -> How {
        let module = self.program.module_of(self.function_of(at.activation));
        match access {
            Access::Attribute => How::ATTRIBUTE,
            Access::Super(class) => {
                How::Attribute { after: Some(module.class_id(class)), is_called: false }
            }
            Access::Item | Access::Pointee => How::Item,
            Access::Property => How::Property,
            Access::Position | Access::Component | Access::Result => How::Position,
        }
    }

    fn pass(&mut self, at: Cause, value: Operand, to: NodeId) {
        let value = self.operand(at.activation, value);
        self.flow(value, to);
    }

    fn put_new(&mut self, at: Cause, kind: Kind, out: NodeId) {
        let made = self.make(at, 0, kind);
        self.add(out, made);
    }
}
