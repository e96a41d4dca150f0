//! Joins the graphs of all functions into one, at their calls and through shared state.

use dyetrace_link::{FunctionId, Program};
use index_vec::{IndexVec, define_index_type, index_vec};
use rustc_hash::FxHashMap;

use crate::shared::SharedState;
use crate::{Filter, Instance, InstanceId, Port, State, StateKind};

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

pub struct FlowGraph {
    /// `None` for one that nothing uses, or whose analysis failed.
    pub instances: IndexVec<InstanceId, Option<Instance>>,
    /// The id of each instance's first state; the last entry is that of the first hub.
    first_states: Vec<u32>,
    /// After the instances' states come the hubs, which stand for shared locations.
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

impl FlowGraph {
    pub(crate) fn join(
        program: &Program,
        mut instances: IndexVec<InstanceId, Option<Instance>>,
    ) -> Self {
        drop_unused(&mut instances);
        let mut graph = Self {
            callers: callers(program, &instances),
            instances,
            first_states: Vec::new(),
            kinds: IndexVec::new(),
            edges: Vec::new(),
            first_edges: Vec::new(),
            incoming: Vec::new(),
            first_incoming: Vec::new(),
        };
        for instance in &graph.instances {
            graph.first_states.push(graph.kinds.len() as u32);
            graph
                .kinds
                .extend(instance.iter().flat_map(|each| &each.states).map(|state| state.kind));
        }
        graph.first_states.push(graph.kinds.len() as u32);
        let mut edges = graph.local_edges();
        graph.add_call_edges(&mut edges);
        graph.shared_state().connect(program, &mut graph.kinds, &mut edges);

        let (order, first_edges) = group(&edges, graph.kinds.len(), |edge| edge.from);
        graph.edges = order.iter().map(|&index| edges[index as usize]).collect();
        graph.first_edges = first_edges;
        (graph.incoming, graph.first_incoming) =
            group(&graph.edges, graph.kinds.len(), |edge| edge.to);
        graph
    }

    /// Each instance that is in use, with the id of its first state.
    pub fn live_instances(&self) -> impl Iterator<Item = (StateId, &Instance)> {
        let numbered = self.instances.iter().zip(&self.first_states);
        numbered
            .filter_map(|(instance, &first)| Some((StateId::from_raw(first), instance.as_ref()?)))
    }

    fn local_edges(&self) -> Vec<Edge> {
        let mut edges = Vec::new();
        for (first, instance) in self.live_instances() {
            edges.extend(instance.edges.iter().map(|&(from, to)| {
                let kind = match instance.states[to as usize].kind {
                    StateKind::Assigned => EdgeKind::SymbolFlow,
                    StateKind::Included | StateKind::Filtered(Filter::Widened) => {
                        EdgeKind::StateInclusion
                    }
                    _ => EdgeKind::StateCopy,
                };
                Edge {
                    from: first + from as usize,
                    to: first + to as usize,
                    kind,
                    link: Link::Local,
                }
            }));
        }
        edges
    }

    fn add_call_edges(&self, edges: &mut Vec<Edge>) {
        let mut formals: FxHashMap<(InstanceId, Port), StateId> = FxHashMap::default();
        for (id, bounds) in self.first_states.windows(2).enumerate() {
            for state in (bounds[0]..bounds[1]).map(StateId::from_raw) {
                if let StateKind::FormalIn(port) | StateKind::FormalOut(port) = self.kinds[state] {
                    formals.insert((InstanceId::new(id), port), state);
                }
            }
        }
        let mut first_site = 0;
        for (first, instance) in self.live_instances() {
            for (index, state) in instance.states.iter().enumerate() {
                let (StateKind::ActualIn { call, port } | StateKind::ActualOut { call, port }) =
                    state.kind
                else {
                    continue;
                };
                let Some(&formal) = formals.get(&(instance.calls[call as usize].callee, port))
                else {
                    continue;
                };
                let (actual, site, kind) = (first + index, first_site + call, EdgeKind::CallReturn);
                edges.push(match state.kind {
                    StateKind::ActualIn { .. } => {
                        Edge { from: actual, to: formal, kind, link: Link::Call(site) }
                    }
                    _ => Edge { from: formal, to: actual, kind, link: Link::Return(site) },
                });
            }
            first_site += instance.calls.len() as u32;
        }
    }

    fn shared_state(&self) -> SharedState {
        let mut shared = SharedState::default();
        for (first, instance) in self.live_instances() {
            let is_uncalled = instance.is_generic && self.callers[instance.function].is_none();
            for (index, state) in instance.states.iter().enumerate() {
                let (StateKind::SharedRead(access) | StateKind::SharedWrite(access)) = state.kind
                else {
                    continue;
                };
                let access = &instance.shared[access as usize];
                if is_uncalled || !access.only_if_uncalled {
                    shared.add(
                        first + index,
                        access,
                        matches!(state.kind, StateKind::SharedWrite(_)),
                    );
                }
            }
        }
        shared
    }

    pub fn state_count(&self) -> usize {
        self.kinds.len()
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub fn kind(&self, state: StateId) -> StateKind {
        self.kinds[state]
    }

    /// `None` for a hub.
    pub fn state(&self, state: StateId) -> Option<(&Instance, State)> {
        let index = self.first_states.partition_point(|&first| first <= state.raw()) - 1;
        let instance = self.instances.raw.get(index)?.as_ref()?;
        Some((instance, instance.states[(state.raw() - self.first_states[index]) as usize]))
    }

    pub fn outgoing(&self, state: StateId) -> &[Edge] {
        &self.edges
            [self.first_edges[state.index()] as usize..self.first_edges[state.index() + 1] as usize]
    }

    pub fn incoming(&self, state: StateId) -> impl Iterator<Item = &Edge> {
        let range = self.first_incoming[state.index()] as usize
            ..self.first_incoming[state.index() + 1] as usize;
        self.incoming[range].iter().map(|&index| &self.edges[index as usize])
    }

    /// Whether the project calls the function, and always with this parameter sanitised.
    pub fn is_always_sanitized(&self, function: FunctionId, parameter: u16) -> bool {
        self.callers[function].is_some_and(|mask| {
            mask.checked_shr(parameter.into()).is_some_and(|bits| bits & 1 == 1)
        })
    }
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

/// A stable counting sort: the edges' indices in order of `key`, and where each key's run starts.
fn group(edges: &[Edge], count: usize, key: impl Fn(&Edge) -> StateId) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0u32; count + 1];
    edges.iter().for_each(|edge| starts[key(edge).index() + 1] += 1);
    (1..=count).for_each(|index| starts[index] += starts[index - 1]);
    let (mut next, mut order) = (starts.clone(), vec![0; edges.len()]);
    for (index, edge) in edges.iter().enumerate() {
        let slot = &mut next[key(edge).index()];
        order[*slot as usize] = index as u32;
        *slot += 1;
    }
    (order, starts)
}
