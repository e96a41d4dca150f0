//! Calling and throwing a class.

use dyetrace_ir::{Parameter, ParameterKind, Protocol};
use dyetrace_link::ClassId;

use super::Solver;
use super::arguments::Arguments;
use super::calls::{Call, CallId};
use super::heap::Key;
use super::nodes::NodeId;
use super::rules::Cause;
use super::values::{Kind, Value, ValueId};
use crate::EdgeKind;

impl Solver<'_> {
    pub(super) fn construct(&mut self, at: Cause, id: CallId, class: ClassId) {
        let (call, program) = (self.calls.all[id].clone(), self.program);
        let (at, language) = (at.through(EdgeKind::Call), self.language(at));
        let arity = call.arguments.positional.len();
        let defined = |protocol| {
            let mut names =
                language.protocol(protocol).iter().map(|&name| language.method(name, arity));
            names.find(|&name| program.class_member(class, name, None).is_some())
        };
        let (this, ignored) = (self.fixed(Value::Class(class)), self.temporary());
        // How a constructor function runs that of its base.
        if let (Some(_), Some(name)) = (call.receiver, defined(Protocol::Initialize)) {
            return self.call_method(at, this, name, Call { out: ignored, ..call });
        }
        let instance = self.make(at, 0, Kind::Instance(class));
        let mut made = self.only(instance);
        if let Some(name) = defined(Protocol::Allocate) {
            made = self.temporary();
            self.add(made, instance);
            self.call_method(at, this, name, Call::new(call.arguments.after(&[this]), made));
        }
        self.flow(made, call.out);

        let info = &program.classes[class];
        let is_written = defined(Protocol::Initialize).is_some()
            || info.mro.iter().any(|&owner| self.computed_bases(owner).is_some());
        if !is_written {
            self.fill_fields(at, instance, class, &call.arguments);
            self.call_protocol(at, instance, Protocol::AfterInitialize, &[], ignored);
        }
        if let Some(&name) = language.protocol(Protocol::Initialize).first()
            && (is_written
                || !info.external_bases.is_empty() && program.class(class).fields.is_empty())
        {
            self.call_method(
                at,
                made,
                language.method(name, arity),
                Call { out: ignored, is_decorator: false, ..call },
            );
        }
    }

    /// Binds the arguments to the declared fields, as a generated initializer does.
    fn fill_fields(&mut self, at: Cause, instance: ValueId, class: ClassId, given: &Arguments) {
        for (position, (_, field)) in self.program.fields(class).into_iter().enumerate() {
            let kind = ParameterKind::Ordinary;
            let parameter = Parameter { name: field.name, kind, declared: None, default: None };
            let (values, is_sure) = self.given_to(at, &parameter, position, given);
            for value in values {
                self.store(instance, Key::Name(field.name), value);
                self.store(instance, Key::at(position as i64), value);
            }
            // Its default may come from a factory.
            if !is_sure && field.declared.is_some() {
                let cell = self.cell(instance, Key::Name(field.name));
                self.add_declared_field(class, field.name, cell);
            }
        }
    }

    pub(super) fn instantiate(&mut self, at: Cause, class: ValueId, part: u16, out: NodeId) {
        match self.value(class) {
            Value::Class(class) => {
                let instance = self.make(at, part, Kind::Instance(class));
                self.add(out, instance);
            }
            _ => self.put(out, Value::Unknown),
        }
    }

    pub(super) fn class_of(&mut self, object: ValueId, out: NodeId) {
        let class = self.value(object).class();
        self.put(out, class.map_or(Value::Unknown, Value::Class));
    }

    pub(super) fn throw(&mut self, at: Cause, value: ValueId) {
        let thrown = self.thrown(at.activation);
        match self.value(value) {
            Value::Class(_) => {
                let class = self.only(value);
                self.call_with(at.through(EdgeKind::Implicit), class, &[], thrown);
            }
            Value::Object(..) | Value::AnyInstance(_) | Value::Closure(..) => {
                self.add(thrown, value)
            }
            // A handler is ready for anything else.
            _ => {}
        }
    }
}
