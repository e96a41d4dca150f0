//! Applies a callee's summary at a call.

use std::rc::Rc;

use dyetrace_ir::DefaultValue;
use dyetrace_link::{Atom, FunctionId, Key, Namespace};
use dyetrace_rules::View;
use smallvec::SmallVec;

use super::Arguments;
use crate::interpret::Interpreter;
use crate::interpret::guards::Check;
use crate::interpret::memory::How;
use crate::interpret::state::{
    Fields, Object, ObjectId, Origin, Provenance, Set, Shape, Slot, Value, Values,
};
use crate::limits::{self, Bound};
use crate::solver::{Body, Callee};
use crate::summary::{
    InputMask, Label, Path, PathId, Root, Summary, SummaryShape, SummarySlot, SummaryValue,
    input_bit,
};
use crate::{ANY_PORT, CallSite, Filter, StateKind};

/// A call's side of the callee's inputs, worked out as they are asked for.
pub(super) struct Binding {
    pub function: FunctionId,
    closure: Option<ObjectId>,
    pub arguments: Arguments,
    parameters: SmallVec<[Option<Value>; 6]>,
    /// Indexed like the paths of the summary in hand.
    pub paths: Vec<Option<Value>>,
    /// The parameters with telling names that are given something sanitised.
    pub sanitized: u32,
}

/// The summary's outputs and objects, as the caller's states and objects.
struct Results {
    outputs: Vec<Set>,
    objects: Vec<ObjectId>,
}

impl Interpreter<'_, '_> {
    pub(in crate::interpret) fn call_function(
        &mut self,
        function: FunctionId,
        closure: Option<ObjectId>,
        arguments: Arguments,
    ) -> Value {
        self.call_body(Body::of(function), closure, arguments)
    }

    pub(super) fn call_body(
        &mut self,
        body: Body,
        closure: Option<ObjectId>,
        arguments: Arguments,
    ) -> Value {
        let function = body.function;
        let declared = &self.program.function(function).parameters;
        let arguments = self.with_array_spread(declared, arguments);
        let parameters = SmallVec::from_elem(None, declared.len());
        let mut binding =
            Binding { function, closure, arguments, parameters, paths: Vec::new(), sanitized: 0 };
        let is_labelled = !self.is_on_behalf && self.passes_labelled(&binding.arguments, closure);
        let callee = self.specialise(body, &mut binding, is_labelled);
        self.is_trimmed |= callee.summary.is_trimmed && !self.has_labelled_inputs;
        self.graph.has_labelled |=
            callee.summary.outputs.iter().any(|output| output.label != Label::None);
        for &(when, path, sanitizer) in &callee.summary.checks {
            let value = self.path_value(&mut binding, &callee.summary, path);
            self.note_check(when, Check { value, sanitizer });
        }
        let outer = std::mem::replace(&mut self.is_in_recursion, callee.is_recursive);
        let weight = callee.summary.weight();
        let is_affordable = if self.is_on_behalf {
            weight <= limits::LIGHT_SUMMARY
        } else {
            self.can_afford(weight)
        };
        let returned = if is_affordable {
            self.work += weight;
            self.apply(binding, &callee)
        } else {
            self.apply_outline(binding, &callee)
        };
        self.is_in_recursion = outer;
        returned
    }

