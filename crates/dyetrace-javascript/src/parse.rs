//! Parses a file in whichever dialect it is in, and saves what it can of a broken one.

use dyetrace_ir::{Diagnostic, DiagnosticKind, Span};
use oxc_allocator::Allocator;
use oxc_ast::ast::Program;
use oxc_parser::{ParseOptions, Parser, ParserReturn};
use oxc_span::SourceType;

/// How many top-level statements, back from an error, are suspected of causing it.
const MAX_SUSPECTS: usize = 8;

pub fn parse<'a>(
    allocator: &'a Allocator,
    path: &str,
    text: &'a str,
) -> (Program<'a>, Option<Diagnostic>) {
    let parsed = in_any_dialect(allocator, path, text);
    let Some(error) = parsed.diagnostics.first() else { return (parsed.program, None) };
    let at = error.labels.first().map(|label| label.offset());
    let diagnostic = Diagnostic {
        kind: DiagnosticKind::SyntaxError,
        message: error.message.to_string(),
        span: at.map(|at| Span { start: at, end: at }),
    };
    let repaired =
        parsed.panicked.then(|| without_broken_statement(path, text, at? as usize)).flatten();
    let parsed =
        repaired.map_or(parsed, |text| in_any_dialect(allocator, path, allocator.alloc_str(&text)));
    (parsed.program, Some(diagnostic))
}

/// Tries the dialects that a file with this ending may be in, the likeliest first.
fn in_any_dialect<'a>(allocator: &'a Allocator, path: &str, text: &'a str) -> ParserReturn<'a> {
    let options = ParseOptions {
        allow_return_outside_function: true,
        preserve_parens: false,
        ..ParseOptions::default()
    };
    let parse = |dialect: SourceType| {
        Parser::new(allocator, text, dialect.with_unambiguous(true)).with_options(options).parse()
    };
    let ending = path.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
    let (likely, other) = match ending.as_str() {
        "ts" | "mts" | "cts" if path.contains(".d.") => (SourceType::d_ts(), SourceType::ts()),
        "ts" | "mts" | "cts" => (SourceType::ts(), SourceType::tsx()),
        "tsx" => (SourceType::tsx(), SourceType::ts()),
        // Most of Flow's annotations read as TypeScript.
        _ => (SourceType::jsx(), SourceType::tsx()),
    };
    let first = parse(likely);
    if first.diagnostics.is_empty() {
        return first;
    }
    let second = parse(other);
    if second.diagnostics.is_empty() || first.panicked && !second.panicked { second } else { first }
}

/// The parser gives up at most errors. This blanks out one top-level statement or, failing that,
/// the end of the file, so that the rest parses and keeps its positions.
fn without_broken_statement(path: &str, text: &str, error: usize) -> Option<String> {
    let line_starts = text.match_indices('\n').map(|(at, _)| at + 1);
    let is_unindented =
        |&at: &usize| text[at..].starts_with(|c: char| c.is_alphabetic() || "_$@".contains(c));
    let starts: Vec<usize> =
        [0].into_iter().chain(line_starts.filter(is_unindented)).chain([text.len()]).collect();
    let statements = starts.windows(2).rev().filter(|pair| pair[0] <= error).take(MAX_SUSPECTS);
    let blanks = statements
        .clone()
        .map(|pair| pair[0]..pair[1])
        .chain(statements.map(|pair| pair[0]..text.len()));
    let mut candidates = blanks
        .map(|blank| [&text[..blank.start], &" ".repeat(blank.len()), &text[blank.end..]].concat());
    candidates.find(|candidate| !in_any_dialect(&Allocator::default(), path, candidate).panicked)
}
