//! A read as the code writes it: which keys it means, and what each kind of access makes of them.

use dyetrace_ir::{Access, Const, FunctionKind, Intrinsic, Name, Protocol, name};
use dyetrace_link::{Atom, ClassId, Key};
use smallvec::{SmallVec, smallvec};

use super::How;
use crate::Filter;
use crate::interpret::Interpreter;
use crate::interpret::state::{ObjectId, Shape, Value};
use crate::summary::Need;

impl Interpreter<'_, '_> {
    /// The keys that a value may stand for.
    pub(in crate::interpret) fn keys_for(&mut self, key: Value) -> SmallVec<[Key; 2]> {
        let mut keys = SmallVec::new();
        for shape in self.values.shapes(key) {
            let key = if let Shape::Atom(Atom::Const(constant)) = shape {
                Key::of(constant)
            } else {
                Key::Any
            };
            if !keys.contains(&key) {
                keys.push(key);
            }
        }
        if keys.contains(&Key::Any) {
            self.demand(key, Need::Key);
        }
        if keys.is_empty() { smallvec![Key::Any] } else { keys }
    }

    /// With protocols, sources, and the flow from the whole.
    pub(in crate::interpret) fn read(
        &mut self,
        object: Value,
        key: Value,
        access: Access,
    ) -> Value {
        let (mut object, mut result) = (object, Value::NONE);
        if access == Access::Item {
            (object, result) = self.split_protocol(object, Protocol::GetItem, &[key]);
            if object.shapes.is_empty() && !result.is_none() {
                return self.name_item(result, key);
            }
        }
        for key in self.keys_for(key) {
            let found = self.within(key, |this| match (access, key) {
                (Access::Super(after), Key::Name(name)) => {
                    this.super_attribute(object, name, this.module.class_id(after))
                }
                (Access::Result, Key::Index(index)) => this.call_result(object, index),
                (Access::Attribute, Key::Name(name)) => {
                    let owner = this.promoted(object, name);
                    this.read_key(owner, key, How::Attribute)
                }
                (Access::Pointee, _) => this.pointee(object, key),
                (Access::Position, _) => this.position(object, key),
                (Access::Component, Key::Index(index)) => this.component(object, index as usize),
                (Access::Attribute, Key::Any) => {
                    let member = this
                        .library_types(object)
                        .first()
                        .map(|&ty| this.library_member(ty, name!("?")));
                    let flow = this.unnamed_attribute(object).flow;
                    this.opaque(member).with_flow(flow)
                }
                (Access::Property, Key::Any) if let Some(method) = this.any_method(object) => {
                    this.opaque(Some(method))
                }
                (Access::Item, Key::Index(0..)) if this.is_record(object) => {
                    this.position(object, key)
                }
                (Access::Attribute, _) | (Access::Property, Key::Name(_)) => {
                    this.read_key(object, key, How::Attribute)
                }
                _ => this.read_key(object, key, How::Item),
            });
            result = self.values.join(result, found);
        }
        result
    }

    /// Reflection with a name that is not known could touch any field. Following each would tie
    /// all of a framework's objects together, so what passes this way passes vaguely.
    pub(in crate::interpret) fn unnamed_attribute(&mut self, value: Value) -> Value {
        let inside = self.within("inside", |this| this.blur(value));
        let own = self.filter(Filter::Widened, value.flow);
        self.opaque(None).with_flow(self.values.sets.union(own, inside))
    }

    /// The packs' name for a method of this library object whose name is not known.
    fn any_method(&mut self, object: Value) -> Option<Name> {
        let mut methods = self.library_types(object).into_iter().map(|ty| ty.member(name!("?")));
        methods.find(|&method| self.call_facts(method).is_known)
    }

    fn name_item(&mut self, value: Value, key: Value) -> Value {
        match self.values.only_constant(key) {
            Some(Const::Str(name)) => self.name_field(value, Value::NONE, name),
            _ => value,
        }
    }

    pub(in crate::interpret) fn read_key(&mut self, object: Value, key: Key, how: How) -> Value {
        if let (Key::Name(name), How::Attribute) = (key, how) {
            match self.language.intrinsic(name) {
                Some(Intrinsic::ClassOf) => return self.class_of(object),
                Some(Intrinsic::FieldsOf) => return self.fields_view(object),
                Some(Intrinsic::Length) if !self.has_own_fields(object) => {
                    return self.length(object);
                }
                _ => {}
            }
        }
        if how == How::Attribute {
            self.note_attributes(object);
        }
        let mut value = self.part(object, key, how);
        if value.shapes.is_empty() && !object.shapes.is_empty() {
            // A key that a collection lacks gives nothing. An attribute may have been set unseen.
            let is_missing = |&each: &ObjectId| {
                let info = &self.objects[each];
                info.collection().is_some() || info.is_record() && !info.is_disturbed
            };
            let is_missing = self.values.objects(object).first().is_some_and(is_missing);
            value.shapes =
                if is_missing { self.values.atom(Atom::Clean) } else { self.opaque(None) }.shapes;
        }
        match key {
            Key::Name(name) => self.name_field(value, object, name),
            _ => value,
        }
    }

    fn has_own_fields(&self, value: Value) -> bool {
        let objects = self.values.objects(value).into_iter().map(|object| &self.objects[object]);
        { objects }.any(|info| info.is_record() || info.class().is_some())
    }

    pub(in crate::interpret) fn note_attributes(&mut self, value: Value) {
        self.values
            .objects(value)
            .into_iter()
            .for_each(|object| self.objects[object].has_attributes = true);
    }

    fn super_attribute(&mut self, this: Value, name: Name, after: ClassId) -> Value {
        match self.program.class_member(after, name, Some(after)) {
            Some(member) if matches!(member.method, None | Some(FunctionKind::Getter)) => {
                self.member_of_instance(this, member)
            }
            _ => self.opaque(None),
        }
    }

    fn is_record(&mut self, value: Value) -> bool {
        let class =
            self.values.objects(value).first().and_then(|&object| self.objects[object].class());
        class.is_some_and(|class| self.traits(class).is_record)
    }

    /// Unpacking: by index from a sequence, and any element from everything else.
    fn position(&mut self, object: Value, key: Key) -> Value {
        let fields = self.values.objects(object).first().map(|&first| &self.objects[first]);
        match (fields.and_then(|info| info.class()), key) {
            _ if fields.is_some_and(|info| info.is_map()) => self.each(object),
            (Some(class), Key::Index(index @ 0..)) if self.traits(class).is_record => {
                self.component(object, index as usize)
            }
            (Some(_), _) => self.each(object),
            _ => self.read_key(object, key, How::Item),
        }
    }

    fn component(&mut self, object: Value, index: usize) -> Value {
        let classes =
            self.values.objects(object).into_iter().filter_map(|each| self.objects[each].class());
        let Some(class) = classes.into_iter().next() else {
            return self.read_key(object, Key::Any, How::Item);
        };
        let listed = self.program.class(class).components.get(index).copied();
        match listed.or_else(|| self.traits(class).fields.get(index).map(|field| field.name)) {
            Some(name) => self.read_key(object, Key::Name(name), How::Attribute),
            None => self.read_key(object, Key::Any, How::Item),
        }
    }

    pub(in crate::interpret) fn class_of(&mut self, value: Value) -> Value {
        let objects = self.values.objects(value);
        let classes = objects.iter().flat_map(|&object| self.objects[object].classes());
        let shapes: Vec<Shape> =
            classes.map(|(class, _)| Shape::Atom(Atom::Class(class))).collect();
        if shapes.is_empty() { self.opaque(None) } else { self.values.any_of(shapes) }
    }
}
