//! The map as one page: the diagram, and under it every flow.

use std::fmt::Write;

use dyetrace_policy::map::DataMap;

use super::diagram::Diagram;
use super::groups::{Kind, Route, channel_name, kinds, label, place, summary};
use super::svg;
use crate::escape::html_text;
use crate::html::page::{Filters, document, not_analysed};
use crate::wording::count;

pub fn as_html(map: &DataMap) -> String {
    let (kinds, mut filters) = (kinds(map, None), Filters::default());
    let sections: String = kinds.iter().map(|kind| section(map, kind, &mut filters)).collect();
    let diagram = svg::draw(&Diagram::new(map, &kinds), &kinds);
    let gaps =
        map.diagnostics.iter().map(|gap| format!("{}: {}: {}", gap.project, gap.path, gap.message));
    let title = match &map.projects[..] {
        [project] => format!("Data map of {}", project.name),
        _ => "Data map".to_owned(),
    };
    document(&title, &summary(map, &kinds), &filters, &(diagram + &sections + &not_analysed(gaps)))
}

pub(super) fn status(is_violation: bool) -> &'static str {
    if is_violation { "against the policy" } else { "within the policy" }
}

fn section(map: &DataMap, kind: &Kind<'_>, filters: &mut Filters) -> String {
    let mut out = format!(
        "<section class=\"card\" data-group><h2><span class=\"badge {level}\">{level}</span> {}</h2>\n",
        html_text(kind.category),
        level = kind.level,
    );
    let (facets, places) =
        (filters.item(&[("Data", kind.category)]), count(kind.sources.len(), "place"));
    let outcome = if kind.routes.is_empty() {
        ", and is not seen to reach a store, log or recipient"
    } else {
        ""
    };
    _ = write!(out, "<details {facets}><summary>Enters at {places}{outcome}</summary><table>");
    for source in &kind.sources {
        let at = html_text(&place(map, &source.project, &source.location));
        _ = writeln!(out, "<tr><td>{at}</td><td>{}</td></tr>", html_text(&source.name));
    }
    out += "</table></details>\n";
    out.extend(kind.routes.iter().map(|each| route(map, kind, each, filters)));
    out + "</section>\n"
}

fn route(map: &DataMap, kind: &Kind<'_>, route: &Route<'_>, filters: &mut Filters) -> String {
    let (violations, name) = (route.violations(), label(route.destination));
    let facets = filters.item(&[
        ("Data", kind.category),
        ("Destination", &name),
        ("Status", status(!violations.is_empty())),
    ]);
    let notes = [Some(channel_name(route.destination.kind)), route.transport()];
    let mut out = format!(
        "<details class=\"route\" {facets}><summary><b>{}</b> <span class=\"note\">{}, {}</span>",
        html_text(&name),
        notes.into_iter().flatten().collect::<Vec<_>>().join(", "),
        count(route.flows.len(), "flow"),
    );
    for rule in violations {
        _ = write!(out, " <span class=\"badge error\">{}</span>", html_text(rule));
    }
    out += "</summary><table><tr><th>From</th><th>To</th><th>Call</th><th>Confidence</th><th>Rules broken</th></tr>\n";
    for flow in &route.flows {
        let cells = [
            place(map, &flow.project, &flow.source),
            place(map, &flow.project, &flow.sink),
            flow.call.clone(),
            flow.confidence.to_string(),
            flow.violations.join(", "),
        ];
        _ = writeln!(
            out,
            "<tr><td>{}</td></tr>",
            cells.map(|cell| html_text(&cell)).join("</td><td>")
        );
    }
    out + "</table></details>\n"
}
