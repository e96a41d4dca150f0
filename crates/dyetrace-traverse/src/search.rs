//! Searches from one origin at a time, and the traces that they can rebuild.

use dyetrace_graph::StateId;
use rustc_hash::FxHashMap;

use crate::tabulation::{Passage, Summaries};
use crate::topology::{Move, View};
use crate::{Fact, Semantics};

/// Calls that a trace only passes through are opened up until it has this many states. Opening
/// them all could double the length at each level.
const MAX_OPENED: usize = 400;

/// A fact, and whether the search got there by entering a call. If so it may not return: the
/// summary edge at that call covers what comes back.
type Visit<S> = (Fact<S>, bool);

/// The visits that lie between any seed and any target, numbered. There is one search for each
/// source, so this is worked out once for them all.
pub(crate) struct Routes<S: Semantics> {
    numbers: FxHashMap<Visit<S>, u32>,
    visits: Vec<Visit<S>>,
    /// The successors of visit `n` are `successors[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    successors: Vec<u32>,
    passages: FxHashMap<(u32, u32), Passage<S>>,
    is_target: Vec<bool>,
    leads_to_target: Vec<bool>,
}

impl<S: Semantics> Routes<S> {
    pub(crate) fn explore(
        view: &View<'_>,
        semantics: &S,
        summaries: &Summaries<S>,
        seeds: &[Fact<S>],
    ) -> Self {
        let mut routes = Self {
            numbers: FxHashMap::default(),
            visits: Vec::new(),
            starts: vec![0],
            successors: Vec::new(),
            passages: FxHashMap::default(),
            is_target: Vec::new(),
            leads_to_target: Vec::new(),
        };
        seeds.iter().for_each(|&seed| _ = routes.number((seed, false)));
        while let Some(&(fact, is_inside)) = routes.visits.get(routes.is_target.len()) {
            let from = routes.is_target.len() as u32;
            routes.is_target.push(semantics.is_target(fact.0));
            view.for_each_move(fact.0, |next, step| {
                let is_inside = match step {
                    Move::OutOf(_) if is_inside => return,
                    Move::Along => is_inside,
                    Move::Into(_) => true,
                    Move::OutOf(_) | Move::Across => false,
                };
                if let Some(mark) = step.carry(semantics, fact, next) {
                    let to = routes.number(((next, mark), is_inside));
                    routes.successors.push(to);
                }
            });
            for &(result, passage) in summaries.edges.get(&fact).into_iter().flatten() {
                let to = routes.number((result, is_inside));
                routes.successors.push(to);
                routes.passages.insert((from, to), passage);
            }
            routes.starts.push(routes.successors.len() as u32);
        }
        routes.find_useful();
        routes
    }

    fn number(&mut self, visit: Visit<S>) -> u32 {
        *self.numbers.entry(visit).or_insert_with(|| {
            self.visits.push(visit);
            self.visits.len() as u32 - 1
        })
    }

    fn successors(&self, visit: u32) -> &[u32] {
        &self.successors
            [self.starts[visit as usize] as usize..self.starts[visit as usize + 1] as usize]
    }

    fn find_useful(&mut self) {
        let all = 0..self.visits.len() as u32;
        let mut backward: Vec<(u32, u32)> = all
            .clone()
            .flat_map(|from| self.successors(from).iter().map(move |&to| (to, from)))
            .collect();
        backward.sort_unstable();
        self.leads_to_target = vec![false; self.visits.len()];
        let mut pending: Vec<u32> = all.filter(|&visit| self.is_target[visit as usize]).collect();
        while let Some(visit) = pending.pop() {
            if !std::mem::replace(&mut self.leads_to_target[visit as usize], true) {
                let edges = backward[backward.partition_point(|edge| edge.0 < visit)..].iter();
                pending.extend(edges.take_while(|edge| edge.0 == visit).map(|edge| edge.1));
            }
        }
    }
}

const UNSEEN: u32 = u32::MAX;

/// A breadth-first search. One value serves many searches in turn, so that each costs only as much
/// as it reaches.
pub struct Search<'t, S: Semantics> {
    routes: &'t Routes<S>,
    summaries: &'t Summaries<S>,
    is_forward: bool,
    /// A seed is its own predecessor.
    predecessors: Vec<u32>,
    /// Nearest first.
    reached: Vec<u32>,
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
            predecessors: vec![UNSEEN; routes.visits.len()],
            reached: Vec::new(),
        }
    }

    /// The seeds must be among those that the traversal was made for.
    pub fn run(&mut self, seeds: &[Fact<S>]) {
        self.reached.drain(..).for_each(|visit| self.predecessors[visit as usize] = UNSEEN);
        let routes = self.routes;
        seeds
            .iter()
            .filter_map(|&seed| routes.numbers.get(&(seed, false)))
            .for_each(|&seed| self.reach(seed, seed));
        let mut next = 0;
        while let Some(&visit) = self.reached.get(next) {
            routes.successors(visit).iter().for_each(|&successor| self.reach(successor, visit));
            next += 1;
        }
    }

    fn reach(&mut self, visit: u32, from: u32) {
        if self.routes.leads_to_target[visit as usize]
            && self.predecessors[visit as usize] == UNSEEN
        {
            self.predecessors[visit as usize] = from;
            self.reached.push(visit);
        }
    }

    /// The targets reached, nearest first, each with the number that [`Self::trace`] takes.
    pub fn targets(&self) -> impl Iterator<Item = (u32, Fact<S>)> {
        let targets = self.reached.iter().filter(|&&visit| self.routes.is_target[visit as usize]);
        targets.map(|&visit| (visit, self.routes.visits[visit as usize].0))
    }

    /// The states between a seed and a target, both included, in the order of execution.
    pub fn trace(&self, target: u32) -> Vec<StateId> {
        let (mut states, mut visit) = (Vec::new(), target);
        loop {
            states.push(self.routes.visits[visit as usize].0.0);
            let before = self.predecessors[visit as usize];
            if before == visit {
                break;
            }
            if let Some(&passage) = self.routes.passages.get(&(before, visit)) {
                self.open(passage, &mut states);
            }
            visit = before;
        }
        if self.is_forward {
            states.reverse();
        }
        states
    }

    /// Appends the states of a passage through a callee, last first.
    fn open(&self, passage: Passage<S>, states: &mut Vec<StateId>) {
        let mut pending = vec![passage];
        while let Some((context, fact)) = pending.pop() {
            states.push(fact.0);
            if let Some((before, inner)) = self.summaries.predecessors[&(context, fact)] {
                pending.push((context, before));
                pending.extend(inner.filter(|_| states.len() + pending.len() < MAX_OPENED));
            }
        }
    }
}
