//! Sets of values, and how values spread between them.

use dyetrace_ir::InstrId;
use index_vec::define_index_type;
use smallvec::SmallVec;

use super::contexts::ActivationId;
use super::heap::CellId;
use super::rules::{Cause, Rule, RuleId};
use super::values::{Sort, Value, ValueId};
use super::variables::VariableId;
use super::{Extent, Solver, Task};
use crate::limits;

define_index_type! { pub struct NodeId = u32; }

/// What a node stands for, which says where to look for its writers and readers.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// All its edges are made with it.
    Temporary,
    /// It holds one value for good.
    Fixed,
    Result(ActivationId, InstrId),
    Input(ActivationId, u16),
    Returned(ActivationId),
    Thrown(ActivationId),
    Variable(VariableId),
    Cell(CellId),
}

impl Role {
    /// Whether values from unrelated places may meet here.
    fn is_junction(self) -> bool {
        !matches!(self, Self::Temporary | Self::Fixed | Self::Result(..))
    }
}

/// When a node's new values are passed on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Queue {
    None,
    Next,
    /// When nothing else is left to do. A junction that is going to overflow then has, and passes
    /// on its wider values in place of the first few that came.
    Late,
}

type Values = SmallVec<[ValueId; 16]>;

/// The count of a sort that has overflowed.
const SATURATED: u8 = u8::MAX;

#[derive(Clone, Copy, PartialEq)]
enum Watcher {
    Node(NodeId),
    Rule(RuleId),
}

pub(super) struct Node {
    pub role: Role,
    pub values: SmallVec<[ValueId; 4]>,
    /// Until it is demanded: the nodes that are demanded with it.
    pub needs: SmallVec<[NodeId; 4]>,
    pub is_demanded: bool,
    pub is_followed: bool,
    watchers: SmallVec<[Watcher; 2]>,
    /// How many of the values the watchers have seen.
    sent: u16,
    counts: [u8; Sort::COUNT],
    /// Whether it may hold a whole table of functions.
    pub is_roomy: bool,
    queue: Queue,
}

impl Solver<'_> {
    pub(super) fn node(&mut self, role: Role) -> NodeId {
        self.nodes.push(Node {
            role,
            values: SmallVec::new(),
            needs: SmallVec::new(),
            is_demanded: false,
            is_followed: false,
            watchers: SmallVec::new(),
            sent: 0,
            counts: [0; Sort::COUNT],
            is_roomy: !matches!(role, Role::Input(..) | Role::Returned(_) | Role::Thrown(_)),
            queue: Queue::None,
        })
    }

    pub(super) fn temporary(&mut self) -> NodeId {
        self.node(Role::Temporary)
    }

    /// The node that holds just this value.
    pub(super) fn only(&mut self, value: ValueId) -> NodeId {
        if let Some(node) = self.values.entries[value].node {
            return node;
        }
        let id = self.node(Role::Fixed);
        let node = &mut self.nodes[id];
        node.values.push(value);
        (node.sent, node.is_demanded) = (1, true);
        *self.values.entries[value].node.insert(id)
    }

    pub(super) fn fixed(&mut self, value: Value) -> NodeId {
        let value = self.intern(value);
        self.only(value)
    }

    pub(super) fn put(&mut self, node: NodeId, value: Value) {
        let value = self.intern(value);
        self.add(node, value);
    }

    pub(super) fn add(&mut self, id: NodeId, value: ValueId) {
        self.effort.steps += 1;
        let (node, sort) = (&mut self.nodes[id], self.values.entries[value].sort);
        if node.values.contains(&value) {
            return;
        }
        let count = &mut node.counts[sort as usize];
        if *count >= sort.limit(&self.detail, node.is_roomy) {
            return self.widen(id, value);
        }
        *count += 1;
        let is_crowded = *count > limits::CROWD && node.role.is_junction() && sort != Sort::Widest;
        node.values.push(value);
        if node.queue == Queue::None {
            node.queue = if is_crowded { Queue::Late } else { Queue::Next };
            match is_crowded {
                true => self.crowded.push_back(id),
                false => self.tasks.push_back(Task::Propagate(id)),
            }
        } else if is_crowded && node.queue == Queue::Next {
            node.queue = Queue::Late;
            self.crowded.push_back(id);
        }
        let entry = &mut self.values.entries[value];
        if entry.is_tracked {
            self.follow(id);
        } else if self.extent != Extent::Whole {
            entry.holders.push(id);
        }
    }

    /// Puts something wider in place of `value`, and of all of its sort that the node holds. Passing
    /// on an arbitrary few would cost much and say little. Recurses once for each sort.
    fn widen(&mut self, id: NodeId, value: ValueId) {
        let (node, entries) = (&mut self.nodes[id], &self.values.entries);
        let sort = entries[value].sort;
        let mut replaced: Values = SmallVec::from_slice(&[value]);
        if std::mem::replace(&mut node.counts[sort as usize], SATURATED) != SATURATED {
            self.effort.widened_sets += 1;
            let is_replaced = |each: &ValueId| entries[*each].sort == sort;
            node.sent -=
                node.values[..node.sent.into()].iter().filter(|v| is_replaced(v)).count() as u16;
            replaced.extend(node.values.iter().copied().filter(is_replaced));
            node.values.retain(|each| !is_replaced(each));
        }
        for value in replaced {
            let wider = self.widened(value);
            self.add(id, wider);
        }
    }

    /// Whatever is in `from` is in `to`.
    pub(super) fn flow(&mut self, from: NodeId, to: NodeId) {
        if from == to || self.nodes[from].watchers.last() == Some(&Watcher::Node(to)) {
            return;
        }
        self.needs(to, from);
        self.watch(from, Watcher::Node(to));
        let node = &self.nodes[from];
        for value in Values::from_slice(&node.values[..node.sent.into()]) {
            self.add(to, value);
        }
    }

    /// Applies `rule` to every value that is ever in `node`.
    pub(super) fn on(&mut self, node: NodeId, at: Cause, rule: Rule) {
        let rule = self.rules.push((at, rule));
        self.watch(node, Watcher::Rule(rule));
        let node = &self.nodes[node];
        let seen = node.values[..usize::from(node.sent)].iter();
        self.tasks.extend(seen.map(|&value| Task::Apply(rule, value)));
    }

    /// [`Self::on`], for a rule that computes `out`.
    pub(super) fn derive(&mut self, out: NodeId, node: NodeId, at: Cause, rule: Rule) {
        self.needs(out, node);
        self.on(node, at, rule);
    }

    fn watch(&mut self, node: NodeId, watcher: Watcher) {
        let node = &mut self.nodes[node];
        if node.role != Role::Fixed {
            node.watchers.push(watcher);
        }
    }

    /// Passes on what is new in a node, if it waits in this queue.
    pub(super) fn propagate(&mut self, id: NodeId, queue: Queue) {
        let node = &mut self.nodes[id];
        if node.queue != queue {
            return;
        }
        let fresh = Values::from_slice(&node.values[node.sent.into()..]);
        (node.sent, node.queue) = (node.values.len() as u16, Queue::None);
        // A watcher that is added meanwhile is given these values when it is added.
        for watcher in 0..node.watchers.len() {
            if self.is_spent() {
                self.effort.is_cut_short = true;
                return;
            }
            match self.nodes[id].watchers[watcher] {
                Watcher::Node(to) => fresh.iter().for_each(|&value| self.add(to, value)),
                Watcher::Rule(rule) => fresh.iter().for_each(|&value| self.apply(rule, value)),
            }
        }
    }
}
