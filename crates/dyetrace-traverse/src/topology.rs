//! The first layer: which edges there are to follow.

use std::collections::VecDeque;

use dyetrace_graph::{Edge, EdgeKind, FlowGraph, Link, StateId};
use dyetrace_rules::Precision;

use crate::{Fact, Lanes, Semantics};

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
    /// Those in which each state is open and leads to a target.
    lanes: Vec<Lanes>,
}

impl<'g> View<'g> {
    pub(crate) fn new(
        graph: &'g FlowGraph,
        topology: Topology,
        semantics: &impl Semantics,
    ) -> Self {
        let (mut view, mut lanes) =
            (Self { graph, topology, lanes: Vec::new() }, vec![0; graph.state_count()]);
        let targets = graph.states().map(|state| (state, semantics.target_lanes(state)));
        let mut pending: VecDeque<(StateId, Lanes)> =
            targets.filter(|target| target.1 != 0).collect();
        while let Some((state, arriving)) = pending.pop_front() {
            let new = arriving & semantics.open_lanes(state) & !lanes[state.index()];
            if new != 0 {
                lanes[state.index()] |= new;
                view.for_each_edge(state, !view.is_forward(), |other, _| {
                    pending.push_back((other, new))
                });
            }
        }
        view.lanes = lanes;
        view
    }

    pub(crate) fn lanes(&self, state: StateId) -> Lanes {
        self.lanes[state.index()]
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
            if self.lanes(next) != 0 {
                visit(next, step);
            }
        });
    }
}
