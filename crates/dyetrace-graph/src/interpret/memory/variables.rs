//! Variables that more than one function can see: globals, class attributes and captured ones.

use dyetrace_ir::{Const, FunctionIndex, Name};
use dyetrace_link::{Atom, FunctionId, Key, Known, Member, Namespace, Type, Variable};
use dyetrace_rules::Place;

use super::How;
use crate::interpret::Interpreter;
use crate::interpret::state::{Object, Origin, Provenance, Shape, Slot, Value};
use crate::summary::{Root, Types};
use crate::{SourceRole, StateKind};

impl Interpreter<'_, '_> {
    /// The object that holds the captured variables of `owner`, as this function sees it.
    pub(in crate::interpret) fn scope(&mut self, owner: FunctionId) -> Value {
        if owner != self.id {
            return self.input(Root::Scope(owner));
        }
        let types = Types::from_elem((Type::Frame, Default::default()), 1);
        let frame =
            Object::new(Origin::Site(dyetrace_ir::BlockId::new(0)), Provenance::Local, types);
        Value::of(self.intern(Self::FRAME, |_| frame))
    }

    pub(in crate::interpret) const FRAME: u64 = 1;

    /// The functions, classes and modules that a variable holds, if it only ever holds those.
    fn definitions_in(&mut self, variable: &Variable) -> Option<Value> {
        let is_fixed = |known: &Known| match *known {
            Known::Atom(atom @ Atom::External(_)) => {
                variable.is_import.then_some(Shape::Atom(atom))
            }
            Known::Atom(atom) => atom.is_definition().then_some(Shape::Atom(atom)),
            Known::Object(..) => None,
        };
        let shapes: Option<smallvec::SmallVec<[Shape; 2]>> =
            self.program.known(variable).iter().map(is_fixed).collect();
        // Of several definitions, the code that makes them knows which is current.
        let is_defining = variable.definitions.len() > 1
            && variable.definitions.iter().any(|site| site.function == self.id);
        shapes
            .filter(|shapes| !shapes.is_empty() && !is_defining)
            .map(|shapes| self.values.any_of(shapes))
    }

    pub(in crate::interpret) fn load_variable(
        &mut self,
        namespace: Namespace,
        name: Name,
    ) -> Value {
        let Namespace::Frame(owner) = namespace else {
            let member = self.global(name);
            let value = self.member(member);
            let Member::Atom(Atom::External(library)) = member else { return value };
            let known = self.solver.caches.field_sources.entry((library, library));
            let taints = known
                .or_insert_with(|| self.catalog.sources(Place::Field, library).collect())
                .clone();
            return self.mark(value, &taints, name, SourceRole::Field);
        };
        let variable = self.program.variable(namespace, name).filter(|_| owner != self.id);
        if let Some(fixed) = variable.and_then(|variable| self.definitions_in(variable)) {
            return fixed;
        }
        let scope = self.scope(owner);
        let value = self.load(scope, Key::Name(name), How::Item);
        if value.is_none() { self.opaque(None) } else { value }
    }

    pub(in crate::interpret) fn member(&mut self, member: Member<'_>) -> Value {
        match member {
            Member::Variable(variable) => self.variable(variable),
            Member::Atom(atom) => self.values.atom(atom),
        }
    }

    pub(in crate::interpret) fn variable(&mut self, variable: &Variable) -> Value {
        if let Some(fixed) = self.definitions_in(variable) {
            return fixed;
        }
        let root = self.root(Root::Shared(variable.namespace, variable.name));
        let Some(slot) = self.heap.slot(root, Key::Binding) else { return self.entry_value(root) };
        // Top-level code has finished before any function runs, unless it is the one that calls.
        let runs_meanwhile = |function: FunctionId| {
            function != self.id && self.program.functions[function].index != FunctionIndex::new(0)
        };
        if !slot.is_definite
            || variable.definitions.iter().any(|site| runs_meanwhile(site.function))
        {
            let shared = self.entry_value(root);
            return self.values.union(slot.value, shared);
        }
        // The variable is this function's alone, but other functions may change the object in it.
        let is_mutable = |&object: &_| !Object::is_code(&self.objects[object]);
        if variable.is_shared && self.values.objects(slot.value).iter().any(is_mutable) {
            return self.values.union(slot.value, Value::of(root));
        }
        slot.value
    }

    pub(in crate::interpret) fn shared_variable(
        &mut self,
        namespace: Namespace,
        name: Name,
    ) -> Value {
        match self.program.variable(namespace, name) {
            Some(variable) => self.variable(variable),
            None => self.input(Root::Shared(namespace, name)),
        }
    }

    /// `is_named` says that the value comes from a local variable of the same name.
    pub(in crate::interpret) fn store_variable(
        &mut self,
        namespace: Namespace,
        name: Name,
        mut value: Value,
        is_named: bool,
    ) {
        let is_own = |member| matches!(member, Member::Variable(v) if v.namespace == namespace && v.name == name);
        if matches!(namespace, Namespace::Module(_)) && !is_own(self.global(name)) {
            // An import: its users go straight to what it names.
            return;
        }
        if !is_named {
            value = self.stepped(StateKind::Assigned, value);
            value = self.name_variable(value, name.as_written(), SourceRole::Variable);
        }
        match namespace {
            Namespace::Frame(owner) => {
                let scope = self.scope(owner);
                self.store(scope, Key::Name(name), value, true);
            }
            _ => self.store_shared(namespace, name, value),
        }
    }

    /// A store in the body of a class that is being defined.
    pub(in crate::interpret) fn define_member(&mut self, class: Value, key: Value, value: Value) {
        let (Some(Shape::Atom(Atom::Class(id))), Some(Const::Str(name))) =
            (self.values.only(class), self.values.only_constant(key))
        else {
            return;
        };
        let mut value = self.stepped(StateKind::Stored, value);
        if !self.traits(id).declares(name) {
            value = self.name_variable(value, name, SourceRole::Variable);
        }
        self.store_shared(Namespace::Class(id), name, value);
    }

    pub(in crate::interpret) fn store_shared(
        &mut self,
        namespace: Namespace,
        name: Name,
        value: Value,
    ) {
        let variable = self.program.variable(namespace, name);
        let is_code = self.values.shapes(value).iter().all(|shape| {
            matches!(shape, Shape::Atom(Atom::External(_)))
                || matches!(shape, Shape::Atom(atom) if atom.is_definition())
        });
        if is_code && variable.is_some_and(|variable| self.definitions_in(variable).is_some()) {
            return;
        }
        let root = self.root(Root::Shared(namespace, name));
        if self.is_uncertain {
            self.add_to_slot(root, Key::Binding, value);
        } else {
            self.heap.fields_mut(root).set(Slot { key: Key::Binding, value, is_definite: true });
        }
        self.export_store(root, Key::Binding, value);
    }
}
