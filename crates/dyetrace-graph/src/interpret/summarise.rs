//! Turns the state at a function's exit into its summary.

use dyetrace_ir::{FunctionKind, InstrId, stable_hash};
use dyetrace_link::Members;
use dyetrace_rules::View;
use rustc_hash::FxHashMap;

use super::Interpreter;
use super::control::Exit;
use super::guards::OUTCOMES;
use super::prune::Reach;
use super::recorder::InputState;
use super::state::{Heap, ObjectId, Origin, Provenance, Set, Shape, Slot, Value};
use crate::limits::{self, Bound};
use crate::summary::{
    Demand, Exposure, Input, Output, Path, PathId, Root, Summary, SummaryObject, SummaryShape,
    SummarySlot, SummaryValue,
};
use crate::{Filter, Instance, Location, StateKind};

#[derive(Default)]
struct Draft {
    summary: Summary,
    paths: FxHashMap<ObjectId, PathId>,
    /// The objects of `summary.objects`. Those past its length still wait for their fields.
    objects: Vec<ObjectId>,
    field_count: usize,
    /// Objects that outlive the call, but whose fields or writes did not all fit.
    unlisted: Vec<ObjectId>,
    /// The state of each of `summary.outputs`.
    outputs: Vec<u32>,
    outputs_by_flow: FxHashMap<Set, u32>,
}

