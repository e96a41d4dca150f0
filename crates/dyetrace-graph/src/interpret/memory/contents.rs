//! What an object exposes when it is used as a whole: printed, serialised or stored.

use dyetrace_ir::{Protocol, name, stable_hash};
use dyetrace_link::{ClassId, Key, Known, Type};
use dyetrace_rules::{Prints, View};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::How;
use crate::interpret::Interpreter;
use crate::interpret::state::{ObjectId, Provenance, Set, Shape, Value};
use crate::summary::Exposure;
use crate::{Filter, StateKind};

/// How many levels of declared types are opened for an object that the code never looks into.
const DECLARED_DEPTH: u32 = 3;

struct Walk {
    view: View,
    seen: FxHashSet<ObjectId>,
    pending: Vec<(ObjectId, Exposure, u32)>,
    /// Objects whose class says for itself what they show.
    printers: Vec<ObjectId>,
    /// What was stored through an interface, by any one of the classes that implement it.
    doubtful: Vec<Value>,
    found: SmallVec<[u32; 8]>,
}

impl Interpreter<'_, '_> {
    /// The values themselves, and what they contain.
    pub(in crate::interpret) fn expose_all(&mut self, values: &[Value], view: View) -> Set {
        if view == View::Itself {
            return values
                .iter()
                .fold(Set::EMPTY, |all, each| self.values.sets.union(all, each.flow));
        }
        let (mut all, mut given) = (Value::NONE, Set::EMPTY);
        for &value in values {
            match self.untouched_input(value) {
                // One input where there would be two, for the value and for its contents.
                Some(input) => {
                    let whole = self
                        .inflow(input, Some(&Exposure { with_itself: true, ..Exposure::of(view) }));
                    given = self.values.sets.union(given, whole);
                }
                None => all = self.values.union(all, value),
            }
        }
        let exposed = self.expose(all, &Exposure::of(view));
        let own = self.values.sets.union(all.flow, given);
        self.values.sets.union(own, exposed)
    }

    fn untouched_input(&self, value: Value) -> Option<ObjectId> {
        let Shape::Object(object) = self.values.only(value)? else { return None };
        let info = &self.objects[object];
        let is_blank = info.provenance == Provenance::Input
            && info.types.is_empty()
            && self.heap.get(object).is_none();
        (is_blank && info.own_inflow.is_some() && info.own_inflow == value.flow.only())
            .then_some(object)
    }

    /// What flows into a callee's input that is used as a whole.
    pub(in crate::interpret) fn expose(&mut self, value: Value, exposure: &Exposure) -> Set {
        if let Some(input) = self.untouched_input(value) {
            return self.inflow(input, Some(exposure));
        }
        let inside = self.contents(value, &Exposure { with_itself: false, ..exposure.clone() });
        let whole = if inside.is_empty() { inside } else { self.step(StateKind::Included, inside) };
        if exposure.with_itself { self.values.sets.union(value.flow, whole) } else { whole }
    }

    /// What flows into anything within the value, without what flows into the value itself.
    pub(in crate::interpret) fn contents(&mut self, value: Value, exposure: &Exposure) -> Set {
        let objects = self.values.objects(value);
        if let [object] = objects[..]
            && self.objects[object].types.is_empty()
            && self.heap.get(object).is_none()
        {
            return if self.objects[object].is_lazy() {
                self.inflow(object, Some(exposure))
            } else {
                Set::EMPTY
            };
        }
        if objects.is_empty() {
            return Set::EMPTY;
        }
        let pending = objects.iter().map(|&object| (object, exposure.clone(), 0)).collect();
        let mut walk = Walk {
            view: exposure.view,
            seen: objects.into_iter().collect(),
            pending,
            printers: Vec::new(),
            doubtful: Vec::new(),
            found: SmallVec::new(),
        };
        let sure = self.walk(&mut walk);
        if walk.doubtful.is_empty() || !self.solver.env.follows_vague_steps {
            return sure;
        }
        let mut vague = Set::EMPTY;
        while let Some(value) = walk.doubtful.pop() {
            self.take(&mut walk, value, 0);
            let more = self.walk(&mut walk);
            vague = self.values.sets.union(vague, more);
        }
        let vague = self.within("doubtful", |this| this.filter(Filter::Widened, vague));
        self.values.sets.union(sure, vague)
    }

