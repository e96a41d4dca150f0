//! The JSON report.

use dyetrace_policy::Report;
use serde::Serialize;

#[derive(Serialize)]
struct Versioned<'a> {
    version: u32,
    #[serde(flatten)]
    report: &'a Report,
}

pub fn json(report: &Report) -> String {
    crate::pretty(&Versioned { version: 1, report })
}
