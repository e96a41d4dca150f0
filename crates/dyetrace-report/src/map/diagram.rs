//! The flow diagram, before it is drawn: origins, kinds of data and destinations in three columns.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use dyetrace_policy::map::{DataMap, Destination};

use super::groups::{Kind, destinations, origin};

/// The busiest origins have a node each, and the others share one.
const SHOWN_ORIGINS: usize = 12;

pub(super) struct Diagram<'m> {
    pub origins: Vec<String>,
    pub destinations: Vec<&'m Destination>,
    /// From an origin to a kind, by their positions.
    pub entries: BTreeSet<(usize, usize)>,
    pub exits: Vec<Exit>,
}

/// From a kind to a destination, by their positions.
pub(super) struct Exit {
    pub kind: usize,
    pub destination: usize,
    pub flows: usize,
    pub is_violation: bool,
}

impl<'m> Diagram<'m> {
    pub(super) fn new(map: &'m DataMap, kinds: &[Kind<'m>]) -> Self {
        let destinations = destinations(map);
        let (mut starts, mut exits) = (BTreeMap::<&str, Vec<usize>>::new(), Vec::new());
        for (number, kind) in kinds.iter().enumerate() {
            for route in &kind.routes {
                for flow in &route.flows {
                    starts
                        .entry(origin(map, &flow.project, &flow.source))
                        .or_default()
                        .push(number);
                }
                exits.push(Exit {
                    kind: number,
                    destination: destinations.partition_point(|each| *each < route.destination),
                    flows: route.flows.len(),
                    is_violation: !route.violations().is_empty(),
                });
            }
            for source in kind.sources.iter().filter(|_| kind.routes.is_empty()) {
                starts
                    .entry(origin(map, &source.project, &source.location))
                    .or_default()
                    .push(number);
            }
        }
        let mut starts: Vec<_> = starts.into_iter().collect();
        starts.sort_by_key(|(_, kinds)| Reverse(kinds.len()));
        let mut origins: Vec<String> = starts.iter().map(|each| each.0.to_owned()).collect();
        if origins.len() > SHOWN_ORIGINS + 1 {
            origins.truncate(SHOWN_ORIGINS);
            origins.push(format!("{} others", starts.len() - SHOWN_ORIGINS));
        }
        let entries = starts.iter().enumerate().flat_map(|(position, (_, kinds))| {
            kinds.iter().map(move |&kind| (position.min(SHOWN_ORIGINS), kind))
        });
        Self { origins, destinations, entries: entries.collect(), exits }
    }
}
