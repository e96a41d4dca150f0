//! The JavaScript and TypeScript front end: one file in, IR out.
//!
//! Internal to dyetrace: no stability promise.

mod bindings;
mod bundles;
mod lower;
mod modules;
mod nesting;
mod semantics;
mod survey;
mod syntax;

use dyetrace_ir::{Diagnostic, DiagnosticKind, Module, Span};
use oxc_allocator::Allocator;
use oxc_parser::{ParseOptions, Parser, ParserReturn};
use oxc_semantic::SemanticBuilder;
use oxc_span::{GetSpan, SourceType};

pub use semantics::JavaScript;

fn span_of(node: &impl GetSpan) -> Span {
    Span { start: node.span().start, end: node.span().end }
}

/// Tries the dialects that a file with this ending may be in, the likeliest first.
fn parse<'a>(allocator: &'a Allocator, path: &str, text: &'a str) -> ParserReturn<'a> {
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

fn lower_file(path: &str, text: &str) -> (Module, Vec<Diagnostic>) {
    if let Some(at) = nesting::too_deep(text) {
        let message = format!("nested more than {} levels deep", nesting::MAX_DEPTH);
        let span = Some(Span { start: at, end: at });
        return (
            Module::default(),
            vec![Diagnostic { kind: DiagnosticKind::Limit, message, span }],
        );
    }
    let allocator = Allocator::default();
    let parsed = parse(&allocator, path, text);
    let error = parsed.diagnostics.first().map(|error| {
        let at = error.labels.first().map(|label| label.offset());
        Diagnostic {
            kind: DiagnosticKind::SyntaxError,
            message: error.message.to_string(),
            span: at.map(|at| Span { start: at, end: at }),
        }
    });
    let program = &*allocator.alloc(parsed.program);
    let scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
    let survey = survey::Survey::of(program, &scoping);
    let (mut module, targets) = lower::lower_module(program, &survey, text.len() as u32);
    if memchr::memmem::find(text.as_bytes(), b"@pii").is_some() {
        let span = |comment: &oxc_ast::Comment| span_of(&comment.span);
        let comments: Vec<Span> = program.comments.iter().map(span).collect();
        module.annotations = dyetrace_ir::annotations(text, &comments, &targets);
    }
    (module, error.into_iter().collect())
}
