//! The inventory of personal data: every flow, whether or not it breaks a rule. These types are
//! the JSON format of `dyetrace map`.

mod destinations;
mod survey;

use dyetrace_rules::{Channel, Confidence, Level};
use serde::{Deserialize, Serialize};

pub use self::survey::Survey;
use crate::Location;

pub const VERSION: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
pub struct DataMap {
    pub version: u32,
    pub projects: Vec<Project>,
    pub sources: Vec<Source>,
    pub flows: Vec<DataFlow>,
    pub diagnostics: Vec<Gap>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Project {
    pub name: String,
    pub files: usize,
}

/// A place where personal data is first recognised.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Source {
    pub project: String,
    pub category: String,
    pub location: Location,
    /// As the code calls it.
    pub name: String,
    pub level: Level,
    pub confidence: Confidence,
}

/// One source that reaches one destination at one call.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct DataFlow {
    pub project: String,
    pub category: String,
    pub destination: Destination,
    pub sink: Location,
    pub source: Location,
    pub call: String,
    pub host: Option<String>,
    /// In transit. `None` if the address is not known, or there is none.
    pub encrypted: Option<bool>,
    pub level: Level,
    pub confidence: Confidence,
    /// The rules that a scan reports for it.
    pub violations: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Destination {
    pub kind: Channel,
    pub name: String,
    /// A vendor's id, and what its service is for.
    pub vendor: Option<String>,
    pub purpose: Option<String>,
}

/// Code that was not fully analysed, and so may hold flows that the map lacks.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Gap {
    pub project: String,
    pub path: String,
    pub kind: String,
    pub message: String,
}

impl Default for DataMap {
    fn default() -> Self {
        Self {
            version: VERSION,
            projects: Vec::new(),
            sources: Vec::new(),
            flows: Vec::new(),
            diagnostics: Vec::new(),
        }
    }
}

impl DataMap {
    /// The result does not depend on the order of the maps, and what they share counts once.
    pub fn join(maps: impl IntoIterator<Item = Self>) -> Self {
        let mut joined = Self::default();
        for map in maps {
            joined.projects.extend(map.projects);
            joined.sources.extend(map.sources);
            joined.flows.extend(map.flows);
            joined.diagnostics.extend(map.diagnostics);
        }
        arrange(&mut joined.projects);
        arrange(&mut joined.sources);
        arrange(&mut joined.flows);
        arrange(&mut joined.diagnostics);
        joined
    }
}

fn arrange<T: Ord>(items: &mut Vec<T>) {
    items.sort();
    items.dedup();
}
