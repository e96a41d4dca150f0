//! What is assumed once nothing changes: code that nothing calls is called from outside.
//!
//! The assumptions are made one tier at a time, since each may make the next unnecessary.

use dyetrace_ir::Name;
use dyetrace_link::{FunctionId, Site};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Solver;
use super::contexts::ActivationId;
use super::nodes::{NodeId, Role};
use super::rules::Cause;
use super::values::{Value, ValueId};

#[derive(Default)]
pub(super) struct Fallback {
    /// For the whole graph: the closures to open unless something enters them.
    pub closures: Vec<ValueId>,
    pub entered: FxHashSet<ValueId>,
    /// The inputs that were demanded, and may be empty.
    pub inputs: Vec<(ActivationId, u16)>,
    /// The method calls, each with the node of its callees.
    pub methods: Vec<(Cause, Name, NodeId)>,
    resolved_methods: FxHashSet<Site>,
    pub declared_inputs: FxHashMap<(FunctionId, u16), Option<NodeId>>,
    pub declared_sites: FxHashMap<Site, Option<NodeId>>,
}

/// How likely a function is to be called from outside, the likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    Unmentioned,
    Uncalled,
    Called,
}

impl Solver<'_> {
    /// False if there is nothing left to assume.
    pub(super) fn fall_back(&mut self) -> bool {
        self.open_unentered() || self.feed_empty_inputs() || self.guess_receivers()
    }

    fn open_unentered(&mut self) -> bool {
        let mut closures = std::mem::take(&mut self.fallback.closures);
        closures.retain(|closure| !self.fallback.entered.contains(closure));
        closures.iter().for_each(|&closure| self.open(closure));
        !closures.is_empty()
    }

    /// Gives an unknown value, which its declared type refines, to a parameter that nothing reaches.
    fn feed_empty_inputs(&mut self) -> bool {
        let mut inputs = std::mem::take(&mut self.fallback.inputs);
        self.effort.steps += inputs.len();
        let mut verdicts = FxHashMap::default();
        inputs.retain(|&(activation, index)| {
            let function = self.function_of(activation);
            !*verdicts.entry((function, index)).or_insert_with(|| self.is_reached(function, index))
        });
        let tiers: Vec<Tier> =
            inputs.iter().map(|input| self.tier(self.function_of(input.0))).collect();
        let Some(&first) = tiers.iter().min() else { return false };
        for ((activation, index), tier) in inputs.into_iter().zip(tiers) {
            if tier > first {
                self.fallback.inputs.push((activation, index));
            } else {
                self.feed_from_outside(activation, index);
            }
        }
        true
    }

    pub(super) fn feed_from_outside(&mut self, activation: ActivationId, index: u16) {
        let input = self.input(activation, index);
        self.put(input, Value::Unknown);
        let code = self.program.function(self.function_of(activation));
        self.pass_default(activation, &code.parameters[usize::from(index)], input);
    }

    /// Whether a call gives the parameter anything, in any context.
    fn is_reached(&self, function: FunctionId, index: u16) -> bool {
        self.contexts.visits[&function].activations.iter().any(|&activation| {
            let input = self.existing(activation, Role::Input(activation, index));
            !self.contexts.activations[activation].is_open
                && input.is_some_and(|input| !self.nodes[input].values.is_empty())
        })
    }

    fn tier(&self, function: FunctionId) -> Tier {
        let name = || Name::new(self.program.functions[function].name.last_segment());
        if self.contexts.visits[&function].is_called {
            Tier::Called
        } else if self.index.mentions.contains_key(&name()) {
            Tier::Uncalled
        } else {
            Tier::Unmentioned
        }
    }

    /// A method call that has no callee in any context is taken to have an unknown receiver.
    fn guess_receivers(&mut self) -> bool {
        let methods = std::mem::take(&mut self.fallback.methods);
        for &(at, _, callees) in &methods {
            if !self.nodes[callees].values.is_empty() {
                self.fallback.resolved_methods.insert(self.site(at));
            }
        }
        for (at, name, callees) in methods {
            if !self.fallback.resolved_methods.contains(&self.site(at)) {
                self.read_unknown_method(name, callees);
            }
        }
        !self.tasks.is_empty()
    }
}
