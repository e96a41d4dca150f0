//! The Go front end: one file in, IR out.
//!
//! Internal to dyetrace: no stability promise.

mod imports;
mod literals;
mod lower;
mod outline;
mod packages;
mod semantics;
mod syntax;
mod types;
mod verbs;

use dyetrace_ir::{Diagnostic, Module};

pub use semantics::Go;

fn lower_file(text: &str) -> (Module, Vec<Diagnostic>) {
    let (tree, diagnostics) = syntax::GRAMMAR.parse(text);
    let outline = outline::Outline::new(tree.root());
    let (mut module, targets) = lower::lower_module(tree.root(), &outline);
    module.annotate(text, tree.comments.iter().copied(), &targets);
    (module, diagnostics)
}
