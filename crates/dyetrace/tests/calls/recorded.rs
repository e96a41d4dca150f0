//! Soundness: every call that a real run made is in the graph.
//!
//! `NAME.edges` holds the calls of `NAME`, as `.ci/calls/record` writes them.

use std::collections::BTreeMap;
use std::path::Path;

use crate::{Edge, callees, edges, programs};

/// The line of a call, unless the event loop made it, and the line of the callee's definition.
type Recorded = (Option<u64>, u64);

fn recorded(program: &Path) -> Vec<Recorded> {
    let text = std::fs::read_to_string(program.with_added_extension("edges")).unwrap();
    let pairs = text.lines().map(|line| line.split_once(" -> ").unwrap());
    pairs
        .map(|(call, callee)| {
            ((call != "*").then(|| call.parse().unwrap()), callee.parse().unwrap())
        })
        .collect()
}

fn find(edges: &[Edge], (call, definition): Recorded) -> Option<&Edge> {
    edges.iter().find(|edge| {
        edge.definition == definition && call.is_none_or(|line| edge.lines.contains(&line))
    })
}

fn check(directory: &str, extension: &str) {
    let mut missing = Vec::new();
    for program in programs(directory, extension) {
        let (whole, calls) = (edges(&program, &[]), recorded(&program));
        assert!(calls.len() > 10, "{} ran too little", program.display());
        let (mut backward, mut forward) = (BTreeMap::new(), BTreeMap::new());
        for call in calls {
            let mut miss =
                |from| missing.push(format!("{}: {call:?} from {from}", program.display()));
            let Some(edge) = find(&whole, call) else {
                miss("the whole graph");
                continue;
            };
            let line = *edge.lines.start();
            if find(backward.entry(line).or_insert_with(|| callees(&program, line)), call).is_none()
            {
                miss("--callees");
            }
            let callers = || edges(&program, &["--callers", &edge.callee]);
            if find(forward.entry(&edge.callee).or_insert_with(callers), call).is_none() {
                miss("--callers");
            }
        }
    }
    assert!(missing.is_empty(), "calls are missing:\n{}", missing.join("\n"));
}

#[test]
fn python() {
    check("recorded/python", "py");
}

#[test]
fn javascript() {
    check("recorded/javascript", "js");
}
