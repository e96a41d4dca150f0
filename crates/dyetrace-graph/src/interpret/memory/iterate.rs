//! The elements and the keys that iteration yields.

use dyetrace_ir::{Collection, Const, Protocol};
use dyetrace_link::{Atom, Key};

use super::How;
use crate::interpret::Interpreter;
use crate::interpret::state::{ObjectId, Shape, Value};
use crate::limits;

impl Interpreter<'_, '_> {
    pub(in crate::interpret) fn each(&mut self, iterable: Value) -> Value {
        let mut element = self.part(iterable, Key::Each, How::Item);
        if element.shapes.is_empty() && !iterable.shapes.is_empty() {
            element.shapes = self.opaque(None).shapes;
        }
        element
    }

    pub(super) fn iterate(&mut self, object: ObjectId, this: Value, how: How) -> Value {
        if self.objects[object].is_map() {
            let key = self.load_keys(object, how);
            if !self.language.maps_yield_entries() {
                return key;
            }
            let value = self.load(this, Key::Any, how);
            return self.within("entry", |this| this.sequence(Collection::Tuple, &[key, value]));
        }
        if self.objects[object].class().is_some()
            && let Some(element) =
                self.implicitly(how, |interpreter| interpreter.run_iterator(this, 0))
        {
            return element;
        }
        let (mut result, _) = self.written(object, Key::Each, how);
        if self.objects[object].is_lazy() {
            let child = self.child(object, Key::Each, how == How::Path);
            result = self.values.join(result, child);
        }
        result
    }

    /// An iterable may hand the work to another, a few times over.
    fn run_iterator(&mut self, iterable: Value, handovers: u32) -> Option<Value> {
        const MAX_HANDOVERS: u32 = 2;
        if let Some(next) = self.call_protocol(iterable, Protocol::Next, &[]) {
            return Some(next);
        }
        let iterator = (handovers < MAX_HANDOVERS)
            .then(|| self.call_protocol(iterable, Protocol::Iterate, &[]))??;
        self.within("iterator", |this| {
            let delegated = this.run_iterator(iterator, handovers + 1).unwrap_or_default();
            let mut plain = this.values.shapes(iterator);
            plain.retain(|shape| !matches!(*shape, Shape::Object(each) if this.objects[each].class().is_some()));
            let plain = this.values.any_of(plain).with_flow(iterator.flow);
            let element = this.part(plain, Key::Each, How::Item);
            Some(this.values.union(delegated, element))
        })
    }

    pub(super) fn load_keys(&mut self, object: ObjectId, how: How) -> Value {
        let mut result = Value::NONE;
        let slots = self.heap.fields(object);
        for slot in slots.slots.iter().filter(|slot| !slot.value.is_none()) {
            let found = match slot.key {
                Key::Name(name) if slots.slots.len() <= limits::CONSTANTS => {
                    self.constant(Const::Str(name))
                }
                Key::Name(_) | Key::Index(_) => self.values.atom(Atom::Clean),
                Key::Keys => slot.value,
                Key::Base => self.load_base(slot.value, Key::Keys, how),
                _ => self.unknown(),
            };
            result = self.values.join(result, found);
        }
        if self.objects[object].is_lazy() {
            let child = self.child(object, Key::Keys, how == How::Path);
            result = self.values.join(result, child);
        }
        result
    }
}
