//! Groups flows into findings: one for each rule and sink call.

use std::cmp::Reverse;

use dyetrace_rules::{Level, Rule, Severity};
use rustc_hash::FxHashMap;

use crate::fingerprint::Fingerprints;
use crate::fix::Fixer;
use crate::flows::{Hit, Place};
use crate::steps::steps;
use crate::{Finding, Flow, Subject};

pub(crate) fn findings(subject: Subject<'_>, mut hits: Vec<Hit>) -> Vec<Finding> {
    let position = |place: Place| (&subject.file(place.function).path, place.span);
    hits.sort_by_key(|hit| {
        let source = (position(hit.key.place), hit.key.name, hit.key.category);
        (
            position(hit.sink),
            &subject.catalog.rules[hit.rule].id,
            source,
            Reverse(hit.confidence),
            Reverse(hit.source.taint.evidence),
        )
    });
    let is_same_finding = |a: &Hit, b: &Hit| a.rule == b.rule && a.sink == b.sink;
    hits.dedup_by(|later, earlier| is_same_finding(later, earlier) && later.key == earlier.key);
    let (mut fingerprints, fixer) = (Fingerprints::default(), Fixer::default());
    hits.chunk_by(is_same_finding)
        .map(|hits| finding(subject, &distinct_sources(subject, hits), &mut fingerprints, &fixer))
        .collect()
}

/// `email = user.email` names the same data twice. Of two sources on one path, the surer is kept,
/// and else the earlier, whose trace shows both.
fn distinct_sources<'h>(subject: Subject<'_>, hits: &'h [Hit]) -> Vec<&'h Hit> {
    let numbers: FxHashMap<_, usize> =
        hits.iter().enumerate().map(|(number, hit)| (hit.key, number)).collect();
    let mut is_dropped = vec![false; hits.len()];
    let mut longest_first: Vec<usize> = (0..hits.len()).collect();
    longest_first.sort_by_key(|&number| Reverse(hits[number].trace.len()));
    for number in longest_first {
        let hit = &hits[number];
        let passed = hit
            .trace
            .iter()
            .filter_map(|&state| numbers.get(&subject.source_at(state)?.0).copied());
        let same: Vec<usize> = passed
            .filter(|&other| {
                other != number
                    && !is_dropped[other]
                    && hits[other].key.category == hit.key.category
            })
            .collect();
        if same.iter().any(|&other| {
            hits[other].confidence > hit.confidence || level(&hits[other]) > level(hit)
        }) {
            is_dropped[number] = true;
        } else if !is_dropped[number] {
            same.into_iter().for_each(|other| is_dropped[other] = true);
        }
    }
    hits.iter().zip(is_dropped).filter(|(_, is_dropped)| !is_dropped).map(|(hit, _)| hit).collect()
}

fn level(hit: &Hit) -> Option<Level> {
    hit.source.taint.datum.map(|datum| datum.level)
}

fn finding(
    subject: Subject<'_>,
    hits: &[&Hit],
    fingerprints: &mut Fingerprints,
    fixer: &Fixer,
) -> Finding {
    let (rule, sink) = (&subject.catalog.rules[hits[0].rule], hits[0].sink);
    let fingerprint = fingerprints.of_finding(subject, &rule.id, sink);
    let flows = hits.iter().map(|hit| Flow {
        category: hit.key.category.to_string(),
        level: level(hit),
        confidence: hit.confidence,
        fingerprint: fingerprints.of_flow(subject, &fingerprint, hit.key),
        steps: steps(subject, hit),
    });
    let mut flows: Vec<Flow> = flows.collect();
    flows.sort_by_key(|flow| (Reverse(flow.level), Reverse(flow.confidence), flow.steps.len()));
    let recipient = hits.iter().find_map(|hit| hit.recipient.as_deref()).unwrap_or("recipient");
    Finding {
        rule: rule.id.clone(),
        cwe: rule.cwe,
        severity: rule
            .severity
            .or(flows[0].level.map(Level::severity))
            .unwrap_or(Severity::Warning),
        confidence: flows.iter().map(|flow| flow.confidence).fold(flows[0].confidence, Ord::max),
        message: message(rule, headline(subject, &flows), recipient),
        location: subject.location(sink),
        flows,
        suggestions: rule.suggestions.clone(),
        fingerprint,
        fix: fixer.fix(subject, rule, hits),
    }
}

/// The flows that a message names. A conservative scan reports more, so there L1 data is named only
/// when the finding has nothing worse. `flows` has the highest level first.
fn headline<'f>(subject: Subject<'_>, flows: &'f [Flow]) -> &'f [Flow] {
    let worse = flows.partition_point(|flow| flow.level > Some(Level::L1));
    if subject.catalog.is_conservative && worse > 0 { &flows[..worse] } else { flows }
}

/// Each category once, with its highest level in the same position of the list of levels.
fn message(rule: &Rule, flows: &[Flow], recipient: &str) -> String {
    let (mut categories, mut levels) = (Vec::new(), Vec::new());
    for flow in flows {
        if !categories.contains(&flow.category.as_str()) {
            categories.push(flow.category.as_str());
            levels.extend(flow.level.map(Level::as_str));
        }
    }
    rule.message
        .replace("{categories}", &categories.join(", "))
        .replace("{levels}", &levels.join(", "))
        .replace("{recipient}", recipient)
}
