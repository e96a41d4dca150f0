//! Backward and forward queries, and where each raises the other.

use dyetrace_ir::{Callee, FunctionIndex, InstrId, Op, Operand};
use dyetrace_link::{FunctionId, Site};

use super::contexts::ActivationId;
use super::nodes::{NodeId, Role};
use super::values::{Value, ValueId};
use super::{Extent, Solver, Task};

impl Solver<'_> {
    /// Starts from the top-level code. What that does not reach is opened later.
    pub fn ask_everything(&mut self) {
        for (function, info) in self.program.functions.iter_enumerated() {
            if info.index == FunctionIndex::new(0) {
                let closure = self.closure(function, None);
                self.open(closure);
            } else if self.index.closure_sites[function].is_empty() {
                self.closure(function, None);
            }
        }
    }

    /// What does this instruction call?
    pub fn ask(&mut self, site: Site) {
        self.everywhere(site, true);
    }

    /// Where is this function called?
    pub fn ask_callers(&mut self, function: FunctionId) {
        let visit = self.visit(function);
        if std::mem::replace(&mut visit.is_traced, true) {
            return;
        }
        visit.closures.clone().into_iter().for_each(|closure| self.track(closure));
        self.want_all(self.index.closure_sites[function].as_slice());
    }

    /// Activates these instructions in every context.
    pub(super) fn want_all(&mut self, sites: &[Site]) {
        sites.iter().for_each(|&site| self.everywhere(site, false));
    }

    fn everywhere(&mut self, mut site: Site, mut is_asked: bool) {
        if self.extent == Extent::Whole {
            return;
        }
        // A function that captures variables has a context for each time that it is made.
        while !self.is_spent() && self.contexts.wanted.insert((site, is_asked)) {
            self.effort.steps += 1;
            let visit = self.contexts.visits.entry(site.function).or_default();
            visit.wanted.push((site.instr, is_asked));
            self.tasks.extend(visit.activations.iter().map(|&id| {
                if is_asked { Task::Ask(id, site.instr) } else { Task::Activate(id, site.instr) }
            }));
            let Some(maker) = self.open_function(site.function) else { return };
            (site, is_asked) = (maker, false);
        }
        self.effort.is_cut_short |= self.is_spent();
    }

    /// Gives the function its open contexts. Returns the instruction that may make more.
    fn open_function(&mut self, function: FunctionId) -> Option<Site> {
        let visit = self.visit(function);
        if std::mem::replace(&mut visit.is_opened, true) {
            return None;
        }
        visit.closures.clone().into_iter().for_each(|closure| self.open(closure));
        let is_capturing = !self.program.functions[function].captures.is_empty();
        let maker = self.index.closure_sites[function]
            .iter()
            .copied()
            .find(|site| is_capturing && site.function != function);
        if maker.is_none() {
            self.closure(function, None);
        }
        maker
    }

    /// Makes `into` hold what an operand holds in any context.
    pub(super) fn merge(&mut self, function: FunctionId, operand: Operand, into: NodeId) {
        let visit = self.visit(function);
        visit.merged.push((operand, into));
        for activation in visit.activations.clone() {
            let operand = self.operand(activation, operand);
            self.flow(operand, into);
        }
        if self.extent != Extent::Whole {
            let maker = self.open_function(function);
            self.want_all(maker.as_slice());
        }
    }

    pub(super) fn demand(&mut self, node: NodeId) {
        if !std::mem::replace(&mut self.nodes[node].is_demanded, true) {
            self.tasks.push_back(Task::Demand(node));
        }
    }

    /// Whoever demands `node` also demands `needed`.
    pub(super) fn needs(&mut self, node: NodeId, needed: NodeId) {
        if self.nodes[node].is_demanded {
            self.demand(needed);
        } else if !self.nodes[needed].is_demanded {
            self.nodes[node].needs.push(needed);
        }
    }

    pub(super) fn find_writers(&mut self, node: NodeId) {
        std::mem::take(&mut self.nodes[node].needs).into_iter().for_each(|each| self.demand(each));
        let role = self.nodes[node].role;
        self.effort.backward_queries += usize::from(role != Role::Temporary);
        match role {
            Role::Temporary | Role::Fixed => {}
            Role::Result(activation, instr) => self.activate(activation, instr),
            Role::Input(activation, index) => {
                let is_new = !self.visit(self.function_of(activation)).is_traced;
                if self.contexts.activations[activation].is_open
                    && (is_new || self.extent == Extent::Near)
                {
                    self.approach_horizon();
                    if self.is_near() {
                        return self.feed_from_outside(activation, index);
                    }
                }
                self.fallback.inputs.push((activation, index));
                self.leave(activation);
            }
            Role::Returned(activation) => {
                self.activate_all(
                    activation,
                    &self.graph.body(self.function_of(activation)).returns,
                );
            }
            Role::Thrown(activation) => {
                self.activate_all(
                    activation,
                    &self.graph.body(self.function_of(activation)).throwers,
                );
                for callee in std::mem::take(&mut self.contexts.activations[activation].callees) {
                    let thrown = self.thrown(callee);
                    self.flow(thrown, node);
                }
            }
            Role::Variable(variable) => self.find_stores(variable),
            Role::Cell(cell) => self.find_cell_writers(cell),
        }
    }

    /// A query that crosses the boundary of an open activation needs the function's callers.
    fn leave(&mut self, activation: ActivationId) {
        if self.contexts.activations[activation].is_open {
            self.ask_callers(self.function_of(activation));
        }
    }

    fn activate_all(&mut self, activation: ActivationId, instrs: &[InstrId]) {
        self.tasks.extend(instrs.iter().map(|&instr| Task::Activate(activation, instr)));
    }

    pub(super) fn track(&mut self, value: ValueId) {
        if self.extent != Extent::Whole
            && !std::mem::replace(&mut self.values.entries[value].is_tracked, true)
        {
            self.effort.forward_queries += 1;
            self.tasks.push_back(Task::Track(value));
        }
    }

    /// Whoever tracks `part` also tracks `whole`.
    pub(super) fn reach_through(&mut self, part: ValueId, whole: ValueId) {
        if self.values.entries[part].is_tracked {
            self.track(whole);
        } else if self.extent != Extent::Whole {
            self.values.entries[part].wholes.push(whole);
        }
    }

    pub(super) fn find_holders(&mut self, value: ValueId) {
        let entry = &mut self.values.entries[value];
        let (holders, wholes) =
            (std::mem::take(&mut entry.holders), std::mem::take(&mut entry.wholes));
        holders.into_iter().for_each(|node| self.follow(node));
        wholes.into_iter().for_each(|whole| self.track(whole));
        let index = self.index;
        match self.value(value) {
            Value::Class(class) => self.want_all(index.class_sites[class].as_slice()),
            Value::Module(module) => {
                self.want_all(index.module_values.get(&module).map_or(&[], Vec::as_slice));
            }
            _ => {}
        }
    }

    pub(super) fn follow(&mut self, id: NodeId) {
        let node = &mut self.nodes[id];
        if !std::mem::replace(&mut node.is_followed, true) && node.role != Role::Temporary {
            self.tasks.push_back(Task::Follow(id));
        }
    }

    pub(super) fn find_readers(&mut self, node: NodeId) {
        let graph = self.graph;
        match self.nodes[node].role {
            Role::Temporary | Role::Fixed => {}
            Role::Result(activation, instr) => {
                self.activate_all(
                    activation,
                    &graph.body(self.function_of(activation)).users[instr],
                );
            }
            Role::Input(activation, index) => {
                let parameters = &graph.body(self.function_of(activation)).parameters;
                self.activate_all(activation, parameters[usize::from(index)].as_slice());
            }
            Role::Returned(activation) => self.leave(activation),
            Role::Thrown(activation) => {
                let function = self.function_of(activation);
                self.activate_all(activation, &graph.body(function).catches);
                // A model may catch too, as that of a promise's `catch` does.
                for &instr in &graph.body(function).throwers {
                    if let Op::Call(Callee::Method { name, .. }, _) =
                        self.program.function(function).instrs[instr].op
                        && self.is_universal_method(name)
                    {
                        self.activate_all(activation, &[instr]);
                    }
                }
                self.leave(activation);
            }
            Role::Variable(variable) => self.find_loads(variable),
            Role::Cell(cell) => self.find_cell_readers(cell),
        }
    }
}
