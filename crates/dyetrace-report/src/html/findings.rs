//! The report as one page, with each trace shown in its code.

use std::cmp::Reverse;
use std::fmt::Write;

use dyetrace_ir::SourceFile;
use dyetrace_policy::{Finding, Flow, Location, Report};

use super::page::{Filters, document, not_analysed};
use super::snippet::snippet;
use crate::count;
use crate::escape::html_text;
use crate::text::summary;

/// Later flows list their steps without the code, so that a busy helper cannot swell the page.
const FLOWS_WITH_CODE: usize = 10;

/// The most severe findings come first.
pub fn html<'f>(report: &Report, file: impl Fn(&str) -> Option<&'f SourceFile>) -> String {
    let code = |at: &Location| file(&at.path).map(|file| snippet(file, at)).unwrap_or_default();
    let mut findings: Vec<&Finding> = report.findings.iter().collect();
    findings.sort_by_key(|finding| Reverse(finding.severity));
    let mut filters = Filters::default();
    let cards: String = findings.iter().map(|finding| card(finding, &code, &mut filters)).collect();
    let gaps = report.diagnostics.iter().map(|each| {
        let line = each.line.map(|line| format!(":{line}")).unwrap_or_default();
        format!("{}{line}: {}", each.path, each.message)
    });
    let summary = summary(report).replace('\n', " ");
    document("Scan report", summary.trim_end(), &filters, &(cards + &not_analysed(gaps)))
}

fn place(at: &Location) -> String {
    format!("<code>{}:{}:{}</code>", html_text(&at.path), at.line, at.column)
}

fn card(finding: &Finding, code: &dyn Fn(&Location) -> String, filters: &mut Filters) -> String {
    let Finding { severity, confidence, fingerprint, location, .. } = finding;
    let mut facets = vec![
        ("Severity", severity.as_str()),
        ("Rule", &finding.rule),
        ("Confidence", confidence.as_str()),
    ];
    facets.extend(finding.flows.iter().map(|flow| ("Data", flow.category.as_str())));
    let mut out = format!(
        "<article class=\"card\" id=\"{fingerprint}\" {}>\n<h2><span class=\"badge {severity}\">{severity}</span> {}</h2>\n\
        <p class=\"note\">{} · {}{} · {confidence} confidence</p>\n{}\n",
        filters.item(&facets),
        html_text(&finding.message),
        place(location),
        html_text(&finding.rule),
        finding.cwe.map(|cwe| format!(" · CWE-{cwe}")).unwrap_or_default(),
        code(location),
    );
    for (number, flow) in finding.flows.iter().enumerate() {
        out += &trace(flow, if number < FLOWS_WITH_CODE { code } else { &|_| String::new() });
    }
    if !finding.suggestions.is_empty() {
        out += "<details><summary>What to do</summary><ul>";
        for suggestion in &finding.suggestions {
            let has_fix = finding.fix.as_ref().is_some_and(|fix| fix.suggestion == suggestion.code);
            let note = if has_fix { " (<code>--fix</code> does this)" } else { "" };
            _ = write!(out, "<li>{}{note}</li>", html_text(&suggestion.message));
        }
        out += "</ul></details>\n";
    }
    out + "</article>\n"
}

fn trace(flow: &Flow, code: &dyn Fn(&Location) -> String) -> String {
    let mut out = format!(
        "<details><summary>How the <b>{}</b> data gets there <span class=\"note\">{}, {} confidence</span></summary><ol>\n",
        html_text(&flow.category),
        count(flow.steps.len(), "step"),
        flow.confidence,
    );
    for step in &flow.steps {
        let (message, at) = (with_code_spans(&step.message), &step.location);
        _ = writeln!(
            out,
            "<li>{message} <span class=\"note\">{}</span>{}</li>",
            place(at),
            code(at)
        );
    }
    out + "</ol></details>\n"
}

/// Messages put names between backticks.
fn with_code_spans(message: &str) -> String {
    let parts = message.split('`').map(html_text).enumerate();
    parts
        .map(|(index, part)| if index % 2 == 1 { format!("<code>{part}</code>") } else { part })
        .collect()
}
