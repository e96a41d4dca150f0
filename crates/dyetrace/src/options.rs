//! What a caller asks for.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::{Confidence, Precision, Severity};

/// The options of a scan. What is left unset comes from `dyetrace.toml`, or has its default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Files and directories. None means the working directory.
    pub paths: Vec<PathBuf>,
    /// Used in place of the `dyetrace.toml` that is found upward from the first path.
    pub config: Option<PathBuf>,
    /// Rule packs, added to the built-in and the configured ones.
    pub rules: Vec<PathBuf>,
    /// Rule ids or groups to apply. None means those configured, or else all.
    pub select: Vec<String>,
    /// Rule ids or groups to leave out.
    pub ignore: Vec<String>,
    /// Patterns of files to leave out, as in `.gitignore`.
    pub exclude: Vec<String>,
    /// Whether to scan tests too.
    pub include_tests: bool,
    /// Which edges are followed. The default is conservative.
    pub precision: Option<Precision>,
    /// Less certain flows are not reported. The default is medium.
    pub min_confidence: Option<Confidence>,
    /// The least severity that makes [`Scan::fails`](crate::Scan::fails) true, with `Some(None)`
    /// for never. The default is warning.
    pub fail_on: Option<Option<Severity>>,
    /// Worker threads. The default is one for each core. The result does not depend on it.
    pub jobs: Option<NonZeroUsize>,
}
