//! The report as a compiler would print it. It holds colour codes; the caller strips them where
//! they are not wanted.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use dyetrace_ir::SourceFile;
use dyetrace_policy::{Finding, Flow, Location, Report, Step};
use dyetrace_rules::Severity;

use crate::{count, displayable, printable};

/// The other formats have them all.
const SHOWN_FLOWS: usize = 3;
const SHOWN_STEPS: usize = 16;
/// Steps this close together share a snippet.
const NEARBY_LINES: u32 = 40;

pub fn text<'f>(report: &Report, file: impl Fn(&str) -> Option<&'f SourceFile>) -> String {
    let renderer = Renderer::styled().term_width(120);
    let mut out = String::new();
    for finding in &report.findings {
        out += &renderer.render(&groups(finding, &file));
        out += "\n\n";
    }
    for diagnostic in &report.diagnostics {
        let line = diagnostic.line.map(|line| format!(":{line}")).unwrap_or_default();
        let title = printable(&format!("{}{line}: {}", diagnostic.path, diagnostic.message));
        let level = Level::WARNING.with_name("not fully analysed");
        out +=
            &renderer.render(&[Group::with_title(level.primary_title(title).id(diagnostic.kind))]);
        out += "\n";
    }
    if !report.diagnostics.is_empty() {
        out += "\n";
    }
    out + &summary(report)
}

fn groups<'f>(
    finding: &Finding,
    file: &impl Fn(&str) -> Option<&'f SourceFile>,
) -> Vec<Group<'static>> {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
    };
    let title = level.primary_title(printable(&finding.message)).id(printable(&finding.rule));
    let mut head = Group::with_title(title);
    if let Some(file) = file(&finding.location.path) {
        let excerpt = Excerpt::new(file, finding.location.line, finding.location.line);
        let marked = AnnotationKind::Primary
            .span(excerpt.range(&finding.location))
            .label(format!("{} confidence", finding.confidence));
        head = head.element(excerpt.snippet().annotation(marked));
    }
    let mut groups = vec![head];
    groups.extend(finding.flows.iter().take(SHOWN_FLOWS).map(|flow| flow_group(flow, file)));
    if let Some(more) = finding.flows.len().checked_sub(SHOWN_FLOWS).filter(|&more| more > 0) {
        let note =
            format!("{} from other sources; `--format json` lists all", count(more, "more flow"));
        groups.push(Group::with_title(Level::NOTE.secondary_title(note)));
    }
    let advice = finding.suggestions.iter().map(|suggestion| {
        let has_fix = finding.fix.as_ref().is_some_and(|fix| fix.suggestion == suggestion.code);
        let note = if has_fix { " (`--fix` does this)" } else { "" };
        Level::HELP.message(printable(&suggestion.message) + note)
    });
    let last = groups.pop().map(|last| last.elements(advice));
    groups.extend(last);
    groups
}

fn flow_group<'f>(flow: &Flow, file: &impl Fn(&str) -> Option<&'f SourceFile>) -> Group<'static> {
    let mut group = Group::with_title(
        Level::NOTE
            .secondary_title(printable(&format!("how the {} data gets there", flow.category))),
    );
    let hidden = SHOWN_STEPS / 2..flow.steps.len().saturating_sub(SHOWN_STEPS / 2);
    let shown: Vec<(usize, &Step)> =
        flow.steps.iter().enumerate().filter(|step| !hidden.contains(&step.0)).collect();
    // A snippet prints its lines in order, so a step that goes back up starts a new one.
    let goes_on = |a: &(usize, &Step), b: &(usize, &Step)| {
        let (a, b) = (&a.1.location, &b.1.location);
        a.path == b.path && (a.line..=a.line + NEARBY_LINES).contains(&b.line)
    };
    for run in shown.chunk_by(goes_on) {
        let (first, last) = (&run[0].1.location, &run[run.len() - 1].1.location);
        let Some(file) = file(&first.path) else { continue };
        let excerpt = Excerpt::new(file, first.line, last.line);
        let marks = run.iter().map(|(index, step)| {
            AnnotationKind::Context.span(excerpt.range(&step.location)).label(format!(
                "{}. {}",
                index + 1,
                printable(&step.message)
            ))
        });
        group = group.element(excerpt.snippet().annotations(marks));
    }
    group
}

/// Some lines of a file, safe to print.
struct Excerpt {
    path: String,
    first_line: u32,
    lines: Vec<String>,
}

impl Excerpt {
    fn new(file: &SourceFile, first_line: u32, last_line: u32) -> Self {
        Self {
            path: printable(&file.path),
            first_line,
            lines: (first_line..=last_line).map(|line| displayable(file.line(line))).collect(),
        }
    }

    /// The location's bytes on its first line.
    fn range(&self, location: &Location) -> Range<usize> {
        let index = (location.line - self.first_line) as usize;
        let start: usize = self.lines[..index].iter().map(|line| line.len() + 1).sum();
        let line = &self.lines[index];
        let offset = |column: u32| {
            line.char_indices().nth(column as usize - 1).map_or(line.len(), |found| found.0)
        };
        let end = if location.end_line == location.line {
            offset(location.end_column)
        } else {
            line.len()
        };
        start + offset(location.column)..start + end
    }

    fn snippet(&self) -> Snippet<'static, annotate_snippets::Annotation<'static>> {
        Snippet::source(self.lines.join("\n"))
            .path(self.path.clone())
            .line_start(self.first_line as usize)
    }
}

fn listed(counts: &[(usize, &str)]) -> String {
    let present = counts.iter().filter(|entry| entry.0 > 0);
    present.map(|&(number, noun)| count(number, noun)).collect::<Vec<_>>().join(", ")
}

pub(crate) fn summary(report: &Report) -> String {
    let of =
        |severity| report.findings.iter().filter(|finding| finding.severity == severity).count();
    let found = match listed(&[
        (of(Severity::Error), "error"),
        (of(Severity::Warning), "warning"),
        (of(Severity::Info), "note"),
    ]) {
        kinds if kinds.is_empty() => "No findings".to_owned(),
        kinds => format!("{} ({kinds})", count(report.findings.len(), "finding")),
    };
    let (stats, skipped) = (&report.stats, &report.stats.skipped);
    let mut summary =
        format!("{found} in {}, {}.\n", count(stats.files, "file"), count(stats.lines, "line"));
    let left_out = listed(&[
        (skipped.test_files, "test file"),
        (skipped.generated_files, "generated file"),
        (skipped.excluded_files, "excluded file"),
        (skipped.dependency_directories, "dependency directory"),
    ]);
    if !left_out.is_empty() {
        summary += &format!("Skipped {left_out}.\n");
    }
    summary
}
