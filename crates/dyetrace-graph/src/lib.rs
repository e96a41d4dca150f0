//! Builds the state flow graph: each function is interpreted over abstract states, and callers
//! apply its summary.
//!
//! Nothing here knows a language, and library knowledge comes from the rule catalog. The graph
//! records where sources, sinks and sanitizers are; which flows matter is decided later.
//!
//! Internal to dyetrace: no stability promise.

mod instance;
mod interpret;
mod join;
mod library;
mod limits;
mod schedule;
mod shared;
mod solver;
mod summary;

pub use instance::*;
pub use join::{Edge, EdgeKind, FlowGraph, Link, StateId};
pub use library::CatalogLibrary;
pub use limits::{Bound, Counters};
pub use schedule::{Built, Options, build};
