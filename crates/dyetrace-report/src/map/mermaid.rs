//! The flow diagram as a Mermaid flowchart.

use std::fmt::Write;

use dyetrace_policy::map::DataMap;
use dyetrace_rules::Channel;

use super::diagram::Diagram;
use super::groups::{kinds, label};
use crate::escape::mermaid_text;

pub fn as_mermaid(map: &DataMap) -> String {
    let kinds = kinds(map, None);
    let diagram = Diagram::new(map, &kinds);
    let mut out = "flowchart LR\n".to_owned();
    for (number, origin) in diagram.origins.iter().enumerate() {
        _ = writeln!(out, "  origin{number}[\"{}\"]", mermaid_text(origin));
    }
    for (number, kind) in kinds.iter().enumerate() {
        _ = writeln!(out, "  data{number}([\"{}\"])", mermaid_text(&kind.label()));
    }
    for (number, destination) in diagram.destinations.iter().enumerate() {
        let (open, close) = match destination.kind {
            Channel::Store => ("[(", ")]"),
            Channel::Recipient => ("{{", "}}"),
            _ => ("[[", "]]"),
        };
        _ = writeln!(out, "  to{number}{open}\"{}\"{close}", mermaid_text(&label(destination)));
    }
    for (origin, kind) in &diagram.entries {
        _ = writeln!(out, "  origin{origin} --> data{kind}");
    }
    for exit in &diagram.exits {
        let arrow = if exit.is_violation { "== against the policy ==>" } else { "-->" };
        _ = writeln!(out, "  data{} {arrow} to{}", exit.kind, exit.destination);
    }
    out
}
