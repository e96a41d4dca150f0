//! Activations: the copies of a function that keep its uses apart.

use dyetrace_ir::{InstrId, Operand};
use dyetrace_link::{FunctionId, Site};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::nodes::{NodeId, Role};
use super::rules::Cause;
use super::values::{Value, ValueId};
use super::{Extent, Solver, Task};
use crate::body::{Source, source};
use crate::limits;

define_index_type! { pub struct ActivationId = u32; }

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Context {
    /// No call in particular. A question starts here, and looks for callers only if it reaches an
    /// input or a return.
    Open,
    Call(ActivationId, InstrId, Option<ValueId>),
    Receiver(ValueId),
    Shared,
}

pub(super) struct Activation {
    pub function: FunctionId,
    /// The innermost activation whose variables it captures.
    pub outer: Option<ActivationId>,
    pub is_open: bool,
    /// The activations that it calls, while nobody asks what they throw.
    pub callees: Vec<ActivationId>,
    depth: u8,
    /// Where its slots start: one for each instruction, then each input, the return and the throw.
    first_slot: usize,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// One more than the index of the node, or zero.
    node: u32,
    is_active: bool,
}

/// What is known of a function in all its contexts.
#[derive(Default)]
pub(super) struct Visit {
    pub activations: Vec<ActivationId>,
    pub closures: Vec<ValueId>,
    /// The instructions to activate in every context, and whether to ask what they call.
    pub wanted: Vec<(InstrId, bool)>,
    /// The nodes that gather an operand from every context.
    pub merged: Vec<(Operand, NodeId)>,
    pub is_opened: bool,
    pub is_traced: bool,
    pub is_called: bool,
    is_merged: bool,
}

#[derive(Default)]
pub(super) struct Contexts {
    pub activations: IndexVec<ActivationId, Activation>,
    pub visits: FxHashMap<FunctionId, Visit>,
    pub wanted: FxHashSet<(Site, bool)>,
    by_context: FxHashMap<(ValueId, Context), ActivationId>,
    slots: Vec<Slot>,
}

