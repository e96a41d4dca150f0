//! The map for a terminal.

use dyetrace_policy::map::DataMap;

use super::groups::{channel_name, kinds, label, place, summary};
use crate::printable;
use crate::wording::distinct;

/// JSON and HTML have them all.
const SHOWN_PLACES: usize = 3;

pub fn as_text(map: &DataMap) -> String {
    let (kinds, mut lines) = (kinds(map, None), Vec::new());
    for kind in &kinds {
        lines.push(kind.label());
        let entries = kind.sources.iter().map(|source| {
            format!("{} `{}`", place(map, &source.project, &source.location), source.name)
        });
        lines.extend(listed("  enters at  ", entries));
        for route in &kind.routes {
            let (channel, name) = (channel_name(route.destination.kind), label(route.destination));
            let transport = route.transport().map(|how| format!(", {how}")).unwrap_or_default();
            let broken: String = route.violations().iter().map(|id| format!(" [{id}]")).collect();
            lines.push(format!("  {channel:9}  {name}{transport}{broken}"));
            let sinks = route.flows.iter().map(|flow| place(map, &flow.project, &flow.sink));
            lines.extend(listed("               at ", sinks));
        }
        if kind.routes.is_empty() {
            lines.push("  not seen to reach a store, log or recipient".to_owned());
        }
        lines.push(String::new());
    }
    lines.push(summary(map, &kinds));
    lines.iter().map(|line| printable(line) + "\n").collect()
}

/// One place to a line, all aligned after the heading.
fn listed(heading: &str, places: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    let mut places = distinct(places);
    if places.len() > SHOWN_PLACES + 1 {
        let more = places.split_off(SHOWN_PLACES).len();
        places.push(format!("and {more} more"));
    }
    let headings = [heading].into_iter().chain(std::iter::repeat(""));
    headings.zip(places).map(|(own, place)| format!("{own:0$}{place}", heading.len()))
}
