//! Reading an attribute, an item or an element.

use dyetrace_ir::{Collection, Const, Intrinsic, Name, Protocol};
use dyetrace_link::{ClassId, Namespace};

use super::Solver;
use super::heap::Key;
use super::nodes::{NodeId, Role};
use super::protocols::is_protocol;
use super::rules::{Cause, Rule};
use super::values::{Kind, Origin, Value, ValueId};
use crate::body::called_result;
use crate::limits;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum How {
    Attribute {
        after: Option<ClassId>,
        is_called: bool,
    },
    Item,
    /// An item that was just given this value.
    Stored(NodeId),
    /// An attribute or an item, as the key decides.
    Property,
    /// The n-th value that iteration yields.
    Position,
    Each,
    /// What an iterator yields.
    Next,
    /// What the object holds, whatever protocols its class defines.
    Content,
}

impl How {
    pub const ATTRIBUTE: Self = Self::Attribute { after: None, is_called: false };
    pub const METHOD: Self = Self::Attribute { after: None, is_called: true };
}

impl Solver<'_> {
    pub(super) fn read(&mut self, at: Cause, object: NodeId, key: Key, how: How, out: NodeId) {
        self.derive(out, object, at, Rule::Read { key, how, out });
    }

    pub(super) fn read_at(
        &mut self,
        at: Cause,
        object: NodeId,
        key: NodeId,
        how: How,
        out: NodeId,
    ) {
        if let Some(key) = self.fixed_key(key) {
            return self.read(at, object, key, how, out);
        }
        self.demand(key);
        self.on(key, at, Rule::ReadAt { object, how, out });
    }

    pub(super) fn fixed_key(&self, key: NodeId) -> Option<Key> {
        let node = &self.nodes[key];
        (node.role == Role::Fixed).then(|| Key::of(self.value(node.values[0])))
    }

    /// [`Self::read`], into a new node.
    pub(super) fn part(&mut self, at: Cause, object: NodeId, key: Key, how: How) -> NodeId {
        let out = self.temporary();
        self.read(at, object, key, how, out);
        out
    }

    pub(super) fn read_from(&mut self, at: Cause, id: ValueId, key: Key, how: How, out: NodeId) {
        let value = self.value(id);
        let is_collection = matches!(value, Value::Object(_, Kind::Collection(_)));
        match (how, key) {
            (How::Attribute { after, is_called }, Key::Name(name)) => {
                self.read_attribute(at, id, name, (after, is_called), out);
            }
            (How::Property, Key::Name(name)) => {
                let is_called = self.is_result_called(at);
                self.read_attribute(at, id, name, (None, is_called), out);
            }
            (How::Attribute { .. } | How::Property, _) if !is_collection => {
                self.read_computed(at, id, key, how, out);
            }
            (How::Stored(stored), _) if is_collection => self.flow(stored, out),
            (How::Item | How::Stored(_), _) if self.defines(at, id, Protocol::GetItem) => {
                let key = self.key_node(key);
                self.call_protocol(at, id, Protocol::GetItem, &[key], out);
            }
            (How::Position, Key::Index(_)) if self.has_positions(at, id) => self.load(id, key, out),
            (How::Position | How::Each | How::Next, _) => self.iterate(at, id, how, out),
            _ => self.read_content(id, key, out),
        }
    }

    pub(super) fn read_content(&mut self, id: ValueId, key: Key, out: NodeId) {
        match self.value(id) {
            Value::Object(_, Kind::Collection(_) | Kind::Record | Kind::Instance(_)) => {
                self.load(id, key, out);
            }
            Value::Object(..) | Value::AnyInstance(_) => {
                self.load(id, key, out);
                self.put(out, Value::Unknown);
            }
            Value::Const(Const::Null) => {}
            Value::Const(Const::Str(_)) | Value::Text(_) => self.put(out, Value::any_text()),
            // `Box[int]` is `Box`.
            Value::Class(_) => self.add(out, id),
            _ => self.put(out, Value::Unknown),
        }
    }

    fn read_attribute(
        &mut self,
        at: Cause,
        id: ValueId,
        name: Name,
        (after, is_called): (Option<ClassId>, bool),
        out: NodeId,
    ) {
        let (value, language) = (self.value(id), self.language(at));
        match (language.intrinsic(name), value) {
            (Some(Intrinsic::ClassOf), _) if !is_called => return self.class_of(id, out),
            (Some(Intrinsic::FieldsOf), _) => return self.fields_of(at, id, out),
            (Some(Intrinsic::Invoke | Intrinsic::InvokeSpread | Intrinsic::Bind), _)
                if self.is_function(id, name) =>
            {
                return self.put(out, Value::LibraryMethod { name, receiver: id });
            }
            _ => {}
        }
        match value {
            Value::Module(module) => {
                let member = self.member(self.program.module_member(module, name));
                self.flow(member, out);
            }
            Value::Class(class)
            | Value::AnyInstance(class)
            | Value::Object(_, Kind::Instance(class)) => {
                self.read_member(at, (id, class), name, (after, is_called), out);
            }
            Value::Object(_, Kind::Record) => {
                self.read_field(at, id, Key::Name(name), is_called, out);
                self.read_field(at, id, Key::Any, is_called, out);
                if is_called && !self.has_own_function(id, name) {
                    self.read_universal_method(id, name, out);
                }
            }
            Value::Closure(..) if is_called && let Some(ty) = language.lambda_type() => {
                match self.graph.catalog.mentions_call(ty.member(name)) {
                    true => self.read_library(id, ty, name, is_called, out),
                    false => self.add(out, id),
                }
            }
            Value::Closure(..) => {
                self.read_field(at, id, Key::Name(name), is_called, out);
                if is_called {
                    self.read_universal_method(id, name, out);
                }
            }
            Value::Object(_, Kind::Collection(kind)) => {
                self.read_library(id, language.collection_type(kind), name, is_called, out);
            }
            Value::Object(_, Kind::Library(ty)) => {
                let cell = self.cell(id, Key::Name(name));
                self.flow(cell, out);
                self.read_library(id, ty, name, is_called, out);
            }
            Value::Library(owner) => self.read_library(id, owner, name, is_called, out),
            Value::Const(Const::Str(_)) | Value::Text(_) if is_called => {
                self.read_library(id, language.text_type(), name, is_called, out);
            }
            Value::Unknown if is_called => self.read_unknown_method(name, out),
            _ if is_called => self.read_universal_method(id, name, out),
            Value::Const(Const::Null) => {}
            _ => {
                self.lose_attribute(at, name);
                self.put(out, Value::Unknown);
            }
        }
    }

    /// Whether the value can be called, and has no member of its own with this name.
    fn is_function(&self, id: ValueId, name: Name) -> bool {
        match self.value(id) {
            Value::Class(class) => self.program.class_member(class, name, None).is_none(),
            Value::Closure(..) | Value::Method { .. } | Value::LibraryMethod { .. } => true,
            Value::Object(_, Kind::Partial { .. }) => true,
            Value::Library(owner) => !self.graph.catalog.mentions_call(owner.member(name)),
            _ => false,
        }
    }

    /// An attribute whose name is not known. Every method would be too many, unless the start of
    /// the name is known or the result is called there and then.
    fn read_computed(&mut self, at: Cause, id: ValueId, key: Key, how: How, out: NodeId) {
        let (value, is_called) = (self.value(id), self.is_result_called(at));
        let namespaces: Vec<Namespace> = match (value, value.class()) {
            (Value::Object(_, Kind::Record) | Value::Closure(..), _) => {
                if key.is_constant() {
                    self.read_field(at, id, key, is_called, out);
                }
                let others = if key.is_constant() { Key::Any } else { Key::All };
                return self.read_field(at, id, others, is_called, out);
            }
            (Value::Module(module), _) => vec![Namespace::Module(module)],
            (Value::Class(class), _) | (_, Some(class)) => {
                let info = &self.program.classes[class];
                let below =
                    if let Value::AnyInstance(_) = value { &info.descendants[..] } else { &[] };
                info.mro.iter().chain(below).map(|&owner| Namespace::Class(owner)).collect()
            }
            _ => return self.read_content(id, key, out),
        };
        if value.has_fields() {
            let cell = self.cell(id, if is_called { Key::All } else { Key::Any });
            self.flow(cell, out);
        }
        let start = match key {
            Key::Prefix(start) => start.as_str(),
            Key::Any if is_called || how == How::Property && !value.has_fields() => "",
            _ => return self.put(out, Value::Unknown),
        };
        let (index, language) = (self.index, self.language(at));
        let names = namespaces.iter().filter_map(|owner| index.members.get(owner)).flatten();
        let mut names: Vec<Name> = names.copied().filter(|name| name.starts_with(start)).collect();
        names.retain(|&name| !is_protocol(language, name));
        names.sort_unstable();
        names.dedup();
        if start.is_empty() && names.len() > limits::COMPUTED_NAMES {
            return self.put(out, Value::Unknown);
        }
        for name in names {
            self.read_attribute(at, id, name, (None, is_called), out);
        }
    }

    fn is_result_called(&self, at: Cause) -> bool {
        let function = self.function_of(at.activation);
        let (code, language) = (self.program.function(function), self.language(at));
        let users = &self.graph.body(function).users[at.instr];
        users
            .iter()
            .any(|&user| called_result(code, language, &code.instrs[user].op) == Some(at.instr))
    }

    /// A map that shows the fields of an object, and through which they can be set.
    pub(super) fn fields_of(&mut self, at: Cause, id: ValueId, out: NodeId) {
        let view = self.make(at, Origin::IMPLICIT, Kind::Collection(Collection::Map));
        self.add_base(view, id, 0);
        if self.value(id).class().is_some() {
            self.add_base(id, view, 0);
        }
        let names = self.fixed(Value::any_text());
        self.store(view, Key::Keys, names);
        self.add(out, view);
    }

    pub(super) fn key_node(&mut self, key: Key) -> NodeId {
        self.fixed(match key {
            Key::Name(name) => Value::Const(Const::Str(name)),
            Key::Index(index) => Value::Const(Const::Int(index.into())),
            Key::Null => Value::Const(Const::Null),
            Key::Prefix(start) => Value::Text(start),
            _ => Value::Unknown,
        })
    }
}
