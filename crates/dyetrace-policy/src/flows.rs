//! Finds every pair of a source and a sink that breaks a rule.

use dyetrace_graph::{SinkMark, SourceMark, SourceRole, StateId, StateKind};
use dyetrace_ir::{Name, Span};
use dyetrace_link::FunctionId;
use dyetrace_rules::{Confidence, Destination, Rule, RuleId, Sanitizer, Taint};
use dyetrace_traverse::{Direction, Fact, Lanes, Search, Topology, Traversal};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Subject;
use crate::destination::judge;
use crate::exposure::Exposure;
use crate::marks::{Group, Mark, Relation, TaintSemantics};

/// A place in the code. The specialisations of a function, and copies of a `finally`, share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Place {
    pub function: FunctionId,
    pub span: Span,
}

/// What makes sources distinct.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SourceKey {
    pub place: Place,
    pub name: Name,
    pub category: Name,
}

pub(crate) struct Hit {
    pub rule: RuleId,
    pub sink: Place,
    pub callee: Name,
    pub key: SourceKey,
    pub source: SourceMark,
    pub confidence: Confidence,
    pub recipient: Option<String>,
    pub trace: Vec<StateId>,
}

pub(crate) struct Source {
    pub key: SourceKey,
    pub mark: SourceMark,
    states: Vec<StateId>,
}

impl<'a> Subject<'a> {
    pub(crate) fn place(self, state: StateId) -> Option<Place> {
        let (instance, state) = self.graph.state(state)?;
        Some(Place {
            function: instance.function,
            span: self.program.function(instance.function).instrs[state.instr].span,
        })
    }

    pub(crate) fn source_at(self, id: StateId) -> Option<(SourceKey, SourceMark)> {
        let StateKind::Source(index) = self.graph.kind(id) else { return None };
        let mark = self.graph.state(id)?.0.sources[index as usize];
        let category = mark.taint.datum.map_or(mark.taint.label, |datum| datum.category);
        Some((SourceKey { place: self.place(id)?, name: mark.name, category }, mark))
    }

    pub(crate) fn sink_at(self, id: StateId) -> Option<&'a SinkMark> {
        let StateKind::Sink(index) = self.graph.kind(id) else { return None };
        Some(&self.graph.state(id)?.0.sinks[index as usize])
    }
}

pub(crate) fn find(subject: Subject<'_>) -> Vec<Hit> {
    let exposure = Exposure::new(subject);
    traverse(subject, &audited_states(subject), |search, group, source| {
        let hits = hits_of(subject, search, group, source).into_iter();
        hits.filter_map(|hit| exposed(subject, &exposure, hit)).collect()
    })
}

/// Searches from each source, and gathers what `read` makes of each search.
pub(crate) fn traverse<T: Send>(
    subject: Subject<'_>,
    audited: &FxHashSet<StateId>,
    read: impl Fn(&Search<'_, TaintSemantics<'_>>, &Group, &Source) -> Vec<T> + Sync,
) -> Vec<T> {
    let (Subject { catalog, graph, policy, .. }, sources) = (subject, sources(subject));
    let sinks = graph
        .states()
        .filter_map(|state| Some((state, &catalog.sinks[subject.sink_at(state)?.sink].rules[..])));
    let sinks: Vec<(StateId, &[RuleId])> = sinks.collect();
    let mut hits = Vec::new();
    for group in &rule_groups(subject, &sinks) {
        let cleaned = |sanitizer: &Sanitizer| {
            group.lanes(|rule| sanitizer.rules.as_ref().is_none_or(|rules| rules.contains(&rule)))
        };
        let lanes_of = |&(state, rules): &(StateId, &[RuleId])| {
            (state, group.lanes(|rule| rules.contains(&rule)))
        };
        let semantics = TaintSemantics {
            graph,
            group,
            cleaned: catalog.sanitizers.iter().map(cleaned).collect(),
            sinks: sinks.iter().map(lanes_of).collect(),
            personal: group
                .lanes(|rule| catalog.rules[rule].labels == [dyetrace_rules::personal_label()]),
            audited,
            follows_doubtful: policy.min_confidence == Confidence::Low,
        };
        let following = |source: &Source| {
            group.lanes(|rule| catalog.rules[rule].labels.contains(&source.mark.taint.label))
        };
        let followed: Vec<&Source> =
            sources.iter().filter(|source| following(source) != 0).collect();
        let topology = Topology { direction: Direction::Forward, precision: policy.precision };
        let all_seeds = followed.iter().flat_map(|source| seeds(source)).collect();
        let traversal = Traversal::new(graph, topology, &semantics, all_seeds);
        let found = followed.par_iter().map_init(
            || traversal.search(),
            |search, source| {
                search.run(&seeds(source), following(source));
                read(search, group, source)
            },
        );
        hits.par_extend(found.flatten_iter());
    }
    hits
}

/// For a rule about endpoints, the hit as far as nothing protects its endpoint.
pub(crate) fn exposed(subject: Subject<'_>, exposure: &Exposure<'_>, mut hit: Hit) -> Option<Hit> {
    if subject.catalog.rules[hit.rule].destination == Some(Destination::Anyone) {
        let is_echo = exposure.is_from_caller(&hit);
        hit.confidence =
            hit.confidence.min(exposure.confidence(hit.sink.function).filter(|_| !is_echo)?);
    }
    (hit.confidence >= subject.policy.min_confidence).then_some(hit)
}

