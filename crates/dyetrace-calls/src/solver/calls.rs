//! Calling each kind of value.

use std::rc::Rc;

use dyetrace_ir::{Const, Intrinsic, Name, Protocol};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::arguments::Arguments;
use super::contexts::ActivationId;
use super::heap::Key;
use super::nodes::{NodeId, Role};
use super::reads::How;
use super::rules::{Cause, Rule};
use super::values::{Kind, Value, ValueId};
use super::{Extent, Solver};
use crate::{Callee, EdgeKind, Target, limits};

define_index_type! { pub struct CallId = u32; }

#[derive(Clone)]
pub(super) struct Call {
    pub arguments: Rc<Arguments>,
    /// A receiver that is given apart from the callee.
    pub receiver: Option<NodeId>,
    pub out: NodeId,
    /// Whether the arguments are those that the instruction spells out.
    pub is_direct: bool,
    pub is_decorator: bool,
}

impl Call {
    pub fn new(arguments: Arguments, out: NodeId) -> Self {
        Self {
            arguments: arguments.into(),
            receiver: None,
            out,
            is_direct: false,
            is_decorator: false,
        }
    }
}

#[derive(Default)]
pub(super) struct Calls {
    pub all: IndexVec<CallId, Call>,
    /// The calls whose arguments were handed to unknown code.
    pub handed_over: FxHashSet<CallId>,
    fan_outs: IndexVec<CallId, u8>,
    /// The node of the receivers, if any, with which a call has entered an activation.
    entered: FxHashMap<(CallId, ActivationId, bool), Option<NodeId>>,
}

