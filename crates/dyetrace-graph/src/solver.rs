//! Computes summaries on demand, and iterates recursive groups to a fixed point.
//!
//! The call graph is found while the functions are analysed, so Tarjan's algorithm runs along
//! with the analysis: a function stays *open* until the first of its group is done.

use std::sync::Arc;

use dyetrace_ir::{Diagnostic, DiagnosticKind, FunctionIndex, catch_panic};
use dyetrace_link::{ClassId, FunctionId, ModuleId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::interpret::{self, Caches};
use crate::limits::{self, Bound, Counters};
use crate::schedule::{Environment, Table};
use crate::summary::{Context, Summary};
use crate::{Instance, InstanceId};

/// The code that is analysed: a function, or a call of all the overrides of a method.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Body {
    pub function: FunctionId,
    pub overrides_of: Option<ClassId>,
    /// Its inputs are known to hold labelled data.
    pub is_thorough: bool,
}

impl Body {
    pub(crate) fn of(function: FunctionId) -> Self {
        Self { function, overrides_of: None, is_thorough: false }
    }
}

/// What steps are counted for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Account {
    /// With all that they led to.
    Specialisations(Body),
    File(ModuleId),
}

pub(crate) type InstanceKey = (Body, Context);

#[derive(Clone)]
pub(crate) struct Callee {
    pub id: InstanceId,
    pub summary: Arc<Summary>,
    /// The callee is in the caller's own recursive group.
    pub is_recursive: bool,
    /// It is in a large recursive group, all of which a specialisation would analyse again.
    pub is_entangled: bool,
}

pub(crate) struct Entry {
    pub key: InstanceKey,
    pub summary: Arc<Summary>,
    pub instance: Option<Instance>,
    pub is_entangled: bool,
    /// `None` once its group is done.
    open: Option<Open>,
}

impl Entry {
    pub(crate) fn is_finished(&self) -> bool {
        self.open.is_none()
    }
}

#[derive(Default)]
struct Open {
    /// The earliest open entry that this one depends on.
    low: usize,
    /// The open entries whose summaries it used, and their versions then.
    reads: Vec<(usize, u32)>,
    version: u32,
    /// All that its summaries have ever said, once anyone has read one. Bounds make a summary
    /// shift as well as grow, and only growth is news.
    facts: Option<FxHashSet<u64>>,
    /// Steps of its analyses so far.
    spent: usize,
    /// Its last analysis allowed for whatever its recursive callees may still come to say.
    is_widened: bool,
}

/// One task's view: the finished table, and its own work on top of that.
pub(crate) struct Solver<'e> {
    pub env: &'e Environment<'e>,
    table: Arc<Table>,
    pub entries: Vec<Entry>,
    by_key: FxHashMap<InstanceKey, usize>,
    pub spent: FxHashMap<Account, usize>,
    running: Vec<usize>,
    nested_specialisations: usize,
    /// The count of steps when the outermost thorough analysis in progress began.
    thorough_since: Option<usize>,
    open: Vec<usize>,
    /// The count of steps past which no further function is started.
    deadline: usize,
    has_given_up: bool,
    pub caches: Caches<'e>,
    pub counters: Counters,
    pub diagnostics: Vec<(FunctionId, Diagnostic)>,
}

impl<'e> Solver<'e> {
    pub(crate) fn new(env: &'e Environment<'e>, table: Arc<Table>, caches: Caches<'e>) -> Self {
        Self {
            env,
            table,
            entries: Vec::new(),
            by_key: FxHashMap::default(),
            spent: FxHashMap::default(),
            running: Vec::new(),
            nested_specialisations: 0,
            thorough_since: None,
            open: Vec::new(),
            deadline: usize::MAX,
            has_given_up: false,
            caches,
            counters: Counters::default(),
            diagnostics: Vec::new(),
        }
    }

    /// Analyses a function, unless that takes more than `patience` steps and leads to yet other
    /// functions. After giving up, the solver is good only for the entries that it finished.
    pub(crate) fn attempt(&mut self, function: FunctionId, patience: usize) -> bool {
        self.deadline = self.counters.steps.saturating_add(patience);
        self.generic(Body::of(function));
        !self.has_given_up
    }

    pub(crate) fn generic(&mut self, body: Body) -> Callee {
        let key = (body, Context::new());
        self.find(&key).unwrap_or_else(|| {
            let outer = std::mem::take(&mut self.nested_specialisations);
            let callee = self.start(key);
            self.nested_specialisations = outer;
            callee
        })
    }

    /// `None` when the function's specialisations have already cost more than `budget`.
    pub(crate) fn specialised(&mut self, key: InstanceKey, budget: usize) -> Option<Callee> {
        if let Some(found) = self.find(&key) {
            return Some(found);
        }
        let (body, before) = (key.0, self.counters.steps);
        let is_overdue = body.is_thorough
            && self.thorough_since.is_some_and(|since| before - since > limits::THOROUGH_WORK);
        if self.spent_on(Account::Specialisations(body)) > budget
            || self.is_exhausted(body.function)
            || is_overdue
            || self.nested_specialisations >= limits::NESTED_SPECIALISATIONS
        {
            self.counters.reach(Bound::Specialisations);
            return None;
        }
        self.nested_specialisations += 1;
        let outer = self.thorough_since;
        self.thorough_since = outer.or(body.is_thorough.then_some(before));
        let callee = self.start(key);
        self.thorough_since = outer;
        self.nested_specialisations -= 1;
        if !self.has_given_up {
            *self.spent.entry(Account::Specialisations(body)).or_default() +=
                self.counters.steps - before;
        }
        Some(callee)
    }

