//! Source text, positions in it, and what could not be analysed.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

/// Byte offsets into a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// One-based; the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug)]
pub struct SourceFile {
    /// As reports show it: relative to the working directory, with `/`.
    pub path: String,
    /// Relative to the project's root, so the same in every checkout.
    pub project_path: String,
    /// From the root of the file system, with `/`. Imports are resolved on these.
    pub absolute_path: String,
    /// Every line ends in `\n`, with or without `\r` before it.
    pub text: String,
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    pub fn new(path: String, project_path: String, absolute_path: String, text: String) -> Self {
        Self { path, project_path, absolute_path, text, line_starts: OnceLock::new() }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_breaks = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_starts().partition_point(|&start| start <= offset);
        let before = self.slice(Span { start: self.line_starts()[line - 1], end: offset });
        Position { line: line as u32, column: before.chars().count() as u32 + 1 }
    }

    /// The text of a one-based line, without its line end.
    pub fn line(&self, line: u32) -> &str {
        let start = self.line_starts().get((line as usize).wrapping_sub(1));
        start.and_then(|&start| self.text[start as usize..].lines().next()).unwrap_or_default()
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.start as usize..span.end as usize).unwrap_or_default()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DiagnosticKind {
    SyntaxError,
    Unreadable,
    Limit,
    Internal,
}

/// A reason why part of a file was not fully analysed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub kind: DiagnosticKind,
    pub message: String,
    pub span: Option<Span>,
}

/// Runs `work`, and turns a panic in it into an `internal` diagnostic.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        let message = format!("dyetrace has a bug: {text}");
        Diagnostic { kind: DiagnosticKind::Internal, message, span: None }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let text = "a\r\né = b\n".to_owned();
        let file = SourceFile::new(String::new(), String::new(), String::new(), text);
        assert_eq!(file.position(8), Position { line: 2, column: 5 });
        assert_eq!((file.line(1), file.line(2), file.line(9)), ("a", "é = b", ""));
    }

    #[test]
    fn a_panic_becomes_a_diagnostic() {
        let diagnostic = catch_panic(|| panic!("slot {}", 3)).unwrap_err();
        assert_eq!(diagnostic.kind, DiagnosticKind::Internal);
        assert!(diagnostic.message.ends_with("slot 3"));
    }
}
