//! Turns the state at a function's exit into its summary.

use dyetrace_ir::{InstrId, stable_hash};
use dyetrace_link::{Atom, Key};
use dyetrace_rules::View;
use rustc_hash::FxHashMap;

use super::Interpreter;
use super::control::Exit;
use super::state::{Heap, ObjectId, Origin, Provenance, Set, Shape, Value};
use crate::limits::{self, Bound};
use crate::summary::{
    Demand, Exposure, Input, Output, Path, PathId, Summary, SummaryObject, SummaryShape,
    SummarySlot, SummaryValue,
};
use crate::{Filter, Instance, StateKind};

#[derive(Default)]
struct Draft {
    summary: Summary,
    paths: FxHashMap<ObjectId, PathId>,
    /// The objects of `summary.objects`. Those past its length still wait for their fields.
    objects: Vec<ObjectId>,
    /// The state of each of `summary.outputs`.
    outputs: Vec<u32>,
    outputs_by_flow: FxHashMap<Set, u32>,
}

impl Interpreter<'_, '_> {
    pub(super) fn summarise(mut self, exit: Exit) -> (Instance, Summary) {
        self.instr = InstrId::new(self.function.instrs.len() - 1);
        self.heap = self.final_heap(exit.normal, exit.exceptional);
        let mut draft = Draft::default();
        draft.summary.returned =
            self.describe_value(&mut draft, exit.returned, stable_hash(&"returned"));
        for object in self.heap.objects() {
            if self.objects[object].provenance == Provenance::Input {
                let slots = self.describe_slots(&mut draft, object);
                if !slots.is_empty() {
                    let path = self.path(&mut draft, object);
                    draft.summary.writes.push((path, slots));
                }
            }
        }
        self.describe_objects(&mut draft);
        let thrown = self.worth_throwing(exit.thrown);
        draft.summary.thrown = self.describe_value(&mut draft, thrown, stable_hash(&"thrown"));
        self.describe_objects(&mut draft);
        self.describe_demands(&mut draft);
        self.export_at_exit(|object| draft.objects.contains(&object));
        self.finish(draft)
    }

    /// What a function wrote before it threw is written too, but only the ways that return decide
    /// whether a write is certain.
    fn final_heap(&mut self, normal: Option<Heap>, exceptional: Option<Heap>) -> Heap {
        let (Some(normal), Some(exceptional)) = (&normal, &exceptional) else {
            // An endless loop has no exit, and its last state stands in.
            return normal.or(exceptional).or(self.last_heap.take()).unwrap_or_default();
        };
        let mut joined = Some(normal.clone());
        self.merge_into(&mut joined, exceptional.clone());
        let mut joined = joined.unwrap_or_default();
        for object in joined.changed_since(normal) {
            if let Some(returned) = normal.get(object) {
                let fields = joined.fields_mut(object);
                returned
                    .slots
                    .iter()
                    .filter(|slot| slot.is_definite)
                    .for_each(|&slot| fields.set(slot));
                if returned.length.is_some() {
                    *fields = (**returned).clone();
                }
            }
        }
        joined
    }

    /// Exceptions that carry no data tell the callers nothing, and there are many of them.
    fn worth_throwing(&mut self, thrown: Value) -> Value {
        let (mut kept, mut flow) = (Vec::new(), thrown.flow);
        for object in self.values.objects(thrown) {
            if self.objects[object].provenance == Provenance::Input {
                kept.push(Shape::Object(object));
            } else if self.contents(Value::of(object), &Exposure::of(View::Assigned)).is_empty() {
                continue;
            } else if kept.len() < limits::THROWN_OBJECTS {
                kept.push(Shape::Object(object));
            } else {
                let shown = self.expose_all(&[Value::of(object)], View::Printed);
                flow = self.values.sets.union(flow, shown);
            }
        }
        self.values.any_of(kept).with_flow(flow)
    }

    fn path(&self, draft: &mut Draft, object: ObjectId) -> PathId {
        if let Some(&path) = draft.paths.get(&object) {
            return path;
        }
        let path = match self.objects[object].origin {
            Origin::Child(parent, key) => Path::Child(self.path(draft, parent), key),
            Origin::Root(root) => Path::Root(root),
            Origin::Site(_) => unreachable!("inputs and shared objects start at a root"),
        };
        draft.summary.paths.push(path);
        *draft.paths.entry(object).or_insert(draft.summary.paths.len() as PathId - 1)
    }

    /// `place` names the value, the same in every analysis of the function.
    fn describe_value(&mut self, draft: &mut Draft, value: Value, place: u64) -> SummaryValue {
        let (mut described, mut flow) = (SummaryValue::default(), value.flow);
        for shape in self.values.shapes(value) {
            let shape = match shape {
                Shape::Atom(atom) => SummaryShape::Atom(atom),
                Shape::Extends(input) => SummaryShape::Extends(self.path(draft, input)),
                Shape::Depends(input) => SummaryShape::Depends(self.path(draft, input)),
                Shape::Object(object) => {
                    self.describe_object(draft, object, place).unwrap_or_else(|| {
                        self.solver.counters.reach(Bound::SummaryObjects);
                        let inside = self.within(place, |this| this.blur(object));
                        flow = self.values.sets.union(flow, inside);
                        SummaryShape::Atom(Atom::Unknown)
                    })
                }
            };
            if !described.shapes.contains(&shape) {
                described.shapes.push(shape);
            }
        }
        if !flow.is_empty() {
            described.output = Some(*draft.outputs_by_flow.entry(flow).or_insert_with(|| {
                let state = self.graph.state(place, self.instr, |_| StateKind::FormalOut(place));
                self.connect(flow, state);
                draft.outputs.push(state);
                draft.summary.outputs.push(Output { port: place, inputs: 0, is_sourced: false });
                draft.outputs.len() as u32 - 1
            }));
        }
        described
    }

