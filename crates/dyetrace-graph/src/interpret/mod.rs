//! Interprets one function over abstract states. The by-product is its state flow graph, and the
//! result is its summary.
//!
//! Code in a loop is interpreted more than once. States and objects are therefore named by their
//! instruction and by a tag for the step within it, so that a repeat finds them again.

mod calls;
mod conditions;
mod control;
mod effort;
mod guards;
mod handlers;
mod instructions;
mod memory;
mod operators;
mod prune;
mod recorder;
mod sinks;
mod sources;
mod state;
mod summarise;
mod text;

use std::hash::Hash;
use std::sync::Arc;

use dyetrace_ir::{BlockId, Const, Function, InstrId, Language, Name, Operand, Var, stable_hash};
use dyetrace_link::{
    Atom, ClassId, FunctionId, Knowns, Member, ModuleId, ModuleInfo, Program, Site, Variable,
};
use dyetrace_rules::{CallFacts, Catalog, NameReading};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use self::memory::ClassTraits;
use self::recorder::Recorder;
use self::state::{Heap, Object, ObjectId, Value, Values};
use crate::solver::{Body, Solver};
use crate::summary::{Context, Need, Summary};
use crate::{Instance, limits};

/// Answers that depend on nothing but their key, and memory for the next analysis to use again.
#[derive(Default)]
pub(crate) struct Caches<'e> {
    calls: FxHashMap<Name, Arc<CallFacts<'e>>>,
    readings: FxHashMap<(Name, bool), Option<NameReading>>,
    library_members: FxHashMap<(Name, Name), Name>,
    globals: FxHashMap<(ModuleId, Name), Member<'e>>,
    field_sources: FxHashMap<(Name, Name), sources::Taints>,
    callees: FxHashMap<Site, dyetrace_calls::Callees>,
    spare: Vec<Tables>,
    classes: FxHashMap<ClassId, Arc<ClassTraits<'e>>>,
    fields: FxHashMap<(ClassId, Name), Knowns>,
    field_taints: FxHashMap<(ClassId, Name), sources::Taints>,
    overrides: FxHashMap<(ClassId, Name), Arc<[&'e Variable]>>,
}

#[derive(Default)]
struct Tables {
    values: Values,
    objects: IndexVec<ObjectId, Object>,
    objects_by_identity: FxHashMap<u64, ObjectId>,
    graph: Recorder,
}

struct Interpreter<'s, 'e> {
    solver: &'s mut Solver<'e>,
    program: &'e Program,
    catalog: &'e Catalog,
    language: &'e dyn Language,
    module_id: ModuleId,
    module: &'e ModuleInfo,
    id: FunctionId,
    function: &'e Function,
    context: &'s Context,
    /// The function as anyone may call it, rather than in some special way.
    is_generic: bool,
    /// Instructions run and summary entries applied.
    work: usize,
    /// The same count as the current instruction began.
    work_before: usize,
    /// A caller asked for a thorough analysis, because of what it passes.
    has_labelled_inputs: bool,
    /// The file has had its share of work, so the effort stays routine.
    is_frugal: bool,
    /// Such an analysis would say more.
    is_trimmed: bool,
    /// This is the last analysis in a recursive group that has not settled.
    widens_recursion: bool,

    values: Values,
    variables: IndexVec<Var, Value>,
    objects: IndexVec<ObjectId, Object>,
    objects_by_identity: FxHashMap<u64, ObjectId>,
    path_count: usize,
    heap: Heap,
    /// The heap at the end of the latest round of a loop.
    last_heap: Option<Heap>,
    /// What the current block may have thrown so far.
    thrown: Value,
    guards: guards::Guards,
    graph: Recorder,
    demands: Vec<(ObjectId, Need)>,
    named_parameters: u32,

    block: BlockId,
    instr: InstrId,
    tag: u64,
    /// How deep the engine's own operations are nested, as when a model calls a model.
    nesting: u32,
    /// What is being done may not happen, so stores add and never replace.
    is_uncertain: bool,
    is_speculative: bool,
    /// Callbacks are being run in place of a callee that could not be specialised for them.
    is_calling_unbound: bool,
    /// A property or a protocol is being run for a callee's sake. That does not nest.
    is_on_behalf: bool,
    /// The summary being applied is from this function's own recursive group.
    is_in_recursion: bool,
}

