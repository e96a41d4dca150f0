//! Copies of objects. What a lazy object has not shown yet is reached through the copy's base.

use dyetrace_ir::Collection;
use dyetrace_link::Key;

use crate::interpret::Interpreter;
use crate::interpret::state::{Fields, ObjectId, Provenance, Shape, Value, Values};

/// Further objects are shared with the original, as in a shallow copy.
const MAX_DEEP_COPIES: usize = 16;

impl Interpreter<'_, '_> {
    pub(in crate::interpret) fn copy(&mut self, value: Value) -> Value {
        self.copy_with(value, &mut 0)
    }

    pub(in crate::interpret) fn deep_copy(&mut self, value: Value) -> Value {
        self.copy_with(value, &mut { MAX_DEEP_COPIES })
    }

    /// `room` is how many objects below this one may be copied too.
    fn copy_with(&mut self, value: Value, room: &mut usize) -> Value {
        let objects = self.values.objects(value);
        let Some(&first) = objects.first() else { return value };
        let mut fields = self.all_fields(&objects);
        for slot in fields.slots.iter_mut().filter(|slot| slot.key != Key::Base) {
            let has_fields = |&object: &ObjectId| self.heap.get(object).is_some();
            if *room > 0 && self.values.objects(slot.value).iter().any(has_fields) {
                *room -= 1;
                slot.value = self.within(slot.key, |this| this.copy_with(slot.value, room));
            }
        }
        let copy = self.within("copy", |this| {
            this.allocate_as(Provenance::Local, this.objects[first].types.clone())
        });
        *self.heap.fields_mut(copy) = fields;

        let lazy = objects.iter().filter(|&&object| self.objects[object].is_lazy());
        let base = self.values.any_of(lazy.map(|&object| Shape::Object(object)));
        let mut shapes = self.values.shapes(value);
        shapes.retain(|shape| !matches!(shape, Shape::Object(_)));
        shapes.push(Shape::Object(copy));
        if base.is_none() {
            return self.values.any_of(shapes).with_flow(value.flow);
        }
        self.add_to_slot(copy, Key::Base, base.with_flow(value.flow));
        self.values.any_of(shapes)
    }

    /// The fields of whichever of these objects it is.
    pub(super) fn all_fields(&mut self, objects: &[ObjectId]) -> Fields {
        let each = objects.iter().map(|&object| {
            self.heap.get(object).map(|fields| (**fields).clone()).unwrap_or_default()
        });
        each.reduce(|all, more| all.join(&more, Values::join, &mut self.values)).unwrap_or_default()
    }

    /// An object's fields, as a new map.
    pub(in crate::interpret) fn fields_view(&mut self, object: Value) -> Value {
        let map = Value::of(self.within("fields", |this| this.collection(Collection::Map)));
        self.certainly(|this| this.extend(map, object));
        map
    }
}
