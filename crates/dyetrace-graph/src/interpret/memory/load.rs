//! What an object, its class or an atom has under a key.

use dyetrace_ir::{Const, FunctionKind, Intrinsic, Name, Protocol, name};
use dyetrace_link::{Atom, ClassId, Key, Known, Namespace, Type, Variable};

use crate::interpret::Interpreter;
use crate::interpret::calls::Arguments;
use crate::interpret::state::{ObjectId, Origin, Provenance, Set, Shape, Value};
use crate::summary::Need;
use crate::{Bound, Filter, StateKind, limits};

/// Who is asking for a value, which decides the protocols that apply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum How {
    Attribute,
    Item,
    /// A callee's summary, which does not say which of the two it meant.
    Path,
}

impl<'e> Interpreter<'_, 'e> {
    /// [`Self::load`], plus whatever flows into the object as a whole.
    pub(in crate::interpret) fn part(&mut self, object: Value, key: Key, how: How) -> Value {
        let mut value = self.load(object, key, how);
        if let Some(sanitizer) = self.guard_passed_by(object) {
            value = self.within("checked", |this| this.sanitized_by(sanitizer, value));
        }
        if object.flow.is_empty() || self.is_as_given(object) || self.is_overwritten(object, key) {
            return value;
        }
        let inherited = self.take_part(key, object.flow);
        value.with_flow(self.values.sets.union(value.flow, inherited))
    }

    /// An input that nothing else has flowed into. Its parts are inputs of their own, and the
    /// caller, which knows what flows into the whole, passes that on to them.
    fn is_as_given(&self, value: Value) -> bool {
        let Some(state) = value.flow.only() else { return false };
        let is_given = |&object: &ObjectId| {
            self.objects[object].provenance == Provenance::Input
                && self.objects[object].own_inflow == Some(state)
        };
        matches!(self.graph.states[state as usize].kind, StateKind::FormalIn(_))
            && self.values.objects(value).iter().any(is_given)
    }

    pub(in crate::interpret) fn take_part(&mut self, key: Key, whole: Set) -> Set {
        let filter = match key {
            Key::Name(name) if !self.catalog.is_content_field(name) => Filter::Member,
            Key::Keys => Filter::KeyOf,
            _ => Filter::Element,
        };
        self.filter(filter, whole)
    }

    fn is_overwritten(&self, value: Value, key: Key) -> bool {
        let Some(Shape::Object(object)) = self.values.only(value) else { return false };
        let slot = self.heap.slot(object, key).filter(|slot| slot.is_definite);
        self.objects[object].is_lazy()
            && slot.is_some_and(|slot| self.linked_child(object, slot.key, slot.value).is_none())
    }

    /// The object in `value` that is what `parent` held under `key` all along.
    pub(in crate::interpret) fn linked_child(
        &self,
        parent: ObjectId,
        key: Key,
        value: Value,
    ) -> Option<ObjectId> {
        self.values
            .objects(value)
            .into_iter()
            .find(|&child| self.objects[child].origin == Origin::Child(parent, key))
    }

    /// What is under `key`. Empty where the object is known to have nothing there.
    pub(in crate::interpret) fn load(&mut self, object: Value, key: Key, how: How) -> Value {
        let (mut result, object) = match (key, how) {
            (Key::Name(name), How::Path) => (Value::NONE, self.promoted(object, name)),
            _ => (Value::NONE, object),
        };
        for shape in self.values.shapes(object) {
            let found = match shape {
                Shape::Object(each) => self.load_object(each, object.flow, key, how),
                Shape::Atom(atom) => self.load_atom(atom, key, how),
                Shape::Extends(_) => self.unknown(),
                Shape::Depends(_) => Value::NONE,
            };
            result = self.values.join(result, found);
        }
        self.thin(result)
    }

    /// Runs `work`, which may call the project's code, if that is called for.
    pub(super) fn implicitly(
        &mut self,
        how: How,
        work: impl FnOnce(&mut Self) -> Option<Value>,
    ) -> Option<Value> {
        if how == How::Path { self.on_behalf(work) } else { work(self) }
    }

    fn load_atom(&mut self, atom: Atom, key: Key, how: How) -> Value {
        match (atom, key) {
            (Atom::Const(Const::Null | Const::Falsy), _)
            | (Atom::Const(Const::Other), Key::Name(_)) => Value::NONE,
            (Atom::Const(Const::Str(text)), Key::Index(index @ 0..))
                if how == How::Item
                    && text.is_ascii()
                    && let Some(character) = text.get(index as usize..=index as usize) =>
            {
                self.constant(Const::Str(Name::new(character)))
            }
            (Atom::Module(module), Key::Name(name)) => {
                self.member(self.program.module_member(module, name))
            }
            (Atom::Class(class), Key::Name(name)) if how != How::Item => {
                self.class_attribute(class, name)
            }
            (Atom::Function(function), Key::Name(name))
                if let Some(attribute) =
                    self.program.variable(Namespace::Function(function), name) =>
            {
                self.variable(attribute)
            }
            (Atom::External(_), Key::Name(name))
                if self.language.intrinsic(name) == Some(Intrinsic::MainExport) =>
            {
                self.values.atom(atom)
            }
            // A generic class applied to its arguments.
            (Atom::Class(_), _) if how == How::Item => self.values.atom(atom),
            (Atom::External(library), Key::Name(name)) if how != How::Item => {
                let member = self.library_member(library, name);
                self.values.atom(Atom::External(member))
            }
            // A pack gives the type of what `a.b` holds under any key the alias `a.b.?`.
            (Atom::External(library), _) if how == How::Item => {
                let item = self.library_member(library, name!("?"));
                self.opaque(Some(item).filter(|item| !item.ends_with('?')))
            }
            (Atom::Const(_) | Atom::Clean | Atom::Number | Atom::Boolean, Key::Name(name))
                if how == How::Attribute =>
            {
                let text = self.values.atom(atom);
                self.bound_method(text, name)
            }
            (Atom::Const(_) | Atom::Clean | Atom::Number | Atom::Boolean, _) => {
                self.values.atom(Atom::Clean)
            }
            _ => self.opaque(None),
        }
    }

    fn class_attribute(&mut self, class: ClassId, name: Name) -> Value {
        match self.program.class_member(class, name, None) {
            Some(member) if member.method == Some(FunctionKind::OnClass) => {
                let class = self.values.atom(Atom::Class(class));
                self.bound_method(class, name)
            }
            Some(member) => self.variable(member),
            None => match self.traits(class).library_bases.first() {
                Some(&base) => {
                    self.load_atom(Atom::External(base), Key::Name(name), How::Attribute)
                }
                None => self.shared_variable(Namespace::Class(class), name),
            },
        }
    }

    pub(in crate::interpret) fn bound_method(&mut self, receiver: Value, name: Name) -> Value {
        let method = self.allocate(Some(Type::Method(name)));
        self.initialize(method, Key::Receiver, receiver);
        Value::of(method)
    }

    /// `flow` is that of the value which the object came in, for when it becomes a receiver.
    fn load_object(&mut self, object: ObjectId, flow: Set, key: Key, how: How) -> Value {
        let this = Value::of(object).with_flow(flow);
        match key {
            Key::Each => return self.iterate(object, this, how),
            Key::Keys => return self.load_keys(object, how),
            Key::Name(name)
                if how == How::Attribute && self.objects[object].collection().is_some() =>
            {
                return self.bound_method(this, name);
            }
            _ => {}
        }
        let key = self.absolute(object, key);
        let (mut result, is_settled) = self.written(object, key, how);
        // Where an attribute was deleted, the class answers again.
        let is_class_member = |class| matches!(key, Key::Name(name) if self.program.class_member(class, name, None).is_some());
        if is_settled
            && !(result.is_none() && self.objects[object].class().is_some_and(is_class_member))
        {
            return result;
        }
        let mut is_field = true;
        if let (Key::Name(name), true) = (key, how != How::Item) {
            for (class, exact) in self.objects[object].classes() {
                let (found, may_be_field) =
                    self.instance_attribute(this, class, exact || how == How::Path, name, how);
                (result, is_field) = (self.values.join(result, found), may_be_field);
            }
        }
        if is_field && self.objects[object].is_lazy() {
            let child = self.child(object, key, how == How::Path);
            result = self.values.join(result, child);
        }
        if result.is_none() { self.missing(this, object, key, how) } else { result }
    }

    /// A position from the end, as one from the start if the length is known.
    pub(in crate::interpret) fn absolute(&self, object: ObjectId, key: Key) -> Key {
        match (key, self.heap.length(object)) {
            (Key::Index(index), Some(length)) if index < 0 => Key::Index(index + length as i32),
            (Key::Index(index), None)
                if index < 0
                    && !self.objects[object].is_lazy()
                    && !self.objects[object].is_map() =>
            {
                Key::Any
            }
            _ => key,
        }
    }

    /// What the heap has under `key`, and whether that is the whole answer.
    pub(super) fn written(&mut self, object: ObjectId, key: Key, how: How) -> (Value, bool) {
        let Some(fields) = self.heap.get(object).cloned() else { return (Value::NONE, false) };
        if let Some(slot) = fields.slot(key).filter(|slot| slot.is_definite) {
            return (self.as_of_now(object, slot.value), true);
        }
        let mut result = Value::NONE;
        for slot in &fields.slots {
            // An object of unknown kind that is written to by key is taken for a map.
            let is_map_value =
                (slot.key, key) == (Key::Any, Key::Each) && !self.objects[object].is_sequence();
            if slot.key == Key::Base {
                let inherited = self.load_base(slot.value, key, how);
                result = self.values.join(result, inherited);
            } else if slot.key.overlaps(key) && !is_map_value {
                result = self.values.join(result, slot.value);
            }
        }
        (self.as_of_now(object, result), false)
    }

    /// A flag in an object that others can reach may have been flipped by a thread or a callback,
    /// so it decides no branch.
    fn as_of_now(&mut self, object: ObjectId, value: Value) -> Value {
        let info = &self.objects[object];
        let is_private = !info.is_lazy() && !info.is_disturbed && !info.is_code();
        let is_flag = |constant: &Const| !matches!(constant, Const::Str(text) if !text.is_empty());
        if is_private || !self.constants(value).is_some_and(|all| all.iter().any(is_flag)) {
            return value;
        }
        let vague = self.values.atom(Atom::Clean);
        self.values.union(value, vague)
    }

    /// Reads from the objects that a copy was made of, as they were then.
    pub(in crate::interpret) fn load_base(&mut self, base: Value, key: Key, how: How) -> Value {
        let mut result =
            Value::NONE.with_flow(self.within("base", |this| this.take_part(key, base.flow)));
        for shape in self.values.shapes(base) {
            let found = match shape {
                Shape::Object(object) if self.objects[object].is_lazy() => {
                    self.child(object, key, how == How::Path)
                }
                _ => self.opaque(None),
            };
            result = self.values.join(result, found);
        }
        result
    }

    /// What the class supplies for `name`, and whether the instance may have a field as well.
    fn instance_attribute(
        &mut self,
        this: Value,
        class: ClassId,
        exact: bool,
        name: Name,
        how: How,
    ) -> (Value, bool) {
        let mut members = self.candidates(class, exact, name);
        if members.is_empty() || self.traits(class).declares(name) {
            return (Value::NONE, true);
        }
        if members.len() > 1 {
            self.demand(this, Need::Method(name));
        }
        let mut is_field = self.program.class_member(class, name, None).is_none();
        let is_uncertain = members.len() > 1;
        let mut result = self.read_virtual(class, &mut members, this).unwrap_or_default();
        if members.len() > limits::OVERRIDES {
            // The field stands in for the rest.
            self.solver.counters.reach(Bound::Overrides);
            members.truncate(limits::OVERRIDES);
            is_field = true;
        }
        for member in members.iter().copied() {
            let runs_code = member.method == Some(FunctionKind::Getter)
                || self.is_descriptor(member, Protocol::ReadDescriptor);
            let found = self.uncertainly(is_uncertain, |interpreter| {
                let how = if runs_code { how } else { How::Attribute };
                interpreter.implicitly(how, |interpreter| {
                    Some(interpreter.member_of_instance(this, member))
                })
            });
            is_field |= found.is_none() || member.method.is_none() && !runs_code;
            result = self.values.join(result, found.unwrap_or_default());
        }
        (result, is_field)
    }

    pub(in crate::interpret) fn is_descriptor(
        &self,
        member: &Variable,
        protocol: Protocol,
    ) -> bool {
        self.program.known(member).iter().any(|known| {
            matches!(*known, Known::Object(Type::Instance { class, .. }, _) if self.protocol_method(class, protocol).is_some())
        })
    }

    pub(in crate::interpret) fn member_of_instance(
        &mut self,
        this: Value,
        member: &'e Variable,
    ) -> Value {
        match member.method {
            Some(FunctionKind::Getter) => self.call_member(member, this, &Arguments::default()),
            Some(FunctionKind::Static) => self.variable(member),
            Some(_) => self.bound_method(this, member.name),
            None => {
                let (value, class) = (self.variable(member), self.unknown());
                let computed = self.call_protocol(value, Protocol::ReadDescriptor, &[this, class]);
                computed.unwrap_or(value)
            }
        }
    }

    /// The last resorts for a key that an object made here does not have.
    fn missing(&mut self, this: Value, object: ObjectId, key: Key, how: How) -> Value {
        let (Some(class), Key::Name(name)) = (self.objects[object].class(), key) else {
            return match (self.objects[object].types.first(), key) {
                (Some(&(Type::External(ty), _)), Key::Name(name)) if how == How::Attribute => {
                    let member = self.library_member(ty, name);
                    self.opaque(Some(member))
                }
                _ => Value::NONE,
            };
        };
        if self.language.has_zero_values()
            && let Some(zero) = self.zero_field(object, class, name)
        {
            return zero;
        }
        let spelled = self.constant(Const::Str(name));
        let computed = self.implicitly(how, |interpreter| {
            let mut call = |protocol| interpreter.call_protocol(this, protocol, &[spelled]);
            call(Protocol::MissingAttribute)
                .or_else(|| (how == How::Path).then(|| call(Protocol::GetItem))?)
        });
        if let Some(found) = computed {
            return found;
        }
        match self.traits(class).library_bases.first().filter(|_| how != How::Item) {
            Some(&base) => {
                let member = self.library_member(base, name);
                self.opaque(Some(member))
            }
            None => Value::NONE,
        }
    }
}
