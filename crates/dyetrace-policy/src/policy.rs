//! What a project has chosen to allow.

use dyetrace_rules::{Confidence, Datum, Level, Precision, Vendor, is_within_domain};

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
    pub approved_regions: Vec<String>,
    /// The region that each recipient is in.
    pub regions: Vec<(String, Recipient)>,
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

impl Recipient {
    pub(crate) fn covers(&self, vendor: Option<&Vendor>, host: Option<&str>) -> bool {
        match (self, host) {
            (Self::Vendor(id), _) => {
                vendor.is_some_and(|vendor| vendor.id.eq_ignore_ascii_case(id))
            }
            (Self::Domain(domain), Some(host)) => is_within_domain(host, domain),
            (Self::Domain(domain), None) => vendor.is_some_and(|vendor| {
                vendor.domains.iter().any(|own| is_within_domain(own, domain))
            }),
        }
    }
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