pub(crate) fn analyse(
    solver: &mut Solver<'_>,
    body: Body,
    context: &Context,
    widens_recursion: bool,
) -> (Instance, Summary) {
    let id = body.function;
    let (program, catalog) = (solver.env.program, solver.env.catalog);
    let (module, function) = (program.module_of(id), program.function(id));
    let Tables { values, objects, objects_by_identity, graph } =
        solver.caches.spare.pop().unwrap_or_default();
    let is_frugal = solver.is_exhausted(id);
    let mut interpreter = Interpreter {
        solver,
        program,
        catalog,
        language: module.language,
        module_id: program.functions[id].module,
        module,
        id,
        function,
        context,
        is_generic: context.is_empty() && body == Body::of(id),
        work: 0,
        work_before: 0,
        has_labelled_inputs: body.is_thorough,
        is_frugal,
        is_trimmed: false,
        widens_recursion,
        values,
        variables: index_vec![Value::NONE; function.variables.len()],
        objects,
        objects_by_identity,
        path_count: 0,
        heap: Heap::default(),
        last_heap: None,
        thrown: Value::NONE,
        graph,
        guards: guards::Guards::default(),
        demands: Vec::new(),
        named_parameters: 0,
        block: BlockId::new(0),
        instr: InstrId::new(0),
        tag: 0,
        nesting: 0,
        is_uncertain: false,
        is_speculative: false,
        is_calling_unbound: false,
        is_on_behalf: false,
        is_in_recursion: false,
    };
    let exit = match body.overrides_of {
        Some(class) => interpreter.run_overrides(class),
        None => interpreter.run(),
    };
    interpreter.summarise(exit)
}

impl<'e> Interpreter<'_, 'e> {
    fn operand(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Var(var) if self.guards.passed.is_empty() => self.variables[var],
            Operand::Var(var) => self.within(var, |this| this.as_checked(this.variables[var])),
            Operand::Const(id) => self.constant(self.function.constants[id]),
        }
    }

    fn constant(&mut self, constant: Const) -> Value {
        self.values.atom(Atom::Const(constant))
    }

    fn unknown(&mut self) -> Value {
        self.values.atom(Atom::Unknown)
    }

    /// Runs one of several steps within an instruction, keeping its states and objects apart from
    /// those of the others. `step` must come from a finite set, or loops would not end.
    fn within<T>(&mut self, step: impl Hash, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.tag;
        self.tag = stable_hash(&(outer, step));
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        self.tag = outer;
        result
    }

    /// Whether objects that refer to each other have led the engine too far round, or too wide.
    fn is_too_nested(&self) -> bool {
        self.nesting > limits::NESTING || self.work - self.work_before > limits::INSTRUCTION_WORK
    }

    fn uncertainly<T>(&mut self, is_uncertain: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.is_uncertain;
        self.is_uncertain |= is_uncertain;
        let result = work(self);
        self.is_uncertain = outer;
        result
    }

    /// For a call that may happen at any later time, or never.
    fn speculatively<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_speculative, true);
        let result = self.uncertainly(true, work);
        self.is_speculative = outer;
        result
    }

    /// For work on an object that is new, and so is all there if it is there at all.
    fn certainly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_uncertain, false);
        let result = work(self);
        self.is_uncertain = outer;
        result
    }

    /// Runs code that the source does not call here, but that a callee's use of a value implies.
    fn on_behalf<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if std::mem::replace(&mut self.is_on_behalf, true) {
            return None;
        }
        let result = work(self);
        self.is_on_behalf = false;
        result
    }

    /// Keeps the tables for the next analysis, unless they have grown slow to clear.
    fn recycle(self) {
        const MAX_KEPT: usize = 1_000;
        let Self { mut values, mut objects, mut objects_by_identity, mut graph, solver, .. } = self;
        if objects.len().max(graph.states.len()) <= MAX_KEPT {
            values.clear();
            objects.clear();
            objects_by_identity.clear();
            graph.clear();
            solver.caches.spare.push(Tables { values, objects, objects_by_identity, graph });
        }
    }

    fn global(&mut self, name: Name) -> Member<'e> {
        let globals = &mut self.solver.caches.globals;
        *globals
            .entry((self.module_id, name))
            .or_insert_with(|| self.program.global(self.module_id, name))
    }

    fn call_facts(&mut self, name: Name) -> Arc<CallFacts<'e>> {
        self.solver
            .caches
            .calls
            .entry(name)
            .or_insert_with(|| Arc::new(self.catalog.call(name)))
            .clone()
    }

    fn library_member(&mut self, owner: Name, member: Name) -> Name {
        let members = &mut self.solver.caches.library_members;
        *members
            .entry((owner, member))
            .or_insert_with(|| self.program.library().member(owner, member))
    }
}
