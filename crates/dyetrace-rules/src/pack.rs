//! A rule pack as it is written. `docs/rule-packs.md` describes each key.

use serde::Deserialize;
use toml::Spanned;

use crate::{Confidence, Destination, Level, Outcome, Prints, Severity, Suggestion, View};

pub(crate) type Patterns = Vec<Spanned<String>>;

#[derive(Deserialize, Default)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Pack {
    pub language: Option<Spanned<String>>,
    pub rule: Vec<Spanned<RuleEntry>>,
    pub example: Vec<ExampleEntry>,
    pub source: Vec<Spanned<SourceEntry>>,
    pub sink: Vec<SinkEntry>,
    pub sanitizer: Vec<Spanned<SanitizerEntry>>,
    pub guard: Vec<GuardEntry>,
    pub model: Vec<Spanned<ModelEntry>>,
    #[serde(rename = "type")]
    pub types: Vec<TypeEntry>,
    pub vendor: Vec<VendorEntry>,
    pub data_type: Vec<DataTypeEntry>,
    pub naming: NamingEntry,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RuleEntry {
    pub id: Spanned<String>,
    pub message: String,
    pub labels: Vec<String>,
    pub severity: Option<Severity>,
    pub channel: Option<crate::Channel>,
    pub cwe: Option<u32>,
    pub group: Option<String>,
    pub description: Option<String>,
    pub min_level: Option<Level>,
    pub destination: Option<Destination>,
    pub sinks_of: Option<Spanned<String>>,
    pub follows_measures: Option<bool>,
    pub follows_bounds: Option<bool>,
    #[serde(default)]
    pub suggestions: Vec<Suggestion>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ExampleEntry {
    pub rule: Spanned<String>,
    pub file: String,
    pub config: Option<String>,
    pub bad: String,
    pub good: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SourceEntry {
    pub label: String,
    #[serde(default)]
    pub call: Patterns,
    #[serde(default)]
    pub field: Patterns,
    #[serde(default)]
    pub parameter: Patterns,
    #[serde(default)]
    pub variable: Patterns,
    #[serde(default, rename = "type")]
    pub types: Patterns,
    #[serde(default)]
    pub annotation: Patterns,
    #[serde(default)]
    pub handler: Patterns,
    #[serde(default)]
    pub only_if: Vec<ConditionEntry>,
    #[serde(default)]
    pub carrier: bool,
    pub category: Option<String>,
    pub level: Option<Level>,
    pub confidence: Option<Confidence>,
}

#[derive(Deserialize, Clone)]
#[serde(untagged, expecting = "a rule id, or a list of them")]
pub(crate) enum OneOrMore {
    One(String),
    More(Vec<String>),
}

#[derive(Deserialize, Clone)]
#[serde(untagged, expecting = "a position from 0, or a keyword")]
pub(crate) enum ArgumentEntry {
    Position(u16),
    Keyword(String),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SinkEntry {
    pub rule: Spanned<OneOrMore>,
    pub call: Patterns,
    pub args: Option<Vec<ArgumentEntry>>,
    #[serde(default)]
    pub except: Vec<ArgumentEntry>,
    pub store: Option<String>,
    pub view: Option<View>,
    pub min_level: Option<Level>,
    pub confidence: Option<Confidence>,
    pub vendor: Option<Spanned<String>>,
    #[serde(default)]
    pub unless: Vec<Spanned<String>>,
    #[serde(default)]
    pub url: Vec<ArgumentEntry>,
    #[serde(default)]
    pub query: Vec<ArgumentEntry>,
    #[serde(default)]
    pub auth: Vec<ArgumentEntry>,
    #[serde(default)]
    pub statement: Vec<ArgumentEntry>,
    #[serde(default)]
    pub statement_starts: Vec<String>,
    #[serde(default)]
    pub only_if: Vec<ConditionEntry>,
    #[serde(default)]
    pub not_if: Vec<ConditionEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ConditionEntry {
    pub args: Vec<ArgumentEntry>,
    pub is: Patterns,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GuardEntry {
    pub call: Patterns,
    pub rules: Vec<Spanned<String>>,
    pub value: ArgumentEntry,
    #[serde(default)]
    pub when: Outcome,
    pub constant: Option<ArgumentEntry>,
    pub among: Option<ArgumentEntry>,
    #[serde(default)]
    pub pattern: Vec<ArgumentEntry>,
    #[serde(default)]
    pub matches_whole: bool,
    #[serde(default)]
    pub after: Vec<String>,
    #[serde(default)]
    pub only_if: Vec<ConditionEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SanitizerEntry {
    #[serde(default)]
    pub call: Patterns,
    #[serde(default)]
    pub words: Vec<String>,
    #[serde(default)]
    pub route: Patterns,
    #[serde(default)]
    pub only_if: Vec<ConditionEntry>,
    #[serde(default)]
    pub field: Patterns,
    pub rules: Option<Vec<Spanned<String>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ModelEntry {
    pub call: Patterns,
    #[serde(default)]
    pub params: Vec<String>,
    pub body: Option<Spanned<String>>,
    pub returns: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TypeEntry {
    pub name: Spanned<String>,
    #[serde(default)]
    pub aliases: Patterns,
    #[serde(default)]
    pub variables: Patterns,
    pub extends: Option<String>,
    #[serde(default)]
    pub record: bool,
    #[serde(default)]
    pub inert: bool,
    #[serde(default)]
    pub marks_io: bool,
    pub prints: Option<Prints>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct VendorEntry {
    pub id: String,
    pub name: String,
    pub purpose: String,
    #[serde(default)]
    pub domains: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct DataTypeEntry {
    pub id: String,
    pub category: String,
    pub level: Level,
    #[serde(default)]
    pub names: Vec<String>,
    #[serde(default)]
    pub personal_names: Vec<String>,
    #[serde(default)]
    pub ambiguous_names: Vec<String>,
    #[serde(default)]
    pub contexts: Vec<String>,
    #[serde(default)]
    pub not_after: Vec<String>,
    #[serde(default)]
    pub authenticates: bool,
}

#[derive(Deserialize, Default)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct NamingEntry {
    pub people: Vec<String>,
    pub fillers: Vec<String>,
    pub qualifiers: Vec<String>,
    pub prepositions: Vec<String>,
    pub verbs: Vec<String>,
    pub getters: Vec<String>,
    pub harmless: Vec<String>,
    pub contents: Vec<String>,
    pub constructors: Vec<String>,
    pub authentication: Vec<String>,
    pub middleware: Vec<String>,
}
