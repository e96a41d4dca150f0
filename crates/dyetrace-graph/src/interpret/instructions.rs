//! Sends each instruction to the code for its operation.

use dyetrace_ir::{Access, BinaryOp, Const, Instr, Intrinsic, Op, Operand, name};
use dyetrace_link::{Atom, FunctionId, Key, Site, Type};

use super::Interpreter;
use super::state::Value;
use crate::summary::Root;
use crate::{SourceRole, StateKind};

impl Interpreter<'_, '_> {
    /// `exception` is what the block was entered with, if it is a handler.
    pub(super) fn execute(&mut self, instr: &Instr, exception: Value) {
        let mut value = match &instr.op {
            // Set on the edges that lead here.
            Op::Phi(_) => return,
            Op::Catch => {
                // Any call may also throw something that no summary mentions.
                let unforeseen = self.opaque(None);
                self.values.union(exception, unforeseen)
            }
            op => self.evaluate(op),
        };
        let Some(result) = instr.result else { return };
        if let Some(name) = self.function.variables[result] {
            value = match instr.op {
                Op::Parameter(index) => {
                    self.name_variable(value, name, SourceRole::Parameter(index))
                }
                _ => {
                    let value = self.stepped(StateKind::Assigned, value);
                    self.name_variable(value, name, SourceRole::Variable)
                }
            };
        }
        self.variables[result] = value;
    }

    fn evaluate(&mut self, op: &Op) -> Value {
        match *op {
            Op::Parameter(index) => {
                let value = self.input(Root::Parameter(index));
                let declared = self.function.parameters[usize::from(index)].declared.as_ref();
                let value = self.mark_parameter(value, index);
                self.enforce(value, declared)
            }
            Op::Copy(value) => self.operand(value),
            Op::Unary(op, operand) => {
                let operand = self.operand(operand);
                self.unary(op, operand)
            }
            Op::Binary(op, left, right) => {
                let (first, mut second) = (self.operand(left), self.operand(right));
                if op == BinaryOp::Add {
                    second = self.added_to(left, second);
                }
                self.binary(op, first, second)
            }
            Op::Format(ref parts) => {
                let parts: Vec<Value> = parts.iter().map(|&part| self.operand(part)).collect();
                self.concat(&parts)
            }
            Op::New(kind) => Value::of(self.collection(kind)),
            Op::Record => {
                let ty = self.program.record_type(Site { function: self.id, instr: self.instr });
                Value::of(self.allocate(Some(ty)))
            }
            Op::Load { object, key, access } => self.load_instruction(object, key, access),
            Op::Slice { object, start, end } => {
                let [object, start, end] =
                    [object, start, end].map(|operand| self.operand(operand));
                self.slice(object, start, end)
            }
            Op::Element(iterable) => {
                let iterable = self.operand(iterable);
                let element = self.each(iterable);
                self.name_field(element, iterable, name!("<each>"))
            }
            Op::LoadVariable(scope, name) => {
                self.load_variable(self.program.namespace(self.module_id, scope), name)
            }
            Op::Import(specifier) => self.member(self.program.import(self.module_id, specifier)),
            Op::Closure(index) => self.closure(self.module.function_id(index)),
            Op::Class(index, _) => self.values.atom(Atom::Class(self.module.class_id(index))),
            Op::Call(callee, ref arguments) => self.call_instruction(callee, arguments),
            Op::Declare(value, ref declared) => {
                let value = self.operand(value);
                let value = self.enforce(value, Some(declared));
                self.declare(value, declared)
            }
            Op::Narrow { value, class, matching } => {
                let (value, class) = (self.operand(value), self.operand(class));
                self.narrow(value, class, matching)
            }
            _ => {
                self.perform(op);
                Value::NONE
            }
        }
    }

    fn perform(&mut self, op: &Op) {
        match *op {
            Op::Store { object, key, access, value } => {
                let is_definition = matches!(self.function.origin(object), Some(Op::Class(..)));
                let [object, key, value] =
                    [object, key, value].map(|operand| self.operand(operand));
                if is_definition {
                    self.define_member(object, key, value);
                } else {
                    self.write(object, key, access, value);
                }
            }
            Op::Delete { object, key, .. } => {
                let (object, key) = (self.operand(object), self.operand(key));
                self.remove(object, key);
            }
            Op::Append { collection, value } => {
                let (collection, value) = (self.operand(collection), self.operand(value));
                self.append(collection, value);
            }
            Op::Extend { collection, source } => {
                let (collection, source) = (self.operand(collection), self.operand(source));
                self.extend(collection, source);
            }
            Op::StoreVariable(scope, name, value) => {
                let is_named = matches!(value, Operand::Var(var) if self.function.variables[var] == Some(name.as_written()));
                let (namespace, value) =
                    (self.program.namespace(self.module_id, scope), self.operand(value));
                self.store_variable(namespace, name, value, is_named);
            }
            _ => {}
        }
    }

    fn load_instruction(&mut self, object: Operand, key: Operand, access: Access) -> Value {
        // An import binds a name. It reads no data, and is no source.
        if let (Some(&Op::Import(specifier)), Some(Const::Str(name))) =
            (self.function.origin(object), self.function.constant(key))
            && (matches!(
                self.function.instrs[self.instr + 1].op,
                Op::StoreVariable(..) | Op::Copy(_)
            ) || self.language.intrinsic(name) == Some(Intrinsic::MainExport))
            && let Some(member) = self.program.imported_member(self.module_id, specifier, name)
        {
            return self.member(member);
        }
        let (object, key) = (self.operand(object), self.operand(key));
        self.read(object, key, access)
    }

    fn closure(&mut self, function: FunctionId) -> Value {
        let info = &self.program.functions[function];
        // A method finds the scopes around its class through whoever calls it.
        if info.captures.is_empty() || info.class.is_some() {
            return self.values.atom(Atom::Function(function));
        }
        let closure = self.allocate(Some(Type::Closure(function)));
        for &owner in &info.captures {
            let scope = self.scope(owner);
            self.initialize(closure, Key::Scope(owner), scope);
        }
        Value::of(closure)
    }
}
