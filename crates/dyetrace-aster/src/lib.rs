//! The Aster front end: one file in, IR out.
//!
//! One grammar covers the three ways in which English Aster is written, so a file may mix them.
//! No word is reserved: what it means depends on where it stands.
//!
//! Internal to dyetrace: no stability promise.

mod ast;
mod lexer;
mod lexicon;
mod lower;
mod modules;
mod parse;
mod semantics;
#[cfg(test)]
mod tests;

use dyetrace_ir::{Diagnostic, Module};

pub use semantics::Aster;

fn lower_file(text: &str) -> (Module, Vec<Diagnostic>) {
    let lexed = lexer::lex(text);
    let (file, diagnostics) = match lexicon::foreign(&lexed.tokens) {
        Some(diagnostic) => (ast::File::default(), vec![diagnostic]),
        None => parse::parse(&lexed.tokens),
    };
    (lower::lower_module(&file, text, &lexed.comments), diagnostics)
}
