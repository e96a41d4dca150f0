//! Objects that are made of others: embedded fields, zero values, and a call's several results.

use dyetrace_ir::{Collection, Const, Name, Op, Operand};
use dyetrace_link::{ClassId, Key, Known, Type};
use smallvec::SmallVec;

use super::How;
use crate::Filter;
use crate::interpret::Interpreter;
use crate::interpret::state::{ObjectId, Provenance, Shape, Value};
use crate::summary::Types;

/// Embedded fields that one member may be reached through.
const MAX_PROMOTIONS: u32 = 5;

impl Interpreter<'_, '_> {
    /// The value, with each object that has `name` only through an embedded field replaced by
    /// what that field holds.
    pub(in crate::interpret) fn promoted(&mut self, mut value: Value, name: Name) -> Value {
        if !self.program.has_embedding {
            return value;
        }
        for depth in 0..MAX_PROMOTIONS {
            let field_of = |object: ObjectId| {
                Some((object, self.program.promoting_field(self.objects[object].class()?, name)?))
            };
            let outer: SmallVec<[_; 2]> =
                self.values.objects(value).into_iter().filter_map(field_of).collect();
            if outer.is_empty() {
                break;
            }
            let mut others = self.values.shapes(value);
            others.retain(|shape| outer.iter().all(|each| *shape != Shape::Object(each.0)));
            let (flow, keeps_flow) = (value.flow, !others.is_empty());
            value =
                if keeps_flow { self.values.any_of(others).with_flow(flow) } else { Value::NONE };
            for (object, field) in outer {
                let inner = self.within(("embedded", depth, field), |this| {
                    this.part(Value::of(object).with_flow(flow), Key::Name(field), How::Path)
                });
                value = self.values.join(value, inner);
            }
        }
        value
    }

    /// What a field that was never set holds, if its declared type is one of objects. It is made
    /// now and kept, so that writes to it are not lost.
    pub(super) fn zero_field(
        &mut self,
        object: ObjectId,
        class: ClassId,
        name: Name,
    ) -> Option<Value> {
        let as_type =
            |known| if let Known::Object(ty, members) = known { Some((ty, members)) } else { None };
        let types: Types = self.field_hints(class, name).into_iter().filter_map(as_type).collect();
        let is_plain = match types.first()?.0 {
            Type::Instance { class, .. } => !self.program.class(class).is_structural,
            ty => matches!(ty, Type::Collection(_)),
        };
        let owner = &self.objects[object];
        let (is_untouched, identity) = (is_plain && !owner.is_disturbed, owner.identity);
        let made = self.within((identity, name), |this| match is_untouched {
            true => Value::of(this.allocate_as(Provenance::Local, types)),
            false => this.opaque_as(types),
        });
        // The field may be a pointer.
        let nothing = self.constant(Const::Null);
        let value = self.values.union(made, nothing);
        self.add_to_slot(object, Key::Name(name), value);
        Some(value)
    }

    /// What a library decodes into a struct has the fields that the struct declares.
    pub(super) fn shape_like(&mut self, target: Value, source: Value) {
        let mut targets = self.values.objects(target).into_iter();
        let Some(typed) = targets.find(|&each| self.objects[each].class().is_some()) else {
            return;
        };
        for object in self.values.objects(source) {
            if self.objects[object].provenance == Provenance::Opaque
                && self.objects[object].types.is_empty()
            {
                self.objects[object].types = self.objects[typed].types.clone();
            }
        }
    }

    /// See [`dyetrace_ir::Access::Pointee`].
    pub(super) fn pointee(&mut self, pointer: Value, key: Key) -> Value {
        let is_struct = |object: ObjectId| {
            self.heap.slot(object, key).is_none()
                && self.objects[object].type_list().any(|ty| match ty {
                    Type::External(name) => self.catalog.mentions_owner(name),
                    _ => matches!(ty, Type::Instance { .. }),
                })
        };
        let objects = self.values.objects(pointer);
        if !objects.is_empty() && objects.into_iter().all(is_struct) {
            return Value::NONE;
        }
        self.read_key(pointer, key, How::Item)
    }

    /// How many results there are, if the operand is a call that has several.
    pub(in crate::interpret) fn result_count(&self, call: Operand) -> Option<u32> {
        if !self.language.has_several_results()
            || !matches!(self.function.origin(call)?, Op::Call(..))
        {
            return None;
        }
        let objects = self.values.objects(self.unchecked(call)?);
        let is_tuple =
            |&each: &ObjectId| self.objects[each].collection() == Some(Collection::Tuple);
        self.heap.length(objects.into_iter().find(is_tuple)?)
    }

    /// What tells a caller whether the function failed: of several results, the last.
    pub(in crate::interpret) fn verdict(&self, returned: Operand) -> Operand {
        let earlier = self.function.instrs.raw[..self.instr.index()].last();
        match earlier.map(|instr| &instr.op) {
            Some(&Op::Append { collection, value })
                if collection == returned && self.language.has_several_results() =>
            {
                value
            }
            _ => returned,
        }
    }

    /// See [`dyetrace_ir::Access::Result`].
    pub(super) fn call_result(&mut self, results: Value, index: i32) -> Value {
        let is_tuple = |shape: &Shape| matches!(*shape, Shape::Object(each) if self.objects[each].collection() == Some(Collection::Tuple));
        let (tuples, single): (SmallVec<[Shape; 4]>, SmallVec<[Shape; 4]>) =
            self.values.shapes(results).into_iter().partition(is_tuple);
        let mut found = Value::NONE;
        if !tuples.is_empty() {
            let tuples = self.values.any_of(tuples).with_flow(results.flow);
            found = self.read_key(tuples, Key::Index(index), How::Item);
            if single.is_empty() {
                return found;
            }
        }
        let own = match index {
            0 => self.values.any_of(single).with_flow(results.flow),
            // An error tells of what went wrong, and seldom repeats what the call was given.
            ..0 => {
                let flow = self.within("error", |this| this.filter(Filter::Member, results.flow));
                self.values.any_of(single).with_flow(flow)
            }
            _ => self.within("other", |this| this.opaque(None)),
        };
        self.values.join(found, own)
    }
}
