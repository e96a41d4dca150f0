//! Edits that carry out a suggestion. Where the right edit is in doubt, there is none.

mod https;
mod mask;
mod maskers;
mod origins;
mod shown;

use std::cell::OnceCell;

use dyetrace_ir::{SourceFile, Span};
use dyetrace_rules::{Channel, Rule};

use self::https::Addresses;
use crate::flows::Hit;
use crate::{Edit, Fix, Location, Subject};

#[derive(Default)]
pub(crate) struct Fixer {
    /// Found when the first finding needs them.
    plain_addresses: OnceCell<Addresses>,
}

impl Fixer {
    /// `hits` are those of one finding.
    pub(crate) fn fix(&self, subject: Subject<'_>, rule: &Rule, hits: &[&Hit]) -> Option<Fix> {
        rule.suggestions.iter().find_map(|suggestion| {
            let mut edits = match suggestion.code.as_str() {
                "use-https" => {
                    let addresses = self.plain_addresses.get_or_init(|| Addresses::new(subject));
                    https::edits(subject, addresses, hits)?
                }
                // Elsewhere a program may need the value.
                "mask-pii" if rule.channel == Some(Channel::Log) => mask::edits(subject, hits)?,
                _ => return None,
            };
            edits.sort();
            edits.dedup();
            (!edits.is_empty()).then(|| Fix { suggestion: suggestion.code.clone(), edits })
        })
    }
}

fn span(start: usize, end: usize) -> Span {
    Span { start: start as u32, end: end as u32 }
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// Edits only insert, so that they never repeat the scanned code, nor a secret in it.
fn insertion(file: &SourceFile, offset: u32, text: String) -> Edit {
    Edit { location: Location::new(file, Span { start: offset, end: offset }), text }
}
