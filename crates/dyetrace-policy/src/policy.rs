//! What a project has chosen to allow.

use dyetrace_rules::{Confidence, Datum, Level, Precision};

#[derive(Clone, Debug)]
pub struct Policy {
    pub precision: Precision,
    pub min_confidence: Confidence,
    /// Takes unknown schemes and unlisted hosts to be unsafe.
    pub conservative: bool,
    /// Personal data below this level is never reported.
    pub min_level: Level,
    /// If not empty, only these categories are reported.
    pub categories: Vec<String>,
    pub allowances: Vec<Allowance>,
}

/// A recipient that may have some categories of personal data or, if none are listed, all.
#[derive(Clone, Debug)]
pub struct Allowance {
    pub recipient: Recipient,
    pub categories: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Recipient {
    Vendor(String),
    Domain(String),
}

pub(crate) fn lists(categories: &[String], datum: Datum) -> bool {
    categories.is_empty() || categories.iter().any(|category| *category == *datum.category)
}

impl Policy {
    pub(crate) fn cares_about(&self, datum: Datum) -> bool {
        datum.level >= self.min_level && lists(&self.categories, datum)
    }

    /// The confidence of what is only unsafe for all that is known.
    pub(crate) fn presumption(&self) -> Confidence {
        if self.conservative { Confidence::Medium } else { Confidence::Low }
    }
}
