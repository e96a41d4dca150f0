//! The engine's own structures, for `dyetrace dump`.

mod code;
mod state_flow;

use std::fmt::Write;

use serde::Serialize;

pub use code::{blocks, listing};
pub use state_flow::state_flow;

use crate::{dot_text, printable};

/// Any of the structures, ready for any of the formats.
#[derive(Serialize)]
pub struct Graph {
    pub name: String,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

#[derive(Serialize)]
pub struct Node {
    pub id: String,
    pub kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    pub text: Vec<String>,
}

#[derive(Serialize)]
pub struct Edge {
    pub from: String,
    pub to: String,
    pub kind: String,
}

pub fn as_json(graphs: &[Graph]) -> String {
    crate::pretty(&serde_json::json!({ "functions": graphs }))
}

pub fn as_text(graphs: &[Graph]) -> String {
    let mut out = String::new();
    for graph in graphs {
        _ = writeln!(out, "function {}", printable(&graph.name));
        for node in &graph.nodes {
            let line = node.line.map(|line| format!(" (line {line})")).unwrap_or_default();
            _ = writeln!(
                out,
                "  {} {}{line}: {}",
                node.kind,
                node.id,
                printable(&node.text.join("; "))
            );
        }
        for edge in &graph.edges {
            _ = writeln!(out, "  {} -> {} {}", edge.from, edge.to, edge.kind);
        }
        out.push('\n');
    }
    out
}

/// Node ids must be distinct across the graphs, since edges may lead from one to another.
pub fn as_dot(graphs: &[Graph]) -> String {
    let mut out = "digraph dyetrace {\n  node [fontname=monospace];\n".to_owned();
    for (number, graph) in graphs.iter().enumerate() {
        _ = writeln!(
            out,
            "  subgraph cluster_{number} {{\n    label=\"{}\";",
            dot_text(&graph.name)
        );
        for node in &graph.nodes {
            let label: String = node.text.iter().map(|line| dot_text(line) + "\\l").collect();
            let shape = match node.kind {
                "symbol" => "ellipse",
                "state" => "hexagon",
                _ => "box",
            };
            _ = writeln!(out, "    \"{}\" [shape={shape}, label=\"{label}\"];", node.id);
        }
        out += "  }\n";
    }
    for edge in graphs.iter().flat_map(|graph| &graph.edges) {
        let style = if edge.kind == "exception" { ", style=dashed" } else { "" };
        _ = writeln!(
            out,
            "  \"{}\" -> \"{}\" [label=\"{}\"{style}];",
            edge.from, edge.to, edge.kind
        );
    }
    out + "}\n"
}
