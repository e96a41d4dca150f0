//! What the pages share: the frame, the style, the script and the filters.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use crate::escape::html_text;
use crate::printable;

/// Nothing can be loaded or sent, whatever the page holds.
const SECURITY_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/// The values that each facet takes on a page, in the order in which the facets were met.
#[derive(Default)]
pub(crate) struct Filters(Vec<(&'static str, BTreeSet<String>)>);

impl Filters {
    /// The attributes of an element that the filters show and hide.
    pub(crate) fn item(&mut self, values: &[(&'static str, &str)]) -> String {
        for &(facet, value) in values {
            match self.0.iter_mut().find(|known| known.0 == facet) {
                Some(known) => _ = known.1.insert(value.to_owned()),
                None => self.0.push((facet, BTreeSet::from([value.to_owned()]))),
            }
        }
        format!("data-item {}", facets(values))
    }

    /// Hidden until the script runs, since they do nothing without it.
    fn controls(&self) -> String {
        if self.0.is_empty() {
            return String::new();
        }
        let mut out = "<nav hidden aria-label=\"Filters\">".to_owned();
        for (facet, values) in &self.0 {
            _ = write!(
                out,
                "<label>{facet} <select name=\"{facet}\"><option value=\"\">all</option>"
            );
            for value in values {
                _ = write!(out, "<option value=\"{0}\">{0}</option>", html_text(value));
            }
            out += "</select></label>\n";
        }
        out + "<label>Search <input type=\"search\"></label><output class=\"note\"></output></nav>\n"
    }
}

/// The attribute that tells the script which choices an element fits.
pub(crate) fn facets(values: &[(&str, &str)]) -> String {
    let mut by_facet: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for &(facet, value) in values {
        by_facet.entry(facet).or_default().push(printable(value));
    }
    format!("data-facets=\"{}\"", html_text(&serde_json::json!(by_facet).to_string()))
}

pub(crate) fn not_analysed(reasons: impl Iterator<Item = String>) -> String {
    let items: String =
        reasons.map(|reason| format!("<li>{}</li>\n", html_text(&reason))).collect();
    if items.is_empty() {
        return items;
    }
    format!("<section class=\"card\"><h2>Not fully analysed</h2><ul>{items}</ul></section>\n")
}

/// `body` is HTML, and the rest is text.
pub(crate) fn document(title: &str, summary: &str, filters: &Filters, body: &str) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
        <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
        <meta http-equiv=\"Content-Security-Policy\" content=\"{SECURITY_POLICY}\">\n\
        <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
        <header><h1>{title}</h1><p>{summary}</p></header>\n{controls}<main>\n{body}</main>\n\
        <footer class=\"note\">dyetrace {version}</footer>\n<script>\n{script}</script>\n</body>\n</html>\n",
        title = html_text(title),
        summary = html_text(summary),
        controls = filters.controls(),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        version = env!("CARGO_PKG_VERSION"),
    )
}
