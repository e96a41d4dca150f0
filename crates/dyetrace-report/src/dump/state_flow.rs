//! The state flow graph in full. The engine stores only states; statements and symbols, with their
//! edges, are read off the IR here.

use std::collections::BTreeMap;

use dyetrace_graph::{EdgeKind, FlowGraph, Instance, InstanceId, StateId, StateKind};
use dyetrace_ir::{Op, Operand, Var};
use dyetrace_link::{FunctionId, Program};

use super::{Edge, Graph, Node};

/// One graph for each context that a wanted function was analysed in.
pub fn state_flow(
    program: &Program,
    flow: &FlowGraph,
    is_wanted: impl Fn(FunctionId) -> bool,
) -> Vec<Graph> {
    let mut by_instance: BTreeMap<Option<InstanceId>, Vec<StateId>> = BTreeMap::new();
    flow.states()
        .for_each(|state| by_instance.entry(flow.instance_of(state)).or_default().push(state));
    let mut instances: Vec<_> = flow
        .instances
        .iter_enumerated()
        .filter_map(|(id, each)| Some((id, each.as_ref()?)))
        .collect();
    instances.retain(|(_, instance)| is_wanted(instance.function));
    instances.sort_by_key(|(_, instance)| (instance.function, !instance.is_generic));
    let mut graphs = Vec::new();
    for (number, (id, instance)) in instances.into_iter().enumerate() {
        let mut graph = code(program, instance, number);
        by_instance
            .remove(&Some(id))
            .into_iter()
            .flatten()
            .for_each(|state| add_state(&mut graph, program, flow, state, number));
        graphs.push(graph);
    }
    let hubs = by_instance.remove(&None).unwrap_or_default();
    if !hubs.is_empty() {
        let node = |&hub: &StateId| Node {
            id: state_name(hub),
            kind: "state",
            line: None,
            text: vec!["shared location".to_owned()],
        };
        let edges = hubs.iter().flat_map(|&hub| state_edges(flow, hub)).collect();
        graphs.push(Graph {
            name: "(shared state)".to_owned(),
            nodes: hubs.iter().map(node).collect(),
            edges,
        });
    }
    graphs
}

fn edge(from: String, to: String, kind: EdgeKind) -> Edge {
    let name = match kind {
        EdgeKind::SymbolIsDefined => "SYMBOL_IS_DEFINED",
        EdgeKind::SymbolIsUsed => "SYMBOL_IS_USED",
        EdgeKind::SymbolFlow => "SYMBOL_FLOW",
        EdgeKind::IndirectSymbolFlow => "INDIRECT_SYMBOL_FLOW",
        EdgeKind::SymbolState => "SYMBOL_STATE",
        EdgeKind::IndirectSymbolState => "INDIRECT_SYMBOL_STATE",
        EdgeKind::StateInclusion => "STATE_INCLUSION",
        EdgeKind::IndirectStateInclusion => "INDIRECT_STATE_INCLUSION",
        EdgeKind::CallReturn => "CALL_RETURN",
        EdgeKind::StateCopy => "STATE_COPY",
    };
    Edge { from, to, kind: format!("{name} ({})", kind as u8) }
}

fn state_name(state: StateId) -> String {
    format!("s{}", state.index())
}

fn symbol_name(number: usize, var: Var) -> String {
    format!("g{number}.v{}", var.index())
}

fn state_edges(flow: &FlowGraph, state: StateId) -> impl Iterator<Item = Edge> {
    flow.outgoing(state)
        .iter()
        .map(|each| edge(state_name(each.from), state_name(each.to), each.kind))
}

fn code(program: &Program, instance: &Instance, number: usize) -> Graph {
    let (function, file) =
        (program.function(instance.function), program.module_of(instance.function).file.as_ref());
    let suffix = if instance.is_generic { "" } else { " (specialised)" };
    let mut graph = Graph {
        name: format!("{}{suffix}", program.functions[instance.function].name),
        nodes: Vec::new(),
        edges: Vec::new(),
    };
    for (id, instr) in
        function.instrs.iter_enumerated().filter(|(_, instr)| !matches!(instr.op, Op::Jump(_)))
    {
        let (statement, line) = (
            format!("g{number}.i{}", id.index()),
            file.map(|file| file.position(instr.span.start).line),
        );
        graph.nodes.push(Node {
            id: statement.clone(),
            kind: "statement",
            line,
            text: vec![function.show_instr(instr)],
        });
        let defined = instr.result.map(|result| symbol_name(number, result));
        if let (Some(result), Some(symbol)) = (instr.result, &defined) {
            graph.nodes.push(Node {
                id: symbol.clone(),
                kind: "symbol",
                line,
                text: vec![function.show_variable(result)],
            });
            graph.edges.push(edge(statement.clone(), symbol.clone(), EdgeKind::SymbolIsDefined));
        }
        instr.op.for_each_operand(|&operand| {
            let Operand::Var(var) = operand else { return };
            if function.definitions[var].is_some() {
                graph.edges.push(edge(
                    symbol_name(number, var),
                    statement.clone(),
                    EdgeKind::SymbolIsUsed,
                ));
                let copy = defined.clone().filter(|_| matches!(instr.op, Op::Copy(_) | Op::Phi(_)));
                graph.edges.extend(
                    copy.map(|copy| edge(symbol_name(number, var), copy, EdgeKind::SymbolFlow)),
                );
            }
        });
    }
    graph
}

fn add_state(graph: &mut Graph, program: &Program, flow: &FlowGraph, id: StateId, number: usize) {
    let Some((instance, state)) = flow.state(id) else { return };
    let instr = &program.function(instance.function).instrs[state.instr];
    let line = program
        .module_of(instance.function)
        .file
        .as_ref()
        .map(|file| file.position(instr.span.start).line);
    graph.nodes.push(Node {
        id: state_name(id),
        kind: "state",
        line,
        text: vec![describe(instance, state.kind)],
    });
    let is_value = !matches!(
        state.kind,
        StateKind::Sink(_) | StateKind::ActualIn { .. } | StateKind::SharedWrite(_)
    );
    let symbol = instr.result.filter(|_| is_value).map(|result| symbol_name(number, result));
    graph.edges.extend(symbol.map(|symbol| edge(symbol, state_name(id), EdgeKind::SymbolState)));
    graph.edges.extend(state_edges(flow, id));
}

fn describe(instance: &Instance, kind: StateKind) -> String {
    match kind {
        StateKind::Source(index) => {
            let source = instance.sources[index as usize];
            format!(
                "source {} ({})",
                source.name,
                source.taint.datum.map_or(source.taint.label, |datum| datum.category)
            )
        }
        StateKind::Sink(index) => format!("sink {}", instance.sinks[index as usize].callee),
        StateKind::FormalIn(_) => "input".to_owned(),
        StateKind::FormalOut(_) => "output".to_owned(),
        StateKind::ActualIn { .. } => "argument".to_owned(),
        StateKind::ActualOut { .. } => "result".to_owned(),
        StateKind::SharedRead(_) => "shared read".to_owned(),
        StateKind::SharedWrite(_) => "shared write".to_owned(),
        StateKind::Filtered(filter) => format!("{filter:?}").to_lowercase(),
        other => format!("{other:?}").to_lowercase(),
    }
}
