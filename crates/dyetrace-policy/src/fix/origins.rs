//! The instructions that a call's operands may be made by. Constants have no states in the graph,
//! so this walks the IR backward, and crosses functions by the names of variables and fields.

use dyetrace_ir::{Const, Name, Op, Operand};
use dyetrace_link::{Program, Site};
use rustc_hash::{FxHashMap, FxHashSet};

/// An address is seldom made in more than a few steps.
const MAX_SITES: usize = 2_000;

/// Where each variable and field is written.
pub(super) struct Writes(FxHashMap<Name, Vec<Site>>);

impl Writes {
    pub(super) fn new(program: &Program) -> Self {
        let mut writes = FxHashMap::<Name, Vec<Site>>::default();
        for id in program.functions.indices() {
            let function = program.function(id);
            for (at, instr) in function.instrs.iter_enumerated() {
                let name = match instr.op {
                    Op::StoreVariable(_, name, _) => name,
                    Op::Store { key, .. }
                        if let Some(Const::Str(name)) = function.constant(key) =>
                    {
                        name
                    }
                    _ => continue,
                };
                writes.entry(name.as_written()).or_default().push(Site { function: id, instr: at });
            }
        }
        Self(writes)
    }

    /// The calls themselves are among them. The nearest are visited first.
    pub(super) fn origins(&self, program: &Program, calls: Vec<Site>) -> FxHashSet<Site> {
        let (mut seen, mut pending) =
            (FxHashSet::default(), std::collections::VecDeque::from(calls));
        while let Some(site @ Site { function: id, instr: at }) =
            pending.pop_front().filter(|_| seen.len() < MAX_SITES)
        {
            if !seen.insert(site) {
                continue;
            }
            let function = program.function(id);
            let instr = &function.instrs[at];
            let mut follow = |operand: &Operand| {
                let &Operand::Var(var) = operand else { return };
                pending.extend(
                    function
                        .definitions
                        .get(var)
                        .copied()
                        .flatten()
                        .map(|instr| Site { instr, ..site }),
                );
            };
            match &instr.op {
                Op::Store { value, .. } => follow(value),
                op => op.for_each_operand(follow),
            }
            let read = match instr.op {
                Op::LoadVariable(_, name) => name,
                Op::Load { key, .. } if let Some(Const::Str(name)) = function.constant(key) => name,
                Op::Record | Op::New(_) => {
                    let fills = function.instrs.iter_enumerated().filter(|(_, each)| {
                        matches!(each.op, Op::Store { object: Operand::Var(var), .. } if Some(var) == instr.result)
                    });
                    pending.extend(fills.map(|(instr, _)| Site { instr, ..site }));
                    continue;
                }
                _ => continue,
            };
            pending.extend(self.0.get(&read.as_written()).into_iter().flatten().take(MAX_SITES));
        }
        seen
    }
}