impl Interpreter<'_, '_> {
    pub(super) fn summarise(mut self, exit: Exit) -> (Instance, Summary) {
        self.instr = InstrId::new(self.function.instrs.len() - 1);
        self.work_before = self.work;
        self.heap = self.final_heap(exit.normal, exit.exceptional);
        let mut draft = Draft::default();
        draft.summary.returned =
            self.describe_value(&mut draft, exit.returned, stable_hash(&"returned"));
        self.describe_writes(&mut draft);
        self.describe_objects(&mut draft);
        let thrown = self.worth_throwing(exit.thrown);
        draft.summary.thrown = self.describe_value(&mut draft, thrown, stable_hash(&"thrown"));
        self.describe_objects(&mut draft);
        self.describe_demands(&mut draft);
        self.describe_checks(&mut draft);
        self.export_at_exit(&draft.objects, &draft.unlisted);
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
            } else if kept.len() < self.effort().thrown_objects {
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
        let value = self.within(place, |this| this.thin(value));
        let (mut described, mut flow) = (SummaryValue::default(), value.flow);
        for shape in self.values.shapes(value) {
            let shape = match shape {
                Shape::Atom(atom) => SummaryShape::Atom(atom),
                Shape::Extends(input) => SummaryShape::Extends(self.path(draft, input)),
                Shape::Depends(input) => SummaryShape::Depends(self.path(draft, input)),
                Shape::Object(object) => {
                    self.describe_object(draft, object, place).unwrap_or_else(|| {
                        self.trim(Bound::SummaryObjects);
                        let inside = self.within(place, |this| this.blur(Value::of(object)));
                        flow = self.values.sets.union(flow, inside);
                        draft.unlisted.push(object);
                        SummaryShape::Opaque(
                            place,
                            self.objects[object]
                                .type_list()
                                .next()
                                .filter(|_| !self.objects[object].is_code()),
                        )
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
                draft.summary.outputs.push(Output {
                    port: place,
                    inputs: 0,
                    clear_inputs: 0,
                    is_sourced: false,
                    label: self.graph.labels[state as usize],
                });
                draft.outputs.len() as u32 - 1
            }));
        }
        described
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
        let fields = self.heap.get(object);
        if info.is_lazy()
            && fields.is_none()
            && info.types.len() <= 1
            && info.types.iter().all(|entry| entry.1 == Members::default())
        {
            return Some(SummaryShape::Opaque(place, info.type_list().next()));
        }
        if let Some(index) = draft.objects.iter().position(|&known| known == object) {
            return Some(SummaryShape::Object(index as u32));
        }
        // The first is what the function is for, however wide it is.
        let field_count = draft.field_count + fields.map_or(0, |fields| fields.slots.len());
        let fits =
            draft.objects.len() < self.effort().objects && field_count <= self.effort().fields;
        (fits || draft.objects.is_empty()).then(|| {
            draft.field_count = if draft.objects.is_empty() {
                field_count.min(self.effort().fields / 2)
            } else {
                field_count
            };
            draft.objects.push(object);
            SummaryShape::Object(draft.objects.len() as u32 - 1)
        })
    }

    fn describe_objects(&mut self, draft: &mut Draft) {
        while let Some(&object) = draft.objects.get(draft.summary.objects.len()) {
            let fields = self.heap.fields(object);
            let slots =
                fields.slots.iter().map(|&slot| self.describe_slot(draft, object, slot)).collect();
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

    fn describe_slot(&mut self, draft: &mut Draft, object: ObjectId, slot: Slot) -> SummarySlot {
        let place = stable_hash(&(self.objects[object].identity, slot.key, "written"));
        SummarySlot {
            key: slot.key,
            value: self.describe_value(draft, slot.value, place),
            is_definite: slot.is_definite,
        }
    }

    fn describe_writes(&mut self, draft: &mut Draft) {
        let mut writes = Vec::new();
        for object in self.heap.objects() {
            let fields = self
                .heap
                .get(object)
                .filter(|_| self.objects[object].provenance == Provenance::Input)
                .cloned();
            for &slot in fields.iter().flat_map(|fields| &fields.slots) {
                if self.untouched_child(object, slot).is_none() {
                    writes.push((object, slot));
                }
            }
        }
        let is_listed = self.writes_that_fit(&writes);
        for ((object, slot), is_listed) in writes.into_iter().zip(is_listed) {
            if is_listed {
                let (path, slot) =
                    (self.path(draft, object), self.describe_slot(draft, object, slot));
                match draft.summary.writes.last_mut().filter(|last| last.0 == path) {
                    Some(last) => last.1.push(slot),
                    None => draft.summary.writes.push((path, vec![slot])),
                }
                continue;
            }
            self.objects[object].is_disturbed = true;
            self.is_trimmed |=
                !self.has_labelled_inputs && !self.values.objects(slot.value).is_empty();
            if !slot.value.flow.is_empty() && draft.unlisted.last() != Some(&object) {
                self.trim(Bound::SummaryWrites);
                draft.unlisted.push(object);
            }
        }
        for (object, info) in self.objects.iter_enumerated() {
            if info.has_attributes
                && info.types.is_empty()
                && info.provenance == Provenance::Input
                && self.heap.get(object).is_some()
            {
                draft.summary.instances.extend(draft.paths.get(&object));
            }
            let is_near = info.depth == 0 || !info.is_inherited;
            if info.is_disturbed && info.provenance == Provenance::Input && is_near {
                let path = self.path(draft, object);
                draft.summary.disturbed.push(path);
            }
        }
    }

    /// A write that may happen, of a literal, needs no entry: it only disturbs the object.
    fn writes_that_fit(&self, writes: &[(ObjectId, Slot)]) -> Vec<bool> {
        let is_flag = |slot: &Slot| {
            !slot.is_definite
                && slot.value.flow.is_empty()
                && self.is_clean(slot.value)
                && self.prefixes(slot.value).all(|text| !text.contains("://"))
        };
        let mut order: Vec<usize> =
            (0..writes.len()).filter(|&index| !is_flag(&writes[index].1)).collect();
        order.sort_by_key(|&index| {
            let (info, slot) = (&self.objects[writes[index].0], &writes[index].1);
            (info.is_inherited, slot.value.flow.is_empty(), info.depth)
        });
        let (mut room, mut fits) =
            ([self.effort().near_writes, self.effort().deep_writes], vec![false; writes.len()]);
        for index in order {
            let room = &mut room[usize::from(self.objects[writes[index].0].depth > 0)];
            fits[index] = *room > 0;
            *room = room.saturating_sub(1);
        }
        fits
    }

    fn describe_demands(&mut self, draft: &mut Draft) {
        let mut demands = std::mem::take(&mut self.demands);
        demands.sort_by_key(|&(input, need)| {
            (need.rank(), self.objects[input].depth, self.objects[input].identity, need)
        });
        if self.work > self.effort().sharpening_work {
            demands.retain(|&(input, need)| {
                !need.only_sharpens(!self.objects[input].types.is_empty())
            });
        }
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
                is_near: info.depth == 0,
                assumed: info.type_list().collect(),
            });
        }
    }

    fn describe_checks(&mut self, draft: &mut Draft) {
        for (when, checks) in OUTCOMES.into_iter().zip(std::mem::take(&mut self.guards.on_return)) {
            for check in checks.into_iter().flatten() {
                if let Some(Shape::Object(input)) = self.values.only(check.value)
                    && self.objects[input].provenance == Provenance::Input
                    && !self.objects[input].is_many
                {
                    let entry = (when, self.path(draft, input), check.sanitizer);
                    draft.summary.checks.push(entry);
                }
            }
        }
    }

