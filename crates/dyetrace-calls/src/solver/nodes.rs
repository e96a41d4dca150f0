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
    is_queued: bool,
    is_widened: bool,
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
            is_queued: false,
            is_widened: false,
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

    pub(super) fn add(&mut self, id: NodeId, mut value: ValueId) {
        self.effort.steps += 1;
        loop {
            let (node, sort) = (&mut self.nodes[id], self.values.entries[value].sort);
            if node.values.contains(&value) {
                return;
            }
            if node.counts[sort as usize] < sort.limit() {
                node.counts[sort as usize] += 1;
                break;
            }
            self.effort.widened_sets += usize::from(!std::mem::replace(&mut node.is_widened, true));
            value = self.intern(self.value(value).widened());
        }
        let node = &mut self.nodes[id];
        node.values.push(value);
        if !std::mem::replace(&mut node.is_queued, true) {
            self.tasks.push_back(Task::Propagate(id));
        }
        let entry = &mut self.values.entries[value];
        if entry.is_tracked {
            self.follow(id);
        } else if self.extent != Extent::Whole {
            entry.holders.push(id);
        }
    }

    /// Whatever is in `from` is in `to`.
    pub(super) fn flow(&mut self, from: NodeId, to: NodeId) {
        if from == to || self.nodes[from].watchers.last() == Some(&Watcher::Node(to)) {
            return;
        }
        self.needs(to, from);
        self.watch(from, Watcher::Node(to));
        for index in 0..usize::from(self.nodes[from].sent) {
            self.add(to, self.nodes[from].values[index]);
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

    pub(super) fn propagate(&mut self, id: NodeId) {
        let node = &mut self.nodes[id];
        let fresh = usize::from(node.sent)..node.values.len();
        (node.sent, node.is_queued) = (node.values.len() as u16, false);
        // A watcher that is added meanwhile is given these values when it is added.
        for watcher in 0..node.watchers.len() {
            if self.effort.steps > self.budget {
                return self.tasks.push_back(Task::Propagate(id));
            }
            let watcher = self.nodes[id].watchers[watcher];
            for index in fresh.clone() {
                let value = self.nodes[id].values[index];
                match watcher {
                    Watcher::Node(to) => self.add(to, value),
                    Watcher::Rule(rule) => self.apply(rule, value),
                }
            }
        }
    }
}
