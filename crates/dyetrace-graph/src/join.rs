//! Joins the graphs of all functions into one, at their calls and through shared state.
//!
//! Edges between functions are made only as far as they lead on from a source, since in most
//! programs that is a small part.

use std::cell::OnceCell;

use dyetrace_link::{FunctionId, Program};
use index_vec::{IndexVec, define_index_type, index_vec};
use rustc_hash::FxHashMap;

use crate::schedule::Environment;
use crate::shared::SharedState;
use crate::{ANY_PORT, Filter, Instance, InstanceId, State, StateKind};

define_index_type! { pub struct StateId = u32; }

/// The kinds of edge, with the numbers that dumps show. An indirect kind follows its direct one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeKind {
    SymbolIsDefined = 1,
    SymbolIsUsed = 2,
    SymbolFlow = 3,
    IndirectSymbolFlow = 4,
    SymbolState = 5,
    IndirectSymbolState = 6,
    StateInclusion = 7,
    IndirectStateInclusion = 8,
    CallReturn = 9,
    StateCopy = 10,
}

/// How an edge moves between functions. The number identifies the call site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Local,
    Call(u32),
    Return(u32),
    /// Through state that outlives the call, after which any caller may follow.
    Shared,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: StateId,
    pub to: StateId,
    pub kind: EdgeKind,
    pub link: Link,
}

/// What a state of the joined graph is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// An index into the instance's states.
    Own(InstanceId, u32),
    /// All the writes, or all the reads, of one shared location.
    Hub(u32),
    /// Before a hub of reads, for the writes that may be to some other place.
    Doubt(u32),
}

pub struct FlowGraph {
    /// `None` for one that nothing uses, or whose analysis failed.
    pub instances: IndexVec<InstanceId, Option<Instance>>,
    nodes: IndexVec<StateId, Node>,
    kinds: IndexVec<StateId, StateKind>,
    /// Sorted by origin.
    edges: Vec<Edge>,
    first_edges: Vec<u32>,
    /// Indices into `edges`, sorted by target.
    incoming: Vec<u32>,
    first_incoming: Vec<u32>,
    /// For each function that is called, the parameters that every call sanitises.
    callers: IndexVec<FunctionId, Option<u32>>,
}

/// A call: the caller, and the index of the call in it.
type Caller = (InstanceId, u32);

struct Joiner<'a> {
    instances: &'a IndexVec<InstanceId, Option<Instance>>,
    callers: IndexVec<InstanceId, Vec<Caller>>,
    /// The number of each instance's first call site.
    first_sites: IndexVec<InstanceId, u32>,
    shared: SharedState<'a>,
    /// Both are made when first needed, which for most instances is never.
    sorted_edges: IndexVec<InstanceId, OnceCell<Vec<(u32, u32)>>>,
    entrances: IndexVec<InstanceId, OnceCell<Vec<Entrance>>>,
}

/// A state that other functions lead to: the call whose result it is, unless it is an input, then
/// its port and its index.
type Entrance = (Option<u32>, u64, u32);

