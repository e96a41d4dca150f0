//! Summary edges, by the tabulation of Reps, Horwitz and Sagiv: from a call's argument straight to
//! its results, so that no search has to match calls with returns.

use dyetrace_graph::StateId;
use rustc_hash::FxHashMap;

use crate::topology::{Move, View};
use crate::{Fact, Lanes, Semantics};

/// One way of entering a function. [`OUTSIDE`] is where the seeds are.
type ContextId = u32;
const OUTSIDE: ContextId = 0;

/// An index into [`Summaries::steps`].
pub(crate) type StepId = u32;

/// A fact that is reached in a context, for the first time in these lanes.
pub(crate) struct Step<S: Semantics> {
    context: ContextId,
    pub fact: Fact<S>,
    lanes: Lanes,
    pub before: Option<StepId>,
    /// If a call lay between, the step at which the callee was left.
    pub passage: Option<StepId>,
}

pub(crate) struct SummaryEdge<S: Semantics> {
    pub result: Fact<S>,
    pub lanes: Lanes,
    pub passage: StepId,
}

#[derive(Default)]
struct Context {
    /// The step at the argument, and the call site.
    callers: Vec<(StepId, u32)>,
    exits: Vec<StepId>,
}

pub(crate) struct Summaries<S: Semantics> {
    pub edges: FxHashMap<Fact<S>, Vec<SummaryEdge<S>>>,
    pub steps: Vec<Step<S>>,
}

struct Tabulation<'a, S: Semantics> {
    semantics: &'a S,
    view: &'a View<'a>,
    summaries: Summaries<S>,
    reached: FxHashMap<(ContextId, Fact<S>), Lanes>,
    contexts: Vec<Context>,
    by_entry: FxHashMap<Fact<S>, ContextId>,
    /// Where each exit of a function returns to, sorted by call site.
    returns: FxHashMap<StateId, Vec<(u32, StateId)>>,
}

impl<S: Semantics> Summaries<S> {
    pub(crate) fn tabulate(view: &View<'_>, semantics: &S, seeds: &[Fact<S>]) -> Self {
        let mut table = Tabulation {
            semantics,
            view,
            summaries: Self { edges: FxHashMap::default(), steps: Vec::new() },
            reached: FxHashMap::default(),
            contexts: vec![Context::default()],
            by_entry: FxHashMap::default(),
            returns: FxHashMap::default(),
        };
        seeds.iter().for_each(|&seed| table.start(OUTSIDE, seed));
        let mut next = 0;
        while next < table.summaries.steps.len() {
            table.visit(next as StepId);
            next += 1;
        }
        table.summaries
    }
}

impl<S: Semantics> Tabulation<'_, S> {
    fn start(&mut self, context: ContextId, fact: Fact<S>) {
        self.reach(Step { context, fact, lanes: Lanes::MAX, before: None, passage: None });
    }

    fn reach(&mut self, step: Step<S>) {
        let open = self.view.lanes(step.fact.0);
        if step.lanes & open == 0 {
            return;
        }
        // Outside, it only matters which calls are met, and so one visit serves every lane.
        let arriving = if step.context == OUTSIDE { open } else { step.lanes & open };
        let known = self.reached.entry((step.context, step.fact)).or_default();
        let lanes = arriving & !*known;
        *known |= lanes;
        self.summaries.steps.extend((lanes != 0).then_some(Step { lanes, ..step }));
    }

    fn visit(&mut self, id: StepId) {
        let Step { context, fact, lanes, .. } = self.summaries.steps[id as usize];
        let mut exits = Vec::new();
        let (view, is_known_exit) =
            (self.view, context != OUTSIDE && self.returns.contains_key(&fact.0));
        view.for_each_move(fact.0, |next, step| match step {
            Move::OutOf(site) if context != OUTSIDE => {
                exits.extend((!is_known_exit).then_some((site, next)))
            }
            _ => match (step, step.carry(self.semantics, fact, next)) {
                (_, None) => {}
                (Move::Across, Some(mark)) => self.start(OUTSIDE, (next, mark)),
                (Move::Into(site), Some(mark)) => self.call((id, site), (next, mark)),
                (_, Some(mark)) => self.reach(Step {
                    context,
                    fact: (next, mark),
                    lanes,
                    before: Some(id),
                    passage: None,
                }),
            },
        });
        if !exits.is_empty() {
            exits.sort_unstable();
            self.returns.insert(fact.0, exits);
        } else if !is_known_exit {
            return;
        }
        self.contexts[context as usize].exits.push(id);
        for index in 0..self.contexts[context as usize].callers.len() {
            self.resume(self.contexts[context as usize].callers[index], id);
        }
    }

    fn call(&mut self, caller: (StepId, u32), entry: Fact<S>) {
        let callee = *self.by_entry.entry(entry).or_insert_with(|| {
            self.contexts.push(Context::default());
            self.contexts.len() as ContextId - 1
        });
        self.start(callee, entry);
        self.contexts[callee as usize].callers.push(caller);
        for index in 0..self.contexts[callee as usize].exits.len() {
            self.resume(caller, self.contexts[callee as usize].exits[index]);
        }
    }

    fn resume(&mut self, (caller, site): (StepId, u32), passage: StepId) {
        let Step { fact: (exit, mark), lanes: passing, .. } =
            self.summaries.steps[passage as usize];
        let Step { context, fact: argument, lanes, .. } = self.summaries.steps[caller as usize];
        let mut index = self.returns[&exit].partition_point(|each| each.0 < site);
        while let Some(&(_, state)) = self.returns[&exit].get(index).filter(|each| each.0 == site) {
            index += 1;
            let Some(mark) = self.semantics.enter(mark, state) else { continue };
            let (result, known) =
                ((state, mark), self.summaries.edges.entry(argument).or_default());
            let same = known.iter().filter(|edge| edge.result == result);
            let new = same.fold(passing, |new, edge| new & !edge.lanes);
            known.extend((new != 0).then_some(SummaryEdge { result, lanes: new, passage }));
            let (before, passage) = (Some(caller), Some(passage));
            self.reach(Step { context, fact: result, lanes: lanes & passing, before, passage });
        }
    }
}
