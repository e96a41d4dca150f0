//! What a question returns.

use dyetrace_ir::Name;
use dyetrace_link::{FunctionId, Site};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Callee {
    Function(FunctionId),
    Library(Name),
}

/// Why there is an edge, the surest reason first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum EdgeKind {
    Call,
    /// A property, an operator, iteration or another protocol of the language.
    Implicit,
    /// A library's model calls the function.
    Callback,
    /// A library without a model is handed the function.
    Assumed,
    /// Only the name of the method is known.
    ByName,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub site: Site,
    pub callee: Callee,
    pub kind: EdgeKind,
}

#[derive(Debug, Default)]
pub struct Answer {
    /// Sorted, with one for each site and callee.
    pub edges: Vec<Edge>,
    pub effort: Effort,
}

impl Answer {
    /// Counts in the work of the attempts that came before.
    pub(crate) fn after(mut self, spent: Option<Effort>) -> Self {
        if let Some(spent) = spent {
            let effort = &mut self.effort;
            effort.backward_queries += spent.backward_queries;
            effort.forward_queries += spent.forward_queries;
            effort.functions_visited = effort.functions_visited.max(spent.functions_visited);
            effort.contexts += spent.contexts;
            effort.steps += spent.steps;
            effort.restarts = spent.restarts + 1;
        }
        self
    }

    #[must_use]
    pub fn retain(mut self, is_wanted: impl Fn(&Edge) -> bool) -> Self {
        self.edges.retain(is_wanted);
        self
    }
}

/// How much of the program a question explored.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub backward_queries: usize,
    pub forward_queries: usize,
    /// In the attempt that visited the most.
    pub functions_visited: usize,
    pub contexts: usize,
    pub steps: usize,
    /// Functions that had too many contexts, so that some calls share one.
    pub merged_functions: usize,
    /// Sets that had too many values of one sort.
    pub widened_sets: usize,
    /// How often the question was started again in another way.
    pub restarts: usize,
    /// Whether the budget ended first, so that edges may be missing.
    pub is_cut_short: bool,
}

/// A function that a call hands its own arguments to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Target {
    pub function: FunctionId,
    /// Whether an object goes before the arguments, as for a method or an initializer.
    pub is_bound: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Callees {
    /// Sorted.
    pub targets: Vec<Target>,
    /// False if the search was not finished, or if the call may also run something else: a library's
    /// function, or a value that is not known.
    pub is_complete: bool,
}
