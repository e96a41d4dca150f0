//! The Python front end: one file in, IR out.
//!
//! Internal to dyetrace: no stability promise.

mod imports;
mod lower;
mod scopes;
mod semantics;
mod types;

use dyetrace_ir::{Diagnostic, DiagnosticKind, Module, Span};
use ruff_python_ast::PySourceType;
use ruff_python_ast::token::TokenKind;
use ruff_text_size::Ranged;

pub use semantics::Python;

fn span_of(node: impl Ranged) -> Span {
    Span { start: node.start().into(), end: node.end().into() }
}

fn lower_file(text: &str) -> (Module, Vec<Diagnostic>) {
    let parsed = ruff_python_parser::parse_unchecked_source(text, PySourceType::Python);
    let mut diagnostics = Vec::new();
    if let Some(error) = parsed.errors().iter().min_by_key(|error| error.location.start()) {
        diagnostics.push(Diagnostic {
            kind: DiagnosticKind::SyntaxError,
            message: error.error.to_string(),
            span: Some(span_of(error.location)),
        });
    }
    let scopes = match scopes::analyse(parsed.suite()) {
        Ok(scopes) => scopes,
        Err(span) => {
            let message = format!("nested more than {} levels deep", scopes::MAX_DEPTH);
            diagnostics.push(Diagnostic { kind: DiagnosticKind::Limit, message, span: Some(span) });
            // Dropping the tree recurses as deep as the tree goes.
            std::mem::forget(parsed);
            return (Module::default(), diagnostics);
        }
    };
    let (mut module, targets) = lower::lower_module(parsed.suite(), &scopes, text.len() as u32);
    let comments = parsed.tokens().iter().filter(|token| token.kind() == TokenKind::Comment);
    module.annotate(text, comments.map(span_of), &targets);
    (module, diagnostics)
}