impl Solver<'_> {
    pub(super) fn visit(&mut self, function: FunctionId) -> &mut Visit {
        self.contexts.visits.entry(function).or_default()
    }

    /// The function as a value that `maker` makes.
    pub(super) fn closure(&mut self, function: FunctionId, maker: Option<ActivationId>) -> ValueId {
        let captures = &self.program.functions[function].captures;
        let outer =
            maker.and_then(|maker| self.enclosing(maker, |owner| captures.contains(&owner)));
        let next = self.values.entries.next_idx();
        let closure = self.intern(Value::Closure(function, outer));
        if closure == next {
            let visit = self.visit(function);
            visit.closures.push(closure);
            let (is_opened, is_traced) = (visit.is_opened, visit.is_traced);
            if self.extent == Extent::Whole {
                self.fallback.closures.push(closure);
            } else if is_opened {
                self.open(closure);
            }
            if is_traced {
                self.track(closure);
            }
        }
        closure
    }

    /// The innermost activation, from this one outward, whose function is wanted.
    pub(super) fn enclosing(
        &self,
        inner: ActivationId,
        is_wanted: impl Fn(FunctionId) -> bool,
    ) -> Option<ActivationId> {
        std::iter::successors(Some(inner), |&inner| self.contexts.activations[inner].outer)
            .find(|&each| is_wanted(self.function_of(each)))
    }

    pub(super) fn open(&mut self, closure: ValueId) {
        self.activation(closure, Context::Open, 0);
    }

    /// The activation that a call enters: its own while the function has few, then one for each
    /// receiver, and last a shared one.
    pub(super) fn activation_for(
        &mut self,
        at: Cause,
        (closure, function): (ValueId, FunctionId),
        receiver: Option<ValueId>,
        wants_own: bool,
    ) -> Option<ActivationId> {
        let own = Context::Call(at.activation, at.instr, receiver);
        if let Some(&known) = self.contexts.by_context.get(&(closure, own)) {
            return Some(known);
        }
        let size = self.program.function(function).instrs.len().max(1);
        let room = (self.detail.cloned_instructions / size).max(1);
        let count = self.visit(function).activations.len();
        let depth = self.contexts.activations[at.activation].depth + 1;
        if wants_own && count < room && depth <= limits::CONTEXT_DEPTH {
            return self.activation(closure, own, depth);
        }
        let by_receiver = receiver.map(Context::Receiver).filter(|&context| {
            count < 2 * room || self.contexts.by_context.contains_key(&(closure, context))
        });
        if by_receiver.is_none()
            && count >= room
            && !std::mem::replace(&mut self.visit(function).is_merged, true)
        {
            self.effort.merged_functions += 1;
        }
        self.activation(closure, by_receiver.unwrap_or(Context::Shared), 1)
    }

    fn activation(
        &mut self,
        closure: ValueId,
        context: Context,
        depth: u8,
    ) -> Option<ActivationId> {
        let Value::Closure(function, outer) = self.value(closure) else { return None };
        if let Some(&known) = self.contexts.by_context.get(&(closure, context)) {
            return Some(known);
        }
        let (code, contexts) = (self.program.function(function), &mut self.contexts);
        let first_slot = contexts.slots.len();
        let slot_count = code.instrs.len() + code.parameters.len() + 2;
        contexts.slots.resize(first_slot + slot_count, Slot::default());
        let is_open = context == Context::Open;
        let visit = contexts.visits.entry(function).or_default();
        let activation =
            Activation { function, outer, is_open, callees: Vec::new(), depth, first_slot };
        let id = contexts.activations.push(activation);
        contexts.by_context.insert((closure, context), id);

        self.effort.contexts += 1;
        self.effort.steps += slot_count / 16;
        self.effort.functions_visited += usize::from(visit.activations.is_empty());
        visit.activations.push(id);
        self.tasks.extend(visit.wanted.iter().map(|&(instr, is_asked)| {
            if is_asked { Task::Ask(id, instr) } else { Task::Activate(id, instr) }
        }));
        for (operand, merged) in visit.merged.clone() {
            let operand = self.operand(id, operand);
            self.flow(operand, merged);
        }
        if self.extent == Extent::Whole {
            self.fallback.entered.insert(closure);
            self.activate_effects(id);
        }
        Some(id)
    }

    /// Marks an instruction as active. False if it was.
    pub(super) fn mark_active(&mut self, activation: ActivationId, instr: InstrId) -> bool {
        let slot = self.contexts.activations[activation].first_slot + instr.index();
        !std::mem::replace(&mut self.contexts.slots[slot].is_active, true)
    }

    fn slot_of(&self, activation: ActivationId, role: Role) -> usize {
        let Activation { function, first_slot, .. } = self.contexts.activations[activation];
        if let Role::Result(_, instr) = role {
            return first_slot + instr.index();
        }
        let code = self.program.function(function);
        let offset = match role {
            Role::Input(_, index) => usize::from(index),
            Role::Returned(_) => code.parameters.len(),
            _ => code.parameters.len() + 1,
        };
        first_slot + code.instrs.len() + offset
    }

    /// The node that has this role in the activation, if it was made.
    pub(super) fn existing(&self, activation: ActivationId, role: Role) -> Option<NodeId> {
        self.contexts.slots[self.slot_of(activation, role)]
            .node
            .checked_sub(1)
            .map(NodeId::from_raw)
    }

    fn local(&mut self, activation: ActivationId, role: Role) -> NodeId {
        self.existing(activation, role).unwrap_or_else(|| {
            let (slot, node) = (self.slot_of(activation, role), self.node(role));
            self.contexts.slots[slot].node = node.raw() + 1;
            node
        })
    }

    pub(super) fn result(&mut self, activation: ActivationId, instr: InstrId) -> NodeId {
        self.local(activation, Role::Result(activation, instr))
    }

    pub(super) fn input(&mut self, activation: ActivationId, index: u16) -> NodeId {
        self.local(activation, Role::Input(activation, index))
    }

    pub(super) fn returned(&mut self, activation: ActivationId) -> NodeId {
        self.local(activation, Role::Returned(activation))
    }

    pub(super) fn thrown(&mut self, activation: ActivationId) -> NodeId {
        self.local(activation, Role::Thrown(activation))
    }

    pub(super) fn operand(&mut self, activation: ActivationId, operand: Operand) -> NodeId {
        match source(self.program.function(self.function_of(activation)), operand) {
            Source::Instr(instr) => self.result(activation, instr),
            Source::Const(constant) => self.fixed(Value::of(constant)),
            Source::Unset => self.fixed(Value::Unknown),
        }
    }
}
