//! Calls: find the targets, then run each.

mod accessors;
mod apply;
mod arguments;
mod bound;
mod construct;
mod library;
mod models;
mod on_demand;
mod overloads;
mod resolve;
mod specialise;
mod virtual_call;

use dyetrace_ir::{Argument, ArgumentKind, Callee, Name, Protocol};
use dyetrace_link::{Atom, Variable};

pub(super) use self::arguments::Arguments;
use self::resolve::{Target, Targets};
use super::Interpreter;
use super::state::{Shape, Value};
use crate::Bound;
use crate::solver::Body;

impl<'e> Interpreter<'_, 'e> {
    pub(super) fn call_instruction(&mut self, callee: Callee, given: &[Argument]) -> Value {
        let mut arguments = Arguments::default();
        for argument in given {
            let value = self.operand(argument.value);
            let is_spread = given.len() == 1 && self.result_count(argument.value).is_some();
            let kind = if is_spread { ArgumentKind::Spread } else { argument.kind };
            self.add_argument(&mut arguments, kind, value);
        }
        match callee {
            Callee::Value(callee) => {
                let (callee, mut targets) = (self.operand(callee), Targets::default());
                self.resolve_value(callee, None, &mut targets);
                let found = self.call_on_demand(&targets, callee, None, &arguments);
                found.unwrap_or_else(|| self.dispatch(targets, Some(callee), None, &arguments))
            }
            Callee::Method { receiver, name, after } => {
                let (receiver, mut targets) = (self.operand(receiver), Targets::default());
                let (receiver, name) = self.as_static_call(receiver, name, &mut arguments);
                if let Some(result) = self.call_reflectively(receiver, name, &arguments) {
                    return result;
                }
                match after {
                    Some(after) => self.resolve_super(
                        receiver,
                        name,
                        self.module.class_id(after),
                        &mut targets,
                    ),
                    None => self.resolve_method(receiver, name, &mut targets),
                }
                self.call_on_demand(&targets, receiver, Some(name), &arguments).unwrap_or_else(
                    || self.dispatch(targets, Some(receiver), Some(name), &arguments),
                )
            }
            Callee::Decorator(decorator) => {
                let decorator = self.operand(decorator);
                self.decorate(decorator, &arguments)
            }
        }
    }

    /// A library's decorator is taken to leave the function as it is.
    fn decorate(&mut self, decorator: Value, arguments: &Arguments) -> Value {
        let (original, mut targets) = (arguments.positional[0], Targets::default());
        self.resolve_value(decorator, None, &mut targets);
        targets.list.retain(|(target, _)| !matches!(target, Target::Library { .. }));
        if targets.list.is_empty() {
            return original;
        }
        let result = self.dispatch(targets, None, None, arguments);
        let mut shapes = self.values.shapes(result);
        shapes.retain(|shape| match *shape {
            Shape::Atom(atom) => matches!(atom, Atom::Function(_)),
            Shape::Object(object) => self.objects[object].is_code(),
            _ => false,
        });
        if shapes.is_empty() { original } else { self.values.any_of(shapes) }
    }

    pub(super) fn call_value(&mut self, callee: Value, arguments: &Arguments) -> Value {
        let mut targets = Targets::default();
        self.resolve_value(callee, None, &mut targets);
        self.dispatch(targets, Some(callee), None, arguments)
    }

    /// Calls what a library was handed. Where that turns out to be data, it says nothing of the
    /// object that it was read from.
    pub(super) fn call_argument(&mut self, callee: Value, arguments: &Arguments) -> Value {
        let mut targets = Targets::default();
        self.resolve_value(callee, None, &mut targets);
        for (target, receiver) in &mut targets.list {
            if matches!(*target, Target::Library { name, .. } if !self.call_facts(name).is_known) {
                (*target, *receiver) = (Target::unknown(None), Some(callee));
            }
        }
        self.dispatch(targets, Some(callee), None, arguments)
    }

    pub(super) fn call_method(
        &mut self,
        receiver: Value,
        name: Name,
        arguments: &Arguments,
    ) -> Value {
        let (name, mut targets) =
            (self.language.method(name, arguments.positional.len()), Targets::default());
        self.resolve_method(receiver, name, &mut targets);
        self.dispatch(targets, Some(receiver), Some(name), arguments)
    }

    pub(super) fn call_member(
        &mut self,
        member: &'e Variable,
        receiver: Value,
        arguments: &Arguments,
    ) -> Value {
        let mut targets = Targets::default();
        self.resolve_member(member, receiver, &mut targets);
        self.dispatch(targets, Some(receiver), Some(member.name), arguments)
    }

    /// `None` if no object in `receiver` implements the protocol.
    pub(super) fn call_protocol(
        &mut self,
        receiver: Value,
        protocol: Protocol,
        arguments: &[Value],
    ) -> Option<Value> {
        let (rest, result) = self.split_protocol(receiver, protocol, arguments);
        (rest.shapes != receiver.shapes).then_some(result)
    }

    /// Calls the objects that implement the protocol. Returns the others, and the result.
    pub(super) fn split_protocol(
        &mut self,
        receiver: Value,
        protocol: Protocol,
        arguments: &[Value],
    ) -> (Value, Value) {
        let (mut targets, mut implementers) = (Targets::default(), Vec::new());
        for object in self.values.objects(receiver) {
            if let Some(name) =
                self.objects[object].class().and_then(|class| self.protocol_method(class, protocol))
            {
                self.resolve_method(Value::of(object).with_flow(receiver.flow), name, &mut targets);
                implementers.push(Shape::Object(object));
            }
        }
        if implementers.is_empty() {
            return (receiver, Value::NONE);
        }
        let mut rest = self.values.shapes(receiver);
        rest.retain(|shape| !implementers.contains(shape));
        let result = self.uncertainly(!rest.is_empty(), |this| {
            this.dispatch(targets, None, None, &Arguments::of(arguments))
        });
        (self.values.any_of(rest).with_flow(receiver.flow), result)
    }

    /// With no target, the call is one of something unknown: `callee`, or its `method`.
    fn dispatch(
        &mut self,
        mut targets: Targets,
        callee: Option<Value>,
        method: Option<Name>,
        arguments: &Arguments,
    ) -> Value {
        if self.is_too_nested() {
            self.solver.counters.reach(Bound::FunctionWork);
            return self.unmodelled(None, callee, arguments);
        }
        if targets.list.is_empty() {
            targets.list.push((Target::unknown(method), callee));
        }
        if targets.list.len() > 1 && self.language.has_overloads() {
            self.choose_overloads(&mut targets, arguments);
        }
        let (mut result, is_uncertain) = (Value::NONE, targets.list.len() > 1);
        for (target, receiver) in targets.list {
            let returned = self.uncertainly(is_uncertain, |this| {
                this.within(target.step(), |this| this.call_target(target, receiver, arguments))
            });
            result = self.values.join(result, returned);
        }
        let result = self.thin(result);
        self.compact("results", result)
    }

    fn call_target(
        &mut self,
        target: Target,
        receiver: Option<Value>,
        arguments: &Arguments,
    ) -> Value {
        match target {
            Target::Function { function, closure } => {
                self.call_project(function, closure, receiver, arguments)
            }
            Target::Virtual { function, class } => {
                let result = self.call_body(
                    Body { overrides_of: Some(class), ..Body::of(function) },
                    None,
                    arguments.after(receiver),
                );
                self.name_result(result, self.program.functions[function].name, receiver, &[])
            }
            Target::Class(class) => self.construct(class, arguments),
            Target::Partial(partial) => self.call_partial(partial, arguments),
            Target::Library { name, method } => {
                self.call_library(name, method, receiver, arguments)
            }
        }
    }
}