    fn spent_on(&self, account: Account) -> usize {
        self.spent.get(&account).copied().unwrap_or_default() + self.table.spent(account)
    }

    /// Whether the function's file has had its share of work.
    pub(crate) fn is_exhausted(&mut self, function: FunctionId) -> bool {
        let program = self.env.program;
        let module = program.functions[function].module;
        let Some(extra) = self.spent_on(Account::File(module)).checked_sub(limits::FILE_WORK)
        else {
            return false;
        };
        let is_exhausted = extra > program.modules[module].size * limits::FILE_WORK_PER_INSTRUCTION;
        let top = program.modules[module].function_id(FunctionIndex::new(0));
        if is_exhausted && self.diagnostics.iter().all(|known| known.0 != top) {
            self.limit(top, "took so much work that part of it was analysed less closely");
        }
        is_exhausted
    }

    fn find(&mut self, key: &InstanceKey) -> Option<Callee> {
        self.table.get(key).or_else(|| self.by_key.get(key).copied().map(|index| self.read(index)))
    }

    fn state(&mut self, index: usize) -> &mut Open {
        self.entries[index].open.get_or_insert_default()
    }

    fn read(&mut self, index: usize) -> Callee {
        let Entry { summary, open, is_entangled, .. } = &mut self.entries[index];
        let id = self.table.next_id() + index;
        let callee = Callee {
            id,
            summary: summary.clone(),
            is_recursive: open.is_some(),
            is_entangled: *is_entangled,
        };
        if let (Some(open), Some(&reader)) = (open, self.running.last()) {
            open.facts.get_or_insert_with(|| summary.facts().into_iter().collect());
            let (low, version) = (open.low, open.version);
            let reader = self.state(reader);
            reader.low = reader.low.min(low);
            reader.reads.push((index, version));
        }
        callee
    }

    fn start(&mut self, key: InstanceKey) -> Callee {
        self.has_given_up |= self.counters.steps > self.deadline;
        if self.has_given_up {
            return Callee {
                id: self.table.next_id(),
                summary: Arc::default(),
                is_recursive: false,
                is_entangled: true,
            };
        }
        let (index, first) = (self.entries.len(), self.open.len());
        self.by_key.insert(key.clone(), index);
        let open = Some(Open { low: index, ..Open::default() });
        self.entries.push(Entry {
            key,
            summary: Arc::default(),
            instance: None,
            is_entangled: false,
            open,
        });
        self.open.push(index);
        // A chain of calls is a chain of interpreters on the stack.
        stacker::maybe_grow(1 << 20, 16 << 20, || {
            self.analyse(index);
            if self.state(index).low == index {
                self.settle(index, first);
            }
        });
        self.read(index)
    }

    /// Iterates the group that `head` leads, which is `self.open[first..]`.
    fn settle(&mut self, head: usize, first: usize) {
        let mut is_stable = false;
        while !std::mem::replace(&mut is_stable, true) && !self.has_given_up {
            for position in (first..self.open.len()).rev() {
                let member = self.open[position];
                if !self.is_stale(member) || self.has_given_up {
                    continue;
                }
                is_stable = false;
                let allowed = limits::RECURSION_WORK / (self.open.len() - first);
                let state = self.state(member);
                state.is_widened = state.spent > allowed;
                self.analyse(member);
                let low = self.state(member).low;
                if low < head {
                    // The group is part of a larger one, whose head will go on with it.
                    self.state(head).low = low;
                    return;
                }
            }
        }
        if self.has_given_up {
            return;
        }
        let is_entangled = self.open.len() - first > limits::SMALL_GROUP;
        for member in self.open.drain(first..) {
            let entry = &mut self.entries[member];
            entry.is_entangled = is_entangled;
            if entry.open.take().is_some_and(|open| open.is_widened) {
                self.counters.reach(Bound::Recursion);
            }
        }
    }

    fn is_stale(&self, index: usize) -> bool {
        let has_grown = |&(read, version): &(usize, u32)| {
            self.entries[read].open.as_ref().is_some_and(|open| open.version != version)
        };
        self.entries[index]
            .open
            .as_ref()
            .is_some_and(|open| !open.is_widened && open.reads.iter().any(has_grown))
    }

    fn analyse(&mut self, index: usize) {
        let (body, context) = self.entries[index].key.clone();
        self.state(index).reads.clear();
        let widens_recursion = self.state(index).is_widened;
        self.running.push(index);
        let outcome = catch_panic(|| interpret::analyse(self, body, &context, widens_recursion));
        self.running.pop();
        let (instance, summary) = match outcome {
            Ok(analysed) => analysed,
            Err(diagnostic) => {
                self.state(index).is_widened = true;
                let span = Some(self.env.program.function(body.function).span);
                return self.diagnostics.push((body.function, Diagnostic { span, ..diagnostic }));
            }
        };
        self.counters.analyses += 1;
        self.counters.steps += summary.work;
        let file = Account::File(self.env.program.functions[body.function].module);
        *self.spent.entry(file).or_default() += summary.work;
        let state = self.state(index);
        state.spent += summary.work;
        if let Some(facts) = &mut state.facts {
            let known = facts.len();
            facts.extend(summary.facts());
            state.version += u32::from(facts.len() > known);
        }
        let entry = &mut self.entries[index];
        (entry.instance, entry.summary) = (Some(instance), Arc::new(summary));
    }

    pub(crate) fn limit(&mut self, function: FunctionId, what: &str) {
        let program = self.env.program;
        let message = format!("`{}` {what}", program.functions[function].name);
        let span = Some(program.function(function).span);
        self.diagnostics
            .push((function, Diagnostic { kind: DiagnosticKind::Limit, message, span }));
    }
}