impl Joiner<'_> {
    fn successors(&mut self, node: Node, mut visit: impl FnMut(Node, EdgeKind, Link)) {
        let Node::Own(id, index) = node else { return self.shared.successors(node, visit) };
        let Some(instance) = &self.instances[id] else { return };
        let edges = self.sorted_edges[id].get_or_init(|| {
            let mut edges = instance.edges.to_vec();
            edges.sort_unstable();
            edges.dedup();
            edges
        });
        let edges = &edges[edges.partition_point(|edge| edge.0 < index)..];
        for &(_, to) in edges.iter().take_while(|edge| edge.0 == index) {
            let kind = match instance.states[to as usize].kind {
                StateKind::Assigned => EdgeKind::SymbolFlow,
                StateKind::Included | StateKind::Filtered(Filter::Widened) => {
                    EdgeKind::StateInclusion
                }
                _ => EdgeKind::StateCopy,
            };
            visit(Node::Own(id, to), kind, Link::Local);
        }
        match instance.states[index as usize].kind {
            StateKind::ActualIn { call, port } => {
                let (callee, link) =
                    (instance.calls[call as usize].callee, Link::Call(self.first_sites[id] + call));
                let inputs =
                    self.entrances(callee, None).filter(|each| each.0 == port || port == ANY_PORT);
                inputs.for_each(|input| visit(input.1, EdgeKind::CallReturn, link));
            }
            StateKind::FormalOut(port) => {
                for &(caller, site) in &self.callers[id] {
                    let link = Link::Return(self.first_sites[caller] + site);
                    let results = self
                        .entrances(caller, Some(site))
                        .filter(|each| each.0 == port || each.0 == ANY_PORT);
                    results.for_each(|result| visit(result.1, EdgeKind::CallReturn, link));
                }
            }
            StateKind::SharedWrite(access) => {
                if let Some(hub) = self.shared.hub_of_write(id, access) {
                    visit(hub, EdgeKind::StateCopy, Link::Shared);
                }
            }
            _ => {}
        }
    }

    /// The results of a call in the instance or, without one, its inputs, each with its port.
    fn entrances(&self, id: InstanceId, call: Option<u32>) -> impl Iterator<Item = (u64, Node)> {
        let all = self.entrances[id].get_or_init(|| {
            let states =
                self.instances[id].iter().flat_map(|instance| instance.states.iter().zip(0..));
            let found = states.filter_map(|(state, index)| match state.kind {
                StateKind::FormalIn(port) => Some((None, port, index)),
                StateKind::ActualOut { call, port } => Some((Some(call), port, index)),
                _ => None,
            });
            let mut found: Vec<Entrance> = found.collect();
            found.sort_by_key(|each| each.0);
            found
        });
        let own = all[all.partition_point(|each| each.0 < call)..]
            .iter()
            .take_while(move |each| each.0 == call);
        own.map(move |&(_, port, index)| (port, Node::Own(id, index)))
    }

    fn find(
        &self,
        id: InstanceId,
        is_wanted: impl Fn(StateKind) -> bool,
    ) -> impl Iterator<Item = Node> {
        let states = self.instances[id].iter().flat_map(|instance| instance.states.iter().zip(0..));
        states
            .filter(move |(state, _)| is_wanted(state.kind))
            .map(move |(_, index)| Node::Own(id, index))
    }

    fn kind(&self, node: Node) -> StateKind {
        match node {
            Node::Own(id, index) => self.instances[id]
                .as_ref()
                .map_or(StateKind::Merged, |each| each.states[index as usize].kind),
            Node::Hub(hub) if self.shared.joins_instances(hub) => {
                StateKind::Filtered(Filter::AnyInstance)
            }
            Node::Hub(_) => StateKind::Merged,
            Node::Doubt(_) => StateKind::Filtered(Filter::Widened),
        }
    }
}