impl Solver<'_> {
    pub(super) fn call(&mut self, at: Cause, callee: NodeId, call: Call) {
        let call = self.calls.all.push(call);
        self.calls.fan_outs.push(0);
        self.demand(callee);
        self.on(callee, at, Rule::Call(call));
    }

    pub(super) fn call_with(
        &mut self,
        at: Cause,
        callee: NodeId,
        arguments: &[NodeId],
        out: NodeId,
    ) {
        self.call(at, callee, Call::new(Arguments::of(arguments), out));
    }

    pub(super) fn call_as_written(
        &mut self,
        at: Cause,
        callee: NodeId,
        arguments: Arguments,
        is_decorator: bool,
        out: NodeId,
    ) {
        self.call(at, callee, Call { is_direct: true, is_decorator, ..Call::new(arguments, out) });
    }

    pub(super) fn call_value(&mut self, at: Cause, id: CallId, callee: ValueId) {
        match self.value(callee) {
            Value::Closure(..) => self.enter(at, id, callee, None),
            Value::Method { closure, receiver } => self.enter(at, id, closure, Some(receiver)),
            Value::Class(class) => self.construct(at, id, class),
            Value::Library(name) => self.call_library(at, id, name, None),
            Value::Object(_, Kind::Library(name)) => self.call_library(at, id, name, Some(callee)),
            Value::LibraryMethod { name, receiver } => match self.language(at).intrinsic(name) {
                Some(intrinsic) => self.call_reflectively(at, id, intrinsic, receiver),
                None => self.call_library_method(at, id, name, receiver),
            },
            Value::Object(_, Kind::Partial { count, has_receiver }) => {
                self.call_partial(at, id, callee, count, has_receiver);
            }
            Value::Object(_, Kind::Instance(_)) | Value::AnyInstance(_) => {
                let at = at.through(EdgeKind::Call);
                match self.protocol_node(at, callee, Protocol::Call) {
                    Some(method) => self.call(at, method, self.calls.all[id].clone()),
                    None if matches!(self.value(callee), Value::AnyInstance(_)) => {
                        self.call_unknown(at, id)
                    }
                    None => {}
                }
            }
            Value::Unknown => self.call_unknown(at, id),
            _ => {}
        }
    }

    /// Notes for the engine what a call as written runs.
    pub(super) fn note_target(&mut self, at: Cause, id: CallId, target: Option<Target>) {
        if self.extent == Extent::Glance && at.kind == EdgeKind::Call {
            let target = target.filter(|_| self.calls.all[id].is_direct);
            self.direct.insert((self.site(at), target));
        }
    }

    fn enter(&mut self, at: Cause, id: CallId, closure: ValueId, bound: Option<ValueId>) {
        let Value::Closure(function, _) = self.value(closure) else { return };
        self.add_edge(at, Callee::Function(function));
        self.note_target(at, id, Some(Target { function, is_bound: bound.is_some() }));
        self.visit(function).is_called = true;
        // A call's own context pays only if it has arguments to keep apart, and few callees.
        self.calls.fan_outs[id] = self.calls.fan_outs[id].saturating_add(1);
        let call = &self.calls.all[id];
        let wants_own = self.calls.fan_outs[id] <= limits::FAN_OUT
            && (bound.is_none() || call.receiver.is_some() || !call.arguments.is_empty());
        let Some(callee) = self.activation_for(at, (closure, function), bound, wants_own) else {
            return;
        };
        let key = (id, callee, bound.is_some());
        let receivers = match self.calls.entered.get(&key) {
            Some(&receivers) => receivers,
            None => {
                let receivers = bound.map(|_| self.temporary());
                self.calls.entered.insert(key, receivers);
                self.connect(at, id, callee, receivers);
                receivers
            }
        };
        if let Some((receivers, bound)) = receivers.zip(bound) {
            self.add(receivers, bound);
        }
    }

    fn connect(&mut self, at: Cause, id: CallId, callee: ActivationId, bound: Option<NodeId>) {
        let call = self.calls.all[id].clone();
        let first = match self.program.function(self.function_of(callee)).takes_receiver() {
            true => Some(call.receiver.or(bound).unwrap_or_else(|| self.fixed(Value::Unknown))),
            false => bound,
        };
        match first {
            Some(first) => self.pass_arguments(at, callee, &call.arguments.after(&[first])),
            None => self.pass_arguments(at, callee, &call.arguments),
        }
        let returned = self.returned(callee);
        self.flow(returned, call.out);

        // In the whole graph, exceptions spread only as far as somebody looks at them.
        let thrown = self.existing(at.activation, Role::Thrown(at.activation));
        if self.extent == Extent::Whole && !thrown.is_some_and(|node| self.nodes[node].is_demanded)
        {
            self.contexts.activations[at.activation].callees.push(callee);
        } else {
            let (inner, outer) = (self.thrown(callee), self.thrown(at.activation));
            self.flow(inner, outer);
        }
    }

    /// `f.call(…)`, `f.apply(…)` and `f.bind(…)`.
    fn call_reflectively(
        &mut self,
        at: Cause,
        id: CallId,
        intrinsic: Intrinsic,
        function: ValueId,
    ) {
        let Call { arguments, out, .. } = self.calls.all[id].clone();
        let (mut rest, callee) = (Arguments::clone(&arguments), self.only(function));
        let receiver = match rest.positional.is_empty() {
            true => self.fixed(Value::Const(Const::Null)),
            false => rest.positional.remove(0),
        };
        match intrinsic {
            Intrinsic::Bind => {
                let partial = self.partial(at, 0, callee, &rest.positional, Some(receiver));
                return self.add(out, partial);
            }
            Intrinsic::InvokeSpread => {
                rest =
                    Arguments { spread: rest.positional.first().copied(), ..Arguments::default() };
            }
            _ => {}
        }
        let call = Call { receiver: Some(receiver), ..Call::new(rest, out) };
        self.call(at.through(EdgeKind::Call), callee, call);
    }

    pub(super) fn partial(
        &mut self,
        at: Cause,
        part: u16,
        callee: NodeId,
        first: &[NodeId],
        receiver: Option<NodeId>,
    ) -> ValueId {
        let count = first.len().min(limits::POSITIONS as usize) as u8;
        let partial =
            self.make(at, part, Kind::Partial { count, has_receiver: receiver.is_some() });
        self.store(partial, Key::Callee, callee);
        receiver.into_iter().for_each(|receiver| self.store(partial, Key::Receiver, receiver));
        for (index, &value) in (0..count.into()).zip(first) {
            self.store(partial, Key::Index(index), value);
        }
        partial
    }

    fn call_partial(
        &mut self,
        at: Cause,
        id: CallId,
        partial: ValueId,
        count: u8,
        has_receiver: bool,
    ) {
        let call = self.calls.all[id].clone();
        let first: SmallVec<[NodeId; 4]> =
            (0..count.into()).map(|index| self.cell(partial, Key::Index(index))).collect();
        let mut arguments = call.arguments.after(&first);
        if !has_receiver {
            arguments.keyword_maps.push(self.only(partial));
        }
        let receiver = has_receiver.then(|| self.cell(partial, Key::Receiver));
        let (callee, is_direct) = (self.cell(partial, Key::Callee), call.is_direct && count == 0);
        let call = Call { arguments: arguments.into(), receiver, is_direct, ..call };
        self.call(at.through(EdgeKind::Call), callee, call);
    }

    /// Calls the method `name` of the values in `receiver`.
    pub(super) fn call_method(&mut self, at: Cause, receiver: NodeId, name: Name, call: Call) {
        let method = self.part(at, receiver, Key::Name(name), How::METHOD);
        self.call(at, method, call);
    }
}
