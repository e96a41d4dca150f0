//! The flow diagram as SVG. Its parts carry the page's facets, so the filters dim them.

use std::fmt::Write;

use super::diagram::Diagram;
use super::groups::{Kind, channel_name, label};
use super::html::status;
use crate::escape::html_text;
use crate::html::page::facets;

const WIDTH: usize = 1100;
const HEADING: usize = 30;
const ROW: usize = 38;
const NODE_HEIGHT: usize = 28;
/// Of the labels' monospaced font, rounded up.
const CHARACTER_WIDTH: usize = 8;

#[derive(Clone, Copy)]
struct Column {
    left: usize,
    width: usize,
    /// The top of its first node, and the distance to each next one.
    top: usize,
    pitch: usize,
}

impl Column {
    fn new(left: usize, width: usize, nodes: usize, height: usize) -> Self {
        let pitch = height / nodes.max(1);
        Self { left, width, pitch, top: HEADING + pitch.saturating_sub(NODE_HEIGHT) / 2 }
    }

    fn middle(self, row: usize) -> usize {
        self.top + row * self.pitch + NODE_HEIGHT / 2
    }

    fn node(self, row: usize, text: &str, attributes: &str) -> String {
        let (Self { left, width, .. }, middle) = (self, self.middle(row));
        format!(
            "<g {attributes}><title>{}</title><rect x=\"{left}\" y=\"{}\" width=\"{width}\" height=\"{NODE_HEIGHT}\" rx=\"5\"/><text x=\"{}\" y=\"{}\">{}</text></g>\n",
            html_text(text),
            middle - NODE_HEIGHT / 2,
            left + CHARACTER_WIDTH,
            middle + 4,
            html_text(&shortened(text, width / CHARACTER_WIDTH - 1)),
        )
    }

    fn curve(self, row: usize, to: Self, to_row: usize) -> String {
        let (x, y, end_x, end_y) =
            (self.left + self.width, self.middle(row), to.left, to.middle(to_row));
        let half = x.midpoint(end_x);
        format!("M{x} {y}C{half} {y} {half} {end_y} {end_x} {end_y}")
    }
}

/// Both ends of a path or a host say more than its middle.
fn shortened(text: &str, room: usize) -> String {
    let length = text.chars().count();
    if length <= room {
        return text.to_owned();
    }
    let (head, tail) = (room / 3, room - room / 3 - 1);
    text.chars().take(head).chain(['…']).chain(text.chars().skip(length - tail)).collect()
}

pub(super) fn draw(diagram: &Diagram<'_>, kinds: &[Kind<'_>]) -> String {
    if kinds.is_empty() {
        return String::new();
    }
    let height = ROW * diagram.origins.len().max(kinds.len()).max(diagram.destinations.len());
    let origins = Column::new(1, 280, diagram.origins.len(), height);
    let data = Column::new(410, 200, kinds.len(), height);
    let ends = Column::new(WIDTH - 301, 300, diagram.destinations.len(), height);
    let mut out = format!(
        "<figure class=\"card\"><svg viewBox=\"0 0 {WIDTH} {}\" role=\"group\" aria-label=\"Flow diagram\">\n",
        HEADING + height
    );
    for (column, title) in [(origins, "Enters in"), (data, "Personal data"), (ends, "Reaches")] {
        _ = writeln!(out, "<text class=\"heading\" x=\"{}\" y=\"16\">{title}</text>", column.left);
    }
    for &(origin, kind) in &diagram.entries {
        let (facets, curve) =
            (facets(&[("Data", kinds[kind].category)]), origins.curve(origin, data, kind));
        _ = writeln!(out, "<path class=\"entry\" {facets} d=\"{curve}\"/>");
    }
    for exit in &diagram.exits {
        let facets = facets(&[
            ("Data", kinds[exit.kind].category),
            ("Destination", &label(diagram.destinations[exit.destination])),
            ("Status", status(exit.is_violation)),
        ]);
        let class = if exit.is_violation { "violation" } else { "lawful" };
        let (width, curve) =
            (2 + exit.flows.max(1).ilog2().min(5), data.curve(exit.kind, ends, exit.destination));
        _ = writeln!(
            out,
            "<path class=\"{class}\" {facets} stroke-width=\"{width}\" d=\"{curve}\"/>"
        );
    }
    for (row, origin) in diagram.origins.iter().enumerate() {
        out += &origins.node(row, origin, "");
    }
    for (row, kind) in kinds.iter().enumerate() {
        out += &data.node(row, &kind.label(), &button(kind.level.as_str(), "Data", kind.category));
    }
    for (row, destination) in diagram.destinations.iter().enumerate() {
        let name = label(destination);
        out +=
            &ends.node(row, &name, &button(channel_name(destination.kind), "Destination", &name));
    }
    out + "</svg><figcaption class=\"note\">A dashed red line is against the policy, and a thicker one \
        stands for more flows. Choose a kind of data or a destination to see only its flows.</figcaption></figure>\n"
}

fn button(class: &str, facet: &str, value: &str) -> String {
    let value = html_text(value);
    format!(
        "class=\"{class}\" role=\"button\" tabindex=\"0\" data-picks=\"{facet}\" data-value=\"{value}\""
    )
}
