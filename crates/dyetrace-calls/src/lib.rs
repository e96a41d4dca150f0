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
        self.whole_after(None)
    }

    /// The edges that leave these instructions.
    pub fn callees(&self, sites: &[Site]) -> Answer {
        let ask = |solver: &mut Solver<'_>| sites.iter().for_each(|&site| solver.ask(site));
        self.question(ask, |solver| solver.has_all_callees(sites))
            .retain(|edge| sites.contains(&edge.site))
    }

    /// The edges that enter these functions.
    pub fn callers(&self, functions: &[FunctionId]) -> Answer {
        let ask = |solver: &mut Solver<'_>| functions.iter().for_each(|&f| solver.ask_callers(f));
        self.question(ask, |solver| solver.has_all_callers())
            .retain(|edge| matches!(edge.callee, Callee::Function(f) if functions.contains(&f)))
    }

    /// The project's functions that the call at `site` hands its arguments to, as far as a small
    /// budget shows. Neither a callback nor a method that only has the right name counts.
    pub fn resolve(&self, site: Site) -> Callees {
        let mut solver = Solver::new(self, Extent::Glance, limits::GLANCE);
        solver.ask(site);
        solver.solve();
        solver.direct_callees(site)
    }

    /// Every edge, by class hierarchy analysis: names and declared types, with no flow of values
    /// into parameters, fields or collections.
    pub fn by_hierarchy(&self) -> Answer {
        hierarchy::edges(self.program)
    }

    /// Answers in full if that is cheap, else from nearby if that loses nothing, else from the
    /// whole graph.
    fn question(
        &self,
        ask: impl Fn(&mut Solver<'_>),
        is_enough: impl Fn(&Solver<'_>) -> bool,
    ) -> Answer {
        let mut spent = None;
        for (extent, detail) in [(Extent::Question, limits::QUESTION), (Extent::Near, limits::NEAR)]
        {
            let mut solver = Solver::new(self, extent, detail);
            ask(&mut solver);
            solver.solve();
            let answer = solver.answer().after(spent);
            if !answer.effort.is_cut_short && is_enough(&solver) {
                return answer;
            }
            spent = Some(answer.effort);
        }
        self.whole_after(spent)
    }

    fn whole_after(&self, mut spent: Option<Effort>) -> Answer {
        let mut answer = Answer::default();
        let is_large = self.index().instruction_count > limits::MAX_FINE_INSTRUCTIONS;
        for detail in limits::WHOLE.into_iter().skip(is_large.into()) {
            let mut solver = Solver::new(self, Extent::Whole, detail);
            solver.ask_everything();
            solver.solve();
            answer = solver.answer().after(spent);
            if !answer.effort.is_cut_short {
                break;
            }
            spent = Some(answer.effort);
        }
        answer
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(self.program))
    }

    fn body(&self, function: FunctionId) -> &Body {
        self.bodies[function.index()]
            .get_or_init(|| Box::new(Body::new(self.program.function(function))))
    }
}
