//! Errors in files that users write.

use std::ops::Range;

use serde::de::DeserializeOwned;

/// A fault in a rule pack or a configuration file.
#[derive(Debug, thiserror::Error)]
#[error("{path}:{line}: {message}")]
pub struct FileError {
    pub path: String,
    pub line: usize,
    pub message: String,
}

impl FileError {
    pub fn at(path: &str, text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        let line = text.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1;
        Self { path: path.to_owned(), line, message: message.into() }
    }
}

pub fn parse_toml<T: DeserializeOwned>(path: &str, text: &str) -> Result<T, FileError> {
    toml::from_str(text).map_err(|error| {
        FileError::at(path, text, error.span().unwrap_or_default(), error.message().trim_end())
    })
}
