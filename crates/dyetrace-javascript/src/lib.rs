//! The JavaScript and TypeScript front end: one file in, IR out.
//!
//! Internal to dyetrace: no stability promise.

mod bindings;
mod bundles;
mod lower;
mod modules;
mod nesting;
mod parse;
mod semantics;
mod survey;
mod syntax;

use dyetrace_ir::{Diagnostic, DiagnosticKind, Module, Span};
use oxc_allocator::Allocator;
use oxc_semantic::SemanticBuilder;
use oxc_span::GetSpan;

pub use semantics::JavaScript;

fn span_of(node: &impl GetSpan) -> Span {
    Span { start: node.span().start, end: node.span().end }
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
    let (program, error) = parse::parse(&allocator, path, text);
    let program = &*allocator.alloc(program);
    let scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
    let survey = survey::Survey::of(program, &scoping);
    let (mut module, targets) = lower::lower_module(program, &survey, text.len() as u32);
    module.annotate(text, program.comments.iter().map(|comment| span_of(&comment.span)), &targets);
    (module, error.into_iter().collect())
}
