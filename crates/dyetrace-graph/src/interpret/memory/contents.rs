//! What an object exposes when it is used as a whole: printed, serialised or stored.

use dyetrace_ir::{Protocol, name};
use dyetrace_link::{ClassId, Key, Known, Type};
use dyetrace_rules::{Prints, View};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::How;
use crate::StateKind;
use crate::interpret::Interpreter;
use crate::interpret::state::{ObjectId, Provenance, Set, Value};
use crate::summary::Exposure;

/// How many levels of declared types are opened for an object that the code never looks into.
const DECLARED_DEPTH: u32 = 3;

struct Walk {
    view: View,
    seen: FxHashSet<ObjectId>,
    pending: Vec<(ObjectId, Exposure, u32)>,
    found: SmallVec<[u32; 8]>,
}

impl Interpreter<'_, '_> {
    /// The values themselves, and what they contain.
    pub(in crate::interpret) fn expose_all(&mut self, values: &[Value], view: View) -> Set {
        let all = values.iter().fold(Value::NONE, |all, &value| self.values.union(all, value));
        let inside = self.contents(all, &Exposure::of(view));
        let whole = if inside.is_empty() { inside } else { self.step(StateKind::Included, inside) };
        self.values.sets.union(all.flow, whole)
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
            found: SmallVec::new(),
        };
        while let Some((object, exposure, depth)) = walk.pending.pop() {
            self.open(&mut walk, object, exposure, depth);
        }
        self.values.sets.collect(walk.found)
    }

    fn take(&mut self, walk: &mut Walk, value: Value, depth: u32) {
        walk.found.extend(self.values.sets.items(value.flow));
        for object in self.values.objects(value) {
            if walk.seen.insert(object) {
                walk.pending.push((object, Exposure::of(walk.view), depth));
            }
        }
    }

    fn open(&mut self, walk: &mut Walk, object: ObjectId, mut exposure: Exposure, depth: u32) {
        if self.objects[object].is_code() {
            return;
        }
        if let Some(class) = self.objects[object]
            .class()
            .filter(|_| exposure.view == View::Printed && !exposure.as_map)
        {
            let traits = self.traits(class);
            let this = Value::of(object);
            if let Some(text) = self
                .within(class, |interpreter| interpreter.call_protocol(this, Protocol::Text, &[]))
            {
                return self.take(walk, text, depth);
            }
            match traits.prints {
                Some(Prints::Fields) => exposure
                    .except
                    .extend(traits.fields.iter().filter(|f| f.hidden).map(|f| Key::Name(f.name))),
                Some(Prints::Arguments) => {
                    let arguments = self.load(this, Key::Name(name!("args")), How::Path);
                    return self.take(walk, arguments, depth);
                }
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
        let fields = self.heap.get(object).cloned().unwrap_or_default();
        for slot in fields.slots.iter().filter(|slot| !exposure.except.contains(&slot.key)) {
            if !matches!(slot.key, Key::Base | Key::Binding) {
                self.take(walk, slot.value, depth);
            }
        }
        for key in fields.definite_keys() {
            if !exposure.except.contains(&key) {
                exposure.except.push(key);
            }
        }
        if let Some(base) = fields.slot(Key::Base) {
            walk.found.extend(self.values.sets.items(base.value.flow));
            let as_map = exposure.as_map || self.objects[object].is_map();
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
        if exposure.view == View::Assigned || depth >= DECLARED_DEPTH {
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
