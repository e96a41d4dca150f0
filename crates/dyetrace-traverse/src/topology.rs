//! The first layer: which edges there are to follow.

use dyetrace_graph::{Edge, EdgeKind, FlowGraph, Link, StateId};
use dyetrace_rules::Precision;
use fixedbitset::FixedBitSet;

use crate::{Fact, Semantics};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Copy, Debug)]
pub struct Topology {
    pub direction: Direction,
    pub precision: Precision,
}

impl Topology {
    fn follows(self, kind: EdgeKind) -> bool {
        self.precision
            >= match kind {
                EdgeKind::StateInclusion => Precision::Conservative,
                EdgeKind::IndirectSymbolFlow
                | EdgeKind::IndirectSymbolState
                | EdgeKind::IndirectStateInclusion => Precision::Aggressive,
                _ => Precision::Strict,
            }
    }
}

/// An edge as it is walked. Going backward, a return is the way into a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Move {
    Along,
    Into(u32),
    OutOf(u32),
    /// Through shared state, which forgets the calls made so far.
    Across,
}

impl Move {
    /// The mark at `next`. A move out of a function must be one that matches no call.
    pub(crate) fn carry<S: Semantics>(
        self,
        semantics: &S,
        (state, mark): Fact<S>,
        next: StateId,
    ) -> Option<S::Mark> {
        let mark = if let Self::OutOf(_) = self { semantics.emerge(mark, state)? } else { mark };
        semantics.enter(mark, next)
    }
}

/// The graph in one direction, without the states that lead to no target.
pub(crate) struct View<'g> {
    graph: &'g FlowGraph,
    topology: Topology,
    relevant: FixedBitSet,
}

impl<'g> View<'g> {
    pub(crate) fn new(
        graph: &'g FlowGraph,
        topology: Topology,
        is_target: impl Fn(StateId) -> bool,
    ) -> Self {
        let mut view =
            Self { graph, topology, relevant: FixedBitSet::with_capacity(graph.state_count()) };
        let mut pending: Vec<StateId> = graph.states().filter(|&state| is_target(state)).collect();
        let mut relevant = view.relevant.clone();
        while let Some(state) = pending.pop() {
            if !relevant.put(state.index()) {
                view.for_each_edge(state, topology.direction == Direction::Backward, |other, _| {
                    pending.push(other)
                });
            }
        }
        view.relevant = relevant;
        view
    }

    pub(crate) fn is_relevant(&self, state: StateId) -> bool {
        self.relevant.contains(state.index())
    }

    pub(crate) fn is_forward(&self) -> bool {
        self.topology.direction == Direction::Forward
    }

    fn for_each_edge(&self, state: StateId, forward: bool, mut visit: impl FnMut(StateId, &Edge)) {
        let is_followed = |edge: &&Edge| self.topology.follows(edge.kind);
        if forward {
            self.graph
                .outgoing(state)
                .iter()
                .filter(is_followed)
                .for_each(|edge| visit(edge.to, edge));
        } else {
            self.graph.incoming(state).filter(is_followed).for_each(|edge| visit(edge.from, edge));
        }
    }

    pub(crate) fn for_each_move(&self, state: StateId, mut visit: impl FnMut(StateId, Move)) {
        self.for_each_edge(state, self.is_forward(), |next, edge| {
            let step = match (edge.link, self.is_forward()) {
                (Link::Local, _) => Move::Along,
                (Link::Shared, _) => Move::Across,
                (Link::Call(site), true) | (Link::Return(site), false) => Move::Into(site),
                (Link::Return(site), true) | (Link::Call(site), false) => Move::OutOf(site),
            };
            if self.is_relevant(next) {
                visit(next, step);
            }
        });
    }
}