impl FlowGraph {
    pub(crate) fn join(
        mut instances: IndexVec<InstanceId, Option<Instance>>,
        env: &Environment<'_>,
    ) -> Self {
        let Environment { program, keeps_all_states, .. } = *env;
        drop_unused(&mut instances);
        let callers = callers(program, &instances);
        let shared = SharedState::new(program, &instances, |function| callers[function].is_none());
        let mut joiner = Joiner {
            instances: &instances,
            callers: index_vec![Vec::new(); instances.len()],
            first_sites: IndexVec::new(),
            shared,
            sorted_edges: index_vec![OnceCell::new(); instances.len()],
            entrances: index_vec![OnceCell::new(); instances.len()],
        };
        let (mut nodes, mut site_count) = (IndexVec::new(), 0);
        for (id, instance) in instances.iter_enumerated() {
            joiner.first_sites.push(site_count);
            for (call, number) in instance.iter().flat_map(|instance| &instance.calls).zip(0..) {
                joiner.callers[call.callee].push((id, number));
                site_count += 1;
            }
            if keeps_all_states
                || instance.as_ref().is_some_and(|instance| !instance.sources.is_empty())
            {
                nodes.extend(
                    joiner
                        .find(id, |kind| keeps_all_states || matches!(kind, StateKind::Source(_))),
                );
            }
        }

        let mut numbers: FxHashMap<Node, StateId> =
            nodes.iter_enumerated().map(|(id, &node)| (node, id)).collect();
        let (mut edges, mut first_edges) = (Vec::new(), vec![0]);
        while let Some(&node) = nodes.raw.get(first_edges.len() - 1) {
            let from = StateId::new(first_edges.len() - 1);
            joiner.successors(node, |next, kind, link| {
                if matches!(next, Node::Doubt(_)) && !env.follows_vague_steps {
                    return;
                }
                let to = *numbers.entry(next).or_insert_with(|| nodes.push(next));
                edges.push(Edge { from, to, kind, link });
            });
            first_edges.push(edges.len() as u32);
        }
        let kinds = nodes.iter().map(|&node| joiner.kind(node)).collect();
        let (incoming, first_incoming) = by_target(&edges, nodes.len());
        Self { instances, nodes, kinds, edges, first_edges, incoming, first_incoming, callers }
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.nodes.len()).map(StateId::new)
    }

    pub fn state_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn kind(&self, state: StateId) -> StateKind {
        self.kinds[state]
    }

    /// `None` for a state that stands for a shared location.
    pub fn instance_of(&self, state: StateId) -> Option<InstanceId> {
        if let Node::Own(id, _) = self.nodes[state] { Some(id) } else { None }
    }

    pub fn state(&self, state: StateId) -> Option<(&Instance, State)> {
        let Node::Own(id, index) = self.nodes[state] else { return None };
        self.instances[id].as_ref().map(|instance| (instance, instance.states[index as usize]))
    }

    pub fn outgoing(&self, state: StateId) -> &[Edge] {
        &self.edges
            [self.first_edges[state.index()] as usize..self.first_edges[state.index() + 1] as usize]
    }

    pub fn incoming(&self, state: StateId) -> impl Iterator<Item = &Edge> {
        let [start, end] = [0, 1].map(|next| self.first_incoming[state.index() + next] as usize);
        self.incoming[start..end].iter().map(|&edge| &self.edges[edge as usize])
    }

    /// Whether the project calls the function, and always with this parameter sanitised.
    pub fn is_always_sanitized(&self, function: FunctionId, parameter: u16) -> bool {
        self.callers[function].is_some_and(|mask| {
            mask.checked_shr(parameter.into()).is_some_and(|bits| bits & 1 == 1)
        })
    }
}

/// A counting sort of the edges' indices, and where those of each state start.
fn by_target(edges: &[Edge], state_count: usize) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0; state_count + 1];
    edges.iter().for_each(|edge| starts[edge.to.index()] += 1);
    (1..starts.len()).for_each(|state| starts[state] += starts[state - 1]);
    let mut sorted = vec![0; edges.len()];
    for (index, edge) in edges.iter().enumerate().rev() {
        starts[edge.to.index()] -= 1;
        sorted[starts[edge.to.index()] as usize] = index as u32;
    }
    (sorted, starts)
}

/// Drops the specialisations that were only steps on the way to another.
fn drop_unused(instances: &mut IndexVec<InstanceId, Option<Instance>>) {
    let mut is_used: IndexVec<InstanceId, bool> = instances
        .iter()
        .map(|instance| instance.as_ref().is_some_and(|each| each.is_generic))
        .collect();
    let mut worklist: Vec<InstanceId> = instances.indices().filter(|&id| is_used[id]).collect();
    while let Some(id) = worklist.pop() {
        for call in instances[id].iter().flat_map(|instance| &instance.calls) {
            if !std::mem::replace(&mut is_used[call.callee], true) {
                worklist.push(call.callee);
            }
        }
    }
    instances
        .iter_mut()
        .zip(is_used)
        .filter(|(_, is_used)| !is_used)
        .for_each(|(instance, _)| *instance = None);
}

fn callers(
    program: &Program,
    instances: &IndexVec<InstanceId, Option<Instance>>,
) -> IndexVec<FunctionId, Option<u32>> {
    let mut callers: IndexVec<FunctionId, Option<u32>> = index_vec![None; program.functions.len()];
    for caller in instances.iter().flatten() {
        for call in caller.calls.iter().filter(|call| !call.is_speculative) {
            if let Some(callee) =
                instances[call.callee].as_ref().filter(|each| each.function != caller.function)
            {
                *callers[callee.function].get_or_insert(u32::MAX) &= call.sanitized_parameters;
            }
        }
    }
    callers
}
