//! Finds every pair of a source and a sink that breaks a rule.

use dyetrace_graph::{SinkMark, SourceMark, SourceRole, StateId, StateKind};
use dyetrace_ir::{Name, Span};
use dyetrace_link::FunctionId;
use dyetrace_rules::{Confidence, RuleId, Taint};
use dyetrace_traverse::{Direction, Fact, Search, Topology, Traversal};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::Subject;
use crate::destination::judge;
use crate::marks::{Barriers, Mark, Relation, TaintSemantics};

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

struct Source {
    key: SourceKey,
    mark: SourceMark,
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

    fn sink_at(self, id: StateId) -> Option<&'a SinkMark> {
        let StateKind::Sink(index) = self.graph.kind(id) else { return None };
        Some(&self.graph.state(id)?.0.sinks[index as usize])
    }
}

pub(crate) fn find(subject: Subject<'_>) -> Vec<Hit> {
    let sources = sources(subject);
    let mut hits = Vec::new();
    for (barriers, rules) in rule_groups(subject) {
        let applies = |sink: &SinkMark| {
            subject.catalog.sinks[sink.sink].rules.iter().any(|rule| rules.contains(rule))
        };
        let semantics = TaintSemantics {
            graph: subject.graph,
            barriers: &barriers,
            sinks: subject
                .graph
                .states()
                .filter(|&state| subject.sink_at(state).is_some_and(applies))
                .collect(),
            follows_doubtful: subject.policy.min_confidence == Confidence::Low,
        };
        let is_followed = |source: &&Source| {
            rules
                .iter()
                .any(|&rule| subject.catalog.rules[rule].labels.contains(&source.mark.taint.label))
        };
        let followed: Vec<&Source> = sources.iter().filter(is_followed).collect();
        let topology =
            Topology { direction: Direction::Forward, precision: subject.policy.precision };
        let all_seeds = followed.iter().flat_map(|source| seeds(source)).collect();
        let traversal = Traversal::new(subject.graph, topology, &semantics, all_seeds);
        let found = followed.par_iter().map_init(
            || traversal.search(),
            |search, source| hits_of(subject, search, &rules, source),
        );
        hits.par_extend(found.flatten_iter());
    }
    hits
}

fn seeds<'g>(source: &Source) -> Vec<Fact<TaintSemantics<'g>>> {
    source.states.iter().map(|&state| (state, Mark::of(source.mark.taint))).collect()
}

fn sources(subject: Subject<'_>) -> Vec<Source> {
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

fn rule_groups(subject: Subject<'_>) -> Vec<(Barriers, Vec<RuleId>)> {
    let mut groups: Vec<(Barriers, Vec<RuleId>)> = Vec::new();
    for (id, rule) in subject.catalog.selected_rules() {
        let sanitizers = subject.catalog.sanitizers.iter_enumerated();
        let stopping = sanitizers
            .filter(|(_, each)| each.rules.as_ref().is_none_or(|rules| rules.contains(&id)));
        let barriers = Barriers {
            follows_bounds: rule.follows_bounds,
            follows_measures: rule.follows_measures,
            sanitizers: stopping.map(|each| each.0).collect(),
        };
        match groups.iter_mut().find(|group| group.0 == barriers) {
            Some(group) => group.1.push(id),
            None => groups.push((barriers, vec![id])),
        }
    }
    groups
}

/// For each rule and sink call, the surest way from this source, and of those the shortest.
fn hits_of(
    subject: Subject<'_>,
    search: &mut Search<'_, TaintSemantics<'_>>,
    rules: &[RuleId],
    source: &Source,
) -> Vec<Hit> {
    search.run(&seeds(source));
    let (mut hits, mut numbers) =
        (Vec::<Hit>::new(), FxHashMap::<(RuleId, Place), usize>::default());
    for (target, (state, mark)) in search.targets() {
        let (Some(sink), Some(place)) = (subject.sink_at(state), subject.place(state)) else {
            continue;
        };
        for &rule in
            subject.catalog.sinks[sink.sink].rules.iter().filter(|rule| rules.contains(rule))
        {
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

/// A flow is as sure as the least sure of its source, its path, its sink and its destination.
fn weigh(
    subject: Subject<'_>,
    rule: RuleId,
    taint: Taint,
    mark: Mark,
    sink: &SinkMark,
) -> Option<(Confidence, Option<String>)> {
    let (rule, model) = (&subject.catalog.rules[rule], &subject.catalog.sinks[sink.sink]);
    let is_too_mild =
        taint.datum.is_some_and(|datum| datum.level < rule.min_level.max(model.min_level));
    if is_too_mild || !rule.labels.contains(&taint.label) {
        return None;
    }
    let verdict = judge(subject, rule.destination, sink, taint.datum)?;
    let of_path = match mark.relation {
        Relation::Doubtful => Confidence::Low,
        Relation::Passed => Confidence::Medium,
        _ => Confidence::High,
    };
    let of_sink = if sink.is_doubtful { subject.policy.presumption() } else { model.confidence };
    let confidence = taint.confidence.min(of_path).min(of_sink).min(verdict.confidence);
    (confidence >= subject.policy.min_confidence).then_some((confidence, verdict.recipient))
}