pub(crate) fn audited_states(subject: Subject<'_>) -> FxHashSet<StateId> {
    let has_any = subject.program.modules.iter().any(|module| !module.ir.audited.is_empty());
    let is_audited = |place: Place| {
        let mut spans = subject.program.module_of(place.function).ir.audited.iter();
        spans.any(|span| (span.start..span.end).contains(&place.span.start))
    };
    let states = subject.graph.states().take_while(|_| has_any);
    states.filter(|&state| subject.place(state).is_some_and(is_audited)).collect()
}

fn seeds<'g>(source: &Source) -> Vec<Fact<TaintSemantics<'g>>> {
    source.states.iter().map(|&state| (state, Mark::of(source.mark.taint))).collect()
}

pub(crate) fn sources(subject: Subject<'_>) -> Vec<Source> {
    let (mut sources, mut numbers) = (Vec::<Source>::new(), FxHashMap::default());
    for state in subject.graph.states() {
        let Some((key, mut mark)) = subject.source_at(state) else { continue };
        // A name does not override what every caller shows.
        if matches!(mark.role, SourceRole::Parameter(index) if subject.graph.is_always_sanitized(key.place.function, index))
        {
            mark.taint.confidence = Confidence::Low;
        }
        if mark.taint.confidence >= subject.policy.min_confidence
            && mark.taint.datum.is_none_or(|datum| subject.policy.cares_about(datum))
        {
            let number = *numbers.entry((key, mark)).or_insert(sources.len());
            if number == sources.len() {
                sources.push(Source { key, mark, states: Vec::new() });
            }
            sources[number].states.push(state);
        }
    }
    sources
}

/// Of the rules that have a sink in the graph.
fn rule_groups(subject: Subject<'_>, sinks: &[(StateId, &[RuleId])]) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let rules = subject.catalog.selected_rules();
    for (id, rule) in rules.filter(|(id, _)| sinks.iter().any(|sink| sink.1.contains(id))) {
        let &Rule { follows_bounds, follows_measures, .. } = rule;
        let fits = |group: &&mut Group| {
            (group.follows_bounds, group.follows_measures) == (follows_bounds, follows_measures)
                && subject.catalog.rules[group.rules[0]].labels[0] == rule.labels[0]
                && group.rules.len() < Lanes::BITS as usize
        };
        match groups.iter_mut().find(fits) {
            Some(group) => group.rules.push(id),
            None => groups.push(Group { follows_bounds, follows_measures, rules: vec![id] }),
        }
    }
    groups
}

/// For each rule and sink call, the surest way from this source, and of those the shortest.
fn hits_of(
    subject: Subject<'_>,
    search: &Search<'_, TaintSemantics<'_>>,
    group: &Group,
    source: &Source,
) -> Vec<Hit> {
    let (mut hits, mut numbers) =
        (Vec::<Hit>::new(), FxHashMap::<(RuleId, Place), usize>::default());
    for (target, (state, mark), lanes) in search.targets() {
        let (Some(sink), Some(place)) = (subject.sink_at(state), subject.place(state)) else {
            continue;
        };
        for rule in group.rules_in(lanes) {
            let Some((confidence, recipient)) = weigh(subject, rule, source.mark.taint, mark, sink)
            else {
                continue;
            };
            let number = *numbers.entry((rule, place)).or_insert(hits.len());
            if hits.get(number).is_none_or(|earlier| earlier.confidence < confidence) {
                let trace = search.trace(target);
                let hit = Hit {
                    rule,
                    sink: place,
                    callee: sink.callee,
                    key: source.key,
                    source: source.mark,
                    confidence,
                    recipient,
                    trace,
                };
                if number == hits.len() { hits.push(hit) } else { hits[number] = hit }
            }
        }
    }
    hits
}

/// `None` unless the flow breaks the rule. Its destination may make it less sure.
pub(crate) fn weigh(
    subject: Subject<'_>,
    rule: RuleId,
    taint: Taint,
    mark: Mark,
    sink: &SinkMark,
) -> Option<(Confidence, Option<String>)> {
    let (rule, model) = (&subject.catalog.rules[rule], &subject.catalog.sinks[sink.sink]);
    let is_too_mild = taint.datum.is_some_and(|datum| {
        let chosen = subject.policy.allows_level(&rule.id, datum.level);
        chosen.unwrap_or(datum.level < rule.min_level) || datum.level < model.min_level
    });
    if is_too_mild {
        return None;
    }
    let verdict = judge(subject, rule.destination, sink, taint.datum)?;
    let confidence = certainty(subject, taint, mark, sink).min(verdict.confidence);
    (confidence >= subject.policy.min_confidence).then_some((confidence, verdict.recipient))
}

/// A flow is as sure as the least sure of its source, its path and its sink.
pub(crate) fn certainty(
    subject: Subject<'_>,
    taint: Taint,
    mark: Mark,
    sink: &SinkMark,
) -> Confidence {
    let model = &subject.catalog.sinks[sink.sink];
    let of_path = match mark.relation {
        Relation::Doubtful => Confidence::Low,
        Relation::Passed => Confidence::Medium,
        _ => Confidence::High,
    };
    let of_sink = if sink.is_doubtful { subject.presumption() } else { model.confidence };
    taint.confidence.min(of_path).min(of_sink)
}