    /// The cheap way: the arguments reach the callee's sinks and its result, but the objects that
    /// it makes or changes are known only vaguely.
    fn apply_outline(&mut self, mut binding: Binding, callee: &Callee) -> Value {
        self.trim(Bound::FunctionWork);
        let summary = &*callee.summary;
        let call = self.call_site(&binding, callee);
        let wanted =
            summary.returned.output.map_or(0, |output| summary.outputs[output as usize].inputs);
        let outputs = self.pass_inputs(&mut binding, summary, call, wanted);
        let mut flow =
            summary.returned.output.map_or(Set::EMPTY, |output| outputs[output as usize]);
        let given: SmallVec<[Value; 4]> = binding.arguments.values().collect();
        let mut vague = Set::EMPTY;
        if self.solver.env.follows_vague_steps {
            let own = given.iter().map(|each| each.flow).chain(outputs);
            let own = own.fold(Set::EMPTY, |all, flow| self.values.sets.union(all, flow));
            vague = self.filter(Filter::Widened, own);
        }
        if !summary.writes.is_empty() || !summary.disturbed.is_empty() {
            given.iter().for_each(|&each| self.disturb(each));
        }
        let mut result = Value::NONE;
        for &shape in &summary.returned.shapes {
            let found = match shape {
                SummaryShape::Atom(atom) => self.values.atom(atom),
                SummaryShape::Path(path) => {
                    self.path_value(&mut binding, summary, path).with_flow(Set::EMPTY)
                }
                SummaryShape::Object(index) => {
                    flow = self.values.sets.union(flow, vague);
                    self.opaque_as(summary.objects[index as usize].types.clone())
                }
                SummaryShape::Opaque(_, ty) => {
                    self.opaque_as(ty.into_iter().map(|ty| (ty, Default::default())).collect())
                }
                SummaryShape::Extends(_) | SummaryShape::Depends(_) => self.unknown(),
            };
            result = self.values.join(result, found);
        }
        result.with_flow(flow)
    }

    fn apply(&mut self, mut binding: Binding, callee: &Callee) -> Value {
        let summary = &*callee.summary;

        // Everything is read from the heap as it was before the call, and only then written.
        let call = self.call_site(&binding, callee);
        let outputs = self.pass_inputs(&mut binding, summary, call, InputMask::MAX);
        let unforeseen =
            if callee.is_recursive { self.widen_call(&binding, call) } else { Set::EMPTY };
        let results = Results { outputs, objects: self.name_objects(callee) };
        let mut convert = |this: &mut Self, value: &SummaryValue| {
            this.convert(&mut binding, summary, &results, value)
        };
        let (returned, thrown) = (convert(self, &summary.returned), convert(self, &summary.thrown));
        let mut slots = |this: &mut Self, slots: &[SummarySlot]| -> SmallVec<[Slot; 2]> {
            slots
                .iter()
                .map(|slot| Slot {
                    key: slot.key,
                    value: convert(this, &slot.value),
                    is_definite: slot.is_definite,
                })
                .collect()
        };
        let made: Vec<Fields> = summary
            .objects
            .iter()
            .map(|made| Fields { slots: slots(self, &made.slots), length: made.length })
            .collect();
        let written: Vec<_> = summary.writes.iter().map(|write| slots(self, &write.1)).collect();
        let targets: Vec<Value> = summary
            .writes
            .iter()
            .map(|write| self.path_value(&mut binding, summary, write.0))
            .collect();

        self.place_objects(&results.objects, made);
        for (index, (target, slots)) in targets.into_iter().zip(written).enumerate() {
            self.within(("write", index), |this| {
                slots.into_iter().for_each(|slot| this.replay(target, slot))
            });
        }
        for &path in &summary.instances {
            let instance = self.path_value(&mut binding, summary, path);
            self.note_attributes(instance);
        }
        for &path in &summary.disturbed {
            let disturbed = self.path_value(&mut binding, summary, path);
            self.disturb(disturbed);
        }
        self.thrown = self.values.join(self.thrown, thrown);
        returned.with_flow(self.values.sets.union(returned.flow, unforeseen))
    }

    /// Where the callee's summary may yet grow, anything in the arguments may reach any of its
    /// inputs, and any of its outputs may reach the result.
    fn widen_call(&mut self, binding: &Binding, call: u32) -> Set {
        if !self.widens_recursion || !self.solver.env.follows_vague_steps {
            return Set::EMPTY;
        }
        let given: Vec<Value> = binding.arguments.values().collect();
        let given = self.within("widened", |this| {
            let whole = this.expose_all(&given, View::Assigned);
            this.filter(Filter::Widened, whole)
        });
        let kind = StateKind::ActualOut { call, port: ANY_PORT };
        let result = self.graph.state(self.here(kind), self.instr, |_| kind);
        self.graph.sourced.push(result);
        if let Some(argument) =
            self.step(StateKind::ActualIn { call, port: ANY_PORT }, given).only()
        {
            self.graph.escaping.push(argument);
            self.graph.edges.push((argument, result));
        }
        self.within("unforeseen", |this| this.filter(Filter::Widened, Set::of(result)))
    }

