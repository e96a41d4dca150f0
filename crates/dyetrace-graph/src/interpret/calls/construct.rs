//! Calling a class.

use dyetrace_ir::{Collection, Parameter, ParameterKind, Protocol, name};
use dyetrace_link::{Atom, ClassId, Key, Members, Namespace, Type};
use dyetrace_rules::Prints;

use super::Arguments;
use crate::StateKind;
use crate::interpret::Interpreter;
use crate::interpret::sinks::SinkCall;
use crate::interpret::state::{ObjectId, Provenance, Shape, Value};
use crate::summary::Types;

impl Interpreter<'_, '_> {
    pub(super) fn construct(&mut self, class: ClassId, arguments: &Arguments) -> Value {
        let name = self.program.classes[class].name;
        let facts = self.call_facts(name);
        self.record_sinks(&facts.sinks, SinkCall { callee: name, receiver: None, arguments });
        let made = self.make(class, arguments);
        let is_own = |this: &Self, object: ObjectId| {
            this.objects[object]
                .class()
                .is_some_and(|made| this.program.classes[made].mro.contains(&class))
        };
        let own: Vec<Shape> = self
            .values
            .objects(made)
            .into_iter()
            .filter(|&each| is_own(self, each))
            .map(Shape::Object)
            .collect();
        if !own.is_empty() {
            let instance = self.values.any_of(own);
            self.certainly(|this| this.run_initializer(class, instance, arguments));
        }
        // A zero value is made of nothing, whatever its name says that it hides.
        if self.language.has_zero_values() && arguments.is_empty() {
            return made;
        }
        self.finish_call(made, name, None, &facts)
    }

    fn make(&mut self, class: ClassId, arguments: &Arguments) -> Value {
        if let Some(allocator) = self.protocol_method(class, Protocol::Allocate) {
            let this = self.values.atom(Atom::Class(class));
            let made = self.within("allocator", |interpreter| {
                interpreter.call_method(this, allocator, &arguments.after(Some(this)))
            });
            if self
                .values
                .objects(made)
                .iter()
                .any(|&object| self.objects[object].class().is_some())
            {
                return made;
            }
        }
        Value::of(self.instance(class))
    }

    pub(super) fn instance(&mut self, class: ClassId) -> ObjectId {
        let provenance =
            if self.traits(class).is_opaque { Provenance::Opaque } else { Provenance::Local };
        self.allocate_as(
            provenance,
            Types::from_elem((Type::Instance { class, exact: true }, Members::default()), 1),
        )
    }

    pub(super) fn run_initializer(
        &mut self,
        class: ClassId,
        instance: Value,
        arguments: &Arguments,
    ) {
        let traits = self.traits(class);
        if traits.prints == Some(Prints::Arguments) {
            let given = self.sequence(Collection::Tuple, &arguments.positional);
            self.extend(given, arguments.rest.unwrap_or_default());
            self.store(instance, Key::Name(name!("args")), given, true);
        }
        let Some(&name) = self.language.protocol(Protocol::Initialize).first() else { return };
        let name = self.language.method(name, arguments.positional.len());
        let written =
            self.program.class_member(class, name, None).filter(|member| match member.namespace {
                // A record's generated initializer hides that of a plain base.
                Namespace::Class(owner) => !traits.is_record || self.traits(owner).is_record,
                _ => true,
            });
        if let Some(initializer) = written {
            self.call_member(initializer, instance, arguments);
        } else if traits.is_record {
            self.fill_record(class, instance, arguments);
            self.call_protocol(instance, Protocol::AfterInitialize, &[]);
        } else if !traits.library_bases.is_empty() && traits.prints != Some(Prints::Arguments) {
            self.call_method(instance, name, arguments);
        }
    }

    /// Binds the arguments to the declared fields, as a generated initializer does.
    fn fill_record(&mut self, class: ClassId, instance: Value, arguments: &Arguments) {
        let fields = &self.traits(class).fields;
        let parameter = |name, kind| Parameter { name, kind, declared: None, default: None };
        let mut parameters: Vec<Parameter> =
            fields.iter().map(|field| parameter(field.name, ParameterKind::Ordinary)).collect();
        for (index, field) in fields.iter().enumerate() {
            let (mut value, is_given) = self.bind(&parameters, index, arguments);
            value = self.within(index, |this| {
                if value.is_none() {
                    return this.field_default(class, field.name);
                }
                if !is_given {
                    let default = this.field_default(class, field.name);
                    value = this.values.union(value, default);
                }
                let value = this.stepped(StateKind::Stored, value);
                this.name_stored(value, instance, field.name)
            });
            self.store(instance, Key::Name(field.name), value, true);
        }
        // Fields that a library base declares.
        parameters.push(parameter(name!("others"), ParameterKind::KeywordRest));
        let is_declared = |name| fields.iter().any(|field| field.name == name);
        if arguments.keywords.iter().any(|keyword| !is_declared(keyword.0)) {
            let explicit =
                Arguments { keywords: arguments.keywords.clone(), ..Arguments::default() };
            let (others, _) = self.bind(&parameters, fields.len(), &explicit);
            self.extend(instance, others);
        }
    }

    /// A literal default is itself. Any other may be a factory, so it stands for a fresh object
    /// that holds nothing yet.
    fn field_default(&mut self, class: ClassId, name: dyetrace_ir::Name) -> Value {
        let default =
            self.program.class_member(class, name, None).map(|member| self.variable(member));
        match default {
            Some(default) if self.values.objects(default).is_empty() => default,
            _ => {
                let types =
                    self.field_hints(class, name).into_iter().filter_map(|known| match known {
                        dyetrace_link::Known::Object(ty, members) => Some((ty, members)),
                        dyetrace_link::Known::Atom(_) => None,
                    });
                let types = types.collect();
                Value::of(self.allocate_as(Provenance::Local, types))
            }
        }
    }
}
