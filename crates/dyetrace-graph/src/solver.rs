//! Computes summaries on demand, and iterates recursive groups to a fixed point.
//!
//! The call graph is found while the functions are analysed, so Tarjan's algorithm runs along
//! with the analysis: a function stays *open* until the first of its group is done.

use std::sync::Arc;

use dyetrace_ir::{Diagnostic, DiagnosticKind, catch_panic};
use dyetrace_link::FunctionId;
use rustc_hash::FxHashMap;

use crate::interpret::{self, Caches};
use crate::limits::{self, Bound, Counters};
use crate::schedule::{Environment, Table};
use crate::summary::{Context, Summary};
use crate::{Instance, InstanceId};

pub(crate) type InstanceKey = (FunctionId, Context);

pub(crate) struct Callee {
    pub id: InstanceId,
    pub summary: Arc<Summary>,
    /// The callee is in the caller's own recursive group.
    pub is_recursive: bool,
}

pub(crate) struct Entry {
    pub key: InstanceKey,
    pub summary: Arc<Summary>,
    pub instance: Option<Instance>,
    version: u32,
    is_open: bool,
    /// The earliest open entry that this one depends on.
    low: usize,
    /// The open entries whose summaries it used, and their versions then.
    reads: Vec<(usize, u32)>,
}

/// One task's view: the finished table, and its own work on top of that.
pub(crate) struct Solver<'e> {
    pub env: &'e Environment<'e>,
    table: &'e Table,
    pub entries: Vec<Entry>,
    by_key: FxHashMap<InstanceKey, usize>,
    specialisations: FxHashMap<FunctionId, usize>,
    in_progress: FxHashMap<FunctionId, usize>,
    running: Vec<usize>,
    open: Vec<usize>,
    pub caches: Caches<'e>,
    pub counters: Counters,
    pub diagnostics: Vec<(FunctionId, Diagnostic)>,
}

impl<'e> Solver<'e> {
    pub(crate) fn new(env: &'e Environment<'e>, table: &'e Table) -> Self {
        Self {
            env,
            table,
            entries: Vec::new(),
            by_key: FxHashMap::default(),
            specialisations: FxHashMap::default(),
            in_progress: FxHashMap::default(),
            running: Vec::new(),
            open: Vec::new(),
            caches: Caches::default(),
            counters: Counters::default(),
            diagnostics: Vec::new(),
        }
    }

    pub(crate) fn generic(&mut self, function: FunctionId) -> Callee {
        let key = (function, Context::new());
        self.find(&key).unwrap_or_else(|| self.start(key))
    }

    /// `None` when the function's specialisations would cost more than `budget`.
    pub(crate) fn specialised(&mut self, key: InstanceKey, budget: usize) -> Option<Callee> {
        if let Some(found) = self.find(&key) {
            return Some(found);
        }
        let (function, size) = (key.0, self.env.program.function(key.0).instrs.len());
        let own = self.specialisations.entry(function).or_default();
        let count = *own + self.table.specialisations(function);
        let nested = self.in_progress.get(&function).copied().unwrap_or_default();
        if count.saturating_sub(1) * size > budget || nested > limits::NESTED_SPECIALISATIONS {
            self.counters.reach(Bound::Specialisations);
            return None;
        }
        *own += 1;
        Some(self.start(key))
    }

    fn find(&mut self, key: &InstanceKey) -> Option<Callee> {
        if let Some((id, summary)) = self.table.get(key) {
            return Some(Callee { id, summary, is_recursive: false });
        }
        self.by_key.get(key).copied().map(|index| self.read(index))
    }

    fn read(&mut self, index: usize) -> Callee {
        let Entry { version, is_open, low, .. } = self.entries[index];
        if let Some(&reader) = self.running.last().filter(|_| is_open) {
            let reader = &mut self.entries[reader];
            reader.low = reader.low.min(low);
            reader.reads.push((index, version));
        }
        let summary = self.entries[index].summary.clone();
        Callee { id: self.table.next_id() + index, summary, is_recursive: is_open }
    }

    fn start(&mut self, key: InstanceKey) -> Callee {
        let index = self.entries.len();
        self.by_key.insert(key.clone(), index);
        let summary = Arc::default();
        self.entries.push(Entry {
            key,
            summary,
            instance: None,
            version: 0,
            is_open: true,
            low: index,
            reads: Vec::new(),
        });
        let first = self.open.len();
        self.open.push(index);
        // A chain of calls is a chain of interpreters on the stack.
        stacker::maybe_grow(1 << 20, 16 << 20, || {
            self.analyse(index);
            if self.entries[index].low == index {
                self.settle(index, first);
            }
        });
        self.read(index)
    }

    /// Iterates the group that `head` leads, which is `self.open[first..]`.
    fn settle(&mut self, head: usize, first: usize) {
        for _ in 0..limits::RECURSION_ROUNDS {
            let mut is_stable = true;
            for position in (first..self.open.len()).rev() {
                let member = self.open[position];
                if self.is_stale(member) {
                    is_stable = false;
                    self.analyse(member);
                    let low = self.entries[member].low;
                    if low < head {
                        // The group is part of a larger one, whose head will go on with it.
                        self.entries[head].low = low;
                        return;
                    }
                }
            }
            if is_stable {
                break;
            }
        }
        if self.open[first..].iter().any(|&member| self.is_stale(member)) {
            self.counters.reach(Bound::RecursionRounds);
            let rounds = limits::RECURSION_ROUNDS;
            self.limit(
                self.entries[head].key.0,
                &format!("is recursive, and was followed for {rounds} rounds only"),
            );
        }
        for member in self.open.drain(first..) {
            self.entries[member].is_open = false;
            self.entries[member].reads = Vec::new();
        }
    }

    fn is_stale(&self, index: usize) -> bool {
        self.entries[index]
            .reads
            .iter()
            .any(|&(read, version)| self.entries[read].version != version)
    }

    fn analyse(&mut self, index: usize) {
        let (function, context) = self.entries[index].key.clone();
        self.entries[index].reads.clear();
        self.running.push(index);
        *self.in_progress.entry(function).or_default() += 1;
        let outcome = catch_panic(|| interpret::analyse(self, function, &context));
        *self.in_progress.entry(function).or_default() -= 1;
        self.running.pop();
        self.counters.analyses += 1;
        match outcome {
            Ok((instance, summary)) => {
                let entry = &mut self.entries[index];
                entry.instance = Some(instance);
                if *entry.summary != summary {
                    entry.summary = Arc::new(summary);
                    entry.version += 1;
                }
            }
            Err(diagnostic) => {
                let span = Some(self.env.program.function(function).span);
                self.diagnostics.push((function, Diagnostic { span, ..diagnostic }));
            }
        }
    }

    pub(crate) fn limit(&mut self, function: FunctionId, what: &str) {
        let program = self.env.program;
        let message = format!("`{}` {what}", program.functions[function].name);
        let span = Some(program.function(function).span);
        self.diagnostics
            .push((function, Diagnostic { kind: DiagnosticKind::Limit, message, span }));
    }
}
