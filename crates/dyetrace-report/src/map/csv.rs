//! The map as the start of a record of processing activities (GDPR, Article 30).

use dyetrace_policy::Location;
use dyetrace_policy::map::DataMap;

use super::groups::{Kind, Route, channel_name, kinds};
use crate::escape::csv_field;
use crate::wording::first_few;

const FROM_CODE: [&str; 11] = [
    "Project",
    "Category of personal data",
    "Sensitivity",
    "Enters at",
    "Destination type",
    "Destination",
    "Recipient's service",
    "Hosts",
    "In transit",
    "Leaves at",
    "Rules broken",
];
/// What the article asks for and code cannot tell.
const FOR_THE_CONTROLLER: [&str; 6] = [
    "Controller",
    "Purpose of processing",
    "Categories of data subjects",
    "Third-country transfer and safeguards",
    "Time limit for erasure",
    "Security measures",
];
/// A spreadsheet's cell holds only so much.
const SHOWN_PLACES: usize = 20;

/// A row for each project, category and destination.
pub fn as_csv(map: &DataMap) -> String {
    let mut out = line(FROM_CODE.into_iter().chain(FOR_THE_CONTROLLER));
    for project in &map.projects {
        for kind in kinds(map, Some(&project.name)) {
            let routes = kind.routes.iter().map(Some).chain(kind.routes.is_empty().then_some(None));
            for route in routes {
                let known = known_fields(&project.name, &kind, route);
                let padded = known.iter().map(String::as_str).chain(std::iter::repeat(""));
                out += &line(padded.take(FROM_CODE.len() + FOR_THE_CONTROLLER.len()));
            }
        }
    }
    out
}

fn known_fields(project: &str, kind: &Kind<'_>, route: Option<&Route<'_>>) -> Vec<String> {
    let mut fields = vec![project.to_owned(), kind.category.to_owned(), kind.level.to_string()];
    let Some(route @ Route { destination, flows }) = route else {
        fields.push(places(kind.sources.iter().map(|source| &source.location)));
        return fields;
    };
    fields.extend([
        places(flows.iter().map(|flow| &flow.source)),
        channel_name(destination.kind).to_owned(),
        destination.name.clone(),
        destination.purpose.clone().unwrap_or_default(),
        first_few(flows.iter().filter_map(|flow| flow.host.clone()), SHOWN_PLACES),
        route.transport().unwrap_or_default().to_owned(),
        places(flows.iter().map(|flow| &flow.sink)),
        route.violations().join(", "),
    ]);
    fields
}

fn places<'m>(locations: impl Iterator<Item = &'m Location>) -> String {
    first_few(locations.map(|at| format!("{}:{}", at.path, at.line)), SHOWN_PLACES)
}

fn line<'f>(fields: impl Iterator<Item = &'f str>) -> String {
    fields.map(csv_field).collect::<Vec<_>>().join(",") + "\r\n"
}
