//! The three-address IR that every front end emits, with its control-flow graph and SSA form.
//!
//! The IR knows no language. What really differs between languages is behind [`Language`].
//!
//! Internal to dyetrace: no stability promise.

mod annotation;
mod builder;
mod cfg;
mod display;
pub mod fold;
mod instruction;
mod language;
mod module;
mod name;
mod source;
mod ssa;

pub use annotation::Annotation;
pub use builder::FunctionBuilder;
pub use cfg::Cfg;
pub use instruction::*;
pub use language::*;
pub use module::*;
pub use name::{Name, stable_hash};
pub use source::{Diagnostic, DiagnosticKind, Position, SourceFile, Span, catch_panic};
pub use ssa::into_ssa;
