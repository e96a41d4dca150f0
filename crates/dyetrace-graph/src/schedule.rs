//! Analyses every function, in parallel, with a result that does not depend on timing.
//!
//! Work goes in waves. A task sees only what earlier waves finished, and works out for itself
//! whatever else it needs. The waves are the same for any number of threads.

use std::sync::Arc;

use dyetrace_ir::Diagnostic;
use dyetrace_link::{FunctionId, Program};
use dyetrace_rules::{Catalog, Confidence, personal_label};
use index_vec::IndexVec;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::solver::{Entry, InstanceKey, Solver};
use crate::summary::Summary;
use crate::{Counters, FlowGraph, Instance, InstanceId};

const TASKS_PER_WAVE: usize = 8;
const INSTRUCTIONS_PER_TASK: usize = 1_500;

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
    pub keeps_all_states: bool,
    /// Whether any selected rule survives these filters. If none does, the flow is not recorded.
    pub follows_measures: bool,
    pub follows_vague_steps: bool,
}

#[derive(Default)]
pub(crate) struct Table {
    instances: IndexVec<InstanceId, Option<Instance>>,
    by_key: FxHashMap<InstanceKey, (InstanceId, Arc<Summary>)>,
    specialisations: FxHashMap<FunctionId, usize>,
}

impl Table {
    pub(crate) fn get(&self, key: &InstanceKey) -> Option<(InstanceId, Arc<Summary>)> {
        self.by_key.get(key).cloned()
    }

    pub(crate) fn next_id(&self) -> InstanceId {
        self.instances.next_idx()
    }

    pub(crate) fn specialisations(&self, function: FunctionId) -> usize {
        self.specialisations.get(&function).copied().unwrap_or_default()
    }

    /// Adds one task's entries, which it numbered from `base`.
    fn commit(&mut self, base: InstanceId, entries: Vec<Entry>) {
        let first = self.next_id();
        let mut ids = Vec::with_capacity(entries.len());
        for Entry { key, summary, instance, .. } in entries {
            match self.by_key.get(&key) {
                Some((id, earlier)) if *earlier == summary => ids.push(*id),
                // Two tasks entered a recursive group at different places. Each keeps its own.
                Some(_) => ids.push(
                    self.instances.push(instance.map(|own| Instance { is_generic: false, ..own })),
                ),
                None => {
                    let id = self.instances.push(instance);
                    *self.specialisations.entry(key.0).or_default() +=
                        usize::from(!key.1.is_empty());
                    self.by_key.insert(key, (id, summary));
                    ids.push(id);
                }
            }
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
    let env = Environment {
        program,
        catalog,
        keeps_all_states: options.keeps_all_states,
        follows_measures: options.keeps_all_states || rules.any(|rule| rule.follows_measures),
        follows_vague_steps: options.keeps_all_states
            || has_other_labels
            || options.min_confidence == Confidence::Low,
    };
    let (mut table, mut counters, mut diagnostics) =
        (Table::default(), Counters::default(), Vec::new());
    for wave in tasks(program).chunks(TASKS_PER_WAVE) {
        let run = |functions: &Vec<FunctionId>| {
            let mut solver = Solver::new(&env, &table);
            functions.iter().for_each(|&function| _ = solver.generic(function));
            progress(functions.len());
            (solver.entries, solver.counters, solver.diagnostics)
        };
        let results: Vec<_> = wave.par_iter().with_max_len(1).map(run).collect();
        let base = table.next_id();
        for (entries, counted, found) in results {
            table.commit(base, entries);
            counters.add(&counted);
            diagnostics.extend(found);
        }
    }
    let Table { instances, by_key, .. } = table;
    let (graph, ()) = rayon::join(|| FlowGraph::join(program, instances), || drop(by_key));
    Built { graph, counters, diagnostics }
}

/// Imported modules first, so that most callees are finished before their callers ask.
fn tasks(program: &Program) -> Vec<Vec<FunctionId>> {
    let (mut tasks, mut size) = (Vec::<Vec<FunctionId>>::new(), usize::MAX);
    for function in
        program.import_order().into_iter().flat_map(|module| program.modules[module].function_ids())
    {
        match tasks.last_mut() {
            Some(task) if size < INSTRUCTIONS_PER_TASK => task.push(function),
            _ => {
                tasks.push(vec![function]);
                size = 0;
            }
        }
        size += program.function(function).instrs.len();
    }
    tasks
}
