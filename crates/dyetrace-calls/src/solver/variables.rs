//! The variables of modules, and those that closures capture.

use dyetrace_ir::{FunctionIndex, Name, Scope};
use dyetrace_link::{Atom, Member, Namespace, Site};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use super::contexts::ActivationId;
use super::nodes::{NodeId, Role};
use super::rules::Cause;
use super::values::Value;
use super::{Extent, Solver, Task};

define_index_type! { pub struct VariableId = u32; }

/// A captured variable has a location in each activation of its function.
type Location = (Namespace, Name, Option<ActivationId>);

#[derive(Default)]
pub(super) struct Variables {
    locations: IndexVec<VariableId, Location>,
    nodes: FxHashMap<Location, NodeId>,
}

impl Solver<'_> {
    fn location(&mut self, location: Location) -> NodeId {
        if let Some(&node) = self.variables.nodes.get(&location) {
            return node;
        }
        let id = self.variables.locations.push(location);
        let node = self.node(Role::Variable(id));
        self.variables.nodes.insert(location, node);
        node
    }

    /// A variable as code that runs in `activation` sees it.
    pub(super) fn variable(
        &mut self,
        activation: ActivationId,
        scope: Scope,
        name: Name,
    ) -> NodeId {
        let module = self.program.functions[self.function_of(activation)].module;
        let namespace = self.program.namespace(module, scope);
        let frame = match namespace {
            Namespace::Frame(owner) => self.enclosing(activation, |each| each == owner),
            _ => None,
        };
        self.location((namespace, name, frame))
    }

    /// What linking found behind a name.
    pub(super) fn member(&mut self, member: Member<'_>) -> NodeId {
        match member {
            Member::Variable(variable) => self.location((variable.namespace, variable.name, None)),
            Member::Atom(Atom::Module(module)) => self.fixed(Value::Module(module)),
            Member::Atom(Atom::External(name)) => self.fixed(Value::Library(name)),
            Member::Atom(_) => self.fixed(Value::Unknown),
        }
    }

    /// Where only the function itself assigns a variable, a load sees the latest assignments alone.
    /// False if that does not apply.
    pub(super) fn load_latest(&mut self, at: Cause, scope: Scope, name: Name, out: NodeId) -> bool {
        let function = self.function_of(at.activation);
        let (info, code) = (&self.program.functions[function], self.program.function(function));
        let owner = if let Scope::Function(owner) = scope { owner } else { FunctionIndex::new(0) };
        let is_ordered = info.index == owner
            && self
                .program
                .variable(self.program.namespace(info.module, scope), name)
                .is_some_and(|variable| variable.definitions.len() > 1 && !variable.is_reassigned);
        let stores = is_ordered
            .then(|| self.graph.body(function).reaching_stores(code, at.instr, (scope, name)));
        let Some(stores) = stores.flatten() else { return false };
        for stored in stores {
            let stored = self.operand(at.activation, stored);
            self.flow(stored, out);
        }
        true
    }

    pub(super) fn find_stores(&mut self, id: VariableId) {
        let (namespace, name, frame) = self.variables.locations[id];
        if let Some(variable) = self.program.variable(namespace, name) {
            self.want_around(frame, &variable.definitions);
        }
    }

    pub(super) fn find_loads(&mut self, id: VariableId) {
        let (namespace, name, frame) = self.variables.locations[id];
        if let Some(readers) = self.index.readers.get(&(namespace, name)) {
            self.want_around(frame, readers);
        }
        if let Namespace::Module(module) = namespace {
            let module = self.intern(Value::Module(module));
            self.track(module);
        }
        // A parameter's default is read by the calls that leave the argument out.
        if let Some(&function) = self.index.defaults.get(&(namespace, name)) {
            self.ask_callers(function);
        }
    }

    /// Activates the sites of the variable's own function in its frame, and others everywhere.
    fn want_around(&mut self, frame: Option<ActivationId>, sites: &[Site]) {
        if self.extent == Extent::Whole {
            return;
        }
        for site in sites {
            match frame.filter(|&frame| self.function_of(frame) == site.function) {
                Some(frame) => self.tasks.push_back(Task::Activate(frame, site.instr)),
                None => self.want_all(&[*site]),
            }
        }
    }
}
