//! The `pii` section of `aster.config.json`, which fills in what `dyetrace.toml` leaves unset.

use std::path::Path;

use dyetrace_policy::LevelChoice;
use serde::Deserialize;

use crate::config::{Config, read_text};
use crate::paths::relative;
use crate::{Error, Level};

const FILE_NAME: &str = "aster.config.json";

/// The other sections belong to Aster's own tools.
#[derive(Deserialize)]
struct File {
    #[serde(default)]
    pii: Pii,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Pii {
    enabled: Option<bool>,
    sensitivity: Sensitivity,
    sinks: Sinks,
    sanitizers: Option<Vec<String>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default, rename_all = "camelCase")]
struct Sensitivity {
    min_level: Option<Level>,
    categories: Option<Vec<String>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Sinks {
    http: Http,
    logs: Logs,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default, rename_all = "camelCase")]
struct Http {
    allowed_domains: Option<Vec<String>>,
    require_https: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default, rename_all = "camelCase")]
struct Logs {
    allow_l1: Option<bool>,
    allow_l2: Option<bool>,
    allow_l3: Option<bool>,
}

impl Pii {
    /// From the nearest file at or above `start`. Without one, nothing is set.
    pub(crate) fn find(start: &Path, working_directory: &Path) -> Result<Self, Error> {
        let mut candidates = start.ancestors().map(|up| up.join(FILE_NAME));
        let Some(path) = candidates.find(|path| path.is_file()) else { return Ok(Self::default()) };
        let shown = relative(&path, working_directory);
        let mut text = read_text(&path, &shown)?;
        let error = |line: usize, message: &str| Error::File {
            path: shown.clone(),
            line: line.max(1) as _,
            message: message.to_owned(),
        };
        // Comments become spaces, so the lines keep their numbers.
        json_strip_comments::strip(&mut text)
            .map_err(|_| error(1, "a comment is not well formed"))?;
        serde_json::from_str(&text).map(|file: File| file.pii).map_err(|why| {
            let message = why.to_string();
            error(why.line(), message.rsplit_once(" at line ").map_or(&message, |parts| parts.0))
        })
    }

    pub(crate) fn fill(self, config: &mut Config) {
        let Self { enabled, sensitivity, sinks: Sinks { http, logs }, sanitizers } = self;
        config.min_level = config.min_level.or(sensitivity.min_level);
        config.categories = config.categories.take().or(sensitivity.categories);
        config.sanitizers = config.sanitizers.take().or(sanitizers);
        config.allowed_domains = config.allowed_domains.take().or(http.allowed_domains);
        let switches = [("privacy", enabled), ("unencrypted-transmission", http.require_https)];
        let off = switches.into_iter().filter(|switch| switch.1 == Some(false));
        config.off_unless_selected = off.map(|switch| switch.0.to_owned()).collect();
        let levels =
            [(Level::L1, logs.allow_l1), (Level::L2, logs.allow_l2), (Level::L3, logs.allow_l3)];
        let choices = levels.into_iter().filter_map(|(level, is_allowed)| {
            Some(LevelChoice { rule: "pii-in-logs", level, is_allowed: is_allowed? })
        });
        config.level_choices = choices.collect();
    }
}
