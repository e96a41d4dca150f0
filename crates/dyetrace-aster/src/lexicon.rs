//! Recognises Aster whose keywords are not English, which would otherwise be a heap of syntax errors.

use dyetrace_ir::{Diagnostic, DiagnosticKind};

use crate::lexer::{Kind, Token};

const GERMAN_OPENINGS: [&str; 6] = ["dieses", "modul", "regel", "definiere", "verwende", "um"];

/// A file opens with a keyword, so its first word shows the lexicon.
pub fn foreign(tokens: &[Token<'_>]) -> Option<Diagnostic> {
    let first = tokens.iter().find(|token| token.kind == Kind::Word)?;
    let lexicon = match first.text.chars().next()? {
        _ if first.is_any(&GERMAN_OPENINGS) => "the German",
        '\u{4e00}'..='\u{9fff}' => "the Chinese",
        letter if !letter.is_ascii() => "another",
        _ => return None,
    };
    Some(Diagnostic {
        kind: DiagnosticKind::Unreadable,
        message: format!("written in {lexicon} lexicon of Aster; only the English one is read"),
        span: Some(first.span),
    })
}