    /// An object that the summary has no room for keeps what it prints, and vaguely the rest.
    fn blur(&mut self, object: ObjectId) -> Set {
        let mut flow = Set::EMPTY;
        if self.objects[object].class().is_none() {
            flow = self.pass_unmodelled(&[Value::of(object)]);
        }
        if self.solver.env.follows_vague_steps {
            let inside = self.contents(Value::of(object), &Exposure::of(View::Assigned));
            let vague = self.filter(Filter::Widened, inside);
            flow = self.values.sets.union(flow, vague);
        }
        flow
    }

    fn describe_object(
        &mut self,
        draft: &mut Draft,
        object: ObjectId,
        place: u64,
    ) -> Option<SummaryShape> {
        let info = &self.objects[object];
        if matches!(info.provenance, Provenance::Input | Provenance::Shared) {
            return Some(SummaryShape::Path(self.path(draft, object)));
        }
        if info.is_lazy() && info.types.is_empty() && self.heap.get(object).is_none() {
            return Some(SummaryShape::Opaque(place));
        }
        let index = draft.objects.iter().position(|&known| known == object).or_else(|| {
            (draft.objects.len() < limits::SUMMARY_OBJECTS).then(|| {
                draft.objects.push(object);
                draft.objects.len() - 1
            })
        });
        index.map(|index| SummaryShape::Object(index as u32))
    }

    fn describe_objects(&mut self, draft: &mut Draft) {
        while let Some(&object) = draft.objects.get(draft.summary.objects.len()) {
            let slots = self.describe_slots(draft, object);
            let info = &self.objects[object];
            draft.summary.objects.push(SummaryObject {
                identity: info.identity,
                site: info.site,
                types: info.types.clone(),
                is_opaque: info.is_lazy(),
                is_many: info.is_many,
                is_allocated: info.is_allocated || !info.is_lazy(),
                is_excerpt: info.is_excerpt,
                length: self.heap.length(object),
                slots,
            });
        }
    }

    fn describe_slots(&mut self, draft: &mut Draft, object: ObjectId) -> Vec<SummarySlot> {
        let (identity, is_input) =
            (self.objects[object].identity, self.objects[object].provenance == Provenance::Input);
        let fields = self.heap.get(object).cloned().unwrap_or_default();
        let mut slots = Vec::with_capacity(fields.slots.len());
        for &slot in fields.slots.iter().filter(|slot| slot.key != Key::Binding) {
            if !is_input || self.untouched_child(object, slot).is_none() {
                let value = self.describe_value(
                    draft,
                    slot.value,
                    stable_hash(&(identity, slot.key, "written")),
                );
                slots.push(SummarySlot { key: slot.key, value, is_definite: slot.is_definite });
            }
        }
        slots
    }

    fn describe_demands(&mut self, draft: &mut Draft) {
        let mut demands = std::mem::take(&mut self.demands);
        demands.sort_by_key(|&(input, need)| {
            (need.rank(), self.objects[input].depth, self.objects[input].identity, need)
        });
        if demands.len() > limits::DEMANDS {
            self.solver.counters.reach(Bound::Demands);
            demands.truncate(limits::DEMANDS);
        }
        for (input, need) in demands {
            let (path, info) = (self.path(draft, input), &self.objects[input]);
            draft.summary.demands.push(Demand {
                path,
                identity: info.identity,
                need,
                assumed: info.type_list().collect(),
            });
        }
    }

    fn finish(mut self, mut draft: Draft) -> (Instance, Summary) {
        self.read_inputs_from_shared_state();
        let reach = self.graph.reach(&draft.outputs, self.solver.env.keeps_all_states);
        let mut inputs = std::mem::take(&mut self.graph.inputs);
        inputs.retain(|input| reach.matters_to_callers(input.0));
        inputs.sort_by_key(|input| {
            (self.objects[input.1].depth, self.graph.states[input.0 as usize].kind.port())
        });
        let states: Vec<u32> = inputs.iter().map(|input| input.0).collect();
        let origins = self.graph.origins(&reach, &states);
        for (output, &state) in draft.summary.outputs.iter_mut().zip(&draft.outputs) {
            (output.inputs, output.is_sourced) = origins.of(state);
        }
        for (state, object, exposure) in inputs {
            let (port, path) =
                (self.graph.states[state as usize].kind.port(), self.path(&mut draft, object));
            draft.summary.inputs.push(Input {
                port,
                path,
                exposure,
                escapes: reach.escapes(state),
            });
        }
        draft.summary.named_parameters = self.named_parameters;
        (self.graph.into_instance(&reach, self.id, self.context.is_empty()), draft.summary)
    }

    /// A function that nothing in the project calls gets its inputs from whatever other functions
    /// leave in the same fields and captured variables.
    fn read_inputs_from_shared_state(&mut self) {
        if !self.context.is_empty() {
            return;
        }
        for (state, object, exposure) in self.graph.inputs.clone() {
            if let Some(location) = self.location(object) {
                self.instr = self.graph.states[state as usize].instr;
                let read = self.shared_read(
                    stable_hash(&(state, "uncalled")),
                    location,
                    exposure.as_ref(),
                    true,
                );
                self.graph.edges.push((read, state));
            }
        }
    }
}
