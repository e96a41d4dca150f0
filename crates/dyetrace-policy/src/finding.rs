//! The result of a scan. These types are the JSON format, and the `dyetrace` crate exports them.

use dyetrace_ir::{DiagnosticKind, SourceFile, Span};
use dyetrace_rules::{Confidence, Level, Severity, Suggestion};
use serde::{Deserialize, Serialize};

/// A stretch of source text. Lines and columns start at 1, and columns count characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Location {
    /// Relative to the working directory, with `/`.
    pub path: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    /// Just past the last character.
    pub end_column: u32,
}

impl Location {
    #[doc(hidden)]
    pub fn new(file: &SourceFile, span: Span) -> Self {
        let (start, end) = (file.position(span.start), file.position(span.end));
        Self {
            path: file.path.clone(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }
}

/// One rule broken at one call.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    pub rule: String,
    pub cwe: Option<u32>,
    pub severity: Severity,
    /// That of its surest flow.
    pub confidence: Confidence,
    pub message: String,
    /// The call.
    pub location: Location,
    /// One for each source, the most serious first.
    pub flows: Vec<Flow>,
    pub suggestions: Vec<Suggestion>,
    /// Identifies the finding when lines move, the code is reformatted, or its flows change.
    pub fingerprint: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fix: Option<Fix>,
}

/// The edits that carry out one of a finding's suggestions.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fix {
    /// The suggestion's code.
    pub suggestion: String,
    /// In order of path and position. One that several findings share is applied once.
    pub edits: Vec<Edit>,
}

/// Text that takes the place of a stretch of source, which may be empty.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Edit {
    pub location: Location,
    /// Its lines end in `\n`, whatever those of the file do.
    pub text: String,
}

/// How one source reaches the call.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Flow {
    /// The category of personal data, or else the source's label.
    pub category: String,
    /// Set for personal data.
    pub level: Option<Level>,
    pub confidence: Confidence,
    /// Identifies the flow when lines move or the code is reformatted.
    pub fingerprint: String,
    /// In the order of execution: the source first, the sink last.
    pub steps: Vec<Step>,
}

/// One place that a flow passes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    pub location: Location,
    pub message: String,
}

/// Something that was not fully analysed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    pub path: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    /// `syntax-error`, `unreadable`, `limit` or `internal`.
    pub kind: &'static str,
    pub message: String,
}

impl Diagnostic {
    #[doc(hidden)]
    pub fn new(path: &str, file: Option<&SourceFile>, found: dyetrace_ir::Diagnostic) -> Self {
        let kind = match found.kind {
            DiagnosticKind::SyntaxError => "syntax-error",
            DiagnosticKind::Unreadable => "unreadable",
            DiagnosticKind::Limit => "limit",
            DiagnosticKind::Internal => "internal",
        };
        let line = file.zip(found.span).map(|(file, span)| file.position(span.start).line);
        Self { path: path.to_owned(), line, kind, message: found.message }
    }
}

/// How much was scanned.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Stats {
    pub files: usize,
    pub lines: usize,
    pub skipped: Skipped,
}

/// What was left out on purpose.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Skipped {
    pub test_files: usize,
    /// Generated or minified.
    pub generated_files: usize,
    /// By `--exclude` or the configuration.
    pub excluded_files: usize,
    /// These are not entered, so their files are not counted.
    pub dependency_directories: usize,
}

/// All that a scan found.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// In order of path, position and rule.
    pub findings: Vec<Finding>,
    pub diagnostics: Vec<Diagnostic>,
    pub stats: Stats,
}
