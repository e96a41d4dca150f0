//! Tests that make a value safe, and conditions on the arguments of a call.

use dyetrace_ir::Name;
use serde::Deserialize;

use crate::{Argument, SanitizerId};

/// Holds of an argument whose constant, known beginning or library name matches a pattern.
#[derive(Debug)]
pub struct Condition {
    pub args: Vec<Argument>,
    pub patterns: Vec<String>,
}

/// How a call ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    #[default]
    True,
    False,
    /// In any way but with an exception.
    Returns,
}

#[derive(Debug)]
pub struct Guard {
    pub value: Argument,
    pub when: Outcome,
    /// What the value is then clean for.
    pub sanitizer: SanitizerId,
    /// Must be fixed by the program.
    pub constant: Option<Argument>,
    /// Must not be labelled data itself.
    pub among: Option<Argument>,
    /// Where a regular expression is, which must leave no room for arbitrary text.
    pub pattern: Vec<Argument>,
    pub matches_whole: bool,
    /// The value must come from a function with one of these names, whose input is then safe too.
    pub after: Vec<Name>,
    pub only_if: Vec<Condition>,
}

impl Guard {
    /// Whether text that matches this expression is known to be harmless.
    pub fn is_strict(&self, pattern: &str) -> bool {
        let plain = pattern.replace(r"\\", "").replace(r"\.", "");
        let outside_classes =
            plain.split('[').map(|part| part.split_once(']').map_or(part, |(_, after)| after));
        let admits_anything =
            { outside_classes }.any(|part| [".*", ".+", ".{"].iter().any(|any| part.contains(any)));
        let is_anchored =
            plain.starts_with('^') && ["$", r"\z", r"\Z"].iter().any(|end| plain.ends_with(end));
        (self.matches_whole || is_anchored)
            && !admits_anything
            && !["[^", r"\S", r"\W", r"\D"].iter().any(|most| plain.contains(most))
    }
}
