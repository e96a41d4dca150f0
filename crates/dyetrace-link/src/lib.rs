//! Joins the modules of a project: imports, class hierarchies, declared types, and what is known
//! about each variable that outlives a call.
//!
//! Whatever lies outside the project gets a qualified name. Every query is a pure function of the
//! program, so answers do not depend on who asks first.
//!
//! Internal to dyetrace: no stability promise.

mod build;
mod composition;
mod declared;
mod evaluate;
mod hierarchy;
mod installations;
mod known;
mod lookup;
mod program;
mod registrations;
mod variables;

pub use build::{Unit, link};
pub use known::*;
pub use lookup::Member;
pub use program::*;
pub use registrations::Registration;
