//! What a project has chosen to allow.

use dyetrace_rules::{Confidence, Datum, Level, Precision, Vendor, is_within_domain};

use crate::Subject;

#[derive(Clone, Debug)]
pub struct Policy {
    pub precision: Precision,
    pub min_confidence: Confidence,
    pub level_choices: Vec<LevelChoice>,
    /// Personal data below this level is never reported.
    pub min_level: Level,
    /// If not empty, only these categories are reported.
    pub categories: Vec<String>,
    pub allowances: Vec<Allowance>,
    pub approved_regions: Vec<String>,
    /// The region that each recipient is in.
    pub regions: Vec<(String, Recipient)>,
}

/// Whether a rule lets data of one level pass, whatever its own threshold.
#[derive(Clone, Copy, Debug)]
pub struct LevelChoice {
    pub rule: &'static str,
    pub level: Level,
    pub is_allowed: bool,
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

    pub(crate) fn allows_level(&self, rule: &str, level: Level) -> Option<bool> {
        let mut choices = self.level_choices.iter();
        choices.find(|each| each.rule == rule && each.level == level).map(|each| each.is_allowed)
    }
}

impl Subject<'_> {
    /// The confidence of what is only unsafe for all that is known.
    pub(crate) fn presumption(self) -> Confidence {
        if self.catalog.is_conservative { Confidence::Medium } else { Confidence::Low }
    }
}
