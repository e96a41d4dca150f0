//! Runs the body of a library model.

use dyetrace_ir::{Access, BinaryOp, Collection, Const, Name};
use dyetrace_link::{Atom, Key, Type};
use dyetrace_rules::View;
use dyetrace_rules::model::{CallArgument, Expr, Model, Primitive};
use smallvec::SmallVec;

use super::Arguments;
use crate::StateKind;
use crate::interpret::Interpreter;
use crate::interpret::memory::How;
use crate::interpret::state::{ObjectId, Shape, Value};
use crate::summary::Need;

struct Run<'a> {
    model: &'a Model,
    /// The type of the objects that the model makes, and whether a pack gave it.
    made: Name,
    is_typed: bool,
    receiver: Value,
    arguments: &'a Arguments,
    variables: SmallVec<[Option<Value>; 6]>,
    /// Counts the expressions evaluated, to tell their states and objects apart.
    position: u32,
}

impl Interpreter<'_, '_> {
    pub(super) fn run_model(
        &mut self,
        model: &Model,
        made: Name,
        is_typed: bool,
        receiver: Option<Value>,
        arguments: &Arguments,
    ) -> Value {
        let variables = SmallVec::from_elem(None, model.variable_count);
        let mut run = Run {
            model,
            made,
            is_typed,
            receiver: receiver.unwrap_or_default(),
            arguments,
            variables,
            position: 0,
        };
        let mut result = Value::NONE;
        for statement in &model.body {
            result = self.expr(&mut run, statement);
        }
        // Text has no identity, but a typed result needs one to carry its type.
        if result.shapes.is_empty() || is_typed && self.values.objects(result).is_empty() {
            result.shapes = self.opaque(is_typed.then_some(made)).shapes;
        }
        result
    }

    fn expr(&mut self, run: &mut Run<'_>, expr: &Expr) -> Value {
        run.position += 1;
        let position = run.position;
        match expr {
            Expr::Receiver => run.receiver,
            Expr::Const(constant) => self.constant(*constant),
            Expr::Variable(index) => match run.variables[*index] {
                Some(value) => value,
                None => *run.variables[*index]
                    .insert(self.bind(&run.model.parameters, *index, run.arguments).0),
            },
            Expr::Field(object, name) => {
                let object = self.expr(run, object);
                self.within(position, |this| this.part(object, Key::Name(*name), How::Attribute))
            }
            Expr::Item(object, key) => {
                let (object, key) = (self.expr(run, object), self.expr(run, key));
                self.within(position, |this| this.read(object, key, Access::Item))
            }
            Expr::Assign(target, value) => {
                let value = self.expr(run, value);
                self.assign(run, target, value);
                value
            }
            Expr::Call(callee, given) => self.model_call(run, callee, given),
            Expr::Primitive(primitive, operands) => {
                let operands: SmallVec<[Value; 4]> =
                    operands.iter().map(|operand| self.expr(run, operand)).collect();
                self.within(position, |this| this.primitive(run, *primitive, &operands))
            }
        }
    }

    fn assign(&mut self, run: &mut Run<'_>, target: &Expr, value: Value) {
        match target {
            Expr::Variable(index) => run.variables[*index] = Some(value),
            Expr::Field(object, name) if !value.is_none() => {
                let object = self.expr(run, object);
                self.store(object, Key::Name(*name), value, true);
            }
            Expr::Item(object, key) if !value.is_none() => {
                let (object, key) = (self.expr(run, object), self.expr(run, key));
                self.within(run.position, |this| this.write(object, key, Access::Item, value));
            }
            _ => {}
        }
    }

