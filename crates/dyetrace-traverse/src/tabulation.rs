//! Summary edges, by the tabulation of Reps, Horwitz and Sagiv: from a call's argument straight to
//! its results, so that no search has to match calls with returns.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use dyetrace_graph::StateId;
use rustc_hash::FxHashMap;

use crate::topology::{Move, View};
use crate::{Fact, Semantics};

/// One way of entering a function. [`OUTSIDE`] is where the seeds are.
pub(crate) type ContextId = u32;
const OUTSIDE: ContextId = 0;

/// A way through a callee: the context that it was entered in, and the fact that left it.
pub(crate) type Passage<S> = (ContextId, Fact<S>);

/// The fact before, and the passage that lay between, if it was a call.
pub(crate) type Predecessor<S> = Option<(Fact<S>, Option<Passage<S>>)>;

/// A call's result, and the passage that leads to it.
type SummaryEdge<S> = (Fact<S>, Passage<S>);

struct Context<S: Semantics> {
    /// The caller's context, its argument, and the call site.
    callers: Vec<(ContextId, Fact<S>, u32)>,
    exits: Vec<Fact<S>>,
}

pub(crate) struct Summaries<S: Semantics> {
    pub edges: FxHashMap<Fact<S>, Vec<SummaryEdge<S>>>,
    pub predecessors: FxHashMap<(ContextId, Fact<S>), Predecessor<S>>,
}

struct Tabulation<'a, S: Semantics> {
    semantics: &'a S,
    summaries: Summaries<S>,
    contexts: Vec<Context<S>>,
    by_entry: FxHashMap<Fact<S>, ContextId>,
    /// Where each exit of a function returns to, sorted by call site.
    returns: FxHashMap<StateId, Vec<(u32, StateId)>>,
    pending: VecDeque<(ContextId, Fact<S>)>,
}

impl<S: Semantics> Summaries<S> {
    pub(crate) fn tabulate(view: &View<'_>, semantics: &S, seeds: &[Fact<S>]) -> Self {
        let mut table = Tabulation {
            semantics,
            summaries: Self { edges: FxHashMap::default(), predecessors: FxHashMap::default() },
            contexts: vec![Context { callers: Vec::new(), exits: Vec::new() }],
            by_entry: FxHashMap::default(),
            returns: FxHashMap::default(),
            pending: VecDeque::new(),
        };
        seeds.iter().for_each(|&seed| table.reach(OUTSIDE, seed, None));
        while let Some((context, fact)) = table.pending.pop_front() {
            table.visit(view, context, fact);
        }
        table.summaries
    }
}

impl<S: Semantics> Tabulation<'_, S> {
    fn reach(&mut self, context: ContextId, fact: Fact<S>, predecessor: Predecessor<S>) {
        if let Entry::Vacant(entry) = self.summaries.predecessors.entry((context, fact)) {
            entry.insert(predecessor);
            self.pending.push_back((context, fact));
        }
    }

    fn visit(&mut self, view: &View<'_>, context: ContextId, fact: Fact<S>) {
        let mut exits = Vec::new();
        let is_known_exit = self.returns.contains_key(&fact.0);
        view.for_each_move(fact.0, |next, step| {
            match (step, step.carry(self.semantics, fact, next)) {
                (Move::OutOf(site), _) if context != OUTSIDE => {
                    if !is_known_exit {
                        exits.push((site, next));
                    }
                }
                (_, None) => {}
                (Move::Along | Move::OutOf(_), Some(mark)) => {
                    self.reach(context, (next, mark), Some((fact, None)))
                }
                (Move::Across, Some(mark)) => self.reach(OUTSIDE, (next, mark), None),
                (Move::Into(site), Some(mark)) => self.call((context, fact, site), (next, mark)),
            }
        });
        if !exits.is_empty() {
            exits.sort_unstable();
            self.returns.insert(fact.0, exits);
        }
        if context != OUTSIDE && self.returns.contains_key(&fact.0) {
            self.contexts[context as usize].exits.push(fact);
            for caller in self.contexts[context as usize].callers.clone() {
                self.resume(caller, (context, fact));
            }
        }
    }

    fn call(&mut self, caller: (ContextId, Fact<S>, u32), entry: Fact<S>) {
        let callee = *self.by_entry.entry(entry).or_insert_with(|| {
            self.contexts.push(Context { callers: Vec::new(), exits: Vec::new() });
            self.contexts.len() as ContextId - 1
        });
        self.reach(callee, entry, None);
        self.contexts[callee as usize].callers.push(caller);
        for exit in self.contexts[callee as usize].exits.clone() {
            self.resume(caller, (callee, exit));
        }
    }

    fn resume(
        &mut self,
        (context, argument, site): (ContextId, Fact<S>, u32),
        passage: Passage<S>,
    ) {
        let (exit, mark) = passage.1;
        let returns = &self.returns[&exit];
        let at_site = returns[returns.partition_point(|each| each.0 < site)..]
            .iter()
            .take_while(|each| each.0 == site);
        let results: Vec<Fact<S>> = at_site
            .filter_map(|&(_, state)| Some((state, self.semantics.enter(mark, state)?)))
            .collect();
        for result in results {
            let known = self.summaries.edges.entry(argument).or_default();
            if known.iter().all(|edge| edge.0 != result) {
                known.push((result, passage));
            }
            self.reach(context, result, Some((argument, Some(passage))));
        }
    }
}
