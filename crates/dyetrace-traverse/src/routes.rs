//! The visits that lie between any seed and any target, numbered. There is one search for each
//! source, so this is worked out once for them all.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::tabulation::{StepId, Summaries};
use crate::topology::{Move, View};
use crate::{Fact, Lanes, Semantics};

/// A fact, and whether the search got there by entering a call. If so it may not return: the
/// summary edge at that call covers what comes back.
type Visit<S> = (Fact<S>, bool);

#[derive(Clone, Copy)]
pub(crate) struct Hop {
    pub to: u32,
    /// Those in which it leads to a target.
    pub lanes: Lanes,
    pub passage: Option<StepId>,
}

pub(crate) struct Routes<S: Semantics> {
    numbers: FxHashMap<Visit<S>, u32>,
    pub visits: Vec<Visit<S>>,
    /// The hops from visit `n` are `hops[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    hops: Vec<Hop>,
    pub target_lanes: Vec<Lanes>,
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
            hops: Vec::new(),
            target_lanes: Vec::new(),
        };
        seeds.iter().for_each(|&seed| _ = routes.number((seed, false)));
        while let Some(&(fact, is_inside)) = routes.visits.get(routes.target_lanes.len()) {
            routes.target_lanes.push(semantics.target_lanes(fact.0));
            view.for_each_move(fact.0, |next, step| {
                let is_inside = match step {
                    Move::OutOf(_) if is_inside => return,
                    Move::Along => is_inside,
                    Move::Into(_) => true,
                    Move::OutOf(_) | Move::Across => false,
                };
                if let Some(mark) = step.carry(semantics, fact, next) {
                    let to = routes.number(((next, mark), is_inside));
                    routes.hops.push(Hop { to, lanes: view.lanes(next), passage: None });
                }
            });
            for edge in summaries.edges.get(&fact).into_iter().flatten() {
                let (to, lanes) = (
                    routes.number((edge.result, is_inside)),
                    edge.lanes & view.lanes(edge.result.0),
                );
                routes.hops.push(Hop { to, lanes, passage: Some(edge.passage) });
            }
            routes.starts.push(routes.hops.len() as u32);
        }
        routes.close_dead_ends();
        routes
    }

    fn number(&mut self, visit: Visit<S>) -> u32 {
        *self.numbers.entry(visit).or_insert_with(|| {
            self.visits.push(visit);
            self.visits.len() as u32 - 1
        })
    }

    pub(crate) fn seed(&self, fact: Fact<S>) -> Option<u32> {
        self.numbers.get(&(fact, false)).copied()
    }

    pub(crate) fn hops(&self, visit: u32) -> &[Hop] {
        &self.hops[self.starts[visit as usize] as usize..self.starts[visit as usize + 1] as usize]
    }

    fn close_dead_ends(&mut self) {
        let all = 0..self.visits.len() as u32;
        let backward = all
            .clone()
            .flat_map(|from| self.hops(from).iter().map(move |hop| (hop.to, from, hop.lanes)));
        let mut backward: Vec<(u32, u32, Lanes)> = backward.collect();
        backward.sort_unstable_by_key(|edge| edge.0);
        let mut useful: Vec<Lanes> = vec![0; self.visits.len()];
        let mut pending: VecDeque<(u32, Lanes)> =
            all.zip(self.target_lanes.iter().copied()).filter(|each| each.1 != 0).collect();
        while let Some((visit, lanes)) = pending.pop_front() {
            let new = lanes & !useful[visit as usize];
            if new != 0 {
                useful[visit as usize] |= new;
                let edges = backward[backward.partition_point(|edge| edge.0 < visit)..].iter();
                pending.extend(
                    edges.take_while(|edge| edge.0 == visit).map(|edge| (edge.1, edge.2 & new)),
                );
            }
        }
        self.hops.iter_mut().for_each(|hop| hop.lanes &= useful[hop.to as usize]);
    }
}