    fn call_site(&mut self, binding: &Binding, callee: &Callee) -> u32 {
        let sanitized_parameters = binding.sanitized;
        let (identity, graph) = (self.here(callee.id), &mut self.graph);
        let call = *graph.call_numbers.entry(identity).or_insert(graph.calls.len() as u32);
        match graph.calls.get_mut(call as usize) {
            Some(earlier) => earlier.sanitized_parameters &= sanitized_parameters,
            None => graph.calls.push(CallSite {
                instr: self.instr,
                callee: callee.id,
                is_speculative: self.is_speculative,
                sanitized_parameters,
            }),
        }
        call
    }

    /// Connects the arguments to the callee's inputs, and returns the state of each output. An
    /// output that nothing flows into gets none.
    fn pass_inputs(
        &mut self,
        binding: &mut Binding,
        summary: &Summary,
        call: u32,
        wanted: InputMask,
    ) -> Vec<Set> {
        let mut given: SmallVec<[(InputMask, u32); 8]> = SmallVec::new();
        for (index, input) in summary.inputs.iter().enumerate() {
            if !input.escapes && input_bit(index) & wanted == 0 {
                continue;
            }
            let value = self.path_value(binding, summary, input.path);
            let flow = match &input.exposure {
                None => value.flow,
                Some(exposure) => self.within(input.port, |this| this.expose(value, exposure)),
            };
            if let Some(state) =
                self.step(StateKind::ActualIn { call, port: input.port }, flow).only()
            {
                given.push((input_bit(index), state));
                self.graph.escaping.extend(input.escapes.then_some(state));
            }
        }
        let outputs = summary.outputs.iter().map(|output| {
            let mut feeding = given.iter().filter(|input| input.0 & output.inputs != 0).peekable();
            if !output.is_sourced && feeding.peek().is_none() {
                return Set::EMPTY;
            }
            let kind = StateKind::ActualOut { call, port: output.port };
            let state = self.graph.state(self.here(kind), self.instr, |_| kind);
            self.graph.label(state, output.label);
            for input in feeding {
                let label = self.graph.labels[input.1 as usize];
                if label == Label::Plain || input.0 & output.clear_inputs != 0 {
                    self.graph.label(state, label);
                }
                self.graph.edges.push((input.1, state));
                self.graph.faint_edges.extend(
                    (input.0 & output.clear_inputs == 0).then(|| self.graph.edges.len() - 1),
                );
            }
            self.graph.sourced.extend(output.is_sourced.then_some(state));
            Set::of(state)
        });
        outputs.collect()
    }

    pub(super) fn path_value(
        &mut self,
        binding: &mut Binding,
        summary: &Summary,
        path: PathId,
    ) -> Value {
        binding.paths.resize(summary.paths.len(), None);
        if let Some(value) = binding.paths[path as usize] {
            return value;
        }
        let value = match summary.paths[path as usize] {
            Path::Root(Root::Parameter(index)) => self.parameter_value(binding, index.into()),
            Path::Root(Root::Scope(owner)) => self.captured_scope(binding, owner),
            Path::Root(Root::Shared(namespace, name)) => self.shared_variable(namespace, name),
            Path::Child(parent, key) => {
                let parent = self.path_value(binding, summary, parent);
                self.within(("path", path), |this| match key {
                    Key::Scope(_) | Key::Receiver | Key::Callee => {
                        this.load(parent, key, How::Path)
                    }
                    _ => this.part(parent, key, How::Path),
                })
            }
        };
        *binding.paths[path as usize].insert(value)
    }

    fn captured_scope(&mut self, binding: &Binding, owner: FunctionId) -> Value {
        let captures = self.program.functions[binding.function].captures.contains(&owner);
        match binding.closure.filter(|_| captures) {
            Some(closure) => self.load(Value::of(closure), Key::Scope(owner), How::Path),
            None => self.scope(owner),
        }
    }

