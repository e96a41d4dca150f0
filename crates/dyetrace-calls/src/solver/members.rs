//! The members of classes: where they are found, and who reads them.

use std::rc::Rc;

use dyetrace_ir::{Const, FunctionKind, Name, Op, Protocol};
use dyetrace_link::{ClassId, Known, Namespace, Type, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Solver;
use super::heap::Key;
use super::nodes::NodeId;
use super::protocols::is_protocol;
use super::reads::How;
use super::rules::{Cause, Rule};
use super::values::{Value, ValueId};
use crate::EdgeKind;

#[derive(Clone, Copy)]
struct Found {
    owner: ClassId,
    kind: Option<FunctionKind>,
    /// The subclass that answers with it, if it is an override.
    below: Option<ClassId>,
    may_intercept_writes: bool,
}

struct Lookup {
    members: SmallVec<[Found; 1]>,
    is_field: bool,
}

#[derive(Default)]
pub(super) struct Lookups {
    /// By class, name, the class to start after, and whether subclasses count.
    known: FxHashMap<(ClassId, Name, Option<ClassId>, bool), Rc<Lookup>>,
    bases: FxHashMap<ClassId, Option<NodeId>>,
    pub asked_names: FxHashSet<Name>,
}

impl Solver<'_> {
    fn lookup(
        &mut self,
        class: ClassId,
        name: Name,
        after: Option<ClassId>,
        is_any: bool,
    ) -> Rc<Lookup> {
        let (program, steps) = (self.program, &mut self.effort.steps);
        let lookup = self.lookups.known.entry((class, name, after, is_any)).or_insert_with(|| {
            let below = if is_any { &program.classes[class].descendants[..] } else { &[] };
            *steps += below.len() / 8;
            let mut members = SmallVec::<[Found; 1]>::new();
            for below in std::iter::once(None).chain(below.iter().copied().map(Some)) {
                if let Some(&Variable {
                    namespace: Namespace::Class(owner), method, setter, ..
                }) = program.class_member(below.unwrap_or(class), name, after)
                    && members.iter().all(|found| found.owner != owner)
                {
                    // Subclasses that inherit it lie below its owner, or else below `class`.
                    let below = below.map(|_| {
                        if program.classes[owner].mro.contains(&class) { owner } else { class }
                    });
                    let may_intercept_writes = setter.is_some() || method.is_none();
                    members.push(Found { owner, kind: method, below, may_intercept_writes });
                }
            }
            Rc::new(Lookup { members, is_field: program.has_field(class, name) })
        });
        lookup.clone()
    }

    fn member_cell(&mut self, owner: ClassId, name: Name) -> NodeId {
        let owner = self.intern(Value::Class(owner));
        self.cell(owner, Key::Name(name))
    }

    /// An attribute of a class or of an instance.
    pub(super) fn read_member(
        &mut self,
        at: Cause,
        (id, class): (ValueId, ClassId),
        name: Name,
        (after, is_called): (Option<ClassId>, bool),
        out: NodeId,
    ) {
        let value = self.value(id);
        if let Some(field) =
            value.class().and_then(|class| self.program.promoting_field(class, name))
        {
            let (at, embedded) = (at.through(EdgeKind::Call), self.temporary());
            self.read_member(at, (id, class), field, (None, false), embedded);
            self.read(at, embedded, Key::Name(name), How::Attribute { after, is_called }, out);
            // A store to a promoted field stays with the outer object.
            return self.read_field(at, id, Key::Name(name), is_called, out);
        }
        let lookup = self.lookup(class, name, after, matches!(value, Value::AnyInstance(_)));
        for found in &lookup.members {
            let receiver = found.below.map_or(id, |below| self.intern(Value::AnyInstance(below)));
            let cell = self.member_cell(found.owner, name);
            self.derive(out, cell, at, Rule::Bind { receiver, kind: found.kind, is_called, out });
        }
        let is_member = lookup.members.first().is_some_and(|found| found.below.is_none());
        let is_instance = value.class().is_some() && after.is_none();
        if is_instance && (!is_member || lookup.is_field || self.index.stored.contains(&name)) {
            self.read_field(at, id, Key::Name(name), is_called, out);
        }
        if is_instance && lookup.is_field && self.language(at).has_zero_values() {
            self.add_zero_value(class, name, out);
        }
        if is_member || is_instance && lookup.is_field {
            return;
        }
        let info = &self.program.classes[class];
        let skipped = after.and_then(|after| info.mro.iter().position(|&each| each == after));
        for &owner in &info.mro[skipped.unwrap_or(0)..] {
            if after.is_none() && self.index.stored.contains(&name) {
                let cell = self.member_cell(owner, name);
                self.derive(out, cell, at, Rule::Bind { receiver: id, kind: None, is_called, out });
            }
            self.search_computed_bases(at, owner, id, name, is_called, out);
        }
        if is_instance {
            // A name that the project spells out elsewhere is seldom also a computed one.
            if !self.index.stored.contains(&name) && !self.program.is_defined(name) {
                self.read_field(at, id, Key::Any, is_called, out);
            }
            let name = self.fixed(Value::Const(Const::Str(name)));
            self.call_protocol(at, id, Protocol::MissingAttribute, &[name], out);
        }
        let catalog = self.graph.catalog;
        let is_inert = |base: &&Name| catalog.type_facts(**base).is_some_and(|facts| facts.inert);
        match info.external_bases.iter().find(|base| !is_inert(base)) {
            _ if !lookup.members.is_empty() => {}
            Some(&base) => self.read_library(id, base, name, is_called, out),
            None if after.is_some() => {
                self.read_library(id, self.language(at).root_type(), name, is_called, out);
            }
            None if matches!(value, Value::AnyInstance(_)) => self.put(out, Value::Unknown),
            None if is_called => self.read_universal_method(id, name, out),
            None => {}
        }
    }

    /// A struct within a struct is there without being made.
    fn add_zero_value(&mut self, class: ClassId, field: Name, out: NodeId) {
        for known in self.program.field_hints(class, field) {
            match known {
                Known::Object(Type::Instance { class, .. }, _)
                    if !self.program.class(class).is_structural =>
                {
                    self.put(out, Value::AnyInstance(class))
                }
                Known::Object(Type::External(name), _) => self.put(out, Value::Library(name)),
                _ => {}
            }
        }
    }

    /// A base that is a parameter or the result of a call, as with mixins.
    pub(super) fn search_computed_bases(
        &mut self,
        at: Cause,
        class: ClassId,
        receiver: ValueId,
        name: Name,
        is_called: bool,
        out: NodeId,
    ) {
        if let Some(bases) = self.computed_bases(class) {
            self.demand(bases);
            self.on(
                bases,
                at.through(EdgeKind::Call),
                Rule::Inherited { class, receiver, name, is_called, out },
            );
        }
    }

    pub(super) fn computed_bases(&mut self, class: ClassId) -> Option<NodeId> {
        if let Some(&known) = self.lookups.bases.get(&class) {
            return known;
        }
        let mut node = None;
        if let Some(site) = self.index.class_sites[class]
            && let code = self.program.function(site.function)
            && let Op::Class(_, bases) = &code.instrs[site.instr].op
        {
            for &base in bases {
                if crate::statics::named_operand(self.program, site.function, base).is_none() {
                    let into = *node.get_or_insert_with(|| self.temporary());
                    self.merge(site.function, base, into);
                }
            }
        }
        self.lookups.bases.insert(class, node);
        node
    }

    pub(super) fn read_computed_base(
        &mut self,
        at: Cause,
        (class, base): (ClassId, ValueId),
        receiver: ValueId,
        name: Name,
        is_called: bool,
        out: NodeId,
    ) {
        let classes = &self.program.classes;
        let Value::Class(base) = self.value(base) else { return self.lose_attribute(at, name) };
        if classes[class].mro.contains(&base) {
            return;
        }
        match self.lookup(base, name, None, false).members.first() {
            Some(found) => {
                let cell = self.member_cell(found.owner, name);
                self.derive(
                    out,
                    cell,
                    at,
                    Rule::Bind { receiver, kind: found.kind, is_called, out },
                );
            }
            None => classes[base].mro.iter().for_each(|&owner| {
                self.search_computed_bases(at, owner, receiver, name, is_called, out);
            }),
        }
    }

    /// Calls any setter or descriptor that a store to this attribute goes through.
    pub(super) fn intercept_write(&mut self, at: Cause, id: ValueId, name: Name, value: NodeId) {
        let (object, rule) = (self.value(id), Rule::Assign { receiver: id, value });
        if let Some(class) = object.class() {
            let lookup = self.lookup(class, name, None, matches!(object, Value::AnyInstance(_)));
            for found in lookup.members.iter().filter(|found| found.may_intercept_writes) {
                let cell = self.member_cell(found.owner, name);
                self.insist(at, cell, rule);
            }
        }
    }

    /// The sites that may read a member of a class: those that name it and, where the language or a
    /// library's base may call it, those that have the class or an instance.
    pub(super) fn find_member_readers(&mut self, class: ClassId, name: Name) {
        let (index, info) = (self.index, &self.program.classes[class]);
        if self.lookups.asked_names.insert(name) {
            index.mentions.get(&name).into_iter().flatten().for_each(|&site| self.ask(site));
        }
        for owner in info.mro.iter().chain(&info.descendants) {
            index
                .computed_callees
                .get(owner)
                .into_iter()
                .flatten()
                .for_each(|&site| self.ask(site));
        }
        let language = self.program.modules[info.module].language;
        if !is_protocol(language, name)
            && !info.external_bases.iter().any(|&base| self.program.library().knows_within(base))
        {
            return;
        }
        let is_constructing = [Protocol::Allocate, Protocol::Initialize, Protocol::AfterInitialize]
            .into_iter()
            .any(|protocol| language.protocol(protocol).contains(&name));
        for &class in std::iter::once(&class).chain(&info.descendants) {
            let values = [Value::Class(class), Value::AnyInstance(class)];
            for &value in &values[..if is_constructing { 1 } else { 2 }] {
                let value = self.intern(value);
                self.track(value);
            }
        }
    }

    /// The methods of a class's own family that name a field. A question that stays near has no
    /// other way to the rest of its readers either.
    pub(super) fn find_field_readers(&mut self, class: ClassId, name: Name) {
        let mentions = self.index.mentions.get(&name).map_or(&[][..], Vec::as_slice);
        self.effort.steps += mentions.len() / 16;
        if self.is_near() {
            self.lookups.asked_names.insert(name);
        }
        for &site in mentions {
            let own = self.program.functions[site.function].class;
            if self.is_near() || own.is_some_and(|own| self.are_related(class, own)) {
                self.ask(site);
            }
        }
    }

    pub(super) fn are_related(&self, a: ClassId, b: ClassId) -> bool {
        self.program.classes[a].mro.contains(&b) || self.program.classes[b].mro.contains(&a)
    }
}
