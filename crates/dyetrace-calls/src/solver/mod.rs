//! Subset constraints over abstract values, made only as queries reach them.
//!
//! A *node* is a set of values: the result of an instruction in one context, a variable or a field.
//! *Activating* an instruction adds its edges and rules. A backward query *demands* a node, which
//! activates whatever writes it. A forward query *tracks* a value, which activates whatever reads
//! a node that holds it. All work passes through queues, so nothing recurses with the program.

mod arguments;
mod assumed;
mod binding;
mod calls;
mod construct;
mod contexts;
mod declared;
mod fallback;
mod heap;
mod horizon;
mod instructions;
mod iteration;
mod library;
mod members;
mod models;
mod nodes;
mod operators;
mod primitives;
mod protocols;
mod queries;
mod reads;
mod rules;
mod values;
mod variables;
mod writes;

use std::collections::VecDeque;

use dyetrace_ir::{InstrId, Language};
use dyetrace_link::{FunctionId, Program, Site};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use self::calls::Calls;
use self::contexts::{ActivationId, Contexts};
use self::fallback::Fallback;
use self::heap::{CellId, Heap};
use self::horizon::Horizon;
use self::library::Libraries;
use self::members::Lookups;
use self::nodes::{Node, NodeId, Queue};
use self::rules::{Cause, Rule, RuleId};
use self::values::{ValueId, Values};
use self::variables::Variables;
use crate::index::Index;
use crate::limits::Detail;
use crate::{Answer, CallGraph, Callee, Callees, Edge, EdgeKind, Effort, Target};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    /// Every instruction is activated anyway, so forward queries have nothing to add.
    Whole,
    Question,
    /// A question that looks for no callers and no aliases on its way back.
    Near,
    /// A question that starts in full, and stays near after a few forward queries.
    Glance,
}

#[derive(Clone, Copy)]
enum Task {
    Activate(ActivationId, InstrId),
    Ask(ActivationId, InstrId),
    Demand(NodeId),
    Follow(NodeId),
    Track(ValueId),
    Apply(RuleId, ValueId),
    Inherit(CellId, usize),
    Propagate(NodeId),
}

pub(crate) struct Solver<'a> {
    graph: &'a CallGraph<'a>,
    program: &'a Program,
    index: &'a Index,
    extent: Extent,
    detail: Detail,
    budget: usize,
    tasks: VecDeque<Task>,
    crowded: VecDeque<NodeId>,

    nodes: IndexVec<NodeId, Node>,
    rules: IndexVec<RuleId, (Cause, Rule)>,
    values: Values,
    contexts: Contexts,
    variables: Variables,
    heap: Heap,
    lookups: Lookups,
    calls: Calls,
    libraries: Libraries<'a>,
    fallback: Fallback,
    horizon: Horizon,

    edges: FxHashMap<(Site, Callee), EdgeKind>,
    /// For a glance: what each call hands its arguments to, with `None` for anything else.
    direct: FxHashSet<(Site, Option<Target>)>,
    effort: Effort,
}

impl<'a> Solver<'a> {
    pub fn new(graph: &'a CallGraph<'a>, extent: Extent, detail: Detail) -> Self {
        Self {
            graph,
            program: graph.program,
            index: graph.index(),
            extent,
            detail,
            budget: detail.steps.0 + detail.steps.1 * graph.index().instruction_count,
            tasks: VecDeque::new(),
            crowded: VecDeque::new(),
            nodes: IndexVec::new(),
            rules: IndexVec::new(),
            values: Values::default(),
            contexts: Contexts::default(),
            variables: Variables::default(),
            heap: Heap::default(),
            lookups: Lookups::default(),
            calls: Calls::default(),
            libraries: Libraries::default(),
            fallback: Fallback::default(),
            horizon: Horizon::default(),
            edges: FxHashMap::default(),
            direct: FxHashSet::default(),
            effort: Effort::default(),
        }
    }

    /// Works until nothing changes, or the budget ends.
    pub fn solve(&mut self) {
        loop {
            while let Some(task) = self.tasks.pop_front() {
                self.effort.steps += 1;
                if self.is_spent() {
                    self.effort.is_cut_short = true;
                    return;
                }
                self.perform(task);
            }
            if let Some(node) = self.crowded.pop_front() {
                self.propagate(node, Queue::Late);
            } else if !self.fall_back() {
                return;
            }
        }
    }

    fn is_spent(&self) -> bool {
        self.effort.steps > self.budget || self.effort.functions_visited > self.detail.functions
    }

    fn perform(&mut self, task: Task) {
        match task {
            Task::Activate(activation, instr) => self.activate(activation, instr),
            Task::Ask(activation, instr) => self.find_calls(activation, instr),
            Task::Demand(node) => self.find_writers(node),
            Task::Follow(node) => self.find_readers(node),
            Task::Track(value) => self.find_holders(value),
            Task::Apply(rule, value) => self.apply(rule, value),
            Task::Inherit(cell, base) => self.inherit(cell, base),
            Task::Propagate(node) => self.propagate(node, Queue::Next),
        }
    }

    pub fn answer(&self) -> Answer {
        let edges = self.edges.iter().map(|(&(site, callee), &kind)| Edge { site, callee, kind });
        let mut edges: Vec<Edge> = edges.collect();
        edges.sort_unstable();
        Answer { edges, effort: self.effort }
    }

    pub fn direct_callees(&self, site: Site) -> Callees {
        let here = self.direct.iter().filter(|found| found.0 == site);
        let mut targets: Vec<Target> = here.filter_map(|found| found.1).collect();
        targets.sort_unstable();
        let is_open = self.effort.is_cut_short
            || self.horizon.is_reached
            || self.direct.contains(&(site, None));
        Callees { is_complete: !is_open && !targets.is_empty(), targets }
    }

    fn add_edge(&mut self, at: Cause, callee: Callee) {
        let kind = self.edges.entry((self.site(at), callee)).or_insert(at.kind);
        *kind = at.kind.min(*kind);
    }

    fn site(&self, at: Cause) -> Site {
        Site { function: self.function_of(at.activation), instr: at.instr }
    }

    fn function_of(&self, activation: ActivationId) -> FunctionId {
        self.contexts.activations[activation].function
    }

    fn language(&self, at: Cause) -> &'static dyn Language {
        self.program.module_of(self.function_of(at.activation)).language
    }
}
