//! Writes reports, and the engine's own structures, as text that people and tools read.
//!
//! Internal to dyetrace: no stability promise.

pub mod calls;
pub mod dump;
mod json;
mod sarif;
mod text;

pub use json::json;
pub use sarif::sarif;
pub use text::text;

/// Scanned text must not be able to drive a terminal.
pub fn printable(text: &str) -> String {
    let is_hidden =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if is_hidden(c) && c != '\t' { char::REPLACEMENT_CHARACTER } else { c })
        .collect()
}

/// Text for between the quotes of a DOT string.
fn dot_text(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"")
}

fn pretty(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("reports have only text keys") + "\n"
}
