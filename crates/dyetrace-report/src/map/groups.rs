//! The map as every view arranges it: by kind of data, and then by destination.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use dyetrace_policy::Location;
use dyetrace_policy::map::{DataFlow, DataMap, Destination, Source};
use dyetrace_rules::{Channel, Level};

use crate::wording::count;

/// A category of personal data.
pub(super) struct Kind<'m> {
    pub category: &'m str,
    /// The highest among its sources.
    pub level: Level,
    /// Those that reach a destination come first.
    pub sources: Vec<&'m Source>,
    pub routes: Vec<Route<'m>>,
}

/// The flows of one kind to one destination.
pub(super) struct Route<'m> {
    pub destination: &'m Destination,
    pub flows: Vec<&'m DataFlow>,
}

/// The most sensitive first.
pub(super) fn kinds<'m>(map: &'m DataMap, project: Option<&str>) -> Vec<Kind<'m>> {
    type Routes<'m> = BTreeMap<&'m Destination, Vec<&'m DataFlow>>;
    let counts = |name: &str| project.is_none_or(|project| project == name);
    let mut groups: BTreeMap<&str, (Vec<&Source>, Routes<'_>)> = BTreeMap::new();
    let mut starts = HashSet::new();
    for source in map.sources.iter().filter(|source| counts(&source.project)) {
        groups.entry(&source.category).or_default().0.push(source);
    }
    for flow in map.flows.iter().filter(|flow| counts(&flow.project)) {
        groups
            .entry(&flow.category)
            .or_default()
            .1
            .entry(&flow.destination)
            .or_default()
            .push(flow);
        starts.insert((&flow.project, &flow.category, &flow.source));
    }
    let kinds = groups.into_iter().map(|(category, (mut sources, routes))| {
        sources
            .sort_by_key(|each| !starts.contains(&(&each.project, &each.category, &each.location)));
        let of_flows = routes.values().flatten().map(|flow| flow.level);
        let level = sources.iter().map(|each| each.level).chain(of_flows).fold(Level::L1, Ord::max);
        let routes = routes.into_iter().map(|(destination, flows)| Route { destination, flows });
        Kind { category, level, sources, routes: routes.collect() }
    });
    let mut kinds: Vec<Kind<'_>> = kinds.collect();
    kinds.sort_by_key(|kind| Reverse(kind.level));
    kinds
}

impl Kind<'_> {
    pub(super) fn label(&self) -> String {
        format!("{} ({})", self.category, self.level)
    }
}

impl Route<'_> {
    pub(super) fn violations(&self) -> Vec<&str> {
        let rules = self.flows.iter().flat_map(|flow| &flow.violations).map(String::as_str);
        rules.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Encrypted only if every flow is known to be.
    pub(super) fn transport(&self) -> Option<&'static str> {
        if self.flows.iter().any(|flow| flow.encrypted == Some(false)) {
            Some("unencrypted")
        } else {
            self.flows.iter().all(|flow| flow.encrypted == Some(true)).then_some("encrypted")
        }
    }
}

pub(super) fn channel_name(channel: Channel) -> &'static str {
    match channel {
        Channel::Store => "store",
        Channel::Log => "log",
        Channel::Recipient => "recipient",
        Channel::Response => "response",
        Channel::Other => "other",
    }
}

pub(super) fn label(destination: &Destination) -> String {
    match &destination.purpose {
        Some(purpose) => format!("{} ({purpose})", destination.name),
        None => destination.name.clone(),
    }
}

pub(super) fn destinations(map: &DataMap) -> Vec<&Destination> {
    map.flows.iter().map(|flow| &flow.destination).collect::<BTreeSet<_>>().into_iter().collect()
}

/// With its project, where the map has several.
pub(super) fn place(map: &DataMap, project: &str, at: &Location) -> String {
    let project = if map.projects.len() > 1 { format!("{project}:") } else { String::new() };
    format!("{project}{}:{}", at.path, at.line)
}

/// Where the diagrams say that data enters: a file, or a project where the map has several.
pub(super) fn origin<'m>(map: &DataMap, project: &'m str, at: &'m Location) -> &'m str {
    if map.projects.len() > 1 { project } else { &at.path }
}

pub(super) fn summary(map: &DataMap, kinds: &[Kind<'_>]) -> String {
    let files = map.projects.iter().fold(0, |sum, project| project.files.saturating_add(sum));
    let mut scope = count(files, "file");
    if map.projects.len() > 1 {
        scope += &format!(" of {}", count(map.projects.len(), "project"));
    }
    let broken = map.flows.iter().filter(|flow| !flow.violations.is_empty()).count();
    format!(
        "{} of personal data in {scope}: {} to {}, {broken} against the policy.",
        count(kinds.len(), "kind"),
        count(map.flows.len(), "flow"),
        count(destinations(map).len(), "destination"),
    )
}
