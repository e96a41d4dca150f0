//! A static taint analyzer: it reads source, and shows where personal data and secrets leak.
//!
//! ```no_run
//! let mut options = dyetrace::Options::default();
//! options.paths.push("src".into());
//! let scan = dyetrace::scan(&options)?;
//! for finding in &scan.report().findings {
//!     println!("{}:{}: {}", finding.location.path, finding.location.line, finding.message);
//! }
//! # Ok::<(), dyetrace::Error>(())
//! ```

#![warn(missing_docs)]

mod aster_config;
mod callgraph;
#[doc(hidden)]
pub mod cli;
mod config;
mod decode;
mod discover;
mod dump;
mod error;
mod fix;
mod load;
mod map;
mod options;
mod packs;
mod paths;
mod scan;
mod settings;
mod timings;

pub use dyetrace_policy::{
    Diagnostic, Edit, Finding, Fix, Flow, Location, Report, Skipped, Stats, Step,
};
pub use dyetrace_rules::{Confidence, Level, Precision, Severity, Suggestion};
pub use error::Error;
pub use options::Options;
pub use scan::{Scan, scan};
