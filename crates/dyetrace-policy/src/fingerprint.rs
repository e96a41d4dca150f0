//! Names for findings and flows that survive moved lines, reformatting and another checkout.
//!
//! Users store these. Changing what goes into one needs a new format version.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use crate::Subject;
use crate::flows::{Place, SourceKey};

/// Numbers things that would otherwise be alike, in the order in which they are met.
#[derive(Default)]
pub(crate) struct Fingerprints {
    seen: FxHashMap<String, u32>,
}

impl Fingerprints {
    pub(crate) fn of_finding(&mut self, subject: Subject<'_>, rule: &str, sink: Place) -> String {
        let (path, function) = surroundings(subject, sink);
        let call = subject
            .program
            .module_of(sink.function)
            .language
            .essence(subject.file(sink.function).slice(sink.span));
        self.distinct(&[rule, path, &function, &call])
    }

    pub(crate) fn of_flow(
        &mut self,
        subject: Subject<'_>,
        finding: &str,
        source: SourceKey,
    ) -> String {
        let (path, function) = surroundings(subject, source.place);
        self.distinct(&[finding, path, &function, source.name.last_segment(), &source.category])
    }

    fn distinct(&mut self, parts: &[&str]) -> String {
        let text = parts.join("\0");
        let count = self.seen.entry(text.clone()).or_default();
        *count += 1;
        let digest = Sha256::digest(format!("{text}\0{count}"));
        digest[..16].iter().fold(String::new(), |mut hex, byte| {
            _ = write!(hex, "{byte:02x}");
            hex
        })
    }
}

/// The file, and the function without the numbers of lambdas, which shift when one is added.
fn surroundings(subject: Subject<'_>, place: Place) -> (&str, String) {
    let name = subject.program.function(place.function).name.map_or("", |name| name.as_str());
    let named: Vec<&str> = name.split('.').filter(|segment| !segment.starts_with('<')).collect();
    (&subject.file(place.function).project_path, named.join("."))
}