    fn finish(mut self, mut draft: Draft) -> (Instance, Summary) {
        let keeps_all = self.solver.env.keeps_all_states;
        let mut reach = self.graph.reach(&draft.outputs, keeps_all);
        let mut inputs = self.graph.inputs.clone();
        inputs.retain(|input| reach.matters_to_callers(input.0));
        if !keeps_all && self.limit_inputs(&mut inputs, &reach) {
            reach = self.graph.reach(&draft.outputs, keeps_all);
        }
        inputs.sort_unstable_by_key(|input| self.graph.states[input.0 as usize].kind.port());
        let states: Vec<u32> = inputs.iter().map(|input| input.0).collect();
        if self.is_generic {
            self.read_inputs_from_shared_state(&reach);
        }
        let origins = self.graph.origins(&reach, &states);
        for (output, &state) in draft.summary.outputs.iter_mut().zip(&draft.outputs) {
            let origins = origins[state as usize];
            (output.inputs, output.clear_inputs, output.is_sourced) =
                (origins.inputs, origins.clear_inputs, origins.is_sourced);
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
        draft.summary.is_trimmed = self.is_trimmed;
        (draft.summary.named_parameters, draft.summary.work) = (self.named_parameters, self.work);
        let instance = self.graph.instance(&reach, &origins, self.id, self.is_generic);
        self.recycle();
        (instance, draft.summary)
    }

    /// Keeps the shallowest inputs. Each of the others is fed, vaguely, by everything within its
    /// parameter. Returns whether that added to the graph.
    fn limit_inputs(&mut self, inputs: &mut Vec<InputState>, reach: &Reach) -> bool {
        if inputs.len() <= self.effort().passing_inputs {
            return false;
        }
        inputs.sort_by_key(|input| (self.objects[input.1].depth, input.0));
        let mut room =
            [self.effort().passing_inputs, self.effort().escaping_inputs, self.effort().own_inputs];
        let mut surplus = Vec::new();
        inputs.retain(|input| {
            let is_inherited = self.objects[input.1].is_inherited;
            let room =
                &mut room[if is_inherited { usize::from(reach.escapes(input.0)) } else { 2 }];
            let fits = *room > 0;
            *room = room.saturating_sub(1);
            surplus.extend((!fits).then_some((input.0, input.1)));
            fits
        });
        if !surplus.is_empty() {
            self.trim(Bound::SummaryInputs);
        }
        if surplus.is_empty() || !self.solver.env.follows_vague_steps {
            return false;
        }
        let exposure = Exposure { with_itself: true, ..Exposure::of(View::Assigned) };
        for (state, mut root) in surplus {
            while let Origin::Child(parent, _) = self.objects[root].origin {
                root = parent;
            }
            let whole = self.inflow(root, Some(&exposure));
            let vague = self.within(root, |this| this.filter(Filter::Widened, whole));
            self.connect(vague, state);
            let added = whole.only().filter(|&whole| inputs.iter().all(|input| input.0 != whole));
            inputs.extend(added.map(|whole| (whole, root, Some(exposure.clone()))));
        }
        true
    }

    /// The input's state, or a vague step before it: a record that a framework passes in is seldom
    /// one that the project was seen to fill.
    fn fed_if_uncalled(&mut self, state: u32, mut object: ObjectId) -> Option<u32> {
        while let Origin::Child(parent, _) = self.objects[object].origin {
            object = parent;
        }
        let has_receiver =
            self.function.class.is_some() && self.function.kind != FunctionKind::Static;
        let is_argument = matches!(self.objects[object].origin, Origin::Root(Root::Parameter(index)) if index > 0 || !has_receiver);
        if !is_argument || !self.language.keeps_data_in_classes() {
            return Some(state);
        }
        self.solver.env.follows_vague_steps.then(|| {
            let vague = self.graph.state(stable_hash(&(state, "vague")), self.instr, |_| {
                StateKind::Filtered(Filter::Widened)
            });
            self.graph.edges.push((vague, state));
            vague
        })
    }

    /// A function that nothing in the project calls gets its inputs from whatever other functions
    /// leave in the same fields and captured variables.
    fn read_inputs_from_shared_state(&mut self, reach: &Reach) {
        for (state, object, exposure) in self.graph.inputs.clone() {
            let Some(location) = reach.matters(state).then(|| self.location(object)).flatten()
            else {
                continue;
            };
            self.instr = self.graph.states[state as usize].instr;
            let Some(state) = self.fed_if_uncalled(state, object) else { continue };
            // There is no caller to pass on what flows into the field that this is a part of.
            if let (true, [_, key, ..]) =
                (exposure.as_ref().is_none_or(|each| each.with_itself), &location.keys[..])
            {
                let field =
                    Location { namespace: location.namespace, keys: location.keys[..1].into() };
                let whole = self.shared_read(stable_hash(&field), field, None, true);
                let part = self.within(state, |this| this.take_part(*key, Set::of(whole)));
                self.connect(part, state);
            }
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
