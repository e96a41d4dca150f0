//! Writing and removing fields and items.

use dyetrace_ir::{Access, Protocol};
use dyetrace_link::{Atom, Key, Namespace};

use crate::StateKind;
use crate::interpret::Interpreter;
use crate::interpret::calls::Arguments;
use crate::interpret::state::{ObjectId, Origin, Provenance, Shape, Slot, Value};
use crate::limits::{self, Bound};

impl Interpreter<'_, '_> {
    /// A store as the code writes it: with setters, protocols and sources.
    pub(in crate::interpret) fn write(
        &mut self,
        mut object: Value,
        key: Value,
        access: Access,
        value: Value,
    ) {
        let keys = self.keys_for(key);
        let access = match (access, &keys[..]) {
            (Access::Property, [Key::Name(_)]) => Access::Attribute,
            (Access::Property, _) => Access::Item,
            _ => access,
        };
        let mut value = self.stepped(StateKind::Stored, value);
        if let [Key::Name(name)] = keys[..] {
            value = self.name_stored(value, object, name);
        }
        self.record_assignment_sinks(object, key, value);
        if let ([Key::Name(name)], Access::Attribute) = (&keys[..], access)
            && self.call_setter(object, *name, value)
        {
            return;
        }
        if access == Access::Attribute {
            self.note_attributes(object);
            if keys.contains(&Key::Any) {
                let vague = self.unnamed_attribute(value);
                self.disturb(object);
                return if !vague.flow.is_empty() {
                    self.store(object, Key::Base, vague, false)
                };
            }
        }
        if access == Access::Item {
            object = self.split_protocol(object, Protocol::SetItem, &[key, value]).0;
            if keys.contains(&Key::Any) || !key.flow.is_empty() {
                self.store(object, Key::Keys, key, false);
            }
        }
        keys.iter().for_each(|&each| self.store(object, each, value, keys.len() == 1));
    }

    fn call_setter(&mut self, object: Value, name: dyetrace_ir::Name, value: Value) -> bool {
        let classes =
            self.values.objects(object).into_iter().filter_map(|each| self.objects[each].class());
        let Some(member) =
            classes.into_iter().find_map(|class| self.program.class_member(class, name, None))
        else {
            return false;
        };
        if let Some(setter) = member.setter {
            self.call_function(setter, None, Arguments::of(&[object, value]));
            return true;
        }
        member.method.is_none() && self.is_descriptor(member, Protocol::WriteDescriptor) && {
            let descriptor = self.variable(member);
            self.call_protocol(descriptor, Protocol::WriteDescriptor, &[object, value]).is_some()
        }
    }

    /// The one object that the value is, if a store to it may replace what was there.
    pub(in crate::interpret) fn certain_object(&self, value: Value) -> Option<ObjectId> {
        match self.values.objects(value)[..] {
            [object] if !self.objects[object].is_many && !self.is_uncertain => Some(object),
            _ => None,
        }
    }

    pub(in crate::interpret) fn store(
        &mut self,
        object: Value,
        key: Key,
        value: Value,
        is_certain: bool,
    ) {
        let object = if let Key::Name(name) = key { self.promoted(object, name) } else { object };
        let is_strong = is_certain && self.certain_object(object).is_some();
        for shape in self.values.shapes(object) {
            match (shape, key) {
                (Shape::Object(each), _) => self.store_object(each, key, value, is_strong),
                (Shape::Atom(Atom::Module(module)), Key::Name(name)) => {
                    self.store_shared(self.program.holder(module, name), name, value)
                }
                (Shape::Atom(Atom::Class(class)), Key::Name(name)) => {
                    self.store_shared(Namespace::Class(class), name, value)
                }
                (Shape::Atom(Atom::Function(function)), Key::Name(name)) => {
                    self.store_shared(Namespace::Function(function), name, value)
                }
                _ => {}
            }
        }
    }

