//! Changing and copying objects.

use dyetrace_ir::{Collection, Const, FunctionKind, Protocol};
use dyetrace_link::{Member, Namespace};

use super::Solver;
use super::heap::Key;
use super::nodes::NodeId;
use super::reads::How;
use super::rules::{Cause, Rule};
use super::values::{Kind, Value, ValueId};
use crate::EdgeKind;

impl Solver<'_> {
    /// Applies a rule whose effect matters whether or not anything demands a result.
    pub(super) fn insist(&mut self, at: Cause, node: NodeId, rule: Rule) {
        self.demand(node);
        self.on(node, at, rule);
    }

    pub(super) fn write(&mut self, at: Cause, object: NodeId, key: Key, how: How, value: NodeId) {
        self.insist(at, object, Rule::Write { key, how, value });
    }

    pub(super) fn write_at(
        &mut self,
        at: Cause,
        object: NodeId,
        key: NodeId,
        how: How,
        value: NodeId,
    ) {
        if let Some(key) = self.fixed_key(key) {
            return self.write(at, object, key, how, value);
        }
        self.insist(at, key, Rule::WriteAt { object, how, value });
        // A function or an object may itself be a key.
        if matches!(how, How::Item | How::Content) {
            self.write(at, object, Key::Keys, How::Content, key);
        }
    }

    pub(super) fn write_to(&mut self, at: Cause, id: ValueId, key: Key, how: How, value: NodeId) {
        let object = self.value(id);
        if how == How::Item && self.defines(at, id, Protocol::SetItem) {
            let (key, ignored) = (self.key_node(key), self.temporary());
            return self.call_protocol(at, id, Protocol::SetItem, &[key, value], ignored);
        }
        if let (Value::Module(module), Key::Name(name)) = (object, key) {
            if let member @ Member::Variable(_) = self.program.module_member(module, name) {
                let variable = self.member(member);
                self.flow(value, variable);
            }
            return;
        }
        if !object.has_fields() {
            return self.lose_stored(value);
        }
        if let (How::Attribute { .. } | How::Property, Key::Name(name)) = (how, key) {
            self.intercept_write(at, id, name, value);
        }
        let is_unnamed = how != How::Item
            && how != How::Content
            && !key.is_constant()
            && !matches!(object, Value::Object(_, Kind::Record | Kind::Collection(_)));
        if is_unnamed && !self.detail.follows_unnamed_attributes {
            let unknown = self.fixed(Value::Unknown);
            return self.store(id, key, unknown);
        }
        self.store(id, key, value);
        let is_keyed =
            matches!(object, Value::Object(_, Kind::Record | Kind::Collection(Collection::Map)));
        if is_keyed && key != Key::Keys {
            let key = self.key_node(key);
            self.store(id, Key::Keys, key);
        }
    }

    /// Runs `member` if it is a setter or a descriptor.
    pub(super) fn assign_over(
        &mut self,
        at: Cause,
        member: ValueId,
        receiver: ValueId,
        value: NodeId,
    ) {
        match self.value(member) {
            Value::Closure(function, _)
                if self.program.function(function).kind == FunctionKind::Setter =>
            {
                let (setter, ignored) =
                    (self.fixed(Value::Method { closure: member, receiver }), self.temporary());
                self.call_with(at.through(EdgeKind::Implicit), setter, &[value], ignored);
            }
            _ if self.value(receiver).class().is_some()
                && self.defines(at, member, Protocol::WriteDescriptor) =>
            {
                let (receiver, ignored) = (self.only(receiver), self.temporary());
                self.call_protocol(
                    at,
                    member,
                    Protocol::WriteDescriptor,
                    &[receiver, value],
                    ignored,
                );
            }
            _ => {}
        }
    }

    pub(super) fn extend(&mut self, at: Cause, target: ValueId, source: NodeId) {
        match self.value(target) {
            Value::Object(
                _,
                Kind::Collection(Collection::Map) | Kind::Record | Kind::Instance(_),
            )
            | Value::Closure(..) => {
                self.insist(at, source, Rule::Entries { target });
            }
            Value::Object(..) => {
                let cell = self.cell(target, Key::Any);
                self.demand(source);
                self.read(at, source, Key::All, How::Each, cell);
            }
            _ => {}
        }
    }

    pub(super) fn add_entries(&mut self, at: Cause, target: ValueId, source: ValueId) {
        let is_map = matches!(self.value(target), Value::Object(_, Kind::Collection(_)));
        match self.value(source) {
            Value::Object(_, Kind::Collection(kind)) if kind != Collection::Map && is_map => {
                let pairs = self.cell(source, Key::All);
                let [key, value] =
                    [0, 1].map(|index| self.part(at, pairs, Key::Index(index), How::Position));
                let target = self.only(target);
                self.write_at(at, target, key, How::Item, value);
            }
            Value::Module(module) => {
                let index = self.index;
                for &name in index.members.get(&Namespace::Module(module)).into_iter().flatten() {
                    let member = self.member(self.program.module_member(module, name));
                    self.store(target, Key::Name(name), member);
                }
            }
            Value::Object(_, Kind::Instance(class)) => {
                self.add_base(target, source, 0);
                // A literal with getters is a class too, and copying it runs them.
                let (index, object) = (self.index, self.only(source));
                for &name in index.members.get(&Namespace::Class(class)).into_iter().flatten() {
                    let member = self.program.variable(Namespace::Class(class), name);
                    if member.is_some_and(|member| member.method == Some(FunctionKind::Getter)) {
                        let copied = self.cell(target, Key::Name(name));
                        self.read(at, object, Key::Name(name), How::ATTRIBUTE, copied);
                    }
                }
            }
            _ => self.add_base(target, source, 0),
        }
    }

    /// After this, any element of a list may be at any position.
    pub(super) fn reorder(&mut self, id: ValueId) {
        if let Value::Object(_, Kind::Collection(Collection::List)) = self.value(id) {
            let all = self.cell(id, Key::All);
            self.store(id, Key::Any, all);
        }
    }

    pub(super) fn copy(
        &mut self,
        at: Cause,
        id: ValueId,
        part: u16,
        offset: Option<i32>,
        out: NodeId,
    ) {
        match self.value(id) {
            Value::Object(_, kind @ (Kind::Collection(_) | Kind::Record)) => {
                let copy = self.make(at, part, kind);
                match offset {
                    Some(offset) => self.add_base(copy, id, offset),
                    None => {
                        let all = self.cell(id, Key::All);
                        self.store(copy, Key::Any, all);
                    }
                }
                self.add(out, copy);
            }
            Value::Const(Const::Str(_)) | Value::Text(_) => self.put(out, Value::any_text()),
            _ => self.add(out, id),
        }
    }
}
