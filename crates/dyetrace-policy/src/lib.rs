//! Decides which flows are findings, how sure they are, and how they read.
//!
//! Internal to dyetrace: no stability promise.

mod assemble;
mod destination;
mod exposure;
mod finding;
mod fingerprint;
mod fix;
mod flows;
pub mod map;
mod marks;
mod policy;
mod steps;

use dyetrace_graph::FlowGraph;
use dyetrace_link::Program;
use dyetrace_rules::Catalog;

pub use finding::*;
pub use policy::{Allowance, LevelChoice, Policy, Recipient};

/// Everything that a finding is made from.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub program: &'a Program,
    pub catalog: &'a Catalog,
    pub graph: &'a FlowGraph,
    pub policy: &'a Policy,
}

/// In order of path, position and rule.
pub fn findings(subject: Subject<'_>) -> Vec<Finding> {
    assemble::findings(subject, flows::find(subject))
}
