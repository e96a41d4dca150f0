//! Rule packs: rules, sources, sinks, sanitizers, library models and the taxonomy of personal
//! data. The built-in packs use the format that users write.
//!
//! Internal to dyetrace: no stability promise.

mod builder;
mod built_in;
mod catalog;
mod error;
mod guard;
pub mod model;
mod naming;
mod pack;
mod pattern;
mod vocabulary;

pub use builder::{CatalogBuilder, Selection};
pub use catalog::*;
pub use error::{FileError, parse_toml};
pub use guard::{Condition, Guard, Outcome};
pub use naming::{NameContext, NameReading};
pub use pattern::matches_pattern;
pub use vocabulary::*;
