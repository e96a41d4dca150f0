//! The call graph, for `dyetrace callgraph`.

use std::collections::BTreeMap;
use std::fmt::Write;

use dyetrace_calls::{Callee, Edge, EdgeKind};
use dyetrace_ir::Span;
use dyetrace_link::{FunctionId, Program};
use dyetrace_policy::{Diagnostic, Location};
use serde::Serialize;

use crate::{dot_text, printable};

/// An edge as users see it. This is the JSON format.
#[derive(Serialize)]
pub struct Call {
    caller: &'static str,
    callee: &'static str,
    location: Location,
    external: bool,
    #[serde(serialize_with = "serialize_kind")]
    kind: EdgeKind,
    /// Where the callee is, which tells functions of one name apart.
    definition: Option<Location>,
}

impl Call {
    /// `None` for code that has no file.
    pub fn new(program: &Program, edge: &Edge) -> Option<Self> {
        let locate = |function: FunctionId, span: Span| {
            program.module_of(function).file.as_ref().map(|file| Location::new(file, span))
        };
        let (callee, definition) = match edge.callee {
            Callee::Function(id) => {
                (program.functions[id].name, locate(id, program.function(id).span))
            }
            Callee::Library(name) => (name, None),
        };
        let caller = edge.site.function;
        Some(Self {
            caller: program.functions[caller].name.as_str(),
            callee: callee.as_str(),
            location: locate(caller, program.function(caller).instrs[edge.site.instr].span)?,
            external: matches!(edge.callee, Callee::Library(_)),
            kind: edge.kind,
            definition,
        })
    }

    fn identity(&self) -> (&Location, &str, &str, &Option<Location>) {
        (&self.location, self.caller, self.callee, &self.definition)
    }
}

fn kind_name(kind: EdgeKind) -> &'static str {
    match kind {
        EdgeKind::Call => "call",
        EdgeKind::Implicit => "implicit",
        EdgeKind::Callback => "callback",
        EdgeKind::Assumed => "assumed",
        EdgeKind::ByName => "by-name",
    }
}

fn serialize_kind<S: serde::Serializer>(kind: &EdgeKind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(kind_name(*kind))
}

/// Puts calls in the order of the source. Lowering may copy code, as it does a `finally` block,
/// and the copies become one call again.
pub fn arrange(calls: &mut Vec<Call>) {
    calls.sort_by(|a, b| (a.identity(), a.kind).cmp(&(b.identity(), b.kind)));
    calls.dedup_by(|a, b| a.identity() == b.identity());
}

pub fn as_text(calls: &[Call]) -> String {
    let mut out = String::new();
    for Call { caller, callee, location: at, external, kind, .. } in calls {
        let notes =
            [(*kind != EdgeKind::Call).then(|| kind_name(*kind)), external.then_some("external")];
        let notes: String = notes.into_iter().flatten().map(|note| format!(" [{note}]")).collect();
        let line = format!("{}:{}:{}: {caller} -> {callee}{notes}", at.path, at.line, at.column);
        _ = writeln!(out, "{}", printable(&line));
    }
    out
}

pub fn as_json(calls: &[Call], diagnostics: &[Diagnostic]) -> String {
    #[derive(Serialize)]
    struct Graph<'a> {
        version: u32,
        edges: &'a [Call],
        diagnostics: &'a [Diagnostic],
    }
    crate::pretty(&Graph { version: 1, edges: calls, diagnostics })
}

/// One arrow for each pair of functions. Libraries are grey, and a guess is dashed.
pub fn as_dot(calls: &[Call]) -> String {
    let (mut nodes, mut arrows) = (BTreeMap::new(), BTreeMap::new());
    for call in calls {
        nodes.insert(call.caller, false);
        nodes.entry(call.callee).or_insert(call.external);
        let kind = arrows.entry((call.caller, call.callee)).or_insert(call.kind);
        *kind = call.kind.min(*kind);
    }
    let mut out =
        "digraph calls {\n  rankdir=LR;\n  node [shape=box, fontname=monospace];\n".to_owned();
    for (name, is_external) in nodes {
        let style = if is_external { " [color=gray50, fontcolor=gray50]" } else { "" };
        _ = writeln!(out, "  \"{}\"{style};", dot_text(name));
    }
    for ((caller, callee), kind) in arrows {
        let style = if kind >= EdgeKind::Assumed { " [style=dashed]" } else { "" };
        _ = writeln!(out, "  \"{}\" -> \"{}\"{style};", dot_text(caller), dot_text(callee));
    }
    out + "}\n"
}