    pub(super) fn parameter_value(&mut self, binding: &mut Binding, index: usize) -> Value {
        if let Some(value) = binding.parameters[index] {
            return value;
        }
        let parameters = &self.program.function(binding.function).parameters;
        let (mut value, is_given) = self.bind(parameters, index, &binding.arguments);
        if let Some(default) = parameters[index].default.filter(|_| !is_given) {
            let default = match default {
                DefaultValue::Const(constant) => self.constant(constant),
                DefaultValue::Variable(scope, name) => {
                    match self
                        .program
                        .namespace(self.program.functions[binding.function].module, scope)
                    {
                        Namespace::Frame(owner) => {
                            let scope = self.captured_scope(binding, owner);
                            self.load(scope, Key::Name(name), How::Path)
                        }
                        namespace => self.shared_variable(namespace, name),
                    }
                }
            };
            value = self.values.union(value, default);
        }
        *binding.parameters[index].insert(value)
    }

    /// Each call gets its own objects. In recursion that would never end, so there the objects
    /// from one site are one.
    fn name_objects(&mut self, callee: &Callee) -> Vec<ObjectId> {
        let objects = callee.summary.objects.iter().map(|made| {
            let identity = self.here(if callee.is_recursive { made.site } else { made.identity });
            let provenance = if made.is_opaque { Provenance::Opaque } else { Provenance::Local };
            let origin = Origin::Site(self.block);
            self.intern(identity, |_| Object {
                site: made.site,
                is_many: made.is_many || callee.is_recursive,
                is_allocated: made.is_allocated,
                is_excerpt: made.is_excerpt,
                ..Object::new(origin, provenance, made.types.clone())
            })
        });
        objects.collect()
    }

    fn place_objects(&mut self, objects: &[ObjectId], made: Vec<Fields>) {
        for (index, (&object, mut fields)) in objects.iter().zip(made).enumerate() {
            if let Some(namesake) =
                self.heap.get(object).filter(|_| objects[..index].contains(&object))
            {
                fields = namesake.join(&fields, Values::join, &mut self.values);
            }
            if self.objects[object].is_allocated || !fields.slots.is_empty() {
                *self.heap.entry(object) = Some(Rc::new(fields));
            }
        }
    }

    fn convert(
        &mut self,
        binding: &mut Binding,
        summary: &Summary,
        results: &Results,
        value: &SummaryValue,
    ) -> Value {
        let mut shapes: SmallVec<[Shape; 4]> = SmallVec::new();
        for &shape in &value.shapes {
            match shape {
                SummaryShape::Atom(atom) => shapes.push(Shape::Atom(atom)),
                SummaryShape::Opaque(identity, ty) => {
                    let types = ty.into_iter().map(|ty| (ty, Default::default())).collect();
                    let opaque = self.within(identity, |this| this.opaque_as(types));
                    shapes.extend(self.values.shapes(opaque));
                }
                SummaryShape::Object(index) => {
                    shapes.push(Shape::Object(results.objects[index as usize]))
                }
                SummaryShape::Path(path) => {
                    let given = self.path_value(binding, summary, path);
                    shapes.extend(self.values.shapes(given));
                    // The callee read something that the caller's object lacks.
                    shapes.extend(given.shapes.is_empty().then_some(Shape::Atom(Atom::Clean)));
                }
                SummaryShape::Extends(path) => {
                    let start = self.path_value(binding, summary, path);
                    shapes.extend(self.beginnings(start));
                }
                SummaryShape::Depends(path) => {
                    let given = self.path_value(binding, summary, path);
                    let inputs = self.values.objects(given).into_iter();
                    shapes.extend(
                        inputs
                            .filter(|&each| self.objects[each].provenance == Provenance::Input)
                            .map(Shape::Depends),
                    );
                }
            }
        }
        let flow = value.output.map_or(Set::EMPTY, |output| results.outputs[output as usize]);
        let value = self.values.any_of(shapes).with_flow(flow);
        self.thin(value)
    }

    /// Repeats one of the callee's writes, now that the kind of the object may be known.
    fn replay(&mut self, target: Value, slot: Slot) {
        match slot.key {
            Key::Base => self.extend(target, slot.value),
            key if slot.value.is_none() => {
                if slot.is_definite {
                    self.remove_key(target, key);
                }
            }
            key => self.store(target, key, slot.value, slot.is_definite),
        }
    }
}
