//! The map for a terminal.

use dyetrace_policy::map::DataMap;

use super::groups::{channel_name, kinds, label, place, summary};
use crate::printable;
use crate::wording::first_few;

/// JSON and HTML have them all.
const SHOWN_PLACES: usize = 3;

pub fn as_text(map: &DataMap) -> String {
    let (kinds, mut lines) = (kinds(map, None), Vec::new());
    for kind in &kinds {
        lines.push(kind.label());
        let entries = kind.sources.iter().map(|source| {
            format!("{} `{}`", place(map, &source.project, &source.location), source.name)
        });
        lines.push(format!("  {:9}  {}", "enters at", first_few(entries, SHOWN_PLACES)));
        for route in &kind.routes {
            let (channel, name) = (channel_name(route.destination.kind), label(route.destination));
            let transport = route.transport().map(|how| format!(", {how}")).unwrap_or_default();
            let broken: String = route.violations().iter().map(|id| format!(" [{id}]")).collect();
            lines.push(format!("  {channel:9}  {name}{transport}{broken}"));
            let sinks = route.flows.iter().map(|flow| place(map, &flow.project, &flow.sink));
            lines.push(format!("  {:9}    at {}", "", first_few(sinks, SHOWN_PLACES)));
        }
        if kind.routes.is_empty() {
            lines.push("  reaches no store, log or recipient".to_owned());
        }
        lines.push(String::new());
    }
    lines.push(summary(map, &kinds));
    lines.iter().map(|line| printable(line) + "\n").collect()
}
