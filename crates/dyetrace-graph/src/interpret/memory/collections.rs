//! Adding to, merging, slicing and copying collections.

use dyetrace_ir::{Collection, Const};
use dyetrace_link::{Atom, Key, Members, Type};
use smallvec::SmallVec;

use super::How;
use crate::interpret::Interpreter;
use crate::interpret::state::{Fields, ObjectId, Provenance, Set, Shape, Slot, Value};
use crate::summary::Types;
use crate::{Filter, StateKind, limits};

/// So few characters identify nobody.
const EXCERPT_LENGTH: i64 = 4;

impl Interpreter<'_, '_> {
    pub(in crate::interpret) fn append(&mut self, collection: Value, value: Value) {
        let value = self.stepped(StateKind::Stored, value);
        self.push(collection, value);
    }

    fn push(&mut self, collection: Value, value: Value) {
        let certain = self.certain_object(collection);
        match certain.zip(certain.and_then(|object| self.heap.length(object))) {
            Some((object, length)) if (length as usize) < limits::FIELDS => {
                let fields = self.heap.fields_mut(object);
                fields.slots.push(Slot {
                    key: Key::Index(length as i32),
                    value,
                    is_definite: true,
                });
                fields.length = Some(length + 1);
            }
            _ => self.store(collection, Key::Each, value, false),
        }
    }

    /// The elements of a sequence whose length is known.
    pub(in crate::interpret) fn elements(&self, sequence: Value) -> Option<SmallVec<[Value; 4]>> {
        let Shape::Object(object) = self.values.only(sequence)? else { return None };
        let fields = self.heap.get(object).filter(|_| sequence.flow.is_empty())?;
        (0..fields.length? as i32)
            .map(|index| Some(fields.slot(Key::Index(index))?.value))
            .collect()
    }

    pub(in crate::interpret) fn length(&mut self, value: Value) -> Value {
        let known = self.known_length(value).map(|length| Atom::Const(Const::Int(length as i64)));
        let length = self.values.atom(known.unwrap_or(Atom::Number));
        self.measured(length, &[value])
    }

    /// Only of a collection that no other code can have changed.
    fn known_length(&self, value: Value) -> Option<usize> {
        match self.values.only(value)? {
            Shape::Atom(Atom::Const(Const::Str(text))) => Some(text.chars().count()),
            Shape::Object(object)
                if !self.objects[object].is_lazy() && !self.objects[object].is_disturbed =>
            {
                let fields = self.heap.get(object)?;
                let is_listed = self.objects[object].is_map()
                    && fields.definite_keys().count() == fields.slots.len();
                let entries = is_listed
                    .then(|| fields.slots.iter().filter(|slot| !slot.value.is_none()).count());
                let is_set = self.objects[object].collection() == Some(Collection::Set);
                fields
                    .length
                    .map(|length| length as usize)
                    .or(entries)
                    .filter(|&length| length > 0 && !is_set)
            }
            _ => None,
        }
    }

    pub(in crate::interpret) fn sequence(&mut self, kind: Collection, elements: &[Value]) -> Value {
        let object = self.collection(kind);
        self.certainly(|this| {
            elements.iter().for_each(|&element| this.push(Value::of(object), element))
        });
        Value::of(object)
    }

    pub(in crate::interpret) fn extend(&mut self, collection: Value, source: Value) {
        if source.is_none() || source == self.constant(Const::Null) {
            return;
        }
        let targets = self.values.objects(collection);
        if !targets.is_empty() && targets.iter().all(|&target| self.objects[target].is_sequence()) {
            match self.elements(source) {
                Some(elements) => {
                    elements.into_iter().for_each(|element| self.push(collection, element))
                }
                None => {
                    let element = self.part(source, Key::Each, How::Item);
                    self.store(collection, Key::Each, element, false);
                }
            }
            return;
        }
        let shapes = self.values.shapes(source);
        let is_certain =
            shapes.iter().filter(|shape| **shape != Shape::Atom(Atom::Const(Const::Null))).count()
                == 1;
        let mut unlisted = SmallVec::<[Shape; 2]>::new();
        for shape in shapes {
            match shape {
                Shape::Object(object) if self.objects[object].is_sequence() => {
                    self.add_sequence(collection, object, source.flow)
                }
                Shape::Object(object) if self.objects[object].is_lazy() => unlisted.push(shape),
                Shape::Object(_)
                | Shape::Atom(Atom::Const(_) | Atom::Clean)
                | Shape::Depends(_) => {}
                _ => unlisted.push(Shape::Atom(Atom::Unknown)),
            }
        }
        if !unlisted.is_empty() || !source.flow.is_empty() {
            let base = self.values.any_of(unlisted).with_flow(source.flow);
            if self.language.has_zero_values() {
                self.shape_like(collection, base);
            }
            self.add_base(collection, base);
        }
        for object in self
            .values
            .objects(source)
            .into_iter()
            .filter(|&object| !self.objects[object].is_sequence())
            .collect::<Vec<_>>()
        {
            let fields = self.heap.fields(object);
            self.add_entries(collection, &fields, is_certain);
        }
    }

    /// A map takes a sequence as pairs of key and value; anything else takes its elements.
    fn add_sequence(&mut self, collection: Value, sequence: ObjectId, flow: Set) {
        let element = self.part(Value::of(sequence).with_flow(flow), Key::Each, How::Item);
        if !self.values.objects(collection).iter().any(|&target| self.objects[target].is_map()) {
            return self.store(collection, Key::Each, element, false);
        }
        for (index, key) in [(0, Key::Keys), (1, Key::Any)] {
            let half = self.within(key, |this| this.part(element, Key::Index(index), How::Item));
            self.store(collection, key, half, false);
        }
    }

