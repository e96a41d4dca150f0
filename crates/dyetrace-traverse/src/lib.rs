//! Walks the state flow graph with calls and returns matched.
//!
//! There are two layers. [`Topology`] says which edges are followed, and in which direction.
//! [`Semantics`] says what becomes of a mark at each state. The four rules of the traversal are
//! then:
//!
//! - **S-Mark**: a marked state marks its symbol. A state names its instruction, and that defines
//!   the symbol, so this needs no step of its own.
//! - **S-Flow**: a mark follows the edges to the states of the symbols that it flows to. Symbols
//!   are SSA versions, which keeps this flow-sensitive.
//! - **S-Inclusion**: a mark on a field marks the object as a whole, from `conservative` up.
//! - **S-Evidence**: each state that is reached records the step that reached it, and a trace is
//!   rebuilt from those steps.
//!
//! Internal to dyetrace: no stability promise.

mod routes;
mod search;
mod tabulation;
mod topology;

use std::hash::Hash;

use dyetrace_graph::{FlowGraph, StateId};

pub use search::Search;
pub use topology::{Direction, Topology};

use crate::routes::Routes;
use crate::tabulation::Summaries;
use crate::topology::View;

pub trait Semantics: Sync {
    type Mark: Copy + Eq + Hash + Send + Sync;

    /// The mark after it enters `state`, or `None` if it ends there.
    fn enter(&self, mark: Self::Mark, state: StateId) -> Option<Self::Mark>;

    /// The mark as it leaves, at `exit`, a function that it did not come into by a call.
    fn emerge(&self, mark: Self::Mark, _exit: StateId) -> Option<Self::Mark> {
        Some(mark)
    }

    /// The lanes in which a mark may enter this state.
    fn open_lanes(&self, _state: StateId) -> Lanes {
        Lanes::MAX
    }

    /// The lanes in which reaching this state is a result. What leads to none is never visited.
    fn target_lanes(&self, state: StateId) -> Lanes;
}

/// One bit for each of several questions that differ only in where marks stop and what they look
/// for. Each gets the answer that it would get alone, but they share the work.
pub type Lanes = u16;

/// A mark on a state.
pub type Fact<S> = (StateId, <S as Semantics>::Mark);

pub struct Traversal<S: Semantics> {
    direction: Direction,
    summaries: Summaries<S>,
    routes: Routes<S>,
}

impl<S: Semantics> Traversal<S> {
    /// Works out, once, all that searches from any of these seeds have in common.
    pub fn new(
        graph: &FlowGraph,
        topology: Topology,
        semantics: &S,
        mut seeds: Vec<Fact<S>>,
    ) -> Self {
        let view = View::new(graph, topology, semantics);
        seeds.retain(|seed| view.lanes(seed.0) != 0);
        let summaries = Summaries::tabulate(&view, semantics, &seeds);
        let routes = Routes::explore(&view, semantics, &summaries, &seeds);
        Self { direction: topology.direction, summaries, routes }
    }

    pub fn search(&self) -> Search<'_, S> {
        Search::new(&self.routes, &self.summaries, self.direction == Direction::Forward)
    }
}