    /// Opens the pending objects, and gives what has been found since the last time.
    fn walk(&mut self, walk: &mut Walk) -> Set {
        while let Some((object, exposure, depth)) = walk.pending.pop() {
            self.open(walk, object, exposure, depth);
        }
        if !walk.printers.is_empty() {
            let printers = self.values.any_of(walk.printers.drain(..).map(Shape::Object));
            let protocol =
                if walk.view == View::Serialized { Protocol::Data } else { Protocol::Text };
            let shown = self.on_behalf(|this| {
                let printers = this.thin(printers);
                this.within("text", |this| {
                    let shown = this.call_protocol(printers, protocol, &[])?;
                    let inside =
                        (protocol == Protocol::Data).then(|| this.expose_all(&[shown], walk.view));
                    Some(inside.unwrap_or(shown.flow))
                })
            });
            walk.found.extend(self.values.sets.items(shown.unwrap_or_default()));
        }
        self.values.sets.collect(std::mem::take(&mut walk.found))
    }

    fn take(&mut self, walk: &mut Walk, value: Value, depth: u32) {
        walk.found.extend(self.values.sets.items(value.flow));
        for object in self.values.objects(value) {
            if walk.seen.insert(object) {
                walk.pending.push((object, Exposure::of(walk.view), depth));
            }
        }
    }

    fn shows_nothing(&self, object: ObjectId) -> bool {
        self.objects[object].type_list().any(|ty| {
            let Type::External(name) = ty else { return false };
            self.catalog.type_facts(name).is_some_and(|facts| facts.prints == Some(Prints::Nothing))
        })
    }

