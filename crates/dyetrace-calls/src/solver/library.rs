//! Calls that leave the project.

use dyetrace_ir::Name;
use dyetrace_rules::model::Model;
use dyetrace_rules::{View, unknown_receiver};
use rustc_hash::FxHashMap;

use super::Solver;
use super::calls::CallId;
use super::models::suits_any_receiver;
use super::nodes::NodeId;
use super::rules::Cause;
use super::values::{Kind, Value, ValueId};
use crate::statics::functions_in;
use crate::{Callee, EdgeKind, limits};

/// Longer names, made of calls that no pack knows, tell a reader nothing.
const MAX_UNKNOWN_SEGMENTS: usize = 3;

#[derive(Clone, Copy)]
struct Facts<'a> {
    model: Option<&'a Model>,
    returns: Option<Name>,
    is_known: bool,
    /// Whether the packs know it or any of its members.
    is_known_within: bool,
    prints: bool,
    suits_any_receiver: bool,
}

#[derive(Default)]
pub(super) struct Libraries<'a> {
    facts: FxHashMap<Name, Facts<'a>>,
    members: FxHashMap<(Name, Name), Name>,
    /// The node of the receivers with which a call has run a library's function.
    called: FxHashMap<(CallId, Name), NodeId>,
}

fn is_unknown(name: Name) -> bool {
    name.starts_with(&*unknown_receiver())
}

