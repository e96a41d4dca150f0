//! The call graph, built on demand.
//!
//! A backward query asks which values reach an operand, and a forward query asks where a value
//! goes. Each raises the other until nothing changes. Every question gets a solver of its own, so
//! an answer does not depend on what was asked before.
//!
//! Internal to dyetrace: no stability promise.

mod answer;
mod body;
mod hierarchy;
mod index;
mod limits;
mod solver;
mod statics;

use std::sync::OnceLock;

use dyetrace_link::{FunctionId, Program, Site};
use dyetrace_rules::Catalog;

pub use answer::{Answer, Callee, Callees, Edge, EdgeKind, Effort, Target};
pub use body::may_call;

use body::Body;
use index::Index;
use solver::{Extent, Solver};

/// Answers questions about the calls of one program. Threads may share it.
pub struct CallGraph<'p> {
    program: &'p Program,
    catalog: &'p Catalog,
    index: OnceLock<Index>,
    bodies: Box<[OnceLock<Box<Body>>]>,
}

impl<'p> CallGraph<'p> {
    /// Analyses nothing yet.
    pub fn new(program: &'p Program, catalog: &'p Catalog) -> Self {
        let bodies = program.functions.iter().map(|_| OnceLock::new()).collect();
        Self { program, catalog, index: OnceLock::new(), bodies }
    }

    /// Every edge.
    pub fn whole(&self) -> Answer {
        let mut solver = Solver::new(self, Extent::Whole, self.generous_budget());
        solver.ask_everything();
        solver.solve();
        solver.answer(|_| true)
    }

    /// The edges that leave these instructions.
    pub fn callees(&self, sites: &[Site]) -> Answer {
        let mut solver = Solver::new(self, Extent::Question, self.generous_budget());
        sites.iter().for_each(|&site| solver.ask(site));
        solver.solve();
        solver.answer(|edge| sites.contains(&edge.site))
    }

    /// The edges that enter these functions.
    pub fn callers(&self, functions: &[FunctionId]) -> Answer {
        let mut solver = Solver::new(self, Extent::Question, self.generous_budget());
        functions.iter().for_each(|&function| solver.ask_callers(function));
        solver.solve();
        solver.answer(|edge| matches!(edge.callee, Callee::Function(f) if functions.contains(&f)))
    }

    /// The project's functions that the call at `site` hands its arguments to, as far as a small
    /// budget shows. Nothing is guessed from a name.
    pub fn resolve(&self, site: Site) -> Callees {
        let mut solver = Solver::new(self, Extent::Glance, limits::GLANCE_STEPS);
        solver.ask(site);
        solver.solve();
        solver.direct_callees(site)
    }

    /// Every edge, by class hierarchy analysis: names and declared types, with no flow of values
    /// into parameters, fields or collections.
    pub fn by_hierarchy(&self) -> Answer {
        hierarchy::edges(self.program)
    }

    fn generous_budget(&self) -> usize {
        limits::BASE_STEPS + limits::STEPS_PER_INSTRUCTION * self.index().instruction_count
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(self.program))
    }

    fn body(&self, function: FunctionId) -> &Body {
        self.bodies[function.index()]
            .get_or_init(|| Box::new(Body::new(self.program.function(function))))
    }
}