    fn open(&mut self, walk: &mut Walk, object: ObjectId, mut exposure: Exposure, depth: u32) {
        self.work += 1;
        if self.objects[object].is_code() || self.shows_nothing(object) {
            return;
        }
        let class = self.objects[object].class().filter(|_| !exposure.as_map);
        // The method itself is likely to take the object apart, and must then see the fields.
        if exposure.view == View::Serialized
            && !self.is_on_behalf
            && class.is_some_and(|class| self.protocol_method(class, Protocol::Data).is_some())
        {
            return walk.printers.push(object);
        }
        if let Some(class) = class.filter(|_| exposure.view == View::Serialized) {
            exposure
                .except
                .extend(self.program.class(class).transient.iter().copied().map(Key::Name));
        }
        if let Some(class) = class.filter(|_| exposure.view == View::Stored) {
            exposure
                .except
                .extend(self.program.class(class).unstored.iter().copied().map(Key::Name));
        }
        let has_text =
            class.is_some_and(|class| self.protocol_method(class, Protocol::Text).is_some());
        let is_plain = self.objects[object].is_record()
            || class.is_some_and(|class| self.program.class(class).is_structural);
        if exposure.view == View::Joined && is_plain && !has_text {
            return;
        }
        if let Some(class) = class.filter(|_| matches!(exposure.view, View::Printed | View::Joined))
        {
            let traits = self.traits(class);
            let this = Value::of(object);
            if has_text {
                return walk.printers.push(object);
            }
            match traits.prints {
                Some(Prints::Fields) => exposure
                    .except
                    .extend(traits.fields.iter().filter(|f| f.hidden).map(|f| Key::Name(f.name))),
                Some(Prints::Arguments) => {
                    let arguments = self.load(this, Key::Name(name!("args")), How::Path);
                    return self.take(walk, arguments, depth);
                }
                Some(Prints::Nothing) => return,
                None => {
                    // The caller may know it to be of a subclass that does print.
                    if self.objects[object].provenance == Provenance::Input {
                        let inflow = self.inflow(object, Some(&exposure));
                        walk.found.extend(self.values.sets.items(inflow));
                    }
                    return;
                }
            }
        }
        let info = &self.objects[object];
        let is_of_unknown_class = info.has_attributes && info.is_lazy() && info.types.is_empty();
        if is_of_unknown_class && exposure.view == self.text_view() && !exposure.as_map {
            let written = if self.heap.get(object).is_some() {
                self.within("unknown class", |this| this.blur(Value::of(object)))
            } else {
                Set::EMPTY
            };
            walk.found.extend(self.values.sets.items(written));
            exposure.except.extend(
                self.heap.get(object).into_iter().flat_map(|fields| fields.definite_keys()),
            );
            return self.open_unlisted(walk, object, &exposure, depth);
        }
        let is_interface = self.language.keeps_data_in_classes()
            && class.is_some_and(|class| self.program.class(class).is_structural);
        let fields = self.heap.fields(object);
        for slot in fields.slots.iter().filter(|slot| !exposure.except.contains(&slot.key)) {
            match slot.key {
                Key::Base | Key::Binding => {}
                Key::Name(_) if is_interface => walk.doubtful.push(slot.value),
                _ => self.take(walk, slot.value, depth),
            }
        }
        exposure.except.extend(fields.definite_keys());
        exposure.except.sort_by_cached_key(stable_hash);
        exposure.except.dedup();
        if let Some(base) = fields.slot(Key::Base) {
            walk.found.extend(self.values.sets.items(base.value.flow));
            let as_map = exposure.as_map
                || self.objects[object].is_map()
                || self.objects[object].is_record();
            for source in self.values.objects(base.value) {
                self.open_unlisted(walk, source, &Exposure { as_map, ..exposure.clone() }, depth);
            }
        }
        self.open_unlisted(walk, object, &exposure, depth);
    }

    /// The fields that the heap does not list: they come from outside, or are only declared.
    fn open_unlisted(
        &mut self,
        walk: &mut Walk,
        object: ObjectId,
        exposure: &Exposure,
        depth: u32,
    ) {
        if !self.objects[object].is_lazy() {
            return;
        }
        let inflow = self.inflow(object, Some(exposure));
        walk.found.extend(self.values.sets.items(inflow));
        if matches!(exposure.view, View::Assigned | View::Stored) || depth >= DECLARED_DEPTH {
            return;
        }
        for (ty, members) in self.objects[object].types.clone() {
            match ty {
                Type::Instance { class, .. } => {
                    self.open_declared(walk, object, class, exposure, depth)
                }
                Type::Collection(_) if members.get(Key::Any).any(has_fields) => {
                    let element = self.child(object, Key::Any, true);
                    self.take(walk, element.with_flow(Set::EMPTY), depth + 1);
                }
                _ => {}
            }
        }
    }

    fn open_declared(
        &mut self,
        walk: &mut Walk,
        object: ObjectId,
        class: ClassId,
        exposure: &Exposure,
        depth: u32,
    ) {
        for field in self
            .traits(class)
            .fields
            .iter()
            .filter(|field| !exposure.except.contains(&Key::Name(field.name)))
        {
            let source = self.within(class, |this| this.declared_field(object, class, field.name));
            walk.found.extend(self.values.sets.items(source));
            if self.field_hints(class, field.name).iter().any(has_fields) {
                let nested = self.child(object, Key::Name(field.name), true);
                self.take(walk, nested.with_flow(Set::EMPTY), depth + 1);
            }
        }
    }
}

fn has_fields(known: &Known) -> bool {
    match known {
        Known::Object(Type::Instance { .. }, _) => true,
        Known::Object(Type::Collection(_), members) => members.get(Key::Any).any(has_fields),
        _ => false,
    }
}
