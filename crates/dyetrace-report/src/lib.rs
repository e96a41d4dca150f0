//! Writes reports, and the engine's own structures, as text that people and tools read.
//!
//! Internal to dyetrace: no stability promise.

pub mod calls;
pub mod dump;
mod escape;
mod html;
mod json;
pub mod map;
pub mod rules;
mod sarif;
mod secrets;
mod text;
mod wording;

use escape::dot_text;
pub use escape::printable;
pub use html::html;
pub use json::json;
pub use sarif::sarif;
pub use text::text;
pub use wording::count;

/// A line of code for a terminal, without its secrets. The number of characters is kept.
pub fn displayable(line: &str) -> String {
    printable(&secrets::mask_secrets(line))
}

fn pretty(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("reports have only text keys") + "\n"
}