    fn add_entries(&mut self, collection: Value, fields: &Fields, is_certain: bool) {
        // The vague entries first, so that they do not blur the definite ones from the same source.
        let (vague, definite): (Vec<&Slot>, Vec<&Slot>) =
            fields.slots.iter().partition(|slot| !slot.key.is_constant());
        for slot in vague.into_iter().chain(definite) {
            match slot.key {
                Key::Base => self.add_base(collection, slot.value),
                Key::Name(_) | Key::Index(_) if slot.value.is_none() => {
                    self.hide_from_base(collection, slot.key)
                }
                Key::Scope(_) | Key::Receiver | Key::Callee | Key::Binding => {}
                key => self.store(collection, key, slot.value, is_certain && slot.is_definite),
            }
        }
    }

    /// A key that was removed from the source must not come back through the source's base.
    fn hide_from_base(&mut self, collection: Value, key: Key) {
        if let Some(object) =
            self.certain_object(collection).filter(|&object| self.heap.slot(object, key).is_none())
        {
            self.store_object(object, key, Value::NONE, true);
        }
    }

    /// The source's keys are not known, and it may have any of those that the collection has.
    fn add_base(&mut self, collection: Value, base: Value) {
        for target in self.values.objects(collection) {
            let keys: Vec<Key> = self
                .heap
                .get(target)
                .into_iter()
                .flat_map(|fields| fields.definite_keys())
                .collect();
            for key in keys {
                let overriding = self.within(key, |this| this.load_base(base, key, How::Path));
                self.add_to_slot(target, key, overriding);
            }
            self.store_object(target, Key::Base, base, false);
        }
    }

    /// Forgets which element of a sequence is where.
    pub(in crate::interpret) fn reorder(&mut self, collection: Value) {
        for object in self.values.objects(collection) {
            if self.objects[object].is_sequence() && self.heap.get(object).is_some() {
                let fields = self.heap.fields_mut(object);
                let (placed, rest): (SmallVec<[Slot; 2]>, _) = fields
                    .slots
                    .iter()
                    .copied()
                    .partition(|slot| matches!(slot.key, Key::Index(_)));
                fields.slots = rest;
                fields.length = None;
                placed.into_iter().for_each(|slot| self.add_to_slot(object, Key::Each, slot.value));
            }
        }
    }

    pub(in crate::interpret) fn discard(&mut self, collection: Value, value: Value) {
        let is_one = |shape| {
            matches!(shape, Shape::Atom(Atom::Const(_)))
                || matches!(shape, Shape::Object(o) if !self.objects[o].is_many)
        };
        let elements =
            self.elements(collection).filter(|_| self.values.only(value).is_some_and(is_one));
        let position = elements.and_then(|elements| {
            elements.iter().position(|element| element.shapes == value.shapes)
        });
        match self.certain_object(collection).zip(position) {
            Some((object, position)) => self.remove_element(object, position as i32),
            None => self.reorder(collection),
        }
    }

    pub(in crate::interpret) fn clear(&mut self, collection: Value) {
        if let Some(object) =
            self.certain_object(collection).filter(|&object| !self.objects[object].is_lazy())
        {
            let length = self.objects[object].is_sequence().then_some(0);
            *self.heap.fields_mut(object) = Fields { length, ..Fields::default() };
        }
    }

    pub(in crate::interpret) fn slice(&mut self, object: Value, start: Value, end: Value) -> Value {
        let bound = |value| match self.values.only_constant(value) {
            Some(Const::Null) => Some(None),
            Some(Const::Int(index)) => Some(Some(index)),
            _ => None,
        };
        let bounds = bound(start).zip(bound(end));
        if let (Some(elements), Some((start, end))) = (self.elements(object), bounds) {
            let length = elements.len() as i64;
            let clamp = |index: i64| {
                (if index < 0 { index.saturating_add(length) } else { index }).clamp(0, length)
                    as usize
            };
            let (start, end) = (start.map_or(0, clamp), end.map_or(elements.len(), clamp));
            return self.sequence(Collection::List, &elements[start..end.max(start)]);
        }
        let excerpt = match bounds {
            Some((Some(start), None)) if (-EXCERPT_LENGTH..0).contains(&start) => {
                Some(Filter::Tail)
            }
            Some((None | Some(0), Some(end))) if (0..=EXCERPT_LENGTH).contains(&end) => {
                Some(Filter::Head)
            }
            _ => None,
        };
        let flow = excerpt.map_or(object.flow, |excerpt| self.filter(excerpt, object.flow));
        let objects = self.values.objects(object);
        if objects.is_empty() {
            let is_clean = excerpt.is_some() || self.is_clean(object);
            return self
                .values
                .atom(if is_clean { Atom::Clean } else { Atom::Unknown })
                .with_flow(flow);
        }
        // It may be text or a sequence. The objects in a sequence come through whole.
        let only_objects = self.values.any_of(objects.iter().map(|&each| Shape::Object(each)));
        let mut element = self.load(only_objects, Key::Each, How::Item);
        if excerpt.is_some() {
            element.flow = self.within("elements", |this| this.filter(Filter::Head, element.flow));
        }
        let types: Types = objects
            .iter()
            .filter(|&&each| self.objects[each].is_sequence())
            .take(1)
            .map(|_| (Type::Collection(Collection::List), Members::default()))
            .collect();
        let result = self.allocate_as(Provenance::Local, types);
        self.initialize(result, Key::Each, element);
        if excerpt.is_some() {
            self.objects[result].is_excerpt = true;
        }
        Value::of(result).with_flow(flow)
    }
}
