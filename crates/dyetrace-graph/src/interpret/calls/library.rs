//! Calls that the rule packs speak for: all those into libraries, and any of the project's own
//! functions that a pattern matches.

use std::sync::Arc;

use dyetrace_ir::{Name, Protocol, name};
use dyetrace_link::{Atom, FunctionId, Key, Type};
use dyetrace_rules::{CallFacts, SanitizerId, View, unknown_receiver};
use smallvec::SmallVec;

use super::Arguments;
use crate::interpret::Interpreter;
use crate::interpret::sinks::SinkCall;
use crate::interpret::state::{ObjectId, Provenance, Set, Shape, Value};
use crate::{Filter, SourceRole};

impl<'e> Interpreter<'_, 'e> {
    pub(super) fn call_project(
        &mut self,
        function: FunctionId,
        closure: Option<ObjectId>,
        receiver: Option<Value>,
        arguments: &Arguments,
    ) -> Value {
        let name = self.program.functions[function].name;
        let facts = self.call_facts(name);
        if let Some(receiver) = receiver.filter(|_| !facts.is_known && facts.sanitizers.is_empty())
            && let Some(result) = self.call_accessor(function, receiver, arguments)
        {
            return result;
        }
        self.record_sinks(&facts.sinks, SinkCall { callee: name, receiver, arguments });
        self.note_guards(&facts.guards, SinkCall { callee: name, receiver, arguments });
        let result = if facts.is_named {
            self.modelled(name, &facts, receiver, arguments)
        } else {
            let absent = self.program.function(function).takes_receiver().then_some(Value::NONE);
            self.call_function(function, closure, arguments.after(receiver.or(absent)))
        };
        let result =
            self.under_conditions(result, &facts, SinkCall { callee: name, receiver, arguments });
        self.finish_call(result, name, receiver, &facts)
    }

    pub(super) fn call_library(
        &mut self,
        name: Name,
        method: Option<Name>,
        receiver: Option<Value>,
        arguments: &Arguments,
    ) -> Value {
        if let Some((instance, rest)) = self.unbound_call(name, method, receiver, arguments) {
            return self.call_library(name, method, Some(instance), &rest);
        }
        let facts = self.library_facts(name, method, receiver, arguments);
        self.record_sinks(&facts.sinks, SinkCall { callee: name, receiver, arguments });
        self.note_guards(&facts.guards, SinkCall { callee: name, receiver, arguments });
        let is_initializer = method.is_some_and(|method| {
            self.language
                .protocol(Protocol::Initialize)
                .iter()
                .any(|each| method.starts_with(&**each))
        });
        let result = match receiver {
            _ if facts.model.is_some() || facts.returns.is_some() => {
                self.modelled(name, &facts, receiver, arguments)
            }
            _ if !facts.sinks.is_empty() => self.result_of(name),
            Some(instance) if is_initializer => self.initialize_base(instance, arguments),
            _ => self.unmodelled(Some(name), receiver, arguments),
        };
        let result =
            self.under_conditions(result, &facts, SinkCall { callee: name, receiver, arguments });
        self.finish_call(result, name, receiver, &facts)
    }

    /// `Base.__init__(self, x)` and `str.upper(text)` pass the receiver as an argument.
    fn unbound_call(
        &mut self,
        name: Name,
        method: Option<Name>,
        receiver: Option<Value>,
        arguments: &Arguments,
    ) -> Option<(Value, Arguments)> {
        let Shape::Atom(Atom::External(class)) = self.values.only(receiver?)? else { return None };
        let &instance = arguments.positional.first().filter(|_| !self.language.has_overloads())?;
        let is_initializer = self.language.protocol(Protocol::Initialize).contains(&method?);
        let is_instance_method = is_initializer
            || self.catalog.type_facts(class).is_some() && !self.call_facts(name).is_known
            || class == self.language.text_type();
        let is_class_again =
            matches!(self.values.only(instance), Some(Shape::Atom(Atom::External(_))));
        (is_instance_method && !is_class_again).then(|| {
            (
                instance,
                Arguments { positional: arguments.positional[1..].into(), ..arguments.clone() },
            )
        })
    }

    /// What the packs say about `name` or, failing that, about its method on any receiver.
    fn library_facts(
        &mut self,
        name: Name,
        method: Option<Name>,
        receiver: Option<Value>,
        arguments: &Arguments,
    ) -> Arc<CallFacts<'e>> {
        let (facts, Some(method)) = (self.call_facts(name), method) else {
            return self.call_facts(name);
        };
        let general_name = unknown_receiver().member(method);
        if facts.is_known && name != general_name {
            return facts;
        }
        let mut general = self.call_facts(general_name);
        if name != general_name && !facts.guards.is_empty() {
            Arc::make_mut(&mut general).guards.extend_from_slice(&facts.guards);
        }
        let Some(model) = self.model_for(&general, arguments) else { return general };
        // On a module, `split(path)` is a function of its argument rather than a method.
        let on_module = receiver.is_some_and(|each| {
            matches!(self.values.only(each), Some(Shape::Atom(Atom::External(_))))
        });
        if arguments.fits(&model.parameters)
            && (!on_module || arguments.is_empty() || model.is_lookup())
        {
            return general;
        }
        Arc::new(CallFacts { model: None, earlier_models: Vec::new(), ..(*general).clone() })
    }

    /// A new object that is known by the name of the call that made it.
    pub(super) fn result_of(&mut self, callee: Name) -> Value {
        let ty = self.catalog.canonical(callee);
        self.opaque(self.catalog.may_extend(ty).then_some(ty))
    }

    fn modelled(
        &mut self,
        name: Name,
        facts: &CallFacts<'e>,
        receiver: Option<Value>,
        arguments: &Arguments,
    ) -> Value {
        self.guards.is_dead_end |= facts.returns == Some(name!("never")) && !self.is_uncertain;
        let made = facts.returns.unwrap_or_else(|| self.catalog.canonical(name));
        if let Some(model) = self.model_for(facts, arguments) {
            let spread = self
                .language
                .has_overloads()
                .then(|| self.with_array_spread(&model.parameters, arguments.clone()));
            let arguments = spread.as_ref().unwrap_or(arguments);
            return self.run_model(model, made, facts.returns.is_some(), receiver, arguments);
        }
        let result = self.opaque(Some(made));
        if facts.sinks.is_empty() {
            arguments
                .keywords
                .iter()
                .for_each(|&(keyword, value)| self.store(result, Key::Name(keyword), value, true));
        }
        result
    }

    /// A library base class is taken to keep its keyword arguments as fields.
    fn initialize_base(&mut self, instance: Value, arguments: &Arguments) -> Value {
        self.extend(instance, arguments.keyword_rest.unwrap_or_default());
        for &(keyword, value) in &arguments.keywords {
            let value = self.name_stored(value, instance, keyword);
            self.store(instance, Key::Name(keyword), value, true);
        }
        let given: SmallVec<[Value; 4]> =
            arguments.positional.iter().copied().chain(arguments.rest).collect();
        let hidden = self.pass_unmodelled(&given);
        if !hidden.is_empty() {
            let base = self.unknown().with_flow(hidden);
            self.store(instance, Key::Base, base, false);
        }
        Value::NONE
    }

    pub(in crate::interpret) fn pass_unmodelled(&mut self, values: &[Value]) -> Set {
        let flow = self.expose_all(values, View::Printed);
        self.filter(Filter::Unmodelled, flow)
    }

    /// The arguments pass to the result, and the result is also a part of the receiver.
    pub(super) fn unmodelled(
        &mut self,
        name: Option<Name>,
        receiver: Option<Value>,
        arguments: &Arguments,
    ) -> Value {
        let receiver = receiver.unwrap_or_default();
        let mut given: SmallVec<[Value; 4]> = arguments.values().collect();
        let whole = self.within("receiver", |this| this.given_by(receiver));
        let is_getter = given.is_empty() && name.is_some_and(|name| self.reads_a_field(name));
        let taken = self.filter(if is_getter { Filter::Member } else { Filter::Element }, whole);
        for (index, &value) in given.clone().iter().enumerate() {
            self.leak(value);
            given.extend(self.within(index, |this| this.call_back(value, taken)));
        }
        self.disturb(receiver);
        let passed = self.pass_unmodelled(&given);
        let mut flow = self.values.sets.union(passed, taken);
        if given.first().is_some_and(|&first| self.marks_io(first)) {
            flow = self.within("answer", |this| this.filter(Filter::Widened, flow));
        }
        // A method that was added to a project's class unseen can read any field.
        if self.values.objects(receiver).iter().any(|&object| {
            self.objects[object].is_allocated && self.objects[object].class().is_some()
        }) {
            let hidden = self.within("hidden", |this| this.blur(receiver));
            flow = self.values.sets.union(flow, hidden);
        }
        if self.is_sanitized(receiver) {
            return self.values.atom(Atom::Clean).with_flow(flow);
        }
        match name {
            Some(name) => self.result_of(name),
            None => self.opaque(None),
        }
        .with_flow(flow)
    }

    /// `getId` does, where `getValue` gives the whole content.
    fn reads_a_field(&self, method: Name) -> bool {
        let field = method
            .last_segment()
            .strip_prefix("get")
            .filter(|rest| rest.starts_with(char::is_uppercase));
        field.is_some_and(|field| !self.catalog.is_content_field(Name::new(&field.to_lowercase())))
    }

    fn marks_io(&self, value: Value) -> bool {
        let mut facts =
            self.library_types(value).into_iter().filter_map(|ty| self.catalog.type_facts(ty));
        facts.any(|facts| facts.marks_io)
    }

    /// What a method without a model may take from its receiver. A service that the whole program
    /// shares is told many things, and seldom answers with any given one.
    fn given_by(&mut self, receiver: Value) -> Set {
        let is_service = |&object: &ObjectId| {
            let info = &self.objects[object];
            // One that the caller hands over is known by its declared type.
            let is_handed_over = info.provenance == Provenance::Input
                && self.language.enforces_types()
                && info.type_list().any(|ty| matches!(ty, Type::External(_)));
            is_handed_over || info.provenance == Provenance::Shared && info.collection().is_none()
        };
        if !self.values.objects(receiver).iter().any(is_service) {
            return self.expose_all(&[receiver], self.text_view());
        }
        let inside = self.blur(receiver);
        self.values.sets.union(receiver.flow, inside)
    }

    /// Calls the closures in `callback` as a library might, for what they do to captured state.
    pub(super) fn call_back(&mut self, callback: Value, flow: Set) -> Option<Value> {
        let is_closure = |this: &Self, shape: &Shape| match *shape {
            Shape::Object(object) => this.objects[object]
                .type_list()
                .any(|ty| matches!(ty, Type::Closure(_) | Type::Partial(_) | Type::Bound(_))),
            Shape::Atom(Atom::Function(function)) => {
                this.program.function(function).parent
                    == Some(this.program.functions[this.id].index)
                    && this.program.functions[function].name.ends_with('>')
                    && this.program.functions[function].module == this.module_id
            }
            _ => false,
        };
        let mut shapes = self.values.shapes(callback);
        shapes.retain(|shape| is_closure(self, shape));
        if shapes.is_empty() || self.is_too_nested() {
            return None;
        }
        let (callback, argument) = (self.values.any_of(shapes), self.opaque(None).with_flow(flow));
        Some(self.speculatively(|this| this.call_value(callback, &Arguments::of(&[argument]))))
    }

    /// Applies the sources and the sanitizers that have conditions on the call.
    fn under_conditions(
        &mut self,
        mut result: Value,
        facts: &CallFacts<'_>,
        call: SinkCall<'_>,
    ) -> Value {
        for (index, &(taint, conditions)) in facts.conditional_sources.iter().enumerate() {
            if self.within(("source", index), |this| {
                conditions.iter().all(|each| this.may_hold(each, call))
            }) {
                result = self.mark(result, &[taint], call.callee, SourceRole::Result);
            }
        }
        for &id in &facts.sanitizers {
            let sanitizer = &self.catalog.sanitizers[id];
            let applies = !sanitizer.only_if.is_empty()
                && !sanitizer.is_idle
                && !result.flow.is_empty()
                && self.within(id, |this| {
                    sanitizer.only_if.iter().all(|each| this.must_hold(each, call))
                });
            if applies {
                result = self.sanitized_by(id, result);
            }
        }
        result
    }

    /// The same value, past the sanitizers that the packs give for a name.
    pub(in crate::interpret) fn sanitized_as(&mut self, name: Name, value: Value) -> Value {
        let facts = self.call_facts(name);
        facts.sanitizers.iter().fold(value, |value, &id| self.sanitized_by(id, value))
    }

    pub(in crate::interpret) fn sanitized_by(&mut self, id: SanitizerId, value: Value) -> Value {
        if self.catalog.sanitizers[id].is_idle {
            return value;
        }
        value.with_flow(self.within(id, |this| this.filter(Filter::Sanitizer(id), value.flow)))
    }

    /// Applies what the packs say about the result: its sanitizers and its sources.
    pub(super) fn finish_call(
        &mut self,
        mut result: Value,
        name: Name,
        receiver: Option<Value>,
        facts: &CallFacts<'_>,
    ) -> Value {
        for &id in &facts.sanitizers {
            let sanitizer = &self.catalog.sanitizers[id];
            if sanitizer.is_idle || !sanitizer.only_if.is_empty() {
                continue;
            }
            let mut flow = Set::EMPTY;
            if !sanitizer.cleans_everything || self.solver.env.keeps_all_states {
                flow = self.within(id, |this| this.expose_all(&[result], View::Serialized));
            }
            let shape = if sanitizer.cleans_personal_data { Atom::Clean } else { Atom::Unknown };
            let shapes = match facts.returns {
                Some(ty) => self.within(id, |this| this.opaque(Some(ty))),
                None if !sanitizer.cleans_personal_data
                    && self.values.objects(result).is_empty() =>
                {
                    result
                }
                None => self.values.atom(shape),
            };
            result = shapes.with_flow(self.filter(Filter::Sanitizer(id), flow));
        }
        self.name_result(result, name, receiver, &facts.sources)
    }
}
