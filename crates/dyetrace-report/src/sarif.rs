//! SARIF 2.1.0.

use std::fmt::Write;

use dyetrace_policy::{Diagnostic, Edit, Finding, Flow, Location, Report};
use dyetrace_rules::{Rule, Severity};
use serde_json::{Value, json};

/// `rules` are those that the scan applied.
pub fn sarif(report: &Report, rules: &[&Rule]) -> String {
    let results: Vec<Value> =
        report.findings.iter().map(|finding| result(finding, rules)).collect();
    crate::pretty(&json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "dyetrace",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": rules.iter().map(|rule| descriptor(rule)).collect::<Vec<_>>(),
            } },
            "invocations": [{
                "executionSuccessful": true,
                "toolExecutionNotifications": report.diagnostics.iter().map(notification).collect::<Vec<_>>(),
            }],
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    }))
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info => "note",
    }
}

fn descriptor(rule: &Rule) -> Value {
    let advice = rule.suggestions.iter().map(|suggestion| format!("\n- {}", suggestion.message));
    let tags = ["security".to_owned()]
        .into_iter()
        .chain(rule.group.clone().filter(|group| group != "security"));
    let tags: Vec<String> =
        tags.chain(rule.cwe.map(|cwe| format!("external/cwe/cwe-{cwe}"))).collect();
    json!({
        "id": rule.id,
        "shortDescription": { "text": rule.description },
        "fullDescription": { "text": rule.description },
        "help": { "text": rule.description.clone() + &advice.collect::<String>() },
        "defaultConfiguration": { "level": level(rule.severity.unwrap_or(Severity::Warning)) },
        "properties": { "tags": tags },
    })
}

fn result(finding: &Finding, rules: &[&Rule]) -> Value {
    let mut result = json!({
        "ruleId": finding.rule,
        "ruleIndex": rules.iter().position(|rule| rule.id == finding.rule).map_or(-1, |index| index as i64),
        "level": level(finding.severity),
        "message": { "text": finding.message },
        "locations": [{ "physicalLocation": physical(&finding.location) }],
        "partialFingerprints": { "dyetrace/v1": finding.fingerprint },
        "codeFlows": finding.flows.iter().map(code_flow).collect::<Vec<_>>(),
        "properties": { "confidence": finding.confidence },
    });
    if let Some(fix) = &finding.fix {
        let suggestion = finding.suggestions.iter().find(|each| each.code == fix.suggestion);
        let files = fix.edits.chunk_by(|a, b| a.location.path == b.location.path);
        result["fixes"] = json!([{
            "description": { "text": suggestion.map_or(&fix.suggestion, |each| &each.message) },
            "artifactChanges": files.map(change).collect::<Vec<_>>(),
        }]);
    }
    result
}

/// The edits are those of one file.
fn change(edits: &[Edit]) -> Value {
    let replacements = edits.iter().map(|edit| {
        json!({ "deletedRegion": physical(&edit.location)["region"], "insertedContent": { "text": edit.text } })
    });
    json!({
        "artifactLocation": { "uri": uri(&edits[0].location.path) },
        "replacements": replacements.collect::<Vec<_>>(),
    })
}

fn code_flow(flow: &Flow) -> Value {
    let steps = flow.steps.iter().map(|step| {
        json!({ "location": { "physicalLocation": physical(&step.location), "message": { "text": step.message } } })
    });
    json!({
        "message": { "text": format!("{} data, {} confidence", flow.category, flow.confidence) },
        "threadFlows": [{ "locations": steps.collect::<Vec<_>>() }],
        "properties": { "category": flow.category, "level": flow.level, "fingerprint": flow.fingerprint },
    })
}

fn physical(location: &Location) -> Value {
    json!({
        "artifactLocation": { "uri": uri(&location.path) },
        "region": {
            "startLine": location.line,
            "startColumn": location.column,
            "endLine": location.end_line,
            "endColumn": location.end_column,
        },
    })
}

fn notification(diagnostic: &Diagnostic) -> Value {
    json!({
        "level": "warning",
        "descriptor": { "id": diagnostic.kind },
        "message": { "text": diagnostic.message },
        "locations": [{ "physicalLocation": {
            "artifactLocation": { "uri": uri(&diagnostic.path) },
            "region": { "startLine": diagnostic.line.unwrap_or(1) },
        } }],
    })
}

fn uri(path: &str) -> String {
    path.bytes().fold(String::new(), |mut uri, byte| {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            uri.push(byte.into());
        } else {
            _ = write!(uri, "%{byte:02X}");
        }
        uri
    })
}
