//! Precision: a line marked `calls: a b` calls those of the program's functions, and no others.

use std::collections::BTreeSet;

use crate::{Edge, callees, edges, programs};

/// The callees of a line, without the name of the module.
fn names(edges: &[Edge], line: u64) -> BTreeSet<&str> {
    let here = edges.iter().filter(|edge| *edge.lines.start() == line);
    here.map(|edge| edge.callee.split_once('.').unwrap().1).collect()
}

fn check(extension: &str) {
    let mut wrong = Vec::new();
    for program in programs("exact", extension) {
        let (whole, text) = (edges(&program, &[]), std::fs::read_to_string(&program).unwrap());
        assert!(text.contains(" calls:"));
        for (line, code) in (1..).zip(text.lines()) {
            let Some((_, expected)) = code.split_once(" calls:") else { continue };
            let expected: BTreeSet<&str> = expected.split_whitespace().collect();
            for (how, edges) in [("whole", &whole), ("--callees", &callees(&program, line))] {
                let found = names(edges, line);
                if found != expected {
                    wrong.push(format!("{}:{line} ({how}): {found:?}", program.display()));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "other callees were expected:\n{}", wrong.join("\n"));
}

#[test]
fn python() {
    check("py");
}

#[test]
fn javascript() {
    check("js");
}

#[test]
fn typescript() {
    check("ts");
}
