//! Follows personal data to every sink, before the policy has its say.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use dyetrace_graph::StateId;
use dyetrace_ir::Name;
use dyetrace_rules::{Confidence, Level};
use dyetrace_traverse::Search;
use rustc_hash::FxHashSet;

use super::destinations::{Outlet, outlets};
use super::{DataFlow, DataMap, Source};
use crate::exposure::Exposure;
use crate::flows::{
    self, Hit, Place, SourceKey, audited_states, certainty, exposed, traverse, weigh,
};
use crate::marks::{Group, TaintSemantics};
use crate::{Policy, Subject};

pub struct Survey<'a> {
    /// Its catalog selects every rule on personal data.
    pub subject: Subject<'a>,
    pub project: &'a str,
    /// The ids of the rules that a scan would apply.
    pub enforced: &'a [String],
}

/// A source at a sink.
struct Arrival {
    key: SourceKey,
    level: Level,
    sink: Place,
    callee: Name,
    outlet: Outlet,
    confidence: Confidence,
    violation: Option<String>,
    /// The later names of the same data, as in `email = user.email`.
    renamings: Vec<SourceKey>,
}

impl Survey<'_> {
    /// The sources and the flows.
    pub fn map(&self) -> DataMap {
        // What a project does not want reported is still data that it handles.
        let policy =
            &Policy { min_level: Level::L1, categories: Vec::new(), ..self.subject.policy.clone() };
        let everything = Subject { policy, ..self.subject };
        let mut by_outlet: BTreeMap<_, Vec<Arrival>> = BTreeMap::new();
        let (exposure, audited) = (Exposure::new(self.subject), audited_states(self.subject));
        // So is data in audited code, which a scan does not enter.
        let found = traverse(everything, &FxHashSet::default(), |search, group, source| {
            self.arrivals(search, group, source, &exposure, &audited)
        });
        for each in found {
            by_outlet.entry((each.sink, each.outlet.clone())).or_default().push(each);
        }
        let (mut map, mut starts, mut renamed) =
            (DataMap::default(), FxHashSet::default(), FxHashSet::default());
        for mut arrivals in by_outlet.into_values() {
            arrivals.sort_by_key(|each| (each.key, each.callee));
            let mut by_source: Vec<&[Arrival]> = arrivals.chunk_by(|a, b| a.key == b.key).collect();
            by_source
                .sort_by_key(|same| Reverse(same.iter().map(|each| each.renamings.len()).max()));
            let mut covered = FxHashSet::default();
            for same in by_source {
                if !covered.contains(&same[0].key) {
                    covered.extend(same.iter().flat_map(|each| &each.renamings).copied());
                    starts.insert(same[0].key);
                    map.flows.push(self.flow(same, &arrivals));
                }
            }
            renamed.extend(covered);
        }
        let mut sources = flows::sources(everything);
        sources.retain(|each| starts.contains(&each.key) || !renamed.contains(&each.key));
        map.sources.extend(sources.iter().filter_map(|source| self.source(source)));
        map
    }

    fn arrivals(
        &self,
        search: &Search<'_, TaintSemantics<'_>>,
        group: &Group,
        source: &flows::Source,
        exposure: &Exposure<'_>,
        audited: &FxHashSet<StateId>,
    ) -> Vec<Arrival> {
        let (subject, taint, mut arrivals) = (self.subject, source.mark.taint, Vec::new());
        let Some(datum) = taint.datum else { return arrivals };
        for (target, (state, mark), lanes) in search.targets() {
            let Some((sink, place)) = subject.sink_at(state).zip(subject.place(state)) else {
                continue;
            };
            let confidence = certainty(subject, taint, mark, sink);
            if confidence < subject.policy.min_confidence {
                continue;
            }
            let trace = search.trace(target);
            let is_reported = subject.policy.cares_about(datum)
                && !trace.iter().any(|state| audited.contains(state));
            let passed = trace.iter().filter_map(|&state| subject.source_at(state));
            let renamings: Vec<SourceKey> = passed
                .map(|(key, _)| key)
                .filter(|key| *key != source.key && key.category == source.key.category)
                .collect();
            for id in group.rules_in(lanes) {
                let rule = &subject.catalog.rules[id];
                let is_enforced = is_reported && self.enforced.contains(&rule.id);
                for (outlet, sink) in outlets(subject.catalog, rule, sink) {
                    let verdict = weigh(subject, id, taint, mark, &sink).filter(|_| is_enforced);
                    let hit = verdict.map(|(confidence, recipient)| Hit {
                        rule: id,
                        sink: place,
                        callee: sink.callee,
                        key: source.key,
                        source: source.mark,
                        confidence,
                        recipient,
                        trace: trace.clone(),
                    });
                    let is_broken = hit.and_then(|hit| exposed(subject, exposure, hit)).is_some();
                    arrivals.push(Arrival {
                        key: source.key,
                        level: datum.level,
                        sink: place,
                        callee: sink.callee,
                        outlet,
                        confidence,
                        violation: is_broken.then(|| rule.id.clone()),
                        renamings: renamings.clone(),
                    });
                }
            }
        }
        arrivals
    }

    /// A later name may be declared at a higher level, so the flow stands for those too.
    fn flow(&self, same: &[Arrival], at_outlet: &[Arrival]) -> DataFlow {
        let first = &same[0];
        let names: FxHashSet<_> = same.iter().flat_map(|each| &each.renamings).collect();
        let all =
            || at_outlet.iter().filter(|each| each.key == first.key || names.contains(&each.key));
        let violations: BTreeSet<_> = all().filter_map(|each| each.violation.clone()).collect();
        DataFlow {
            project: self.project.to_owned(),
            category: first.key.category.to_string(),
            destination: first.outlet.destination.clone(),
            sink: self.subject.location(first.sink),
            source: self.subject.location(first.key.place),
            call: first.callee.trim_start_matches("builtins.").trim_start_matches("?.").to_owned(),
            host: first.outlet.host.clone(),
            encrypted: first.outlet.encrypted,
            level: all().map(|each| each.level).fold(first.level, Ord::max),
            confidence: all().map(|each| each.confidence).fold(first.confidence, Ord::max),
            violations: violations.into_iter().collect(),
        }
    }

    fn source(&self, source: &flows::Source) -> Option<Source> {
        Some(Source {
            project: self.project.to_owned(),
            category: source.key.category.to_string(),
            location: self.subject.location(source.key.place),
            name: source.key.name.as_written().last_segment().to_owned(),
            level: source.mark.taint.datum?.level,
            confidence: source.mark.taint.confidence,
        })
    }
}
