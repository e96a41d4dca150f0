//! `dyetrace.toml` as it is written. `docs/configuration.md` describes each key.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use dyetrace_policy::LevelChoice;
use dyetrace_rules::{FileError, parse_toml};
use serde::Deserialize;
use toml::Spanned;

use crate::decode::decode;
use crate::{Confidence, Error, Level, Precision, Severity};

pub(crate) const FILE_NAME: &str = "dyetrace.toml";

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Config {
    pub select: Vec<Spanned<String>>,
    pub ignore: Vec<Spanned<String>>,
    pub rules: Vec<Spanned<PathBuf>>,
    pub exclude: Vec<Spanned<String>>,
    pub include_tests: bool,
    pub precision: Option<Precision>,
    pub min_confidence: Option<Confidence>,
    pub fail_on: Option<FailOn>,
    pub conservative: Option<bool>,
    pub min_level: Option<Level>,
    pub categories: Option<Vec<String>>,
    pub sanitizers: Option<Vec<String>>,
    pub allowed_domains: Option<Vec<String>>,
    /// Only `aster.config.json` sets these two.
    #[serde(skip)]
    pub off_unless_selected: Vec<String>,
    #[serde(skip)]
    pub level_choices: Vec<LevelChoice>,
    pub allow: Vec<Spanned<Allow>>,
    pub approved_regions: Vec<String>,
    pub regions: BTreeMap<String, Vec<Spanned<String>>>,
    pub pii: Vec<Declaration>,
}

#[derive(Clone, Copy, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FailOn {
    Error,
    Warning,
    Info,
    Never,
}

impl FailOn {
    pub(crate) fn severity(self) -> Option<Severity> {
        match self {
            Self::Error => Some(Severity::Error),
            Self::Warning => Some(Severity::Warning),
            Self::Info => Some(Severity::Info),
            Self::Never => None,
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Allow {
    pub vendor: Option<String>,
    pub domain: Option<String>,
    #[serde(default)]
    pub categories: Vec<String>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Declaration {
    pub names: Vec<String>,
    pub category: String,
    pub level: Option<Level>,
}

/// A configuration with its origin. The default stands for no file.
#[derive(Default)]
pub(crate) struct ConfigFile {
    pub config: Config,
    /// Paths and patterns in the file start here.
    pub directory: Option<PathBuf>,
    shown_path: String,
    text: String,
}

impl ConfigFile {
    pub(crate) fn read(path: &Path, shown_path: String) -> Result<Self, Error> {
        let text = read_text(path, &shown_path)?;
        let config = parse_toml(&shown_path, &text).map_err(Error::file)?;
        Ok(Self { config, directory: path.parent().map(Path::to_owned), shown_path, text })
    }

    pub(crate) fn error(&self, span: Range<usize>, message: impl Into<String>) -> Error {
        Error::file(FileError::at(&self.shown_path, &self.text, span, message))
    }
}

pub(crate) fn read_text(path: &Path, shown_path: &str) -> Result<String, Error> {
    let bytes = std::fs::read(path).map_err(Error::io(Path::new(shown_path)))?;
    decode(bytes).ok_or_else(|| Error::File {
        path: shown_path.to_owned(),
        line: 1,
        message: "this is not a text file".to_owned(),
    })
}
