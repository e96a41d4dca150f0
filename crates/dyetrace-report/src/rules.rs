//! The rules, for `dyetrace rules` and the reference in the docs.

use std::fmt::Write;

use dyetrace_rules::{Example, Rule, Severity};
use serde_json::json;

use crate::printable;

fn severity(rule: &Rule) -> &'static str {
    rule.severity.map_or("by level", Severity::as_str)
}

fn facts(rule: &Rule) -> String {
    let severity = match rule.severity {
        Some(severity) => format!("Severity: {severity}."),
        None => format!("Severity: by the level of the data, from {}.", rule.min_level),
    };
    let group = rule.group.as_ref().map(|group| format!(" Group: {group}."));
    let cwe = rule.cwe.map(|cwe| format!(" CWE-{cwe}."));
    severity + &group.unwrap_or_default() + &cwe.unwrap_or_default()
}

/// The title, the file's name and the text of each piece.
fn pieces(example: &Example) -> impl Iterator<Item = (&'static str, &str, &str)> {
    let config = example.config.as_deref().map(|config| ("Given", "dyetrace.toml", config));
    let programs = [("Bad", &example.bad), ("Good", &example.good)];
    config.into_iter().chain(programs.map(|(title, text)| (title, &*example.file, text.as_str())))
}

/// One line for each rule.
pub fn as_list(rules: &[&Rule]) -> String {
    let width = rules.iter().map(|rule| rule.id.chars().count()).max().unwrap_or(0);
    let lines = rules.iter().map(|rule| {
        let state = if rule.is_selected { "" } else { " (off)" };
        let (id, group) = (&rule.id, rule.group.as_deref().unwrap_or("-"));
        let line =
            format!("{id:width$}  {group:9}  {:8}  {}{state}", severity(rule), rule.description);
        printable(&line) + "\n"
    });
    lines.collect()
}

pub fn as_explanation(rule: &Rule) -> String {
    let mut lines = vec![rule.id.clone(), String::new(), rule.description.clone(), facts(rule)];
    lines.extend((!rule.is_selected).then(|| "The configuration turns it off.".to_owned()));
    for (title, file, text) in rule.examples.iter().flat_map(pieces) {
        lines.extend([String::new(), format!("{title} ({file}):"), String::new()]);
        lines.extend(text.lines().map(|line| format!("    {line}").trim_end().to_owned()));
    }
    if !rule.suggestions.is_empty() {
        lines.extend([String::new(), "Suggestions:".to_owned()]);
        lines.extend(
            rule.suggestions.iter().map(|each| format!("  {}: {}", each.code, each.message)),
        );
    }
    lines.iter().map(|line| printable(line) + "\n").collect()
}

pub fn as_json(rules: &[&Rule]) -> String {
    let described = rules.iter().map(|rule| {
        json!({
            "id": rule.id,
            "group": rule.group,
            "description": rule.description,
            "message": rule.message,
            "severity": rule.severity,
            "min_level": rule.min_level,
            "cwe": rule.cwe,
            "enabled": rule.is_selected,
            "suggestions": rule.suggestions,
            "examples": rule.examples,
        })
    });
    crate::pretty(&json!({ "version": 1, "rules": described.collect::<Vec<_>>() }))
}

pub fn as_markdown(rules: &[&Rule]) -> String {
    let mut out =
        "# Rules\n\nGenerated from the rule packs by `dyetrace rules --format markdown`.\n\n\
        | Rule | Severity | Reported when |\n| --- | --- | --- |\n"
            .to_owned();
    for rule in rules {
        let (id, description) = (&rule.id, rule.description.replace('|', "\\|"));
        _ = writeln!(out, "| [`{id}`](#{id}) | {} | {description} |", severity(rule));
    }
    for rule in rules {
        _ = writeln!(out, "\n## {}\n\n{}\n\n{}", rule.id, rule.description, facts(rule));
        for (title, file, text) in rule.examples.iter().flat_map(pieces) {
            let ending = file.rsplit('.').next().unwrap_or_default();
            _ = writeln!(out, "\n{title} (`{file}`):\n\n```{ending}\n{}\n```", text.trim_end());
        }
        if !rule.suggestions.is_empty() {
            out += "\nSuggestions:\n\n";
        }
        for suggestion in &rule.suggestions {
            _ = writeln!(out, "- `{}`: {}", suggestion.code, suggestion.message);
        }
    }
    out.lines().map(|line| printable(line) + "\n").collect()
}
