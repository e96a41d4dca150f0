//! A function's instructions and control-flow graph.

use std::fmt::Write;

use dyetrace_ir::{BlockId, Function, Op};
use dyetrace_link::{FunctionId, Program};

use super::{Edge, Graph, Node};
use crate::printable;

/// In the order of their code, which before SSA is not that of their numbers.
fn in_order(function: &Function) -> Vec<BlockId> {
    let mut blocks: Vec<BlockId> = function.blocks.indices().collect();
    blocks.sort_by_key(|&block| function.blocks[block].start);
    blocks
}

pub fn listing(program: &Program, id: FunctionId) -> String {
    let (function, info) = (program.function(id), &program.functions[id]);
    let mut out = format!("function f{} {}\n", info.index.index(), printable(&info.name));
    for block in in_order(function) {
        let handler = function.blocks[block]
            .handler
            .map(|handler| format!(" on exception b{}", handler.index()));
        _ = writeln!(out, "  b{}:{}", block.index(), handler.unwrap_or_default());
        for instr in function.block_instrs(block) {
            _ = writeln!(out, "    {}", printable(&function.show_instr(instr)));
        }
    }
    out + "\n"
}

pub fn blocks(program: &Program, id: FunctionId) -> Graph {
    let (function, file) = (program.function(id), program.module_of(id).file.as_ref());
    let name = |block: BlockId| format!("f{}.b{}", id.index(), block.index());
    let mut graph = Graph {
        name: program.functions[id].name.to_string(),
        nodes: Vec::new(),
        edges: Vec::new(),
    };
    for block in in_order(function) {
        let instrs = function.block_instrs(block);
        let line = file.map(|file| file.position(instrs[0].span.start).line);
        graph.nodes.push(Node {
            id: name(block),
            kind: "block",
            line,
            text: instrs.iter().map(|instr| function.show_instr(instr)).collect(),
        });
        let mut targets = match *function.terminator(block) {
            Op::Jump(target) => vec![(target, "next")],
            Op::Branch { then, otherwise, .. } => vec![(then, "true"), (otherwise, "false")],
            _ => Vec::new(),
        };
        targets.extend(function.blocks[block].handler.map(|handler| (handler, "exception")));
        graph.edges.extend(targets.into_iter().map(|(to, kind)| Edge {
            from: name(block),
            to: name(to),
            kind: kind.to_owned(),
        }));
    }
    graph
}