    fn model_call(&mut self, run: &mut Run<'_>, callee: &Expr, given: &[CallArgument]) -> Value {
        let (target, method) = match callee {
            Expr::Field(receiver, name) => (self.expr(run, receiver), Some(*name)),
            _ => (self.expr(run, callee), None),
        };
        let is_text = |this: &Self| {
            this.is_clean(target)
                || this.values.shapes(target).contains(&Shape::Atom(Atom::Unknown))
        };
        if target.shapes.is_empty()
            || method.is_none() && is_text(self) && self.values.objects(target).is_empty()
        {
            return Value::NONE;
        }
        let mut arguments = Arguments::default();
        for argument in given {
            let value = self.expr(run, &argument.value);
            if !value.is_none() {
                self.add_argument(&mut arguments, argument.kind, value);
            }
        }
        run.position += 1;
        self.within(run.position, |this| match method {
            Some(name) => this.call_method(target, name, &arguments),
            None => this.call_argument(target, &arguments),
        })
    }

    fn primitive(&mut self, run: &Run<'_>, primitive: Primitive, operands: &[Value]) -> Value {
        let [first, second, third] =
            [0, 1, 2].map(|index| operands.get(index).copied().unwrap_or_default());
        let all = |this: &mut Self| {
            operands.iter().fold(Value::NONE, |all, &each| this.values.join(all, each))
        };
        match primitive {
            Primitive::Either => all(self),
            Primitive::First => {
                operands.iter().copied().find(|each| !each.is_none()).unwrap_or_default()
            }
            Primitive::Each => self.part(first, Key::Each, How::Item),
            Primitive::Values => self.part(first, Key::Any, How::Item),
            Primitive::Keys => self.part(first, Key::Keys, How::Item),
            Primitive::Fields => self.fields_view(first),
            Primitive::Attribute => self.read(first, second, Access::Attribute),

            Primitive::Text => self.derive(operands, self.text_view()),
            Primitive::Concat => self.concat(operands),
            Primitive::Template => self.template(first, &operands[1..]),
            Primitive::Serialize => self.derive(operands, View::Serialized),
            Primitive::Parse => {
                let text = self.derive(operands, View::Printed);
                let is_clean = self.is_sanitized(first) && self.is_clean(text);
                if is_clean {
                    text
                } else {
                    self.opaque(run.is_typed.then_some(run.made)).with_flow(text.flow)
                }
            }
            Primitive::Unmodelled => {
                let flow = self.pass_unmodelled(operands);
                self.opaque(run.is_typed.then_some(run.made)).with_flow(flow)
            }
            Primitive::Measure => {
                let number = self.values.atom(Atom::Number);
                self.measured(number, operands)
            }
            Primitive::Length => self.length(first),
            Primitive::IsInstance => self.binary(BinaryOp::InstanceOf, first, second),

            Primitive::Tuple => self.sequence(Collection::Tuple, operands),
            Primitive::List | Primitive::Set | Primitive::Stream | Primitive::Map => {
                let element = all(self);
                let made = Value::of(self.collection(match primitive {
                    Primitive::List => Collection::List,
                    Primitive::Set => Collection::Set,
                    Primitive::Stream => Collection::Stream,
                    _ => Collection::Map,
                }));
                if !operands.is_empty() {
                    self.store(made, Key::Each, element, false);
                }
                made
            }
            Primitive::Range => self.range(first, second),
            Primitive::Copy => self.copy(first),
            Primitive::DeepCopy => self.deep_copy(first),
            Primitive::Object => self.library_object(run.made),
            Primitive::Instance => self.instance_of(first),
            Primitive::ClassOf => self.class_of(first),
            Primitive::Partial => {
                let bound = self.elements(second).unwrap_or_default();
                self.partial(Type::Partial, first, &bound, third)
            }
            Primitive::Record => Value::of(self.allocate(Some(Type::Record(None)))),
            Primitive::Slice => {
                let open = self.constant(Const::Null);
                let [start, end] =
                    [second, third].map(|bound| if bound.is_none() { open } else { bound });
                self.slice(first, start, end)
            }
            Primitive::Invoke => self.invoke(first, second, &self.spread(third)),
            Primitive::CallMethod => self.call_named(first, second, third),
            Primitive::Later => self.call_later(first, second),
            Primitive::Caught => {
                let unforeseen = self.opaque(None);
                self.values.union(self.thrown, unforeseen)
            }
            Primitive::Library => match self.values.only_constant(first) {
                Some(Const::Str(name)) => self.values.atom(Atom::External(name)),
                _ => self.unknown(),
            },
            _ => {
                self.mutate(primitive, first, second, third);
                Value::NONE
            }
        }
    }