    pub(in crate::interpret) fn store_object(
        &mut self,
        object: ObjectId,
        key: Key,
        value: Value,
        is_strong: bool,
    ) {
        let mut key = self.absolute(object, key);
        let fields = self.heap.get(object);
        let old = fields.and_then(|fields| fields.slot(key));
        if old.is_none()
            && key.is_constant()
            && fields.is_some_and(|fields| fields.slots.len() >= limits::FIELDS)
        {
            self.solver.counters.reach(Bound::Fields);
            self.add_to_slot(object, Key::Any, value);
            key = Key::Any;
        } else if is_strong && !matches!(key, Key::Any | Key::Each | Key::Keys | Key::Base) {
            self.heap.fields_mut(object).set(Slot { key, value, is_definite: true });
        } else {
            if key == Key::Any {
                self.heap.get(object).cloned().into_iter().for_each(|fields| {
                    fields.definite_keys().for_each(|each| self.add_to_slot(object, each, value));
                });
            }
            self.add_to_slot(object, key, value);
        }
        if let Some(length) = self.heap.length(object)
            && !matches!(key, Key::Index(index) if (0..length as i32).contains(&index))
        {
            self.heap.fields_mut(object).length = None;
        }
        if self.objects[object].provenance == Provenance::Shared {
            self.export_store(object, key, value);
        }
        self.link_to_parent(object);
    }

    pub(in crate::interpret) fn add_to_slot(&mut self, object: ObjectId, key: Key, value: Value) {
        let old = self.heap.slot(object, key);
        let joined = self.values.join(old.map_or(Value::NONE, |old| old.value), value);
        let joined = self.truncate(joined);
        let value = self.compact((key, self.objects[object].site), joined);
        if old.is_none_or(|old| old.value != value) {
            self.heap.fields_mut(object).set(Slot {
                key,
                value,
                is_definite: old.is_some_and(|old| old.is_definite),
            });
        }
    }

    /// Lists a lazy object in its parent's fields, so that a walk from the parent sees the writes.
    fn link_to_parent(&mut self, mut child: ObjectId) {
        while let Origin::Child(parent, key) = self.objects[child].origin {
            let slot = self.heap.slot(parent, key);
            if slot.is_some_and(|slot| {
                slot.is_definite || self.linked_child(parent, key, slot.value).is_some()
            }) {
                return;
            }
            let entry = self.entry_value(child);
            let value = self.values.union(slot.map_or(Value::NONE, |slot| slot.value), entry);
            let may_be_other =
                self.heap.slot(parent, Key::Any).or(self.heap.slot(parent, Key::Base)).is_some();
            self.heap.fields_mut(parent).set(Slot {
                key,
                value,
                is_definite: key.is_constant() && !may_be_other,
            });
            child = parent;
        }
    }

    /// A key that is no constant may be the element itself. If not, any goes and the rest move.
    pub(in crate::interpret) fn remove(&mut self, object: Value, key: Value) {
        match self.keys_for(key)[..] {
            [key] if key.is_constant() => self.remove_key(object, key),
            _ => self.discard(object, key),
        }
    }

    pub(in crate::interpret) fn remove_key(&mut self, value: Value, key: Key) {
        let Some(object) = self.certain_object(value) else {
            return if matches!(key, Key::Index(_)) {
                self.reorder(value)
            };
        };
        match (self.absolute(object, key), self.heap.length(object)) {
            (Key::Index(index), Some(length)) if (0..length as i32).contains(&index) => {
                self.remove_element(object, index)
            }
            (Key::Name(_), _) => self.store_object(object, key, Value::NONE, true),
            _ if self.objects[object].is_map() => self.store_object(object, key, Value::NONE, true),
            _ => self.reorder(value),
        }
    }

    pub(in crate::interpret) fn remove_element(&mut self, object: ObjectId, index: i32) {
        let fields = self.heap.fields_mut(object);
        fields.slots.retain(|slot| slot.key != Key::Index(index));
        for slot in &mut fields.slots {
            if let Key::Index(later) = &mut slot.key
                && *later > index
            {
                *later -= 1;
            }
        }
        fields.length = fields.length.map(|length| length - 1);
    }

    /// Notes that a library has the objects, and may keep them and call their methods.
    pub(in crate::interpret) fn leak(&mut self, value: Value) {
        self.values
            .objects(value)
            .into_iter()
            .for_each(|object| self.objects[object].is_leaked = true);
        self.disturb(value);
    }

    /// Notes that the objects may have been changed in ways that the heap does not show.
    pub(in crate::interpret) fn disturb(&mut self, value: Value) {
        for object in self.values.objects(value) {
            self.objects[object].is_disturbed = true;
            if self.objects[object].collection() == Some(dyetrace_ir::Collection::List)
                && self.heap.length(object).is_some()
            {
                self.heap.fields_mut(object).length = None;
            }
        }
    }
}
