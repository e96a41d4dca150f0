//! Functions whose receiver or first arguments are given apart from the call.

use dyetrace_ir::{ArgumentKind, Intrinsic, Name, Protocol};
use dyetrace_link::{Atom, Key, Type};

use super::Arguments;
use super::resolve::{Target, Targets};
use crate::interpret::Interpreter;
use crate::interpret::memory::How;
use crate::interpret::state::{ObjectId, Shape, Value};
use crate::summary::Need;

impl Interpreter<'_, '_> {
    /// `f.call(…)`, `f.apply(…)` and `f.bind(…)`. `None` for an ordinary method.
    pub(super) fn call_reflectively(
        &mut self,
        callee: Value,
        name: Name,
        given: &Arguments,
    ) -> Option<Value> {
        let intrinsic = self.language.intrinsic(name)?;
        if !matches!(intrinsic, Intrinsic::Invoke | Intrinsic::InvokeSpread | Intrinsic::Bind)
            || self.has_own_method(callee, name)
        {
            return None;
        }
        let receiver = self.positional(given, 0);
        let positional = given.positional.iter().skip(1).copied().collect();
        let rest = Arguments { positional, ..given.clone() };
        let result = match intrinsic {
            Intrinsic::Invoke => self.invoke(callee, receiver, &rest),
            Intrinsic::InvokeSpread => {
                let sequence = self.positional(given, 1);
                self.invoke(callee, receiver, &self.spread(sequence))
            }
            _ => self.bind_receiver(callee, receiver, &rest.positional),
        };
        if self.program.is_defined(name) {
            self.demand(callee, Need::Method(name));
        }
        Some(result)
    }

    fn has_own_method(&mut self, value: Value, name: Name) -> bool {
        let defines = |class| self.program.class_member(class, name, None).is_some();
        let has = |shape| match shape {
            Shape::Atom(Atom::Module(_)) => true,
            Shape::Atom(Atom::Class(class)) => defines(class),
            Shape::Object(object) => {
                let info = &self.objects[object];
                let is_instance =
                    |class| defines(class) || !self.program.class(class).is_structural;
                info.is_record() || info.class().is_some_and(is_instance)
            }
            _ => false,
        };
        self.values.shapes(value).into_iter().any(has) || self.has_modelled_method(value, name)
    }

    pub(super) fn invoke(
        &mut self,
        callee: Value,
        receiver: Value,
        arguments: &Arguments,
    ) -> Value {
        let mut targets = Targets::default();
        self.resolve_value(callee, Some(receiver), &mut targets);
        // `log.call(null, x)` leaves the receiver as it is.
        let is_given = !self.values.objects(receiver).is_empty() || !receiver.flow.is_empty();
        let mut initialized = None;
        for (target, own_receiver) in std::mem::take(&mut targets.list) {
            match target {
                _ if !is_given => targets.list.push((target, own_receiver)),
                // How a constructor function runs that of its base.
                Target::Class(class) => {
                    self.within(target, |this| this.run_initializer(class, receiver, arguments));
                    initialized = Some(receiver);
                }
                Target::Library { name, method: None }
                    if let Some(method) = self.base_initializer(receiver, name) =>
                {
                    let name = self.library_member(name, method);
                    targets
                        .list
                        .push((Target::Library { name, method: Some(method) }, Some(receiver)));
                }
                Target::Library { name, method: None } => {
                    let method = Some(Name::new(name.last_segment()));
                    targets.list.push((Target::Library { name, method }, Some(receiver)));
                }
                _ => targets.list.push((target, Some(receiver))),
            }
        }
        match initialized {
            Some(instance) if targets.list.is_empty() => instance,
            _ => self.dispatch(targets, Some(callee), None, arguments),
        }
    }

    /// The initializer's name, if the instance's class extends this library class.
    fn base_initializer(&self, instance: Value, base: Name) -> Option<Name> {
        let mut classes =
            self.values.objects(instance).into_iter().filter_map(|each| self.objects[each].class());
        let extends =
            classes.any(|class| self.program.classes[class].external_bases.contains(&base));
        self.language.protocol(Protocol::Initialize).first().copied().filter(|_| extends)
    }

    fn bind_receiver(&mut self, callee: Value, receiver: Value, first: &[Value]) -> Value {
        // A library's function keeps its name, and a method that was read may have this receiver.
        let is_bound = |shape| match shape {
            Shape::Atom(atom) => matches!(atom, Atom::External(_)),
            Shape::Object(object) => match self.objects[object].types[..] {
                [(Type::External(_), _)] => true,
                [(Type::Method(_), _)] => self
                    .heap
                    .slot(object, Key::Receiver)
                    .is_some_and(|slot| slot.value.shapes == receiver.shapes),
                _ => false,
            },
            _ => false,
        };
        if first.is_empty() && self.values.shapes(callee).into_iter().all(is_bound) {
            return callee;
        }
        self.partial(Type::Bound, callee, first, receiver)
    }

    /// `also` is the keywords of a [`Type::Partial`], or the receiver of a [`Type::Bound`].
    pub(super) fn partial(
        &mut self,
        kind: fn(u8) -> Type,
        callee: Value,
        positional: &[Value],
        also: Value,
    ) -> Value {
        let positional = &positional[..positional.len().min(u8::MAX.into())];
        let partial = self.allocate(Some(kind(positional.len() as u8)));
        self.initialize(partial, Key::Callee, callee);
        self.initialize(partial, Key::Receiver, also);
        for (index, &value) in positional.iter().enumerate() {
            self.initialize(partial, Key::Index(index as i32), value);
        }
        Value::of(partial)
    }

    pub(super) fn call_partial(&mut self, partial: ObjectId, given: &Arguments) -> Value {
        let this = Value::of(partial);
        let kind = self.objects[partial].type_list().find_map(|ty| match ty {
            Type::Partial(count) => Some((count, false)),
            Type::Bound(count) => Some((count, true)),
            _ => None,
        });
        let (count, has_receiver) = kind.unwrap_or_default();
        let mut arguments = given.clone();
        for index in 0..count {
            let value = self.load(this, Key::Index(index.into()), How::Path);
            arguments.positional.insert(index.into(), value);
        }
        let [callee, also] =
            [Key::Callee, Key::Receiver].map(|key| self.load(this, key, How::Path));
        if has_receiver {
            return self.invoke(callee, also, &arguments);
        }
        if !also.is_none() {
            self.add_argument(&mut arguments, ArgumentKind::SpreadKeywords, also);
        }
        self.call_value(callee, &arguments)
    }
}
