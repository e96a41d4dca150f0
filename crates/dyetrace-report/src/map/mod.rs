//! The data map, for `dyetrace map`.

mod csv;
mod diagram;
mod groups;
mod html;
mod mermaid;
mod svg;
mod text;

use dyetrace_policy::map::DataMap;

pub use self::csv::as_csv;
pub use self::html::as_html;
pub use self::mermaid::as_mermaid;
pub use self::text::as_text;

pub fn as_json(map: &DataMap) -> String {
    crate::pretty(map)
}

/// Reads what [`as_json`] wrote.
pub fn from_json(text: &str) -> serde_json::Result<DataMap> {
    serde_json::from_str(text)
}
