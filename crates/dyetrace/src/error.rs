//! Why a run could not be trusted.

use std::io;

/// A fault that stops the whole run. A fault in one source file is a
/// [`Diagnostic`](crate::Diagnostic) instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A path to scan, a configuration file or a rule pack cannot be read, or a report written.
    #[error("{path}: {source}")]
    Io {
        /// As it was given.
        path: String,
        /// What the system said.
        source: io::Error,
    },
    /// A configuration file or a rule pack is wrong.
    #[error("{path}:{line}: {message}")]
    File {
        /// The file.
        path: String,
        /// Starts at 1.
        line: usize,
        /// What is wrong.
        message: String,
    },
    /// An option is wrong.
    #[error("{0}")]
    Usage(String),
    /// dyetrace itself failed.
    #[error("{0}")]
    Internal(String),
}

impl Error {
    pub(crate) fn io(path: &std::path::Path) -> impl FnOnce(io::Error) -> Self {
        |source| Self::Io { path: path.display().to_string(), source }
    }

    pub(crate) fn file(error: dyetrace_rules::FileError) -> Self {
        Self::File { path: error.path, line: error.line, message: error.message }
    }
}
