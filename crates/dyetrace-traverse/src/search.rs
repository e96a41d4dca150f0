//! A breadth-first search from one origin, and the traces that it can rebuild.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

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

pub struct Search<'t, S: Semantics> {
    summaries: &'t Summaries<S>,
    is_forward: bool,
    #[expect(clippy::type_complexity)]
    predecessors: FxHashMap<Visit<S>, Option<(Visit<S>, Option<Passage<S>>)>>,
    /// Nearest first.
    targets: Vec<Visit<S>>,
}

impl<'t, S: Semantics> Search<'t, S> {
    pub(crate) fn run(
        view: &View<'_>,
        semantics: &S,
        summaries: &'t Summaries<S>,
        seeds: &[Fact<S>],
    ) -> Self {
        let mut search = Self {
            summaries,
            is_forward: view.is_forward(),
            predecessors: FxHashMap::default(),
            targets: Vec::new(),
        };
        let mut pending: VecDeque<Visit<S>> = seeds
            .iter()
            .filter(|seed| view.is_relevant(seed.0))
            .map(|&seed| (seed, false))
            .collect();
        search.predecessors.extend(pending.iter().map(|&seed| (seed, None)));
        while let Some(visit @ (fact, is_inside)) = pending.pop_front() {
            if semantics.is_target(fact.0) {
                search.targets.push(visit);
            }
            let mut reach = |next: Visit<S>, passage| {
                if let Entry::Vacant(entry) = search.predecessors.entry(next) {
                    entry.insert(Some((visit, passage)));
                    pending.push_back(next);
                }
            };
            view.for_each_move(fact.0, |next, step| {
                let is_inside = match step {
                    Move::OutOf(_) if is_inside => return,
                    Move::Along => is_inside,
                    Move::Into(_) => true,
                    Move::OutOf(_) | Move::Across => false,
                };
                if let Some(mark) = semantics.enter(fact.1, next) {
                    reach(((next, mark), is_inside), None);
                }
            });
            for &(result, passage) in summaries.edges.get(&fact).into_iter().flatten() {
                reach((result, is_inside), Some(passage));
            }
        }
        search
    }

    /// The targets reached, nearest first. The position is what [`Self::trace`] takes.
    pub fn targets(&self) -> impl Iterator<Item = (usize, Fact<S>)> {
        self.targets.iter().map(|visit| visit.0).enumerate()
    }

    /// The states between a seed and a target, both included, in the order of execution.
    pub fn trace(&self, target: usize) -> Vec<StateId> {
        let mut states = Vec::new();
        let mut current = Some(self.targets[target]);
        while let Some(visit) = current {
            states.push(visit.0.0);
            let predecessor = self.predecessors[&visit];
            if let Some((_, Some(passage))) = predecessor {
                self.open(passage, &mut states);
            }
            current = predecessor.map(|predecessor| predecessor.0);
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
