//! What a run has done so far, and what it cost.

use std::fmt;
use std::ops::AddAssign;
use std::time::{Duration, Instant};

use dyetrace_calls::Effort;
use dyetrace_graph::{Bound, Built};

pub(crate) trait Progress: Sync {
    fn start(&self, _stage: &'static str, _total: usize) {}
    fn advance(&self, _done: usize) {}
}

pub(crate) struct Silent;
impl Progress for Silent {}

#[derive(Default)]
pub(crate) struct Timings {
    stages: Vec<(&'static str, Duration)>,
    counts: Vec<(String, usize)>,
}

impl Timings {
    pub(crate) fn stage<T>(&mut self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        add(&mut self.stages, name, start.elapsed());
        result
    }

    pub(crate) fn count(&mut self, name: &str, count: usize) {
        add(&mut self.counts, name.to_owned(), count);
    }

    pub(crate) fn count_queries(&mut self, functions: usize, effort: &Effort) {
        let work = [
            ("functions", functions),
            ("functions visited", effort.functions_visited),
            ("contexts", effort.contexts),
            ("backward queries", effort.backward_queries),
            ("forward queries", effort.forward_queries),
            ("steps", effort.steps),
            ("restarts", effort.restarts),
            ("widened: contexts of a function", effort.merged_functions),
            ("widened: values in a set", effort.widened_sets),
        ];
        work.into_iter().for_each(|(name, count)| self.count(name, count));
    }

    pub(crate) fn count_analysis(&mut self, functions: usize, built: &Built) {
        let instances = || built.graph.instances.iter().flatten();
        let specialised = instances().filter(|instance| !instance.is_generic).count();
        let work = [
            ("functions", functions),
            ("specialisations in use", specialised),
            ("analyses, with repeats", built.counters.analyses),
            ("steps", built.counters.steps),
            ("states", instances().map(|instance| instance.states.len()).sum()),
            ("states that a source reaches", built.graph.state_count()),
            ("edges between those", built.graph.edge_count()),
        ];
        work.into_iter().for_each(|(name, count)| self.count(name, count));
        for (bound, name) in Bound::ALL {
            self.count(&format!("widened: {name}"), built.counters.times_reached(bound));
        }
    }
}

/// Each language adds to the same lines.
fn add<N: PartialEq, T: AddAssign>(totals: &mut Vec<(N, T)>, name: N, more: T) {
    match totals.iter_mut().find(|total| total.0 == name) {
        Some(total) => total.1 += more,
        None => totals.push((name, more)),
    }
}

impl fmt::Display for Timings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total = ("total", self.stages.iter().map(|stage| stage.1).sum());
        for (name, time) in self.stages.iter().chain([&total]) {
            writeln!(f, "{name:<40}{:>10.1} ms", time.as_secs_f64() * 1e3)?;
        }
        self.counts.iter().try_for_each(|(name, count)| writeln!(f, "{name:<40}{count:>10}"))
    }
}
