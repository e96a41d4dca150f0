//! Analyses every function, in parallel, with a result that does not depend on timing.
//!
//! Work goes in waves. A task sees only what earlier waves finished, and works out for itself
//! whatever else it needs. So that a large web of functions is not worked out by several tasks at
//! once, all but the first give way when a function leads too far. The waves are the same for any
//! number of threads.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use dyetrace_calls::CallGraph;
use dyetrace_ir::Diagnostic;
use dyetrace_link::{FunctionId, Program};
use dyetrace_rules::{Catalog, Confidence, Place, personal_label};
use index_vec::IndexVec;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::solver::{Account, Callee, Entry, InstanceKey, Solver};
use crate::{Counters, FlowGraph, Instance, InstanceId, limits};

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub min_confidence: Confidence,
    /// Keeps the states that no source reaches or that reach no sink.
    pub keeps_all_states: bool,
}

pub struct Built {
    pub graph: FlowGraph,
    pub counters: Counters,
    pub diagnostics: Vec<(FunctionId, Diagnostic)>,
}

pub(crate) struct Environment<'p> {
    pub program: &'p Program,
    pub catalog: &'p Catalog,
    pub calls: CallGraph<'p>,
    pub keeps_all_states: bool,
    /// Whether any selected rule survives these filters. If none does, the flow is not recorded.
    pub follows_measures: bool,
    pub follows_vague_steps: bool,
    pub follows_members: bool,
    /// Whether any rule is about a label that every part of a value keeps.
    pub has_plain_labels: bool,
    /// Whether a pack or a comment may make a source of a variable, whatever it holds.
    pub has_stated_sources: bool,
}

#[derive(Default)]
pub(crate) struct Table {
    instances: IndexVec<InstanceId, Option<Instance>>,
    by_key: FxHashMap<InstanceKey, Callee>,
    spent: FxHashMap<Account, usize>,
}

impl Table {
    pub(crate) fn get(&self, key: &InstanceKey) -> Option<Callee> {
        self.by_key.get(key).cloned()
    }

    pub(crate) fn next_id(&self) -> InstanceId {
        self.instances.next_idx()
    }

    pub(crate) fn spent(&self, account: Account) -> usize {
        self.spent.get(&account).copied().unwrap_or_default()
    }

    /// Adds one task's entries, which it numbered from `base`.
    fn commit(&mut self, base: InstanceId, entries: Vec<Entry>) {
        let first = self.next_id();
        let mut ids = Vec::with_capacity(entries.len());
        for entry in entries {
            // Nothing that is finished calls what is not.
            if !entry.is_finished() {
                ids.push(base);
                continue;
            }
            let Entry { key, summary, instance, is_entangled, .. } = entry;
            ids.push(match self.by_key.get(&key) {
                Some(earlier) if earlier.summary == summary => earlier.id,
                // Two tasks entered a recursive group at different places. Each keeps its own.
                Some(_) => {
                    self.instances.push(instance.map(|own| Instance { is_generic: false, ..own }))
                }
                None => {
                    let id = self.instances.push(instance);
                    self.by_key
                        .insert(key, Callee { id, summary, is_recursive: false, is_entangled });
                    id
                }
            });
        }
        for instance in self.instances.raw[first.index()..].iter_mut().flatten() {
            for call in instance.calls.iter_mut().filter(|call| call.callee >= base) {
                call.callee = ids[call.callee.index() - base.index()];
            }
        }
    }
}

/// `progress` is told how many more functions are done.
pub fn build(
    program: &Program,
    catalog: &Catalog,
    options: Options,
    progress: &(dyn Fn(usize) + Sync),
) -> Built {
    let mut rules = catalog.selected_rules().map(|(_, rule)| rule);
    let has_other_labels =
        catalog.selected_rules().any(|(_, rule)| rule.labels != [personal_label()]);
    let follows_bounds = catalog.selected_rules().any(|(_, rule)| rule.follows_bounds);
    let follows_vague_steps =
        options.keeps_all_states || follows_bounds || options.min_confidence == Confidence::Low;
    let has_annotations = program.modules.iter().any(|module| !module.ir.annotations.is_empty());
    let env = Environment {
        program,
        catalog,
        calls: CallGraph::new(program, catalog),
        keeps_all_states: options.keeps_all_states,
        has_stated_sources: options.keeps_all_states
            || has_annotations
            || catalog.has_sources(Place::Variable),
        follows_measures: options.keeps_all_states || rules.any(|rule| rule.follows_measures),
        follows_vague_steps,
        has_plain_labels: has_other_labels,
        follows_members: follows_vague_steps || has_annotations || catalog.has_whole_sources(),
    };
    let (mut table, mut counters, mut diagnostics) =
        (Arc::<Table>::default(), Counters::default(), Vec::new());
    let idle_caches = Mutex::new(Vec::new());
    let mut queue = tasks(program);
    while !queue.is_empty() {
        let wave: Vec<Vec<FunctionId>> =
            queue.drain(..limits::TASKS_PER_WAVE.min(queue.len())).collect();
        let run = |(position, mut functions): (usize, Vec<FunctionId>)| {
            let lock = || idle_caches.lock().unwrap_or_else(PoisonError::into_inner);
            let caches = lock().pop().unwrap_or_default();
            let mut solver = Solver::new(&env, table.clone(), caches);
            let patience = if position == 0 { usize::MAX } else { limits::PATIENCE };
            let done = functions
                .iter()
                .take_while(|&&function| solver.attempt(function, patience))
                .count();
            progress(done);
            lock().push(solver.caches);
            (
                functions.split_off(done),
                solver.entries,
                solver.spent,
                solver.counters,
                solver.diagnostics,
            )
        };
        let results: Vec<_> = wave.into_par_iter().enumerate().with_max_len(1).map(run).collect();
        let table = Arc::get_mut(&mut table).expect("the tasks have ended");
        let (base, mut unfinished) = (table.next_id(), Vec::new());
        for (left, entries, spent, counted, found) in results {
            table.commit(base, entries);
            spent
                .into_iter()
                .for_each(|(account, steps)| *table.spent.entry(account).or_default() += steps);
            counters.add(&counted);
            diagnostics.extend(found);
            unfinished.push(left);
        }
        // As one task, since they are likely to be waiting for the same functions.
        let unfinished = unfinished.concat();
        if !unfinished.is_empty() {
            queue.push_front(unfinished);
        }
    }
    let Table { instances, by_key, .. } = Arc::into_inner(table).expect("the tasks have ended");
    let (graph, ()) = rayon::join(|| FlowGraph::join(instances, &env), || drop(by_key));
    Built { graph, counters, diagnostics }
}

/// Imported modules first, so that most callees are finished before their callers ask.
fn tasks(program: &Program) -> VecDeque<Vec<FunctionId>> {
    let (mut tasks, mut size) = (Vec::<Vec<FunctionId>>::new(), usize::MAX);
    for function in
        program.import_order().into_iter().flat_map(|module| program.modules[module].function_ids())
    {
        match tasks.last_mut() {
            Some(task) if size < limits::INSTRUCTIONS_PER_TASK => task.push(function),
            _ => {
                tasks.push(vec![function]);
                size = 0;
            }
        }
        size += program.function(function).instrs.len();
    }
    tasks.into()
}