    /// `receiver` may hold a class beside its instance, for when the method is static.
    fn call_named(&mut self, mut receiver: Value, name: Value, given: Value) -> Value {
        let (arguments, objects) = (self.spread(given), self.values.objects(receiver));
        if !objects.is_empty() {
            receiver.shapes = self.values.any_of(objects.into_iter().map(Shape::Object)).shapes;
        }
        self.demand(name, Need::Key);
        match self.values.only_constant(name) {
            Some(Const::Str(name)) => self.call_method(receiver, name, &arguments),
            _ => self.unmodelled(None, Some(receiver), &arguments),
        }
    }

    /// What the callee throws by then reaches nobody here.
    fn call_later(&mut self, callee: Value, given: Value) -> Value {
        let (arguments, thrown) = (self.spread(given), self.thrown);
        let is_closure = |object: ObjectId| {
            self.objects[object].is_lazy()
                || self.objects[object]
                    .type_list()
                    .any(|ty| matches!(ty, Type::Closure(_) | Type::Partial(_)))
        };
        // Any other function is analysed by itself, and this call would tell it nothing.
        if !self.values.objects(callee).into_iter().any(is_closure)
            && arguments.values().all(|each| {
                each.flow.is_empty()
                    && self
                        .values
                        .objects(each)
                        .iter()
                        .all(|&object| self.heap.get(object).is_none())
            })
        {
            return Value::NONE;
        }
        let result = self.speculatively(|this| this.call_argument(callee, &arguments));
        self.thrown = thrown;
        result
    }

    fn mutate(&mut self, primitive: Primitive, target: Value, second: Value, third: Value) {
        match primitive {
            Primitive::SetAttribute => self.write(target, second, Access::Attribute, third),
            Primitive::Append if !second.is_none() => self.append(target, second),
            Primitive::Extend => {
                let source = self.stepped(StateKind::Stored, second);
                self.extend(target, source);
            }
            Primitive::Fill => {
                self.uncertainly(true, |this| this.write(target, second, Access::Item, third))
            }
            Primitive::Remove => self.remove(target, second),
            Primitive::RemoveAll => {
                self.elements(second).into_iter().flatten().for_each(|key| self.remove(target, key))
            }
            Primitive::Discard => self.discard(target, second),
            Primitive::Throw => {
                let exception = self.stepped(StateKind::Thrown, target);
                self.thrown = self.values.join(self.thrown, exception);
            }
            Primitive::Clear => self.clear(target),
            Primitive::Reorder => self.reorder(target),
            _ => {}
        }
    }

    /// Allocated, so that its type is certain, and opaque, since the model lists few of its fields.
    fn library_object(&mut self, ty: Name) -> Value {
        let types = crate::summary::Types::from_elem((Type::External(ty), Default::default()), 1);
        Value::of(self.allocate_as(crate::interpret::state::Provenance::Opaque, types))
    }

    fn range(&mut self, first: Value, second: Value) -> Value {
        let (start, stop) =
            if second.is_none() { (self.constant(Const::Int(0)), first) } else { (first, second) };
        let range = Value::of(self.collection(Collection::Tuple));
        // A step may be negative, so only equal bounds are sure to give nothing.
        let is_empty = self.values.only_constant(start).is_some_and(|start| {
            Some(start) == self.values.only_constant(stop) && start != Const::Other
        });
        if !is_empty {
            let number = self.values.atom(Atom::Number);
            let number = self.measured(number, &[start, stop]);
            self.store(range, Key::Each, number, false);
        }
        range
    }

    fn instance_of(&mut self, class: Value) -> Value {
        self.demand(class, Need::Callee);
        let mut result = Value::NONE;
        for shape in self.values.shapes(class) {
            if let Shape::Atom(Atom::Class(class)) = shape {
                let instance = Value::of(self.instance(class));
                result = self.values.union(result, instance);
            }
        }
        if result.is_none() { self.opaque(None) } else { result }
    }
}