impl<'a> Solver<'a> {
    fn facts(&mut self, name: Name) -> Facts<'a> {
        let (catalog, library) = (self.graph.catalog, self.program.library());
        *self.libraries.facts.entry(name).or_insert_with(|| {
            let facts = catalog.call(name);
            let prints = facts.sinks.iter().any(|&sink| catalog.sinks[sink].view == View::Printed);
            Facts {
                model: facts.model,
                returns: facts.returns,
                is_known: facts.is_known,
                is_known_within: library.knows_within(name),
                prints,
                suits_any_receiver: facts.model.is_some_and(suits_any_receiver),
            }
        })
    }

    /// `owner.name`, or the name of the ancestor's member that the packs know.
    fn library_member(&mut self, owner: Name, name: Name) -> Name {
        let (library, catalog) = (self.program.library(), self.graph.catalog);
        *self.libraries.members.entry((owner, name)).or_insert_with(|| {
            let mut inherited = catalog.lineage(owner).map(|ty| library.member(ty, name));
            inherited
                .find(|&each| library.knows(each))
                .unwrap_or_else(|| library.member(owner, name))
        })
    }

    pub(super) fn read_library(
        &mut self,
        receiver: ValueId,
        owner: Name,
        name: Name,
        is_called: bool,
        out: NodeId,
    ) {
        let (value, catalog) = (self.value(receiver), self.graph.catalog);
        // Text and collections meet the project's objects in many sets, and have no such methods.
        let is_built_in = matches!(
            value,
            Value::Const(_) | Value::Text(_) | Value::Object(_, Kind::Collection(_))
        );
        if is_built_in && self.program.is_defined(name) && !catalog.mentions_method(name) {
            return;
        }
        let qualified = self.library_member(owner, name);
        if owner.split('.').count() >= MAX_UNKNOWN_SEGMENTS
            && !is_called
            && !self.facts(qualified).is_known_within
        {
            return self.put(out, Value::Unknown);
        }
        // A method that is only read must keep its collection too.
        let is_method = is_called
            || matches!(value, Value::Object(_, Kind::Collection(_)))
                && catalog.mentions_method(name);
        self.put(
            out,
            match value {
                _ if is_method => Value::LibraryMethod { name: qualified, receiver },
                Value::Object(_, Kind::Collection(_)) => Value::Unknown,
                _ if is_unknown(qualified) => Value::Unknown,
                _ => Value::Library(qualified),
            },
        );
    }

    /// Whether the packs give a method to any receiver, as they do `then` to a promise's value.
    pub(super) fn is_universal_method(&mut self, name: Name) -> bool {
        self.facts(unknown_receiver().member(name)).suits_any_receiver
    }

    pub(super) fn read_universal_method(&mut self, receiver: ValueId, name: Name, out: NodeId) {
        if self.is_universal_method(name) {
            let name = unknown_receiver().member(name);
            self.put(out, Value::LibraryMethod { name, receiver });
        }
    }

    pub(super) fn read_unknown_method(&mut self, name: Name, out: NodeId) {
        let receiver = self.intern(Value::Unknown);
        self.put(out, Value::LibraryMethod { name: unknown_receiver().member(name), receiver });
    }

    pub(super) fn call_library_method(
        &mut self,
        at: Cause,
        id: CallId,
        name: Name,
        receiver: ValueId,
    ) {
        if self.value(receiver) == Value::Unknown
            && self.call_by_name(at, id, Name::new(name.last_segment()))
        {
            return;
        }
        self.call_library(at, id, name, Some(receiver));
    }

    /// A method that few classes define, and no library is known to have, is taken to be theirs.
    /// False if the call's values are still to be accounted for.
    fn call_by_name(&mut self, at: Cause, id: CallId, name: Name) -> bool {
        let definers = self.program.definers(name);
        if !(1..=limits::LISTED_NAMESAKES).contains(&definers.len())
            || self.graph.catalog.mentions_method(name)
        {
            if self.program.is_defined(name)
                || self.index.stored.contains(&name)
                || self.language(at).intrinsic(name).is_some()
            {
                self.lose_callee(at);
                self.lose_attribute(at, name);
            }
            self.lose_arguments(id);
            return false;
        }
        let at = at.through(EdgeKind::ByName);
        if definers.len() > limits::NAMESAKES {
            let members =
                definers.iter().filter_map(|&class| self.program.class_member(class, name, None));
            for function in members.flat_map(|member| functions_in(self.program, member)) {
                self.add_edge(at, Callee::Function(function));
            }
            self.lose_arguments(id);
            return false;
        }
        let receivers = self.temporary();
        definers.iter().for_each(|&class| self.put(receivers, Value::AnyInstance(class)));
        self.call_method(at, receivers, name, self.calls.all[id].clone());
        true
    }

    pub(super) fn call_library(
        &mut self,
        at: Cause,
        id: CallId,
        name: Name,
        receiver: Option<ValueId>,
    ) {
        if let Some(&receivers) = self.libraries.called.get(&(id, name)) {
            return receiver.into_iter().for_each(|receiver| self.add(receivers, receiver));
        }
        let (call, receivers) = (self.calls.all[id].clone(), self.temporary());
        self.libraries.called.insert((id, name), receivers);
        receiver.into_iter().for_each(|receiver| self.add(receivers, receiver));
        call.receiver.into_iter().for_each(|given| self.flow(given, receivers));
        self.note_target(at, id, None);
        // A name in angle brackets is a pack's own device, and no function of any library.
        if !is_unknown(name) && !name.contains('<') && at.kind <= EdgeKind::Callback {
            self.add_edge(at, Callee::Library(name));
        }
        if call.is_decorator {
            call.arguments.positional.iter().for_each(|&decorated| self.flow(decorated, call.out));
        }

        let facts = self.facts(name);
        let is_method = receiver.is_some() || call.receiver.is_some();
        let generic = (is_method && !facts.is_known)
            .then(|| self.facts(unknown_receiver().dot(name.last_segment())).model);
        let is_opaque = receiver
            .is_some_and(|each| matches!(self.value(each), Value::Unknown | Value::Library(_)));
        let model = facts.model.or(generic.flatten());
        let is_borrowed = is_opaque && (facts.model.is_none() || is_unknown(name));
        if model.is_none() || is_borrowed {
            self.hand_over(at, id, facts.prints);
        }
        let made = facts.returns.unwrap_or_else(|| self.graph.catalog.canonical(name));
        if let Some(model) = model {
            let out = if call.is_decorator { self.temporary() } else { call.out };
            self.run_model(
                at.through(EdgeKind::Callback),
                model,
                made,
                receivers,
                &call.arguments,
                out,
            );
        }
        if !call.is_decorator && (model.is_none() || facts.returns.is_some()) {
            let is_telling = facts.returns.is_some()
                || made.is_class_like()
                || receiver.is_none_or(|each| matches!(self.value(each), Value::Library(_)))
                    && (made.split('.').count() <= MAX_UNKNOWN_SEGMENTS
                        || self.facts(made).is_known_within);
            match is_telling && !is_unknown(made) {
                true if model.is_some() => self.put(call.out, Value::Library(made)),
                true if facts.returns.is_some() || made.is_class_like() => {
                    let object = self.make(at, 0, Kind::Library(made));
                    self.add(call.out, object);
                }
                true => self.put(call.out, Value::Library(made)),
                false => self.put(call.out, Value::Unknown),
            }
        }
    }
}
