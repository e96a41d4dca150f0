//! Searches from one origin at a time, and the traces that they can rebuild.

use dyetrace_graph::StateId;

use crate::routes::{Hop, Routes};
use crate::tabulation::{StepId, Summaries};
use crate::{Fact, Lanes, Semantics};

/// Calls that a trace only passes through are opened up until it has this many states. Opening
/// them all could double the length at each level.
const MAX_OPENED: usize = 400;

/// A breadth-first search. One value serves many searches in turn, so that each costs only as much
/// as it reaches.
pub struct Search<'t, S: Semantics> {
    routes: &'t Routes<S>,
    summaries: &'t Summaries<S>,
    is_forward: bool,
    seen: Vec<Lanes>,
    /// Nearest first, each with the lanes that it was the first in, and the arrival before it.
    arrivals: Vec<(Hop, Option<u32>)>,
}

impl<'t, S: Semantics> Search<'t, S> {
    pub(crate) fn new(
        routes: &'t Routes<S>,
        summaries: &'t Summaries<S>,
        is_forward: bool,
    ) -> Self {
        Self {
            routes,
            summaries,
            is_forward,
            seen: vec![0; routes.visits.len()],
            arrivals: Vec::new(),
        }
    }

    /// The seeds must be among those that the traversal was made for.
    pub fn run(&mut self, seeds: &[Fact<S>], lanes: Lanes) {
        self.arrivals.drain(..).for_each(|(hop, _)| self.seen[hop.to as usize] = 0);
        let routes = self.routes;
        for to in seeds.iter().filter_map(|&seed| routes.seed(seed)) {
            self.arrive(Hop { to, lanes, passage: None }, None);
        }
        let mut next = 0;
        while let Some(&(Hop { to: visit, lanes, .. }, _)) = self.arrivals.get(next) {
            for &hop in routes.hops(visit) {
                self.arrive(Hop { lanes: hop.lanes & lanes, ..hop }, Some(next as u32));
            }
            next += 1;
        }
    }

    fn arrive(&mut self, hop: Hop, from: Option<u32>) {
        let seen = &mut self.seen[hop.to as usize];
        let lanes = hop.lanes & !*seen;
        if lanes != 0 {
            *seen |= lanes;
            self.arrivals.push((Hop { lanes, ..hop }, from));
        }
    }

    /// The targets reached, nearest first, each with the number that [`Self::trace`] takes.
    pub fn targets(&self) -> impl Iterator<Item = (u32, Fact<S>, Lanes)> {
        (0..).zip(&self.arrivals).filter_map(|(number, (hop, _))| {
            let lanes = hop.lanes & self.routes.target_lanes[hop.to as usize];
            (lanes != 0).then(|| (number, self.routes.visits[hop.to as usize].0, lanes))
        })
    }

    /// The states between a seed and a target, both included, in the order of execution.
    pub fn trace(&self, target: u32) -> Vec<StateId> {
        let (mut states, mut arrival) = (Vec::new(), Some(target));
        while let Some((hop, before)) = arrival.map(|number| self.arrivals[number as usize]) {
            states.push(self.routes.visits[hop.to as usize].0.0);
            hop.passage.into_iter().for_each(|passage| self.open(passage, &mut states));
            arrival = before;
        }
        if self.is_forward {
            states.reverse();
        }
        states
    }

    /// Appends the states of a passage through a callee, last first.
    fn open(&self, passage: StepId, states: &mut Vec<StateId>) {
        let mut pending = vec![passage];
        while let Some(step) = pending.pop().map(|id| &self.summaries.steps[id as usize]) {
            states.push(step.fact.0);
            pending.extend(step.before);
            pending.extend(step.passage.filter(|_| states.len() + pending.len() < MAX_OPENED));
        }
    }
}
