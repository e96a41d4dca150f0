//! The call graph of small programs: whole, and one question at a time.

mod exact;
mod recorded;
mod resolve;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// An edge to one of the program's own functions.
#[derive(Debug)]
struct Edge {
    callee: String,
    lines: std::ops::RangeInclusive<u64>,
    definition: u64,
}

/// The programs in a directory, which must have some.
fn programs(directory: &str, extension: &str) -> Vec<PathBuf> {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/calls").join(directory);
    let entries = directory.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let found: Vec<PathBuf> =
        entries.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    assert!(!found.is_empty());
    found
}

fn file_name(program: &Path) -> &str {
    program.file_name().unwrap().to_str().unwrap()
}

fn edges(program: &Path, question: &[&str]) -> Vec<Edge> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dyetrace"));
    command.current_dir(program.parent().unwrap());
    command.args(["callgraph", file_name(program), "--format", "json"]).args(question);
    let output = command.output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{question:?}");
    let graph: Value = serde_json::from_slice(&output.stdout).unwrap();
    let own = graph["edges"].as_array().unwrap().iter().filter(|edge| edge["external"] == false);
    let number = |value: &Value| value.as_u64().unwrap();
    own.map(|edge| Edge {
        callee: edge["callee"].as_str().unwrap().to_owned(),
        lines: number(&edge["location"]["line"])..=number(&edge["location"]["end_line"]),
        definition: number(&edge["definition"]["line"]),
    })
    .collect()
}

fn callees(program: &Path, line: u64) -> Vec<Edge> {
    edges(program, &["--callees", &format!("{}:{line}", file_name(program))])
}
